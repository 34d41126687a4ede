//! One state of a store and its consequences, in memory.

use super::index::QuadIndex;
use super::source::{Found, Source};
use super::trivial;
use crate::error::Error;
use crate::model::vocabulary::{IMPORTED_GRAPH, INFERRED_GRAPH, TYPE};
use crate::model::{Dictionary, Graphs, IdQuad, Pattern, TermId, Triple};
use crate::reasoner::{Closure, Signature, Stored};
use crate::syntax::Input;
use oxigraph::model::Term;
use std::cell::RefCell;
use std::sync::Arc;

/// A copy is cheap, and keeps what it had.
#[derive(Clone, Default)]
pub(crate) struct Snapshot {
    pub terms: Dictionary,
    pub quads: QuadIndex,
    /// The graphs that are reasoned over.
    pub scope: Graphs,
    pub signature: Arc<Signature>,
    /// `None` if all copies are among `quads`.
    grouped: Option<Arc<Grouped>>,
}

/// The facts about individuals with several names, held once and copied to each name on demand.
struct Grouped {
    closure: Closure,
    facts: QuadIndex,
}

impl Snapshot {
    /// All that was read, as it is.
    pub fn of(input: &mut Input) -> Self {
        Self::with_inferred(input, None)
    }

    /// What was read, with these consequences in place of any that it had.
    pub fn of_closure(input: &mut Input, mut closure: Closure) -> Self {
        let snapshot = Self::with_inferred(input, Some(&std::mem::take(&mut closure.plain)));
        let facts = QuadIndex::new(&closure.grouped.iter().map(|&fact| (fact, None)).collect::<Vec<_>>());
        let signature = Arc::new(std::mem::take(&mut closure.signature));
        Self {
            signature,
            grouped: (!closure.grouped.is_empty()).then(|| Arc::new(Grouped { closure, facts })),
            ..snapshot
        }
    }

    fn with_inferred(input: &mut Input, inferred: Option<&[Triple]>) -> Self {
        input.dataset.terms.freeze();
        let (dataset, scope, mut quads) = (&input.dataset, input.scope(), Vec::new());
        for run in dataset.runs.iter().filter(|run| inferred.is_none() || run.graph != Some(INFERRED_GRAPH)) {
            // An imported file is read whole, though other files' triples in its graphs are not.
            let imported = (input.is_read(run) && !scope.contains(run.graph)).then_some(Some(IMPORTED_GRAPH));
            for graph in imported.into_iter().chain([run.graph]) {
                quads.extend(dataset.triples_of(run).iter().map(|&triple| (triple, graph)));
            }
        }
        quads.extend(inferred.into_iter().flatten().map(|&triple| (triple, Some(INFERRED_GRAPH))));
        Self { terms: dataset.terms.clone(), quads: QuadIndex::new(&quads), scope, ..Self::default() }
    }

    /// The matches in the graphs, each once.
    fn merged(&self, pattern: Pattern, graphs: Graphs, with_inferred: bool) -> impl Iterator<Item = Triple> + use<> {
        let mut previous = None;
        let is_wanted = move |graph| graphs.contains(graph) || with_inferred && graph == Some(INFERRED_GRAPH);
        self.quads.matches(pattern).filter_map(move |(triple, graph)| {
            (is_wanted(graph) && previous.replace(triple) != Some(triple)).then_some(triple)
        })
    }

    /// The inferred triples about individuals that have several names.
    fn copies(&self, [subject, predicate, object]: Pattern) -> impl Iterator<Item = Triple> + use<> {
        self.grouped.clone().into_iter().flat_map(move |grouped| {
            let representative = |term: Option<TermId>| term.map(|term| grouped.closure.groups.representative(term));
            let lookup =
                |object| grouped.facts.matches([representative(subject), predicate, object]).map(|(fact, _)| fact);
            // A class is never replaced by its representative.
            let values = lookup(representative(object)).filter(move |fact| object.is_none() || fact.predicate != TYPE);
            let types =
                object.map(|class| lookup(Some(class))).into_iter().flatten().filter(|fact| fact.predicate == TYPE);
            values.chain(types).flat_map(move |fact| {
                let (subjects, grouped) =
                    (grouped.closure.subjects(fact, subject).collect::<Vec<_>>(), grouped.clone());
                subjects
                    .into_iter()
                    .flat_map(move |name| grouped.closure.copies(fact, Some(name), object).collect::<Vec<_>>())
            })
        })
    }
}

