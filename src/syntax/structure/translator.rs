//! Takes the members of an ontology one by one, and hands their triples to a sink.

use super::{Fault, Item, Kind};
use crate::error::{Error, InputError};
use crate::model::vocabulary::{IMPORTS, ONTOLOGY, TYPE, VERSION_IRI};
use crate::model::{Place, Prefixes, TermId, Triple};
use crate::syntax::rdf::Sink;
use oxiri::Iri;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Translator<'s, 'a> {
    pub sink: &'s mut Sink<'a>,
    /// Whether the text leaves no doubt what sort of class, datatype or property each name is.
    pub is_typed: bool,
    pub(super) prefixes: FxHashMap<String, String>,
    pub(super) base: Option<Iri<String>>,
    pub(super) triples: Vec<Triple>,
    /// The entities whose sort has been stated, with that sort.
    pub(super) declared: FxHashSet<(TermId, TermId)>,
    /// The offset of each axiom, and its main triple.
    pub(super) places: Vec<(usize, Triple)>,
    header: Option<TermId>,
}

/// Translates one item, and returns its main node.
pub(super) type Reader<'s, 'a> = fn(&mut Translator<'s, 'a>, &Item) -> Result<TermId, Fault>;

impl<'s, 'a> Translator<'s, 'a> {
    pub fn new(sink: &'s mut Sink<'a>, prefixes: &Prefixes, base: Option<&str>) -> Self {
        let prefixes = prefixes.iter().map(|(name, namespace)| (name.to_owned(), namespace.to_owned())).collect();
        let base = base.and_then(|base| Iri::parse(base.to_owned()).ok());
        let (triples, declared, places, header) = Default::default();
        Self { sink, is_typed: true, prefixes, base, triples, declared, places, header }
    }

    /// Lets `read` work through `text`, and keeps the triples that it has made, also before a fault.
    pub fn run<T>(&mut self, text: &str, read: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Error> {
        let result = read(self);
        self.sink.extend(None, self.triples.drain(..))?;
        let result =
            result.map_err(|(offset, cause)| InputError::at(self.sink.name(), text.as_bytes(), offset, cause))?;
        let source = self.sink.dataset.sources.len() - 1;
        let (mut line, mut column, mut counted) = (1, 1, 0);
        self.places.sort_by_key(|place| place.0);
        for (offset, triple) in self.places.drain(..) {
            for character in text.get(counted..offset).unwrap_or_default().chars() {
                (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
            }
            counted = offset;
            self.sink.dataset.places.push((triple, source, Place { line, column }));
        }
        Ok(result)
    }

    pub fn name_ontology(&mut self, name: TermId, version: Option<TermId>) {
        self.header = Some(self.typed(name, ONTOLOGY));
        version.into_iter().for_each(|version| self.add(name, VERSION_IRI, version));
    }

    /// An import, an annotation of the ontology, or an axiom.
    pub fn member(&mut self, item: &Item) -> Result<(), Fault> {
        let (name @ ("Import" | "Annotation"), arguments) = item.parts() else { return self.axiom(item) };
        let header = self.header.unwrap_or_else(|| self.node(ONTOLOGY));
        self.header = Some(header);
        if name == "Annotation" {
            return self.annotate(header, std::slice::from_ref(item));
        }
        let import = self.iri(&item.exactly::<1>(arguments)?[0])?;
        self.add(header, IMPORTS, import);
        Ok(())
    }

    pub(super) fn unexpected(&self, item: &Item, expected: &str) -> Fault {
        let found = match item.kind {
            Kind::Call(name, _) => format!("{name}(…)"),
            Kind::Term(term) if self.sink.dataset.terms.is_literal(term) => "a literal".to_owned(),
            Kind::Term(term) | Kind::Entity(_, term) => self.sink.dataset.short_name(term),
            Kind::Number(number) => number.to_string(),
        };
        (item.offset, format!("expected {expected}, found {found}"))
    }

    pub(super) fn add(&mut self, subject: TermId, predicate: TermId, object: TermId) {
        self.triples.push(Triple::new(subject, predicate, object));
    }

    pub(super) fn typed(&mut self, node: TermId, class: TermId) -> TermId {
        self.add(node, TYPE, class);
        node
    }

    /// A fresh blank node of a type.
    pub(super) fn node(&mut self, class: TermId) -> TermId {
        let node = self.sink.fresh_blank_node();
        self.typed(node, class)
    }

    pub(super) fn each(&mut self, items: &[Item], read: Reader<'s, 'a>) -> Result<Vec<TermId>, Fault> {
        items.iter().map(|item| read(self, item)).collect()
    }
}
