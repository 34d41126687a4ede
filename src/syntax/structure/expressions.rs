//! Terms and expressions, as RDF.

use super::translator::Reader;
use super::{Fault, Item, Kind, Translator};
use crate::model::vocabulary::*;
use crate::model::{Dictionary, TermId};
use oxigraph::model::Literal;
use oxigraph::model::vocab::xsd;

impl<'s, 'a> Translator<'s, 'a> {
    fn term(&self, item: &Item, expected: &str, fits: fn(&Dictionary, TermId) -> bool) -> Result<TermId, Fault> {
        item.term().filter(|&term| fits(&self.sink.dataset.terms, term)).ok_or_else(|| self.unexpected(item, expected))
    }

    pub(super) fn iri(&mut self, item: &Item) -> Result<TermId, Fault> {
        self.term(item, "an IRI", Dictionary::is_iri)
    }

    /// RDF tells kinds of property apart by declarations only, so each one that is used gets one.
    pub(super) fn entity(&mut self, item: &Item, sort: TermId) -> Result<TermId, Fault> {
        let expected = match sort {
            CLASS => "a class",
            DATATYPE => "a datatype",
            OBJECT_PROPERTY => "an object property",
            DATATYPE_PROPERTY => "a data property",
            ANNOTATION_PROPERTY => "an annotation property",
            _ => "an IRI",
        };
        if matches!(item.kind, Kind::Entity(stated, _) if stated != sort) {
            return Err(self.unexpected(item, expected));
        }
        let name = self.term(item, expected, Dictionary::is_iri)?;
        let is_known = is_built_in(name) || self.sink.dataset.terms.iri(name).is_some_and(|iri| iri.starts_with(XSD));
        let is_sure = self.is_typed || matches!(sort, ANNOTATION_PROPERTY | VARIABLE);
        if !is_known && is_sure && self.declared.insert((name, sort)) {
            self.typed(name, sort);
        }
        Ok(name)
    }

    pub(super) fn individual(&mut self, item: &Item) -> Result<TermId, Fault> {
        self.term(item, "an individual", |terms, term| !terms.is_literal(term))
    }

    pub(super) fn literal(&mut self, item: &Item) -> Result<TermId, Fault> {
        self.term(item, "a literal", Dictionary::is_literal)
    }

    pub(super) fn individual_or_literal(&mut self, item: &Item) -> Result<TermId, Fault> {
        self.term(item, "an individual or a literal", |_, _| true)
    }

    pub(super) fn object_property(&mut self, item: &Item) -> Result<TermId, Fault> {
        let Kind::Call("ObjectInverseOf", arguments) = &item.kind else { return self.entity(item, OBJECT_PROPERTY) };
        let [property] = item.exactly(arguments)?;
        let (node, property) = (self.sink.fresh_blank_node(), self.entity(property, OBJECT_PROPERTY)?);
        self.add(node, INVERSE_OF, property);
        Ok(node)
    }

    pub(super) fn data_property(&mut self, item: &Item) -> Result<TermId, Fault> {
        self.entity(item, DATATYPE_PROPERTY)
    }

    pub(super) fn annotation_property(&mut self, item: &Item) -> Result<TermId, Fault> {
        self.entity(item, ANNOTATION_PROPERTY)
    }

    pub(super) fn sequence(&mut self, members: &[TermId]) -> TermId {
        members.iter().rev().fold(NIL, |rest, &member| {
            let cell = self.sink.fresh_blank_node();
            self.add(cell, FIRST, member);
            self.add(cell, REST, rest);
            cell
        })
    }

    pub(super) fn list(&mut self, items: &[Item], read: Reader<'s, 'a>) -> Result<TermId, Fault> {
        let members = self.each(items, read)?;
        Ok(self.sequence(&members))
    }

    pub(super) fn node_with(&mut self, class: TermId, parts: &[(TermId, TermId)]) -> TermId {
        let node = self.node(class);
        parts.iter().for_each(|&(predicate, object)| self.add(node, predicate, object));
        node
    }

    pub fn class(&mut self, item: &Item) -> Result<TermId, Fault> {
        let Kind::Call(name, arguments) = &item.kind else { return self.entity(item, CLASS) };
        let part = match *name {
            "ObjectIntersectionOf" => (INTERSECTION_OF, self.list(arguments, Self::class)?),
            "ObjectUnionOf" => (UNION_OF, self.list(arguments, Self::class)?),
            "ObjectOneOf" => (ONE_OF, self.list(arguments, Self::individual)?),
            "ObjectComplementOf" => (COMPLEMENT_OF, self.class(&item.exactly::<1>(arguments)?[0])?),
            "ObjectVariable" => {
                let name = self.literal(&item.exactly::<1>(arguments)?[0])?;
                return Ok(self.node_with(OBJECT_VARIABLE, &[(VARIABLE_ID, name)]));
            }
            _ => return self.restriction(item, name, arguments).map(|parts| self.node_with(RESTRICTION, &parts)),
        };
        Ok(self.node_with(CLASS, &[part]))
    }

