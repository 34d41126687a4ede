//! Makes XML as it is published into XML that the parser takes: any encoding, and any quotes around entities.

use super::entities::Entities;
use super::outline::tag_length;
use crate::budget::{Budget, Interrupted};
use crate::error::{Error, InputError};
use crate::limits::Limit;
use encoding_rs::{DecoderResult, Encoding, UTF_8};

/// A byte offset, and what is wrong there.
pub(super) type Fault = (usize, String);

/// The repaired text, and where its root element begins.
pub(crate) fn repair(bytes: Vec<u8>, name: &str, budget: &Budget) -> Result<(String, usize), Error> {
    let mut text = decode(bytes, name)?;
    // XML reads every line end as a line feed, and the parser does not.
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let mut entities = Entities::default();
    let root = repair_prolog(&mut text, &mut entities);
    let root = root.map_err(|(offset, cause)| InputError::at(name, text.as_bytes(), offset, cause))?;
    let growth = entities.total_growth(&text[root..]).saturating_sub(10 * text.len() as u64);
    match budget.allows(Limit::EntityBytes, growth) {
        Err(Interrupted::Exceeded(limit, value)) => Err(Error::exceeded(limit, value, Some(name))),
        _ => Ok((text, root)),
    }
}

/// Decodes by the XML declaration.
fn decode(bytes: Vec<u8>, name: &str) -> Result<String, InputError> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    let declaration = start.trim_start().strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    let label = declaration.and_then(|declaration| declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    let encoding = match label {
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Some(label) => Encoding::for_label(label.as_bytes())
            .ok_or_else(|| InputError::new(name, Some((1, 1)), format!("the encoding \"{label}\" is unknown")))?
            .output_encoding(),
        None => UTF_8,
    };
    if encoding == UTF_8 {
        let cause = "this is not UTF-8, and the XML declaration names no other encoding";
        return String::from_utf8(bytes)
            .map_err(|error| InputError::at(name, error.as_bytes(), error.utf8_error().valid_up_to(), cause));
    }
    let mut decoder = encoding.new_decoder();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(bytes.len()));
    match decoder.decode_to_string_without_replacement(&bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(text),
        _ => Err(InputError::at(name, text.as_bytes(), text.len(), format!("this is not {}", encoding.name()))),
    }
}

/// Rewrites what precedes the root element into the little that the parser understands: no
/// declaration, and internal entities in double quotes. Line numbers stay. Returns where the root begins.
fn repair_prolog(text: &mut String, entities: &mut Entities) -> Result<usize, Fault> {
    let mut position = 0;
    loop {
        let rest = text[position..].trim_start_matches(|c: char| c.is_whitespace() || c == ']' || c == '>');
        let start = text.len() - rest.len();
        let length = if rest.starts_with("<?") {
            rest.find("?>").map(|end| end + 2)
        } else if rest.starts_with("<!--") {
            rest.find("-->").map(|end| end + 3)
        } else if rest.starts_with("<!") {
            // The document type's own declarations follow a `[`.
            tag_length(rest.as_bytes(), |byte| byte == b'>' || byte == b'[')
        } else if rest.starts_with('%') {
            rest.find(';').map(|end| end + 1)
        } else {
            let declarations = entities.declarations().map_err(|cause| (0, cause))?;
            let lines = text[..start].matches('\n').count().saturating_sub(declarations.matches('\n').count());
            let repaired = if declarations.is_empty() {
                "\n".repeat(lines) + &" ".repeat(text[..start].chars().rev().take_while(|&c| c != '\n').count())
            } else {
                format!("<!DOCTYPE RDF [{declarations}]>{}", "\n".repeat(lines))
            };
            text.replace_range(..start, &repaired);
            return Ok(repaired.len());
        };
        let length = length.ok_or_else(|| (start, "this declaration or comment never ends".to_owned()))?;
        if let Some(declaration) = rest[..length].strip_prefix("<!ENTITY") {
            entities.note(declaration);
        } else if rest.starts_with("<!ATTLIST") && rest[..length].contains(['"', '\'']) {
            return Err((start, "default values of attributes are not read: write them on the elements".to_owned()));
        }
        position = start + length;
    }
}
