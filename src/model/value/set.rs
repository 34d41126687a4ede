//! Data ranges as sets of values.

use super::pattern::xsd_regex;
use super::{Datatype, Sample, Value};
use crate::model::vocabulary::*;
use crate::model::{DataRange, Dictionary, Ontology, RangeId, TermId};
use num_traits::ToPrimitive;
use regex::Regex;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Ordering;

/// Definitions can share parts, and so spell out to any size.
const MAX_PARTS: usize = 1000;

#[derive(Debug)]
pub(crate) enum ValueSet {
    Datatype(Datatype),
    /// A datatype of which we know only that its own literals are in it.
    Unknown(String),
    All(Vec<ValueSet>),
    Any(Vec<ValueSet>),
    Not(Box<ValueSet>),
    OneOf(FxHashSet<Value>),
    /// The values on this side of the bound, and the bound itself if the flag is set.
    Beyond(Value, Ordering, bool),
    /// The least and the greatest length.
    Length(u64, u64),
    Pattern(Regex),
    Language(String),
}

struct Builder<'a> {
    ontology: &'a Ontology,
    terms: &'a Dictionary,
    definitions: &'a FxHashMap<TermId, RangeId>,
    parts: usize,
}

impl Builder<'_> {
    fn value(&self, literal: TermId) -> Result<Value, &'static str> {
        self.terms
            .literal(literal)
            .filter(|literal| !Value::is_ill_typed(literal))
            .map(Value::of)
            .ok_or("a literal in its data range is ill-typed")
    }

    fn range(&mut self, range: RangeId) -> Result<ValueSet, &'static str> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            return Err("its data range is defined by itself, or is too large");
        }
        Ok(match self.ontology.range(range) {
            DataRange::Datatype(name) => self.datatype(*name)?,
            DataRange::IntersectionOf(parts) => {
                ValueSet::All(parts.iter().map(|&part| self.range(part)).collect::<Result<_, _>>()?)
            }
            DataRange::UnionOf(parts) => {
                ValueSet::Any(parts.iter().map(|&part| self.range(part)).collect::<Result<_, _>>()?)
            }
            DataRange::ComplementOf(part) => ValueSet::Not(Box::new(self.range(*part)?)),
            DataRange::OneOf(literals) => {
                ValueSet::OneOf(literals.iter().map(|&literal| self.value(literal)).collect::<Result<_, _>>()?)
            }
            DataRange::Restriction(name, facets) => {
                let base = self.datatype(*name)?;
                let facets = facets.iter().map(|&(facet, value)| self.facet(&base, facet, value));
                let mut parts: Vec<ValueSet> = facets.collect::<Result<_, _>>()?;
                parts.insert(0, base);
                ValueSet::All(parts)
            }
        })
    }

    fn datatype(&mut self, name: TermId) -> Result<ValueSet, &'static str> {
        let iri = self.terms.iri(name).unwrap_or_default();
        match (Datatype::from_iri(iri), self.definitions.get(&name)) {
            (Some(datatype), _) => Ok(ValueSet::Datatype(datatype)),
            (None, Some(&definition)) => self.range(definition),
            (None, None) => Ok(ValueSet::Unknown(iri.to_owned())),
        }
    }

    fn facet(&self, base: &ValueSet, facet: TermId, literal: TermId) -> Result<ValueSet, &'static str> {
        const MISFIT: &str = "a facet in its data range does not fit the datatype";
        let has = |value: Value| base.contains(&Sample::exactly(value)) == Some(true);
        // A defined datatype may lack the usual examples, and yet have values of their kind.
        let has_some = |examples: &[Value], is_of_kind: fn(&Value) -> bool| {
            let may_fit = |sample: &Sample| is_of_kind(&sample.value) && base.contains(sample) != Some(false);
            examples.iter().cloned().any(has)
                || !base.has_unknown_datatype() && super::samples([base]).iter().any(may_fit)
        };
        let tagged = || Value::Text("a".to_owned(), "en".to_owned());
        let texts = || [Value::text("a"), Value::Uri("a".to_owned()), tagged()];
        let length = |number: &num_rational::BigRational| {
            let fits = number.is_integer() && has_some(&texts(), |value| value.length().is_some());
            number.to_u64().filter(|_| fits).ok_or(MISFIT)
        };
        let is_tagged = |value: &Value| Datatype::Tagged.contains(value);
        Ok(match (facet, self.value(literal)?) {
            (MIN_INCLUSIVE | MAX_INCLUSIVE | MIN_EXCLUSIVE | MAX_EXCLUSIVE, bound) => {
                // People bound a float by an integer, and mean the float.
                let bound = match (base, bound) {
                    (ValueSet::Datatype(Datatype::Float), Value::Number(number)) => {
                        Value::float(number.to_f32().ok_or(MISFIT)?)
                    }
                    (ValueSet::Datatype(Datatype::Double), Value::Number(number)) => {
                        Value::double(number.to_f64().ok_or(MISFIT)?)
                    }
                    (_, bound) => bound,
                };
                let is_ordered =
                    |sample: &Sample| base.contains(sample) == Some(true) && sample.value.order(&bound).is_some();
                if !has(bound.clone()) && !super::samples([base]).iter().any(is_ordered) {
                    return Err(MISFIT);
                }
                let side =
                    if matches!(facet, MIN_INCLUSIVE | MIN_EXCLUSIVE) { Ordering::Greater } else { Ordering::Less };
                ValueSet::Beyond(bound, side, matches!(facet, MIN_INCLUSIVE | MAX_INCLUSIVE))
            }
            (LENGTH, Value::Number(number)) => ValueSet::Length(length(&number)?, length(&number)?),
            (MIN_LENGTH, Value::Number(number)) => ValueSet::Length(length(&number)?, u64::MAX),
            (MAX_LENGTH, Value::Number(number)) => ValueSet::Length(0, length(&number)?),
            (PATTERN, Value::Text(pattern, _)) if texts().into_iter().any(has) => {
                ValueSet::Pattern(xsd_regex(&pattern).ok_or("a pattern in its data range cannot be read")?)
            }
            (LANG_RANGE, Value::Text(range, _)) if has_some(&[tagged()], is_tagged) => {
                ValueSet::Language(range.to_ascii_lowercase())
            }
            (TOTAL_DIGITS | FRACTION_DIGITS, _) => return Err("OWL 2 has no facets for digits"),
            _ => return Err(MISFIT),
        })
    }
}

