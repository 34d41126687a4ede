//! The asserted triples that have been read so far, and how to read more.

use crate::budget::{Budget, Progress};
use crate::error::Error;
use crate::model::vocabulary::{FIRST, NAMED_INDIVIDUAL, REST, TYPE};
use crate::model::{Dictionary, Pattern, TermId, TermSet, Triple, vocabulary};
use crate::syntax::takes_list;
use oxigraph::model::Term;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use std::rc::Rc;

pub(crate) type Matches = Box<dyn Iterator<Item = Result<[Term; 3], Error>>>;

/// Gives the asserted triples that match a pattern, from the graphs that are reasoned over.
pub(crate) type Lookup = Rc<dyn Fn([Option<Term>; 3]) -> Result<Matches, Error>>;

pub(crate) struct Shelf {
    lookup: Lookup,
    budget: Budget,
    pub triples: BTreeSet<Triple>,
    /// Those that the engine has not seen.
    pub fresh: Vec<Triple>,
    /// The patterns that have been read to their end.
    exhausted: FxHashSet<Pattern>,
}

impl Shelf {
    pub fn new(lookup: Lookup, budget: &Budget) -> Self {
        let (triples, fresh, exhausted) = Default::default();
        Self { lookup, budget: budget.clone(), triples, fresh, exhausted }
    }

    pub fn has_all(&self, [subject, predicate, object]: Pattern) -> bool {
        let keep = |term: Option<TermId>, mask: u8| term.filter(|_| mask != 0);
        (0..8).any(|mask| {
            self.exhausted.contains(&[keep(subject, mask & 1), keep(predicate, mask & 2), keep(object, mask & 4)])
        })
    }

    pub fn about(&self, subject: TermId, predicate: TermId) -> impl Iterator<Item = Triple> {
        let end = |object| Triple::new(subject, predicate, TermId(object));
        self.triples.range(end(0)..=end(u32::MAX)).copied()
    }

    pub fn read(&mut self, pattern: Pattern, terms: &mut Dictionary) -> Result<(), Error> {
        self.read_until(pattern, terms, |_, _| false).map(drop)
    }

    /// Reads matches until one is enough, and says whether one was. After all have been read, none is.
    pub fn read_until(
        &mut self,
        pattern: Pattern,
        terms: &mut Dictionary,
        mut is_enough: impl FnMut(Triple, &Dictionary) -> bool,
    ) -> Result<bool, Error> {
        if self.has_all(pattern) || pattern[0].is_some_and(|subject| terms.is_literal(subject)) {
            return Ok(false);
        }
        for found in (self.lookup)(pattern.map(|term| term.map(|term| terms.term(term))))? {
            let [subject, predicate, object] = found?.map(|term| terms.intern(&term));
            let triple = Triple::new(subject, predicate, object);
            if self.triples.insert(triple) {
                self.fresh.push(triple);
                if self.triples.len().is_multiple_of(4096) {
                    self.budget.advance(Progress::Reading(self.triples.len()))?;
                }
            }
            if is_enough(triple, terms) {
                return Ok(true);
            }
        }
        self.exhausted.insert(pattern);
        Ok(false)
    }

    /// Reads every triple that is part of an axiom or declares a class or a property.
    pub fn read_ontology(&mut self, terms: &mut Dictionary) -> Result<(), Error> {
        for term in (0..vocabulary::TERMS.len() as u32).map(TermId) {
            if vocabulary::is_syntax_predicate(term) {
                self.read([None, Some(term), None], terms)?;
            } else if vocabulary::is_syntax_type(term) && !matches!(term, NAMED_INDIVIDUAL | vocabulary::LIST) {
                self.read([None, Some(TYPE), Some(term)], terms)?;
            }
        }
        let is_expression = |triple: &&Triple| {
            terms.is_blank(triple.subject)
                || triple.predicate == vocabulary::VARIABLE_ID
                || triple.object == vocabulary::OBJECT_VARIABLE
        };
        let expressions: TermSet = self.fresh.iter().filter(is_expression).map(|triple| triple.subject).collect();
        let mut cells: Vec<TermId> =
            self.fresh.iter().filter(|triple| takes_list(triple.predicate)).map(|triple| triple.object).collect();
        expressions.iter().try_for_each(|class| self.read([None, Some(TYPE), Some(class)], terms))?;
        let mut seen = TermSet::default();
        while let Some(cell) = cells.pop() {
            if seen.insert(cell) {
                [FIRST, REST].into_iter().try_for_each(|part| self.read([Some(cell), Some(part), None], terms))?;
                cells.extend(self.about(cell, REST).map(|triple| triple.object));
            }
        }
        Ok(())
    }
}
