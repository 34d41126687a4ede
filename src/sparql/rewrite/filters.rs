//! Tests of data values as filters, for the datatypes that SPARQL compares.

use super::Rewriter;
use super::layout::Lines;
use super::names::Names;
use super::triples::Place;
use crate::compile::Slot;
use crate::error::Error;
use crate::model::vocabulary::XSD;
use crate::model::{Datatype, Formula, StringKind, Value};
use crate::reasoner::Test;
use spargebra::term::Literal;
use std::cmp::Ordering;
use std::collections::BTreeSet;

const NO_FILTER: &str = "a data range or a built-in has no counterpart in SPARQL";

/// An error counts as false in all of these, so none may be negated.
impl Names {
    /// `None` for a number that a store may not be able to compare.
    fn value(&mut self, value: &Value) -> Option<String> {
        let literal = value.fits_oxigraph().then(|| value.to_literal())?;
        let text = literal.value();
        // A store reads `-9223372036854775808` as the negation of an integer that is too large for it.
        Some(
            match matches!(value, Value::Number(it) if it.is_integer())
                && text.trim_start_matches('-').parse::<i64>().is_err()
            {
                true => format!("{text}.0"),
                false => self.term(&literal.to_string()),
            },
        )
    }

    fn has_datatype(&mut self, literal: &str, name: &str) -> String {
        format!("DATATYPE({literal}) = {}", self.term(&format!("<{XSD}{name}>")))
    }

    /// OWL keeps floats apart from other numbers.
    fn is_decimal(&mut self, literal: &str) -> String {
        let [float, double] = ["float", "double"].map(|name| self.term(&format!("<{XSD}{name}>")));
        format!("isNumeric({literal}) && DATATYPE({literal}) NOT IN ({float}, {double})")
    }

    fn is(&mut self, literal: &str, value: &Value) -> Option<String> {
        Some(match value {
            Value::Number(_) => format!("{} && {literal} = {}", self.is_decimal(literal), self.value(value)?),
            Value::Boolean(truth) => format!("{literal} = {truth}"),
            _ => format!("sameTerm({literal}, {})", self.value(value)?),
        })
    }

