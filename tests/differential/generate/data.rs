//! Random literals, data ranges and axioms about data properties.

use super::Generator;
use crate::data::{DataRange, Facet, LARGEST, LITERALS, Literal, SPELLINGS};
use crate::language::DataStatement;
use crate::ontology::{Axiom, DATA_PROPERTIES};

impl Generator<'_> {
    /// Favours the first, so that restrictions meet.
    pub(super) fn data_property(&mut self) -> usize {
        if self.one_in(3) { 0 } else { self.rng.usize(..DATA_PROPERTIES) }
    }

    pub(super) fn integer(&mut self) -> Literal {
        Literal { value: self.rng.usize(..=3), spelling: self.rng.usize(..SPELLINGS) }
    }

    pub(super) fn literal(&mut self) -> Literal {
        if self.one_in(8) { Literal::plain(self.rng.usize(LARGEST + 1..LITERALS)) } else { self.integer() }
    }

    pub(super) fn data_range(&mut self) -> DataRange {
        let low = self.rng.usize(..=2);
        let min = (self.pick(&[(Facet::MinInclusive, 3), (Facet::MinExclusive, 1)]), low);
        let max = (self.pick(&[(Facet::MaxInclusive, 3), (Facet::MaxExclusive, 1)]), low + self.rng.usize(..=3));
        match self.rng.u8(..16) {
            0 => DataRange::Any,
            1 => DataRange::Strings,
            2 | 3 => DataRange::Integers(vec![]),
            4 | 5 => DataRange::Integers(vec![min]),
            6 | 7 => DataRange::Integers(vec![max]),
            8..=10 => DataRange::Integers(vec![min, max]),
            11 if self.one_in(2) => DataRange::Pattern(self.rng.usize(..crate::data::PATTERNS.len())),
            11 | 12 => DataRange::OneOf((0..self.rng.usize(1..=3)).map(|_| self.literal()).collect()),
            _ => DataRange::Not(self.data_range().into()),
        }
    }

    pub(super) fn data_statement(&mut self, statement: DataStatement) -> Axiom {
        let p = self.data_property();
        let q = (p + self.rng.usize(1..DATA_PROPERTIES)) % DATA_PROPERTIES;
        match statement {
            DataStatement::Assertion => Axiom::Data(self.individual(), p, self.literal()),
            DataStatement::Denial => Axiom::NoData(self.individual(), p, self.literal()),
            DataStatement::SubProperty => Axiom::SubData(p, q),
            DataStatement::Disjoint => Axiom::DisjointData(p, q),
            DataStatement::Functional => Axiom::FunctionalData(p),
            DataStatement::Domain => Axiom::DataDomain(p, self.class()),
            DataStatement::Range => Axiom::DataRange(p, self.data_range()),
            DataStatement::Key => {
                let roles = if self.one_in(4) { vec![self.role()] } else { vec![] };
                Axiom::Key(self.leaf_or_thing(), roles, if self.one_in(4) { vec![p, q] } else { vec![p] })
            }
        }
    }
}
