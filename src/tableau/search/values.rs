//! Whether there are data values for the nodes that were made up: in their ranges, and different where they must be.

use super::graph::{CONSTANTS, Concept, Node};
use super::reasons::Because;
use super::{Choice, Choices, Name, Tableau};
use crate::model::{Interner, Sample, Value, ValueSet, samples};
use crate::tableau::program::Meaning;
use std::sync::Arc;

/// Up to this many values are tried one by one.
const FEW: u64 = 8;

/// The values that some ranges leave.
pub(super) struct Extent {
    least: u64,
    most: u64,
    /// All of them, if they are few.
    values: Option<Vec<Value>>,
}

/// Each range, and whether it is the complement that is meant.
type Ranges<'a> = Vec<(&'a ValueSet, bool)>;

/// `None` if that differs within the sample's cell, or cannot be told.
fn admits(ranges: &Ranges<'_>, sample: &Sample) -> Option<bool> {
    let answers = || ranges.iter().map(|(set, is_negated)| set.contains(sample).map(|it| it != *is_negated));
    if answers().any(|answer| answer == Some(false)) {
        Some(false)
    } else {
        answers().all(|it| it.is_some()).then_some(true)
    }
}

impl Extent {
    fn of(ranges: &Ranges<'_>) -> Self {
        // A datatype that is unknown can be taken to have whatever values are needed.
        let is_vague = ranges.iter().any(|(set, _)| set.is_finer_than_samples());
        let (mut least, mut most, mut values) = (0_u64, 0_u64, Some(Vec::new()));
        for sample in samples(ranges.iter().map(|range| range.0)) {
            let answer = admits(ranges, &sample);
            if answer != Some(false) {
                least = least.saturating_add(if answer.is_none() && is_vague { 0 } else { sample.size.0 });
                most = most.saturating_add(sample.size.1);
                values = values
                    .zip(sample.members(FEW).filter(|_| most <= FEW && answer.is_some()))
                    .map(|(all, more)| [all, more].concat());
            }
        }
        Self { least, most, values }
    }
}

/// Gives each node a cell that it may have, and no cell more nodes than it has room for.
fn can_match(options: &[Vec<usize>], room: &[u64]) -> bool {
    fn place(
        node: usize,
        options: &[Vec<usize>],
        room: &[u64],
        holders: &mut [Vec<usize>],
        is_tried: &mut [bool],
    ) -> bool {
        if let Some(&cell) = options[node].iter().find(|&&cell| (holders[cell].len() as u64) < room[cell]) {
            holders[cell].push(node);
            return true;
        }
        for &cell in &options[node] {
            if std::mem::replace(&mut is_tried[cell], true) {
                continue;
            }
            for seat in 0..holders[cell].len() {
                if place(holders[cell][seat], options, room, holders, is_tried) {
                    holders[cell][seat] = node;
                    return true;
                }
            }
        }
        false
    }
    let mut holders = vec![Vec::new(); room.len()];
    (0..options.len()).all(|node| place(node, options, room, &mut holders, &mut vec![false; room.len()]))
}

