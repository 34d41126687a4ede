//! Takes one document out of everything that was read.

use super::catalog::ontology_key;
use super::mapping::read_document;
use super::{Input, map_to_owl};
use crate::model::vocabulary::{ANNOTATED_SOURCE, IMPORTS, ONTOLOGY, TYPE, VARIABLE, VARIABLE_ID, VERSION_IRI};
use crate::model::{Document, Graph, Interner, Ontology, Run, TermId, TermSet, Triple};
use crate::report::Skipped;
use rustc_hash::{FxHashMap, FxHashSet};

impl Input {
    /// The quads of the sources that the user named, or with `merges` of their imports too. An import that is among
    /// them is no longer asked for, and `merges` also takes its header out.
    pub fn own_quads(&self, merges: bool) -> Interner<(Triple, Graph)> {
        let is_own = |run: &&Run| merges || run.source < self.given_sources || self.typed_sources.contains(&run.source);
        let runs = self.dataset.runs.iter().filter(|run| self.is_read(run)).filter(is_own);
        let is_merged = |triple: &Triple| {
            triple.predicate == IMPORTS && self.found_imports.iter().any(|it| it.0 == triple.object && (merges || it.1))
        };
        let quads = runs.flat_map(|run| self.dataset.triples_of(run).iter().map(move |&triple| (triple, run)));
        let (main, merged) = if merges { self.headers(quads.clone()) } else { Default::default() };
        let quads = quads.filter(|(triple, _)| !is_merged(triple)).filter_map(|(triple, run)| match main {
            _ if !merged.contains(triple.subject) => Some((triple, run.graph)),
            // An import that was not found is still needed.
            Some(subject) if triple.predicate == IMPORTS => Some((Triple { subject, ..triple }, run.graph)),
            _ => None,
        });
        quads.collect()
    }

    /// The ontology that the imports are merged into, and the nodes that make up the headers of those.
    fn headers<'a>(&self, quads: impl Iterator<Item = (Triple, &'a Run)> + Clone) -> (Option<TermId>, TermSet) {
        let key = |name| self.dataset.terms.iri(name).map(ontology_key);
        let found: FxHashSet<String> = self.found_imports.iter().filter_map(|import| key(import.0)).collect();
        let is_found = |name| key(name).is_some_and(|key| found.contains(&key));
        let is_imported = |&(triple, run): &(Triple, &Run)| match (triple.predicate, triple.object) {
            (TYPE, ONTOLOGY) => run.source >= self.given_sources || is_found(triple.subject),
            (VERSION_IRI, version) => is_found(version),
            _ => false,
        };
        let mut merged: TermSet = quads.clone().filter(is_imported).map(|(triple, _)| triple.subject).collect();
        let triples = quads.map(|(triple, _)| triple);
        // Imports may form a cycle, whose first ontology then stays.
        let importers = triples.clone().filter(|triple| triple.predicate == IMPORTS).map(|triple| triple.subject);
        let main = importers.min_by_key(|&importer| merged.contains(importer));
        main.into_iter().for_each(|main| merged.remove(main));
        let sources = Vec::from_iter(triples.filter(|triple| triple.predicate == ANNOTATED_SOURCE));
        while sources.iter().filter(|it| merged.contains(it.object) && merged.insert(it.subject)).count() > 0 {}
        (main, merged)
    }

    /// The document that [`Self::own_quads`] make, and what has no place in it.
    pub fn document(&mut self, merges: bool) -> (Document, Vec<Skipped>) {
        let own = self.own_quads(merges).into_iter().map(|quad| quad.0).collect();
        read_document(&self.dataset, &self.slices(), &own)
    }

    /// Gives an IRI to each blank node that stands where only RDF lets one: as a class, or as a rule's variable.
    /// With `is_grounding`, also to each individual that a variable may stand for.
    pub fn name_blank_nodes(&mut self, is_grounding: bool) {
        // A name can mend a malformed axiom, whose other blank nodes then need one.
        while self.name_some_blank_nodes(is_grounding) {}
    }

    fn name_some_blank_nodes(&mut self, is_grounding: bool) -> bool {
        let (slices, terms) = (self.slices(), &self.dataset.terms);
        let kinds = map_to_owl(Ontology::default(), &self.dataset, &slices).ontology.kinds;
        let triples = || slices.iter().copied().flatten();
        let variables = triples().filter(|it| (it.predicate, it.object) == (TYPE, VARIABLE)).map(|it| it.subject);
        let has_variables = || triples().any(|it| it.predicate == VARIABLE_ID || it.object == VARIABLE);
        let individuals = (is_grounding && has_variables()).then(|| kinds.individuals.iter()).into_iter().flatten();
        let nodes: Interner<_> =
            kinds.classes.iter().chain(variables).chain(individuals).filter(|&it| terms.is_blank(it)).collect();
        let terms = &mut self.dataset.terms;
        let names: FxHashMap<_, _> = nodes.into_iter().map(|node| (node, terms.fresh_name("node"))).collect();
        let name = |_: &mut _, node| names.get(&node).copied().unwrap_or(node);
        let rename = |triple: &mut Triple| *triple = triple.map(|term| terms.map_blank_nodes(term, name));
        self.dataset
            .triples
            .iter_mut()
            .chain(self.dataset.places.iter_mut().map(|place| &mut place.0))
            .for_each(rename);
        !names.is_empty()
    }
}
