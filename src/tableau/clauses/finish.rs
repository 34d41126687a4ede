//! What can be worked out only once all clauses are there.

use super::{Clausifier, Label};
use crate::tableau::Claim;
use crate::tableau::program::{Atom, Clause, Count, MAX_TRIED_VALUES, Meaning, Program, Slot, Template};
use smallvec::SmallVec;

/// Up to this many data values always get a node each, so that they can be tried one by one.
const FEW_VALUES: u64 = 8;

/// More than any other cost.
const MAKES_INDIVIDUALS: u8 = 4;

fn slots_of(atom: &Atom) -> SmallVec<[Slot; 4]> {
    match *atom {
        Atom::Is(_, ref variables, node) => variables.iter().copied().chain([node]).collect(),
        Atom::Edge(_, from, to) | Atom::Same(from, to) | Atom::Different(from, to) => [from, to][..].into(),
        Atom::Each(variable) => [variable][..].into(),
    }
}

/// At each step, the atom that leaves the least to search.
fn join_order(clause: &Clause, first: usize, program: &Program) -> SmallVec<[u16; 4]> {
    let (mut order, mut is_bound) = (SmallVec::<[u16; 4]>::new(), vec![false; clause.slots]);
    let mut next = Some(first);
    while let Some(position) = next {
        order.push(position as u16);
        slots_of(&clause.body[position]).into_iter().for_each(|slot| is_bound[slot] = true);
        let effort = |&position: &usize| match clause.body[position] {
            ref atom if slots_of(atom).iter().all(|&slot| is_bound[slot]) => 0,
            Atom::Is(template, ..) if matches!(program.info(template).meaning, Meaning::Individual(_)) => 1,
            Atom::Is(Template::KNOWN | Template::NAME, ref name, _) if is_bound[name[0]] => 1,
            Atom::Is(.., node) if is_bound[node] => 2,
            Atom::Edge(_, from, to) if is_bound[from] || is_bound[to] => 3,
            Atom::Is(Template::NAMED | Template::NAME | Template::CONSTANT, ..) => 5,
            Atom::Is(..) => 4,
            _ => 6,
        };
        next = (0..clause.body.len()).filter(|&position| !order.contains(&(position as u16))).min_by_key(effort);
    }
    order
}

impl Clausifier<'_> {
    /// Among more successors than all at-most restrictions together allow, one is counted by none, and can be copied.
    fn spare_successors(&mut self) {
        let templates = (0..).map(Template).zip(&self.program.templates);
        let limits: Vec<(Template, Count)> = templates
            .clone()
            .filter_map(|(it, info)| if let Meaning::AtMost(count) = info.meaning { Some((it, count)) } else { None })
            .collect();
        let needs: Vec<(Template, Count)> = templates
            .filter_map(
                |(it, info)| if let Meaning::AtLeast(count, 2..) = info.meaning { Some((it, count)) } else { None },
            )
            .collect();
        let has_loops = self.program.templates.iter().any(|info| matches!(info.meaning, Meaning::Loop(_)));
        let is_plain = !self.program.has_variables;
        let one_by_one = match self.program.marks_values || !self.program.values.is_empty() {
            _ if !self.program.unknowns.is_empty() => u64::MAX,
            true => MAX_TRIED_VALUES as u64,
            false => FEW_VALUES,
        };
        for (template, need) in needs {
            let above = self.above([need.role]);
            let relevant = || limits.iter().filter(|(_, limit)| above.contains(&limit.role));
            // A successor that counts its parent can merge its own successors into it, and so gain any role.
            let upwards = self.above([need.role.inverse()]);
            let counts_parent =
                !self.is_data(need.role) && limits.iter().any(|(_, limit)| upwards.contains(&limit.role));
            let counting = limits.iter().filter(|(_, limit)| counts_parent || above.contains(&limit.role));
            let allowed = counting.fold(0, |sum: u64, (_, limit)| sum.saturating_add(limit.count));
            let made = match self.is_data(need.role) {
                // One node stands for all, unless they may have to be told apart or counted.
                true if need.count > one_by_one && allowed == 0 => 1,
                // The parent and the node itself cannot be copied either, and a loop can make a successor one of them.
                false if !self.program.reaches_names => {
                    need.count.min(if allowed == 0 && !has_loops { 1 } else { allowed.saturating_add(3) })
                }
                _ => need.count,
            };
            self.info(template).meaning = Meaning::AtLeast(need, made);
            for &(limit, _) in relevant().filter(|(_, it)| {
                is_plain && it.count < need.count && [Template::ANY, need.filler].contains(&it.filler)
            }) {
                self.imply(&[Label::from(template), Label::from(limit)], &[]);
            }
        }
        self.program.needs_pairwise_blocking = self.has_inverses && !limits.is_empty();
    }

    /// An alternative that leads to new individuals is tried after one that does not.
    fn spread_costs(&mut self) {
        let templates = &mut self.program.templates;
        let mut sources = vec![Vec::new(); templates.len()];
        for (position, info) in templates.iter().enumerate() {
            info.implied.iter().for_each(|implied| sources[implied.index()].push(position));
        }
        let mut open: Vec<usize> =
            (0..templates.len()).filter(|&at| matches!(templates[at].meaning, Meaning::AtLeast(..))).collect();
        while let Some(position) = open.pop() {
            if templates[position].cost < MAKES_INDIVIDUALS {
                templates[position].cost += MAKES_INDIVIDUALS;
                open.append(&mut sources[position]);
            }
        }
    }

    pub(super) fn finish(mut self) -> Program {
        self.program.marks_values |=
            self.program.classes.contains_key(&Claim::MARK) || !self.program.unknowns.is_empty();
        self.spread_costs();
        self.spare_successors();
        let mut program = self.program;
        program.reaches_names |= program.has_variables;
        program.is_global |= program.reaches_names;
        for number in 0..program.clauses.len() {
            for (position, atom) in program.clauses[number].body.iter().enumerate() {
                let trigger = (number, join_order(&program.clauses[number], position, &program));
                match *atom {
                    Atom::Is(template, ..) => program.templates[template.index()].triggers.push(trigger),
                    Atom::Edge(role, ..) => program.roles[role.index()].triggers.push(trigger),
                    _ => {}
                }
            }
        }
        program
    }
}
