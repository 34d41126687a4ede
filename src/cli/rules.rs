//! `oxowl rules`

use super::arguments::Rules;
use super::ontology_output::{OntologyOutput, refusal};
use super::output::Output;
use super::terminal::printable;
use super::{Failure, Job};
use crate::Skipped;
use crate::model::{Argument, TermId};
use crate::rewrite::{Outcome, Step, Translation, translate_rules};
use crate::syntax::{Format, Notation, Prepared, Syntax};
use std::path::Path;

/// For the names of a typed rule, if neither the sources nor `--base` have a namespace.
const DEFAULT_NAMESPACE: &str = "http://example.org/";
const SHOWN_AXIOMS: usize = 10;

pub(super) fn run(arguments: &Rules, job: &mut Job<'_>) -> Result<(), Failure> {
    let target = OntologyOutput::new(&arguments.destination, Format::Functional, job)?;
    let mut input = job.read()?;
    let prefixes = &mut input.dataset.prefixes;
    if !arguments.rule.is_empty() {
        prefixes.declare("", job.shared.read_options().base.as_deref().unwrap_or(DEFAULT_NAMESPACE));
        prefixes.declare("swrlb", crate::model::vocabulary::SWRLB);
    }
    for (number, rule) in (1..).zip(&arguments.rule) {
        input.read_rule(rule, format!("rule {number}"), &job.budget)?;
    }
    input.dataset.set_helpers_apart();
    input.name_blank_nodes(arguments.ground);
    let (mut document, mut skipped) = input.document(false);
    let (dataset, limit) = (&mut input.dataset, arguments.ground.then_some(arguments.destination.max_axioms));
    let translations = translate_rules(&mut document, dataset, limit).map_err(|it| refusal(it, &document, dataset))?;
    dataset.declare_helpers();

    let notation = Notation::new(&document.ontology, dataset);
    let kept = translations.iter().filter_map(|(rule, outcomes)| Some((rule, outcomes.as_ref().err()?)));
    skipped.extend(
        kept.map(|(rule, reason)| Skipped {
            axiom: notation.axiom(rule),
            reason: format!("it stays a rule: {reason}"),
        }),
    );
    let account: Vec<String> =
        translations.iter().flat_map(|it| explain(it, &notation, arguments.steps)).map(|it| printable(&it)).collect();
    let is_void = |outcome: &Outcome| !outcome.grounded.is_empty() && outcome.axioms.is_empty();
    if translations.iter().flat_map(|it| &it.1).flatten().any(is_void) {
        input.warnings.push("there are no individuals to ground a rule with, so it gives no axiom".to_owned());
    }
    input.warnings.extend(translations.is_empty().then(|| "there are no rules to translate".to_owned()));

    // On standard output the account shares the ontology's stream, so it has to be a comment there.
    let is_saved = arguments.destination.output.as_deref().is_some_and(|path| path != Path::new("-"));
    let mark = match target.syntax {
        _ if is_saved => None,
        Syntax::Readable(Format::RdfXml | Format::OwlXml | Format::JsonLd) => None,
        Syntax::Tptp => Some('%'),
        _ => Some('#'),
    };
    let comment = |mark: char| account.iter().map(move |line| format!("{mark} {line}").trim_end().to_owned() + "\n");
    let prepared = Prepared::new(&mut document, target.syntax, &mut input.dataset, &mut skipped, &job.budget)?;
    target.write(&mark.into_iter().flat_map(comment).collect::<String>(), &prepared, &input, skipped, job)?;
    if is_saved {
        return Output::standard()
            .fill(|writer| account.iter().try_for_each(|line| writeln!(writer, "{line}")).map(Ok));
    }
    if mark.is_none() {
        job.console.note(&account.join("\n"));
    }
    Ok(())
}

fn explain((rule, outcomes): &Translation, notation: &Notation<'_>, with_steps: bool) -> Vec<String> {
    let mut lines = vec![notation.axiom(rule)];
    match outcomes {
        Err(reason) => lines.push(format!("  It stays a rule, for known individuals only: {reason}.")),
        Ok(outcomes) => {
            for outcome in outcomes {
                lines.extend(verdict(outcome, notation).map(|line| format!("  {line}")));
                lines.extend(outcome.axioms.iter().take(SHOWN_AXIOMS).map(|it| format!("    {}", notation.axiom(it))));
                lines.extend(
                    outcome.axioms.len().checked_sub(SHOWN_AXIOMS + 1).map(|more| format!("    and {} more", more + 1)),
                );
                lines.extend(with_steps.then(|| table(&outcome.steps)).into_iter().flatten());
            }
        }
    }
    lines.push(String::new());
    lines
}

fn verdict(outcome: &Outcome, notation: &Notation<'_>) -> impl Iterator<Item = String> {
    let list =
        |names: &[TermId]| Vec::from_iter(names.iter().map(|&it| notation.argument(Argument::Variable(it)))).join(", ");
    let grounded = Some(&outcome.grounded).filter(|it| !it.is_empty()).map(|it| format!("grounded in {}", list(it)));
    let schemas =
        Some(&outcome.schemas).filter(|it| !it.is_empty()).map(|it| format!("with nominal schemas for {}", list(it)));
    let method = match &outcome.obstacle {
        None => "Plain OWL 2, as its variables make no cycle and the global restrictions hold.".to_owned(),
        Some(obstacle) => format!(
            "Written {}, because {obstacle}.",
            Vec::from_iter(grounded.into_iter().chain(schemas)).join(" and ")
        ),
    };
    let reach = match (&outcome.obstacle, &outcome.free[..]) {
        (_, []) => "It still does not reach unnamed individuals.".to_owned(),
        (None, _) => "It now reaches unnamed individuals too.".to_owned(),
        (_, free) => format!("It now reaches unnamed individuals, but only as {}.", list(free)),
    };
    let existentials = Some(&outcome.existentials).filter(|it| !it.is_empty());
    [method, reach].into_iter().chain(
        existentials.map(|it| format!("The body lacks {}, so the head says that such a thing exists.", list(it))),
    )
}

fn table(steps: &[Step]) -> Vec<String> {
    if steps.is_empty() {
        return vec!["  The graph reduction is for a head of one class or one property over variables.".to_owned()];
    }
    let mut rows = vec![["Step", "Added", "Rule"].map(str::to_owned)];
    for (number, step) in (1..).zip(steps) {
        rows.push([format!("{number}. {}", step.action), step.axioms.join(", "), step.rule.clone()]);
    }
    let [first, second] = [0, 1].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    rows.iter()
        .map(|[step, added, rule]| format!("  {step:first$}  {added:second$}  {rule}").trim_end().to_owned())
        .collect()
}
