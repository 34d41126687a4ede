//! What every translation of a document works with.

use crate::model::{Axiom, Class, ClassId, Content, Dictionary, Document, Entry, Ontology, Property, Triple};

/// Why a document cannot be translated.
pub(crate) struct Refusal {
    pub axiom: Axiom,
    pub origin: Triple,
    /// The start of a sentence that the axiom ends.
    pub reason: String,
    /// Whether the axiom is at fault, rather than beyond what can be translated.
    pub is_malformed: bool,
}

pub(super) struct Workshop<'a> {
    pub ontology: &'a mut Ontology,
    pub terms: &'a mut Dictionary,
    /// The axioms that give the made-up names their meaning.
    pub definitions: Vec<Axiom>,
}

impl Workshop<'_> {
    pub fn fresh_class(&mut self, stem: &str) -> ClassId {
        let name = self.terms.fresh_name(stem);
        self.ontology.kinds.classes.insert(name);
        self.ontology.named(name)
    }

    pub fn fresh_property(&mut self, stem: &str) -> Property {
        let name = self.terms.fresh_name(stem);
        self.ontology.kinds.properties.insert(name);
        self.ontology.kinds.object_properties.insert(name);
        Property::named(name)
    }

    pub fn some(&mut self, property: Property, filler: ClassId) -> ClassId {
        self.ontology.intern_class(Class::SomeValuesFrom(property, filler))
    }

    pub fn define(&mut self, sub: ClassId, sup: ClassId) {
        self.definitions.push(Axiom::SubClassOf(sub, sup));
    }
}

/// Replaces each axiom by those that `translate` gives for it, followed by their definitions.
pub(super) fn translate_axioms(
    document: &mut Document,
    terms: &mut Dictionary,
    mut translate: impl FnMut(&mut Workshop<'_>, &Axiom, &Entry) -> Result<Vec<Axiom>, Refusal>,
) -> Result<(), Refusal> {
    let mut workshop = Workshop { ontology: &mut document.ontology, terms, definitions: Vec::new() };
    for entry in std::mem::take(&mut document.entries) {
        let Some(axiom) = entry.axiom() else {
            document.entries.push(entry);
            continue;
        };
        document.entries.extend(translate(&mut workshop, axiom, &entry)?.into_iter().map(|it| entry.replaced_by(it)));
        let definition =
            |axiom| Entry { content: Content::Axiom(axiom), annotations: Vec::new(), origin: entry.origin };
        document.entries.extend(workshop.definitions.drain(..).map(definition));
    }
    Ok(())
}
