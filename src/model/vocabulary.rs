//! The terms that every dictionary starts with, so that code can match on their ids.

use super::TermId;
use std::ops::RangeInclusive;

macro_rules! namespace {
    (rdf) => {
        "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    };
    (rdfs) => {
        "http://www.w3.org/2000/01/rdf-schema#"
    };
    (owl) => {
        "http://www.w3.org/2002/07/owl#"
    };
    (xsd) => {
        "http://www.w3.org/2001/XMLSchema#"
    };
    (swrl) => {
        "http://www.w3.org/2003/11/swrl#"
    };
    (fau) => {
        "http://www8.cs.fau.de/yet-another-example.owl#"
    };
    (oxowl) => {
        "urn:oxowl:"
    };
}

pub(crate) const RDF: &str = namespace!(rdf);
pub(crate) const RDFS: &str = namespace!(rdfs);
pub(crate) const OWL: &str = namespace!(owl);
pub(crate) const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";
pub(crate) const XSD: &str = namespace!(xsd);
/// The namespace of the names that a translation makes up.
pub(crate) const HELPERS: &str = concat!(namespace!(oxowl), "helper:");

macro_rules! vocabulary {
    ($($(#[$doc:meta])* $group:ident { $($name:ident = $prefix:ident : $local:literal),* $(,)? })*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms, reason = "only there to count")]
        enum Position { $($($name,)*)* }
        $(
            $(pub(crate) const $name: TermId = TermId(Position::$name as u32);)*
            $(#[$doc])*
            pub(crate) const $group: RangeInclusive<TermId> = span(&[$($name),*]);
        )*
        /// Each term as N-Triples, by id.
        pub(crate) const TERMS: &[&str] = &[$($(concat!("<", namespace!($prefix), $local, ">"),)*)*];
    };
}

const fn span(terms: &[TermId]) -> RangeInclusive<TermId> {
    terms[0]..=terms[terms.len() - 1]
}

vocabulary! {
    /// Predicates that state an axiom about their subject.
    AXIOM_PREDICATES {
        SUB_CLASS_OF = rdfs:"subClassOf", SUB_PROPERTY_OF = rdfs:"subPropertyOf", DOMAIN = rdfs:"domain",
        RANGE = rdfs:"range", EQUIVALENT_CLASS = owl:"equivalentClass", DISJOINT_WITH = owl:"disjointWith",
        DISJOINT_UNION_OF = owl:"disjointUnionOf", EQUIVALENT_PROPERTY = owl:"equivalentProperty",
        PROPERTY_DISJOINT_WITH = owl:"propertyDisjointWith", INVERSE_OF = owl:"inverseOf",
        PROPERTY_CHAIN_AXIOM = owl:"propertyChainAxiom", HAS_KEY = owl:"hasKey", IMPORTS = owl:"imports",
        VERSION_IRI = owl:"versionIRI",
    }
    /// Predicates that build an expression.
    EXPRESSION_PREDICATES {
        INTERSECTION_OF = owl:"intersectionOf", UNION_OF = owl:"unionOf", COMPLEMENT_OF = owl:"complementOf",
        ONE_OF = owl:"oneOf", ON_PROPERTY = owl:"onProperty", ON_PROPERTIES = owl:"onProperties",
        SOME_VALUES_FROM = owl:"someValuesFrom", ALL_VALUES_FROM = owl:"allValuesFrom",
        SOME_ALL_VALUES_FROM = owl:"someAllValuesFrom", HAS_VALUE = owl:"hasValue", HAS_SELF = owl:"hasSelf",
        MIN_CARDINALITY = owl:"minCardinality", MAX_CARDINALITY = owl:"maxCardinality",
        CARDINALITY = owl:"cardinality", MIN_QUALIFIED_CARDINALITY = owl:"minQualifiedCardinality",
        MAX_QUALIFIED_CARDINALITY = owl:"maxQualifiedCardinality",
        QUALIFIED_CARDINALITY = owl:"qualifiedCardinality", ON_CLASS = owl:"onClass",
        ON_DATA_RANGE = owl:"onDataRange", ON_DATATYPE = owl:"onDatatype",
        WITH_RESTRICTIONS = owl:"withRestrictions", DATATYPE_COMPLEMENT_OF = owl:"datatypeComplementOf",
        VARIABLE_ID = owl:"variableId",
    }
    /// The facets of a datatype restriction.
    FACETS {
        MIN_INCLUSIVE = xsd:"minInclusive", MAX_INCLUSIVE = xsd:"maxInclusive", MIN_EXCLUSIVE = xsd:"minExclusive",
        MAX_EXCLUSIVE = xsd:"maxExclusive", LENGTH = xsd:"length", MIN_LENGTH = xsd:"minLength",
        MAX_LENGTH = xsd:"maxLength", PATTERN = xsd:"pattern", TOTAL_DIGITS = xsd:"totalDigits",
        FRACTION_DIGITS = xsd:"fractionDigits", LANG_RANGE = rdf:"langRange",
    }
    /// Predicates that give the parts of an axiom, an annotation or a rule that has a node of its own.
    PART_PREDICATES {
        MEMBERS = owl:"members", DISTINCT_MEMBERS = owl:"distinctMembers",
        SOURCE_INDIVIDUAL = owl:"sourceIndividual", ASSERTION_PROPERTY = owl:"assertionProperty",
        TARGET_INDIVIDUAL = owl:"targetIndividual", TARGET_VALUE = owl:"targetValue",
        ANNOTATED_SOURCE = owl:"annotatedSource", ANNOTATED_PROPERTY = owl:"annotatedProperty",
        ANNOTATED_TARGET = owl:"annotatedTarget", BODY = swrl:"body", HEAD = swrl:"head",
        CLASS_PREDICATE = swrl:"classPredicate", PROPERTY_PREDICATE = swrl:"propertyPredicate",
        DATA_RANGE_PREDICATE = swrl:"dataRange", BUILTIN = swrl:"builtin", ARGUMENTS = swrl:"arguments",
        ARGUMENT1 = swrl:"argument1", ARGUMENT2 = swrl:"argument2",
    }
    /// Types that declare an entity or say something of a property.
    DECLARING_TYPES {
        CLASS = owl:"Class", RDFS_CLASS = rdfs:"Class", DEPRECATED_CLASS = owl:"DeprecatedClass",
        DATATYPE = rdfs:"Datatype", DATA_RANGE = owl:"DataRange", RDF_PROPERTY = rdf:"Property",
        DEPRECATED_PROPERTY = owl:"DeprecatedProperty", OBJECT_PROPERTY = owl:"ObjectProperty",
        DATATYPE_PROPERTY = owl:"DatatypeProperty", ANNOTATION_PROPERTY = owl:"AnnotationProperty",
        ONTOLOGY_PROPERTY = owl:"OntologyProperty", NAMED_INDIVIDUAL = owl:"NamedIndividual",
        ONTOLOGY = owl:"Ontology", FUNCTIONAL_PROPERTY = owl:"FunctionalProperty",
        INVERSE_FUNCTIONAL_PROPERTY = owl:"InverseFunctionalProperty", REFLEXIVE_PROPERTY = owl:"ReflexiveProperty",
        IRREFLEXIVE_PROPERTY = owl:"IrreflexiveProperty", SYMMETRIC_PROPERTY = owl:"SymmetricProperty",
        ASYMMETRIC_PROPERTY = owl:"AsymmetricProperty", TRANSITIVE_PROPERTY = owl:"TransitiveProperty",
        RESTRICTION = owl:"Restriction", LIST = rdf:"List",
    }
    /// Types of nodes that are syntax, whether they are blank or not.
    SYNTAX_TYPES {
        OBJECT_VARIABLE = owl:"ObjectVariable", ALL_DISJOINT_CLASSES = owl:"AllDisjointClasses",
        ALL_DISJOINT_PROPERTIES = owl:"AllDisjointProperties", ALL_DIFFERENT = owl:"AllDifferent",
        NEGATIVE_PROPERTY_ASSERTION = owl:"NegativePropertyAssertion", AXIOM = owl:"Axiom",
        ANNOTATION = owl:"Annotation", IMP = swrl:"Imp", VARIABLE = swrl:"Variable", ATOM_LIST = swrl:"AtomList",
        CLASS_ATOM = swrl:"ClassAtom", INDIVIDUAL_PROPERTY_ATOM = swrl:"IndividualPropertyAtom",
        DATAVALUED_PROPERTY_ATOM = swrl:"DatavaluedPropertyAtom", DATA_RANGE_ATOM = swrl:"DataRangeAtom",
        SAME_INDIVIDUAL_ATOM = swrl:"SameIndividualAtom",
        DIFFERENT_INDIVIDUALS_ATOM = swrl:"DifferentIndividualsAtom", BUILTIN_ATOM = swrl:"BuiltinAtom",
        BUILTIN_TYPE = swrl:"Builtin",
    }
    /// The built-in annotation properties.
    ANNOTATION_PROPERTIES {
        LABEL = rdfs:"label", COMMENT = rdfs:"comment", SEE_ALSO = rdfs:"seeAlso",
        IS_DEFINED_BY = rdfs:"isDefinedBy", DEPRECATED = owl:"deprecated", VERSION_INFO = owl:"versionInfo",
        PRIOR_VERSION = owl:"priorVersion", BACKWARD_COMPATIBLE_WITH = owl:"backwardCompatibleWith",
        INCOMPATIBLE_WITH = owl:"incompatibleWith",
    }
    /// The datatypes outside the XSD namespace.
    RDF_DATATYPES {
        LITERAL = rdfs:"Literal", PLAIN_LITERAL = rdf:"PlainLiteral", LANG_STRING = rdf:"langString",
        XML_LITERAL = rdf:"XMLLiteral", HTML = rdf:"HTML", JSON = rdf:"JSON", REAL = owl:"real",
        RATIONAL = owl:"rational",
    }
    /// Everything else.
    OTHERS {
        TYPE = rdf:"type", FIRST = rdf:"first", REST = rdf:"rest", NIL = rdf:"nil", RESOURCE = rdfs:"Resource",
        THING = owl:"Thing", NOTHING = owl:"Nothing", SAME_AS = owl:"sameAs", DIFFERENT_FROM = owl:"differentFrom",
        TOP_OBJECT_PROPERTY = owl:"topObjectProperty", BOTTOM_OBJECT_PROPERTY = owl:"bottomObjectProperty",
        TOP_DATA_PROPERTY = owl:"topDataProperty", BOTTOM_DATA_PROPERTY = owl:"bottomDataProperty",
        INFERRED_GRAPH = oxowl:"inferred", META_GRAPH = oxowl:"meta",
        CONCLUSION_GRAPH = oxowl:"conclusion", IMPORTED_GRAPH = oxowl:"imported",
        SELF_BINDER = fau:"I", SELF_REFERENCE = fau:"me",
    }
}

pub(crate) fn is_built_in(term: TermId) -> bool {
    term <= *OTHERS.end()
}

/// Whether triples with this predicate are OWL syntax rather than data.
pub(crate) fn is_syntax_predicate(predicate: TermId) -> bool {
    (AXIOM_PREDICATES.start()..=PART_PREDICATES.end()).contains(&&predicate)
}

pub(crate) fn is_hierarchy(predicate: TermId) -> bool {
    matches!(predicate, SUB_CLASS_OF | EQUIVALENT_CLASS | SUB_PROPERTY_OF | EQUIVALENT_PROPERTY)
}

/// Whether having this type is OWL syntax rather than data.
pub(crate) fn is_syntax_type(class: TermId) -> bool {
    DECLARING_TYPES.contains(&class) || SYNTAX_TYPES.contains(&class)
}

/// The types that state an axiom.
pub(crate) const AXIOM_TYPES: [TermId; 12] = [
    FUNCTIONAL_PROPERTY,
    INVERSE_FUNCTIONAL_PROPERTY,
    REFLEXIVE_PROPERTY,
    IRREFLEXIVE_PROPERTY,
    SYMMETRIC_PROPERTY,
    ASYMMETRIC_PROPERTY,
    TRANSITIVE_PROPERTY,
    ALL_DISJOINT_CLASSES,
    ALL_DISJOINT_PROPERTIES,
    ALL_DIFFERENT,
    NEGATIVE_PROPERTY_ASSERTION,
    IMP,
];

/// Whether the reasoner gives the property's triples a meaning of their own, and keeps no table of them.
pub(crate) fn is_reserved_property(property: TermId) -> bool {
    is_syntax_predicate(property) || matches!(property, TYPE | SAME_AS)
}

/// How the N-Triples text starts of a class that stands in for a query's class expression.
pub(crate) const STAND_IN: &str = concat!("<", namespace!(oxowl), "expression:");

pub(crate) fn is_stand_in(text: &str) -> bool {
    text.starts_with(STAND_IN)
}
