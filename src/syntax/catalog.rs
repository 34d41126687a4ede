//! [XML catalogs](https://www.oasis-open.org/committees/entity/spec.html), which say where imports are on disk.

use super::decode::read_bytes;
use super::rdf::{Expansions, repair_xml};
use crate::budget::Budget;
use crate::error::{Error, InputError};
use indexmap::IndexMap;
use quick_xml::events::Event;
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};
use url::Url;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Exact,
    Rewrite,
    Suffix,
    Delegate,
    Next,
}

/// Each element with the attribute that is matched and the one that is its target. An import is a URI, but people
/// list it as a system identifier too.
const ELEMENTS: [(&str, Kind, Option<&str>, &str); 9] = [
    ("uri", Kind::Exact, Some("name"), "uri"),
    ("system", Kind::Exact, Some("systemId"), "uri"),
    ("rewriteURI", Kind::Rewrite, Some("uriStartString"), "rewritePrefix"),
    ("rewriteSystem", Kind::Rewrite, Some("systemIdStartString"), "rewritePrefix"),
    ("uriSuffix", Kind::Suffix, Some("uriSuffix"), "uri"),
    ("systemSuffix", Kind::Suffix, Some("systemIdSuffix"), "uri"),
    ("delegateURI", Kind::Delegate, Some("uriStartString"), "catalog"),
    ("delegateSystem", Kind::Delegate, Some("systemIdStartString"), "catalog"),
    ("nextCatalog", Kind::Next, None, "catalog"),
];

struct Entry {
    kind: Kind,
    pattern: String,
    target: Url,
}

impl Entry {
    fn matches(&self, iri: &str) -> bool {
        match self.kind {
            Kind::Exact => ontology_key(&self.pattern) == ontology_key(iri),
            Kind::Suffix => iri.ends_with(&self.pattern),
            Kind::Rewrite | Kind::Delegate | Kind::Next => iri.starts_with(&self.pattern),
        }
    }
}

/// People are careless about the last character of an ontology's IRI.
pub(super) fn ontology_key(iri: &str) -> String {
    iri.trim_end_matches(['#', '/']).to_owned()
}

fn file_url(path: &Path) -> Option<Url> {
    Url::from_file_path(std::path::absolute(path).ok()?).ok()
}

/// A URL may keep characters that an IRI must not have.
pub(super) fn file_iri(path: &Path) -> Option<String> {
    Some(file_url(path)?.as_str().replace('[', "%5B").replace(']', "%5D").replace('|', "%7C").replace('^', "%5E"))
}

fn local_path(url: &Url) -> Option<PathBuf> {
    (url.scheme() == "file").then(|| url.to_file_path().ok())?
}

/// The catalogs that have been needed, each read once.
pub(super) struct Catalogs<'a> {
    entries: IndexMap<PathBuf, Vec<Entry>>,
    budget: &'a Budget,
    pub warnings: Vec<String>,
}

impl<'a> Catalogs<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { entries: IndexMap::new(), budget, warnings: Vec::new() }
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.entries.keys()
    }

    /// Returns the catalog's position.
    pub fn read(&mut self, path: &Path) -> Result<usize, Error> {
        match self.entries.get_index_of(path) {
            Some(position) => Ok(position),
            None => Ok(self.entries.insert_full(path.to_owned(), read_entries(path, self.budget)?).0),
        }
    }

    /// The local file for an IRI, from the first of these catalogs that has one.
    pub fn locate(&mut self, iri: &str, roots: impl Iterator<Item = PathBuf>) -> Result<Option<PathBuf>, Error> {
        let mut visited = FxHashSet::default();
        for root in roots {
            if let Some(path) = self.resolve(iri, root, &mut visited)?.as_ref().and_then(local_path) {
                return Ok(Some(path));
            }
        }
        Ok(None)
    }

    /// Section 7.2.2 of the specification. `visited` has the real paths of the catalogs that have been asked.
    fn resolve(&mut self, iri: &str, root: PathBuf, visited: &mut FxHashSet<PathBuf>) -> Result<Option<Url>, Error> {
        let mut pending = vec![root];
        while let Some(path) = pending.pop() {
            if !visited.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                continue;
            }
            let position = self.read(&path)?;
            let mut matches = Vec::from_iter(self.entries[position].iter().filter(|entry| entry.matches(iri)));
            matches.sort_by_key(|entry| {
                let length =
                    if entry.kind == Kind::Exact { usize::from(entry.pattern == iri) } else { entry.pattern.len() };
                (entry.kind as u8, std::cmp::Reverse(length))
            });
            let Some(&Entry { kind, ref pattern, ref target }) = matches.first().copied() else { continue };
            match kind {
                Kind::Exact | Kind::Suffix => return Ok(Some(target.clone())),
                Kind::Rewrite => return Ok(Url::parse(&format!("{target}{}", &iri[pattern.len()..])).ok()),
                // Only the delegates are asked from here on.
                Kind::Delegate => pending.clear(),
                Kind::Next => {}
            }
            for Entry { target, .. } in matches.into_iter().filter(|entry| entry.kind == kind).rev() {
                let warning = format!("{}: the catalog <{target}> is no local file, and was not read", path.display());
                match local_path(target).filter(|next| next.is_file()) {
                    Some(next) => pending.push(next),
                    None if self.warnings.contains(&warning) => {}
                    None => self.warnings.push(warning),
                }
            }
        }
        Ok(None)
    }
}

fn read_entries(path: &Path, budget: &Budget) -> Result<Vec<Entry>, Error> {
    let (text, root) = repair_xml(read_bytes(path, budget)?, &path.display().to_string(), budget)?;
    let (mut reader, entities) = (quick_xml::Reader::from_str(&text), Expansions::of(&text[..root]));
    let (mut entries, mut has_root) = (Vec::new(), false);
    // The base of each open element.
    let mut bases = vec![file_url(path)];
    loop {
        let event = reader.read_event().map_err(|error| {
            InputError::at(path.display(), text.as_bytes(), reader.error_position() as usize, error)
        })?;
        let element = match &event {
            Event::Start(element) | Event::Empty(element) => element,
            Event::End(_) => {
                bases.pop();
                continue;
            }
            Event::Eof if has_root => return Ok(entries),
            Event::Eof => return Err(InputError::new(path.display(), None, "this is no XML catalog").into()),
            _ => continue,
        };
        let attribute = |name: &str| entities.attribute_value(&element.try_get_attribute(name).ok()??.value).ok();
        let outer = bases.last().cloned().flatten();
        let base = attribute("xml:base").and_then(|base| outer.as_ref()?.join(&base).ok()).or(outer);
        let name = element.local_name();
        has_root |= name.as_ref() == b"catalog";
        let known = ELEMENTS.into_iter().find(|known| known.0.as_bytes() == name.as_ref());
        entries.extend(known.and_then(|(_, kind, pattern, target)| {
            let pattern = pattern.map_or(Some(String::new()), attribute)?;
            Some(Entry { kind, pattern, target: base.as_ref()?.join(&attribute(target)?).ok()? })
        }));
        if matches!(event, Event::Start(_)) {
            bases.push(base);
        }
    }
}
