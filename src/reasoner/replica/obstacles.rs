//! What keeps an ontology from being distributed.

use super::Replica;
use crate::engine::{Atom, Engine, Rule, Symbol, Target};
use crate::reasoner::facts::term;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

const ENTANGLED: &str = "through it, unnamed individuals depend on the data, or reach named ones";
const COUNTS: &str = "it counts unnamed individuals";
const DIFFERENCE: &str = "it asks whether two individuals are different";
const RESERVED: &str = "it concludes triples in OWL's own vocabulary";

impl Replica {
    /// The axioms at fault, each with the reason.
    pub fn obstacles(&self) -> Vec<String> {
        let (program, plan) = (self.session.engine.program(), self.data_plan());
        let concluding =
            |symbol| program.rules.iter().filter(move |rule| rule.head.symbol() == symbol).map(|it| it.origin);
        let mut found = BTreeMap::from_iter(plan.difference_requests.iter().map(|&(_, it)| (Some(it), DIFFERENCE)));
        found.extend(self.symbols().reserved().flat_map(concluding).map(|it| (it, RESERVED)));

        let is_arbitrary = |concept| plan.arbitrary_values.values().any(|value| value.trigger == concept);
        let mut witnessed = program.existentials.iter().filter(|it| matches!(it.target, Target::Witness { .. }));
        if witnessed.any(|it| !is_arbitrary(it.trigger.concept)) {
            let counting = program.at_most_ones.iter().filter(|it| !self.is_functional_data(it));
            found.extend(counting.flat_map(|it| concluding(Symbol::Table(it.neighbours))).map(|it| (it, COUNTS)));
            for origin in self.entangling_axioms() {
                found.entry(origin).or_insert(ENTANGLED);
            }
        }
        // An obstacle with no axiom to name sorts first, and is worth a line only if there is no other.
        let skipped = usize::from(found.len() > 1 && found.contains_key(&None));
        let name = |origin: Option<u32>| origin.map_or("Some axiom".to_owned(), |it| self.session.print(it));
        found.into_iter().skip(skipped).map(|(origin, reason)| format!("{}: {reason}", name(origin))).collect()
    }

    fn entangling_axioms(&self) -> Vec<Option<u32>> {
        let (mut program, plan) = (self.session.engine.program().clone(), self.data_plan());
        program.at_most_ones.clear();
        // All that is known of a literal is known from its text.
        let is_literal = |node| term(node).is_some_and(|term| self.input().dataset.terms.is_literal(term));
        let literals = program.facts.iter().filter(|fact| matches!(**fact, Atom::Is(_, node) if is_literal(node)));
        let fixed: FxHashSet<Symbol> = plan
            .computed_concepts()
            .map(Symbol::Concept)
            .chain(literals.map(Atom::symbol))
            .chain([Symbol::Table(plan.identities)])
            .collect();
        let engine = Engine::new(program, 0);
        let entanglement = engine.entanglement(|symbol| fixed.contains(&symbol));
        let is_escape = |rule: &&Rule| entanglement.escapes.contains(&rule.head.symbol());
        let escapes = engine.program().rules.iter().filter(is_escape).map(|rule| rule.origin);
        escapes.chain(entanglement.symbols.values().chain(&entanglement.dependences).copied()).collect()
    }
}
