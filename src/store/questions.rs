//! The inference problems, asked of a store. None of them changes it.

use crate::budget::Budget;
use crate::error::Error;
use crate::explain::{Explanation, Inquiry};
use crate::reasoner::{Decision, Reasoner};
use crate::sparql::{Rewriting, Text};
use crate::store::Hierarchy;
use crate::syntax::{Fragment, Input, ReadOptions};
use oxigraph::model::NamedNodeRef;
use oxigraph::store::Store;

/// The questions of OWL 2's [Direct Semantics](https://www.w3.org/TR/owl2-direct-semantics/#Inference_Problems).
///
/// Class expressions and axioms are text in [functional](https://www.w3.org/TR/owl2-syntax/) or
/// [Manchester syntax](https://www.w3.org/TR/owl2-manchester-syntax/), with the prefixes `owl:`, `rdf:`, `rdfs:`, `xsd:`
/// and those from [`with_prefix`](Self::with_prefix).
/// An inconsistent store entails everything; the [`Decision`]'s report says whether it is one.
///
/// ```
/// use oxigraph::io::RdfFormat;
/// use oxigraph::store::Store;
/// use oxowl::{Answer, Reasoner};
///
/// let store = Store::new()?;
/// store.load_from_slice(
///     RdfFormat::Turtle,
///     "@prefix : <http://example.org/> .
///      @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
///      :hasTopping rdfs:domain :Pizza .",
/// )?;
/// let reasoner = Reasoner::new().with_prefix("", "http://example.org/");
/// let decision = reasoner.is_subclass_of(&store, "ObjectSomeValuesFrom(:hasTopping :Basil)", ":Pizza")?;
/// assert_eq!(decision.answer, Answer::Yes);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl Reasoner {
    /// Whether the store has a model.
    pub fn is_consistent(&self, store: &Store) -> Result<Decision, Error> {
        let budget = self.start_budget();
        self.decide_consistency(&mut self.read_store(store, &budget)?, &budget)
    }

    /// Whether the class expression can have a member.
    pub fn is_satisfiable(&self, store: &Store, class: &str) -> Result<Decision, Error> {
        self.is_subclass_of(store, class, "<http://www.w3.org/2002/07/owl#Nothing>").map(Decision::negated)
    }

    /// Whether every member of the first class expression is in the second.
    pub fn is_subclass_of(&self, store: &Store, sub: &str, sup: &str) -> Result<Decision, Error> {
        self.ask(store, Fragment::Inclusion(sub, sup))
    }

    /// Whether the individual is in the class expression.
    pub fn is_instance_of<'a>(
        &self,
        store: &Store,
        individual: impl Into<NamedNodeRef<'a>>,
        class: &str,
    ) -> Result<Decision, Error> {
        self.is_subclass_of(store, &format!("ObjectOneOf({})", individual.into()), class)
    }

    /// Whether the axiom, or each of several, follows.
    pub fn entails_axiom(&self, store: &Store, axiom: &str) -> Result<Decision, Error> {
        self.ask(store, Fragment::Axioms(axiom))
    }

    /// Whether every axiom and fact of `conclusion` follows. Its blank nodes only say that something exists.
    pub fn entails(&self, store: &Store, conclusion: &Store) -> Result<Decision, Error> {
        let budget = self.start_budget();
        self.decide_entailment(&mut self.read_pair(store, conclusion, &budget)?, &budget)
    }

    /// Whether each store entails the other.
    pub fn is_equivalent(&self, store: &Store, other: &Store) -> Result<Decision, Error> {
        let budget = self.start_budget();
        self.decide_equivalence(&mut self.read_pair(store, other, &budget)?, &budget)
    }

    /// Says why something follows, or why not. This reads all of the store, which may be inconsistent;
    /// [`ReasoningStore::explain`](crate::ReasoningStore::explain) reads what it needs.
    pub fn explain(&self, store: &Store, inquiry: &Inquiry) -> Result<Explanation, Error> {
        let budget = self.start_budget();
        self.explain_input(&mut self.read_store(store, &budget)?, inquiry, &budget)
    }

    /// Finds the hierarchy of the named classes.
    pub fn classify(&self, store: &Store) -> Result<Hierarchy, Error> {
        let budget = self.start_budget();
        let mut input = self.read_store(store, &budget)?;
        let (taxonomy, report) = self.taxonomy(&mut input, &budget)?;
        Ok(Hierarchy::new(taxonomy, input.dataset.terms, report))
    }

    /// Rewrites a SPARQL query into one that finds the consequences on a store with no reasoner.
    ///
    /// The data need not be in `ontology`. It is taken to be consistent, and to have no `owl:sameAs`. Where no
    /// rewriting is found, the error is [`Error::NoRewriting`].
    pub fn rewrite(&self, ontology: &Store, query: &str) -> Result<Rewriting, Error> {
        let budget = self.start_budget();
        let text = Text { name: "the query", text: query, base: None, prefixes: &self.prefixes };
        self.rewrite_text(&mut self.read_store(ontology, &budget)?, &text, false, &budget)
    }

    fn read_store(&self, store: &Store, budget: &Budget) -> Result<Input, Error> {
        Ok(self.read_as_stored(Some(store), &[], &ReadOptions::default(), budget)?.0)
    }

    fn read_pair(&self, store: &Store, conclusion: &Store, budget: &Budget) -> Result<Input, Error> {
        let mut input = self.read_store(store, budget)?;
        input.read_conclusion_quads(conclusion.iter().map(|quad| Ok(quad?)), budget)?;
        Ok(input)
    }

    fn ask(&self, store: &Store, fragment: Fragment<'_>) -> Result<Decision, Error> {
        let budget = self.start_budget();
        let mut input = self.read_store(store, &budget)?;
        input.read_conclusion_text(fragment, &budget)?;
        self.decide_question(&mut input, &budget)
    }
}
