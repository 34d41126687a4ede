//! Axioms, rules and annotations, as RDF.

use super::translator::Reader;
use super::{Fault, Item, Kind, Translator, entity_sort};
use crate::model::vocabulary::*;
use crate::model::{TermId, Triple};

/// Where an axiom's annotations go.
enum Main {
    /// On a reification of each of these, which have yet to be added.
    Triples(Vec<Triple>),
    /// On the axiom's own node.
    Node(TermId),
}

fn one(subject: TermId, predicate: TermId, object: TermId) -> Main {
    Main::Triples(vec![Triple::new(subject, predicate, object)])
}

impl<'s, 'a> Translator<'s, 'a> {
    pub fn axiom(&mut self, item: &Item) -> Result<(), Fault> {
        let (annotations, arguments) = item.annotated();
        match self.main(item, item.parts().0, arguments)? {
            Main::Node(node) => {
                let own = self.triples.iter().rev().take_while(|triple| triple.subject == node);
                self.places.extend(own.map(|&triple| (item.offset, triple)));
                self.annotate(node, annotations)
            }
            Main::Triples(triples) => {
                self.places.extend(triples.iter().map(|&triple| (item.offset, triple)));
                triples.into_iter().try_for_each(|triple| self.add_annotated(triple, AXIOM, annotations))
            }
        }
    }

    fn add_annotated(&mut self, triple: Triple, kind: TermId, annotations: &[Item]) -> Result<(), Fault> {
        self.triples.push(triple);
        if annotations.is_empty() {
            return Ok(());
        }
        let node = self.node_with(
            kind,
            &[
                (ANNOTATED_SOURCE, triple.subject),
                (ANNOTATED_PROPERTY, triple.predicate),
                (ANNOTATED_TARGET, triple.object),
            ],
        );
        self.annotate(node, annotations)
    }

    pub(super) fn annotate(&mut self, node: TermId, annotations: &[Item]) -> Result<(), Fault> {
        for item in annotations {
            let (inner, arguments) = item.annotated();
            let [property, value] = item.exactly(arguments)?;
            let triple = Triple::new(node, self.annotation_property(property)?, self.individual_or_literal(value)?);
            self.add_annotated(triple, ANNOTATION, inner)?;
        }
        Ok(())
    }

