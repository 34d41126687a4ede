//! At-least restrictions, and the blocking that brings them to an end.

use super::graph::{Concept, Node};
use super::{Stop, Tableau};
use crate::tableau::program::{Count, Meaning, Template};
use rustc_hash::{FxHashMap, FxHashSet};

/// Of more successors than this, one is made first by itself.
const MANY: u64 = 64;

impl Tableau<'_> {
    /// The individuals that are in the model as they are. Any other is like an earlier one anywhere, or is below such.
    ///
    /// With inverse roles and counting, their parents and the links to them must be alike too.
    pub(super) fn unblocked(&self) -> Vec<Node> {
        let (mut seen, mut is_blocked) = (FxHashSet::default(), vec![false; self.graph.len()]);
        let is_free = |&node: &Node| {
            let state = &self.graph[node];
            let Some(parent) = state.parent else { return true };
            let context = self.program.needs_pairwise_blocking.then(|| (self.graph[parent].digest, state.link_digest));
            is_blocked[node.0 as usize] = is_blocked[parent.0 as usize] || !seen.insert((state.digest, context));
            !is_blocked[node.0 as usize]
        };
        self.graph.active().filter(|&node| !self.graph[node].is_data).filter(is_free).collect()
    }

    /// Gives each node the successors that it lacks, and says whether any did.
    pub(super) fn expand(&mut self) -> Result<bool, Stop> {
        let before = self.graph.len();
        for node in self.unblocked() {
            while let Some(&need) = self.graph[node].needs.get(self.graph[node].met) {
                let Meaning::AtLeast(count, made) = self.program.info(self.template(need)).meaning else { break };
                let filler = self.sibling(need, count.filler);
                // What the first of many sets off may spare the rest.
                if made > MANY && self.graph.neighbours(node, count.role).next().is_none() {
                    self.add_successors(node, need, Count { count: 1, ..count }, 1, filler)?;
                    break;
                }
                self.graph.meet_need(node);
                if !self.has_successors(node, count, filler) {
                    self.add_successors(node, need, count, made, filler)?;
                }
            }
        }
        Ok(self.graph.len() > before)
    }

    fn has_successors(&self, node: Node, need: Count, filler: Concept) -> bool {
        // A root's other neighbours may be blocked, and so not be in the model.
        let is_there =
            |other: Node| self.graph[node].parent.is_some() || self.graph[other].parent.is_none_or(|it| it == node);
        let neighbours = self.graph.neighbours(node, need.role).map(|edge| edge.0);
        let mut fitting = neighbours.filter(|&other| is_there(other) && self.graph.label(other, filler).is_some());
        if need.count == 1 {
            return fitting.next().is_some();
        }
        let mut sizes = FxHashMap::<_, u64>::default();
        fitting
            .flat_map(|other| &self.graph[other].groups)
            .any(|group| *sizes.entry(group.0).and_modify(|it| *it += 1).or_insert(1) >= need.count)
    }

    fn add_successors(
        &mut self,
        node: Node,
        need: Concept,
        count: Count,
        made: u64,
        filler: Concept,
    ) -> Result<(), Stop> {
        let (because, is_data) =
            (self.graph.label(node, need).unwrap_or_default(), self.program.roles[count.role.index()].is_data);
        let group = (made > 1).then(|| self.graph.add_group());
        for _ in 0..made {
            let child = self.graph.add_node(Some(node), None, is_data, if made == 1 { count.count } else { 1 });
            self.graph.add_edge(count.role, node, child, because);
            for label in
                [Template::ANY.into(), if is_data { Template::MADE_UP } else { Template::THING }.into(), filler]
            {
                self.add_label(child, label, because);
            }
            group.into_iter().for_each(|group| self.graph.join_group(child, group, because));
            self.tick()?;
        }
        Ok(())
    }
}
