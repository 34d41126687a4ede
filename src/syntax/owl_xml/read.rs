//! XML to trees.

use crate::model::TermId;
use crate::model::vocabulary::{NAMED_INDIVIDUAL, OBJECT_PROPERTY, PLAIN_LITERAL};
use crate::syntax::structure::{Fault, Item, Kind, Suffix, Translator, check_depth, constructor, entity_sort};
use oxiri::Iri;
use quick_xml::Reader;
use quick_xml::escape::{resolve_predefined_entity, unescape_with};
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;
use std::rc::Rc;

type Base = Option<Rc<Iri<String>>>;

/// A start tag.
struct Tag {
    offset: usize,
    name: String,
    attributes: Vec<(String, String)>,
    base: Base,
}

impl Tag {
    fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(other, _)| other == name).map(|(_, value)| value.as_str())
    }

    fn require(&self, name: &str) -> Result<&str, Fault> {
        self.get(name).ok_or_else(|| (self.offset, format!("<{}> has no attribute {name}", self.name)))
    }
}

struct Parser<'t, 'p, 's, 'a> {
    reader: Reader<&'t [u8]>,
    entities: FxHashMap<String, String>,
    /// The base of the document, and of each open element.
    bases: Vec<Base>,
    has_warned_of_name: bool,
    translator: &'p mut Translator<'s, 'a>,
}

/// `text` has had its prolog repaired, and its root element starts at `root`.
pub(crate) fn read(text: &str, root: usize, translator: &mut Translator<'_, '_>) -> Result<(), Fault> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let bases = vec![translator.base().cloned().map(Rc::new)];
    let mut parser = Parser { reader, entities: FxHashMap::default(), bases, has_warned_of_name: false, translator };
    for declaration in text[..root].split("<!ENTITY ").skip(1) {
        if let [name, value, ..] = declaration.split('"').collect::<Vec<_>>()[..] {
            let value = parser.unescape(value.as_bytes(), 0)?;
            parser.entities.insert(name.trim().to_owned(), value);
        }
    }
    parser.document(root)
}

impl Parser<'_, '_, '_, '_> {
    fn unescape(&self, bytes: &[u8], offset: usize) -> Result<String, Fault> {
        let resolve = |name: &str| resolve_predefined_entity(name).or_else(|| Some(self.entities.get(name)?.as_str()));
        let text = String::from_utf8_lossy(bytes);
        unescape_with(&text, resolve).map(Into::into).map_err(|error| (offset, error.to_string()))
    }

    fn open(&mut self, start: &BytesStart<'_>, offset: usize) -> Result<Tag, Fault> {
        let mut attributes = Vec::new();
        for attribute in start.attributes() {
            let attribute = attribute.map_err(|error| (offset, error.to_string()))?;
            let name = String::from_utf8_lossy(attribute.key.as_ref()).into_owned();
            attributes.push((name, self.unescape(&attribute.value, offset)?));
        }
        let name = String::from_utf8_lossy(start.local_name().as_ref()).into_owned();
        let mut tag = Tag { offset, name, attributes, base: self.bases.last().cloned().flatten() };
        if let Some(own) = tag.get("xml:base") {
            let resolved = tag.base.as_ref().map_or_else(|| Iri::parse(own.to_owned()), |outer| outer.resolve(own));
            match resolved {
                Ok(base) => tag.base = Some(Rc::new(base)),
                // Only relative names need it, and each of those is then an error.
                Err(_) => tag.base = None,
            }
        }
        self.bases.push(tag.base.clone());
        Ok(tag)
    }

