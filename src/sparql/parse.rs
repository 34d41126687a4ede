//! Reads queries and updates, with errors that say where.

use crate::error::InputError;
use crate::model::Prefixes;
use regex::Regex;
use spargebra::{Query, SparqlParser, SparqlSyntaxError, Update};
use std::sync::LazyLock;

/// The parser and the evaluator recurse, also along a chain of patterns or operators. Data does not count.
const MAX_TOKENS: usize = 20_000;
/// The parser reads the arguments of these twice, so each level doubles its time.
const REREAD: [&str; 3] = ["REPLACE", "SUBSTR", "REGEX"];
const MAX_REREADS: usize = 20;
/// Enough for the deepest request within the limits. Pages that are not touched cost nothing.
pub(crate) const STACK_BYTES: usize = 256 << 20;

/// A comment, a string, an IRI, an escape, a bracket or a word.
static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
    let strings =
        r#""""(?:[^"\\]|\\.|""?[^"])*"""|'''(?:[^'\\]|\\.|''?[^'])*'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"#;
    Regex::new(&format!(r#"#[^\n]*|{strings}|<[^<>"{{}}|^`\x00-\x20]*>|\\.|[(){{}}\[\]]|[A-Za-z0-9_:?$]+"#))
        .expect("the pattern is a constant")
});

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
    /// It has an `ADD`, `COPY` or `MOVE` from the default graph.
    pub transfers_default_graph: bool,
}

impl Text<'_> {
    pub fn query(&self) -> Result<Query, InputError> {
        if self.text.trim().is_empty() {
            return Err(InputError::new(self.name, None, "it is empty"));
        }
        let parser = self.parser()?;
        parser.clone().parse_query(self.text).map_err(|error| match parser.parse_update(self.text) {
            Ok(update) if !update.operations.is_empty() => {
                InputError::new(self.name, None, "this is an update, not a query")
            }
            _ => self.locate(&error),
        })
    }

    pub fn update(&self) -> Result<ParsedUpdate, InputError> {
        let parser = self.parser()?;
        let update = parser.clone().parse_update(self.text).map_err(|error| match parser.parse_query(self.text) {
            Ok(_) => InputError::new(self.name, None, "this is a query, not an update"),
            Err(_) => self.locate(&error),
        })?;
        let is = |token: &str, keyword| token.eq_ignore_ascii_case(keyword);
        let mut previous = "";
        let mut tokens = TOKEN.find_iter(self.text).map(|token| token.as_str()).filter(|token| !token.starts_with('#'));
        let transfers_default_graph =
            tokens.any(|token| is(std::mem::replace(&mut previous, token), "DEFAULT") && is(token, "TO"));
        Ok(ParsedUpdate { update, transfers_default_graph })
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
        for token in TOKEN.find_iter(self.text).filter(|token| !token.as_str().starts_with('#')) {
            let is = |keyword: &str| token.as_str().eq_ignore_ascii_case(keyword);
            match token.as_str() {
                "{" if std::mem::take(&mut expects_data) => {
                    (data_depth, depth) = (data_depth.or(Some(depth)), depth + 1)
                }
                "(" | "{" | "[" => depth += 1,
                ")" | "}" | "]" => {
                    depth = depth.saturating_sub(1);
                    rereads.retain(|&outside| outside < depth);
                }
                _ if self.text[..token.start()].ends_with(['-', '.', '@']) && depth > 0 => {}
                _ if REREAD.into_iter().any(is) => rereads.push(depth),
                _ if is("VALUES") || depth == 0 && is("DATA") => expects_data = true,
                _ if depth == 0 && ["INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE"].into_iter().any(is) => {
                    count = 0
                }
                _ => {}
            }
            data_depth = data_depth.filter(|&outside| depth > outside);
            count += usize::from(data_depth.is_none());
            let cause = match () {
                () if depth > limit => format!("brackets are nested more than {limit} deep: see --max-depth"),
                () if count > MAX_TOKENS => format!("there are more than {MAX_TOKENS} terms outside VALUES and DATA"),
                () if rereads.len() > MAX_REREADS => {
                    format!("{} are nested more than {MAX_REREADS} deep: name a step with BIND", REREAD.join(", "))
                }
                () => continue,
            };
            return Err(InputError::at(self.name, self.text.as_bytes(), token.start(), cause));
        }
        Ok(())
    }

    /// The parser often blames something else for it.
    fn undeclared_name(&self) -> Option<regex::Match<'_>> {
        let declared: Vec<&str> = PREFIX.captures_iter(self.text).map(|found| found.extract::<2>().1[0]).collect();
        let is_declared =
            |prefix: &str| prefix == "_" || declared.contains(&prefix) || self.prefixes.iter().any(|it| it.0 == prefix);
        let is_name = |token: &regex::Match<'_>| {
            let starts_word =
                self.text[..token.start()].ends_with(|c: char| c.is_whitespace() || "{([/|^,;".contains(c));
            starts_word && token.as_str().starts_with(|c: char| c.is_alphabetic() || c == ':')
        };
        let mut names = TOKEN.find_iter(self.text).filter(is_name);
        names.find(|token| token.as_str().split_once(':').is_some_and(|(prefix, _)| !is_declared(prefix)))
    }

    /// The first one, if a base is all that the text lacks.
    fn relative_iri(&self) -> Option<regex::Match<'_>> {
        let is_relative = |token: &regex::Match<'_>| token.as_str().starts_with('<') && !token.as_str().contains(':');
        let iri = TOKEN.find_iter(self.text).find(is_relative)?;
        let parser = Self { base: Some("http://example.org/"), ..*self }.parser().ok()?;
        (parser.clone().parse_query(self.text).is_ok() || parser.parse_update(self.text).is_ok()).then_some(iri)
    }

    fn locate(&self, error: &SparqlSyntaxError) -> InputError {
        let message = error.to_string();
        let located = message.strip_prefix("error at ").and_then(|rest| {
            let (place, cause) = rest.split_once(": ")?;
            let (line, column) = place.split_once(':')?;
            Some(((line.parse().ok()?, column.parse().ok()?), cause))
        });
        let Some((place, cause)) = located else { return InputError::new(self.name, None, &message) };
        if let Some(name) = self.undeclared_name() {
            let cause =
                format!("the prefix {} is not declared", name.as_str().split_inclusive(':').next().unwrap_or_default());
            return InputError::at(self.name, self.text.as_bytes(), name.start(), cause);
        }
        if let Some(iri) = self.relative_iri() {
            let cause = "this IRI is relative, and there is no BASE for it";
            return InputError::at(self.name, self.text.as_bytes(), iri.start(), cause);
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
