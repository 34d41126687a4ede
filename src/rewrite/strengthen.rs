//! Horn axioms that say at least as much as others: one alternative for a union, and one value where several may be.

use crate::model::vocabulary::{SELF_BINDER, THING};
use crate::model::{Axiom, Bound, Class, ClassId, Ontology, Polarity};
use rustc_hash::FxHashMap;

/// Which alternative is taken.
#[derive(Clone, Copy)]
pub(crate) enum Pick {
    First,
    Last,
}

struct Strengthening {
    pick: Pick,
    done: FxHashMap<(ClassId, bool), ClassId>,
}

impl Strengthening {
    fn one_of<T: Copy>(&self, alternatives: &[T]) -> Vec<T> {
        let picked = match self.pick {
            Pick::First => alternatives.first(),
            Pick::Last => alternatives.last(),
        };
        Vec::from_iter(picked.copied())
    }

    /// A subclass that can be concluded, or else a superclass that can be tested.
    fn class(&mut self, ontology: &mut Ontology, id: ClassId, is_concluded: bool) -> ClassId {
        if let Some(&known) = self.done.get(&(id, is_concluded)) {
            return known;
        }
        let mut class = match (ontology.class(id).clone(), is_concluded) {
            (class, _) if class.property().is_some_and(|it| it.name == SELF_BINDER) => return id,
            (Class::Cardinality(Bound::Exact, count, property, filler), _) => {
                both_bounds(ontology, |bound| Class::Cardinality(bound, count, property, filler))
            }
            (Class::DataCardinality(Bound::Exact, count, name, range), _) => {
                both_bounds(ontology, |bound| Class::DataCardinality(bound, count, name, range))
            }
            (Class::UnionOf(operands), true) => Class::UnionOf(self.one_of(&operands)),
            (Class::OneOf(individuals), true) => Class::OneOf(self.one_of(&individuals)),
            (Class::ComplementOf(_) | Class::AllValuesFrom(..) | Class::DataAllValuesFrom(..), false)
            | (Class::Cardinality(Bound::Max, ..) | Class::DataCardinality(Bound::Max, ..), false) => {
                Class::Named(THING)
            }
            (class, _) => class,
        };
        if let Class::Cardinality(bound, count, ..) | Class::DataCardinality(bound, count, ..) = &mut class
            && (*bound == Bound::Max) == is_concluded
        {
            *count = (*count).min(1);
        }
        let are_concluded = is_concluded == (class.operand_polarity() == Polarity::Positive);
        class.operands_mut().for_each(|operand| *operand = self.class(ontology, *operand, are_concluded));
        *self.done.entry((id, is_concluded)).or_insert(ontology.intern_class(class))
    }
}

fn both_bounds(ontology: &mut Ontology, counted: impl Fn(Bound) -> Class) -> Class {
    Class::IntersectionOf([Bound::Min, Bound::Max].map(|bound| ontology.intern_class(counted(bound))).to_vec())
}

/// The ontology with stronger axioms for those at `positions`, which are sorted.
pub(crate) fn strengthen(ontology: &Ontology, positions: &[u32], pick: Pick) -> Ontology {
    let (mut stronger, mut strengthening) = (ontology.clone(), Strengthening { pick, done: FxHashMap::default() });
    for (position, axiom) in (0..).zip(std::mem::take(&mut stronger.axioms)) {
        let both_ways = |first, second| vec![Axiom::SubClassOf(first, second), Axiom::SubClassOf(second, first)];
        let parts = match axiom {
            _ if positions.binary_search(&position).is_err() => {
                stronger.axioms.insert(axiom);
                continue;
            }
            Axiom::EquivalentClasses(first, second) => both_ways(first, second),
            Axiom::DisjointUnion(whole, parts) => {
                let union = stronger.intern_class(Class::UnionOf(parts.clone()));
                [both_ways(whole, union), vec![Axiom::DisjointClasses(parts)]].concat()
            }
            other => vec![other],
        };
        for mut part in parts {
            for (class, polarity) in part.classes_mut() {
                *class = strengthening.class(&mut stronger, *class, polarity == Polarity::Positive);
            }
            stronger.axioms.insert(part);
        }
    }
    stronger
}
