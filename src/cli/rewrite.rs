//! `oxowl rewrite`

use super::arguments::Rewrite;
use super::output::Output;
use super::{Failure, Job, Summary};
use crate::sparql::{Rewriting, Text};

pub(super) fn run(arguments: &Rewrite, job: &mut Job<'_>) -> Result<(), Failure> {
    let (name, text) =
        super::read_request("the query", &arguments.request.query, &arguments.request.query_file, &job.budget)?;
    let mut input = job.read_as_stored()?;
    let (base, prefixes) = (job.shared.read_options().base, input.dataset.prefixes.clone());
    let text = Text { name: &name, text: &text, base: base.as_deref(), prefixes: &prefixes };
    let Rewriting { query, report } =
        job.reasoner.rewrite_text(&mut input, &text, arguments.unique_names, &job.budget)?;
    (job.report, job.summary) = (Some(report), Summary::Question);
    job.console.stop_progress();
    Output::standard().write_all(query)
}
