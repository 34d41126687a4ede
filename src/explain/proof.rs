//! Runs a chase towards a claim, and reads the proof off it.

use super::case::Case;
use super::chase::{Chase, Fact, Match, Origin, Why};
use super::rules::{Names, Rule, atom_of, conjuncts, is_made_up, rules_of, rules_say_all, variable};
use super::wording::Wording;
use super::{Binding, Proof, Reason, Step};
use crate::error::Error;
use crate::model::vocabulary::NOTHING;
use crate::model::{Argument, Class, Content, Interner, Property, RuleAtom};

/// A claim with more parts gets a justification instead.
const MAX_GOALS: usize = 20;

#[derive(Clone, Copy)]
pub(super) enum Effort {
    /// For many premises, most of which lead nowhere.
    Brief,
    /// For premises that are all needed.
    Thorough,
}

impl Effort {
    pub fn fuel(self, premises: usize) -> usize {
        match self {
            Self::Brief => 200_000 + 100 * premises.min(100_000),
            Self::Thorough => 5_000_000,
        }
    }
}

/// If the body held, then so would the head. With no head, there would be a contradiction.
#[derive(Clone)]
pub(super) struct Goal {
    pub body: Vec<RuleAtom>,
    pub head: Option<RuleAtom>,
}

pub(super) struct Found {
    pub proofs: Vec<Proof>,
    /// Those that the proofs use.
    pub premises: Vec<usize>,
}

impl Case<'_> {
    /// All that has to be shown for a claim. Empty if a chase cannot show it.
    pub fn goals(&mut self, claim: &Content) -> Vec<Goal> {
        let rules = match claim {
            &Content::Fact(fact) => {
                vec![Rule { body: Vec::new(), head: vec![atom_of(fact, &mut self.ontology)], is_safe: false }]
            }
            Content::Axiom(axiom) if rules_say_all(axiom) => rules_of(claim, &self.ontology, &self.dataset.terms),
            _ => Vec::new(),
        };
        let mut goals = Vec::new();
        for Rule { body, head, .. } in rules {
            let is_computed = body.iter().any(|atom| matches!(atom, RuleAtom::BuiltIn(..)));
            if is_computed || !Names::of(body.iter().chain(&head), &self.ontology).variables.is_empty() {
                return Vec::new();
            }
            goals.extend(head.is_empty().then(|| Goal { body: body.clone(), head: None }));
            head.into_iter().for_each(|atom| self.split(body.clone(), atom, &mut goals));
        }
        goals
    }

    /// Moves what the head says under an "if" or a "not" into the body.
    fn split(&self, body: Vec<RuleAtom>, head: RuleAtom, goals: &mut Vec<Goal>) {
        let with = |atom| [&body[..], &[atom]].concat();
        let (class, member) = match head {
            RuleAtom::Class(class, member) if goals.len() <= MAX_GOALS => (class, member),
            RuleAtom::Different(a, b) => return goals.push(Goal { body: with(RuleAtom::Same(a, b)), head: None }),
            _ => return goals.push(Goal { body, head: Some(head) }),
        };
        // A new variable: the body has grown since the last, and the axiom's own have low numbers.
        let value = variable(2000 + body.len() as u32);
        let has_value = |property| with(RuleAtom::ObjectProperty(property, member, value));
        for part in conjuncts(class, &self.ontology) {
            match *self.ontology.class(part) {
                Class::Named(NOTHING) => goals.push(Goal { body: body.clone(), head: None }),
                Class::ComplementOf(operand) => {
                    goals.push(Goal { body: with(RuleAtom::Class(operand, member)), head: None })
                }
                Class::AllValuesFrom(property, filler) => {
                    self.split(has_value(property), RuleAtom::Class(filler, value), goals)
                }
                Class::DataAllValuesFrom(ref names, range) if names.len() == 1 => {
                    self.split(has_value(Property::named(names[0])), RuleAtom::DataRange(range, value), goals)
                }
                _ => goals.push(Goal { body: body.clone(), head: Some(RuleAtom::Class(part, member)) }),
            }
        }
    }

    /// `None` unless every claim is proved.
    pub fn prove(&mut self, premises: &[usize], effort: Effort) -> Result<Option<Found>, Error> {
        let (mut found, mut used) = (Vec::new(), Interner::default());
        let mut claims = Vec::from_iter(self.claims.clone().into_iter().map(Some));
        claims.extend(claims.is_empty().then_some(None));
        for claim in claims {
            let text =
                claim.as_ref().map_or_else(|| "a contradiction".to_owned(), |it| Wording::new(self).statement(it).text);
            let stated = premises.iter().copied().find(|&position| Some(&self.premises[position]) == claim.as_ref());
            if let Some(claim) = claim.as_ref().filter(|_| stated.is_some() || self.excerpt.is_asserted) {
                let (conclusion, (axiom, bindings, premises)) =
                    (Wording::new(self).statement(claim), Default::default());
                let step = Step { conclusion, reason: Reason::Asserted, axiom, bindings, premises };
                found.push(Proof { claim: text, steps: vec![step] });
                used.extend(stated);
                continue;
            }
            let goals = claim.map_or_else(|| vec![Goal { body: Vec::new(), head: None }], |claim| self.goals(&claim));
            if goals.is_empty() || goals.len() > MAX_GOALS {
                return Ok(None);
            }
            for goal in goals {
                let mut chase = Chase::new(self, premises, effort.fuel(premises.len()));
                let Some((root, why)) = chase.reach(&goal)? else { return Ok(None) };
                found.push(Proof { claim: text.clone(), steps: chase.steps_to(root, why, &mut used) });
            }
        }
        Ok(Some(Found { proofs: found, premises: used.into_iter().collect() }))
    }
}