/// Three-valued: `decisive` if any answer is, else unknown if any is.
fn combine(answers: impl Iterator<Item = Option<bool>>, decisive: bool) -> Option<bool> {
    let mut result = Some(!decisive);
    for answer in answers {
        match answer {
            Some(answer) if answer == decisive => return Some(decisive),
            Some(_) => {}
            None => result = None,
        }
    }
    result
}

impl ValueSet {
    /// The error is why the range cannot be used.
    pub fn of(
        range: RangeId,
        ontology: &Ontology,
        definitions: &FxHashMap<TermId, RangeId>,
        terms: &Dictionary,
    ) -> Result<Self, &'static str> {
        Builder { ontology, terms, definitions, parts: 0 }.range(range)
    }

    /// `None` if it cannot be told, or differs among the values that the sample stands for.
    pub fn contains(&self, sample: &Sample) -> Option<bool> {
        let (value, is_exact) = (&sample.value, !sample.is_stand_in);
        match (self, value) {
            (Self::All(parts), _) => combine(parts.iter().map(|part| part.contains(sample)), false),
            (Self::Any(parts), _) => combine(parts.iter().map(|part| part.contains(sample)), true),
            (Self::Not(part), _) => part.contains(sample).map(|truth| !truth),
            (Self::Datatype(Datatype::Any), _) => Some(true),
            (Self::Unknown(iri), Value::Opaque(literal)) if literal.datatype().as_str() == iri => Some(true),
            (Self::OneOf(values), _) if is_exact && values.contains(value) => Some(true),
            (Self::OneOf(values), _) if values.iter().any(|value| matches!(value, Value::Opaque(_))) => None,
            (Self::Unknown(_), _) | (_, Value::Opaque(_)) => None,
            (Self::OneOf(_), _) => Some(false),
            (Self::Datatype(datatype), _) if sample.is_irrational => Some(*datatype == Datatype::Real),
            (Self::Datatype(datatype), _) => Some(datatype.contains(value)),
            (Self::Beyond(Value::Duration(_), ..), Value::Duration(_)) if !is_exact => None,
            (Self::Beyond(bound, side, is_inclusive), _) => {
                Some(value.order(bound).is_some_and(|order| order == *side || order.is_eq() && *is_inclusive))
            }
            (Self::Length(least, greatest), _) => Some(
                sample.length.or_else(|| value.length()).is_some_and(|length| (*least..=*greatest).contains(&length)),
            ),
            (Self::Pattern(regex), Value::Text(text, _) | Value::Uri(text)) => is_exact.then(|| regex.is_match(text)),
            (Self::Language(range), Value::Text(_, tag)) if !tag.is_empty() => Some(
                range == "*"
                    || tag.strip_prefix(range.as_str()).is_some_and(|rest| rest.is_empty() || rest.starts_with('-')),
            ),
            (Self::Pattern(_) | Self::Language(_), _) => Some(false),
        }
    }

    /// Calls `visit` with each set that is not built from others.
    pub(super) fn for_each_leaf<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.for_each_leaf(visit)),
            Self::Not(part) => part.for_each_leaf(visit),
            leaf => visit(leaf),
        }
    }

    fn has_leaf(&self, is_wanted: impl Fn(&Self) -> bool) -> bool {
        let mut is_found = false;
        self.for_each_leaf(&mut |leaf| is_found |= is_wanted(leaf));
        is_found
    }

    pub fn has_unknown_datatype(&self) -> bool {
        self.has_leaf(|leaf| matches!(leaf, Self::Unknown(_)))
    }

    /// Whether it has a facet that splits values more finely than samples do.
    pub fn is_finer_than_samples(&self) -> bool {
        self.has_leaf(|leaf| matches!(leaf, Self::Pattern(_) | Self::Beyond(Value::Duration(_), ..)))
    }
}
