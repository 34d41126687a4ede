//! Makes RDF/XML as it is published into RDF/XML that the parser takes: any encoding, any quotes
//! around entities, IDs that are no names.

use crate::error::InputError;
use encoding_rs::{DecoderResult, Encoding, UTF_8};
use rustc_hash::FxHashMap;

/// Entities abbreviate namespaces. One that expands to more than this is an attack.
const MAX_ENTITY_BYTES: usize = 1 << 16;

/// A byte offset, and what is wrong there.
pub(super) type Fault = (usize, String);

/// The repaired text, and where its root element begins.
pub(crate) fn repair(bytes: Vec<u8>, name: &str) -> Result<(String, usize), InputError> {
    let mut text = decode(bytes, name)?;
    // XML reads every line end as a line feed, and the parser does not.
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let root =
        repair_prolog(&mut text).map_err(|(offset, cause)| InputError::at(name, text.as_bytes(), offset, cause))?;
    Ok((text, root))
}

/// `rdf:ID="1.0"` is no XML name, but says as plainly what `rdf:about="#1.0"` does.
pub(super) fn repair_ids(text: &mut String) {
    const ID: &str = " rdf:ID=\"";
    let is_in_tag = |start: usize| text[..start].rfind(['<', '>']).is_some_and(|mark| text[mark..].starts_with('<'));
    let is_invalid = |&start: &usize| {
        text[start + ID.len()..].starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '.') && is_in_tag(start)
    };
    let starts: Vec<usize> = memchr::memmem::find_iter(text.as_bytes(), ID).filter(is_invalid).collect();
    if !starts.is_empty() {
        let resumes = std::iter::once(0).chain(starts.iter().map(|start| start + ID.len()));
        let pieces: Vec<&str> =
            resumes.zip(starts.iter().copied().chain([text.len()])).map(|(from, to)| &text[from..to]).collect();
        *text = pieces.join(" rdf:about=\"#");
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
fn repair_prolog(text: &mut String) -> Result<usize, Fault> {
    let mut entities = Entities::default();
    let mut position = 0;
    loop {
        let rest = text[position..].trim_start_matches(|c: char| c.is_whitespace() || c == ']' || c == '>');
        let start = text.len() - rest.len();
        let length = if rest.starts_with("<?") {
            rest.find("?>").map(|end| end + 2)
        } else if rest.starts_with("<!--") {
            rest.find("-->").map(|end| end + 3)
        } else if rest.starts_with("<!") {
            declaration_length(rest)
        } else if rest.starts_with('%') {
            rest.find(';').map(|end| end + 1)
        } else {
            let repaired = format!(
                "<!DOCTYPE RDF [{}]>{}",
                entities.declarations,
                "\n".repeat(
                    text[..start].matches('\n').count().saturating_sub(entities.declarations.matches('\n').count())
                )
            );
            text.replace_range(..start, &repaired);
            return Ok(repaired.len());
        };
        let length = length.ok_or_else(|| (start, "this declaration or comment never ends".to_owned()))?;
        if let Some(declaration) = rest[..length].strip_prefix("<!ENTITY") {
            entities.declare(declaration).map_err(|cause| (start, cause))?;
        }
        position = start + length;
    }
}

/// Up to the `>` that ends a declaration, or the `[` that opens the document type's own ones.
fn declaration_length(text: &str) -> Option<usize> {
    let mut quote = None;
    text.bytes()
        .position(|byte| {
            match quote {
                None if byte == b'"' || byte == b'\'' => quote = Some(byte),
                None => return byte == b'>' || byte == b'[',
                Some(open) if open == byte => quote = None,
                Some(_) => {}
            }
            false
        })
        .map(|end| end + 1)
}

#[derive(Default)]
struct Entities {
    declarations: String,
    sizes: FxHashMap<String, usize>,
}

impl Entities {
    /// Keeps an internal entity. An external one is dropped, so using it is an error and nothing is fetched.
    fn declare(&mut self, declaration: &str) -> Result<(), String> {
        let Some((name, rest)) = declaration.trim_start().split_once(char::is_whitespace) else { return Ok(()) };
        let rest = rest.trim_start();
        let Some(quote) = rest.chars().next().filter(|c| ['"', '\''].contains(c)) else { return Ok(()) };
        let value = rest[1..].split(quote).next().unwrap_or_default();
        let references = value.split('&').skip(1).filter_map(|reference| self.sizes.get(reference.split(';').next()?));
        let size = value.len() + references.sum::<usize>();
        if size > MAX_ENTITY_BYTES {
            return Err(format!("the entity &{name}; expands to more than {MAX_ENTITY_BYTES} bytes"));
        }
        // In XML the first declaration wins.
        if !self.sizes.contains_key(name) {
            self.sizes.insert(name.to_owned(), size);
            let value = value.replace('"', "&quot;").replace('<', "&lt;").replace('>', "&gt;");
            self.declarations.extend(["<!ENTITY ", name, " \"", &value, "\">"]);
        }
        Ok(())
    }
}
