//! Tells the engine what it needs to know about data values, as the program's [`DataPlan`] asks.

use super::facts::{node, term};
use super::open_tests::{self, OpenTests};
use super::value_witnesses::{Gap, ValueWitness};
use crate::budget::{Budget, Interrupted};
use crate::compile::{Call, DataPlan, Operation, Slot, Watch};
use crate::engine::{Atom, Batch, Concept, Engine, Fact, Node, TableId};
use crate::model::{Dictionary, MAX_VALUE_BYTES, TermId, TooLarge, Unsolved, Value, ValueSet};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

const CASE_SPLIT: &str =
    "it says only which range a value is in, and other axioms would need a case split over that range";
const FORCED_VALUES: &str = "it leaves so few values to choose from that some may follow by exclusion";
pub(super) const ILL_TYPED: &str = "it looks at the value of an ill-typed literal";
const TOO_LARGE: &str = "its data ranges are too large to be intersected and counted";
const UNKNOWN_DATATYPE: &str = "it tests a value in a way that depends on what an unknown datatype means";
pub(super) const OPAQUE_COUNTED: &str = "it makes a literal of an unknown datatype equal to another";
pub(super) const UNNAMED_KEY_HOLDER: &str =
    "an unnamed individual has a literal for it, and only known ones are merged by literals";

/// How often results of built-ins may be fed back into built-ins.
pub(super) const MAX_GENERATIONS: u32 = 100_000;
/// How much text all the values that built-ins make may take, beyond what the input's terms take.
const MAX_INVENTED_BYTES: usize = 1 << 28;

pub(super) enum Stop {
    /// The rule at this position does not stop making values.
    Runaway(u32),
    Interrupted(Interrupted),
}

/// The axioms that may have consequences which were not found, by position, with the reason.
pub(crate) type Doubts = BTreeMap<u32, &'static str>;

/// What a supposition has to take back.
#[derive(Clone, Default)]
pub(super) struct Position {
    /// How many rows of each table have been answered.
    answered: FxHashMap<TableId, u32>,
    generations: u32,
    /// The witnesses with no value to spare that nothing has yet, each with the position of its axiom.
    tight_witnesses: Vec<(Node, u32)>,
}

pub(super) struct ValueReasoner {
    pub plan: DataPlan,
    pub position: Position,
    pub doubts: Doubts,
    /// Doubts that touch no answer, but only the list of data values.
    pub output_doubts: Doubts,
    /// Some witness is a literal only if it has elements.
    pub has_conditional_values: bool,
    /// The marker of an [`ArbitraryValue`](crate::compile::ArbitraryValue), and what its witnesses leave it.
    pub arbitrary_value: Option<(Concept, Result<ValueSet, TooLarge>)>,
    open_tests: OpenTests,
    /// Some literal that is compared is opaque.
    has_opaque_values: bool,
    /// The first literal seen with each value.
    identities: FxHashMap<Value, Node>,
    room: usize,
}

impl Position {
    /// The rows that have come since the last call.
    fn new_rows<'a>(&mut self, engine: &'a Engine, id: TableId) -> impl Iterator<Item = &'a [Node]> + use<'a> {
        let table = engine.table(id);
        let start = if table.len() == 0 { 0 } else { self.answered.insert(id, table.len()).unwrap_or(0) };
        table.rows(start..table.len())
    }
}

fn value_of(node: Node, terms: &Dictionary) -> Option<Value> {
    terms.literal(term(node)?).map(Value::of)
}

impl ValueReasoner {
    pub fn new(plan: DataPlan, terms: &Dictionary) -> Self {
        Self {
            plan,
            position: Position::default(),
            doubts: Doubts::new(),
            output_doubts: Doubts::new(),
            has_conditional_values: false,
            arbitrary_value: None,
            open_tests: OpenTests::default(),
            has_opaque_values: false,
            identities: FxHashMap::default(),
            room: MAX_INVENTED_BYTES + 4 * terms.bytes(),
        }
    }

    /// Goes on after rows have been removed, with fresh limits.
    pub fn resume(&mut self, engine: &Engine, terms: &Dictionary) {
        self.position
            .answered
            .iter_mut()
            .for_each(|(&table, count)| *count = engine.table(table).settled_len().min(*count));
        (self.position.generations, self.room) = (0, MAX_INVENTED_BYTES + 4 * terms.bytes());
    }

    /// Counts the doubts about the list of data values, for a job that writes it.
    pub fn heed_output_doubts(&mut self) {
        self.doubts.append(&mut self.output_doubts);
    }

    /// Whether a fact that the engine has is one of the answers. They are true whatever the data says.
    pub fn is_answer(&self, fact: &Fact, terms: &Dictionary) -> bool {
        match *fact {
            Atom::Row(table, _) => {
                table == self.plan.identities || self.plan.calls.iter().any(|call| call.answer == table)
            }
            Atom::Is(concept, literal) => value_of(literal, terms).is_some_and(|value| {
                let mut tests = self.plan.watches.values().flat_map(|watch| &watch.tests);
                concept == self.plan.is_distinct
                    || self.plan.watches.values().any(|watch| watch.constants.get(&value) == Some(&concept))
                    || tests.any(|test| test.concept == concept && test.values.contains(&value) == Some(true))
            }),
            Atom::Same(_) => false,
        }
    }

