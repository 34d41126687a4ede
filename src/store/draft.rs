//! A write in progress, and the rules that hold for every write.

use super::Mode;
use crate::error::Error;
use crate::model::{Dataset, Dictionary};
use crate::sparql::Source;
use oxigraph::model::{BlankNode, GraphName, GraphNameRef, NamedOrBlankNode, NamedOrBlankNodeRef, Quad, QuadRef};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Our graphs' names start with this.
const OWN: &str = "urn:oxowl:";
const RESERVED: [&str; 4] = ["inferred", "meta", "conclusion", "imported"];

pub(crate) fn check_writable(graph: GraphNameRef<'_>) -> Result<(), Error> {
    match graph {
        GraphNameRef::NamedNode(name)
            if name.as_str().strip_prefix(OWN).is_some_and(|rest| RESERVED.contains(&rest)) =>
        {
            Err(Error::OwnGraph(name.into_owned()))
        }
        _ => Ok(()),
    }
}

/// Nobody else sees its changes until all of them are committed.
pub(crate) trait Draft {
    /// Adds the quad or takes it out. The graph has passed [`check_writable`].
    fn set(&mut self, quad: QuadRef<'_>, is_present: bool) -> Result<(), Error>;
    /// Takes out all quads of a graph that has passed [`check_writable`].
    fn empty(&mut self, graph: GraphNameRef<'_>) -> Result<(), Error>;
    /// Creates the graphs, or forgets empty ones.
    fn set_graphs(&mut self, names: &[NamedOrBlankNode], are_present: bool) -> Result<(), Error>;
    fn has_graph(&mut self, name: NamedOrBlankNodeRef<'_>) -> Result<bool, Error>;
    /// The named graphs, ours included.
    fn graphs(&mut self) -> Result<Vec<NamedOrBlankNode>, Error>;
    /// The store as it would be now.
    fn source(&mut self, mode: Mode) -> Result<Rc<dyn Source>, Error>;
}

impl dyn Draft + '_ {
    pub fn insert(&mut self, quad: QuadRef<'_>) -> Result<(), Error> {
        check_writable(quad.graph_name).and_then(|()| self.set(quad, true))
    }

    pub fn remove(&mut self, quad: QuadRef<'_>) -> Result<(), Error> {
        check_writable(quad.graph_name).and_then(|()| self.set(quad, false))
    }

    /// Empties the graphs, and forgets their names if `drops`.
    pub fn clear(&mut self, graphs: Vec<GraphName>, drops: bool) -> Result<(), Error> {
        for graph in &graphs {
            check_writable(graph.as_ref()).and_then(|()| self.empty(graph.as_ref()))?;
        }
        let names: Vec<NamedOrBlankNode> = graphs.into_iter().filter(|_| drops).filter_map(name_of).collect();
        self.set_graphs(&names, false)
    }

    /// The user's named graphs, and the default graph if asked for.
    pub fn users_graphs(&mut self, with_default: bool) -> Result<Vec<GraphName>, Error> {
        let named =
            self.graphs()?.into_iter().map(GraphName::from).filter(|graph| check_writable(graph.as_ref()).is_ok());
        Ok(named.chain(with_default.then_some(GraphName::DefaultGraph)).collect())
    }

    /// Adds a document, with new blank nodes, and its default graph in `target`.
    pub fn load(&mut self, document: &Dataset, target: &GraphName) -> Result<(), Error> {
        check_writable(target.as_ref())?;
        let mut terms = document.terms.clone();
        let mut fresh = FxHashMap::default();
        let mut rename =
            |terms: &mut Dictionary, node| *fresh.entry(node).or_insert_with(|| terms.intern(&BlankNode::default()));
        let renamed: Vec<_> = terms.ids().map(|id| terms.map_blank_nodes(id, &mut rename)).collect();
        for run in &document.runs {
            let graph = run.graph.map(|name| renamed[name.index()]);
            let quads = document.triples_of(run).iter().map(|triple| (triple.map(|id| renamed[id.index()]), graph));
            for quad in quads.filter_map(|quad| terms.quad(quad)) {
                let quad = if graph.is_none() { Quad { graph_name: target.clone(), ..quad } } else { quad };
                self.insert(quad.as_ref())?;
            }
        }
        Ok(())
    }
}

pub(super) fn name_of(graph: GraphName) -> Option<NamedOrBlankNode> {
    match graph {
        GraphName::NamedNode(name) => Some(name.into()),
        GraphName::BlankNode(name) => Some(name.into()),
        GraphName::DefaultGraph => None,
    }
}
