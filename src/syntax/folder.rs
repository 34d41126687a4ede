//! The documents in a folder.

use super::Format;
use crate::error::InputError;
use std::path::{Path, PathBuf};

fn is_catalog(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with("catalog"))
        && Format::extension_of(path).0 == "xml"
}

/// Whether it is a file with the extension of an RDF or OWL syntax.
pub(super) fn is_document(path: &Path) -> bool {
    let extension = Format::extension_of(path).0;
    extension != "json" && Format::from_name(&extension).is_some() && !is_catalog(path) && path.is_file()
}

/// A file, or the documents in and below a folder, by their extensions, sorted. Hidden ones and catalogs do not count.
pub(crate) fn files_in(folder: &Path, warnings: &mut Vec<String>) -> Result<Vec<PathBuf>, InputError> {
    if !folder.is_dir() {
        return Ok(vec![folder.to_owned()]);
    }
    let (mut open, mut found, mut others) = (vec![folder.to_owned()], Vec::new(), 0);
    while let Some(folder) = open.pop() {
        let fail = |error| InputError::new(folder.display(), None, error);
        for entry in folder.read_dir().map_err(fail)? {
            let entry = entry.map_err(fail)?;
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            match entry.file_type().map_err(fail)? {
                _ if name.starts_with('.') || is_catalog(&path) => {}
                // Links to folders are not followed, so there are no loops.
                kind if kind.is_dir() => open.push(path),
                _ if is_document(&path) => found.push(path),
                _ => others += 1,
            }
        }
    }
    if found.is_empty() {
        let cause = match folder.join("CURRENT").is_file() {
            true => "this is a store: give it with --location",
            false => "this folder has no file with the extension of an RDF or OWL syntax",
        };
        return Err(InputError::new(folder.display(), None, cause));
    }
    if others > 0 {
        warnings.push(format!("{}: {others} of its files were not read, for their extensions", folder.display()));
    }
    found.sort_unstable();
    Ok(found)
}
