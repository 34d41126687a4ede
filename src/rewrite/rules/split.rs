//! From a SWRL rule to rules about individuals alone, each with one thing to conclude.

use super::query::{Edge, Query};
use crate::model::vocabulary::{LITERAL, NOTHING};
use crate::model::{Argument, Class, DataRange, Dictionary, Interner, Ontology, RangeId, RuleAtom, TermId};

const BUILT_IN: &str = "OWL has no built-ins";
const DIFFERENT: &str = "no class expression asks whether two individuals are different";
const VALUE: &str = "it joins on a data value or passes one on, and nominal schemas stand for individuals only";

#[derive(Clone)]
pub(super) enum Head {
    /// Its variables that the body lacks stand for something that exists.
    Query(Query),
    /// The two are one if the flag is set, and else they are not.
    Equality([Argument; 2], bool),
}

#[derive(Clone)]
pub(super) struct Implication {
    pub body: Query,
    pub head: Head,
    /// The head's variables that only say that something exists.
    pub existentials: Vec<TermId>,
}

impl Implication {
    /// What the head speaks of, existentials aside.
    pub fn roots(&self) -> Vec<Argument> {
        let mut roots = match &self.head {
            Head::Query(query) => query.nodes(),
            Head::Equality(pair, _) => pair.iter().copied().collect(),
        };
        roots.retain(|node| node.variable().is_none_or(|name| !self.existentials.contains(&name)));
        roots.into_iter().collect()
    }

    pub fn variables(&self) -> Vec<TermId> {
        let roots = self.roots().into_iter().filter_map(Argument::variable);
        Vec::from_iter(roots.chain(self.body.variables()).collect::<Interner<_>>())
    }

    pub fn substituted(&self, value: impl Fn(Argument) -> Argument) -> Self {
        let head = match &self.head {
            Head::Query(query) => Head::Query(query.substituted(&value)),
            Head::Equality(pair, is_same) => Head::Equality(pair.map(&value), *is_same),
        };
        Self { body: self.body.substituted(value), head, existentials: self.existentials.clone() }
    }
}

/// A data value that one atom gives and only data ranges test is an existential restriction.
fn query_of(atoms: &[RuleAtom], others: &[RuleAtom], ontology: &mut Ontology) -> Result<Query, &'static str> {
    let mut query = Query::default();
    let gives = |atom: &RuleAtom, value| matches!(*atom, RuleAtom::DataProperty(.., it) if it == value);
    for atom in atoms {
        match *atom {
            RuleAtom::Class(class, node) => query.types.push((node, class)),
            RuleAtom::ObjectProperty(property, from, to) => query.add_edge(Edge { from, property, to }),
            RuleAtom::DataProperty(name, node, Argument::Term(value)) => {
                query.types.push((node, ontology.intern_class(Class::DataHasValue(name, value))))
            }
            RuleAtom::DataProperty(name, node, value) => {
                if atoms.iter().filter(|it| gives(it, value)).count() > 1
                    || others.iter().any(|it| it.arguments().contains(&value))
                {
                    return Err(VALUE);
                }
                let range_of = |atom: &RuleAtom| {
                    if let RuleAtom::DataRange(range, it) = *atom { (it == value).then_some(range) } else { None }
                };
                let range = match atoms.iter().filter_map(range_of).collect::<Vec<RangeId>>() {
                    ranges if ranges.is_empty() => ontology.intern_range(DataRange::Datatype(LITERAL)),
                    ranges if ranges.len() == 1 => ranges[0],
                    ranges => ontology.intern_range(DataRange::IntersectionOf(ranges)),
                };
                query.types.push((node, ontology.intern_class(Class::DataSomeValuesFrom(vec![name], range))));
            }
            RuleAtom::DataRange(_, value) if value.variable().is_none() || !atoms.iter().any(|it| gives(it, value)) => {
                return Err(VALUE);
            }
            RuleAtom::DataRange(..) | RuleAtom::BuiltIn(..) | RuleAtom::Same(..) | RuleAtom::Different(..) => {}
        }
    }
    Ok(query)
}

/// Each atom by itself, except that those with an existential in common stay together.
fn heads_of(mut head: Query, existentials: &[TermId]) -> Vec<Query> {
    let is_existential = |node: Argument| node.variable().is_some_and(|name| existentials.contains(&name));
    let mut heads = Vec::new();
    while let Some(start) = head.nodes().into_iter().find(|&node| is_existential(node)) {
        let group: Vec<Argument> = head.reach(start, is_existential).into_iter().map(|it| it.0).collect();
        let edges = head.edges.extract_if(.., |edge| group.contains(&edge.from) || group.contains(&edge.to)).collect();
        heads.push(Query { edges, types: head.types.extract_if(.., |it| group.contains(&it.0)).collect() });
    }
    heads.extend(head.types.into_iter().map(|it| Query { types: vec![it], edges: Vec::new() }));
    heads.extend(head.edges.into_iter().map(|it| Query { types: Vec::new(), edges: vec![it] }));
    heads
}

/// The error says why the rule has to stay one.
pub(super) fn split(
    body: &[RuleAtom],
    head: &[RuleAtom],
    ontology: &mut Ontology,
    terms: &mut Dictionary,
) -> Result<Vec<Implication>, &'static str> {
    if body.iter().chain(head).any(|atom| matches!(atom, RuleAtom::BuiltIn(..))) {
        return Err(BUILT_IN);
    } else if body.iter().any(|atom| matches!(atom, RuleAtom::Different(..))) {
        return Err(DIFFERENT);
    }
    let (mut body, mut head) = (body.to_vec(), head.to_vec());
    while let Some(position) = body.iter().position(|atom| matches!(atom, RuleAtom::Same(..))) {
        match body.remove(position).arguments()[..] {
            [kept, gone @ Argument::Variable(_)] | [gone @ Argument::Variable(_), kept] => {
                let arguments = body.iter_mut().chain(&mut head).flat_map(RuleAtom::arguments_mut);
                arguments.filter(|argument| **argument == gone).for_each(|argument| *argument = kept)
            }
            [first, Argument::Term(second)] => {
                body.push(RuleAtom::Class(ontology.intern_class(Class::OneOf(vec![second])), first))
            }
            _ => {}
        }
    }
    let (tested, mut concluded) = (query_of(&body, &head, ontology)?, query_of(&head, &body, ontology)?);
    if head.is_empty() {
        let anything = || Argument::Variable(terms.intern_text("<urn:swrl:var#x>"));
        concluded.types.push((tested.nodes().first().copied().unwrap_or_else(anything), ontology.named(NOTHING)));
    }
    let mut universal = tested.nodes();
    let mut heads = Vec::new();
    for atom in &head {
        if let RuleAtom::Same(x, y) | RuleAtom::Different(x, y) = *atom {
            universal.extend([x, y]);
            heads.push(Head::Equality([x, y], matches!(atom, RuleAtom::Same(..))));
        }
    }
    // A part of the head that hangs from nothing holds of everything.
    for node in concluded.nodes() {
        if !concluded.reach(node, |_| true).iter().any(|it| it.0.variable().is_none() || universal.contains(&it.0)) {
            universal.insert(node);
        }
    }
    let existentials: Vec<TermId> =
        concluded.variables().filter(|&it| !universal.contains(&Argument::Variable(it))).collect();
    heads.extend(heads_of(concluded, &existentials).into_iter().map(Head::Query));
    Ok(heads
        .into_iter()
        .map(|head| Implication { body: tested.clone(), head, existentials: existentials.clone() })
        .collect())
}
