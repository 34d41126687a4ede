//! Reads files, and what they import, into one dataset.

mod beside;
mod document;
mod imports;

pub(crate) use document::{Label, read_document};

use super::catalog::file_iri;
use super::rdf::{BadLines, Sink};
use super::{Format, Input, Share, folder};
use crate::budget::Budget;
use crate::error::{Error, InputError};
use crate::model::{Dataset, Graph};
use document::read_into;
use rustc_hash::FxHashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub(crate) struct ReadOptions {
    pub format: Option<Format>,
    pub base: Option<String>,
    pub catalog: Option<PathBuf>,
    /// Whether bad lines are skipped.
    pub is_lenient: bool,
}

pub(crate) struct Loader<'a> {
    input: Input,
    options: &'a ReadOptions,
    budget: &'a Budget,
    /// The file behind each source that has one.
    paths: FxHashMap<usize, PathBuf>,
    /// The source of each file, by its real path.
    sources: FxHashMap<PathBuf, usize>,
    share: Option<Share>,
    neighbours: beside::Neighbours,
}

impl<'a> Loader<'a> {
    pub fn new(dataset: Dataset, options: &'a ReadOptions, budget: &'a Budget) -> Self {
        Self {
            input: Input { dataset, ..Input::default() },
            options,
            budget,
            paths: FxHashMap::default(),
            sources: FxHashMap::default(),
            share: None,
            neighbours: Default::default(),
        }
    }

    /// Reads a file or a folder that the user named. `-` is standard input.
    pub fn read(&mut self, path: &Path) -> Result<(), Error> {
        let (format, base) = (self.options.format, self.options.base.as_deref());
        if path == Path::new("-") {
            let label = format.map_or(Label::Promised(None), Label::Given);
            return self.read_stream(io::stdin(), "standard input".to_owned(), label, base, None);
        }
        let files = folder::files_in(path, &mut self.input.warnings)?;
        files.iter().try_for_each(|file| self.read_file(file, format, base, None).map(drop))
    }

    /// Reads a share of a file, and nothing that it imports.
    pub fn read_share(mut self, path: &Path, share: Share) -> Result<Input, Error> {
        let (format, base) = (self.options.format, self.options.base.as_deref());
        let lines = File::open(path).and_then(|file| share.lines_of(file, format, Format::promised_by(path)));
        match lines.map_err(|error| InputError::new(path.display(), None, error))? {
            Some((format, start, lines)) => {
                let place = if start > 0 { format!(" (after its first {start} bytes)") } else { String::new() };
                // All of these lines are ours.
                self.share = Some(Share::new(0, 1, 0));
                let read =
                    self.read_stream(lines, format!("{}{place}", path.display()), Label::Given(format), base, None);
                read.map_err(|error| Share::place_in_file(error, path, start))?;
            }
            None => {
                self.share = Some(share);
                self.read_file(path, format, base, None)?;
            }
        }
        self.input.report_ill_typed();
        Ok(self.input)
    }

    /// Takes the file as read. What the caller adds to the dataset next is from it.
    pub fn begin(&mut self, path: &Path) -> &mut Dataset {
        let source = self.input.dataset.sources.len();
        self.sources.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned()), source);
        self.paths.insert(source, path.to_owned());
        self.input.dataset.sources.push(path.display().to_string());
        &mut self.input.dataset
    }

    /// Returns the file's position among the sources. It is read only once.
    fn read_file(
        &mut self,
        path: &Path,
        format: Option<Format>,
        base: Option<&str>,
        graph: Graph,
    ) -> Result<usize, Error> {
        let file = File::open(path).map_err(|error| InputError::new(path.display(), None, error))?;
        let real_path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let source = self.input.dataset.sources.len();
        let first = *self.sources.entry(real_path).or_insert(source);
        if first < source {
            return Ok(first);
        }
        self.paths.insert(source, path.to_owned());
        let url = file_iri(path);
        self.read_stream(
            file,
            path.display().to_string(),
            format.map_or_else(|| Label::Promised(Format::promised_by(path)), Label::Given),
            base.or(url.as_deref()),
            graph,
        )?;
        Ok(source)
    }

    fn read_stream(
        &mut self,
        reader: impl Read + Send,
        name: String,
        label: Label,
        base: Option<&str>,
        graph: Graph,
    ) -> Result<(), Error> {
        let first_run = self.input.dataset.runs.len();
        let mut sink = Sink::new(&mut self.input.dataset, name, graph, self.budget);
        sink.bad_lines = self.options.is_lenient.then(Default::default);
        let before = sink.dataset.triples.len();
        sink.share = self.share;
        let has_text = read_into(&mut sink, reader, label, base)?;
        if self.share.is_some() {
            // Another process may have what this one lacks.
        } else if !has_text {
            self.input.warnings.push(format!("{} is empty", sink.name()));
        } else if sink.dataset.triples.len() == before {
            self.input.warnings.push(format!("{} has no triples", sink.name()));
        }
        // Every process of a cluster has seen the same flaws.
        if self.share.is_none_or(|share| share.is_home()) {
            self.input.warnings.extend(sink.flaws.warnings(sink.name()));
            self.input.skipped.extend(sink.flaws.skipped(sink.name()));
        }
        if let Some(BadLines { count: count @ 1.., first }) = sink.bad_lines.take() {
            self.input.warnings.push(format!("{}: bad lines were skipped, {count} in all", sink.name()));
            self.input.skipped.extend(first);
            self.input.skipped_lines += count;
        }
        if sink.dataset.runs[first_run..].iter().any(|run| Input::is_own(run.graph)) {
            let warning = format!(
                "{}: the graphs <urn:oxowl:inferred> and <urn:oxowl:meta> are oxowl's own, and were not read",
                sink.name()
            );
            self.input.warnings.push(warning);
            let runs = self.input.dataset.runs.split_off(first_run);
            self.input.dataset.runs.extend(runs.into_iter().filter(|run| !Input::is_own(run.graph)));
        }
        Ok(())
    }
}
