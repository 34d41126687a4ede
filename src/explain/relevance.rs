//! The premises that can bear on a question: a module by ⊥-locality, in the order in which it grows.

use super::case::Case;
use super::rules::{Names, Rule, rules_of, rules_say_all};
use crate::model::vocabulary::{THING, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY, TYPE};
use crate::model::{Argument, Bound, Class, ClassId, Content, Ontology, RuleAtom, TermId, TermSet};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

struct Module<'a> {
    ontology: &'a Ontology,
    /// The classes and properties that may have members.
    live: TermSet,
    fresh: VecDeque<TermId>,
}

impl Module<'_> {
    fn revive(&mut self, names: impl IntoIterator<Item = TermId>) {
        self.fresh.extend(names.into_iter().filter(|&name| self.live.insert(name)));
    }

    fn may_have_members(&self, class: ClassId) -> bool {
        match *self.ontology.class(class) {
            Class::IntersectionOf(ref all) => all.iter().all(|&it| self.may_have_members(it)),
            Class::UnionOf(ref all) => all.iter().any(|&it| self.may_have_members(it)),
            Class::SomeValuesFrom(property, filler)
            | Class::SomeAllValuesFrom(property, filler, _)
            | Class::Cardinality(Bound::Min | Bound::Exact, 1.., property, filler) => {
                self.live.contains(property.name) && self.may_have_members(filler)
            }
            Class::HasValue(property, _) | Class::HasSelf(property) => self.live.contains(property.name),
            Class::Named(name) | Class::DataHasValue(name, _) => self.live.contains(name),
            Class::DataSomeValuesFrom(ref all, _) => all.iter().all(|&name| self.live.contains(name)),
            _ => true,
        }
    }

    fn may_apply(&self, rule: &Rule) -> bool {
        rule.body.iter().all(|atom| match *atom {
            RuleAtom::Class(class, _) => self.may_have_members(class),
            RuleAtom::ObjectProperty(property, ..) => self.live.contains(property.name),
            _ => true,
        })
    }
}

/// All classes and properties of an axiom or a fact.
fn predicates(content: &Content, ontology: &Ontology) -> Vec<TermId> {
    match content {
        Content::Fact(fact) => vec![if fact.predicate == TYPE { fact.object } else { fact.predicate }],
        Content::Axiom(axiom) => {
            let anywhere = Argument::Term(THING);
            let atoms = Vec::from_iter(axiom.classes().into_iter().map(|(class, _)| RuleAtom::Class(class, anywhere)));
            let properties = axiom.properties().into_iter().map(|property| property.name);
            Names::of(&atoms, ontology).predicates.into_iter().chain(properties).collect()
        }
        Content::Declaration(..) => Vec::new(),
    }
}

pub(super) fn select(case: &Case<'_>) -> Vec<usize> {
    let Case { ontology, premises, claims, .. } = case;
    let mut module = Module { ontology, live: TermSet::default(), fresh: VecDeque::new() };
    module.revive([THING, TOP_OBJECT_PROPERTY, TOP_DATA_PROPERTY]);
    claims.iter().for_each(|claim| module.revive(predicates(claim, ontology)));

    // Each axiom waits under the names of its conditions, until one of its rules may apply.
    let (mut rules, mut waiting) = (Vec::new(), FxHashMap::<TermId, Vec<usize>>::default());
    for (position, premise) in premises.iter().enumerate() {
        let Content::Axiom(axiom) = premise else { break };
        rules.push(Some(if rules_say_all(axiom) {
            rules_of(premise, ontology, &case.dataset.terms)
        } else {
            Vec::new()
        }));
        let names = Names::of(rules[position].iter().flatten().flat_map(|rule| &rule.body), ontology).predicates;
        names.into_iter().chain([THING]).for_each(|name| waiting.entry(name).or_default().push(position));
    }
    let (mut chosen, mut facts) = (Vec::new(), rules.len()..premises.len());
    loop {
        while let Some(name) = module.fresh.pop_front() {
            for position in waiting.remove(&name).unwrap_or_default() {
                let applies = |own: &mut Vec<Rule>| own.is_empty() || own.iter().any(|rule| module.may_apply(rule));
                if rules[position].take_if(applies).is_some() {
                    chosen.push(position);
                    module.revive(predicates(&premises[position], ontology));
                }
            }
        }
        let Some(fact) = facts.next() else { return chosen };
        chosen.push(fact);
        module.revive(predicates(&premises[fact], ontology));
    }
}
