//! Cuts a request where the parser will, so that it can be measured before the parser recurses over it.

use regex::Regex;
use std::sync::LazyLock;

/// A comment, a string, an IRI, a variable, a language tag, a name, a keyword, digits or any other character.
static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
    let string = |quote| {
        format!(
            r"{quote}{{3}}(?:{quote}{{0,2}}(?:[^{quote}\\]|\\.))*{quote}{{3}}|{quote}(?:[^{quote}\\\n]|\\.)*{quote}"
        )
    };
    let (double, single) = (string('"'), string('\''));
    let iri = r#"<[^<>"{}|^`\x00-\x20]*>"#;
    let letter = r"A-Za-z_\x{80}-\x{10FFFF}";
    let (tag, word) = ("@[A-Za-z]+(?:-[A-Za-z0-9]+)*", format!(r"[{letter}0-9-]*(?:\.+[{letter}0-9-]+)*"));
    let [first, next] = ["", "-"].map(|hyphen| format!(r"(?:[{letter}0-9:%{hyphen}]|\\.)"));
    // The parser ends a local name at its second run of dots.
    let local = format!(r":(?:{first}{next}*(?:\.+{next}+)?)?");
    let name = format!("_:{word}|[{letter}]{word}(?:{local})?|{local}");
    Regex::new(&format!(r"#[^\r\n]*|{double}|{single}|{iri}|[?$][{letter}0-9]+|{tag}|{name}|[0-9]+|!=|[^ \t\r\n]"))
        .expect("the pattern is a constant")
});

/// So few operators fit in this many bytes that they need not be counted.
const SHORT: usize = 200;

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub start: usize,
    /// It may be an IRI or a part of a comparison, and what follows is cut differently for each.
    pub is_ambiguous: bool,
}

impl Token<'_> {
    pub fn is(&self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    pub fn is_iri(&self) -> bool {
        self.text.starts_with('<') && self.text.ends_with('>')
    }

    /// A keyword, or the prefix of a name.
    fn word(&self) -> &str {
        let word = self.text.split(':').next().filter(|word| word.starts_with(char::is_alphabetic));
        word.unwrap_or_default()
    }

    /// The parser needs no space around a keyword.
    fn has(&self, keyword: &str) -> bool {
        self.word().as_bytes().windows(keyword.len()).any(|part| part.eq_ignore_ascii_case(keyword.as_bytes()))
    }

    fn is_sign(&self) -> bool {
        self.text == "!=" || matches!(self.text.as_bytes(), [sign] if sign.is_ascii_punctuation() && *sign != b':')
    }

    /// How many steps of the parser's recursion it can stand for.
    pub fn weight(&self) -> usize {
        match self.text {
            "(" | ")" | "{" | "}" | "[" | "]" | "!" | "<" => 1,
            _ if self.is_sign() => 0,
            // `true-1-1` is spelt like a prefix.
            _ => 1 + self.word().matches('-').count(),
        }
    }

    fn ends_operand(&self) -> bool {
        matches!(self.text, ")" | "}" | ".") || !self.is_sign() && !self.is("DISTINCT")
    }
}

/// What a pair of brackets holds.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    /// Those of a query or a subquery, where every `(` starts an expression.
    Clauses,
    Patterns,
    /// A collection, a path, a row of values or a blank node's properties.
    Terms,
    Expression,
    /// After `filter:p`, which is also `FILTER :p`.
    TermsOrExpression,
}

/// The tokens without the comments. `<(1)&&2>` is an IRI, except after an operand in an expression.
pub(super) struct Tokens<'a> {
    text: &'a str,
    position: usize,
    open: Vec<Context>,
    previous: Option<Token<'a>>,
    /// A `FILTER` or a `BIND` has not had its bracket yet.
    expects_expression: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0, open: Vec::new(), previous: None, expects_expression: false }
    }

    fn context(&self) -> Context {
        self.open.last().copied().unwrap_or(Context::Clauses)
    }

    fn may_be_comparison(&self, token: Token<'_>) -> bool {
        // No expression has `//`.
        let is_url = || token.text[1..].trim_start_matches(|c: char| c.is_ascii_alphanumeric()).starts_with("://");
        token.is_iri() && self.previous.is_some_and(|previous| previous.ends_operand()) && !is_url()
    }

    fn inside_parenthesis(&self, start: usize) -> Context {
        match self.context() {
            _ if self.text[..start].ends_with("<<") => Context::Terms,
            Context::Clauses => Context::Expression,
            Context::Patterns if self.expects_expression => Context::Expression,
            Context::Patterns if self.previous.is_some_and(|name| name.has("FILTER")) => Context::TermsOrExpression,
            Context::Patterns => Context::Terms,
            outer => outer,
        }
    }

    fn follow(&mut self, token: Token<'a>) {
        match token.text {
            "(" | "{" | "[" => {
                self.open.push(match token.text {
                    "(" => self.inside_parenthesis(token.start),
                    "{" => Context::Patterns,
                    _ => Context::Terms,
                });
                self.expects_expression = false;
            }
            ")" | "}" | "]" => _ = self.open.pop(),
            _ if self.context() != Context::Patterns || token.text.contains(':') => {}
            _ if token.has("SELECT") => {
                self.open.pop();
                self.open.push(Context::Clauses);
            }
            _ => self.expects_expression |= token.has("FILTER") || token.has("BIND"),
        }
        self.previous = Some(token);
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let mut found = TOKEN.find_at(self.text, self.position)?;
        while found.as_str().starts_with('#') {
            found = TOKEN.find_at(self.text, found.end())?;
        }
        let mut token = Token { text: found.as_str(), start: found.start(), is_ambiguous: false };
        match self.context() {
            Context::Expression if self.may_be_comparison(token) => token.text = "<",
            Context::TermsOrExpression if self.may_be_comparison(token) => {
                token.is_ambiguous = token.text.len() > SHORT || token.text.contains(['#', '\'', '(', ')', '&', ','])
            }
            _ => {}
        }
        self.position = token.start + token.text.len();
        self.follow(token);
        Some(token)
    }
}
