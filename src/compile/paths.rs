//! Finds the pairs of named individuals that a chain connects by way of witnesses.
//!
//! `R(x, z)` holds if `x ∈ ∃R.{z}`, and that restriction is an automaton whose states carry `z`. Taking
//! `z` down into witnesses makes it part of their keys, so each individual gets witnesses of its own.
//! That is needed only if a path can leave them for another individual. Otherwise a copy of the
//! automaton goes down in its place, and carries just the state in which it set out.

use super::Compiler;
use super::body::{Body, atom};
use super::roles::{Chain, Detour};
use crate::engine::{Atom, Concept, LastColumn, Predicate, Role, Step, Var};
use crate::model::Interner;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// A transition of an automaton: along a role, or on the spot.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub role: Option<Role>,
    pub from: Predicate,
    pub to: Predicate,
    pub origin: Option<u32>,
}

/// `start`, and the states that `next` leads to from there.
fn reachable(
    moves: &[Move],
    mut start: Interner<Predicate>,
    next: fn(&Move) -> (Predicate, Predicate),
) -> Interner<Predicate> {
    let mut edges: FxHashMap<Predicate, Vec<Predicate>> = FxHashMap::default();
    moves.iter().map(next).for_each(|(from, to)| edges.entry(from).or_default().push(to));
    let mut done = 0;
    while let Some(state) = start.get_index(done).copied() {
        start.extend(edges.get(&state).into_iter().flatten());
        done += 1;
    }
    start
}

impl Compiler<'_> {
    pub(super) fn compile_paths(&mut self) {
        let is_needed = |chain: &&Chain| self.roles.is_deep_chain(chain) && chain.head == Role::of(chain.head.table());
        let mut heads: Vec<_> =
            self.roles.uses.chains.iter().filter(is_needed).map(|chain| (chain.head, chain.origin)).collect();
        heads.sort_unstable();
        heads.dedup_by_key(|(head, _)| *head);
        let detours: Vec<_> = heads.iter().map(|&(head, _)| self.roles.detour(head)).collect();
        let [anywhere, and_back] = [Detour::Anywhere, Detour::AndBack].map(|wanted| {
            heads
                .iter()
                .zip(&detours)
                .filter(|(_, detour)| **detour == Some(wanted))
                .map(|(head, _)| *head)
                .collect::<Vec<_>>()
        });
        self.add_automata(&anywhere);
        self.moves = Some(Vec::new());
        self.add_automata(&and_back);
        let moves = self.moves.take().unwrap_or_default();
        self.add_round_trips(&moves);
        self.origin = None;
    }

    /// x ∈ ∃R.{z}  ⟹  R(x, z)
    fn add_automata(&mut self, heads: &[(Role, Option<u32>)]) {
        if heads.is_empty() {
            return;
        }
        self.origin = None;
        let is_end = self.new_predicate(1);
        if self.moves.is_some() {
            self.implicit_end = Some(is_end);
        } else {
            // Steps carry rows across links.
            self.add_rule(Body::of(Concept::ENDPOINT.into(), &[]), atom(is_end, Var::SUBJECT, &[Var::SUBJECT]));
        }
        for &(head, origin) in heads {
            self.origin = origin;
            let reaches_end = self.restriction(head, is_end);
            let (mut body, end) = self.general_body(reaches_end);
            body.atoms.push(Atom::Is(Concept::ENDPOINT, Var::SUBJECT));
            self.add_rule(body, Atom::edge(head, Var::SUBJECT, end[0]));
        }
    }

    /// With `Q′` the copy of state `Q`, and `p` a marker for state `P`:
    ///
    /// P(x; z)  ⟹  P′(x; p), Waits(x, p, z)          Q′(x; p), Waits(x, p, z)  ⟹  Q(x; z)
    fn add_round_trips(&mut self, moves: &[Move]) {
        let origins: FxHashMap<Predicate, Option<u32>> =
            moves.iter().flat_map(|step| [(step.from, step.origin), (step.to, step.origin)]).collect();
        let crosses =
            |step: &&Move, turn: fn(Role) -> Role| step.role.is_some_and(|role| self.roles.can_lead_down(turn(role)));
        let departures: Interner<Predicate> =
            moves.iter().filter(|step| crosses(step, Role::inverse)).map(|step| step.from).collect();
        let arrivals: Interner<Predicate> =
            moves.iter().filter(|step| crosses(step, |role| role)).map(|step| step.to).collect();
        let leads_back = reachable(moves, arrivals.clone(), |step| (step.to, step.from));
        let on_the_way = reachable(moves, departures.clone(), |step| (step.from, step.to));
        let copies: FxHashMap<Predicate, Predicate> = on_the_way
            .into_iter()
            .filter(|state| leads_back.contains(state))
            .map(|state| (state, self.new_predicate(1)))
            .collect();
        for step in moves {
            self.origin = step.origin;
            match (step.role, copies.get(&step.from), copies.get(&step.to)) {
                (Some(role), Some(&from), Some(&to)) => self.program().steps.push(Step { role, from, to }),
                (None, Some(&from), Some(&to)) => self.include(from, to),
                _ => {}
            }
        }
        let (x, waiting) = (Var::SUBJECT, self.program().new_table(3, LastColumn::Free));
        let waits = |marker, z| Atom::Row(waiting, smallvec![x, marker, z]);
        for (state, &copy) in departures.into_iter().filter_map(|state| Some((state, copies.get(&state)?))) {
            self.origin = origins[&state];
            let (mut body, end) = self.general_body(state);
            let marker = body.constant(self.program().new_marker());
            self.add_rule(body.clone(), atom(copy, x, &[marker]));
            self.add_rule(body, waits(marker, end[0]));
        }
        let (marker, z) = (Var(1), Var(2));
        for (state, &copy) in arrivals.into_iter().filter_map(|state| Some((state, copies.get(&state)?))) {
            self.origin = origins[&state];
            self.add_rule(Body::from_iter([atom(copy, x, &[marker]), waits(marker, z)]), atom(state, x, &[z]));
        }
    }
}
