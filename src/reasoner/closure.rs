//! The consequences of a run, as triples.
//!
//! Facts about an individual with several names are kept once, and copied for each name only when
//! someone looks.

use super::SameAs;
use crate::error::Error;
use crate::model::vocabulary::{SAME_AS, TYPE};
use crate::model::{Dictionary, TermId, TermSet, Triple};
use crate::syntax::Input;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// Past this many copies, expanding `owl:sameAs` is far likelier a mistake in the data than a wish.
pub(super) const MAX_COPIES: u64 = 100_000_000;

/// The sets of names for one individual. The first name of each is its representative.
#[derive(Default)]
pub(crate) struct Groups {
    members: Vec<Vec<TermId>>,
    positions: FxHashMap<TermId, usize>,
}

impl Groups {
    pub(super) fn new(groups: impl Iterator<Item = Vec<TermId>>, terms: &Dictionary) -> Self {
        let mut members: Vec<_> = groups.filter(|group| group.len() > 1).collect();
        // By text, since ids depend on the order of reading.
        members
            .iter_mut()
            .for_each(|group| group.sort_unstable_by_key(|&member| terms.text(member).trim_end_matches('>')));
        let positions = members
            .iter()
            .enumerate()
            .flat_map(|(position, group)| group.iter().map(move |&member| (member, position)))
            .collect();
        Self { members, positions }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    fn group(&self, term: TermId) -> Option<&[TermId]> {
        self.positions.get(&term).map(|&position| self.members[position].as_slice())
    }

    pub fn representative(&self, term: TermId) -> TermId {
        self.group(term).map_or(term, |group| group[0])
    }

    /// The names of the triple's object. A class that is also an individual stays one class.
    fn object_group(&self, triple: Triple) -> Option<&[TermId]> {
        self.group(triple.object).filter(|_| triple.predicate != TYPE)
    }

    pub(super) fn touches(&self, triple: Triple) -> bool {
        !self.is_empty() && (self.group(triple.subject).is_some() || self.object_group(triple).is_some())
    }

    fn represent(&self, triple: Triple) -> Triple {
        let object = self.object_group(triple).map_or(triple.object, |group| group[0]);
        Triple::new(self.representative(triple.subject), triple.predicate, object)
    }
}

/// The names that were reasoned about, for the answers that are too trivial to write.
#[derive(Clone, Default)]
pub(crate) struct Signature {
    pub individuals: TermSet,
    pub classes: TermSet,
    pub unsatisfiable: TermSet,
    pub properties: TermSet,
    /// Those of the properties whose values are literals.
    pub data_properties: TermSet,
    /// Those of the properties that can have no value.
    pub empty_properties: TermSet,
}

#[derive(Default)]
pub(crate) struct Closure {
    /// The consequences that need no copies, sorted.
    pub plain: Vec<Triple>,
    /// The facts, asserted or not, about representatives, sorted.
    pub grouped: Vec<Triple>,
    pub groups: Groups,
    pub signature: Signature,
    /// The copies of `grouped` that are in the input, perhaps in another spelling.
    asserted: FxHashSet<Triple>,
}

fn names(group: Option<&[TermId]>, term: TermId, wanted: Option<TermId>) -> impl Iterator<Item = TermId> + Clone {
    let (one, all) = match (wanted, group) {
        (None, Some(group)) => (None, group),
        _ => (wanted.or(Some(term)), &[][..]),
    };
    one.into_iter().chain(all.iter().copied())
}

impl Closure {
    /// The input has the triples of `covered` in other spellings.
    pub(super) fn new(
        mut facts: Vec<Triple>,
        covered: FxHashSet<Triple>,
        schema: Vec<Triple>,
        groups: Groups,
        signature: Signature,
        input: &Input,
    ) -> Self {
        let mut grouped: Vec<Triple> =
            facts.extract_if(.., |triple| groups.touches(*triple)).map(|triple| groups.represent(triple)).collect();
        grouped.extend(groups.members.iter().map(|group| Triple::new(group[0], SAME_AS, group[0])));
        grouped.par_sort_unstable();
        let is_copy =
            |triple: &Triple| groups.touches(*triple) && grouped.binary_search(&groups.represent(*triple)).is_ok();
        let asserted = if groups.is_empty() {
            FxHashSet::default()
        } else {
            input.slices().into_iter().flatten().copied().chain(covered).filter(is_copy).collect()
        };
        facts.extend(schema.into_iter().filter(|triple| !is_copy(triple)));
        facts.par_sort_unstable();
        facts.dedup();
        Self { plain: facts, grouped, groups, signature, asserted }
    }

    fn is_inferred(&self, copy: Triple) -> bool {
        (copy.predicate != SAME_AS || copy.subject != copy.object) && !self.asserted.contains(&copy)
    }

    /// The subjects of a grouped fact's copies: all, or the given one.
    pub fn subjects(&self, fact: Triple, subject: Option<TermId>) -> impl Iterator<Item = TermId> {
        names(self.groups.group(fact.subject), fact.subject, subject)
    }

    /// The inferred copies of a grouped fact: all, or those with the given subject and object.
    pub fn copies(
        &self,
        fact: Triple,
        subject: Option<TermId>,
        object: Option<TermId>,
    ) -> impl Iterator<Item = Triple> {
        let objects = names(self.groups.object_group(fact), fact.object, object);
        self.subjects(fact, subject)
            .flat_map(move |subject| objects.clone().map(move |object| Triple::new(subject, fact.predicate, object)))
            .filter(|&copy| self.is_inferred(copy))
    }

    fn representatives(&self) -> impl Iterator<Item = Triple> {
        let links = self.grouped.iter().filter(|fact| fact.predicate == SAME_AS).flat_map(|&fact| {
            self.copies(fact, Some(fact.subject), None).chain(self.copies(fact, None, Some(fact.object)))
        });
        self.grouped.iter().copied().filter(|&fact| self.is_inferred(fact)).chain(links)
    }

    fn copy_count(&self) -> u64 {
        let size = |group: Option<&[TermId]>| group.map_or(1, |group| group.len() as u64);
        let copies = self.grouped.iter().map(|&fact| {
            size(self.groups.group(fact.subject))
                * (size(self.groups.object_group(fact)) - u64::from(fact.predicate == SAME_AS))
        });
        let asserted =
            self.asserted.iter().filter(|copy| copy.predicate != SAME_AS || copy.subject != copy.object).count();
        copies.fold(0, u64::saturating_add) - asserted as u64
    }

    pub fn len(&self, same_as: SameAs) -> u64 {
        let grouped = match same_as {
            SameAs::Expand => self.copy_count(),
            SameAs::Representatives => self.representatives().count() as u64,
        };
        grouped.saturating_add(self.plain.len() as u64)
    }

    /// The triples to write, each once, always in the same order.
    pub fn triples(&self, same_as: SameAs) -> Result<impl Iterator<Item = Triple>, Error> {
        let grouped: Box<dyn Iterator<Item = Triple>> = match same_as {
            SameAs::Expand if self.copy_count() > MAX_COPIES => return Err(Error::TooManyCopies(self.len(same_as))),
            SameAs::Expand => Box::new(self.grouped.iter().flat_map(|&fact| self.copies(fact, None, None))),
            SameAs::Representatives => Box::new(self.representatives()),
        };
        Ok(self.plain.iter().copied().chain(grouped))
    }
}
