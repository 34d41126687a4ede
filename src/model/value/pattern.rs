//! XSD and XPath regular expressions, in the dialect of the `regex` crate.

use super::set::{Language, TooLarge};
use regex::{Regex, RegexBuilder};
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

/// The crate's own limit is too low for `\w{1,255}`.
const MAX_REGEX_BYTES: usize = 256 << 20;

/// The well-formed tags, as values have them: in lower case.
pub(super) static LANGUAGE_TAG: LazyLock<Pattern> = LazyLock::new(|| Pattern::constant("[a-z]{1,8}(-[a-z0-9]{1,8})*"));

/// <https://www.w3.org/TR/xml/#NT-NameStartChar>
const NAME_START: &[RangeInclusive<char>] = &[
    'a'..='z',
    'A'..='Z',
    ':'..=':',
    '_'..='_',
    '\u{C0}'..='\u{D6}',
    '\u{D8}'..='\u{F6}',
    '\u{F8}'..='\u{2FF}',
    '\u{370}'..='\u{37D}',
    '\u{37F}'..='\u{1FFF}',
    '\u{200C}'..='\u{200D}',
    '\u{2070}'..='\u{218F}',
    '\u{2C00}'..='\u{2FEF}',
    '\u{3001}'..='\u{D7FF}',
    '\u{F900}'..='\u{FDCF}',
    '\u{FDF0}'..='\u{FFFD}',
    '\u{10000}'..='\u{EFFFF}',
];

/// What <https://www.w3.org/TR/xml/#NT-NameChar> adds to those.
const NAME_REST: &[RangeInclusive<char>] =
    &['-'..='.', '0'..='9', '\u{B7}'..='\u{B7}', '\u{300}'..='\u{36F}', '\u{203F}'..='\u{2040}'];

/// What was read last in a character class, which decides what a hyphen means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    /// A character that can start a range.
    Single,
    /// The hyphen of a range.
    Hyphen,
    Other,
}

fn spell(ranges: &[RangeInclusive<char>]) -> String {
    let spell = |it: &RangeInclusive<char>| format!("{}-{}", it.start().escape_unicode(), it.end().escape_unicode());
    ranges.iter().map(spell).collect()
}

/// The class that an escape such as `\i` stands for.
fn escaped_class(escape: char) -> Option<String> {
    let (members, is_negated) = match escape {
        'i' | 'I' => (spell(NAME_START), escape == 'I'),
        'c' | 'C' => (spell(NAME_START) + &spell(NAME_REST), escape == 'C'),
        'd' | 'D' => (r"\p{Nd}".to_owned(), escape == 'D'),
        's' | 'S' => (r"\x20\t\n\r".to_owned(), escape == 'S'),
        'w' | 'W' => (r"\p{P}\p{Z}\p{C}".to_owned(), escape == 'w'),
        _ => return None,
    };
    Some(format!("[{}{members}]", if is_negated { "^" } else { "" }))
}

/// The class for `p{IsBlock}` or `P{IsBlock}`. The crate has no blocks, and would take the script of the same name.
fn block_class(escape: &str) -> Option<String> {
    fn loosely(name: &str) -> String {
        name.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_ascii_lowercase()
    }
    static BLOCKS: LazyLock<FxHashMap<String, [u32; 2]>> = LazyLock::new(|| {
        let blocks = ('\0'..=char::MAX).step_by(16).filter_map(unicode_blocks::find_unicode_block);
        let blocks = Vec::from_iter(blocks);
        blocks.chunk_by(PartialEq::eq).map(|it| (loosely(it[0].name()), [it[0].start(), it[0].end()])).collect()
    });
    let name = loosely(escape.get("p{Is".len()..)?);
    // XSD keeps three names that Unicode has changed.
    let [first, last] = BLOCKS.get(match name.as_str() {
        "greek" => "greekandcoptic",
        "combiningmarksforsymbols" => "combiningdiacriticalmarksforsymbols",
        "privateuse" => "privateusearea",
        name => name,
    })?;
    Some(format!(r"[{}\x{{{first:X}}}-\x{{{last:X}}}]", if escape.starts_with('P') { "^" } else { "" }))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Xsd,
    /// `^` and `$` are anchors. With the flag, `.` matches the end of a line too.
    XPath {
        is_dot_all: bool,
    },
}

fn translate(pattern: &str, dialect: Dialect) -> Option<String> {
    let (mut translated, mut classes, mut last) = (String::new(), 0usize, Last::Other);
    let mut characters = pattern.chars();
    while let Some(c) = characters.next() {
        let (before, rest) = (last, characters.as_str());
        last = if before == Last::Hyphen { Last::Other } else { Last::Single };
        match c {
            '\\' if rest.starts_with("p{") || rest.starts_with("P{") => {
                let (category, rest) = rest.split_at(rest.find('}')? + 1);
                translated +=
                    &if category[1..].starts_with("{Is") { block_class(category)? } else { format!(r"\{category}") };
                (characters, last) = (rest.chars(), Last::Other);
            }
            '\\' => {
                let escape = characters.next()?;
                match escaped_class(escape) {
                    Some(class) => {
                        translated.push_str(&class);
                        last = Last::Other;
                    }
                    None if escape.is_ascii_alphanumeric() && !"nrt".contains(escape) && dialect == Dialect::Xsd => {
                        return None;
                    }
                    // To the crate, `\<` and `\>` are the ends of a word.
                    None if "<>".contains(escape) => translated.push(escape),
                    None => translated.extend(['\\', escape]),
                }
            }
            // `[a-z-[aeiou]]` subtracts. A negation applies first, so the left side gets brackets of its own.
            '[' => {
                translated.push_str("[[");
                if rest.starts_with('^') {
                    translated.extend(characters.next());
                }
                (classes, last) = (classes + 1, Last::Other);
            }
            '-' if classes > 0 && rest.starts_with('[') => translated.push_str("]--["),
            '-' if classes > 0 && before == Last::Single && !rest.starts_with(']') && !rest.starts_with("-[") => {
                translated.push('-');
                last = Last::Hyphen;
            }
            ']' if classes > 0 => {
                classes -= 1;
                translated.push_str("]]");
            }
            // To the crate, `--`, `&&` and `~~` are operators and `[:alpha:]` is a class. Its flag `x` drops the rest.
            '-' | '&' | '~' | ':' | ' ' | '\t' | '\n' | '\r' if classes > 0 => translated.extend(c.escape_unicode()),
            '#' => translated.push_str(r"\#"),
            '^' | '$' if classes == 0 && dialect == Dialect::Xsd => translated.extend(['\\', c]),
            '.' if classes == 0 && dialect != (Dialect::XPath { is_dot_all: true }) => translated.push_str(r"[^\n\r]"),
            _ => translated.push(c),
        }
    }
    Some(translated)
}

