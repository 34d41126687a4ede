//! What is asked for.

use crate::engine::{Atom, Concept, Engine, Node, Symbol};
use smallvec::SmallVec;

/// What a goal wants in one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Want {
    Just(Node),
    Every,
    /// One match is as good as all.
    Any,
}

impl Want {
    pub fn node(self) -> Option<Node> {
        if let Self::Just(node) = self { Some(node) } else { None }
    }
}

impl From<Option<Node>> for Want {
    fn from(node: Option<Node>) -> Self {
        node.map_or(Self::Every, Self::Just)
    }
}

/// The facts of one predicate that match a pattern.
pub(crate) type Goal = Atom<Want>;

pub(super) type Row = SmallVec<[Node; 4]>;

impl Goal {
    /// Whether one match settles it.
    pub fn is_boolean(&self) -> bool {
        !self.arguments().contains(&Want::Every)
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        self.arguments().iter().filter_map(|want| want.node())
    }

    /// The goal that wants every match.
    pub(super) fn exhaustive(&self) -> Self {
        self.map(|want| want.node().into())
    }

    pub(super) fn shape(&self) -> Atom<bool> {
        self.map(|want| want.node().is_some())
    }

    /// The exhaustive goal of that shape which covers this one, if there is one.
    pub(super) fn widened(&self, shape: &Atom<bool>) -> Option<Self> {
        let (mut wants, mut fits) = (self.arguments().iter(), true);
        let wider = shape.map(|is_bound| {
            let node = wants.next().and_then(|want| want.node());
            fits &= node.is_some() || !is_bound;
            node.filter(|_| is_bound).into()
        });
        fits.then_some(wider)
    }
}

/// Stages are concepts that no node ever has. They name work that several goals share.
const FIRST_STAGE: u32 = 1 << 31;

pub(super) fn stage(number: usize) -> Concept {
    Concept(FIRST_STAGE + number as u32)
}

pub(super) fn is_stage(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Concept(concept) if concept.0 >= FIRST_STAGE)
}

impl Engine {
    /// The arguments of the facts that match, which are about representatives.
    pub fn matching(&self, goal: &Goal) -> Box<dyn Iterator<Item = Row> + '_> {
        let goal = goal.map(|want| want.node().map(|node| self.equality.find(node)));
        match goal {
            _ if is_stage(goal.symbol()) => Box::new(std::iter::empty()),
            Atom::Same(_) => Box::new(std::iter::empty()),
            Atom::Is(concept, Some(node)) => {
                Box::new(self.has_type(node, concept).then(|| Row::from_slice(&[node])).into_iter())
            }
            Atom::Is(concept, None) => {
                let members = self.members.get(&concept).into_iter().flatten();
                Box::new(
                    members.filter(|&&node| !self.equality.is_replaced(node)).map(|&node| Row::from_slice(&[node])),
                )
            }
            Atom::Row(id, wanted) => {
                let table = self.table(id);
                if let Some(row) = wanted.iter().copied().collect::<Option<Row>>() {
                    return Box::new(table.contains(&row).then_some(row).into_iter());
                }
                let bound =
                    wanted.iter().enumerate().filter_map(|(column, node)| Some(table.matches(column, (*node)?)));
                let narrowest = bound.min_by_key(|matches| matches.total);
                let all = if narrowest.is_none() { 0..table.len() } else { 0..0 };
                let rows = narrowest.into_iter().flatten().chain(all).map(|number| table.row(number));
                let fits =
                    move |row: &&[Node]| row.iter().zip(&wanted).all(|(node, it)| it.is_none_or(|it| it == *node));
                Box::new(rows.filter(fits).map(Row::from_slice))
            }
        }
    }

    /// Whether the goal needs no more work.
    pub(super) fn meets(&self, goal: &Goal) -> bool {
        goal.is_boolean() && self.matching(goal).any(|row| row.iter().all(|&node| self.is_inhabited(node)))
    }

    /// Whether the node is unnamed and stands for elements. Markers do not.
    pub(super) fn is_anonymous(&self, node: Node) -> bool {
        !node.is_named() && node.index() >= self.program.marker_count
    }
}
