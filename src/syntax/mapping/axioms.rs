//! Axioms, each from its main triple. Annotations on an axiom add triples, but leave that one as it is.

use super::classes::is_constructor;
use super::{Malformed, Mapper};
use crate::model::vocabulary::*;
use crate::model::{Axiom, Characteristic, ClassId, Datatype, TermId, Triple};
use crate::report::Skipped;

/// Each link of a chain is a level of recursion in the join.
const MAX_CHAIN: usize = 1000;

impl Mapper<'_> {
    pub(super) fn read_axiom(&mut self, triple: Triple) {
        self.misfit = None;
        match self.axiom(triple) {
            Ok(None) => {}
            Ok(Some(axiom)) => {
                if let Axiom::PropertyChain(links, _) = &axiom {
                    links.last().into_iter().for_each(|&last| self.note_unseen_literals(last));
                }
                let position = self.ontology.axioms.insert_full(axiom).0;
                self.misfits.extend(self.misfit.take().map(|reason| (position as u32, reason)));
            }
            Err(cause) => {
                let (graph, dataset) = (self.graph, self.dataset);
                let subject = graph.describe(triple.subject, 3, dataset);
                let is_whole =
                    triple.predicate == TYPE && dataset.terms.is_blank(triple.subject) && is_syntax_type(triple.object);
                let axiom =
                    if is_whole { subject } else { format!("{subject} {}", graph.describe_rest(triple, 3, dataset)) };
                let place = dataset
                    .source_of(|other| *other == triple)
                    .map(|source| format!(", in {source}"))
                    .unwrap_or_default();
                self.skipped.push(Skipped { axiom, reason: format!("malformed: {cause}{place}") });
            }
        }
    }

    pub(super) fn axiom(&mut self, triple: Triple) -> Result<Option<Axiom>, Malformed> {
        let Triple { subject, predicate, object } = triple;
        let is_named = self.dataset.terms.is_iri(subject) && !self.landmarks.carriers.contains(subject);
        Ok(Some(match predicate {
            // A vocabulary that describes OWL's own terms by each other says nothing of the user's.
            DOMAIN | RANGE | SUB_CLASS_OF
                if (is_reserved_property(subject) || subject == DIFFERENT_FROM || is_syntax_type(subject))
                    && (is_built_in(object) || self.is_data_range(object)) =>
            {
                return Ok(None);
            }
            TYPE => return self.type_axiom(subject, object),
            SAME_AS => return self.individual(object).map(|_| None),
            // A datatype below another, as RDFS allows, says nothing that OWL can use.
            SUB_CLASS_OF if self.is_data_range(subject) && (self.is_data_range(object) || object == RESOURCE) => {
                return Ok(None);
            }
            SUB_CLASS_OF => Axiom::SubClassOf(self.tested_class(subject)?, self.class(object)?),
            EQUIVALENT_CLASS if self.is_data_range(subject) && self.is_data_range(object) => {
                let is_definable =
                    |name| self.dataset.terms.iri(name).is_some_and(|iri| Datatype::from_iri(iri).is_none());
                if is_definable(subject) || !is_definable(object) && is_named {
                    self.definition(subject, object)?
                } else {
                    self.definition(object, subject)?
                }
            }
            EQUIVALENT_CLASS => Axiom::EquivalentClasses(self.class(subject)?, self.class(object)?),
            DISJOINT_WITH => Axiom::DisjointClasses(vec![self.class(subject)?, self.class(object)?]),
            DISJOINT_UNION_OF => Axiom::DisjointUnion(self.class(subject)?, self.list_of(object, Self::class)?),
            SUB_PROPERTY_OF => Axiom::SubPropertyOf(self.property(subject)?, self.concluded_property(object)?),
            EQUIVALENT_PROPERTY => {
                // One direction can be kept even if a side is reserved.
                for (sub, sup) in [(subject, object), (object, subject)] {
                    if is_reserved_property(sup) && !is_reserved_property(sub) {
                        let axiom = Axiom::SubPropertyOf(self.property(sub)?, self.concluded_property(sup)?);
                        self.ontology.axioms.insert(axiom);
                    }
                }
                Axiom::EquivalentProperties(self.property(subject)?, self.property(object)?)
            }
            PROPERTY_DISJOINT_WITH => Axiom::DisjointProperties(vec![self.property(subject)?, self.property(object)?]),
            INVERSE_OF if is_named => {
                Axiom::InverseProperties(self.object_property(subject)?, self.object_property(object)?)
            }
            PROPERTY_CHAIN_AXIOM => match self.list_of(object, Self::object_property)? {
                links if (1..=MAX_CHAIN).contains(&links.len()) => {
                    Axiom::PropertyChain(links, self.concluded_property(subject)?)
                }
                links => return Err(format!("a chain has 1 to {MAX_CHAIN} properties, not {}", links.len())),
            },
            DOMAIN => Axiom::Domain(self.property(subject)?, self.class(object)?),
            RANGE if self.has_data_values(subject, object) => {
                Axiom::DataPropertyRange(self.property(subject)?.name, self.range(object)?)
            }
            RANGE => Axiom::Range(self.property(subject)?, self.class(object)?),
            HAS_KEY => match self.list_of(object, Self::property)? {
                properties if properties.is_empty() => return Err("a key needs at least one property".to_owned()),
                properties => Axiom::HasKey(self.class(subject)?, properties),
            },
            MEMBERS | DISTINCT_MEMBERS => self.members_axiom(triple)?,
            // OWL 1 defines a named class by hanging a constructor on it.
            _ if is_named && is_constructor(predicate) => {
                if self.is_data_range(subject) {
                    Axiom::DatatypeDefinition(subject, self.defined_range(subject)?)
                } else {
                    Axiom::EquivalentClasses(self.class(subject)?, self.construct(triple)?)
                }
            }
            ON_PROPERTY
                if is_named && !self.graph.about(subject).iter().any(|other| is_constructor(other.predicate)) =>
            {
                return Err("the restriction has no owl:someValuesFrom, owl:allValuesFrom or the like".to_owned());
            }
            _ => return Ok(None),
        }))
    }

    fn tested_class(&mut self, node: TermId) -> Result<ClassId, Malformed> {
        if is_syntax_type(node) {
            return Err(format!("{} is part of OWL's syntax, so axioms cannot draw on its members", self.name(node)));
        }
        self.class(node)
    }

    fn definition(&mut self, datatype: TermId, range: TermId) -> Result<Axiom, Malformed> {
        Ok(Axiom::DatatypeDefinition(datatype, self.range(range)?))
    }

    fn type_axiom(&mut self, subject: TermId, class: TermId) -> Result<Option<Axiom>, Malformed> {
        let characteristic = match class {
            FUNCTIONAL_PROPERTY => {
                return Ok(Some(Axiom::Characteristic(Characteristic::Functional, self.property(subject)?)));
            }
            INVERSE_FUNCTIONAL_PROPERTY => Characteristic::InverseFunctional,
            REFLEXIVE_PROPERTY => Characteristic::Reflexive,
            IRREFLEXIVE_PROPERTY => Characteristic::Irreflexive,
            SYMMETRIC_PROPERTY => Characteristic::Symmetric,
            ASYMMETRIC_PROPERTY => Characteristic::Asymmetric,
            TRANSITIVE_PROPERTY => Characteristic::Transitive,
            NEGATIVE_PROPERTY_ASSERTION => return self.negative_assertion(subject).map(Some),
            ALL_DISJOINT_CLASSES | ALL_DISJOINT_PROPERTIES | ALL_DIFFERENT
                if self.graph.first(subject, DISTINCT_MEMBERS).is_none() =>
            {
                return self.only(subject, MEMBERS).map(|_| None);
            }
            IMP => return self.rule(subject).map(Some),
            _ if is_syntax_type(class) => return Ok(None),
            _ => return Ok(Some(Axiom::ClassAssertion(self.class(class)?, self.individual(subject)?))),
        };
        Ok(Some(Axiom::Characteristic(characteristic, self.object_property(subject)?)))
    }

    fn members_axiom(&mut self, Triple { subject, predicate, object }: Triple) -> Result<Axiom, Malformed> {
        if predicate == DISTINCT_MEMBERS || self.graph.has_type(subject, ALL_DIFFERENT) {
            Ok(Axiom::DifferentIndividuals(self.list_of(object, Self::individual)?))
        } else if self.graph.has_type(subject, ALL_DISJOINT_CLASSES) {
            Ok(Axiom::DisjointClasses(self.list_of(object, Self::class)?))
        } else if self.graph.has_type(subject, ALL_DISJOINT_PROPERTIES) {
            Ok(Axiom::DisjointProperties(self.list_of(object, Self::property)?))
        } else {
            Err("owl:members needs owl:AllDifferent, owl:AllDisjointClasses or owl:AllDisjointProperties".to_owned())
        }
    }

    fn negative_assertion(&mut self, node: TermId) -> Result<Axiom, Malformed> {
        let (property, source) = (self.only(node, ASSERTION_PROPERTY)?, self.only(node, SOURCE_INDIVIDUAL)?);
        let (property, target) = if self.graph.first(node, TARGET_VALUE).is_some() {
            (
                self.data_property(property).and_then(|name| self.property(name))?,
                self.literal(self.only(node, TARGET_VALUE)?)?,
            )
        } else {
            (self.object_property(property)?, self.individual(self.only(node, TARGET_INDIVIDUAL)?)?)
        };
        Ok(Axiom::NegativeAssertion(property, self.individual(source)?, target))
    }
}
