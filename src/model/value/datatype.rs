//! The datatypes that we know, and their value spaces.

use super::pattern::Pattern;
use super::{MomentKind, Value, decimal_places};
use crate::model::vocabulary::{OWL, RDF, RDFS, XSD};
use num_bigint::BigInt;
use std::sync::OnceLock;

/// The string types. Each lies within the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum StringKind {
    Any,
    Normalized,
    Token,
    NameToken,
    Name,
    LocalName,
    Language,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Datatype {
    /// `rdfs:Literal`
    Any,
    Real,
    Rational,
    Decimal,
    /// The least and the greatest member, where there is one.
    Integer(Option<i128>, Option<i128>),
    Float,
    Double,
    Boolean,
    /// Text with or without a language.
    Plain,
    /// Text with a language.
    Tagged,
    String(StringKind),
    HexBinary,
    Base64Binary,
    Uri,
    Xml,
    Moment(MomentKind),
    DateTimeStamp,
    Duration,
    YearMonthDuration,
    DayTimeDuration,
}

impl Datatype {
    pub fn from_iri(iri: &str) -> Option<Self> {
        let between = |least: i128, greatest: i128| Self::Integer(Some(least), Some(greatest));
        let (signed, unsigned) =
            (|bits: u32| between(-(1 << (bits - 1)), (1 << (bits - 1)) - 1), |bits: u32| between(0, (1 << bits) - 1));
        Some(match iri.split_at(iri.find('#')? + 1) {
            (XSD, "string") => Self::String(StringKind::Any),
            (XSD, "normalizedString") => Self::String(StringKind::Normalized),
            (XSD, "token") => Self::String(StringKind::Token),
            (XSD, "NMTOKEN") => Self::String(StringKind::NameToken),
            (XSD, "Name") => Self::String(StringKind::Name),
            (XSD, "NCName") => Self::String(StringKind::LocalName),
            (XSD, "language") => Self::String(StringKind::Language),
            (XSD, "decimal") => Self::Decimal,
            (XSD, "integer") => Self::Integer(None, None),
            (XSD, "nonNegativeInteger") => Self::Integer(Some(0), None),
            (XSD, "positiveInteger") => Self::Integer(Some(1), None),
            (XSD, "nonPositiveInteger") => Self::Integer(None, Some(0)),
            (XSD, "negativeInteger") => Self::Integer(None, Some(-1)),
            (XSD, "long") => signed(64),
            (XSD, "int") => signed(32),
            (XSD, "short") => signed(16),
            (XSD, "byte") => signed(8),
            (XSD, "unsignedLong") => unsigned(64),
            (XSD, "unsignedInt") => unsigned(32),
            (XSD, "unsignedShort") => unsigned(16),
            (XSD, "unsignedByte") => unsigned(8),
            (XSD, "float") => Self::Float,
            (XSD, "double") => Self::Double,
            (XSD, "boolean") => Self::Boolean,
            (XSD, "hexBinary") => Self::HexBinary,
            (XSD, "base64Binary") => Self::Base64Binary,
            (XSD, "anyURI") => Self::Uri,
            (XSD, "dateTimeStamp") => Self::DateTimeStamp,
            (XSD, "duration") => Self::Duration,
            (XSD, "yearMonthDuration") => Self::YearMonthDuration,
            (XSD, "dayTimeDuration") => Self::DayTimeDuration,
            (XSD, name) => Self::Moment(MomentKind::ALL.into_iter().find(|kind| kind.name() == name)?),
            (OWL, "real") => Self::Real,
            (OWL, "rational") => Self::Rational,
            (RDF, "PlainLiteral") => Self::Plain,
            (RDF, "langString") => Self::Tagged,
            (RDF, "XMLLiteral") => Self::Xml,
            (RDFS, "Literal") => Self::Any,
            _ => return None,
        })
    }

    /// Whether it is in [OWL 2's datatype map](https://www.w3.org/TR/owl2-syntax/#Datatype_Maps).
    pub fn is_standard(self) -> bool {
        match self {
            Self::Moment(kind) => kind == MomentKind::DateTime,
            _ => !matches!(self, Self::Tagged | Self::Duration | Self::YearMonthDuration | Self::DayTimeDuration),
        }
    }

    pub fn contains(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Any, _)
            | (Self::Real | Self::Rational, Value::Number(_))
            | (Self::Float, Value::Float(_))
            | (Self::Double, Value::Double(_))
            | (Self::Boolean, Value::Boolean(_))
            | (Self::Plain, Value::Text(..))
            | (Self::HexBinary, Value::HexBinary(_))
            | (Self::Base64Binary, Value::Base64Binary(_))
            | (Self::Uri, Value::Uri(_))
            | (Self::Xml, Value::Xml(_))
            | (Self::Duration, Value::Duration(_)) => true,
            (Self::Decimal, Value::Number(number)) => decimal_places(number).is_some(),
            (Self::Integer(least, greatest), Value::Number(number)) => {
                number.is_integer()
                    && least.is_none_or(|least| *number.numer() >= BigInt::from(least))
                    && greatest.is_none_or(|greatest| *number.numer() <= BigInt::from(greatest))
            }
            (Self::Tagged, Value::Text(_, language)) => !language.is_empty(),
            (Self::String(kind), Value::Text(text, language)) => language.is_empty() && kind.contains(text),
            (Self::Moment(kind), Value::Moment(moment)) => moment.kind == kind,
            (Self::DateTimeStamp, Value::Moment(moment)) => {
                moment.kind == MomentKind::DateTime && moment.offset.is_some()
            }
            (Self::YearMonthDuration, Value::Duration(duration)) => {
                oxsdatatypes::YearMonthDuration::try_from(*duration).is_ok()
            }
            (Self::DayTimeDuration, Value::Duration(duration)) => {
                oxsdatatypes::DayTimeDuration::try_from(*duration).is_ok()
            }
            _ => false,
        }
    }
}

impl StringKind {
    pub(super) fn pattern(self) -> &'static Pattern {
        static PATTERNS: [OnceLock<Pattern>; 7] = [const { OnceLock::new() }; 7];
        PATTERNS[self as usize].get_or_init(|| {
            Pattern::constant(match self {
                Self::Any => r"[\s\S]*",
                Self::Normalized => r"[^\t\n\r]*",
                Self::Token => r"(\S+( \S+)*)?",
                Self::NameToken => r"\c+",
                Self::Name => r"\i\c*",
                Self::LocalName => r"[\i-[:]][\c-[:]]*",
                Self::Language => "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
            })
        })
    }

    fn contains(self, text: &str) -> bool {
        self == Self::Any || self.pattern().matches(text)
    }
}
