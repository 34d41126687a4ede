//! Where one query gets its triples.

use crate::error::Error;
use crate::model::vocabulary::{NIL, TYPE};
use crate::model::{Graph, Graphs, IdQuad, Pattern, TermId, Triple};
use crate::reasoner::{Lookup, Matches};
use crate::report::Report;
use oxigraph::model::Term;
use std::rc::Rc;

pub(crate) type Found<T> = Box<dyn Iterator<Item = Result<T, Error>>>;

/// Asserted and inferred triples, with ids that hold for this query.
pub(crate) trait Source {
    fn intern(&self, term: &Term) -> TermId;
    fn term(&self, id: TermId) -> Term;

    /// The graphs that are reasoned over.
    fn scope(&self) -> Graphs;
    /// The matches in the graphs and perhaps among the consequences, each once.
    fn merged(&self, pattern: Pattern, graphs: &Graphs, with_inferred: bool) -> Result<Found<Triple>, Error>;
    /// The matches in one named graph, or in each.
    fn named(&self, pattern: Pattern, graph: Option<TermId>, with_inferred: bool) -> Result<Found<IdQuad>, Error>;
    /// The matches that are too trivial for the inferred graph. The predicate is bound.
    fn trivial(&self, _: Pattern) -> Result<Vec<Triple>, Error> {
        Ok(Vec::new())
    }

    fn graph_names(&self) -> Result<Vec<TermId>, Error>;
    fn has_graph(&self, name: TermId) -> Result<bool, Error>;

    /// About how many matches there are, for planning. Without an index that tells, what is bound decides.
    fn count(&self, pattern: Pattern) -> usize {
        match pattern {
            [Some(_), _, Some(_)] => 0,
            [Some(_), Some(_), None] => 3,
            [Some(_), None, None] => 20,
            [None, Some(TYPE), Some(_)] => 10_000,
            [None, _, Some(_)] => 30,
            [None, Some(_), None] => 100_000,
            [None, None, None] => 10_000_000,
        }
    }

    /// Up to `limit` typical matches. Without an index, one is made up, since `count` asks only what is bound.
    fn sample(&self, pattern: Pattern, _limit: usize) -> Vec<Triple> {
        let [subject, predicate, object] = pattern.map(|term| term.unwrap_or(NIL));
        vec![Triple::new(subject, predicate, object)]
    }

    /// What reasoning at query time has found so far.
    fn report(&self) -> Option<Report> {
        None
    }
}

impl dyn Source + '_ {
    /// All of one graph.
    pub fn stored_in(&self, graph: Graph) -> Result<Found<Triple>, Error> {
        match graph {
            None => self.merged([None; 3], &[None].into_iter().collect(), false),
            name => Ok(Box::new(self.named([None; 3], name, true)?.map(|quad| Ok(quad?.0)))),
        }
    }
}

impl dyn Source {
    /// The triples that are reasoned over, for a reader with ids of its own.
    pub fn lookup(self: Rc<Self>) -> Lookup {
        Rc::new(move |pattern: [Option<Term>; 3]| -> Result<Matches, Error> {
            let pattern = pattern.map(|term| term.map(|term| self.intern(&term)));
            let (triples, source) = (self.merged(pattern, &self.scope(), false)?, self.clone());
            Ok(Box::new(triples.map(move |triple| Ok(triple?.terms().map(|id| source.term(id))))))
        })
    }
}
