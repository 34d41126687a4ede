//! XSD and XPath regular expressions, in the dialect of the `regex` crate.

use super::datatype::{NAME_REST, NAME_START};
use regex::Regex;
use std::ops::RangeInclusive;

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

/// Translates a pattern. `^` and `$` are anchors in XPath, but plain characters in XSD.
fn translate(pattern: &str, has_anchors: bool) -> Option<String> {
    let (mut translated, mut classes, mut last) = (String::new(), 0usize, Last::Other);
    let mut characters = pattern.chars();
    while let Some(c) = characters.next() {
        let (before, rest) = (last, characters.as_str());
        last = if before == Last::Hyphen { Last::Other } else { Last::Single };
        match c {
            // The crate has no Unicode blocks, and would take the script of the same name.
            '\\' if rest.starts_with("p{Is") || rest.starts_with("P{Is") => return None,
            '\\' if rest.starts_with("p{") || rest.starts_with("P{") => {
                let (category, rest) = rest.split_at(rest.find('}')? + 1);
                translated.extend(["\\", category]);
                (characters, last) = (rest.chars(), Last::Other);
            }
            '\\' => {
                let escape = characters.next()?;
                match escaped_class(escape) {
                    Some(class) => {
                        translated.push_str(&class);
                        last = Last::Other;
                    }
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
            '^' | '$' if classes == 0 && !has_anchors => translated.extend(['\\', c]),
            '.' if classes == 0 && !has_anchors => translated.push_str(r"[^\n\r]"),
            _ => translated.push(c),
        }
    }
    Some(translated)
}

/// The pattern of a facet, which must match the whole text.
pub(super) fn xsd_regex(pattern: &str) -> Option<Regex> {
    Regex::new(&format!("^(?:{})$", translate(pattern, false)?)).ok()
}

/// The pattern of a built-in, with its flags.
pub(crate) fn xpath_regex(pattern: &str, flags: &str) -> Option<Regex> {
    let flags = if flags.is_empty() {
        String::new()
    } else {
        format!("(?{})", flags.chars().all(|flag| "smix".contains(flag)).then_some(flags)?)
    };
    Regex::new(&(flags + &translate(pattern, true)?)).ok()
}

#[cfg(test)]
mod tests {
    use super::{xpath_regex, xsd_regex};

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
        ] {
            let regex = xsd_regex(pattern).unwrap();
            assert!(regex.is_match(matching) && !regex.is_match(other), "{pattern}");
        }
    }

    #[test]
    fn the_flag_x_drops_only_spaces_outside_classes() {
        let regex = xpath_regex(r"^a \s [ ] #b$", "x").unwrap();
        assert!(regex.is_match("a  #b") && !regex.is_match("a  "));
    }
}
