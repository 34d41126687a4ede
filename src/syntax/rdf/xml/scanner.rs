//! Reads the RDF/XML that ontology editors write, without building its triples.
//!
//! It knows few attributes, and no entities but XML's own. At anything else, faults included, it gives up, and the
//! whole piece goes to Oxigraph's parser.

use super::RESERVED;
use super::outline::Outline;
use super::terms::intern;
use crate::model::vocabulary::RDF;
use crate::model::{TermId, Triple};
use crate::syntax::rdf::piece::Piece;
use oxigraph::model::vocab::rdf;
use oxigraph::model::{BlankNodeRef, LiteralRef, NamedNodeRef, TermRef};
use oxiri::Iri;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{QName, ResolveResult};
use quick_xml::{NsReader, Reader};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

const MAX_DEPTH: usize = 64;

/// What the start tag of `rdf:RDF` declares.
pub(super) struct Root<'a> {
    name: &'a str,
    /// RDF's prefix, with the colon.
    prefix: &'a str,
    namespaces: NsReader<&'a [u8]>,
    base: Option<Iri<String>>,
    language: String,
}

#[derive(Default)]
struct Attributes<'a> {
    about: Option<Cow<'a, str>>,
    resource: Option<Cow<'a, str>>,
    node_id: Option<Cow<'a, str>>,
    datatype: Option<Cow<'a, str>>,
    parse_type: Option<Cow<'a, str>>,
    language: Option<Cow<'a, str>>,
}

struct Scanner<'a> {
    root: &'a Root<'a>,
    reader: Reader<&'a [u8]>,
    piece: Piece,
    /// The term for each element name. `rdf:Description` has none.
    names: FxHashMap<Box<[u8]>, Option<TermId>>,
    depth: usize,
    spelt: String,
}

impl<'a> Root<'a> {
    pub fn of(outline: Outline<'a>, base: Option<&str>) -> Option<Self> {
        let (name, mut namespaces) = (outline.root_name, NsReader::from_str(outline.head));
        let start = loop {
            match namespaces.read_event().ok()? {
                Event::Start(start) => break start,
                Event::DocType(_) => {}
                Event::Text(text) if is_blank(&text) => {}
                _ => return None,
            }
        };
        let prefix = name.strip_suffix("RDF").filter(|prefix| prefix.ends_with(':') && !prefix.starts_with("xml"))?;
        let base = base.map(|base| Iri::parse_unchecked(base.to_owned()));
        let mut root = Self { name, prefix, namespaces, base, language: String::new() };
        for attribute in start.attributes() {
            let attribute = attribute.ok()?;
            match attribute.key.as_ref() {
                b"xml:base" => root.base = Some(Iri::parse(attribute.unescape_value().ok()?.into_owned()).ok()?),
                b"xml:lang" => root.language = attribute.unescape_value().ok()?.to_ascii_lowercase(),
                _ => _ = attribute.key.as_namespace_binding()?,
            }
        }
        (root.expand(QName(name.as_bytes()))?.strip_prefix(RDF)? == "RDF").then_some(root)
    }

    pub fn scan(&self, text: &str) -> Option<Piece> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_unmatched_ends = true;
        let (piece, names) = (Piece::for_bytes(text.len()), FxHashMap::default());
        let mut scanner = Scanner { root: self, reader, piece, names, depth: 0, spelt: String::new() };
        loop {
            match scanner.next_tag()? {
                Event::Start(start) => _ = scanner.node(&start)?,
                Event::End(end) if end.name().as_ref() == self.name.as_bytes() => {
                    return (scanner.next_tag()? == Event::Eof).then_some(scanner.piece);
                }
                Event::Eof => return Some(scanner.piece),
                _ => return None,
            }
        }
    }

    fn expand(&self, name: QName<'_>) -> Option<String> {
        let (ResolveResult::Bound(namespace), local) = self.namespaces.resolve_element(name) else { return None };
        String::from_utf8([namespace.as_ref(), local.as_ref()].concat()).ok().filter(|iri| !iri.contains('&'))
    }

    fn resolve<'i>(&self, iri: &'i str) -> Cow<'i, str> {
        let is_final = iri.starts_with("http://") && !iri.contains("/.");
        self.base
            .as_ref()
            .filter(|_| !is_final)
            .map_or(iri.into(), |base| base.resolve_unchecked(iri).into_inner().into())
    }

    fn attributes<'s>(&self, start: &'s BytesStart<'_>) -> Option<Attributes<'s>> {
        let mut found = Attributes::default();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.ok()?;
            let slot = match attribute.key.as_ref().strip_prefix(self.prefix.as_bytes()) {
                Some(b"about") => &mut found.about,
                Some(b"resource") => &mut found.resource,
                Some(b"nodeID") => &mut found.node_id,
                Some(b"datatype") => &mut found.datatype,
                Some(b"parseType") => &mut found.parse_type,
                _ if attribute.key.as_ref() == b"xml:lang" => &mut found.language,
                _ => return None,
            };
            if slot.replace(attribute.unescape_value().ok()?).is_some() {
                return None;
            }
        }
        Some(found)
    }
}

