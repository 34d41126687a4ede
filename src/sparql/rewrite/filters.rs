//! Tests of data values as filters, for the datatypes that SPARQL compares.

use super::Rewriter;
use super::layout::Lines;
use super::names::Names;
use super::triples::Place;
use crate::compile::Slot;
use crate::error::Error;
use crate::model::vocabulary::XSD;
use crate::model::{Datatype, StringKind, Value, ValueSet};
use crate::reasoner::Test;
use spargebra::term::Literal;
use std::cmp::Ordering;
use std::collections::BTreeSet;

const NO_FILTER: &str = "a data range or a built-in has no counterpart in SPARQL";

/// An error counts as false in all of these, so none may be negated.
impl Names {
    fn value(&mut self, value: &Value) -> String {
        self.term(&value.to_literal().to_string())
    }

    fn has_datatype(&mut self, literal: &str, name: &str) -> String {
        format!("DATATYPE({literal}) = {}", self.term(&format!("<{XSD}{name}>")))
    }

    /// OWL keeps floats apart from other numbers.
    fn is_decimal(&mut self, literal: &str) -> String {
        let [float, double] = ["float", "double"].map(|name| self.term(&format!("<{XSD}{name}>")));
        format!("isNumeric({literal}) && DATATYPE({literal}) NOT IN ({float}, {double})")
    }

    fn is(&mut self, literal: &str, value: &Value) -> String {
        match value {
            Value::Number(_) => format!("{} && {literal} = {}", self.is_decimal(literal), self.value(value)),
            Value::Boolean(truth) => format!("{literal} = {truth}"),
            _ => format!("sameTerm({literal}, {})", self.value(value)),
        }
    }

    fn is_of(&mut self, literal: &str, datatype: Datatype) -> Option<String> {
        Some(match datatype {
            Datatype::Any => format!("isLiteral({literal})"),
            Datatype::Real | Datatype::Rational | Datatype::Decimal => self.is_decimal(literal),
            Datatype::Integer(least, greatest) => {
                let bounds = [(">=", least), ("<=", greatest)].into_iter();
                let bounds =
                    bounds.filter_map(|(operator, bound)| Some(format!(" && {literal} {operator} {}", bound?)));
                format!("{} && {literal} = FLOOR({literal}){}", self.is_decimal(literal), bounds.collect::<String>())
            }
            Datatype::Float => self.has_datatype(literal, "float"),
            Datatype::Double => self.has_datatype(literal, "double"),
            Datatype::Boolean => self.has_datatype(literal, "boolean"),
            Datatype::Uri => self.has_datatype(literal, "anyURI"),
            Datatype::String(StringKind::Any) => self.has_datatype(literal, "string"),
            Datatype::Moment(kind) => self.has_datatype(literal, kind.name()),
            Datatype::Tagged => format!("LANG({literal}) != \"\""),
            Datatype::Plain => format!("(LANG({literal}) != \"\" || {})", self.has_datatype(literal, "string")),
            _ => return None,
        })
    }

    fn is_in(&mut self, literal: &str, set: &ValueSet) -> Option<String> {
        let any = |parts: Vec<String>| {
            if parts.is_empty() { "false".to_owned() } else { format!("({})", parts.join(" || ")) }
        };
        Some(match set {
            ValueSet::Datatype(datatype) => self.is_of(literal, *datatype)?,
            ValueSet::All(parts) => {
                parts.iter().map(|it| self.is_in(literal, it)).collect::<Option<Vec<_>>>()?.join(" && ")
            }
            ValueSet::Any(parts) => any(parts.iter().map(|part| self.is_in(literal, part)).collect::<Option<_>>()?),
            ValueSet::OneOf(values) => {
                any(Vec::from_iter(values.iter().map(|value| self.is(literal, value)).collect::<BTreeSet<_>>()))
            }
            ValueSet::Beyond(bound, side, is_inclusive) => {
                let (side, equal) =
                    (if *side == Ordering::Less { "<" } else { ">" }, if *is_inclusive { "=" } else { "" });
                format!("{literal} {side}{equal} {}", self.value(bound))
            }
            ValueSet::Length(least, u64::MAX) => format!("STRLEN(STR({literal})) >= {least}"),
            ValueSet::Length(least, most) => {
                format!("STRLEN(STR({literal})) >= {least} && STRLEN(STR({literal})) <= {most}")
            }
            ValueSet::Language(range) => format!("LANGMATCHES(LANG({literal}), {})", Literal::from(&**range)),
            ValueSet::Unknown(_) | ValueSet::Not(_) | ValueSet::Pattern(_) => return None,
        })
    }

    fn built_in(&mut self, name: &str, slots: &[Slot], columns: &[String]) -> Option<String> {
        let [a, b] = slots else { return None };
        let [a, b] = [a, b].map(|slot| match slot {
            Slot::Column(column) => columns[*column].clone(),
            Slot::Constant(value) => self.value(value),
        });
        Some(match name {
            "equal" => format!("{a} = {b}"),
            "notEqual" => format!("{a} != {b}"),
            "lessThan" => format!("{a} < {b}"),
            "lessThanOrEqual" => format!("{a} <= {b}"),
            "greaterThan" => format!("{a} > {b}"),
            "greaterThanOrEqual" => format!("{a} >= {b}"),
            "contains" => format!("CONTAINS({a}, {b})"),
            "startsWith" => format!("STRSTARTS({a}, {b})"),
            "endsWith" => format!("STRENDS({a}, {b})"),
            _ => return None,
        })
    }
}

impl Rewriter<'_> {
    pub(super) fn test(&mut self, test: usize, places: &[Place], origins: &BTreeSet<u32>) -> Result<Lines, Error> {
        let literals = places.iter().map(|place| self.spell(place)).collect::<Result<Vec<_>, _>>()?;
        let names = &mut self.names;
        let condition = match (self.unfolding.test(test), &literals[..]) {
            (Test::InRange(set, false), [literal]) => names.is_in(literal, set),
            (Test::Is(value), [literal]) => Some(names.is(literal, value)),
            (Test::SameValue, [a, b]) => {
                Some(format!("sameTerm({a}, {b}) || {} && {} && {a} = {b}", names.is_decimal(a), names.is_decimal(b)))
            }
            (Test::BuiltIn(name, slots), _) => names.built_in(name, slots, &literals),
            _ => None,
        };
        condition.map(|it| vec![format!("FILTER({it})")]).ok_or_else(|| self.unfolding.refuse(NO_FILTER, origins))
    }
}
