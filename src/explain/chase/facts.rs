//! What a chase has found, and why.

use crate::explain::Reason;
use crate::model::{ClassId, Property, RangeId, TermId};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::explain) enum Fact {
    /// The expression has no variables.
    Is(TermId, ClassId),
    InRange(TermId, RangeId),
    Edge(TermId, TermId, TermId),
    Same(TermId, TermId),
    Different(TermId, TermId),
    Clash,
}

impl Fact {
    pub fn edge(from: TermId, property: Property, to: TermId) -> Self {
        if property.is_inverse { Self::Edge(to, property.name, from) } else { Self::Edge(from, property.name, to) }
    }

    fn nodes_mut(&mut self) -> SmallVec<[&mut TermId; 2]> {
        match self {
            Self::Is(node, _) | Self::InRange(node, _) => [node].into_iter().collect(),
            Self::Edge(a, _, b) | Self::Same(a, b) | Self::Different(a, b) => [a, b].into(),
            Self::Clash => SmallVec::new(),
        }
    }

    /// The fact with `new` in one of the places of `old`.
    pub(super) fn renamings(self, old: TermId, new: TermId) -> impl Iterator<Item = Self> {
        (0..2).filter_map(move |place| {
            let mut copy = self;
            **copy.nodes_mut().get_mut(place).filter(|node| ***node == old)? = new;
            Some(copy)
        })
    }
}

pub(in crate::explain) type Bindings = SmallVec<[(TermId, TermId); 4]>;

#[derive(Clone)]
pub(in crate::explain) struct Why {
    pub reason: Reason,
    /// The position of the axiom that was applied, or of the triple that was asserted.
    pub premise: Option<usize>,
    pub bindings: Bindings,
    pub from: SmallVec<[usize; 4]>,
}

impl Why {
    pub fn new(reason: Reason, from: impl IntoIterator<Item = usize>) -> Self {
        Self { reason, premise: None, bindings: Bindings::new(), from: from.into_iter().collect() }
    }
}

/// Where an individual or a value comes from.
#[derive(Clone, Copy)]
pub(in crate::explain) enum Origin {
    Named,
    Literal,
    /// One that the question supposes: its number among those, and a named class that it is supposed to be in.
    Supposed {
        number: usize,
        class: Option<ClassId>,
        is_value: bool,
    },
    /// A value of the parent's that must exist, and the class that it must be in.
    Witness {
        parent: TermId,
        property: Property,
        filler: Option<ClassId>,
        is_value: bool,
    },
    /// Any one value of the parent's.
    Arbitrary {
        parent: TermId,
        property: Property,
        is_value: bool,
    },
}

impl Origin {
    pub fn is_value(self) -> bool {
        match self {
            Self::Named => false,
            Self::Literal => true,
            Self::Supposed { is_value, .. } | Self::Witness { is_value, .. } | Self::Arbitrary { is_value, .. } => {
                is_value
            }
        }
    }
}

/// A fact's position is its step.
#[derive(Default)]
pub(in crate::explain) struct Facts {
    all: IndexMap<Fact, Why, FxBuildHasher>,
    about: FxHashMap<TermId, Vec<usize>>,
    members: FxHashMap<ClassId, Vec<TermId>>,
    /// The nodes that have a value, by property.
    sources: FxHashMap<TermId, Vec<TermId>>,
    values: FxHashMap<(TermId, Property), Vec<(TermId, usize)>>,
    equalities: Vec<(usize, [TermId; 2])>,
}

fn slice<T>(list: Option<&Vec<T>>) -> &[T] {
    list.map_or(&[], Vec::as_slice)
}

impl Facts {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn get(&self, step: usize) -> (Fact, &Why) {
        (self.all.keys()[step], &self.all[step])
    }

    /// Equalities and differences are found either way round.
    pub fn find(&self, fact: Fact) -> Option<usize> {
        self.all.get_index_of(&fact).or_else(|| match fact {
            Fact::Same(a, b) => self.all.get_index_of(&Fact::Same(b, a)),
            Fact::Different(a, b) => self.all.get_index_of(&Fact::Different(b, a)),
            _ => None,
        })
    }

    /// The fact must be new.
    pub(super) fn push(&mut self, mut fact: Fact, why: &Why) -> usize {
        let step = self.all.insert_full(fact, why.clone()).0;
        let mut nodes = fact.nodes_mut();
        nodes.dedup();
        nodes.into_iter().for_each(|node| self.about.entry(*node).or_default().push(step));
        match fact {
            Fact::Is(node, class) => self.members.entry(class).or_default().push(node),
            Fact::Edge(from, name, to) => {
                let property = Property::named(name);
                if self.values(from, property).is_empty() {
                    self.sources.entry(name).or_default().push(from);
                }
                self.values.entry((from, property)).or_default().push((to, step));
                self.values.entry((to, property.inverse())).or_default().push((from, step));
            }
            Fact::Same(a, b) => self.equalities.push((step, [a, b])),
            _ => {}
        }
        step
    }

    pub(super) fn about(&self, node: TermId) -> &[usize] {
        slice(self.about.get(&node))
    }

    pub(super) fn members(&self, class: ClassId) -> &[TermId] {
        slice(self.members.get(&class))
    }

    pub(super) fn sources(&self, property: TermId) -> &[TermId] {
        slice(self.sources.get(&property))
    }

    pub fn values(&self, node: TermId, property: Property) -> &[(TermId, usize)] {
        slice(self.values.get(&(node, property)))
    }

    pub(super) fn equalities(&self) -> &[(usize, [TermId; 2])] {
        &self.equalities
    }
}
