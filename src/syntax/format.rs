//! The syntaxes, and their names.

use oxigraph::io::{JsonLdProfileSet, RdfFormat};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Turtle,
    NTriples,
    NQuads,
    TriG,
    RdfXml,
    JsonLd,
    Functional,
    Manchester,
    OwlXml,
}

impl Format {
    /// Reads a format's name or its usual extension.
    pub fn from_name(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().replace(['-', '/'], "").as_str() {
            "ttl" | "turtle" | "n3" => Self::Turtle,
            "nt" | "ntriples" => Self::NTriples,
            "nq" | "nquads" => Self::NQuads,
            "trig" => Self::TriG,
            "rdf" | "xml" | "owl" | "rdfxml" => Self::RdfXml,
            "jsonld" | "json" => Self::JsonLd,
            "ofn" | "functional" => Self::Functional,
            "omn" | "manchester" => Self::Manchester,
            "owx" | "owlxml" => Self::OwlXml,
            _ => return None,
        })
    }

    pub fn from_media_type(media_type: &str) -> Option<Self> {
        match media_type.split(';').next()?.trim().to_ascii_lowercase().as_str() {
            "text/owl-functional" => Some(Self::Functional),
            "text/owl-manchester" => Some(Self::Manchester),
            "application/owl+xml" => Some(Self::OwlXml),
            other => Self::from_name(RdfFormat::from_media_type(other)?.file_extension()),
        }
    }

    /// The extension in lower case, and that of a compression after it, if there is one.
    pub fn extension_of(path: &Path) -> (String, Option<&'static str>) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let packing = [".gz", ".bz2", ".zst", ".zstd"].into_iter().find(|packing| name.ends_with(packing));
        let plain = &name[..name.len() - packing.map_or(0, str::len)];
        (plain.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned(), packing)
    }

    /// The format that the file's name promises. Some extensions are used for several, and promise none.
    pub fn promised_by(path: &Path) -> Option<Self> {
        let (extension, _) = Self::extension_of(path);
        Self::from_name(&extension).filter(|_| !["owl", "xml", "rdf", "n3"].contains(&extension.as_str()))
    }

    /// The RDF syntax that this is, if it is one.
    pub fn rdf(self) -> Option<RdfFormat> {
        match self {
            Self::Turtle => Some(RdfFormat::Turtle),
            Self::NTriples => Some(RdfFormat::NTriples),
            Self::NQuads => Some(RdfFormat::NQuads),
            Self::TriG => Some(RdfFormat::TriG),
            Self::RdfXml => Some(RdfFormat::RdfXml),
            Self::JsonLd => Some(RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() }),
            Self::Functional | Self::Manchester | Self::OwlXml => None,
        }
    }
}
