//! Finds the facts that meet a condition.

use super::facts::Bindings;
use super::{Chase, Fact};
use crate::explain::rules::Rule;
use crate::model::vocabulary::{THING, TOP_OBJECT_PROPERTY};
use crate::model::{Argument, Bound, Class, ClassId, Property, RangeId, RuleAtom, TermId};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// What a universal restriction asks of each value.
#[derive(Clone, Copy)]
pub(super) enum Filler {
    Class(ClassId),
    Range(RangeId),
}

#[derive(Clone)]
pub(super) enum Support {
    Step(usize),
    /// A universal holds of the node, by these facts about an arbitrary value. It is no step yet.
    ForAll(TermId, Property, Filler, Vec<Support>),
}

/// One way in which conditions hold.
#[derive(Clone, Default)]
pub(in crate::explain) struct Match {
    pub bindings: Bindings,
    pub(super) supports: SmallVec<[Support; 2]>,
}

impl Match {
    pub fn value_of(&self, argument: Argument) -> Option<TermId> {
        match argument {
            Argument::Term(term) => Some(term),
            Argument::Variable(name) => self.bindings.iter().find(|binding| binding.0 == name).map(|it| it.1),
        }
    }

    /// `None` if the argument stands for another node.
    pub fn bind(mut self, argument: Argument, node: TermId) -> Option<Self> {
        match self.value_of(argument) {
            Some(bound) => return (bound == node).then_some(self),
            None => self.bindings.extend(argument.variable().map(|name| (name, node))),
        }
        Some(self)
    }

    pub(super) fn with(&self, steps: impl IntoIterator<Item = usize>) -> Self {
        let mut extended = self.clone();
        extended.supports.extend(steps.into_iter().map(Support::Step));
        extended
    }

    /// The atom to try next: one whose arguments are known, or else some of them.
    pub fn easiest(&self, atoms: &[&RuleAtom]) -> Option<usize> {
        let difficulty = |atom: &RuleAtom| {
            let (arguments, is_edge) = (atom.arguments(), matches!(atom, RuleAtom::ObjectProperty(..)));
            match arguments.iter().filter(|&&argument| self.value_of(argument).is_none()).count() {
                0 => 0,
                1 if is_edge => 1,
                open if matches!(atom, RuleAtom::BuiltIn(..) | RuleAtom::DataRange(..)) => {
                    4 + open
                        + usize::from(arguments[1..].iter().any(|&it| self.value_of(it).is_none())) * arguments.len()
                }
                _ if is_edge || matches!(atom, RuleAtom::Class(..)) => 2,
                _ => 3,
            }
        };
        (0..atoms.len()).min_by_key(|&position| difficulty(atoms[position]))
    }
}

impl Chase<'_, '_> {
    fn individuals(&self) -> impl Iterator<Item = TermId> {
        self.nodes.iter().filter(|(_, origin)| !origin.is_value()).map(|(&node, _)| node)
    }

    /// Each with the step that says so, if it takes one.
    pub fn successors(&self, node: TermId, property: Property) -> Vec<(TermId, Option<usize>)> {
        match property.name {
            TOP_OBJECT_PROPERTY => self.individuals().map(|other| (other, None)).collect(),
            _ => self.facts.values(node, property).iter().map(|&(value, step)| (value, Some(step))).collect(),
        }
    }

    /// The node, and those that it is known to be.
    fn aliases(&self, node: TermId) -> impl Iterator<Item = (TermId, Option<usize>)> {
        let others = self.facts.about(node).iter().filter_map(move |&step| match self.facts.get(step).0 {
            Fact::Same(a, b) => Some((if a == node { b } else { a }, Some(step))),
            _ => None,
        });
        [(node, None)].into_iter().chain(others)
    }

