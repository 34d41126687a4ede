//! SPARQL 1.2 and GeoSPARQL, which are features of the build.

use super::algebra::subpatterns;
use super::tokens::{Token, Tokens};
use spareval::QueryEvaluator;
use spargebra::algebra::GraphPattern;
use spargebra::term::TermPattern;

/// An evaluator with the functions that this build has.
pub(crate) fn evaluator() -> QueryEvaluator {
    let evaluator = QueryEvaluator::new();
    #[cfg(feature = "geosparql")]
    let evaluator =
        spargeo::GEOSPARQL_EXTENSION_FUNCTIONS.into_iter().fold(evaluator, |evaluator, (name, function)| {
            // `geo` panics on some invalid geometries. SPARQL makes that an error of the one expression.
            let call = move |arguments: &[_]| std::panic::catch_unwind(|| function(arguments)).ok()?;
            evaluator.with_custom_function(name.into_owned(), move |arguments| {
                arguments.iter().all(is_shallow).then(|| call(arguments))?
            })
        });
    evaluator
}

/// The parsers of geometries recurse into collections, so one that is nested too deep is taken as no geometry.
#[cfg(feature = "geosparql")]
fn is_shallow(term: &oxigraph::model::Term) -> bool {
    let oxigraph::model::Term::Literal(literal) = term else { return true };
    let (mut depth, limit) = (0usize, crate::limits::nesting());
    literal.value().bytes().all(|byte| {
        depth = (depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        depth <= limit
    })
}

/// The first token that only SPARQL 1.2 has, if this build lacks that. Only for a text that does not parse, since
/// `<<` may also be a comparison with an IRI.
pub(super) fn missing_syntax(text: &str) -> Option<Token<'_>> {
    const KEYWORDS: [&str; 10] = [
        "VERSION",
        "TRIPLE",
        "SUBJECT",
        "PREDICATE",
        "OBJECT",
        "isTRIPLE",
        "LANGDIR",
        "STRLANGDIR",
        "hasLANG",
        "hasLANGDIR",
    ];
    let is_new = |token: &Token<'_>| {
        let rest = &text[token.start..];
        ["<<", "{|", "~"].iter().any(|sign| rest.starts_with(sign))
            || rest.starts_with('@') && rest[token.text.len()..].starts_with("--")
            || KEYWORDS.iter().any(|keyword| token.is(keyword))
    };
    (!cfg!(feature = "rdf-12")).then(|| Tokens::new(text).find(is_new))?
}

/// Whether the term is a triple in `<<( )>>`. Naming that variant takes the feature.
pub(super) fn is_triple_pattern(term: &TermPattern) -> bool {
    use TermPattern::{BlankNode, Literal, NamedNode, Variable};
    #[allow(unreachable_patterns)]
    !matches!(term, NamedNode(_) | BlankNode(_) | Literal(_) | Variable(_))
}

/// Whether the pattern has a triple pattern that this build cannot look into. The parser takes one if another crate has
/// turned Oxigraph's feature on.
pub(super) fn needs_feature(pattern: &GraphPattern) -> bool {
    !cfg!(feature = "rdf-12")
        && subpatterns(pattern).any(|part| match part {
            GraphPattern::Bgp { patterns } => {
                patterns.iter().flat_map(|it| [&it.subject, &it.object]).any(is_triple_pattern)
            }
            GraphPattern::Path { subject, object, .. } => [subject, object].into_iter().any(is_triple_pattern),
            _ => false,
        })
}
