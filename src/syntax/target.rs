//! Writes an ontology in any syntax.

use super::logic::{Notation, tptp};
use super::rdf::{TripleWriter, check_json_ld, write_turtle};
use super::rdf_12::skip_rdf_12;
use super::structure::Outline;
use super::{Format, functional, manchester, owl_xml};
use crate::budget::Budget;
use crate::error::Error;
use crate::model::{Dataset, Document, Graph, Interner, Triple};
use crate::report::Skipped;
use oxigraph::io::RdfFormat;
use oxjsonld::JsonLdSerializer;
use rustc_hash::FxHashSet;
use std::io::{self, BufWriter, Write};

/// What can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Readable(Format),
    DescriptionLogic,
    Tptp,
}

impl Syntax {
    pub fn from_name(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "dl" => Some(Self::DescriptionLogic),
            "fol" | "tptp" | "p" => Some(Self::Tptp),
            _ => Format::from_name(name).map(Self::Readable),
        }
    }

    pub fn rdf(self) -> Option<RdfFormat> {
        if let Self::Readable(format) = self { format.rdf() } else { None }
    }
}

/// A document that is ready to be written. What could refuse it has been checked, but for the characters XML forbids.
pub(crate) enum Prepared {
    Quads(RdfFormat, Interner<(Triple, Graph)>),
    Trees(Format, Outline),
    Lines(Vec<String>),
}

impl Prepared {
    /// Adds what the syntax cannot say to `skipped`.
    pub fn new(
        document: &mut Document,
        syntax: Syntax,
        dataset: &mut Dataset,
        skipped: &mut Vec<Skipped>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        skip_rdf_12(document, dataset, skipped);
        document.settle_kinds(&dataset.terms);
        // This also refuses an axiom that is too large to be written in any way.
        let outline = Outline::of(document, dataset, budget)?;
        Ok(match (syntax, syntax.rdf()) {
            (_, Some(format)) => {
                outline.into_triples(dataset, budget)?;
                Self::Quads(format, dataset.triples.iter().map(|&triple| (triple, None)).collect())
            }
            (Syntax::Readable(Format::Manchester), _) if !manchester::can_write(&outline, dataset) => {
                manchester::skip_unwritable(document, dataset, skipped);
                Self::Trees(Format::Manchester, Outline::of(document, dataset, budget)?.require_names(dataset)?)
            }
            (Syntax::Readable(format), _) => Self::Trees(format, outline.require_names(dataset)?),
            (Syntax::DescriptionLogic, _) => {
                let notation = Notation::new(&document.ontology, dataset);
                let lines: Interner<String> =
                    document.entries.iter().filter_map(|it| notation.content(&it.content)).collect();
                Self::Lines(lines.into_iter().collect())
            }
            (Syntax::Tptp, _) => Self::Lines(tptp(document, dataset, skipped)),
        })
    }

    pub fn write(&self, dataset: &Dataset, output: &mut dyn Write) -> io::Result<()> {
        let mut output = BufWriter::new(output);
        match self {
            Self::Quads(format, quads) if format.supports_datasets() && quads.iter().any(|quad| quad.1.is_some()) => {
                write_flat(dataset, *format, quads.iter().copied(), &mut output)?
            }
            Self::Quads(format, quads) => {
                let triples: Interner<Triple> = quads.iter().map(|quad| quad.0).collect();
                match format {
                    RdfFormat::Turtle | RdfFormat::TriG => write_turtle(dataset, &triples, &mut output)?,
                    _ => {
                        let mut triples = Vec::from_iter(triples);
                        triples.sort_by_key(|triple| triple.subject);
                        write_flat(dataset, *format, triples.into_iter().map(|triple| (triple, None)), &mut output)?
                    }
                }
            }
            Self::Trees(Format::Manchester, outline) => manchester::write(outline, dataset, &mut output)?,
            Self::Trees(Format::OwlXml, outline) => owl_xml::write(outline, dataset, &mut output)?,
            Self::Trees(_, outline) => functional::write(outline, dataset, &mut output)?,
            Self::Lines(lines) => lines.iter().try_for_each(|line| writeln!(output, "{line}"))?,
        }
        output.flush()
    }
}

fn write_flat(
    dataset: &Dataset,
    format: RdfFormat,
    mut quads: impl Iterator<Item = (Triple, Graph)>,
    output: &mut impl Write,
) -> io::Result<()> {
    if matches!(format, RdfFormat::JsonLd { .. }) {
        // A prefix that is also the scheme of an IRI would change that IRI.
        let (terms, prefixes) = (&dataset.terms, &dataset.prefixes);
        let iris = terms.ids().filter_map(|term| Some(terms.text(term).rsplit_once('<')?.1));
        let iris = iris.chain(prefixes.iter().map(|(_, namespace)| namespace));
        let schemes: FxHashSet<&str> = iris.filter_map(|iri| Some(iri.split_once(':')?.0)).collect();
        let prefixes = prefixes.iter().filter(|(name, _)| !schemes.contains(name));
        let serializer =
            prefixes.fold(JsonLdSerializer::new(), |it, (name, iri)| it.clone().with_prefix(name, iri).unwrap_or(it));
        let mut writer = serializer.for_writer(output);
        quads
            .filter_map(|quad| dataset.terms.quad(quad))
            .try_for_each(|quad| check_json_ld(&quad).and_then(|()| writer.serialize_quad(&quad)))?;
        return writeln!(writer.finish()?);
    }
    let mut writer = TripleWriter::new(dataset, format, output);
    quads.try_for_each(|(triple, graph)| writer.write(triple, graph))?;
    writer.finish()
}
