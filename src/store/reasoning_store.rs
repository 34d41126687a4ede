//! One handle for a store whose consequences are kept (`live`) or found at query time (`direct`).

use super::changes::Target;
use super::draft::Draft;
use super::live::Live;
use super::update::{Fetch, Updater};
use super::{Direct, Mode};
use crate::error::{Error, InputError};
use crate::explain::{Explanation, Inquiry};
use crate::reasoner::{Reasoner, SameAs};
use crate::report::Report;
use crate::sparql::{Evaluation, ParsedUpdate, Services, SnapshotSource, Source, Text, pattern_of};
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

/// An Oxigraph [`Store`] that reasons.
///
/// A write and its consequences become visible together or not at all, and a query sees one state throughout.
/// A clone is another handle to the same store.
///
/// ```
/// use oxigraph::sparql::QueryResults;
/// use oxigraph::store::Store;
/// use oxowl::{Mode, ReasoningStore};
///
/// let store = ReasoningStore::new(Store::new()?, Mode::Materialized)?;
/// store.update("BASE <http://example.org/> INSERT DATA { <topping> rdfs:domain <Pizza> . <lunch> <topping> <basil> }")?;
/// let answer = store.query("BASE <http://example.org/> ASK { <lunch> a <Pizza> }")?;
/// assert!(matches!(answer, QueryResults::Boolean(true)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ReasoningStore {
    backend: Arc<Backend>,
    pub(crate) settings: Reasoner,
    pub(crate) mode: Mode,
    pub(crate) unions_all_graphs: bool,
    evaluator: QueryEvaluator,
    pub(crate) services: Option<Services>,
    pub(crate) fetch: Option<Arc<dyn Fetch>>,
}

enum Backend {
    Live(Box<Live>),
    Direct(Box<Direct>),
}

impl Reasoner {
    /// Wraps a store.
    ///
    /// [`Mode::Materialized`] brings its inferred graph up to date, and from then on it must be written only through
    /// the wrapper. The other modes use it as it is, and work on one that was opened read-only.
    pub fn attach(&self, store: Store, mode: Mode) -> Result<ReasoningStore, Error> {
        if mode != Mode::Materialized {
            return Ok(ReasoningStore::direct(self, Direct::new(self, store)?).with_mode(mode));
        }
        let (input, runs) = self.read_as_stored(Some(&store), &[], &ReadOptions::default(), &self.start_budget())?;
        let target = Target::new(&store, false);
        let attached = ReasoningStore::load(self, input, runs, Some(&store), Some(target))?;
        attached.write(|_| Ok(()))?;
        Ok(attached)
    }
}

impl ReasoningStore {
    /// This is [`Reasoner::attach`] with the default settings.
    pub fn new(store: Store, mode: Mode) -> Result<Self, Error> {
        Reasoner::new().attach(store, mode)
    }

    fn of(backend: Backend, settings: Reasoner, mode: Mode) -> Self {
        let (backend, evaluator) = (Arc::new(backend), crate::sparql::evaluator());
        Self { backend, settings, mode, unions_all_graphs: false, evaluator, services: None, fetch: None }
    }

    pub(crate) fn direct(settings: &Reasoner, direct: Direct) -> Self {
        Self::of(Backend::Direct(Box::new(direct)), settings.clone(), Mode::QueryTime)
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
        let graph_names = stored.into_iter().flat_map(Store::named_graphs).collect::<Result<_, _>>()?;
        let live = Live::load(&settings, input, stored_runs, graph_names, target);
        Ok(Self::of(Backend::Live(Box::new(live)), settings, Mode::Materialized))
    }

    /// A handle whose queries, and the `WHERE` of whose updates, reason in another way.
    ///
    /// If the store was not attached as [`Mode::Materialized`], that mode's answers are found at query time.
    #[must_use]
    pub fn with_mode(&self, mode: Mode) -> Self {
        let is_direct = matches!(*self.backend, Backend::Direct(_));
        Self { mode: if is_direct && mode == Mode::Materialized { Mode::QueryTime } else { mode }, ..self.clone() }
    }

    /// A handle whose work stops with [`Error::Cancelled`] once the token is cancelled.
    #[must_use]
    pub fn with_cancellation_token(&self, token: CancellationToken) -> Self {
        Self { settings: self.settings.clone().with_cancellation_token(token), ..self.clone() }
    }

