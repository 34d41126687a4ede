//! Description-logic notation.

use crate::model::vocabulary::*;
use crate::model::{
    Argument, Axiom, Bound, Characteristic, Class, ClassId, Content, DataRange, Dataset, Ontology, Property,
    PropertyKind, RangeId, RuleAtom, TermId, Triple,
};

pub(crate) struct Notation<'a> {
    ontology: &'a Ontology,
    dataset: &'a Dataset,
}

fn joined<T>(parts: &[T], separator: &str, spell: impl Fn(&T) -> String) -> String {
    parts.iter().map(spell).collect::<Vec<_>>().join(separator)
}

fn sign(bound: Bound) -> char {
    match bound {
        Bound::Min => '≥',
        Bound::Max => '≤',
        Bound::Exact => '=',
    }
}

impl<'a> Notation<'a> {
    pub fn new(ontology: &'a Ontology, dataset: &'a Dataset) -> Self {
        Self { ontology, dataset }
    }

    fn name(&self, term: TermId) -> String {
        let name = match term {
            THING => "⊤",
            NOTHING => "⊥",
            TOP_OBJECT_PROPERTY => "U",
            SELF_REFERENCE => "me",
            _ => &self.dataset.prefixes.shorten(self.dataset.terms.text(term)),
        };
        name.strip_prefix(':').unwrap_or(name).to_owned()
    }

    pub fn property(&self, property: Property) -> String {
        self.name(property.name) + if property.is_inverse { "⁻" } else { "" }
    }

    fn set(&self, members: &[TermId]) -> String {
        format!("{{{}}}", joined(members, ", ", |&member| self.name(member)))
    }

    /// In brackets, unless it binds as tightly as a prefix does.
    fn operand(&self, class: ClassId) -> String {
        match self.ontology.class(class) {
            Class::IntersectionOf(_) | Class::UnionOf(_) | Class::SomeAllValuesFrom(..) => {
                format!("({})", self.class(class))
            }
            _ => self.class(class),
        }
    }

    /// In brackets, unless it is one word.
    pub fn word(&self, class: ClassId) -> String {
        match self.ontology.class(class) {
            Class::Named(_) | Class::OneOf(_) | Class::Variable(_) => self.class(class),
            _ => format!("({})", self.class(class)),
        }
    }

    fn class(&self, class: ClassId) -> String {
        let on =
            |quantifier: &str, property, filler: String| format!("{quantifier}{}.{filler}", self.property(property));
        let on_data = |quantifier: &str, names: &[TermId], range| {
            format!("{quantifier}{}.{}", joined(names, ",", |&name| self.name(name)), self.range(range))
        };
        match *self.ontology.class(class) {
            Class::Named(name) => self.name(name),
            Class::IntersectionOf(ref operands) if operands.is_empty() => self.name(THING),
            Class::UnionOf(ref operands) if operands.is_empty() => self.name(NOTHING),
            Class::IntersectionOf(ref operands) => joined(operands, " ⊓ ", |&it| self.operand(it)),
            Class::UnionOf(ref operands) => joined(operands, " ⊔ ", |&it| self.operand(it)),
            Class::ComplementOf(operand) => format!("¬{}", self.operand(operand)),
            Class::OneOf(ref individuals) => self.set(individuals),
            Class::SomeValuesFrom(it, body) | Class::AllValuesFrom(it, body) if it.name == SELF_BINDER => {
                format!("I.{}", self.operand(body))
            }
            Class::SomeValuesFrom(property, filler) => on("∃", property, self.operand(filler)),
            Class::AllValuesFrom(property, filler) => on("∀", property, self.operand(filler)),
            Class::SomeAllValuesFrom(property, some, only) => {
                format!("{} ⊓ {}", on("∃", property, self.operand(some)), on("∀", property, self.operand(only)))
            }
            Class::HasValue(property, value) => on("∃", property, self.set(&[value])),
            Class::HasSelf(property) => on("∃", property, "Self".to_owned()),
            Class::Cardinality(bound, count, property, filler) => {
                on(&format!("{}{count} ", sign(bound)), property, self.operand(filler))
            }
            Class::DataSomeValuesFrom(ref names, range) => on_data("∃", names, range),
            Class::DataAllValuesFrom(ref names, range) => on_data("∀", names, range),
            Class::DataHasValue(name, value) => on("∃", Property::named(name), self.set(&[value])),
            Class::DataCardinality(bound, count, name, range) => {
                on_data(&format!("{}{count} ", sign(bound)), &[name], range)
            }
            Class::Variable(id) => format!("{{?{}}}", self.name(id).trim_matches('"')),
        }
    }

    fn range(&self, range: RangeId) -> String {
        match *self.ontology.range(range) {
            DataRange::Datatype(name) => self.name(name),
            DataRange::IntersectionOf(ref operands) => format!("({})", joined(operands, " ⊓ ", |&it| self.range(it))),
            DataRange::UnionOf(ref operands) => format!("({})", joined(operands, " ⊔ ", |&it| self.range(it))),
            DataRange::ComplementOf(operand) => format!("¬{}", self.range(operand)),
            DataRange::OneOf(ref values) => self.set(values),
            DataRange::Restriction(name, ref facets) => {
                let facet = |&(facet, value): &(TermId, TermId)| format!("{} {}", self.name(facet), self.name(value));
                format!("{}[{}]", self.name(name), joined(facets, ", ", facet))
            }
        }
    }

