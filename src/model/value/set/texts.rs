//! Sets of strings, of texts with a language, and of IRIs.

use super::census::Census;
use super::language::Language;
use super::steps::{Cut, Steps};
use super::{Algebra, Operation, TooLarge};
use crate::model::Value;
use crate::model::value::pattern::LANGUAGE_TAG;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// For each length, a language. An automaton would need a state for each length.
pub(super) type Words = Steps<Language>;

fn has(words: &Words, word: &str) -> bool {
    words.at(&BigInt::from(word.chars().count()).into()).contains(word)
}

fn census_of(words: &Words, wanted: usize) -> Result<(u128, Vec<String>), TooLarge> {
    let (mut count, mut listed) = (0_u128, Vec::new());
    for (lengths, language) in words.pieces() {
        let Some(lengths) = lengths.within(Some(Cut::before(BigInt::ZERO)), None) else { continue };
        let [least, end] = lengths.integers().map(|length| length.map(|it| it.to_u64().unwrap_or(u64::MAX)));
        let (more, words) = language.census(least.unwrap_or(0), end, wanted - listed.len())?;
        count = count.saturating_add(more);
        listed.extend(words);
    }
    Ok((count, listed))
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Texts {
    pub strings: Words,
    /// A partition of all tags, and the texts that go with each part.
    tagged: Vec<(Language, Words)>,
    pub uris: Words,
}

impl Texts {
    /// The same words of every kind.
    pub fn of(words: Words) -> Self {
        Self { strings: words.clone(), tagged: vec![(Language::Uniform(true), words.clone())], uris: words }
    }

    /// Any text with one of these tags.
    pub fn tagged(tags: &Language) -> Result<Self, TooLarge> {
        let others = tags.combine(&Language::Uniform(true), |is_listed, _| !is_listed)?;
        let tagged = vec![(tags.clone(), Words::uniform(true)), (others, Words::uniform(false))];
        Ok(Self { tagged, ..Self::uniform(false) })
    }

    pub fn has_text(&self, text: &str, tag: &str) -> bool {
        let has_tagged = || self.tagged.iter().any(|(tags, words)| tags.contains(tag) && has(words, text));
        if tag.is_empty() { has(&self.strings, text) } else { has_tagged() }
    }

    pub fn has_uri(&self, uri: &str) -> bool {
        has(&self.uris, uri)
    }

    pub fn count(&self, census: &mut Census) -> Result<(), TooLarge> {
        for (words, value) in [(&self.strings, Value::text as fn(String) -> Value), (&self.uris, Value::Uri)] {
            let (count, listed) = census_of(words, census.room())?;
            census.add(count, listed.into_iter().map(value));
        }
        for (tags, words) in &self.tagged {
            let (count, listed) = census_of(words, census.room())?;
            if count > 0 {
                let well_formed = tags.combine(LANGUAGE_TAG.language()?, |a, b| a && b)?;
                let (tag_count, tags) = well_formed.census(0, None, census.room().min(1))?;
                let pairs =
                    tags.iter().flat_map(|tag| listed.iter().map(|text| Value::Text(text.clone(), tag.clone())));
                census.add(count.saturating_mul(tag_count), pairs);
            }
        }
        Ok(())
    }
}

impl Algebra for Texts {
    fn uniform(is_full: bool) -> Self {
        Self::of(Words::uniform(is_full))
    }

    fn combine(&self, other: &Self, operation: Operation) -> Result<Self, TooLarge> {
        let mut tagged: Vec<(Language, Words)> = Vec::new();
        for (left, right) in self.tagged.iter().flat_map(|left| other.tagged.iter().map(move |right| (left, right))) {
            let (tags, words) = (left.0.combine(&right.0, |a, b| a && b)?, left.1.combine(&right.1, operation)?);
            match tagged.iter_mut().find(|(_, known)| *known == words) {
                Some((known, _)) => *known = known.combine(&tags, |a, b| a || b)?,
                None => tagged.extend((tags != Language::Uniform(false)).then_some((tags, words))),
            }
        }
        let strings = self.strings.combine(&other.strings, operation)?;
        Ok(Self { strings, tagged, uris: self.uris.combine(&other.uris, operation)? })
    }
}
