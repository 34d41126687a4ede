//! What an axiom or a fact says, as rules and atoms over its own class expressions.

use crate::model::vocabulary::*;
use crate::model::{
    Argument, Axiom, Characteristic, Class, ClassId, Content, Dictionary, Interner, Ontology, Property, RuleAtom,
    TermId, Triple, sorted_body,
};
use RuleAtom::{Different, Same};

/// A list that is said to be pairwise distinct or disjoint is spelt out up to this length.
const MAX_PAIRED: usize = 300;

#[derive(Clone)]
pub(super) struct Rule {
    pub body: Vec<RuleAtom>,
    /// Empty for a contradiction.
    pub head: Vec<RuleAtom>,
    /// Its variables range over known individuals and literals only.
    pub is_safe: bool,
}

/// A variable that the user did not write. No term has an id as high.
pub(super) const fn variable(number: u32) -> Argument {
    Argument::Variable(TermId(u32::MAX - number))
}

pub(super) fn is_made_up(variable: TermId) -> bool {
    variable.0 > u32::MAX / 2
}

const X: Argument = variable(0);
const Y: Argument = variable(1);
const Z: Argument = variable(2);

/// Data properties are edges like any other here.
fn edge(property: Property, from: Argument, to: Argument) -> RuleAtom {
    RuleAtom::ObjectProperty(property, from, to)
}

fn rule(body: impl Into<Vec<RuleAtom>>, head: impl Into<Vec<RuleAtom>>) -> Rule {
    Rule { body: body.into(), head: head.into(), is_safe: false }
}

fn pairs<T: Copy>(all: &[T]) -> impl Iterator<Item = [T; 2]> {
    let all = &all[..all.len().min(MAX_PAIRED)];
    all.iter().enumerate().flat_map(|(position, &first)| all[position + 1..].iter().map(move |&second| [first, second]))
}

/// The classes whose intersection it is, each once.
pub(super) fn conjuncts(class: ClassId, ontology: &Ontology) -> Vec<ClassId> {
    let (mut open, mut seen, mut found) = (vec![class], Interner::default(), Vec::new());
    while let Some(class) = open.pop() {
        match ontology.class(class) {
            _ if !seen.insert(class) => {}
            Class::IntersectionOf(operands) => open.extend(operands.iter().rev()),
            _ => found.push(class),
        }
    }
    found
}

/// Empty unless it is an axiom that rules can say.
pub(super) fn rules_of(content: &Content, ontology: &Ontology, terms: &Dictionary) -> Vec<Rule> {
    let Content::Axiom(axiom) = content else { return Vec::new() };
    if ontology.parts_of(axiom).any(|(class, _)| class.binder_body().is_some()) {
        return Vec::new();
    }
    let is_in = |class, member| conjuncts(class, ontology).into_iter().map(move |it| RuleAtom::Class(it, member));
    let inclusion = |sub, sup| {
        let cases = if let Class::UnionOf(cases) = ontology.class(sub) { cases.clone() } else { vec![sub] };
        cases.into_iter().map(move |case| rule(Vec::from_iter(is_in(case, X)), [RuleAtom::Class(sup, X)]))
    };
    let disjoint = |all| pairs(all).map(|[a, b]| rule(Vec::from_iter(is_in(a, X).chain(is_in(b, X))), []));
    let below = |sub, sup| rule([edge(sub, X, Y)], [edge(sup, X, Y)]);
    match *axiom {
        Axiom::SubClassOf(sub, sup) => inclusion(sub, sup).collect(),
        Axiom::EquivalentClasses(a, b) => inclusion(a, b).chain(inclusion(b, a)).collect(),
        Axiom::DisjointClasses(ref all) => disjoint(all).collect(),
        Axiom::DisjointUnion(whole, ref parts) => {
            parts.iter().flat_map(|&part| inclusion(part, whole)).chain(disjoint(parts)).collect()
        }
        Axiom::SubPropertyOf(sub, sup) => vec![below(sub, sup)],
        Axiom::EquivalentProperties(a, b) => vec![below(a, b), below(b, a)],
        Axiom::InverseProperties(a, b) => vec![below(a, b.inverse()), below(b, a.inverse())],
        Axiom::PropertyChain(ref links, head) => {
            let path = (0..).zip(links).map(|(at, &link)| edge(link, variable(at), variable(at + 1)));
            vec![rule(Vec::from_iter(path), [edge(head, X, variable(links.len() as u32))])]
        }
        Axiom::DisjointProperties(ref all) => pairs(all).map(|pair| rule(pair.map(|it| edge(it, X, Y)), [])).collect(),
        Axiom::Domain(property, class) => vec![rule([edge(property, X, Y)], [RuleAtom::Class(class, X)])],
        Axiom::Range(property, class) => vec![rule([edge(property, X, Y)], [RuleAtom::Class(class, Y)])],
        Axiom::DataPropertyRange(name, range) => {
            vec![rule([edge(Property::named(name), X, Y)], [RuleAtom::DataRange(range, Y)])]
        }
        Axiom::Characteristic(characteristic, it) => vec![match characteristic {
            Characteristic::Functional => rule([edge(it, X, Y), edge(it, X, Z)], [Same(Y, Z)]),
            Characteristic::InverseFunctional => rule([edge(it, Y, X), edge(it, Z, X)], [Same(Y, Z)]),
            Characteristic::Reflexive => rule([], [edge(it, X, X)]),
            Characteristic::Irreflexive => rule([edge(it, X, X)], []),
            Characteristic::Symmetric => below(it, it.inverse()),
            Characteristic::Asymmetric => rule([edge(it, X, Y), edge(it, Y, X)], []),
            Characteristic::Transitive => rule([edge(it, X, Y), edge(it, Y, Z)], [edge(it, X, Z)]),
        }],
        Axiom::HasKey(class, ref properties) => {
            let shared = (2..).zip(properties).flat_map(|(at, &it)| [X, Y].map(|end| edge(it, end, variable(at))));
            let body = is_in(class, X).chain(is_in(class, Y)).chain(shared).collect();
            vec![Rule { body, head: vec![Same(X, Y)], is_safe: true }]
        }
        Axiom::ClassAssertion(class, member) => vec![rule([], [RuleAtom::Class(class, Argument::Term(member))])],
        Axiom::NegativeAssertion(it, from, to) => vec![rule([edge(it, Argument::Term(from), Argument::Term(to))], [])],
        Axiom::DifferentIndividuals(ref all) if all.len() < 2 => Vec::new(),
        Axiom::DifferentIndividuals(ref all) => {
            vec![rule([], Vec::from_iter(pairs(all).map(|[a, b]| Different(Argument::Term(a), Argument::Term(b)))))]
        }
        Axiom::Rule(ref body, ref head) => {
            let plain = |atom: &RuleAtom| match *atom {
                RuleAtom::DataProperty(name, from, to) => edge(Property::named(name), from, to),
                _ => atom.clone(),
            };
            let body = sorted_body(body, head, terms).unwrap_or_else(|_| body.clone());
            vec![Rule { body: body.iter().map(plain).collect(), head: head.iter().map(plain).collect(), is_safe: true }]
        }
        Axiom::DatatypeDefinition(..) => Vec::new(),
    }
}

