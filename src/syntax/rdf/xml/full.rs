//! Reads any piece, with Oxigraph's parser, inside a copy of the root.

use super::entities::Expansions;
use super::normalize::normalize;
use super::outline::Outline;
use super::repair::Fault;
use super::terms::intern;
use crate::model::Triple;
use crate::syntax::rdf::piece::Piece;
use memchr::memmem;
use oxigraph::model::TermRef;
use oxrdfxml::RdfXmlParser;
use rustc_hash::FxHashSet;
use std::ops::Range;

pub(super) struct FullParser<'a> {
    pub outline: Outline<'a>,
    pub parser: RdfXmlParser,
    pub base: Option<&'a str>,
    pub entities: Expansions,
}

impl FullParser<'_> {
    pub fn parse(&self, range: Range<usize>) -> Result<Piece, Fault> {
        let Outline { text, head, root_name } = self.outline;
        let tail = if range.end < text.len() { format!("</{root_name}>") } else { String::new() };
        let normalized = normalize(&[head, &text[range.clone()], &tail].concat(), self.base, &self.entities);
        parse_document(&normalized.text, self.parser.clone())
            .map_err(|(offset, cause)| (normalized.origin_of(offset), cause))
            .and_then(|piece| normalized.fault.map_or(Ok(piece), Err))
            .map_err(|(offset, cause)| (offset.checked_sub(head.len()).map_or(offset, |it| it + range.start), cause))
    }
}

fn parse_document(document: &str, parser: RdfXmlParser) -> Result<Piece, Fault> {
    let labels: FxHashSet<&str> = memmem::find_iter(document.as_bytes(), "nodeID")
        .filter_map(|at| document[at..].split(['"', '\'']).nth(1))
        .collect();
    let (mut piece, mut spelt) = (Piece::for_bytes(document.len()), String::new());
    let mut triples = parser.for_slice(document.as_bytes());
    while let Some(triple) = triples.next() {
        let mut intern = |term: TermRef<'_>| {
            let id = intern(&mut piece, term, &mut spelt)?;
            if matches!(term, TermRef::BlankNode(node) if !labels.contains(node.as_str())) {
                piece.anonymous.insert(id);
            }
            Ok::<_, String>(id)
        };
        let triple = triple.map_err(|error| error.to_string()).and_then(|triple| {
            Ok(Triple::new(
                intern(triple.subject.as_ref().into())?,
                intern(triple.predicate.as_ref().into())?,
                intern(triple.object.as_ref())?,
            ))
        });
        let offset = (triples.buffer_position() as usize).saturating_sub(1);
        piece.quads.push((triple.map_err(|cause| (offset, cause))?, None));
    }
    Ok(piece)
}
