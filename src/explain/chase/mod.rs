//! Applies the user's axioms as they are written, round by round, and remembers why each fact holds.
//!
//! It is slow and splits no cases, but each of its steps can be shown, and the first reason for a fact is a short one.
//! Values that must exist are named only once nothing else follows.

mod conclude;
mod facts;
mod matching;
mod unfold;
mod values;

pub(super) use facts::{Fact, Origin, Why};
pub(super) use matching::Match;

use super::Reason;
use super::case::Case;
use super::rules::{Names, Rule, atom_of, rules_of};
use crate::error::Error;
use crate::model::vocabulary::{THING, TOP_OBJECT_PROPERTY};
use crate::model::{Class, ClassId, Content, Property, RuleAtom, TermId, TermSet};
use facts::Facts;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use values::Values;

pub(super) struct Chase<'c, 'a> {
    pub case: &'c mut Case<'a>,
    pub facts: Facts,
    pub nodes: IndexMap<TermId, Origin>,
    /// Each with the position of its axiom, and the nominal schemas of its head.
    rules: Vec<(usize, Rule, Vec<TermId>)>,
    /// The rules that a new fact with this class or property may let apply.
    triggers: FxHashMap<TermId, Vec<usize>>,
    /// The classes and properties that have gained facts since the last round.
    changed: IndexSet<TermId>,
    /// The steps that put an individual in a restriction, a complement or a union.
    standing: Vec<usize>,
    /// How many of those have had their witnesses named.
    witnessed: usize,
    /// Where a universal was tested, and so an arbitrary value would help.
    universals: RefCell<IndexSet<(TermId, Property)>>,
    /// Each such value, with the step that picks it.
    arbitrary: FxHashMap<(TermId, Property), (TermId, usize)>,
    has_variables: Vec<bool>,
    values: Values,
    /// How many more tests may be made.
    fuel: Cell<usize>,
}

impl<'c, 'a> Chase<'c, 'a> {
    pub fn new(case: &'c mut Case<'a>, premises: &[usize], fuel: usize) -> Self {
        let mut chase = Self {
            has_variables: case.ontology.classes_with(|class| matches!(class, Class::Variable(_))),
            values: Values::new(premises.iter().map(|&position| &case.premises[position])),
            case,
            facts: Facts::default(),
            nodes: IndexMap::new(),
            rules: Vec::new(),
            triggers: FxHashMap::default(),
            changed: IndexSet::from([THING]),
            standing: Vec::new(),
            witnessed: 0,
            universals: RefCell::default(),
            arbitrary: FxHashMap::default(),
            fuel: Cell::new(fuel),
        };
        premises.iter().for_each(|&position| chase.admit(position));
        chase
    }

    fn admit(&mut self, position: usize) {
        match self.case.premises[position] {
            Content::Fact(triple) => {
                let atom = atom_of(triple, &mut self.case.ontology);
                self.conclude(&atom, &Why { premise: Some(position), ..Why::new(Reason::Asserted, []) });
            }
            Content::Declaration(_, name) => _ = self.node(name),
            Content::Axiom(_) => {
                for rule in rules_of(&self.case.premises[position], &self.case.ontology, &self.case.dataset.terms) {
                    let [body, head] = [&rule.body, &rule.head].map(|atoms| Names::of(atoms, &self.case.ontology));
                    body.individuals.iter().chain(&head.individuals).for_each(|&name| _ = self.node(name));
                    let names: TermSet = body.predicates.iter().copied().collect();
                    // `THING` stands for all that has no name of its own: new individuals, equalities and values.
                    let is_plain = |atom: &RuleAtom| match *atom {
                        RuleAtom::Class(class, _) => matches!(self.case.ontology.class(class), Class::Named(_)),
                        RuleAtom::ObjectProperty(property, ..) => property.name != TOP_OBJECT_PROPERTY,
                        _ => false,
                    };
                    let is_open = rule.body.is_empty() || !rule.body.iter().all(is_plain) || !head.variables.is_empty();
                    for name in names.iter().chain(is_open.then_some(THING)) {
                        self.triggers.entry(name).or_default().push(self.rules.len());
                    }
                    self.rules.push((position, rule, head.variables));
                }
            }
        }
    }

    /// The expressions that the chase makes have none.
    fn has_variables(&self, class: ClassId) -> bool {
        self.has_variables.get(class.0 as usize) == Some(&true)
    }

    /// Spends one test, and says whether any fuel is left.
    fn burn(&self) -> bool {
        self.fuel.set(self.fuel.get().saturating_sub(1));
        self.fuel.get() > 0
    }

    pub fn refuel(&self, fuel: usize) {
        self.fuel.set(fuel);
    }

    /// Goes on until `is_done`, or nothing more follows, or the fuel is spent.
    pub fn run(&mut self, is_done: impl Fn(&Self) -> bool) -> Result<(), Error> {
        while !is_done(self) && self.burn() {
            self.case.excerpt.budget.check()?;
            let before = (self.facts.len(), self.nodes.len());
            self.round();
            if before == (self.facts.len(), self.nodes.len()) && !self.name_values() {
                break;
            }
        }
        Ok(())
    }

    /// Draws what follows in one step from the facts that there were before.
    fn round(&mut self) {
        let changed = std::mem::take(&mut self.changed);
        let mut due = Vec::from_iter(changed.iter().filter_map(|name| self.triggers.get(name)).flatten().copied());
        due.sort_unstable();
        due.dedup();
        let mut found = Vec::new();
        for position in due {
            let (_, rule, variables) = &self.rules[position];
            found.extend(self.applications(rule, variables).into_iter().map(|it| (position, it)));
        }
        let unfolded = Vec::from_iter(self.standing.iter().flat_map(|&step| self.unfold(step)));
        let copies = self.copies();
        self.spell_results();
        for (position, it) in found {
            let (premise, head) = (self.rules[position].0, self.rules[position].1.head.clone());
            let why = Why { premise: Some(premise), ..self.why(Reason::Axiom, it) };
            head.iter().for_each(|atom| self.conclude(atom, &why));
            if head.is_empty() {
                self.add(Fact::Clash, &why);
            }
        }
        for (step, fact, it) in unfolded {
            let why = self.why_after(step, it);
            self.add(fact, &why);
        }
        copies.into_iter().for_each(|(fact, why)| self.add(fact, &why));
    }

    /// What is known of an individual holds under its other names.
    fn copies(&self) -> Vec<(Fact, Why)> {
        let mut copies = Vec::new();
        for &(same, [a, b]) in self.facts.equalities() {
            for (old, new) in [(a, b), (b, a)] {
                for &step in self.facts.about(old).iter().filter(|&&step| step != same && self.burn()) {
                    let renamed =
                        self.facts.get(step).0.renamings(old, new).filter(|&it| self.facts.find(it).is_none());
                    copies.extend(renamed.map(|fact| (fact, Why::new(Reason::Equality, [step, same]))));
                }
            }
        }
        copies
    }
}
