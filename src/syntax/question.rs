//! Text that a user types about the sources, in functional syntax, Manchester syntax or Turtle.

use super::functional::{self, is_functional};
use super::manchester::{self, Lexicon};
use super::rdf::Sink;
use super::structure::Translator;
use super::{Input, Mapping, map_to_owl};
use crate::budget::Budget;
use crate::error::{Error, InputError};
use crate::model::vocabulary::{CONCLUSION_GRAPH, SUB_CLASS_OF};
use crate::model::{Ontology, Prefixes, Triple};
use oxigraph::io::{RdfFormat, RdfParser};

#[derive(Clone, Copy)]
pub(crate) enum Fragment<'a> {
    Axioms(&'a str),
    /// Two class expressions.
    Inclusion(&'a str, &'a str),
}

/// The closing full stop may be left out, and blank nodes keep their labels.
pub(crate) fn read_turtle_question(
    text: &str,
    prefixes: &Prefixes,
) -> Result<Vec<oxigraph::model::Triple>, InputError> {
    const NAME: &str = "the triple";
    let declarations: String = prefixes.iter().map(|(name, iri)| format!("@prefix {name}: <{iri}> . ")).collect();
    let end = if text.trim_end().ends_with('.') || text.trim().is_empty() { "" } else { " ." };
    let document = format!("{declarations}\n{text}{end}");
    let quads = RdfParser::from_format(RdfFormat::Turtle).for_slice(&document).collect::<Result<Vec<_>, _>>();
    let quads = quads.map_err(|error| {
        let offset = error.location().map_or(0, |it| it.start.offset as usize).saturating_sub(declarations.len() + 1);
        InputError::at(NAME, text.as_bytes(), offset, InputError::of_rdf(NAME, error.into(), 0).cause)
    })?;
    if quads.is_empty() {
        return Err(InputError::new(NAME, None, "give a subject, a predicate and an object, in Turtle"));
    }
    Ok(quads.into_iter().map(Into::into).collect())
}

impl Input {
    fn lexicon(&self) -> Lexicon {
        let slices = self.slices();
        Lexicon::of(&map_to_owl(Ontology::default(), &self.dataset, &slices).ontology.kinds, &self.dataset, &slices)
    }

    /// `None` if the text is in functional syntax, or is one full IRI.
    fn lexicon_for(&self, text: &str) -> Option<Lexicon> {
        let is_iri = text.starts_with('<') && !text.contains(char::is_whitespace);
        (manchester::is_rule(text) || !is_functional(text) && !is_iri).then(|| self.lexicon())
    }

    pub fn read_conclusion_text(&mut self, fragment: Fragment<'_>, budget: &Budget) -> Result<(), Error> {
        let (name, texts) = match fragment {
            Fragment::Axioms(text) => ("the axiom", vec![text]),
            Fragment::Inclusion(sub, sup) => ("the class expression", vec![sub, sup]),
        };
        let texts: Vec<_> = texts.into_iter().map(|text| (text, self.lexicon_for(text))).collect();
        let prefixes = self.dataset.prefixes.clone();
        let mut sink = Sink::new(&mut self.dataset, name.to_owned(), Some(CONCLUSION_GRAPH), budget);
        let mut classes = Vec::new();
        for (text, lexicon) in texts {
            classes.extend(Translator::new(&mut sink, &prefixes, None).run(text, |translator| {
                let class = match (fragment, lexicon) {
                    (Fragment::Axioms(_), None) => functional::Parser::new(text, translator).axioms().map(|()| None),
                    (Fragment::Axioms(_), Some(it)) => {
                        manchester::Parser::new(text, it, translator)?.question().map(|()| None)
                    }
                    (_, None) => functional::Parser::new(text, translator).class().map(Some),
                    (_, Some(lexicon)) => manchester::Parser::new(text, lexicon, translator)?.class().map(Some),
                };
                class?.map(|class| translator.class(&class)).transpose()
            })?);
        }
        sink.extend(None, classes.chunks(2).map(|pair| Triple::new(pair[0], SUB_CLASS_OF, pair[1])))?;
        self.misspelling_in_conclusion().map_or(Ok(()), |cause| Err(InputError::new(name, None, cause).into()))
    }

    /// Nothing follows about a standard term that does not exist, unless the sources have it too.
    fn misspelling_in_conclusion(&self) -> Option<String> {
        let is_new = |term| !self.slices().into_iter().flatten().any(|triple| triple.terms().contains(&term));
        let mut terms = self.conclusion().into_iter().flatten().flat_map(|triple| triple.terms());
        terms.find_map(|term| Mapping::misspelling(term, &self.dataset).filter(|_| is_new(term)))
    }

    /// Adds a rule to the sources.
    pub fn read_rule(&mut self, text: &str, name: String, budget: &Budget) -> Result<(), Error> {
        let (lexicon, prefixes) = (self.lexicon_for(text), self.dataset.prefixes.clone());
        self.imported.insert(self.dataset.sources.len());
        self.typed_sources.push(self.dataset.sources.len());
        Translator::new(&mut Sink::new(&mut self.dataset, name, None, budget), &prefixes, None).run(
            text,
            |translator| match lexicon {
                Some(lexicon) => manchester::Parser::new(text, lexicon, translator)?.only_rule(),
                None => functional::Parser::new(text, translator).axioms(),
            },
        )
    }
}