    fn main(&mut self, item: &Item, name: &str, arguments: &[Item]) -> Result<Main, Fault> {
        let (class, object, data, annotation): (Reader<'s, 'a>, Reader<'s, 'a>, Reader<'s, 'a>, Reader<'s, 'a>) =
            (Self::class, Self::object_property, Self::data_property, Self::annotation_property);
        let pair = |this: &mut Self, first: Reader<'s, 'a>, predicate, second: Reader<'s, 'a>| {
            item.exactly(arguments)
                .and_then(|[subject, object]| Ok(one(first(this, subject)?, predicate, second(this, object)?)))
        };
        let characteristic = |this: &mut Self, read: Reader<'s, 'a>, class| {
            Ok(one(read(this, &item.exactly::<1>(arguments)?[0])?, TYPE, class))
        };
        match (name, arguments) {
            (_, [] | [_]) if name.starts_with("Equivalent") || name == "SameIndividual" => {
                Err(item.miscounted("at least 2 arguments", arguments.len()))
            }
            ("Declaration", _) => self.declaration(&item.exactly::<1>(arguments)?[0]),
            ("SubClassOf", _) => pair(self, class, SUB_CLASS_OF, class),
            ("EquivalentClasses", _) => self.alike(arguments, class, EQUIVALENT_CLASS),
            ("DisjointClasses", _) => self.apart(arguments, class, DISJOINT_WITH, ALL_DISJOINT_CLASSES),
            ("DisjointUnion", [whole, parts @ ..]) => {
                Ok(one(class(self, whole)?, DISJOINT_UNION_OF, self.list(parts, class)?))
            }
            ("SubObjectPropertyOf", [Item { kind: Kind::Call("ObjectPropertyChain", links), .. }, head]) => {
                Ok(one(object(self, head)?, PROPERTY_CHAIN_AXIOM, self.list(links, object)?))
            }
            ("SubObjectPropertyOf", _) => pair(self, object, SUB_PROPERTY_OF, object),
            ("SubDataPropertyOf", _) => pair(self, data, SUB_PROPERTY_OF, data),
            ("SubAnnotationPropertyOf", _) => pair(self, annotation, SUB_PROPERTY_OF, annotation),
            ("EquivalentObjectProperties", _) => self.alike(arguments, object, EQUIVALENT_PROPERTY),
            ("EquivalentDataProperties", _) => self.alike(arguments, data, EQUIVALENT_PROPERTY),
            ("DisjointObjectProperties", _) => {
                self.apart(arguments, object, PROPERTY_DISJOINT_WITH, ALL_DISJOINT_PROPERTIES)
            }
            ("DisjointDataProperties", _) => {
                self.apart(arguments, data, PROPERTY_DISJOINT_WITH, ALL_DISJOINT_PROPERTIES)
            }
            // A blank node with owl:inverseOf would be read as an expression, not as an axiom.
            ("InverseObjectProperties", [Item { kind: Kind::Call("ObjectInverseOf", first), .. }, second])
                if first.len() == 1 =>
            {
                Ok(one(object(self, &first[0])?, EQUIVALENT_PROPERTY, object(self, second)?))
            }
            ("InverseObjectProperties", _) => pair(self, object, INVERSE_OF, object),
            ("ObjectPropertyDomain", _) => pair(self, object, DOMAIN, class),
            ("DataPropertyDomain", _) => pair(self, data, DOMAIN, class),
            ("AnnotationPropertyDomain", _) => pair(self, annotation, DOMAIN, Self::iri),
            ("ObjectPropertyRange", _) => pair(self, object, RANGE, class),
            ("DataPropertyRange", _) => pair(self, data, RANGE, Self::range),
            ("AnnotationPropertyRange", _) => pair(self, annotation, RANGE, Self::iri),
            ("FunctionalObjectProperty", _) => characteristic(self, object, FUNCTIONAL_PROPERTY),
            ("FunctionalDataProperty", _) => characteristic(self, data, FUNCTIONAL_PROPERTY),
            ("InverseFunctionalObjectProperty", _) => characteristic(self, object, INVERSE_FUNCTIONAL_PROPERTY),
            ("ReflexiveObjectProperty", _) => characteristic(self, object, REFLEXIVE_PROPERTY),
            ("IrreflexiveObjectProperty", _) => characteristic(self, object, IRREFLEXIVE_PROPERTY),
            ("SymmetricObjectProperty", _) => characteristic(self, object, SYMMETRIC_PROPERTY),
            ("AsymmetricObjectProperty", _) => characteristic(self, object, ASYMMETRIC_PROPERTY),
            ("TransitiveObjectProperty", _) => characteristic(self, object, TRANSITIVE_PROPERTY),
            ("DatatypeDefinition", _) => pair(self, Self::range, EQUIVALENT_CLASS, Self::range),
            (
                "HasKey",
                [keyed, Item { kind: Kind::Call("", objects), .. }, Item { kind: Kind::Call("", values), .. }],
            ) => {
                let properties = [self.each(objects, object)?, self.each(values, data)?].concat();
                Ok(one(class(self, keyed)?, HAS_KEY, self.sequence(&properties)))
            }
            ("HasKey", _) => Err((
                item.offset,
                "HasKey takes a class and two lists of properties, as in HasKey(:Person () (:id))".to_owned(),
            )),
            ("SameIndividual", _) => self.alike(arguments, Self::individual, SAME_AS),
            ("DifferentIndividuals", _) => self.apart(arguments, Self::individual, DIFFERENT_FROM, ALL_DIFFERENT),
            ("ClassAssertion", _) => item
                .exactly(arguments)
                .and_then(|[kind, member]| Ok(one(self.individual(member)?, TYPE, class(self, kind)?))),
            (
                "ObjectPropertyAssertion",
                [Item { kind: Kind::Call("ObjectInverseOf", property), .. }, target, source],
            ) if property.len() == 1 => {
                Ok(one(self.individual(source)?, self.entity(&property[0], OBJECT_PROPERTY)?, self.individual(target)?))
            }
            ("ObjectPropertyAssertion", _) => {
                self.assertion(item, arguments, object, Self::individual).map(|[s, p, o]| one(s, p, o))
            }
            ("DataPropertyAssertion", _) => {
                self.assertion(item, arguments, data, Self::literal).map(|[s, p, o]| one(s, p, o))
            }
            ("AnnotationAssertion", _) => {
                self.assertion(item, arguments, annotation, Self::individual_or_literal).map(|[s, p, o]| one(s, p, o))
            }
            ("NegativeObjectPropertyAssertion", _) => self
                .assertion(item, arguments, object, Self::individual)
                .map(|terms| self.denial(terms, TARGET_INDIVIDUAL)),
            ("NegativeDataPropertyAssertion", _) => {
                self.assertion(item, arguments, data, Self::literal).map(|terms| self.denial(terms, TARGET_VALUE))
            }
            (
                "DLSafeRule",
                [Item { kind: Kind::Call("Body", body), .. }, Item { kind: Kind::Call("Head", head), .. }],
            ) => {
                let parts = [(BODY, self.list(body, Self::atom)?), (HEAD, self.list(head, Self::atom)?)];
                Ok(Main::Node(self.node_with(IMP, &parts)))
            }
            ("DLSafeRule", _) => Err((item.offset, "DLSafeRule takes Body(…) and Head(…)".to_owned())),
            _ => Err(self.unexpected(item, "an axiom")),
        }
    }

