//! The pattern for "any individual", which RDF has no triple for.

use super::Rewriter;
use super::layout::{Lines, distinct, union, values};
use super::triples::Place;
use crate::error::Error;
use crate::model::TermId;
use crate::model::vocabulary::{DIFFERENT_FROM, NAMED_INDIVIDUAL, SAME_AS, THING, is_built_in};

/// RDF, RDFS, OWL, the facets and SWRL.
const VOCABULARIES: &str =
    r"^http://www[.]w3[.]org/(1999/02/22-rdf-syntax-ns|2000/01/rdf-schema|2002/07/owl|2001/XMLSchema|2003/11/swrl)#";

impl Rewriter<'_> {
    fn list_of(&mut self, terms: &[TermId]) -> Result<String, Error> {
        Ok(terms.iter().map(|&term| self.spell_term(term)).collect::<Result<Vec<_>, _>>()?.join(", "))
    }

    /// The condition that the name is the user's own, or one of `exceptions`.
    fn is_own(&mut self, name: &str, exceptions: &[TermId]) -> Result<String, Error> {
        Ok(format!("{name} IN ({}) || !REGEX(STR({name}), \"{VOCABULARIES}\")", self.list_of(exceptions)?))
    }

    /// A filter for the properties that can have an individual at one end, which `excluded` cannot.
    fn property_filter(&mut self, name: &str, excluded: &[TermId]) -> Result<String, Error> {
        let own = self.is_own(name, &[SAME_AS, DIFFERENT_FROM])?;
        Ok(match excluded {
            [] => format!("FILTER({own})"),
            _ => format!("FILTER(({own}) && {name} NOT IN ({}))", self.list_of(excluded)?),
        })
    }

    pub(super) fn any_individual(&mut self, place: &Place) -> Result<Lines, Error> {
        let mapping = self.unfolding.mapping();
        let properties = || mapping.ontology.kinds.properties.iter().filter(|&property| !is_built_in(property));
        let [not_subjects, not_objects] =
            [0, 1].map(|end| Vec::from_iter(properties().filter(|&it| !mapping.has_individuals_at(it)[end])));
        let mut named = Vec::from_iter(mapping.individuals_in_axioms.iter());
        let mut headers = Vec::from_iter(mapping.ontology.kinds.ontologies.iter());
        headers.retain(|&header| !mapping.ontology.kinds.individuals.contains(header));
        let terms = &self.unfolding.dataset().terms;
        named.retain(|&term| terms.is_iri(term));
        headers.retain(|&term| terms.is_iri(term));
        if matches!(place, Place::Term(term) if named.contains(term)) {
            return Ok(Lines::new());
        }

        let (it, [class, property, other]) = (self.spell(place)?, [(); 3].map(|()| self.names.fresh()));
        let typed = vec![
            format!("{it} a {class} ."),
            format!("FILTER(isBlank({class}) || {})", self.is_own(&class, &[THING, NAMED_INDIVIDUAL])?),
        ];
        let mut as_subject =
            vec![format!("{it} {property} {other} ."), self.property_filter(&property, &not_subjects)?];
        if !headers.is_empty() {
            as_subject.push(format!("FILTER({it} NOT IN ({}))", self.list_of(&headers)?));
        }
        let as_object = vec![
            format!("{other} {property} {it} ."),
            self.property_filter(&property, &not_objects)?,
            format!("FILTER(!isLiteral({it}))"),
        ];
        let mut branches = vec![typed, as_subject, as_object];
        let variables = Vec::from_iter(matches!(place, Place::Variable(_)).then_some(it));
        if !variables.is_empty() && !named.is_empty() {
            let rows = named.into_iter().map(|term| Ok(vec![self.spell_term(term)?]));
            branches.push(values(&variables, rows.collect::<Result<Vec<_>, Error>>()?));
        }
        Ok(distinct(&variables, union(branches)))
    }
}
