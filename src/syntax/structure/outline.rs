//! A whole document as trees, ready to be written.

use super::{Builder, ENTITIES, Item, Kind, Translator};
use crate::budget::Budget;
use crate::error::{Error, InputError};
use crate::model::vocabulary::{NAMED_INDIVIDUAL, SELF_BINDER, SELF_REFERENCE, is_built_in};
use crate::model::{Axiom, Content, Dataset, Datatype, Document, Interner, Ontology, Prefixes, TermId, Triple};
use crate::syntax::rdf::Sink;

/// How many expressions one axiom may have when it is written out.
pub(crate) const MAX_EXPRESSIONS: usize = 1_000_000;

pub(crate) struct Outline {
    pub(in crate::syntax) name: Option<TermId>,
    pub(in crate::syntax) version: Option<TermId>,
    /// The imports, the annotations, the declarations, and the other axioms.
    pub(in crate::syntax) members: Vec<Item>,
}

fn collect_entities(item: &Item, entities: &mut Interner<(TermId, TermId)>) {
    match &item.kind {
        Kind::Call(_, arguments) => arguments.iter().for_each(|argument| collect_entities(argument, entities)),
        Kind::Entity(sort, name) => _ = entities.insert((*sort, *name)),
        Kind::Term(_) | Kind::Number(_) => {}
    }
}

/// One axiom in RDF, with the declarations that it needs. The dataset gets the new terms, and loses its triples.
pub(crate) fn to_triples(
    axiom: &Axiom,
    ontology: &Ontology,
    dataset: &mut Dataset,
    budget: &Budget,
) -> Result<Vec<Triple>, Error> {
    let members = vec![Builder::new(ontology, &dataset.terms, MAX_EXPRESSIONS).axiom(axiom)];
    Outline { name: None, version: None, members }.into_triples(dataset, budget)?;
    Ok(std::mem::take(&mut *dataset.triples))
}

impl Outline {
    /// Every entity gets a declaration, as OWL 2 DL asks.
    pub fn of(document: &Document, dataset: &Dataset, budget: &Budget) -> Result<Self, Error> {
        let import = |&name: &TermId| Kind::Call("Import", vec![Kind::Term(name).at(0)]).at(0);
        let mut members: Vec<Item> =
            document.imports.iter().map(import).chain(document.annotations.iter().map(Builder::annotation)).collect();
        let (mut declarations, mut axioms, mut declared) = (Vec::new(), Vec::new(), Interner::default());
        for entry in &document.entries {
            budget.check()?;
            let builder = Builder::new(&document.ontology, &dataset.terms, MAX_EXPRESSIONS);
            let item = builder.entry(entry);
            if builder.is_exhausted() {
                let cause = format!("an axiom has more than {MAX_EXPRESSIONS} parts once its shared ones are copied");
                return Err(InputError::new(dataset.locate(entry.origin), None, cause).into());
            } else if let Content::Declaration(sort, name) = entry.content {
                declared.insert((sort, name));
                declarations.push((sort, name, item));
            } else {
                axioms.push(item);
            }
        }
        let explicit = declared.len();
        let all = members.iter().chain(declarations.iter().map(|it| &it.2)).chain(&axioms);
        all.for_each(|item| collect_entities(item, &mut declared));
        for (sort, name) in declared.into_iter().skip(explicit) {
            let is_datatype = dataset.terms.iri(name).and_then(Datatype::from_iri).is_some_and(Datatype::is_standard);
            if matches!(name, SELF_BINDER | SELF_REFERENCE) || !is_built_in(name) && !is_datatype {
                declarations.push((sort, name, Kind::Call("Declaration", vec![Kind::Entity(sort, name).at(0)]).at(0)));
            }
        }
        declarations
            .sort_by_key(|&(sort, name, _)| (ENTITIES.iter().position(|it| it.1 == sort), dataset.terms.text(name)));
        members.extend(declarations.into_iter().map(|it| it.2).chain(axioms));
        Ok(Self { name: document.name, version: document.version, members })
    }

    /// Only RDF lets a class, a datatype or a property have no IRI.
    pub fn require_names(self, dataset: &Dataset) -> Result<Self, InputError> {
        let mut entities = Interner::default();
        self.members.iter().for_each(|item| collect_entities(item, &mut entities));
        let is_nameless = |&(sort, name): &(TermId, TermId)| sort != NAMED_INDIVIDUAL && !dataset.terms.is_iri(name);
        let Some((_, name)) = entities.into_iter().find(is_nameless) else { return Ok(self) };
        let source = dataset.source_of(|triple| triple.terms().contains(&name)).unwrap_or("the input");
        let cause = format!("{} stands where this syntax needs an IRI: write RDF instead", dataset.short_name(name));
        Err(InputError::new(source, None, cause))
    }

    /// Replaces the dataset's triples by the document's.
    pub fn into_triples(self, dataset: &mut Dataset, budget: &Budget) -> Result<(), Error> {
        (dataset.triples, dataset.runs) = Default::default();
        let mut sink = Sink::new(dataset, "the output".to_owned(), None, budget);
        Translator::new(&mut sink, &Prefixes::default(), None).run("", |translator| {
            self.name.into_iter().for_each(|name| translator.name_ontology(name, self.version));
            self.members.into_iter().try_for_each(|member| translator.member(&member))
        })
    }
}
