//! A store that is used as it is, with nothing of ours in it and nothing of it in memory.
//!
//! Oxigraph gives each lookup a snapshot of its own. So that a query sees one state throughout, every write leaves
//! behind how to undo it, for as long as an earlier reader is still at work.

mod overlay;
mod source;

use super::draft::Draft;
use super::{Mode, meta, stored_form};
use crate::budget::Budget;
use crate::error::Error;
use crate::model::vocabulary::{IMPORTS, ONTOLOGY, TYPE, VERSION_IRI};
use crate::model::{Dataset, Graph, Graphs, canonical_term};
use crate::reasoner::Reasoner;
use crate::sparql::Source;
use crate::syntax::{Input, ReadOptions};
use overlay::Overlay;
use oxigraph::model::{GraphNameRef, NamedOrBlankNode, NamedOrBlankNodeRef, Quad, QuadRef};
use oxigraph::store::Store;
use source::StoreSource;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};

#[derive(Default)]
struct Version {
    /// What takes the next version back to this one.
    next: OnceLock<(Arc<Overlay>, Arc<Version>)>,
}

/// A long chain must not be freed by recursion.
impl Drop for Version {
    fn drop(&mut self) {
        let mut next = self.next.take();
        while let Some(mut version) = next.and_then(|(_, version)| Arc::into_inner(version)) {
            next = version.next.take();
        }
    }
}

pub(crate) struct Direct {
    store: Store,
    settings: Reasoner,
    /// Files that are read together with a store that is not written.
    files: Arc<Overlay>,
    version: RwLock<Arc<Version>>,
    writer: Mutex<()>,
}

impl Direct {
    pub fn new(settings: &Reasoner, store: Store) -> Result<Self, Error> {
        meta::check_version(&store)?;
        let (files, version, writer) = Default::default();
        Ok(Self { store, settings: settings.clone(), files, version, writer })
    }

    /// Reads the files, and writes them to the store or else lays them over it. The input has their prefixes and
    /// warnings.
    pub fn add_files(
        &mut self,
        files: &[PathBuf],
        options: &ReadOptions,
        writes: bool,
        budget: &Budget,
    ) -> Result<Input, Error> {
        let headers = self.headers(&self.state(None))?;
        let first_run = headers.runs.len();
        let mut input = self.settings.read_files(headers, files, options, budget)?;
        input.read_whole_graphs();
        stored_form::store_literals(&mut input.dataset, first_run, canonical_term);
        stored_form::store_blank_nodes(&mut input.dataset, first_run);
        let dataset = &input.dataset;
        let quads =
            dataset.runs[first_run..].iter().flat_map(|run| dataset.triples_of(run).iter().map(|&it| (it, run.graph)));
        let quads = quads.filter_map(|quad| dataset.terms.quad(quad));
        if writes && !files.is_empty() {
            self.store.extend(quads)?;
        } else {
            let overlay = Arc::make_mut(&mut self.files);
            quads.for_each(|quad| overlay.set(quad.as_ref(), true));
        }
        Ok(input)
    }

    fn state(&self, pending: Option<Arc<Overlay>>) -> StoreSource {
        let version = self.version.read().unwrap_or_else(PoisonError::into_inner).clone();
        let overlays = pending.into_iter().chain([self.files.clone()]).collect();
        StoreSource { store: self.store.clone(), version, overlays, scope: Graphs::AllOfTheUsers, terms: Rc::default() }
    }

    /// Enough of the store to follow its imports: what it says of ontologies, and a triple of each graph that counts.
    fn headers(&self, source: &StoreSource) -> Result<Dataset, Error> {
        let mut quads = Vec::new();
        for pattern in
            [[None, Some(IMPORTS), None], [None, Some(VERSION_IRI), None], [None, Some(TYPE), Some(ONTOLOGY)]]
        {
            quads.extend(source.quads(pattern, None).collect::<Result<Vec<_>, _>>()?);
        }
        let imported = quads.iter().filter(|quad| quad.0.predicate == IMPORTS).map(|quad| Some(quad.0.object));
        let chosen =
            self.settings.graphs.iter().flatten().map(|name| source.terms.borrow_mut().intern_graph(name.as_ref()));
        for graph in imported.chain(chosen).collect::<Vec<Graph>>() {
            quads.extend(source.quads([None; 3], Some(graph)).next().transpose()?);
        }
        let mut dataset = Dataset { terms: source.terms.borrow().clone(), ..Dataset::of_the_store() };
        quads.into_iter().for_each(|(triple, graph)| dataset.extend(graph, [triple]));
        Ok(dataset)
    }

