//! Finds what is imported: among what has been read, through a catalog, or beside the importing file.

use super::Loader;
use crate::error::Error;
use crate::model::vocabulary::{IMPORTS, ONTOLOGY, TYPE, VERSION_IRI};
use crate::model::{Graph, Run, TermId};
use crate::report::Skipped;
use crate::syntax::Input;
use crate::syntax::catalog::{Catalogs, file_iri, ontology_key};
use oxigraph::model::GraphName;
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::PathBuf;

const CATALOG_NAME: &str = "catalog-v001.xml";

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

impl Loader<'_> {
    /// Follows the imports of `graphs`, or of every graph.
    pub fn finish(mut self, graphs: Option<&[GraphName]>) -> Result<Input, Error> {
        self.input.graphs = graphs.map(|graphs| graphs.iter().map(|name| self.select(name)).collect());
        self.input.given_sources = self.input.dataset.sources.len();
        let mut catalogs = Catalogs::new(self.budget);
        self.options.catalog.iter().try_for_each(|path| catalogs.read(path).map(drop))?;
        let (mut headers, mut followed, mut missing) = (Headers::default(), FxHashSet::default(), Vec::new());
        let mut imports = Vec::new();
        self.read_headers(0, &mut headers);
        while let Some(position) = headers.imports.iter().position(|(_, run)| self.input.is_read(run)) {
            let (import, run) = headers.imports.remove(position);
            let Some(iri) = self.input.dataset.terms.iri(import).map(str::to_owned) else { continue };
            if !headers.places.contains_key(&ontology_key(&iri)) && followed.insert((import, run.source)) {
                self.import(&iri, &run, &mut catalogs, &mut headers)?;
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
        self.input.files.extend(catalogs.files().cloned());
        self.input.warnings.append(&mut catalogs.warnings);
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
            let url = self.paths.get(&run.source).and_then(|path| file_iri(path));
            for name in names.into_iter().filter_map(|name| dataset.terms.iri(name)).chain(url.as_deref()) {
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

    /// The file that the given catalog has for `iri`, or else one that is beside a source.
    fn look_up(&self, iri: &str, importer: usize, catalogs: &mut Catalogs<'_>) -> Result<Option<PathBuf>, Error> {
        // An imported file in a subfolder often relies on the catalog of the file that imported it.
        let files = std::iter::once(importer).chain(0..importer).filter_map(|source| self.paths.get(&source));
        let beside = files.map(|file| file.with_file_name(CATALOG_NAME)).filter(|catalog| catalog.is_file());
        catalogs.locate(iri, self.options.catalog.iter().cloned().chain(beside))
    }

    /// Reads the file for `iri` into the importing graph, if there is one.
    fn import(
        &mut self,
        iri: &str,
        importer: &Run,
        catalogs: &mut Catalogs<'_>,
        headers: &mut Headers,
    ) -> Result<(), Error> {
        let (path, base) = match self.look_up(iri, importer.source, catalogs)? {
            Some(path) if path.is_file() => (path, Some(iri)),
            absent => {
                let warning =
                    |path: PathBuf| format!("a catalog maps <{iri}> to {}, which does not exist", path.display());
                self.input.warnings.extend(absent.map(warning));
                let Some(path) = self.find_beside(iri, importer.source)? else { return Ok(()) };
                (path, None)
            }
        };
        let first_run = self.input.dataset.runs.len();
        let source = self.read_file(&path, None, base, importer.graph)?;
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
