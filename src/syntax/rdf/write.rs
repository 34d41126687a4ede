//! Writes triples of ids in any RDF syntax.

use crate::model::{Dataset, Dictionary, Graph, IdQuad, Prefixes, Triple};
use oxigraph::io::{RdfFormat, RdfSerializer, WriterQuadSerializer};
use oxigraph::model::{self, BlankNode, NamedOrBlankNode, Term};
use rayon::prelude::*;
use std::io::{self, Write};

const BUFFER_BYTES: usize = 1 << 18;
/// How many lines one task spells, and how many tasks run between writes.
const TASK_LINES: usize = 1 << 10;
const TASKS: usize = 16;

enum Target<W: Write> {
    Lines(Lines<W>),
    Serializer(Box<WriterQuadSerializer<io::BufWriter<W>>>),
}

/// The dictionary holds terms as the line formats spell them, so writing is copying.
struct Lines<W> {
    writer: W,
    pending: Vec<IdQuad>,
    buffers: Box<[Vec<u8>; TASKS]>,
}

/// Replaces the buffer by as many lines as fit, and returns the other quads.
fn spell_lines<'a>(mut quads: &'a [IdQuad], terms: &Dictionary, buffer: &mut Vec<u8>) -> &'a [IdQuad] {
    buffer.clear();
    while let Some((&(triple, graph), rest)) = quads.split_first().filter(|_| buffer.len() < 4 * BUFFER_BYTES) {
        for id in triple.terms().into_iter().chain(graph) {
            buffer.extend_from_slice(terms.text(id).as_bytes());
            buffer.push(b' ');
        }
        buffer.extend_from_slice(b".\n");
        quads = rest;
    }
    quads
}

impl<W: Write> Lines<W> {
    fn write_pending(&mut self, terms: &Dictionary) -> io::Result<()> {
        let tasks = self.pending.par_chunks(TASK_LINES).zip(&mut self.buffers[..]);
        // Vectors that lie side by side would share a cache line while they grow.
        let spell = |(quads, slot): (_, &mut Vec<u8>)| {
            let mut buffer = std::mem::take(slot);
            let rest = spell_lines(quads, terms, &mut buffer);
            *slot = buffer;
            rest
        };
        let rests: Vec<&[IdQuad]> = tasks.map(spell).collect();
        for (mut rest, buffer) in rests.into_iter().zip(&mut self.buffers[..]) {
            while !buffer.is_empty() {
                self.writer.write_all(buffer)?;
                rest = spell_lines(rest, terms, buffer);
            }
        }
        self.pending.clear();
        Ok(())
    }
}

pub(crate) struct TripleWriter<'a, W: Write> {
    dataset: &'a Dataset,
    format: RdfFormat,
    target: Target<W>,
}

impl<'a, W: Write> TripleWriter<'a, W> {
    pub fn new(dataset: &'a Dataset, format: RdfFormat, writer: W) -> Self {
        let target = if matches!(format, RdfFormat::NTriples | RdfFormat::NQuads) {
            Target::Lines(Lines { writer, pending: Vec::new(), buffers: Default::default() })
        } else {
            Target::Serializer(
                serializer(&dataset.prefixes, format)
                    .for_writer(io::BufWriter::with_capacity(BUFFER_BYTES, writer))
                    .into(),
            )
        };
        Self { dataset, format, target }
    }

    pub fn write(&mut self, triple: Triple, graph: Graph) -> io::Result<()> {
        match &mut self.target {
            Target::Lines(lines) => {
                lines.pending.push((triple, graph));
                if lines.pending.len() < TASKS * TASK_LINES { Ok(()) } else { lines.write_pending(&self.dataset.terms) }
            }
            Target::Serializer(serializer) => {
                let Some(quad) = self.dataset.terms.quad((triple, graph)) else { return Ok(()) };
                let graph = quad.graph_name.clone();
                serializer.serialize_quad(&fit(quad.into(), self.format)?.in_graph(graph))
            }
        }
    }

    pub fn finish(self) -> io::Result<()> {
        match self.target {
            Target::Lines(mut lines) => lines.write_pending(&self.dataset.terms).and_then(|()| lines.writer.flush()),
            Target::Serializer(serializer) => serializer.finish()?.flush(),
        }
    }
}

pub(crate) fn serializer(prefixes: &Prefixes, format: RdfFormat) -> RdfSerializer {
    prefixes.iter().fold(RdfSerializer::from_format(format), |serializer, (name, namespace)| {
        serializer.clone().with_prefix(name, namespace).unwrap_or(serializer)
    })
}

/// Makes the triple one that the format can hold. The serializer would write broken XML for some.
pub(crate) fn fit(mut triple: model::Triple, format: RdfFormat) -> io::Result<model::Triple> {
    if format != RdfFormat::RdfXml {
        return Ok(triple);
    }
    let name_characters =
        triple.predicate.as_str().chars().rev().take_while(|&c| c.is_alphanumeric() || "_-.".contains(c));
    let has_name = name_characters.into_iter().any(|c| c.is_alphabetic() || c == '_');
    let has_control = matches!(&triple.object, Term::Literal(literal) if literal.value().contains(|c| c < ' ' && !"\t\n\r".contains(c)));
    if !has_name || has_control {
        return Err(io::Error::other(format!("RDF/XML cannot hold {triple}; use another format")));
    }
    // A label may start with a digit, and an XML name may not.
    let relabel = |node: &mut BlankNode| *node = BlankNode::new_unchecked(format!("n{}", node.as_str()));
    if let NamedOrBlankNode::BlankNode(node) = &mut triple.subject {
        relabel(node);
    }
    if let Term::BlankNode(node) = &mut triple.object {
        relabel(node);
    }
    Ok(triple)
}
