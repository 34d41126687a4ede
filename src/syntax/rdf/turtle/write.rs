//! Turtle for people to read: one paragraph for each subject, with blank nodes and lists nested.

use crate::model::triple_term::{is_triple_term, leaves_of};
use crate::model::vocabulary::{FIRST, NIL, ONTOLOGY, REST, TYPE};
use crate::model::{Dataset, Interner, TermId, TermSet, Triple};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::io::{self, Write};

const WIDTH: usize = 110;
const INDENT: &str = "    ";
/// A deeper node gets a label and a paragraph of its own.
const MAX_DEPTH: usize = 30;

struct Writer<'a> {
    dataset: &'a Dataset,
    /// What has yet to be written.
    subjects: FxHashMap<TermId, IndexMap<TermId, Vec<TermId>, FxBuildHasher>>,
    mentions: FxHashMap<TermId, u32>,
    /// The blank nodes whose label has been written.
    labelled: TermSet,
}

pub(crate) fn write(dataset: &Dataset, triples: &Interner<Triple>, output: &mut impl Write) -> io::Result<()> {
    let (subjects, mentions, labelled) = Default::default();
    let mut writer = Writer { dataset, subjects, mentions, labelled };
    for triple in triples {
        writer.subjects.entry(triple.subject).or_default().entry(triple.predicate).or_default().push(triple.object);
        *writer.mentions.entry(triple.object).or_default() += 1;
        // A blank node in a triple term needs its label everywhere.
        let text = Some(dataset.terms.text(triple.object)).filter(|text| is_triple_term(text));
        for leaf in text.into_iter().flat_map(leaves_of).filter_map(|leaf| dataset.terms.find_text(leaf)) {
            *writer.mentions.entry(leaf).or_default() += 2;
        }
    }
    let headers = triples.iter().filter(|triple| (triple.predicate, triple.object) == (TYPE, ONTOLOGY));
    let subjects: Interner<TermId> = headers.chain(triples).map(|triple| triple.subject).collect();
    // What could be nested is left over only if it is on a cycle, or too deep.
    let (nested, roots): (Vec<TermId>, Vec<TermId>) = subjects.into_iter().partition(|&node| writer.can_nest(node));
    dataset.prefixes.iter().try_for_each(|(name, namespace)| writeln!(output, "@prefix {name}: <{namespace}> ."))?;
    for subject in roots.into_iter().chain(nested) {
        if writer.subjects.contains_key(&subject) {
            let is_anonymous = dataset.terms.is_blank(subject) && !writer.mentions.contains_key(&subject);
            let name = if is_anonymous { "[]".to_owned() } else { writer.name(subject) };
            writeln!(output, "\n{name} {} .", writer.predicates(subject, 1).join(&format!(" ;\n{INDENT}")))?;
        }
    }
    Ok(())
}

/// On one line if that is short.
fn lay_out(parts: &[String], separator: &str, brackets: [&str; 2], depth: usize) -> String {
    let [open, close] = brackets;
    let length = parts.iter().map(|part| part.len() + 3).sum::<usize>() + depth * INDENT.len();
    if length < WIDTH - 20 && !parts.iter().any(|part| part.contains('\n')) {
        return format!("{open} {} {close}", parts.join(&format!("{separator} ")));
    }
    let (outer, inner) = (INDENT.repeat(depth), INDENT.repeat(depth + 1));
    format!("{open}\n{inner}{}\n{outer}{close}", parts.join(&format!("{separator}\n{inner}")))
}

/// A literal with line breaks or tabs gets them as they are, since the OWL API does not read `\n`, `\t` or `\r`.
/// A carriage return is written by its number, which no change of line ends can touch.
fn with_line_breaks(term: String) -> String {
    let Some((text, suffix)) = term.strip_prefix('"').and_then(|rest| rest.rsplit_once('"')) else { return term };
    let pieces: Vec<String> = text
        .split(r"\\")
        .map(|piece| piece.replace(r"\n", "\n").replace(r"\t", "\t").replace(r"\r", r"\u000D"))
        .collect();
    let long = pieces.join(r"\\");
    if long == text { term } else { format!(r#""""{long}"""{suffix}"#) }
}

impl Writer<'_> {
    fn name(&mut self, term: TermId) -> String {
        self.labelled.insert(term);
        with_line_breaks(self.dataset.prefixes.shorten(self.dataset.terms.text(term)))
    }

    fn can_nest(&self, node: TermId) -> bool {
        self.dataset.terms.is_blank(node) && self.mentions.get(&node) == Some(&1) && !self.labelled.contains(node)
    }

    /// Each predicate with its objects, the types first.
    fn predicates(&mut self, subject: TermId, depth: usize) -> Vec<String> {
        let mut predicates = self.subjects.remove(&subject).unwrap_or_default();
        predicates.sort_by_cached_key(|&predicate, _| predicate != TYPE);
        let describe = |(predicate, objects): (TermId, Vec<TermId>)| {
            let objects: Vec<String> = objects.into_iter().map(|object| self.object(object, depth)).collect();
            let is_short = objects.iter().map(|object| object.len() + 3).sum::<usize>() < WIDTH - 30;
            let separator = if is_short { " , ".to_owned() } else { format!(" ,\n{}", INDENT.repeat(depth + 1)) };
            format!(
                "{} {}",
                if predicate == TYPE { "a".to_owned() } else { self.name(predicate) },
                objects.join(&separator)
            )
        };
        predicates.into_iter().map(describe).collect()
    }

    /// The cells of a list that has nothing but its members, each with its member.
    fn cells(&self, mut cell: TermId) -> Option<Vec<(TermId, TermId)>> {
        let mut cells = Vec::new();
        while cell != NIL {
            let about = self.subjects.get(&cell).filter(|about| about.len() == 2 && self.can_nest(cell))?;
            let (&[member], &[rest]) = (&about.get(&FIRST)?[..], &about.get(&REST)?[..]) else { return None };
            cells.push((std::mem::replace(&mut cell, rest), member));
        }
        Some(cells)
    }

    fn object(&mut self, object: TermId, depth: usize) -> String {
        if object == NIL {
            "()".to_owned()
        } else if !self.can_nest(object) || depth > MAX_DEPTH {
            self.name(object)
        } else if let Some(cells) = self.cells(object) {
            cells.iter().for_each(|(cell, _)| _ = self.subjects.remove(cell));
            let members: Vec<String> = cells.into_iter().map(|(_, member)| self.object(member, depth + 1)).collect();
            lay_out(&members, "", ["(", ")"], depth)
        } else if self.subjects.contains_key(&object) {
            lay_out(&self.predicates(object, depth + 1), " ;", ["[", "]"], depth)
        } else {
            "[]".to_owned()
        }
    }
}
