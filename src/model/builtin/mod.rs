//! The [SWRL built-ins](https://www.w3.org/submissions/SWRL/#8).

mod math;
mod text;
mod time;

use super::Value;
use super::vocabulary::SWRLB;
use std::cmp::Ordering;
use std::ops::RangeInclusive;

/// Why we cannot tell whether a built-in holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unsolved {
    /// A result would be too large to keep.
    TooLarge,
    /// The pattern is wrong, or has a back-reference.
    Pattern,
    /// It does not hold of an opaque literal as such, but may of its value.
    Opaque,
}

/// Far beyond real use, and far below what would exhaust memory.
pub(crate) const MAX_VALUE_BYTES: usize = 1 << 16;

#[derive(Clone, Copy)]
enum Kind {
    /// Holds or does not.
    Test(fn(&[Value]) -> Option<bool>),
    /// The first argument is the function of the others.
    Function(fn(&[Value]) -> Option<Value>),
    /// As a function, but its result can be far larger than its arguments.
    Growing(fn(&[Value]) -> Result<Option<Value>, Unsolved>),
    /// The first argument is any of several results.
    Relation(fn(&[Value]) -> Option<Vec<Value>>),
    /// The first argument is made of the others, and can be taken apart again.
    Composite(fn(&[Value]) -> Option<Value>, fn(&Value) -> Option<Vec<Value>>),
    /// Either argument gives the other.
    Equal,
}

#[derive(Clone)]
pub(crate) struct BuiltIn {
    pub name: String,
    kind: Kind,
    arity: RangeInclusive<usize>,
    /// The positions of a regular expression and its flags.
    pattern: Option<[usize; 2]>,
}

const ANY_NUMBER: usize = usize::MAX;

/// XPath's comparison, which unlike OWL's puts an integer, a float and a double on one line.
fn compare(a: &Value, b: &Value) -> Option<Ordering> {
    match (a, b) {
        (Value::Text(a, a_language), Value::Text(b, b_language)) => (a_language == b_language).then(|| a.cmp(b)),
        (Value::Uri(a), Value::Uri(b) | Value::Text(b, _)) | (Value::Text(a, _), Value::Uri(b)) => Some(a.cmp(b)),
        (Value::Boolean(a), Value::Boolean(b)) => Some(a.cmp(b)),
        // The implicit time zone is UTC.
        (Value::Moment(a), Value::Moment(b)) => (a.kind == b.kind).then(|| a.seconds.cmp(&b.seconds)),
        _ => a.order(b).or_else(|| math::compare(a, b)),
    }
}

fn is_equal(a: &Value, b: &Value) -> Option<bool> {
    match compare(a, b) {
        Some(order) => Some(order.is_eq()),
        None if a == b => Some(math::to_double(a).is_none()),
        None => (!matches!(a, Value::Opaque(_)) && !matches!(b, Value::Opaque(_))).then_some(false),
    }
}

impl BuiltIn {
    pub fn from_iri(iri: &str) -> Option<Self> {
        let name = iri.strip_prefix(SWRLB)?;
        let (kind, arity) = match name {
            "equal" => (Kind::Equal, 2..=2),
            "notEqual" => (Kind::Test(|v| Some(!is_equal(&v[0], &v[1])?)), 2..=2),
            "lessThan" => (Kind::Test(|v| compare(&v[0], &v[1]).map(Ordering::is_lt)), 2..=2),
            "lessThanOrEqual" => (Kind::Test(|v| compare(&v[0], &v[1]).map(Ordering::is_le)), 2..=2),
            "greaterThan" => (Kind::Test(|v| compare(&v[0], &v[1]).map(Ordering::is_gt)), 2..=2),
            "greaterThanOrEqual" => (Kind::Test(|v| compare(&v[0], &v[1]).map(Ordering::is_ge)), 2..=2),
            "booleanNot" => (
                Kind::Function(|v| if let Value::Boolean(truth) = v[0] { Some(Value::Boolean(!truth)) } else { None }),
                2..=2,
            ),
            _ => math::lookup(name).or_else(|| text::lookup(name)).or_else(|| time::lookup(name))?,
        };
        let pattern = match name {
            "matches" => Some([1, 2]),
            "tokenize" => Some([2, 3]),
            "replace" => Some([2, 4]),
            _ => None,
        };
        Some(Self { name: name.to_owned(), kind, arity, pattern })
    }

    pub fn takes(&self, count: usize) -> bool {
        self.arity.contains(&count)
    }

    /// Whether the arguments that are bound determine the others.
    pub fn can_solve(&self, is_bound: &[bool]) -> bool {
        let rest_is_bound = is_bound[1..].iter().all(|&bound| bound);
        match self.kind {
            Kind::Test(_) => is_bound[0] && rest_is_bound,
            Kind::Function(_) | Kind::Growing(_) | Kind::Relation(_) => rest_is_bound,
            Kind::Composite(..) | Kind::Equal => is_bound[0] || rest_is_bound,
        }
    }

    /// The ways to complete the arguments so that the built-in holds. With one of the wrong type there are none.
    pub fn solve(&self, arguments: &[Option<Value>]) -> Result<Vec<Vec<Value>>, Unsolved> {
        let solutions = self.solutions(arguments)?;
        let is_open = solutions.is_empty() && arguments.iter().flatten().any(Value::is_opaque);
        if is_open { Err(Unsolved::Opaque) } else { Ok(solutions) }
    }

    fn solutions(&self, arguments: &[Option<Value>]) -> Result<Vec<Vec<Value>>, Unsolved> {
        if let Some([Some(pattern), flags]) =
            self.pattern.map(|positions| positions.map(|position| arguments.get(position)?.as_ref()))
        {
            text::regex(pattern, flags).ok_or(Unsolved::Pattern)?;
        }
        let first = arguments[0].clone();
        let rest: Option<Vec<Value>> = arguments[1..].iter().cloned().collect();
        let with_first =
            |first: Value, rest: &[Value]| std::iter::once(first).chain(rest.iter().cloned()).collect::<Vec<_>>();
        let candidates: Vec<Vec<Value>> = match (self.kind, first, rest) {
            (Kind::Test(test), Some(first), Some(rest)) => {
                return Ok(Some(with_first(first, &rest)).filter(|all| test(all) == Some(true)).into_iter().collect());
            }
            (Kind::Equal, first, rest) => {
                first.or_else(|| rest?.pop()).map(|value| vec![value.clone(), value]).into_iter().collect()
            }
            (Kind::Composite(_, split), Some(whole), None) => {
                split(&whole).map(|parts| with_first(whole, &parts)).into_iter().collect()
            }
            (Kind::Function(function) | Kind::Composite(function, _), _, Some(rest)) => {
                function(&rest).map(|result| with_first(result, &rest)).into_iter().collect()
            }
            (Kind::Growing(function), _, Some(rest)) => {
                function(&rest)?.map(|result| with_first(result, &rest)).into_iter().collect()
            }
            (Kind::Relation(results), _, Some(rest)) => {
                results(&rest).into_iter().flatten().map(|result| with_first(result, &rest)).collect()
            }
            _ => Vec::new(),
        };
        let fits = |all: &Vec<Value>| {
            all.iter()
                .zip(arguments)
                .all(|(found, given)| given.as_ref().is_none_or(|given| is_equal(found, given) == Some(true)))
        };
        Ok(candidates.into_iter().filter(fits).collect())
    }
}
