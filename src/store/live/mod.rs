//! A store whose inferred graph follows every write.
//!
//! All quads are held in memory. Readers take the published state and never wait. One writer at a time changes
//! a copy of it, reasons, writes the difference to the Oxigraph store if there is one, and then publishes the copy.

mod transaction;

use super::changes::Target;
use super::draft::Draft;
use super::meta::{self, Digest};
use super::reading::distinct_quads;
use super::stored_form;
use crate::budget::Budget;
use crate::error::Error;
use crate::model::{Dictionary, IdQuad, TermSet, canonical_term, stored_term};
use crate::reasoner::{Difference, LiveClosure, Reasoner};
use crate::report::Report;
use crate::sparql::{QuadIndex, Snapshot};
use crate::syntax::Input;
use oxigraph::model::{NamedOrBlankNode, Term};
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use transaction::Transaction;

const STALE: &str = "the store had changed since its inferred graph was written, so that was worked out anew";
/// Unused terms are not worth a fresh start until there are this many.
const FEW_TERMS: usize = 50_000;

pub(crate) struct State {
    pub snapshot: Snapshot,
    pub report: Report,
    digest: Digest,
}

#[derive(Default)]
struct Writer {
    /// `None` until the first write, and after one that was broken off.
    closure: Option<LiveClosure>,
    /// What the store was opened with. It still knows which file said what.
    first_input: Option<Input>,
    /// The quads of those files that the Oxigraph store lacks.
    unwritten: Vec<IdQuad>,
    /// How many terms there were when unused ones were last looked for.
    terms_when_counted: usize,
}

pub(crate) struct Live {
    settings: Reasoner,
    target: Option<Target>,
    published: RwLock<Arc<State>>,
    writer: Mutex<Writer>,
}

impl Live {
    /// Holds the input, whose first runs came from a store with these graphs. The first write draws the consequences.
    pub fn load(
        settings: &Reasoner,
        mut input: Input,
        stored_runs: usize,
        graph_names: Vec<NamedOrBlankNode>,
        target: Option<Target>,
    ) -> Self {
        if target.is_some() {
            stored_form::store_literals(&mut input.dataset, stored_runs, canonical_term);
        }
        input.read_whole_graphs();
        let dataset = &mut input.dataset;
        let old = distinct_quads(dataset, &dataset.runs[..stored_runs]);
        let mut unwritten = distinct_quads(dataset, &dataset.runs[stored_runs..]);
        unwritten.retain(|quad| old.binary_search(quad).is_err());
        let digest = Digest::of(&old, &dataset.terms);
        if meta::is_current(&old, digest, settings, &mut dataset.terms) == Some(false) {
            input.warnings.push(STALE.to_owned());
        }
        let digest = digest.after(&unwritten, &[], &dataset.terms);
        let names: Vec<_> = graph_names.iter().map(|name| dataset.terms.intern(name)).collect();
        let mut snapshot = Snapshot::of(&mut input);
        snapshot.quads.add_graphs(names.into_iter());
        let terms_when_counted = snapshot.terms.len();
        Self {
            settings: settings.clone(),
            target,
            published: RwLock::new(Arc::new(State { snapshot, report: Report::default(), digest })),
            writer: Mutex::new(Writer { closure: None, first_input: Some(input), unwritten, terms_when_counted }),
        }
    }

    pub fn state(&self) -> Arc<State> {
        self.published.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn publish(&self, state: State) {
        // The old state is freed after the lock is.
        let mut published = self.published.write().unwrap_or_else(PoisonError::into_inner);
        let old = std::mem::replace(&mut *published, Arc::new(state));
        drop((published, old));
    }

    /// How a written term is kept. Where no Oxigraph store forces its reading on us, an ill-typed literal stays one.
    fn stored_form(&self) -> fn(Term) -> Term {
        if self.target.is_some() { canonical_term } else { stored_term }
    }

    /// Commits what `work` does with its consequences, or nothing. `on_commit` sees how the inferred graph changed.
    pub fn write<T>(
        &self,
        budget: &Budget,
        work: impl FnOnce(&mut dyn Draft) -> Result<T, Error>,
        on_commit: impl FnOnce(&Difference, &Dictionary),
    ) -> Result<T, Error> {
        // A transaction takes the closure with it, so one that panics leaves nothing half done here.
        let mut writer = self.writer.lock().unwrap_or_else(PoisonError::into_inner);
        budget.check()?;
        let base = self.without_unused_terms(&mut writer);
        let mut transaction = Transaction::new(self, &mut writer, base, budget);
        let outcome = work(&mut transaction).and_then(|result| Ok((result, transaction.commit()?)));
        match outcome {
            Ok((result, inferred)) => {
                on_commit(&inferred, &self.state().snapshot.terms);
                Ok(result)
            }
            Err(error) => {
                let error = self.settings.justified(error, transaction.as_drafted(), budget);
                transaction.abort();
                Err(error)
            }
        }
    }

    /// The published state, renumbered if most of its terms are no longer in any quad.
    fn without_unused_terms(&self, writer: &mut Writer) -> Arc<State> {
        let state = self.state();
        let Snapshot { terms: old, quads, .. } = &state.snapshot;
        let held = writer.closure.as_ref().map_or(old.len(), |closure| closure.terms().len());
        if held < writer.terms_when_counted * 3 / 2 + FEW_TERMS || writer.first_input.is_some() {
            return state;
        }
        writer.terms_when_counted = held;
        let used: TermSet = quads.matches([None; 3]).flat_map(|(triple, _)| triple.terms()).collect();
        if 2 * used.iter().count() > held {
            return state;
        }
        let mut terms = Dictionary::default();
        let mut renumber = |term| terms.intern_text(old.text(term));
        let all: Vec<IdQuad> = quads
            .matches([None; 3])
            .map(|(triple, graph)| (triple.map(&mut renumber), graph.map(&mut renumber)))
            .collect();
        let mut snapshot = Snapshot::default();
        snapshot.quads = QuadIndex::new(&all);
        snapshot.quads.add_graphs(quads.graphs().map(renumber));
        terms.freeze();
        (writer.closure, writer.terms_when_counted, snapshot.terms) = (None, terms.len(), terms);
        // Readers cannot use it before the next closure has given it a scope and a signature.
        Arc::new(State { snapshot, report: state.report.clone(), digest: state.digest })
    }
}
