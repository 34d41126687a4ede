//! What choosing successors has led to, beside links. No rule says it, so it has to be remembered.

use crate::engine::{Fact, Node};
use crate::model::Interner;
use rustc_hash::FxHashMap;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::engine) enum Note {
    Concluded(Fact),
    /// The choice rests on the facts of a witness that the node may have no link to.
    Consulted(Node),
}

impl Note {
    fn nodes(&self) -> &[Node] {
        match self {
            Self::Concluded(fact) => fact.arguments(),
            Self::Consulted(witness) => std::slice::from_ref(witness),
        }
    }
}

#[derive(Default)]
pub(in crate::engine) struct Choices {
    notes: FxHashMap<Node, Interner<Note>>,
    /// The choosers whose notes mention each node.
    dependents: FxHashMap<Node, Interner<Node>>,
}

impl Choices {
    pub fn note(&mut self, chooser: Node, note: Note) {
        note.nodes().iter().for_each(|&node| _ = self.dependents.entry(node).or_default().insert(chooser));
        self.notes.entry(chooser).or_default().insert(note);
    }

    pub(super) fn conclusions(&self, chooser: Node) -> impl Iterator<Item = &Fact> {
        let notes = self.notes.get(&chooser).into_iter().flatten();
        notes.filter_map(|note| if let Note::Concluded(fact) = note { Some(fact) } else { None })
    }

    pub(super) fn dependents(&self, node: Node) -> impl Iterator<Item = Node> {
        self.dependents.get(&node).into_iter().flatten().copied()
    }

    pub(super) fn forget(&mut self, chooser: Node) {
        for note in self.notes.remove(&chooser).into_iter().flatten() {
            for node in note.nodes() {
                if self.dependents.get_mut(node).is_some_and(|others| others.swap_remove(&chooser) && others.is_empty())
                {
                    self.dependents.remove(node);
                }
            }
        }
    }
}