    /// The ways to meet the body, with a known individual for each of the head's `variables`.
    pub(super) fn applications(&self, rule: &Rule, variables: &[TermId]) -> Vec<Match> {
        let (mut matches, mut open) = (vec![Match::default()], Vec::from_iter(&rule.body));
        while let Some(next) = matches.first().and_then(|first| first.easiest(&open)) {
            let atom = open.remove(next);
            matches = matches.iter().flat_map(|it| self.extend(atom, rule.is_safe, it)).collect();
        }
        let schemas = variables.iter().map(|&name| (Argument::Variable(name), true));
        for (argument, is_safe) in
            schemas.chain(rule.head.iter().flat_map(RuleAtom::arguments).map(|it| (it, rule.is_safe)))
        {
            let choices = |it: Match| match it.value_of(argument) {
                Some(_) => vec![it],
                None => {
                    let allowed = self.individuals().filter(|&node| self.burn() && (!is_safe || self.is_known(node)));
                    allowed.filter_map(|node| it.clone().bind(argument, node)).collect()
                }
            };
            matches = matches.into_iter().flat_map(choices).collect();
        }
        matches
    }

    fn is_known(&self, node: TermId) -> bool {
        self.case.known.contains(node) || self.case.dataset.terms.is_literal(node)
    }

    /// The ways to meet one more atom.
    pub fn extend(&self, atom: &RuleAtom, is_safe: bool, given: &Match) -> Vec<Match> {
        let value = |argument| given.value_of(argument).map(|term| self.values.canonical(term, self.case));
        let bind = |it: Match, argument, node| match value(argument) {
            _ if !self.burn() => None,
            Some(bound) => (bound == node).then_some(it),
            None => it.bind(argument, node).filter(|_| !is_safe || self.is_known(node)),
        };
        let choices = |argument| value(argument).map_or_else(|| self.individuals().collect(), |node| vec![node]);
        let related =
            |[x, y]: [Argument; 2], starts: Vec<TermId>, ends: &dyn Fn(TermId) -> Vec<(TermId, Option<usize>)>| {
                let pairs = starts.into_iter().flat_map(|start| ends(start).into_iter().map(move |end| (start, end)));
                pairs.filter_map(|(start, (end, step))| bind(bind(given.with(step), x, start)?, y, end)).collect()
            };
        match *atom {
            RuleAtom::Class(class, x) => {
                let candidates = match *self.case.ontology.class(class) {
                    Class::Named(name) if name != THING && value(x).is_none() => self.facts.members(class).to_vec(),
                    _ => choices(x),
                };
                let bound = candidates.into_iter().filter_map(|node| Some((node, bind(given.clone(), x, node)?)));
                bound.flat_map(|(node, it)| self.memberships(node, class, &it)).collect()
            }
            RuleAtom::ObjectProperty(property, x, y) => {
                let is_reversed = value(x).is_none() && (value(y).is_some() || property.is_inverse);
                let (property, x, y) = if is_reversed { (property.inverse(), y, x) } else { (property, x, y) };
                let is_open = value(x).is_none() && property.name != TOP_OBJECT_PROPERTY;
                let starts = if is_open { self.facts.sources(property.name).to_vec() } else { choices(x) };
                related([x, y], starts, &|start| self.successors(start, property))
            }
            RuleAtom::Same(x, y) => related([x, y], choices(x), &|start| self.aliases(start).collect()),
            RuleAtom::Different(x, y) => related([x, y], choices(x), &|start| {
                let step = |end| Some((end, Some(self.facts.find(Fact::Different(start, end))?)));
                choices(y).into_iter().filter_map(step).collect()
            }),
            RuleAtom::DataRange(range, x) => {
                Vec::from_iter(value(x).and_then(|node| self.in_range(node, range, given)))
            }
            RuleAtom::BuiltIn(name, ref arguments) => self.solve(name, arguments, given),
            RuleAtom::DataProperty(..) => Vec::new(),
        }
    }

    /// The ways in which the node is in the class. One is enough, unless they differ in their bindings.
    pub fn memberships(&self, node: TermId, class: ClassId, given: &Match) -> Vec<Match> {
        match self.facts.find(Fact::Is(node, class)) {
            _ if !self.burn() => Vec::new(),
            Some(step) => vec![given.with([step])],
            None => self.memberships_by_parts(node, class, given),
        }
    }

    fn distinct(&self, class: ClassId, matches: impl Iterator<Item = Match>) -> Vec<Match> {
        let (mut seen, most) = (FxHashSet::default(), if self.has_variables(class) { usize::MAX } else { 1 });
        matches.filter(|it| seen.insert(it.bindings.clone())).take(most).collect()
    }

