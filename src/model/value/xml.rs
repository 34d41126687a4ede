//! The values of `rdf:XMLLiteral`.

use quick_xml::escape::{escape, partial_escape};
use quick_xml::events::Event;
use quick_xml::events::attributes::Attribute;

/// Spells well-formed XML content one way: attributes sorted, and no short form for empty elements.
pub(super) fn canonical_xml(text: &str) -> Option<String> {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut canonical, mut depth) = (String::new(), 0);
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) => {
                let attribute = |attribute: Attribute<'_>| {
                    Some(format!(
                        " {}=\"{}\"",
                        str::from_utf8(attribute.key.as_ref()).ok()?,
                        escape(attribute.unescape_value().ok()?)
                    ))
                };
                let mut attributes: Vec<String> =
                    element.attributes().map(|found| attribute(found.ok()?)).collect::<Option<_>>()?;
                attributes.sort_unstable();
                canonical.extend(["<", str::from_utf8(element.name().as_ref()).ok()?, &attributes.concat(), ">"]);
                depth += 1;
            }
            Event::End(element) => {
                canonical.extend(["</", str::from_utf8(element.name().as_ref()).ok()?, ">"]);
                depth -= 1;
            }
            Event::Text(text) => canonical += &partial_escape(text.unescape().ok()?),
            Event::CData(text) => canonical += &partial_escape(str::from_utf8(&text).ok()?),
            Event::Comment(text) => canonical.extend(["<!--", str::from_utf8(&text).ok()?, "-->"]),
            Event::PI(text) => canonical.extend(["<?", str::from_utf8(&text).ok()?, "?>"]),
            Event::Eof if depth == 0 => return Some(canonical),
            _ => return None,
        }
    }
}
