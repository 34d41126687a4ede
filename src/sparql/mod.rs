//! SPARQL over the input and its consequences, evaluated on ids.

mod algebra;
mod index;
mod parse;
mod plan;
pub(crate) mod results;
mod rows;
mod snapshot;
mod source;
mod trivial;
mod view;

pub(crate) use index::QuadIndex;
pub(crate) use parse::{ParsedUpdate, STACK_BYTES, Text};
pub(crate) use snapshot::{Snapshot, SnapshotSource};
pub(crate) use source::Source;

use crate::budget::Budget;
use crate::error::Error;
use oxigraph::model::GraphName;
use spareval::{DeleteInsertQuad, QueryEvaluator, QueryResults};
use spargebra::algebra::{GraphPattern, QueryDataset};
use spargebra::term::{GroundQuadPattern, QuadPattern};
use spargebra::{Query, Update};
use std::rc::Rc;
use view::View;

/// How one request is evaluated.
#[derive(Clone)]
pub(crate) struct Evaluation {
    pub is_reasoning: bool,
    /// The default graph also has the graphs that are not reasoned over.
    pub unions_all_graphs: bool,
    pub budget: Budget,
    pub evaluator: QueryEvaluator,
}

/// The parts of `DELETE … INSERT … WHERE`.
pub(crate) struct Modification {
    pub delete: Vec<GroundQuadPattern>,
    pub insert: Vec<QuadPattern>,
    pub using: Option<QueryDataset>,
    pub pattern: GraphPattern,
}

impl Evaluation {
    pub fn query<'a>(&self, mut query: Query, source: Rc<dyn Source + 'a>) -> Result<QueryResults<'a>, Error> {
        plan::plan(algebra::pattern_of(&mut query), &[], &*source);
        let mut prepared = self.evaluator.prepare(&query);
        // The view applies FROM. The evaluator would give a triple once for each graph that has it.
        prepared.dataset_mut().set_default_graph(vec![GraphName::DefaultGraph]);
        Ok(prepared.execute(View::new(source, query.dataset(), self))?)
    }

    /// The quads that one operation of `update` deletes and inserts.
    pub fn modify(
        &self,
        Modification { delete, insert, using, mut pattern }: Modification,
        update: &Update,
        source: Rc<dyn Source + '_>,
    ) -> Result<Vec<DeleteInsertQuad>, Error> {
        plan::plan(&mut pattern, &[], &*source);
        let view = View::new(source, using.as_ref(), self);
        let mut prepared =
            self.evaluator.prepare_delete_insert(delete, insert, update.base_iri.clone(), using, &pattern);
        prepared.dataset_mut().set_default_graph(vec![GraphName::DefaultGraph]);
        Ok(prepared.execute(view)?.collect::<Result<_, _>>()?)
    }
}
