//! What the Horn engine cannot settle goes to the tableau, and as little of it as possible.

mod bounds;
mod classes;
mod data;
mod individuals;
mod problem;

pub(super) use problem::{Extras, Problem};

use super::facts::node;
use super::values::{ILL_TYPED, UNNAMED_KEY_HOLDER};
use super::{Reasoner, Session, Taxonomy};
use crate::engine::{Atom, Batch, Fact, Role};
use crate::error::Error;
use crate::model::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_OBJECT_PROPERTY, FACETS, HAS_VALUE, NOTHING, ON_PROPERTY};
use crate::model::{Property, TermId, Triple, Value};
use crate::report::Clash;
use crate::tableau::Claim;
use bounds::Bounds;
use data::Data;
use individuals::{LowerBound, Refuted};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// What the tableau has found out about the input. It takes the place of the engine's doubts.
#[derive(Default)]
pub(super) struct Split {
    pub clash: Option<Clash>,
    /// The axioms that the tableau does not use in full either.
    pub left_out: BTreeMap<u32, &'static str>,
    pub has_doubtful_values: bool,
}

/// The hierarchies as far as they are known, and whether all facts about individuals are wanted.
#[derive(Default)]
pub(super) struct Wanted<'a> {
    pub facts: bool,
    pub classes: Option<&'a mut Taxonomy>,
    pub properties: Option<&'a mut Taxonomy>,
}

