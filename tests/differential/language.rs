//! What the ontologies of each language are made of. Each number is a relative frequency.

use crate::ontology::Characteristic::{self, *};
use Constructor::*;
use DataStatement as D;
use Statement::*;

pub struct Language {
    /// Class constructors on the left of an inclusion.
    pub left: &'static [(Constructor, usize)],
    /// Class constructors on the right.
    pub right: &'static [(Constructor, usize)],
    pub statements: &'static [(Statement, usize)],
    pub inverses: bool,
    /// Whether nearly all restrictions are on the simple properties, which cardinalities apply to.
    pub mostly_simple: bool,
    /// Whether restrictions may be on the top and bottom properties.
    pub top_and_bottom: bool,
    pub witnessed_universals: bool,
    pub nominal_schemas: bool,
    /// Whether there are data property assertions.
    pub data: bool,
    /// Whether there are SWRL rules.
    pub rules: bool,
}

impl Language {
    /// Whether an element can have a data value that no literal names, which may call for a case split.
    pub fn has_unnamed_values(&self) -> bool {
        self.right.iter().any(|(constructor, _)| matches!(constructor, DataExists | DataAtLeastTwo))
    }
}

#[derive(Clone, Copy)]
pub enum Constructor {
    Name,
    Nominal,
    Not,
    And,
    Or,
    Exists,
    ExistsName,
    ExistsThing,
    Only,
    SomeAll,
    Value,
    HasSelf,
    AtMostOne,
    AtLeastTwo,
    DataValue,
    DataExists,
    DataOnly,
    DataAtLeastTwo,
}

/// The axioms other than class inclusions and plain assertions, which every language has.
#[derive(Clone, Copy)]
pub enum Statement {
    SubProperty,
    EmptyProperty,
    Chain,
    Inverses,
    DisjointProperties,
    Is(Characteristic),
    Domain,
    Range,
    DisjointClasses,
    Key,
    ComplexType,
    NoEdge,
    Same,
    Different,
    Data(DataStatement),
}

#[derive(Clone, Copy)]
pub enum DataStatement {
    Assertion,
    Denial,
    SubProperty,
    Disjoint,
    Functional,
    Domain,
    Range,
    Key,
}

#[rustfmt::skip]
pub const EL: Language = Language {
    left: &[(Name, 2), (And, 3), (Exists, 5), (ExistsThing, 1), (HasSelf, 1), (Nominal, 1), (Value, 1)],
    right: &[(Name, 3), (And, 2), (Exists, 7), (HasSelf, 1), (Nominal, 1), (Value, 1)],
    statements: &[
        (SubProperty, 4), (Chain, 4), (Is(Transitive), 2), (Is(Reflexive), 1), (Domain, 2), (Range, 2),
        (DisjointClasses, 2), (Key, 1), (ComplexType, 2), (NoEdge, 1), (Same, 1), (Different, 1),
    ],
    inverses: false,
    mostly_simple: false,
    top_and_bottom: false,
    witnessed_universals: false,
    nominal_schemas: false,
    data: false,
    rules: false,
};

#[rustfmt::skip]
pub const QL: Language = Language {
    left: &[(Name, 1), (ExistsThing, 2)],
    right: &[(Name, 5), (And, 2), (ExistsName, 6), (ExistsThing, 3), (Not, 1)],
    statements: &[
        (SubProperty, 8), (Inverses, 1), (DisjointProperties, 1), (Is(Symmetric), 2), (Is(Asymmetric), 1),
        (Is(Reflexive), 1), (Domain, 3), (Range, 3), (DisjointClasses, 1), (Different, 1),
    ],
    inverses: true,
    ..EL
};

#[rustfmt::skip]
pub const RL: Language = Language {
    left: &[(Name, 2), (And, 3), (Or, 2), (Exists, 5), (ExistsThing, 1), (Nominal, 1), (Value, 1)],
    right: &[(Name, 5), (And, 2), (Only, 6), (Value, 2), (AtMostOne, 2), (Not, 1)],
    statements: &[
        (SubProperty, 4), (Chain, 4), (Inverses, 1), (DisjointProperties, 1), (Is(Transitive), 2),
        (Is(Symmetric), 2), (Is(Asymmetric), 1), (Is(Irreflexive), 1), (Is(Functional), 2),
        (Is(InverseFunctional), 2), (Domain, 2), (Range, 2), (DisjointClasses, 1), (Key, 3), (ComplexType, 2),
        (NoEdge, 1), (Same, 1), (Different, 1),
    ],
    inverses: true,
    ..EL
};

#[rustfmt::skip]
pub const WITNESSED_UNIVERSALS: Language = Language {
    left: &[(Name, 2), (And, 3), (Or, 1), (Exists, 5), (ExistsThing, 1), (SomeAll, 1)],
    right: &[(Name, 4), (And, 2), (Exists, 6), (Only, 5), (SomeAll, 1), (Not, 1)],
    statements: &[(SubProperty, 5), (Inverses, 1), (Domain, 2), (Range, 2), (DisjointClasses, 1), (ComplexType, 2)],
    inverses: true,
    witnessed_universals: true,
    ..EL
};

