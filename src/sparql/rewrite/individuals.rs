//! The pattern for "any individual", which RDF has no triple for.

use super::Rewriter;
use super::layout::{Lines, union, values};
use super::triples::Place;
use super::unions::distinct;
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

    /// A filter for the names that are the user's own or `exceptions`, and are not `excluded`.
    fn is_own(&mut self, name: &str, exceptions: &[TermId], excluded: &[TermId]) -> Result<String, Error> {
        let own = format!("{name} IN ({}) || !REGEX(STR({name}), \"{VOCABULARIES}\")", self.list_of(exceptions)?);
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
        let (mut named, headers) = (
            Vec::from_iter(mapping.individuals_in_axioms.iter()),
            Vec::from_iter(mapping.ontology.kinds.ontologies.iter()),
        );
        let terms = &self.unfolding.dataset().terms;
        named.retain(|&term| terms.is_iri(term));
        let headers: Vec<TermId> = headers.into_iter().filter(|&term| terms.is_iri(term)).collect();
        if matches!(place, Place::Term(term) if named.contains(term)) {
            return Ok(Lines::new());
        }

        let (it, [class, property, other]) = (self.spell(place)?, [(); 3].map(|()| self.names.fresh()));
        let typed = vec![
            format!("{it} a {class} ."),
            self.is_own(&class, &[THING, NAMED_INDIVIDUAL], &[])?.replacen('(', &format!("(isBlank({class}) || "), 1),
        ];
        let mut as_subject = vec![
            format!("{it} {property} {other} ."),
            self.is_own(&property, &[SAME_AS, DIFFERENT_FROM], &not_subjects)?,
        ];
        if !headers.is_empty() {
            as_subject.push(format!("FILTER({it} NOT IN ({}))", self.list_of(&headers)?));
        }
        let as_object = vec![
            format!("{other} {property} {it} ."),
            self.is_own(&property, &[SAME_AS, DIFFERENT_FROM], &not_objects)?,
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
