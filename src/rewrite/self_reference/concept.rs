//! Concepts in the normal form of Definition 3.5: negation stands only before an atom, and `I` only before a count.

use crate::model::vocabulary::{NOTHING, SELF_BINDER, SELF_REFERENCE, THING};
use crate::model::{Bound, Class, ClassId, Interner, Ontology, Property};
use rustc_hash::FxHashMap;

/// Each concept is made together with its complement, which has the other lowest bit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ConceptId(u32);

impl ConceptId {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);
    pub const ME: Self = Self(2);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    fn negated_if(self, is_negated: bool) -> Self {
        Self(self.0 ^ u32::from(is_negated))
    }
}

impl std::ops::Not for ConceptId {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// `≥ count role.filler`, with a count above 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct AtLeast {
    pub count: u64,
    pub role: Property,
    pub filler: ConceptId,
    /// Whether `I` stands before it, and binds something.
    pub binds: bool,
}

/// What a concept is, or its complement if it is negated.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Concept {
    All(Vec<ConceptId>),
    Me,
    /// An expression that has no others in it.
    Atom(ClassId),
    AtLeast(AtLeast),
}

pub(super) struct Concepts {
    all: Interner<Concept>,
    is_open: Vec<bool>,
    read: FxHashMap<ClassId, ConceptId>,
    replaced: FxHashMap<(ConceptId, ConceptId, bool), ConceptId>,
    written: FxHashMap<ConceptId, ClassId>,
}

impl Default for Concepts {
    fn default() -> Self {
        let (all, (read, replaced, written)) =
            (Interner::from_iter([Concept::All(Vec::new()), Concept::Me]), Default::default());
        Self { all, is_open: vec![false, true], read, replaced, written }
    }
}

impl Concepts {
    pub fn get(&self, id: ConceptId) -> &Concept {
        &self.all[id.0 as usize / 2]
    }

    /// Whether it has a `me` that no `I` in it binds.
    pub fn is_open(&self, id: ConceptId) -> bool {
        self.is_open[id.0 as usize / 2]
    }

    fn intern(&mut self, concept: Concept, is_open: bool) -> ConceptId {
        let (position, is_new) = self.all.insert_full(concept);
        self.is_open.extend(is_new.then_some(is_open));
        ConceptId(2 * position as u32)
    }

    pub fn all(&mut self, operands: impl IntoIterator<Item = ConceptId>) -> ConceptId {
        let mut kept = Interner::default();
        for operand in operands {
            match self.get(operand) {
                Concept::All(inner) if !operand.is_negated() => kept.extend(inner.iter().copied()),
                _ => _ = kept.insert(operand),
            }
        }
        match Vec::from_iter(kept.iter().copied()) {
            parts if parts.iter().any(|&it| it == ConceptId::BOTTOM || kept.contains(&!it)) => ConceptId::BOTTOM,
            parts if parts.len() == 1 => parts[0],
            parts => {
                let is_open = parts.iter().any(|&part| self.is_open(part));
                self.intern(Concept::All(parts), is_open)
            }
        }
    }

    pub fn any(&mut self, operands: impl IntoIterator<Item = ConceptId>) -> ConceptId {
        !self.all(operands.into_iter().map(|operand| !operand))
    }

    pub fn atom(&mut self, class: ClassId) -> ConceptId {
        self.intern(Concept::Atom(class), false)
    }

    pub fn at_least(&mut self, count: u64, role: Property, filler: ConceptId) -> ConceptId {
        match filler {
            _ if count == 0 => ConceptId::TOP,
            ConceptId::BOTTOM => ConceptId::BOTTOM,
            _ => self.intern(Concept::AtLeast(AtLeast { count, role, filler, binds: false }), self.is_open(filler)),
        }
    }

    pub fn only(&mut self, role: Property, filler: ConceptId) -> ConceptId {
        !self.at_least(1, role, !filler)
    }

