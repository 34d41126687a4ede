//! [Rio](rio_api) parsers as input.

use super::{fault, iri, tagged, triple};
use crate::{Error, Ingestion};
use oxigraph::model::{BlankNode, Literal, Term, Triple};
use rio_api::model as rio;
use rio_api::parser::TriplesParser;

/// Why a step of the parser failed.
enum Stop<E> {
    Parser(E),
    Term(Error),
}

impl<E> From<E> for Stop<E> {
    fn from(error: E) -> Self {
        Self::Parser(error)
    }
}

fn term(term: rio::Term<'_>, blank: &mut impl FnMut(&str) -> BlankNode) -> Result<Term, Error> {
    Ok(match term {
        rio::Term::NamedNode(name) => iri(name.iri)?.into(),
        rio::Term::BlankNode(node) => blank(node.id).into(),
        rio::Term::Literal(rio::Literal::Simple { value }) => Literal::from(value).into(),
        rio::Term::Literal(rio::Literal::LanguageTaggedString { value, language }) => tagged(value, language)?,
        rio::Term::Literal(rio::Literal::Typed { value, datatype }) => {
            Literal::new_typed_literal(value, iri(datatype.iri)?).into()
        }
        #[cfg(feature = "rdf-12")]
        rio::Term::Triple(quoted) => {
            triple([quoted.subject.into(), quoted.predicate.into(), quoted.object].map(|it| self::term(it, blank)))?
                .into()
        }
        #[cfg(not(feature = "rdf-12"))]
        rio::Term::Triple(quoted) => return Err(fault(crate::error::needs_rdf_12(&format!("the term <<{quoted}>>")))),
    })
}

impl Ingestion {
    /// Reads a document as a stream, and gives the new consequences after about every `batch_size` triples.
    ///
    /// The document's blank nodes are its own. The first error ends the stream, and the batches before it stay.
    pub fn stream_rio<'a, P: TriplesParser + 'a>(
        &'a mut self,
        parser: P,
        batch_size: usize,
    ) -> impl Iterator<Item = Result<Vec<Triple>, Error>> + 'a {
        let (mut blank, mut unfinished) = (self.document_scope(), Some(parser));
        std::iter::from_fn(move || {
            let (mut parser, mut batch) = (unfinished.take().filter(|parser| !parser.is_end())?, Vec::new());
            while !parser.is_end() && batch.len() < batch_size.max(1) {
                let step = parser.parse_step(&mut |found| {
                    let terms = [found.subject.into(), found.predicate.into(), found.object];
                    batch.push(triple(terms.map(|it| term(it, &mut blank))).map_err(Stop::Term)?);
                    Ok(())
                });
                match step {
                    Ok(()) => {}
                    Err(Stop::<P::Error>::Parser(error)) => return Some(Err(fault(error))),
                    Err(Stop::Term(error)) => return Some(Err(error)),
                }
            }
            Some(self.push(batch).inspect(|_| unfinished = Some(parser)))
        })
    }
}
