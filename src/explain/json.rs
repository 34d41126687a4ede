//! An explanation for programs.

use super::{Explanation, NearMiss, Proof, Reason, Statement, Step};
use crate::reasoner::Answer;
use serde_json::{Value, json};

fn list<T>(items: &[T], convert: impl Fn(&T) -> Value) -> Value {
    items.iter().map(convert).collect()
}

impl Statement {
    pub(crate) fn to_json(&self) -> Value {
        json!({ "text": self.text, "owl": self.owl })
    }
}

fn reason(it: Reason) -> &'static str {
    match it {
        Reason::Asserted => "asserted",
        Reason::Supposed => "supposed",
        Reason::Axiom => "axiom",
        Reason::Meaning => "meaning",
        Reason::Equality => "equality",
        Reason::Witness => "witness",
        Reason::Arbitrary => "arbitrary",
        Reason::Generalization => "generalization",
    }
}

fn answer(it: Answer) -> &'static str {
    match it {
        Answer::Yes => "yes",
        Answer::No => "no",
        Answer::Undecided => "undecided",
    }
}

fn step(it: &Step) -> Value {
    json!({
        "conclusion": it.conclusion.to_json(),
        "reason": reason(it.reason),
        "because": it.because(),
        "axiom": it.axiom.as_ref().map(Statement::to_json),
        "bindings": list(&it.bindings, |it| json!({ "variable": it.variable, "value": it.value })),
        "premises": it.premises,
    })
}

fn proof(it: &Proof) -> Value {
    json!({ "claim": it.claim, "steps": list(&it.steps, step) })
}

fn near_miss(it: &NearMiss) -> Value {
    json!({ "goal": it.goal, "axiom": it.axiom.to_json(), "holds": it.holds, "fails": it.fails, "advice": it.advice })
}

impl Explanation {
    pub(crate) fn to_json(&self) -> String {
        let json = json!({
            "question": self.question_text(),
            "answer": answer(self.answer),
            "proofs": list(&self.proofs, proof),
            "justifications": list(&self.justifications, |members| list(members, Statement::to_json)),
            "near_misses": list(&self.near_misses, near_miss),
            "warnings": self.warnings,
        });
        format!("{json:#}\n")
    }
}