    /// The facts that answer everything new in the engine's tables. Values that they need are interned.
    pub fn answer(&mut self, engine: &Engine, terms: &mut Dictionary, budget: &Budget) -> Result<Batch, Stop> {
        let mut batch = Batch::default();
        self.examine_literals(engine, terms, &mut batch);
        self.doubt_counted_opaque_values(engine, terms);
        self.examine_witnesses(engine, terms, budget, &mut batch).map_err(Stop::Interrupted)?;
        self.has_conditional_values |= batch.has_conditionals();
        let (before, mut last_inventor) = (terms.bytes(), None);
        for call in &self.plan.calls {
            let requests: Vec<&[Node]> = self.position.new_rows(engine, call.request).collect();
            let arity = engine.program().tables[call.answer.index()].arity;
            let answers: Vec<_> =
                requests.par_iter().with_min_len(256).map(|request| solve(call, request, arity, terms)).collect();
            for (request, results) in requests.into_iter().zip(answers) {
                let results = results.or_else(|failure| match failure {
                    Unsolved::TooLarge => Err(Stop::Runaway(call.origin)),
                    failure => {
                        self.doubts.insert(call.origin, reason_for(failure));
                        Ok(Vec::new())
                    }
                })?;
                for texts in results {
                    if !texts.is_empty() {
                        last_inventor = Some(call.origin);
                    }
                    let made = texts.iter().map(|text| node(terms.intern_text(text)));
                    batch.push_row(call.answer, &request.iter().copied().chain(made).collect::<Vec<_>>());
                }
            }
        }
        self.room = self.room.saturating_sub(terms.bytes() - before);
        self.position.generations += u32::from(last_inventor.is_some());
        match last_inventor {
            Some(origin) if self.room == 0 || self.position.generations > MAX_GENERATIONS => Err(Stop::Runaway(origin)),
            _ => Ok(batch),
        }
    }

    fn examine_literals(&mut self, engine: &Engine, terms: &Dictionary, batch: &mut Batch) {
        let mut suspects = Vec::new();
        for (&table, watch) in &self.plan.watches {
            let mut literals = Vec::new();
            for row in self.position.new_rows(engine, table).filter(|row| row[1].is_named()) {
                literals.extend((!engine.has_type(row[1], watch.examined)).then_some(row[1]));
                let is_unnamed = |_: &u32| !engine.has_type(engine.equality().find(row[0]), Concept::KNOWN);
                self.doubts.extend(watch.inverse_functional.filter(is_unnamed).map(|it| (it, UNNAMED_KEY_HOLDER)));
            }
            literals.par_sort_unstable();
            literals.dedup();
            let examined: Vec<_> = literals.par_chunks(1 << 12).map(|it| Examined::of(it, watch, terms)).collect();
            for mut examined in examined {
                batch.take_types(&mut examined.types);
                for (literal, value) in examined.compared {
                    let is_opaque = value.is_opaque();
                    let identity = *self.identities.entry(value).or_insert(literal);
                    batch.push_row(self.plan.identities, &[literal, identity]);
                    self.has_opaque_values |= is_opaque;
                    if !is_opaque {
                        batch.push_type(identity, self.plan.is_distinct);
                    }
                }
                suspects.extend(examined.suspects.into_iter().map(|value| (value, table)));
            }
        }
        suspects.iter().for_each(|(value, table)| self.look_into(value, *table));
    }

    /// Notes the doubt, if there is one, about a [suspect](is_suspect) value of a watched table.
    pub fn look_into(&mut self, value: &Value, table: TableId) {
        let reason = match is_ill_typed(value) {
            true => Some(ILL_TYPED),
            false => (!self.open_tests.can_fail(value, table, &self.plan)).then_some(UNKNOWN_DATATYPE),
        };
        if let Some((origin, reason)) = self.plan.watches[&table].origin.zip(reason) {
            self.doubts.entry(origin).or_insert(reason);
        }
    }

    /// An opaque literal that is counted together with another has that one's value, which the engine cannot use.
    fn doubt_counted_opaque_values(&mut self, engine: &Engine, terms: &Dictionary) {
        let is_opaque = |literal: Node| value_of(literal, terms).is_some_and(|value| value.is_opaque());
        for &(table, origin) in self.plan.counted.iter().filter(|_| self.has_opaque_values) {
            for row in self.position.new_rows(engine, table) {
                let mut others = engine.table(table).rows_with(0, row[0]).map(|other| other[1]);
                if others.find(|&other| other != row[1]).is_some_and(|other| is_opaque(other) || is_opaque(row[1])) {
                    origin.into_iter().for_each(|origin| _ = self.doubts.entry(origin).or_insert(OPAQUE_COUNTED));
                }
            }
        }
    }

