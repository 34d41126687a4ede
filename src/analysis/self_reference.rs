//! Whether each `me` has an `I` that is near enough. Beyond two steps the logic is undecidable.

use crate::model::vocabulary::{SELF_BINDER, SELF_REFERENCE};
use crate::model::{Axiom, Class, ClassId, Ontology};
use rustc_hash::FxHashMap;

const UNBOUND: &str = "a `me` stands outside any `I`";
const TOO_FAR: &str = "a `me` is more than two restrictions away from its `I`";
const MISUSED: &str = "`I` can stand only before `some` or `only`";

pub(crate) fn uses_self_reference(axiom: &Axiom, ontology: &Ontology) -> bool {
    let is_special = |class: &Class| {
        *class == Class::Named(SELF_REFERENCE) || class.property().is_some_and(|it| it.name == SELF_BINDER)
    };
    (ontology.kinds.classes.contains(SELF_REFERENCE) || ontology.kinds.properties.contains(SELF_BINDER))
        && ontology.parts_of(axiom).any(|(class, _)| is_special(class))
}

/// How many restrictions are above the deepest `me` that is free in the class, if one is.
fn distance(
    class: ClassId,
    ontology: &Ontology,
    known: &mut FxHashMap<ClassId, Option<u32>>,
) -> Result<Option<u32>, &'static str> {
    if let Some(&distance) = known.get(&class) {
        return Ok(distance);
    }
    let expression = ontology.class(class);
    let inner = expression
        .operands()
        .into_iter()
        .try_fold(None, |most, it| distance(it, ontology, known).map(|it| it.max(most)))?;
    let found = match (expression, expression.property()) {
        (Class::Named(SELF_REFERENCE), _) => Some(0),
        _ if expression.binder_body().is_some() && inner > Some(2) => return Err(TOO_FAR),
        _ if expression.binder_body().is_some() => None,
        (_, Some(property)) if property.name == SELF_BINDER => return Err(MISUSED),
        (_, property) => inner.map(|inner| inner + u32::from(property.is_some())),
    };
    known.insert(class, found);
    Ok(found)
}

pub(crate) fn binding_fault(axiom: &Axiom, ontology: &Ontology) -> Option<&'static str> {
    let mut known = FxHashMap::default();
    let classes = uses_self_reference(axiom, ontology).then(|| axiom.classes())?;
    classes
        .into_iter()
        .find_map(|(class, _)| distance(class, ontology, &mut known).map_or_else(Some, |it| it.map(|_| UNBOUND)))
}
