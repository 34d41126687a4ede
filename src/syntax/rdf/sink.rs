//! Where one document's quads go.

use super::piece::Piece;
use crate::budget::{Budget, Interrupted, Progress};
use crate::error::InputError;
use crate::model::triple_term::{is_triple_term, leaves_of, map_leaves};
use crate::model::{Dataset, Graph, TermId, Triple, spell};
use crate::report::Skipped;
use crate::syntax::Share;
use crate::syntax::flaws::Flaws;
use oxigraph::model::{BlankNodeRef, GraphNameRef, QuadRef, TermRef};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::fmt::Display;

/// Keeps a document's blank nodes apart from other documents', under their own labels where it can.
struct BlankNodes {
    /// Terms below this came from other documents.
    first_own: usize,
    relabelled: FxHashMap<Box<str>, TermId>,
}

impl BlankNodes {
    /// Whether the node has its label from this document.
    fn is_own(&self, node: TermId, dataset: &Dataset) -> bool {
        node.index() >= self.first_own && !dataset.relabelled.contains(node)
    }

    /// `is_anonymous` says that the parser made the label up, differently on every run.
    fn intern(&mut self, dataset: &mut Dataset, text: &str, is_anonymous: bool) -> TermId {
        if let Some(&id) = self.relabelled.get(text) {
            return id;
        }
        // Some syntaxes allow a colon in a label, and Turtle does not.
        if !is_anonymous && !text[2..].contains(':') || dataset.terms.find_text(text).is_some() {
            let id = dataset.terms.intern_text(text);
            if self.is_own(id, dataset) {
                return id;
            }
        }
        let id = Self::invent(dataset, "b");
        self.relabelled.insert(text.into(), id);
        id
    }

    fn invent(Dataset { terms, relabelled, .. }: &mut Dataset, stem: &str) -> TermId {
        let known = terms.len();
        let mut label = format!("_:{stem}{known}");
        while terms.intern_text(&label).index() < known {
            label.push('x');
        }
        relabelled.insert(TermId(known as u32));
        TermId(known as u32)
    }
}

/// Parsers draw 128 random bits. No person types a label like that.
fn is_anonymous(label: &str) -> bool {
    BlankNodeRef::new_unchecked(label).unique_id().is_some_and(|id| id > u128::from(u64::MAX))
}

/// Whether the term is such a node, or has one in it.
fn has_anonymous(term: TermRef<'_>) -> bool {
    match term {
        TermRef::BlankNode(node) => is_anonymous(node.as_str()),
        _ if term.is_named_node() || term.is_literal() => false,
        _ => leaves_of(&term.to_string()).into_iter().filter_map(|leaf| leaf.strip_prefix("_:")).any(is_anonymous),
    }
}

/// How many of a document's bad lines the report lists.
const BAD_LINES_LISTED: usize = 100;

#[derive(Default)]
pub(crate) struct BadLines {
    pub count: u64,
    pub first: Vec<Skipped>,
}

pub(crate) struct Sink<'a> {
    pub dataset: &'a mut Dataset,
    pub budget: &'a Budget,
    /// `None` if a bad line is an error.
    pub bad_lines: Option<BadLines>,
    pub flaws: Flaws,
    /// `None` takes all of the document.
    pub share: Option<Share>,
    /// Where the document's default graph goes.
    default_graph: Graph,
    blank_nodes: BlankNodes,
    text: String,
}

impl<'a> Sink<'a> {
    pub fn new(dataset: &'a mut Dataset, name: String, default_graph: Graph, budget: &'a Budget) -> Self {
        dataset.sources.push(name);
        let blank_nodes = BlankNodes { first_own: dataset.terms.len(), relabelled: FxHashMap::default() };
        let (bad_lines, flaws, share, text) = Default::default();
        Self { dataset, budget, bad_lines, flaws, share, default_graph, blank_nodes, text }
    }

    pub fn name(&self) -> &str {
        self.dataset.sources.last().map_or("", String::as_str)
    }

    pub fn error(&self, place: Option<(u64, u64)>, cause: impl Display) -> InputError {
        InputError::new(self.name(), place, cause)
    }

    /// Gives a parser its base, if there is one.
    pub(super) fn with_base<P, E: Display>(
        &self,
        parser: P,
        base: Option<&str>,
        set: impl FnOnce(P, &str) -> Result<P, E>,
    ) -> Result<P, InputError> {
        let Some(base) = base else { return Ok(parser) };
        set(parser, base).map_err(|error| self.error(None, format!("the base <{base}> is no IRI: {error}")))
    }

    /// Gives the fault back, unless bad lines are skipped. Finding its line takes time, so only listed ones are made.
    pub(super) fn skip(&mut self, fault: impl FnOnce() -> InputError) -> Result<(), InputError> {
        let Some(BadLines { count, first }) = &mut self.bad_lines else { return Err(fault()) };
        if self.share.is_some_and(|share| !share.is_home()) {
            return Ok(());
        }
        *count += 1;
        first.extend(
            (first.len() < BAD_LINES_LISTED)
                .then(|| Skipped { axiom: fault().to_string(), reason: "a bad line".to_owned() }),
        );
        Ok(())
    }

