//! Writes the triples whose subjects are held here.

use super::closure::Closure;
use super::terms::{Id, NAMELESS};
use super::{Peers, Stop};
use crate::budget::Progress;
use crate::engine::{Concept, Symbol};
use crate::model::vocabulary::{DIFFERENT_FROM, NOTHING, SAME_AS, THING, TYPE};
use crate::model::{Dictionary, Interner, TermId, Value};
use crate::reasoner::is_written;
use rustc_hash::FxHashSet;
use std::io::{BufWriter, Write};

const PAGE: usize = 1 << 16;

/// The facts here as triples, including those that are asserted or are about nodes with no name.
fn consequences(closure: &Closure) -> impl Iterator<Item = [Id; 3]> {
    let (symbols, id) = (closure.replica.symbols(), |term: TermId| closure.names[term.index()]);
    let known = closure.nodes().filter(|(_, concepts)| concepts.binary_search(&Concept::KNOWN).is_ok());
    let types = known.flat_map(move |(node, concepts)| {
        let classes = concepts.iter().filter_map(|concept| symbols.class_names[concept.index()]);
        classes.filter(|class| !matches!(*class, THING | NOTHING)).map(move |class| [node, id(TYPE), id(class)])
    });
    let values = symbols.properties.iter().filter(|(name, _)| is_written(**name)).flat_map(move |(&name, tables)| {
        let rows = [tables.individuals, tables.literals].into_iter().flat_map(|it| closure.rows_of(Symbol::Table(it)));
        rows.filter(move |row| name != DIFFERENT_FROM || row[0] != row[1]).map(move |row| [row[0], id(name), row[1]])
    });
    let equal = closure.rows.get(&closure.plan.equal).into_iter().flatten().filter(|pair| pair[0] != pair[1]);
    types.chain(values).chain(equal.map(move |pair| [pair[0], id(SAME_AS), pair[1]]))
}

/// `asserted` is sorted. Returns how many triples were inferred.
pub(super) fn write(
    closure: &Closure,
    asserted: &[[Id; 3]],
    hierarchies: Vec<[Id; 3]>,
    with_input: bool,
    peers: &mut Peers,
    writer: &mut dyn Write,
) -> Result<u64, Stop> {
    let mut writer = BufWriter::new(writer);
    write_all(closure, asserted.iter().copied().filter(|_| with_input), &[], peers, &mut writer)?;
    let inferred = consequences(closure).chain(hierarchies).filter(|triple| asserted.binary_search(triple).is_err());
    let count = write_all(closure, inferred, asserted, peers, &mut writer)?;
    writer.flush().map(|()| count).map_err(Stop::Output)
}

/// Leaves out what only spells a value of `asserted` in another way, and counts the rest.
fn write_all(
    closure: &Closure,
    triples: impl Iterator<Item = [Id; 3]>,
    asserted: &[[Id; 3]],
    peers: &mut Peers,
    writer: &mut impl Write,
) -> Result<u64, Stop> {
    let (mut triples, mut count) = (triples.fuse(), 0);
    loop {
        closure.budget.advance(Progress::Writing(count))?;
        let page = Vec::from_iter(triples.by_ref().take(PAGE));
        if !peers.gather(&page.is_empty())?.contains(&false) {
            return Ok(count as u64);
        }
        let starts: FxHashSet<[Id; 2]> = page.iter().map(|triple| [triple[0], triple[1]]).collect();
        let told = Vec::from_iter(starts.iter().flat_map(|start| {
            let first = asserted.partition_point(|triple| triple[..2] < start[..]);
            asserted[first..].iter().take_while(move |triple| triple[..2] == *start)
        }));
        let ids: Interner<Id> = page.iter().chain(told.iter().copied()).flatten().copied().collect();
        let mut texts = Dictionary::empty();
        closure.terms.spell(ids.iter().copied(), peers)?.iter().for_each(|text| _ = texts.intern_text(text));
        let term = |id: Id| TermId(ids.get_index_of(&id).unwrap_or_default() as u32);
        let by_value = |&[subject, predicate, object]: &[Id; 3]| {
            Some((subject, predicate, Value::of_typed(term(object), &texts)?))
        };
        let told: FxHashSet<_> = told.into_iter().filter_map(by_value).collect();
        for triple in
            page.iter().filter(|triple| told.is_empty() || by_value(triple).is_none_or(|it| !told.contains(&it)))
        {
            let [subject, predicate, object] = triple.map(|id| texts.text(term(id)));
            if !subject.starts_with(NAMELESS) && !object.starts_with(NAMELESS) {
                writeln!(writer, "{subject} {predicate} {object} .").map_err(Stop::Output)?;
                count += 1;
            }
        }
    }
}
