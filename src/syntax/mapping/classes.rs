//! Class and property expressions.

use super::{Extent, Malformed, Mapper, Memo};
use crate::model::vocabulary::*;
use crate::model::{Bound, Class, ClassId, DataRange, Property, TermId, Triple};

/// A few nodes that share operands can stand for an astronomical expression, and one with variables
/// is compiled without that sharing.
const MAX_SIZE_WITH_VARIABLES: u32 = 1000;

/// Whether the predicate makes a class expression of its subject, as opposed to giving a part of one.
pub(crate) fn is_constructor(predicate: TermId) -> bool {
    EXPRESSION_PREDICATES.contains(&predicate)
        && !matches!(predicate, ON_PROPERTY | ON_PROPERTIES | ON_CLASS | ON_DATA_RANGE | WITH_RESTRICTIONS)
}

impl Mapper<'_> {
    pub(super) fn name(&self, term: TermId) -> String {
        self.dataset.short_name(term)
    }

    pub(super) fn only(&self, subject: TermId, predicate: TermId) -> Result<TermId, Malformed> {
        self.graph.only(subject, predicate, self.dataset)
    }

    pub(super) fn list_of<T>(
        &mut self,
        head: TermId,
        mut read: impl FnMut(&mut Self, TermId) -> Result<T, Malformed>,
    ) -> Result<Vec<T>, Malformed> {
        self.graph.list(head, self.dataset)?.into_iter().map(|member| read(self, member)).collect()
    }

    /// Reads the anonymous expression at `node` once, guarding against cycles and sheer size.
    pub(super) fn nested<T: Copy>(
        &mut self,
        node: TermId,
        memo: fn(&mut Self) -> &mut Memo<T>,
        read: fn(&mut Self, TermId) -> Result<T, Malformed>,
    ) -> Result<T, Malformed> {
        let limit = crate::limits::nesting();
        let too_deep = || format!("expressions are nested more than {limit} deep: see --max-depth");
        let known = match memo(self).get(&node) {
            Some(known) => known.clone(),
            None => {
                if self.path.iter().any(|(outer, _)| *outer == node) {
                    return Err(format!("the expression {} contains itself", self.name(node)));
                } else if self.path.len() > limit {
                    return Err(too_deep());
                }
                self.path.push((node, Extent::default()));
                let result = read(self, node);
                let inner = self.path.pop().map(|(_, extent)| extent).unwrap_or_default();
                let extent = Extent { depth: inner.depth + 1, size: inner.size.saturating_add(1), ..inner };
                let known = result.map(|expression| (expression, extent));
                // Too deep for this axiom is not too deep for another that starts lower down.
                if known.as_ref().err().is_none_or(|cause| *cause != too_deep()) {
                    memo(self).insert(node, known.clone());
                }
                known
            }
        };
        let (expression, extent) = known?;
        if extent.depth as usize > limit {
            return Err(too_deep());
        } else if extent.has_variables && extent.size > MAX_SIZE_WITH_VARIABLES {
            return Err(format!("an expression with variables has more than {MAX_SIZE_WITH_VARIABLES} parts"));
        }
        if let Some((_, outer)) = self.path.last_mut() {
            *outer = Extent {
                depth: outer.depth.max(extent.depth),
                size: outer.size.saturating_add(extent.size),
                has_variables: outer.has_variables | extent.has_variables,
            };
        }
        Ok(expression)
    }

    pub(super) fn class(&mut self, node: TermId) -> Result<ClassId, Malformed> {
        if self.landmarks.literals.contains(node) {
            Err(format!("the literal {} stands where a class should", self.name(node)))
        } else if self.dataset.terms.is_blank(node) || self.landmarks.carriers.contains(node) {
            self.nested(node, |mapper| &mut mapper.classes, Self::anonymous_class)
        } else {
            if self.is_data_range(node) && !self.graph.has_type(node, CLASS) && !self.graph.has_type(node, RDFS_CLASS) {
                self.misfit = Some(format!("the datatype {} stands where a class should", self.name(node)));
            }
            Ok(self.named_class(node))
        }
    }

    fn named_class(&mut self, name: TermId) -> ClassId {
        let name = if name == RESOURCE { THING } else { name };
        self.ontology.kinds.classes.insert(name);
        self.ontology.intern_class(Class::Named(name))
    }

    fn anonymous_class(&mut self, node: TermId) -> Result<ClassId, Malformed> {
        let graph = self.graph;
        let mut constructors = graph.about(node).iter().filter(|triple| is_constructor(triple.predicate));
        let (first, second) = (constructors.next(), constructors.next());
        let is_restriction = graph.has_type(node, RESTRICTION) || graph.first(node, ON_PROPERTY).is_some();
        match (first, second) {
            (Some(first), Some(second)) if first.predicate == second.predicate => {
                Err(format!("{} has more than one {}", self.name(node), self.name(first.predicate)))
            }
            (Some(first), Some(second)) => Err(format!(
                "{} has both {} and {}",
                self.name(node),
                self.name(first.predicate),
                self.name(second.predicate)
            )),
            (None, _) if graph.has_type(node, OBJECT_VARIABLE) => {
                Err(format!("the variable {} has no owl:variableId", self.name(node)))
            }
            _ if is_restriction && first.is_none_or(|first| first.predicate < ON_PROPERTY) => Err(format!(
                "the restriction {} has no owl:someValuesFrom, owl:allValuesFrom or the like",
                self.name(node)
            )),
            (Some(&constructor), None) => self.construct(constructor),
            (None, _) if graph.first(node, FIRST).is_some() => {
                Err(format!("the list {} stands where a class should", self.name(node)))
            }
            // OWL 1 lets a class have neither a name nor a definition.
            (None, _) => Ok(self.named_class(node)),
        }
    }

    /// The expression that a triple with a constructor makes of its subject.
    pub(super) fn construct(&mut self, triple: Triple) -> Result<ClassId, Malformed> {
        let Triple { subject: node, predicate, object } = triple;
        let class = match predicate {
            INTERSECTION_OF => Class::IntersectionOf(self.list_of(object, Self::class)?),
            UNION_OF => Class::UnionOf(self.list_of(object, Self::class)?),
            COMPLEMENT_OF => Class::ComplementOf(self.class(object)?),
            ONE_OF => Class::OneOf(self.list_of(object, Self::individual)?),
            VARIABLE_ID => {
                if let Some((_, extent)) = self.path.last_mut() {
                    extent.has_variables = true;
                }
                Class::Variable(self.literal(object)?)
            }
            ON_DATATYPE | DATATYPE_COMPLEMENT_OF => {
                return Err(format!("the data range {} stands where a class should", self.name(node)));
            }
            SOME_VALUES_FROM | ALL_VALUES_FROM => self.quantifier(node, predicate == SOME_VALUES_FROM, object)?,
            HAS_VALUE if self.landmarks.literals.contains(object) => {
                Class::DataHasValue(self.data_property(self.only(node, ON_PROPERTY)?)?, object)
            }
            HAS_VALUE => Class::HasValue(self.restricted_property(node)?, self.individual(object)?),
            HAS_SELF => match self.dataset.terms.literal(object) {
                Some(value) if matches!(value.value(), "true" | "1") => Class::HasSelf(self.restricted_property(node)?),
                _ => return Err(format!("owl:hasSelf must be true, but is {}", self.name(object))),
            },
            SOME_ALL_VALUES_FROM => match self.graph.list(object, self.dataset) {
                Ok(fillers) if fillers.len() == 2 => Class::SomeAllValuesFrom(
                    self.restricted_property(node)?,
                    self.class(fillers[0])?,
                    self.class(fillers[1])?,
                ),
                Ok(fillers) => {
                    return Err(format!(
                        "owl:someAllValuesFrom needs a list of two classes, but has {}",
                        fillers.len()
                    ));
                }
                Err(cause) => return Err(format!("owl:someAllValuesFrom needs a list of two classes, but {cause}")),
            },
            MIN_CARDINALITY | MIN_QUALIFIED_CARDINALITY => self.cardinality(Bound::Min, triple)?,
            MAX_CARDINALITY | MAX_QUALIFIED_CARDINALITY => self.cardinality(Bound::Max, triple)?,
            _ => self.cardinality(Bound::Exact, triple)?,
        };
        match class {
            Class::SomeValuesFrom(property, _)
            | Class::AllValuesFrom(property, _)
            | Class::Cardinality(.., property, _)
            | Class::SomeAllValuesFrom(property, ..) => self.note_unseen_literals(property),
            Class::DataSomeValuesFrom(ref properties, _) | Class::DataAllValuesFrom(ref properties, _) => {
                properties.iter().for_each(|&name| self.note_unseen_individuals(name))
            }
            Class::DataCardinality(.., name, _) => self.note_unseen_individuals(name),
            _ => {}
        }
        Ok(self.ontology.intern_class(class))
    }

    /// OWL keeps literals and individuals apart, and RDF does not. An axiom for the one misses the other.
    pub(super) fn note_unseen_literals(&mut self, property: Property) {
        if self.ontology.kinds.literal_valued.contains(property.name) {
            self.misfit = Some(format!(
                "it sees only the individuals among the values of {}, which has literals too",
                self.name(property.name)
            ));
        }
    }

    fn note_unseen_individuals(&mut self, property: TermId) {
        if self.ontology.kinds.individual_valued.contains(property) {
            self.misfit = Some(format!(
                "it sees only the literals among the values of {}, which has individuals too",
                self.name(property)
            ));
        }
    }

    fn quantifier(&mut self, node: TermId, is_some: bool, filler: TermId) -> Result<Class, Malformed> {
        let properties = match self.graph.first(node, ON_PROPERTIES) {
            Some(list) => self.list_of(list, Self::data_property)?,
            None => {
                let property = self.only(node, ON_PROPERTY)?;
                if !self.has_data_values(property, filler) {
                    let (property, filler) = (self.object_property(property)?, self.class(filler)?);
                    return Ok(if is_some {
                        Class::SomeValuesFrom(property, filler)
                    } else {
                        Class::AllValuesFrom(property, filler)
                    });
                }
                vec![self.data_property(property)?]
            }
        };
        let range = self.range(filler)?;
        Ok(if is_some {
            Class::DataSomeValuesFrom(properties, range)
        } else {
            Class::DataAllValuesFrom(properties, range)
        })
    }

    fn cardinality(
        &mut self,
        bound: Bound,
        Triple { subject: node, predicate, object }: Triple,
    ) -> Result<Class, Malformed> {
        let count = self.dataset.terms.literal(object).and_then(|count| count.value().trim().parse().ok());
        let count = count
            .ok_or_else(|| format!("{} must be a whole number, but is {}", self.name(predicate), self.name(object)))?;
        let property = self.only(node, ON_PROPERTY)?;
        let given = [ON_CLASS, ON_DATA_RANGE].into_iter().find(|&part| self.graph.first(node, part).is_some());
        let filler = given.map(|part| self.only(node, part)).transpose()?;
        if filler.is_none() && predicate >= MIN_QUALIFIED_CARDINALITY {
            return Err(format!(
                "{} has {} but no owl:onClass or owl:onDataRange",
                self.name(node),
                self.name(predicate)
            ));
        }
        let is_data = match filler {
            Some(filler) => given == Some(ON_DATA_RANGE) || self.has_data_values(property, filler),
            None => {
                let kinds = &self.ontology.kinds;
                kinds.literal_valued.contains(property)
                    && !kinds.individual_valued.contains(property)
                    && !self.graph.has_type(property, OBJECT_PROPERTY)
            }
        };
        Ok(if is_data {
            let range = filler
                .map(|filler| self.range(filler))
                .transpose()?
                .unwrap_or_else(|| self.ontology.intern_range(DataRange::Datatype(LITERAL)));
            Class::DataCardinality(bound, count, self.data_property(property)?, range)
        } else {
            Class::Cardinality(bound, count, self.object_property(property)?, self.class(filler.unwrap_or(THING))?)
        })
    }

    pub(super) fn individual(&mut self, term: TermId) -> Result<TermId, Malformed> {
        if self.landmarks.literals.contains(term) {
            return Err(format!("the literal {} stands where an individual should", self.name(term)));
        } else if self.graph.first(term, VARIABLE_ID).is_some() {
            return Err(format!(
                "the variable {} stands where an individual should; it stands for a class, as in owl:someValuesFrom",
                self.name(term)
            ));
        }
        self.ontology.kinds.individuals.insert(term);
        Ok(term)
    }

    pub(super) fn literal(&mut self, term: TermId) -> Result<TermId, Malformed> {
        if self.landmarks.literals.contains(term) {
            Ok(term)
        } else {
            Err(format!("{} stands where a literal should", self.name(term)))
        }
    }

    /// A property that an axiom only concludes. It may be one of OWL's own, such as `rdf:type`.
    pub(super) fn concluded_property(&mut self, node: TermId) -> Result<Property, Malformed> {
        let terms = &self.dataset.terms;
        let property = match self.graph.first(node, INVERSE_OF).filter(|_| terms.is_blank(node)) {
            Some(_) => Property::named(self.only(node, INVERSE_OF)?).inverse(),
            None => Property::named(node),
        };
        if !terms.is_iri(property.name) {
            return Err(format!("{} stands where a property should", self.name(node)));
        }
        self.ontology.kinds.properties.insert(property.name);
        Ok(property)
    }

    pub(super) fn property(&mut self, node: TermId) -> Result<Property, Malformed> {
        let property = self.concluded_property(node)?;
        if is_reserved_property(property.name) || property.name == DIFFERENT_FROM {
            return Err(format!(
                "{} is part of OWL's syntax, so axioms cannot draw on its triples",
                self.name(property.name)
            ));
        }
        Ok(property)
    }

    pub(super) fn object_property(&mut self, node: TermId) -> Result<Property, Malformed> {
        let property = self.property(node)?;
        if !self.ontology.kinds.data_properties.contains(property.name) {
            self.ontology.kinds.object_properties.insert(property.name);
        }
        Ok(property)
    }

    fn restricted_property(&mut self, restriction: TermId) -> Result<Property, Malformed> {
        self.object_property(self.only(restriction, ON_PROPERTY)?)
    }

    pub(super) fn data_property(&mut self, node: TermId) -> Result<TermId, Malformed> {
        let property = self.property(node)?;
        if property.is_inverse {
            return Err(format!("the inverse of {} cannot have literals as values", self.name(property.name)));
        }
        self.ontology.kinds.literal_valued.insert(property.name);
        self.ontology.kinds.data_properties.insert(property.name);
        Ok(property.name)
    }
}
