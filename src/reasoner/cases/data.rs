//! The facts of the input, in parts that have no bearing on each other.

use super::Problem;
use crate::model::vocabulary::DIFFERENT_FROM;
use crate::model::{Dictionary, Interner, TermId, Triple, Value};
use crate::reasoner::Session;
use crate::syntax::Statement;
use crate::tableau::{Claim, Tableau};
use std::sync::OnceLock;

/// Small parts are put together, up to this many individuals.
const FEW_INDIVIDUALS: usize = 32;
const NO_PART: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Part {
    pub individuals: Vec<TermId>,
    facts: Vec<(Triple, Statement)>,
}

pub(super) struct Data {
    /// Never empty.
    pub parts: Vec<Part>,
    /// The part of each term.
    positions: Vec<u32>,
    terms: Dictionary,
    /// Every fact under each individual that it has, sorted by those.
    mentions: OnceLock<Vec<(TermId, Triple, Statement)>>,
}

fn is_link(statement: Statement) -> bool {
    matches!(statement, Statement::Same | Statement::ObjectValue)
}

fn leader(leaders: &mut [u32], term: TermId) -> usize {
    let mut at = term.index();
    while leaders[at] as usize != at {
        leaders[at] = leaders[leaders[at] as usize];
        at = leaders[at] as usize;
    }
    at
}

impl Data {
    pub fn of(session: &Session<'_>, is_global: bool) -> Self {
        let (terms, mapping) = (&session.input.dataset.terms, &session.mapping);
        let triples = session.input.slices().into_iter().flatten().chain(&session.concluded);
        let individuals = &mapping.ontology.kinds.individuals;
        let is_fact = |it: &(Triple, Statement)| it.1 != Statement::Syntax && individuals.contains(it.0.subject);
        let facts: Vec<_> = triples.map(|&triple| (triple, mapping.statement(triple))).filter(is_fact).collect();
        let mut leaders: Vec<u32> = (0..terms.len() as u32).map(|term| if is_global { 0 } else { term }).collect();
        for (triple, _) in facts.iter().filter(|it| is_link(it.1)) {
            let [first, second] = [triple.subject, triple.object].map(|term| leader(&mut leaders, term));
            leaders[first.max(second)] = first.min(second) as u32;
        }
        let mut sorted: Vec<(usize, TermId)> = individuals.iter().map(|it| (leader(&mut leaders, it), it)).collect();
        sorted.sort_unstable();
        let (mut parts, mut positions) = (vec![Part::default()], vec![NO_PART; terms.len()]);
        for linked in sorted.chunk_by(|first, second| first.0 == second.0) {
            let taken = parts[parts.len() - 1].individuals.len();
            parts.extend((taken > 0 && taken + linked.len() > FEW_INDIVIDUALS).then(Part::default));
            let last = parts.len() - 1;
            parts[last].individuals.extend(linked.iter().map(|it| it.1));
            linked.iter().for_each(|it| positions[it.1.index()] = last as u32);
        }
        facts.into_iter().for_each(|fact| parts[positions[fact.0.subject.index()] as usize].facts.push(fact));
        Self { parts, positions, terms: terms.clone(), mentions: OnceLock::new() }
    }

    pub fn part_of(&self, individual: TermId) -> Option<usize> {
        self.positions.get(individual.index()).filter(|&&part| part != NO_PART).map(|&part| part as usize)
    }

    fn assume(&self, tableau: &mut Tableau<'_>, Triple { subject, predicate, object }: Triple, statement: Statement) {
        tableau.assume(&match (statement, self.terms.literal(object)) {
            (Statement::Type, _) => Claim::Type(subject, object),
            (Statement::Same, _) => Claim::Same(subject, object),
            (_, Some(literal)) => Claim::Value(subject, predicate, Value::of(literal)),
            _ if predicate == DIFFERENT_FROM => Claim::Different(subject, object),
            _ => Claim::Edge(subject, predicate, object),
        })
    }

    /// A tableau with these parts, and further known individuals.
    pub fn tableau<'a>(&self, problem: &'a Problem, parts: &[usize], known: &[TermId]) -> Tableau<'a> {
        let (mut tableau, parts) = (problem.tableau(), parts.iter().map(|&part| &self.parts[part]));
        tableau.introduce(&parts.clone().flat_map(|part| &part.individuals).chain(known).copied().collect::<Vec<_>>());
        parts
            .flat_map(|part| &part.facts)
            .for_each(|&(triple, statement)| self.assume(&mut tableau, triple, statement));
        tableau
    }

    /// A tableau with up to `size` of the facts that are nearest to the individual, and the individuals in those.
    pub fn neighbourhood<'a>(&self, problem: &'a Problem, centre: TermId, size: usize) -> (Tableau<'a>, Vec<TermId>) {
        let mentions = self.mentions.get_or_init(|| {
            let ends = |&(triple, statement): &(Triple, Statement)| {
                [Some(triple.subject), is_link(statement).then_some(triple.object)]
                    .into_iter()
                    .flatten()
                    .map(move |end| (end, triple, statement))
            };
            let mut mentions: Vec<_> = self.parts.iter().flat_map(|part| &part.facts).flat_map(ends).collect();
            // What an individual says itself comes before what others say of it, which can be very much.
            mentions.sort_by_key(|it| (it.0, it.0 != it.1.subject));
            mentions
        });
        let (mut reached, mut facts) = (Interner::from_iter([centre]), Vec::new());
        for next in 0.. {
            let Some(&individual) = reached.get_index(next).filter(|_| facts.len() < size) else { break };
            let own =
                mentions[mentions.partition_point(|it| it.0 < individual)..].iter().take_while(|it| it.0 == individual);
            for &(_, triple, statement) in own.take(size - facts.len()) {
                reached.extend(is_link(statement).then_some([triple.subject, triple.object]).into_iter().flatten());
                facts.push((triple, statement));
            }
        }
        let (mut tableau, individuals) =
            (problem.tableau(), Vec::from_iter(reached.into_iter().filter(|&it| self.part_of(it).is_some())));
        tableau.introduce(&individuals);
        facts.into_iter().for_each(|(triple, statement)| self.assume(&mut tableau, triple, statement));
        (tableau, individuals)
    }
}
