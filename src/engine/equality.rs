//! Groups of nodes that are the same individual.

use super::Node;
use rustc_hash::FxHashMap;

/// Each group has one representative, which is named if any member is.
#[derive(Default)]
pub(crate) struct Equality {
    representatives: FxHashMap<Node, Node>,
    /// The other members, by representative. A list outlives its group, so that a merge can be undone.
    others: FxHashMap<Node, Vec<Node>>,
    /// How many of those have no name.
    unnamed_counts: FxHashMap<Node, usize>,
}

fn count_unnamed<'a>(nodes: impl Iterator<Item = &'a Node>) -> usize {
    nodes.filter(|node| !node.is_named()).count()
}

impl Equality {
    pub fn is_trivial(&self) -> bool {
        self.representatives.is_empty()
    }

    pub fn find(&self, node: Node) -> Node {
        if self.is_trivial() { node } else { self.representatives.get(&node).copied().unwrap_or(node) }
    }

    /// Whether another node has taken over this one's facts.
    pub fn is_replaced(&self, node: Node) -> bool {
        !self.is_trivial() && self.representatives.contains_key(&node)
    }

    fn others(&self, representative: Node) -> &[Node] {
        self.others.get(&representative).map_or(&[], Vec::as_slice)
    }

    pub fn members(&self, representative: Node) -> impl Iterator<Item = Node> {
        std::iter::once(representative).chain(self.others(representative).iter().copied())
    }

    /// The representatives of the groups with more than one member, in no order.
    pub fn groups(&self) -> impl Iterator<Item = Node> {
        self.others
            .iter()
            .filter(|(node, others)| !others.is_empty() && !self.is_replaced(**node))
            .map(|(node, _)| *node)
    }

    /// Joins the groups of two representatives, and returns the one that is replaced.
    pub(super) fn merge(&mut self, a: Node, b: Node) -> Node {
        let rank = |node: Node| (node.is_named(), self.others(node).len(), std::cmp::Reverse(node));
        let (kept, replaced) = if rank(a) > rank(b) { (a, b) } else { (b, a) };
        let moved: Vec<Node> = self.members(replaced).collect();
        self.representatives.extend(moved.iter().map(|&node| (node, kept)));
        *self.unnamed_counts.entry(kept).or_default() += count_unnamed(moved.iter());
        self.others.entry(kept).or_default().extend(moved);
        replaced
    }

    /// Whether the group has a member without a name.
    pub(super) fn has_unnamed(&self, representative: Node) -> bool {
        !representative.is_named() || self.unnamed_counts.get(&representative).is_some_and(|&count| count > 0)
    }

    /// Leaves each member on its own.
    pub(super) fn dissolve(&mut self, representative: Node) {
        for member in self.members(representative).collect::<Vec<_>>() {
            self.representatives.remove(&member);
            self.others.remove(&member);
            self.unnamed_counts.remove(&member);
        }
    }

    /// Undoes the latest merge.
    pub(super) fn split(&mut self, replaced: Node) {
        let moved = self.others(replaced).to_vec();
        let kept = self.representatives.remove(&replaced);
        if let Some(count) = kept.and_then(|kept| self.unnamed_counts.get_mut(&kept)) {
            *count -= count_unnamed(moved.iter().chain([&replaced]));
        }
        if let Some(others) = kept.and_then(|kept| self.others.get_mut(&kept)) {
            others.truncate(others.len() - moved.len() - 1);
        }
        self.representatives.extend(moved.into_iter().map(|node| (node, replaced)));
    }
}
