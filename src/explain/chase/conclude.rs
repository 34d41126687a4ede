//! Adds conclusions, each in its plainest form.

use super::facts::Bindings;
use super::matching::{Filler, Support};
use super::{Chase, Fact, Match, Origin, Why};
use crate::explain::Reason;
use crate::explain::rules::Names;
use crate::model::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_OBJECT_PROPERTY, NOTHING, THING, TOP_OBJECT_PROPERTY};
use crate::model::{Argument, Bound, Class, ClassId, Property, RuleAtom, TermId};
use smallvec::SmallVec;

impl Chase<'_, '_> {
    /// The node of a term. Literals with one value share one.
    pub fn node(&mut self, term: TermId) -> TermId {
        let node = self.values.canonical(term, self.case);
        if !self.nodes.contains_key(&node) {
            let is_literal = self.case.dataset.terms.is_literal(node);
            self.nodes.insert(node, if is_literal { Origin::Literal } else { Origin::Named });
            self.changed.insert(THING);
        }
        node
    }

    pub fn new_node(&mut self, origin: Origin) -> TermId {
        let terms = &mut self.case.dataset.terms;
        let label = (terms.len()..).map(|number| format!("_:some{number}")).find(|it| terms.find_text(it).is_none());
        let node = terms.intern_text(&label.unwrap_or_default());
        self.nodes.insert(node, origin);
        self.changed.insert(THING);
        node
    }

    /// The expression with each variable replaced by its value.
    fn ground(&mut self, class: ClassId, bindings: &Bindings) -> ClassId {
        if !self.has_variables(class) {
            return class;
        }
        let mut expression = self.case.ontology.class(class).clone();
        if let Class::Variable(name) = expression {
            expression = Class::OneOf(bindings.iter().filter(|it| it.0 == name).map(|it| it.1).collect());
        }
        expression.operands_mut().for_each(|operand| *operand = self.ground(*operand, bindings));
        self.case.ontology.intern_class(expression)
    }

    /// `None` for a built-in, or if an argument has no value.
    pub fn fact_of(&mut self, atom: &RuleAtom, bindings: &Bindings) -> Option<Fact> {
        let given = Match { bindings: bindings.clone(), ..Match::default() };
        let nodes = atom.arguments().into_iter().map(|it| Some(self.node(given.value_of(it)?)));
        Some(match (atom, &nodes.collect::<Option<Vec<_>>>()?[..]) {
            (&RuleAtom::Class(class, _), &[node]) => Fact::Is(node, self.ground(class, bindings)),
            (&RuleAtom::DataRange(range, _), &[node]) => Fact::InRange(node, range),
            (&RuleAtom::ObjectProperty(property, ..), &[from, to]) => Fact::edge(from, property, to),
            (RuleAtom::Same(..), &[a, b]) => Fact::Same(a, b),
            (RuleAtom::Different(..), &[a, b]) => Fact::Different(a, b),
            _ => return None,
        })
    }

    pub fn conclude(&mut self, atom: &RuleAtom, why: &Why) {
        self.fact_of(atom, &why.bindings).into_iter().for_each(|fact| self.add(fact, why));
    }

    /// Makes steps of the universals that a match has found.
    pub fn why(&mut self, reason: Reason, Match { bindings, supports }: Match) -> Why {
        Why { reason, premise: None, from: self.steps_of(supports, &bindings), bindings }
    }

    fn steps_of(&mut self, supports: impl IntoIterator<Item = Support>, bindings: &Bindings) -> SmallVec<[usize; 4]> {
        let mut steps = SmallVec::new();
        for support in supports {
            let step = match support {
                Support::Step(step) => step,
                Support::ForAll(node, property, filler, inner) => {
                    let universal = match filler {
                        Filler::Class(class) => Class::AllValuesFrom(property, self.ground(class, bindings)),
                        Filler::Range(range) => Class::DataAllValuesFrom(vec![property.name], range),
                    };
                    let fact = Fact::Is(node, self.case.ontology.intern_class(universal));
                    let why = Why::new(Reason::Generalization, self.steps_of(inner, bindings));
                    self.facts.find(fact).unwrap_or_else(|| self.keep(fact, &why))
                }
            };
            steps.extend((!steps.contains(&step)).then_some(step));
        }
        steps
    }

