//! Reads all of an ontology, for it to be written again.

use super::{Mapper, Mapping, Statement, map_with};
use crate::model::vocabulary::*;
use crate::model::{
    Annotation, Axiom, Content, Dataset, Document, Entry, Interner, Ontology, PropertyKind, TermId, TermSet, Triple,
};
use crate::report::Skipped;
use rustc_hash::{FxHashMap, FxHashSet};

const NO_PLACE: &str = "OWL 2 has no place for this triple";
/// Annotations of annotations that go deeper are left out.
const MAX_DEPTH: usize = 100;

struct Reader<'a> {
    mapping: &'a Mapping,
    axioms: FxHashMap<Triple, Axiom>,
    /// The triples of nodes that may have annotations.
    about: FxHashMap<TermId, Vec<Triple>>,
    /// The `owl:Annotation` nodes of each triple.
    reifications: FxHashMap<Triple, Vec<TermId>>,
    taken: FxHashSet<Triple>,
    /// The properties that stand where only an annotation property can.
    annotating: TermSet,
}

/// Whether the triple is a piece of an expression or an axiom, and says nothing by itself.
fn is_piece(triple: Triple, dataset: &Dataset) -> bool {
    match triple.predicate {
        TYPE => {
            SYNTAX_TYPES.contains(&triple.object)
                || matches!(triple.object, RESTRICTION | LIST)
                || is_syntax_type(triple.object) && dataset.terms.is_blank(triple.subject)
        }
        INVERSE_OF => dataset.terms.is_blank(triple.subject),
        predicate => {
            matches!(predicate, FIRST | REST)
                || is_syntax_predicate(predicate) && !AXIOM_PREDICATES.contains(&predicate)
        }
    }
}

impl Mapper<'_> {
    fn reified(&self, node: TermId) -> Option<Triple> {
        let [source, property, target] =
            [ANNOTATED_SOURCE, ANNOTATED_PROPERTY, ANNOTATED_TARGET].map(|it| self.only(node, it).ok());
        Some(Triple::new(source?, property?, target?))
    }
}

/// The document that `own` holds, and what of it has no place in one. `all` has its imports too.
pub(crate) fn read_document(dataset: &Dataset, all: &[&[Triple]], own: &Interner<Triple>) -> (Document, Vec<Skipped>) {
    let (mut mapping, (axioms, reified)) = map_with(Ontology::default(), dataset, all, |mapper| {
        let nodes = own.iter().filter(|triple| triple.predicate == TYPE && matches!(triple.object, AXIOM | ANNOTATION));
        let reified: Vec<(Triple, Triple)> =
            nodes.filter_map(|&node| Some((node, mapper.reified(node.subject)?))).collect();
        // An annotated axiom may be spelt a second time, with blank nodes of its own.
        let mains = own.iter().chain(reified.iter().map(|it| &it.1)).copied();
        let mains: Vec<Triple> =
            mains.filter(|&triple| mapper.landmarks.statement(triple) == Statement::Syntax).collect();
        (mains.into_iter().map(|triple| (triple, mapper.axiom(triple))).collect::<Vec<_>>(), reified)
    });
    let malformed: FxHashSet<Triple> = axioms.iter().filter(|it| it.1.is_err()).map(|it| it.0).collect();
    let axioms = axioms.into_iter().filter_map(|(triple, axiom)| Some((triple, axiom.ok()??))).collect();
    let (about, reifications, annotating) = Default::default();
    let mut reader = Reader { mapping: &mapping, axioms, about, reifications, taken: malformed, annotating };
    let mut document = reader.read(own, &reified, dataset);

    let is_lost = |triple: &&Triple| !reader.taken.contains(triple) && !is_piece(**triple, dataset);
    let lost =
        own.iter().filter(is_lost).map(|&it| Skipped { axiom: dataset.short_triple(it), reason: NO_PLACE.to_owned() });
    let (lost, annotating): (Vec<Skipped>, _) = (lost.collect(), reader.annotating);
    let logical = mapping.ontology.logical_properties(&Interner::default());
    let kinds = &mut mapping.ontology.kinds;
    kinds.annotation_properties.extend(annotating.iter().filter(|&name| !logical.contains(name)));
    for entry in &mut document.entries {
        if let Content::Declaration(sort @ RDF_PROPERTY, name) = &mut entry.content {
            *sort = match kinds.of_property(*name) {
                PropertyKind::Object => OBJECT_PROPERTY,
                PropertyKind::Data => DATATYPE_PROPERTY,
                PropertyKind::Annotation => ANNOTATION_PROPERTY,
            };
        }
    }
    let mut seen = FxHashSet::default();
    document.entries.retain(|entry| seen.insert((entry.content.clone(), entry.annotations.clone())));
    (Document { ontology: mapping.ontology, ..document }, [mapping.skipped, lost].concat())
}

