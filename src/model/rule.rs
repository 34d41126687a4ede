//! Which arguments of a rule are individuals, and which are data values.

use super::vocabulary::SWRLB;
use super::{Argument, Dictionary, RuleAtom};

/// The body with `swrlb:equal` and `swrlb:notEqual` between individuals read as `sameAs` and `differentFrom`.
/// The error says how the rule mixes individuals and values.
pub(crate) fn sorted_body(
    body: &[RuleAtom],
    head: &[RuleAtom],
    terms: &Dictionary,
) -> Result<Vec<RuleAtom>, &'static str> {
    let (mut individuals, mut values) = (Vec::new(), Vec::new());
    for atom in body.iter().chain(head) {
        match *atom {
            RuleAtom::BuiltIn(..) => {}
            RuleAtom::DataRange(_, value) => values.push(value),
            RuleAtom::DataProperty(_, subject, value) => {
                individuals.push(subject);
                values.push(value);
            }
            _ => individuals.extend(atom.arguments()),
        }
    }
    if values.iter().any(|value| individuals.contains(value)) {
        return Err("a variable stands for both an individual and a value");
    }
    let is_individual = |argument: &Argument| match *argument {
        Argument::Term(term) => !terms.is_literal(term),
        Argument::Variable(_) => individuals.contains(argument),
    };
    let sorted = |atom: &RuleAtom| match atom {
        RuleAtom::BuiltIn(name, arguments) if arguments.iter().any(is_individual) => {
            let name = terms.iri(*name).and_then(|iri| iri.strip_prefix(SWRLB));
            match (name.filter(|_| arguments.iter().all(is_individual)), &arguments[..]) {
                (Some("equal"), &[x, y]) => Ok(RuleAtom::Same(x, y)),
                (Some("notEqual"), &[x, y]) => Ok(RuleAtom::Different(x, y)),
                _ => Err("a built-in has an individual as an argument"),
            }
        }
        _ => Ok(atom.clone()),
    };
    body.iter().map(sorted).collect()
}