    fn restriction(&mut self, item: &Item, name: &str, arguments: &[Item]) -> Result<Vec<(TermId, TermId)>, Fault> {
        let (property, filler, value, on_filler, kind): (Reader<'s, 'a>, Reader<'s, 'a>, Reader<'s, 'a>, _, _) =
            match name.strip_prefix("Data") {
                Some(kind) => (Self::data_property, Self::range, Self::literal, ON_DATA_RANGE, kind),
                None => (
                    Self::object_property,
                    Self::class,
                    Self::individual,
                    ON_CLASS,
                    name.strip_prefix("Object").unwrap_or_default(),
                ),
            };
        let (plain, qualified) = match (kind, arguments) {
            ("SomeValuesFrom" | "AllValuesFrom", _) => {
                let predicate = if kind == "SomeValuesFrom" { SOME_VALUES_FROM } else { ALL_VALUES_FROM };
                return Ok(match arguments {
                    [properties @ .., range] if properties.len() > 1 && on_filler == ON_DATA_RANGE => {
                        vec![(ON_PROPERTIES, self.list(properties, property)?), (predicate, filler(self, range)?)]
                    }
                    _ => item.exactly(arguments).and_then(|[on, class]| {
                        Ok(vec![(ON_PROPERTY, property(self, on)?), (predicate, filler(self, class)?)])
                    })?,
                });
            }
            ("HasValue", _) => {
                return item.exactly(arguments).and_then(|[on, target]| {
                    Ok(vec![(ON_PROPERTY, property(self, on)?), (HAS_VALUE, value(self, target)?)])
                });
            }
            ("HasSelf", _) if on_filler == ON_CLASS => {
                let [on] = item.exactly(arguments)?;
                return Ok(vec![
                    (ON_PROPERTY, property(self, on)?),
                    (HAS_SELF, self.sink.intern(Literal::from(true).as_ref().into())),
                ]);
            }
            ("SomeAllValuesFrom", _) if on_filler == ON_CLASS => {
                let [on, fillers @ ..] = item.exactly::<3>(arguments)?;
                return Ok(vec![
                    (ON_PROPERTY, property(self, on)?),
                    (SOME_ALL_VALUES_FROM, self.list(fillers, filler)?),
                ]);
            }
            ("MinCardinality", _) => (MIN_CARDINALITY, MIN_QUALIFIED_CARDINALITY),
            ("MaxCardinality", _) => (MAX_CARDINALITY, MAX_QUALIFIED_CARDINALITY),
            ("ExactCardinality", _) => (CARDINALITY, QUALIFIED_CARDINALITY),
            _ => return Err(self.unexpected(item, "a class expression")),
        };
        Ok(match arguments {
            [count, on] => vec![(plain, self.count(count)?), (ON_PROPERTY, property(self, on)?)],
            [count, on, class] => vec![
                (qualified, self.count(count)?),
                (ON_PROPERTY, property(self, on)?),
                (on_filler, filler(self, class)?),
            ],
            _ => return Err(item.miscounted("2 or 3 arguments", arguments.len())),
        })
    }

    fn count(&mut self, item: &Item) -> Result<TermId, Fault> {
        match item.kind {
            Kind::Number(count) => {
                let literal = Literal::new_typed_literal(count.to_string(), xsd::NON_NEGATIVE_INTEGER);
                Ok(self.sink.intern(literal.as_ref().into()))
            }
            _ => Err(self.unexpected(item, "a whole number")),
        }
    }

    pub(super) fn range(&mut self, item: &Item) -> Result<TermId, Fault> {
        let Kind::Call(name, arguments) = &item.kind else { return self.entity(item, DATATYPE) };
        let parts = match (*name, &arguments[..]) {
            ("DataIntersectionOf", _) => vec![(INTERSECTION_OF, self.list(arguments, Self::range)?)],
            ("DataUnionOf", _) => vec![(UNION_OF, self.list(arguments, Self::range)?)],
            ("DataOneOf", _) => vec![(ONE_OF, self.list(arguments, Self::literal)?)],
            ("DataComplementOf", _) => vec![(DATATYPE_COMPLEMENT_OF, self.range(&item.exactly::<1>(arguments)?[0])?)],
            ("DatatypeRestriction", [datatype, facets @ ..]) if !facets.is_empty() && facets.len() % 2 == 0 => {
                let facets: Vec<TermId> =
                    facets.chunks(2).map(|pair| self.facet(&pair[0], &pair[1])).collect::<Result<_, _>>()?;
                vec![(ON_DATATYPE, self.entity(datatype, DATATYPE)?), (WITH_RESTRICTIONS, self.sequence(&facets))]
            }
            ("DatatypeRestriction", _) => {
                return Err(item.miscounted("a datatype and pairs of a facet and a value", arguments.len()));
            }
            _ => return Err(self.unexpected(item, "a data range")),
        };
        Ok(self.node_with(DATATYPE, &parts))
    }

    fn facet(&mut self, facet: &Item, value: &Item) -> Result<TermId, Fault> {
        let (node, facet, value) = (self.sink.fresh_blank_node(), self.iri(facet)?, self.literal(value)?);
        self.add(node, facet, value);
        Ok(node)
    }
}