    fn is_of(&mut self, literal: &str, datatype: Datatype) -> Option<String> {
        Some(match datatype {
            Datatype::Any => format!("isLiteral({literal})"),
            Datatype::Real | Datatype::Rational | Datatype::Decimal => self.is_decimal(literal),
            Datatype::Integer(least, greatest) => {
                let mut condition = format!("{} && {literal} = FLOOR({literal})", self.is_decimal(literal));
                for (operator, bound) in
                    [(">=", least), ("<=", greatest)].into_iter().filter_map(|it| Some((it.0, it.1?)))
                {
                    condition += &format!(" && {literal} {operator} {}", self.value(&Value::integer(bound))?);
                }
                condition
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

    fn is_in(&mut self, literal: &str, set: &Formula) -> Option<String> {
        let any = |parts: Vec<String>| {
            if parts.is_empty() { "false".to_owned() } else { format!("({})", parts.join(" || ")) }
        };
        Some(match set {
            Formula::Datatype(datatype) => self.is_of(literal, *datatype)?,
            Formula::All(parts) => {
                parts.iter().map(|it| self.is_in(literal, it)).collect::<Option<Vec<_>>>()?.join(" && ")
            }
            Formula::Any(parts) => any(parts.iter().map(|part| self.is_in(literal, part)).collect::<Option<_>>()?),
            Formula::OneOf(values) => {
                any(Vec::from_iter(values.iter().map(|it| self.is(literal, it)).collect::<Option<BTreeSet<_>>>()?))
            }
            Formula::Beyond(bound, side, is_inclusive) => {
                let (side, equal) =
                    (if *side == Ordering::Less { "<" } else { ">" }, if *is_inclusive { "=" } else { "" });
                format!("{literal} {side}{equal} {}", self.value(bound)?)
            }
            Formula::Length(least, u64::MAX) => format!("STRLEN(STR({literal})) >= {least}"),
            Formula::Length(least, most) => {
                format!("STRLEN(STR({literal})) >= {least} && STRLEN(STR({literal})) <= {most}")
            }
            Formula::Language(range, _) if range.contains('*') && range != "*" => return None,
            Formula::Language(range, _) => format!("LANGMATCHES(LANG({literal}), {})", Literal::from(&**range)),
            Formula::Unknown(_) | Formula::Not(_) | Formula::Pattern(_) => return None,
        })
    }

    /// A built-in takes the text of a string with any language or of an IRI, where SPARQL wants both of one kind.
    fn text_test(&mut self, function: &str, slots: [&Slot; 2], columns: &[String]) -> Option<String> {
        let (mut conditions, mut texts) = (Vec::new(), Vec::new());
        for slot in slots {
            texts.push(match slot {
                Slot::Constant(Value::Text(text, _) | Value::Uri(text)) => Literal::from(&**text).to_string(),
                Slot::Constant(_) => return Some("false".to_owned()),
                &Slot::Column(column) => {
                    let [text, uri] = [Datatype::Plain, Datatype::Uri].map(|it| self.is_of(&columns[column], it));
                    conditions.push(format!("({} || {})", text?, uri?));
                    format!("STR({})", columns[column])
                }
            });
        }
        conditions.push(format!("{function}({})", texts.join(", ")));
        Some(conditions.join(" && "))
    }

    /// One side of a comparison. A built-in puts a time with no zone in UTC, and compares an IRI as its text.
    fn comparable(&mut self, slot: &Slot, other: &Slot, columns: &[String]) -> Option<String> {
        let zoned = |it: &str| format!("IF(TZ({it}) = \"\", STRDT(CONCAT(STR({it}), \"Z\"), DATATYPE({it})), 1/0)");
        let as_text = |names: &mut Self, it: &str| format!("IF({}, STR({it}), {it})", names.has_datatype(it, "anyURI"));
        Some(match (slot, other) {
            (Slot::Constant(Value::Moment(moment)), _) => self.value(&Value::Moment(moment.with_implicit_zone()))?,
            (Slot::Constant(Value::Uri(text)), _) => Literal::from(&**text).to_string(),
            (Slot::Constant(value), _) => self.value(value)?,
            (&Slot::Column(column), Slot::Constant(Value::Text(..) | Value::Uri(_))) => as_text(self, &columns[column]),
            (&Slot::Column(column), Slot::Column(_) | Slot::Constant(Value::Moment(_))) => {
                format!("COALESCE({}, {})", zoned(&columns[column]), as_text(self, &columns[column]))
            }
            (&Slot::Column(column), Slot::Constant(_)) => columns[column].clone(),
        })
    }

    fn built_in(&mut self, name: &str, slots: &[Slot], columns: &[String]) -> Option<String> {
        let [first, second] = slots else { return None };
        let operator = match name {
            "contains" => return self.text_test("CONTAINS", [first, second], columns),
            "startsWith" => return self.text_test("STRSTARTS", [first, second], columns),
            "endsWith" => return self.text_test("STRENDS", [first, second], columns),
            "equal" | "notEqual" => "=",
            "lessThan" => "<",
            "lessThanOrEqual" => "<=",
            "greaterThan" => ">",
            "greaterThanOrEqual" => ">=",
            _ => return None,
        };
        // SPARQL need not order truth values or texts with a language.
        let is_unordered = |slot: &Slot| match slot {
            Slot::Constant(Value::Text(_, language)) => !language.is_empty(),
            _ => matches!(slot, Slot::Constant(Value::Boolean(_))),
        };
        let (a, b) = (self.comparable(first, second, columns)?, self.comparable(second, first, columns)?);
        match name {
            "notEqual" => Some(format!("!COALESCE({a} = {b}, false)")),
            _ => (name == "equal" || !slots.iter().any(is_unordered)).then(|| format!("{a} {operator} {b}")),
        }
    }
}

impl Rewriter<'_> {
    pub(super) fn test(&mut self, test: usize, places: &[Place], origins: &BTreeSet<u32>) -> Result<Lines, Error> {
        let literals = places.iter().map(|place| self.spell(place)).collect::<Result<Vec<_>, _>>()?;
        let names = &mut self.names;
        let condition = match (self.unfolding.test(test), &literals[..]) {
            (Test::InRange(range, false), [literal]) => names.is_in(literal, &range.formula),
            (Test::Is(value), [literal]) => names.is(literal, value),
            (Test::SameValue, [a, b]) => {
                Some(format!("sameTerm({a}, {b}) || {} && {} && {a} = {b}", names.is_decimal(a), names.is_decimal(b)))
            }
            (Test::BuiltIn(name, slots), _) => names.built_in(name, slots, &literals),
            _ => None,
        };
        condition.map(|it| vec![format!("FILTER({it})")]).ok_or_else(|| self.unfolding.refuse(NO_FILTER, origins))
    }
}
