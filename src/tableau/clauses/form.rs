//! Class expressions with few constructors, and with negation for free.

use super::Clausifier;
use crate::model::vocabulary::{
    LITERAL, NOTHING, SELF_BINDER, SELF_REFERENCE, THING, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY,
};
use crate::model::{Bound, Class, ClassId, DataRange, Interner, RangeId, ResolvedRange, TermId, Unknown, Value};
use crate::tableau::Claim;
use crate::tableau::program::{Meaning, Role};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

/// A position among the shapes, and in its lowest bit whether this is the complement.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Form(u32);

impl Form {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }
}

impl std::ops::Not for Form {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// Sorted.
    All(Vec<Form>),
    Class(TermId),
    Individual(TermId),
    Variable(TermId),
    Range(RangeId),
    Loop(Role),
    /// The count is above 0.
    AtLeast(u64, Role, Form),
}

/// The names of nominal schemas, sorted.
pub(super) type Variables = SmallVec<[TermId; 2]>;

pub(super) fn merged<'a>(lists: impl IntoIterator<Item = &'a Variables>) -> Variables {
    let mut all: Variables = lists.into_iter().flatten().copied().collect();
    all.sort_unstable();
    all.dedup();
    all
}

pub(super) struct Forms {
    shapes: Interner<Shape>,
    variables: Vec<Variables>,
    read: FxHashMap<ClassId, Form>,
    pub ranges: FxHashMap<RangeId, Arc<ResolvedRange>>,
}

/// The error says why an expression cannot be used.
pub(super) type Usable<T = Form> = Result<T, &'static str>;

impl Forms {
    pub fn new() -> Self {
        let (read, ranges) = Default::default();
        Self { shapes: Interner::from_iter([Shape::All(Vec::new())]), variables: vec![Variables::new()], read, ranges }
    }

    pub fn shape(&self, form: Form) -> &Shape {
        &self.shapes[form.0 as usize / 2]
    }

    pub fn variables(&self, form: Form) -> &Variables {
        &self.variables[form.0 as usize / 2]
    }

    pub fn of(&mut self, shape: Shape) -> Form {
        let variables = match shape {
            Shape::All(ref parts) => merged(parts.iter().map(|&part| self.variables(part))),
            Shape::AtLeast(0, ..) => return Form::TOP,
            Shape::AtLeast(.., Form::BOTTOM) => return Form::BOTTOM,
            Shape::AtLeast(.., filler) => self.variables(filler).clone(),
            Shape::Variable(name) => Variables::from_slice(&[name]),
            _ => Variables::new(),
        };
        let (position, is_new) = self.shapes.insert_full(shape);
        self.variables.extend(is_new.then_some(variables));
        Form(2 * position as u32)
    }

    /// What it is the intersection of, be that only itself.
    pub fn conjuncts(&self, form: Form) -> Vec<Form> {
        match self.shape(form) {
            Shape::All(parts) if !form.is_negated() => parts.clone(),
            _ => vec![form],
        }
    }

    pub fn all(&mut self, operands: impl IntoIterator<Item = Form>) -> Form {
        let mut parts: Vec<Form> = operands.into_iter().flat_map(|operand| self.conjuncts(operand)).collect();
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [Form::BOTTOM, ..] => Form::BOTTOM,
            _ if parts.windows(2).any(|pair| pair[0] == !pair[1]) => Form::BOTTOM,
            [only] => only,
            _ => self.of(Shape::All(parts)),
        }
    }

    pub fn any(&mut self, operands: impl IntoIterator<Item = Form>) -> Form {
        !self.all(operands.into_iter().map(|operand| !operand))
    }

    pub fn some(&mut self, role: Role, filler: Form) -> Form {
        self.of(Shape::AtLeast(1, role, filler))
    }

    fn counted(&mut self, bound: Bound, count: u64, role: Role, filler: Form) -> Form {
        let [enough, too_many] =
            [count, count.saturating_add(1)].map(|count| self.of(Shape::AtLeast(count, role, filler)));
        match bound {
            Bound::Min => enough,
            Bound::Max => !too_many,
            Bound::Exact => self.all([enough, !too_many]),
        }
    }
}

