//! What a link by a role means, with all that the role inherits.

use super::by_concept::ByConcept;
use super::{Concept, Existential, Program, Role, Target};
use rustc_hash::FxHashSet;
use std::sync::OnceLock;

#[derive(Default)]
pub(super) struct LinkRole {
    /// The role and those above it, sorted.
    supers: Vec<Role>,
    /// The positions of the steps, under the concept that they start from.
    pub steps: ByConcept<u32>,
    /// Some step starts from less than everything.
    has_conditional_steps: bool,
    /// The positions of the at-most-ones that count such a link.
    pub counted_by: Vec<u32>,
    pub disjoint_with: Vec<(Role, Concept)>,
    pub loop_concepts: Vec<Concept>,
}

impl LinkRole {
    pub fn supers(&self) -> &[Role] {
        &self.supers
    }

    pub fn implies(&self, role: Role) -> bool {
        self.supers.binary_search(&role).is_ok()
    }
}

pub(super) struct LinkRoles {
    /// What is said of each role itself. `supers` has the direct ones only.
    told: Vec<LinkRole>,
    /// Filled on demand, since few roles ever label a link.
    inherited: Vec<OnceLock<LinkRole>>,
}

impl LinkRoles {
    pub fn new(program: &Program) -> Self {
        let roles = 0..program.tables.len() * 2;
        let mut told: Vec<LinkRole> = roles.clone().map(|_| LinkRole::default()).collect();
        for &(sub, sup) in &program.role_inclusions {
            told[sub.index()].supers.push(sup);
            told[sub.inverse().index()].supers.push(sup.inverse());
        }
        for (position, step) in (0..).zip(&program.steps) {
            told[step.role.index()].steps.push(step.from.concept, position);
        }
        for (position, at_most) in (0..).zip(&program.at_most_ones) {
            told[at_most.role.index()].counted_by.push(position);
        }
        for &(first, second, clash) in &program.disjoint_roles {
            for (a, b) in [(first, second), (second, first)] {
                told[a.index()].disjoint_with.push((b, clash));
                told[a.inverse().index()].disjoint_with.push((b.inverse(), clash));
            }
        }
        for &(role, concept) in &program.loop_tests {
            told[role.index()].loop_concepts.push(concept);
        }
        Self { told, inherited: roles.map(|_| OnceLock::new()).collect() }
    }

    /// Whether the witness for an existential is the same whatever else its parent is.
    pub fn is_prompt(&self, existential: &Existential) -> bool {
        let (down, up) = (self.get(existential.role), self.get(existential.role.inverse()));
        matches!(existential.target, Target::Witness { .. })
            && existential.trigger.bindings.is_none()
            && !self.can_merge(existential.role)
            && down.disjoint_with.is_empty()
            && !up.has_conditional_steps
    }

    /// Whether at-most-one counts a link by the role, from either end.
    pub fn can_merge(&self, role: Role) -> bool {
        [role, role.inverse()].into_iter().any(|role| !self.get(role).counted_by.is_empty())
    }

    pub fn get(&self, role: Role) -> &LinkRole {
        self.inherited[role.index()].get_or_init(|| {
            let mut all = LinkRole::default();
            let (mut seen, mut open) = (FxHashSet::from_iter([role]), vec![role]);
            while let Some(role) = open.pop() {
                let told = &self.told[role.index()];
                all.supers.push(role);
                all.steps.extend(&told.steps);
                all.counted_by.extend(&told.counted_by);
                all.disjoint_with.extend(&told.disjoint_with);
                all.loop_concepts.extend(&told.loop_concepts);
                open.extend(told.supers.iter().filter(|&&above| seen.insert(above)));
            }
            all.supers.sort_unstable();
            let has_conditional_steps = all.steps.concepts().any(|concept| concept != Concept::THING);
            all.has_conditional_steps = has_conditional_steps;
            all
        })
    }
}

/// Marks every role above a marked one.
pub(crate) fn upward_closure(mut marked: Vec<bool>, inclusions: &[(Role, Role)]) -> Vec<bool> {
    let mut edges: Vec<_> =
        inclusions.iter().flat_map(|&(sub, sup)| [(sub, sup), (sub.inverse(), sup.inverse())]).collect();
    edges.sort_unstable();
    let mut open: Vec<Role> = (0..marked.len() as u32).map(Role).filter(|role| marked[role.index()]).collect();
    while let Some(role) = open.pop() {
        let start = edges.partition_point(|edge| edge.0 < role);
        for &(_, above) in edges[start..].iter().take_while(|edge| edge.0 == role) {
            if !std::mem::replace(&mut marked[above.index()], true) {
                open.push(above);
            }
        }
    }
    marked
}
