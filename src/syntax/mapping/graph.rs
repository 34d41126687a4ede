//! The triples that may be OWL syntax, by subject.

use super::{Landmarks, Malformed, pieces};
use crate::model::vocabulary::*;
use crate::model::{Dataset, Dictionary, TermId, TermSet, Triple};
use rayon::prelude::*;

const LIST_PREDICATES: [TermId; 15] = [
    INTERSECTION_OF,
    UNION_OF,
    ONE_OF,
    ON_PROPERTIES,
    SOME_ALL_VALUES_FROM,
    WITH_RESTRICTIONS,
    DISJOINT_UNION_OF,
    PROPERTY_CHAIN_AXIOM,
    HAS_KEY,
    MEMBERS,
    DISTINCT_MEMBERS,
    BODY,
    HEAD,
    ARGUMENTS,
    ANNOTATED_TARGET,
];

pub(crate) fn takes_list(predicate: TermId) -> bool {
    LIST_PREDICATES.contains(&predicate)
}

#[inline]
pub(crate) fn may_be_syntax(triple: Triple, terms: &Dictionary) -> bool {
    match triple.predicate {
        TYPE => is_syntax_type(triple.object) || !terms.is_iri(triple.object),
        SAME_AS => terms.is_literal(triple.object),
        predicate => is_syntax_predicate(predicate) || predicate == FIRST || predicate == REST,
    }
}

pub(super) struct SyntaxGraph {
    /// Sorted, each once.
    triples: Vec<Triple>,
    /// Where each subject's triples begin.
    starts: Vec<u32>,
}

impl SyntaxGraph {
    pub fn collect(terms: &Dictionary, slices: &[&[Triple]]) -> (Self, Landmarks) {
        let mut landmarks = Landmarks { literals: terms.literals(), ..Landmarks::default() };
        let all = || slices.iter().flat_map(|slice| slice.iter().copied());
        let candidates =
            |piece: &&[Triple]| piece.iter().copied().filter(|&triple| may_be_syntax(triple, terms)).collect();
        let mut triples = pieces(slices).par_iter().map(candidates).collect::<Vec<Vec<Triple>>>().concat();
        landmarks.carriers = triples.iter().filter_map(|&triple| carrier(triple, terms)).collect();
        // A variable may have an IRI, and an individual may be said to be in it.
        if triples.iter().any(|triple| triple.object == OBJECT_VARIABLE && terms.is_iri(triple.subject)) {
            triples
                .extend(all().filter(|triple| triple.predicate == TYPE && landmarks.carriers.contains(triple.object)));
        }
        triples.par_sort_unstable();
        triples.dedup();
        let mut starts = Vec::new();
        for (position, triple) in (0..).zip(&triples) {
            starts.resize(triple.subject.index() + 1, position);
        }
        starts.push(triples.len() as u32);

        let graph = Self { triples, starts };
        let mut open: Vec<TermId> =
            graph.triples.iter().filter(|triple| takes_list(triple.predicate)).map(|triple| triple.object).collect();
        while let Some(cell) = open.pop() {
            if landmarks.cells.insert(cell) {
                open.extend(graph.objects(cell, REST));
            }
        }
        (graph, landmarks)
    }

    pub fn triples(&self) -> &[Triple] {
        &self.triples
    }

    pub fn about(&self, subject: TermId) -> &[Triple] {
        match self.starts.get(subject.index()..subject.index() + 2) {
            Some(&[start, end]) => &self.triples[start as usize..end as usize],
            _ => &[],
        }
    }

    pub fn objects(&self, subject: TermId, predicate: TermId) -> impl Iterator<Item = TermId> {
        let about = self.about(subject);
        let start = about.partition_point(|triple| triple.predicate < predicate);
        about[start..].iter().take_while(move |triple| triple.predicate == predicate).map(|triple| triple.object)
    }

    pub fn first(&self, subject: TermId, predicate: TermId) -> Option<TermId> {
        self.objects(subject, predicate).next()
    }

    pub fn has_type(&self, subject: TermId, class: TermId) -> bool {
        self.about(subject).binary_search(&Triple::new(subject, TYPE, class)).is_ok()
    }

    /// The one object that the subject must have for the predicate.
    pub fn only(&self, subject: TermId, predicate: TermId, dataset: &Dataset) -> Result<TermId, Malformed> {
        let mut objects = self.objects(subject, predicate);
        match (objects.next(), objects.next()) {
            (Some(only), None) => Ok(only),
            (first, _) => {
                let amount = if first.is_none() { "no" } else { "more than one" };
                Err(format!("{} has {amount} {}", dataset.short_name(subject), dataset.short_name(predicate)))
            }
        }
    }

    pub fn list(&self, mut cell: TermId, dataset: &Dataset) -> Result<Vec<TermId>, Malformed> {
        // Brent's method: a loop comes back to a cell that was marked at a power of two.
        let (mut members, mut marked) = (Vec::new(), cell);
        while cell != NIL {
            let in_list = |cause| format!("the list cell {cause}");
            members.push(self.only(cell, FIRST, dataset).map_err(in_list)?);
            cell = self.only(cell, REST, dataset).map_err(in_list)?;
            if cell == marked {
                return Err(format!("the list loops at {}", dataset.short_name(cell)));
            } else if members.len().is_power_of_two() {
                marked = cell;
            }
        }
        Ok(members)
    }

    /// A node as Turtle, with blank nodes opened to `depth`, so that a user can find it in the file.
    pub fn describe(&self, node: TermId, depth: u32, dataset: &Dataset) -> String {
        const SHOWN: usize = 6;
        let about = self.about(node);
        if !dataset.terms.is_blank(node) || about.is_empty() || depth == 0 {
            return dataset.short_name(node);
        }
        let cut = |count: usize| if count > SHOWN { " …" } else { "" };
        if let Ok(members) = self.list(node, dataset) {
            let shown: Vec<_> =
                members.iter().take(SHOWN).map(|&member| self.describe(member, depth - 1, dataset)).collect();
            return format!("( {}{} )", shown.join(" "), cut(members.len()));
        }
        let shown: Vec<_> =
            about.iter().take(SHOWN).map(|&triple| self.describe_rest(triple, depth - 1, dataset)).collect();
        format!("[ {}{} ]", shown.join(" ; "), cut(about.len()))
    }

    /// A triple's predicate and object.
    pub fn describe_rest(&self, triple: Triple, depth: u32, dataset: &Dataset) -> String {
        let predicate = if triple.predicate == TYPE { "a".to_owned() } else { dataset.short_name(triple.predicate) };
        format!("{predicate} {}", self.describe(triple.object, depth, dataset))
    }

    pub fn subjects_of_type(&self, class: TermId) -> TermSet {
        self.triples
            .iter()
            .filter(|triple| (triple.predicate, triple.object) == (TYPE, class))
            .map(|triple| triple.subject)
            .collect()
    }
}

/// The node that this triple shows to be syntax and nothing else.
fn carrier(triple: Triple, terms: &Dictionary) -> Option<TermId> {
    match (triple.predicate, triple.object) {
        (TYPE, class) if SYNTAX_TYPES.contains(&class) => Some(triple.subject),
        (VARIABLE_ID, _) => Some(triple.subject),
        (TYPE, class) if terms.is_blank(class) => Some(class),
        (TYPE, NAMED_INDIVIDUAL | LIST) | (FIRST | REST | SAME_AS, _) => None,
        (TYPE, class) if !is_syntax_type(class) => None,
        _ => terms.is_blank(triple.subject).then_some(triple.subject),
    }
}
