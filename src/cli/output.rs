//! Files that appear whole or not at all.

use super::Failure;
use super::terminal::Terminal;
use flate2::write::GzEncoder;
use std::fs::{File, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

pub(super) struct Output {
    name: String,
    /// `None` is standard output.
    file: Option<File>,
    /// Where the file is being written, and where it goes when it is done.
    draft: Option<(TempPath, PathBuf)>,
}

fn real_path(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|_| std::path::absolute(path))
}

impl Output {
    pub fn standard() -> Self {
        Self { name: "standard output".to_owned(), file: None, draft: None }
    }

    pub fn create(path: &Path, inputs: &[PathBuf]) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Ok(Self::standard());
        }
        let name = path.display().to_string();
        let fail = |error| Failure::Output(path.display().to_string(), error);
        let existing = path.metadata().ok();
        // A device or a pipe cannot be replaced.
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self {
                name,
                file: Some(OpenOptions::new().write(true).open(path).map_err(fail)?),
                draft: None,
            });
        }
        let target = real_path(path).map_err(fail)?;
        let folder = target.parent().unwrap_or(&target);
        folder.metadata().map_err(fail)?;
        // Opened by hand, so that it gets the permissions of any new file.
        let draft =
            tempfile::Builder::new().prefix(".oxowl-").make_in(folder, |path| File::create_new(path)).map_err(fail)?;
        let (file, draft) = draft.into_parts();
        super::supervisor::note_draft(&draft);
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions()).map_err(fail)?;
        }
        let output = Self { name, file: Some(file), draft: Some((draft, target)) };
        output.spare(inputs).map(|()| output)
    }

    pub fn replaces(&self, path: &Path) -> bool {
        let path = if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
        self.draft.as_ref().is_some_and(|(_, target)| real_path(path).is_ok_and(|path| path == *target))
    }

    /// Refuses to replace any of `inputs`.
    pub fn spare(&self, inputs: &[PathBuf]) -> Result<(), Failure> {
        if inputs.iter().any(|input| self.replaces(input)) {
            return Err(Failure::Usage(format!("{} is an input, and would be overwritten", self.name)));
        }
        Ok(())
    }

    /// Lets `write` fill the output. Its outer error is about the output, its inner one about anything else.
    pub fn fill(self, write: impl FnOnce(&mut dyn Write) -> io::Result<Result<(), Failure>>) -> Result<(), Failure> {
        let fail = |error| Failure::Output(self.name.clone(), error);
        let mut writer: Box<dyn Write> = match self.file {
            Some(file) if file.is_terminal() => Box::new(Terminal::new(file)),
            Some(file) => Box::new(file),
            None if io::stdout().is_terminal() => Box::new(Terminal::new(io::stdout().lock())),
            None => Box::new(io::stdout().lock()),
        };
        write(&mut writer).map_err(fail)??;
        writer.flush().map_err(fail)?;
        drop(writer);
        self.draft.map_or(Ok(()), |(draft, target)| draft.persist(target).map_err(|error| fail(error.error)))
    }

    /// The same, compressed as the extension `packing` says.
    pub fn fill_packed(
        self,
        packing: Option<&str>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<Result<(), Failure>>,
    ) -> Result<(), Failure> {
        self.fill(|writer| match packing {
            None => write(writer),
            Some(".gz") => {
                let mut encoder = GzEncoder::new(writer, flate2::Compression::default());
                write(&mut encoder).and_then(|outcome| encoder.finish().map(|_| outcome))
            }
            Some(".bz2") => {
                let mut encoder = bzip2::write::BzEncoder::new(writer, bzip2::Compression::default());
                write(&mut encoder).and_then(|outcome| encoder.finish().map(|_| outcome))
            }
            Some(_) => {
                let mut encoder = zstd::Encoder::new(writer, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                write(&mut encoder).and_then(|outcome| encoder.finish().map(|_| outcome))
            }
        })
    }

    pub fn write_all(self, content: impl AsRef<[u8]>) -> Result<(), Failure> {
        self.fill(|writer| writer.write_all(content.as_ref()).map(Ok))
    }
}