    pub fn argument(&self, argument: Argument) -> String {
        match argument {
            Argument::Term(term) => self.name(term),
            Argument::Variable(name) => format!("?{}", self.dataset.terms.local_name(name)),
        }
    }

    fn atom(&self, atom: &RuleAtom) -> String {
        let arguments: Vec<String> = atom.arguments().into_iter().map(|argument| self.argument(argument)).collect();
        let predicate = match *atom {
            RuleAtom::Class(class, _) => self.word(class),
            RuleAtom::DataRange(range, _) => self.range(range),
            RuleAtom::ObjectProperty(property, ..) => self.property(property),
            RuleAtom::DataProperty(name, ..) | RuleAtom::BuiltIn(name, _) => self.name(name),
            RuleAtom::Same(..) => return arguments.join(" ≈ "),
            RuleAtom::Different(..) => return arguments.join(" ≉ "),
        };
        format!("{predicate}({})", arguments.join(", "))
    }

    pub fn axiom(&self, axiom: &Axiom) -> String {
        let (class, property) = (|&it: &ClassId| self.class(it), |&it: &Property| self.property(it));
        match axiom {
            Axiom::SubClassOf(sub, sup) => format!("{} ⊑ {}", class(sub), class(sup)),
            Axiom::EquivalentClasses(first, second) => format!("{} ≡ {}", class(first), class(second)),
            Axiom::DisjointClasses(pair) if pair.len() == 2 => {
                format!("{} ⊑ ⊥", joined(pair, " ⊓ ", |&it| self.operand(it)))
            }
            Axiom::DisjointClasses(classes) => format!("Disjoint({})", joined(classes, ", ", class)),
            Axiom::DisjointUnion(whole, parts) => {
                let union = joined(parts, " ⊔ ", |&part| self.operand(part));
                format!("{} ≡ {union}, Disjoint({})", class(whole), joined(parts, ", ", class))
            }
            Axiom::SubPropertyOf(sub, sup) => format!("{} ⊑ {}", property(sub), property(sup)),
            Axiom::PropertyChain(links, head) => format!("{} ⊑ {}", joined(links, " ∘ ", property), property(head)),
            Axiom::EquivalentProperties(first, second) => format!("{} ≡ {}", property(first), property(second)),
            Axiom::DisjointProperties(properties) => format!("Disjoint({})", joined(properties, ", ", property)),
            Axiom::InverseProperties(first, second) => format!("{} ≡ {}", property(first), property(&second.inverse())),
            Axiom::Domain(it, domain) => format!("∃{}.⊤ ⊑ {}", property(it), class(domain)),
            Axiom::Range(it, range) => format!("⊤ ⊑ ∀{}.{}", property(it), self.operand(*range)),
            Axiom::DataPropertyRange(name, range) => format!("⊤ ⊑ ∀{}.{}", self.name(*name), self.range(*range)),
            Axiom::Characteristic(Characteristic::Functional, it) => format!("⊤ ⊑ ≤1 {}.⊤", property(it)),
            Axiom::Characteristic(Characteristic::InverseFunctional, it) => {
                format!("⊤ ⊑ ≤1 {}.⊤", property(&it.inverse()))
            }
            Axiom::Characteristic(Characteristic::Symmetric, it) => {
                format!("{} ≡ {}", property(it), property(&it.inverse()))
            }
            Axiom::Characteristic(Characteristic::Transitive, it) => format!("{0} ∘ {0} ⊑ {0}", property(it)),
            Axiom::Characteristic(characteristic, it) => format!("{characteristic:?}({})", property(it)),
            Axiom::DatatypeDefinition(name, range) => format!("{} ≡ {}", self.name(*name), self.range(*range)),
            Axiom::HasKey(keyed, properties) => {
                format!("Key({}; {})", class(keyed), joined(properties, ", ", property))
            }
            Axiom::ClassAssertion(it, member) => format!("{}({})", self.word(*it), self.name(*member)),
            Axiom::NegativeAssertion(it, source, target) => {
                format!("¬{}({}, {})", property(it), self.name(*source), self.name(*target))
            }
            Axiom::DifferentIndividuals(all) if all.len() == 2 => joined(all, " ≉ ", |&it| self.name(it)),
            Axiom::DifferentIndividuals(all) => format!("Different({})", joined(all, ", ", |&it| self.name(it))),
            Axiom::Rule(body, head) => {
                let head = if head.is_empty() { self.name(NOTHING) } else { joined(head, " ∧ ", |it| self.atom(it)) };
                format!("{} → {head}", joined(body, " ∧ ", |it| self.atom(it)))
            }
        }
    }

    /// `None` for a declaration or an annotation.
    pub fn content(&self, content: &Content) -> Option<String> {
        match *content {
            Content::Axiom(ref it) if self.ontology.kind_of(it) != PropertyKind::Annotation => Some(self.axiom(it)),
            Content::Fact(triple @ Triple { predicate, .. }) => {
                let [subject, name, object] = triple.terms().map(|term| self.name(term));
                Some(match predicate {
                    TYPE => format!("{object}({subject})"),
                    SAME_AS => format!("{subject} ≈ {object}"),
                    DIFFERENT_FROM => format!("{subject} ≉ {object}"),
                    _ if self.ontology.kinds.of_fact(triple, &self.dataset.terms) == PropertyKind::Annotation => {
                        return None;
                    }
                    _ => format!("{name}({subject}, {object})"),
                })
            }
            _ => None,
        }
    }
}
