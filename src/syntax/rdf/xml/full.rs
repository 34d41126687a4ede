//! Reads any piece, with Oxigraph's parser, inside a copy of the root.

use super::entities::Expansions;
use super::normalize::normalize;
use super::outline::Outline;
use super::repair::Fault;
use super::terms::intern;
use crate::model::{TermId, Triple};
use crate::syntax::rdf::piece::Piece;
use memchr::memmem;
use oxigraph::model::{TermRef, TripleRef};
use oxrdfxml::RdfXmlParser;
use rustc_hash::FxHashSet;
use std::ops::Range;

pub(super) struct FullParser<'a> {
    pub outline: Outline<'a>,
    pub parser: RdfXmlParser,
    pub base: Option<&'a str>,
    pub entities: Expansions,
}

pub(super) struct Parsed {
    pub piece: Piece,
    /// The triples that were left out for an invalid IRI.
    pub bad_triples: Vec<Fault>,
}

impl FullParser<'_> {
    pub fn parse(&self, range: Range<usize>) -> Result<Parsed, Fault> {
        let Outline { text, head, root_name } = self.outline;
        let tail = if range.end < text.len() { format!("</{root_name}>") } else { String::new() };
        let normalized = normalize(&[head, &text[range.clone()], &tail].concat(), self.base, &self.entities);
        let in_text = |offset: usize| offset.checked_sub(head.len()).map_or(offset, |it| it + range.start);
        let place = |(offset, cause): Fault| (in_text(normalized.origin_of(offset)), cause);
        let mut parsed = parse_document(&normalized.text, self.parser.clone()).map_err(place)?;
        parsed.bad_triples = parsed.bad_triples.into_iter().map(place).collect();
        parsed.piece.flaws.extend(&normalized.flaws);
        normalized.fault.map_or(Ok(parsed), |(offset, cause)| Err((in_text(offset), cause)))
    }
}

/// As [`intern`], for any term. A blank node with none of the document's `labels` is anonymous.
fn intern_parsed(
    piece: &mut Piece,
    term: TermRef<'_>,
    labels: &FxHashSet<&str>,
    spelt: &mut String,
) -> Result<TermId, String> {
    #[cfg(feature = "rdf-12")]
    if let TermRef::Triple(triple) = term {
        let [subject, predicate, object] =
            [triple.subject.as_ref().into(), triple.predicate.as_ref().into(), triple.object.as_ref()]
                .map(|part| intern_parsed(piece, part, labels, spelt).map(|id| piece.terms.text(id).to_owned()));
        return Ok(piece.intern(&format!("<<( {} {} {} )>>", subject?, predicate?, object?)));
    }
    let id = intern(piece, term, spelt)?;
    if matches!(term, TermRef::BlankNode(node) if !labels.contains(node.as_str())) {
        piece.anonymous.insert(id);
    }
    Ok(id)
}

fn parse_document(document: &str, parser: RdfXmlParser) -> Result<Parsed, Fault> {
    // The values of `rdf:nodeID` and `rdf:annotationNodeID`.
    let labels: FxHashSet<&str> = memmem::find_iter(document.as_bytes(), "odeID")
        .filter_map(|at| document[at..].split(['"', '\'']).nth(1))
        .collect();
    let (mut piece, mut spelt, mut bad_triples) = (Piece::for_bytes(document.len()), String::new(), Vec::new());
    let mut triples = parser.for_slice(document.as_bytes());
    while let Some(triple) = triples.next() {
        let offset = (triples.buffer_position() as usize).saturating_sub(1);
        let triple = triple.map_err(|error| (offset, error.to_string()))?;
        let mut intern = |term: TermRef<'_>| intern_parsed(&mut piece, term, &labels, &mut spelt);
        let mut intern_triple = |triple: TripleRef<'_>| {
            Ok(Triple::new(intern(triple.subject.into())?, intern(triple.predicate.into())?, intern(triple.object)?))
        };
        match intern_triple(triple.as_ref()) {
            Ok(triple) => piece.quads.push((triple, None)),
            Err(cause) => bad_triples.push((offset, cause)),
        }
    }
    Ok(Parsed { piece, bad_triples })
}
