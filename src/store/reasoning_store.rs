//! A store that reasons.

use super::changes::Target;
use super::draft::Draft;
use super::live::Live;
use super::update::{Fetch, Updater};
use crate::error::{Error, InputError};
use crate::reasoner::{Reasoner, SameAs};
use crate::report::Report;
use crate::sparql::{Evaluation, ParsedUpdate, SnapshotSource, Source, Text};
use crate::syntax::{Input, ReadOptions};
use oxigraph::io::RdfParser;
use oxigraph::model::{Quad, QuadRef};
use oxigraph::sparql::{CancellationToken, QueryResults};
use oxigraph::store::Store;
use spareval::QueryEvaluator;
use spargebra::Query;
use std::fmt;
use std::io::Read;
use std::rc::Rc;
use std::sync::Arc;

/// How a query gets to the consequences.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// They are all drawn beforehand, and kept in the [`INFERRED_GRAPH`](super::INFERRED_GRAPH).
    #[default]
    Materialized,
    /// It does not: it sees only what is asserted.
    None,
}

#[cfg(feature = "server")]
impl Mode {
    pub(crate) fn from_name(name: &str) -> Result<Self, InputError> {
        match name {
            "materialized" => Ok(Self::Materialized),
            "none" => Ok(Self::None),
            _ => Err(InputError::new("reasoning", None, format!("use materialized or none, not {name:?}"))),
        }
    }

    /// What a first line such as `# reasoning: none` asks for.
    pub(crate) fn named_in(request: &str) -> Option<&str> {
        let comment = request.trim_start().lines().next()?.strip_prefix('#')?;
        Some(comment.trim_start().strip_prefix("reasoning:")?.trim())
    }
}

/// An Oxigraph [`Store`] whose consequences follow every write.
///
/// A write and its consequences become visible together or not at all, and a query sees one state throughout.
/// A clone is another handle to the same store.
///
/// ```
/// use oxigraph::sparql::QueryResults;
/// use oxigraph::store::Store;
/// use oxowl::ReasoningStore;
///
/// let store = ReasoningStore::new(Store::new()?)?;
/// store.update("BASE <http://example.org/> INSERT DATA { <topping> rdfs:domain <Pizza> . <lunch> <topping> <basil> }")?;
/// let answer = store.query("BASE <http://example.org/> ASK { <lunch> a <Pizza> }")?;
/// assert!(matches!(answer, QueryResults::Boolean(true)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ReasoningStore {
    live: Arc<Live>,
    pub(crate) settings: Reasoner,
    pub(crate) mode: Mode,
    pub(crate) unions_all_graphs: bool,
    pub(crate) evaluator: QueryEvaluator,
    pub(crate) fetch: Option<Arc<dyn Fetch>>,
}

impl Reasoner {
    /// Wraps a store, and brings its inferred graph up to date. From now on, write only through the wrapper.
    pub fn attach(&self, store: Store) -> Result<ReasoningStore, Error> {
        let (input, runs) = self.read_as_stored(Some(&store), &[], &ReadOptions::default(), &self.start_budget())?;
        let target = Target { store: store.clone(), is_on_disk: false };
        let attached = ReasoningStore::load(self, input, runs, Some(&store), Some(target))?;
        attached.write(|_| Ok(()))?;
        Ok(attached)
    }
}

impl ReasoningStore {
    /// This is [`Reasoner::attach`] with the default settings.
    pub fn new(store: Store) -> Result<Self, Error> {
        Reasoner::new().attach(store)
    }

    /// Holds the input, whose first runs came from `stored`. It takes a write, even an empty one, to draw the consequences.
    pub(crate) fn load(
        settings: &Reasoner,
        input: Input,
        stored_runs: usize,
        stored: Option<&Store>,
        target: Option<Target>,
    ) -> Result<Self, Error> {
        let mut settings = settings.clone().with_same_as(SameAs::Expand);
        settings.prefixes = input.dataset.prefixes.clone();
        let live = Arc::new(Live::load(&settings, input, stored_runs, stored, target)?);
        let evaluator = QueryEvaluator::new();
        Ok(Self { live, settings, mode: Mode::Materialized, unions_all_graphs: false, evaluator, fetch: None })
    }

    /// A handle whose queries, and the `WHERE` of whose updates, reason in another way.
    #[must_use]
    pub fn with_mode(&self, mode: Mode) -> Self {
        Self { mode, ..self.clone() }
    }