    /// The IRI that a name in or on this element stands for.
    ///
    /// The OWL API cuts its base off an IRI as text, and appends any relative name to it again. The standard resolves
    /// such a name. We append those that hardly anyone would write to have them resolved.
    fn absolute(&mut self, name: &str, tag: &Tag) -> String {
        let Some(base) = tag.base.as_ref().filter(|_| Iri::parse(name).is_err()) else { return name.to_owned() };
        let appended = [base.as_str(), name].concat();
        let is_rest = name.starts_with(['/', '-', '_']) && !name.starts_with("//");
        if is_rest || base.ends_with('#') && !name.is_empty() && !name.contains('#') {
            return appended;
        }
        let Ok(resolved) = base.resolve(name).map(Iri::into_inner) else { return name.to_owned() };
        if resolved != appended
            && Iri::parse(&*appended).is_ok()
            && tag.name != "Ontology"
            && !std::mem::replace(&mut self.has_warned_of_name, true)
        {
            self.translator.sink.flaws.mended(format!(
                "names such as {name:?} were resolved against the base, to <{resolved}>; the OWL API and Protégé \
                 would read <{appended}>"
            ));
        }
        resolved
    }

    fn resolve(&mut self, name: &str, tag: &Tag) -> Result<TermId, Fault> {
        let iri = self.absolute(name, tag);
        match Iri::parse(&*iri) {
            Ok(_) => self.translator.resolve(&iri, tag.offset),
            Err(error) => Err((tag.offset, format!("<{iri}> is no IRI: {error}"))),
        }
    }

    /// The OWL API takes a name with no colon to have the empty prefix.
    fn expand(&mut self, name: &str, tag: &Tag) -> Result<TermId, Fault> {
        self.translator.expand(&[if name.contains(':') { "" } else { ":" }, name].concat(), tag.offset)
    }

    /// The next child of the element at `parent`, or `None` at its end. The text on the way is added to `text`.
    fn child(&mut self, parent: usize, text: &mut String) -> Result<Option<Tag>, Fault> {
        loop {
            let offset = self.reader.buffer_position() as usize;
            match self.reader.read_event() {
                Ok(Event::Start(start)) => return self.open(&start, offset).map(Some),
                Ok(Event::End(_)) => {
                    self.bases.pop();
                    return Ok(None);
                }
                Ok(Event::Text(content)) => *text += &self.unescape(&content, offset)?,
                Ok(Event::CData(content)) => *text += &String::from_utf8_lossy(&content),
                Ok(Event::Eof) => return Err((parent, "the text ends before this element does".to_owned())),
                Ok(_) => {}
                Err(error) => return Err((self.reader.error_position() as usize, error.to_string())),
            }
        }
    }

    /// The next child of an element that has no text.
    fn element(&mut self, parent: usize) -> Result<Option<Tag>, Fault> {
        let (offset, mut text) = (self.reader.buffer_position() as usize, String::new());
        let child = self.child(parent, &mut text)?;
        if text.trim().is_empty() { Ok(child) } else { Err((offset, "expected an element, found text".to_owned())) }
    }

    /// The text of an element that has no children.
    fn text(&mut self, tag: &Tag) -> Result<String, Fault> {
        let mut text = String::new();
        match self.child(tag.offset, &mut text)? {
            Some(child) => Err((child.offset, format!("<{}> cannot hold an element", tag.name))),
            None => Ok(text),
        }
    }

    fn document(&mut self, root: usize) -> Result<(), Fault> {
        let tag = self.element(root)?.filter(|tag| tag.name == "Ontology");
        let tag = tag.ok_or_else(|| (root, "expected <Ontology>".to_owned()))?;
        let [name, version] = ["ontologyIRI", "versionIRI"].map(|name| Some(self.resolve(tag.get(name)?, &tag)));
        if let Some(name) = name {
            self.translator.name_ontology(name?, version.transpose()?);
        }
        while let Some(tag) = self.element(root)? {
            if tag.name == "Prefix" {
                let namespace = self.absolute(tag.require("IRI")?, &tag);
                self.translator.declare_prefix(tag.require("name")?, &namespace);
                self.text(&tag)?;
            } else {
                let member = self.item(&tag, 0)?;
                self.translator.member(&member)?;
            }
        }
        match self.element(root) {
            Ok(Some(extra)) => Err((extra.offset, "expected the end of the text".to_owned())),
            Err(fault) if fault.0 != root => Err(fault),
            _ => Ok(()),
        }
    }

