//! `oxowl check` and `oxowl entails`

use super::arguments::{Check, Entails};
use super::output::Output;
use super::{Failure, Job};
use crate::model::Dataset;
use crate::syntax::{Fragment, Loader};
use crate::{Answer, Decision, Skipped};

pub(super) fn check(arguments: &Check, job: &mut Job<'_>) -> Result<(), Failure> {
    let mut input = job.read()?;
    let Some(class) = &arguments.satisfiable else {
        let decision = job.reasoner.decide_consistency(&mut input, &job.budget)?;
        return answer(decision, "consistent", "inconsistent", job);
    };
    input.read_conclusion_text(Fragment::Inclusion(class, "<http://www.w3.org/2002/07/owl#Nothing>"), &job.budget)?;
    let decision = job.reasoner.decide_question(&mut input, &job.budget)?.negated();
    answer(decision, "satisfiable", "unsatisfiable", job)
}

pub(super) fn entails(arguments: &Entails, job: &mut Job<'_>) -> Result<(), Failure> {
    let mut input = job.read()?;
    if let Some(axiom) = &arguments.axiom {
        input.read_conclusion_text(Fragment::Axioms(axiom), &job.budget)?;
        return answer(job.reasoner.decide_question(&mut input, &job.budget)?, "entailed", "not entailed", job);
    }
    if let Some(path) = &arguments.conclusion {
        let options = job.shared.read_options();
        let mut loader = Loader::new(Dataset::default(), &options, &job.budget);
        loader.read(path)?;
        let conclusion = loader.finish(None)?;
        input.set_conclusion(&conclusion, &job.budget)?;
        let is_new = |entry: &Skipped| entry.is_missing_import() && !input.skipped.contains(entry);
        let missing = Vec::from_iter(conclusion.skipped.into_iter().filter(is_new));
        input.skipped.extend(missing);
    }
    if arguments.equivalent {
        answer(job.reasoner.decide_equivalence(&mut input, &job.budget)?, "equivalent", "not equivalent", job)
    } else {
        answer(job.reasoner.decide_entailment(&mut input, &job.budget)?, "entailed", "not entailed", job)
    }
}

fn answer(decision: Decision, yes: &str, no: &str, job: &mut Job<'_>) -> Result<(), Failure> {
    let Decision { answer, unproven, report } = decision;
    let (word, note) = match answer {
        Answer::Yes => (yes, None),
        Answer::No => (no, unproven.map(|unproven| format!("This does not follow: {unproven}"))),
        Answer::Undecided => {
            ("undecided", unproven.map(|unproven| format!("This could be neither shown nor ruled out: {unproven}")))
        }
    };
    (job.report, job.answer, job.summary) = (Some(report), answer, super::Summary::Question);
    job.console.stop_progress();
    Output::standard().write_all(format!("{word}\n"))?;
    if let Some(note) = note {
        job.console.note(&note);
    }
    Ok(())
}
