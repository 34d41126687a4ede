//! What is to be explained.

use oxigraph::model::{Triple, TripleRef};

#[derive(Clone, Debug)]
pub(super) enum Topic {
    Triple(Triple),
    Turtle(String),
    Axiom(String),
    Inconsistency,
}

/// What to [`explain`](crate::ReasoningStore::explain).
#[derive(Clone, Debug)]
#[must_use]
pub struct Inquiry {
    pub(super) topic: Topic,
    pub(super) justifications: usize,
}

impl Inquiry {
    fn about(topic: Topic) -> Self {
        Self { topic, justifications: 0 }
    }

    /// Why the triple follows, or why not.
    pub fn triple<'a>(triple: impl Into<TripleRef<'a>>) -> Self {
        Self::about(Topic::Triple(triple.into().into_owned()))
    }

    /// The same for a triple in Turtle, with the reasoner's prefixes.
    pub fn turtle(text: impl Into<String>) -> Self {
        Self::about(Topic::Turtle(text.into()))
    }

    /// The same for an axiom in Manchester or functional syntax. `C SubClassOf Nothing` asks why a class is unsatisfiable.
    pub fn axiom(text: impl Into<String>) -> Self {
        Self::about(Topic::Axiom(text.into()))
    }

    /// Why the store is inconsistent.
    pub fn inconsistency() -> Self {
        Self::about(Topic::Inconsistency)
    }

    /// Asks for a justification too: a set of axioms and triples that entails it, and no smaller part of which does.
    pub fn justify(self) -> Self {
        self.with_justifications(1)
    }

    /// Asks for up to this many. More than one takes reasoning over the whole store, many times.
    pub fn with_justifications(mut self, count: usize) -> Self {
        self.justifications = count;
        self
    }
}
