//! From the engine's losses and gains to a change of the inferred graph.
//!
//! Every triple that may have changed is a candidate, and each candidate is then looked up on both sides.

use super::{Difference, Stored};
use crate::engine::{Atom, Fact, Node, Role, Symbol, TableId};
use crate::error::Error;
use crate::model::vocabulary::{DIFFERENT_FROM, NOTHING, SAME_AS, THING, TYPE};
use crate::model::{Spellings, TermId, Triple};
use crate::reasoner::closure::MAX_COPIES;
use crate::reasoner::facts::{is_written, node, term};
use crate::reasoner::session::Session;
use rustc_hash::{FxHashMap, FxHashSet};

/// Tells which data values are written.
pub(in crate::reasoner) struct WrittenValues<'a> {
    /// Gives the asserted values of a name for a property.
    asserted: &'a dyn Fn(TermId, TermId) -> Vec<TermId>,
    spellings: FxHashMap<(TableId, Node), Spellings>,
}

impl<'a> WrittenValues<'a> {
    pub fn new(asserted: &'a dyn Fn(TermId, TermId) -> Vec<TermId>) -> Self {
        Self { asserted, spellings: FxHashMap::default() }
    }
}

#[derive(Default)]
pub(super) struct Candidates {
    /// Lost or gained.
    pub facts: Vec<Fact>,
    /// The members of groups that were taken apart.
    pub separated: Vec<Node>,
    /// The nodes that joined a group.
    pub renamed: Vec<Node>,
    pub triples: Vec<Triple>,
}

/// One candidate for each choice of a subject and an object.
struct Copies {
    subject: End,
    predicate: TermId,
    object: End,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum End {
    Only(TermId),
    AnyNameOf(Node),
}

impl Candidates {
    pub fn mention(&self, symbols: &[Symbol]) -> bool {
        self.facts.iter().any(|fact| symbols.contains(&fact.symbol()))
    }

    pub fn settle(
        mut self,
        change: &Difference,
        session: &Session<'_>,
        hierarchies: &[Triple],
        stored: &dyn Stored,
    ) -> Result<Difference, Error> {
        let copies = self.copies(change, session);
        let count = |end| session.names(end).count() as u64;
        let total =
            copies.iter().map(|copies| count(copies.subject) * count(copies.object)).fold(0, u64::saturating_add);
        if total > MAX_COPIES {
            return Err(Error::TooManyCopies(total));
        }
        for Copies { subject, predicate, object } in copies {
            for subject in session.names(subject) {
                self.triples.extend(session.names(object).map(|object| Triple::new(subject, predicate, object)));
            }
        }
        for name in self.separated.into_iter().filter_map(term) {
            self.triples.extend(stored.inferred([Some(name), None, None]).chain(stored.inferred([
                None,
                None,
                Some(name),
            ])));
        }
        self.triples.extend(change.added.iter().chain(&change.removed));
        self.triples.sort_unstable();
        self.triples.dedup();

        let values = |name, property| stored.asserted([Some(name), Some(property), None]).map(|it| it.object).collect();
        let (mut difference, mut values) = (Difference::default(), WrittenValues::new(&values));
        for (count, triple) in self.triples.into_iter().enumerate() {
            if count % 4096 == 0 {
                session.budget.check()?;
            }
            let follows = hierarchies.binary_search(&triple).is_ok() || session.entails(triple, &mut values);
            match (follows && !stored.is_asserted(triple), stored.inferred(triple.terms().map(Some)).next()) {
                (true, None) => difference.added.push(triple),
                (false, Some(_)) => difference.removed.push(triple),
                _ => {}
            }
        }
        Ok(difference)
    }

