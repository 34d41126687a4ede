//! The documents in a folder.

use super::Format;
use crate::error::InputError;
use std::path::{Path, PathBuf};

/// Those in and below it, by their extensions, sorted, and how many other files there are. Hidden ones and catalogs do not count.
pub(super) fn documents(folder: &Path) -> Result<(Vec<PathBuf>, usize), InputError> {
    let (mut open, mut found, mut others) = (vec![folder.to_owned()], Vec::new(), 0);
    while let Some(folder) = open.pop() {
        let fail = |error| InputError::new(folder.display(), None, error);
        for entry in folder.read_dir().map_err(fail)? {
            let entry = entry.map_err(fail)?;
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            let extension = Format::extension_of(&path).0;
            match entry.file_type().map_err(fail)? {
                _ if name.starts_with('.') || name.starts_with("catalog") && extension == "xml" => {}
                // A link to a folder is none, so there are no loops.
                kind if kind.is_dir() => open.push(path),
                _ if path.is_file() && extension != "json" && Format::from_name(&extension).is_some() => {
                    found.push(path)
                }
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
    found.sort_unstable();
    Ok((found, others))
}
