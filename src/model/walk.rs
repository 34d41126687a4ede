//! Goes through the expressions of axioms.

use super::vocabulary::SELF_BINDER;
use super::{Axiom, Bound, Class, ClassId, Interner, Ontology, Property, RuleAtom};

/// Whether an expression is concluded, as on the right of an inclusion, or tested, as on the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Polarity {
    Positive,
    Negative,
    Both,
}

impl Polarity {
    /// That of an operand which has `inner` in its expression.
    pub fn around(self, inner: Self) -> Self {
        match (self, inner) {
            (Self::Both, _) | (_, Self::Both) => Self::Both,
            _ if self == inner => Self::Positive,
            _ => Self::Negative,
        }
    }
}

impl Axiom {
    pub fn classes_mut(&mut self) -> Vec<(&mut ClassId, Polarity)> {
        use Polarity::{Both, Negative, Positive};
        fn of_atoms(atoms: &mut [RuleAtom], polarity: Polarity) -> impl Iterator<Item = (&mut ClassId, Polarity)> {
            atoms
                .iter_mut()
                .filter_map(move |it| if let RuleAtom::Class(class, _) = it { Some((class, polarity)) } else { None })
        }
        match self {
            Self::SubClassOf(sub, sup) => vec![(sub, Negative), (sup, Positive)],
            Self::EquivalentClasses(first, second) => vec![(first, Both), (second, Both)],
            Self::DisjointClasses(classes) => classes.iter_mut().map(|class| (class, Negative)).collect(),
            Self::DisjointUnion(whole, parts) => [whole].into_iter().chain(parts).map(|class| (class, Both)).collect(),
            Self::Domain(_, class) | Self::Range(_, class) | Self::ClassAssertion(class, _) => vec![(class, Positive)],
            Self::HasKey(class, _) => vec![(class, Negative)],
            Self::Rule(body, head) => of_atoms(body, Negative).chain(of_atoms(head, Positive)).collect(),
            _ => Vec::new(),
        }
    }

    /// Those that are not in its classes.
    pub fn properties(&self) -> Vec<Property> {
        match *self {
            Self::SubPropertyOf(a, b) | Self::EquivalentProperties(a, b) | Self::InverseProperties(a, b) => vec![a, b],
            Self::PropertyChain(ref links, head) => [links, &[head][..]].concat(),
            Self::DisjointProperties(ref all) | Self::HasKey(_, ref all) => all.clone(),
            Self::Domain(it, _)
            | Self::Range(it, _)
            | Self::Characteristic(_, it)
            | Self::NegativeAssertion(it, ..) => vec![it],
            Self::DataPropertyRange(name, _) => vec![Property::named(name)],
            Self::Rule(ref body, ref head) => {
                let property = |atom: &RuleAtom| match *atom {
                    RuleAtom::ObjectProperty(property, ..) => Some(property),
                    RuleAtom::DataProperty(name, ..) => Some(Property::named(name)),
                    _ => None,
                };
                body.iter().chain(head).filter_map(property).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn classes(&self) -> Vec<(ClassId, Polarity)> {
        self.clone().classes_mut().into_iter().map(|(class, polarity)| (*class, polarity)).collect()
    }
}

impl Class {
    pub fn operands(&self) -> Vec<ClassId> {
        self.clone().operands_mut().map(|operand| *operand).collect()
    }

    /// The object property that it restricts.
    pub fn property(&self) -> Option<Property> {
        match *self {
            Self::SomeValuesFrom(it, _) | Self::AllValuesFrom(it, _) | Self::SomeAllValuesFrom(it, ..) => Some(it),
            Self::HasValue(it, _) | Self::HasSelf(it) | Self::Cardinality(_, _, it, _) => Some(it),
            _ => None,
        }
    }

    /// The `C` of `I.C`.
    pub fn binder_body(&self) -> Option<ClassId> {
        match *self {
            Self::SomeValuesFrom(it, body) | Self::AllValuesFrom(it, body) if it == Property::named(SELF_BINDER) => {
                Some(body)
            }
            _ => None,
        }
    }

    /// The polarity of the operands, where the expression is positive.
    pub fn operand_polarity(&self) -> Polarity {
        match self {
            Self::ComplementOf(_) | Self::Cardinality(Bound::Max, ..) => Polarity::Negative,
            Self::Cardinality(Bound::Exact, ..) => Polarity::Both,
            _ => Polarity::Positive,
        }
    }
}

impl Ontology {
    /// Every expression in the axiom, at any depth, once for each polarity that it has.
    pub fn parts_of(&self, axiom: &Axiom) -> impl Iterator<Item = (&Class, Polarity)> + use<'_> {
        let mut parts: Interner<(ClassId, Polarity)> = axiom.classes().into_iter().collect();
        let mut next = 0;
        while let Some(&(class, polarity)) = parts.get_index(next) {
            let inner = polarity.around(self.class(class).operand_polarity());
            parts.extend(self.class(class).operands().into_iter().map(|operand| (operand, inner)));
            next += 1;
        }
        parts.into_iter().map(|(class, polarity)| (self.class(class), polarity))
    }

    /// For each expression so far, whether it has such a part. Operands come before what they are in.
    pub fn classes_with(&self, is_wanted: impl Fn(&Class) -> bool) -> Vec<bool> {
        let mut found: Vec<bool> = Vec::new();
        for class in self.classes() {
            found.push(is_wanted(class) || class.operands().iter().any(|operand| found[operand.0 as usize]));
        }
        found
    }
}