    fn scoped(&self, mut source: StoreSource, budget: &Budget) -> Result<Rc<dyn Source>, Error> {
        if self.settings.graphs.is_some() {
            source.scope =
                self.settings.read_files(self.headers(&source)?, &[], &ReadOptions::default(), budget)?.scope();
        }
        Ok(Rc::new(source))
    }

    pub fn source(&self, budget: &Budget) -> Result<Rc<dyn Source>, Error> {
        self.scoped(self.state(None), budget)
    }

    /// Commits what `work` does, or nothing.
    pub fn write<T>(&self, budget: &Budget, work: impl FnOnce(&mut dyn Draft) -> Result<T, Error>) -> Result<T, Error> {
        let _turn = self.writer.lock().unwrap_or_else(PoisonError::into_inner);
        let mut pending = Pending { direct: self, budget, changes: Arc::default() };
        let result = work(&mut pending)?;
        budget.check()?;
        let Overlay { present, absent, graphs } = &*pending.changes;
        if !present.is_empty() || !absent.is_empty() || !graphs.is_empty() {
            self.commit(&pending.changes)?;
        }
        Ok(result)
    }

    fn commit(&self, Overlay { present, absent, graphs }: &Overlay) -> Result<(), Error> {
        let (mut transaction, mut undo) = (self.store.start_transaction()?, Overlay::default());
        for quad in present.iter().chain(absent.iter().map(Quad::as_ref)) {
            undo.set(quad, transaction.contains(quad)?);
        }
        for name in graphs.keys() {
            undo.graphs.insert(name.clone(), transaction.contains_named_graph(name)?);
        }
        absent.iter().for_each(|quad| transaction.remove(quad));
        for (name, &exists) in graphs {
            if exists { transaction.insert_named_graph(name) } else { transaction.remove_named_graph(name)? }
        }
        present.iter().for_each(|quad| transaction.insert(quad));

        let (old, new) =
            (self.version.read().unwrap_or_else(PoisonError::into_inner).clone(), Arc::<Version>::default());
        _ = old.next.set((Arc::new(undo), new.clone()));
        let outcome = transaction.commit();
        *self.version.write().unwrap_or_else(PoisonError::into_inner) = new;
        Ok(outcome?)
    }
}

struct Pending<'a> {
    direct: &'a Direct,
    budget: &'a Budget,
    changes: Arc<Overlay>,
}

impl Pending<'_> {
    fn state(&self) -> StoreSource {
        self.direct.state(Some(self.changes.clone()))
    }
}

impl Draft for Pending<'_> {
    fn set(&mut self, quad: QuadRef<'_>, is_present: bool) -> Result<(), Error> {
        let object = canonical_term(quad.object.into_owned());
        Arc::make_mut(&mut self.changes).set(QuadRef { object: object.as_ref(), ..quad }, is_present);
        Ok(self.budget.check()?)
    }

    fn empty(&mut self, graph: GraphNameRef<'_>) -> Result<(), Error> {
        let state = self.state();
        let graph = state.terms.borrow_mut().intern_graph(graph);
        let quads: Vec<_> = state.quads([None; 3], Some(graph)).collect::<Result<_, _>>()?;
        let terms = state.terms.take();
        drop(state);
        quads.into_iter().filter_map(|quad| terms.quad(quad)).try_for_each(|quad| self.set(quad.as_ref(), false))
    }

    fn set_graphs(&mut self, names: &[NamedOrBlankNode], are_present: bool) -> Result<(), Error> {
        Arc::make_mut(&mut self.changes).graphs.extend(names.iter().map(|name| (name.clone(), are_present)));
        Ok(())
    }

    fn has_graph(&mut self, name: NamedOrBlankNodeRef<'_>) -> Result<bool, Error> {
        let state = self.state();
        state.has_graph(state.intern(&name.into_owned().into()))
    }

    fn graphs(&mut self) -> Result<Vec<NamedOrBlankNode>, Error> {
        let state = self.state();
        Ok(state.graph_names()?.into_iter().filter_map(|name| state.term(name).try_into().ok()).collect())
    }

    fn source(&mut self, _: Mode) -> Result<Rc<dyn Source>, Error> {
        self.direct.scoped(self.state(), self.budget)
    }
}
