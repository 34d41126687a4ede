//! Literals, data ranges, and the small universe of values that they denote.

use crate::ontology::list;
use std::fmt;

/// Literals are the integers from 0 to this, and [`STRINGS`].
pub const LARGEST: usize = 5;
const STRINGS: [&str; 2] = ["x", "y"];
pub const LITERALS: usize = LARGEST + 1 + STRINGS.len();
pub const SPELLINGS: usize = 5;

/// A bit for each literal, then one for each infinite supply of spare values that no range tells apart.
pub type Candidates = u16;
const NEGATIVE: Candidates = 1 << LITERALS;
const LARGE: Candidates = NEGATIVE << 1;
const OTHER_STRING: Candidates = NEGATIVE << 2;
const OTHER_TYPE: Candidates = NEGATIVE << 3;
const ALL: Candidates = (OTHER_TYPE << 1) - 1;

/// Each matches all the other strings or none.
pub const PATTERNS: [(&str, Candidates); 4] = [
    ("x", 1 << (LARGEST + 1)),
    ("[x-y]{1}", 3 << (LARGEST + 1)),
    (r"[^x]?|[\s\S]{2,}", 2 << (LARGEST + 1) | OTHER_STRING),
    (r"[\s\S]{2,}|[^xy]?", OTHER_STRING),
];

#[derive(Clone, Copy, Debug)]
pub struct Literal {
    /// An integer stands for itself, and the strings follow.
    pub value: usize,
    pub spelling: usize,
}

impl Literal {
    pub fn plain(value: usize) -> Self {
        Self { value, spelling: 0 }
    }

    pub fn is_integer(self) -> bool {
        self.value <= LARGEST
    }

    /// The form in which values are compared.
    pub fn canonical(self) -> String {
        if self.is_integer() { self.value.to_string() } else { self.to_string() }
    }
}

/// The same in Turtle and in functional syntax.
impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.value;
        match self.spelling {
            _ if !self.is_integer() => write!(f, "\"{}\"", STRINGS[value - LARGEST - 1]),
            0 => write!(f, "\"{value}\"^^xsd:integer"),
            1 => write!(f, "\"0{value}\"^^xsd:integer"),
            2 => write!(f, "\"+{value}\"^^xsd:byte"),
            3 => write!(f, "\"{value}\"^^xsd:nonNegativeInteger"),
            _ => write!(f, "\"{value}.0\"^^xsd:decimal"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Facet {
    MinInclusive,
    MinExclusive,
    MaxInclusive,
    MaxExclusive,
}

impl Facet {
    pub fn name(self) -> &'static str {
        match self {
            Self::MinInclusive => "xsd:minInclusive",
            Self::MinExclusive => "xsd:minExclusive",
            Self::MaxInclusive => "xsd:maxInclusive",
            Self::MaxExclusive => "xsd:maxExclusive",
        }
    }

    fn candidates(self, limit: usize) -> Candidates {
        match self {
            Self::MinInclusive => bits(limit..=LARGEST) | LARGE,
            Self::MinExclusive => bits(limit + 1..=LARGEST) | LARGE,
            Self::MaxInclusive => bits(0..=limit) | NEGATIVE,
            Self::MaxExclusive => bits(0..limit) | NEGATIVE,
        }
    }
}

#[derive(Clone, Debug)]
pub enum DataRange {
    Any,
    Strings,
    /// A position among [`PATTERNS`].
    Pattern(usize),
    Integers(Vec<(Facet, usize)>),
    OneOf(Vec<Literal>),
    Not(Box<DataRange>),
}

impl DataRange {
    pub fn candidates(&self) -> Candidates {
        match self {
            Self::Any => ALL,
            Self::Strings => bits(LARGEST + 1..LITERALS) | OTHER_STRING,
            Self::Pattern(position) => PATTERNS[*position].1,
            Self::Integers(facets) => {
                let integers = bits(0..=LARGEST) | NEGATIVE | LARGE;
                facets.iter().fold(integers, |left, &(facet, limit)| left & facet.candidates(limit))
            }
            Self::OneOf(literals) => bits(literals.iter().map(|literal| literal.value)),
            Self::Not(range) => ALL & !range.candidates(),
        }
    }
}

fn bits(values: impl Iterator<Item = usize>) -> Candidates {
    values.fold(0, |bits, value| bits | 1 << value)
}

impl fmt::Display for DataRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => f.write_str("rdfs:Literal"),
            Self::Strings => f.write_str("xsd:string"),
            Self::Pattern(position) => {
                let facet = format!("xsd:pattern {:?}", PATTERNS[*position].0);
                write!(f, "[ a rdfs:Datatype ; owl:onDatatype xsd:string ; owl:withRestrictions ( [ {facet} ] ) ]")
            }
            Self::Integers(facets) if facets.is_empty() => f.write_str("xsd:integer"),
            Self::Integers(facets) => {
                let facets = list(facets.iter().map(|(facet, limit)| format!("[ {} {limit} ]", facet.name())));
                write!(f, "[ a rdfs:Datatype ; owl:onDatatype xsd:integer ; owl:withRestrictions {facets} ]")
            }
            Self::OneOf(literals) => write!(f, "[ a rdfs:Datatype ; owl:oneOf {} ]", list(literals)),
            Self::Not(range) => write!(f, "[ a rdfs:Datatype ; owl:datatypeComplementOf {range} ]"),
        }
    }
}
