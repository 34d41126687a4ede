//! The class and property hierarchies. Where nominals let the data have a say, all processes suppose a member of each.

use super::closure::Closure;
use super::plan::Fact;
use super::terms::{Id, NAMELESS};
use super::{Peers, Stop};
use crate::engine::{Concept, Symbol, TableId};
use crate::model::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_OBJECT_PROPERTY, NOTHING};
use crate::model::{Dictionary, PropertyKind, TermId, Value};
use crate::reasoner::{Taxonomy, hierarchy_triples};
use smallvec::smallvec;

/// The triples whose subjects are held here.
pub(super) fn find(closure: &mut Closure, peers: &mut Peers) -> Result<Vec<[Id; 3]>, Stop> {
    let (mut classes, mut properties) = closure.replica.hierarchies()?;
    if closure.replica.has_global_reach() {
        let ends =
            closure.terms.identify(["source", "target"].into_iter().map(|it| format!("{NAMELESS}{it}")), peers)?;
        let mut test = Test { closure, peers, source: ends[0], target: ends[1] };
        classes = revise(&classes, |class, _| test.classes_above(class))?;
        let doubts = test.closure.replica.doubts().clone();
        properties = revise(&properties, |property, known| test.properties_above(property, known))?;
        // Any property may have a value, so a case split over it is no news about the input.
        *closure.replica.doubts() = doubts;
    }
    let triples = hierarchy_triples(&classes, &properties).into_iter();
    let triples = triples.map(|triple| triple.terms().map(|term| closure.names[term.index()]));
    Ok(triples.filter(|triple| closure.terms.is_held(triple[0])).collect())
}

fn revise(
    known: &Taxonomy,
    mut above: impl FnMut(TermId, &[TermId]) -> Result<Vec<TermId>, Stop>,
) -> Result<Taxonomy, Stop> {
    let entry = |name| {
        let mut supers = above(name, known.supers(name))?;
        supers.sort_unstable();
        supers.dedup();
        Ok((name, supers))
    };
    known.names().map(entry).collect()
}

struct Test<'a> {
    closure: &'a mut Closure,
    peers: &'a mut Peers,
    source: Id,
    target: Id,
}

/// The names that any process has found.
fn gather(names: impl Iterator<Item = TermId>, peers: &mut Peers) -> Result<Vec<TermId>, Stop> {
    Ok(peers.gather(&Vec::from_iter(names.map(|name| name.0)))?.concat().into_iter().map(TermId).collect())
}

impl Test<'_> {
    fn classes_above(&mut self, class: TermId) -> Result<Vec<TermId>, Stop> {
        let source = self.source;
        let facts = [Concept::THING, self.closure.replica.symbols().classes[&class]].map(|it| Fact::member(it, source));
        let above = self.closure.suppose(facts, self.peers, |closure, _, peers| {
            let profile = if closure.terms.is_held(source) { closure.profile(source) } else { Default::default() };
            let names = &closure.replica.symbols().class_names;
            gather(closure.replica.concepts(profile).iter().filter_map(|concept| names[concept.index()]), peers)
        })?;
        Ok(above.unwrap_or(vec![NOTHING]))
    }

    fn properties_above(&mut self, property: TermId, known: &[TermId]) -> Result<Vec<TermId>, Stop> {
        let replica = &self.closure.replica;
        let (tables, kind) = (replica.symbols().properties[&property], replica.kinds().of_property(property));
        let arbitrary = replica.data_plan().arbitrary_values.get(&property).copied();
        let (table, sort, bottom) = match kind {
            PropertyKind::Data => (tables.literals, Concept::LITERAL, BOTTOM_DATA_PROPERTY),
            _ => (tables.individuals, Concept::ENDPOINT, BOTTOM_OBJECT_PROPERTY),
        };
        let pair = Fact {
            relation: self.closure.plan.entrance(Symbol::Table(table)),
            cells: smallvec![self.source, self.target],
        };
        let facts = [pair.clone(), Fact::member(Concept::ENDPOINT, self.source), Fact::member(sort, self.target)];
        let of_a_pair = self.closure.suppose(facts, self.peers, |closure, rows, peers| {
            gather(rows.iter().filter(|row| row.cells == pair.cells).filter_map(|row| property_of(row, closure)), peers)
        })?;
        let of_a_value =
            arbitrary.map_or(Ok(Some(Vec::new())), |it| self.properties_of_a_value(it.trigger, it.table))?;
        Ok(match of_a_pair.zip(of_a_value) {
            Some((pair, value)) => [pair, value].concat(),
            None if kind == PropertyKind::Annotation => known.to_vec(),
            None => vec![bottom],
        })
    }

    /// The data properties that have the value in `table`, where ranges leave only one.
    fn properties_of_a_value(&mut self, trigger: Concept, table: TableId) -> Result<Option<Vec<TermId>>, Stop> {
        let source = self.source;
        self.closure.suppose(
            [Concept::ENDPOINT, trigger].map(|it| Fact::member(it, source)),
            self.peers,
            |closure, rows, peers| {
                let is_wanted = |row: &&Fact| row.relation == closure.plan.relation(Symbol::Table(table));
                let rows = rows.iter().filter(|row| row.cells.len() == 2 && row.cells[0] == source);
                let rows = Vec::from_iter(rows.filter(|row| is_wanted(row) || property_of(row, closure).is_some()));
                let mut scratch = Dictionary::empty();
                let texts = closure.terms.spell(rows.iter().map(|row| row.cells[1]), peers)?;
                let terms = Vec::from_iter(texts.iter().map(|text| scratch.intern_text(text)));
                let values = || {
                    rows.iter().zip(&terms).filter_map(|(row, &term)| Some((row, Value::of(scratch.literal(term)?))))
                };
                let only = values().find(|(row, _)| is_wanted(row)).map(|(_, value)| value);
                gather(
                    values()
                        .filter(|(_, value)| Some(value) == only.as_ref())
                        .filter_map(|(row, _)| property_of(row, closure)),
                    peers,
                )
            },
        )
    }
}

fn property_of(row: &Fact, closure: &Closure) -> Option<TermId> {
    closure.replica.ordinary_property(closure.plan.table(row.relation)?)
}
