//! Patterns of triple terms. Each is matched as a whole term, which SPARQL 1.2's functions then take apart.

use super::Rewriter;
use super::layout::{Lines, block, subquery};
use super::triples::{Place, variables_among};
use crate::error::Error;
use crate::model::Interner;
use crate::sparql::features::is_triple_pattern;
use spargebra::term::TermPattern;

impl Rewriter<'_> {
    /// What `matches` gives for the places of a pattern's subject and object. `between` is its predicate's.
    pub(super) fn with_ends(
        &mut self,
        ends: [&TermPattern; 2],
        between: Option<Place>,
        matches: impl FnOnce(&mut Self, [Place; 2]) -> Result<Lines, Error>,
    ) -> Result<Lines, Error> {
        let opened = ends.map(is_triple_pattern);
        let places =
            [0, 1].map(|at| if opened[at] { Place::Variable(self.names.fresh()) } else { self.place(ends[at]) });
        let mut lines = matches(self, places.clone())?;
        if !opened.contains(&true) {
            return Ok(lines);
        }
        let mut bound = variables_among(&Vec::from_iter(places.iter().cloned().chain(between)));
        for at in [0, 1].into_iter().filter(|&at| opened[at]) {
            let whole = self.spell(&places[at])?;
            self.take_apart(ends[at], whole, &mut bound, &mut lines)?;
        }
        // A subquery keeps `BIND` away from the variables that are bound around it.
        Ok(subquery(block(&format!("SELECT {} WHERE", Vec::from_iter(bound).join(" ")), lines)))
    }

    /// Adds the lines that make `value` match the pattern.
    fn take_apart(
        &mut self,
        pattern: &TermPattern,
        value: String,
        bound: &mut Interner<String>,
        lines: &mut Lines,
    ) -> Result<(), Error> {
        if let Some(parts) = parts_of(pattern) {
            lines.push(format!("FILTER(isTRIPLE({value}))"));
            let mut parts = ["SUBJECT", "PREDICATE", "OBJECT"].into_iter().zip(&parts);
            return parts
                .try_for_each(|(function, part)| self.take_apart(part, format!("{function}({value})"), bound, lines));
        }
        lines.push(match self.place(pattern) {
            Place::Variable(name) if bound.insert(name.clone()) => format!("BIND({value} AS {name})"),
            place => format!("FILTER(sameTerm({value}, {}))", self.spell(&place)?),
        });
        Ok(())
    }
}

fn parts_of(pattern: &TermPattern) -> Option<[TermPattern; 3]> {
    match pattern {
        #[cfg(feature = "rdf-12")]
        TermPattern::Triple(triple) => {
            Some([triple.subject.clone(), triple.predicate.clone().into(), triple.object.clone()])
        }
        _ => None,
    }
}
