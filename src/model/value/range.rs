//! Data ranges with their names resolved, ready to test a value or to give their set of values.

use super::pattern::{Pattern, language_range};
use super::{Datatype, TooLarge, Value, ValueSet};
use crate::model::vocabulary::*;
use crate::model::{DataRange, Dictionary, Interner, Ontology, RangeId, TermId};
use num_traits::ToPrimitive;
use oxigraph::model::Literal;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::sync::OnceLock;

/// Definitions can share parts, and so spell out to any size.
const MAX_PARTS: usize = 1000;
const MISFIT: &str = "a facet in its data range does not fit the datatype";

/// A set of which each interpretation may say something else.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unknown {
    /// A datatype's IRI. Its own literals are in it, and any other value may be.
    Datatype(String),
    /// The one value of an opaque literal.
    Literal(Literal),
}

#[derive(Debug)]
pub(crate) enum Formula {
    Datatype(Datatype),
    Unknown(Unknown),
    All(Vec<Formula>),
    Any(Vec<Formula>),
    Not(Box<Formula>),
    /// None is opaque.
    OneOf(Interner<Value>),
    /// The values on this side of the bound, and the bound itself if the flag is set.
    Beyond(Value, Ordering, bool),
    /// The least and the greatest length.
    Length(u64, u64),
    Pattern(Pattern),
    /// A language range, and the tags that match it.
    Language(String, Pattern),
}

/// Whether a value is taken to be in an unknown set. `None` leaves it open.
pub(crate) type Assumption<'a> = &'a dyn Fn(&Unknown) -> Option<bool>;

/// Which way an open question is settled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Modality {
    Certainly,
    Possibly,
}

impl std::ops::Not for Modality {
    type Output = Self;

    fn not(self) -> Self {
        if self == Self::Certainly { Self::Possibly } else { Self::Certainly }
    }
}

#[derive(Debug)]
pub(crate) struct ResolvedRange {
    pub formula: Formula,
    /// Each unknown set in it, with whether it stands under an odd number of complements.
    unknowns: Interner<(Unknown, bool)>,
    /// Its values and all others, if it has no unknown set.
    values: OnceLock<Result<[ValueSet; 2], TooLarge>>,
}

impl From<Formula> for ResolvedRange {
    fn from(formula: Formula) -> Self {
        let mut unknowns = Interner::default();
        formula.collect_unknowns(false, &mut unknowns);
        Self { formula, unknowns, values: OnceLock::new() }
    }
}

