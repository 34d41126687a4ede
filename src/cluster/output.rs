//! Writes the triples whose subjects are held here.

use super::closure::Closure;
use super::terms::{Id, NAMELESS};
use super::{Peers, Stop};
use crate::budget::Progress;
use crate::engine::{Concept, Symbol};
use crate::model::vocabulary::{DIFFERENT_FROM, NOTHING, SAME_AS, THING, TYPE};
use crate::model::{Dictionary, Interner, Spellings, TermId};
use crate::reasoner::is_written;
use rustc_hash::{FxHashMap, FxHashSet};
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
    write_all(closure, asserted.iter().copied().filter(|_| with_input), peers, &mut writer)?;
    let inferred = consequences(closure).chain(hierarchies).filter(|triple| asserted.binary_search(triple).is_err());
    let respellings = respellings(closure, asserted, peers)?;
    let count = write_all(closure, inferred.filter(|triple| !respellings.contains(triple)), peers, &mut writer)?;
    writer.flush().map(|()| count).map_err(Stop::Output)
}

/// The texts of some terms, numbered as they are in `ids`.
fn fetch_texts(closure: &Closure, ids: &Interner<Id>, peers: &mut Peers) -> Result<Dictionary, Stop> {
    let mut texts = Dictionary::empty();
    closure.terms.spell(ids.iter().copied(), peers)?.iter().for_each(|text| _ = texts.intern_text(text));
    Ok(texts)
}

/// The data values that are asserted or written in another spelling.
fn respellings(closure: &Closure, asserted: &[[Id; 3]], peers: &mut Peers) -> Result<FxHashSet<[Id; 3]>, Stop> {
    let mut values: FxHashMap<[Id; 2], Vec<Id>> = FxHashMap::default();
    for (name, tables) in &closure.replica.symbols().properties {
        for row in closure.rows_of(Symbol::Table(tables.literals)) {
            values.entry([row[0], closure.names[name.index()]]).or_default().push(row[1]);
        }
    }
    let (mut several, mut found) =
        (values.into_iter().filter(|(_, literals)| literals.len() > 1), FxHashSet::default());
    loop {
        let page = Vec::from_iter(several.by_ref().take(PAGE));
        if !peers.gather(&page.is_empty())?.contains(&false) {
            return Ok(found);
        }
        let ids: Interner<Id> = page.iter().flat_map(|(_, literals)| literals).copied().collect();
        let texts = fetch_texts(closure, &ids, peers)?;
        let term = |id: &Id| TermId(ids.get_index_of(id).unwrap_or_default() as u32);
        for &([subject, predicate], ref literals) in &page {
            let spellings = Spellings::of(&Vec::from_iter(literals.iter().map(term)), &texts);
            let told = || literals.iter().filter(|&&it| asserted.binary_search(&[subject, predicate, it]).is_ok());
            let unwritten = literals.iter().filter(|literal| !spellings.is_written(term(literal), told().map(term)));
            found.extend(unwritten.map(|&literal| [subject, predicate, literal]));
        }
    }
}

/// Returns how many there were.
fn write_all(
    closure: &Closure,
    triples: impl Iterator<Item = [Id; 3]>,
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
        let ids: Interner<Id> = page.iter().flatten().copied().collect();
        let texts = fetch_texts(closure, &ids, peers)?;
        let term = |id: Id| TermId(ids.get_index_of(&id).unwrap_or_default() as u32);
        for triple in &page {
            let [subject, predicate, object] = triple.map(|id| texts.text(term(id)));
            if !subject.starts_with(NAMELESS) && !object.starts_with(NAMELESS) {
                writeln!(writer, "{subject} {predicate} {object} .").map_err(Stop::Output)?;
                count += 1;
            }
        }
    }
}
