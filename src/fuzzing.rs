//! What the targets in `fuzz/` call. Each may refuse its input, and none may panic.

use crate::budget::Budget;
use crate::rewrite::make_plain;
use crate::syntax::{Format, Input, Label, Prepared, ReadOptions, Syntax, read_document};
use crate::{Error, Reasoner};
use std::time::Duration;

fn load(bytes: &[u8], label: Label, budget: &Budget) -> Result<Input, Error> {
    let dataset = read_document(bytes, "the input", label, Some("http://example.org/"), budget)?;
    Reasoner::new().read_files(dataset, &[], &ReadOptions::default(), budget)
}

fn write(input: &mut Input, syntax: Syntax, is_plain: bool, budget: &Budget) -> Option<Vec<u8>> {
    input.dataset.set_helpers_apart();
    input.name_blank_nodes(is_plain);
    let (mut document, mut skipped) = input.document(true);
    let (mut bytes, dataset) = (Vec::new(), &mut input.dataset);
    if is_plain {
        make_plain(&mut document, &mut dataset.terms, 1000).ok()?;
    }
    dataset.declare_helpers();
    Prepared::new(&mut document, syntax, dataset, &mut skipped, budget).ok()?.write(dataset, &mut bytes).ok()?;
    Some(bytes)
}

/// Reads a document in any syntax, and writes it in the one that its length picks. That must be readable too.
pub fn convert(bytes: &[u8]) {
    let budget = Reasoner::new().with_timeout(Duration::from_secs(1)).start_budget();
    let Ok(mut input) = load(bytes, Label::Promised(None), &budget) else { return };
    let formats = [Format::Functional, Format::Manchester, Format::OwlXml, Format::Turtle];
    let format = formats[bytes.len() % formats.len()];
    if let Some(written) = write(&mut input, Syntax::Readable(format), bytes.len() % 7 == 0, &budget)
        && let Err(Error::Input(error)) = load(&written, Label::Given(format), &budget)
    {
        panic!("{error}\n{}", String::from_utf8_lossy(&written));
    }
}
