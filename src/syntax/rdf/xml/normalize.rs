//! Rewrites what Oxigraph's parser would misread or refuse into plainer RDF/XML with the same triples.

use super::entities::Expansions;
use super::literal::read_literal;
use super::repair::Fault;
use crate::model::vocabulary::RDF;
use oxiri::Iri;
use quick_xml::NsReader;
use quick_xml::escape::{escape, partial_escape};
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{QName, ResolveResult};
use std::borrow::Cow;
use std::error::Error;
use std::ops::Range;

pub(super) struct Normalized {
    pub text: String,
    /// Where each replacement ends, in `text` and in the original.
    ends: Vec<(usize, usize)>,
    /// Where the document stops being XML. The rest is left as it was.
    pub fault: Option<Fault>,
}

struct Normalizer<'a> {
    document: &'a str,
    reader: NsReader<&'a [u8]>,
    entities: &'a Expansions,
    /// Each base in force, after the depth of the element that set it.
    bases: Vec<(usize, Iri<String>)>,
    depth: usize,
    result: Normalized,
}

pub(super) fn normalize(document: &str, base: Option<&str>, entities: &Expansions) -> Normalized {
    let bases = Vec::from_iter(base.map(|base| (0, Iri::parse_unchecked(base.to_owned()))));
    let result = Normalized { text: String::with_capacity(document.len()), ends: vec![(0, 0)], fault: None };
    let mut normalizer =
        Normalizer { document, reader: NsReader::from_str(document), entities, bases, depth: 0, result };
    if let Err(error) = normalizer.run() {
        normalizer.result.fault = Some((normalizer.position().saturating_sub(1), error.to_string()));
    }
    normalizer.replace(document.len()..document.len(), "");
    normalizer.result
}

impl Normalized {
    /// The place in the original that an offset into the text stands for.
    pub fn origin_of(&self, offset: usize) -> usize {
        let next = self.ends.partition_point(|&(end, _)| end <= offset);
        let (end, original) = self.ends[next - 1];
        (original + offset - end).min(self.ends.get(next).map_or(usize::MAX, |&(_, end)| end.saturating_sub(1)))
    }
}

impl Normalizer<'_> {
    fn position(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    fn replace(&mut self, range: Range<usize>, replacement: &str) {
        let Normalized { text, ends, .. } = &mut self.result;
        text.extend([&self.document[ends[ends.len() - 1].1..range.start], replacement]);
        ends.push((text.len(), range.end));
    }

    fn run(&mut self) -> Result<(), Box<dyn Error>> {
        loop {
            let start = self.position();
            let replacement = match self.reader.read_event()? {
                Event::Start(tag) => self.element(&tag, true)?,
                Event::Empty(tag) => self.element(&tag, false)?,
                Event::End(_) => {
                    self.close();
                    None
                }
                // The parser takes a literal in one run of text only.
                Event::Comment(_) | Event::PI(_) => Some(String::new()),
                Event::CData(text) => Some(partial_escape(str::from_utf8(&text)?).into_owned()),
                Event::Eof => return Ok(()),
                _ => None,
            };
            if let Some(replacement) = replacement {
                self.replace(start..self.position(), &replacement);
            }
        }
    }

    fn close(&mut self) {
        self.bases.pop_if(|(depth, _)| *depth == self.depth);
        self.depth = self.depth.saturating_sub(1);
    }

    fn is_rdf(&self, key: QName<'_>, local_name: &str) -> bool {
        key.local_name().as_ref() == local_name.as_bytes()
            && matches!(self.reader.resolve_attribute(key).0, ResolveResult::Bound(namespace)
                if self.entities.expand(namespace.as_ref()).is_ok_and(|namespace| namespace == RDF))
    }

    /// What takes the place of a start tag, or of the whole element if it holds an XML literal.
    fn element(&mut self, tag: &BytesStart<'_>, has_content: bool) -> Result<Option<String>, Box<dyn Error>> {
        self.depth += 1;
        let (mut changes, mut is_literal) = (Vec::new(), false);
        for (position, attribute) in tag.attributes().enumerate() {
            let attribute = attribute?;
            let (key, value) = (attribute.key, &attribute.value[..]);
            let renamed = |local_name: &str| {
                format!("{}:{local_name}", String::from_utf8_lossy(key.prefix().map_or(b"", |it| it.into_inner())))
            };
            let change = if self.is_rdf(key, "parseType")
                && !matches!(&*self.entities.expand(value)?, "Resource" | "Collection")
            {
                is_literal = true;
                (renamed("datatype"), format!("{RDF}XMLLiteral"))
            } else if self.is_rdf(key, "ID") && matches!(value, [b'0'..=b'9' | b'-' | b'.', ..]) {
                // `rdf:ID="1.0"` is no XML name, but says as plainly what `rdf:about="#1.0"` does.
                (renamed("about"), format!("#{}", self.entities.expand(value)?))
            } else if key.as_ref() == b"xml:base" {
                (renamed("base"), self.enter_base(&self.entities.expand(value)?))
            } else if memchr::memchr2(b'\n', b'\t', value).is_some() {
                (str::from_utf8(key.as_ref())?.to_owned(), self.entities.attribute_value(value)?)
            } else {
                continue;
            };
            changes.push((position, change));
        }
        let mut ending = Cow::from(if has_content { ">" } else { "/>" });
        let name = str::from_utf8(tag.name().into_inner())?;
        if has_content && is_literal {
            ending = format!(">{}</{name}>", partial_escape(read_literal(&mut self.reader, self.entities)?)).into();
        }
        if !has_content || is_literal {
            self.close();
        }
        if changes.is_empty() {
            return Ok(None);
        }
        let (mut text, mut changes) = (format!("<{name}"), changes.into_iter().peekable());
        for (position, attribute) in tag.attributes().flatten().enumerate() {
            text += &match changes.next_if(|(changed, _)| *changed == position) {
                Some((_, (key, value))) => format!(" {key}=\"{}\"", escape(value)),
                None => {
                    let value = str::from_utf8(&attribute.value)?.replace('"', "&quot;");
                    format!(" {}=\"{value}\"", str::from_utf8(attribute.key.as_ref())?)
                }
            };
        }
        Ok(Some(text + &ending))
    }

    /// The base as an absolute IRI, if there is one to resolve it against.
    fn enter_base(&mut self, base: &str) -> String {
        let resolved = self.bases.last().map_or_else(|| Iri::parse(base.to_owned()), |(_, outer)| outer.resolve(base));
        let Ok(resolved) = resolved else { return base.to_owned() };
        self.bases.push((self.depth, resolved.clone()));
        resolved.into_inner()
    }
}
