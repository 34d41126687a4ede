//! The internal entities of an XML document. One that is external or holds markup is dropped, so using it is an error
//! and nothing is fetched.

use indexmap::IndexMap;
use quick_xml::escape::{resolve_xml_entity, unescape_with};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::error::Error;

#[derive(Default)]
pub(super) struct Entities {
    values: IndexMap<String, String>,
    /// What each expands to, in bytes, once those that it uses have been declared.
    sizes: FxHashMap<String, u64>,
}

/// The names after each `&`.
fn references(text: &str) -> impl Iterator<Item = &str> {
    memchr::memchr_iter(b'&', text.as_bytes()).filter_map(|at| {
        let rest = &text[at + 1..];
        Some(&rest[..rest.bytes().take(1000).position(|byte| byte == b';' || byte == b'&')?])
    })
}

impl Entities {
    /// Takes what follows `<!ENTITY`.
    pub fn note(&mut self, declaration: &str) {
        let Some((name, rest)) = declaration.trim_start().split_once(char::is_whitespace) else { return };
        let rest = rest.trim_start();
        let Some(quote) = rest.chars().next().filter(|c| ['"', '\''].contains(c)) else { return };
        let value = rest[1..].split(quote).next().unwrap_or_default();
        if !value.contains('<') {
            // XML expands character references here and again at each use, and the first declaration wins.
            let escaped = || value.replace("&#38;#", "&#").replace('"', "&quot;").replace('>', "&gt;");
            self.values.entry(name.to_owned()).or_insert_with(escaped);
        }
    }

    /// Each in double quotes, after those that it uses. The error names one that uses itself.
    pub fn declarations(&mut self) -> Result<String, String> {
        let (mut text, mut is_open) = (String::new(), vec![false; self.values.len()]);
        let mut stack = Vec::from_iter((0..self.values.len()).rev().map(|position| (position, false)));
        while let Some((position, is_ready)) = stack.pop() {
            let (name, value) = (&self.values.keys()[position], &self.values[position]);
            if is_ready {
                self.sizes.insert(name.clone(), self.growth(value).saturating_add(value.len() as u64));
                text.extend(["<!ENTITY ", name, " \"", value, "\">"]);
            } else if !self.sizes.contains_key(name) {
                if std::mem::replace(&mut is_open[position], true) {
                    return Err(format!("the entity &{name}; is defined by itself"));
                }
                stack.push((position, true));
                stack.extend(references(value).filter_map(|used| Some((self.values.get_index_of(used)?, false))));
            }
        }
        Ok(text)
    }

    /// How many bytes the references in the text stand for.
    fn growth(&self, text: &str) -> u64 {
        references(text).filter_map(|name| self.sizes.get(name)).fold(0, |sum, &size| sum.saturating_add(size))
    }

    /// The same, with the declarations themselves.
    pub fn total_growth(&self, body: &str) -> u64 {
        let declared = self.sizes.values().fold(0u64, |sum, &size| sum.saturating_add(size));
        if declared == 0 { 0 } else { declared.saturating_add(self.growth(body)) }
    }
}

/// The text that each entity stands for.
#[derive(Default)]
pub(crate) struct Expansions(FxHashMap<String, String>);

impl Expansions {
    /// Reads back what [`Entities::declarations`] wrote.
    pub fn of(prolog: &str) -> Self {
        let mut expansions = Self::default();
        for (name, rest) in prolog.split("<!ENTITY ").skip(1).filter_map(|it| it.split_once(" \"")) {
            let text = rest.split_once('"').and_then(|(value, _)| expansions.expand(value.as_bytes()).ok());
            expansions.0.extend(text.map(|text| (name.to_owned(), text.into_owned())));
        }
        expansions
    }

    pub fn expand<'t>(&self, text: &'t [u8]) -> Result<Cow<'t, str>, Box<dyn Error>> {
        let resolve = |name: &str| resolve_xml_entity(name).or_else(|| self.0.get(name).map(String::as_str));
        Ok(unescape_with(str::from_utf8(text)?, resolve)?)
    }

    /// In an attribute, a line end or a tab is a space.
    pub fn attribute_value(&self, text: &[u8]) -> Result<String, Box<dyn Error>> {
        Ok(self.expand(str::from_utf8(text)?.replace(['\n', '\t'], " ").as_bytes())?.into_owned())
    }
}
