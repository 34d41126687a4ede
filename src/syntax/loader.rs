//! Reads files, and what they import, into one dataset.

use super::catalog::{Catalog, file_url, ontology_key};
use super::decode::{decode_utf8, read_error, unpack};
use super::rdf::{self, BadLines, Sink};
use super::sniff::Start;
use super::structure::Translator;
use super::{Format, Input, Share, folder, functional, manchester, owl_xml};
use crate::budget::Budget;
use crate::error::{Error, InputError};
use crate::model::vocabulary::{IMPORTS, ONTOLOGY, TYPE, VERSION_IRI};
use crate::model::{Dataset, Graph, Prefixes, Run, TermId};
use crate::report::Skipped;
use oxigraph::model::GraphName;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

const CATALOG_NAME: &str = "catalog-v001.xml";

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
}

#[derive(Clone, Copy)]
enum Place {
    Graph(Graph),
    /// A whole file, by its position among the sources.
    File(usize),
}

/// What the sources say about ontologies.
#[derive(Default)]
struct Headers {
    /// Where each ontology is, by every name that it has.
    places: FxHashMap<String, Place>,
    /// Imports that have not been followed, with the run that asks.
    imports: Vec<(TermId, Run)>,
}

/// What is said of a document's format.
#[derive(Clone, Copy)]
pub(crate) enum Label {
    /// By the user, who is believed.
    Given(Format),
    /// By a name or a media type, which may be wrong.
    Promised(Option<Format>),
}

/// Says whether there was anything to read.
fn read_into(sink: &mut Sink<'_>, reader: impl Read + Send, label: Label, base: Option<&str>) -> Result<bool, Error> {
    let (bytes, rest) = unpack(reader, sink.budget).map_err(|error| read_error(sink.name(), error))?;
    if bytes.trim_ascii().is_empty() && bytes.len() < 1000 {
        return Ok(false);
    }
    let start = Start::new(&bytes);
    if let Some(cause) = start.impostor() {
        return Err(sink.error(None, cause).into());
    }
    let mut format = match label {
        Label::Given(format) => Some(format),
        Label::Promised(format) => start.format(format),
    };
    // Skipping a line loses less than skipping to the next full stop.
    if sink.bad_lines.is_some() && matches!(format, None | Some(Format::TriG)) && start.is_by_line() {
        format = Some(Format::NQuads);
    }
    let mut reader = Cursor::new(bytes).chain(rest);
    let Some(format) = format.filter(|format| format.rdf().is_none()) else {
        return rdf::read(reader, format.and_then(Format::rdf), base, sink).map(|()| true);
    };
    if sink.share.is_some_and(|share| !share.is_home()) {
        return Ok(true);
    }
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map_err(|error| read_error(sink.name(), error))?;
    let (text, root) = match format {
        Format::OwlXml => rdf::repair_xml(bytes, sink.name(), sink.budget)?,
        _ => (decode_utf8(bytes, sink.name())?, 0),
    };
    Translator::new(sink, &Prefixes::default(), base).run(&text, |translator| match format {
        Format::OwlXml => owl_xml::read(&text, root, translator),
        Format::Manchester => manchester::Parser::new(&text, Default::default(), translator)?.document(),
        _ => functional::Parser::new(&text, translator).document(),
    })?;
    Ok(true)
}

