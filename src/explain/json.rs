//! An explanation for programs.

use super::{Explanation, NearMiss, Proof, Statement, Step};
use serde_json::{Value, json};

fn list<T>(items: &[T], convert: impl Fn(&T) -> Value) -> Value {
    items.iter().map(convert).collect()
}

impl Statement {
    pub(crate) fn to_json(&self) -> Value {
        json!({ "text": self.text, "owl": self.owl })
    }
}

fn step(it: &Step) -> Value {
    json!({
        "conclusion": it.conclusion.to_json(),
        "reason": format!("{:?}", it.reason).to_lowercase(),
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
            "answer": format!("{:?}", self.answer).to_lowercase(),
            "proofs": list(&self.proofs, proof),
            "justifications": list(&self.justifications, |members| list(members, Statement::to_json)),
            "near_misses": list(&self.near_misses, near_miss),
            "warnings": self.warnings,
        });
        format!("{json:#}\n")
    }
}
