//! RDF/XML, in parallel: the root's children are parsed in pieces, each inside a copy of the root.

use super::Sink;
use super::sink::Piece;
use super::xml_repair::{Fault, join_text, repair, repair_ids};
use crate::error::{Error, InputError};
use crate::model::{Triple, spell, text_hash};
use crate::syntax::decode::read_error;
use memchr::{memchr, memmem};
use oxigraph::model::{LiteralRef, NamedNodeRef, TermRef};
use oxrdfxml::RdfXmlParser;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::io::Read;
use std::ops::Range;

const PIECE_BYTES: usize = 1 << 20;

/// How a document is cut up.
struct Outline {
    /// The length of the prolog and the root's start tag.
    head: usize,
    /// The root's end tag.
    tail: String,
    /// The last one runs to the end of the text, and so has an end tag of its own.
    pieces: Vec<Range<usize>>,
    /// The root's name, if it is never closed. The parser would take the end of the text for its end.
    unclosed: Option<String>,
}

pub(super) fn read(mut reader: impl Read, base: Option<&str>, sink: &mut Sink<'_>) -> Result<(), Error> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map_err(|error| read_error(sink.name(), error))?;
    let name = sink.name().to_owned();
    let (text, root) = repair(bytes, &name, sink.budget)?;
    let locate = |(offset, cause): Fault| {
        let entity = cause.split_once("unrecognized entity ").map(|it| it.1);
        let clearer = entity.map(|it| format!("the entity {it} is not declared, or is external and so never read"));
        InputError::at(&name, text.as_bytes(), offset, clearer.unwrap_or(cause))
    };

    // Only the lenient parser takes a repeated rdf:ID, so we check the terms ourselves.
    let mut parser = RdfXmlParser::new().lenient();
    if let Some(base) = base {
        parser = parser
            .with_base_iri(base)
            .map_err(|error| sink.error(None, format!("the base <{base}> is no IRI: {error}")))?;
    }
    let outline = Outline::of(&text, root);
    let mut start = parser.clone().for_slice(&text.as_bytes()[..outline.head]);
    start.by_ref().for_each(drop);
    start
        .prefixes()
        .filter(|(_, namespace)| check_iri(namespace).is_ok())
        .for_each(|(name, namespace)| sink.dataset.prefixes.declare(name, namespace));

    let mut parsed: Vec<Result<Piece, Fault>> = Vec::new();
    for group in outline.pieces.chunks(4 * rayon::current_num_threads()).chain([&[][..]]) {
        let (merged, next) = rayon::join(
            || parsed.into_iter().try_for_each(|piece| Ok::<_, Error>(sink.merge(&piece.map_err(locate)?)?)),
            || {
                group
                    .par_iter()
                    .with_max_len(1)
                    .map(|range| parse(&text, range.clone(), &outline, parser.clone()))
                    .collect()
            },
        );
        merged?;
        parsed = next;
    }
    outline.unclosed.map_or(Ok(()), |root| {
        Err(locate((text.len(), format!("the file ends before </{root}>: it may have been cut short"))).into())
    })
}

impl Outline {
    fn of(text: &str, root: usize) -> Self {
        let name = text[root..]
            .trim_start_matches('<')
            .split(|c: char| c.is_whitespace() || c == '/' || c == '>')
            .next()
            .unwrap_or_default();
        let head = tag_length(&text.as_bytes()[root..]).map_or(text.len(), |length| root + length);
        let (mut starts, mut position) = (vec![head], head);
        let mut depth = usize::from(!name.is_empty() && !text[..head].ends_with("/>"));
        while let Some(open) = memchr(b'<', &text.as_bytes()[position..]).filter(|_| depth > 0) {
            let rest = &text[position + open..];
            let until = |end: &str| memmem::find(rest.as_bytes(), end.as_bytes()).map(|at| at + end.len());
            let length = match rest.as_bytes().get(1) {
                Some(b'!') => until(if rest.starts_with("<![") { "]]>" } else { "-->" }),
                Some(b'?') => until("?>"),
                Some(b'/') => memchr(b'>', rest.as_bytes()).map(|at| at + 1).inspect(|_| depth -= 1),
                _ => {
                    tag_length(rest.as_bytes()).inspect(|&length| depth += usize::from(!rest[..length].ends_with("/>")))
                }
            };
            position = length.map_or(text.len(), |length| position + open + length);
            // Any other root describes a resource itself.
            if depth == 1 && name.ends_with("RDF") && position - starts[starts.len() - 1] >= PIECE_BYTES {
                starts.push(position);
            }
        }
        let pieces =
            starts.iter().zip(starts[1..].iter().chain([&text.len()])).map(|(&start, &end)| start..end).collect();
        Self { head, tail: format!("</{name}>"), pieces, unclosed: (depth > 0).then(|| name.to_owned()) }
    }
}