impl Chase<'_, '_> {
    /// Adds the body as facts about new individuals. The match binds the goal's variables to those.
    pub fn suppose(&mut self, goal: &Goal) -> Match {
        let mut given = Match::default();
        for argument in goal.body.iter().chain(&goal.head).flat_map(RuleAtom::arguments) {
            if let Argument::Term(name) = argument {
                self.node(name);
            }
            if given.value_of(argument).is_some() {
                continue;
            }
            let (ontology, number) = (&self.case.ontology, given.bindings.len());
            let class = goal.body.iter().find_map(|atom| match *atom {
                RuleAtom::Class(class, member) if member == argument => Some(class),
                _ => None,
            });
            let is_value = goal.body.iter().any(|atom| match *atom {
                RuleAtom::ObjectProperty(property, _, value) => value == argument && ontology.kinds.is_data(property),
                _ => false,
            });
            let class = class.filter(|&it| matches!(ontology.class(it), Class::Named(_)));
            let node = self.new_node(Origin::Supposed { number, class, is_value });
            given.bindings.extend(argument.variable().map(|name| (name, node)));
        }
        let why = Why { bindings: given.bindings.clone(), ..Why::new(Reason::Supposed, []) };
        goal.body.iter().for_each(|atom| self.conclude(atom, &why));
        given
    }

    /// The goal's head or a contradiction, and why it holds.
    fn reach(&mut self, goal: &Goal) -> Result<Option<(Fact, Why)>, Error> {
        let given = self.suppose(goal);
        // There is always some individual.
        if self.nodes.values().all(|origin| origin.is_value()) {
            self.new_node(Origin::Supposed { number: 0, class: None, is_value: false });
        }
        let shown = |chase: &Self| goal.head.as_ref().and_then(|head| chase.extend(head, false, &given).pop());
        // That all follows from contradictory sources is the last resort.
        let settles_for_clash = goal.head.is_none() || !goal.body.is_empty();
        self.run(|chase| shown(chase).is_some() || settles_for_clash && chase.facts.find(Fact::Clash).is_some())?;
        self.refuel(Effort::Brief.fuel(0));
        let head = goal.head.as_ref().and_then(|head| self.fact_of(head, &given.bindings));
        Ok(match head.zip(shown(self)) {
            Some((head, it)) => Some(match self.why(Reason::Meaning, it) {
                why if why.from.len() == 1 && self.facts.get(why.from[0]).0 == head => {
                    (head, self.facts.get(why.from[0]).1.clone())
                }
                why => (head, why),
            }),
            None => self.facts.find(Fact::Clash).map(|step| (Fact::Clash, self.facts.get(step).1.clone())),
        })
    }

    fn steps_to(&self, root: Fact, why: Why, used: &mut Interner<usize>) -> Vec<Step> {
        let mut needed: Interner<usize> = why.from.iter().copied().collect();
        let mut next = 0;
        while let Some(&step) = needed.get_index(next) {
            needed.extend(self.facts.get(step).1.from.iter().copied());
            next += 1;
        }
        needed.sort_unstable();
        let wording = Wording::within(self);
        let step = |(fact, why): (Fact, &Why)| {
            used.extend(why.premise);
            let premise = why.premise.map(|position| wording.statement(&self.case.premises[position]));
            let (axiom, conclusion) = match (why.reason, premise) {
                (Reason::Asserted, Some(asserted)) => (None, asserted),
                (_, axiom) => (axiom, wording.fact(fact)),
            };
            let shown = why.bindings.iter().filter(|binding| axiom.is_some() && !is_made_up(binding.0));
            let bindings = shown
                .map(|&(name, value)| Binding { variable: wording.variable(name), value: wording.name(value) })
                .collect();
            let premises = why.from.iter().filter_map(|step| needed.get_index_of(step)).collect();
            Step { conclusion, reason: why.reason, axiom, bindings, premises }
        };
        needed.iter().map(|&position| self.facts.get(position)).chain([(root, &why)]).map(step).collect()
    }
}