impl Reader<'_> {
    fn read(&mut self, own: &Interner<Triple>, reified: &[(Triple, Triple)], dataset: &Dataset) -> Document {
        let (mut document, kinds) = (Document::default(), &self.mapping.ontology.kinds);
        let headers = own.iter().filter(|it| (it.predicate, it.object) == (TYPE, ONTOLOGY)).map(|it| it.subject);
        let described: TermSet = own.iter().filter(|it| it.predicate != TYPE).map(|it| it.subject).collect();
        let header = headers.min_by_key(|&header| !described.contains(header));
        for &triple in
            own.iter().filter(|it| self.mapping.landmarks.carriers.contains(it.subject) || Some(it.subject) == header)
        {
            self.about.entry(triple.subject).or_default().push(triple);
        }
        let mut annotated: FxHashMap<Content, Vec<TermId>> = FxHashMap::default();
        for &(node, triple) in reified {
            if node.object == ANNOTATION {
                self.reifications.entry(triple).or_default().push(node.subject);
            } else if let Some(content) = self.content(triple, dataset) {
                annotated.entry(content).or_default().push(node.subject);
            }
        }
        document.name = header.filter(|&header| dataset.terms.is_iri(header));
        document.annotations = header.map(|header| self.annotations(header, 0)).unwrap_or_default();
        for &triple @ Triple { subject, predicate, object } in own {
            match (predicate, self.content(triple, dataset)) {
                _ if self.taken.contains(&triple) => {}
                (IMPORTS, _) if dataset.terms.is_iri(object) => document.imports.push(object),
                (VERSION_IRI, _) if document.name == Some(subject) && document.version.is_none() => {
                    document.version = Some(object)
                }
                // The headers of further ontologies are merged away.
                (VERSION_IRI, _) if document.name != Some(subject) => {}
                (TYPE, _) if object == ONTOLOGY => {}
                (_, None) => continue,
                (_, Some(content)) => {
                    let has_own_node = matches!(predicate, MEMBERS | DISTINCT_MEMBERS)
                        || predicate == TYPE && SYNTAX_TYPES.contains(&object);
                    let nodes = if has_own_node { Some(vec![subject]) } else { annotated.get(&content).cloned() };
                    let sets = nodes.map_or(vec![Vec::new()], |nodes| {
                        nodes.into_iter().map(|it| self.annotations(it, 0)).collect()
                    });
                    if matches!(content, Content::Fact(_)) && kinds.is_vocabulary(subject) && !is_built_in(predicate) {
                        self.annotating.insert(predicate);
                    }
                    let entry = |annotations| Entry { content: content.clone(), annotations, origin: triple };
                    document.entries.extend(sets.into_iter().map(entry));
                }
            }
            self.taken.insert(triple);
        }
        document
    }

    fn content(&self, triple: Triple, dataset: &Dataset) -> Option<Content> {
        if self.mapping.statement(triple) != Statement::Syntax {
            return Some(Content::Fact(triple));
        }
        let sort = match (triple.predicate, triple.object) {
            (TYPE, CLASS | RDFS_CLASS) => CLASS,
            (TYPE, DATATYPE | DATA_RANGE) => DATATYPE,
            (TYPE, ANNOTATION_PROPERTY | ONTOLOGY_PROPERTY) => ANNOTATION_PROPERTY,
            (TYPE, sort @ (RDF_PROPERTY | OBJECT_PROPERTY | DATATYPE_PROPERTY | NAMED_INDIVIDUAL)) => sort,
            _ => return self.axioms.get(&triple).cloned().and_then(well_formed).map(Content::Axiom),
        };
        dataset.terms.is_iri(triple.subject).then_some(Content::Declaration(sort, triple.subject))
    }

    /// Sorted as they were read. Each triple is taken once, so that no cycle is followed.
    fn annotations(&mut self, node: TermId, depth: usize) -> Vec<Annotation> {
        let is_annotation = |triple: &Triple| triple.predicate != TYPE && !is_syntax_predicate(triple.predicate);
        let triples = self.about.get(&node).filter(|_| depth < MAX_DEPTH).cloned().unwrap_or_default();
        let mut annotations = Vec::new();
        for triple in triples.into_iter().filter(is_annotation) {
            self.taken.insert(triple);
            self.annotating.insert(triple.predicate);
            let nodes = self.reifications.remove(&triple);
            let sets = nodes.map_or(vec![Vec::new()], |nodes| {
                nodes.into_iter().map(|it| self.annotations(it, depth + 1)).collect()
            });
            annotations.extend(sets.into_iter().map(|annotations| Annotation {
                property: triple.predicate,
                value: triple.object,
                annotations,
            }));
        }
        annotations
    }
}

/// RDF allows lists that are too short for the other syntaxes. With one of those, most axioms say nothing.
fn well_formed(axiom: Axiom) -> Option<Axiom> {
    match axiom {
        Axiom::DisjointClasses(ref all) if all.len() < 2 => None,
        Axiom::DisjointProperties(ref all) if all.len() < 2 => None,
        Axiom::DifferentIndividuals(ref all) if all.len() < 2 => None,
        Axiom::DisjointUnion(whole, ref parts) if parts.len() < 2 => {
            Some(Axiom::EquivalentClasses(whole, *parts.first()?))
        }
        _ => Some(axiom),
    }
}
