//! Unnamed nodes, and the links that lead to them.

use super::worker::row_at;
use super::{Atom, Concept, Fact, Node, Predicate, Role, TableId};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::hash::BuildHasher;

/// What is forced on an element from above. A witness stands for every element with its key.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub concepts: SmallVec<[Concept; 4]>,
    pub bindings: Vec<(TableId, SmallVec<[Node; 2]>)>,
}

impl Key {
    pub fn of(concepts: &[Concept]) -> Self {
        let mut key = Self { concepts: concepts.into(), bindings: Vec::new() };
        key.normalize();
        key
    }

    pub fn add(&mut self, predicate: Predicate, values: &[Node]) {
        match predicate.bindings {
            None => self.concepts.push(predicate.concept),
            Some(table) => self.bindings.push((table, values.into())),
        }
    }

    pub fn absorb(&mut self, other: Self) {
        self.concepts.extend(other.concepts);
        self.bindings.extend(other.bindings);
        self.normalize();
    }

    pub fn normalize(&mut self) {
        self.concepts.sort_unstable();
        self.concepts.dedup();
        self.bindings.sort_unstable();
        self.bindings.dedup();
    }

    /// The facts that give this key to `node`.
    pub fn facts(&self, node: Node) -> impl Iterator<Item = Fact> {
        let rows = self.bindings.iter().map(move |(table, values)| Atom::Row(*table, row_at(node, values)));
        self.concepts.iter().map(move |&concept| Atom::Is(concept, node)).chain(rows)
    }
}

/// Every element of `parent` has a `role`-successor among the elements of `child`.
///
/// Unlike a row of the role's table, this cannot be read backwards, and a cycle of links is no loop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub parent: Node,
    pub child: Node,
    pub role: Role,
    /// The successor is the very same element.
    pub is_loop: bool,
}

impl Link {
    pub const PARENT: usize = 0;
    pub const CHILD: usize = 1;

    pub fn from_row(row: &[Node]) -> Self {
        Self { parent: row[0], child: row[1], role: Role(row[2].0 >> 1), is_loop: row[2].0 & 1 == 1 }
    }

    pub fn row(self) -> [Node; 3] {
        [self.parent, self.child, Node(self.role.0 << 1 | u32::from(self.is_loop))]
    }

    pub fn fact(self) -> Fact {
        Atom::Row(TableId::LINKS, SmallVec::from_slice(&self.row()))
    }
}

/// A fact that holds if these witnesses have elements.
#[derive(Clone, Debug)]
pub(super) struct Conditional {
    pub fact: Fact,
    pub witnesses: SmallVec<[Node; 2]>,
}

#[derive(Default)]
pub(super) struct Witness {
    pub key: Key,
    /// It has an element in every model. Until then its facts are about a class that may be empty.
    pub is_inhabited: bool,
    /// It has exactly one element, and so behaves like a named individual.
    pub is_constant: bool,
    pub waiting: Vec<Conditional>,
}

#[derive(Default)]
pub(super) struct Witnesses {
    pub all: Vec<Witness>,
    by_key: HashTable<u32>,
}

impl Witnesses {
    pub fn find(&self, key: &Key) -> Option<Node> {
        let found = self.by_key.find(FxBuildHasher.hash_one(key), |&index| self.all[index as usize].key == *key);
        found.map(|&index| Node::unnamed(index as usize))
    }

    pub fn push(&mut self, key: Key) -> Node {
        let index = self.all.len();
        let rehash = |&index: &u32| FxBuildHasher.hash_one(&self.all[index as usize].key);
        // A constant that was made as one has no key, and is never looked for.
        if key != Key::default() {
            self.by_key.insert_unique(FxBuildHasher.hash_one(&key), index as u32, rehash);
        }
        self.all.push(Witness { key, ..Witness::default() });
        Node::unnamed(index)
    }

    pub fn pop(&mut self) {
        let Some(witness) = self.all.pop() else { return };
        let index = self.all.len() as u32;
        if let Ok(entry) = self.by_key.find_entry(FxBuildHasher.hash_one(&witness.key), |&other| other == index) {
            entry.remove();
        }
    }

    pub fn is_inhabited(&self, node: Node) -> bool {
        node.is_named() || self.all[node.index()].is_inhabited
    }

    pub fn is_constant(&self, node: Node) -> bool {
        node.is_named() || self.all[node.index()].is_constant
    }
}