    /// Adds the quads of a piece of the document.
    pub(super) fn merge(&mut self, piece: &Piece) -> Result<(), Interrupted> {
        self.flaws.extend(&piece.flaws);
        if self.share.as_mut().is_some_and(|share| !share.takes_piece()) {
            return Ok(());
        }
        // Looking up is most of the work, and can be shared. Only new terms must be taken in turn.
        let (dataset, blank_nodes) = (&*self.dataset, &self.blank_nodes);
        let look_up = |(local, &hash): (usize, &u32)| {
            let local = Some(TermId(local as u32)).filter(|&local| !piece.anonymous.contains(local))?;
            // The blank nodes in a triple term may get other labels.
            let text = Some(piece.terms.text(local)).filter(|text| !is_triple_term(text))?;
            let known = dataset.terms.find_hashed(text.as_bytes(), hash);
            known.filter(|&id| piece.terms.initial(local) != b'_' || blank_nodes.is_own(id, dataset))
        };
        let known: Vec<Option<TermId>> = piece.hashes.par_iter().enumerate().with_min_len(2048).map(look_up).collect();
        let mut ids: Vec<TermId> = Vec::with_capacity(known.len());
        for (local, known) in (0..).map(TermId).zip(known) {
            ids.push(known.unwrap_or_else(|| match piece.terms.text(local) {
                _ if piece.anonymous.contains(local) => self.fresh_blank_node(),
                text if text.starts_with('_') => self.blank_nodes.intern(self.dataset, text, false),
                text if is_triple_term(text) => {
                    let id_of = |leaf: &str| ids.get(piece.find(leaf)?.index());
                    let text = map_leaves(text, |leaf| Some(self.dataset.terms.text(*id_of(leaf)?).to_owned()));
                    self.dataset.terms.intern_text(&text)
                }
                text => self.dataset.terms.push(text, piece.hashes[local.index()]),
            }));
        }
        for quads in piece.quads.chunk_by(|a, b| a.1 == b.1) {
            let triples = quads.iter().map(|(triple, _)| triple.map(|local| ids[local.index()]));
            self.extend(quads[0].1.map(|local| ids[local.index()]), triples)?;
        }
        Ok(())
    }

    pub fn intern(&mut self, term: TermRef<'_>) -> TermId {
        if let TermRef::Literal(literal) = term
            && let Some(mended) = self.flaws.mend_literal(literal)
        {
            return self.dataset.terms.intern(&mended);
        }
        spell(term, &mut self.text);
        if term.is_named_node() || term.is_literal() {
            return self.dataset.terms.intern_text(&self.text);
        }
        // A label that only looks made up may be in another process's share too.
        let mut intern_node = |dataset: &mut Dataset, text: &str| {
            self.blank_nodes.intern(dataset, text, is_anonymous(&text[2..]) && self.share.is_none())
        };
        if term.is_blank_node() {
            return intern_node(self.dataset, &self.text);
        }
        let text = map_leaves(&self.text, |leaf| {
            let node = leaf.starts_with('_').then(|| intern_node(self.dataset, leaf))?;
            Some(self.dataset.terms.text(node).to_owned())
        });
        self.dataset.terms.intern_text(&text)
    }

    pub fn fresh_blank_node(&mut self) -> TermId {
        // A written label that had to make way here would still be itself in the other shares.
        BlankNodes::invent(self.dataset, if self.share.is_some() { "oxowl-anonymous-" } else { "b" })
    }

    pub fn push(&mut self, quad: QuadRef<'_>) -> Result<(), Interrupted> {
        // Each process's parser makes up other labels, so one takes all quads that have any.
        let has_any = || has_anonymous(quad.subject.into()) || has_anonymous(quad.object);
        if self.share.as_mut().is_some_and(|share| !if has_any() { share.is_home() } else { share.takes_quad() }) {
            return Ok(());
        }
        let triple =
            Triple::new(self.intern(quad.subject.into()), self.intern(quad.predicate.into()), self.intern(quad.object));
        let graph = match quad.graph_name {
            GraphNameRef::NamedNode(name) => Some(self.intern(name.into())),
            GraphNameRef::BlankNode(name) => Some(self.intern(name.into())),
            GraphNameRef::DefaultGraph => None,
        };
        self.extend(graph, [triple])
    }

    pub fn extend(&mut self, graph: Graph, triples: impl IntoIterator<Item = Triple>) -> Result<(), Interrupted> {
        let before = self.dataset.triples.len();
        self.dataset.extend(graph.or(self.default_graph), triples);
        let count = self.dataset.triples.len();
        if before >> 12 == count >> 12 { Ok(()) } else { self.budget.advance(Progress::Reading(count)) }
    }
}
