//! Checks the attributes of a start tag against the [grammar](https://www.w3.org/TR/rdf12-xml/#section-Infoset-Grammar),
//! and rewrites those that Oxigraph's parser would ignore, misread or refuse.

use super::ITS;
use super::entities::Expansions;
use crate::error::needs_rdf_12;
use crate::model::vocabulary::RDF;
use crate::syntax::flaws::{DIR_LANG_STRING, Flaws};
use quick_xml::NsReader;
use quick_xml::escape::escape;
use quick_xml::events::BytesStart;
use quick_xml::name::ResolveResult;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::error::Error;

/// What an element stands for. RDF/XML alternates between nodes and properties.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    #[default]
    Node,
    Property,
}

/// What an element inherits.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    pub role: Role,
    has_language: bool,
    direction: Option<&'static str>,
    is_version_12: bool,
    triple_terms: usize,
}

/// What an attribute is to the grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Name {
    /// The local name of an attribute in RDF's namespace.
    Rdf(&'static str),
    Base,
    Language,
    Direction,
    Property,
    Ignored,
}

const SYNTAX: [&str; 10] =
    ["ID", "about", "resource", "parseType", "type", "nodeID", "datatype", "version", "annotation", "annotationNodeID"];
/// The first of those may [lack a prefix](https://www.w3.org/TR/rdf-syntax-grammar/#eventterm-attribute-URI).
const UNQUALIFIED: usize = 5;

struct Attribute<'a> {
    name: Name,
    /// `None` if it needs a prefix that may not be declared.
    key: Option<&'a str>,
    /// With its references unexpanded.
    value: Cow<'a, str>,
}

pub(super) struct Attributes<'a> {
    list: SmallVec<[Attribute<'a>; 4]>,
    entities: &'a Expansions,
    pub has_changed: bool,
    /// Whether the element's content is an XML literal.
    pub holds_literal: bool,
    /// The start of the element's content.
    pub content: String,
}

impl<'a> Attributes<'a> {
    pub fn of(
        tag: &'a BytesStart<'_>,
        reader: &NsReader<&[u8]>,
        entities: &'a Expansions,
    ) -> Result<Self, Box<dyn Error>> {
        let (mut list, mut has_changed) = (SmallVec::new(), false);
        for attribute in tag.attributes() {
            let attribute = attribute?;
            let key = str::from_utf8(attribute.key.into_inner())?;
            let local = key.rsplit(':').next().unwrap_or(key);
            let known = |count: usize| SYNTAX[..count].iter().find(|it| **it == local).map(|it| Name::Rdf(it));
            let (name, key) = match (key, reader.resolve_attribute(attribute.key).0) {
                ("xml:base", _) => (Name::Base, Some(key)),
                ("xml:lang", _) => (Name::Language, Some(key)),
                _ if key.starts_with("xml") => (Name::Ignored, Some(key)),
                (_, ResolveResult::Bound(namespace)) => match (&*entities.expand(namespace.as_ref())?, local) {
                    (RDF, "bagID") | (ITS, "version") => (Name::Ignored, Some(key)),
                    (RDF, _) => (known(SYNTAX.len()).unwrap_or(Name::Property), Some(key)),
                    (ITS, "dir") => (Name::Direction, Some(key)),
                    _ => (Name::Property, Some(key)),
                },
                (_, ResolveResult::Unbound) => {
                    (known(UNQUALIFIED).ok_or_else(|| format!("the attribute {key} needs a prefix in RDF/XML"))?, None)
                }
                (_, ResolveResult::Unknown(_)) => (Name::Property, Some(key)),
            };
            let mut value = match attribute.value {
                Cow::Borrowed(bytes) => Cow::from(str::from_utf8(bytes)?),
                Cow::Owned(bytes) => String::from_utf8(bytes)?.into(),
            };
            // In an attribute, a line end or a tab is a space.
            if memchr::memchr2(b'\n', b'\t', value.as_bytes()).is_some() {
                (value, has_changed) = (value.replace(['\n', '\t'], " ").into(), true);
            }
            has_changed |= key.is_none();
            list.push(Attribute { name, key, value });
        }
        Ok(Self { list, entities, has_changed, holds_literal: false, content: String::new() })
    }

