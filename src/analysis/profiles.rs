//! The grammars of [OWL 2 EL, QL and RL](https://www.w3.org/TR/owl2-profiles/). EL has witnessed universals on the left.

use super::anonymous::compared_individuals;
use super::datatypes::DataUse;
use super::{Code, Finding, Profile, Roles};
use crate::model::vocabulary::*;
use crate::model::{
    Axiom, Bound, Characteristic, Class, ClassId, Content, DataRange, Dataset, Datatype, Document, Entry, Ontology,
    PropertyKind, TermId,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// The error names what the profile does not allow.
type Verdict = Result<(), String>;

/// EL and QL have the datatypes of which any two meet in nothing or in infinitely many values.
const CONVEX_DATATYPES: &str = "PlainLiteral XMLLiteral Literal real rational decimal integer nonNegativeInteger string \
    normalizedString token Name NCName NMTOKEN hexBinary base64Binary anyURI dateTime dateTimeStamp";

/// Where a class expression stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Left,
    Right,
    Both,
}

fn require(is_allowed: bool, what: &str) -> Verdict {
    if is_allowed { Ok(()) } else { Err(what.to_owned()) }
}

fn noun(class: &Class) -> &'static str {
    match class {
        Class::Named(_) => "owl:Thing",
        Class::IntersectionOf(_) => "an intersection",
        Class::UnionOf(_) => "a union",
        Class::ComplementOf(_) => "a complement",
        Class::OneOf(_) => "this set of individuals",
        Class::SomeValuesFrom(..) | Class::DataSomeValuesFrom(..) => "this existential",
        Class::AllValuesFrom(..) | Class::DataAllValuesFrom(..) => "a universal",
        Class::HasValue(..) | Class::DataHasValue(..) => "a value restriction",
        Class::HasSelf(_) => "a self restriction",
        Class::Cardinality(..) | Class::DataCardinality(..) => "this cardinality",
        Class::SomeAllValuesFrom(..) => "a witnessed universal",
        Class::Variable(_) => "a nominal schema",
    }
}

struct Grammar<'a> {
    profile: Profile,
    ontology: &'a Ontology,
    dataset: &'a Dataset,
    /// What has been found to be allowed.
    allowed: FxHashSet<(ClassId, Side)>,
}

