//! Documents and their frames.

use super::expressions::{Domain, call};
use super::lexer::Token::{self, Heading, Sign, Word};
use super::{CHARACTERISTICS, FRAMES, Parser, SECTIONS, UNDECLARED};
use crate::model::TermId;
use crate::model::vocabulary::*;
use crate::syntax::structure::{Fault, Item, Kind, check_depth};

fn frame_sort(token: Token<'_>) -> Option<TermId> {
    FRAMES.into_iter().find(|frame| token == Heading(frame.0)).map(|frame| frame.1)
}

impl Parser<'_, '_, '_, '_> {
    pub fn document(mut self) -> Result<(), Fault> {
        self.is_question = false;
        while self.take(Heading("Prefix")) {
            let (Some(name), Token::Iri(namespace)) =
                (self.ahead(0).describe().strip_suffix(':').map(str::to_owned), self.ahead(1))
            else {
                return Err(self.unexpected("a prefix declaration such as Prefix: ex: <http://example.org/>"));
            };
            self.translator.declare_prefix(&name, namespace);
            self.position += 2;
        }
        if self.take(Heading("Ontology")) && self.is_at_name() {
            let name = self.name("an IRI")?.term();
            let version = self.is_at_name().then(|| self.name("an IRI")).transpose()?.and_then(|it| it.term());
            name.into_iter().for_each(|name| self.translator.name_ontology(name, version));
        }
        loop {
            let offset = self.offset();
            let members = match self.ahead(0) {
                Heading("Import") => {
                    self.position += 1;
                    vec![call("Import", vec![self.name("an IRI")?], offset)?]
                }
                Heading("Annotations") => self.annotations()?,
                _ => return self.frames(),
            };
            members.iter().try_for_each(|member| self.translator.member(member))?;
        }
    }

    pub(super) fn state(&mut self, name: &str, arguments: Vec<Item>, offset: usize) -> Result<(), Fault> {
        self.translator.axiom(&call(name, arguments, offset)?)
    }

    pub(super) fn frames(&mut self) -> Result<(), Fault> {
        // A name may be used before its frame says what it is.
        self.peek(|parser| {
            while parser.ahead(0) != Token::End {
                let sort = frame_sort(parser.ahead(0));
                parser.position += 1;
                let name = sort.and_then(|_| parser.annotations().and_then(|_| parser.name("")).ok()?.term());
                let is_alone = matches!(parser.ahead(0), Heading(_) | Token::End);
                parser.lexicon.sorts.extend(sort.zip(name).filter(|_| is_alone));
            }
        });
        while self.ahead(0) != Token::End {
            match (frame_sort(self.ahead(0)), self.ahead(0)) {
                (Some(sort), _) => self.frame(sort)?,
                (_, Heading(heading)) => self.miscellaneous(heading)?,
                _ => return Err(self.unexpected("a keyword such as Class: or SubClassOf:, or a comma")),
            }
        }
        Ok(())
    }

    fn frame(&mut self, sort: TermId) -> Result<(), Fault> {
        let offset = self.offset();
        self.position += 1;
        let annotations = self.annotations()?;
        let subject = match sort {
            CLASS => self.expression(Domain::Object)?,
            OBJECT_PROPERTY => self.property()?,
            _ => self.name("a name")?,
        };
        let (name, is_empty) = (subject.term(), !self.section(sort, &subject)?);
        if let Some(name) = name.filter(|&name| self.translator.sink.dataset.terms.is_iri(name)) {
            // What is built in needs a frame to have axioms, but no declaration.
            if (!is_built_in(name) || is_empty) && !self.text[..offset].trim_end().ends_with(UNDECLARED) {
                self.state("Declaration", [annotations, vec![Kind::Entity(sort, name).at(offset)]].concat(), offset)?;
            }
        }
        while self.section(sort, &subject)? {}
        Ok(())
    }

    /// The annotations that are next, if any are.
    fn annotations(&mut self) -> Result<Vec<Item>, Fault> {
        if !self.take(Heading("Annotations")) {
            return Ok(Vec::new());
        }
        self.depth += 1;
        let annotations = check_depth(self.depth, self.offset()).and_then(|()| {
            self.separated(&[Sign(",")], |parser| {
                let mut arguments = parser.annotations()?;
                let offset = parser.offset();
                arguments.extend([parser.name("an annotation property")?, parser.name_or_literal("a value")?]);
                call("Annotation", arguments, offset)
            })
        });
        self.depth -= 1;
        annotations
    }

