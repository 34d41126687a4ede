//! Replaces an axiom with nominal schemas by its instances, one for each way to choose individuals for its variables.

use super::workshop::{Refusal, translate_axioms};
use crate::analysis::variables_of;
use crate::model::{Axiom, Class, ClassId, Dictionary, Document, Ontology, TermId};

/// How many axioms grounding may make, unless the user allows more.
pub(crate) const MAX_INSTANCES: u64 = 1_000_000;

/// How many ways there are to choose an individual for each variable.
pub(super) fn count_choices(individuals: &[TermId], variables: usize) -> u64 {
    (individuals.len() as u64).saturating_pow(variables as u32)
}

pub(super) fn choices(individuals: &[TermId], variables: usize) -> impl Iterator<Item = Vec<TermId>> {
    let digit =
        move |number: u64, place| (number / count_choices(individuals, place) % individuals.len() as u64) as usize;
    (0..count_choices(individuals, variables))
        .map(move |number| (0..variables).rev().map(|place| individuals[digit(number, place)]).collect())
}

fn substitute(
    ontology: &mut Ontology,
    class: ClassId,
    has_variables: &[bool],
    value: &impl Fn(TermId) -> TermId,
) -> ClassId {
    match *ontology.class(class) {
        Class::Variable(name) => ontology.intern_class(Class::OneOf(vec![value(name)])),
        _ if !has_variables[class.0 as usize] => class,
        _ => ontology.map_operands(class, |ontology, operand| substitute(ontology, operand, has_variables, value)),
    }
}

/// Counts first, and changes nothing if there would be more than `limit` instances.
pub(super) fn ground(document: &mut Document, terms: &mut Dictionary, limit: u64) -> Result<(), Refusal> {
    let individuals: Vec<TermId> = document.ontology.kinds.individuals.iter().collect();
    let has_variables = document.ontology.classes_with(|class| matches!(class, Class::Variable(_)));
    let counts = document.entries.iter().filter_map(|entry| {
        let variables = variables_of(entry.axiom()?, &document.ontology, &has_variables).len();
        (variables > 0).then(|| (count_choices(&individuals, variables), variables, entry))
    });
    let total = counts.clone().fold(0, |total: u64, it| total.saturating_add(it.0));
    if let Some((_, variables, entry)) = counts.max_by_key(|it| it.0).filter(|_| total > limit) {
        let (total, count) =
            (if total == u64::MAX { "over 10^19".to_owned() } else { total.to_string() }, individuals.len());
        let reason = format!(
            "grounding would make {total} axioms, and the limit is {limit} (--max-axioms); most come from the \
             {count}^{variables} instances of"
        );
        return entry.axiom().map_or(Ok(()), |it| {
            Err(Refusal { axiom: it.clone(), origin: entry.origin, reason, is_malformed: false })
        });
    }
    translate_axioms(document, terms, |workshop, axiom, _| {
        let variables = variables_of(axiom, workshop.ontology, &has_variables);
        let instance = |chosen: Vec<TermId>| -> Axiom {
            let (mut instance, value) =
                (axiom.clone(), |name| variables.get_index_of(&name).map_or(name, |at| chosen[at]));
            for (class, _) in instance.classes_mut() {
                *class = substitute(workshop.ontology, *class, &has_variables, &value);
            }
            instance
        };
        Ok(choices(&individuals, variables.len()).map(instance).collect())
    })
}
