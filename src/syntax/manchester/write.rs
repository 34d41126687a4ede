//! Trees to frames.

use super::{
    CHARACTERISTICS, FACET_WORDS, FRAMES, RESTRICTIONS, SECTIONS, UNDECLARED, VARIABLES, is_heading, is_reserved,
};
use crate::model::vocabulary::*;
use crate::model::{Dataset, Datatype, TermId};
use crate::syntax::functional::spell;
use crate::syntax::structure::{Item, Kind, Outline};
use indexmap::IndexMap;
use oxigraph::model::vocab::xsd;
use std::io::{self, Write};

/// Not reserved, but in some places a bare one would be read as something else than a name in the default namespace.
const SPECIAL_WORDS: [&str; 13] = [
    "o",
    "true",
    "false",
    "integer",
    "decimal",
    "float",
    "string",
    "Thing",
    "Nothing",
    "Variable",
    "ObjectVariable",
    "sameAs",
    "differentFrom",
];

#[derive(Default)]
struct Frame {
    /// If the subject is declared, the annotations of that declaration.
    declaration: Option<String>,
    is_built_in: bool,
    /// Each section's keyword, and its entries.
    sections: IndexMap<&'static str, Vec<String>>,
}

struct Writer<'a> {
    dataset: &'a Dataset,
    /// What to call terms, in text that is for people only.
    names: Option<&'a dyn Fn(TermId) -> String>,
    /// By sort and subject.
    frames: IndexMap<(TermId, String), Frame>,
    header: Vec<String>,
    /// The axioms that belong to no frame.
    others: Vec<String>,
}

pub(crate) fn write(outline: &Outline, dataset: &Dataset, output: &mut impl Write) -> io::Result<()> {
    let mut writer = Writer::new(dataset, None);
    outline.members.iter().for_each(|member| writer.add(member));
    outline.members.iter().for_each(|member| writer.introduce_undeclared(member));
    dataset.prefixes.iter().try_for_each(|(name, namespace)| writeln!(output, "Prefix: {name}: <{namespace}>"))?;
    let names = outline.name.into_iter().chain(outline.version).flat_map(|name| [" ", dataset.terms.text(name)]);
    writeln!(output, "\nOntology:{}", names.collect::<String>())?;
    writer.header.iter().try_for_each(|line| writeln!(output, "{line}"))?;
    // After a frame, the OWL API would take these for sections of it.
    writer.others.iter().try_for_each(|axiom| writeln!(output, "\n{axiom}"))?;
    for ((sort, subject), Frame { declaration, is_built_in, mut sections }) in writer.frames {
        let keyword = FRAMES.into_iter().find(|frame| frame.1 == sort).map_or("", |frame| frame.0);
        match declaration {
            Some(annotations) if is_built_in && !sections.is_empty() => {
                writeln!(output, "\n{keyword}: {annotations}{subject}\n\n{keyword}: {subject}")?
            }
            None if sections.is_empty() => writeln!(output, "\n# Used, {UNDECLARED}\n{keyword}: {subject}")?,
            None if sort == NAMED_INDIVIDUAL && !subject.starts_with("_:") => {
                writeln!(output, "\n# Annotated, {UNDECLARED}\n{keyword}: {subject}")?
            }
            _ => writeln!(output, "\n{keyword}: {}{subject}", declaration.unwrap_or_default())?,
        }
        sections.sort_by_cached_key(|&section, _| section != "Annotations");
        for (section, entries) in sections {
            // The entries of these have commas of their own.
            if entries.len() == 1 || matches!(section, "DisjointUnionOf" | "HasKey" | "SubPropertyChain") {
                entries.iter().try_for_each(|entry| writeln!(output, "    {section}: {entry}"))?;
            } else {
                writeln!(output, "    {section}:\n        {}", entries.join(",\n        "))?;
            }
        }
    }
    Ok(())
}

