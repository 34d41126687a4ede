//! A choice among a dataset's graphs.

use super::Graph;
use super::vocabulary::{CONCLUSION_GRAPH, IMPORTED_GRAPH, INFERRED_GRAPH, META_GRAPH};
use rustc_hash::FxHashSet;
use std::sync::Arc;

#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) enum Graphs {
    /// Every graph but our own.
    #[default]
    AllOfTheUsers,
    Only(Arc<FxHashSet<Graph>>),
}

impl Graphs {
    pub fn contains(&self, graph: Graph) -> bool {
        match self {
            Self::AllOfTheUsers => {
                !matches!(graph, Some(INFERRED_GRAPH | META_GRAPH | CONCLUSION_GRAPH | IMPORTED_GRAPH))
            }
            Self::Only(graphs) => graphs.contains(&graph),
        }
    }
}

impl FromIterator<Graph> for Graphs {
    fn from_iter<I: IntoIterator<Item = Graph>>(graphs: I) -> Self {
        Self::Only(Arc::new(graphs.into_iter().collect()))
    }
}
