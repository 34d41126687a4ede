//! From the names and literals of a text to terms.

use super::{Fault, Translator};
use crate::model::TermId;
use crate::model::vocabulary::PLAIN_LITERAL;
use crate::syntax::flaws::is_language_tag;
use oxigraph::model::{BlankNode, Literal, NamedNodeRef};
use oxiri::Iri;

/// What follows a literal's text.
#[derive(Clone, Copy)]
pub(crate) enum Suffix<'t> {
    /// It may be empty.
    Language(&'t str),
    Datatype(TermId),
}

/// Whether what follows the last `@` of an `rdf:PlainLiteral` is meant as a language, and is not the rest of an address.
fn could_be_tag(text: &str) -> bool {
    text.is_empty() || is_language_tag(&text.replace('_', "-"))
}

impl Translator<'_, '_> {
    pub fn declare_prefix(&mut self, name: &str, namespace: &str) {
        let resolved = self.base.as_ref().filter(|_| Iri::parse(namespace).is_err()).map(|it| it.resolve(namespace));
        let namespace = resolved.and_then(Result::ok).map_or_else(|| namespace.to_owned(), Iri::into_inner);
        if Iri::parse(&*namespace).is_ok() {
            self.sink.dataset.prefixes.declare(name, &namespace);
        }
        self.prefixes.insert(name.to_owned(), namespace);
    }

    pub fn base(&self) -> Option<&Iri<String>> {
        self.base.as_ref()
    }

    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        self.prefixes.get(prefix).map(String::as_str)
    }

    pub fn resolve(&mut self, text: &str, offset: usize) -> Result<TermId, Fault> {
        let iri = Iri::parse(text.to_owned()).or_else(|error| match self.base.as_ref().ok_or(error)? {
            // The OWL API cuts the base off as text.
            base if base.ends_with('#') && !text.is_empty() && !text.contains('#') => {
                Iri::parse([base.as_str(), text].concat())
            }
            base => base.resolve(text),
        });
        let iri = iri.map_err(|error| (offset, format!("<{text}> is no IRI: {error}")))?;
        Ok(self.sink.intern(NamedNodeRef::new_unchecked(iri.as_str()).into()))
    }

    /// A prefixed name or a blank node.
    pub fn expand(&mut self, word: &str, offset: usize) -> Result<TermId, Fault> {
        match word.split_once(':') {
            Some(("_", label)) => {
                let node = BlankNode::new(label).map_err(|_| (offset, format!("{word} is no blank node's label")))?;
                Ok(self.sink.intern(node.as_ref().into()))
            }
            Some((prefix, local)) => {
                let undeclared = || (offset, format!("the prefix {prefix}: is not declared"));
                self.resolve(
                    &[self.namespace(prefix).ok_or_else(undeclared)?, &local.replace('\\', "")].concat(),
                    offset,
                )
            }
            None => Err((offset, format!("expected an IRI or a prefixed name, found {word}"))),
        }
    }

    pub fn make_literal(&mut self, text: &str, suffix: Suffix<'_>, offset: usize) -> Result<TermId, Fault> {
        let literal = match (suffix, text.rsplit_once('@')) {
            (Suffix::Datatype(PLAIN_LITERAL), Some((text, tag))) if could_be_tag(tag) => {
                return self.make_literal(text, Suffix::Language(tag), offset);
            }
            (Suffix::Language(""), _) => Literal::new_simple_literal(text),
            (Suffix::Language(tag), _) => match self.sink.flaws.mend_language(tag) {
                Some(tag) => Literal::new_language_tagged_literal_unchecked(text, tag.to_ascii_lowercase()),
                None => Literal::new_simple_literal(text),
            },
            (Suffix::Datatype(datatype), _) => match self.sink.dataset.terms.iri(datatype) {
                Some(iri) => Literal::new_typed_literal(text, NamedNodeRef::new_unchecked(iri)),
                None => return Err((offset, "a literal's datatype must be an IRI".to_owned())),
            },
        };
        Ok(self.sink.intern(literal.as_ref().into()))
    }
}
