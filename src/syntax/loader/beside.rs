//! Finds an imported ontology among the files in the importing file's folder.

use super::document::read_into;
use super::{Label, Loader};
use crate::budget::Budget;
use crate::error::Error;
use crate::model::Dataset;
use crate::model::vocabulary::{IMPORTS, ONTOLOGY, TYPE, VERSION_IRI};
use crate::syntax::Format;
use crate::syntax::catalog::{file_iri, ontology_key};
use crate::syntax::decode::unpack;
use crate::syntax::folder::is_document;
use crate::syntax::rdf::Sink;
use rustc_hash::FxHashMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// How much of a file is searched for its header: first little, since most start with it, and never a whole dump.
const PREVIEW_BYTES: [u64; 2] = [1 << 16, 1 << 24];

/// For each folder that was searched, its documents with the keys of their ontology and version IRIs.
pub(super) type Neighbours = FxHashMap<PathBuf, Vec<(PathBuf, Vec<String>)>>;

/// The start of a file, unpacked, and cut after a tag or a line if there is more.
fn preview(path: &Path, length: u64, budget: &Budget) -> Option<(Vec<u8>, bool)> {
    let (mut bytes, rest) = unpack(File::open(path).ok()?, budget).ok()?;
    let is_whole = (rest.take(length).read_to_end(&mut bytes).ok()? as u64) < length;
    if !is_whole {
        bytes.truncate(memchr::memrchr2(b'\n', b'>', &bytes).map_or(0, |end| end + 1));
    }
    Some((bytes, is_whole))
}

/// A file that nobody asked for may be broken, so what precedes its first fault counts.
fn ontology_names(path: &Path, budget: &Budget) -> Vec<String> {
    let (label, base, mut names) = (Label::Promised(Format::promised_by(path)), file_iri(path), Vec::new());
    for length in PREVIEW_BYTES {
        let Some((bytes, is_whole)) = preview(path, length, budget) else { break };
        let mut dataset = Dataset::default();
        if memchr::memmem::find(&bytes, b"Ontology").is_some() {
            let mut sink = Sink::new(&mut dataset, String::new(), None, budget);
            sink.bad_lines = Some(Default::default());
            _ = read_into(&mut sink, &bytes[..], label, base.as_deref());
        }
        let terms = dataset.triples.iter().filter_map(|triple| match (triple.predicate, triple.object) {
            (TYPE, ONTOLOGY) => Some(triple.subject),
            (VERSION_IRI, version) => Some(version),
            _ => None,
        });
        // The OWL API's older files also give the type to what they import.
        let is_import = |name: &_| dataset.triples.iter().any(|it| (it.predicate, it.object) == (IMPORTS, *name));
        names
            .extend(terms.filter(|name| !is_import(name)).filter_map(|name| dataset.terms.iri(name)).map(ontology_key));
        if is_whole || !names.is_empty() {
            break;
        }
    }
    names.into_iter().chain(base).collect()
}

/// A file's name up to its first dot.
fn stem(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

impl Loader<'_> {
    /// The file beside a source that has this IRI. Among several, one that is named after it, or else none.
    pub(super) fn find_beside(&mut self, iri: &str, source: usize) -> Result<Option<PathBuf>, Error> {
        let Some(folder) = self.paths.get(&source).and_then(|path| path.parent()) else { return Ok(None) };
        if !self.neighbours.contains_key(folder) {
            let entries = folder.join(".").read_dir().into_iter().flatten().flatten();
            let names = entries.map(|entry| entry.file_name()).filter(|name| !name.to_string_lossy().starts_with('.'));
            let is_unread = |path: &PathBuf| path.canonicalize().is_ok_and(|real| !self.sources.contains_key(&real));
            let mut files =
                Vec::from_iter(names.map(|name| folder.join(name)).filter(|it| is_document(it) && is_unread(it)));
            files.sort_unstable();
            let names = Vec::from_iter(files.iter().map(|file| ontology_names(file, self.budget)));
            self.budget.check()?;
            self.neighbours.insert(folder.to_owned(), files.into_iter().zip(names).collect());
        }
        let key = ontology_key(iri);
        let found = Vec::from_iter(self.neighbours[folder].iter().filter(|it| it.1.contains(&key)).map(|it| &it.0));
        let file_name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let last = key.rsplit(['/', ':']).next().unwrap_or(&key);
        let chosen = (found.iter().find(|path| file_name(path) == last))
            .or_else(|| found.iter().find(|path| stem(&file_name(path)) == stem(last)))
            .or_else(|| found.first().filter(|first| found.iter().all(|it| it.file_stem() == first.file_stem())));
        if found.len() > 1 {
            let files = Vec::from_iter(found.iter().map(|path| path.display().to_string())).join(", ");
            let choice = chosen.map_or("none".to_owned(), |path| path.display().to_string());
            self.input
                .warnings
                .push(format!("several files have the ontology <{iri}>, and {choice} was read: {files}"));
        }
        Ok(chosen.map(|path| (*path).clone()))
    }
}
