//! Tells the engine what it needs to know about data values, as the program's [`DataPlan`] asks.

use super::facts::{node, term};
use super::value_witnesses::{self, Gap};
use crate::budget::{Budget, Interrupted};
use crate::compile::{Call, DataPlan, Operation, Slot, Watch};
use crate::engine::{Atom, Batch, Concept, Engine, Fact, Node, TableId};
use crate::model::{Dictionary, MAX_VALUE_BYTES, Sample, TermId, Unsolved, Value};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

const CASE_SPLIT: &str =
    "it says only which range a value is in, and other axioms would need a case split over that range";
const FORCED_VALUES: &str = "it leaves so few values to choose from that some may follow by exclusion";
pub(super) const ILL_TYPED: &str = "it looks at the value of an ill-typed literal";
pub(super) const BAD_PATTERN: &str = "a built-in's pattern cannot be read";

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
}

pub(super) struct ValueReasoner {
    pub plan: DataPlan,
    pub position: Position,
    pub doubts: Doubts,
    /// Doubts that touch no answer, but only the list of data values.
    pub output_doubts: Doubts,
    /// Some witness is a literal only if it has elements.
    pub has_conditional_values: bool,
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
            Atom::Is(concept, literal) => value_of(literal, terms).map(Sample::exactly).is_some_and(|sample| {
                let mut tests = self.plan.watches.values().flat_map(|watch| &watch.tests);
                concept == self.plan.is_distinct
                    || self.plan.watches.values().any(|watch| watch.constants.get(&sample.value) == Some(&concept))
                    || tests.any(|test| test.concept == concept && test.values.contains(&sample) == Some(true))
            }),
            Atom::Same(_) => false,
        }
    }

    /// The facts that answer everything new in the engine's tables. Values that they need are interned.
    pub fn answer(&mut self, engine: &Engine, terms: &mut Dictionary, budget: &Budget) -> Result<Batch, Stop> {
        let mut batch = Batch::default();
        for (&table, watch) in &self.plan.watches {
            let mut literals: Vec<Node> = self.position.new_rows(engine, table).map(|row| row[1]).collect();
            literals.retain(|&literal| literal.is_named() && !engine.has_type(literal, watch.examined));
            literals.par_sort_unstable();
            literals.dedup();
            let examined: Vec<_> =
                literals.par_chunks(1 << 12).map(|literals| examine(literals, watch, terms)).collect();
            for (mut types, values, has_ill_typed) in examined {
                batch.take_types(&mut types);
                for (literal, value) in values {
                    let is_distinct = !matches!(value, Value::Opaque(_));
                    let identity = *self.identities.entry(value).or_insert(literal);
                    batch.push_row(self.plan.identities, &[literal, identity]);
                    if is_distinct {
                        batch.push_type(identity, self.plan.is_distinct);
                    }
                }
                self.doubts.extend(watch.origin.filter(|_| has_ill_typed).map(|origin| (origin, ILL_TYPED)));
            }
        }
        for witness in self
            .position
            .new_rows(engine, self.plan.witnesses)
            .map(|row| row[0])
            .filter(|&node| engine.is_witness(node))
        {
            budget.check().map_err(Stop::Interrupted)?;
            match value_witnesses::examine(witness, engine, &self.plan, terms, &mut batch) {
                Some(Gap::CaseSplit(origin)) => _ = self.doubts.insert(origin, CASE_SPLIT),
                Some(Gap::ForcedValues(origin)) => _ = self.output_doubts.insert(origin, FORCED_VALUES),
                None => {}
            }
        }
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
                    Unsolved::Pattern => {
                        self.doubts.insert(call.origin, BAD_PATTERN);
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
}

pub(super) fn is_ill_typed(sample: &Sample) -> bool {
    matches!(&sample.value, Value::Opaque(literal) if Value::is_ill_typed(literal))
}

/// The concepts of an examined value.
pub(super) fn passed(sample: &Sample, watch: &Watch) -> impl Iterator<Item = Concept> {
    let tests = watch.tests.iter().filter(|test| test.values.contains(sample) == Some(true));
    tests.map(|test| test.concept).chain(watch.constants.get(&sample.value).copied()).chain([watch.examined])
}

/// The tests that the literals pass, the values of those that are compared, and whether any is ill-typed.
fn examine(literals: &[Node], watch: &Watch, terms: &Dictionary) -> (Batch, Vec<(Node, Value)>, bool) {
    let (mut types, mut values, mut has_ill_typed) = (Batch::default(), Vec::new(), false);
    for &literal in literals {
        let Some(sample) = value_of(literal, terms).map(Sample::exactly) else { continue };
        has_ill_typed |= is_ill_typed(&sample);
        passed(&sample, watch).for_each(|concept| types.push_type(literal, concept));
        values.extend(watch.is_compared.then_some((literal, sample.value)));
    }
    (types, values, has_ill_typed)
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
        Operation::InRange(set) => arguments
            .into_iter()
            .flatten()
            .filter(|value| set.contains(&Sample::exactly(value.clone())) == Some(true))
            .map(|value| vec![value])
            .collect(),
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
