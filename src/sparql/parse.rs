//! Reads queries and updates, with errors that say where.

use super::algebra::pattern_of;
use super::features::{missing_syntax, needs_feature};
use super::tokens::{Token, Tokens};
use crate::error::{InputError, needs_rdf_12};
use crate::model::Prefixes;
use regex::Regex;
use spargebra::algebra::GraphPattern;
use spargebra::term::{QuadPattern, TriplePattern, Variable};
use spargebra::{GraphUpdateOperation, Query, SparqlParser, SparqlSyntaxError, Update};
use std::sync::LazyLock;

/// The parser and the evaluator recurse, also along a chain of patterns or operators. Data does not count.
const MAX_TOKENS: usize = 20_000;
/// The parser reads the arguments of these twice, so each level doubles its time.
const REREAD: [&str; 3] = ["REPLACE", "SUBSTR", "REGEX"];
const MAX_REREADS: usize = 20;
/// Enough for the deepest request within the limits. Pages that are not touched cost nothing.
pub(crate) const STACK_BYTES: usize = 256 << 20;

static PREFIX: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?i)\bPREFIX\s*([\w.-]*):\s*<([^<>]*)>").expect("the pattern is a constant"));

pub(crate) struct Text<'a> {
    /// What to call it in messages.
    pub name: &'a str,
    pub text: &'a str,
    pub base: Option<&'a str>,
    /// These need not be declared.
    pub prefixes: &'a Prefixes,
}

/// An update, with what its algebra no longer tells.
pub(crate) struct ParsedUpdate {
    pub update: Update,
    /// For each operation, whether it does the copying for an `ADD`, `COPY` or `MOVE` from the default graph.
    pub transfers: Vec<bool>,
}

