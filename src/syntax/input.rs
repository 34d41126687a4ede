//! Everything that was read, and the part that each triple plays.

use super::rdf::Sink;
use crate::budget::Budget;
use crate::error::Error;
use crate::model::triple_term::{leaves_of, triple_term_text};
use crate::model::vocabulary::{CONCLUSION_GRAPH, IMPORTED_GRAPH, INFERRED_GRAPH, META_GRAPH};
use crate::model::{Dataset, Dictionary, Graph, Graphs, Run, TermId, TermSet, Triple, Value};
use crate::report::Skipped;
use oxigraph::model::{GraphNameRef, Quad};
use rustc_hash::FxHashSet;
use std::time::Duration;

const ILL_TYPED: &str = "an ill-typed literal, whose value is not used, in";

fn is_ill_typed(term: TermId, terms: &Dictionary) -> bool {
    terms.text(term).ends_with('>') && terms.literal(term).is_some_and(|literal| Value::is_ill_typed(&literal))
}

#[derive(Default)]
pub(crate) struct Input {
    pub dataset: Dataset,
    /// The graphs to reason over. `None` is every graph but our own.
    pub(super) graphs: Option<FxHashSet<Graph>>,
    /// The files that those graphs import, which are read whatever graphs they have.
    pub(super) imported: FxHashSet<usize>,
    /// How many of the sources the user named. The others were imported.
    pub(super) given_sources: usize,
    /// The sources that were typed on the command line.
    pub(super) typed_sources: Vec<usize>,
    /// Each import that was found, and whether among the named sources.
    pub(super) found_imports: Vec<(TermId, bool)>,
    /// What could not be read. `complete` speaks only of what was.
    pub skipped: Vec<Skipped>,
    /// How many bad lines were skipped. `skipped` has the first of each file.
    pub skipped_lines: u64,
    pub warnings: Vec<String>,
    /// The files that were read, imports and their catalogs included.
    pub files: Vec<std::path::PathBuf>,
    pub load_time: Duration,
}

impl Input {
    /// All of the dataset.
    pub fn of(dataset: Dataset) -> Self {
        Self { dataset, ..Self::default() }
    }

    pub fn is_own(graph: Graph) -> bool {
        !Graphs::AllOfTheUsers.contains(graph)
    }

    pub fn is_read(&self, run: &Run) -> bool {
        let is_selected =
            |graphs: &FxHashSet<Graph>| graphs.contains(&run.graph) || self.imported.contains(&run.source);
        !Self::is_own(run.graph) && self.graphs.as_ref().is_none_or(is_selected)
    }

    /// The graphs that are read whole, and a name for what is read of others.
    pub fn scope(&self) -> Graphs {
        let only = |graphs: &FxHashSet<Graph>| {
            graphs.iter().copied().filter(|&graph| !Self::is_own(graph)).chain([Some(IMPORTED_GRAPH)]).collect()
        };
        self.graphs.as_ref().map_or(Graphs::AllOfTheUsers, only)
    }

    /// Reads all of each graph that an imported file has triples in, as a store would have to.
    pub fn read_whole_graphs(&mut self) {
        let imported = self.dataset.runs.iter().filter(|run| self.imported.contains(&run.source));
        self.graphs.iter_mut().for_each(|graphs| graphs.extend(imported.clone().map(|run| run.graph)));
    }

    fn slices_of(&self, is_wanted: impl Fn(&Run) -> bool) -> Vec<&[Triple]> {
        self.dataset.runs.iter().filter(|run| is_wanted(run)).map(|run| self.dataset.triples_of(run)).collect()
    }

    /// The triples to reason over.
    pub fn slices(&self) -> Vec<&[Triple]> {
        self.slices_of(|run| self.is_read(run))
    }

    /// The triples of which it is asked whether they follow.
    pub fn conclusion(&self) -> Vec<&[Triple]> {
        self.slices_of(|run| run.graph == Some(CONCLUSION_GRAPH))
    }

    /// Makes the conclusion the premise, and the premise the conclusion.
    pub fn swap_sides(&mut self) {
        let mut runs = std::mem::take(&mut self.dataset.runs);
        runs.retain(|run| self.is_read(run) || run.graph == Some(CONCLUSION_GRAPH));
        runs.iter_mut().for_each(|run| run.graph = (run.graph != Some(CONCLUSION_GRAPH)).then_some(CONCLUSION_GRAPH));
        (self.dataset.runs, self.graphs) = (runs, None);
    }

