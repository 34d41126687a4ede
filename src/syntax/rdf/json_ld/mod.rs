//! JSON-LD. Its [algorithms](https://www.w3.org/TR/json-ld11-api/) drop what makes no valid triple, without a word.

mod depth;
mod losses;

use super::Sink;
use crate::error::{Error, InputError};
use crate::syntax::decode::read_error;
use oxigraph::io::RdfSyntaxError;
use oxjsonld::JsonLdParser;
use std::io::Read;

pub(super) fn read(reader: impl Read, base: Option<&str>, sink: &mut Sink<'_>) -> Result<(), Error> {
    let mut text = Vec::new();
    depth::Guarded::new(reader).read_to_end(&mut text).map_err(|error| read_error(sink.name(), error))?;
    let parser = || sink.with_base(JsonLdParser::new(), base, |parser, base| parser.with_base_iri(base));
    let (strict, lenient) = (parser()?, parser()?.lenient());
    let bad_tags = losses::find(&text, lenient, &mut sink.flaws, sink.budget)?;
    let mended = if bad_tags.is_empty() { None } else { losses::mend_languages(&text, &bad_tags, &mut sink.flaws) };
    let mut quads = strict.for_slice(mended.as_ref().unwrap_or(&text));
    for quad in &mut quads {
        let quad = quad.map_err(|error| InputError::of_rdf(sink.name(), RdfSyntaxError::from(error).into(), 0))?;
        sink.push(quad.as_ref())?;
    }
    quads.prefixes().for_each(|(name, namespace)| sink.dataset.prefixes.declare(name, namespace));
    Ok(())
}
