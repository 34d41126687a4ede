//! The operations of [SPARQL 1.1 Update](https://www.w3.org/TR/sparql11-update/).

use super::Mode;
use super::draft::{Draft, check_writable, name_of};
use crate::budget::Budget;
use crate::error::{Error, InputError};
use crate::model::Dataset;
use crate::model::triple_term::rename_blank_nodes;
use crate::sparql::{Evaluation, Modification, ParsedUpdate};
use oxigraph::model::{BlankNode, GraphName, NamedNode, NamedOrBlankNode, Quad, Term};
use rustc_hash::FxHashMap;
use spareval::DeleteInsertQuad;
use spargebra::algebra::GraphTarget;
use spargebra::term::{GraphName as Destination, GraphNamePattern};
use spargebra::{GraphUpdateOperation as Operation, Update};

/// Gets the document that `LOAD` names, or says why not.
pub(crate) trait Fetch: Send + Sync {
    fn document(&self, iri: &NamedNode, budget: &Budget) -> Result<Dataset, Error>;
}

pub(super) struct Updater<'a> {
    pub draft: &'a mut dyn Draft,
    pub evaluation: Evaluation,
    pub fetch: Option<&'a dyn Fetch>,
}

fn graph_name(destination: Destination) -> GraphName {
    match destination {
        Destination::NamedNode(name) => name.into(),
        Destination::DefaultGraph => GraphName::DefaultGraph,
    }
}

impl Updater<'_> {
    pub fn run(&mut self, ParsedUpdate { mut update, transfers }: ParsedUpdate) -> Result<(), Error> {
        for (operation, is_transfer) in std::mem::take(&mut update.operations).into_iter().zip(transfers) {
            self.evaluation.budget.check()?;
            match operation {
                Operation::InsertData { data } => self.insert_data(data)?,
                Operation::DeleteData { data } => {
                    for quad in data {
                        let quad = Quad::new(quad.subject, quad.predicate, quad.object, graph_name(quad.graph_name));
                        self.draft.remove(quad.as_ref())?;
                    }
                }
                Operation::DeleteInsert { delete, insert, using, pattern } => {
                    let modification = Modification { delete, insert, using, pattern: *pattern };
                    // The protocol's `using-graph-uri` can have set another default graph.
                    if is_transfer && modification.using.is_none() {
                        self.transfer_default_graph(&modification)?;
                    } else {
                        self.modify(modification, &update)?;
                    }
                }
                Operation::Load { silent, source, destination } => {
                    self.load(&source, &graph_name(destination), silent)?
                }
                Operation::Clear { silent, graph } => self.clear(graph, false, silent)?,
                Operation::Drop { silent, graph } => self.clear(graph, true, silent)?,
                Operation::Create { silent, graph } => {
                    check_writable(graph.as_ref().into())?;
                    if self.draft.has_graph(graph.as_ref().into())? && !silent {
                        return Err(Error::GraphExists(graph));
                    }
                    self.draft.set_graphs(&[graph.into()], true)?;
                }
            }
        }
        Ok(())
    }

    fn insert_data(&mut self, data: Vec<spargebra::term::Quad>) -> Result<(), Error> {
        let mut fresh: FxHashMap<BlankNode, BlankNode> = FxHashMap::default();
        let mut rename = |node: &mut BlankNode| *node = fresh.entry(node.clone()).or_default().clone();
        for mut quad in data {
            if let NamedOrBlankNode::BlankNode(node) = &mut quad.subject {
                rename(node);
            }
            rename_blank_nodes(&mut quad.object, &mut rename);
            self.draft
                .insert(Quad::new(quad.subject, quad.predicate, quad.object, graph_name(quad.graph_name)).as_ref())?;
        }
        Ok(())
    }

    fn modify(&mut self, modification: Modification, update: &Update) -> Result<(), Error> {
        let deleted = modification.delete.iter().map(|quad| &quad.graph_name);
        for graph in deleted.chain(modification.insert.iter().map(|quad| &quad.graph_name)) {
            if let GraphNamePattern::NamedNode(name) = graph {
                check_writable(name.into())?;
            }
        }
        let mut inserted = Vec::new();
        let changes = self.evaluation.modify(modification, update, self.draft.source(self.evaluation.mode)?)?;
        for change in changes {
            match change {
                // `GRAPH ?g` also finds consequences, and only what is asserted can be deleted.
                DeleteInsertQuad::Delete(quad) if check_writable(quad.graph_name.as_ref()).is_err() => {}
                DeleteInsertQuad::Delete(quad) => self.draft.remove(quad.as_ref())?,
                DeleteInsertQuad::Insert(quad) => inserted.push(quad),
            }
        }
        inserted.iter().try_for_each(|quad| self.draft.insert(quad.as_ref()))
    }

    /// `ADD`, `COPY` and `MOVE` take the default graph as it is stored, not as a query sees it.
    fn transfer_default_graph(&mut self, modification: &Modification) -> Result<(), Error> {
        let GraphNamePattern::NamedNode(target) = &modification.insert[0].graph_name else { return Ok(()) };
        check_writable(target.into())?;
        let source = self.draft.source(Mode::None)?;
        let triples = source.stored_in(None)?;
        let triples: Vec<[Term; 3]> =
            triples.map(|triple| Ok(triple?.terms().map(|id| source.term(id)))).collect::<Result<_, Error>>()?;
        drop(source);
        for [subject, predicate, object] in triples {
            if let Ok(triple) = oxigraph::model::Triple::from_terms(subject, predicate, object) {
                self.draft.insert(triple.in_graph(target.clone()).as_ref())?;
            }
        }
        Ok(())
    }

    fn load(&mut self, source: &NamedNode, destination: &GraphName, is_silent: bool) -> Result<(), Error> {
        check_writable(destination.as_ref())?;
        let refused = || Err(InputError::new(source, None, "LOAD is not allowed here").into());
        match self.fetch.map_or_else(refused, |fetch| fetch.document(source, &self.evaluation.budget)) {
            Ok(mut document) => {
                // `INTO GRAPH` takes the triples of the document's named graphs too.
                if let Some(name) = name_of(destination.clone()) {
                    document.runs.iter_mut().for_each(|run| run.graph = None);
                    self.draft.set_graphs(&[name], true)?;
                }
                self.draft.load(&document, destination)
            }
            Err(Error::Input(_)) if is_silent => Ok(()),
            Err(error) => Err(error),
        }
    }

    fn clear(&mut self, target: GraphTarget, drops: bool, is_silent: bool) -> Result<(), Error> {
        let graphs = match target {
            GraphTarget::NamedNode(name) => {
                check_writable(name.as_ref().into())?;
                if !self.draft.has_graph(name.as_ref().into())? {
                    return if is_silent { Ok(()) } else { Err(Error::NoSuchGraph(name)) };
                }
                vec![name.into()]
            }
            GraphTarget::DefaultGraph => vec![GraphName::DefaultGraph],
            GraphTarget::NamedGraphs => self.draft.users_graphs(false)?,
            GraphTarget::AllGraphs => self.draft.users_graphs(true)?,
        };
        self.draft.clear(graphs, drops)
    }
}
