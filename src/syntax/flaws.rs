//! What is wrong in a document that is read nevertheless, and how its literals are mended.

use crate::model::Interner;
use crate::report::Skipped;
use oxigraph::model::vocab::rdf;
use oxigraph::model::{Literal, LiteralRef};
use oxilangtag::LanguageTag;
use std::borrow::Cow;

/// How many distinct flaws of a document are listed.
const LISTED: usize = 100;
pub(super) const DIR_LANG_STRING: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#dirLangString";

#[derive(Clone, PartialEq, Eq, Hash)]
enum Flaw {
    /// A warning. Nothing is lost.
    Mended(String),
    /// What is lost, and why.
    Dropped(String, &'static str),
}

/// Each flaw once, in the order of the document.
#[derive(Default)]
pub(crate) struct Flaws(Interner<Flaw>);

impl Flaws {
    fn add(&mut self, flaw: Flaw) {
        let flaw = match flaw {
            _ if self.0.len() < LISTED || self.0.contains(&flaw) => flaw,
            Flaw::Mended(_) => Flaw::Mended("more was mended than is listed".to_owned()),
            Flaw::Dropped(_, reason) => Flaw::Dropped("more than is listed".to_owned(), reason),
        };
        self.0.insert(flaw);
    }

    pub(super) fn mended(&mut self, warning: String) {
        self.add(Flaw::Mended(warning));
    }

    pub(super) fn dropped(&mut self, what: String, reason: &'static str) {
        self.add(Flaw::Dropped(what, reason));
    }

    pub(super) fn extend(&mut self, others: &Self) {
        others.0.iter().cloned().for_each(|flaw| self.add(flaw));
    }

    pub(super) fn warnings(&self, document: &str) -> impl Iterator<Item = String> {
        self.0.iter().map(move |flaw| match flaw {
            Flaw::Mended(warning) => format!("{document}: {warning}"),
            Flaw::Dropped(what, reason) => format!("{document}: {what} was dropped: {reason}"),
        })
    }

    pub(super) fn skipped(&self, document: &str) -> impl Iterator<Item = Skipped> {
        self.0.iter().filter_map(move |flaw| match flaw {
            Flaw::Mended(_) => None,
            Flaw::Dropped(what, reason) => {
                Some(Skipped { axiom: format!("{document}: {what}"), reason: (*reason).to_owned() })
            }
        })
    }

    /// The tag, or the one that a locale's name such as `en_US.UTF-8` stands for. `None` drops it.
    pub(super) fn mend_language<'t>(&mut self, tag: &'t str) -> Option<Cow<'t, str>> {
        if is_language_tag(tag) {
            return Some(tag.into());
        }
        let locale = tag.split(['.', '@']).next().unwrap_or(tag).replace('_', "-");
        let mended = locale.trim().trim_matches('-').to_ascii_lowercase();
        if is_language_tag(&mended) {
            self.mended(format!("{tag:?} is no language tag, and was read as {mended:?}"));
            return Some(mended.into());
        }
        self.dropped(format!("the language {tag:?}"), "it is no language tag, so its texts are plain strings");
        None
    }

    /// What to read in place of a literal that RDF does not allow.
    pub(super) fn mend_literal(&mut self, literal: LiteralRef<'_>) -> Option<Literal> {
        let language = match literal.language() {
            Some(tag) if is_language_tag(tag) => return None,
            Some("") => None,
            Some(tag) => self.mend_language(tag),
            None if literal.datatype() == rdf::LANG_STRING || literal.datatype().as_str() == DIR_LANG_STRING => {
                self.mended(format!(
                    "a text of the type {} has no language, and was read as a string",
                    literal.datatype()
                ));
                None
            }
            None => return None,
        };
        Some(match language {
            Some(language) => in_language(literal, &language),
            None => Literal::new_simple_literal(literal.value()),
        })
    }
}

pub(super) fn is_language_tag(tag: &str) -> bool {
    LanguageTag::parse(tag).is_ok()
}

/// The same text, with the same direction.
fn in_language(literal: LiteralRef<'_>, language: &str) -> Literal {
    #[cfg(feature = "rdf-12")]
    if let Some(direction) = literal.direction() {
        return Literal::new_directional_language_tagged_literal_unchecked(literal.value(), language, direction);
    }
    Literal::new_language_tagged_literal_unchecked(literal.value(), language)
}
