//! Finds the matches of a clause that a new fact takes part in, and requires their heads.

use super::graph::{Concept, Node};
use super::reasons::Because;
use super::{Choice, Choices, Name, Stop, Tableau};
use crate::model::Value;
use crate::tableau::program::{Atom, Clause, Computation, Meaning, Slot, Template, Trigger};
use smallvec::{SmallVec, smallvec};

const UNBOUND: u32 = u32::MAX;

/// What each slot holds, and why each atom so far holds.
#[derive(Clone)]
struct Match {
    slots: SmallVec<[u32; 8]>,
    reasons: SmallVec<[Because; 8]>,
}

impl Match {
    fn get(&self, slot: Slot) -> Option<u32> {
        Some(self.slots[slot]).filter(|&value| value != UNBOUND)
    }

    fn with(&self, bindings: impl IntoIterator<Item = (Slot, u32)>, because: Because) -> Option<Self> {
        let mut extended = self.clone();
        for (slot, value) in bindings {
            if std::mem::replace(&mut extended.slots[slot], value) != value && self.slots[slot] != UNBOUND {
                return None;
            }
        }
        extended.reasons.extend((because != Because::CERTAIN).then_some(because));
        Some(extended)
    }
}

impl Tableau<'_> {
    pub(super) fn match_label(
        &mut self,
        (number, order): &Trigger,
        node: Node,
        concept: Concept,
        because: Because,
    ) -> Result<(), Stop> {
        let clause = &self.program.clauses[*number];
        let mut start = Match { slots: smallvec![UNBOUND; clause.slots], reasons: smallvec![because] };
        let Atom::Is(_, variables, subject) = &clause.body[usize::from(order[0])] else { return Ok(()) };
        start.slots[*subject] = node.0;
        variables.iter().zip(self.arguments(concept)).for_each(|(&slot, &name)| start.slots[slot] = name);
        self.extend(clause, &order[1..], start)
    }

    pub(super) fn match_edge(
        &mut self,
        (number, order): &Trigger,
        from: Node,
        to: Node,
        because: Because,
    ) -> Result<(), Stop> {
        let clause = &self.program.clauses[*number];
        let mut start = Match { slots: smallvec![UNBOUND; clause.slots], reasons: smallvec![because] };
        match clause.body[usize::from(order[0])] {
            Atom::Edge(_, source, target) if source != target || from == to => {
                (start.slots[source], start.slots[target]) = (from.0, to.0);
                self.extend(clause, &order[1..], start)
            }
            _ => Ok(()),
        }
    }

    /// The nodes that may have the template.
    fn candidates(&mut self, template: Template, variables: &[Slot], found: &Match) -> Vec<Node> {
        let name = match (template, &self.program.info(template).meaning) {
            (_, &Meaning::Individual(individual)) => Some(self.name(Name::Individual(individual))),
            (Template::KNOWN | Template::NAME, _) => found.get(variables[0]),
            _ => None,
        };
        match name {
            Some(name) => Vec::from_iter(self.find(name).map(|found| found.0)),
            None => self.graph.active().collect(),
        }
    }

    fn matches_of(&mut self, atom: &Atom, found: &Match) -> Vec<Match> {
        match *atom {
            Atom::Is(template, ref variables, subject) => {
                let nodes =
                    found.get(subject).map_or_else(|| self.candidates(template, variables, found), |it| vec![Node(it)]);
                let mut matches = Vec::new();
                for node in nodes {
                    if variables.is_empty() {
                        matches.extend(
                            self.graph.label(node, template.into()).and_then(|it| found.with([(subject, node.0)], it)),
                        );
                        continue;
                    }
                    for &(concept, because) in
                        self.graph[node].labels.iter().filter(|it| !it.0.is_denial() && self.template(it.0) == template)
                    {
                        let names = variables.iter().copied().zip(self.arguments(concept).iter().copied());
                        matches.extend(found.with(names.chain([(subject, node.0)]), because));
                    }
                }
                matches
            }
            Atom::Edge(role, source, target) => {
                let (role, source, target) =
                    if found.get(source).is_none() { (role.inverse(), target, source) } else { (role, source, target) };
                let nodes: Vec<Node> =
                    found.get(source).map_or_else(|| self.graph.active().collect(), |it| vec![Node(it)]);
                let edges =
                    nodes.into_iter().flat_map(|from| self.graph.neighbours(from, role).map(move |edge| (from, edge)));
                let edges = edges.filter(|(from, (to, _))| source != target || from == to);
                edges
                    .filter_map(|(from, (to, because))| found.with([(source, from.0), (target, to.0)], because))
                    .collect()
            }
            Atom::Each(variable) => {
                self.known.iter().filter_map(|&name| found.with([(variable, name)], Because::CERTAIN)).collect()
            }
            Atom::Same(..) | Atom::Different(..) => Vec::new(),
        }
    }

    fn extend(&mut self, clause: &Clause, mut order: &[u16], mut found: Match) -> Result<(), Stop> {
        while let Some((&position, rest)) = order.split_first() {
            let atom = &clause.body[usize::from(position)];
            let holds = match *atom {
                Atom::Is(template, ref variables, subject)
                    if variables.iter().chain([&subject]).all(|&it| found.get(it).is_some()) =>
                {
                    let concept = self.bound(template, variables, &found);
                    self.graph.label(Node(found.slots[subject]), concept)
                }
                Atom::Edge(role, from, to) if found.get(from).and(found.get(to)).is_some() => {
                    self.graph.edge(role, Node(found.slots[from]), Node(found.slots[to]))
                }
                _ => {
                    let matches = self.matches_of(atom, &found);
                    return matches
                        .into_iter()
                        .try_for_each(|found| self.tick().and_then(|()| self.extend(clause, rest, found)));
                }
            };
            let Some(because) = holds else { return Ok(()) };
            found.reasons.push(because);
            order = rest;
        }
        self.compute(clause, &clause.computations, found);
        Ok(())
    }

    fn bound(&mut self, template: Template, variables: &[Slot], found: &Match) -> Concept {
        self.instance(template, &variables.iter().map(|&slot| found.slots[slot]).collect::<SmallVec<[u32; 4]>>())
    }

    fn compute(&mut self, clause: &Clause, computations: &[Computation], found: Match) {
        let Some((computation, rest)) = computations.split_first() else { return self.conclude(clause, &found) };
        let value = |operand: &Result<Slot, Value>| match operand {
            Ok(slot) => self.value_of(Node(found.get(*slot)?)).cloned(),
            Err(value) => Some(value.clone()),
        };
        match computation {
            Computation::InRange(set, operand) => match value(operand).and_then(|it| set.contains(&it)) {
                Some(true) => self.compute(clause, rest, found),
                Some(false) => {}
                None => self.has_doubtful_values = true,
            },
            Computation::BuiltIn(built_in, operands) => {
                let solutions = built_in.solve(&operands.iter().map(value).collect::<Vec<_>>());
                self.has_doubtful_values |= solutions.is_err();
                for solution in solutions.into_iter().flatten() {
                    let mut solved = found.clone();
                    for (slot, value) in
                        operands.iter().zip(solution).filter_map(|(it, value)| Some((*it.as_ref().ok()?, value)))
                    {
                        if found.get(slot).is_none() {
                            let name = self.name(Name::Value(value));
                            solved.slots[slot] = self.root(name).0.0;
                        }
                    }
                    self.compute(clause, rest, solved);
                }
            }
        }
    }

    fn conclude(&mut self, clause: &Clause, found: &Match) {
        if self.clash.is_some() {
            return;
        }
        let (node, mut choices) = (|slot: Slot| Node(found.slots[slot]), Choices::new());
        for atom in &clause.head {
            choices.push(match *atom {
                Atom::Is(template, ref variables, subject) => {
                    let concept = self.bound(template, variables, found);
                    if self.graph.label(node(subject), concept).is_some() {
                        return;
                    }
                    Choice::Is(node(subject), concept)
                }
                Atom::Edge(role, from, to) => Choice::Edge(role, node(from), node(to)),
                Atom::Same(first, second) => Choice::Same(node(first), node(second)),
                Atom::Different(first, second) => Choice::Different(node(first), node(second)),
                Atom::Each(_) => continue,
            });
        }
        let because = self.reasons.all(found.reasons.iter().copied());
        self.require(choices, because);
        if self.clash.is_some() {
            self.last_clash = (clause.origin, found.get(0).and_then(|subject| self.individual_above(Node(subject))));
        }
    }
}
