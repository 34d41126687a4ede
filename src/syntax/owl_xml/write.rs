//! Trees to XML.

use crate::model::characters::xml_content;
use crate::model::vocabulary::OWL;
use crate::model::{Dataset, TermId};
use crate::syntax::cannot_hold;
use crate::syntax::structure::{Item, Kind, Outline, entity_name};
use oxigraph::model::vocab::xsd;
use quick_xml::escape::escape;
use std::io::{self, Write};

struct Writer<'a, W: Write> {
    dataset: &'a Dataset,
    output: W,
}

pub(crate) fn write(outline: &Outline, dataset: &Dataset, output: &mut impl Write) -> io::Result<()> {
    let mut writer = Writer { dataset, output };
    let names = [("ontologyIRI", outline.name), ("versionIRI", outline.version)].into_iter();
    let names: String = names.filter_map(|(attribute, name)| Some(writer.iri_attribute(attribute, name?))).collect();
    writer.line(0, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
    writer.line(0, &format!("<Ontology xmlns=\"{OWL}\"{names}>"))?;
    for (name, namespace) in dataset.prefixes.iter() {
        writer.line(1, &format!("<Prefix name=\"{name}\" IRI=\"{}\"/>", escape(namespace)))?;
    }
    outline.members.iter().try_for_each(|member| writer.item(member, 1))?;
    writer.line(0, "</Ontology>")
}

impl<W: Write> Writer<'_, W> {
    fn line(&mut self, depth: usize, text: &str) -> io::Result<()> {
        writeln!(self.output, "{:width$}{text}", "", width = 4 * depth)
    }

    fn iri(&self, term: TermId) -> String {
        escape(self.dataset.terms.iri(term).unwrap_or_default()).into_owned()
    }

    fn iri_attribute(&self, attribute: &str, term: TermId) -> String {
        format!(" {attribute}=\"{}\"", self.iri(term))
    }

    fn abbreviated(&self, term: TermId) -> Option<String> {
        Some(self.dataset.prefixes.shorten(self.dataset.terms.text(term))).filter(|name| !name.starts_with('<'))
    }

    fn name_attribute(&self, term: TermId) -> String {
        self.abbreviated(term).map_or_else(|| self.iri_attribute("IRI", term), |it| format!(" abbreviatedIRI=\"{it}\""))
    }

    /// The text of a literal.
    fn content(&self, term: TermId) -> io::Result<String> {
        let text = self.dataset.terms.literal(term).and_then(|literal| xml_content(literal.value()));
        text.ok_or_else(|| cannot_hold("OWL/XML", self.dataset.short_name(term)))
    }

    fn term(&self, term: TermId) -> io::Result<String> {
        let terms = &self.dataset.terms;
        Ok(if let Some(literal) = terms.literal(term) {
            let attribute = match literal.language() {
                Some(language) => format!(" xml:lang=\"{language}\""),
                None if literal.datatype() == xsd::STRING => String::new(),
                None => format!(" datatypeIRI=\"{}\"", escape(literal.datatype().as_str())),
            };
            format!("<Literal{attribute}>{}</Literal>", self.content(term)?)
        } else if terms.is_blank(term) {
            format!("<AnonymousIndividual nodeID=\"{}\"/>", &terms.text(term)[2..])
        } else if let Some(name) = self.abbreviated(term) {
            format!("<AbbreviatedIRI>{name}</AbbreviatedIRI>")
        } else {
            format!("<IRI>{}</IRI>", self.iri(term))
        })
    }

    fn item(&mut self, item: &Item, depth: usize) -> io::Result<()> {
        let (name, arguments) = item.parts();
        let text = match (&item.kind, name, arguments.first().and_then(Item::term)) {
            (&Kind::Entity(sort, name), ..) => format!("<{}{}/>", entity_name(sort), self.name_attribute(name)),
            (&Kind::Term(term), ..) => self.term(term)?,
            (_, "Import", Some(import)) => format!("<Import>{}</Import>", self.iri(import)),
            (_, "Variable", Some(variable)) => format!("<Variable{}/>", self.iri_attribute("IRI", variable)),
            (_, "ObjectVariable", Some(id)) => {
                let id = self.content(id)?.replace('"', "&quot;").replace('\n', "&#10;").replace('\t', "&#9;");
                format!("<ObjectVariable variableId=\"{id}\"/>")
            }
            (_, "", _) => return arguments.iter().try_for_each(|property| self.item(property, depth)),
            _ => return self.element(name, arguments, depth),
        };
        self.line(depth, &text)
    }

    fn element(&mut self, name: &str, arguments: &[Item], depth: usize) -> io::Result<()> {
        let (attribute, children) = match (name, arguments) {
            (_, [Item { kind: Kind::Number(count), .. }, rest @ ..]) => (format!(" cardinality=\"{count}\""), rest),
            ("BuiltInAtom", [Item { kind: Kind::Term(iri), .. }, rest @ ..]) => (self.iri_attribute("IRI", *iri), rest),
            ("FacetRestriction", [Item { kind: Kind::Term(iri), .. }, rest @ ..]) => {
                (self.iri_attribute("facet", *iri), rest)
            }
            _ => (String::new(), arguments),
        };
        self.line(depth, &format!("<{name}{attribute}>"))?;
        let (children, facets) = children.split_at(if name == "DatatypeRestriction" { 1 } else { children.len() });
        children.iter().try_for_each(|child| self.item(child, depth + 1))?;
        facets.chunks(2).try_for_each(|facet| self.element("FacetRestriction", facet, depth + 1))?;
        self.line(depth, &format!("</{name}>"))
    }
}
