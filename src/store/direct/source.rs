//! An Oxigraph store, read through its own indexes.

use super::Version;
use super::overlay::Overlay;
use crate::error::Error;
use crate::model::vocabulary::INFERRED_GRAPH;
use crate::model::{Dictionary, Graph, Graphs, IdQuad, Pattern, TermId, Triple};
use crate::sparql::{Found, Source};
use oxigraph::model::{GraphName, NamedNode, NamedOrBlankNode, Quad, Term};
use oxigraph::store::Store;
use rustc_hash::FxHashSet;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

/// One state of the store, with only what is asserted.
pub(super) struct StoreSource {
    pub store: Store,
    pub version: Arc<Version>,
    /// What the store does not have yet, or never will. The first that decides a quad counts.
    pub overlays: Vec<Arc<Overlay>>,
    pub scope: Graphs,
    pub terms: Rc<RefCell<Dictionary>>,
}

impl StoreSource {
    /// To be called after the store has been looked at, so that no write that it showed is missed.
    fn corrections(&self) -> Vec<Arc<Overlay>> {
        let later = std::iter::successors(self.version.next.get(), |(_, version)| version.next.get());
        self.overlays.iter().chain(later.map(|(undo, _)| undo)).cloned().collect()
    }

    /// The matches in one graph, or in each.
    pub fn quads(&self, pattern: Pattern, graph: Option<Graph>) -> Found<IdQuad> {
        let [subject, predicate, object] = pattern.map(|id| id.map(|id| self.term(id)));
        let name = |id| NamedOrBlankNode::try_from(self.term(id)).map(GraphName::from);
        let (Ok(subject), Ok(predicate), Ok(graph)) = (
            subject.map(NamedOrBlankNode::try_from).transpose(),
            predicate.map(NamedNode::try_from).transpose(),
            graph.map(|graph| graph.map_or(Ok(GraphName::DefaultGraph), name)).transpose(),
        ) else {
            return Box::new(std::iter::empty());
        };
        let (subject, predicate) = (subject.as_ref().map(Into::into), predicate.as_ref().map(Into::into));
        let (object, graph) = (object.as_ref().map(Into::into), graph.as_ref().map(Into::into));
        let stored = self.store.quads_for_pattern(subject, predicate, object, graph);
        let (overlays, mut extra) = (self.corrections(), Vec::new());
        for (position, overlay) in overlays.iter().enumerate() {
            let quads = overlay.present.quads_for_pattern(subject, predicate, object, graph).map(Quad::from);
            extra.extend(quads.filter(|quad| !overlays[..position].iter().any(|first| first.decides(quad))).map(Ok));
        }
        let stands = move |quad: &Quad| !overlays.iter().any(|overlay| overlay.decides(quad));
        let terms = self.terms.clone();
        Box::new(
            stored
                .filter(move |quad| quad.as_ref().map_or(true, &stands))
                .chain(extra)
                .map(move |quad| Ok(terms.borrow_mut().intern_quad(quad?.as_ref()))),
        )
    }
}

fn keep<T: 'static>(found: Found<T>, mut is_wanted: impl FnMut(&T) -> bool + 'static) -> Found<T> {
    Box::new(found.filter(move |item| item.as_ref().map_or(true, &mut is_wanted)))
}

impl Source for StoreSource {
    fn intern(&self, term: &Term) -> TermId {
        self.terms.borrow_mut().intern(term)
    }

    fn term(&self, id: TermId) -> Term {
        self.terms.borrow().term(id)
    }

    fn scope(&self) -> Graphs {
        self.scope.clone()
    }

    fn merged(&self, pattern: Pattern, graphs: &Graphs, _: bool) -> Result<Found<Triple>, Error> {
        let quads: Found<IdQuad> = match graphs.clone() {
            Graphs::Only(few) if few.len() <= 8 => Box::new(
                few.iter().map(|&graph| self.quads(pattern, Some(graph))).collect::<Vec<_>>().into_iter().flatten(),
            ),
            graphs => keep(self.quads(pattern, None), move |quad| graphs.contains(quad.1)),
        };
        let mut seen = FxHashSet::default();
        Ok(keep(Box::new(quads.map(|quad| Ok(quad?.0))), move |&triple| seen.insert(triple)))
    }

    fn named(&self, pattern: Pattern, graph: Option<TermId>, _: bool) -> Result<Found<IdQuad>, Error> {
        Ok(keep(self.quads(pattern, graph.map(Some)), |quad| quad.1.is_some_and(|name| name != INFERRED_GRAPH)))
    }

    fn graph_names(&self) -> Result<Vec<TermId>, Error> {
        let mut names: FxHashSet<NamedOrBlankNode> = self.store.named_graphs().collect::<Result<_, _>>()?;
        for (name, &exists) in self.corrections().iter().rev().flat_map(|overlay| &overlay.graphs) {
            _ = if exists { names.insert(name.clone()) } else { names.remove(name) };
        }
        Ok(names.into_iter().map(|name| self.intern(&name.into())).collect())
    }

    fn has_graph(&self, name: TermId) -> Result<bool, Error> {
        let Ok(name) = NamedOrBlankNode::try_from(self.term(name)) else { return Ok(false) };
        let is_stored = self.store.contains_named_graph(&name)?;
        Ok(self.corrections().iter().find_map(|overlay| overlay.graphs.get(&name).copied()).unwrap_or(is_stored))
    }
}
