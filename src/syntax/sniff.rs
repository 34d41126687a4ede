//! Tells what a file is from its first bytes. Its name only settles what those leave open.

use super::Format;
use super::rdf::is_directive;
use oxigraph::io::{RdfFormat, RdfParser};

/// A file's start, without the comments that it begins with.
pub(super) struct Start(String);

/// What follows the white space and the `#` comments that the text starts with.
pub(super) fn skip_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    while rest.starts_with('#') {
        rest = rest.split_once(['\n', '\r']).map_or("", |(_, rest)| rest.trim_start());
    }
    rest
}

impl Start {
    pub fn new(bytes: &[u8]) -> Self {
        Self(skip_comments(&String::from_utf8_lossy(bytes)).to_owned())
    }

    /// What a failed download leaves under the name of a document, or a format that is not read.
    pub fn impostor(&self) -> Option<String> {
        let lower = self.0.to_ascii_lowercase();
        let mut tags =
            lower.split('<').skip(1).filter(|tag| !tag.starts_with(['?', '!']) || tag.starts_with("!doctype html"));
        let name = tags.next().and_then(|tag| tag.split(|c: char| c == '>' || c.is_whitespace()).next());
        let is_page = match name {
            Some("html" | "!doctype") => true,
            // Each of these is a relative IRI too.
            Some(name @ ("head" | "body" | "title" | "h1")) => lower.contains(&format!("</{name}>")),
            _ => false,
        };
        if lower.starts_with('<') && is_page {
            let title = lower.find("<title>").and_then(|at| self.0[at + "<title>".len()..].split('<').next());
            let title = title.map(|it| format!(" titled {:?}", it.trim().chars().take(100).collect::<String>()));
            return Some(format!(
                "this is an HTML page{}, not RDF: its download may have failed",
                title.unwrap_or_default()
            ));
        }
        let cause = if lower.starts_with("version https://git-lfs.") {
            "this is a Git LFS pointer, not the file: run `git lfs pull`"
        } else if lower.starts_with("\u{1F}\u{FFFD}") {
            "it was compressed twice: unpack it once"
        } else if lower.starts_with('<') && name == Some("error") && lower.contains("</error>") {
            "this is a server's error message, not RDF: its download may have failed"
        } else if self.is_obo() {
            "this is the OBO flat file format, which is not read: use the ontology's .owl release, or `robot convert`"
        } else {
            return None;
        };
        Some(cause.to_owned())
    }

    fn is_obo(&self) -> bool {
        let mut lines = self.0.lines().map(str::trim_end).filter(|line| !line.is_empty() && !line.starts_with('!'));
        let is_stanza = |line: &str| ["[Term]", "[Typedef]", "[Instance]"].contains(&line);
        let is_tag = |line: &str| line.split_once(':').is_some_and(|(tag, _)| !tag.contains([' ', '<', '"']));
        // Turtle has to declare a prefix before it can start a line like this.
        lines.next().is_some_and(|first| {
            is_stanza(first)
                || first.starts_with("format-version:")
                || is_tag(first) && lines.find(|line| !is_tag(line)).is_some_and(is_stanza)
        })
    }

    /// `None` is Turtle, TriG or one of their line-based subsets.
    pub fn format(&self, promised: Option<Format>) -> Option<Format> {
        let is_directive = ["prefix", "base", "version"].iter().any(|it| is_directive(self.0.as_bytes(), it));
        let first_line = self.0.lines().next().and_then(|line| graph_use(line.as_bytes()));
        match (self.evident_format(), promised) {
            (Some(format), _) => Some(format),
            _ if first_line == Some(true) => Some(Format::NQuads),
            _ if is_directive => None,
            (_, Some(Format::Turtle)) => Some(Format::TriG),
            (_, Some(Format::NTriples | Format::NQuads | Format::TriG)) => promised,
            _ => promised.filter(|_| first_line.is_none()),
        }
    }

    /// Whether most lines are a statement each, as in a dump.
    pub fn is_by_line(&self) -> bool {
        let lines =
            Vec::from_iter(self.0.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#')).take(20));
        2 * lines.iter().filter(|line| graph_use(line.as_bytes()).is_some()).count() >= lines.len()
            && !self.0.lines().any(|line| line.starts_with('@') || line.starts_with("PREFIX"))
    }

    fn evident_format(&self) -> Option<Format> {
        let text = &self.0;
        let after = |keywords: &[&str], marks: &[char]| {
            keywords
                .iter()
                .any(|keyword| text.strip_prefix(keyword).is_some_and(|rest| skip_comments(rest).starts_with(marks)))
        };
        // An IRI has no white space, and a root element has attributes.
        let is_tag = text.starts_with('<')
            && text.split('>').next().is_some_and(|tag| tag.contains(char::is_whitespace) && tag.contains("xmlns"));
        if text.starts_with("<?xml") || text.starts_with("<!--") || text.starts_with("<!DOCTYPE") || is_tag {
            let tags = text.split('<').filter(|tag| tag.starts_with(char::is_alphabetic));
            let root = tags.filter(|tag| tag.contains("xmlns")).find_map(|tag| tag.split_once(char::is_whitespace));
            let is_owl = root.is_some_and(|(name, rest)| name.ends_with("Ontology") && !rest.contains(":about"));
            Some(if is_owl { Format::OwlXml } else { Format::RdfXml })
        } else if after(&["{"], &['"'])
            || after(&["["], &['{'])
            || text.split_whitespace().flat_map(str::chars).eq(['{', '}'])
        {
            Some(Format::JsonLd)
        } else if after(&["Prefix", "Ontology"], &['(']) {
            Some(Format::Functional)
        } else if text.starts_with("Prefix:") || text.starts_with("Ontology:") {
            Some(Format::Manchester)
        } else {
            None
        }
    }
}

/// Whether a line of N-Quads names a graph. `None` if it is none.
fn graph_use(line: &[u8]) -> Option<bool> {
    Some(!RdfParser::from_format(RdfFormat::NQuads).for_slice(line).next()?.ok()?.graph_name.is_default_graph())
}
