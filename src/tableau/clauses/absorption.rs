//! Moves as much of each class expression as it can into the body of its clause, so that few cases have to be tried.

use super::form::{Form, Shape, merged};
use super::{Clausifier, Draft, Label, X};
use crate::model::TermId;
use crate::tableau::Claim;
use crate::tableau::program::{Atom, Count, Meaning, Role, Template};

/// Labels that are derived wherever a form holds.
#[derive(Clone, Default)]
pub(super) struct Guard {
    pub labels: Vec<Label>,
    /// Whether the form also holds wherever they are.
    pub is_exact: bool,
}

impl Guard {
    fn exact(label: impl Into<Label>) -> Self {
        Self { labels: vec![label.into()], is_exact: true }
    }
}

impl Clausifier<'_> {
    fn variable(&mut self, name: TermId) -> Label {
        self.program.has_variables = true;
        Label(Template::KNOWN, [name][..].into())
    }

    /// A new label with the form's variables.
    fn label_for(&mut self, form: Form, meaning: Meaning) -> Label {
        Label(self.fresh(meaning), self.forms.variables(form).clone())
    }

    /// One label that is derived wherever all of these are.
    pub(super) fn conjunction(&mut self, mut labels: Vec<Label>) -> Label {
        labels.sort_unstable();
        labels.dedup();
        match &labels[..] {
            [] => Template::ANY.into(),
            [only] => only.clone(),
            _ if self.conjunctions.contains_key(&labels) => self.conjunctions[&labels].clone(),
            _ => {
                let both = Label(self.fresh(Meaning::Plain), merged(labels.iter().map(|label| &label.1)));
                self.imply(&labels, std::slice::from_ref(&both));
                self.conjunctions.entry(labels).or_insert(both).clone()
            }
        }
    }

    /// A label for the values by `role` of whatever has `source`.
    pub(super) fn values_of(&mut self, Label(source, variables): Label, role: Role) -> Label {
        Label(self.reach(source, role), variables)
    }

    /// Each value of the data role is in the range or is not, so that the range can be tested for.
    fn decide(&mut self, role: Role, range: Form) -> Guard {
        if range == Form::TOP {
            return Guard { labels: Vec::new(), is_exact: true };
        }
        let alternatives = [self.head(!range), self.head(range)];
        if self.choices.insert((role, range.min(!range))) {
            let value = self.values_of(Template::THING.into(), role);
            self.imply(&[value], &alternatives);
        }
        Guard::exact(alternatives[1].clone())
    }

    fn filler_guard(&mut self, role: Role, filler: Form) -> Guard {
        if self.is_data(role) && *self.forms.shape(filler) != Shape::Class(Claim::MARK) {
            self.decide(role, filler)
        } else {
            self.guard(filler)
        }
    }

    pub(super) fn guard(&mut self, form: Form) -> Guard {
        if let Some(known) = self.guards.get(&form) {
            return known.clone();
        }
        let guard = match (self.forms.shape(form).clone(), form.is_negated()) {
            (Shape::All(parts), false) => {
                let guards: Vec<Guard> = parts.into_iter().map(|part| self.guard(part)).collect();
                let is_exact = guards.iter().all(|guard| guard.is_exact);
                let labels: Vec<Label> = guards.into_iter().flat_map(|guard| guard.labels).collect();
                Guard { labels: (!labels.is_empty()).then(|| self.conjunction(labels)).into_iter().collect(), is_exact }
            }
            (Shape::All(parts), true) => self.union_guard(form, parts),
            (Shape::Class(name), false) => Guard::exact(self.class(name)),
            (Shape::Individual(name), false) => Guard::exact(self.individual(name)),
            (Shape::Variable(name), false) => Guard::exact(self.variable(name)),
            (Shape::Loop(role), false) => {
                let (label, mut draft) = (self.label_for(form, Meaning::Plain), Draft::with_nodes(1));
                draft.clause.body.push(Atom::Edge(role, X, X));
                draft.allow(&label, X);
                self.add(draft);
                Guard::exact(label)
            }
            (Shape::AtLeast(count, role, filler), false) => {
                let Guard { labels, is_exact } = self.filler_guard(role, filler);
                let value = self.conjunction(labels);
                Guard { labels: vec![self.values_of(value, role.inverse())], is_exact: is_exact && count == 1 }
            }
            _ => Guard::default(),
        };
        self.guards.entry(form).or_insert(guard).clone()
    }

    fn union_guard(&mut self, form: Form, complements: Vec<Form>) -> Guard {
        let guards: Vec<Guard> = complements.into_iter().map(|part| self.guard(!part)).collect();
        if guards.iter().any(|guard| guard.labels.is_empty()) {
            return Guard::default();
        }
        let either = [self.label_for(form, Meaning::Plain)];
        guards.iter().for_each(|guard| self.imply(&guard.labels, &either));
        Guard { labels: either.to_vec(), is_exact: guards.iter().all(|guard| guard.is_exact) }
    }

    /// The role and the filler, if it is a universal restriction.
    fn as_universal(&self, form: Form) -> Option<(Role, Form)> {
        match *self.forms.shape(form) {
            Shape::AtLeast(1, role, excluded) if form.is_negated() => Some((role, !excluded)),
            _ => None,
        }
    }

    /// Whatever has all of `body` is in the form.
    pub(super) fn require(&mut self, mut body: Vec<Label>, form: Form) {
        let conjuncts = self.forms.conjuncts(form);
        if conjuncts.len() != 1 {
            let source = self.conjunction(body);
            return conjuncts.into_iter().for_each(|part| self.require(vec![source.clone()], part));
        }
        let (mut open, mut guards) = (Vec::new(), Vec::new());
        // To test a data value takes a case split, so a data range is concluded where that is all there is to conclude.
        let is_about_values = |it: &Form| {
            self.as_universal(!*it).is_some_and(|(role, range)| self.is_data(role) && range != Form::BOTTOM)
        };
        let (values, others): (Vec<Form>, Vec<Form>) =
            self.forms.conjuncts(!form).into_iter().partition(is_about_values);
        for (position, &denial) in others.iter().chain(&values).enumerate() {
            let is_left = open.is_empty() && !values.is_empty() && position + 1 == others.len() + values.len();
            let guard = if is_left { Guard::default() } else { self.guard(denial) };
            open.extend((!guard.is_exact).then_some(!denial));
            if guard.is_exact { &mut body } else { &mut guards }.extend(guard.labels);
        }
        // A guard also binds variables, which would otherwise range over all individuals.
        let is_split = open.len() > 1 || matches!(open[..], [only] if self.as_universal(only).is_none());
        body.extend(guards.into_iter().filter(|guard| is_split || !guard.1.is_empty()));
        if body.len() > 1 {
            body.retain(|label| label.0 != Template::THING);
        }
        match (&open[..], open.first().and_then(|&only| self.as_universal(only))) {
            ([_], Some((role, filler))) => {
                let source = self.conjunction(body);
                let value = self.values_of(source, role);
                self.require(vec![value], filler)
            }
            (&[only], _) if self.forms.conjuncts(only).len() > 1 => self.require(body, only),
            _ => {
                let head: Vec<Label> = open.into_iter().map(|form| self.head(form)).collect();
                self.imply(&body, &head)
            }
        }
    }

    /// A label that puts what has it in the form.
    pub(super) fn head(&mut self, form: Form) -> Label {
        if let Some(known) = self.heads.get(&form) {
            return known.clone();
        }
        let shape = self.forms.shape(form).clone();
        let (label, cost) = match (shape, form.is_negated()) {
            _ if form == Form::TOP => return Template::ANY.into(),
            (Shape::Class(name), false) => (self.class(name).into(), 1),
            (Shape::Individual(name), false) => (self.individual(name).into(), 2),
            (Shape::Variable(name), false) => (self.variable(name), 2),
            (Shape::Loop(role), false) => (self.fresh(Meaning::Loop(role)).into(), 1),
            (Shape::Range(range), is_negated) => {
                let (set, next) = (self.forms.ranges[&range].clone(), self.program.templates.len() as u32);
                let label = self.fresh(Meaning::Range(set.clone(), is_negated, Template(next + 1)));
                let complement = self.fresh(Meaning::Range(set, !is_negated, label));
                self.heads.insert(!form, complement.into());
                (label.into(), 0)
            }
            (Shape::AtLeast(count, role, filler), false) => {
                let filler = self.head(filler).0;
                (self.label_for(form, Meaning::AtLeast(Count { count, role, filler }, count)), 3)
            }
            (Shape::AtLeast(count @ 2.., role, filler), true) => (self.at_most(form, count - 1, role, filler), 0),
            (shape, is_negated) => {
                let label = self.label_for(form, Meaning::Plain);
                self.require(vec![label.clone()], form);
                (label, if matches!(shape, Shape::All(_)) { 2 + u8::from(!is_negated) } else { 0 })
            }
        };
        self.program.reaches_names |= matches!(self.info(label.0).meaning, Meaning::Individual(_) | Meaning::Variable);
        self.info(label.0).cost = cost;
        self.heads.entry(form).or_insert(label).clone()
    }

    fn at_most(&mut self, form: Form, count: u64, role: Role, filler: Form) -> Label {
        let Guard { labels, is_exact } = self.filler_guard(role, filler);
        let counted = if is_exact { self.conjunction(labels.clone()) } else { self.label_for(filler, Meaning::Plain) };
        let label = self.label_for(form, Meaning::AtMost(Count { count, role, filler: counted.0 }));
        if !is_exact {
            let body = [labels, vec![self.values_of(label.clone(), role)]].concat();
            let head = [self.head(!filler), counted.clone()];
            self.imply(&body, &head);
        }
        self.info(counted.0).counted_by.push(role);
        self.program.roles[role.index()].is_counted = true;
        label
    }
}
