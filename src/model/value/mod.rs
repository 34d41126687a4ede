//! What literals mean, by the [OWL 2 datatype map](https://www.w3.org/TR/owl2-syntax/#Datatype_Maps)
//! and the other XSD types that real data uses.

mod datatype;
mod moment;
mod pattern;
mod range;
mod set;
mod spelling;
mod xml;

pub(crate) use datatype::{Datatype, StringKind};
pub(crate) use moment::{Moment, MomentKind};
pub(super) use pattern::xpath_regex;
pub(crate) use range::{Assumption, Formula, Modality, ResolvedRange, Unknown};
pub(crate) use set::{INFINITE, TooLarge, ValueSet};
pub(crate) use spelling::Spellings;

use super::vocabulary::{OWL, RDF, XSD};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use oxigraph::model::{Literal, NamedNode};
use oxsdatatypes::{Boolean, Decimal, Double, Duration, Float};
use std::cmp::Ordering;
use xml::canonical_xml;

/// Two literals are the same value exactly if their `Value`s are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Number(BigRational),
    /// The bits, since `0` and `-0` are two values and `NaN` is one.
    Float(u32),
    Double(u64),
    Boolean(bool),
    /// Text, and its language tag or `""`.
    Text(String, String),
    HexBinary(Vec<u8>),
    Base64Binary(Vec<u8>),
    Uri(String),
    Xml(String),
    Moment(Moment),
    Duration(Duration),
    /// A literal of an unknown datatype, or an ill-typed one. It may be any value.
    Opaque(Literal),
}

fn integer(text: &str) -> Option<BigInt> {
    text.strip_prefix(['+', '-'])
        .unwrap_or(text)
        .bytes()
        .all(|byte| byte.is_ascii_digit())
        .then(|| text.parse().ok())?
}

fn decimal(text: &str) -> Option<BigRational> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = integer(&[whole, fraction].concat()).filter(|_| !fraction.starts_with(['+', '-']))?;
    Some(BigRational::new(digits, BigInt::from(10).pow(u32::try_from(fraction.len()).ok()?)))
}

/// The digits that Oxigraph's decimals have after the point.
const DECIMAL_PLACES: u32 = 18;

pub(super) fn exact(number: Decimal) -> BigRational {
    BigRational::new(i128::from_be_bytes(number.to_be_bytes()).into(), BigInt::from(10).pow(DECIMAL_PLACES))
}

/// `None` if the number is too large for Oxigraph's decimals.
pub(super) fn nearest_decimal(number: BigRational) -> Option<Decimal> {
    Some(Decimal::from_be_bytes((number * BigInt::from(10).pow(DECIMAL_PLACES)).round().to_i128()?.to_be_bytes()))
}

/// How many digits the number has after the point, unless they never end.
pub(super) fn decimal_places(number: &BigRational) -> Option<u32> {
    let twos = number.denom().trailing_zeros().unwrap_or(0);
    let (mut rest, mut fives) = (number.denom() >> twos, 0);
    while (&rest % 5u8).is_zero() {
        (rest, fives) = (rest / 5u8, fives + 1);
    }
    rest.is_one().then(|| u32::try_from(twos.max(fives)).ok())?
}

/// Rust also reads `inf`, `infinity` and `nan`, which XSD does not have.
fn is_floating(text: &str) -> bool {
    matches!(text, "INF" | "+INF" | "-INF" | "NaN")
        || text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte))
}

/// Oxigraph's parser also takes a `T` with nothing after it, and does not know which fields each datatype has.
fn is_duration(text: &str, datatype: Datatype) -> bool {
    let date = text.split('T').next().unwrap_or_default();
    !text.ends_with(['P', 'T'])
        && match datatype {
            Datatype::YearMonthDuration => !text.contains(['D', 'T']),
            Datatype::DayTimeDuration => !date.contains(['Y', 'M']),
            _ => true,
        }
}

fn typed(text: impl Into<String>, namespace: &str, datatype: &str) -> Literal {
    Literal::new_typed_literal(text, NamedNode::new_unchecked([namespace, datatype].concat()))
}

impl Value {
    pub fn of(literal: Literal) -> Self {
        Self::parse(&literal).unwrap_or(Self::Opaque(literal))
    }

    /// Whether the literal has a known datatype and is none of its values.
    pub fn is_ill_typed(literal: &Literal) -> bool {
        Datatype::from_iri(literal.datatype().as_str()).is_some_and(|datatype| datatype != Datatype::Any)
            && Self::parse(literal).is_none()
    }

    /// Whether it is a literal of an unknown datatype, or an ill-typed one.
    pub fn is_opaque(&self) -> bool {
        matches!(self, Self::Opaque(_))
    }

