//! The program, indexed to be read backwards.

use super::links::{self, all_links};
use crate::engine::anonymous::Anonymous;
use crate::engine::{Atom, Engine, Rule, Symbol, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

/// Where the facts of a predicate come from, apart from rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Supply {
    None,
    /// They are read for the goals that ask for them.
    Stored,
    /// They come unasked, once the rest of a rule's body holds.
    Computed,
}

pub(super) struct Clause {
    pub head: Atom,
    pub body: SmallVec<[Atom; 2]>,
    pub variable_count: usize,
    /// The variables of which every value matters, whatever the goal is.
    pub kept: SmallVec<[Var; 2]>,
}

#[derive(Default)]
pub(super) struct Plan {
    pub clauses: Vec<Clause>,
    pub by_head: FxHashMap<Symbol, Vec<u32>>,
    /// The clause, atom and column in which an unnamed node makes a rule ask about other nodes.
    pub crossings: FxHashMap<Symbol, Vec<(u32, u16, usize)>>,
    pub stored: FxHashSet<Symbol>,
    /// The predicates whose facts are all in the program.
    pub constants: FxHashSet<Symbol>,
    pub can_merge: bool,
    /// A witness can turn out to be any individual, so that all of them matter to every goal.
    pub has_escapes: bool,
}

fn variables<'a>(atoms: impl IntoIterator<Item = &'a Atom>) -> SmallVec<[Var; 2]> {
    let mut variables: SmallVec<[Var; 2]> = atoms.into_iter().flat_map(Atom::arguments).copied().collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

impl Plan {
    pub fn new(engine: &Engine, supply: impl Fn(Symbol) -> Supply) -> Self {
        let (program, mut plan) = (&engine.program, Self::default());
        let anonymous = Anonymous::new(engine);
        program.rules.iter().for_each(|rule| plan.add_rule(rule, &anonymous, &supply));
        for (head, mut body) in links::dependencies(engine).into_iter().collect::<indexmap::IndexSet<_>>() {
            let kept = variables(&body);
            body.retain(|atom| supply(atom.symbol()) != Supply::Computed);
            plan.add(head, body, kept);
        }
        let symbols = plan.clauses.iter().flat_map(|clause| &clause.body).map(Atom::symbol);
        plan.stored = symbols.filter(|&symbol| supply(symbol) == Supply::Stored).collect();
        plan.constants = program.facts.iter().map(Atom::symbol).collect();

        // Stated equalities never go into a table, so a rule that reads only a table with no rules is idle.
        let is_idle = |clause: &Clause| match clause.body[..] {
            [Atom::Row(table, _)] => !plan.by_head.contains_key(&Symbol::Table(table)),
            _ => false,
        };
        let equalities = plan.by_head.get(&Symbol::Equality).into_iter().flatten();
        plan.can_merge = equalities.map(|&position| &plan.clauses[position as usize]).any(|clause| !is_idle(clause));
        plan.has_escapes = anonymous.escapes(program).next().is_some();
        plan
    }

    fn add(&mut self, head: Atom, body: SmallVec<[Atom; 2]>, kept: SmallVec<[Var; 2]>) {
        let heads: SmallVec<[Atom; 2]> = match head {
            Atom::Same([a, b]) => smallvec![head, Atom::Same([b, a])],
            _ => smallvec![head],
        };
        for head in heads {
            let variable_count = variables(body.iter().chain([&head])).last().map_or(0, |last| last.0 as usize + 1);
            self.by_head.entry(head.symbol()).or_default().push(self.clauses.len() as u32);
            self.clauses.push(Clause { head, body: body.clone(), variable_count, kept: kept.clone() });
        }
    }

    fn add_rule(&mut self, rule: &Rule, anonymous: &Anonymous, supply: impl Fn(Symbol) -> Supply) {
        let (computed, body): (SmallVec<[Atom; 2]>, SmallVec<[Atom; 2]>) =
            rule.body.iter().cloned().partition(|atom| supply(atom.symbol()) == Supply::Computed);
        let mut is_hidden = false;
        for variable in variables(&body).into_iter().filter(|&variable| anonymous.admits(&rule.body, variable)) {
            is_hidden |= !rule.head.arguments().contains(&variable);
            let column = |atom: &Atom| atom.arguments().iter().position(|&other| other == variable);
            // Rows about unnamed nodes are rare, so one of those is the atom to wait for.
            let places = body.iter().zip(0..).filter_map(|(atom, position)| Some((atom, position, column(atom)?)));
            let rarest = places.max_by_key(|(atom, ..)| atom.arguments().len());
            if let Some((atom, position, at)) = rarest.filter(|_| body.iter().any(|atom| column(atom).is_none())) {
                self.crossings.entry(atom.symbol()).or_default().push((self.clauses.len() as u32, position, at));
            }
        }
        self.add(rule.head.clone(), body, variables(&computed));
        // No goal leads from a named node to a witness that has a row with it. It may hang from any individual.
        if is_hidden {
            let anywhere = Var(variables([&rule.head]).last().map_or(0, |last| last.0 + 1));
            self.add(rule.head.clone(), smallvec![all_links(anywhere)], smallvec![anywhere]);
        }
    }
}
