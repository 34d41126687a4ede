//! Text to tokens.

use super::is_heading;
use crate::syntax::functional::unquote;
use crate::syntax::structure::Fault;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'t> {
    /// A keyword, without its colon.
    Heading(&'t str),
    /// A name, a number or a keyword.
    Word(&'t str),
    /// What stands between `<` and `>`.
    Iri(&'t str),
    /// With its double quotes.
    Text(&'t str),
    /// With its single quotes.
    Label(&'t str),
    Sign(&'t str),
    End,
}

impl Token<'_> {
    pub fn is_arrow(self) -> bool {
        matches!(self, Self::Sign("->" | "→"))
    }

    pub fn describe(self) -> String {
        match self {
            Self::Heading(word) => format!("{word}:"),
            Self::Word(text) | Self::Label(text) | Self::Sign(text) => text.to_owned(),
            Self::Iri(iri) => format!("<{iri}>"),
            Self::Text(_) => "a literal".to_owned(),
            Self::End => "the end of the text".to_owned(),
        }
    }
}

/// Longer ones first.
const SIGNS: [&str; 19] =
    ["->", "^^", "<=", ">=", "→", "∧", "∀", "^", "<", ">", "(", ")", "[", "]", "{", "}", ",", "@", "?"];

fn word_length(text: &str) -> usize {
    let ends_word = |(at, c): &(usize, char)| {
        c.is_whitespace() || "()[]{},<>\"^@?→∧∀".contains(*c) || text[*at..].starts_with("->")
    };
    text.char_indices().find(ends_word).map_or(text.len(), |(at, _)| at)
}

/// The token that a text starts with, and its length. `is_facet` says that `<` compares.
fn first(text: &str, is_facet: bool) -> Result<(Token<'_>, usize), &'static str> {
    if text.starts_with(['"', '\'']) {
        let (_, length) = unquote(text).ok_or("these quotes never close")?;
        let quoted = &text[..length];
        Ok((if text.starts_with('"') { Token::Text(quoted) } else { Token::Label(quoted) }, length))
    } else if text.starts_with('<') && !is_facet {
        let end = text.find(['>', '\n']).filter(|&end| text[end..].starts_with('>'));
        end.map(|end| (Token::Iri(&text[1..end]), end + 1)).ok_or("expected an IRI between < and >")
    } else if let Some(sign) = SIGNS.into_iter().find(|sign| text.starts_with(sign)) {
        Ok((Token::Sign(sign), sign.len()))
    } else {
        let word = &text[..word_length(text)];
        Ok(match word.split_once(':') {
            Some((heading, _)) if is_heading(heading) => (Token::Heading(heading), heading.len() + 1),
            _ => (Token::Word(word), word.len()),
        })
    }
}

/// Each token after its offset. The last is [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(usize, Token<'_>)>, Fault> {
    let (mut tokens, mut rest, mut is_in_facets) = (Vec::new(), text.trim_start(), false);
    while !rest.is_empty() {
        if rest.starts_with('#') {
            rest = rest.split_once(['\n', '\r']).unwrap_or_default().1.trim_start();
            continue;
        }
        let offset = text.len() - rest.len();
        let is_facet = is_in_facets && matches!(tokens.last(), Some((_, Token::Sign("[" | ","))));
        let (token, length) = first(rest, is_facet).map_err(|cause| (offset, cause.to_owned()))?;
        is_in_facets = token == Token::Sign("[") || is_in_facets && token != Token::Sign("]");
        tokens.push((offset, token));
        rest = rest[length..].trim_start();
    }
    tokens.push((text.trim_end().len(), Token::End));
    Ok(tokens)
}