    /// Whether Oxigraph holds it as a value, and so compares it rightly.
    pub fn fits_oxigraph(&self) -> bool {
        let Self::Number(number) = self else { return true };
        nearest_decimal(number.clone()).is_some_and(|nearest| exact(nearest) == *number)
    }

    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into(), String::new())
    }

    pub fn integer(number: impl Into<BigInt>) -> Self {
        Self::Number(number.into().into())
    }

    pub fn float(number: f32) -> Self {
        Self::Float(if number.is_nan() { f32::NAN } else { number }.to_bits())
    }

    pub fn double(number: f64) -> Self {
        Self::Double(if number.is_nan() { f64::NAN } else { number }.to_bits())
    }

    fn parse(literal: &Literal) -> Option<Self> {
        let text = literal.value();
        if let Some(language) = literal.language() {
            // OWL 2 has no texts with a base direction, so those are opaque.
            return (!super::has_direction(literal.as_ref())).then(|| Self::Text(text.to_owned(), language.to_owned()));
        }
        let (datatype, trimmed) = (Datatype::from_iri(literal.datatype().as_str())?, text.trim_ascii());
        let value = match datatype {
            Datatype::Any | Datatype::Real | Datatype::Tagged => return None,
            Datatype::Rational => {
                let (numerator, denominator) = trimmed.split_once('/')?;
                Self::Number(BigRational::new(integer(numerator)?, integer(denominator).filter(BigInt::is_positive)?))
            }
            Datatype::Decimal => Self::Number(decimal(trimmed)?),
            Datatype::Integer(..) => Self::integer(integer(trimmed)?),
            Datatype::Float => Self::float(trimmed.parse::<Float>().ok().filter(|_| is_floating(trimmed))?.into()),
            Datatype::Double => Self::double(trimmed.parse::<Double>().ok().filter(|_| is_floating(trimmed))?.into()),
            Datatype::Boolean => Self::Boolean(trimmed.parse::<Boolean>().ok()?.into()),
            Datatype::Plain => text
                .rsplit_once('@')
                .map(|(text, language)| Self::Text(text.to_owned(), language.to_ascii_lowercase()))?,
            Datatype::String(_) => Self::text(text),
            Datatype::HexBinary => Self::HexBinary(data_encoding::HEXLOWER_PERMISSIVE.decode(trimmed.as_bytes()).ok()?),
            Datatype::Base64Binary => Self::Base64Binary(
                data_encoding::BASE64.decode(text.split_ascii_whitespace().collect::<String>().as_bytes()).ok()?,
            ),
            Datatype::Uri => Self::Uri(trimmed.to_owned()),
            Datatype::Xml => Self::Xml(canonical_xml(text)?),
            Datatype::Moment(kind) => Self::Moment(Moment::parse(kind, trimmed)?),
            Datatype::DateTimeStamp => Self::Moment(Moment::parse(MomentKind::DateTime, trimmed)?),
            Datatype::Duration | Datatype::YearMonthDuration | Datatype::DayTimeDuration => {
                Self::Duration(trimmed.parse().ok().filter(|_| is_duration(trimmed, datatype))?)
            }
        };
        datatype.contains(&value).then_some(value)
    }

    /// The usual way to write the value.
    pub fn to_literal(&self) -> Literal {
        match self {
            Self::Number(number) => match decimal_places(number) {
                Some(0) => typed(number.to_string(), XSD, "integer"),
                Some(places) => {
                    let digits = (number.abs() * BigInt::from(10).pow(places)).to_integer().to_string();
                    let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
                    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
                    typed(format!("{}{whole}.{fraction}", if number.is_negative() { "-" } else { "" }), XSD, "decimal")
                }
                None => typed(number.to_string(), OWL, "rational"),
            },
            Self::Float(bits) => f32::from_bits(*bits).into(),
            Self::Double(bits) => f64::from_bits(*bits).into(),
            Self::Boolean(truth) => (*truth).into(),
            Self::Text(text, language) if language.is_empty() => Literal::new_simple_literal(text),
            Self::Text(text, language) => Literal::new_language_tagged_literal(text, language)
                .unwrap_or_else(|_| typed(format!("{text}@{language}"), RDF, "PlainLiteral")),
            Self::HexBinary(bytes) => typed(data_encoding::HEXUPPER.encode(bytes), XSD, "hexBinary"),
            Self::Base64Binary(bytes) => typed(data_encoding::BASE64.encode(bytes), XSD, "base64Binary"),
            Self::Uri(text) => typed(text, XSD, "anyURI"),
            Self::Xml(text) => typed(text, RDF, "XMLLiteral"),
            Self::Moment(moment) => typed(moment.to_string(), XSD, moment.kind.name()),
            Self::Duration(duration) => {
                let datatypes = [
                    (Datatype::DayTimeDuration, "dayTimeDuration"),
                    (Datatype::YearMonthDuration, "yearMonthDuration"),
                ];
                typed(
                    duration.to_string(),
                    XSD,
                    datatypes.iter().find(|(datatype, _)| datatype.contains(self)).map_or("duration", |(_, name)| name),
                )
            }
            Self::Opaque(literal) => literal.clone(),
        }
    }

    /// The order that facets use. Values of different families have none.
    pub fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => Some(a.cmp(b)),
            (Self::Float(a), Self::Float(b)) => f32::from_bits(*a).partial_cmp(&f32::from_bits(*b)),
            (Self::Double(a), Self::Double(b)) => f64::from_bits(*a).partial_cmp(&f64::from_bits(*b)),
            (Self::Moment(a), Self::Moment(b)) => a.order(b),
            (Self::Duration(a), Self::Duration(b)) => a.partial_cmp(b),
            _ => None,
        }
    }

    /// The length that facets measure.
    fn length(&self) -> Option<u64> {
        match self {
            Self::Text(text, _) | Self::Uri(text) => Some(text.chars().count() as u64),
            Self::HexBinary(bytes) | Self::Base64Binary(bytes) => Some(bytes.len() as u64),
            _ => None,
        }
    }
}
