//! Writes RDF/XML. Oxigraph's serializer makes an element's name of any class, and leaves carriage returns bare.

use super::{ITS, RESERVED};
use crate::model::characters::{is_name_character, is_name_start, xml_content};
use crate::model::triple_term::{parse_term, parts_of};
use crate::model::vocabulary::RDF;
use crate::model::{Prefixes, is_right_to_left};
use crate::syntax::rdf::cannot_hold;
use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{LiteralRef, NamedOrBlankNode, Term, TermRef, TripleRef};
use quick_xml::escape::escape;
use std::collections::BTreeMap;
use std::io::{self, Write};

/// No prefix may be declared for these.
const XML_NAMESPACES: [&str; 2] = ["http://www.w3.org/XML/1998/namespace", "http://www.w3.org/2000/xmlns/"];
/// The prefix that an element declares for itself if the root has none for its namespace.
const LOCAL_PREFIX: &str = "ns";
const DESCRIPTION: &str = "rdf:Description";

pub(in crate::syntax::rdf) struct XmlSerializer<W> {
    writer: W,
    /// By namespace.
    prefixes: BTreeMap<String, String>,
    /// The subject whose element is open, and that element's name.
    open: Option<(NamedOrBlankNode, String)>,
    /// What has yet to be written.
    text: String,
}

/// Many parsers keep to the names of XML's fourth edition, which has letters but no symbols.
fn is_in_portable_name(character: char) -> bool {
    is_name_character(character) && (character.is_ascii() || character.is_alphabetic() && character <= '\u{D7A3}')
}

/// The namespace, and the longest XML name that ends the IRI and has only such characters.
fn split(iri: &str, is_allowed: fn(char) -> bool) -> Option<(&str, &str)> {
    let mut start = iri.trim_end_matches(is_allowed).len();
    // A namespace that ends inside an escape is no IRI.
    if iri[..start].ends_with('%') && iri.get(start + 2..).is_some_and(|rest| rest.contains(is_name_start)) {
        start += 2;
    }
    let (namespace, local) = iri.split_at(start + iri[start..].find(is_name_start)?);
    let is_syntax = namespace == RDF && (local == "Description" || RESERVED.contains(&local));
    (!is_syntax && !XML_NAMESPACES.contains(&namespace)).then_some((namespace, local))
}

/// The attribute that names a resource. `key` is the one for an IRI.
fn reference(key: &str, term: TermRef<'_>) -> Option<String> {
    match term {
        TermRef::NamedNode(iri) => Some(format!(" rdf:{key}=\"{}\"", escape(iri.as_str()))),
        // A label may start with a digit, and an XML name may not.
        TermRef::BlankNode(node) if node.as_str().chars().all(is_name_character) => {
            Some(format!(" rdf:nodeID=\"n{}\"", node.as_str()))
        }
        TermRef::BlankNode(node) => {
            Some(format!(" rdf:nodeID=\"x{}\"", data_encoding::HEXLOWER.encode(node.as_str().as_bytes())))
        }
        _ => None,
    }
}

fn literal_attributes(literal: LiteralRef<'_>) -> String {
    match (literal.language(), is_right_to_left(literal)) {
        (Some(language), None) => format!(" xml:lang=\"{language}\""),
        (Some(language), Some(is_reversed)) => {
            let direction = if is_reversed { "rtl" } else { "ltr" };
            let versions = format!("rdf:version=\"1.2\" xmlns:its=\"{ITS}\" its:version=\"2.0\"");
            format!(" xml:lang=\"{language}\" {versions} its:dir=\"{direction}\"")
        }
        (None, _) if literal.datatype() == xsd::STRING => String::new(),
        (None, _) => format!(" rdf:datatype=\"{}\"", escape(literal.datatype().as_str())),
    }
}

