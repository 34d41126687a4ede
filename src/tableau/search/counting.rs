//! At-most restrictions: too many neighbours are merged.

use super::graph::{Concept, Node};
use super::reasons::Because;
use super::{Choice, Choices, Name, Stop, Tableau};
use crate::tableau::program::{Count, Meaning, Role, Template};

impl Tableau<'_> {
    /// Acts on the first restriction that the node breaks, and comes back for the others.
    pub(super) fn check_limits(&mut self, node: Node) -> Result<(), Stop> {
        if !self.graph.is_active(node) {
            return Ok(());
        }
        for position in 0..self.graph[node].limits.len() {
            let limit = self.graph[node].limits[position];
            if let Some((choices, because)) = self.remedies(node, limit)? {
                self.crowded.items.push(node);
                self.branch(choices, because);
                break;
            }
        }
        Ok(())
    }

    /// The parent, if the role can lead nowhere else, and why. A new successor would only be merged into it.
    pub(super) fn only_neighbour(&self, node: Node, role: Role) -> Option<(Node, [Because; 2])> {
        let is_functional = |&&limit: &&Concept| match self.program.info(self.template(limit)).meaning {
            Meaning::AtMost(Count { count: 1, role: counted, filler: Template::ANY }) => counted == role,
            _ => false,
        };
        let (parent, limit) = (self.graph[node].parent?, *self.graph[node].limits.iter().find(is_functional)?);
        Some((parent, [self.graph.edge(role, node, parent)?, self.graph.label(node, limit)?]))
    }

    /// The ways to mend the restriction, and why one is needed. `None` if the node keeps it.
    fn remedies(&mut self, node: Node, limit: Concept) -> Result<Option<(Choices, Because)>, Stop> {
        let Meaning::AtMost(it) = self.program.info(self.template(limit)).meaning else { return Ok(None) };
        let (filler, graph) = (self.sibling(limit, it.filler), &self.graph);
        let counted = graph
            .neighbours(node, it.role)
            .filter_map(|(other, edge)| Some((other, [edge, graph.label(other, filler)?])));
        let mut counted: Vec<(Node, [Because; 2])> = counted.collect();
        let own = graph.label(node, limit).unwrap_or_default();

        // A node that may be blocked stands for many. If a root counts it, it has to be a root too.
        let is_stranger =
            |other: Node| graph[node].parent.is_none() && graph[other].parent.is_some_and(|parent| parent != node);
        if let Some(&(stranger, reasons)) = counted.iter().find(|it| is_stranger(it.0)) {
            let mut choices = Choices::new();
            for number in 0..it.count {
                let name = self.name(Name::Neighbour(node, limit, number));
                choices.push(Choice::Root(stranger, name));
                if self.graph.root(name).is_none() {
                    break;
                }
            }
            return Ok(Some((choices, self.reasons.all(reasons.into_iter().chain([own])))));
        }
        if counted.len() as u64 <= it.count {
            return Ok(None);
        }
        // The larger a group of different ones, the fewer pairs are left to try.
        let mut sizes = rustc_hash::FxHashMap::<_, usize>::default();
        counted.iter().flat_map(|it| &graph[it.0].groups).for_each(|group| *sizes.entry(group.0).or_default() += 1);
        counted.sort_by_key(|it| {
            std::cmp::Reverse(graph[it.0].groups.iter().map(|group| (sizes[&group.0], group.0)).max())
        });
        counted.truncate(it.count as usize + 1);
        let (mut choices, mut because) =
            (Choices::new(), self.reasons.all(counted.iter().flat_map(|it| it.1).chain([own])));
        for (position, &(second, _)) in counted.iter().enumerate().rev() {
            for &(first, _) in &counted[..position] {
                self.tick()?;
                match self.graph.difference(first, second) {
                    Some(both) => because = self.reasons.all(both.into_iter().chain([because])),
                    None => choices.push(Choice::Same(first, second)),
                }
            }
        }
        Ok(Some((choices, because)))
    }
}