    fn copies(&self, change: &Difference, session: &Session<'_>) -> Vec<Copies> {
        let (engine, terms) = (&session.engine, &session.input.dataset.terms);
        let mut facts: FxHashSet<Fact> = self.facts.iter().map(|fact| engine.represented(fact)).collect();
        // Whether a value is only a respelling depends on the other values.
        let values = change.added.iter().chain(&change.removed).filter(|triple| terms.is_literal(triple.object));
        let values = values
            .filter_map(|triple| Some((session.symbols.properties.get(&triple.predicate)?.literals, triple.subject)));
        let mut places: FxHashSet<_> =
            values.map(|(table, subject)| (table, engine.equality().find(node(subject)))).collect();
        places.extend(facts.iter().filter_map(|fact| match *fact {
            Atom::Row(table, ref row) if session.symbols.property_names.contains_key(&table) => {
                term(row[1]).filter(|&value| terms.is_literal(value)).map(|_| (table, row[0]))
            }
            _ => None,
        }));
        for (table, subject) in places {
            facts.extend(engine.table(table).rows_with(0, subject).map(|row| Atom::Row(table, row.into())));
        }
        let mut copies = Vec::new();
        let mut renamed: Vec<(Node, TermId)> =
            self.renamed.iter().filter_map(|&member| Some((engine.equality().find(member), term(member)?))).collect();
        renamed.sort_unstable();
        for newcomers in renamed.chunk_by(|a, b| a.0 == b.0) {
            let (group, all) = (newcomers[0].0, End::AnyNameOf(newcomers[0].0));
            let same = Copies { subject: all, predicate: SAME_AS, object: all };
            for known in engine.facts_about(group).filter_map(|fact| session.copies_of(&fact)).chain([same]) {
                let has_value =
                    matches!(known.object, End::AnyNameOf(end) if term(end).is_some_and(|end| terms.is_literal(end)));
                // The group's old names have their copies already, unless those have become respellings.
                if has_value || 2 * newcomers.len() >= session.names(all).count() {
                    copies.push(known);
                    continue;
                }
                for &(_, name) in newcomers {
                    copies.extend((known.subject == all).then_some(Copies { subject: End::Only(name), ..known }));
                    copies.extend((known.object == all).then_some(Copies { object: End::Only(name), ..known }));
                }
            }
        }
        copies.extend(facts.iter().filter_map(|fact| session.copies_of(fact)));
        copies
    }
}

impl Session<'_> {
    fn names(&self, end: End) -> impl Iterator<Item = TermId> {
        let (only, group) = match end {
            End::Only(name) => (Some(name), None),
            End::AnyNameOf(group) => (None, Some(self.engine.equality().members(group))),
        };
        only.into_iter().chain(group.into_iter().flatten().filter_map(term))
    }

    fn copies_of(&self, fact: &Fact) -> Option<Copies> {
        let (subject, predicate, object) = match fact {
            Atom::Is(concept, node) => (*node, TYPE, End::Only(self.symbols.class_names[concept.index()]?)),
            Atom::Row(table, row) => {
                let property = *self.symbols.property_names.get(table)?;
                (row[0], property, End::AnyNameOf(row[1]))
            }
            Atom::Same(_) => return None,
        };
        subject.is_named().then_some(Copies { subject: End::AnyNameOf(subject), predicate, object })
    }

    /// The fact that would be written as the triple. As input it may be syntax: `:b a owl:Class` can follow from a range.
    fn fact_behind(&self, triple: Triple) -> Option<Fact> {
        let ends @ [subject, object] = [triple.subject, triple.object].map(node);
        let is_value = self.input.dataset.terms.is_literal(triple.object);
        match triple.predicate {
            TYPE => Some(Atom::Is(*self.symbols.classes.get(&triple.object)?, subject)),
            SAME_AS => (!is_value).then_some(Atom::Same(ends)),
            property => {
                let tables = self.symbols.properties.get(&property)?;
                Some(Atom::edge(Role::of(if is_value { tables.literals } else { tables.individuals }), subject, object))
            }
        }
    }

    /// Whether the triple is a consequence about individuals of a kind that is written.
    pub(in crate::reasoner) fn entails(&self, triple: Triple, values: &mut WrittenValues<'_>) -> bool {
        let Some(fact) = self.fact_behind(triple) else { return false };
        let fact = self.engine.represented(&fact);
        let is_wanted = match (triple.predicate, fact.arguments()) {
            (TYPE, &[subject]) => {
                !matches!(triple.object, THING | NOTHING)
                    && term(subject).is_some_and(|name| self.mapping.ontology.kinds.individuals.contains(name))
            }
            (SAME_AS, _) => triple.subject != triple.object,
            (DIFFERENT_FROM, ends) => ends[0] != ends[1],
            (property, _) => is_written(property),
        };
        is_wanted && self.engine.holds(&fact) && !self.is_respelling(triple, &fact, values)
    }

    /// Whether the triple's value is asserted or written in another spelling.
    fn is_respelling(&self, triple: Triple, fact: &Fact, values: &mut WrittenValues<'_>) -> bool {
        let terms = &self.input.dataset.terms;
        let Atom::Row(table, ref row) = *fact else { return false };
        if !terms.is_literal(triple.object) {
            return false;
        }
        let spellings = values.spellings.entry((table, row[0])).or_insert_with(|| {
            let literals = self.engine.table(table).rows_with(0, row[0]).filter_map(|row| term(row[1]));
            Spellings::of(&Vec::from_iter(literals), terms)
        });
        let asserted = std::iter::once_with(|| (values.asserted)(triple.subject, triple.predicate));
        !spellings.is_written(triple.object, asserted.flatten())
    }
}