    fn examine_witnesses(
        &mut self,
        engine: &Engine,
        terms: &mut Dictionary,
        budget: &Budget,
        batch: &mut Batch,
    ) -> Result<(), Interrupted> {
        let nodes = self.position.new_rows(engine, self.plan.witnesses).map(|row| row[0]);
        for node in nodes.filter(|&node| engine.is_witness(node)) {
            budget.check()?;
            let witness = ValueWitness::new(node, engine, &self.plan);
            if let Some((_, values)) = self.arbitrary_value.as_mut().filter(|it| engine.has_type(node, it.0)) {
                *values =
                    witness.possible_values().and_then(|own| own.intersection(values.as_ref().map_err(|it| *it)?));
            }
            match witness.examine(terms, batch).unwrap_or(Some(Gap::TooLarge)).zip(witness.origin()) {
                Some((Gap::CaseSplit, origin)) => _ = self.doubts.insert(origin, CASE_SPLIT),
                Some((Gap::TooLarge, origin)) => _ = self.doubts.insert(origin, TOO_LARGE),
                Some((Gap::ForcedValues, origin)) => self.position.tight_witnesses.push((node, origin)),
                None => {}
            }
        }
        let inhabited = self.position.tight_witnesses.extract_if(.., |&mut (node, _)| engine.is_inhabited(node));
        self.output_doubts.extend(inhabited.map(|(_, origin)| (origin, FORCED_VALUES)));
        Ok(())
    }
}

/// Why a rule is in doubt after a built-in has failed.
pub(super) fn reason_for(failure: Unsolved) -> &'static str {
    match failure {
        Unsolved::TooLarge => "a built-in's result is too large",
        Unsolved::Pattern => "a built-in's pattern cannot be read",
        Unsolved::Opaque => UNKNOWN_DATATYPE,
    }
}

fn is_ill_typed(value: &Value) -> bool {
    matches!(value, Value::Opaque(literal) if Value::is_ill_typed(literal))
}

/// Whether the engine may miss something about a value of the watched property.
pub(super) fn is_suspect(value: &Value, watch: &Watch) -> bool {
    is_ill_typed(value) || open_tests::needs_a_look(value, watch)
}

/// The concepts of an examined value.
pub(super) fn passed(value: &Value, watch: &Watch) -> impl Iterator<Item = Concept> {
    let tests = watch.tests.iter().filter(|test| test.values.contains(value) == Some(true));
    tests.map(|test| test.concept).chain(watch.constants.get(value).copied()).chain([watch.examined])
}

/// What one thread finds out about some literals.
#[derive(Default)]
struct Examined {
    /// The tests that they pass.
    types: Batch,
    compared: Vec<(Node, Value)>,
    suspects: Vec<Value>,
}

impl Examined {
    fn of(literals: &[Node], watch: &Watch, terms: &Dictionary) -> Self {
        let mut examined = Self::default();
        for (literal, value) in literals.iter().filter_map(|&literal| Some((literal, value_of(literal, terms)?))) {
            examined.suspects.extend(is_suspect(&value, watch).then(|| value.clone()));
            passed(&value, watch).for_each(|concept| examined.types.push_type(literal, concept));
            examined.compared.extend(watch.is_compared.then_some((literal, value)));
        }
        examined
    }
}

/// For each way in which the call holds, the text of the values for the columns after the request's.
pub(super) fn solve(
    call: &Call,
    request: &[Node],
    arity: usize,
    terms: &Dictionary,
) -> Result<Vec<Vec<String>>, Unsolved> {
    let given = |slot: &Slot| match slot {
        Slot::Constant(value) => Some(value.clone()),
        Slot::Column(column) => value_of(*request.get(*column)?, terms),
    };
    let arguments: Vec<Option<Value>> = call.arguments.iter().map(given).collect();
    let solutions = match &call.operation {
        Operation::BuiltIn(built_in) => built_in.solve(&arguments)?,
        Operation::InRange(range) => match &arguments[..] {
            [Some(value)] if range.contains(value).ok_or(Unsolved::Opaque)? => vec![vec![value.clone()]],
            _ => Vec::new(),
        },
    };
    let longest = request
        .iter()
        .filter_map(|&node| term(node))
        .map(|term: TermId| terms.text(term).len())
        .fold(MAX_VALUE_BYTES, usize::max);
    let mut answers = Vec::new();
    for solution in solutions {
        // A variable that occurs twice must get one value.
        let only_value = |column| {
            let mut values = call
                .arguments
                .iter()
                .zip(&solution)
                .filter(|(slot, _)| matches!(slot, Slot::Column(other) if *other == column))
                .map(|(_, value)| value);
            values
                .next()
                .filter(|&first| values.all(|other| other == first))
                .map(|value| value.to_literal().to_string())
        };
        if let Some(texts) = (request.len()..arity).map(only_value).collect::<Option<Vec<_>>>() {
            // Building on one long text is fine. Doubling it is not.
            if texts
                .iter()
                .any(|text| text.len() > longest + MAX_VALUE_BYTES / 2 || text.len() > 1024 * MAX_VALUE_BYTES)
            {
                return Err(Unsolved::TooLarge);
            }
            answers.push(texts);
        }
    }
    Ok(answers)
}