impl Clausifier<'_> {
    pub(super) fn resolved(&mut self, range: RangeId) -> Usable<Arc<ResolvedRange>> {
        if !self.forms.ranges.contains_key(&range) {
            let set = ResolvedRange::of(range, self.ontology, &self.definitions, self.terms)?;
            self.forms.ranges.insert(range, set.into());
        }
        Ok(self.forms.ranges[&range].clone())
    }

    pub(super) fn range(&mut self, range: RangeId) -> Usable {
        match *self.ontology.range(range) {
            DataRange::Datatype(LITERAL) => Ok(Form::TOP),
            DataRange::Datatype(Claim::MARK) => Ok(self.forms.of(Shape::Class(Claim::MARK))),
            DataRange::ComplementOf(operand) => self.range(operand).map(|form| !form),
            _ => match self.resolved(range)?.has_unknowns() {
                true => self.range_with_unknowns(range),
                false => Ok(self.forms.of(Shape::Range(range))),
            },
        }
    }

    /// An unknown set is like a class, so the range is taken apart down to those.
    fn range_with_unknowns(&mut self, range: RangeId) -> Usable {
        let expression = self.ontology.range(range).clone();
        let mut parts = |ranges: &[RangeId]| ranges.iter().map(|&part| self.range(part)).collect::<Usable<Vec<Form>>>();
        match expression {
            DataRange::IntersectionOf(operands) => parts(&operands).map(|parts| self.forms.all(parts)),
            DataRange::UnionOf(operands) => parts(&operands).map(|parts| self.forms.any(parts)),
            DataRange::Datatype(name) => match self.definitions.get(&name) {
                Some(&definition) => self.range(definition),
                None => Ok(self.unknown(name, Unknown::Datatype(self.terms.iri(name).unwrap_or_default().to_owned()))),
            },
            DataRange::OneOf(literals) => {
                let alternatives = literals.into_iter().map(|id| match self.terms.literal(id).map(Value::of) {
                    Some(Value::Opaque(literal)) => Ok(self.unknown(id, Unknown::Literal(literal))),
                    _ => {
                        let only = self.ontology.intern_range(DataRange::OneOf(vec![id]));
                        self.range(only)
                    }
                });
                alternatives.collect::<Usable<Vec<Form>>>().map(|alternatives| self.forms.any(alternatives))
            }
            _ => Err("it has facets on a datatype that is defined by an unknown one"),
        }
    }

    fn unknown(&mut self, name: TermId, unknown: Unknown) -> Form {
        let template = self.class(name);
        if let Unknown::Literal(literal) = &unknown {
            self.info(template).meaning = Meaning::Literal(Value::Opaque(literal.clone()));
        }
        self.program.unknowns.insert(unknown, template);
        self.forms.of(Shape::Class(name))
    }

    pub(super) fn data_role(&mut self, names: &[TermId]) -> Usable<Role> {
        match *names {
            [TOP_DATA_PROPERTY] => Err("it restricts or counts the values of a top property"),
            [name] => Ok(self.role(name, true)),
            _ => Err("a data range over several properties"),
        }
    }

    pub(super) fn has_value(&mut self, name: TermId, literal: TermId) -> Usable {
        let range = self.ontology.intern_range(DataRange::OneOf(vec![literal]));
        let (role, value) = (self.data_role(&[name])?, self.range(range)?);
        Ok(self.forms.some(role, value))
    }

    pub(super) fn form(&mut self, id: ClassId) -> Usable {
        if let Some(&known) = self.forms.read.get(&id) {
            return Ok(known);
        }
        if let Some(&meaning) = self.ontology.meanings.get(&id) {
            return self.form(meaning);
        }
        let class = self.ontology.class(id).clone();
        if class == Class::Named(SELF_REFERENCE) || class.property().is_some_and(|it| it.name == SELF_BINDER) {
            return Err("its self-reference is decided only with no individuals, nominals or chains");
        }
        let parts: Vec<Form> = class.operands().into_iter().map(|it| self.form(it)).collect::<Usable<_>>()?;
        let role = class.property().map_or(Role(0), |property| self.object_role(property));
        let form = match class {
            Class::Named(THING) => Form::TOP,
            Class::Named(NOTHING) => Form::BOTTOM,
            Class::Named(name) => self.forms.of(Shape::Class(name)),
            Class::Variable(name) => self.forms.of(Shape::Variable(name)),
            Class::IntersectionOf(_) => self.forms.all(parts),
            Class::UnionOf(_) => self.forms.any(parts),
            Class::ComplementOf(_) => !parts[0],
            Class::OneOf(members) => {
                let members: Vec<Form> = members.into_iter().map(|it| self.forms.of(Shape::Individual(it))).collect();
                self.forms.any(members)
            }
            Class::SomeValuesFrom(..) => self.forms.some(role, parts[0]),
            Class::AllValuesFrom(..) => !self.forms.some(role, !parts[0]),
            Class::SomeAllValuesFrom(..) => {
                let both = [self.forms.some(role, parts[0]), !self.forms.some(role, !parts[1])];
                self.forms.all(both)
            }
            Class::HasValue(_, value) => {
                let value = self.forms.of(Shape::Individual(value));
                self.forms.some(role, value)
            }
            Class::HasSelf(property) if property.name == TOP_OBJECT_PROPERTY => Form::TOP,
            Class::HasSelf(_) => self.forms.of(Shape::Loop(role)),
            Class::Cardinality(bound, count, ..) => self.forms.counted(bound, count, role, parts[0]),
            Class::DataHasValue(name, literal) => self.has_value(name, literal)?,
            Class::DataSomeValuesFrom(names, range) => {
                let (role, range) = (self.data_role(&names)?, self.range(range)?);
                self.forms.some(role, range)
            }
            Class::DataAllValuesFrom(names, range) => {
                let (role, range) = (self.data_role(&names)?, self.range(range)?);
                !self.forms.some(role, !range)
            }
            Class::DataCardinality(bound, count, name, range) => {
                let (role, range) = (self.data_role(&[name])?, self.range(range)?);
                self.forms.counted(bound, count, role, range)
            }
        };
        self.forms.read.insert(id, form);
        Ok(form)
    }
}