impl Stored for Snapshot {
    fn asserted(&self, pattern: Pattern) -> Box<dyn Iterator<Item = Triple> + '_> {
        Box::new(self.merged(pattern, self.scope.clone(), false))
    }

    fn inferred(&self, pattern: Pattern) -> Box<dyn Iterator<Item = Triple> + '_> {
        Box::new(self.quads.matches_in(pattern, Some(INFERRED_GRAPH)))
    }
}

/// A snapshot in the hands of one query.
pub(crate) struct SnapshotSource {
    snapshot: Snapshot,
    /// The snapshot's terms, and those that only the query has.
    terms: RefCell<Dictionary>,
}

impl SnapshotSource {
    pub fn new(snapshot: Snapshot) -> Self {
        Self { terms: RefCell::new(snapshot.terms.clone()), snapshot }
    }
}

impl Source for SnapshotSource {
    fn intern(&self, term: &Term) -> TermId {
        self.terms.borrow_mut().intern(term)
    }

    fn term(&self, id: TermId) -> Term {
        self.terms.borrow().term(id)
    }

    fn scope(&self) -> Graphs {
        self.snapshot.scope.clone()
    }

    fn merged(&self, pattern: Pattern, graphs: &Graphs, with_inferred: bool) -> Result<Found<Triple>, Error> {
        let listed = self.snapshot.merged(pattern, graphs.clone(), with_inferred).map(Ok);
        if !with_inferred || self.snapshot.grouped.is_none() {
            return Ok(Box::new(listed));
        }
        let (quads, graphs) = (self.snapshot.quads.clone(), graphs.clone());
        let is_new =
            move |copy: &Triple| !quads.matches(copy.terms().map(Some)).any(|(_, graph)| graphs.contains(graph));
        Ok(Box::new(listed.chain(self.snapshot.copies(pattern).filter(is_new).map(Ok))))
    }

    fn named(&self, pattern: Pattern, graph: Option<TermId>, with_inferred: bool) -> Result<Found<IdQuad>, Error> {
        let quads = &self.snapshot.quads;
        let listed: Box<dyn Iterator<Item = IdQuad>> = match graph {
            Some(_) => Box::new(quads.matches_in(pattern, graph).map(move |triple| (triple, graph))),
            None => Box::new(quads.matches(pattern).filter(|(_, graph)| graph.is_some())),
        };
        let listed = listed.filter(move |(_, graph)| with_inferred || *graph != Some(INFERRED_GRAPH));
        let copies =
            (with_inferred && graph.is_none_or(|name| name == INFERRED_GRAPH)).then(|| self.snapshot.copies(pattern));
        Ok(Box::new(listed.chain(copies.into_iter().flatten().map(|copy| (copy, Some(INFERRED_GRAPH)))).map(Ok)))
    }

    fn trivial(&self, pattern: Pattern) -> Result<Vec<Triple>, Error> {
        Ok(trivial::matches(&self.snapshot.signature, pattern))
    }

    fn graph_names(&self) -> Result<Vec<TermId>, Error> {
        Ok(self.snapshot.quads.graphs().collect())
    }

    fn has_graph(&self, name: TermId) -> Result<bool, Error> {
        Ok(self.snapshot.quads.has_graph(name))
    }

    fn count(&self, pattern: Pattern) -> usize {
        self.snapshot.quads.count(pattern)
    }

    fn sample(&self, pattern: Pattern, limit: usize) -> Vec<Triple> {
        self.snapshot.quads.sample(pattern, limit)
    }
}