    /// A handle whose work stops with [`Error::Cancelled`] once the token is cancelled.
    #[must_use]
    pub fn with_cancellation_token(&self, token: CancellationToken) -> Self {
        Self { settings: self.settings.clone().with_cancellation_token(token), ..self.clone() }
    }

    /// Whether the store is consistent and its consequences complete, and what was skipped.
    pub fn report(&self) -> Result<Report, Error> {
        Ok(self.live.state().report.clone())
    }

    /// Answers a [SPARQL query](https://www.w3.org/TR/sparql11-query/).
    ///
    /// Its default graph is the merge of the graphs that are reasoned over and their consequences.
    pub fn query(&self, query: &str) -> Result<QueryResults<'static>, Error> {
        self.answer(self.text("the query", query).query()?)
    }

    /// Runs a [SPARQL update](https://www.w3.org/TR/sparql11-update/) as one transaction.
    ///
    /// Its `WHERE` sees what a query does, and its `DELETE` removes asserted triples only. `LOAD` is refused.
    pub fn update(&self, update: &str) -> Result<(), Error> {
        self.run(self.text("the update", update).update()?)
    }

    /// Adds a quad.
    pub fn insert<'a>(&self, quad: impl Into<QuadRef<'a>>) -> Result<(), Error> {
        self.write(|draft| draft.insert(quad.into()))
    }

    /// Removes an asserted quad. If its triple still follows from others, it is now in the inferred graph.
    pub fn remove<'a>(&self, quad: impl Into<QuadRef<'a>>) -> Result<(), Error> {
        self.write(|draft| draft.remove(quad.into()))
    }

    /// Adds the quads in one transaction.
    pub fn extend(&self, quads: impl IntoIterator<Item = impl Into<Quad>>) -> Result<(), Error> {
        self.write(|draft| quads.into_iter().try_for_each(|quad| draft.insert(quad.into().as_ref())))
    }

    /// Removes some quads and then adds others, in one transaction.
    pub fn replace(
        &self,
        removed: impl IntoIterator<Item = impl Into<Quad>>,
        added: impl IntoIterator<Item = impl Into<Quad>>,
    ) -> Result<(), Error> {
        self.write(|draft| {
            removed.into_iter().try_for_each(|quad| draft.remove(quad.into().as_ref()))?;
            added.into_iter().try_for_each(|quad| draft.insert(quad.into().as_ref()))
        })
    }

    /// Adds a document in one transaction, with new blank nodes.
    pub fn load_from_reader(&self, parser: impl Into<RdfParser>, reader: impl Read) -> Result<(), Error> {
        let quads: Result<Vec<Quad>, _> = parser.into().rename_blank_nodes().for_reader(reader).collect();
        self.extend(quads.map_err(|error| InputError::of_rdf("the document", error, 0))?)
    }

    pub(crate) fn text<'a>(&'a self, name: &'a str, text: &'a str) -> Text<'a> {
        Text { name, text, base: None, prefixes: &self.settings.prefixes }
    }

    fn evaluation(&self) -> Evaluation {
        Evaluation {
            is_reasoning: self.mode != Mode::None,
            unions_all_graphs: self.unions_all_graphs,
            budget: self.settings.start_budget(),
            evaluator: self.evaluator.clone(),
        }
    }

    /// The store as it is now.
    pub(crate) fn source(&self) -> Result<Rc<dyn Source>, Error> {
        Ok(Rc::new(SnapshotSource::new(self.live.state().snapshot.clone())))
    }

    pub(crate) fn answer(&self, query: Query) -> Result<QueryResults<'static>, Error> {
        self.evaluation().query(query, self.source()?)
    }

    pub(crate) fn run(&self, update: ParsedUpdate) -> Result<(), Error> {
        let (evaluation, fetch) = (self.evaluation(), self.fetch.as_deref());
        self.write(|draft| Updater { draft, evaluation, mode: self.mode, fetch }.run(update))
    }

    pub(crate) fn write<T>(&self, work: impl FnOnce(&mut dyn Draft) -> Result<T, Error>) -> Result<T, Error> {
        self.live.write(&self.settings.start_budget(), work, |_, _| ())
    }
}

impl fmt::Debug for ReasoningStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReasoningStore")
            .field("mode", &self.mode)
            .field("settings", &self.settings)
            .finish_non_exhaustive()
    }
}
