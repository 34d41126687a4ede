//! Clauses that stand for witnesses.
//!
//! x ─R→ w[K], B(w), ∃R.B ⊑ C  ⟹  C(x). The key K is the existential's filler and whatever x forces on its
//! R-successors. So there is a clause for each least set of such universals that makes w a B.

use super::{Arg, Clause, Unfolding};
use crate::engine::{Atom, Concept, Existential, Node, Role, Step, Symbol, Target, Var};
use crate::error::Error;
use crate::reasoner::facts::term;
use crate::reasoner::session::Session;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::rc::Rc;

const TOO_MANY: &str = "too many combinations of universals say something about an unnamed individual";
const MAX_COMBINATIONS: usize = 200;

/// What a witness turns out to be.
struct Outcome {
    /// Sorted.
    types: Vec<Concept>,
    literal: Option<Arg>,
}

pub(super) struct Links {
    existentials: BTreeMap<Role, Rc<[Existential]>>,
    steps_to: FxHashMap<Concept, Vec<Step>>,
    /// For a link by each role, the steps that narrow its witness.
    universals: FxHashMap<Role, Rc<[Step]>>,
    outcomes: FxHashMap<Vec<Concept>, Rc<Outcome>>,
    /// Values are worked out only for witnesses that have elements, and not for those that cannot have any.
    has_values: bool,
}

impl Links {
    pub fn new(session: &Session<'_>) -> Self {
        let (engine, program) = (&session.engine, session.engine.program());
        let for_hierarchy: FxHashSet<_> = session.values.plan.arbitrary_values.values().map(|it| it.trigger).collect();
        let mut existentials: BTreeMap<Role, Vec<Existential>> = BTreeMap::new();
        for existential in program.existentials.iter().filter(|it| !for_hierarchy.contains(&it.trigger.concept)) {
            existentials.entry(existential.role).or_default().push(*existential);
        }
        let steps = || program.steps.iter().copied().filter(|step| step.from.bindings.is_none());
        let mut steps_to: FxHashMap<Concept, Vec<Step>> = FxHashMap::default();
        steps().for_each(|step| steps_to.entry(step.to.concept).or_default().push(step));
        let narrowing = |role: Role| steps().filter(|step| engine.implies(role.inverse(), step.role)).collect();
        Self {
            steps_to,
            universals: existentials.keys().map(|&role| (role, narrowing(role))).collect(),
            outcomes: FxHashMap::default(),
            has_values: existentials.values().flatten().any(is_value),
            existentials: existentials.into_iter().map(|(role, all)| (role, all.into())).collect(),
        }
    }
}

fn is_value(existential: &Existential) -> bool {
    matches!(existential.target, Target::Witness { sort: Concept::LITERAL, .. })
}

