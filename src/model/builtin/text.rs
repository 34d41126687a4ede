//! Strings and URIs.

use super::math::{round_half_up, to_double};
use super::{ANY_NUMBER, Kind, MAX_VALUE_BYTES, Unsolved};
use crate::model::Value;
use crate::model::value::xpath_regex;
use oxiri::{Iri, IriRef};
use regex::Regex;
use std::cell::RefCell;
use std::ops::RangeInclusive;

thread_local! {
    /// A rule asks for the same pattern again and again.
    static LAST_REGEX: RefCell<Option<([String; 2], std::rc::Rc<Regex>)>> = const { RefCell::new(None) };
}

pub(super) fn text(value: &Value) -> Option<&str> {
    if let Value::Text(text, _) | Value::Uri(text) = value { Some(text) } else { None }
}

/// Any value as text, as XPath's `concat` takes it.
fn spelling(value: &Value) -> String {
    value.to_literal().value().to_owned()
}

pub(super) fn regex(pattern: &Value, flags: Option<&Value>) -> Option<std::rc::Rc<Regex>> {
    let key = [text(pattern)?, flags.map_or(Some(""), text)?];
    LAST_REGEX.with_borrow_mut(|last| {
        if last.as_ref().is_none_or(|(known, _)| *known != key) {
            *last = Some((key.map(String::from), xpath_regex(key[0], key[1])?.into()));
        }
        last.as_ref().map(|(_, regex)| regex.clone())
    })
}

fn both(values: &[Value]) -> Option<(&str, &str)> {
    text(&values[0]).zip(text(&values[1]))
}

fn substring(values: &[Value]) -> Option<Value> {
    let start = round_half_up(to_double(&values[1])?);
    let end = start + values.get(2).map_or(Some(f64::INFINITY), to_double).map(round_half_up)?;
    let kept = (1u32..).zip(text(&values[0])?.chars()).filter(|&(position, _)| (start..end).contains(&position.into()));
    Some(Value::text(kept.map(|(_, c)| c).collect::<String>()))
}

fn translate(values: &[Value]) -> Option<Value> {
    let (from, to) = both(&values[1..])?;
    let convert =
        |c: char| from.chars().position(|other| other == c).map_or(Some(c), |position| to.chars().nth(position));
    Some(Value::text(text(&values[0])?.chars().filter_map(convert).collect::<String>()))
}

/// To `replace` and `tokenize`, XPath makes it an error if the pattern matches the empty text.
fn separator(pattern: &Value, flags: Option<&Value>) -> Option<std::rc::Rc<Regex>> {
    regex(pattern, flags).filter(|regex| !regex.is_match(""))
}

/// XPath's replacement in the crate's notation. `$10` is the tenth group if there is one, and else the first and a `0`.
fn template(replacement: &str, group_count: usize) -> Option<String> {
    let (mut template, mut characters) = (String::new(), replacement.chars().peekable());
    while let Some(c) = characters.next() {
        match (c, matches!(c, '\\' | '$').then(|| characters.next()).flatten()) {
            ('\\', Some('$')) => template.push_str("$$"),
            ('\\', Some('\\')) => template.push('\\'),
            ('$', Some(first)) => {
                let mut group = first.to_digit(10)? as usize;
                let longer = |group: usize, digit: &char| Some(10 * group + digit.to_digit(10)? as usize);
                while let Some(next) =
                    characters.peek().and_then(|it| longer(group, it)).filter(|&it| it <= group_count.max(9))
                {
                    (group, _) = (next, characters.next());
                }
                template += &format!("${{{group}}}");
            }
            ('\\' | '$', _) => return None,
            _ => template.push(c),
        }
    }
    Some(template)
}

fn replace(values: &[Value]) -> Result<Option<Value>, Unsolved> {
    let (Some(input), Some(regex), Some(replacement)) =
        (text(&values[0]), separator(&values[1], values.get(3)), text(&values[2]))
    else {
        return Ok(None);
    };
    let is_literal = values.get(3).and_then(text).is_some_and(|flags| flags.contains('q'));
    let template =
        if is_literal { Some(replacement.replace('$', "$$")) } else { template(replacement, regex.captures_len() - 1) };
    let Some(template) = template else { return Ok(None) };
    let (mut result, mut end) = (String::new(), 0);
    for groups in regex.captures_iter(input) {
        let found = groups.get_match();
        result += &input[std::mem::replace(&mut end, found.end())..found.start()];
        groups.expand(&template, &mut result);
        if result.len() > MAX_VALUE_BYTES.max(input.len()) {
            return Err(Unsolved::TooLarge);
        }
    }
    Ok(Some(Value::text(result + &input[end..])))
}