    fn has(&self, name: Name) -> bool {
        self.list.iter().any(|attribute| attribute.name == name)
    }

    fn get(&self, name: Name) -> Result<Option<Cow<'_, str>>, Box<dyn Error>> {
        let attribute = self.list.iter().find(|attribute| attribute.name == name);
        attribute.map(|attribute| self.entities.expand(attribute.value.as_bytes())).transpose()
    }

    fn remove(&mut self, name: Name) {
        self.has_changed |= self.has(name);
        self.list.retain(|attribute| attribute.name != name);
    }

    fn set(&mut self, name: Name, value: &str) {
        self.remove(name);
        self.list.push(Attribute { name, key: None, value: escape(value).into_owned().into() });
        self.has_changed = true;
    }

    /// Replaces `xml:base` by what `resolve` makes of it.
    pub fn resolve_base(&mut self, resolve: impl FnOnce(&str) -> String) -> Result<(), Box<dyn Error>> {
        if let Some(base) = self.get(Name::Base)?.map(|base| resolve(&base)) {
            self.set(Name::Base, &base);
        }
        Ok(())
    }

    /// Returns the scope of the element's children.
    pub fn normalize(&mut self, outer: Scope, flaws: &mut Flaws) -> Result<Scope, Box<dyn Error>> {
        let mut scope = outer;
        scope.has_language = self.get(Name::Language)?.map_or(outer.has_language, |tag| !tag.is_empty());
        self.enter_rdf_12(&mut scope, flaws)?;
        scope.role = match outer.role {
            Role::Node => self.normalize_node().map(|()| Role::Property)?,
            Role::Property => self.normalize_property(&mut scope, flaws)?,
        };
        Ok(scope)
    }

    fn enter_rdf_12(&mut self, scope: &mut Scope, flaws: &mut Flaws) -> Result<(), Box<dyn Error>> {
        scope.is_version_12 = self.get(Name::Rdf("version"))?.map_or(scope.is_version_12, |it| it.starts_with("1.2"));
        if !cfg!(feature = "rdf-12") {
            // The parser would take any of these for a property.
            self.remove(Name::Rdf("version"));
            return if self.has(Name::Rdf("annotation")) || self.has(Name::Rdf("annotationNodeID")) {
                Err(needs_rdf_12("an annotation").into())
            } else if self.has(Name::Direction) && scope.is_version_12 {
                Err(needs_rdf_12("a base direction").into())
            } else {
                Ok(())
            };
        }
        match self.get(Name::Direction)? {
            Some(_) if !scope.is_version_12 => flaws.dropped("its:dir".to_owned(), NO_VERSION),
            Some(direction) => scope.direction = ["ltr", "rtl"].into_iter().find(|it| *it == direction),
            // The parser lets only the values of attributes inherit a direction.
            None if scope.role == Role::Property => {
                scope.direction.into_iter().for_each(|it| self.set(Name::Direction, it))
            }
            None => {}
        }
        Ok(())
    }

    /// The parser passes over an attribute that is out of place, and so would make up a blank node or an empty text.
    fn forbid(&self, names: &[&'static str], place: &str) -> Result<(), Box<dyn Error>> {
        let found = names.iter().find(|name| self.has(Name::Rdf(name)));
        found.map_or(Ok(()), |name| Err(format!("rdf:{name} cannot stand {place}").into()))
    }

    fn normalize_node(&mut self) -> Result<(), Box<dyn Error>> {
        self.forbid(&["resource"], "on an element that describes a resource: write rdf:about")?;
        self.forbid(&["datatype", "annotation", "annotationNodeID"], "on an element that describes a resource")?;
        // Some tools add this one to nodes too, where it changes nothing.
        if self.get(Name::Rdf("parseType"))?.is_some_and(|it| it != "Resource") {
            self.forbid(&["parseType"], "on an element that describes a resource")?;
        }
        // `rdf:ID="1.0"` is no XML name, but says as plainly what `rdf:about="#1.0"` does.
        let id =
            self.get(Name::Rdf("ID"))?.filter(|id| id.starts_with(|c: char| c.is_ascii_digit() || "-.".contains(c)));
        if let Some(iri) = id.filter(|_| !self.has(Name::Rdf("about"))).map(|id| format!("#{id}")) {
            self.remove(Name::Rdf("ID"));
            self.set(Name::Rdf("about"), &iri);
        }
        Ok(())
    }

    /// Returns the role of the element's children.
    fn normalize_property(&mut self, scope: &mut Scope, flaws: &mut Flaws) -> Result<Role, Box<dyn Error>> {
        self.forbid(&["about"], "on a property: write rdf:resource")?;
        if let Some(parse_type) = self.get(Name::Rdf("parseType"))?.map(Cow::into_owned) {
            return self.normalize_parse_type(&parse_type, scope, flaws);
        }
        // The parser lets a datatype outrank a language, though these types say that there is one.
        let is_language_type = |datatype: Cow<'_, str>| match datatype.strip_prefix(RDF) {
            Some("PlainLiteral") => self.has(Name::Language),
            other => other == Some("langString") || datatype == DIR_LANG_STRING,
        };
        if scope.has_language && self.get(Name::Rdf("datatype"))?.is_some_and(is_language_type) {
            self.remove(Name::Rdf("datatype"));
        }
        // The parser makes a blank node for any property attribute but this one.
        if ![Name::Rdf("resource"), Name::Rdf("nodeID"), Name::Property].into_iter().any(|name| self.has(name))
            && let Some(class) = self.get(Name::Rdf("type"))?.map(|class| escape(class).into_owned())
        {
            self.remove(Name::Rdf("type"));
            self.content = format!("<rdf:Description xmlns:rdf=\"{RDF}\" rdf:type=\"{class}\"/>");
        }
        Ok(Role::Node)
    }

    fn normalize_parse_type(
        &mut self,
        kind: &str,
        scope: &mut Scope,
        flaws: &mut Flaws,
    ) -> Result<Role, Box<dyn Error>> {
        self.forbid(&["resource", "nodeID", "type"], "beside rdf:parseType")?;
        if let Some(attribute) = self.list.iter().find(|attribute| attribute.name == Name::Property) {
            return Err(format!("{} cannot stand beside rdf:parseType", attribute.key.unwrap_or_default()).into());
        }
        match kind {
            "Resource" => return Ok(Role::Property),
            "Collection" => {}
            "Triple" if !cfg!(feature = "rdf-12") => return Err(needs_rdf_12("a triple term").into()),
            "Triple" if !scope.is_version_12 => flaws.dropped("a triple term".to_owned(), NO_VERSION),
            "Triple" if scope.triple_terms >= crate::limits::nesting() => return Err(crate::limits::too_deep().into()),
            "Triple" => scope.triple_terms += 1,
            _ => {
                self.remove(Name::Rdf("parseType"));
                self.set(Name::Rdf("datatype"), &format!("{RDF}XMLLiteral"));
                self.holds_literal = true;
            }
        }
        Ok(Role::Node)
    }

    /// The attributes as they stand in a start tag.
    pub fn spell(&self) -> String {
        let mut text = String::new();
        for Attribute { name, key, value } in &self.list {
            // A prefix of its own for each, since a document may have bound `rdf:` to anything.
            let declared = |namespace, local| format!("xmlns:_{local}=\"{namespace}\" _{local}:{local}");
            let key = match (key, *name) {
                (Some(key), _) => (*key).to_owned(),
                (None, Name::Rdf(local)) => declared(RDF, local),
                (None, Name::Direction) => declared(ITS, "dir"),
                (None, _) => "xml:base".to_owned(),
            };
            text.extend([" ", &key, "=\"", &value.replace('"', "&quot;"), "\""]);
        }
        text
    }
}

const NO_VERSION: &str = "RDF/XML ignores it unless rdf:version=\"1.2\" is declared";
