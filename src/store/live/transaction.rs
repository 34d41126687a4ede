//! One write to a live store.

use super::{Live, State, Writer};
use crate::budget::Budget;
use crate::error::Error;
use crate::model::vocabulary::{IMPORTS, INFERRED_GRAPH, META_GRAPH, ONTOLOGY, VERSION_IRI};
use crate::model::{Dataset, Graphs, IdQuad, TermId, Triple};
use crate::reasoner::{Difference, LiveClosure, Outcome, SameAs, Stored};
use crate::sparql::{Snapshot, SnapshotSource, Source};
use crate::store::changes::Changes;
use crate::store::{Draft, Mode, meta};
use crate::syntax::{Input, ReadOptions};
use oxigraph::model::{GraphNameRef, NamedOrBlankNode, NamedOrBlankNodeRef, QuadRef};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

pub(super) struct Transaction<'a> {
    live: &'a Live,
    writer: &'a mut Writer,
    budget: &'a Budget,
    base: Arc<State>,
    /// The state so far. `staged` is not in it yet.
    draft: Snapshot,
    /// Whether each quad is to be present.
    staged: FxHashMap<IdQuad, bool>,
    /// Every quad that `draft` may differ from `base` in, and every such graph.
    touched: Vec<IdQuad>,
    touched_graphs: Vec<TermId>,

    closure: Option<LiveClosure>,
    /// The state that `closure` is for, and how many of `touched` it has seen.
    settled: (Snapshot, usize),
    /// `closure` is not the one that the transaction began with. That one is still the writer's, if it was unchanged.
    has_restarted: bool,
}

/// How the asserted triples differ between two states that differ in these quads only.
fn difference(before: &Snapshot, after: &Snapshot, quads: &[IdQuad]) -> Difference {
    let mut triples: Vec<Triple> =
        quads.iter().filter(|(_, graph)| before.scope.contains(*graph)).map(|quad| quad.0).collect();
    triples.par_sort_unstable();
    triples.dedup();
    triples.retain(|&triple| before.is_asserted(triple) != after.is_asserted(triple));
    let (added, removed) = triples.into_iter().partition(|&triple| after.is_asserted(triple));
    Difference { added, removed }
}

fn inferred(triples: impl IntoIterator<Item = Triple>) -> impl Iterator<Item = IdQuad> {
    triples.into_iter().map(|triple| (triple, Some(INFERRED_GRAPH)))
}

impl<'a> Transaction<'a> {
    pub fn new(live: &'a Live, writer: &'a mut Writer, base: Arc<State>, budget: &'a Budget) -> Self {
        let (closure, mut draft) = (writer.closure.take(), base.snapshot.clone());
        if let Some(closure) = &closure {
            // It also has the terms of transactions that were aborted.
            draft.terms = closure.terms().clone();
        }
        let (staged, touched, touched_graphs) = Default::default();
        let settled = (draft.clone(), 0);
        Self {
            live,
            writer,
            budget,
            base,
            draft,
            staged,
            touched,
            touched_graphs,
            closure,
            settled,
            has_restarted: false,
        }
    }

    fn apply(&mut self, added: &[IdQuad], removed: &[IdQuad]) {
        self.draft.quads.apply(added, removed);
        self.touched.extend(added.iter().chain(removed));
    }

    fn flush(&mut self) {
        let mut changes = Changes::default();
        for (quad, is_present) in
            self.staged.drain().filter(|&(quad, is_present)| self.draft.quads.contains(quad) != is_present)
        {
            if is_present { &mut changes.added } else { &mut changes.removed }.push(quad);
        }
        self.apply(&changes.added, &changes.removed);
        self.draft.terms.freeze();
    }

    /// Brings the inferred graph up to date.
    fn settle(&mut self) -> Result<(), Error> {
        self.flush();
        let (before, seen) = (&self.settled.0, self.settled.1);
        let change = difference(before, &self.draft, &self.touched[seen..]);
        let is_idle = change.added.is_empty() && change.removed.is_empty();
        // An error leaves no closure behind.
        let mut closure = self.closure.take();
        let outcome = match &mut closure {
            Some(_) if self.may_change_scope(&self.touched[seen..]) => Outcome::Declined,
            Some(_) if is_idle => Outcome::Followed(Difference::default()),
            Some(closure) => closure.follow(&change, &self.draft.terms, &self.draft, self.budget)?,
            None => Outcome::Spoilt,
        };
        let closure = match (outcome, closure) {
            (Outcome::Followed(Difference { added, removed }), Some(closure)) => {
                self.apply(&inferred(added).collect::<Vec<_>>(), &inferred(removed).collect::<Vec<_>>());
                closure
            }
            (outcome, closure) => {
                if matches!(outcome, Outcome::Declined) && seen == 0 && !self.has_restarted {
                    self.writer.closure = closure;
                }
                self.restart()?
            }
        };
        if closure.terms().len() > self.draft.terms.len() {
            self.draft.terms = closure.terms().clone();
        }
        self.draft.signature = closure.signature.clone();
        (self.closure, self.settled) = (Some(closure), (self.draft.clone(), self.touched.len()));
        Ok(())
    }

