//! The text of `rdf:parseType="Literal"`: the content in [exclusive canonical form](https://www.w3.org/TR/xml-exc-c14n/).

use super::entities::Expansions;
use quick_xml::NsReader;
use quick_xml::escape::partial_escape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;
use std::collections::BTreeMap;
use std::error::Error;

/// Namespaces by prefix. The default one has the empty prefix.
type Declarations = BTreeMap<String, String>;

/// Reads up to the end tag of the element that is open, or of the document.
pub(super) fn read_literal(reader: &mut NsReader<&[u8]>, entities: &Expansions) -> Result<String, Box<dyn Error>> {
    let (mut text, mut open) = (String::new(), Vec::new());
    loop {
        match reader.read_event()? {
            Event::Start(tag) => open.push(write_start(&tag, reader, entities, &open, &mut text)?),
            Event::Empty(tag) => {
                write_start(&tag, reader, entities, &open, &mut text)?;
                text.extend(["</", str::from_utf8(tag.name().as_ref())?, ">"]);
            }
            Event::End(tag) if open.pop().is_some() => text.extend(["</", str::from_utf8(tag.name().as_ref())?, ">"]),
            Event::End(_) | Event::Eof => return Ok(text),
            Event::Text(content) => text += &partial_escape(entities.expand(&content)?).replace('\r', "&#xD;"),
            Event::CData(content) => text += &partial_escape(str::from_utf8(&content)?),
            Event::Comment(content) => text.extend(["<!--", str::from_utf8(&content)?, "-->"]),
            Event::PI(content) => text.extend(["<?", str::from_utf8(&content)?, "?>"]),
            Event::Decl(_) | Event::DocType(_) => return Err("an XML literal cannot have a declaration".into()),
        }
    }
}

/// Declares the namespaces that the tag uses and no `open` element has declared, and returns them.
fn write_start(
    tag: &BytesStart<'_>,
    reader: &NsReader<&[u8]>,
    entities: &Expansions,
    open: &[Declarations],
    text: &mut String,
) -> Result<Declarations, Box<dyn Error>> {
    let namespace = |resolved: ResolveResult<'_>| match resolved {
        ResolveResult::Bound(namespace) => entities.attribute_value(namespace.as_ref()),
        ResolveResult::Unbound => Ok(String::new()),
        ResolveResult::Unknown(prefix) => Err(format!("the prefix {}: is not declared", prefix.escape_ascii()).into()),
    };
    let prefix = |name: &str| name.split_once(':').map_or("", |(prefix, _)| prefix).to_owned();
    let name = str::from_utf8(tag.name().into_inner())?;
    let mut used = Declarations::from([(prefix(name), namespace(reader.resolve_element(tag.name()).0)?)]);
    let mut attributes = BTreeMap::new();
    for attribute in tag.attributes() {
        let attribute = attribute?;
        if attribute.key.as_namespace_binding().is_none() {
            let (key, (resolved, local)) = (str::from_utf8(attribute.key.0)?, reader.resolve_attribute(attribute.key));
            let namespace = namespace(resolved)?;
            used.extend(key.contains(':').then(|| (prefix(key), namespace.clone())));
            attributes
                .insert((namespace, local.into_inner()), (key.to_owned(), entities.attribute_value(&attribute.value)?));
        }
    }
    let declared = |prefix: &str| open.iter().rev().find_map(|outer| outer.get(prefix)).map_or("", String::as_str);
    used.retain(|prefix, namespace| prefix != "xml" && declared(prefix) != namespace);
    let declarations = used.iter().map(|(prefix, namespace)| {
        (if prefix.is_empty() { "xmlns".to_owned() } else { format!("xmlns:{prefix}") }, namespace.clone())
    });
    text.extend(["<", name]);
    for (key, value) in declarations.chain(attributes.into_values()) {
        let escapes =
            [('&', "&amp;"), ('<', "&lt;"), ('"', "&quot;"), ('\t', "&#x9;"), ('\n', "&#xA;"), ('\r', "&#xD;")];
        let value = escapes.iter().fold(value, |value, &(character, escape)| value.replace(character, escape));
        text.extend([" ", &key, "=\"", &value, "\""]);
    }
    text.push('>');
    Ok(used)
}