pub const NOMINAL_SCHEMAS: Language = Language { nominal_schemas: true, ..EL };

#[rustfmt::skip]
pub const HORN_SROIQ: Language = Language {
    left: &[
        (Name, 4), (And, 5), (Or, 2), (Exists, 9), (ExistsThing, 2), (HasSelf, 2), (Nominal, 1), (Value, 2),
    ],
    right: &[
        (Name, 6), (And, 4), (Exists, 12), (ExistsThing, 1), (Only, 8), (SomeAll, 1), (AtMostOne, 4),
        (AtLeastTwo, 2), (HasSelf, 2), (Nominal, 2), (Value, 2), (Not, 1),
    ],
    statements: &[
        (SubProperty, 8), (EmptyProperty, 1), (Chain, 6), (Inverses, 2), (DisjointProperties, 2),
        (Is(Transitive), 3), (Is(Symmetric), 2), (Is(Asymmetric), 1), (Is(Reflexive), 1), (Is(Irreflexive), 1),
        (Is(Functional), 3), (Is(InverseFunctional), 3), (Domain, 2), (Range, 2), (DisjointClasses, 1), (Key, 3),
        (ComplexType, 3), (NoEdge, 1), (Same, 1), (Different, 2),
    ],
    inverses: true,
    top_and_bottom: true,
    ..EL
};

pub const EVERYTHING: Language = Language { witnessed_universals: true, nominal_schemas: true, ..HORN_SROIQ };

/// Nominals, inverses and at-most-one together, where unnamed elements merge. In [`EVERYTHING`] they seldom meet.
#[rustfmt::skip]
pub const MERGING: Language = Language {
    left: &[(Name, 2), (And, 2), (Exists, 6), (ExistsThing, 1), (HasSelf, 2), (Value, 1)],
    right: &[(Name, 2), (And, 3), (Exists, 12), (Only, 3), (AtMostOne, 4), (HasSelf, 1), (Nominal, 1), (Value, 3)],
    statements: &[
        (SubProperty, 4), (Chain, 2), (Inverses, 1), (Is(Symmetric), 1), (Is(Transitive), 1), (Is(Functional), 3),
        (Is(InverseFunctional), 4), (DisjointProperties, 1),
    ],
    inverses: true,
    mostly_simple: true,
    ..EL
};

#[rustfmt::skip]
pub const DATA: Language = Language {
    left: &[(Name, 2), (And, 3), (Or, 1), (Exists, 3), (DataValue, 2), (DataExists, 6)],
    right: &[
        (Name, 4), (And, 4), (Exists, 4), (Only, 2), (AtMostOne, 1), (Value, 1), (Not, 1), (DataValue, 3),
        (DataExists, 6), (DataOnly, 3), (DataAtLeastTwo, 1),
    ],
    statements: &[
        (SubProperty, 1), (Is(Functional), 1), (ComplexType, 3), (Same, 1), (Different, 1), (Data(D::Assertion), 1),
        (Data(D::Denial), 2), (Data(D::SubProperty), 4), (Data(D::Disjoint), 2), (Data(D::Functional), 3),
        (Data(D::Domain), 2), (Data(D::Range), 2), (Data(D::Key), 3),
    ],
    inverses: true,
    mostly_simple: true,
    data: true,
    ..EL
};

/// Has no unnamed data values: whether a rule's variable can stand for one is not defined.
#[rustfmt::skip]
pub const RULES: Language = Language {
    left: &[(Name, 3), (And, 3), (Or, 1), (Exists, 5), (ExistsThing, 1), (Value, 1), (DataValue, 1), (DataExists, 2)],
    right: &[
        (Name, 6), (And, 3), (Exists, 6), (Only, 4), (AtMostOne, 1), (Value, 1), (Nominal, 1), (Not, 1),
        (DataValue, 3), (DataOnly, 1),
    ],
    statements: &[
        (SubProperty, 3), (Chain, 2), (Is(Transitive), 1), (Is(Functional), 2), (ComplexType, 2), (Same, 1),
        (Different, 1), (NoEdge, 1), (Data(D::Denial), 1), (Data(D::SubProperty), 3), (Data(D::Disjoint), 1),
        (Data(D::Functional), 1), (Data(D::Domain), 2), (Data(D::Key), 1),
    ],
    rules: true,
    ..DATA
};

#[rustfmt::skip]
const ANYWHERE: &[(Constructor, usize)] = &[
    (Name, 8), (And, 4), (Or, 5), (Not, 4), (Exists, 6), (Only, 4), (AtMostOne, 2), (AtLeastTwo, 2), (HasSelf, 1),
    (Nominal, 1), (Value, 1),
];

pub const SROIQ: Language = Language { left: ANYWHERE, right: ANYWHERE, ..HORN_SROIQ };
