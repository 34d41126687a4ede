//! Quads as ids.

use super::triple_list::TripleList;
use super::vocabulary::HELPERS;
use super::{Dictionary, Prefixes, TermId, TermSet};
use oxigraph::model::{GraphName, GraphNameRef, NamedOrBlankNode, Quad, QuadRef, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use siphasher::sip::SipHasher24;
use std::cmp::Ordering;
use std::hash::Hasher;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Triple {
    pub subject: TermId,
    pub predicate: TermId,
    pub object: TermId,
}

impl Ord for Triple {
    /// By subject, predicate and object. As one number they compare without a branch.
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let number = |triple: &Self| triple.terms().iter().fold(0, |number, term| number << 32 | u128::from(term.0));
        number(self).cmp(&number(other))
    }
}

impl PartialOrd for Triple {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Triple {
    pub const fn new(subject: TermId, predicate: TermId, object: TermId) -> Self {
        Self { subject, predicate, object }
    }

    pub const fn terms(self) -> [TermId; 3] {
        [self.subject, self.predicate, self.object]
    }

    pub fn matches(self, pattern: Pattern) -> bool {
        self.terms().into_iter().zip(pattern).all(|(term, wanted)| wanted.is_none_or(|wanted| wanted == term))
    }

    pub fn map(self, mut convert: impl FnMut(TermId) -> TermId) -> Self {
        Self::new(convert(self.subject), convert(self.predicate), convert(self.object))
    }
}

/// A subject, a predicate and an object, each of which may be left open.
pub(crate) type Pattern = [Option<TermId>; 3];

/// A graph's name, or `None` for the default graph.
pub(crate) type Graph = Option<TermId>;

pub(crate) type IdQuad = (Triple, Graph);

/// Consecutive triples of one graph from one source.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub graph: Graph,
    /// A position in [`Dataset::sources`].
    pub source: usize,
    pub triples: Range<usize>,
}

/// Counted from 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub line: u32,
    pub column: u32,
}

/// Quads in the order in which they were read, repetitions included.
#[derive(Clone, Default)]
pub(crate) struct Dataset {
    pub terms: Dictionary,
    pub triples: TripleList,
    pub runs: Vec<Run>,
    /// What to call each file or store in messages. New quads belong to the last.
    pub sources: Vec<String>,
    pub prefixes: Prefixes,
    /// The blank nodes whose labels are ours, and would mean nothing to a user.
    pub relabelled: TermSet,
    /// Main triples, each with its source and where its axiom starts there. RDF has no such places.
    pub places: Vec<(Triple, usize, Place)>,
    /// Whether its `owl:sameAs` between classes or properties stands for an equivalence too.
    pub same_as_terms: bool,
}

impl Dataset {
    pub fn of_the_store() -> Self {
        Self { sources: vec!["the store".to_owned()], ..Self::default() }
    }

    pub fn extend(&mut self, graph: Graph, triples: impl IntoIterator<Item = Triple>) {
        let (start, source) = (self.triples.len(), self.sources.len().saturating_sub(1));
        self.triples.extend(triples);
        match self.runs.last_mut() {
            Some(run) if run.graph == graph && run.source == source => run.triples.end = self.triples.len(),
            _ => self.runs.push(Run { graph, source, triples: start..self.triples.len() }),
        }
    }

    pub fn push(&mut self, quad: QuadRef<'_>) {
        let (triple, graph) = self.terms.intern_quad(quad);
        self.extend(graph, [triple]);
    }

    /// The term as Turtle, with the sources' prefixes.
    pub fn short_name(&self, term: TermId) -> String {
        if self.relabelled.contains(term) { "[…]".to_owned() } else { self.prefixes.shorten(self.terms.text(term)) }
    }

    pub fn short_triple(&self, triple: Triple) -> String {
        triple.terms().map(|term| self.short_name(term)).join(" ")
    }

    pub fn triples_of(&self, run: &Run) -> &[Triple] {
        &self.triples[run.triples.clone()]
    }

    /// The source of each of these main triples, and the place of its axiom there.
    pub fn places_of(&self, triples: impl Iterator<Item = Triple>) -> FxHashMap<Triple, (&str, Option<Place>)> {
        let (mut wanted, mut found): (FxHashSet<Triple>, FxHashMap<_, _>) = (triples.collect(), FxHashMap::default());
        for run in &self.runs {
            let first_seen = self.triples_of(run).iter().filter(|triple| wanted.remove(triple));
            found.extend(first_seen.map(|&triple| (triple, (self.sources[run.source].as_str(), None))));
        }
        for (triple, source, place) in self.places.iter().rev() {
            let here = found.get_mut(triple).filter(|found| found.0 == self.sources[*source]);
            here.into_iter().for_each(|found| found.1 = Some(*place));
        }
        found
    }

    /// The same for one, as a message starts.
    pub fn locate(&self, triple: Triple) -> String {
        match self.places_of([triple].into_iter()).remove(&triple).unwrap_or(("the input", None)) {
            (source, Some(Place { line, column })) => format!("{source}:{line}:{column}"),
            (source, None) => source.to_owned(),
        }
    }

    /// Gives made-up names a namespace that depends on the triples, so that two translations can be read together.
    pub fn set_helpers_apart(&mut self) {
        let mut hasher = SipHasher24::new();
        let terms = self.triples.iter().flat_map(|triple| triple.terms()).filter(|&term| !self.terms.is_blank(term));
        terms.for_each(|term| hasher.write(self.terms.text(term).as_bytes()));
        self.terms.helpers = format!("{HELPERS}{:016x}:", hasher.finish()).into();
    }

    /// Gives the names that a translation has made up a prefix, if there are any.
    pub fn declare_helpers(&mut self) {
        if !self.terms.iris_in(&self.terms.helpers).is_empty() {
            self.prefixes.declare("helper", &self.terms.helpers);
        }
    }

    /// The name of the first source that has the triple.
    pub fn source_of(&self, is_wanted: impl Fn(&Triple) -> bool) -> Option<&str> {
        let run = self.runs.iter().find(|run| self.triples_of(run).iter().any(&is_wanted))?;
        self.sources.get(run.source).map(String::as_str)
    }
}

impl Dictionary {
    pub fn intern_graph(&mut self, graph: GraphNameRef<'_>) -> Graph {
        (!graph.is_default_graph()).then(|| self.intern_text(&graph.to_string()))
    }

    pub fn intern_quad(&mut self, quad: QuadRef<'_>) -> IdQuad {
        let triple = Triple::new(self.intern(quad.subject), self.intern(quad.predicate), self.intern(quad.object));
        (triple, self.intern_graph(quad.graph_name))
    }

    /// The quad, unless it is no legal RDF.
    pub fn quad(&self, (triple, graph): IdQuad) -> Option<Quad> {
        let resource = |id| NamedOrBlankNode::try_from(self.term(id)).ok();
        let Term::NamedNode(predicate) = self.term(triple.predicate) else { return None };
        let graph = graph.map_or(Some(GraphName::DefaultGraph), |name| resource(name).map(GraphName::from))?;
        Some(Quad::new(resource(triple.subject)?, predicate, self.term(triple.object), graph))
    }
}
