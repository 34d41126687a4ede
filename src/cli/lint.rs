//! `oxowl lint`

use super::arguments::Lint;
use super::output::Output;
use super::terminal::printable;
use super::{Failure, Job, Summary};
use crate::analysis::{Analysis, Code, Finding, Profile, Severity, analyse};
use crate::model::{Content, Document, Place, Triple};
use crate::rewrite::{define_self_reference, horn_part};
use crate::syntax::{Input, describe_entry};
use crate::{Answer, Report, Skipped};
use rustc_hash::FxHashMap;
use serde_json::json;
use std::io::{self, BufWriter, Write};

/// A finding, with what a reader needs to find its axiom.
struct Note<'a> {
    code: Code,
    message: &'a str,
    axiom: String,
    file: Option<&'a str>,
    place: Option<Place>,
}

fn beyond_horn(document: &Document, input: &Input) -> Vec<Finding> {
    let mut ontology = document.ontology.clone();
    define_self_reference(&mut ontology, true);
    let losses = horn_part(&ontology, &input.dataset.terms).weakened.into_iter();
    let losses: FxHashMap<_, _> =
        losses.map(|(position, reason)| (&ontology.axioms[position as usize], reason)).collect();
    let finding = |(position, entry): (usize, &crate::model::Entry)| match &entry.content {
        Content::Axiom(axiom) => losses.get(axiom).map(|&reason| Code::NotHorn.at(position, reason)),
        _ => None,
    };
    document.entries.iter().enumerate().filter_map(finding).collect()
}

pub(super) fn run(arguments: &Lint, job: &mut Job<'_>) -> Result<(), Failure> {
    let mut input = job.read()?;
    let (document, skipped) = input.document(true);
    let Analysis { logic, mut findings } = analyse(&document, &input.dataset);
    findings.extend(beyond_horn(&document, &input));
    findings.sort_by_key(|finding| (finding.code.describe().1, finding.entry));
    let malformed: Vec<&Skipped> = skipped.iter().filter(|it| it.reason.starts_with("malformed")).collect();
    let outside =
        Profile::ALL.map(|it| (it, malformed.len() + findings.iter().filter(|found| found.code.excludes(it)).count()));

    let required = arguments.require.map(Into::into);
    findings.retain(|it| {
        it.code.describe().1 != Severity::Outside || required.is_some_and(|profile| it.code.excludes(profile))
    });
    let dataset = &input.dataset;
    let origin = |finding: &Finding| finding.entry.map(|position| document.entries[position].origin);
    let places = dataset.places_of(findings.iter().filter_map(origin));
    let note = |finding| {
        let (origin, Finding { code, entry, message }): (Option<Triple>, &Finding) = (origin(finding), finding);
        let (file, place) = origin.and_then(|origin| places.get(&origin).copied()).unzip();
        let axiom = entry.map(|position| describe_entry(&document.ontology, dataset, &document.entries[position]));
        Note { code: *code, message, axiom: axiom.unwrap_or_default(), file, place: place.flatten() }
    };
    let malformed = malformed.iter().map(|it| {
        let message = it.reason.trim_start_matches("malformed: ");
        let (message, file) = message.rsplit_once(", in ").map_or((message, None), |(cause, file)| (cause, Some(file)));
        Note { code: Code::Malformed, message, axiom: it.axiom.clone(), file, place: None }
    });
    let notes: Vec<Note<'_>> = malformed.chain(findings.iter().map(note)).collect();

    let report = Report { skipped: input.skipped.clone(), warnings: input.warnings.clone(), ..Report::default() };
    (job.report, job.summary) = (Some(job.reasoner.accept(report)?), Summary::WarningsOnly);
    job.answer = if outside.iter().any(|it| Some(it.0) == required && it.1 > 0) { Answer::No } else { Answer::Yes };
    job.console.stop_progress();
    let write = if arguments.json { write_json } else { write_text };
    Output::standard().fill(|writer| write(&logic, &outside, &notes, BufWriter::new(writer)).map(Ok))
}

fn severity(code: Code) -> &'static str {
    if code.describe().1 == Severity::Warning { "warning" } else { "error" }
}

fn write_json(
    logic: &str,
    outside: &[(Profile, usize)],
    notes: &[Note<'_>],
    mut writer: BufWriter<&mut dyn Write>,
) -> io::Result<()> {
    let profiles: serde_json::Map<_, _> =
        outside.iter().map(|it| (it.0.name().to_lowercase(), json!(it.1 == 0))).collect();
    let findings = notes.iter().map(|note| {
        let (code, _, advice) = note.code.describe();
        let (line, column) = note.place.map(|place| (place.line, place.column)).unzip();
        json!({
            "code": code, "severity": severity(note.code), "message": note.message, "axiom": note.axiom,
            "file": note.file, "line": line, "column": column, "advice": advice,
        })
    });
    writeln!(
        writer,
        "{:#}",
        json!({ "logic": logic, "profiles": profiles, "findings": findings.collect::<Vec<_>>() })
    )?;
    writer.flush()
}

fn write_text(
    logic: &str,
    outside: &[(Profile, usize)],
    notes: &[Note<'_>],
    mut writer: BufWriter<&mut dyn Write>,
) -> io::Result<()> {
    for note in notes {
        let (code, _, advice) = note.code.describe();
        let place = note.place.map(|place| format!(":{}:{}", place.line, place.column)).unwrap_or_default();
        let file = note.file.map(|file| format!("{file}{place}: ")).unwrap_or_default();
        let text = format!("{file}{}[{code}]: {}\n  {}\n  {advice}\n", severity(note.code), note.message, note.axiom);
        writeln!(writer, "{}", printable(&text))?;
    }
    writeln!(writer, "Logic: {logic}")?;
    for &(profile, count) in outside {
        let (name, flag) = (profile.name(), profile.name().to_lowercase());
        match count {
            0 => writeln!(writer, "{name}: yes")?,
            1 => writeln!(writer, "{name}: no, for 1 reason that --require {flag} shows")?,
            _ => writeln!(writer, "{name}: no, for {count} reasons that --require {flag} shows")?,
        }
    }
    writer.flush()
}
