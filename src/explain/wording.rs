//! Axioms and facts in the user's words.

use super::Statement;
use super::case::Case;
use super::chase::{Chase, Fact, Origin};
use crate::model::vocabulary::{DIFFERENT_FROM, SAME_AS, is_built_in};
use crate::model::{Argument, Axiom, ClassId, Content, Property, RuleAtom, TermId, Triple};
use crate::syntax::{Phrase, in_full, in_words};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// How many of a witness's ancestors its name has.
const MAX_ANCESTORS: usize = 4;

pub(super) struct Wording<'w> {
    case: &'w Case<'w>,
    nodes: Option<&'w IndexMap<TermId, Origin>>,
    names: RefCell<FxHashMap<TermId, String>>,
    /// No name is given to two terms.
    taken: RefCell<FxHashMap<String, usize>>,
}

impl<'w> Wording<'w> {
    pub fn new(case: &'w Case<'w>) -> Self {
        let wording = Self { case, nodes: None, names: RefCell::default(), taken: RefCell::default() };
        // The question's terms keep their names throughout an explanation.
        case.excerpt.question.iter().flat_map(|it| it.terms()).for_each(|term| _ = wording.name(term));
        wording
    }

    pub fn within(chase: &'w Chase<'_, '_>) -> Self {
        Self { nodes: Some(&chase.nodes), ..Self::new(chase.case) }
    }

    /// An English label, or one with no language, or else the end of the IRI.
    fn label(&self, term: TermId) -> String {
        let (dataset, is_word) = (&self.case.dataset, |c: char| c.is_alphanumeric() || "_-.".contains(c));
        if dataset.terms.is_literal(term) {
            let short = dataset.short_name(term);
            let number = short.strip_prefix('"').and_then(|it| it.strip_suffix("\"^^xsd:integer"));
            return number.unwrap_or(&short).to_owned();
        } else if is_built_in(term) {
            return dataset.short_name(term);
        }
        let labels = self.case.excerpt.labels_of(&dataset.terms.term(term)).into_iter();
        let ranked =
            labels.filter(|label| !label.value().trim().is_empty()).filter_map(|label| match label.language() {
                Some(tag) if tag != "en" && !tag.starts_with("en-") => None,
                tag => Some((tag.is_none(), label.value().to_owned())),
            });
        match (ranked.min(), dataset.terms.local_name(term)) {
            (Some((_, label)), _) if label.chars().all(is_word) => label,
            (Some((_, label)), _) => format!("'{}'", label.replace('\'', "\\'").replace('\n', " ")),
            (None, local)
                if dataset.terms.is_iri(term)
                    && local.starts_with(char::is_alphabetic)
                    && local.chars().all(is_word) =>
            {
                local.to_owned()
            }
            _ => dataset.short_name(term),
        }
    }

    fn description(&self, node: TermId, ancestors: usize) -> Option<String> {
        let of = |word, property, parent| {
            let parent = match self.nodes.map(|nodes| nodes[&parent]) {
                Some(Origin::Named | Origin::Literal) | None => self.name(parent),
                _ if ancestors == 0 => "…".to_owned(),
                _ => self.description(parent, ancestors - 1).unwrap_or_default(),
            };
            format!("{word} {} of {parent}", self.property(property))
        };
        Some(match *self.nodes?.get(&node)? {
            Origin::Named | Origin::Literal => return None,
            Origin::Supposed { class: Some(class), .. } => format!("this {}", self.class(class)),
            Origin::Supposed { number, .. } => {
                ["x", "y", "z"].get(number).map_or_else(|| format!("x{number}"), |&it| it.to_owned())
            }
            Origin::Witness { parent, property, .. } => of("some", property, parent),
            Origin::Arbitrary { parent, property, .. } => of("any", property, parent),
        })
    }

    pub fn name(&self, term: TermId) -> String {
        if let Some(name) = self.names.borrow().get(&term) {
            return name.clone();
        }
        let description = self.description(term, MAX_ANCESTORS);
        let plain = description.clone().unwrap_or_else(|| self.label(term));
        let count = *self.taken.borrow_mut().entry(plain.clone()).and_modify(|count| *count += 1).or_insert(1);
        let name = match (description, count) {
            (Some(_), 1) => format!("[{plain}]"),
            (Some(_), _) => format!("[{plain}, no. {count}]"),
            (None, 1) => plain,
            (None, _) => self.case.dataset.short_name(term),
        };
        self.names.borrow_mut().insert(term, name.clone());
        name
    }

    pub fn variable(&self, name: TermId) -> String {
        let terms = &self.case.dataset.terms;
        terms.literal(name).map_or_else(|| format!("?{}", terms.local_name(name)), |id| id.value().to_owned())
    }

    pub fn phrase(&self, phrase: Phrase<'_>) -> String {
        in_words(phrase, &self.case.ontology, &self.case.dataset, &|term| self.name(term))
    }

    pub fn class(&self, class: ClassId) -> String {
        self.phrase(Phrase::Class(class))
    }

    pub fn property(&self, property: Property) -> String {
        if property.is_inverse { format!("inverse ({})", self.name(property.name)) } else { self.name(property.name) }
    }

    pub fn statement(&self, content: &Content) -> Statement {
        let text = match *content {
            Content::Declaration(_, name) => format!("Individual: {}", self.name(name)),
            _ => self.phrase(Phrase::Content(content)),
        };
        Statement { text, owl: in_full(content, &self.case.ontology, &self.case.dataset) }
    }

    pub fn fact(&self, fact: Fact) -> Statement {
        let triple =
            |subject, predicate, object| self.statement(&Content::Fact(Triple::new(subject, predicate, object)));
        match fact {
            Fact::Is(node, class) => self.statement(&Content::Axiom(Axiom::ClassAssertion(class, node))),
            Fact::Edge(from, property, to) => triple(from, property, to),
            Fact::Same(a, b) => triple(a, SAME_AS, b),
            Fact::Different(a, b) => triple(a, DIFFERENT_FROM, b),
            // OWL has no assertion about a value, but a rule with no body can make one.
            Fact::InRange(node, range) => {
                let rule = Axiom::Rule(Vec::new(), vec![RuleAtom::DataRange(range, Argument::Term(node))]);
                let text = format!("{} is in {}", self.name(node), self.phrase(Phrase::Range(range)));
                Statement { text, ..self.statement(&Content::Axiom(rule)) }
            }
            Fact::Clash => {
                let [thing, nothing] = ["Thing", "Nothing"].map(|it| format!("<http://www.w3.org/2002/07/owl#{it}>"));
                Statement { text: "a contradiction".to_owned(), owl: format!("SubClassOf({thing} {nothing})") }
            }
        }
    }
}
