//! The syntaxes, and how to tell them apart.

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

    /// The extension in lower case, looking past `.gz`, and whether there was one.
    pub fn extension_of(path: &Path) -> (String, bool) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let plain = name.strip_suffix(".gz").unwrap_or(&name);
        (plain.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned(), plain.len() < name.len())
    }

    /// The format that the file's name promises. Some extensions are used for several, and promise none.
    pub fn promised_by(path: &Path) -> Option<Self> {
        let (extension, _) = Self::extension_of(path);
        Self::from_name(&extension).filter(|_| !["owl", "xml", "rdf", "n3"].contains(&extension.as_str()))
    }

    /// Tells the format from a file's first bytes. `None` is Turtle, TriG or one of their line-based subsets.
    pub(super) fn sniff(start: &[u8]) -> Option<Self> {
        let start = String::from_utf8_lossy(start);
        let mut text = start.trim_start();
        while text.starts_with('#') {
            text = text.split_once('\n')?.1.trim_start();
        }
        let after = |keywords: &[&str], marks: &[char]| {
            keywords
                .iter()
                .any(|keyword| text.strip_prefix(keyword).is_some_and(|rest| rest.trim_start().starts_with(marks)))
        };
        // An IRI has no white space, and a root element has attributes.
        let is_tag = text.starts_with('<')
            && text.split('>').next().is_some_and(|tag| tag.contains(char::is_whitespace) && tag.contains("xmlns"));
        if text.starts_with("<?") || text.starts_with("<!") || is_tag {
            let tags = text.split('<').filter(|tag| tag.starts_with(char::is_alphabetic));
            let root = tags.filter(|tag| tag.contains("xmlns")).find_map(|tag| tag.split_once(char::is_whitespace));
            let is_owl = root.is_some_and(|(name, rest)| name.ends_with("Ontology") && !rest.contains(":about"));
            Some(if is_owl { Self::OwlXml } else { Self::RdfXml })
        } else if after(&["{"], &['"', '}']) || after(&["["], &['{']) {
            Some(Self::JsonLd)
        } else if after(&["Prefix", "Ontology"], &['(']) {
            Some(Self::Functional)
        } else if text.starts_with("Prefix:") || text.starts_with("Ontology:") {
            Some(Self::Manchester)
        } else {
            None
        }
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
