//! The [mapping from RDF graphs to OWL 2](https://www.w3.org/TR/owl2-mapping-to-rdf/), made to take
//! what people publish: it needs no declarations, and a malformed axiom costs only itself.

mod axioms;
mod classes;
mod document;
mod graph;
mod individuals;
mod kinds;
mod property_kinds;
mod ranges;
mod rules;
mod spelling;

pub(crate) use classes::is_constructor;
pub(super) use document::read_document;
pub(crate) use graph::{may_be_syntax, takes_list};
pub(crate) use individuals::declares_individual;

use crate::model::vocabulary::{CLASS, FIRST, REST, SAME_AS, TYPE, is_built_in, is_syntax_predicate, is_syntax_type};
use crate::model::{ClassId, Dataset, Dictionary, Ontology, RangeId, TermId, TermSet, Triple};
use crate::report::Skipped;
use graph::SyntaxGraph;
use individuals::Marks;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::mem::take;

/// What a triple is to the reasoner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Statement {
    /// Part of an axiom or a declaration.
    Syntax,
    /// An individual is in a named class.
    Type,
    Same,
    ObjectValue,
    DataValue,
}

/// The terms that decide what a triple is.
#[derive(Default)]
struct Landmarks {
    literals: TermSet,
    /// Nodes that only carry syntax: anonymous expressions, axiom nodes, rules.
    carriers: TermSet,
    /// The cells of the lists that syntax uses.
    cells: TermSet,
}

impl Landmarks {
    fn statement(&self, triple: Triple) -> Statement {
        match triple.predicate {
            _ if self.carriers.contains(triple.subject) => Statement::Syntax,
            predicate if is_syntax_predicate(predicate) => Statement::Syntax,
            FIRST | REST if self.cells.contains(triple.subject) => Statement::Syntax,
            TYPE | SAME_AS if self.literals.contains(triple.object) => Statement::Syntax,
            TYPE if is_syntax_type(triple.object) || self.carriers.contains(triple.object) => Statement::Syntax,
            TYPE => Statement::Type,
            SAME_AS => Statement::Same,
            _ if self.literals.contains(triple.object) => Statement::DataValue,
            _ => Statement::ObjectValue,
        }
    }
}

pub(crate) struct Mapping {
    pub ontology: Ontology,
    /// What makes no axiom.
    pub skipped: Vec<Skipped>,
    /// The position of each axiom that takes literals for individuals or the reverse, and how.
    pub misfits: Vec<(u32, String)>,
    pub warnings: Vec<String>,
    pub declared_classes: TermSet,
    pub individuals_in_axioms: TermSet,
    landmarks: Landmarks,
    marks: Marks,
}

/// All that the mapping learns from a triple of data, apart from its individuals.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Use {
    Class(TermId),
    ObjectProperty(TermId),
    DataProperty(TermId),
}

impl Mapping {
    pub fn statement(&self, triple: Triple) -> Statement {
        self.landmarks.statement(triple)
    }

    /// Takes note of the terms from `first_new` on, which the dictionary did not have when it was mapped.
    pub fn admit(&mut self, terms: &Dictionary, first_new: usize) {
        let new = (first_new as u32..terms.len() as u32).map(TermId);
        self.landmarks.literals.extend(new.filter(|&term| terms.is_literal(term)));
    }

    /// Whether a triple that was mapped may have had a say in the axioms.
    pub fn is_syntax(&self, triple: Triple) -> bool {
        self.statement(triple) == Statement::Syntax && !declares_individual(triple)
    }

    /// Whether any triple can come or go and leave the axioms as they are, its [`Use`] aside.
    pub fn is_data(&self, triple: Triple, terms: &Dictionary) -> bool {
        !self.is_syntax(triple) && (triple.predicate != TYPE || terms.is_iri(triple.object))
    }

    pub fn use_in(&self, triple: Triple) -> Option<Use> {
        match self.statement(triple) {
            Statement::Type => Some(Use::Class(triple.object)),
            Statement::ObjectValue => Some(Use::ObjectProperty(triple.predicate)),
            Statement::DataValue => Some(Use::DataProperty(triple.predicate)),
            Statement::Same | Statement::Syntax => None,
        }
    }
}