    /// Whether the store is consistent and its consequences complete, and what was skipped.
    ///
    /// If the store was not attached as [`Mode::Materialized`], it speaks of the ontology alone.
    pub fn report(&self) -> Result<Report, Error> {
        if let Backend::Live(live) = &*self.backend {
            return Ok(live.state().report.clone());
        }
        Ok(self.source_with_consequences()?.report().unwrap_or_default())
    }

    /// Answers a [SPARQL query](https://www.w3.org/TR/sparql11-query/).
    ///
    /// Its default graph is the merge of the graphs that are reasoned over and their consequences. A class expression
    /// in a pattern is reasoned about, and one that cannot be in full is [`Error::Skipped`].
    pub fn query(&self, query: &str) -> Result<QueryResults<'static>, Error> {
        self.answer(self.text("the query", query).query()?)
    }

    /// Says why something follows, or why not.
    ///
    /// ```
    /// use oxigraph::store::Store;
    /// use oxowl::{Answer, Inquiry, Mode, Reasoner};
    ///
    /// let store = Reasoner::new().with_prefix("", "http://example.org/").attach(Store::new()?, Mode::Materialized)?;
    /// store.update("INSERT DATA { :topping rdfs:domain :Pizza . :lunch :topping :basil }")?;
    /// let explanation = store.explain(&Inquiry::turtle(":lunch a :Pizza"))?;
    /// assert_eq!(explanation.answer, Answer::Yes);
    /// assert!(explanation.to_string().contains("by topping Domain Pizza"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain(&self, inquiry: &Inquiry) -> Result<Explanation, Error> {
        let budget = self.settings.start_budget();
        let Backend::Live(live) = &*self.backend else {
            return self.settings.explain_in(self.source()?, inquiry, None, &budget);
        };
        let state = live.state();
        let source = Rc::new(SnapshotSource::new(state.snapshot.clone()));
        self.settings.explain_in(source, inquiry, Some(&state.report), &budget)
    }

    /// Runs a [SPARQL update](https://www.w3.org/TR/sparql11-update/) as one transaction.
    ///
    /// Its `WHERE` sees what a query does, and its `DELETE` removes asserted triples only. `LOAD` is refused.
    pub fn update(&self, update: &str) -> Result<(), Error> {
        self.run_update(self.text("the update", update).update()?)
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
            settings: self.settings.clone(),
            mode: self.mode,
            shows_report: false,
            unions_all_graphs: self.unions_all_graphs,
            budget: self.settings.start_budget(),
            evaluator: self.evaluator.clone(),
            services: self.services.clone(),
        }
    }

    /// The store as it is now.
    pub(crate) fn source(&self) -> Result<Rc<dyn Source>, Error> {
        match &*self.backend {
            Backend::Live(live) => Ok(Rc::new(SnapshotSource::new(live.state().snapshot.clone()))),
            Backend::Direct(direct) => direct.source(&self.settings.start_budget()),
        }
    }

    /// The same, with an inferred graph whatever the mode is.
    pub(crate) fn source_with_consequences(&self) -> Result<Rc<dyn Source>, Error> {
        self.with_mode(Mode::Materialized).evaluation().reason(&mut Default::default(), self.source()?)
    }

    pub(crate) fn answer(&self, mut query: Query) -> Result<QueryResults<'static>, Error> {
        let evaluation = self.evaluation();
        let source = evaluation.reason(pattern_of(&mut query), self.source()?)?;
        evaluation.answer(query, source)
    }

    pub(crate) fn run_update(&self, update: ParsedUpdate) -> Result<(), Error> {
        let (evaluation, fetch) = (self.evaluation(), self.fetch.as_deref());
        self.write(|draft| Updater { draft, evaluation, fetch }.run(update))
    }

    pub(crate) fn write<T>(&self, work: impl FnOnce(&mut dyn Draft) -> Result<T, Error>) -> Result<T, Error> {
        match &*self.backend {
            Backend::Live(live) => live.write(&self.settings.start_budget(), work, |_, _| ()),
            Backend::Direct(direct) => direct.write(&self.settings.start_budget(), work),
        }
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