fn compile(translated: &str) -> Option<Regex> {
    RegexBuilder::new(translated).size_limit(MAX_REGEX_BYTES).build().ok()
}

/// A pattern that must match a whole text.
#[derive(Debug)]
pub(crate) struct Pattern(Matcher);

#[derive(Debug)]
enum Matcher {
    Automaton(Language),
    /// For a pattern whose automaton is too large. It can still test a text.
    Regex(Regex),
}

impl Pattern {
    pub(super) fn of_facet(pattern: &str) -> Option<Self> {
        let translated = translate(pattern, Dialect::Xsd)?;
        Some(Self(match Language::of(&regex_syntax::parse(&translated).ok()?) {
            Ok(language) => Matcher::Automaton(language),
            Err(TooLarge) => Matcher::Regex(compile(&format!("^(?:{translated})$"))?),
        }))
    }

    pub(super) fn constant(pattern: &'static str) -> Self {
        Self::of_facet(pattern).expect("the pattern is a constant")
    }

    pub(super) fn matches(&self, text: &str) -> bool {
        match &self.0 {
            Matcher::Automaton(language) => language.contains(text),
            Matcher::Regex(regex) => regex.is_match(text),
        }
    }

    pub(super) fn language(&self) -> Result<&Language, TooLarge> {
        if let Matcher::Automaton(language) = &self.0 { Ok(language) } else { Err(TooLarge) }
    }
}

/// The tags that match a range in lower case. One with a `*` among other subtags takes the
/// [extended filtering](https://www.rfc-editor.org/rfc/rfc4647#section-3.3.2), and any other the basic one.
pub(super) fn language_range(range: &str) -> Option<Pattern> {
    let is_subtag = |part: &str| part == "*" || !part.is_empty() && part.bytes().all(|it| it.is_ascii_alphanumeric());
    let mut subtags = range.split('-').all(is_subtag).then(|| range.split('-'))?;
    let first = subtags.next().map(|first| if first == "*" { "[^-]+" } else { first })?;
    let gap = if range.contains('*') { "(-[^-]{2,})*-" } else { "-" };
    let rest: String = subtags.filter(|&subtag| subtag != "*").flat_map(|subtag| [gap, subtag]).collect();
    Pattern::of_facet(&format!("{first}{rest}(-.*)?"))
}

/// The pattern of a built-in, with its flags.
pub(crate) fn xpath_regex(pattern: &str, flags: &str) -> Option<Regex> {
    let is_literal = flags.chars().all(|flag| "smixq".contains(flag)).then(|| flags.contains('q'))?;
    let translated = match is_literal {
        true => regex::escape(pattern),
        false => translate(pattern, Dialect::XPath { is_dot_all: flags.contains('s') })?,
    };
    let flags: String = (if is_literal { "i" } else { "smix" }).chars().filter(|&flag| flags.contains(flag)).collect();
    compile(&if flags.is_empty() { translated } else { format!("(?{flags}){translated}") })
}

#[cfg(test)]
mod tests {
    use super::{Pattern, xpath_regex};

    #[test]
    fn reads_the_xsd_dialect() {
        for (pattern, matching, other) in [
            ("a^$", "a^$", "a"),
            ("[a-z-[aeiou]]+", "xyz", "xaz"),
            ("[^a-c-[x]]", "d", "x"),
            (r"\i\c*", "a-1", "1a"),
            ("a|b", "b", "ab"),
            (r"\I\C", "1 ", "1‿"),
            ("[+--]+", "+,-", "."),
            ("[--/]+", "-./", ","),
            ("[^-a]", "b", "-"),
            ("[a-c-e-]+", "b-e", "d"),
            ("[ab--[b]]+", "a-", "b"),
            (r"[\p{Lu}-a\d-z]+", "A-a1z", "b"),
            ("[a&&b~~c]+", "a&b~c", "d"),
            ("[:alpha:]+", ":a", "b"),
            (r"\p{IsBasicLatin}[\P{IsLatin-1Supplement}]", "aa", "aé"),
            (r"\w{1,255}", "Añ", "A-"),
            (".*a.{40}", &"a".repeat(41), &"b".repeat(41)),
        ] {
            let compiled = Pattern::of_facet(pattern).unwrap();
            assert!(compiled.matches(matching) && !compiled.matches(other), "{pattern}");
        }
    }

    #[test]
    fn the_flag_x_drops_only_spaces_outside_classes() {
        let regex = xpath_regex(r"^a \s [ ] #b$", "x").unwrap();
        assert!(regex.is_match("a  #b") && !regex.is_match("a  "));
    }
}