/// An axiom on one line, as Protégé shows it, or an expression.
pub(crate) fn line(item: &Item, is_axiom: bool, dataset: &Dataset, names: &dyn Fn(TermId) -> String) -> String {
    let mut writer = Writer::new(dataset, Some(names));
    match item.parts() {
        _ if !is_axiom => return writer.text(item),
        ("SubClassOf", [sub, sup]) => return format!("{} SubClassOf {}", writer.operand(sub), writer.text(sup)),
        ("EquivalentClasses", [a, b]) => return format!("{} EquivalentTo {}", writer.operand(a), writer.text(b)),
        ("AnnotationAssertion", [property, subject, value]) => {
            return writer.list(&[subject, property, value].map(Item::clone), " ");
        }
        _ => writer.add(item),
    }
    let Some(((_, subject), mut frame)) = writer.frames.pop() else { return writer.others.concat() };
    match frame.sections.pop().map_or(("", String::new()), |(section, entries)| (section, entries.concat())) {
        ("Facts", entry) => format!("{subject} {entry}"),
        ("Types", entry) => format!("{subject} Type {entry}"),
        ("Characteristics", entry) => format!("{entry}: {subject}"),
        ("SubPropertyChain", entry) => format!("{entry} SubPropertyOf {subject}"),
        (section, entry) => format!("{subject} {section} {entry}"),
    }
}

impl<'a> Writer<'a> {
    fn new(dataset: &'a Dataset, names: Option<&'a dyn Fn(TermId) -> String>) -> Self {
        Self { dataset, names, frames: IndexMap::new(), header: Vec::new(), others: Vec::new() }
    }

    fn term(&self, term: TermId) -> String {
        if let Some(name) = self.names {
            return name(term);
        }
        let terms = &self.dataset.terms;
        let Some(literal) = terms.literal(term) else { return self.name(terms.text(term)) };
        // The OWL API reads a larger bare number as a decimal.
        let is_small = |digits: &str| digits.parse::<i32>().is_ok_and(|it| it >= 0 && it.to_string() == digits);
        if literal.datatype() == xsd::INTEGER && is_small(literal.value()) {
            return literal.value().to_owned();
        }
        self.literal(term)
    }

    /// An IRI or a blank node, from its N-Triples text.
    fn name(&self, full: &str) -> String {
        let text = self.dataset.prefixes.shorten(full);
        let is_plain = |name: &&str| {
            name.starts_with(char::is_alphabetic)
                && !(is_reserved(name)
                    || is_heading(name)
                    || SPECIAL_WORDS.contains(name)
                    || CHARACTERISTICS.contains(name))
        };
        match text.split_once(':') {
            Some((prefix, _)) if is_heading(prefix) => full.to_owned(),
            _ => text.strip_prefix(':').filter(is_plain).unwrap_or(&text).to_owned(),
        }
    }

    /// The OWL API knows a datatype only as it is spelt in its frame.
    fn literal(&self, term: TermId) -> String {
        let text = spell(term, self.dataset);
        let datatype = self.dataset.terms.text(term).rsplit_once('"').and_then(|(_, it)| it.strip_prefix("^^"));
        match text.rsplit_once('"').zip(datatype) {
            Some(((quoted, _), datatype)) => format!("{quoted}\"^^{}", self.name(datatype)),
            None => text,
        }
    }

    /// In some places the OWL API reads no abbreviated IRI, or takes a bare number for text.
    fn in_full(&self, item: &Item) -> String {
        match item.term().filter(|_| self.names.is_none()) {
            Some(term) if self.dataset.terms.is_iri(term) => self.dataset.terms.text(term).to_owned(),
            Some(term) => self.literal(term),
            None => self.text(item),
        }
    }

    fn facet_value(&self, facet: &Item, value: &Item) -> String {
        let is_bound = matches!(facet.term(), Some(MIN_INCLUSIVE | MIN_EXCLUSIVE | MAX_INCLUSIVE | MAX_EXCLUSIVE));
        if is_bound { self.text(value) } else { self.in_full(value) }
    }

    fn list(&self, items: &[Item], separator: &str) -> String {
        items.iter().map(|item| self.text(item)).collect::<Vec<_>>().join(separator)
    }

    fn operand(&self, item: &Item) -> String {
        match item.parts().0 {
            "" | "ObjectOneOf" | "DataOneOf" | "DatatypeRestriction" => self.text(item),
            _ => format!("({})", self.text(item)),
        }
    }

    fn operands(&self, items: &[Item], separator: &str) -> String {
        items.iter().map(|item| self.operand(item)).collect::<Vec<_>>().join(separator)
    }

    /// What goes before something that has these annotations.
    fn annotations(&self, annotations: &[Item]) -> String {
        if annotations.is_empty() { String::new() } else { format!("Annotations: {} ", self.list(annotations, ", ")) }
    }

