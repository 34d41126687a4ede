//! `oxowl classify`

use super::arguments::Classify;
use super::output::Output;
use super::terminal::printable;
use super::triple_output::TripleOutput;
use super::{Failure, Job, Summary};
use crate::model::vocabulary::{LABEL, NOTHING, SUB_CLASS_OF, THING};
use crate::model::{TermId, TermSet};
use crate::reasoner::Taxonomy;
use crate::syntax::Input;
use rustc_hash::FxHashMap;
use std::io::{self, BufWriter, Write};
use std::time::Instant;

enum Form {
    Tree(Output),
    Triples(TripleOutput),
}

pub(super) fn run(arguments: &Classify, job: &mut Job<'_>) -> Result<(), Failure> {
    let path = arguments.output.as_deref();
    let form = if arguments.tree {
        Form::Tree(path.map_or_else(|| Ok(Output::standard()), |path| Output::create(path, &job.inputs))?)
    } else {
        Form::Triples(TripleOutput::new(path, job)?)
    };
    let mut input = job.read()?;
    let (Form::Tree(output) | Form::Triples(TripleOutput { output, .. })) = &form;
    output.spare(&job.inputs)?;
    let (taxonomy, mut report) = job.reasoner.taxonomy(&mut input, &job.budget)?;
    job.console.stop_progress();
    let started = Instant::now();
    let triples = if arguments.direct || arguments.tree {
        taxonomy.direct_triples(SUB_CLASS_OF)
    } else {
        taxonomy.triples(SUB_CLASS_OF, None)
    };
    report.inferred_triples = triples.len() as u64;
    match form {
        Form::Triples(target) => {
            target.write(&input.dataset, triples.into_iter().map(|triple| (None, triple)), &job.budget)?
        }
        Form::Tree(output) => output.fill(|writer| write_tree(&taxonomy, &input, BufWriter::new(writer)).map(Ok))?,
    }
    report.write_time = started.elapsed();
    let unsatisfiable = taxonomy.names().filter(|&class| class != THING && taxonomy.supers(class) == [NOTHING]).count();
    (job.report, job.summary) = (
        Some(report),
        Summary::Classes { all: taxonomy.names().filter(|&class| class != THING).count(), unsatisfiable },
    );
    Ok(())
}

/// Each term's label: an English one, else one without a language, else any.
fn labels(input: &Input) -> FxHashMap<TermId, String> {
    let triples = input.slices().into_iter().flatten().filter(|triple| triple.predicate == LABEL);
    let mut labels: Vec<_> =
        triples.filter_map(|triple| Some((triple.subject, input.dataset.terms.literal(triple.object)?))).collect();
    labels.sort_by_cached_key(|(_, label)| {
        std::cmp::Reverse((
            label.language().map_or(1, |tag| if tag.starts_with("en") { 0 } else { 2 }),
            label.value().to_owned(),
        ))
    });
    labels.into_iter().map(|(term, label)| (term, label.value().replace('\n', " "))).collect()
}

/// One line for each set of equivalent classes. One with several parents is opened under the first only.
fn write_tree(taxonomy: &Taxonomy, input: &Input, mut writer: impl Write) -> io::Result<()> {
    let labels = labels(input);
    let name = |class: TermId| {
        let name = input.dataset.short_name(class);
        printable(&labels.get(&class).map_or_else(|| name.clone(), |label| format!("{label} ({name})")))
    };
    let equivalents =
        |class: TermId| taxonomy.supers(class).iter().copied().filter(move |&sup| taxonomy.is_mutual(class, sup));
    let is_first = |class: TermId| equivalents(class).next().is_none_or(|first| first == class);
    let mut children: FxHashMap<TermId, Vec<TermId>> = FxHashMap::default();
    for class in taxonomy.names().filter(|&class| is_first(class)) {
        let parents =
            taxonomy.direct_supers(class).into_iter().filter(|&sup| is_first(sup) && !taxonomy.is_mutual(class, sup));
        parents.for_each(|parent| children.entry(parent).or_default().push(class));
    }
    children.values_mut().for_each(|children| children.sort_by_cached_key(|&class| name(class).to_lowercase()));

    // Each entry has its depth, and whether it is the last of its siblings.
    let mut open = vec![(THING, 0, true)];
    open.splice(..0, children.contains_key(&NOTHING).then_some((NOTHING, 0, true)));
    let (mut rails, mut opened): (Vec<&str>, _) = (Vec::new(), TermSet::default());
    while let Some((class, depth, is_last)) = open.pop() {
        rails.truncate(depth);
        let (branch, rail) = match (depth, is_last) {
            (0, _) => ("", ""),
            (_, true) => ("└─ ", "   "),
            (_, false) => ("├─ ", "│  "),
        };
        let names: Vec<String> =
            std::iter::once(class).chain(equivalents(class).filter(|&other| other != class)).map(name).collect();
        let below = children.get(&class).map_or(&[][..], Vec::as_slice);
        let is_repeat = !opened.insert(class) && !below.is_empty();
        writeln!(
            writer,
            "{}{branch}{}{}",
            rails.concat(),
            names.join(" = "),
            if is_repeat { " … (see above)" } else { "" }
        )?;
        rails.push(rail);
        if !is_repeat {
            open.extend(
                below
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(position, &child)| (child, depth + 1, position + 1 == below.len())),
            );
        }
    }
    writer.flush()
}
