//! [XML catalogs](https://www.oasis-open.org/committees/entity/spec.html), which say where imports are on disk.

use super::decode::read_bytes;
use super::rdf::repair_xml;
use crate::budget::Budget;
use crate::error::{Error, InputError};
use quick_xml::events::Event;
use std::path::{Path, PathBuf};
use url::Url;

#[derive(Default)]
pub(super) struct Catalog {
    exact: Vec<(String, Url)>,
    /// The start of an IRI, and what to put in its place.
    rewrites: Vec<(String, Url)>,
}

/// People are careless about the last character of an ontology's IRI.
pub(super) fn ontology_key(iri: &str) -> String {
    iri.trim_end_matches(['#', '/']).to_owned()
}

pub(super) fn file_url(path: &Path) -> Option<Url> {
    Url::from_file_path(std::path::absolute(path).ok()?).ok()
}

impl Catalog {
    pub fn read(path: &Path, budget: &Budget) -> Result<Self, Error> {
        let bytes = repair_xml(read_bytes(path, budget)?, &path.display().to_string(), budget)?.0.into_bytes();
        let mut reader = quick_xml::Reader::from_reader(bytes.as_slice());
        let (mut catalog, mut has_root) = (Self::default(), false);
        // The base of each open element.
        let mut bases = vec![file_url(path)];
        loop {
            let event = reader
                .read_event()
                .map_err(|error| InputError::at(path.display(), &bytes, reader.error_position() as usize, error))?;
            let element = match &event {
                Event::Start(element) | Event::Empty(element) => element,
                Event::End(_) => {
                    bases.pop();
                    continue;
                }
                Event::Eof if has_root => return Ok(catalog),
                Event::Eof => return Err(InputError::new(path.display(), None, "this is no XML catalog").into()),
                _ => continue,
            };
            let attribute = |name: &str| {
                Some(
                    element
                        .try_get_attribute(name)
                        .ok()??
                        .decode_and_unescape_value(reader.decoder())
                        .ok()?
                        .into_owned(),
                )
            };
            let outer = bases.last().cloned().flatten();
            let base = attribute("xml:base").and_then(|base| outer.as_ref()?.join(&base).ok()).or(outer);
            let entry = |from: &str, to: &str| Some((attribute(from)?, base.as_ref()?.join(&attribute(to)?).ok()?));
            match element.local_name().as_ref() {
                b"catalog" => has_root = true,
                b"uri" => catalog.exact.extend(entry("name", "uri")),
                b"rewriteURI" => catalog.rewrites.extend(entry("uriStartString", "rewritePrefix")),
                _ => {}
            }
            if matches!(event, Event::Start(_)) {
                bases.push(base);
            }
        }
    }

    /// The local file for an IRI.
    pub fn locate(&self, iri: &str) -> Option<PathBuf> {
        let exact =
            self.exact.iter().find(|(name, _)| ontology_key(name) == ontology_key(iri)).map(|(_, url)| url.clone());
        let rewritten = || {
            let (start, prefix) = self
                .rewrites
                .iter()
                .filter(|(start, _)| iri.starts_with(start))
                .max_by_key(|(start, _)| start.len())?;
            Url::parse(&format!("{prefix}{}", &iri[start.len()..])).ok()
        };
        exact.or_else(rewritten).filter(|url| url.scheme() == "file")?.to_file_path().ok()
    }
}
