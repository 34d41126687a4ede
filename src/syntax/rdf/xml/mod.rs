//! RDF/XML, in parallel: the root's children are read in pieces.

mod attributes;
mod entities;
mod full;
mod literal;
mod normalize;
mod outline;
mod repair;
mod scanner;
mod terms;
mod write;

pub(crate) use entities::Expansions;
pub(crate) use repair::repair;
pub(super) use write::XmlSerializer;

use super::Sink;
use crate::error::{Error, InputError};
use crate::syntax::decode::read_error;

use full::{FullParser, Parsed};
use outline::Outline;
use oxrdfxml::RdfXmlParser;
use rayon::prelude::*;
use repair::Fault;
use scanner::Root;
use std::io::Read;
use std::ops::Range;
use terms::check_iri;

const ITS: &str = "http://www.w3.org/2005/11/its";
/// The names in RDF's namespace that are not just a class or a property.
const RESERVED: [&str; 11] = [
    "RDF",
    "ID",
    "about",
    "aboutEach",
    "aboutEachPrefix",
    "bagID",
    "datatype",
    "li",
    "nodeID",
    "parseType",
    "resource",
];

pub(super) fn read(mut reader: impl Read, base: Option<&str>, sink: &mut Sink<'_>) -> Result<(), Error> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map_err(|error| read_error(sink.name(), error))?;
    let name = sink.name().to_owned();
    let (text, root) = repair(bytes, &name, sink.budget)?;
    let locate = |(offset, cause): Fault| {
        let entity = cause.split_once("unrecognized entity ").map(|it| it.1);
        let clearer = entity
            .map(|it| format!("the entity {it} is not declared, or is external or holds markup, and so is never read"));
        InputError::at(&name, text.as_bytes(), offset, clearer.unwrap_or(cause))
    };

    let parser = sink.with_base(RdfXmlParser::new().lenient(), base, |parser, base| parser.with_base_iri(base))?;
    let outline = Outline::of(&text, root);
    let mut start = parser.clone().for_slice(outline.head.as_bytes());
    start.by_ref().for_each(drop);
    start
        .prefixes()
        .filter(|(_, namespace)| check_iri(namespace).is_ok())
        .for_each(|(name, namespace)| sink.dataset.prefixes.declare(name, namespace));

    let full = FullParser { outline, parser, base, entities: Expansions::of(&text[..root]) };
    let root = Root::of(outline, base);
    let parse = |range: Range<usize>| {
        let scanned = root.as_ref().and_then(|root| root.scan(&text[range.clone()]));
        scanned.map_or_else(|| full.parse(range), |piece| Ok(Parsed { piece, bad_triples: Vec::new() }))
    };
    let take = |Parsed { piece, bad_triples }, sink: &mut Sink<'_>| {
        bad_triples.into_iter().try_for_each(|fault| sink.skip(|| locate(fault)))?;
        Ok::<_, Error>(sink.merge(&piece)?)
    };
    // A fault in the grammar costs the child of the root that has it. A fault in the root's own tag would cost all.
    let salvage = |piece: Range<usize>, sink: &mut Sink<'_>| {
        outline.children(piece).try_for_each(|child| match parse(child.clone()) {
            Ok(parsed) => take(parsed, sink),
            Err(fault) if fault.0 >= child.start && outline.is_balanced(child) => {
                sink.skip(|| locate(fault))?;
                Ok(sink.budget.check()?)
            }
            Err(fault) => Err(locate(fault).into()),
        })
    };
    let mut cutter = outline.cut();
    let mut next_group = || Vec::from_iter(cutter.by_ref().take(4 * rayon::current_num_threads()));
    let (mut group, mut parsed) = (next_group(), Vec::new());
    while !group.is_empty() || !parsed.is_empty() {
        // While one group is parsed, the one before is merged and the one after is cut.
        let merge = |(range, parsed)| match parsed {
            Ok(parsed) => take(parsed, sink),
            Err(_) if sink.bad_lines.is_some() => salvage(range, sink),
            Err(fault) => Err(locate(fault).into()),
        };
        let ((merged, next), current) = rayon::join(
            || (parsed.into_iter().try_for_each(merge), next_group()),
            || group.par_iter().with_max_len(1).map(|range| (range.clone(), parse(range.clone()))).collect(),
        );
        merged?;
        (group, parsed) = (next, current);
    }
    // The parser would take the end of the text for the end of the root.
    if cutter.depth > 0 {
        let cause = format!("the file ends before </{}>: it may have been cut short", outline.root_name);
        return Err(locate((text.len(), cause)).into());
    }
    Ok(())
}