impl ResolvedRange {
    /// The error is why the range cannot be used.
    pub fn of(
        range: RangeId,
        ontology: &Ontology,
        definitions: &FxHashMap<TermId, RangeId>,
        terms: &Dictionary,
    ) -> Result<Self, &'static str> {
        Resolver { ontology, terms, definitions, parts: 0 }.range(range).map(Self::from)
    }

    /// `None` if that depends on an unknown set, or the value is opaque.
    pub fn contains(&self, value: &Value) -> Option<bool> {
        self.formula.holds(value)
    }

    /// Each unknown set in it, with whether it stands under an odd number of complements.
    pub fn unknowns(&self) -> impl Iterator<Item = (&Unknown, bool)> {
        self.unknowns.iter().map(|(unknown, is_negated)| (unknown, *is_negated))
    }

    pub fn has_unknowns(&self) -> bool {
        !self.unknowns.is_empty()
    }

    /// The values that are certainly or possibly in it, or with `is_negated` outside it.
    pub fn values(&self, is_negated: bool, modality: Modality, assume: Assumption<'_>) -> Result<ValueSet, TooLarge> {
        if self.has_unknowns() {
            let values = self.formula.values(if is_negated { !modality } else { modality }, assume)?;
            return if is_negated { values.complement() } else { Ok(values) };
        }
        let both = self.values.get_or_init(|| {
            let values = self.formula.values(modality, assume)?;
            values.complement().map(|others| [values, others])
        });
        both.as_ref().map(|both| both[usize::from(is_negated)].clone()).map_err(|&error| error)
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

impl Unknown {
    /// Whether an opaque literal is in it by definition.
    pub fn has(&self, literal: &Literal) -> bool {
        match self {
            Self::Datatype(iri) => literal.datatype().as_str() == iri,
            Self::Literal(own) => own == literal,
        }
    }
}

impl Formula {
    pub fn one_of(values: impl IntoIterator<Item = Value>) -> Self {
        let (mut known, mut parts) = (Interner::default(), Vec::new());
        for value in values {
            match value {
                Value::Opaque(literal) => parts.push(Self::Unknown(Unknown::Literal(literal))),
                value => _ = known.insert(value),
            }
        }
        if parts.is_empty() {
            Self::OneOf(known)
        } else {
            Self::Any(parts.into_iter().chain([Self::OneOf(known)]).collect())
        }
    }

    fn holds(&self, value: &Value) -> Option<bool> {
        match (self, value) {
            (Self::All(parts), _) => combine(parts.iter().map(|part| part.holds(value)), false),
            (Self::Any(parts), _) => combine(parts.iter().map(|part| part.holds(value)), true),
            (Self::Not(part), _) => part.holds(value).map(|truth| !truth),
            (Self::Datatype(Datatype::Any), _) => Some(true),
            (Self::Unknown(unknown), Value::Opaque(literal)) if unknown.has(literal) => Some(true),
            (Self::Unknown(_), _) | (_, Value::Opaque(_)) => None,
            (Self::OneOf(values), _) => Some(values.contains(value)),
            (Self::Datatype(datatype), _) => Some(datatype.contains(value)),
            (Self::Beyond(bound, side, is_inclusive), _) => {
                Some(value.order(bound).is_some_and(|order| order == *side || order.is_eq() && *is_inclusive))
            }
            (Self::Length(least, greatest), _) => {
                Some(value.length().is_some_and(|length| (*least..=*greatest).contains(&length)))
            }
            (Self::Pattern(pattern), Value::Text(text, _) | Value::Uri(text)) => Some(pattern.matches(text)),
            (Self::Language(_, tags), Value::Text(_, tag)) => Some(!tag.is_empty() && tags.matches(tag)),
            (Self::Pattern(_) | Self::Language(..), _) => Some(false),
        }
    }

    fn values(&self, modality: Modality, assume: Assumption<'_>) -> Result<ValueSet, TooLarge> {
        Ok(match self {
            Self::All(parts) => ValueSet::intersection_of(parts.iter().map(|part| part.values(modality, assume)))?,
            Self::Any(parts) => {
                parts.iter().try_fold(ValueSet::empty(), |any, part| any.union(&part.values(modality, assume)?))?
            }
            Self::Not(part) => part.values(!modality, assume)?.complement()?,
            Self::Unknown(unknown) if assume(unknown).unwrap_or(modality == Modality::Possibly) => {
                ValueSet::everything()
            }
            Self::Unknown(_) => ValueSet::empty(),
            Self::Datatype(datatype) => ValueSet::of_datatype(*datatype)?,
            Self::OneOf(values) => ValueSet::listing(values.iter().cloned()),
            Self::Beyond(bound, side, is_inclusive) => ValueSet::beyond(bound, *side, *is_inclusive)?,
            Self::Length(least, greatest) => ValueSet::with_lengths(*least, *greatest),
            Self::Pattern(pattern) => ValueSet::matching(pattern.language()?),
            Self::Language(_, tags) => ValueSet::with_tags(tags.language()?)?,
        })
    }

    fn collect_unknowns(&self, is_negated: bool, found: &mut Interner<(Unknown, bool)>) {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|it| it.collect_unknowns(is_negated, found)),
            Self::Not(part) => part.collect_unknowns(!is_negated, found),
            Self::Unknown(unknown) => _ = found.insert((unknown.clone(), is_negated)),
            _ => {}
        }
    }

    /// Whether it has a value of one of these datatypes. Where that is too much to work out, it may.
    fn meets(&self, datatypes: &[Datatype]) -> bool {
        let family = Self::Any(datatypes.iter().copied().map(Self::Datatype).collect());
        let [own, family] = [self, &family].map(|formula| formula.values(Modality::Certainly, &|_| None));
        own.and_then(|own| own.intersection(&family?)?.is_empty()) != Ok(true)
    }
}

struct Resolver<'a> {
    ontology: &'a Ontology,
    terms: &'a Dictionary,
    definitions: &'a FxHashMap<TermId, RangeId>,
    parts: usize,
}

