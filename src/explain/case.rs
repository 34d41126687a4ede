//! An excerpt as axioms and facts, any choice of which can be put to the reasoner.

use super::excerpt::Excerpt;
use super::wording::Wording;
use super::{Explanation, Statement};
use crate::error::{Error, InputError};
use crate::model::vocabulary::*;
use crate::model::{Axiom, Content, Dataset, Ontology, PropertyKind, TermId, TermSet, Triple};
use crate::reasoner::{Answer, Decision};
use crate::syntax::{self, Input, Mapping, map_to_owl, to_triples};
use oxigraph::model::Term;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Case<'a> {
    pub excerpt: &'a Excerpt,
    pub dataset: Dataset,
    /// The expressions and kinds of the premises and the claims.
    pub ontology: Ontology,
    /// The individuals that variables range over.
    pub known: TermSet,
    /// The axioms, then the facts, nearest first.
    pub premises: Vec<Content>,
    pub claims: Vec<Content>,
    /// The triples of the axioms that have been tried.
    spellings: FxHashMap<usize, Vec<Triple>>,
}

/// Many ontologies state a symmetric axiom from both sides. It is one axiom.
fn in_order(mut axiom: Axiom) -> Axiom {
    match &mut axiom {
        Axiom::DisjointClasses(all) => all.sort_unstable(),
        Axiom::DisjointProperties(all) => all.sort_unstable(),
        Axiom::EquivalentClasses(a, b) => (*a, *b) = ((*a).min(*b), (*a).max(*b)),
        Axiom::EquivalentProperties(a, b) | Axiom::InverseProperties(a, b) => (*a, *b) = ((*a).min(*b), (*a).max(*b)),
        _ => {}
    }
    axiom
}

/// The axioms of the mapping, and the facts among the triples.
fn contents<'t>(mapping: &mut Mapping, triples: impl IntoIterator<Item = &'t Triple>) -> Vec<Content> {
    let mut seen = FxHashSet::default();
    let axioms = mapping.ontology.axioms.drain(..).filter(|axiom| seen.insert(in_order(axiom.clone())));
    let mut contents = Vec::from_iter(axioms.map(Content::Axiom));
    contents.extend(triples.into_iter().filter_map(|&triple| {
        match mapping.statement(triple) {
            syntax::Statement::Syntax => ((triple.predicate, triple.object) == (TYPE, NAMED_INDIVIDUAL))
                .then_some(Content::Declaration(NAMED_INDIVIDUAL, triple.subject)),
            _ => Some(Content::Fact(triple)),
        }
    }));
    contents
}

impl<'a> Case<'a> {
    pub fn new(excerpt: &'a Excerpt) -> Result<Self, Error> {
        let (dataset, data) = (excerpt.dataset.clone(), Vec::from_iter(excerpt.data.iter().copied()));
        let mut mapping = map_to_owl(Ontology::default(), &dataset, &[&excerpt.ontology, &data]);
        let (premises, known) = (contents(&mut mapping, &data), mapping.ontology.kinds.individuals.clone());
        let mut mapping = map_to_owl(mapping.ontology, &dataset, &[&excerpt.question]);
        if let Some(malformed) = mapping.skipped.first() {
            let cause = format!("{}: {}", malformed.axiom, malformed.reason);
            return Err(InputError::new("the question", None, cause).into());
        }
        let mut claims = contents(&mut mapping, &excerpt.question);
        claims.retain(|claim| !matches!(claim, Content::Declaration(..)));
        if let (None, Some(&first)) = (claims.first(), excerpt.question.first()) {
            if !excerpt.is_asserted {
                let cause =
                    "it is no fact and no axiom, but a declaration or a part of one, and those are never inferred";
                return Err(InputError::new("the question", None, cause).into());
            }
            claims.push(Content::Fact(first));
        }
        let (ontology, spellings) = (mapping.ontology, FxHashMap::default());
        Ok(Self { excerpt, dataset, ontology, known, premises, claims, spellings })
    }

