//! Which roles can lead to, from or through a witness. Only those need more than their table.

use crate::engine::{Role, upward_closure};
use rustc_hash::{FxHashMap, FxHashSet};

/// `links[0] ∘ links[1] ∘ … ⊑ head`
#[derive(Clone)]
pub(super) struct Chain {
    pub links: Vec<Role>,
    pub head: Role,
    pub origin: Option<u32>,
}

impl Chain {
    pub fn is_transitivity(&self) -> bool {
        self.links == [self.head, self.head]
    }

    pub fn mirrored(&self) -> Self {
        Self {
            links: self.links.iter().rev().map(|link| link.inverse()).collect(),
            head: self.head.inverse(),
            origin: self.origin,
        }
    }
}

/// A path that goes down to a witness has to leave the witnesses again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detour {
    /// Only back up the link that it came down.
    AndBack,
    /// Also by an edge from a witness to a named individual.
    Anywhere,
}

/// How the ontology uses its roles.
#[derive(Default)]
pub(super) struct RoleUses {
    pub role_count: usize,
    pub inclusions: Vec<(Role, Role)>,
    /// Each with its mirror image.
    pub chains: Vec<Chain>,
    /// `∃R.C` on the right.
    pub existential: Vec<Role>,
    /// `∃R.Self` on the right.
    pub looping: Vec<Role>,
    /// `∃R.{a}` on the right.
    pub jumping: Vec<Role>,
    /// `≤1 R` on the right.
    pub counted: Vec<Role>,
    /// `{a}` on the right, other than as the whole filler of an existential.
    pub has_bare_nominals: bool,
    pub top: Option<Role>,
}

#[derive(Default)]
pub(super) struct RoleAnalysis {
    pub uses: RoleUses,
    direct_subs: FxHashMap<Role, Vec<Role>>,
    direct_supers: FxHashMap<Role, Vec<Role>>,
    /// Can lead from a node to its child.
    leads_down: Vec<bool>,
    /// Can label a link that at-most-one merges, and so turns around or into a loop.
    is_merged: Vec<bool>,
    loops: Vec<bool>,
    jumps: Vec<bool>,
    /// A witness can turn out to be a named individual.
    can_be_named: bool,
    /// Holds along chains that may run over links.
    is_deep: Vec<bool>,
}

fn holds(marks: &[bool], role: Role) -> bool {
    marks.get(role.index()) == Some(&true)
}

fn holds_either_way(marks: &[bool], role: Role) -> bool {
    holds(marks, role) || holds(marks, role.inverse())
}

fn reachable(
    edges: &FxHashMap<Role, Vec<Role>>,
    start: impl IntoIterator<Item = Role>,
    mut enters: impl FnMut(Role) -> bool,
) -> Vec<Role> {
    let mut seen = FxHashSet::default();
    let mut found: Vec<Role> = start.into_iter().filter(|&role| seen.insert(role)).collect();
    let mut next = 0;
    while let Some(&role) = found.get(next) {
        next += 1;
        if enters(role) {
            found.extend(edges.get(&role).into_iter().flatten().filter(|&&other| seen.insert(other)));
        }
    }
    found
}

impl RoleAnalysis {
    /// Whether the role can lead to or from a witness.
    pub fn has_witnesses(&self, role: Role) -> bool {
        holds_either_way(&self.leads_down, role)
    }

    /// Whether a class can give its members the role to themselves, or to a named individual.
    pub fn has_fixed_ends(&self, role: Role) -> bool {
        holds_either_way(&self.loops, role) || holds_either_way(&self.jumps, role)
    }

    pub fn new(uses: RoleUses) -> Self {
        let mut analysis = Self { uses, ..Self::default() };
        for &(sub, sup) in &analysis.uses.inclusions {
            for (sub, sup) in [(sub, sup), (sub.inverse(), sup.inverse())] {
                analysis.direct_subs.entry(sup).or_default().push(sub);
                analysis.direct_supers.entry(sub).or_default().push(sup);
            }
        }
        let uses = &analysis.uses;
        let counted: FxHashSet<Role> =
            reachable(&analysis.direct_subs, uses.counted.iter().flat_map(|&role| [role, role.inverse()]), |_| true)
                .into_iter()
                .collect();
        analysis.leads_down = analysis.above(uses.existential.iter().copied());
        analysis.is_merged = analysis.above(uses.existential.iter().copied().filter(|role| counted.contains(role)));
        analysis.loops = analysis.above(uses.looping.iter().copied());
        analysis.jumps = analysis.above(uses.jumping.iter().copied());
        analysis.can_be_named = analysis.uses.has_bare_nominals || analysis.counts_a_jump();
        loop {
            let deep_chains = analysis.uses.chains.iter().filter(|chain| analysis.is_deep_chain(chain));
            let is_deep = analysis.above(deep_chains.map(|chain| chain.head));
            if is_deep == analysis.is_deep {
                return analysis;
            }
            analysis.is_deep = is_deep;
        }
    }