    /// Why something follows from a step and a match. If an axiom gave that step, it gives this one too.
    pub(super) fn why_after(&mut self, step: usize, it: Match) -> Why {
        let (more, earlier) = (self.why(Reason::Meaning, it).from, self.facts.get(step).1);
        let mut why = if earlier.reason == Reason::Axiom { earlier.clone() } else { Why::new(Reason::Meaning, [step]) };
        why.from.extend(Vec::from_iter(more.into_iter().filter(|step| !why.from.contains(step))));
        why
    }

    pub fn add(&mut self, fact: Fact, why: &Why) {
        match fact {
            _ if self.facts.find(fact).is_some() => {}
            Fact::Is(node, class) => self.add_membership(node, class, why),
            Fact::Same(a, b) if a == b => {}
            Fact::Edge(_, TOP_OBJECT_PROPERTY, _) => {}
            Fact::Different(a, b) if a == b => self.add(Fact::Clash, why),
            Fact::Edge(_, BOTTOM_OBJECT_PROPERTY | BOTTOM_DATA_PROPERTY, _) => self.add_absurd(fact, why),
            Fact::Same(a, b) if self.values.differ(a, b, self.case) => self.add(Fact::Clash, why),
            Fact::InRange(node, _) => {
                self.keep(fact, why);
                if let Some(steps) = self.impossibility(node) {
                    self.add(Fact::Clash, &Why::new(Reason::Meaning, steps));
                }
            }
            _ => _ = self.keep(fact, why),
        }
    }

    fn add_absurd(&mut self, fact: Fact, why: &Why) {
        let step = self.keep(fact, why);
        let why = self.why_after(step, Match::default());
        self.add(Fact::Clash, &why);
    }

    fn add_membership(&mut self, node: TermId, class: ClassId, why: &Why) {
        let ontology = &mut self.case.ontology;
        let parts = match ontology.class(class).clone() {
            Class::Named(THING) => Vec::new(),
            Class::Named(NOTHING) => return self.add_absurd(Fact::Is(node, class), why),
            Class::IntersectionOf(operands) => operands,
            Class::UnionOf(operands) if operands.len() == 1 => operands,
            Class::SomeAllValuesFrom(property, some, only) => {
                let halves = [Class::SomeValuesFrom(property, some), Class::AllValuesFrom(property, only)];
                halves.map(|half| ontology.intern_class(half)).to_vec()
            }
            Class::Cardinality(Bound::Exact, count, property, filler) => [Bound::Min, Bound::Max]
                .map(|bound| ontology.intern_class(Class::Cardinality(bound, count, property, filler)))
                .to_vec(),
            Class::DataCardinality(Bound::Exact, count, property, range) => [Bound::Min, Bound::Max]
                .map(|bound| ontology.intern_class(Class::DataCardinality(bound, count, property, range)))
                .to_vec(),
            other => {
                let only_member = |class: &Class| match class {
                    Class::OneOf(names) if names.len() == 1 => Some(names[0]),
                    _ => None,
                };
                let edge = match other {
                    Class::HasValue(property, value) => Some((property, value)),
                    Class::DataHasValue(name, value) => Some((Property::named(name), value)),
                    Class::HasSelf(property) => Some((property, node)),
                    Class::SomeValuesFrom(property, filler) => {
                        only_member(ontology.class(filler)).map(|it| (property, it))
                    }
                    _ => None,
                };
                return match (edge, only_member(&other)) {
                    (Some((property, value)), _) => {
                        let value = self.node(value);
                        self.add(Fact::edge(node, property, value), why)
                    }
                    (_, Some(name)) => {
                        let name = self.node(name);
                        self.add(Fact::Same(node, name), why)
                    }
                    _ => _ = self.keep(Fact::Is(node, class), why),
                };
            }
        };
        parts.into_iter().for_each(|part| self.add(Fact::Is(node, part), why));
    }

    /// Takes a new fact as it is.
    pub(super) fn keep(&mut self, fact: Fact, why: &Why) -> usize {
        let step = self.facts.push(fact, why);
        match fact {
            Fact::Is(node, class) => {
                if !matches!(self.case.ontology.class(class), Class::Named(_)) {
                    self.standing.push(step);
                    self.changed.insert(THING);
                }
                let atom = RuleAtom::Class(class, Argument::Term(node));
                self.changed.extend(Names::of([&atom], &self.case.ontology).predicates);
            }
            Fact::Edge(_, property, _) => _ = self.changed.insert(property),
            _ => _ = self.changed.insert(THING),
        }
        step
    }
}