impl Unfolding<'_> {
    pub(super) fn clauses_through_links(&mut self, symbol: Symbol) -> Result<Vec<Clause>, Error> {
        let (x, mut clauses) = (Arg::Var(0), Vec::new());
        let existentials = |this: &Self, is_wanted: &dyn Fn(Role) -> bool| -> Vec<Existential> {
            let by_role = this.rules.links.existentials.iter().filter(|(role, _)| is_wanted(**role));
            by_role.flat_map(|(_, all)| all.iter()).copied().collect()
        };
        match symbol {
            Symbol::Concept(concept) => {
                for step in self.rules.links.steps_to.get(&concept).cloned().into_iter().flatten() {
                    let meets =
                        |outcome: &Outcome| outcome.types.binary_search(&step.from.concept).ok().map(|_| vec![x]);
                    for existential in existentials(self, &|role| self.session.engine.implies(role, step.role)) {
                        clauses.extend(self.clauses_through(existential, 1, &meets)?);
                    }
                }
            }
            Symbol::Table(table) => {
                for existential in existentials(self, &|role| role.table() == table) {
                    if is_value(&existential) {
                        clauses.extend(self.clauses_through(existential, 2, &|it| Some(vec![x, it.literal?]))?);
                    } else if matches!(existential.target, Target::Itself) {
                        let trigger = Atom::Is(existential.trigger.concept, Var::SUBJECT);
                        clauses.extend(self.translate(vec![x, x], &[trigger], None));
                    }
                }
            }
            Symbol::Equality => {}
        }
        Ok(clauses)
    }

    /// A clause for each least set of universals with whose witness `conclude` gives a head.
    fn clauses_through(
        &mut self,
        existential: Existential,
        arity: usize,
        conclude: &dyn Fn(&Outcome) -> Option<Vec<Arg>>,
    ) -> Result<Vec<Clause>, Error> {
        let Target::Witness { sort, filler } = existential.target else { return Ok(Vec::new()) };
        let (universals, has_values) =
            (self.rules.links.universals[&existential.role].clone(), self.rules.links.has_values);
        let outcome = |this: &mut Self, given: &[Concept]| {
            let applying =
                universals.iter().filter(|it| it.from.concept == Concept::THING || given.contains(&it.from.concept));
            this.outcome(applying.map(|step| step.to.concept).chain([sort, filler.concept]).collect())
        };
        let is_empty = |outcome: &Outcome| outcome.types.contains(&Concept::NOTHING);
        let suffices = |this: &mut Self, given: &[Concept]| {
            outcome(this, given).map(|outcome| conclude(&outcome).is_some() || has_values && is_empty(&outcome))
        };
        let mut conditions: Vec<Concept> = universals.iter().map(|step| step.from.concept).collect();
        conditions.sort_unstable();
        conditions.dedup();
        conditions.retain(|&condition| condition != Concept::THING);

        // Any other least set lacks some member of the one that was found (Reiter, 1987).
        let (mut open, mut tried, mut found) = (vec![conditions], FxHashSet::default(), Vec::<Vec<Concept>>::new());
        while let Some(candidates) = open.pop() {
            if tried.len() > MAX_COMBINATIONS {
                return Ok(vec![Clause::of(self.obstacle(TOO_MANY, []), arity)]);
            } else if !tried.insert(candidates.clone()) || !suffices(self, &candidates)? {
                continue;
            }
            let without = |set: &[Concept], member| Vec::from_iter(set.iter().copied().filter(|&it| it != member));
            let known = found.iter().find(|set| set.iter().all(|member| candidates.contains(member))).cloned();
            let mut least = known.clone().unwrap_or_else(|| candidates.clone());
            if known.is_none() {
                least.truncate(if suffices(self, &[])? { 0 } else { least.len() });
                for member in least.clone() {
                    if suffices(self, &without(&least, member))? {
                        least = without(&least, member);
                    }
                }
                found.push(least.clone());
            }
            open.extend(least.into_iter().map(|member| without(&candidates, member)));
        }
        let mut clauses = Vec::new();
        for given in found {
            let outcome = outcome(self, &given)?;
            let body = given.into_iter().chain([existential.trigger.concept]).map(|it| Atom::Is(it, Var::SUBJECT));
            let head = conclude(&outcome).filter(|_| !is_empty(&outcome));
            clauses.extend(head.and_then(|head| self.translate(head, &body.collect::<Vec<_>>(), None)));
        }
        Ok(clauses)
    }

    fn outcome(&mut self, mut key: Vec<Concept>) -> Result<Rc<Outcome>, Error> {
        key.sort_unstable();
        key.dedup();
        if let Some(known) = self.rules.links.outcomes.get(&key) {
            return Ok(known.clone());
        }
        let witness = self.session.engine.witness_for(&key);
        self.session.saturate()?;
        let read = |session: &Session<'_>| {
            let node: Node = session.engine.equality().find(witness);
            let mut types = session.engine.types(node).to_vec();
            types.extend_from_slice(session.engine.types(witness));
            types.sort_unstable();
            Outcome { types, literal: term(node).map(Arg::Term) }
        };
        let outcome = Rc::new(match self.rules.links.has_values {
            false => read(&self.session),
            true => self.session.suppose(|session| {
                session.engine.inhabit(vec![witness]);
                session.saturate().map(|()| read(session))
            })?,
        });
        self.rules.links.outcomes.insert(key, outcome.clone());
        Ok(outcome)
    }
}
