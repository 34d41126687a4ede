//! `oxowl explain`

use super::arguments::Explain;
use super::output::Output;
use super::terminal::printable;
use super::{Failure, Job};
use crate::Inquiry;

pub(super) fn run(arguments: &Explain, job: &mut Job<'_>) -> Result<(), Failure> {
    let inquiry = match (&arguments.triple, &arguments.axiom) {
        (Some(triple), _) => Inquiry::turtle(triple),
        (_, Some(axiom)) => Inquiry::axiom(axiom),
        _ => Inquiry::inconsistency(),
    };
    let wanted = arguments.all.map_or(usize::from(arguments.justify), usize::from);
    let mut input = job.read_as_stored()?;
    // An explanation seldom needs all of the sources, but --report and --strict speak of all of them.
    if job.shared.report.is_some() || job.reasoner.is_strict {
        job.report = Some(job.reasoner.decide_consistency(&mut input, &job.budget)?.report);
    }
    let explanation = job.reasoner.explain_input(&mut input, &inquiry.with_justifications(wanted), &job.budget)?;
    (job.answer, job.summary) = (explanation.answer, super::Summary::Silent);
    job.console.stop_progress();
    job.console.warn(&[&input.warnings[..], &explanation.warnings].concat());
    let text = if arguments.json { explanation.to_json() } else { printable(&explanation.to_string()) };
    Output::standard().write_all(text)?;
    if arguments.all.is_some() && explanation.justifications.len() == wanted {
        job.console.note(&format!("The search ended at {wanted}: --all=N looks for more."));
    }
    Ok(())
}
