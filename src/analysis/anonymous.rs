//! The global restrictions on anonymous individuals, which see to it that they can be rolled up into class expressions.

use super::{Code, Finding};
use crate::model::vocabulary::{DIFFERENT_FROM, SAME_AS, TYPE};
use crate::model::{Axiom, Class, Content, Dataset, Document, Ontology, PropertyKind, TermId};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

/// The individuals that stand where only named ones may.
pub(super) fn compared_individuals(content: &Content, ontology: &Ontology) -> Vec<TermId> {
    let mut all = match *content {
        Content::Fact(it) if matches!(it.predicate, SAME_AS | DIFFERENT_FROM) => vec![it.subject, it.object],
        Content::Axiom(Axiom::DifferentIndividuals(ref all)) => all.clone(),
        Content::Axiom(Axiom::NegativeAssertion(_, source, target)) => vec![source, target],
        _ => Vec::new(),
    };
    if let Content::Axiom(axiom) = content {
        for (class, _) in ontology.parts_of(axiom) {
            match class {
                Class::OneOf(members) => all.extend(members),
                Class::HasValue(_, value) => all.push(*value),
                _ => {}
            }
        }
    }
    all
}

/// Which tree each individual is in.
#[derive(Default)]
struct Forest(FxHashMap<TermId, TermId>);

impl Forest {
    fn root(&mut self, node: TermId) -> TermId {
        let way: Vec<TermId> = std::iter::successors(Some(node), |it| self.0.get(it).copied()).collect();
        let root = way[way.len() - 1];
        self.0.extend(way.into_iter().filter(|&it| it != root).map(|it| (it, root)));
        root
    }
}

pub(super) fn check(document: &Document, dataset: &Dataset) -> Vec<Finding> {
    let (terms, kinds) = (&dataset.terms, &document.ontology.kinds);
    let (mut findings, mut forest) = (Vec::new(), Forest::default());
    // The assertions between each anonymous individual and named ones.
    let mut ties: IndexMap<TermId, Vec<usize>> = IndexMap::new();
    for (position, entry) in document.entries.iter().enumerate() {
        if compared_individuals(&entry.content, &document.ontology).into_iter().any(|it| terms.is_blank(it)) {
            findings.push(Code::AnonymousIndividual.at(position, "only a named individual can stand here"));
        } else if let Content::Fact(fact) = entry.content
            && fact.predicate != TYPE
            && kinds.of_fact(fact, terms) == PropertyKind::Object
        {
            let ends: Vec<TermId> =
                [fact.subject, fact.object].into_iter().filter(|&end| terms.is_blank(end)).collect();
            ends.iter().for_each(|&end| ties.entry(end).or_default().extend((ends.len() == 1).then_some(position)));
            match ends.into_iter().map(|end| forest.root(end)).collect::<Vec<_>>()[..] {
                [first, second] if first != second => _ = forest.0.insert(first, second),
                [_, _] => findings
                    .push(Code::AnonymousIndividual.at(position, "this closes a cycle of anonymous individuals")),
                _ => {}
            }
        }
    }
    let mut loosest: IndexMap<TermId, &[usize]> = IndexMap::new();
    for (&node, ties) in &ties {
        let least = loosest.entry(forest.root(node)).or_insert(ties);
        *least = if ties.len() < least.len() { ties } else { least };
    }
    let message = "each anonymous individual that this one is connected to has several assertions with named ones";
    findings.extend(loosest.values().filter_map(|ties| Some(Code::AnonymousIndividual.at(*ties.get(1)?, message))));
    findings
}