fn is_blank(text: &[u8]) -> bool {
    text.iter().all(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'))
}

impl<'a> Scanner<'a> {
    /// Skips white space and comments.
    fn next_tag(&mut self) -> Option<Event<'a>> {
        loop {
            match self.reader.read_event().ok()? {
                Event::Text(text) if is_blank(&text) => {}
                Event::Comment(_) => {}
                event => return Some(event),
            }
        }
    }

    /// The next child of the open element, or `Some(None)` at its end.
    fn next_child(&mut self) -> Option<Option<BytesStart<'a>>> {
        match self.next_tag()? {
            Event::Start(start) => Some(Some(start)),
            Event::End(_) => Some(None),
            _ => None,
        }
    }

    fn intern<'t>(&mut self, term: impl Into<TermRef<'t>>) -> Option<TermId> {
        intern(&mut self.piece, term.into(), &mut self.spelt).ok()
    }

    fn iri(&mut self, reference: &str) -> Option<TermId> {
        self.intern(NamedNodeRef::new_unchecked(&self.root.resolve(reference)))
    }

    fn labelled(&mut self, label: &str) -> Option<TermId> {
        let is_plain = label.starts_with(char::is_alphabetic) && label.bytes().all(|byte| byte.is_ascii_alphanumeric());
        is_plain.then(|| self.intern(BlankNodeRef::new_unchecked(label)))?
    }

    fn name(&mut self, name: QName<'_>) -> Option<Option<TermId>> {
        if let Some(&term) = self.names.get(name.as_ref()) {
            return Some(term);
        }
        let iri = self.root.expand(name)?;
        let term = match iri.strip_prefix(RDF) {
            Some("Description") => None,
            Some(local) if RESERVED.contains(&local) => return None,
            _ => Some(self.intern(NamedNodeRef::new_unchecked(&iri))?),
        };
        self.names.insert(name.as_ref().into(), term);
        Some(term)
    }

    fn push(&mut self, subject: TermId, predicate: TermId, object: TermId) {
        self.piece.quads.push((Triple::new(subject, predicate, object), None));
    }

    fn node(&mut self, start: &BytesStart<'_>) -> Option<TermId> {
        let Attributes { about, node_id, resource: None, datatype: None, parse_type: None, language: None } =
            self.root.attributes(start)?
        else {
            return None;
        };
        let subject = match (about, node_id) {
            (Some(iri), None) => self.iri(&iri)?,
            (None, Some(label)) => self.labelled(&label)?,
            (None, None) => self.piece.fresh_blank_node(),
            (Some(_), Some(_)) => return None,
        };
        if let Some(class) = self.name(start.name())? {
            let has_type = self.intern(rdf::TYPE)?;
            self.push(subject, has_type, class);
        }
        self.properties(subject)
    }

    /// Reads up to the end of the open element, and gives the subject back.
    fn properties(&mut self, subject: TermId) -> Option<TermId> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= MAX_DEPTH)?;
        while let Some(start) = self.next_child()? {
            let (predicate, object) = (self.name(start.name())??, self.object(&start)?);
            self.push(subject, predicate, object);
        }
        self.depth -= 1;
        Some(subject)
    }

    fn object(&mut self, start: &BytesStart<'_>) -> Option<TermId> {
        let Attributes { about: None, resource, node_id, parse_type, datatype, language } =
            self.root.attributes(start)?
        else {
            return None;
        };
        let is_literal = datatype.is_some() || language.is_some();
        let object = match (resource, node_id, parse_type.as_deref(), is_literal) {
            (Some(iri), None, None, false) => self.iri(&iri)?,
            (None, Some(label), None, false) => self.labelled(&label)?,
            (None, None, Some("Collection"), false) => return self.collection(),
            (None, None, Some("Resource"), false) => {
                let node = self.piece.fresh_blank_node();
                return self.properties(node);
            }
            (None, None, None, _) => {
                let (text, next) = match self.reader.read_event().ok()? {
                    Event::Text(text) => (text.unescape().ok()?, self.reader.read_event().ok()?),
                    other => ("".into(), other),
                };
                match next {
                    Event::End(_) => return self.literal(&text, datatype.as_deref(), language.as_deref()),
                    Event::Start(start) if is_blank(text.as_bytes()) && !is_literal => self.node(&start)?,
                    _ => return None,
                }
            }
            _ => return None,
        };
        self.next_child()?.is_none().then_some(object)
    }

    fn literal(&mut self, text: &str, datatype: Option<&str>, language: Option<&str>) -> Option<TermId> {
        let root = self.root;
        if let Some(datatype) = datatype.map(|datatype| root.resolve(datatype)) {
            // Some of RDF's own datatypes take a language.
            if datatype.starts_with(RDF) && (language.is_some() || !root.language.is_empty()) {
                return None;
            }
            return self.intern(LiteralRef::new_typed_literal(text, NamedNodeRef::new_unchecked(&datatype)));
        }
        let language = language.map(str::to_ascii_lowercase);
        self.intern(LiteralRef::new_language_tagged_literal_unchecked(
            text,
            language.as_ref().unwrap_or(&root.language),
        ))
    }

    fn collection(&mut self) -> Option<TermId> {
        let mut members = Vec::new();
        while let Some(start) = self.next_child()? {
            members.push(self.node(&start)?);
        }
        let (first, rest, nil) = (self.intern(rdf::FIRST)?, self.intern(rdf::REST)?, self.intern(rdf::NIL)?);
        Some(members.into_iter().rfold(nil, |tail, member| {
            let cell = self.piece.fresh_blank_node();
            self.push(cell, first, member);
            self.push(cell, rest, tail);
            cell
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::rdf::xml::full::FullParser;

    const DOCUMENT: &str = r##"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://e.org/n#"
          xmlns:e="urn:e:" xml:base="http://e.org/d/doc" xml:lang="De">
        <!-- a comment -->
        <A rdf:about="http://e.org/a"><p rdf:resource="../b"/><e:q rdf:nodeID="n1"> </e:q><p>x &amp; "y"&#10;é</p></A>
        <rdf:Description rdf:about="#c"><p xml:lang="EN-gb">t</p><p xml:lang=""> </p><p rdf:datatype="#t">1</p><p/>
          <p> <B><p rdf:parseType="Collection"><A/> <B rdf:nodeID="n1"/></p></B> </p>
          <p rdf:parseType="Resource"><rdf:type rdf:resource="http://e.org/x/./y"/></p>
        </rdf:Description></rdf:RDF>"##;

    /// The triples about a subject, or all, sorted. An anonymous node is spelt by its own.
    fn spelt(piece: &Piece, subject: Option<TermId>) -> Vec<String> {
        let spell = |term| match piece.anonymous.contains(term) {
            true => format!("[{}]", spelt(piece, Some(term)).join(" ; ")),
            false => piece.terms.text(term).to_owned(),
        };
        let triples = piece.quads.iter().map(|quad| quad.0).filter(|it| subject.is_none_or(|node| it.subject == node));
        let terms = |triple: Triple| triple.terms().into_iter().skip(subject.iter().count()).map(spell);
        let mut lines = Vec::from_iter(triples.map(|triple| Vec::from_iter(terms(triple)).join(" ")));
        lines.sort_unstable();
        lines
    }

    #[test]
    fn what_it_reads_of_a_damaged_document_is_what_the_full_parser_reads() {
        let damage = [
            "",
            " ",
            "<",
            ">",
            "/",
            ".",
            "/..",
            "&",
            "&lt;",
            "\"",
            "#",
            ":",
            "1",
            "x",
            "<!-- c -->",
            "<![CDATA[c]]>",
            "<A/>",
            "<p/>",
            "<rdf:li/>",
            "<?i?>",
            "<rdf:Description/>",
            " rdf:about=\"z\"",
            " rdf:resource=\"z\"",
            " rdf:ID=\"z\"",
            " rdf:nodeID=\"z\"",
            " rdf:datatype=\"z\"",
            " xml:lang=\"fr\"",
            " xml:base=\"urn:z\"",
            " e:p=\"z\"",
            " xmlns=\"urn:z\"",
            " rdf:parseType=\"Literal\"",
        ];
        let (mut random, mut scanned) = (fastrand::Rng::with_seed(1), 0);
        for round in 0..30_000 {
            let mut characters: Vec<String> = DOCUMENT.chars().map(String::from).collect();
            for _ in 0..round.min(random.usize(1..3)) {
                let (position, piece) = (random.usize(1..characters.len()), damage[random.usize(..damage.len())]);
                let kept = if random.bool() { characters[position].as_str() } else { "" };
                characters[position] = [piece, kept].concat();
            }
            let text = characters.concat();
            let outline = Outline::of(&text, 0);
            let piece = Root::of(outline, None).and_then(|root| root.scan(&text[outline.head.len()..]));
            assert!(piece.is_some() || round > 0);
            if let Some(piece) = piece {
                let parser = oxrdfxml::RdfXmlParser::new().lenient();
                let expected = FullParser { outline, parser, base: None, entities: Default::default() }
                    .parse(outline.head.len()..text.len());
                let expected = expected.map(|it| (spelt(&it.piece, None), it.bad_triples));
                assert_eq!(Ok((spelt(&piece, None), Vec::new())), expected, "{text}");
                scanned += 1;
            }
        }
        assert!(scanned > 1000, "{scanned}");
    }
}