    /// Whether at-most-one counts an edge between a witness and a named individual, or a path that has one.
    fn counts_a_jump(&self) -> bool {
        let mut has_jump = self.jumps.clone();
        loop {
            let chains = self.uses.chains.iter();
            let chains = chains.filter(|chain| chain.links.iter().any(|&link| holds_either_way(&has_jump, link)));
            let more = self.above(chains.map(|chain| chain.head).chain(self.uses.jumping.iter().copied()));
            if more == has_jump {
                return self.uses.counted.iter().any(|&role| holds_either_way(&has_jump, role));
            }
            has_jump = more;
        }
    }

    fn above(&self, roles: impl Iterator<Item = Role>) -> Vec<bool> {
        let mut marked = vec![false; self.uses.role_count];
        roles.for_each(|role| marked[role.index()] = true);
        upward_closure(marked, &self.uses.inclusions)
    }

    pub fn is_top(&self, role: Role) -> bool {
        self.uses.top.is_some_and(|top| top.table() == role.table())
    }

    pub fn touches_links(&self, role: Role) -> bool {
        holds_either_way(&self.leads_down, role) || holds_either_way(&self.loops, role)
    }

    /// Whether the role can lead from a node to its child.
    pub fn can_lead_down(&self, role: Role) -> bool {
        holds(&self.leads_down, role) || holds_either_way(&self.is_merged, role)
    }

    pub fn is_deep(&self, role: Role) -> bool {
        holds(&self.is_deep, role)
    }

    pub fn is_deep_chain(&self, chain: &Chain) -> bool {
        chain.links.iter().any(|&link| self.touches_links(link) || self.is_deep(link))
    }

    /// Whether every pair in the role is in its table, or at least every pair with a known target.
    pub fn tables_suffice(&self, role: Role, target_is_known: bool) -> bool {
        let leads_up = holds(&self.leads_down, role.inverse()) || holds(&self.is_merged, role);
        !self.is_top(role) && !self.is_deep(role) && if target_is_known { !leads_up } else { !self.touches_links(role) }
    }

    /// The roles that are equivalent to `role`, sorted.
    pub fn equivalents(&self, role: Role) -> Vec<Role> {
        let supers: FxHashSet<Role> = reachable(&self.direct_supers, [role], |_| true).into_iter().collect();
        let mut equivalents = reachable(&self.direct_subs, [role], |sub| supers.contains(&sub));
        equivalents.retain(|sub| supers.contains(sub));
        equivalents.sort_unstable();
        equivalents
    }

    /// The highest heads of deep chains strictly below a class of equivalent roles.
    pub fn deep_heads_below(&self, equivalents: &[Role]) -> Vec<Role> {
        let is_head = |role: Role| {
            !equivalents.contains(&role)
                && self.uses.chains.iter().any(|chain| chain.head == role && self.is_deep_chain(chain))
        };
        let mut heads =
            reachable(&self.direct_subs, equivalents.iter().copied(), |role| self.is_deep(role) && !is_head(role));
        heads.retain(|&role| is_head(role));
        heads
    }

    /// How a path for `role` between two named individuals can run through witnesses, if it can.
    pub fn detour(&self, role: Role) -> Option<Detour> {
        let mut steps = vec![role];
        loop {
            let below: FxHashSet<Role> =
                reachable(&self.direct_subs, steps.iter().copied(), |_| true).into_iter().collect();
            let links =
                self.uses.chains.iter().filter(|chain| below.contains(&chain.head)).flat_map(|chain| &chain.links);
            let more: Vec<Role> = links.copied().filter(|link| !below.contains(link)).collect();
            if more.is_empty() {
                let can_return =
                    self.uses.existential.iter().any(|link| below.contains(link) && below.contains(&link.inverse()));
                let can_jump = self.can_be_named || steps.iter().any(|&step| holds_either_way(&self.jumps, step));
                let can_return = can_return || steps.iter().any(|&step| holds_either_way(&self.is_merged, step));
                return if can_jump { Some(Detour::Anywhere) } else { can_return.then_some(Detour::AndBack) };
            }
            steps.extend(more);
        }
    }
}
