//! Adds facts, and draws what follows from them with no case split.

use super::graph::{CONSTANTS, Change, Concept, Fate, Node};
use super::reasons::Because;
use super::{Choice, Stop, Tableau};
use crate::model::Value;
use crate::tableau::program::{Meaning, Role, Template};

impl Tableau<'_> {
    /// Why the node cannot have the concept, if that is plain to see.
    pub(super) fn refutation(&self, node: Node, concept: Concept) -> Option<Because> {
        let denial = self.graph.label(node, concept.denied());
        if !self.graph[node].is_data || concept.is_denial() {
            return denial;
        }
        let Meaning::Range(set, is_negated, complement) = &self.program.info(self.template(concept)).meaning else {
            return denial;
        };
        let is_outside = || self.value_of(node).is_some_and(|it| set.contains(it) == Some(*is_negated));
        is_outside().then_some(Because::CERTAIN).or(denial).or_else(|| self.graph.label(node, (*complement).into()))
    }

    #[inline]
    pub(super) fn add_label(&mut self, node: Node, concept: Concept, because: Because) {
        if self.graph.add_label(node, concept, because)
            && let Some(refutation) = self.refutation(node, concept)
        {
            let both = self.reasons.union(because, refutation);
            self.fail(both);
        }
    }

    pub(super) fn apply(&mut self, choice: Choice, because: Because) {
        match choice {
            Choice::Is(node, concept) => self.add_label(node, concept, because),
            Choice::Edge(role, from, to) => self.graph.add_edge(role, from, to, because),
            Choice::Same(first, second) => self.merge(first, second, because),
            Choice::Different(first, second) => self.keep_apart(&[(first, because), (second, because)]),
            Choice::Root(node, name) => {
                let (root, merges) = self.root(name);
                let because = self.reasons.union(because, merges);
                self.merge(node, root, because)
            }
        }
    }

    pub(super) fn keep_apart(&mut self, members: &[(Node, Because)]) {
        let group = self.graph.add_group();
        for &(node, because) in members {
            if let Some(&(_, earlier)) = self.graph[node].groups.last().filter(|last| last.0 == group) {
                let both = self.reasons.union(earlier, because);
                return self.fail(both);
            }
            self.graph.join_group(node, group, because);
            self.note_constraint(node);
        }
    }

    fn note_constraint(&mut self, node: Node) {
        if self.is_open_value(node) {
            self.constrained.push_once(node);
        }
    }

    /// A root outlives any other node, and otherwise the older does. What hangs from the other is dropped, and is made
    /// again where it is needed.
    fn merge(&mut self, first: Node, second: Node, because: Because) {
        if let Some(both) = self.graph.difference(first, second) {
            let all = self.reasons.all(both.into_iter().chain([because]));
            return self.fail(all);
        } else if first == second {
            return;
        }
        let rank = |node: Node| {
            (self.graph[node].parent.is_some(), matches!(self.value_of(node), Some(Value::Opaque(_))), node)
        };
        let (kept, gone) = if rank(first) < rank(second) { (first, second) } else { (second, first) };
        self.graph.retire(gone, Fate::Merged(kept, because));
        let mut open = vec![gone];
        while let Some(parent) = open.pop() {
            for position in 0..self.graph[parent].edges.len() {
                let child = self.graph[parent].edges[position].1;
                if self.graph[child].parent == Some(parent) && self.graph.is_active(child) {
                    self.graph.retire(child, Fate::Pruned);
                    open.push(child);
                }
            }
        }
        let state = self.graph[gone].clone();
        for (concept, own) in state.labels.into_iter().filter(|label| label.0 != Template::MADE_UP.into()) {
            if self.graph.label(kept, concept).is_none() {
                let both = self.reasons.union(own, because);
                self.add_label(kept, concept, both);
            }
        }
        for (role, other, own) in state.edges {
            if other == gone || self.graph.is_active(other) {
                let both = self.reasons.union(own, because);
                self.graph.add_edge(role, kept, if other == gone { kept } else { other }, both);
            }
        }
        for (group, own) in state.groups {
            let both = self.reasons.union(own, because);
            self.graph.join_group(kept, group, both);
            if state.is_data && group != CONSTANTS {
                self.graph
                    .members(group)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .for_each(|member| self.note_constraint(member));
            }
        }
    }

    pub fn propagate(&mut self) -> Result<(), Stop> {
        while let Some(&change) = self.graph.trail.get(self.propagated).filter(|_| self.clash.is_none()) {
            self.propagated += 1;
            match change {
                Change::Label(node, concept, because) if !concept.is_denial() && self.graph.is_active(node) => {
                    self.follow_label(node, concept, because)?
                }
                Change::Edge(role, from, to, because) if self.graph.is_active(from) && self.graph.is_active(to) => {
                    for position in 0..self.program.roles[role.index()].supers.len() {
                        self.graph.add_edge(self.program.roles[role.index()].supers[position], from, to, because);
                    }
                    self.follow_edge(role, from, to, because)?;
                    self.follow_edge(role.inverse(), to, from, because)?;
                }
                _ => {}
            }
            self.tick()?;
        }
        Ok(())
    }

    fn send(&mut self, source: Concept, target: Template, node: Node, reasons: [Because; 2]) {
        let concept = self.sibling(source, target);
        if self.graph.label(node, concept).is_none() {
            let both = self.reasons.all(reasons);
            self.add_label(node, concept, both);
        }
    }

    fn follow_label(&mut self, node: Node, concept: Concept, because: Because) -> Result<(), Stop> {
        let info = self.program.info(self.template(concept));
        for &implied in &info.implied {
            let implied = self.sibling(concept, implied);
            self.add_label(node, implied, because);
        }
        if !info.steps.is_empty() || !info.counted_by.is_empty() {
            for position in 0..self.graph[node].edges.len() {
                let (role, other, edge) = self.graph[node].edges[position];
                if self.graph.is_active(other) {
                    info.steps
                        .iter()
                        .filter(|step| step.0 == role)
                        .for_each(|step| self.send(concept, step.1, other, [because, edge]));
                    if info.counted_by.contains(&role.inverse()) && !self.graph[other].limits.is_empty() {
                        self.crowded.push_once(other);
                    }
                }
            }
        }
        info.triggers.iter().try_for_each(|trigger| self.match_label(trigger, node, concept, because))?;
        match info.meaning {
            _ if !self.graph.is_active(node) => {}
            Meaning::Plain => {}
            Meaning::Individual(_) | Meaning::Literal(_) | Meaning::Variable => {
                self.nominal(concept).into_iter().for_each(|name| self.apply(Choice::Root(node, name), because))
            }
            Meaning::AtLeast(need, _) => {
                let filler = self.sibling(concept, need.filler);
                match self.nominal(filler).filter(|_| need.count == 1) {
                    Some(name) => {
                        let (value, merges) = self.root(name);
                        let both = self.reasons.union(because, merges);
                        self.graph.add_edge(need.role, node, value, both);
                    }
                    None => match self.only_neighbour(node, need.role).filter(|_| need.count == 1) {
                        Some((only, reasons)) => {
                            let all = self.reasons.all(reasons.into_iter().chain([because]));
                            self.add_label(only, filler, all);
                        }
                        None => self.graph.add_need(node, concept),
                    },
                }
            }
            Meaning::AtMost(_) => {
                self.graph.add_limit(node, concept);
                self.crowded.push_once(node);
            }
            Meaning::Loop(role) => self.graph.add_edge(role, node, node, because),
            Meaning::Range(..) => self.note_constraint(node),
        }
        Ok(())
    }

    fn follow_edge(&mut self, role: Role, from: Node, to: Node, edge: Because) -> Result<(), Stop> {
        let info = &self.program.roles[role.index()];
        for position in (0..self.graph[from].labels.len()).filter(|_| info.has_steps) {
            let (concept, because) = self.graph[from].labels[position];
            if !concept.is_denial() && self.graph.is_active(to) {
                let steps = self.program.info(self.template(concept)).steps.iter().filter(|step| step.0 == role);
                steps.for_each(|step| self.send(concept, step.1, to, [because, edge]));
            }
        }
        if info.is_counted && !self.graph[from].limits.is_empty() {
            self.crowded.push_once(from);
        }
        info.triggers.iter().try_for_each(|trigger| self.match_edge(trigger, from, to, edge))
    }
}
