//! The difference between a store and what it should hold.

use crate::budget::{Budget, Progress};
use crate::error::Error;
use crate::model::vocabulary::META_GRAPH;
use crate::model::{Dictionary, IdQuad, TermId, TermSet};
use oxigraph::model::{NamedOrBlankNode, Quad};
use oxigraph::store::Store;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// From this many quads on, the bulk loader is the quicker way in.
const BULK: usize = 20_000;
const MAX_BULK_BATCH: usize = 1_000_000;
const MAX_UNFLUSHED: usize = 50_000;

#[derive(Default)]
pub(crate) struct Changes {
    pub added: Vec<IdQuad>,
    pub removed: Vec<IdQuad>,
    pub created_graphs: Vec<TermId>,
    pub dropped_graphs: Vec<TermId>,
}

/// A store to write to.
#[derive(Clone)]
pub(crate) struct Target {
    store: Store,
    /// A bulk load is all or nothing only on disk. A [`Store`] does not tell where it is, so the caller must.
    is_on_disk: bool,
    /// How many quads have changed since the last flush.
    unflushed: Arc<AtomicUsize>,
}

impl Target {
    pub fn new(store: &Store, is_on_disk: bool) -> Self {
        Self { store: store.clone(), is_on_disk, unflushed: Arc::default() }
    }

    /// Left alone, RocksDB would gather gigabytes of writes in memory.
    fn flush_after(&self, quads: usize) {
        if self.is_on_disk && self.unflushed.fetch_add(quads, Relaxed) >= MAX_UNFLUSHED {
            self.unflushed.store(0, Relaxed);
            // The write stands either way.
            #[cfg(feature = "rocksdb")]
            let _ = self.store.flush();
        }
    }
}

impl Changes {
    /// Notes what it takes to get from one sorted list to the other.
    pub fn replace(&mut self, old: impl Iterator<Item = IdQuad>, new: impl Iterator<Item = IdQuad>) {
        let mut old = old.peekable();
        for quad in new {
            self.removed.extend(std::iter::from_fn(|| old.next_if(|other| *other < quad)));
            self.added.extend(old.next_if_eq(&quad).is_none().then_some(quad));
        }
        self.removed.extend(old);
    }

    /// Writes all of it or nothing.
    pub fn write(&self, target: &Target, terms: &Dictionary, budget: &Budget) -> Result<(), Error> {
        let added = self.added.iter().enumerate().filter_map(|(count, &quad)| {
            let progress = if count % 4096 == 0 { budget.advance(Progress::Writing(count)) } else { Ok(()) };
            progress.map(|()| terms.quad(quad)).map_err(Error::from).transpose()
        });
        if !(target.is_on_disk && self.added.len() >= BULK && self.only_adds_quads()) {
            self.commit(&target.store, terms, added)?;
            target.flush_after(self.added.len() + self.removed.len());
            return Ok(());
        }
        let threads = rayon::current_num_threads();
        let batch = self.added.len().div_ceil(2 * threads).min(MAX_BULK_BATCH);
        // The loader takes a megabyte to hold a thousand quads.
        let megabytes = (batch * threads).div_ceil(1000);
        let mut loader =
            target.store.bulk_loader().with_num_threads(threads).with_max_memory_size_in_megabytes(megabytes);
        loader.load_ok_quads::<Error, Error>(added)?;
        loader.commit()?;
        // The loader cannot delete. If the old digest stays, the write stands and the store only counts as stale.
        _ = self.commit(&target.store, terms, std::iter::empty());
        Ok(())
    }

    fn only_adds_quads(&self) -> bool {
        let filled: TermSet = self.added.iter().filter_map(|(_, graph)| *graph).collect();
        self.dropped_graphs.is_empty()
            && self.created_graphs.iter().all(|&graph| filled.contains(graph))
            && self.removed.iter().all(|(_, graph)| *graph == Some(META_GRAPH))
    }

    fn commit(
        &self,
        store: &Store,
        terms: &Dictionary,
        added: impl Iterator<Item = Result<Quad, Error>>,
    ) -> Result<(), Error> {
        let names = |graphs: &[TermId]| -> Vec<NamedOrBlankNode> {
            graphs.iter().filter_map(|&name| terms.term(name).try_into().ok()).collect()
        };
        let mut transaction = store.start_transaction()?;
        self.removed.iter().filter_map(|&quad| terms.quad(quad)).for_each(|quad| transaction.remove(&quad));
        names(&self.dropped_graphs).iter().try_for_each(|name| transaction.remove_named_graph(name))?;
        names(&self.created_graphs).iter().for_each(|name| transaction.insert_named_graph(name));
        for quad in added {
            transaction.insert(&quad?);
        }
        Ok(transaction.commit()?)
    }
}