impl Session<'_> {
    pub fn allow_cases_if(&mut self, is_allowed: bool, settings: &Reasoner) {
        self.search_bytes = is_allowed.then(|| settings.search_bytes());
    }

    /// Whether case splits are allowed, and could find more than the engine has.
    pub fn needs_cases(&self) -> bool {
        self.search_bytes.is_some() && self.has_gaps() && !self.is_inconsistent()
    }

    /// Decides consistency, and completes what is wanted. The engine gets the new facts.
    pub fn split_cases(&mut self, mut wanted: Wanted<'_>) -> Result<(), Error> {
        if !self.needs_cases() {
            return Ok(());
        }
        // An equality may then be an axiom, and so bear on any answer.
        wanted.facts |= self.input.dataset.same_as_terms;
        let problem = Problem::new(self, Extras { values: wanted.facts, probes: false });
        let is_used_in_full = |position: &u32| !problem.program.left_out.contains_key(position);
        // An axiom that is beyond OWL 2 DL is no reason to search.
        if !problem.program.left_out.is_empty()
            && !self.weakened.iter().map(|it| &it.0).chain(self.values.doubts.keys()).any(is_used_in_full)
        {
            return Ok(());
        }
        let data = Data::of(self, problem.program.is_global);
        let bounds = Bounds::of(self, &data, &wanted)?;
        let lower = LowerBound::of(self);
        let mut split = Split { left_out: problem.program.left_out.clone(), ..Split::default() };
        // To the tableau an ill-typed literal is only opaque.
        split.left_out.extend(self.values.doubts.iter().filter(|(_, reason)| **reason == ILL_TYPED));
        match individuals::entailed(&problem, &data, &bounds, wanted.facts.then_some(&lower))? {
            Ok(claims) => self.adopt(&claims)?,
            Err(refuted) => split.clash = Some(self.blame(refuted)),
        }
        if let Some(classes) = wanted.classes.filter(|_| split.clash.is_none()) {
            let tests = classes.names().map(|name| (name, [name; 2])).collect();
            *classes = classes::complete(&problem, &data, classes, &bounds.classes, &tests, |_| NOTHING)?;
        }
        if let Some(properties) = wanted.properties.filter(|_| split.clash.is_none()) {
            let probed = Problem::new(self, Extras { values: false, probes: true });
            let kinds = &self.mapping.ontology.kinds;
            let bottom = |name| match kinds.is_data(Property::named(name)) {
                true => BOTTOM_DATA_PROPERTY,
                false => BOTTOM_OBJECT_PROPERTY,
            };
            *properties = classes::complete(&probed, &data, properties, &bounds.properties, &probed.probes, bottom)?;
            split.has_doubtful_values = probed.has_doubtful_values();
        }
        split.has_doubtful_values |= problem.has_doubtful_values();
        // The tableau shares this doubt, and only the engine knows the axiom to name.
        let keys = Vec::from_iter(self.values.doubts.iter().filter(|(_, reason)| **reason == UNNAMED_KEY_HOLDER));
        if split.has_doubtful_values && keys.iter().any(|(position, _)| **position < self.own_axioms) {
            split.left_out.extend(keys);
            split.has_doubtful_values = false;
        }
        self.split = Some(split);
        Ok(())
    }

    fn blame(&self, Refuted { axiom, individual }: Refuted) -> Clash {
        let suspect = self.weakened.iter().map(|it| it.0).chain(self.values.doubts.keys().copied()).next();
        let axiom = axiom.filter(|&position| position < self.own_axioms).or(suspect);
        let axiom = axiom.map(|position| self.print(position)).unwrap_or_default();
        Clash::new(individual.as_slice(), axiom, &self.input.dataset)
    }

    fn adopt(&mut self, claims: &[Claim]) -> Result<(), Error> {
        let mut spellings: FxHashMap<Value, TermId> = FxHashMap::default();
        if claims.iter().any(|claim| matches!(claim, Claim::Value(..))) {
            // A cardinality or a facet's bound is nobody's value, and its spelling would be a surprise.
            let is_value =
                |it: &&Triple| it.predicate == HAS_VALUE || !(ON_PROPERTY..=*FACETS.end()).contains(&it.predicate);
            for triple in self.input.slices().into_iter().flatten().filter(is_value) {
                if let Some(literal) = self.input.dataset.terms.literal(triple.object) {
                    spellings.entry(Value::of(literal)).or_insert(triple.object);
                }
            }
        }
        let terms = &mut self.input.dataset.terms;
        let (classes, properties) = (&self.symbols.classes, &self.symbols.properties);
        let fact = |claim: &Claim| -> Option<Fact> {
            let subject = node(claim.subject());
            Some(match *claim {
                Claim::Type(_, class) => Atom::Is(*classes.get(&class)?, subject),
                Claim::Edge(_, name, object) => {
                    Atom::edge(Role::of(properties.get(&name)?.individuals), subject, node(object))
                }
                Claim::Value(_, name, ref value) => {
                    let literal = spellings.get(value).copied().unwrap_or_else(|| terms.intern(&value.to_literal()));
                    Atom::edge(Role::of(properties.get(&name)?.literals), subject, node(literal))
                }
                Claim::Same(_, other) => Atom::Same([subject, node(other)]),
                Claim::Different(..) => return None,
            })
        };
        let facts: Vec<Fact> = claims.iter().filter_map(fact).collect();
        self.engine.admit(terms.len());
        self.engine.insert(vec![Batch::of(facts)]);
        self.saturate()
    }

    /// Whether the input has no model with `assumed` and without `denied`. Keys and rules also apply to `known`.
    pub fn is_refuted_by_cases(
        &self,
        problem: &Problem,
        known: &[TermId],
        assumed: &[Claim],
        denied: Option<&Claim>,
    ) -> Result<bool, Error> {
        let data = Data::of(self, problem.program.is_global);
        let named = assumed.iter().chain(denied).flat_map(|claim| claim.object().into_iter().chain([claim.subject()]));
        let mut parts: Vec<usize> = named.filter_map(|name| data.part_of(name)).collect();
        parts.extend(problem.program.is_global.then_some(0));
        parts.sort_unstable();
        parts.dedup();
        let mut tableau = data.tableau(problem, &parts, known);
        assumed.iter().for_each(|claim| tableau.assume(claim));
        denied.into_iter().for_each(|claim| tableau.deny(claim));
        Ok(!problem.has_model(&mut tableau)?)
    }
}
