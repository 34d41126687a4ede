//! Data values. The engine knows nothing of them: it fills tables, and whoever runs it answers with
//! facts, as the [`DataPlan`] says.

use super::Compiler;
use super::body::Body;
use crate::engine::{Atom, Concept, Existential, LastColumn, Program, Role, Step, TableId, Target, Var};
use crate::model::{
    Assumption, BuiltIn, Modality, PropertyKind, ResolvedRange, TermId, TooLarge, Unknown, Value, ValueSet,
};
use crate::rewrite::{Condition, ConditionId, Consequence, ConsequenceId, Relation, SignedRange};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::smallvec;
use std::sync::Arc;

/// A signed range, with its values.
#[derive(Clone)]
pub(crate) struct Values {
    pub id: SignedRange,
    pub range: Arc<ResolvedRange>,
}

impl Values {
    pub fn contains(&self, value: &Value) -> Option<bool> {
        self.range.contains(value).map(|truth| truth != self.id.is_negated)
    }

    pub fn set(&self, modality: Modality, assume: Assumption<'_>) -> Result<ValueSet, TooLarge> {
        self.range.values(self.id.is_negated, modality, assume)
    }

    /// Each unknown set in it, with whether being in that set counts against being in this one.
    fn unknowns(&self) -> impl Iterator<Item = (&Unknown, bool)> {
        self.range.unknowns().map(|(unknown, is_negated)| (unknown, is_negated != self.id.is_negated))
    }
}

pub(crate) struct Test {
    pub values: Values,
    /// Holds of what is in the range.
    pub concept: Concept,
    /// The axiom that asks it of witnesses. `None` if it only checks literals against a claim.
    pub origin: Option<u32>,
    /// It has an unknown set that cannot be taken to make all tests fail, as when they ask for it and its complement.
    pub is_contested: bool,
}

/// What has to be known about each value of one data property.
pub(crate) struct Watch {
    /// Holds of the witnesses that are its values.
    pub marker: Concept,
    /// Holds of the literals that have been examined.
    pub examined: Concept,
    pub tests: Vec<Test>,
    /// The concept that holds of the literals with each value.
    pub constants: FxHashMap<Value, Concept>,
    /// Its literals need rows in [`DataPlan::identities`].
    pub is_compared: bool,
    /// Something follows if one of its values equals another, or a literal of the data.
    pub minds_coincidence: bool,
    /// The axiom that makes it inverse-functional. That is applied as a key, and so to known individuals only.
    pub inverse_functional: Option<u32>,
    /// The first axiom that looks at its values.
    pub origin: Option<u32>,
}

/// What a concept in a value witness's key says: that it is one of `count` different values in a range.
pub(crate) struct Claim {
    pub values: Values,
    pub count: u64,
    pub clash: Concept,
    pub origin: Option<u32>,
}

pub(crate) enum Operation {
    BuiltIn(BuiltIn),
    InRange(Arc<ResolvedRange>),
}

#[derive(Clone)]
pub(crate) enum Slot {
    /// A column of the answer. The request has the first few.
    Column(usize),
    Constant(Value),
}

/// An atom of a rule that has to be computed: each row of `request` asks for rows of `answer`.
pub(crate) struct Call {
    pub operation: Operation,
    pub arguments: Vec<Slot>,
    pub request: TableId,
    pub answer: TableId,
    pub origin: u32,
}

/// Lets the property hierarchy ask which values a data property can have.
#[derive(Clone, Copy)]
pub(crate) struct ArbitraryValue {
    /// Its members have a value of which nothing is assumed.
    pub trigger: Concept,
    /// Holds of the witness for that value.
    pub marker: Concept,
    /// Has the value as a row if it can only be one literal.
    pub table: TableId,
}

pub(crate) struct DataPlan {
    /// By the property's table of literals.
    pub watches: IndexMap<TableId, Watch, FxBuildHasher>,
    pub claims: FxHashMap<Concept, Claim>,
    /// The value witnesses, one a row.
    pub witnesses: TableId,
    /// From a literal to one that stands for its value.
    pub identities: TableId,
    /// Holds of such a literal if its value is known to differ from all others'.
    pub is_distinct: Concept,
    pub calls: Vec<Call>,
    /// The tables of subjects and literals that at-most-one restrictions count, each with the axiom's position.
    pub counted: Vec<(TableId, Option<u32>)>,
    /// For each data property, if any has a restricted range.
    pub arbitrary_values: FxHashMap<TermId, ArbitraryValue>,
    /// Pairs of individuals that a rule would like to be different, with the rule's position.
    pub difference_requests: Vec<(TableId, u32)>,
    /// Those of them that are.
    pub differences: TableId,
    /// Each list of different individuals, as a table with a row for each member.
    pub different_lists: Vec<TableId>,
}

