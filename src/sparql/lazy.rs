//! A source whose consequences are found when a pattern asks for them.

use super::source::{Found, Source};
use super::trivial;
use crate::budget::Budget;
use crate::error::Error;
use crate::model::vocabulary::{INFERRED_GRAPH, is_stand_in};
use crate::model::{Dataset, Graphs, IdQuad, Pattern, TermId, Triple};
use crate::reasoner::{LazyClosure, Reasoner};
use crate::report::{Report, Skipped};
use oxigraph::model::Term;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// It has the ids of the source that it reads. Any inferred graph there is ignored.
#[derive(Clone)]
pub(super) struct LazySource(Rc<Shared>);

struct Shared {
    asserted: Rc<dyn Source>,
    closure: RefCell<LazyClosure>,
    inferred_count: Cell<u64>,
}

/// Does the work only if its results are wanted.
fn later<T: 'static>(work: impl FnOnce() -> Result<Vec<T>, Error> + 'static) -> impl Iterator<Item = Result<T, Error>> {
    std::iter::once_with(work).flat_map(|outcome| {
        let (found, error) = outcome.map_or_else(|error| (Vec::new(), Some(error)), |found| (found, None));
        found.into_iter().map(Ok).chain(error.map(Err))
    })
}

impl LazySource {
    /// The triples of `extra` count as axioms too.
    pub fn new(asserted: Rc<dyn Source>, extra: Dataset, settings: &Reasoner, budget: &Budget) -> Result<Self, Error> {
        let closure = RefCell::new(LazyClosure::start(asserted.clone().lookup(), extra, settings, budget)?);
        Ok(Self(Rc::new(Shared { asserted, closure, inferred_count: Cell::new(0) })))
    }

    pub fn skipped_expressions(&self) -> Vec<Skipped> {
        self.0.closure.borrow().skipped_expressions()
    }

    /// Asks the closure in its own ids. A class that stands in for an expression is found only by its name.
    fn ask(
        &self,
        pattern: Pattern,
        question: impl FnOnce(&mut LazyClosure, Pattern) -> Result<Vec<Triple>, Error>,
    ) -> Result<Vec<Triple>, Error> {
        let (Shared { asserted, .. }, mut closure) = (&*self.0, self.0.closure.borrow_mut());
        let own = pattern.map(|id| id.map(|id| closure.terms().intern(&asserted.term(id))));
        let (triples, terms) = (question(&mut closure, own)?, &*closure.terms());
        let convert = |wanted: Option<TermId>, found: TermId| {
            wanted.or_else(|| (!is_stand_in(terms.text(found))).then(|| asserted.intern(&terms.term(found))))
        };
        let convert = |Triple { subject, predicate, object }| {
            Some(Triple::new(
                convert(pattern[0], subject)?,
                convert(pattern[1], predicate)?,
                convert(pattern[2], object)?,
            ))
        };
        Ok(triples.into_iter().filter_map(convert).collect())
    }

    fn inferred(&self, pattern: Pattern) -> impl Iterator<Item = Result<Triple, Error>> + use<> {
        let this = self.clone();
        later(move || {
            let triples = this.ask(pattern, LazyClosure::inferred)?;
            this.0.inferred_count.update(|count| count + triples.len() as u64);
            Ok(triples)
        })
    }
}

impl Source for LazySource {
    fn intern(&self, term: &Term) -> TermId {
        self.0.asserted.intern(term)
    }

    fn term(&self, id: TermId) -> Term {
        self.0.asserted.term(id)
    }

    fn scope(&self) -> Graphs {
        self.0.asserted.scope()
    }

    fn merged(&self, pattern: Pattern, graphs: &Graphs, with_inferred: bool) -> Result<Found<Triple>, Error> {
        let (source, listed) = (self.0.asserted.clone(), self.0.asserted.merged(pattern, graphs, false)?);
        if !with_inferred {
            return Ok(listed);
        }
        // A graph that is not reasoned over may have a consequence too.
        let others = graphs.clone();
        let unlisted = move |triple: Result<Triple, Error>| {
            let triple = triple?;
            let is_listed = source.merged(triple.terms().map(Some), &others, false)?.next().transpose()?.is_some();
            Ok((!is_listed).then_some(triple))
        };
        Ok(match *graphs == self.scope() {
            true => Box::new(listed.chain(self.inferred(pattern))),
            false => Box::new(listed.chain(self.inferred(pattern).map(unlisted).filter_map(Result::transpose))),
        })
    }

    fn named(&self, pattern: Pattern, graph: Option<TermId>, with_inferred: bool) -> Result<Found<IdQuad>, Error> {
        let is_wanted = with_inferred && graph.is_none_or(|name| name == INFERRED_GRAPH);
        let inferred = is_wanted.then(|| self.inferred(pattern)).into_iter().flatten();
        let inferred = inferred.map(|triple| Ok((triple?, Some(INFERRED_GRAPH))));
        Ok(Box::new(self.0.asserted.named(pattern, graph, false)?.chain(inferred)))
    }

    fn trivial(&self, pattern: Pattern) -> Result<Vec<Triple>, Error> {
        self.ask(pattern, |closure, pattern| closure.with_signature(pattern, |names| trivial::matches(names, pattern)))
    }

    fn graph_names(&self) -> Result<Vec<TermId>, Error> {
        self.0.asserted.graph_names()
    }

    fn has_graph(&self, name: TermId) -> Result<bool, Error> {
        self.0.asserted.has_graph(name)
    }

    fn report(&self) -> Option<Report> {
        Some(Report { inferred_triples: self.0.inferred_count.get(), ..self.0.closure.borrow().report() })
    }
}
