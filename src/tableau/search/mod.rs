//! The search for a model: it draws all that follows, tries one case, and on a clash jumps back to the latest choice
//! that had a part in it. New individuals come last, for the nodes that are not blocked.

mod claims;
mod counting;
mod expansion;
mod graph;
mod join;
mod names;
mod propagation;
mod reasons;
mod values;

pub(crate) use claims::Claim;

use super::program::{Program, Role, Template};
use crate::budget::{Budget, Interrupted};
use crate::model::{Interner, TermId, TooLarge, Value};
use graph::{Concept, Graph, Node};
use reasons::{Because, Reasons};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// About what an entry of the trail takes, with its place in the indexes and the agendas, and what a node does.
const BYTES_PER_CHANGE: usize = 100;
const BYTES_PER_NODE: usize = 400;
/// A search starts over after this many clashes, and again whenever their number has doubled.
const FIRST_RESTART: u64 = 512;
const MAX_LOCAL_SETBACKS: usize = 1 << 20;

#[derive(Clone)]
pub(crate) struct Limits {
    pub budget: Budget,
    /// For one search.
    pub bytes: usize,
}

pub(crate) enum Stop {
    Interrupted(Interrupted),
    OutOfMemory,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Model,
    NoModel,
    /// The clash depends on a choice that was made before the last [`Tableau::mark`].
    Open,
}

/// What a root can be made for.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Name {
    Individual(TermId),
    Value(Value),
    /// The n-th of the neighbours that a root's at-most restriction allows.
    Neighbour(Node, Concept, u64),
}

/// One of the cases of a disjunction.
#[derive(Clone, Copy)]
enum Choice {
    Is(Node, Concept),
    Edge(Role, Node, Node),
    Same(Node, Node),
    Different(Node, Node),
    /// The node is the root with this name.
    Root(Node, u32),
}

type Choices = SmallVec<[Choice; 2]>;

/// Things to do in turn. Going back restores both its ends.
#[derive(Clone)]
struct Agenda<T> {
    items: Vec<T>,
    next: usize,
}

impl<T> Default for Agenda<T> {
    fn default() -> Self {
        Self { items: Vec::new(), next: 0 }
    }
}

impl<T: Clone> Agenda<T> {
    fn take(&mut self) -> Option<T> {
        self.items.get(self.next).cloned().inspect(|_| self.next += 1)
    }

    fn ends(&self) -> [usize; 2] {
        [self.next, self.items.len()]
    }

    fn restore(&mut self, [next, length]: [usize; 2]) {
        self.items.truncate(length);
        self.next = next;
    }
}

impl Agenda<Node> {
    fn push_once(&mut self, node: Node) {
        if !self.items[self.next..].iter().rev().take(4).any(|&other| other == node) {
            self.items.push(node);
        }
    }
}

/// A state to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    trail: [usize; 2],
    agendas: [[usize; 2]; 3],
    reasons: usize,
    branches: usize,
    floor: usize,
    clash: Option<Because>,
}

#[derive(Clone)]
struct Branch {
    mark: Mark,
    choices: Choices,
    because: Because,
    /// For each choice that has failed, the earlier levels that it failed for.
    failures: Vec<Vec<u32>>,
}

#[derive(Clone)]
pub(crate) struct Tableau<'a> {
    program: &'a Program,
    limits: &'a Limits,
    graph: Graph,
    reasons: Reasons,
    /// How much of the trail has had its consequences drawn.
    propagated: usize,
    disjunctions: Agenda<(Choices, Because)>,
    /// The nodes whose at-most restrictions have to be checked, and the data values whose ranges do.
    crowded: Agenda<Node>,
    constrained: Agenda<Node>,
    branches: Vec<Branch>,
    /// How many of the branches are not to be taken back.
    floor: usize,
    clash: Option<Because>,

    // What is kept when the search goes back.
    names: Interner<Name>,
    /// The concepts that have variables, with the names for those.
    instances: Interner<(Template, SmallVec<[u32; 2]>)>,
    /// The names that variables range over.
    known: Vec<u32>,
    /// How often choosing each template has failed.
    setbacks: Vec<u32>,
    /// The same, for each set of labels that the node had. It saves finding again what a far jump has thrown away.
    local_setbacks: FxHashMap<(u64, Concept), u32>,
    /// What is chosen last, so that a model shows it not to follow.
    doubted: FxHashSet<(Node, Concept)>,
    extents: FxHashMap<Vec<Concept>, Result<std::sync::Arc<values::Extent>, TooLarge>>,
    /// The position of the axiom that the last clash was with, and the name of its node.
    pub last_clash: (Option<u32>, Option<TermId>),
    /// Whether a model that was found may be spurious, since the data values that it needs may not exist.
    pub has_doubtful_values: bool,
    ticks: u32,
}

