//! `oxowl convert`

use super::arguments::Convert;
use super::ontology_output::{OntologyOutput, refusal};
use super::{Failure, Job};
use crate::rewrite::{check_bindings, make_plain, normalize};
use crate::syntax::{Format, Prepared, Syntax};

pub(super) fn run(arguments: &Convert, job: &mut Job<'_>) -> Result<(), Failure> {
    let target = OntologyOutput::new(&arguments.destination, Format::Turtle, job)?;
    let mut input = job.read()?;
    let merges = arguments.merge_imports || arguments.plain || target.syntax == Syntax::Tptp;
    if let Some(format) = target.syntax.rdf().filter(|_| !arguments.plain && !arguments.normalize) {
        let prepared = Prepared::Quads(format, input.own_quads(merges));
        return target.write("", &prepared, &input, Vec::new(), job);
    }
    input.dataset.set_helpers_apart();
    input.name_blank_nodes(arguments.plain);
    let (mut document, mut skipped) = input.document(merges);
    let dataset = &mut input.dataset;
    let translated = match (arguments.plain, arguments.normalize) {
        (true, _) => make_plain(&mut document, &mut dataset.terms, arguments.destination.max_axioms),
        (_, true) => normalize(&mut document, &mut dataset.terms),
        _ if target.syntax == Syntax::Tptp => check_bindings(&document),
        _ => Ok(()),
    };
    translated.map_err(|cause| refusal(cause, &document, dataset))?;
    dataset.declare_helpers();
    let prepared = Prepared::new(&mut document, target.syntax, dataset, &mut skipped, &job.budget)?;
    target.write("", &prepared, &input, skipped, job)
}
