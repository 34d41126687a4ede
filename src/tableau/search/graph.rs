//! The model that is being built, with a trail to undo it.

use super::reasons::Because;
use crate::tableau::program::{Role, Template};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Older nodes come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node(pub u32);

/// A template with no variables has its own number. The highest bit marks a denial, which only prunes the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Concept(pub u32);

impl Concept {
    pub fn denied(self) -> Self {
        Self(self.0 ^ 1 << 31)
    }

    pub fn is_denial(self) -> bool {
        self.0 >> 31 == 1
    }
}

impl From<Template> for Concept {
    fn from(template: Template) -> Self {
        Self(template.0)
    }
}

/// Spreads a number over 128 bits, so that sums of different sets differ.
pub(super) fn scatter(number: u32) -> u128 {
    let mix = |seed: u64| {
        let seed = (seed ^ seed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let seed = (seed ^ seed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        u128::from(seed ^ seed >> 31)
    };
    let seed = (u64::from(number) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    mix(seed) << 64 | mix(!seed)
}

/// Nodes that are all different. The first has the values of literals.
pub(super) type Group = usize;
pub(super) const CONSTANTS: Group = 0;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Fate {
    #[default]
    Active,
    /// An ancestor was merged.
    Pruned,
    Merged(Node, Because),
}

#[derive(Clone, Default)]
pub(super) struct NodeState {
    /// A root has none.
    pub parent: Option<Node>,
    /// The name that a root was made for.
    pub name: Option<u32>,
    pub is_data: bool,
    /// How many different data values it stands for.
    pub weight: u64,
    pub fate: Fate,
    pub labels: Vec<(Concept, Because)>,
    /// The sum of its scattered labels, and of the roles that lead to its parent.
    pub digest: u128,
    pub link_digest: u128,
    /// In both directions.
    pub edges: Vec<(Role, Node, Because)>,
    pub groups: SmallVec<[(Group, Because); 1]>,
    /// Its at-least restrictions, and how many of those are known to be met.
    pub needs: SmallVec<[Concept; 4]>,
    pub met: usize,
    pub limits: SmallVec<[Concept; 2]>,
}

#[derive(Clone, Copy)]
pub(super) enum Change {
    Label(Node, Concept, Because),
    Edge(Role, Node, Node, Because),
    Node,
    Retirement(Node),
    Group,
    Membership(Node),
    Need(Node),
    Met(Node),
    Limit(Node),
}

#[derive(Clone)]
pub(super) struct Graph {
    /// Those from `length` on are empty, and kept for their memory.
    nodes: Vec<NodeState>,
    length: usize,
    labels: FxHashMap<(Node, Concept), Because>,
    /// By the role that is no inverse.
    edges: FxHashMap<(Role, Node, Node), Because>,
    groups: Vec<Vec<Node>>,
    /// The node that each name was given.
    roots: FxHashMap<u32, Node>,
    pub trail: Vec<Change>,
}

impl Default for Graph {
    fn default() -> Self {
        let (nodes, labels, edges, roots, trail) = Default::default();
        Self { nodes, length: 0, labels, edges, groups: vec![Vec::new()], roots, trail }
    }
}

impl std::ops::Index<Node> for Graph {
    type Output = NodeState;

    fn index(&self, node: Node) -> &NodeState {
        &self.nodes[node.0 as usize]
    }
}

fn forwards(role: Role, from: Node, to: Node) -> (Role, Node, Node) {
    if role.0 % 2 == 1 { (role.inverse(), to, from) } else { (role, from, to) }
}

impl Graph {
    fn at(&mut self, node: Node) -> &mut NodeState {
        &mut self.nodes[node.0 as usize]
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn is_active(&self, node: Node) -> bool {
        self[node].fate == Fate::Active
    }

    pub fn active(&self) -> impl Iterator<Item = Node> {
        (0..self.length as u32).map(Node).filter(|&node| self.is_active(node))
    }

    pub fn root(&self, name: u32) -> Option<Node> {
        self.roots.get(&name).copied()
    }

    pub fn label(&self, node: Node, concept: Concept) -> Option<Because> {
        self.labels.get(&(node, concept)).copied()
    }

    pub fn edge(&self, role: Role, from: Node, to: Node) -> Option<Because> {
        self.edges.get(&forwards(role, from, to)).copied()
    }

    pub fn neighbours(&self, node: Node, role: Role) -> impl Iterator<Item = (Node, Because)> {
        self[node]
            .edges
            .iter()
            .filter(move |edge| edge.0 == role && self.is_active(edge.1))
            .map(|edge| (edge.1, edge.2))
    }

    pub fn members(&self, group: Group) -> impl Iterator<Item = Node> {
        self.groups[group].iter().copied().filter(|&node| self.is_active(node))
    }

    /// Why each is in a group that has both.
    pub fn difference(&self, first: Node, second: Node) -> Option<[Because; 2]> {
        let shared = |&(group, because): &(Group, Because)| {
            Some([because, self[second].groups.iter().find(|it| it.0 == group)?.1])
        };
        self[first].groups.iter().find_map(shared).filter(|_| first != second)
    }

    pub fn add_node(&mut self, parent: Option<Node>, name: Option<u32>, is_data: bool, weight: u64) -> Node {
        let node = Node(self.length as u32);
        self.length += 1;
        if self.nodes.len() < self.length {
            self.nodes.push(NodeState::default());
        }
        let state = self.at(node);
        (state.parent, state.name, state.is_data, state.weight) = (parent, name, is_data, weight);
        self.roots.extend(name.map(|name| (name, node)));
        self.trail.push(Change::Node);
        node
    }

    /// Says whether it is new.
    pub fn add_label(&mut self, node: Node, concept: Concept, because: Because) -> bool {
        let std::collections::hash_map::Entry::Vacant(entry) = self.labels.entry((node, concept)) else { return false };
        entry.insert(because);
        let state = self.at(node);
        state.labels.push((concept, because));
        state.digest = state.digest.wrapping_add(if concept.is_denial() { 0 } else { scatter(concept.0) });
        self.trail.push(Change::Label(node, concept, because));
        true
    }

    pub fn add_edge(&mut self, role: Role, from: Node, to: Node, because: Because) {
        let std::collections::hash_map::Entry::Vacant(entry) = self.edges.entry(forwards(role, from, to)) else {
            return;
        };
        entry.insert(because);
        for (role, from, to) in [(role, from, to), (role.inverse(), to, from)] {
            let state = self.at(from);
            state.edges.push((role, to, because));
            state.link_digest =
                state.link_digest.wrapping_add(if state.parent == Some(to) { scatter(role.0) } else { 0 });
        }
        self.trail.push(Change::Edge(role, from, to, because));
    }

    pub fn add_group(&mut self) -> Group {
        self.groups.push(Vec::new());
        self.trail.push(Change::Group);
        self.groups.len() - 1
    }

    pub fn join_group(&mut self, node: Node, group: Group, because: Because) {
        self.at(node).groups.push((group, because));
        self.groups[group].push(node);
        self.trail.push(Change::Membership(node));
    }

    pub fn retire(&mut self, node: Node, fate: Fate) {
        self.at(node).fate = fate;
        self.trail.push(Change::Retirement(node));
    }

    pub fn add_need(&mut self, node: Node, concept: Concept) {
        self.at(node).needs.push(concept);
        self.trail.push(Change::Need(node));
    }

    pub fn meet_need(&mut self, node: Node) {
        self.at(node).met += 1;
        self.trail.push(Change::Met(node));
    }

    pub fn add_limit(&mut self, node: Node, concept: Concept) {
        self.at(node).limits.push(concept);
        self.trail.push(Change::Limit(node));
    }

    pub fn undo_to(&mut self, length: usize) {
        while self.trail.len() > length
            && let Some(change) = self.trail.pop()
        {
            match change {
                Change::Label(node, concept, _) => {
                    self.labels.remove(&(node, concept));
                    let state = self.at(node);
                    state.labels.pop();
                    state.digest = state.digest.wrapping_sub(if concept.is_denial() { 0 } else { scatter(concept.0) });
                }
                Change::Edge(role, from, to, _) => {
                    self.edges.remove(&forwards(role, from, to));
                    for (role, from, to) in [(role, from, to), (role.inverse(), to, from)] {
                        let state = self.at(from);
                        state.edges.pop();
                        state.link_digest =
                            state.link_digest.wrapping_sub(if state.parent == Some(to) { scatter(role.0) } else { 0 });
                    }
                }
                Change::Node => {
                    self.length -= 1;
                    self.nodes[self.length].name.into_iter().for_each(|name| _ = self.roots.remove(&name));
                }
                Change::Retirement(node) => self.at(node).fate = Fate::Active,
                Change::Group => _ = self.groups.pop(),
                Change::Membership(node) => {
                    self.at(node).groups.pop().into_iter().for_each(|it| _ = self.groups[it.0].pop())
                }
                Change::Need(node) => _ = self.at(node).needs.pop(),
                Change::Met(node) => self.at(node).met -= 1,
                Change::Limit(node) => _ = self.at(node).limits.pop(),
            }
        }
    }
}
