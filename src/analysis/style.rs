//! What is legal, but is probably not meant or is better said otherwise.

use super::{Code, Finding};
use crate::model::{Axiom, Class, ClassId, Dataset, Document, Ontology, Polarity, TermId};
use indexmap::IndexMap;

/// The polarity of each occurrence of each nominal schema. `has_variables` is by class.
pub(crate) fn variables_of(
    axiom: &Axiom,
    ontology: &Ontology,
    has_variables: &[bool],
) -> IndexMap<TermId, Vec<Polarity>> {
    let (mut found, mut open): (IndexMap<_, Vec<_>>, Vec<(ClassId, Polarity)>) = (IndexMap::new(), axiom.classes());
    open.reverse();
    while let Some((id, polarity)) = open.pop() {
        match ontology.class(id) {
            Class::Variable(name) => found.entry(*name).or_default().push(polarity),
            class if has_variables[id.0 as usize] => open
                .extend(class.operands().into_iter().rev().map(|it| (it, polarity.around(class.operand_polarity())))),
            _ => {}
        }
    }
    found
}

pub(super) fn check(document: &Document, dataset: &Dataset) -> Vec<Finding> {
    let ontology = &document.ontology;
    let (mut findings, has_variables) =
        (Vec::new(), ontology.classes_with(|class| matches!(class, Class::Variable(_))));
    for (position, axiom) in document.entries.iter().enumerate().filter_map(|(at, entry)| Some((at, entry.axiom()?))) {
        for (name, polarities) in variables_of(axiom, ontology, &has_variables) {
            let name = dataset.short_name(name);
            if polarities.iter().all(|&polarity| polarity == Polarity::Positive) {
                let message =
                    format!("the variable {name} is only on the right, so this holds for every known individual");
                findings.push(Code::UnboundVariable.at(position, message));
            } else if polarities.len() == 1 {
                findings.push(
                    Code::LoneVariable.at(position, format!("the variable {name} occurs once, and so joins nothing")),
                );
            }
        }
        let witnessed = ontology.parts_of(axiom).filter(|part| part.1 != Polarity::Positive).find_map(|(class, _)| {
            let Class::IntersectionOf(operands) = class else { return None };
            let operands = || operands.iter().map(|&operand| ontology.class(operand));
            let has_some =
                |property| operands().any(|it| matches!(*it, Class::SomeValuesFrom(other, _) if other == property));
            operands()
                .filter(|it| matches!(**it, Class::AllValuesFrom(property, _) if has_some(property)))
                .find_map(Class::property)
        });
        findings.extend(witnessed.map(|property| {
            Code::SomeAndOnly.at(
                position,
                format!("the left side has both `some` and `only` for {}", dataset.short_name(property.name)),
            )
        }));
    }
    findings
}