impl Text<'_> {
    pub fn query(&self) -> Result<Query, InputError> {
        if self.text.trim().is_empty() {
            return Err(InputError::new(self.name, None, "it is empty"));
        }
        let parser = self.parser()?;
        let mut query =
            parser.clone().parse_query(self.text).map_err(|error| match parser.parse_update(self.text) {
                Ok(update) if !update.operations.is_empty() => {
                    InputError::new(self.name, None, "this is an update, not a query")
                }
                _ => self.locate(&error),
            })?;
        self.check_features(pattern_of(&mut query))?;
        Ok(query)
    }

    fn check_features(&self, pattern: &GraphPattern) -> Result<(), InputError> {
        if needs_feature(pattern) {
            Err(InputError::new(self.name, None, needs_rdf_12("a triple pattern in << >>")))
        } else {
            Ok(())
        }
    }

    pub fn update(&self) -> Result<ParsedUpdate, InputError> {
        let parser = self.parser()?;
        let update = parser.clone().parse_update(self.text).map_err(|error| match parser.parse_query(self.text) {
            Ok(_) => InputError::new(self.name, None, "this is a query, not an update"),
            Err(_) => self.locate(&error),
        })?;
        for operation in &update.operations {
            if let GraphUpdateOperation::DeleteInsert { pattern, .. } = operation {
                self.check_features(pattern)?;
            }
        }
        Ok(ParsedUpdate { transfers: self.transfers(&update)?, update })
    }

    /// The parser turns a transfer into an `INSERT` that a user can write as well. But only the user's own changes
    /// when `?s` and `?o` trade places in the text.
    fn transfers(&self, update: &Update) -> Result<Vec<bool>, InputError> {
        let alike: Vec<bool> = update.operations.iter().map(is_like_transfer).collect();
        if !alike.contains(&true) {
            return Ok(alike);
        }
        let mut traded = self.text.to_owned();
        for Token { text, start, .. } in Tokens::new(self.text) {
            match text {
                "?s" | "$s" => traded.replace_range(start..start + 2, "?o"),
                "?o" | "$o" => traded.replace_range(start..start + 2, "?s"),
                _ => {}
            }
        }
        if traded == self.text {
            return Ok(alike);
        }
        let traded = self.parser()?.parse_update(&traded).map_err(|error| self.locate(&error))?;
        Ok(alike.into_iter().zip(&traded.operations).map(|(was, now)| was && is_like_transfer(now)).collect())
    }

    /// The names and namespaces after `PREFIX`. The algebra no longer has them.
    pub fn declared_prefixes(&self) -> Vec<(&str, &str)> {
        let declared = PREFIX.captures_iter(self.text).map(|found| found.extract().1);
        declared.filter(|[_, namespace]| oxiri::Iri::parse(*namespace).is_ok()).map(Into::into).collect()
    }

    fn parser(&self) -> Result<SparqlParser, InputError> {
        self.check_size()?;
        let parser = self.prefixes.iter().fold(SparqlParser::new(), |parser, (name, namespace)| {
            parser.clone().with_prefix(name, namespace).unwrap_or(parser)
        });
        match self.base {
            Some(base) => parser.with_base_iri(base).map_err(|error| InputError::new(self.name, None, error)),
            None => Ok(parser),
        }
    }

    fn check_size(&self) -> Result<(), InputError> {
        let (mut depth, mut count, limit) = (0usize, 0, crate::limits::nesting());
        // Whether the next braces hold data, and the depth outside those that do.
        let (mut expects_data, mut data_depth) = (false, None);
        // The depth of each open call to one of `REREAD`.
        let mut rereads = Vec::new();
        for token in Tokens::new(self.text) {
            let is = |keyword: &str| token.is(keyword);
            match token.text {
                "{" if std::mem::take(&mut expects_data) => {
                    (data_depth, depth) = (data_depth.or(Some(depth)), depth + 1)
                }
                "(" | "{" | "[" => depth += 1,
                ")" | "}" | "]" => {
                    depth = depth.saturating_sub(1);
                    rereads.retain(|&outside| outside < depth);
                }
                _ if REREAD.into_iter().any(is) => rereads.push(depth),
                _ if is("VALUES") || depth == 0 && is("DATA") => expects_data = true,
                _ if depth == 0 && ["INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE"].into_iter().any(is) => {
                    count = 0
                }
                _ => {}
            }
            data_depth = data_depth.filter(|&outside| depth > outside);
            // The parser recurses on `<<` in data too.
            if data_depth.is_none() || token.text == "<" {
                count += token.weight();
            }
            let cause = match () {
                () if token.is_ambiguous => {
                    "this may be an IRI or a comparison: put a space after FILTER, or rename the prefix that spells it"
                        .to_owned()
                }
                () if depth > limit => format!("brackets are nested more than {limit} deep: see --max-depth"),
                () if count > MAX_TOKENS => format!("there are more than {MAX_TOKENS} terms outside VALUES and DATA"),
                () if rereads.len() > MAX_REREADS => {
                    format!("{} are nested more than {MAX_REREADS} deep: name a step with BIND", REREAD.join(", "))
                }
                () => continue,
            };
            return Err(InputError::at(self.name, self.text.as_bytes(), token.start, cause));
        }
        Ok(())
    }

    /// The parser often blames something else for it.
    fn undeclared_name(&self) -> Option<Token<'_>> {
        let declared: Vec<&str> = PREFIX.captures_iter(self.text).map(|found| found.extract::<2>().1[0]).collect();
        let is_declared =
            |prefix: &str| prefix == "_" || declared.contains(&prefix) || self.prefixes.iter().any(|it| it.0 == prefix);
        let is_name = |token: &Token<'_>| {
            let starts_word = self.text[..token.start].ends_with(|c: char| c.is_whitespace() || "{([/|^,;".contains(c));
            starts_word && token.text.starts_with(|c: char| c.is_alphabetic() || c == ':')
        };
        let mut names = Tokens::new(self.text).filter(is_name);
        names.find(|token| token.text.split_once(':').is_some_and(|(prefix, _)| !is_declared(prefix)))
    }

    /// The first one, if a base is all that the text lacks.
    fn relative_iri(&self) -> Option<Token<'_>> {
        let iri = Tokens::new(self.text).find(|token| token.is_iri() && !token.text.contains(':'))?;
        let parser = Self { base: Some("http://example.org/"), ..*self }.parser().ok()?;
        (parser.clone().parse_query(self.text).is_ok() || parser.parse_update(self.text).is_ok()).then_some(iri)
    }

    fn locate(&self, error: &SparqlSyntaxError) -> InputError {
        if let Some(token) = missing_syntax(self.text) {
            return InputError::at(self.name, self.text.as_bytes(), token.start, needs_rdf_12("this syntax"));
        }
        let message = error.to_string();
        let located = message.strip_prefix("error at ").and_then(|rest| {
            let (place, cause) = rest.split_once(": ")?;
            let (line, column) = place.split_once(':')?;
            Some(((line.parse().ok()?, column.parse().ok()?), cause))
        });
        let Some((place, cause)) = located else { return InputError::new(self.name, None, &message) };
        if let Some(name) = self.undeclared_name() {
            let cause =
                format!("the prefix {} is not declared", name.text.split_inclusive(':').next().unwrap_or_default());
            return InputError::at(self.name, self.text.as_bytes(), name.start, cause);
        }
        if let Some(iri) = self.relative_iri() {
            let cause = "this IRI is relative, and there is no BASE for it";
            return InputError::at(self.name, self.text.as_bytes(), iri.start, cause);
        }
        let cause = match cause {
            _ if cause.contains("Prefix not found") => "the prefix of the name that ends here is not declared",
            // The parser lists every character class that could come next, which helps nobody.
            _ if cause.len() > 200 || cause == "expected OPTIONAL" || cause.contains('[') => "this is not valid SPARQL",
            _ => cause,
        };
        InputError::new(self.name, Some(place), cause)
    }
}

/// Whether this is what the parser makes of a transfer from the default graph.
fn is_like_transfer(operation: &GraphUpdateOperation) -> bool {
    let GraphUpdateOperation::DeleteInsert { delete, insert, using: None, pattern } = operation else { return false };
    let [subject, predicate, object] = ["s", "p", "o"].map(Variable::new_unchecked);
    let all = TriplePattern { subject: subject.into(), predicate: predicate.into(), object: object.into() };
    let copies_all = |quad: &QuadPattern| {
        (&quad.subject, &quad.predicate, &quad.object) == (&all.subject, &all.predicate, &all.object)
    };
    matches!(&insert[..], [only] if copies_all(only))
        && delete.is_empty()
        && matches!(&**pattern, GraphPattern::Bgp { patterns } if patterns[..] == [all.clone()])
}
