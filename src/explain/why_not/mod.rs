//! The axioms that come closest to giving what does not follow.

mod conditions;

use super::NearMiss;
use super::case::Case;
use super::chase::{Chase, Fact, Match};
use super::proof::Effort;
use super::rules::{Rule, conjuncts, rules_of};
use super::wording::Wording;
use crate::error::Error;
use crate::model::{Argument, Class, ClassId, Content, Interner, Property, RuleAtom};
use std::cmp::Reverse;

const MISSES_SHOWN: usize = 3;
/// A failing condition is a goal in its turn, until there are this many.
const MAX_GOALS: usize = 40;

impl Case<'_> {
    pub fn near_misses(&mut self, premises: &[usize]) -> Result<Vec<NearMiss>, Error> {
        let axioms = self.premises.iter().enumerate();
        let rules = Vec::from_iter(axioms.flat_map(|(at, it)| {
            rules_of(it, &self.ontology, &self.dataset.terms).into_iter().map(move |rule| (at, rule))
        }));
        for claim in self.claims.clone() {
            for goal in self.goals(&claim) {
                let Some(head) = &goal.head else { continue };
                let fuel = Effort::Brief.fuel(premises.len());
                let mut chase = Chase::new(self, premises, fuel);
                let given = chase.suppose(&goal);
                chase.run(|_| false)?;
                chase.refuel(10 * fuel);
                if let Some(fact) =
                    chase.fact_of(head, &given.bindings).filter(|_| chase.extend(head, false, &given).is_empty())
                {
                    return Ok(Survey { wording: Wording::within(&chase), chase: &chase }.closest(fact, &claim, &rules));
                }
            }
        }
        Ok(Vec::new())
    }
}

struct Survey<'s, 'a> {
    chase: &'s Chase<'s, 'a>,
    wording: Wording<'s>,
}

impl Survey<'_, '_> {
    fn class(&self, class: ClassId) -> &Class {
        self.chase.case.ontology.class(class)
    }

    fn closest(&self, asked: Fact, claim: &Content, rules: &[(usize, Rule)]) -> Vec<NearMiss> {
        let (mut goals, mut misses, mut next) = (Interner::from_iter([asked]), Vec::new(), 0);
        // An expression is its own definition.
        if let Fact::Is(node, class) = asked
            && !matches!(self.class(class), Class::Named(_))
        {
            let rule =
                Rule { body: vec![RuleAtom::Class(class, Argument::Term(node))], head: Vec::new(), is_safe: false };
            misses.push(self.attempt(asked, claim, &rule, Match::default(), &mut goals));
        }
        while let Some(&goal) = goals.get_index(next).filter(|_| next < MAX_GOALS) {
            for (position, rule) in rules {
                if let Some(given) = rule.head.iter().find_map(|atom| self.aim(atom, goal)) {
                    let miss = self.attempt(goal, &self.chase.case.premises[*position], rule, given, &mut goals);
                    let is_telling = next == 0 || !miss.holds.is_empty() || miss.advice.is_some();
                    misses.extend((is_telling && !miss.fails.is_empty()).then_some(miss));
                }
            }
            next += 1;
        }
        let asked = self.wording.fact(asked).text;
        misses.sort_by_key(|it| {
            (it.advice.is_none() && it.holds.is_empty(), it.goal != asked, it.fails.len(), Reverse(it.holds.len()))
        });
        misses.truncate(MISSES_SHOWN);
        misses
    }

    /// The bindings with which a head's atom gives the goal.
    fn aim(&self, atom: &RuleAtom, goal: Fact) -> Option<Match> {
        let (start, parts) = (Match::default(), |class| conjuncts(class, &self.chase.case.ontology));
        let ends = |property: Property, from, to| if property.is_inverse { (to, from) } else { (from, to) };
        match (atom, goal) {
            (&RuleAtom::Class(class, member), Fact::Is(node, wanted)) => {
                parts(class).into_iter().find_map(|part| match *self.class(part) {
                    _ if part == wanted => start.clone().bind(member, node),
                    Class::AllValuesFrom(property, filler) if parts(filler).contains(&wanted) => {
                        start.clone().bind(member, self.chase.facts.values(node, property.inverse()).first()?.0)
                    }
                    _ => None,
                })
            }
            (&RuleAtom::Class(class, member), Fact::Edge(from, name, to)) => {
                parts(class).into_iter().find_map(|part| {
                    let (property, value) = match *self.class(part) {
                        Class::HasValue(property, value) => (property, Argument::Term(value)),
                        Class::DataHasValue(name, value) => (Property::named(name), Argument::Term(value)),
                        Class::HasSelf(property) => (property, member),
                        Class::SomeValuesFrom(property, filler) => match *self.class(filler) {
                            Class::Variable(variable) => (property, Argument::Variable(variable)),
                            _ => return None,
                        },
                        _ => return None,
                    };
                    let (from, to) = ends(property, from, to);
                    start.clone().bind(member, from)?.bind(value, to).filter(|_| property.name == name)
                })
            }
            (&RuleAtom::ObjectProperty(property, x, y), Fact::Edge(from, name, to)) if property.name == name => {
                let (from, to) = ends(property, from, to);
                start.bind(x, from)?.bind(y, to)
            }
            (&RuleAtom::Same(x, y), Fact::Same(a, b)) => start.bind(x, a)?.bind(y, b),
            _ => None,
        }
    }

    /// Meets as many of the rule's conditions as it can. What would meet the others joins the goals.
    fn attempt(&self, goal: Fact, axiom: &Content, rule: &Rule, given: Match, goals: &mut Interner<Fact>) -> NearMiss {
        let (mut matches, mut open) = (vec![given], Vec::from_iter(&rule.body));
        let (mut met, mut lacks) = (Vec::new(), Vec::new());
        while let Some(next) = matches[0].easiest(&open) {
            let atom = open.remove(next);
            match Vec::from_iter(matches.iter().flat_map(|it| self.chase.extend(atom, rule.is_safe, it))) {
                extended if extended.is_empty() => lacks.push(self.lack_of(atom, &matches)),
                extended => {
                    matches = extended;
                    met.push(atom);
                }
            }
        }
        goals.extend(lacks.iter().filter_map(|lack| lack.goal));
        NearMiss {
            goal: self.wording.fact(goal).text,
            axiom: self.wording.statement(axiom),
            holds: met.into_iter().map(|atom| self.condition(atom, &matches[0])).collect(),
            advice: lacks.iter().find_map(|lack| lack.advice.clone()),
            fails: lacks.into_iter().map(|lack| lack.text).collect(),
        }
    }
}
