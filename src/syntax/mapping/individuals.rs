//! Tells which terms the data uses as individuals.
//!
//! Being annotated does not make a class or an ontology an individual, unless an axiom draws some
//! consequence for individuals from the annotation.

use super::{Mapping, Statement, Use};
use crate::model::vocabulary::{NAMED_INDIVIDUAL, RESOURCE, THING, TYPE};
use crate::model::{Axiom, Class, Dictionary, Interner, Ontology, PropertyKind, TermId, TermSet, Triple};

/// Sets of properties.
#[derive(Default)]
pub(super) struct Marks {
    /// Their subjects are individuals.
    subjects: TermSet,
    objects: TermSet,
    /// Their triples make an individual even of an ontology's IRI. Other triples about one are annotations.
    has_consequences: TermSet,
}

impl Marks {
    /// `inclusions` are pairs of a property and one that is said to be above it.
    pub fn new(ontology: &Ontology, inclusions: &[(TermId, TermId)]) -> Self {
        let kinds = &ontology.kinds;
        let subjects: TermSet =
            kinds.properties.iter().filter(|&name| kinds.of_property(name) != PropertyKind::Annotation).collect();
        let has_consequences = ontology.logical_properties(&Interner::default());
        let mut marks = Self { objects: subjects.clone(), subjects, has_consequences };
        for axiom in &ontology.axioms {
            match *axiom {
                Axiom::Domain(property, class) | Axiom::Range(property, class)
                    if *ontology.class(class) != Class::Named(THING) =>
                {
                    let end = if matches!(axiom, Axiom::Domain(..)) { &mut marks.subjects } else { &mut marks.objects };
                    end.insert(property.name);
                    marks.has_consequences.insert(property.name);
                }
                Axiom::Characteristic(_, property) => marks.sets().for_each(|set| _ = set.insert(property.name)),
                _ => {}
            }
        }
        let downwards: Vec<_> = inclusions.iter().map(|&(sub, sup)| (sup, sub)).collect();
        marks.sets().for_each(|set| set.spread(&downwards));
        marks
    }

    fn sets(&mut self) -> impl Iterator<Item = &mut TermSet> {
        [&mut self.subjects, &mut self.objects, &mut self.has_consequences].into_iter()
    }
}

pub(crate) fn declares_individual(triple: Triple) -> bool {
    (triple.predicate, triple.object) == (TYPE, NAMED_INDIVIDUAL)
}

impl Mapping {
    /// Takes note of a use that changes no axiom.
    pub fn admit_use(&mut self, usage: Use) {
        let kinds = &mut self.ontology.kinds;
        let (name, valued) = match usage {
            Use::Class(name) => return kinds.classes.extend((name != RESOURCE).then_some(name)),
            Use::ObjectProperty(name) => (name, &mut kinds.individual_valued),
            Use::DataProperty(name) => (name, &mut kinds.literal_valued),
        };
        valued.insert(name);
        kinds.properties.insert(name);
        if kinds.of_property(name) != PropertyKind::Annotation {
            self.marks.subjects.insert(name);
            self.marks.objects.insert(name);
        }
    }

    /// Whether the subjects of a property that has been seen are individuals, and whether its objects are.
    pub fn has_individuals_at(&self, property: TermId) -> [bool; 2] {
        [&self.marks.subjects, &self.marks.objects].map(|marked| marked.contains(property))
    }

    /// Whether the triple shows `wanted`, or else anything, to be an individual. Its use need not be known yet.
    pub fn shows_individual(&mut self, triple: Triple, wanted: Option<TermId>, terms: &Dictionary) -> bool {
        if !self.ontology.kinds.properties.contains(triple.predicate) && triple.predicate != TYPE {
            self.use_in(triple).into_iter().for_each(|usage| self.admit_use(usage));
        }
        self.individuals_in(triple, terms).any(|found| wanted.is_none_or(|wanted| wanted == found))
    }

    /// The terms that the triple shows to be individuals.
    #[inline]
    pub fn individuals_in(&self, triple: Triple, terms: &Dictionary) -> impl Iterator<Item = TermId> + use<> {
        let [is_subject, is_object] = self.has_individuals(triple, terms);
        is_subject.then_some(triple.subject).into_iter().chain(is_object.then_some(triple.object))
    }

    /// Whether it shows that of its subject, and of its object.
    #[inline]
    pub fn has_individuals(&self, triple: Triple, terms: &Dictionary) -> [bool; 2] {
        let (Triple { subject, predicate, .. }, marks) = (triple, &self.marks);
        let (is_subject, is_object) = match self.statement(triple) {
            Statement::Syntax => (declares_individual(triple) && terms.is_iri(subject), false),
            Statement::Type => (true, false),
            Statement::Same => (true, true),
            _ if self.ontology.kinds.ontologies.contains(subject) && !marks.has_consequences.contains(predicate) => {
                (false, false)
            }
            Statement::DataValue => (marks.subjects.contains(predicate), false),
            Statement::ObjectValue => (marks.subjects.contains(predicate), marks.objects.contains(predicate)),
        };
        [is_subject, is_object]
    }
}
