//! Rewrites a query into plain SPARQL 1.1 that finds the consequences on a store with no reasoner.

mod expression;
mod filters;
mod individuals;
mod layout;
mod names;
mod query;
mod triple_terms;
mod triples;
mod unions;

use super::{Text, class_expressions, pattern_of};
use crate::budget::Budget;
use crate::error::Error;
use crate::model::vocabulary::is_stand_in;
use crate::model::{Dataset, TermId, Triple};
use crate::reasoner::{Reasoner, Signature, Unfolding};
use crate::report::Report;
use crate::syntax::Input;
use names::Names;
use std::rc::Rc;

/// What [`Reasoner::rewrite`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewriting {
    /// Plain SPARQL 1.1, or 1.2 if the query is.
    pub query: String,
    /// Says whether all of the ontology could be used.
    pub report: Report,
}

struct Rewriter<'a> {
    unfolding: Unfolding<'a>,
    names: Names,
    /// The classes that stand for the query's class expressions.
    stand_ins: Vec<TermId>,
    hierarchies: Option<Rc<(Vec<Triple>, Signature)>>,
    /// Inside `GRAPH` and `SERVICE`, patterns stay as they are.
    is_reasoning: bool,
    /// How many patterns have been written.
    size: usize,
}

impl Reasoner {
    /// With `unique_names`, no two names are taken to be one individual, even if the ontology could say so.
    pub(crate) fn rewrite_text(
        &self,
        input: &mut Input,
        text: &Text<'_>,
        unique_names: bool,
        budget: &Budget,
    ) -> Result<Rewriting, Error> {
        let mut query = text.query()?;
        if let Some(Dataset { terms, triples, .. }) = class_expressions::extract(pattern_of(&mut query), text.prefixes)
        {
            input.add_axioms(&triples, &terms);
        }
        let terms = &input.dataset.terms;
        let stand_ins = terms.ids().filter(|&term| terms.is_iri(term) && is_stand_in(terms.text(term))).collect();
        let unfolding = Unfolding::new(input, self, unique_names, budget)?;
        let mut rewriter =
            Rewriter { unfolding, names: Names::new(text), stand_ins, hierarchies: None, is_reasoning: true, size: 0 };
        let lines = rewriter.query(&query)?;
        let query = rewriter.names.declarations().chain(lines).map(|line| line + "\n").collect();
        Ok(Rewriting { query, report: self.accept(rewriter.unfolding.report())? })
    }
}
