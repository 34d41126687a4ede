//! The asserted triples, as the engine's given facts.

use super::Stored;
use crate::compile::Symbols;
use crate::engine::{Atom, Concept, Fact, Given, Node};
use crate::model::vocabulary::{SAME_AS, TYPE};
use crate::model::{Dictionary, TermId, Triple};
use crate::reasoner::facts::{fact_of, term};
use crate::reasoner::values::ValueReasoner;
use crate::syntax::Mapping;

pub(super) struct GivenFacts<'a> {
    pub stored: &'a dyn Stored,
    pub symbols: &'a Symbols,
    pub mapping: &'a Mapping,
    pub values: &'a ValueReasoner,
    pub terms: &'a Dictionary,
}

impl GivenFacts<'_> {
    fn triple_for(&self, fact: &Fact) -> Option<Triple> {
        match fact {
            Atom::Is(concept, node) => {
                Some(Triple::new(term(*node)?, TYPE, self.symbols.class_names[concept.index()]?))
            }
            Atom::Row(table, row) => {
                let property = *self.symbols.property_names.get(table)?;
                Some(Triple::new(term(row[0])?, property, term(row[1])?))
            }
            Atom::Same(_) => None,
        }
    }

    fn facts_with(&self, name: TermId, predicate: Option<TermId>) -> impl Iterator<Item = Fact> {
        let triples = self.stored.asserted([Some(name), predicate, None]);
        let triples = triples.chain(self.stored.asserted([None, predicate, Some(name)]));
        triples.filter_map(|triple| fact_of(triple, self.symbols, self.mapping))
    }
}

impl Given for GivenFacts<'_> {
    fn contains(&self, fact: &Fact) -> bool {
        if let Atom::Is(Concept::KNOWN, node) = *fact {
            return term(node).is_some_and(|term| self.mapping.ontology.kinds.individuals.contains(term));
        }
        let states = |triple| fact_of(triple, self.symbols, self.mapping).as_ref() == Some(fact);
        self.triple_for(fact).is_some_and(|triple| states(triple) && self.stored.is_asserted(triple))
            || self.values.is_answer(fact, self.terms)
    }

    fn about(&self, individual: Node) -> Vec<Fact> {
        let known = Some(Atom::Is(Concept::KNOWN, individual)).filter(|known| self.contains(known));
        term(individual).into_iter().flat_map(|name| self.facts_with(name, None)).chain(known).collect()
    }

    fn same_as(&self, individual: Node) -> Vec<Node> {
        let facts = term(individual).into_iter().flat_map(|name| self.facts_with(name, Some(SAME_AS)));
        facts.flat_map(|fact| fact.arguments().to_vec()).filter(|&other| other != individual).collect()
    }

    fn is_value(&self, node: Node) -> bool {
        term(node).is_some_and(|term| self.terms.is_literal(term))
    }
}