    /// The ways in which some value is in the filler: at most one, unless the filler has variables.
    pub fn values_in(&self, node: TermId, property: Property, filler: ClassId, given: &Match) -> Vec<Match> {
        let values = self.successors(node, property).into_iter().filter(|it| !self.nodes[&it.0].is_value());
        self.distinct(filler, values.flat_map(|(value, step)| self.memberships(value, filler, &given.with(step))))
    }

    pub(super) fn memberships_by_parts(&self, node: TermId, class: ClassId, given: &Match) -> Vec<Match> {
        let edge_to = |property, end| {
            let found = self.successors(node, property).into_iter().find(|it| it.0 == end);
            Vec::from_iter(found.map(|(_, step)| given.with(step)))
        };
        let data_values = |name, test: &dyn Fn(TermId, &Match) -> Option<Match>| {
            let values = self.facts.values(node, Property::named(name)).iter();
            values.filter_map(|&(value, step)| test(value, &given.with([step]))).take(1).collect()
        };
        match *self.case.ontology.class(class) {
            Class::Named(THING) | Class::Cardinality(Bound::Min, 0, ..) => vec![given.clone()],
            Class::IntersectionOf(ref operands) => operands.iter().fold(vec![given.clone()], |so_far, &operand| {
                so_far.iter().flat_map(|it| self.memberships(node, operand, it)).collect()
            }),
            Class::UnionOf(ref operands) => {
                self.distinct(class, operands.iter().flat_map(|&operand| self.memberships(node, operand, given)))
            }
            Class::OneOf(ref names) => {
                self.aliases(node).filter(|it| names.contains(&it.0)).take(1).map(|it| given.with(it.1)).collect()
            }
            Class::Variable(name) => {
                let known = self.aliases(node).filter(|it| self.is_known(it.0));
                known.filter_map(|(alias, step)| given.with(step).bind(Argument::Variable(name), alias)).collect()
            }
            Class::SomeValuesFrom(property, filler) | Class::Cardinality(Bound::Min, 1, property, filler) => {
                self.values_in(node, property, filler, given)
            }
            Class::SomeAllValuesFrom(property, some, only) => {
                let witnessed = self.values_in(node, property, some, given);
                witnessed.iter().flat_map(|it| self.for_all(node, property, Filler::Class(only), it)).collect()
            }
            Class::AllValuesFrom(property, filler) => self.for_all(node, property, Filler::Class(filler), given),
            Class::HasValue(property, value) => edge_to(property, value),
            Class::HasSelf(property) => edge_to(property, node),
            Class::DataHasValue(name, literal) => data_values(name, &|value, it| self.has_value(value, literal, it)),
            Class::DataSomeValuesFrom(ref names, range) if names.len() == 1 => {
                data_values(names[0], &|value, it| self.in_range(value, range, it))
            }
            Class::DataCardinality(Bound::Min, 1, name, range) => {
                data_values(name, &|value, it| self.in_range(value, range, it))
            }
            Class::DataAllValuesFrom(ref names, range) if names.len() == 1 => {
                self.for_all(node, Property::named(names[0]), Filler::Range(range), given)
            }
            _ => Vec::new(),
        }
    }

    fn for_all(&self, node: TermId, property: Property, filler: Filler, given: &Match) -> Vec<Match> {
        let Some(&(value, step)) = self.arbitrary.get(&(node, property)) else {
            self.universals.borrow_mut().insert((node, property));
            return Vec::new();
        };
        let start = Match { bindings: given.bindings.clone(), supports: [Support::Step(step)].into_iter().collect() };
        let inner = match filler {
            Filler::Class(class) => self.memberships(value, class, &start),
            Filler::Range(range) => Vec::from_iter(self.in_range(value, range, &start)),
        };
        let generalize = |it: Match| {
            let universal = Support::ForAll(node, property, filler, it.supports.into_vec());
            Match { bindings: it.bindings, supports: given.supports.iter().cloned().chain([universal]).collect() }
        };
        inner.into_iter().map(generalize).collect()
    }
}
