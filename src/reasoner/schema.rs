//! The domains, ranges and disjoint classes that follow. They are too many to write, so only a query finds them.

use super::Session;
use super::cases::Wanted;
use crate::budget::Budget;
use crate::error::Error;
use crate::model::vocabulary::{DISJOINT_WITH, DOMAIN, LITERAL, NOTHING, RANGE, THING, is_built_in};
use crate::model::{Axiom, Class, DataRange, Ontology, Pattern, Property, PropertyKind, TermId, Triple};
use crate::syntax::Input;

pub(crate) fn is_schema_question(predicate: TermId) -> bool {
    matches!(predicate, DOMAIN | RANGE | DISJOINT_WITH)
}

/// The expressions whose places in the hierarchy tell, each with the subject and any object that it is about.
fn expressions([subject, predicate, object]: Pattern, ontology: &mut Ontology) -> Vec<(TermId, Option<TermId>, Class)> {
    let (kinds, fits) =
        (ontology.kinds.clone(), |name: TermId, wanted: Option<TermId>| wanted.is_none_or(|it| it == name));
    if predicate == Some(DISJOINT_WITH) {
        let classes = |wanted| {
            kinds
                .classes
                .iter()
                .filter(|&it| !is_built_in(it))
                .chain([THING, NOTHING])
                .filter(move |&it| fits(it, wanted))
        };
        let pairs = classes(subject).flat_map(|first| classes(object).map(move |second| [first, second]));
        return pairs
            .map(|pair| (pair[0], Some(pair[1]), Class::IntersectionOf(pair.map(|it| ontology.named(it)).to_vec())))
            .collect();
    }
    let (thing, literal) = (ontology.named(THING), ontology.intern_range(DataRange::Datatype(LITERAL)));
    let has_value = |name: TermId| match (kinds.of_property(name), predicate) {
        (PropertyKind::Object, Some(DOMAIN)) => Some(Class::SomeValuesFrom(Property::named(name), thing)),
        (PropertyKind::Object, _) => Some(Class::SomeValuesFrom(Property::named(name).inverse(), thing)),
        (PropertyKind::Data, Some(DOMAIN)) => Some(Class::DataSomeValuesFrom(vec![name], literal)),
        _ => None,
    };
    let properties = kinds.properties.iter().filter(|&name| !is_built_in(name) && fits(name, subject));
    properties.filter_map(|name| Some((name, None, has_value(name)?))).collect()
}

/// The matches of a pattern whose predicate is one of the three, between names.
pub(super) fn matches(
    mut input: Input,
    pattern: Pattern,
    search_bytes: Option<usize>,
    budget: &Budget,
) -> Result<Vec<Triple>, Error> {
    let (mut session, probes) = Session::start(&mut input, budget, |ontology, input| {
        let mut probes = Vec::new();
        for (subject, object, expression) in expressions(pattern, ontology) {
            budget.check()?;
            let name = input.dataset.terms.fresh_name(&format!("probe-{}", probes.len()));
            let axiom = Axiom::SubClassOf(ontology.named(name), ontology.intern_class(expression));
            ontology.kinds.classes.insert(name);
            ontology.axioms.insert(axiom);
            probes.push((name, subject, object));
        }
        Ok(probes)
    })?;
    session.search_bytes = search_bytes;
    let mut taxonomy = session.class_hierarchy()?;
    session.split_cases(Wanted { classes: Some(&mut taxonomy), ..Wanted::default() })?;
    let is_own = |class: &TermId| probes.first().is_none_or(|first| *class < first.0);
    let all: Vec<TermId> = taxonomy.names().filter(is_own).chain([NOTHING]).collect();
    let mut triples = Vec::new();
    for &(probe, subject, object) in &probes {
        let is_empty = taxonomy.supers(probe) == [NOTHING];
        let objects = match object {
            Some(other) => Vec::from_iter(is_empty.then_some(other)),
            None if is_empty => all.clone(),
            None => taxonomy.supers(probe).iter().copied().filter(is_own).collect(),
        };
        triples.extend(objects.into_iter().filter_map(|object| Some(Triple::new(subject, pattern[1]?, object))));
    }
    triples.retain(|triple| triple.matches(pattern));
    Ok(triples)
}