impl Resolver<'_> {
    fn value(&self, literal: TermId) -> Result<Value, &'static str> {
        self.terms
            .literal(literal)
            .filter(|literal| !Value::is_ill_typed(literal))
            .map(Value::of)
            .ok_or("a literal in its data range is ill-typed")
    }

    fn range(&mut self, range: RangeId) -> Result<Formula, &'static str> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            return Err("its data range is defined by itself, or is too large");
        }
        Ok(match self.ontology.range(range) {
            DataRange::Datatype(name) => self.datatype(*name)?,
            DataRange::IntersectionOf(parts) => {
                Formula::All(parts.iter().map(|&part| self.range(part)).collect::<Result<_, _>>()?)
            }
            DataRange::UnionOf(parts) => {
                Formula::Any(parts.iter().map(|&part| self.range(part)).collect::<Result<_, _>>()?)
            }
            DataRange::ComplementOf(part) => Formula::Not(Box::new(self.range(*part)?)),
            DataRange::OneOf(literals) => {
                Formula::one_of(literals.iter().map(|&literal| self.value(literal)).collect::<Result<Vec<_>, _>>()?)
            }
            DataRange::Restriction(name, facets) => {
                let base = self.datatype(*name)?;
                let facets = facets.iter().map(|&(facet, value)| self.facet(&base, facet, value));
                let mut parts: Vec<Formula> = facets.collect::<Result<_, _>>()?;
                parts.insert(0, base);
                Formula::All(parts)
            }
        })
    }

    fn datatype(&mut self, name: TermId) -> Result<Formula, &'static str> {
        let iri = self.terms.iri(name).unwrap_or_default();
        match (Datatype::from_iri(iri), self.definitions.get(&name)) {
            (Some(datatype), _) => Ok(Formula::Datatype(datatype)),
            (None, Some(&definition)) => self.range(definition),
            (None, None) => Ok(Formula::Unknown(Unknown::Datatype(iri.to_owned()))),
        }
    }

    fn facet(&self, base: &Formula, facet: TermId, literal: TermId) -> Result<Formula, &'static str> {
        use Datatype::{Base64Binary, HexBinary, Plain, Tagged, Uri};
        let length = |number: &num_rational::BigRational| {
            let fits = number.is_integer() && base.meets(&[Plain, Uri, HexBinary, Base64Binary]);
            number.to_u64().filter(|_| fits).ok_or(MISFIT)
        };
        Ok(match (facet, self.value(literal)?) {
            (MIN_INCLUSIVE | MIN_EXCLUSIVE, bound) => {
                Formula::Beyond(fitting_bound(base, bound)?, Ordering::Greater, facet == MIN_INCLUSIVE)
            }
            (MAX_INCLUSIVE | MAX_EXCLUSIVE, bound) => {
                Formula::Beyond(fitting_bound(base, bound)?, Ordering::Less, facet == MAX_INCLUSIVE)
            }
            (LENGTH, Value::Number(number)) => length(&number).map(|length| Formula::Length(length, length))?,
            (MIN_LENGTH, Value::Number(number)) => Formula::Length(length(&number)?, u64::MAX),
            (MAX_LENGTH, Value::Number(number)) => Formula::Length(0, length(&number)?),
            (PATTERN, Value::Text(pattern, _)) if base.meets(&[Plain, Uri]) => {
                Formula::Pattern(Pattern::of_facet(&pattern).ok_or("a pattern in its data range cannot be read")?)
            }
            (LANG_RANGE, Value::Text(range, _)) if base.meets(&[Tagged]) => {
                let range = range.to_ascii_lowercase();
                Formula::Language(range.clone(), language_range(&range).ok_or(MISFIT)?)
            }
            (TOTAL_DIGITS | FRACTION_DIGITS, _) => return Err("OWL 2 has no facets for digits"),
            _ => return Err(MISFIT),
        })
    }
}

/// The bound, if `base` has values that can be compared with it.
fn fitting_bound(base: &Formula, bound: Value) -> Result<Value, &'static str> {
    // People bound a float by an integer, and mean the float.
    let bound = match (base, bound) {
        (Formula::Datatype(Datatype::Float), Value::Number(number)) => Value::float(number.to_f32().ok_or(MISFIT)?),
        (Formula::Datatype(Datatype::Double), Value::Number(number)) => Value::double(number.to_f64().ok_or(MISFIT)?),
        (_, bound) => bound,
    };
    let family = match bound {
        Value::Number(_) => Datatype::Real,
        Value::Float(_) => Datatype::Float,
        Value::Double(_) => Datatype::Double,
        Value::Moment(moment) => Datatype::Moment(moment.kind),
        Value::Duration(_) => Datatype::Duration,
        _ => return Err(MISFIT),
    };
    if base.holds(&bound) == Some(true) || base.meets(&[family]) { Ok(bound) } else { Err(MISFIT) }
}