    /// Any part of an axiom.
    fn text(&self, item: &Item) -> String {
        let (name, (annotations, arguments)) = (item.parts().0, item.annotated());
        let kind = name.strip_prefix("Object").or(name.strip_prefix("Data")).unwrap_or(name);
        let restriction = RESTRICTIONS.into_iter().find(|restriction| restriction.1 == kind).map(|it| it.0);
        match (&item.kind, kind, arguments) {
            (&Kind::Term(term) | &Kind::Entity(_, term), ..) => self.term(term),
            (Kind::Number(number), ..) => number.to_string(),
            (_, "Annotation", [property, value]) => {
                format!("{}{} {}", self.annotations(annotations), self.text(property), self.in_full(value))
            }
            (_, "BuiltInAtom", [name, rest @ ..]) => format!("{}({})", self.in_full(name), self.list(rest, ", ")),
            (_, "IntersectionOf", _) => self.operands(arguments, " and "),
            (_, "UnionOf", _) => self.operands(arguments, " or "),
            (_, "ComplementOf", _) => format!("not {}", self.operands(arguments, "")),
            (_, "OneOf", _) => format!("{{{}}}", self.list(arguments, ", ")),
            (_, "InverseOf", _) => format!("inverse ({})", self.list(arguments, "")),
            (_, "Variable", [id]) if name == "ObjectVariable" => format!("Variable {}", self.text(id)),
            (_, "Variable", [variable]) => {
                let text = variable.term().map_or("", |variable| self.dataset.terms.text(variable));
                let local = text.strip_prefix('<').and_then(|it| it.strip_prefix(VARIABLES)?.strip_suffix('>'));
                let local = self.names.and(variable.term()).map(|it| self.dataset.terms.local_name(it)).or(local);
                format!(
                    "?{}",
                    local.filter(|it| !it.is_empty() && it.chars().all(char::is_alphanumeric)).unwrap_or(text)
                )
            }
            (_, _, [datatype, facets @ ..]) if name == "DatatypeRestriction" => {
                let word =
                    |facet: &Item| FACET_WORDS.into_iter().find(|it| Some(it.1) == facet.term()).map_or("", |it| it.0);
                let facets: Vec<_> = facets
                    .chunks(2)
                    .map(|pair| format!("{} {}", word(&pair[0]), self.facet_value(&pair[0], &pair[1])))
                    .collect();
                format!("{}[{}]", self.text(datatype), facets.join(", "))
            }
            (_, "SameIndividualAtom", _) => format!("SameAs({})", self.list(arguments, ", ")),
            (_, "DifferentIndividualsAtom", _) => format!("DifferentFrom({})", self.list(arguments, ", ")),
            (_, _, [predicate, rest @ ..]) if name.ends_with("Atom") => {
                let is_property = name == "ObjectPropertyAtom";
                format!(
                    "{}({})",
                    if is_property { self.text(predicate) } else { self.operand(predicate) },
                    self.list(rest, ", ")
                )
            }
            (_, _, [count @ Item { kind: Kind::Number(_), .. }, property, filler @ ..]) => {
                let words = [self.text(property), restriction.unwrap_or_default().to_owned(), self.text(count)];
                words.into_iter().chain(filler.iter().map(|it| self.operand(it))).collect::<Vec<_>>().join(" ")
            }
            (_, _, [property, fillers @ ..]) if restriction.is_some() => {
                let text = format!(
                    "{} {} {}",
                    self.text(property),
                    restriction.unwrap_or_default(),
                    self.operands(fillers, " ")
                );
                text.trim_end().to_owned()
            }
            _ => self.list(arguments, ", "),
        }
    }

    fn frame(&mut self, sort: TermId, subject: &Item) -> &mut Frame {
        let subject = self.text(subject);
        self.frames.entry((sort, subject)).or_default()
    }

    /// Adds frames for the names that need no declaration. The OWL API knows few of them without one.
    fn introduce_undeclared(&mut self, item: &Item) {
        let terms = &self.dataset.terms;
        let is_known_datatype = |iri: &str| Datatype::from_iri(iri).is_some_and(Datatype::is_standard);
        if let Kind::Entity(sort, name) = item.kind {
            let is_known = match sort {
                CLASS => matches!(name, THING | NOTHING),
                ANNOTATION_PROPERTY => ANNOTATION_PROPERTIES.contains(&name),
                DATATYPE => terms.iri(name).is_some_and(is_known_datatype),
                _ => false,
            };
            if is_built_in(name) && !is_known {
                self.frame(sort, item);
            }
        } else if let Some(literal) = item.term().and_then(|term| terms.literal(term))
            && literal.language().is_none()
            && !is_known_datatype(literal.datatype().as_str())
        {
            self.frames.entry((DATATYPE, self.name(&literal.datatype().to_string()))).or_default();
        }
        item.parts().1.iter().for_each(|argument| self.introduce_undeclared(argument));
    }

