//! OWL 2's [structural specification](https://www.w3.org/TR/owl2-syntax/) as a tree, which functional syntax,
//! Manchester syntax and OWL/XML only spell differently.
//!
//! A tree is read by [mapping it to RDF](https://www.w3.org/TR/owl2-mapping-to-rdf/), so that a store and a query see
//! its document as they see any other.

mod axioms;
mod build;
mod expressions;
mod outline;
mod terms;
mod translator;

pub(super) use build::Builder;
pub(crate) use outline::to_triples;
pub(super) use outline::{MAX_EXPRESSIONS, Outline};
pub(super) use terms::Suffix;
pub(super) use translator::Translator;

use crate::model::TermId;
use crate::model::vocabulary::*;

/// A byte offset, and what is wrong there.
pub(super) type Fault = (usize, String);

/// Every constructor, by its name in functional syntax. Sorted, for a binary search.
const CONSTRUCTORS: &str = "Annotation AnnotationAssertion AnnotationProperty AnnotationPropertyDomain \
    AnnotationPropertyRange AsymmetricObjectProperty Body BuiltInAtom Class ClassAssertion ClassAtom DLSafeRule \
    DataAllValuesFrom DataComplementOf DataExactCardinality DataHasValue DataIntersectionOf DataMaxCardinality \
    DataMinCardinality DataOneOf DataProperty DataPropertyAssertion DataPropertyAtom DataPropertyDomain \
    DataPropertyRange DataRangeAtom DataSomeValuesFrom DataUnionOf Datatype DatatypeDefinition DatatypeRestriction \
    Declaration DifferentIndividuals DifferentIndividualsAtom DisjointClasses DisjointDataProperties \
    DisjointObjectProperties DisjointUnion EquivalentClasses EquivalentDataProperties EquivalentObjectProperties \
    FunctionalDataProperty FunctionalObjectProperty HasKey Head Import InverseFunctionalObjectProperty \
    InverseObjectProperties IrreflexiveObjectProperty NamedIndividual NegativeDataPropertyAssertion \
    NegativeObjectPropertyAssertion ObjectAllValuesFrom ObjectComplementOf ObjectExactCardinality ObjectHasSelf \
    ObjectHasValue ObjectIntersectionOf ObjectInverseOf ObjectMaxCardinality ObjectMinCardinality ObjectOneOf \
    ObjectProperty ObjectPropertyAssertion ObjectPropertyAtom ObjectPropertyChain ObjectPropertyDomain \
    ObjectPropertyRange ObjectSomeAllValuesFrom ObjectSomeValuesFrom ObjectUnionOf ObjectVariable \
    ReflexiveObjectProperty SameIndividual SameIndividualAtom SubAnnotationPropertyOf SubClassOf SubDataPropertyOf \
    SubObjectPropertyOf SymmetricObjectProperty TransitiveObjectProperty Variable";

/// Each sort of entity, and the type that declares one in RDF.
const ENTITIES: [(&str, TermId); 6] = [
    ("AnnotationProperty", ANNOTATION_PROPERTY),
    ("Datatype", DATATYPE),
    ("ObjectProperty", OBJECT_PROPERTY),
    ("DataProperty", DATATYPE_PROPERTY),
    ("Class", CLASS),
    ("NamedIndividual", NAMED_INDIVIDUAL),
];

pub(super) fn entity_name(sort: TermId) -> &'static str {
    ENTITIES.into_iter().find(|entity| entity.1 == sort).map_or("", |entity| entity.0)
}

pub(super) fn entity_sort(name: &str) -> Option<TermId> {
    ENTITIES.into_iter().find(|entity| entity.0 == name).map(|entity| entity.1)
}

pub(super) fn find_constructor(name: &str) -> Option<&'static str> {
    static SORTED: std::sync::LazyLock<Vec<&str>> = std::sync::LazyLock::new(|| CONSTRUCTORS.split(' ').collect());
    SORTED.binary_search(&name).ok().map(|position| SORTED[position])
}

/// The constructor that a text names at `offset`.
pub(super) fn constructor(name: &str, offset: usize) -> Result<&'static str, Fault> {
    find_constructor(name).ok_or_else(|| {
        let nearest = CONSTRUCTORS.split(' ').min_by_key(|known| strsim::damerau_levenshtein(name, known));
        (offset, format!("OWL has no {name}; the nearest is {}", nearest.unwrap_or_default()))
    })
}

pub(super) fn check_depth(depth: usize, offset: usize) -> Result<(), Fault> {
    // The mapping to OWL refuses deep expressions, and loses only their axiom. This protects the stack.
    if depth > 2 * crate::limits::nesting() { Err((offset, crate::limits::too_deep())) } else { Ok(()) }
}

#[derive(Clone)]
pub(super) struct Item {
    /// Where it starts, if it was read from a text.
    pub offset: usize,
    pub kind: Kind,
}

#[derive(Clone)]
pub(super) enum Kind {
    /// `Name(…)`. A key's two lists have an empty name.
    Call(&'static str, Vec<Item>),
    /// An IRI, a blank node or a literal.
    Term(TermId),
    /// An IRI after its sort, which is one of the types in [`ENTITIES`].
    Entity(TermId, TermId),
    Number(u64),
}

impl Kind {
    pub fn at(self, offset: usize) -> Item {
        Item { offset, kind: self }
    }
}

impl Item {
    pub fn term(&self) -> Option<TermId> {
        if let Kind::Term(term) | Kind::Entity(_, term) = self.kind { Some(term) } else { None }
    }

    /// A call's name and arguments. Anything else has none of either.
    pub fn parts(&self) -> (&'static str, &[Self]) {
        if let Kind::Call(name, arguments) = &self.kind { (name, arguments) } else { ("", &[]) }
    }

    /// A call's leading annotations, and its other arguments.
    pub fn annotated(&self) -> (&[Self], &[Self]) {
        let (_, arguments) = self.parts();
        arguments.split_at(arguments.iter().take_while(|item| item.parts().0 == "Annotation").count())
    }

    fn miscounted(&self, expected: &str, found: usize) -> Fault {
        (self.offset, format!("{} takes {expected}, not {found}", self.parts().0))
    }

    /// This call's `arguments`, if there are `N`.
    fn exactly<'i, const N: usize>(&self, arguments: &'i [Self]) -> Result<&'i [Self; N], Fault> {
        arguments
            .try_into()
            .map_err(|_| self.miscounted(&format!("{N} argument{}", if N == 1 { "" } else { "s" }), arguments.len()))
    }
}
