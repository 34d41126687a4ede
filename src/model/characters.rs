//! The characters of XML, whose names Turtle and SPARQL have taken over.

/// [`NameStartChar`](https://www.w3.org/TR/xml/#NT-NameStartChar) without the colon, which is Turtle's `PN_CHARS_U`.
pub(crate) fn is_name_start(character: char) -> bool {
    matches!(character, 'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

/// [`NameChar`](https://www.w3.org/TR/xml/#NT-NameChar) without the colon, which is Turtle's `PN_CHARS` and the dot.
pub(crate) fn is_name_character(character: char) -> bool {
    is_name_start(character)
        || matches!(character, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

/// Whether XML 1.0 has no way to write the character, not even as a reference.
pub(crate) fn is_forbidden_in_xml(character: char) -> bool {
    character < ' ' && !matches!(character, '\t' | '\n' | '\r') || matches!(character, '\u{FFFE}' | '\u{FFFF}')
}

/// The text as an element's content, if XML can hold it. A bare carriage return would be read as a line feed.
pub(crate) fn xml_content(text: &str) -> Option<String> {
    (!text.contains(is_forbidden_in_xml)).then(|| quick_xml::escape::partial_escape(text).replace('\r', "&#13;"))
}