/// Why some triples make no axiom.
type Malformed = String;

/// How much an expression weighs, written out.
#[derive(Clone, Copy, Default)]
struct Extent {
    depth: u32,
    size: u32,
    has_variables: bool,
}

type Memo<T> = FxHashMap<TermId, Result<(T, Extent), Malformed>>;

struct Mapper<'a> {
    dataset: &'a Dataset,
    graph: &'a SyntaxGraph,
    landmarks: &'a Landmarks,
    ontology: Ontology,
    skipped: Vec<Skipped>,
    /// Why the axiom in hand misses some of what the data says, if it does.
    misfit: Option<String>,
    misfits: Vec<(u32, String)>,
    classes: Memo<ClassId>,
    ranges: Memo<RangeId>,
    /// The expressions being read, outermost first, each with the extent of its operands so far.
    path: Vec<(TermId, Extent)>,
}

/// Reads the axioms among the triples. The rest is data, and stays where it is.
///
/// They are added to `ontology`, whose kinds and expressions they share.
pub(crate) fn map_to_owl(ontology: Ontology, dataset: &Dataset, slices: &[&[Triple]]) -> Mapping {
    map_with(ontology, dataset, slices, |_| ()).0
}

/// The same, with what `look` finds once the axioms are read.
fn map_with<T>(
    mut ontology: Ontology,
    dataset: &Dataset,
    slices: &[&[Triple]],
    look: impl FnOnce(&mut Mapper<'_>) -> T,
) -> (Mapping, T) {
    let (graph, landmarks) = SyntaxGraph::collect(&dataset.terms, slices);
    let mut warnings = spelling::check(dataset);
    ontology.kinds = kinds::infer(take(&mut ontology.kinds), dataset, &graph, &landmarks, slices, &mut warnings);
    let expressions = graph.triples().iter().filter(|triple| is_constructor(triple.predicate)).count();
    ontology.reserve(expressions + ontology.kinds.classes.iter().count());
    let mut mapper = Mapper {
        dataset,
        graph: &graph,
        landmarks: &landmarks,
        ontology,
        skipped: Vec::new(),
        misfit: None,
        misfits: Vec::new(),
        classes: Memo::with_capacity_and_hasher(expressions, Default::default()),
        ranges: Memo::default(),
        path: Vec::new(),
    };
    graph.triples().iter().for_each(|&triple| mapper.read_axiom(triple));
    let found = look(&mut mapper);
    let Mapper { mut ontology, skipped, misfits, .. } = mapper;
    let marks = kinds::complete(&mut ontology, &graph);
    let individuals = take(&mut ontology.kinds.individuals);
    let declared_classes = graph.subjects_of_type(CLASS).iter().filter(|&name| !is_built_in(name)).collect();
    let individuals_in_axioms = individuals.clone();
    let mut mapping =
        Mapping { ontology, skipped, misfits, warnings, declared_classes, individuals_in_axioms, landmarks, marks };
    let [in_data] = gather(slices, |[set], triple| set.extend(mapping.individuals_in(triple, &dataset.terms)));
    mapping.ontology.kinds.individuals = individuals.union(in_data);
    (mapping, found)
}

/// Enough triples for one task each.
fn pieces<'a>(slices: &[&'a [Triple]]) -> Vec<&'a [Triple]> {
    slices.iter().flat_map(|slice| slice.chunks(1 << 15)).collect()
}

/// The sets that `note` fills from all the triples, in parallel.
fn gather<const N: usize>(slices: &[&[Triple]], note: impl Fn(&mut [TermSet; N], Triple) + Sync) -> [TermSet; N] {
    let empty = || std::array::from_fn(|_| TermSet::default());
    let found = pieces(slices).into_par_iter().with_min_len(4).fold(empty, |mut sets, piece| {
        piece.iter().for_each(|&triple| note(&mut sets, triple));
        sets
    });
    found.reduce(empty, |mut first, mut second| {
        std::array::from_fn(|at| take(&mut first[at]).union(take(&mut second[at])))
    })
}