/// The result is an `xsd:anyURI` if an argument is one, and otherwise a string.
fn uri_like(uri: String, arguments: &[Value]) -> Value {
    if arguments.iter().any(|argument| matches!(argument, Value::Uri(_))) { Value::Uri(uri) } else { Value::text(uri) }
}

fn resolve(values: &[Value]) -> Option<Value> {
    let (relative, base) = both(values)?;
    // XPath defines nothing for a base with a fragment. One that ends in `#` can only be meant as a namespace.
    let is_namespace = base.ends_with('#') && !relative.contains([':', '/', '#']);
    Some(uri_like(
        if is_namespace {
            [base, relative].concat()
        } else {
            Iri::parse(base).ok()?.resolve(relative).ok()?.into_inner()
        },
        values,
    ))
}

fn build_uri(values: &[Value]) -> Option<Value> {
    let marks = [("", ":"), ("//", ""), (":", ""), ("", ""), ("?", ""), ("#", "")];
    let mut parts: Vec<String> = values.iter().map(spelling).collect();
    if !parts[1].is_empty() && !parts[3].is_empty() && !parts[3].starts_with('/') {
        parts[3].insert(0, '/');
    }
    let uri: String = parts
        .iter()
        .zip(marks)
        .filter(|(part, _)| !part.is_empty())
        .flat_map(|(part, (before, after))| [before, part, after])
        .collect();
    IriRef::parse(uri.as_str()).is_ok().then(|| uri_like(uri, values))
}

fn split_uri(value: &Value) -> Option<Vec<Value>> {
    let uri = IriRef::parse(text(value)?).ok()?;
    let authority = uri.authority().unwrap_or_default();
    let (host, port) = authority
        .rsplit_once(':')
        .filter(|(_, port)| port.bytes().all(|byte| byte.is_ascii_digit()))
        .unwrap_or((authority, ""));
    Some(
        [uri.scheme(), Some(host), Some(port), Some(uri.path()), uri.query(), uri.fragment()]
            .map(|part| Value::text(part.unwrap_or_default()))
            .to_vec(),
    )
}

pub(super) fn lookup(name: &str) -> Option<(Kind, RangeInclusive<usize>)> {
    use Kind::{Function, Test};
    Some(match name {
        "stringEqualIgnoreCase" => (Test(|v| both(v).map(|(a, b)| a.to_lowercase() == b.to_lowercase())), 2..=2),
        "contains" => (Test(|v| both(v).map(|(a, b)| a.contains(b))), 2..=2),
        "containsIgnoreCase" => (Test(|v| both(v).map(|(a, b)| a.to_lowercase().contains(&b.to_lowercase()))), 2..=2),
        "startsWith" => (Test(|v| both(v).map(|(a, b)| a.starts_with(b))), 2..=2),
        "endsWith" => (Test(|v| both(v).map(|(a, b)| a.ends_with(b))), 2..=2),
        "matches" => (Test(|v| Some(regex(&v[1], v.get(2))?.is_match(text(&v[0])?))), 2..=3),
        "stringConcat" => (Function(|v| Some(Value::text(v.iter().map(spelling).collect::<String>()))), 2..=ANY_NUMBER),
        "substring" => (Function(substring), 3..=4),
        "stringLength" => (Function(|v| Some(Value::integer(text(&v[0])?.chars().count()))), 2..=2),
        "normalizeSpace" => (
            Function(|v| Some(Value::text(text(&v[0])?.split_ascii_whitespace().collect::<Vec<_>>().join(" ")))),
            2..=2,
        ),
        "upperCase" => (Function(|v| Some(Value::text(text(&v[0])?.to_uppercase()))), 2..=2),
        "lowerCase" => (Function(|v| Some(Value::text(text(&v[0])?.to_lowercase()))), 2..=2),
        "translate" => (Function(translate), 4..=4),
        "substringBefore" => {
            (Function(|v| both(v).map(|(a, b)| Value::text(a.split_once(b).unwrap_or_default().0))), 3..=3)
        }
        "substringAfter" => {
            (Function(|v| both(v).map(|(a, b)| Value::text(a.split_once(b).unwrap_or_default().1))), 3..=3)
        }
        "replace" => (Kind::Growing(replace), 4..=5),
        "tokenize" => (
            Kind::Relation(|v| {
                Some(
                    separator(&v[1], v.get(2))?
                        .split(text(&v[0]).filter(|text| !text.is_empty())?)
                        .map(Value::text)
                        .collect(),
                )
            }),
            3..=4,
        ),
        "resolveURI" => (Function(resolve), 3..=3),
        "anyURI" => (Kind::Composite(build_uri, split_uri), 7..=7),
        _ => return None,
    })
}
