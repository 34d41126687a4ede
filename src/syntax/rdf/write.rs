//! Writes triples of ids in any RDF syntax.

use crate::model::{Dataset, Graph, Prefixes, Triple};
use oxigraph::io::{RdfFormat, RdfSerializer, WriterQuadSerializer};
use oxigraph::model::{self, BlankNode, NamedOrBlankNode, Term};
use std::io::{self, Write};

const BUFFER_BYTES: usize = 1 << 18;

enum Target<W: Write> {
    /// The dictionary holds terms as the line formats spell them.
    Lines(W, Vec<u8>),
    Serializer(Box<WriterQuadSerializer<io::BufWriter<W>>>),
}

pub(crate) struct TripleWriter<'a, W: Write> {
    dataset: &'a Dataset,
    format: RdfFormat,
    target: Target<W>,
}

impl<'a, W: Write> TripleWriter<'a, W> {
    pub fn new(dataset: &'a Dataset, format: RdfFormat, writer: W) -> Self {
        let target = if matches!(format, RdfFormat::NTriples | RdfFormat::NQuads) {
            Target::Lines(writer, Vec::with_capacity(2 * BUFFER_BYTES))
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
            Target::Lines(writer, buffer) => {
                for id in triple.terms().into_iter().chain(graph) {
                    buffer.extend_from_slice(self.dataset.terms.text(id).as_bytes());
                    buffer.push(b' ');
                }
                buffer.extend_from_slice(b".\n");
                if buffer.len() >= BUFFER_BYTES {
                    writer.write_all(buffer)?;
                    buffer.clear();
                }
                Ok(())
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
            Target::Lines(mut writer, buffer) => writer.write_all(&buffer).and_then(|()| writer.flush()),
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
