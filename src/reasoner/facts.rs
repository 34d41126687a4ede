//! Triples into the engine, and its facts back out as triples.

use super::closure::{Closure, Groups, Signature};
use crate::compile::Symbols;
use crate::engine::{Atom, Batch, Concept, Engine, Fact, Node, Role, Symbol, TableId, Want};
use crate::model::vocabulary::{
    DIFFERENT_FROM, NOTHING, THING, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY, TYPE, is_reserved_property,
};
use crate::model::{Dictionary, Spellings, TermId, Triple};
use crate::syntax::{Input, Mapping, Statement};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many triples are staged before the engine takes them in.
const STAGE: usize = 1 << 18;

pub(super) fn node(term: TermId) -> Node {
    Node::named(term.0)
}

pub(super) fn term(node: Node) -> Option<TermId> {
    node.is_named().then(|| TermId(node.index() as u32))
}

/// What a triple of data says, if its names have predicates.
pub(super) fn fact_of(triple: Triple, symbols: &Symbols, mapping: &Mapping) -> Option<Fact> {
    let [subject, object] = [triple.subject, triple.object].map(node);
    let tables = || symbols.properties.get(&triple.predicate);
    Some(match mapping.statement(triple) {
        Statement::Syntax => return None,
        Statement::Type => Atom::Is(symbols.classes.get(&triple.object).copied().unwrap_or(Concept::THING), subject),
        Statement::Same => Atom::Same([subject, object]),
        Statement::ObjectValue => Atom::edge(Role::of(tables()?.individuals), subject, object),
        Statement::DataValue => Atom::edge(Role::of(tables()?.literals), subject, object),
    })
}

/// Whether the rows of the property's tables are among the consequences.
pub(crate) fn is_written(property: TermId) -> bool {
    !is_reserved_property(property) && !matches!(property, TOP_OBJECT_PROPERTY | TOP_DATA_PROPERTY)
}

/// What is needed to tell the input from its consequences.
pub(super) struct Asserted {
    /// The triples that are not rows of a table, sorted.
    others: Vec<Triple>,
    /// How many rows each table had before any was inferred.
    rows: Vec<u32>,
    /// The number of distinct triples.
    pub count: u64,
}

/// Sorts triples into batches for the engine, with the rows of each property together.
fn stage(triples: &[Triple], symbols: &Symbols, mapping: &Mapping) -> (Batch, Vec<Triple>) {
    let (mut batch, mut others) = (Batch::default(), Vec::new());
    let mut rows: FxHashMap<(TermId, bool), Vec<[Node; 2]>> = FxHashMap::default();
    for &triple in triples {
        let pair = [node(triple.subject), node(triple.object)];
        match mapping.statement(triple) {
            statement @ (Statement::ObjectValue | Statement::DataValue) => {
                rows.entry((triple.predicate, statement == Statement::DataValue)).or_default().push(pair);
                continue;
            }
            Statement::Type => {
                batch.push_type(pair[0], symbols.classes.get(&triple.object).copied().unwrap_or(Concept::THING))
            }
            Statement::Same | Statement::Syntax => {}
        }
        others.push(triple);
    }
    for ((property, is_data), rows) in rows {
        let tables = symbols.properties[&property];
        rows.iter().for_each(|row| batch.push_row(if is_data { tables.literals } else { tables.individuals }, row));
    }
    (batch, others)
}

impl Asserted {
    /// Gives the engine the input, and the triples that an earlier round `concluded`.
    pub fn load(
        engine: &mut Engine,
        symbols: &Symbols,
        mapping: &Mapping,
        slices: &[&[Triple]],
        concluded: &[Triple],
    ) -> Self {
        let mut start = Batch::default();
        mapping
            .ontology
            .kinds
            .individuals
            .iter()
            .for_each(|individual| start.push_type(node(individual), Concept::KNOWN));
        let mut others = Vec::new();
        let pieces: Vec<&[Triple]> = slices.iter().flat_map(|slice| slice.chunks(STAGE / 8)).collect();
        let mut staged = 0;
        for pieces in pieces.split_inclusive(|piece| {
            staged = if staged >= STAGE { piece.len() } else { staged + piece.len() };
            staged >= STAGE
        }) {
            let (mut batches, rest): (Vec<_>, Vec<_>) =
                pieces.par_iter().map(|piece| stage(piece, symbols, mapping)).unzip();
            others.extend(rest.into_iter().flatten());
            batches.iter_mut().for_each(|batch| start.take_types(batch));
            engine.insert(batches);
        }
        others.par_sort_unstable();
        others.dedup();
        let rows: Vec<u32> =
            (0..engine.program().tables.len() as u32).map(|table| engine.table(TableId(table)).len()).collect();
        let tables = symbols.properties.values().flat_map(|tables| [tables.individuals, tables.literals]);
        let count = others.len() as u64 + tables.map(|table| u64::from(rows[table.index()])).sum::<u64>();

        // Equality comes last, so that the rows so far are exactly the asserted ones.
        for triple in others.iter().filter(|&&triple| mapping.statement(triple) == Statement::Same) {
            start.push(&Atom::Same([node(triple.subject), node(triple.object)]));
        }
        engine.program().facts.iter().for_each(|fact| start.push(fact));
        engine.insert(vec![start, stage(concluded, symbols, mapping).0]);
        Self { others, rows, count }
    }
}