/// Reads one document and nothing that it imports.
pub(crate) fn read_document(
    reader: impl Read + Send,
    name: &str,
    label: Label,
    base: Option<&str>,
    budget: &Budget,
) -> Result<Dataset, Error> {
    let mut dataset = Dataset::default();
    read_into(&mut Sink::new(&mut dataset, name.to_owned(), None, budget), reader, label, base)?;
    Ok(dataset)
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
                self.read_stream(lines, format!("{}{place}", path.display()), Label::Given(format), base, None)?;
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
        // A URL may keep characters that an IRI must not have.
        let url = file_url(path)
            .map(|url| url.as_str().replace('[', "%5B").replace(']', "%5D").replace('|', "%7C").replace('^', "%5E"));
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

    /// Follows the imports of `graphs`, or of every graph.
    pub fn finish(mut self, graphs: Option<&[GraphName]>) -> Result<Input, Error> {
        self.input.graphs = graphs.map(|graphs| graphs.iter().map(|name| self.select(name)).collect());
        self.input.given_sources = self.input.dataset.sources.len();
        let given = self
            .options
            .catalog
            .as_deref()
            .map(|path| Catalog::read(path, self.budget))
            .transpose()?
            .unwrap_or_default();
        let (mut headers, mut followed, mut missing) = (Headers::default(), FxHashSet::default(), Vec::new());
        let mut imports = Vec::new();
        self.read_headers(0, &mut headers);
        while let Some(position) = headers.imports.iter().position(|(_, run)| self.input.is_read(run)) {
            let (import, run) = headers.imports.remove(position);
            let Some(iri) = self.input.dataset.terms.iri(import).map(str::to_owned) else { continue };
            if !headers.places.contains_key(&ontology_key(&iri)) && followed.insert((import, run.source)) {
                self.import(&iri, &run, &given, &mut headers)?;
            }
            match (headers.places.get(&ontology_key(&iri)), &mut self.input.graphs) {
                (Some(&Place::Graph(graph)), Some(graphs)) => _ = graphs.insert(graph),
                (Some(&Place::File(source)), _) => _ = self.input.imported.insert(source),
                (Some(_), None) => {}
                (None, _) => missing.push((iri, run.source)),
            }
            imports.push(import);
        }
        for import in imports {
            let place = self.input.dataset.terms.iri(import).and_then(|iri| headers.places.get(&ontology_key(iri)));
            let is_given = |place: &Place| !matches!(*place, Place::File(source) if source >= self.input.given_sources);
            self.input.found_imports.extend(place.map(|place| (import, is_given(place))));
        }
        for (iri, source) in missing {
            // A later import may have brought it in after all.
            if headers.places.insert(ontology_key(&iri), Place::File(source)).is_none() {
                let importer = &self.input.dataset.sources[source];
                self.input.warnings.push(format!(
                    "{importer}: the import <{iri}> was not found; give its file too, or name it in a catalog"
                ));
                self.input
                    .skipped
                    .push(Skipped { axiom: format!("Import(<{iri}>)"), reason: "the import was not found".to_owned() });
            }
        }
        self.input.report_ill_typed();
        self.input.files.extend(self.paths.into_values());
        Ok(self.input)
    }

    fn select(&mut self, name: &GraphName) -> Graph {
        let graph = self.input.dataset.terms.intern_graph(name.as_ref());
        if !self.input.dataset.runs.iter().any(|run| run.graph == graph) {
            self.input.warnings.push(if graph.is_some() {
                format!("the graph {name} is empty")
            } else {
                "the default graph is empty".to_owned()
            });
        }
        graph
    }

    fn read_headers(&self, first_run: usize, headers: &mut Headers) {
        let dataset = &self.input.dataset;
        for run in dataset.runs[first_run..].iter().filter(|run| !Input::is_own(run.graph)) {
            let mut names: Vec<TermId> = run.graph.into_iter().collect();
            for triple in dataset.triples_of(run) {
                match (triple.predicate, triple.object) {
                    (TYPE, ONTOLOGY) => names.push(triple.subject),
                    (VERSION_IRI, version) => names.push(version),
                    (IMPORTS, import) => headers.imports.push((import, run.clone())),
                    _ => {}
                }
            }
            let url = self.paths.get(&run.source).and_then(|path| file_url(path));
            for name in
                names.into_iter().filter_map(|name| dataset.terms.iri(name)).chain(url.as_ref().map(url::Url::as_str))
            {
                let place = if run.graph.is_none() && url.is_some() {
                    Place::File(run.source)
                } else {
                    Place::Graph(run.graph)
                };
                let known = headers.places.entry(ontology_key(name)).or_insert(place);
                if self.input.is_read(run) {
                    *known = place;
                }
            }
        }
    }

    /// Reads the file that a catalog gives for `iri` into the importing graph, if there is one.
    fn import(&mut self, iri: &str, importer: &Run, given: &Catalog, headers: &mut Headers) -> Result<(), Error> {
        let mut path = given.locate(iri);
        // An imported file in a subfolder often relies on the catalog of the file that imported it.
        for source in std::iter::once(importer.source).chain(0..importer.source) {
            let beside = self.paths.get(&source).map(|file| file.with_file_name(CATALOG_NAME));
            if let Some(catalog) = beside.filter(|catalog| path.is_none() && catalog.is_file()) {
                path = Catalog::read(&catalog, self.budget)?.locate(iri);
                self.input.files.push(catalog);
            }
        }
        let Some(path) = path else { return Ok(()) };
        if !path.is_file() {
            self.input.warnings.push(format!("a catalog maps <{iri}> to {}, which does not exist", path.display()));
            return Ok(());
        }
        let first_run = self.input.dataset.runs.len();
        let source = self.read_file(&path, None, Some(iri), importer.graph)?;
        self.read_headers(first_run, headers);
        if headers.places.insert(ontology_key(iri), Place::File(source)).is_none() {
            self.input.warnings.push(format!(
                "{}: read for the import <{iri}>, but it gives its ontology another IRI",
                path.display()
            ));
        }
        Ok(())
    }
}
