//! The program for named nodes: its rules, and more in place of what the engine does when it chooses successors.

use super::Replica;
use crate::engine::{AtMostOne, Atom, Concept, Existential, Program, Rule, Target, Var};
use smallvec::smallvec;

const X: Var = Var::SUBJECT;
const VALUE: Var = Var(1);

impl Replica {
    /// The existentials whose links the at-most-one counts.
    fn counted(&self, at_most: &AtMostOne) -> impl Iterator<Item = &Existential> {
        let engine = &self.session.engine;
        engine.program().existentials.iter().filter(move |it| engine.implies(it.role, at_most.role))
    }

    /// Whether it counts all values of a data property.
    pub(super) fn is_functional_data(&self, at_most: &AtMostOne) -> bool {
        at_most.filler == Concept::LITERAL.into() && at_most.guard.bindings.is_none()
    }

    pub fn program(&self) -> Program {
        let original = self.session.engine.program();
        let mut program = original.clone();
        let mut add = |body, head| program.rules.push(Rule { body, head, is_closing: false, origin: None });
        for existential in original.existentials.iter().filter(|it| matches!(it.target, Target::Itself)) {
            add(smallvec![Atom::Is(existential.trigger.concept, X)], Atom::edge(existential.role, X, X));
        }
        // The value that a node must have is the one that it has.
        for at_most in original.at_most_ones.iter().filter(|it| self.is_functional_data(it)) {
            for &Existential { trigger, role, target } in self.counted(at_most) {
                let Target::Witness { filler, .. } = target else { continue };
                let body = [Atom::Row(at_most.neighbours, smallvec![X, VALUE]), Atom::Is(trigger.concept, X)];
                add(body.clone().into(), Atom::edge(role, X, VALUE));
                if filler.concept != Concept::LITERAL {
                    add(body.into(), Atom::Is(filler.concept, VALUE));
                }
            }
        }
        program
    }
}