/// Adds to `concluded` the facts in OWL's own vocabulary, such as rows of `rdf:type`, and says whether any is new.
pub(super) fn collect_reserved(engine: &Engine, symbols: &Symbols, concluded: &mut Vec<Triple>) -> bool {
    let (before, equality) = (concluded.len(), engine.equality());
    let names = |node| equality.members(equality.find(node)).filter_map(term);
    for symbol in symbols.reserved() {
        match symbol {
            Symbol::Table(id) => {
                let (table, property) = (engine.table(id), symbols.property_names[&id]);
                for row in table.rows(0..table.len()) {
                    let triples = |subject| names(row[1]).map(move |object| Triple::new(subject, property, object));
                    concluded.extend(names(row[0]).flat_map(triples));
                }
            }
            Symbol::Concept(concept) => {
                let goal = Atom::Is(concept, Want::Every);
                let (members, class) =
                    (engine.matching(&goal).flat_map(|row| names(row[0])), symbols.class_names[concept.index()]);
                concluded.extend(members.filter_map(|member| Some(Triple::new(member, TYPE, class?))));
            }
            Symbol::Equality => {}
        }
    }
    concluded.sort_unstable();
    concluded.dedup();
    concluded.len() > before
}

/// Reads what the engine knows of named individuals. `schema` has the other consequences.
pub(super) fn read_closure(
    engine: &Engine,
    symbols: &Symbols,
    asserted: &Asserted,
    schema: Vec<Triple>,
    signature: Signature,
    input: &Input,
) -> Closure {
    let (terms, equality) = (&input.dataset.terms, engine.equality());
    let groups = Groups::new(equality.groups().map(|group| equality.members(group).filter_map(term).collect()), terms);
    let class_names = &symbols.class_names;

    let individuals: Vec<TermId> =
        signature.individuals.iter().filter(|&individual| !equality.is_replaced(node(individual))).collect();
    let types_of = |individuals: &[TermId]| {
        let mut facts = Vec::new();
        let mut told = &asserted.others[asserted.others.partition_point(|triple| triple.subject < individuals[0])..];
        for &individual in individuals {
            told = &told[told.iter().take_while(|triple| triple.subject < individual).count()..];
            let about = &told[..told.iter().take_while(|triple| triple.subject == individual).count()];
            let classes = engine.types(node(individual)).iter().filter_map(|concept| class_names[concept.index()]);
            let triples = classes
                .filter(|class| !matches!(*class, THING | NOTHING))
                .map(|class| Triple::new(individual, TYPE, class));
            facts.extend(triples.filter(|&triple| groups.touches(triple) || about.binary_search(&triple).is_err()));
        }
        facts
    };
    // A little at a time, so that the triples are never held twice.
    let mut facts = Vec::new();
    for some in individuals.chunks(1 << 16) {
        some.par_chunks(1 << 12).map(types_of).collect::<Vec<_>>().iter().for_each(|found| facts.extend(found));
    }
    let mut covered = FxHashSet::default();
    for (&property, tables) in symbols.properties.iter().filter(|(property, _)| is_written(**property)) {
        for id in [tables.individuals, tables.literals] {
            let (table, told, start) = (engine.table(id), asserted.rows[id.index()], facts.len());
            let first = if groups.is_empty() { told } else { 0 };
            let triple = |number: u32| {
                let row = table.row(number);
                let triple = Triple::new(term(row[0])?, property, term(row[1])?);
                (!engine.is_outdated(table, row) && (number >= told || groups.touches(triple))).then_some(triple)
            };
            let triples = (first..table.len()).filter_map(triple);
            facts.extend(triples.filter(|triple| property != DIFFERENT_FROM || triple.subject != triple.object));
            if id == tables.literals && facts.len() > start {
                let found = respellings(property, id, told, engine, terms);
                facts.extract_if(start.., |triple| found.unchosen.contains(triple)).for_each(drop);
                covered.extend(found.covered);
            }
        }
    }
    let is_new = |triple: &Triple| asserted.others.binary_search(triple).is_err();
    if !covered.is_empty() {
        facts.retain(|triple| groups.touches(*triple) || !covered.contains(triple));
    }
    Closure::new(facts, covered, schema.into_par_iter().filter(is_new).collect(), groups, signature, input)
}

/// The triples of one property that are not written, because their value has another spelling.
#[derive(Default)]
struct Respellings {
    /// About representatives, in a spelling that is not the chosen one.
    unchosen: FxHashSet<Triple>,
    /// In the chosen spelling, about a name that is asserted to have the value.
    covered: Vec<Triple>,
}

/// The first `told` rows of the table are the asserted ones.
fn respellings(property: TermId, id: TableId, told: u32, engine: &Engine, terms: &Dictionary) -> Respellings {
    let (table, mut found) = (engine.table(id), Respellings::default());
    let with_representative = |number: u32| {
        let row = table.row(number);
        Some((term(engine.equality().find(row[0]))?, term(row[1])?, term(row[0]).filter(|_| number < told)))
    };
    let mut rows: Vec<_> = (0..table.len()).filter_map(with_representative).collect();
    rows.par_sort_unstable();
    for rows in rows.chunk_by(|a, b| a.0 == b.0).filter(|rows| rows.len() > 1) {
        let mut literals: Vec<TermId> = rows.iter().map(|row| row.1).collect();
        literals.dedup();
        let spellings = Spellings::of(&literals, terms);
        for &(subject, literal, asserted_of) in rows.iter().filter(|row| spellings.chosen(row.1) != row.1) {
            found.unchosen.insert(Triple::new(subject, property, literal));
            found.covered.extend(asserted_of.map(|name| Triple::new(name, property, spellings.chosen(literal))));
        }
    }
    found
}