impl DataPlan {
    pub(super) fn new(program: &mut Program) -> Self {
        let witnesses = program.new_table(1, LastColumn::Free);
        let head = Atom::Row(witnesses, smallvec![Var::SUBJECT]);
        program.rules.push(crate::engine::Rule {
            body: smallvec![Atom::Is(Concept::LITERAL, Var::SUBJECT)],
            head,
            is_closing: false,
            origin: None,
        });
        Self {
            watches: IndexMap::default(),
            claims: FxHashMap::default(),
            witnesses,
            identities: program.new_table(2, LastColumn::Free),
            is_distinct: program.new_concept(),
            calls: Vec::new(),
            counted: Vec::new(),
            arbitrary_values: FxHashMap::default(),
            difference_requests: Vec::new(),
            differences: program.new_table(2, LastColumn::Free),
            different_lists: Vec::new(),
        }
    }

    /// The concepts whose members are computed from the text of literals.
    pub fn computed_concepts(&self) -> impl Iterator<Item = Concept> {
        let watches = self.watches.values();
        let tests =
            watches.flat_map(|it| it.tests.iter().map(|test| test.concept).chain(it.constants.values().copied()));
        tests.chain([self.is_distinct])
    }
}

impl Compiler<'_> {
    /// A literal that a witness has turned out to be is in the witness's ranges, even in those that we cannot test.
    pub(super) fn compile_claims(&mut self) {
        self.mark_contested_tests();
        let mut tests: FxHashMap<SignedRange, Vec<Concept>> = FxHashMap::default();
        let untestable =
            self.data.watches.values().flat_map(|watch| &watch.tests).filter(|test| test.values.range.has_unknowns());
        untestable.for_each(|test| tests.entry(test.values.id).or_default().push(test.concept));
        let implied = self.data.claims.iter().flat_map(|(&claim, about)| {
            tests.get(&about.values.id).into_iter().flatten().map(move |&test| (claim, test))
        });
        for (claim, test) in implied.collect::<Vec<_>>() {
            // So is every other spelling of its value.
            self.data.watches.values_mut().for_each(|watch| watch.is_compared = true);
            let mut body = Body::of(claim.into(), &[]);
            let (value, spelling) = (body.fresh(), body.fresh());
            body.atoms.extend(
                [Var::SUBJECT, spelling].map(|literal| Atom::edge(Role::of(self.data.identities), literal, value)),
            );
            self.add_rule(body, Atom::Is(test, spelling));
        }
    }

    fn mark_contested_tests(&mut self) {
        let tests = self.data.watches.values().flat_map(|watch| &watch.tests);
        let uses: FxHashSet<(Unknown, bool)> =
            tests.flat_map(|test| test.values.unknowns()).map(|(it, is_negated)| (it.clone(), is_negated)).collect();
        // An opaque literal has one value, so it cannot be taken to have every one.
        let is_contested = |(unknown, is_negated): (&Unknown, bool)| {
            is_negated && matches!(unknown, Unknown::Literal(_)) || uses.contains(&(unknown.clone(), !is_negated))
        };
        for test in self.data.watches.values_mut().flat_map(|watch| &mut watch.tests) {
            test.is_contested = test.values.unknowns().any(is_contested);
        }
    }

    /// Lets the property hierarchy ask what follows for an arbitrary value, where that may be more than is told.
    pub(super) fn add_arbitrary_values(&mut self, uses: &mut super::roles::RoleUses) {
        let restricts = |consequence: &Consequence| {
            matches!(
                consequence,
                Consequence::Only(Relation::Data(_), _) | Consequence::AtMostOne(Relation::Data(_), _)
            )
        };
        if self.horn.ranges.is_empty() && !self.horn.consequences().any(restricts) {
            return;
        }
        let kinds = &self.ontology.kinds;
        for property in kinds.properties.iter().filter(|&name| kinds.of_property(name) == PropertyKind::Data) {
            let (trigger, table) = (self.program().new_concept(), self.program().new_table(2, LastColumn::Free));
            let (role, sup) = (Role::of(table), self.data_role(property));
            let marker = self.program().new_concept();
            let target = Target::Witness { sort: Concept::LITERAL, filler: marker.into() };
            self.program().existentials.push(Existential { trigger: trigger.into(), role, target });
            self.include_role(role, sup, uses);
            uses.existential.push(role);
            self.data.arbitrary_values.insert(property, ArbitraryValue { trigger, marker, table });
        }
    }

    fn data_role(&mut self, property: TermId) -> Role {
        self.symbols.role(Relation::Data(property))
    }

    pub(super) fn watch(&mut self, property: TermId) -> &mut Watch {
        let (role, program, origin) = (self.data_role(property), &mut self.symbols.program, self.origin);
        self.data.watches.entry(role.table()).or_insert_with(|| {
            let marker = program.new_concept();
            program.steps.push(Step { role: role.inverse(), from: Concept::THING.into(), to: marker.into() });
            Watch {
                marker,
                examined: program.new_concept(),
                tests: Vec::new(),
                constants: FxHashMap::default(),
                is_compared: false,
                minds_coincidence: false,
                inverse_functional: None,
                origin,
            }
        })
    }

    fn values(&self, id: SignedRange) -> Values {
        Values { id, range: self.horn.ranges[&id.range].clone() }
    }

    /// The concept of the property's values that meet the condition.
    pub(super) fn value_test(&mut self, property: TermId, condition: ConditionId) -> Concept {
        match *self.horn.condition(condition) {
            Condition::Range(range) => self.range_test(property, range, self.origin),
            Condition::Individual(literal) => self.constant_test(property, literal),
            _ => Concept::LITERAL,
        }
    }

    pub(super) fn constant_test(&mut self, property: TermId, literal: TermId) -> Concept {
        let fresh = self.program().new_concept();
        let Some(value) = self.terms.literal(literal).map(Value::of) else { return fresh };
        *self.watch(property).constants.entry(value).or_insert(fresh)
    }

    fn range_test(&mut self, property: TermId, range: SignedRange, origin: Option<u32>) -> Concept {
        if let Some(test) = self.watch(property).tests.iter_mut().find(|test| test.values.id == range) {
            test.origin = test.origin.or(origin);
            return test.concept;
        }
        let (values, concept) = (self.values(range), self.program().new_concept());
        self.watch(property).tests.push(Test { values, concept, origin, is_contested: false });
        concept
    }

    /// The concept that puts a witness in a range, the complement of that range, and the axiom.
    fn claim(&mut self, property: TermId, consequence: ConsequenceId) -> Option<(Concept, SignedRange, Option<u32>)> {
        let Consequence::Range(range, count, origin) = *self.horn.consequence(consequence) else { return None };
        self.watch(property);
        let (concept, claim) = (
            self.program().new_concept(),
            Claim { values: self.values(range), count, clash: self.clash(origin), origin },
        );
        self.data.claims.insert(concept, claim);
        Some((concept, SignedRange { is_negated: !range.is_negated, ..range }, origin))
    }

    /// The filler for `∃property.range`.
    pub(super) fn existential_claim(&mut self, property: TermId, filler: ConsequenceId) -> Concept {
        let Some((claim, outside, origin)) = self.claim(property, filler) else { return Concept::LITERAL };
        // At-most-one may hand the witness's key to a literal.
        if !self.roles.uses.counted.is_empty() {
            let mut body = Body::of(claim.into(), &[]);
            body.require(self.range_test(property, outside, None).into(), Var::SUBJECT, &[]);
            let clash = self.clash(origin);
            self.add_rule(body, Atom::Is(clash, Var::SUBJECT));
        }
        claim
    }

    /// A ⊑ ∀p.D: a literal outside D is a clash, and a witness is narrowed to D.
    pub(super) fn restrict_values(&mut self, body: Body, property: TermId, filler: ConsequenceId, subject: Var) {
        let Some((claim, outside, origin)) = self.claim(property, filler) else { return };
        let (role, source) = (self.data_role(property), self.predicate_for(body, subject, &[]));
        self.program().steps.push(Step { role: role.inverse(), from: source, to: claim.into() });
        let mut body = Body::of(source, &[]);
        let literal = body.fresh();
        body.atoms.extend([
            Atom::edge(role, Var::SUBJECT, literal),
            Atom::Is(self.range_test(property, outside, None), literal),
        ]);
        let (_, pairs) = self.pair_clash(origin);
        self.add_rule(body, Atom::edge(pairs, Var::SUBJECT, literal));
    }

    /// Requires that `subject` has a literal whose value `value` stands for, and returns the literal's variable.
    pub(super) fn require_value(&mut self, body: &mut Body, property: TermId, subject: Var, value: Var) -> Var {
        let watch = self.watch(property);
        watch.is_compared = true;
        watch.minds_coincidence = true;
        let literal = body.fresh();
        body.atoms.extend([
            Atom::edge(self.data_role(property), subject, literal),
            Atom::edge(Role::of(self.data.identities), literal, value),
        ]);
        literal
    }

    /// A table of individuals and literals in which two different values for one individual are a clash.
    pub(super) fn counted_values(&mut self, property: TermId) -> TableId {
        self.watch(property).is_compared = true;
        let clash = self.clash(self.origin);
        let [literals, values] =
            [LastColumn::Free, LastColumn::Clashes(clash)].map(|last| Role::of(self.program().new_table(2, last)));
        let mut body = Body::default();
        let (literal, value) = (body.fresh(), body.fresh());
        body.atoms.extend([
            Atom::edge(literals, Var::SUBJECT, literal),
            Atom::edge(Role::of(self.data.identities), literal, value),
            Atom::Is(self.data.is_distinct, value),
        ]);
        self.add_rule(body, Atom::edge(values, Var::SUBJECT, value));
        self.data.counted.push((literals.table(), self.origin));
        literals.table()
    }
}