    /// Reads a section of this frame, and says whether one was next.
    pub(super) fn section(&mut self, sort: TermId, subject: &Item) -> Result<bool, Fault> {
        let Some(heading) = self.heading() else { return Ok(false) };
        let is_own = match heading {
            "Annotations" => true,
            "DisjointUnionOf" | "HasKey" | "Individuals" => sort == CLASS,
            "SubPropertyChain" => sort == OBJECT_PROPERTY,
            "Characteristics" => matches!(sort, OBJECT_PROPERTY | DATATYPE_PROPERTY),
            "Facts" => sort == NAMED_INDIVIDUAL,
            _ => SECTIONS.iter().any(|section| (section.0, section.1) == (sort, heading)),
        };
        if is_own {
            self.position += 1;
            self.separated(&[Sign(",")], |parser| {
                let annotations = parser.annotations()?;
                let (offset, (name, arguments)) = (parser.offset(), parser.entry(sort, heading, subject)?);
                parser.state(&name, [annotations, arguments].concat(), offset)
            })?;
        }
        Ok(is_own)
    }

    /// The name and the arguments of the axiom that one entry of a section makes.
    fn entry(&mut self, sort: TermId, heading: &str, subject: &Item) -> Result<(String, Vec<Item>), Fault> {
        let (offset, subject) = (self.offset(), subject.clone());
        let (name, arguments) = match heading {
            "Annotations" => (
                "AnnotationAssertion",
                vec![self.name("an annotation property")?, subject, self.name_or_literal("a value")?],
            ),
            "Facts" => return self.fact(&subject),
            "Types" => ("ClassAssertion", vec![self.expression(Domain::Object)?, subject]),
            "Individuals" => ("ClassAssertion", vec![subject, self.name("an individual")?]),
            "DisjointUnionOf" => (
                "DisjointUnion",
                [vec![subject], self.separated(&[Sign(",")], |it| it.expression(Domain::Object))?].concat(),
            ),
            "SubPropertyChain" => {
                let links = self.separated(&[Word("o")], Self::property)?;
                ("SubObjectPropertyOf", vec![call("ObjectPropertyChain", links, offset)?, subject])
            }
            "HasKey" => {
                let mut properties = vec![self.property()?];
                while self.take(Sign(",")) || self.is_at_name() || self.ahead(0) == Word("inverse") {
                    properties.push(self.property()?);
                }
                let (values, objects) =
                    properties.into_iter().partition(|it| self.declared_domain(it) == Some(Domain::Data));
                ("HasKey", vec![subject, Kind::Call("", objects).at(offset), Kind::Call("", values).at(offset)])
            }
            "Characteristics" => {
                let (domain, allowed) = if sort == OBJECT_PROPERTY {
                    ("Object", &CHARACTERISTICS[..])
                } else {
                    ("Data", &CHARACTERISTICS[..1])
                };
                let characteristic = allowed.iter().find(|word| self.take(Word(word)));
                let characteristic = characteristic.ok_or_else(|| self.unexpected(&allowed.join(" or ")))?;
                return Ok((format!("{characteristic}{domain}Property"), vec![subject]));
            }
            _ => {
                let other = match (sort, heading) {
                    (ANNOTATION_PROPERTY | NAMED_INDIVIDUAL, _) => self.name("a name")?,
                    (DATATYPE, _) | (DATATYPE_PROPERTY, "Range") => self.expression(Domain::Data)?,
                    (CLASS, _) | (_, "Domain" | "Range") => self.expression(Domain::Object)?,
                    _ => self.property()?,
                };
                let section = SECTIONS.into_iter().find(|section| (section.0, section.1) == (sort, heading));
                (section.map_or("", |section| section.2), vec![subject, other])
            }
        };
        Ok((name.to_owned(), arguments))
    }

    pub(super) fn fact(&mut self, subject: &Item) -> Result<(String, Vec<Item>), Fault> {
        let (sign, property) = (if self.take(Word("not")) { "Negative" } else { "" }, self.property()?);
        let domain = if self.is_at_literal() { Domain::Data } else { Domain::Object };
        let value = self.name_or_literal("an individual or a literal")?;
        Ok((format!("{sign}{domain:?}PropertyAssertion"), vec![property, subject.clone(), value]))
    }

    /// An axiom that belongs to no entity.
    fn miscellaneous(&mut self, heading: &str) -> Result<(), Fault> {
        let offset = self.offset();
        let read: fn(&mut Self) -> Result<Item, Fault> = match heading {
            "EquivalentClasses" | "DisjointClasses" => |parser| parser.expression(Domain::Object),
            "EquivalentProperties" | "DisjointProperties" => Self::property,
            "SameIndividual" | "DifferentIndividuals" | "Rule" => |parser| parser.name("an individual"),
            _ => return Err((offset, format!("{heading}: cannot stand here"))),
        };
        self.position += 1;
        let annotations = self.annotations()?;
        let arguments = if heading == "Rule" { self.rule()? } else { self.separated(&[Sign(",")], read)? };
        let name = match heading.strip_suffix("Properties") {
            Some(start) => {
                let domain = arguments.iter().find_map(|property| self.declared_domain(property));
                format!("{start}{:?}Properties", domain.unwrap_or(Domain::Object))
            }
            None => heading.replace("Rule", "DLSafeRule"),
        };
        self.state(&name, [annotations, arguments].concat(), offset)
    }
}