    /// Whether an import may now lead to another graph.
    fn may_change_scope(&self, quads: &[IdQuad]) -> bool {
        let names_its_graph = |&(triple, graph): &IdQuad| {
            let is_empty = |state: &Snapshot| state.quads.matches_in([None; 3], graph).next().is_none();
            triple.object == ONTOLOGY
                || triple.predicate == VERSION_IRI
                || is_empty(&self.draft)
                || is_empty(&self.settled.0)
        };
        matches!(self.draft.scope, Graphs::Only(_))
            && self.draft.asserted([None, Some(IMPORTS), None]).next().is_some()
            && quads.iter().any(names_its_graph)
    }

    /// Reasons from scratch.
    fn restart(&mut self) -> Result<LiveClosure, Error> {
        self.has_restarted = true;
        let first = self.writer.first_input.take();
        let mut input = match first {
            Some(input) if self.touched.is_empty() => input,
            _ => {
                let mut input = self.read_draft()?;
                input.warnings.extend(first.into_iter().flat_map(|first| first.warnings));
                input.warnings.sort_unstable();
                input.warnings.dedup();
                input
            }
        };
        (input.dataset.terms, self.draft.scope) = (self.draft.terms.clone(), input.scope());
        let (closure, consequences) = LiveClosure::start(&self.live.settings, input, &self.draft, self.budget)?;
        let mut triples: Vec<Triple> = consequences.triples(SameAs::Expand)?.collect();
        triples.par_sort_unstable();
        let mut changes = Changes::default();
        changes.replace(inferred(self.draft.inferred([None; 3])), inferred(triples));
        self.apply(&changes.added, &changes.removed);
        Ok(closure)
    }

    fn read_draft(&mut self) -> Result<Input, Error> {
        let mut dataset = Dataset { terms: self.draft.terms.clone(), ..Dataset::of_the_store() };
        let graphs =
            self.draft.quads.graphs().map(Some).chain([None]).filter(|&graph| Graphs::AllOfTheUsers.contains(graph));
        graphs.for_each(|graph| dataset.extend(graph, self.draft.quads.matches_in([None; 3], graph)));
        dataset.runs.retain(|run| !run.triples.is_empty());
        let mut input = self.live.settings.read_files(dataset, &[], &ReadOptions::default(), self.budget)?;
        input.dataset.terms.freeze();
        self.draft.terms = input.dataset.terms.clone();
        Ok(input)
    }

    /// Returns how the inferred graph has changed.
    pub fn commit(&mut self) -> Result<Difference, Error> {
        self.settle()?;
        let report = self.closure.as_ref().map(|closure| closure.report.clone()).unwrap_or_default();
        let (mut report, started) = (self.live.settings.accept(report)?, Instant::now());
        let mut changes = self.changes();
        let digest = self.base.digest.after(&changes.added, &changes.removed, &self.draft.terms);
        let mut meta = Changes::default();
        meta.replace(
            self.draft.quads.matches_in([None; 3], Some(META_GRAPH)).map(|triple| (triple, Some(META_GRAPH))),
            meta::describe(digest, &self.live.settings, &mut self.draft.terms).into_iter(),
        );
        self.draft.quads.apply(&meta.added, &meta.removed);
        self.draft.terms.freeze();
        let of_inferred =
            |quads: &[IdQuad]| quads.iter().filter(|quad| quad.1 == Some(INFERRED_GRAPH)).map(|quad| quad.0).collect();
        let inferred = Difference { added: of_inferred(&changes.added), removed: of_inferred(&changes.removed) };

        if let Some(target) = &self.live.target {
            changes.added.extend(
                self.writer.unwritten.iter().filter(|&&quad| self.draft.quads.contains(quad)).chain(&meta.added),
            );
            changes.removed.extend(meta.removed);
            changes.write(target, &self.draft.terms, self.budget)?;
        }
        report.write_time = started.elapsed();
        self.writer.unwritten = Vec::new();
        self.writer.closure = self.closure.take();
        if let Some(closure) = &mut self.writer.closure {
            closure.admit(&self.draft.terms);
        }
        self.live.publish(State { snapshot: self.draft.clone(), report, digest });
        Ok(inferred)
    }

