//! Rewrites what Oxigraph's parser would misread or refuse into plainer RDF/XML with the same triples.

use super::attributes::{Attributes, Scope};
use super::entities::Expansions;
use super::literal::read_literal;
use super::repair::Fault;
use crate::model::vocabulary::RDF;
use crate::syntax::flaws::Flaws;
use oxiri::Iri;
use quick_xml::NsReader;
use quick_xml::escape::partial_escape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;
use std::error::Error;
use std::ops::Range;

pub(super) struct Normalized {
    pub text: String,
    /// Where each replacement ends, in `text` and in the original.
    ends: Vec<(usize, usize)>,
    /// Where the document stops being RDF/XML. The text ends before that.
    pub fault: Option<Fault>,
    pub flaws: Flaws,
}

struct Normalizer<'a> {
    document: &'a str,
    reader: NsReader<&'a [u8]>,
    entities: &'a Expansions,
    /// Each base in force, after the depth of the element that set it.
    bases: Vec<(usize, Iri<String>)>,
    /// What each open element hands down to its children.
    scopes: Vec<Scope>,
    /// Where the markup starts that is being read.
    start: usize,
    result: Normalized,
}

pub(super) fn normalize(document: &str, base: Option<&str>, entities: &Expansions) -> Normalized {
    let bases = Vec::from_iter(base.map(|base| (0, Iri::parse_unchecked(base.to_owned()))));
    let (text, reader) = (String::with_capacity(document.len()), NsReader::from_str(document));
    let result = Normalized { text, ends: vec![(0, 0)], fault: None, flaws: Flaws::default() };
    let mut normalizer = Normalizer { document, reader, entities, bases, scopes: Vec::new(), start: 0, result };
    if let Err(error) = normalizer.run() {
        normalizer.result.fault = Some((normalizer.position().saturating_sub(1), error.to_string()));
    }
    normalizer.replace(normalizer.start..document.len(), "");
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
            self.start = self.position();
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
                self.replace(self.start..self.position(), &replacement);
            }
        }
    }

    fn close(&mut self) {
        self.bases.pop_if(|(depth, _)| *depth == self.scopes.len());
        self.scopes.pop();
    }

    /// Whether the element is `rdf:RDF`, whose children are nodes. Any other root is a node itself.
    fn is_wrapper(&self, tag: &BytesStart<'_>) -> bool {
        self.scopes.is_empty()
            && matches!(self.reader.resolve_element(tag.name()), (ResolveResult::Bound(namespace), local)
                if local.as_ref() == b"RDF" && self.entities.expand(namespace.as_ref()).is_ok_and(|it| it == RDF))
    }

    /// What takes the place of a start tag, or of the whole element if it holds an XML literal.
    fn element(&mut self, tag: &BytesStart<'_>, has_content: bool) -> Result<Option<String>, Box<dyn Error>> {
        let mut attributes = Attributes::of(tag, &self.reader, self.entities)?;
        let outer = self.scopes.last().copied().unwrap_or_default();
        let mut scope = attributes.normalize(outer, &mut self.result.flaws)?;
        if self.is_wrapper(tag) {
            scope.role = outer.role;
        }
        self.scopes.push(scope);
        attributes.resolve_base(|base| self.enter_base(base))?;
        if has_content && attributes.holds_literal {
            attributes.content = partial_escape(read_literal(&mut self.reader, self.entities)?).into_owned();
        }
        let is_closed = !has_content || attributes.holds_literal;
        if is_closed {
            self.close();
        }
        let name = str::from_utf8(tag.name().into_inner())?;
        Ok(attributes.has_changed.then(|| {
            let end = if is_closed { format!("</{name}>") } else { String::new() };
            format!("<{name}{}>{}{end}", attributes.spell(), attributes.content)
        }))
    }

    /// The base as an absolute IRI, if there is one to resolve it against.
    fn enter_base(&mut self, base: &str) -> String {
        let resolved = self.bases.last().map_or_else(|| Iri::parse(base.to_owned()), |(_, outer)| outer.resolve(base));
        let Ok(resolved) = resolved else { return base.to_owned() };
        self.bases.push((self.scopes.len(), resolved.clone()));
        resolved.into_inner()
    }
}
