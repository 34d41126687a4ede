//! SPARQL over the input and its consequences, evaluated on ids.

mod algebra;
mod class_expressions;
mod conform;
mod features;
mod index;
mod lazy;
mod mode;
mod parse;
mod plan;
pub(crate) mod results;
mod rewrite;
mod rows;
mod scope;
mod snapshot;
mod source;
mod tokens;
mod trivial;
mod view;
mod watch;

pub(crate) use algebra::pattern_of;
pub(crate) use features::evaluator;
pub(crate) use index::QuadIndex;
pub use mode::Mode;
pub(crate) use parse::{ParsedUpdate, STACK_BYTES, Text};
pub use rewrite::Rewriting;
pub(crate) use snapshot::{Snapshot, SnapshotSource};
pub(crate) use source::{Found, Source};
pub(crate) use watch::Services;

use crate::budget::Budget;
use crate::error::Error;
use crate::model::Dataset;
use crate::reasoner::Reasoner;
use lazy::LazySource;
use oxigraph::model::GraphName;
use spareval::{DeleteInsertQuad, QueryEvaluator, QueryResults};
use spargebra::algebra::{GraphPattern, QueryDataset};
use spargebra::term::{GroundQuadPattern, QuadPattern};
use spargebra::{Query, Update};
use std::rc::Rc;
use view::View;
use watch::Watch;

/// How one request is evaluated.
#[derive(Clone)]
pub(crate) struct Evaluation {
    pub settings: Reasoner,
    pub mode: Mode,
    /// Whoever asks will be told if a class expression of theirs is skipped, so that need not be an error.
    pub shows_report: bool,
    /// The default graph also has the graphs that are not reasoned over.
    pub unions_all_graphs: bool,
    pub budget: Budget,
    pub evaluator: QueryEvaluator,
    pub services: Option<Services>,
}

/// The parts of `DELETE … INSERT … WHERE`.
pub(crate) struct Modification {
    pub delete: Vec<GroundQuadPattern>,
    pub insert: Vec<QuadPattern>,
    pub using: Option<QueryDataset>,
    pub pattern: GraphPattern,
}

impl Evaluation {
    /// The source that has the consequences which the pattern needs. Its class expressions are taken out.
    pub fn reason(&self, pattern: &mut GraphPattern, source: Rc<dyn Source>) -> Result<Rc<dyn Source>, Error> {
        let prefixes = &self.settings.prefixes;
        let axioms = (self.mode != Mode::None).then(|| class_expressions::extract(pattern, prefixes)).flatten();
        let wants_schema = self.mode != Mode::None && self.settings.is_complete && algebra::asks_about_schema(pattern);
        if axioms.is_none() && !wants_schema && self.mode != Mode::QueryTime {
            return Ok(source);
        }
        let refuses_gaps = self.settings.is_strict || axioms.is_some() && !self.shows_report;
        let axioms = axioms.unwrap_or_else(|| Dataset { prefixes: prefixes.clone(), ..Dataset::of_the_store() });
        let source = LazySource::new(source, axioms, &self.settings, &self.budget)?;
        let mut report = refuses_gaps.then(|| source.report()).flatten().unwrap_or_default();
        if refuses_gaps && !self.settings.is_strict {
            report.skipped = source.skipped_expressions();
        }
        if report.skipped.is_empty() { Ok(Rc::new(source)) } else { Err(Error::Skipped(Box::new(report))) }
    }

    fn evaluator_for(&self, watch: &Watch) -> QueryEvaluator {
        watch.over(self.evaluator.clone(), self.services.clone())
    }

    /// The source is one that [`Self::reason`] gave for the query.
    pub fn answer(&self, mut query: Query, source: Rc<dyn Source>) -> Result<QueryResults<'static>, Error> {
        prepare(pattern_of(&mut query), &*source);
        let watch = Watch::new(&self.budget);
        let evaluator = self.evaluator_for(&watch);
        let mut prepared = evaluator.prepare(&query);
        // The view applies FROM. The evaluator would give a triple once for each graph that has it.
        prepared.dataset_mut().set_default_graph(vec![GraphName::DefaultGraph]);
        let results = prepared.execute(View::new(source, query.dataset(), self, &watch));
        watch.guard_results(results)
    }

    /// The quads that one operation of `update` deletes and inserts.
    pub fn modify(
        &self,
        Modification { delete, insert, using, mut pattern }: Modification,
        update: &Update,
        source: Rc<dyn Source>,
    ) -> Result<Vec<DeleteInsertQuad>, Error> {
        let source = self.reason(&mut pattern, source)?;
        prepare(&mut pattern, &*source);
        let watch = Watch::new(&self.budget);
        let view = View::new(source, using.as_ref(), self, &watch);
        let evaluator = self.evaluator_for(&watch);
        let mut prepared = evaluator.prepare_delete_insert(delete, insert, update.base_iri.clone(), using, &pattern);
        prepared.dataset_mut().set_default_graph(vec![GraphName::DefaultGraph]);
        watch.confirm(prepared.execute(view).and_then(Iterator::collect))
    }
}

fn prepare(pattern: &mut GraphPattern, source: &dyn Source) {
    conform::conform(pattern);
    *pattern = plan::plan(pattern, source);
    watch::instrument(pattern);
}