    /// Reasons over these triples too, whose terms are in another dictionary.
    pub fn add_axioms(&mut self, triples: &[Triple], terms: &Dictionary) {
        let own = &mut self.dataset.terms;
        let triples: Vec<Triple> = triples.iter().map(|it| it.map(|term| own.intern_text(terms.text(term)))).collect();
        self.imported.insert(self.dataset.sources.len());
        self.dataset.sources.push("the query".to_owned());
        self.dataset.extend(None, triples);
    }

    pub fn read_conclusion_quads(
        &mut self,
        quads: impl Iterator<Item = Result<Quad, Error>>,
        budget: &Budget,
    ) -> Result<(), Error> {
        let own = [INFERRED_GRAPH, META_GRAPH].map(|graph| self.dataset.terms.text(graph).to_owned());
        let mut sink = Sink::new(&mut self.dataset, "the conclusion".to_owned(), Some(CONCLUSION_GRAPH), budget);
        for quad in quads {
            let quad = quad?;
            // Such a node would stand for any term, which takes a look inside.
            if let Some(term) =
                triple_term_text(&quad.object).filter(|it| leaves_of(it).iter().any(|leaf| leaf.starts_with('_')))
            {
                return Err(sink
                    .error(None, format!("{term} has a blank node, and a triple term is compared only as a whole"))
                    .into());
            }
            if !own.contains(&quad.graph_name.to_string()) {
                sink.push(oxigraph::model::TripleRef::from(quad.as_ref()).in_graph(GraphNameRef::DefaultGraph))?;
            }
        }
        Ok(())
    }

    /// Takes all that `other` reasons over as the conclusion.
    pub fn set_conclusion(&mut self, other: &Self, budget: &Budget) -> Result<(), Error> {
        other.dataset.prefixes.iter().for_each(|(name, namespace)| self.dataset.prefixes.declare(name, namespace));
        self.warnings.extend_from_slice(&other.warnings);
        let quads = other.slices().into_iter().flatten().filter_map(|&triple| other.dataset.terms.quad((triple, None)));
        self.read_conclusion_quads(quads.map(Ok), budget)
    }

    /// Keeps the report of ill-typed literals up to date, and says whether it changed.
    pub fn revise_ill_typed(&mut self, added: &[Triple], removed: &[Triple]) -> bool {
        let (dataset, before) = (&self.dataset, self.skipped.len());
        let named = |triples: &[Triple]| -> Vec<String> {
            let ill_typed = triples.iter().filter(|triple| is_ill_typed(triple.object, &dataset.terms));
            ill_typed.map(|&triple| dataset.short_triple(triple)).collect()
        };
        let (added, removed) = (named(added), named(removed).into_iter().collect::<FxHashSet<_>>());
        self.skipped.retain(|entry| !removed.contains(&entry.axiom));
        let has_changed = self.skipped.len() < before || !added.is_empty();
        self.skipped.extend(added.into_iter().map(|axiom| Skipped { axiom, reason: format!("{ILL_TYPED} the store") }));
        has_changed
    }

    /// Reports each triple whose literal is none of its datatype's values. A store would forget that of some.
    pub(super) fn report_ill_typed(&mut self) {
        let (dataset, terms) = (&self.dataset, &self.dataset.terms);
        let ill_typed = terms.select(|id| terms.is_literal(id) && is_ill_typed(id, terms));
        if ill_typed.is_empty() {
            return;
        }
        let (ill_typed, mut seen) = (TermSet::from_iter(ill_typed), FxHashSet::default());
        let mut skipped = Vec::new();
        for run in dataset.runs.iter().filter(|run| self.is_read(run)) {
            for &triple in dataset
                .triples_of(run)
                .iter()
                .filter(|&&triple| ill_typed.contains(triple.object) && seen.insert(triple))
            {
                let reason = format!("{ILL_TYPED} {}", dataset.sources[run.source]);
                skipped.push(Skipped { axiom: dataset.short_triple(triple), reason });
            }
        }
        self.skipped.extend(skipped);
    }
}