    /// The frame for an annotation's subject. The syntax has none for a bare IRI, which borrows an individual's.
    fn sort_of(&self, subject: &Item) -> TermId {
        let is_declared = |sort: &TermId| self.frames.contains_key(&(*sort, self.text(subject)));
        let built_in = match subject.term() {
            Some(THING | NOTHING) => CLASS,
            Some(name) if ANNOTATION_PROPERTIES.contains(&name) => ANNOTATION_PROPERTY,
            _ => NAMED_INDIVIDUAL,
        };
        FRAMES.into_iter().map(|frame| frame.1).find(is_declared).unwrap_or(built_in)
    }

    fn add(&mut self, member: &Item) {
        let (name, (annotations, arguments)) = (member.parts().0, member.annotated());
        let annotations = self.annotations(annotations);
        let simple = SECTIONS.into_iter().find(|section| section.2 == name);
        let is_symmetric = name.starts_with("Equivalent") || name.starts_with("Disjoint");
        let characteristic = |domain| CHARACTERISTICS.into_iter().find(|it| name == format!("{it}{domain}Property"));
        let (sort, subject, section, entry) = match (name, arguments, simple) {
            ("Annotation", ..) => return self.header.push(format!("Annotations: {}", self.text(member))),
            ("Import", [Item { kind: Kind::Term(import), .. }], _) => {
                return self.header.push(format!("Import: {}", self.dataset.terms.text(*import)));
            }
            ("Declaration", [entity @ Item { kind: Kind::Entity(sort, _), .. }], _) => {
                let frame = self.frame(*sort, entity);
                frame.declaration = Some(annotations);
                frame.is_built_in = entity.term().is_some_and(is_built_in);
                return;
            }
            ("DLSafeRule", [body, head], _) => {
                return self.others.push(format!("Rule: {annotations}{} -> {}", self.text(body), self.text(head)));
            }
            ("AnnotationAssertion", [property, subject, value], _) => (
                self.sort_of(subject),
                subject,
                "Annotations",
                format!("{} {}", self.text(property), self.in_full(value)),
            ),
            ("ClassAssertion", [class, member], _) => (NAMED_INDIVIDUAL, member, "Types", self.text(class)),
            (_, [property, subject, value], _) if name.ends_with("PropertyAssertion") => {
                let sign = if name.starts_with("Negative") { "not " } else { "" };
                (NAMED_INDIVIDUAL, subject, "Facts", format!("{sign}{} {}", self.text(property), self.text(value)))
            }
            ("DisjointUnion", [class, parts @ ..], _) => (CLASS, class, "DisjointUnionOf", self.list(parts, ", ")),
            ("HasKey", [class, objects, values], _) => {
                (CLASS, class, "HasKey", self.list(&[objects.parts().1, values.parts().1].concat(), ", "))
            }
            (_, [Item { kind: Kind::Call("ObjectPropertyChain", links), .. }, head], _) => {
                (OBJECT_PROPERTY, head, "SubPropertyChain", self.list(links, " o "))
            }
            (_, [subject, other], Some((ANNOTATION_PROPERTY, section @ ("Domain" | "Range"), _))) => {
                (ANNOTATION_PROPERTY, subject, section, self.in_full(other))
            }
            (_, [subject, other], Some((sort, section, _))) if subject.term().is_some() || !is_symmetric => {
                (sort, subject, section, self.text(other))
            }
            (_, [property], None) => match characteristic("Object") {
                Some(word) => (OBJECT_PROPERTY, property, "Characteristics", word.to_owned()),
                None => (DATATYPE_PROPERTY, property, "Characteristics", CHARACTERISTICS[0].to_owned()),
            },
            _ => {
                let keyword = name.replace("ObjectProp", "Prop").replace("DataProp", "Prop");
                return self.others.push(format!("{keyword}: {annotations}{}", self.list(arguments, ", ")));
            }
        };
        self.frame(sort, subject).sections.entry(section).or_default().push(annotations + &entry);
    }
}
