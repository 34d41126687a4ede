//! `∃R.A` for any role. Links are never composed: for a role with chains below it, the restriction is
//! unfolded into an automaton whose states are predicates and whose moves are single steps. Steps go
//! up as well as down, so a path may wander through witnesses in any way.

use super::Compiler;
use super::body::atom;
use super::paths::Move;
use super::roles::Chain;
use crate::engine::{Atom, Concept, LastColumn, Predicate, Role, Step, Var};

const IRREGULAR: &str = "its chains are not regular, so paths through unnamed individuals may be missed";
const TOO_LARGE: &str = "its chains nest too deeply to follow through unnamed individuals";
/// Automata can grow exponentially with the nesting of chains.
const MAX_STATES: usize = 2_000_000;
const MAX_NESTING: usize = 100;

/// The chains that define one class of equivalent roles.
#[derive(Clone)]
pub(super) struct Definition {
    equivalents: Vec<Role>,
    chains: Vec<Chain>,
    heads_below: Vec<Role>,
}

impl Compiler<'_> {
    /// The predicate for `∃role.filler`, over the filler's variables.
    pub(super) fn restriction(&mut self, role: Role, filler: Predicate) -> Predicate {
        let definition = self.roles.is_deep(role).then(|| self.definition(role));
        let role = definition.as_ref().map_or(role, |definition| definition.equivalents[0]);
        if let Some(&known) = self.restrictions.get(&(role, filler)) {
            return known;
        }
        let result = self.new_predicate(self.variable_count(filler));
        self.restrictions.insert((role, filler), result);
        match definition {
            _ if self.roles.is_top(role) => self.add_step_to_everywhere(filler, result),
            None => self.add_step(role, role, filler, result),
            Some(definition) => self.unfold(&definition, filler, result),
        }
        result
    }

    fn definition(&mut self, role: Role) -> std::rc::Rc<Definition> {
        let roles = &self.roles;
        let definition = self.definitions.entry(role).or_insert_with(|| {
            let equivalents = roles.equivalents(role);
            let chains = roles
                .uses
                .chains
                .iter()
                .filter(|chain| equivalents.contains(&chain.head) && roles.is_deep_chain(chain))
                .cloned()
                .collect();
            Definition { heads_below: roles.deep_heads_below(&equivalents), equivalents, chains }.into()
        });
        definition.clone()
    }

    /// R(x, y), A(y)  ⟹  B(x), for links and for the rows of `edges`.
    fn add_step(&mut self, role: Role, edges: Role, from: Predicate, to: Predicate) {
        let (mut body, arguments) = self.general_body(from);
        let source = body.fresh();
        body.atoms.push(Atom::edge(edges, source, Var::SUBJECT));
        self.add_rule(body, atom(to, source, &arguments));
        if self.roles.touches_links(role) {
            match &mut self.moves {
                Some(moves) => moves.push(Move { role: Some(role), from, to, origin: self.origin }),
                None => self.program().steps.push(Step { role, from, to }),
            }
        }
    }

    /// A(y)  ⟹  somewhere-A  ⟹  B(x), for the top property.
    fn add_step_to_everywhere(&mut self, from: Predicate, to: Predicate) {
        let (mut body, arguments) = self.general_body(from);
        let somewhere =
            Atom::Row(self.program().new_table(arguments.len(), LastColumn::Free), arguments.iter().copied().collect());
        self.add_rule(body.clone(), somewhere.clone());
        body.atoms[0] = somewhere;
        let anything = body.fresh();
        self.add_rule(body, atom(to, anything, &arguments));
    }

    pub(super) fn include(&mut self, sub: Predicate, sup: Predicate) {
        if sub != sup && sup.concept != Concept::THING {
            self.moves
                .iter_mut()
                .for_each(|moves| moves.push(Move { role: None, from: sub, to: sup, origin: self.origin }));
            let (body, arguments) = self.general_body(sub);
            self.add_rule(body, atom(sup, Var::SUBJECT, &arguments));
        }
    }

    fn unfold(&mut self, definition: &Definition, filler: Predicate, result: Predicate) {
        let role = definition.equivalents[0];
        let is_too_large = self.restrictions.len() > MAX_STATES || self.unfolding.len() > MAX_NESTING;
        if is_too_large || self.unfolding.contains(&role) {
            // The table still has every path between named individuals.
            self.leave_out(if is_too_large { TOO_LARGE } else { IRREGULAR });
            return self.add_step(role, role, filler, result);
        }
        self.unfolding.push(role);
        let is_same = |link: &Role| definition.equivalents.contains(link);
        // What is left to do once an R-path has ended: stop at the filler, or go on with R ∘ S ⊑ R.
        let is_extensible =
            filler.concept != Concept::THING && definition.chains.iter().any(|chain| is_same(&chain.links[0]));
        let after = if is_extensible { self.new_predicate(self.variable_count(filler)) } else { filler };
        self.include(filler, after);
        // The automaton repeats a transitive step by itself.
        let repeats = definition.chains.iter().any(|chain| chain.head == role && chain.is_transitivity());
        self.add_step(role, self.basis(role).filter(|_| repeats).unwrap_or(role), after, result);
        for &head in &definition.heads_below {
            let below = self.restriction(head, after);
            self.include(below, result);
        }
        let origin = self.origin;
        for chain in &definition.chains {
            self.origin = chain.origin;
            match &chain.links[..] {
                [first, ..] if is_same(first) && after.concept == Concept::THING => {}
                [first, second] if is_same(first) && is_same(second) => self.include(result, after),
                [first, rest @ ..] if is_same(first) => self.include_path(rest, after, after),
                [start @ .., last] if is_same(last) => self.include_path(start, result, result),
                links => self.include_path(links, after, result),
            }
        }
        self.origin = origin;
        self.unfolding.pop();
    }

    /// ∃R₁.∃R₂. … end ⊑ start
    fn include_path(&mut self, links: &[Role], end: Predicate, start: Predicate) {
        let path = links.iter().rev().fold(end, |rest, &link| self.restriction(link, rest));
        self.include(path, start);
    }

    /// OWL 2 forbids counting, loop tests and disjointness for a role with chains below it. They still
    /// apply to its table and its links, but not to longer paths through witnesses.
    pub(super) fn require_simple(&mut self, role: Role) {
        if self.roles.is_deep(role) {
            self.leave_out("its property is not simple, so paths through unnamed individuals may be missed");
        }
    }
}
