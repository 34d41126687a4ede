//! The answer to an inquiry.

use crate::reasoner::Answer;

/// Why something follows, or why not. It displays as text for a terminal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The axioms or facts that were asked about. Empty if the question is whether the store is inconsistent.
    pub question: Vec<Statement>,
    /// Whether they follow, or the store is inconsistent.
    pub answer: Answer,
    /// One for each thing to show: an equivalence takes two. Empty if none was found, as when it takes a case split.
    pub proofs: Vec<Proof>,
    /// Those that were asked for, or one where there is no proof.
    pub justifications: Vec<Vec<Statement>>,
    /// If it does not follow, the axioms that come closest, best first.
    pub near_misses: Vec<NearMiss>,
    /// What looks like a mistake in the question or the store.
    pub warnings: Vec<String>,
}

/// An axiom or a fact.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    /// For people: Manchester syntax, with labels.
    pub text: String,
    /// For programs: functional syntax, with full IRIs. What a proof introduces is a blank node.
    pub owl: String,
}

/// A tree of steps.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proof {
    /// What it is a proof of, or of a part of.
    pub claim: String,
    /// Each comes after its premises and is listed once, however often it is used. The last is the root.
    pub steps: Vec<Step>,
}

/// One conclusion of a proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// A fact, or a contradiction.
    pub conclusion: Statement,
    /// The kind of step.
    pub reason: Reason,
    /// The axiom or rule that it applies.
    pub axiom: Option<Statement>,
    /// The values of the axiom's nominal schemas, or of the rule's variables.
    pub bindings: Vec<Binding>,
    /// The positions of the steps that it rests on.
    pub premises: Vec<usize>,
}

/// Why a step holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The store says so.
    Asserted,
    /// The question says "if".
    Supposed,
    /// It follows from the axiom and the premises.
    Axiom,
    /// It follows from the premises alone, by what their class expressions and values mean.
    Meaning,
    /// It follows from the premises alone, since one says that two names are one individual.
    Equality,
    /// It is said of a value that must exist, by the premises and the axiom, if there is one.
    Witness,
    /// It picks any one value of a property, which the premise shows to have one.
    Arbitrary,
    /// What the premises say of such an arbitrary value holds of every value.
    Generalization,
}

/// A variable, and what it stands for in a step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binding {
    /// Its name.
    pub variable: String,
    /// The individual or the literal, by its label.
    pub value: String,
}

/// An axiom that would help, if all its conditions held.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NearMiss {
    /// What it would give: what was asked, or a condition on the way there.
    pub goal: String,
    /// The axiom.
    pub axiom: Statement,
    /// The conditions that hold.
    pub holds: Vec<String>,
    /// What is wrong with each of the others.
    pub fails: Vec<String>,
    /// If one fails only because a list of values is open, how to close it.
    pub advice: Option<String>,
}

impl Step {
    /// The reason or the axiom, in words.
    pub(super) fn because(&self) -> String {
        let reason = match (&self.axiom, self.reason) {
            (Some(axiom), _) => return format!("by {}", axiom.text),
            (_, Reason::Asserted) => "asserted",
            (_, Reason::Supposed) => "supposed",
            (_, Reason::Equality) => "since the two are one",
            (_, Reason::Witness) => "since there is such a value",
            (_, Reason::Arbitrary) => "take any one value, since there is one",
            (_, Reason::Generalization) => "since it holds of any one value",
            _ if self.premises.is_empty() => "by its meaning alone",
            _ => "since",
        };
        reason.to_owned()
    }
}

impl Explanation {
    pub(super) fn question_text(&self) -> String {
        let texts = Vec::from_iter(self.question.iter().map(|statement| statement.text.as_str()));
        if texts.is_empty() { "The sources are inconsistent".to_owned() } else { texts.join("; ") }
    }
}