impl<'a> Tableau<'a> {
    pub fn new(program: &'a Program, limits: &'a Limits) -> Self {
        let (graph, reasons, disjunctions, crowded, constrained, branches) = Default::default();
        let (names, instances, known, doubted, extents, last_clash) = Default::default();
        Self {
            program,
            limits,
            graph,
            reasons,
            propagated: 0,
            disjunctions,
            crowded,
            constrained,
            branches,
            floor: 0,
            clash: None,
            names,
            instances,
            known,
            setbacks: vec![0; program.templates.len()],
            local_setbacks: FxHashMap::default(),
            doubted,
            extents,
            last_clash,
            has_doubtful_values: false,
            ticks: 0,
        }
    }

    fn here(&self) -> Mark {
        Mark {
            trail: [self.propagated, self.graph.trail.len()],
            agendas: [self.disjunctions.ends(), self.crowded.ends(), self.constrained.ends()],
            reasons: self.reasons.len(),
            branches: self.branches.len(),
            floor: self.floor,
            clash: self.clash,
        }
    }

    /// From now on the choices so far stand, until [`Self::restore`].
    pub fn mark(&mut self) -> Mark {
        let mark = self.here();
        self.floor = self.branches.len();
        mark
    }

    pub fn restore(&mut self, mark: Mark) {
        self.graph.undo_to(mark.trail[1]);
        self.disjunctions.restore(mark.agendas[0]);
        self.crowded.restore(mark.agendas[1]);
        self.constrained.restore(mark.agendas[2]);
        self.reasons.truncate(mark.reasons);
        self.branches.truncate(mark.branches);
        (self.propagated, self.floor, self.clash) = (mark.trail[0], mark.floor, mark.clash);
    }

    fn tick(&mut self) -> Result<(), Stop> {
        self.ticks = self.ticks.wrapping_add(1);
        if !self.ticks.is_multiple_of(256) {
            return Ok(());
        }
        let changes = self.graph.trail.len() + self.disjunctions.items.len() + self.instances.len() + self.names.len();
        if changes * BYTES_PER_CHANGE + self.graph.len() * BYTES_PER_NODE + self.reasons.len() * 8 > self.limits.bytes {
            return Err(Stop::OutOfMemory);
        }
        self.limits.budget.check().map_err(Stop::Interrupted)
    }

    fn fail(&mut self, because: Because) {
        self.clash.get_or_insert(because);
    }

    pub fn solve(&mut self) -> Result<Verdict, Stop> {
        let mut jumps = 0u64;
        loop {
            self.propagate()?;
            if let Some(because) = self.clash {
                let latest = self.reasons.levels(because).next();
                match latest {
                    None => return Ok(Verdict::NoModel),
                    Some(level) if level as usize <= self.floor => return Ok(Verdict::Open),
                    Some(_) if jumps >= FIRST_RESTART && jumps.is_power_of_two() => self.restart(),
                    Some(level) => self.jump_back(level as usize, because),
                }
                jumps += 1;
            } else if let Some(node) = self.crowded.take() {
                self.check_limits(node)?;
            } else if let Some((choices, because)) = self.disjunctions.take() {
                self.branch(choices, because);
            } else if let Some(node) = self.constrained.take() {
                self.check_values(node);
            } else if !self.expand()? && !self.settle_marked_values() {
                return Ok(Verdict::Model);
            }
            self.tick()?;
        }
    }

    /// `Ok` if it holds, `Err` with the reason if it cannot, and `None` if that is open.
    fn status(&mut self, choice: Choice) -> Option<Result<(), Because>> {
        match choice {
            Choice::Is(node, concept) if self.graph.label(node, concept).is_some() => Some(Ok(())),
            Choice::Is(node, concept) => self.refutation(node, concept).map(Err),
            Choice::Edge(role, from, to) => self.graph.edge(role, from, to).map(|_| Ok(())),
            Choice::Same(first, second) if first == second => Some(Ok(())),
            Choice::Same(first, second) => self.graph.difference(first, second).map(|both| Err(self.reasons.all(both))),
            Choice::Different(first, second) if first == second => Some(Err(Because::CERTAIN)),
            Choice::Different(first, second) => self.graph.difference(first, second).map(|_| Ok(())),
            Choice::Root(..) => None,
        }
    }

