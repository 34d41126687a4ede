//! The dataset that a query sees.

use super::source::{Found, Source};
use super::trivial;
use super::watch::{Failed, Watch};
use crate::error::Error;
use crate::model::vocabulary::{INFERRED_GRAPH, META_GRAPH, TYPE};
use crate::model::{Graphs, IdQuad, TermId, Triple, stored_term};
use oxigraph::model::Term;
use spareval::{InternalQuad, QueryableDataset};
use spargebra::algebra::QueryDataset;
use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// A term during evaluation.
#[derive(Clone, Copy, Debug, Eq)]
pub(super) struct Id {
    term: TermId,
    /// The query spells the term out, rather than having found it. Trivial answers depend on that,
    /// so that a variable which a join has bound to `owl:sameAs` does not bring them in.
    is_named: bool,
}

impl PartialEq for Id {
    fn eq(&self, other: &Self) -> bool {
        self.term == other.term
    }
}

impl Hash for Id {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.term.hash(state);
    }
}

fn found(term: TermId) -> Id {
    Id { term, is_named: false }
}

#[derive(Clone)]
pub(super) struct View {
    source: Rc<dyn Source>,
    watch: Watch,
    is_reasoning: bool,
    has_inferred_graph: Rc<OnceCell<bool>>,
    default_graphs: Graphs,
    default_has_inferred: bool,
    default_has_trivial: bool,
}

impl View {
    pub fn new(
        source: Rc<dyn Source>,
        from: Option<&QueryDataset>,
        evaluation: &super::Evaluation,
        watch: &Watch,
    ) -> Self {
        let is_reasoning = evaluation.mode != super::Mode::None;
        let listed: Option<Vec<TermId>> =
            from.map(|from| from.default.iter().map(|name| source.intern(&name.clone().into())).collect());
        Self {
            watch: watch.clone(),
            has_inferred_graph: Rc::default(),
            is_reasoning,
            default_has_inferred: is_reasoning && listed.as_ref().is_none_or(|names| names.contains(&INFERRED_GRAPH)),
            default_has_trivial: is_reasoning && from.is_none(),
            default_graphs: match listed {
                Some(names) => names.into_iter().filter(|&name| name != INFERRED_GRAPH).map(Some).collect(),
                None if evaluation.unions_all_graphs => Graphs::AllOfTheUsers,
                None => source.scope(),
            },
            source,
        }
    }

    fn in_default_graph(&self, ids: [Option<Id>; 3]) -> Result<Found<Triple>, Error> {
        let merged = |pattern| self.source.merged(pattern, &self.default_graphs, self.default_has_inferred);
        let (pattern, is_named) = (ids.map(|id| id.map(|id| id.term)), ids.map(|id| id.is_some_and(|id| id.is_named)));
        let asks_by_name = is_named[1] && (pattern[1] != Some(TYPE) || is_named[2]);
        if !(self.default_has_trivial && asks_by_name && trivial::may_match(pattern)) {
            return merged(pattern);
        }
        let mut unlisted = Vec::new();
        for triple in self.source.trivial(pattern)? {
            unlisted.extend(merged(triple.terms().map(Some))?.next().transpose()?.is_none().then_some(Ok(triple)));
        }
        Ok(Box::new(merged(pattern)?.chain(unlisted)))
    }

    fn in_named_graphs(&self, ids: [Option<Id>; 3], graph: Option<TermId>) -> Result<Found<IdQuad>, Error> {
        let quads = self.source.named(ids.map(|id| id.map(|id| id.term)), graph, self.is_reasoning)?;
        let is_seen =
            move |found| Graphs::AllOfTheUsers.contains(found) || found == Some(INFERRED_GRAPH) || found == graph;
        Ok(Box::new(quads.filter(move |quad| quad.as_ref().map_or(true, |(_, found)| is_seen(*found)))))
    }

    /// The inferred graph exists while it has a triple, as in a store.
    fn has_inferred_graph(&self) -> Result<bool, Error> {
        if let Some(&known) = self.has_inferred_graph.get() {
            return Ok(known);
        }
        let first = self.source.named([None; 3], Some(INFERRED_GRAPH), self.is_reasoning)?.next().transpose()?;
        Ok(*self.has_inferred_graph.get_or_init(|| first.is_some()))
    }
}

/// Ends after the first error. The evaluator would otherwise go on, and collect one for every match.
struct Matches {
    default: Option<Found<Triple>>,
    named: Option<Found<IdQuad>>,
    watch: Watch,
}

impl Iterator for Matches {
    type Item = Result<InternalQuad<Id>, Failed>;

    fn next(&mut self) -> Option<Self::Item> {
        let quad = match &mut self.default {
            Some(triples) => triples.next()?.map(|triple| (triple, None)),
            None => self.named.as_mut()?.next()?,
        };
        let quad = self.watch.step(|| quad).inspect_err(|_| (self.default, self.named) = (None, None));
        Some(quad.map(|(triple, graph)| InternalQuad {
            subject: found(triple.subject),
            predicate: found(triple.predicate),
            object: found(triple.object),
            graph_name: graph.map(found),
        }))
    }
}

impl<'a> QueryableDataset<'a> for View {
    type InternalTerm = Id;
    type Error = Failed;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Id>,
        predicate: Option<&Id>,
        object: Option<&Id>,
        graph_name: Option<Option<&Id>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Id>, Failed>> + use<'a> {
        let ids = [subject.copied(), predicate.copied(), object.copied()];
        let opened = self.watch.step(|| match graph_name {
            Some(None) => Ok((Some(self.in_default_graph(ids)?), None)),
            graph => Ok((None, Some(self.in_named_graphs(ids, graph.flatten().map(|id| id.term))?))),
        });
        let failure = opened.is_err().then_some(Err(Failed));
        let (default, named) = opened.unwrap_or_default();
        Matches { default, named, watch: self.watch.clone() }.chain(failure)
    }

    fn internal_named_graphs(&self) -> impl Iterator<Item = Result<Id, Failed>> + use<'a> {
        let (names, view) = (self.watch.step(|| self.source.graph_names()), self.clone());
        let failure = names.is_err().then_some(Err(Failed));
        let users = names.into_iter().flatten().filter(|&name| Graphs::AllOfTheUsers.contains(Some(name)));
        // At query time it takes reasoning to tell, so the inferred graph comes last.
        let inferred = std::iter::once_with(move || {
            view.watch.step(|| Ok(view.has_inferred_graph()?.then_some(found(INFERRED_GRAPH)))).transpose()
        });
        users.map(|name| Ok(found(name))).chain(failure).chain(inferred.flatten())
    }

    fn contains_internal_graph_name(&self, name: &Id) -> Result<bool, Failed> {
        self.watch.step(|| match name.term {
            INFERRED_GRAPH => self.has_inferred_graph(),
            META_GRAPH if !name.is_named => Ok(false),
            name => self.source.has_graph(name),
        })
    }

    fn internalize_term(&self, term: Term) -> Result<Id, Failed> {
        Ok(Id { term: self.source.intern(&stored_term(term)), is_named: true })
    }

    fn externalize_term(&self, id: Id) -> Result<Term, Failed> {
        self.watch.step(|| Ok(self.source.term(id.term)))
    }
}