    fn changes(&self) -> Changes {
        let (before, after) = (&self.base.snapshot.quads, &self.draft.quads);
        let (mut quads, mut graphs) = (self.touched.clone(), self.touched_graphs.clone());
        quads.par_sort_unstable();
        quads.dedup();
        quads.retain(|&quad| before.contains(quad) != after.contains(quad));
        graphs.sort_unstable();
        graphs.dedup();
        graphs.retain(|&name| before.has_graph(name) != after.has_graph(name));
        let (added, removed) = quads.into_iter().partition(|&quad| after.contains(quad));
        let (created_graphs, dropped_graphs) = graphs.into_iter().partition(|&name| after.has_graph(name));
        Changes { added, removed, created_graphs, dropped_graphs }
    }

    pub fn as_drafted(&self) -> Rc<dyn Source> {
        Rc::new(SnapshotSource::new(self.draft.clone()))
    }

    /// Takes the closure back to where it was. If that fails, the next write starts afresh.
    pub fn abort(mut self) {
        let Some(mut closure) = self.closure.take().filter(|_| !self.has_restarted) else { return };
        let (before, terms) = (&self.base.snapshot, closure.terms().clone());
        let undo = difference(&self.settled.0, before, &self.touched[..self.settled.1]);
        let is_idle = undo.added.is_empty() && undo.removed.is_empty();
        let is_undone =
            is_idle || matches!(closure.follow(&undo, &terms, before, &Budget::default()), Ok(Outcome::Followed(_)));
        // A gap outlives its cause in the closure, and would not be reported when the same write came again.
        if is_undone && closure.report.skipped == self.base.report.skipped {
            closure.report = self.base.report.clone();
            self.writer.closure = Some(closure);
        }
    }
}

impl Draft for Transaction<'_> {
    fn set(&mut self, quad: QuadRef<'_>, is_present: bool) -> Result<(), Error> {
        let (graph, terms) = (self.draft.terms.intern_graph(quad.graph_name), &mut self.draft.terms);
        let object = terms.intern(&self.live.stored_form()(quad.object.into_owned()));
        let triple = Triple::new(terms.intern(quad.subject), terms.intern(quad.predicate), object);
        if let Some(name) = graph.filter(|&name| is_present && !self.draft.quads.has_graph(name)) {
            self.touched_graphs.push(name);
        }
        self.staged.insert((triple, graph), is_present);
        if self.staged.len().is_multiple_of(4096) {
            self.budget.check()?;
        }
        Ok(())
    }

    fn empty(&mut self, graph: GraphNameRef<'_>) -> Result<(), Error> {
        if self.staged.values().any(|&is_present| is_present) {
            self.flush();
        }
        let graph = self.draft.terms.intern_graph(graph);
        self.staged.extend(self.draft.quads.matches_in([None; 3], graph).map(|triple| ((triple, graph), false)));
        Ok(self.budget.check()?)
    }

    fn set_graphs(&mut self, names: &[NamedOrBlankNode], are_present: bool) -> Result<(), Error> {
        self.flush();
        let names: Vec<TermId> = names.iter().map(|name| self.draft.terms.intern(name)).collect();
        if are_present {
            self.draft.quads.add_graphs(names.iter().copied());
        } else {
            self.draft.quads.remove_graphs(&names);
        }
        self.touched_graphs.extend(names);
        Ok(())
    }

    fn has_graph(&mut self, name: NamedOrBlankNodeRef<'_>) -> Result<bool, Error> {
        self.flush();
        Ok(self.draft.terms.find_text(&name.to_string()).is_some_and(|name| self.draft.quads.has_graph(name)))
    }

    fn graphs(&mut self) -> Result<Vec<NamedOrBlankNode>, Error> {
        self.flush();
        Ok(self.draft.quads.graphs().filter_map(|name| self.draft.terms.term(name).try_into().ok()).collect())
    }

    fn source(&mut self, mode: Mode) -> Result<Rc<dyn Source>, Error> {
        if mode == Mode::None && self.closure.is_some() {
            self.flush()
        } else {
            self.settle()?
        }
        Ok(self.as_drafted())
    }
}