impl Grammar<'_> {
    fn class(&mut self, id: ClassId, side: Side) -> Verdict {
        use Profile::{El, Ql, Rl};
        use Side::{Both, Left, Right};
        if self.allowed.contains(&(id, side)) {
            return Ok(());
        }
        let class = self.ontology.class(id);
        let is_thing = |filler: ClassId| *self.ontology.class(filler) == Class::Named(THING);
        // The side on which the operands are to be looked at, if they are.
        let inner = match (self.profile, side, class) {
            (El | Ql, _, Class::Named(_)) => None,
            (Rl, _, Class::Named(name)) if *name != THING => None,
            (El, _, Class::IntersectionOf(_) | Class::SomeValuesFrom(..))
            | (El, Left, Class::SomeAllValuesFrom(..)) => Some(side),
            (El, _, Class::OneOf(members)) if members.len() == 1 => None,
            (El, _, Class::HasSelf(_)) | (El | Rl, _, Class::HasValue(..) | Class::DataHasValue(..)) => None,
            (El | Ql, _, Class::DataSomeValuesFrom(..))
            | (Rl, Left, Class::DataSomeValuesFrom(..) | Class::OneOf(_)) => None,
            (Ql, _, Class::SomeValuesFrom(_, filler)) | (Rl, Left, Class::SomeValuesFrom(_, filler))
                if is_thing(*filler) =>
            {
                None
            }
            (Ql, Right, Class::SomeValuesFrom(_, filler))
                if matches!(self.ontology.class(*filler), Class::Named(_)) =>
            {
                None
            }
            (Ql, Right, Class::IntersectionOf(_)) | (Rl, _, Class::IntersectionOf(_)) => Some(side),
            (Ql | Rl, Right, Class::ComplementOf(_)) | (Rl, Left, Class::UnionOf(_) | Class::SomeValuesFrom(..)) => {
                Some(Left)
            }
            (Rl, Right, Class::AllValuesFrom(..)) => Some(Right),
            (Rl, Right, Class::Cardinality(Bound::Max, 0 | 1, _, filler)) => (!is_thing(*filler)).then_some(Left),
            (Rl, Right, Class::DataAllValuesFrom(..) | Class::DataCardinality(Bound::Max, 0 | 1, ..)) => None,
            (_, Left, _) => return Err(format!("{} on the left", noun(class))),
            (_, Right, _) => return Err(format!("{} on the right", noun(class))),
            (_, Both, _) => return Err(format!("{} in an equivalence", noun(class))),
        };
        inner.into_iter().try_for_each(|side| class.operands().into_iter().try_for_each(|it| self.class(it, side)))?;
        self.allowed.insert((id, side));
        Ok(())
    }

    fn axiom(&mut self, axiom: &Axiom) -> Verdict {
        use Characteristic::*;
        use Profile::{El, Ql, Rl};
        let is_data = self.ontology.kind_of(axiom) == PropertyKind::Data;
        let is_allowed = match (self.profile, axiom) {
            (_, Axiom::DisjointUnion(..)) | (El, Axiom::InverseProperties(..) | Axiom::DisjointProperties(_)) => false,
            (El, Axiom::Characteristic(characteristic, _)) => {
                is_data || matches!(characteristic, Reflexive | Transitive)
            }
            (Ql, Axiom::Characteristic(it, _)) => !matches!(it, Functional | InverseFunctional | Transitive),
            (Ql, Axiom::PropertyChain(links, _)) => links.len() == 1,
            (Ql, Axiom::HasKey(..) | Axiom::NegativeAssertion(..) | Axiom::ClassAssertion(..)) => false,
            (Rl, Axiom::Characteristic(Reflexive, _)) => false,
            _ => true,
        };
        require(is_allowed, "this kind of axiom")?;
        let of_classes = self.ontology.parts_of(axiom).filter_map(|(class, _)| class.property());
        for property in axiom.properties().into_iter().chain(of_classes) {
            require(self.profile != El || !property.is_inverse, "an inverse property")?;
            self.property(property.name)?;
        }
        axiom.classes().into_iter().enumerate().try_for_each(|(position, (class, _))| match axiom {
            Axiom::EquivalentClasses(..) => self.class(class, Side::Both),
            Axiom::DisjointClasses(_) | Axiom::HasKey(..) => self.class(class, Side::Left),
            Axiom::SubClassOf(..) if position == 0 => self.class(class, Side::Left),
            Axiom::Rule(..) => Ok(()),
            _ => self.class(class, Side::Right),
        })
    }

    fn property(&self, name: TermId) -> Verdict {
        let is_extreme = (TOP_OBJECT_PROPERTY..=BOTTOM_DATA_PROPERTY).contains(&name);
        require(self.profile != Profile::Rl || !is_extreme, "a top or bottom property")
    }

    fn data(&self, data: &DataUse) -> Verdict {
        data.properties.iter().try_for_each(|&name| self.property(name))?;
        for &range in &data.ranges {
            let is_allowed = match self.ontology.range(range) {
                DataRange::Datatype(_) | DataRange::IntersectionOf(_) => true,
                DataRange::OneOf(values) => values.len() == 1 && self.profile == Profile::El,
                _ => false,
            };
            require(is_allowed, "this data range")?;
        }
        for iri in data.datatypes(self.ontology, self.dataset) {
            let Some((datatype, (_, name))) = Datatype::from_iri(&iri).zip(iri.split_once('#')) else { continue };
            let is_allowed = match self.profile {
                Profile::Rl => !matches!(datatype, Datatype::Real | Datatype::Rational),
                _ => CONVEX_DATATYPES.split(' ').any(|convex| convex == name),
            };
            require(is_allowed, &format!("the datatype {name}"))?;
        }
        Ok(())
    }

    fn content(&mut self, content: &Content, data: &DataUse) -> Verdict {
        let mut individuals = compared_individuals(content, self.ontology);
        match *content {
            Content::Axiom(ref axiom) if self.ontology.kind_of(axiom) != PropertyKind::Annotation => {
                individuals.extend(if let Axiom::ClassAssertion(_, member) = *axiom { Some(member) } else { None });
                self.axiom(axiom)?
            }
            Content::Fact(fact)
                if fact.predicate == TYPE
                    || self.ontology.kinds.of_fact(fact, &self.dataset.terms) != PropertyKind::Annotation =>
            {
                individuals.extend([fact.subject, fact.object]);
                require(self.profile != Profile::Ql || fact.predicate != SAME_AS, "owl:sameAs")?;
                require(
                    self.profile != Profile::Rl || (fact.predicate, fact.object) != (TYPE, THING),
                    "owl:Thing on the right",
                )?;
                self.property(fact.predicate)?
            }
            _ => {}
        }
        let has_anonymous = individuals.into_iter().any(|individual| self.dataset.terms.is_blank(individual));
        require(self.profile == Profile::Rl || !has_anonymous, "an anonymous individual")?;
        self.data(data)
    }
}

/// In EL, the last property of a chain must have every range that its head has.
fn chain_ranges(document: &Document, dataset: &Dataset, roles: &Roles) -> Vec<Finding> {
    let mut ranges: FxHashMap<TermId, Vec<ClassId>> = FxHashMap::default();
    for axiom in document.axioms() {
        if let Axiom::Range(property, class) = *axiom {
            ranges.entry(property.name).or_default().push(class);
        }
    }
    let imposed = |name: TermId| -> FxHashSet<ClassId> {
        roles.above(name).filter_map(|it| ranges.get(&it)).flatten().copied().collect()
    };
    let check = |(position, entry): (usize, &Entry)| {
        let Axiom::PropertyChain(links, head) = entry.axiom()? else { return None };
        let (last, head) = (links.last()?.name, head.name);
        let [last_name, head_name] = [last, head].map(|name| dataset.short_name(name));
        let message = format!("EL does not allow a range of {head_name} that {last_name} lacks");
        (!imposed(head).is_subset(&imposed(last))).then(|| Code::NotEl.at(position, message))
    };
    document.entries.iter().enumerate().filter_map(check).collect()
}

pub(super) fn check(document: &Document, dataset: &Dataset, roles: &Roles) -> Vec<Finding> {
    let (mut findings, ontology) = (chain_ranges(document, dataset, roles), &document.ontology);
    let mut grammars = [(Profile::El, Code::NotEl), (Profile::Ql, Code::NotQl), (Profile::Rl, Code::NotRl)]
        .map(|(profile, code)| (Grammar { profile, ontology, dataset, allowed: FxHashSet::default() }, code));
    for (position, entry) in document.entries.iter().enumerate() {
        let data = DataUse::of(&entry.content, ontology, dataset);
        for (grammar, code) in &mut grammars {
            let fault = grammar.content(&entry.content, &data).err();
            findings.extend(
                fault.map(|what| code.at(position, format!("{} does not allow {what}", grammar.profile.name()))),
            );
        }
    }
    findings
}