    /// What the tag's `IRI` or `abbreviatedIRI` names.
    fn named(&mut self, tag: &Tag) -> Result<TermId, Fault> {
        match tag.get("abbreviatedIRI") {
            Some(name) => self.expand(name, tag),
            None => self.resolve(tag.require("IRI")?, tag),
        }
    }

    /// An element with no children.
    fn leaf(&mut self, tag: &Tag) -> Result<Kind, Fault> {
        let (offset, text) = (tag.offset, self.text(tag)?);
        let around = |name, term| Kind::Call(name, vec![Kind::Term(term).at(offset)]);
        Ok(match tag.name.as_str() {
            "IRI" => Kind::Term(self.resolve(text.trim(), tag)?),
            "Import" => around("Import", self.resolve(text.trim(), tag)?),
            "AbbreviatedIRI" => Kind::Term(self.expand(text.trim(), tag)?),
            "AnonymousIndividual" => {
                let label = tag.require("nodeID")?.trim_start_matches("_:");
                Kind::Term(self.translator.expand(&format!("_:{label}"), offset)?)
            }
            "Variable" => around("Variable", self.named(tag)?),
            // The second is how Konclude spells it.
            "ObjectVariable" | "IndividualVariable" => {
                let id = tag.get("IRI").or(tag.get("abbreviatedIRI")).map_or_else(|| tag.require("variableId"), Ok)?;
                around("ObjectVariable", self.translator.make_literal(id, Suffix::Language(""), offset)?)
            }
            "Literal" => {
                let datatype = tag.get("datatypeIRI").map(|iri| self.resolve(iri, tag)).transpose()?;
                let suffix = match (tag.get("xml:lang"), datatype.filter(|&datatype| datatype != PLAIN_LITERAL)) {
                    (None | Some(""), Some(datatype)) => Suffix::Datatype(datatype),
                    (language, _) => Suffix::Language(language.unwrap_or_default()),
                };
                Kind::Term(self.translator.make_literal(&text, suffix, offset)?)
            }
            name => Kind::Entity(entity_sort(name).unwrap_or(NAMED_INDIVIDUAL), self.named(tag)?),
        })
    }

    fn item(&mut self, tag: &Tag, depth: usize) -> Result<Item, Fault> {
        const LEAVES: &str =
            "IRI Import AbbreviatedIRI AnonymousIndividual Variable ObjectVariable IndividualVariable Literal";
        let offset = tag.offset;
        check_depth(depth, offset)?;
        if entity_sort(&tag.name).is_some() || LEAVES.split(' ').any(|leaf| leaf == tag.name) {
            return Ok(self.leaf(tag)?.at(offset));
        }
        let (name, mut arguments) = (constructor(&tag.name, offset)?, Vec::new());
        if name.ends_with("Cardinality") {
            let count = tag.require("cardinality")?;
            let count =
                count.trim().parse().map_err(|_| (offset, format!("expected a whole number, found {count}")))?;
            arguments.push(Kind::Number(count).at(offset));
        } else if name == "BuiltInAtom" {
            arguments.push(Kind::Term(self.named(tag)?).at(offset));
        }
        while let Some(child) = self.element(offset)? {
            if child.name != "FacetRestriction" {
                arguments.push(self.item(&child, depth + 1)?);
                continue;
            }
            arguments.push(Kind::Term(self.resolve(child.require("facet")?, &child)?).at(child.offset));
            while let Some(value) = self.element(child.offset)? {
                arguments.push(self.item(&value, depth + 1)?);
            }
        }
        if name == "HasKey" {
            let start =
                arguments.iter().position(|it| it.parts().0 != "Annotation").map_or(arguments.len(), |at| at + 1);
            let is_object = |it: &Item| matches!(it.kind, Kind::Entity(OBJECT_PROPERTY, _) | Kind::Call(..));
            let (objects, values) = arguments.drain(start..).partition(is_object);
            arguments.extend([objects, values].map(|list| Kind::Call("", list).at(offset)));
        }
        Ok(Kind::Call(name, arguments).at(offset))
    }
}
