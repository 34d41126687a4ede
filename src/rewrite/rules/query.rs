//! One side of a rule as a graph, and its rolling up into a class expression.

use crate::model::vocabulary::TOP_OBJECT_PROPERTY;
use crate::model::{Argument, Class, ClassId, Interner, Ontology, Property, TermId};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub from: Argument,
    pub property: Property,
    pub to: Argument,
}

impl Edge {
    pub fn reversed(self) -> Self {
        Self { from: self.to, property: self.property.inverse(), to: self.from }
    }

    /// As it is seen from `node`, if that is one of its ends.
    pub fn leaving(self, node: Argument) -> Option<Self> {
        [self, self.reversed()].into_iter().find(|edge| edge.from == node)
    }
}

#[derive(Clone, Default)]
pub(super) struct Query {
    pub types: Vec<(Argument, ClassId)>,
    pub edges: Vec<Edge>,
}

/// The variables that are nominal schemas, each with its class.
pub(super) type Schemas = FxHashMap<TermId, ClassId>;

impl Query {
    pub fn nodes(&self) -> Interner<Argument> {
        self.edges.iter().flat_map(|edge| [edge.from, edge.to]).chain(self.types.iter().map(|it| it.0)).collect()
    }

    pub fn variables(&self) -> impl Iterator<Item = TermId> + use<> {
        self.nodes().into_iter().filter_map(Argument::variable)
    }

    pub fn add_edge(&mut self, edge: Edge) {
        let edge = if edge.property.is_inverse { edge.reversed() } else { edge };
        self.edges.extend((!self.edges.contains(&edge)).then_some(edge));
    }

    pub fn substituted(&self, value: impl Fn(Argument) -> Argument) -> Self {
        let mut query =
            Self { types: self.types.iter().map(|&(node, class)| (value(node), class)).collect(), edges: Vec::new() };
        self.edges.iter().for_each(|edge| query.add_edge(Edge { from: value(edge.from), to: value(edge.to), ..*edge }));
        query
    }

    /// The free nodes that can be reached from `start` through others, each with the edge that leads to it.
    pub fn reach(&self, start: Argument, is_free: impl Fn(Argument) -> bool) -> Vec<(Argument, Option<Edge>)> {
        let (mut reached, mut next) = (vec![(start, None)], 0);
        while let Some(&(node, _)) = reached.get(next) {
            for edge in self.edges.iter().filter_map(|edge| edge.leaving(node)).filter(|edge| is_free(edge.to)) {
                reached.extend(reached.iter().all(|it| it.0 != edge.to).then_some((edge.to, Some(edge))));
            }
            next += 1;
        }
        reached
    }

    /// Whether the free nodes make a forest, with loops on simple properties only.
    pub fn is_forest(&self, is_free: impl Fn(Argument) -> bool, is_simple: impl Fn(Property) -> bool) -> bool {
        let mut parents: FxHashMap<Argument, Argument> = FxHashMap::default();
        self.edges.iter().filter(|edge| is_free(edge.from) && is_free(edge.to)).all(|edge| {
            let root = |node| std::iter::successors(Some(node), |it| parents.get(it).copied()).last().unwrap_or(node);
            let (from, to) = (root(edge.from), root(edge.to));
            if edge.from == edge.to {
                is_simple(edge.property)
            } else {
                from != to && parents.insert(from, to).is_none()
            }
        })
    }
}

/// Uses up a query whose free nodes make a forest. A constant or a nominal schema may be reached many times.
pub(super) struct Roller<'a> {
    query: Query,
    schemas: &'a Schemas,
    ontology: &'a mut Ontology,
    /// The free nodes whose tree has a place.
    placed: Interner<Argument>,
    /// The other nodes that such a tree can lead to.
    next_to_free: Interner<Argument>,
}

pub(super) fn is_free(node: Argument, schemas: &Schemas) -> bool {
    node.variable().is_some_and(|name| !schemas.contains_key(&name))
}

impl<'a> Roller<'a> {
    pub fn new(query: Query, schemas: &'a Schemas, ontology: &'a mut Ontology) -> Self {
        let edges = query.edges.iter().flat_map(|&edge| [edge, edge.reversed()]);
        let next_to_free = edges.filter(|edge| is_free(edge.from, schemas)).map(|edge| edge.to).collect();
        Self { query, schemas, ontology, placed: Interner::default(), next_to_free }
    }

    /// Keeps the node's tree from being rolled up from anywhere else.
    pub fn place(&mut self, node: Argument) {
        if is_free(node, self.schemas) && !self.placed.contains(&node) {
            self.placed.extend(self.query.reach(node, |it| is_free(it, self.schemas)).into_iter().map(|it| it.0));
        }
    }

    fn nominal(&mut self, node: Argument) -> Option<ClassId> {
        match node {
            Argument::Variable(name) => self.schemas.get(&name).copied(),
            Argument::Term(individual) => Some(self.ontology.intern_class(Class::OneOf(vec![individual]))),
        }
    }

    fn take_edge(&mut self, node: Argument) -> Option<Edge> {
        let is_ours = |edge: Edge| match (is_free(node, self.schemas), is_free(edge.to, self.schemas)) {
            (true, _) => true,
            (false, true) => !self.placed.contains(&edge.to),
            // It is left for the other end, which needs no inverse.
            (false, false) => !edge.property.is_inverse || !self.next_to_free.contains(&edge.to),
        };
        let position = self.query.edges.iter().position(|edge| edge.leaving(node).is_some_and(is_ours))?;
        self.query.edges.remove(position).leaving(node)
    }

    /// What is said of the node and of all that hangs from it.
    pub fn said_of(&mut self, node: Argument) -> Vec<ClassId> {
        self.place(node);
        let mut parts: Vec<ClassId> = self.query.types.extract_if(.., |it| it.0 == node).map(|it| it.1).collect();
        while let Some(Edge { property, to, .. }) = self.take_edge(node) {
            let class = if to == node && is_free(node, self.schemas) {
                Class::HasSelf(property)
            } else {
                let filler = self.roll(to);
                match (to, self.ontology.class(filler)) {
                    (Argument::Term(value), Class::OneOf(only)) if *only == [value] => Class::HasValue(property, value),
                    _ => Class::SomeValuesFrom(property, filler),
                }
            };
            parts.push(self.ontology.intern_class(class));
        }
        parts
    }

    pub fn roll(&mut self, node: Argument) -> ClassId {
        let parts = self.nominal(node).into_iter().chain(self.said_of(node)).collect::<Vec<_>>();
        self.ontology.intersection(parts)
    }

    /// That whatever is left exists somewhere.
    pub fn elsewhere(&mut self) -> Vec<ClassId> {
        let mut parts = Vec::new();
        while let Some(&node) = self.query.nodes().first() {
            let there = self.roll(node);
            parts.push(self.ontology.intern_class(Class::SomeValuesFrom(Property::named(TOP_OBJECT_PROPERTY), there)));
        }
        parts
    }
}
