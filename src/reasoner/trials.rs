//! Decides a goal: by the engine, and where that leaves it open by the tableau.

use super::cases::{Extras, Problem};
use super::facts::node;
use super::goals::{Goal, Refutation};
use super::{Answer, Session};
use crate::engine::{Atom, Batch, Concept, Existential, Fact, Target};
use crate::error::Error;
use crate::model::vocabulary::{SAME_AS, TYPE};
use crate::model::{TermId, Triple};
use crate::tableau::Claim;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

/// How many bindings of a conclusion's variables are tried one by one, if it does not hold for arbitrary ones.
const MAX_GROUNDINGS: usize = 1_000_000;

/// The clauses for goals about classes, and for those about property values, once they are needed.
pub(super) type Problems = [OnceCell<Problem>; 2];

/// What has no model if a goal holds.
#[derive(Default)]
struct Counterexample<'a> {
    known: &'a [TermId],
    assumed: Vec<Claim>,
    denied: Option<Claim>,
    /// A model of it does not show that the goal fails.
    is_too_weak: bool,
}

impl Session<'_> {
    /// The engine's answer, unless that is none.
    fn or_by_cases(&self, answer: Answer, it: Counterexample<'_>, problems: &Problems) -> Result<Answer, Error> {
        if answer != Answer::Undecided {
            return Ok(answer);
        }
        let values = matches!(it.denied, Some(Claim::Edge(..)));
        let problem =
            problems[usize::from(values)].get_or_init(|| Problem::new(self, Extras { values, probes: false }));
        let is_loop = matches!(it.denied, Some(Claim::Edge(from, _, to)) if from == to);
        let is_too_weak = it.is_too_weak || is_loop && problem.hides_loops;
        Ok(match self.is_refuted_by_cases(problem, it.known, &it.assumed, it.denied.as_ref())? {
            true => Answer::Yes,
            false
                if problem.is_exact()
                    && self.is_complete()
                    && !is_too_weak
                    && self.missing_equivalences().is_empty() =>
            {
                Answer::No
            }
            false => Answer::Undecided,
        })
    }

    /// What it means that something was or was not found.
    fn verdict(&self, is_found: bool, is_exact: bool) -> Answer {
        match (is_found, is_exact && self.is_engine_complete()) {
            (true, _) => Answer::Yes,
            (false, true) => Answer::No,
            (false, false) => Answer::Undecided,
        }
    }

    pub(super) fn decide(&mut self, goal: &Goal, problems: &Problems) -> Result<Answer, Error> {
        match goal {
            &Goal::Fact(fact @ Triple { subject, predicate, object }) => {
                let denied = Some(match predicate {
                    TYPE => Claim::Type(subject, object),
                    SAME_AS => Claim::Same(subject, object),
                    _ => Claim::Edge(subject, predicate, object),
                });
                self.or_by_cases(
                    self.verdict(self.has_fact(fact), true),
                    Counterexample { denied, ..Default::default() },
                    problems,
                )
            }
            Goal::Different(individuals) => {
                let engine = &self.engine;
                let nodes: FxHashSet<_> =
                    individuals.iter().map(|&individual| engine.equality().find(node(individual))).collect();
                let is_listed = |&list| nodes.iter().all(|&member| engine.table(list).has_key(member));
                if nodes.len() == individuals.len() && self.values.plan.different_lists.iter().any(is_listed) {
                    return Ok(Answer::Yes);
                }
                let pairs = individuals
                    .iter()
                    .enumerate()
                    .flat_map(|(position, &a)| individuals[..position].iter().map(move |&b| [a, b]));
                Answer::all(pairs.map(|pair| {
                    let answer = self.refute(true, |_| vec![Atom::Same(pair.map(node))])?;
                    let assumed = vec![Claim::Same(pair[0], pair[1])];
                    self.or_by_cases(answer, Counterexample { assumed, ..Default::default() }, problems)
                }))
            }
            Goal::Refutation(refutation) => self.decide_refutation(refutation, problems),
            Goal::Unknown => Ok(Answer::Undecided),
        }
    }

    fn has_fact(&self, Triple { subject, predicate, object }: Triple) -> bool {
        let row = [subject, object].map(|term| self.engine.equality().find(node(term)));
        match predicate {
            TYPE => self.engine.has_type(row[0], self.symbols.classes[&object]),
            SAME_AS => row[0] == row[1],
            _ => self.engine.table(self.symbols.properties[&predicate].individuals).contains(&row),
        }
    }

    fn refute(&mut self, is_exact: bool, assumptions: impl FnOnce(&mut Self) -> Vec<Fact>) -> Result<Answer, Error> {
        // A doubt that arises here is about these assumptions only.
        let doubts = self.values.doubts.clone();
        let answer = self.suppose(|session| {
            let facts = assumptions(session);
            session.engine.insert(vec![Batch::of(facts)]);
            session.saturate().map(|()| session.verdict(session.engine.is_refuted(), is_exact))
        });
        self.values.doubts = doubts;
        answer
    }

    fn decide_refutation(&mut self, refutation: &Refutation, problems: &Problems) -> Result<Answer, Error> {
        let first_weakened = self.weakened.partition_point(|&(position, _)| position < refutation.axioms.start);
        let is_horn =
            self.weakened.get(first_weakened).is_none_or(|(position, _)| !refutation.axioms.contains(position));
        let ranges_matter = self.values.plan.watches.values().any(|watch| !watch.tests.is_empty());
        let is_for_values =
            |existential: &Existential| matches!(existential.target, Target::Witness { sort: Concept::LITERAL, .. });
        let all_are_named = self.engine.program().existentials.iter().all(is_for_values);
        let is_too_weak = refutation.is_partial
            || refutation.matches_names_only && !all_are_named
            || refutation.has_opaque_values && ranges_matter;
        let is_exact = is_horn && !is_too_weak;
        let attempt = |session: &mut Self, values: &[TermId]| {
            let answer = session.refute(is_exact, |session| {
                let arbitrary = session.engine.new_constant();
                let members = refutation
                    .members
                    .iter()
                    .map(|(class, member)| Atom::Is(session.symbols.classes[class], member.map_or(arbitrary, node)));
                let known = refutation.known.iter().map(|&individual| Atom::Is(Concept::KNOWN, node(individual)));
                let bindings = refutation
                    .variables
                    .iter()
                    .zip(values)
                    .map(|(&variable, &value)| Atom::Same([node(variable), node(value)]));
                members.chain(known).chain(bindings).chain([Atom::Is(Concept::THING, arbitrary)]).collect()
            })?;
            let members =
                refutation.members.iter().map(|&(class, it)| Claim::Type(it.unwrap_or(Claim::SUBJECT), class));
            let bindings =
                refutation.variables.iter().zip(values).map(|(&variable, &value)| Claim::Same(variable, value));
            let is_too_weak = refutation.is_partial || refutation.matches_names_only || refutation.has_opaque_values;
            let assumed = members.chain(bindings).collect();
            session.or_by_cases(
                answer,
                Counterexample { known: &refutation.known, assumed, denied: None, is_too_weak },
                problems,
            )
        };
        let in_general = attempt(self, &[])?;
        if in_general == Answer::Yes || refutation.variables.is_empty() {
            return Ok(in_general);
        }
        // It may still hold for each of the individuals that there are.
        let individuals: Vec<TermId> = self.mapping.ontology.kinds.individuals.iter().collect();
        let count = individuals.len().saturating_pow(refutation.variables.len() as u32);
        let grounding = |mut number: usize| {
            refutation
                .variables
                .iter()
                .map(|_| {
                    let individual = individuals[number % individuals.len()];
                    number /= individuals.len();
                    individual
                })
                .collect::<Vec<_>>()
        };
        let untried = (count > MAX_GROUNDINGS).then_some(Ok(Answer::Undecided));
        Answer::all((0..count.min(MAX_GROUNDINGS)).map(|number| attempt(self, &grounding(number))).chain(untried))
    }
}
