//! Builds new expressions from an ontology's own.

use super::vocabulary::{NOTHING, THING};
use super::{Class, ClassId, Interner, Ontology, TermId};

impl Ontology {
    /// The expression with each of its operands replaced.
    pub fn map_operands(&mut self, class: ClassId, mut replace: impl FnMut(&mut Self, ClassId) -> ClassId) -> ClassId {
        let mut class = self.class(class).clone();
        class.operands_mut().for_each(|operand| *operand = replace(self, *operand));
        self.intern_class(class)
    }

    pub fn named(&mut self, name: TermId) -> ClassId {
        self.intern_class(Class::Named(name))
    }

    /// Flat, and with no operand that makes no difference.
    pub fn intersection(&mut self, operands: impl IntoIterator<Item = ClassId>) -> ClassId {
        self.junction(operands, true)
    }

    /// Likewise.
    pub fn union(&mut self, operands: impl IntoIterator<Item = ClassId>) -> ClassId {
        self.junction(operands, false)
    }

    fn junction(&mut self, operands: impl IntoIterator<Item = ClassId>, is_all: bool) -> ClassId {
        let (neutral, absorbing) = if is_all { (THING, NOTHING) } else { (NOTHING, THING) };
        let mut kept = Interner::default();
        for operand in operands {
            match self.class(operand) {
                &Class::Named(name) if name == absorbing => return operand,
                &Class::Named(name) if name == neutral => {}
                Class::IntersectionOf(inner) if is_all => kept.extend(inner.iter().copied()),
                Class::UnionOf(inner) if !is_all => kept.extend(inner.iter().copied()),
                _ => _ = kept.insert(operand),
            }
        }
        match Vec::from_iter(kept) {
            kept if kept.is_empty() => self.named(neutral),
            kept if kept.len() == 1 => kept[0],
            kept => self.intern_class(if is_all { Class::IntersectionOf(kept) } else { Class::UnionOf(kept) }),
        }
    }
}