/// Up to the first `>` outside quotes.
fn tag_length(tag: &[u8]) -> Option<usize> {
    let mut position = 0;
    loop {
        position += memchr::memchr3(b'>', b'"', b'\'', &tag[position..])? + 1;
        match tag[position - 1] {
            b'>' => return Some(position),
            quote => position += memchr(quote, &tag[position..])? + 1,
        }
    }
}

fn parse(text: &str, range: Range<usize>, outline: &Outline, parser: RdfXmlParser) -> Result<Piece, Fault> {
    let mut document =
        [&text[..outline.head], &text[range.clone()], if range.end < text.len() { &outline.tail } else { "" }].concat();
    let mut piece = parse_document(&document, parser.clone());
    // Few documents need these, and looking for them takes time.
    for _ in 0..2 {
        match &piece {
            Err((_, cause)) if cause.contains("valid rdf:ID") => repair_ids(&mut document),
            Err((_, cause)) if cause.contains("text") => join_text(&mut document, outline.head),
            _ => break,
        }
        piece = parse_document(&document, parser.clone());
    }
    piece.map_err(|(offset, cause)| {
        (if offset < outline.head { offset } else { offset - outline.head + range.start }, cause)
    })
}

fn parse_document(document: &str, parser: RdfXmlParser) -> Result<Piece, Fault> {
    let labels: FxHashSet<&str> = memmem::find_iter(document.as_bytes(), "nodeID")
        .filter_map(|at| document[at..].split(['"', '\'']).nth(1))
        .collect();
    let (mut triples, mut piece, mut spelt) = (parser.for_slice(document.as_bytes()), Piece::default(), String::new());
    while let Some(triple) = triples.next() {
        let mut intern = |term: TermRef<'_>| {
            let term = match term {
                TermRef::Literal(literal) if literal.language() == Some("") => {
                    LiteralRef::new_simple_literal(literal.value()).into()
                }
                other => other,
            };
            spell(term, &mut spelt);
            // An XML name may end in a dot, and a blank node's label may not.
            spelt.extend((term.is_blank_node() && spelt.ends_with('.')).then_some('_'));
            let known = piece.terms.len();
            let id = piece.intern(&spelt, text_hash(spelt.as_bytes()));
            match term {
                _ if id.index() < known => {}
                TermRef::NamedNode(iri) => check_iri(iri.as_str())?,
                TermRef::Literal(literal) => check_literal(literal)?,
                TermRef::BlankNode(node) => piece.anonymous.extend((!labels.contains(node.as_str())).then_some(id)),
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

fn check_iri(iri: &str) -> Result<(), String> {
    NamedNodeRef::new(iri).map(drop).map_err(|error| format!("<{iri}> is no IRI: {error}"))
}

fn check_literal(literal: LiteralRef<'_>) -> Result<(), String> {
    match literal.language() {
        Some(tag) => oxigraph::model::Literal::new_language_tagged_literal("", tag)
            .map(drop)
            .map_err(|error| format!("\"{tag}\" is no language tag: {error}")),
        None if literal.datatype() == oxigraph::model::vocab::xsd::STRING => Ok(()),
        None => check_iri(literal.datatype().as_str()),
    }
}
