//! Writes quads as they come, in any RDF syntax.

use super::xml::XmlSerializer;
use crate::model::Prefixes;
use crate::model::triple_term::triple_term_text;
use oxigraph::io::{RdfFormat, RdfSerializer, WriterQuadSerializer};
use oxigraph::model::Quad;
use std::io::{self, Write};

pub(crate) struct QuadSerializer<W: Write> {
    format: RdfFormat,
    target: Target<W>,
}

enum Target<W: Write> {
    Xml(XmlSerializer<W>),
    Oxigraph(Box<WriterQuadSerializer<W>>),
}

impl<W: Write> QuadSerializer<W> {
    pub fn new(prefixes: &Prefixes, format: RdfFormat, writer: W) -> Self {
        let target = if format == RdfFormat::RdfXml {
            Target::Xml(XmlSerializer::new(prefixes, writer))
        } else {
            let serializer = prefixes.iter().fold(RdfSerializer::from_format(format), |serializer, (name, iri)| {
                serializer.clone().with_prefix(name, iri).unwrap_or(serializer)
            });
            Target::Oxigraph(serializer.for_writer(writer).into())
        };
        Self { format, target }
    }

    /// Fails on a quad that the format cannot hold.
    pub fn write(&mut self, quad: &Quad) -> io::Result<()> {
        if matches!(self.format, RdfFormat::JsonLd { .. }) {
            check_json_ld(quad)?;
        }
        match &mut self.target {
            Target::Xml(_) if !quad.graph_name.is_default_graph() => Err(cannot_hold("RDF/XML", quad)),
            Target::Xml(serializer) => serializer.write(quad.as_ref().into()),
            Target::Oxigraph(serializer) => serializer.serialize_quad(quad),
        }
    }

    pub fn finish(self) -> io::Result<W> {
        match self.target {
            Target::Xml(serializer) => serializer.finish(),
            Target::Oxigraph(serializer) => serializer.finish(),
        }
    }
}

/// JSON-LD 1.1 has no triple terms.
pub(in crate::syntax) fn check_json_ld(quad: &Quad) -> io::Result<()> {
    triple_term_text(&quad.object).map_or(Ok(()), |term| Err(cannot_hold("JSON-LD", term)))
}

pub(crate) fn cannot_hold(format: &str, what: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("{format} cannot hold {what}; use another format"))
}