    fn declaration(&mut self, item: &Item) -> Result<Main, Fault> {
        let (kind, name) = match (&item.kind, entity_sort(item.parts().0)) {
            (&Kind::Entity(sort, name), _) => (sort, name),
            (Kind::Call(_, arguments), Some(sort)) => (sort, self.iri(&item.exactly::<1>(arguments)?[0])?),
            _ => return Err(self.unexpected(item, "an entity such as Class(…)")),
        };
        self.declared.insert((name, kind));
        Ok(one(name, TYPE, kind))
    }

    fn alike(&mut self, items: &[Item], read: Reader<'s, 'a>, predicate: TermId) -> Result<Main, Fault> {
        Ok(Main::Triples(
            self.each(items, read)?.windows(2).map(|pair| Triple::new(pair[0], predicate, pair[1])).collect(),
        ))
    }

    fn apart(&mut self, items: &[Item], read: Reader<'s, 'a>, predicate: TermId, class: TermId) -> Result<Main, Fault> {
        if items.len() == 2 {
            return self.alike(items, read, predicate);
        }
        let members = self.list(items, read)?;
        Ok(Main::Node(self.node_with(class, &[(MEMBERS, members)])))
    }

    fn assertion(
        &mut self,
        item: &Item,
        arguments: &[Item],
        property: Reader<'s, 'a>,
        target: Reader<'s, 'a>,
    ) -> Result<[TermId; 3], Fault> {
        let [predicate, subject, object] = item.exactly(arguments)?;
        Ok([self.individual(subject)?, property(self, predicate)?, target(self, object)?])
    }

    fn denial(&mut self, [source, property, target]: [TermId; 3], has_target: TermId) -> Main {
        Main::Node(self.node_with(
            NEGATIVE_PROPERTY_ASSERTION,
            &[(SOURCE_INDIVIDUAL, source), (ASSERTION_PROPERTY, property), (has_target, target)],
        ))
    }

    fn atom(&mut self, item: &Item) -> Result<TermId, Fault> {
        let Kind::Call(name, arguments) = &item.kind else { return Err(self.unexpected(item, "an atom")) };
        let (first, second) =
            ((ARGUMENT1, Self::argument as Reader<'s, 'a>), (ARGUMENT2, Self::argument as Reader<'s, 'a>));
        let (class, shape): (_, &[(TermId, Reader<'s, 'a>)]) = match (*name, &arguments[..]) {
            ("ClassAtom", _) => (CLASS_ATOM, &[(CLASS_PREDICATE, Self::class), first]),
            ("DataRangeAtom", _) => (DATA_RANGE_ATOM, &[(DATA_RANGE_PREDICATE, Self::range), first]),
            ("ObjectPropertyAtom", _) => {
                (INDIVIDUAL_PROPERTY_ATOM, &[(PROPERTY_PREDICATE, Self::object_property), first, second])
            }
            ("DataPropertyAtom", _) => {
                (DATAVALUED_PROPERTY_ATOM, &[(PROPERTY_PREDICATE, Self::data_property), first, second])
            }
            ("SameIndividualAtom", _) => (SAME_INDIVIDUAL_ATOM, &[first, second]),
            ("DifferentIndividualsAtom", _) => (DIFFERENT_INDIVIDUALS_ATOM, &[first, second]),
            ("BuiltInAtom", [name, arguments @ ..]) => {
                let parts = [(BUILTIN, self.iri(name)?), (ARGUMENTS, self.list(arguments, Self::argument)?)];
                return Ok(self.node_with(BUILTIN_ATOM, &parts));
            }
            _ => return Err(self.unexpected(item, "an atom")),
        };
        if arguments.len() != shape.len() {
            return Err(item.miscounted(&format!("{} arguments", shape.len()), arguments.len()));
        }
        let parts: Vec<_> = shape
            .iter()
            .zip(arguments)
            .map(|(&(predicate, read), argument)| Ok((predicate, read(self, argument)?)))
            .collect::<Result<_, Fault>>()?;
        Ok(self.node_with(class, &parts))
    }

    fn argument(&mut self, item: &Item) -> Result<TermId, Fault> {
        match &item.kind {
            Kind::Call("Variable", name) => self.entity(&item.exactly::<1>(name)?[0], VARIABLE),
            _ => self.individual_or_literal(item),
        }
    }
}
