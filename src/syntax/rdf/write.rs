//! Writes triples of ids in any RDF syntax.

use super::QuadSerializer;
use crate::model::{Dataset, Dictionary, Graph, IdQuad, Triple};
use oxigraph::io::RdfFormat;
use rayon::prelude::*;
use std::io::{self, Write};

const BUFFER_BYTES: usize = 1 << 18;
/// How many lines one task spells, and how many tasks run between writes.
const TASK_LINES: usize = 1 << 10;
const TASKS: usize = 16;

enum Target<W: Write> {
    Lines(Lines<W>),
    Serializer(QuadSerializer<io::BufWriter<W>>),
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
    target: Target<W>,
}

impl<'a, W: Write> TripleWriter<'a, W> {
    pub fn new(dataset: &'a Dataset, format: RdfFormat, writer: W) -> Self {
        let target = if matches!(format, RdfFormat::NTriples | RdfFormat::NQuads) {
            Target::Lines(Lines { writer, pending: Vec::new(), buffers: Default::default() })
        } else {
            let writer = io::BufWriter::with_capacity(BUFFER_BYTES, writer);
            Target::Serializer(QuadSerializer::new(&dataset.prefixes, format, writer))
        };
        Self { dataset, target }
    }

    pub fn write(&mut self, triple: Triple, graph: Graph) -> io::Result<()> {
        match &mut self.target {
            Target::Lines(lines) => {
                lines.pending.push((triple, graph));
                if lines.pending.len() < TASKS * TASK_LINES { Ok(()) } else { lines.write_pending(&self.dataset.terms) }
            }
            Target::Serializer(serializer) => {
                self.dataset.terms.quad((triple, graph)).map_or(Ok(()), |quad| serializer.write(&quad))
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