    /// Whether the question follows from these premises.
    pub fn decide(&mut self, premises: &[usize]) -> Result<Decision, Error> {
        let mut triples = Vec::new();
        for &position in premises {
            match &self.premises[position] {
                &Content::Fact(fact) => triples.push(fact),
                &Content::Declaration(sort, name) => triples.push(Triple::new(name, TYPE, sort)),
                Content::Axiom(axiom) => {
                    if !self.spellings.contains_key(&position) {
                        let spelt = to_triples(axiom, &self.ontology, &mut self.dataset, &self.excerpt.budget)?;
                        self.spellings.insert(position, spelt);
                    }
                    triples.extend(&self.spellings[&position]);
                }
            }
        }
        decide(self.excerpt, &self.dataset, &triples)
    }

    pub fn follows_from(&mut self, premises: &[usize]) -> Result<bool, Error> {
        Ok(self.decide(premises)?.answer == Answer::Yes)
    }

    pub fn statements(&self, premises: &[usize]) -> Vec<Statement> {
        let wording = Wording::new(self);
        premises.iter().map(|&position| wording.statement(&self.premises[position])).collect()
    }

    /// With nothing in it yet.
    pub fn explanation(&self, answer: Answer) -> Explanation {
        let wording = Wording::new(self);
        let (proofs, justifications, near_misses, warnings) = Default::default();
        let question = self.claims.iter().map(|claim| wording.statement(claim)).collect();
        Explanation { question, answer, proofs, justifications, near_misses, warnings }
    }
}

/// Whether the excerpt's question follows from the triples. They get a dictionary of their own, so that few cost little.
pub(super) fn decide(excerpt: &Excerpt, of: &Dataset, triples: &[Triple]) -> Result<Decision, Error> {
    let Excerpt { question, kinds, settings, budget, .. } = excerpt;
    let mut dataset = Dataset { prefixes: of.prefixes.clone(), ..Dataset::of_the_store() };
    let mut ids: FxHashMap<TermId, TermId> = FxHashMap::default();
    // In a conclusion, a blank node would only say that something exists. Here it is the source's.
    let blank_ends = question.iter().filter(|_| question.len() == 1).flat_map(|it| it.terms());
    for node in blank_ends.filter(|&it| of.terms.is_blank(it) && excerpt.data.iter().any(|by| by.terms().contains(&it)))
    {
        let Term::BlankNode(label) = of.terms.term(node) else { continue };
        ids.insert(node, dataset.terms.intern_text(&format!("<urn:oxowl:blank:{}>", label.as_str())));
    }
    // An annotation always follows, so one that is asked about must count as a fact.
    let has_literal = question.iter().any(|triple| of.terms.is_literal(triple.object));
    let annotating = question.iter().flat_map(|triple| triple.terms()).filter(|&name| {
        kinds.annotation_properties.contains(name) && kinds.of_property(name) == PropertyKind::Annotation
    });
    let sort = if has_literal { DATATYPE_PROPERTY } else { OBJECT_PROPERTY };
    let declarations = annotating.map(|name| Triple::new(name, TYPE, sort));
    let declarations = Vec::from_iter(declarations.chain(excerpt.individuals.iter().copied()));
    for (graph, triples) in [(None, triples), (None, &declarations), (Some(CONCLUSION_GRAPH), question)] {
        let mut own = |id| *ids.entry(id).or_insert_with(|| dataset.terms.intern_text(of.terms.text(id)));
        let triples = Vec::from_iter(triples.iter().map(|triple| triple.map(&mut own)));
        dataset.extend(graph, triples);
    }
    let mut input = Input::of(Dataset { same_as_terms: settings.same_as_terms, ..dataset });
    let mut decision = match question.is_empty() {
        true => settings.decide_consistency(&mut input, budget)?.negated(),
        false => settings.decide_question(&mut input, budget)?,
    };
    let ours = declarations
        .iter()
        .filter(|it| it.object == sort)
        .map(|it| format!("{} is declared", of.short_name(it.subject)));
    ours.for_each(|start| decision.report.warnings.retain(|warning| !warning.starts_with(&start)));
    Ok(decision)
}