    /// `C(value)` of Definition 4.6: each `me` that is under no count is replaced. With `binds`, the others are bound.
    fn replace(&mut self, id: ConceptId, value: ConceptId, binds: bool) -> ConceptId {
        if !self.is_open(id) {
            return id;
        } else if let Some(&known) = self.replaced.get(&(id, value, binds)) {
            return known;
        }
        let replaced = match self.get(id).clone() {
            Concept::Me => value,
            Concept::All(parts) => {
                let parts: Vec<_> = parts.into_iter().map(|part| self.replace(part, value, binds)).collect();
                self.all(parts)
            }
            Concept::AtLeast(count) if binds => self.intern(Concept::AtLeast(AtLeast { binds, ..count }), false),
            _ => return id,
        };
        self.replaced.insert((id, value, binds), replaced.negated_if(id.is_negated()));
        replaced.negated_if(id.is_negated())
    }

    /// The concept at an element that is `me`, and at one that is not.
    pub fn cases(&mut self, id: ConceptId) -> [ConceptId; 2] {
        [ConceptId::TOP, ConceptId::BOTTOM].map(|value| self.replace(id, value, false))
    }

    /// `I.C`
    pub fn bind(&mut self, id: ConceptId) -> ConceptId {
        self.replace(id, ConceptId::TOP, true)
    }

    /// `rename` gives the role to use for each property.
    pub fn read(
        &mut self,
        class: ClassId,
        ontology: &Ontology,
        rename: &mut impl FnMut(Property) -> Property,
    ) -> ConceptId {
        if let Some(&known) = self.read.get(&class) {
            return known;
        }
        let expression = ontology.class(class);
        let parts: Vec<_> = expression.operands().into_iter().map(|it| self.read(it, ontology, rename)).collect();
        let concept = match *expression {
            Class::Named(THING) => ConceptId::TOP,
            Class::Named(NOTHING) => ConceptId::BOTTOM,
            Class::Named(SELF_REFERENCE) => ConceptId::ME,
            Class::IntersectionOf(_) => self.all(parts),
            Class::UnionOf(_) => self.any(parts),
            Class::ComplementOf(_) => !parts[0],
            _ if expression.binder_body().is_some() => self.bind(parts[0]),
            Class::SomeValuesFrom(property, _) => self.at_least(1, rename(property), parts[0]),
            Class::AllValuesFrom(property, _) => self.only(rename(property), parts[0]),
            Class::SomeAllValuesFrom(property, ..) => {
                let both = [self.at_least(1, rename(property), parts[0]), self.only(rename(property), parts[1])];
                self.all(both)
            }
            Class::HasSelf(property) => {
                let to_me = self.at_least(1, rename(property), ConceptId::ME);
                self.bind(to_me)
            }
            Class::Cardinality(bound, count, property, _) => {
                let least = (bound != Bound::Max).then(|| self.at_least(count, rename(property), parts[0]));
                let most =
                    (bound != Bound::Min).then(|| !self.at_least(count.saturating_add(1), rename(property), parts[0]));
                self.all(least.into_iter().chain(most))
            }
            _ => self.atom(class),
        };
        self.read.insert(class, concept);
        concept
    }

    pub fn write(&mut self, id: ConceptId, ontology: &mut Ontology) -> ClassId {
        if let Some(&known) = self.written.get(&id) {
            return known;
        }
        let class = match (self.get(id).clone(), id.is_negated()) {
            (Concept::All(parts), is_negated) => {
                let parts: Vec<_> =
                    parts.into_iter().map(|it| self.write(it.negated_if(is_negated), ontology)).collect();
                if is_negated { ontology.union(parts) } else { ontology.intersection(parts) }
            }
            (Concept::Me, false) => ontology.named(SELF_REFERENCE),
            (Concept::Atom(class), false) => class,
            (Concept::Me | Concept::Atom(_), true) => {
                let atom = self.write(!id, ontology);
                ontology.intern_class(Class::ComplementOf(atom))
            }
            (Concept::AtLeast(AtLeast { count, role, filler, binds }), is_negated) => {
                let filler = self.write(filler.negated_if(is_negated && count == 1), ontology);
                let restriction = ontology.intern_class(match (count, is_negated) {
                    (1, false) => Class::SomeValuesFrom(role, filler),
                    (1, true) => Class::AllValuesFrom(role, filler),
                    (_, false) => Class::Cardinality(Bound::Min, count, role, filler),
                    (_, true) => Class::Cardinality(Bound::Max, count - 1, role, filler),
                });
                if binds {
                    ontology.intern_class(Class::SomeValuesFrom(Property::named(SELF_BINDER), restriction))
                } else {
                    restriction
                }
            }
        };
        self.written.insert(id, class);
        class
    }
}
