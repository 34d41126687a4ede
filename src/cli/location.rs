//! Opens the store that `--location` names.

use super::{Console, Failure};
use oxigraph::store::Store;
use std::path::Path;

/// A file that is there while a store is being created, which takes RocksDB many steps.
const UNFINISHED: &str = "oxowl-unfinished";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Read,
    /// Creates the store if there is none.
    Write,
}

/// Whether there is a store. A folder that holds other things is an error, not a place for a new one.
pub(super) fn exists(path: &Path) -> Result<bool, Failure> {
    if !cfg!(feature = "rocksdb") {
        return Err(without_rocksdb());
    }
    let is_empty = || {
        path.read_dir()
            .is_ok_and(|mut entries| entries.all(|entry| entry.is_ok_and(|entry| entry.file_name() == "lost+found")))
    };
    match path.join("CURRENT").is_file() {
        _ if path.join(UNFINISHED).is_file() => Ok(false),
        false if path.exists() && !is_empty() => {
            Err(Failure::input(path.display(), "this is neither an Oxigraph store nor an empty folder"))
        }
        exists => Ok(exists),
    }
}

/// Any name in a store's folder may be one of RocksDB's.
pub(super) fn keep_out(output: &Path, store: &Path) -> Result<(), Failure> {
    let folder = std::path::absolute(output).ok().and_then(|output| output.parent()?.canonicalize().ok());
    if output != Path::new("-") && folder.is_some() && folder == store.canonicalize().ok() {
        return Err(Failure::Usage(format!("{} is inside the store: write it elsewhere", output.display())));
    }
    Ok(())
}

pub(super) fn open_existing(path: &Path, access: Access) -> Result<Store, Failure> {
    if exists(path)? { open(path, access) } else { Err(Failure::input(path.display(), "there is no store here")) }
}

#[cfg(feature = "rocksdb")]
pub(super) fn open(path: &Path, access: Access) -> Result<Store, Failure> {
    let store = match access {
        Access::Read => Store::open_read_only(path),
        Access::Write => open_for_writing(path),
    };
    store.map_err(|error| match error.to_string() {
        cause if cause.contains("lock file") => {
            Failure::input(path.display(), "another process has this store open for writing")
        }
        cause => Failure::input(path.display(), format!("cannot open the store: {cause}")),
    })
}

/// Also mends what a killed process has left.
#[cfg(feature = "rocksdb")]
fn open_for_writing(path: &Path) -> Result<Store, oxigraph::store::StorageError> {
    std::fs::create_dir_all(path)?;
    if !path.join("CURRENT").exists() {
        std::fs::File::create(path.join(UNFINISHED))?;
    }
    let store = Store::open(path)?;
    // The lock is ours now, so no bulk load is under way.
    for entry in path.read_dir()? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if name == UNFINISHED || name.starts_with("bulk-") && name.ends_with(".sst") {
            std::fs::remove_file(path.join(name))?;
        }
    }
    Ok(store)
}

#[cfg(not(feature = "rocksdb"))]
pub(super) fn open(_: &Path, _: Access) -> Result<Store, Failure> {
    Err(without_rocksdb())
}

fn without_rocksdb() -> Failure {
    Failure::Usage(
        "--location needs RocksDB, which this build does not have. Install libclang and a C++ compiler, then install \
         oxowl again with `--features rocksdb`"
            .to_owned(),
    )
}

/// Makes what was committed survive a power cut. A failure does not undo the write, and so is no error.
pub(super) fn flush(store: &Store, console: &Console) {
    #[cfg(feature = "rocksdb")]
    if let Err(error) = store.flush() {
        console.warn(&[format!("the store has the write, but a power cut could lose it: {error}")]);
    }
    _ = (store, console);
}