impl<W: Write> XmlSerializer<W> {
    pub fn new(prefixes: &Prefixes, writer: W) -> Self {
        let is_usable = |&(name, namespace): &(&str, &str)| {
            !["rdf", "its", LOCAL_PREFIX].contains(&name)
                && !name.to_ascii_lowercase().starts_with("xml")
                && name.chars().all(is_in_portable_name)
                && !XML_NAMESPACES.contains(&namespace)
        };
        let prefixes = prefixes.iter().filter(is_usable).chain([("rdf", RDF)]);
        let prefixes = BTreeMap::from_iter(prefixes.map(|(name, namespace)| (namespace.to_owned(), name.to_owned())));
        let mut text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF".to_owned();
        for (namespace, name) in &prefixes {
            text.extend([if name.is_empty() { " xmlns" } else { " xmlns:" }, name, "=\"", &escape(namespace), "\""]);
        }
        Self { writer, prefixes, open: None, text: text + ">\n" }
    }

    pub fn write(&mut self, triple: TripleRef<'_>) -> io::Result<()> {
        self.add(triple).ok_or_else(|| cannot_hold("RDF/XML", triple))?;
        self.writer.write_all(self.text.as_bytes())?;
        self.text.clear();
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.close();
        writeln!(self.writer, "{}</rdf:RDF>", self.text).map(|()| self.writer)
    }

    /// An element's name, and the declaration that it needs.
    fn qualified(&self, (namespace, local): (&str, &str)) -> (String, String) {
        match self.prefixes.get(namespace).map(String::as_str) {
            Some("") => (local.to_owned(), String::new()),
            Some(prefix) => (format!("{prefix}:{local}"), String::new()),
            None => (format!("{LOCAL_PREFIX}:{local}"), format!(" xmlns:{LOCAL_PREFIX}=\"{}\"", escape(namespace))),
        }
    }

    fn close(&mut self) {
        if let Some((_, name)) = self.open.take() {
            self.text.extend(["\t</", &name, ">\n"]);
        }
    }

    fn add(&mut self, triple: TripleRef<'_>) -> Option<()> {
        if self.open.as_ref().is_none_or(|(subject, _)| subject.as_ref() != triple.subject) {
            self.close();
            let class = match triple.object {
                TermRef::NamedNode(class) if triple.predicate == rdf::TYPE && class.as_str().is_ascii() => {
                    split(class.as_str(), is_name_character)
                        .filter(|(namespace, _)| namespace.ends_with(['/', '#', ':']))
                }
                _ => None,
            };
            let (name, declaration) = class.map_or((DESCRIPTION.to_owned(), String::new()), |it| self.qualified(it));
            self.text.extend(["\t<", &name, &declaration, &reference("about", triple.subject.into())?, ">\n"]);
            self.open = Some((triple.subject.into_owned(), name));
            if class.is_some() {
                return Some(());
            }
        }
        let element = self.property(triple.predicate.as_str(), triple.object)?;
        self.text.extend(["\t\t", &element, "\n"]);
        Some(())
    }

    fn property(&self, predicate: &str, object: TermRef<'_>) -> Option<String> {
        let parts = split(predicate, is_in_portable_name).or_else(|| split(predicate, is_name_character))?;
        let (name, declaration) = self.qualified(parts);
        let (attributes, content) = if let Some(attribute) = reference("resource", object) {
            return Some(format!("<{name}{declaration}{attribute}/>"));
        } else if let TermRef::Literal(literal) = object {
            (literal_attributes(literal), xml_content(literal.value())?)
        } else {
            let [Some(subject), Some(Term::NamedNode(predicate)), Some(object)] =
                parts_of(&object.to_string())?.map(parse_term)
            else {
                return None;
            };
            let about = reference("about", subject.as_ref())?;
            let property = self.property(predicate.as_str(), object.as_ref())?;
            let attributes = " rdf:version=\"1.2\" rdf:parseType=\"Triple\"".to_owned();
            (attributes, format!("<{DESCRIPTION}{about}>{property}</{DESCRIPTION}>"))
        };
        Some(format!("<{name}{declaration}{attributes}>{content}</{name}>"))
    }
}
