//! Trees to text.

use crate::model::{Axiom, Content, Dataset, Entry, Ontology, TermId};
use crate::syntax::structure::{Builder, Item, Kind, MAX_EXPRESSIONS, Outline, entity_name};
use std::io::{self, Write};

/// A message needs no more than the start of a huge axiom.
const MAX_MESSAGE_BYTES: usize = 2000;

/// A term with prefixes, and with the two escapes that a literal has here and in Manchester syntax.
pub(crate) fn spell(term: TermId, dataset: &Dataset) -> String {
    respell(term, dataset.prefixes.shorten(dataset.terms.text(term)), dataset)
}

fn respell(term: TermId, text: String, dataset: &Dataset) -> String {
    match (dataset.terms.literal(term), text.rsplit_once('"')) {
        (Some(literal), Some((_, suffix))) if text.starts_with('"') => {
            format!("\"{}\"{suffix}", literal.value().replace('\\', "\\\\").replace('"', "\\\""))
        }
        _ => text,
    }
}

struct Printer<F: Fn(TermId) -> String> {
    spell: F,
    max_bytes: usize,
    text: String,
}

fn print(item: &Item, max_bytes: usize, spell: impl Fn(TermId) -> String) -> String {
    let mut printer = Printer { spell, max_bytes, text: String::new() };
    printer.write(item, false);
    printer.text
}

impl<F: Fn(TermId) -> String> Printer<F> {
    fn write(&mut self, item: &Item, is_declared: bool) {
        match item.kind {
            Kind::Entity(sort, name) if is_declared => {
                self.text.extend([entity_name(sort), "(", &(self.spell)(name), ")"])
            }
            Kind::Term(term) | Kind::Entity(_, term) => self.text += &(self.spell)(term),
            Kind::Number(number) => self.text += &number.to_string(),
            Kind::Call("…", _) => self.text.push('…'),
            Kind::Call(name, ref arguments) => {
                self.text.extend([name, "("]);
                for (position, argument) in arguments.iter().enumerate() {
                    self.text.extend((position > 0).then_some(' '));
                    if self.text.len() > self.max_bytes {
                        self.text.push('…');
                        break;
                    }
                    self.write(argument, name == "Declaration");
                }
                self.text.push(')');
            }
        }
    }
}

fn describe(ontology: &Ontology, dataset: &Dataset, build: impl FnOnce(Builder<'_>) -> Item) -> String {
    let item = build(Builder::new(ontology, &dataset.terms, MAX_MESSAGE_BYTES));
    print(&item, MAX_MESSAGE_BYTES, |term| dataset.short_name(term))
}

/// For a message: on one line, and cut short if it is huge.
pub(crate) fn describe_axiom(ontology: &Ontology, dataset: &Dataset, axiom: &Axiom) -> String {
    describe(ontology, dataset, |builder| builder.axiom(axiom))
}

/// As [`describe_axiom`], without the entry's annotations.
pub(crate) fn describe_entry(ontology: &Ontology, dataset: &Dataset, entry: &Entry) -> String {
    describe(ontology, dataset, |builder| builder.content(&entry.content))
}

/// With no prefixes, and whole.
pub(crate) fn in_full(content: &Content, ontology: &Ontology, dataset: &Dataset) -> String {
    let item = Builder::new(ontology, &dataset.terms, MAX_EXPRESSIONS).content(content);
    print(&item, usize::MAX, |term| respell(term, dataset.terms.text(term).to_owned(), dataset))
}

/// One member a line.
pub(crate) fn write(outline: &Outline, dataset: &Dataset, writer: &mut impl Write) -> io::Result<()> {
    dataset.prefixes.iter().try_for_each(|(name, namespace)| writeln!(writer, "Prefix({name}:=<{namespace}>)"))?;
    let names: Vec<&str> = outline.name.into_iter().chain(outline.version).map(|it| dataset.terms.text(it)).collect();
    writeln!(writer, "\nOntology({}", names.join(" "))?;
    let mut was_declaration = None;
    for member in &outline.members {
        let (name, arguments) = member.parts();
        if was_declaration.replace(name == "Declaration").is_some_and(|was| was != (name == "Declaration")) {
            writeln!(writer)?;
        }
        if let ("Import", Some(import)) = (name, arguments.first().and_then(Item::term)) {
            writeln!(writer, "Import({})", dataset.terms.text(import))?;
        } else {
            writeln!(writer, "{}", print(member, usize::MAX, |term| spell(term, dataset)))?;
        }
    }
    writeln!(writer, ")")
}
