//! Text that a user types about the sources, in functional or in Manchester syntax.

use super::functional::{self, is_functional};
use super::manchester::{self, Lexicon};
use super::rdf::Sink;
use super::structure::Translator;
use super::{Input, map_to_owl};
use crate::budget::Budget;
use crate::error::Error;
use crate::model::vocabulary::{CONCLUSION_GRAPH, SUB_CLASS_OF};
use crate::model::{Ontology, Triple};

#[derive(Clone, Copy)]
pub(crate) enum Fragment<'a> {
    Axioms(&'a str),
    /// Two class expressions.
    Inclusion(&'a str, &'a str),
}

impl Input {
    fn lexicon(&self) -> Lexicon {
        let slices = self.slices();
        Lexicon::of(&map_to_owl(Ontology::default(), &self.dataset, &slices).ontology.kinds, &self.dataset, &slices)
    }

    /// `None` if the text is in functional syntax, or is one full IRI.
    fn lexicon_for(&self, text: &str) -> Option<Lexicon> {
        let is_iri = text.starts_with('<') && !text.contains(char::is_whitespace);
        (!is_functional(text) && !is_iri).then(|| self.lexicon())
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
        Ok(sink.extend(None, classes.chunks(2).map(|pair| Triple::new(pair[0], SUB_CLASS_OF, pair[1])))?)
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
