//! An ontology with all that reasoning has no use for: its name, its declarations and its annotations.

use super::vocabulary::is_built_in;
use super::{Axiom, Dictionary, Ontology, PropertyKind, TermId, Triple};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Annotation {
    pub property: TermId,
    pub value: TermId,
    pub annotations: Vec<Annotation>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Content {
    Axiom(Axiom),
    /// The type that declares an entity in RDF, and the entity.
    Declaration(TermId, TermId),
    /// An assertion that is one triple.
    Fact(Triple),
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub content: Content,
    pub annotations: Vec<Annotation>,
    /// The main triple of what it was read or made from.
    pub origin: Triple,
}

impl Entry {
    pub fn axiom(&self) -> Option<&Axiom> {
        if let Content::Axiom(axiom) = &self.content { Some(axiom) } else { None }
    }

    /// An axiom that takes this entry's place, and has its annotations.
    pub fn replaced_by(&self, axiom: Axiom) -> Self {
        Self { content: Content::Axiom(axiom), annotations: self.annotations.clone(), origin: self.origin }
    }
}

#[derive(Default)]
pub(crate) struct Document {
    pub name: Option<TermId>,
    pub version: Option<TermId>,
    pub imports: Vec<TermId>,
    pub annotations: Vec<Annotation>,
    pub entries: Vec<Entry>,
    /// The expressions that the entries use, and the kinds of their names.
    pub ontology: Ontology,
}

impl Document {
    pub fn axioms(&self) -> impl Iterator<Item = &Axiom> {
        self.entries.iter().filter_map(Entry::axiom)
    }

    /// Makes each property of every kind that it will be written as, so that a second conversion changes nothing.
    pub fn settle_kinds(&mut self, terms: &Dictionary) {
        loop {
            let uses = self.entries.iter().flat_map(|entry| match &entry.content {
                Content::Axiom(Axiom::HasKey(..) | Axiom::Rule(..) | Axiom::NegativeAssertion(..)) => Vec::new(),
                Content::Axiom(it) => it.properties().iter().map(|own| (self.ontology.kind_of(it), own.name)).collect(),
                Content::Fact(fact) => vec![(self.ontology.kinds.of_fact(*fact, terms), fact.predicate)],
                Content::Declaration(..) => Vec::new(),
            });
            let uses: Vec<(PropertyKind, TermId)> = uses.filter(|it| !is_built_in(it.1)).collect();
            let kinds = &mut self.ontology.kinds;
            let is_new = |&(kind, name): &(PropertyKind, TermId)| match kind {
                PropertyKind::Object => kinds.object_properties.insert(name),
                PropertyKind::Data => kinds.data_properties.insert(name),
                PropertyKind::Annotation => kinds.annotation_properties.insert(name),
            };
            if uses.into_iter().filter(is_new).count() == 0 {
                return;
            }
        }
    }
}