    /// Drops the choices that cannot hold, and acts if one is left or none. Says whether several are.
    fn narrow(&mut self, choices: &mut Choices, because: &mut Because) -> bool {
        // What was merged has been copied, and gives its disjunctions again.
        let is_gone = |choice: &Choice| match *choice {
            Choice::Is(node, _) | Choice::Root(node, _) => !self.graph.is_active(node),
            Choice::Edge(_, a, b) | Choice::Same(a, b) | Choice::Different(a, b) => {
                !self.graph.is_active(a) || !self.graph.is_active(b)
            }
        };
        if choices.iter().any(is_gone) {
            return false;
        }
        let mut refutations = SmallVec::<[Because; 4]>::new();
        for position in (0..choices.len()).rev() {
            match self.status(choices[position]) {
                Some(Ok(())) => return false,
                Some(Err(refutation)) => {
                    refutations.push(refutation);
                    choices.remove(position);
                }
                None => {}
            }
        }
        *because = self.reasons.all(refutations.into_iter().chain([*because]));
        match choices[..] {
            [] => self.fail(*because),
            [only] => self.apply(only, *because),
            _ => {}
        }
        choices.len() > 1
    }

    fn require(&mut self, mut choices: Choices, mut because: Because) {
        if self.narrow(&mut choices, &mut because) {
            self.disjunctions.items.push((choices, because));
        }
    }

    fn branch(&mut self, mut choices: Choices, mut because: Because) {
        if !self.narrow(&mut choices, &mut because) {
            return;
        }
        choices.sort_by_key(|choice| match *choice {
            Choice::Is(node, concept) => {
                let template = self.template(concept);
                (
                    self.doubted.contains(&(node, concept)),
                    self.local_setbacks.get(&(self.graph[node].digest as u64, concept)).copied().unwrap_or(0),
                    self.setbacks[template.index()],
                    self.program.info(template).cost,
                )
            }
            Choice::Different(..) => (false, 0, 0, 0),
            _ => (false, 0, 0, u8::MAX),
        });
        self.branches.push(Branch { mark: self.here(), choices, because, failures: Vec::new() });
        let level = self.reasons.prepend(&[self.branches.len() as u32], Because::CERTAIN);
        self.apply(self.branches[self.branches.len() - 1].choices[0], level);
    }

    /// An unlucky early choice can cost more than all the rest. The setbacks since then lead to other ones.
    fn restart(&mut self) {
        let Branch { mark, choices, because, .. } = self.branches[self.floor].clone();
        self.restore(mark);
        self.branch(choices, because);
    }

    /// Tries the next choice at `level`, knowing that those before it do not hold.
    fn jump_back(&mut self, level: usize, clash: Because) {
        let earlier = self.reasons.levels(clash).skip(1).collect();
        self.branches.truncate(level);
        let Some(mut branch) = self.branches.pop() else { return };
        self.restore(branch.mark);
        if let Choice::Is(node, concept) = branch.choices[branch.failures.len()] {
            if self.local_setbacks.len() >= MAX_LOCAL_SETBACKS {
                self.local_setbacks.clear();
            }
            let local = self.local_setbacks.entry((self.graph[node].digest as u64, concept)).or_default();
            *local = local.saturating_add(1);
            let template = self.template(concept);
            self.setbacks[template.index()] = self.setbacks[template.index()].saturating_add(1);
        }
        branch.failures.push(earlier);
        let (next, mut because) = (branch.choices[branch.failures.len()], branch.because);
        let is_last = branch.failures.len() + 1 == branch.choices.len();
        for (&choice, levels) in branch.choices.iter().zip(&branch.failures) {
            let failure = self.reasons.prepend(levels, Because::CERTAIN);
            because = if is_last { self.reasons.union(because, failure) } else { because };
            match choice {
                Choice::Is(node, concept) => self.add_label(node, concept.denied(), failure),
                Choice::Same(first, second) => self.apply(Choice::Different(first, second), failure),
                _ => {}
            }
        }
        if !is_last {
            because = self.reasons.prepend(&[level as u32], Because::CERTAIN);
            self.branches.push(branch);
        }
        self.apply(next, because);
    }
}