/// Whether the rules of an axiom say all that it does.
pub(super) fn rules_say_all(axiom: &Axiom) -> bool {
    match axiom {
        Axiom::DisjointUnion(..) => false,
        Axiom::DisjointClasses(all) => all.len() <= MAX_PAIRED,
        Axiom::DisjointProperties(all) => all.len() <= MAX_PAIRED,
        Axiom::DifferentIndividuals(all) => all.len() <= MAX_PAIRED,
        _ => true,
    }
}

/// A triple of data as an atom.
pub(super) fn atom_of(Triple { subject, predicate, object }: Triple, ontology: &mut Ontology) -> RuleAtom {
    let [from, to] = [subject, object].map(Argument::Term);
    match predicate {
        TYPE => RuleAtom::Class(ontology.named(object), from),
        SAME_AS => Same(from, to),
        DIFFERENT_FROM => Different(from, to),
        _ => edge(Property::named(predicate), from, to),
    }
}

/// The classes and properties that an expression has, its individuals, and its variables.
#[derive(Default)]
pub(super) struct Names {
    pub predicates: Vec<TermId>,
    pub individuals: Vec<TermId>,
    pub variables: Vec<TermId>,
}

impl Names {
    pub fn of<'a>(atoms: impl IntoIterator<Item = &'a RuleAtom>, ontology: &Ontology) -> Self {
        let (mut names, mut classes) = (Self::default(), Interner::default());
        for atom in atoms {
            let constant = |it| if let Argument::Term(it) = it { Some(it) } else { None };
            names.individuals.extend(atom.arguments().into_iter().filter_map(constant));
            match *atom {
                RuleAtom::Class(class, _) => _ = classes.insert(class),
                RuleAtom::ObjectProperty(property, ..) => names.predicates.push(property.name),
                _ => {}
            }
        }
        let mut next = 0;
        while let Some(class) = classes.get_index(next).map(|&class| ontology.class(class)) {
            names.predicates.extend(class.property().map(|property| property.name));
            match *class {
                Class::Named(name) | Class::DataHasValue(name, _) | Class::DataCardinality(_, _, name, _) => {
                    names.predicates.push(name)
                }
                Class::DataSomeValuesFrom(ref all, _) | Class::DataAllValuesFrom(ref all, _) => {
                    names.predicates.extend(all)
                }
                Class::OneOf(ref all) => names.individuals.extend(all),
                Class::HasValue(_, name) => names.individuals.push(name),
                Class::Variable(name) => names.variables.push(name),
                _ => {}
            }
            classes.extend(class.operands());
            next += 1;
        }
        names
    }
}