impl<'a> Tableau<'a> {
    fn range_labels(&self, node: Node) -> impl Iterator<Item = (Concept, Because, (&'a ValueSet, bool))> {
        let program = self.program;
        self.graph[node].labels.iter().filter(|label| !label.0.is_denial()).filter_map(move |&(concept, because)| {
            let Meaning::Range(set, is_negated, _) = &program.info(self.template(concept)).meaning else { return None };
            Some((concept, because, (&**set, *is_negated)))
        })
    }

    /// Why the node exists, is in its ranges, and differs from others.
    fn grounds(&self, node: Node) -> Vec<Because> {
        let (state, ranges) = (&self.graph[node], self.range_labels(node).map(|label| label.1));
        ranges.chain(state.groups.iter().map(|it| it.1)).chain(state.labels.first().map(|it| it.1)).collect()
    }

    fn extent(&mut self, node: Node) -> Arc<Extent> {
        let (mut key, mut ranges): (Vec<Concept>, Ranges<'_>) = self.range_labels(node).map(|it| (it.0, it.2)).unzip();
        // An unknown datatype by itself rules out no value, and as a label it goes along to the one that is chosen.
        if ranges.iter().all(|(set, _)| matches!(set, ValueSet::Unknown(_)) || !set.has_unknown_datatype()) {
            ranges.retain(|(set, _)| !matches!(set, ValueSet::Unknown(_)));
        }
        key.sort_unstable();
        self.extents.entry(key).or_insert_with(|| Extent::of(&ranges).into()).clone()
    }

    /// `None` if there is room for them only if the cells of unsure size are large.
    fn has_room(&self, members: &[Node]) -> Option<bool> {
        let constants: Vec<Option<ValueSet>> = members
            .iter()
            .map(|&it| self.value_of(it).map(|it| ValueSet::OneOf([it.clone()].into_iter().collect())))
            .collect();
        let ranges = |(&node, constant): (&Node, &'_ Option<ValueSet>)| -> Ranges<'_> {
            self.range_labels(node).map(|it| it.2).filter(|_| constant.is_none()).collect()
        };
        let mut all: Vec<Ranges<'_>> = members.iter().zip(&constants).map(ranges).collect();
        all.iter_mut()
            .zip(&constants)
            .for_each(|(ranges, constant)| ranges.extend(constant.iter().map(|set| (set, false))));
        let cells = samples(all.iter().flatten().map(|range| range.0));
        let options: Vec<Vec<usize>> = all
            .iter()
            .map(|it| (0..cells.len()).filter(|&at| admits(it, &cells[at]) != Some(false)).collect())
            .collect();
        let [surely, perhaps] =
            [0, 1].map(|end| can_match(&options, &Vec::from_iter(cells.iter().map(|it| [it.size.0, it.size.1][end]))));
        (surely == perhaps).then_some(surely)
    }

    pub(super) fn check_values(&mut self, node: Node) {
        if !self.graph.is_active(node) {
            return;
        }
        let (extent, groups) = (self.extent(node), self.graph[node].groups.clone());
        let others: Interner<Node> =
            groups.iter().flat_map(|it| self.graph.members(it.0)).filter(|&it| it != node).collect();
        let needed = self.graph[node].weight + others.len() as u64;
        if extent.most < self.graph[node].weight {
            let because = self.reasons.all(self.grounds(node));
            return self.fail(because);
        }
        let minds_values = self.program.marks_values || !self.program.values.is_empty();
        if extent.values.is_none() && extent.least >= needed {
            // There is room, but too many values to try. If none is to spare, which one it is may matter.
            let taken = if self.program.marks_values { self.graph.members(CONSTANTS).count() as u64 } else { 0 };
            return self.has_doubtful_values |= minds_values && extent.least <= needed.max(taken);
        } else if extent.least > needed && !self.program.marks_values {
            return;
        }
        for &(group, _) in &groups {
            let members: Vec<Node> = self.graph.members(group).collect();
            // The last to be looked at speaks for all.
            let is_due = !self.constrained.items[self.constrained.next..]
                .iter()
                .any(|other| *other != node && members.contains(other));
            match is_due.then(|| self.has_room(&members)) {
                Some(Some(false)) => {
                    let grounds: Vec<Because> = members.into_iter().flat_map(|member| self.grounds(member)).collect();
                    let because = self.reasons.all(grounds);
                    return self.fail(because);
                }
                Some(None) => self.has_doubtful_values = true,
                _ => {}
            }
        }
        let Some(values) = &extent.values else {
            return self.has_doubtful_values |= groups.len() != 1 || extent.least == 0;
        };
        let choices: Choices =
            values.iter().map(|value| Choice::Root(node, self.name(Name::Value(value.clone())))).collect();
        let because = self.reasons.all(self.grounds(node));
        self.branch(choices, because);
    }
}
