//! The facts of a proof, from functional syntax back to trees.

use crate::data::{DataRange, Facet, LARGEST, Literal};
use crate::ontology::{Axiom, Concept, INDIVIDUALS, PREFIXES, Role};

/// A word, or a name with arguments.
pub struct Call {
    pub name: String,
    pub arguments: Vec<Call>,
}

impl Call {
    pub fn parse(text: &str) -> Self {
        let text =
            PREFIXES.iter().fold(text.to_owned(), |text, (prefix, iri)| text.replace(&format!("<{iri}"), prefix));
        let mut open = vec![Self { name: String::new(), arguments: Vec::new() }];
        for token in text.replace('>', "").replace('(', "( ").replace(')', " )").split_whitespace() {
            let word = Self { name: token.trim_end_matches('(').to_owned(), arguments: Vec::new() };
            if token.ends_with('(') {
                open.push(word);
            } else {
                let done = if token == ")" { open.pop().unwrap() } else { word };
                open.last_mut().unwrap().arguments.push(done);
            }
        }
        open.remove(0).arguments.remove(0)
    }

    fn letter(&self, first: char) -> usize {
        self.name.chars().nth(1).unwrap() as usize - first as usize
    }

    fn role(&self) -> Role {
        match &*self.name {
            "ObjectInverseOf" => self.arguments[0].role().inverse(),
            "owl:topObjectProperty" => Role::Top,
            "owl:bottomObjectProperty" => Role::Bottom,
            _ => Role::Named(self.letter('p')),
        }
    }

    /// `None` for one that a rule has computed, beyond those that the reference knows.
    fn literal(&self) -> Option<Literal> {
        let value = match self.name.split('"').nth(1)? {
            "x" => LARGEST + 1,
            "y" => LARGEST + 2,
            number => Some(number.parse::<f64>().ok()? as usize).filter(|&number| number <= LARGEST)?,
        };
        Some(Literal::plain(value))
    }

    fn range(&self) -> Option<DataRange> {
        use Facet::*;
        let facet = |pair: &[Self]| {
            let facet = [MinInclusive, MinExclusive, MaxInclusive, MaxExclusive]
                .into_iter()
                .find(|it| it.name() == pair[0].name);
            Some((facet?, pair[1].literal()?.value))
        };
        Some(match &*self.name {
            "rdfs:Literal" => DataRange::Any,
            "xsd:string" => DataRange::Strings,
            "xsd:integer" => DataRange::Integers(Vec::new()),
            "DatatypeRestriction" if self.arguments[0].name == "xsd:string" => {
                let is_meant = |(pattern, _): &(&str, _)| format!("{pattern:?}") == self.arguments[2].name;
                DataRange::Pattern(crate::data::PATTERNS.iter().position(is_meant)?)
            }
            "DatatypeRestriction" => {
                DataRange::Integers(self.arguments[1..].chunks(2).map(facet).collect::<Option<_>>()?)
            }
            "DataOneOf" => DataRange::OneOf(self.arguments.iter().map(Self::literal).collect::<Option<_>>()?),
            "DataComplementOf" => DataRange::Not(self.arguments[0].range()?.into()),
            _ => return None,
        })
    }

    fn concept(&self) -> Option<Concept> {
        let part = |at: usize| self.arguments.get(at).map_or(Some(Concept::Thing), Self::concept).map(Box::new);
        let (role, data) = (|at: usize| self.arguments[at].role(), |at: usize| self.arguments[at].letter('k'));
        let range = |at: usize| self.arguments.get(at).map_or(Some(DataRange::Any), Self::range);
        Some(match &*self.name {
            "owl:Thing" => Concept::Thing,
            "owl:Nothing" => Concept::Nothing,
            "ObjectOneOf" => Concept::Nominal(self.arguments[0].letter('a')),
            "ObjectComplementOf" => Concept::Not(part(0)?),
            "ObjectIntersectionOf" => Concept::And(part(0)?, part(1)?),
            "ObjectUnionOf" => Concept::Or(part(0)?, part(1)?),
            "ObjectSomeValuesFrom" => Concept::Exists(role(0), part(1)?),
            "ObjectAllValuesFrom" => Concept::Only(role(0), part(1)?),
            "ObjectSomeAllValuesFrom" => Concept::SomeAll(role(0), part(1)?, part(2)?),
            "ObjectHasValue" => Concept::Value(role(0), self.arguments[1].letter('a')),
            "ObjectHasSelf" => Concept::HasSelf(role(0)),
            "ObjectMaxCardinality" => Concept::AtMostOne(role(1), part(2)?),
            "ObjectMinCardinality" => Concept::AtLeastTwo(role(1), part(2)?),
            "DataHasValue" => Concept::DataValue(data(0), self.arguments[1].literal()?),
            "DataSomeValuesFrom" => Concept::DataExists(data(0), range(1)?),
            "DataAllValuesFrom" => Concept::DataOnly(data(0), range(1)?),
            "DataMinCardinality" => Concept::DataAtLeastTwo(data(1), range(2)?),
            _ => Concept::Class(self.letter('A')),
        })
    }

    /// Blank nodes are numbered after the individuals, by their place in `unnamed`.
    /// `None` for a fact about a data value itself, which the reference cannot state.
    pub fn fact(&self, unnamed: &[String]) -> Option<Axiom> {
        let node = |at: usize| {
            let node = &self.arguments[at];
            let number = unnamed.iter().position(|label| *label == node.name).map(|number| INDIVIDUALS + number);
            number.or_else(|| node.name.starts_with(':').then(|| node.letter('a')))
        };
        let first = &self.arguments[0];
        Some(match &*self.name {
            "SubClassOf" => Axiom::Type(0, Concept::Nothing),
            "ClassAssertion" => Axiom::Type(node(1)?, first.concept()?),
            "ObjectPropertyAssertion" if !(":k"..":p").contains(&&*first.name) => {
                Axiom::Edge(node(1)?, first.role(), node(2)?)
            }
            "DataPropertyAssertion" => Axiom::Data(node(1)?, first.letter('k'), self.arguments[2].literal()?),
            "SameIndividual" => Axiom::Same(node(0)?, node(1)?),
            "DifferentIndividuals" => Axiom::Different(node(0)?, node(1)?),
            _ => return None,
        })
    }

    pub fn blank_nodes(&self) -> impl Iterator<Item = &String> {
        self.arguments.iter().map(|argument| &argument.name).filter(|name| name.starts_with("_:"))
    }
}
