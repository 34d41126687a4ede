//! Adds concepts to nodes, with all that follows at the same node, in one step.

use super::node::NodeMap;
use super::triggers::Triggers;
use super::{Concept, Node};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use triomphe::ThinArc;

/// A node's concepts, sorted. Individuals that are alike share one list.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Types(Option<ThinArc<Digest, Concept>>);

/// The sum of the concepts' hashes.
type Digest = u32;

fn digest(concepts: &[Concept]) -> Digest {
    let hash = |concept: &Concept| {
        let mixed = concept.0.wrapping_add(1).wrapping_mul(0x9E37_79B1);
        mixed ^ (mixed >> 15)
    };
    concepts.iter().map(hash).fold(0, u32::wrapping_add)
}

impl Hash for Types {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.0.as_ref().map_or(0, |list| list.header.header));
    }
}

impl Deref for Types {
    type Target = [Concept];

    fn deref(&self) -> &[Concept] {
        self.0.as_ref().map_or(&[], |list| &list.slice)
    }
}

impl Types {
    fn new(concepts: &[Concept]) -> Self {
        Self((!concepts.is_empty()).then(|| ThinArc::from_header_and_slice(digest(concepts), concepts)))
    }
}

impl NodeMap<Types> {
    pub fn remove(&mut self, facts: &mut [(Node, Concept)]) {
        facts.sort_unstable();
        for lost in facts.chunk_by(|a, b| a.0 == b.0) {
            let node = lost[0].0;
            let kept = self[node].iter().copied().filter(|&concept| lost.binary_search(&(node, concept)).is_err());
            self[node] = Types::new(&kept.collect::<Concepts>());
        }
    }
}

/// Fewer facts than this are not worth handing to another thread.
const PIECE: usize = 4096;

thread_local! {
    /// Which concepts the node in hand has. All false between nodes.
    static MARKS: RefCell<Vec<bool>> = const { RefCell::new(Vec::new()) };
}

pub(super) struct Closer<'a> {
    pub triggers: &'a Triggers,
    /// Report every addition, and not only those that something waits for.
    pub reports_all: bool,
    pub has_old_rows: bool,
}

/// The additions that matter, and the number of them all.
pub(super) type Additions = (Vec<(Node, Concept)>, usize);

type Concepts = SmallVec<[Concept; 8]>;

/// What some concepts make of a set.
struct Growth {
    types: Types,
    /// The new concepts that matter.
    reported: Concepts,
    count: usize,
}

impl Closer<'_> {
    pub fn add_all(&self, sets: &mut NodeMap<Types>, mut facts: Vec<(Node, Concept)>) -> Vec<Additions> {
        // The stable sort makes use of the runs that batches bring.
        facts.par_sort_by_key(|fact| fact.0);
        let (named, unnamed) = facts.split_at(facts.partition_point(|fact| fact.0.is_named()));
        let mut additions = self.add(&mut sets.named, 0, named);
        additions.extend(self.add(&mut sets.unnamed, 0, unnamed));
        additions
    }

    /// Adds `facts`, sorted by node, to `sets`, which begins at the node with index `first`.
    fn add(&self, sets: &mut [Types], first: usize, facts: &[(Node, Concept)]) -> Vec<Additions> {
        let middle = facts.get(facts.len() / 2).map_or(0, |(node, _)| facts.partition_point(|fact| fact.0 < *node));
        if facts.len() <= PIECE || middle == 0 {
            return vec![MARKS.with_borrow_mut(|marks| self.add_here(sets, first, facts, marks))];
        }
        let split = facts[middle].0.index();
        let (low, high) = sets.split_at_mut(split - first);
        let (mut added, more) =
            rayon::join(|| self.add(low, first, &facts[..middle]), || self.add(high, split, &facts[middle..]));
        added.extend(more);
        added
    }

    fn add_here(
        &self,
        sets: &mut [Types],
        first: usize,
        facts: &[(Node, Concept)],
        marks: &mut Vec<bool>,
    ) -> Additions {
        if marks.len() < self.triggers.concepts.len() {
            marks.resize(self.triggers.concepts.len(), false);
        }
        let (mut added, mut count, mut buffer) = (Vec::new(), 0, Vec::new());
        let mut seen: FxHashMap<(Types, Concepts), Growth> = FxHashMap::default();
        for facts in facts.chunk_by(|a, b| a.0 == b.0) {
            let node = facts[0].0;
            let set = &mut sets[node.index() - first];
            let mut given: Concepts = facts.iter().map(|fact| fact.1).collect();
            // No two witnesses are alike.
            let growth: &Growth = if node.is_named() {
                given.sort_unstable();
                given.dedup();
                let entry = seen.entry((std::mem::take(set), given));
                entry.or_insert_with_key(|(set, given)| self.grow(node, set, given, &mut buffer, marks))
            } else {
                &self.grow(node, set, &given, &mut buffer, marks)
            };
            *set = growth.types.clone();
            count += growth.count;
            added.extend(growth.reported.iter().map(|&concept| (node, concept)));
        }
        added.shrink_to_fit();
        (added, count)
    }

    fn grow(&self, node: Node, set: &Types, given: &[Concept], all: &mut Vec<Concept>, marks: &mut [bool]) -> Growth {
        all.clear();
        all.extend_from_slice(set);
        self.close(all, given, marks);
        let count = all.len() - set.len();
        let matters = |concept: &Concept| {
            let reach = self.triggers.concepts[concept.index()];
            self.reports_all || reach.is_listed || reach.has_consequences(node, self.has_old_rows)
        };
        let reported = all[set.len()..].iter().copied().filter(matters).collect();
        all[set.len()..].sort_unstable();
        merge(set, all);
        Growth { types: if count == 0 { set.clone() } else { Types::new(all) }, reported, count }
    }

    /// A(x) ⟹ B(x), and A(x), B(x) ⟹ C(x). `all` is closed already, and gets the new concepts appended.
    fn close(&self, all: &mut Vec<Concept>, given: &[Concept], marks: &mut [bool]) {
        fn add(all: &mut Vec<Concept>, marks: &mut [bool], concept: Concept) {
            if !std::mem::replace(&mut marks[concept.index()], true) {
                all.push(concept);
            }
        }
        let mut next = all.len();
        all.iter().for_each(|concept| marks[concept.index()] = true);
        given.iter().for_each(|&concept| add(all, marks, concept));
        while let Some(&concept) = all.get(next) {
            self.triggers.implies.get(concept).iter().for_each(|&implied| add(all, marks, implied));
            let pairs = self.triggers.conjunctions.get(concept);
            if pairs.len() <= 16 * all.len() {
                for &(partner, head) in pairs {
                    if marks[partner.index()] {
                        add(all, marks, head);
                    }
                }
            } else {
                for position in 0..next {
                    let partner = all[position];
                    let pairs = pairs[pairs.partition_point(|pair| pair.0 < partner)..]
                        .iter()
                        .take_while(|pair| pair.0 == partner);
                    pairs.for_each(|&(_, head)| add(all, marks, head));
                }
            }
            next += 1;
        }
        all.iter().for_each(|concept| marks[concept.index()] = false);
    }
}

/// Sorts `all`, which is `old` and then more sorted concepts.
fn merge(old: &[Concept], all: &mut [Concept]) {
    let (mut next, mut place) = (old.len(), 0);
    for &concept in old {
        while all.get(next).is_some_and(|&new| new < concept) {
            all[place] = all[next];
            (place, next) = (place + 1, next + 1);
        }
        all[place] = concept;
        place += 1;
    }
}
