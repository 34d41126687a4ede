//! [Sophia](sophia_api) triples in and out.

use super::{fault, iri, tagged, triple};
use crate::error::needs_rdf_12;
use crate::model::is_right_to_left;
use crate::model::triple_term::{parse_term, parts_of};
use crate::{Error, Ingestion};
use oxigraph::model::{BlankNode, Literal, Term};
use sophia_api::source::{StreamError, TripleSource};
use sophia_api::term::{BaseDirection, BnodeId, IriRef, LanguageTag, SimpleTerm};
use sophia_api::triple::Triple;

fn from_sophia(term: &impl sophia_api::term::Term, blank: &mut impl FnMut(&str) -> BlankNode) -> Result<Term, Error> {
    #[cfg(feature = "rdf-12")]
    if let Some(parts) = term.triple() {
        // Sophia's types would otherwise be borrowed once more at each level, without end.
        let parts = parts.map(sophia_api::term::Term::into_term::<SimpleTerm<'static>>);
        return Ok(triple(parts.each_ref().map(|part| from_sophia(part, blank)))?.into());
    }
    match (term.iri(), term.bnode_id(), term.lexical_form().zip(term.datatype()), term.language_tag()) {
        (Some(name), ..) => Ok(iri(name.as_str())?.into()),
        (_, Some(label), ..) => Ok(blank(label.as_str()).into()),
        (_, _, Some((text, _)), Some(language)) if term.base_direction().is_none() => tagged(&text, language.as_str()),
        (_, _, Some((text, datatype)), None) => Ok(Literal::new_typed_literal(&*text, iri(datatype.as_str())?).into()),
        #[cfg(feature = "rdf-12")]
        (_, _, Some((text, _)), Some(language)) => {
            use oxigraph::model::BaseDirection::{Ltr, Rtl};
            let direction = if term.base_direction() == Some(BaseDirection::Rtl) { Rtl } else { Ltr };
            Ok(Literal::new_directional_language_tagged_literal(&*text, language.as_str(), direction)
                .map_err(fault)?
                .into())
        }
        _ if term.is_variable() => Err(fault(format!("{term:?} is no term of RDF"))),
        _ => Err(fault(needs_rdf_12(&format!("{term:?}")))),
    }
}

fn to_sophia(term: Term) -> SimpleTerm<'static> {
    let iri = |text: &str| IriRef::new_unchecked(text.to_owned().into());
    match term {
        Term::NamedNode(name) => SimpleTerm::Iri(iri(name.as_str())),
        Term::Literal(literal) => match (literal.value().to_owned().into(), literal.language()) {
            (text, Some(tag)) => {
                let direction = is_right_to_left(literal.as_ref())
                    .map(|it| if it { BaseDirection::Rtl } else { BaseDirection::Ltr });
                SimpleTerm::LiteralLanguage(text, LanguageTag::new_unchecked(tag.to_owned().into()), direction)
            }
            (text, None) => SimpleTerm::LiteralDatatype(text, iri(literal.datatype().as_str())),
        },
        other => {
            let mut text = other.to_string();
            match parts_of(&text).map(|parts| parts.map(parse_term)) {
                Some([Some(subject), Some(predicate), Some(object)]) => {
                    SimpleTerm::Triple([subject, predicate, object].map(to_sophia).into())
                }
                _ => SimpleTerm::BlankNode(BnodeId::new_unchecked(text.split_off(2).into())),
            }
        }
    }
}

impl Ingestion {
    /// As [`push`](Self::push), for a Sophia source, such as a parser or a graph's `triples()`.
    ///
    /// The source's blank nodes are its own. Each keeps its label, unless an earlier batch has taken that.
    pub fn push_sophia(&mut self, mut source: impl TripleSource) -> Result<Vec<[SimpleTerm<'static>; 3]>, Error> {
        let (mut blank, mut batch) = (self.document_scope(), Vec::new());
        let read = source.try_for_each_triple(|found| {
            triple(found.to_spo().map(|term| from_sophia(&term, &mut blank))).map(|triple| batch.push(triple))
        });
        read.map_err(|error| match error {
            StreamError::SourceError(error) => fault(error),
            StreamError::SinkError(error) => error,
        })?;
        let consequences = self.push(batch)?.into_iter();
        Ok(consequences.map(|it| [it.subject.into(), it.predicate.into(), it.object].map(to_sophia)).collect())
    }
}
