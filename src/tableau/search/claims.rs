//! What is put to the tableau, and what is read off its models.

use super::graph::{Concept, Node};
use super::reasons::Because;
use super::{Choice, Name, Tableau};
use crate::model::vocabulary::{NOTHING, THING};
use crate::model::{TermId, Value};
use crate::tableau::program::{HUB, Reading, Template};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Claim {
    /// An individual, and its class.
    Type(TermId, TermId),
    /// A subject, a property and an object.
    Edge(TermId, TermId, TermId),
    Value(TermId, TermId, Value),
    Same(TermId, TermId),
    Different(TermId, TermId),
}

impl Claim {
    /// No term of any input: an individual of which nothing is known but what a test says.
    pub const SUBJECT: TermId = TermId(u32::MAX);
    /// Another, which is there because no model is empty.
    pub const ANYONE: TermId = TermId(u32::MAX - 1);
    /// Another, which as a class or a datatype can have any members at all.
    pub const MARK: TermId = TermId(u32::MAX - 3);

    pub fn subject(&self) -> TermId {
        let (Self::Type(it, _) | Self::Edge(it, ..) | Self::Value(it, ..) | Self::Same(it, _) | Self::Different(it, _)) =
            *self;
        it
    }

    /// The other individual, if there is one.
    pub fn object(&self) -> Option<TermId> {
        if let Self::Edge(.., it) | Self::Same(_, it) | Self::Different(_, it) = *self { Some(it) } else { None }
    }
}

impl Tableau<'_> {
    fn individual(&mut self, individual: TermId) -> (Node, Because) {
        let name = self.name(Name::Individual(individual));
        self.root(name)
    }

    /// The named individual that the node is, or hangs from.
    pub(super) fn individual_above(&self, node: Node) -> Option<TermId> {
        let root = std::iter::successors(Some(node), |&node| self.graph[node].parent).last()?;
        match self.names[self.graph[root].name? as usize] {
            Name::Individual(individual) if !matches!(individual, Claim::SUBJECT | Claim::ANYONE | HUB) => {
                Some(individual)
            }
            _ => None,
        }
    }

    /// Those that variables, keys and rules apply to. They come before anything else.
    pub fn introduce(&mut self, individuals: &[TermId]) {
        for &individual in individuals {
            let (name, (node, because)) = (self.name(Name::Individual(individual)), self.individual(individual));
            self.known.push(name);
            self.add_label(node, Template::NAMED.into(), because);
            if self.program.has_variables {
                let known = self.instance(Template::KNOWN, &[name]);
                self.add_label(node, known, because);
            }
        }
        self.individual(Claim::ANYONE);
        for different in &self.program.differences {
            let names: Vec<u32> = different
                .iter()
                .filter_map(|&it| self.names.get_index_of(&Name::Individual(it)))
                .map(|it| it as u32)
                .collect();
            let members: Vec<_> = names.into_iter().filter_map(|name| self.find(name)).collect();
            self.keep_apart(&members);
        }
    }

    /// The label that says it of the subject.
    fn concept_for(&mut self, claim: &Claim) -> Option<Concept> {
        let (key, name) = match *claim {
            Claim::Type(_, THING) => return Some(Template::THING.into()),
            Claim::Type(_, class) => return self.program.classes.get(&class).map(|&template| template.into()),
            Claim::Edge(_, property, object) => ((property, false), Name::Individual(object)),
            Claim::Value(_, property, ref value) => ((property, true), Name::Value(value.clone())),
            Claim::Same(..) | Claim::Different(..) => return None,
        };
        let (template, name) = (*self.program.values.get(&key)?, self.name(name));
        Some(self.instance(template, &[name]))
    }

    pub fn assume(&mut self, claim: &Claim) {
        let (node, merges) = self.individual(claim.subject());
        let (other, more) = match claim {
            Claim::Value(.., value) => {
                let name = self.name(Name::Value(value.clone()));
                self.root(name)
            }
            _ => claim.object().map_or((node, merges), |object| self.individual(object)),
        };
        let because = self.reasons.union(merges, more);
        match *claim {
            Claim::Type(_, NOTHING) => self.fail(because),
            Claim::Type(..) => {
                self.concept_for(claim).into_iter().for_each(|concept| self.add_label(node, concept, because))
            }
            Claim::Edge(_, property, _) | Claim::Value(_, property, _) => {
                let role = self.program.properties.get(&(property, matches!(claim, Claim::Value(..))));
                role.into_iter().for_each(|&role| self.graph.add_edge(role, node, other, because))
            }
            Claim::Same(..) => self.apply(Choice::Same(node, other), because),
            Claim::Different(..) => self.keep_apart(&[(node, because), (other, because)]),
        }
    }

    /// A claim about a property takes a program that reads values.
    pub fn deny(&mut self, claim: &Claim) {
        match *claim {
            Claim::Same(first, second) => self.assume(&Claim::Different(first, second)),
            Claim::Different(first, second) => self.assume(&Claim::Same(first, second)),
            _ => {
                let (node, because) = self.individual(claim.subject());
                claim.object().into_iter().for_each(|object| _ = self.individual(object));
                self.concept_for(claim).into_iter().for_each(|concept| self.add_label(node, concept.denied(), because))
            }
        }
    }

    /// From now on, where there is a choice, these are chosen last.
    pub fn doubt<'c>(&mut self, claims: impl IntoIterator<Item = &'c Claim>) {
        self.doubted.clear();
        for claim in claims {
            let doubt = (self.individual(claim.subject()).0, self.concept_for(claim));
            self.doubted.extend(doubt.1.map(|concept| (doubt.0, concept)));
        }
    }

    /// Whether the model has it.
    pub fn shows(&mut self, claim: &Claim) -> bool {
        let node = self.individual(claim.subject()).0;
        match *claim {
            Claim::Same(_, other) => node == self.individual(other).0,
            _ => self.concept_for(claim).is_some_and(|concept| self.graph.label(node, concept).is_some()),
        }
    }

    /// What the model has about an individual, each with whether every model does.
    pub fn findings(&mut self, individual: TermId) -> Vec<(Claim, bool)> {
        let (node, merges) = self.individual(individual);
        let read = |&(concept, because): &(Concept, Because)| {
            let template = self.template(Some(concept).filter(|concept| !concept.is_denial())?);
            let name = self.arguments(concept).first().map(|&name| &self.names[name as usize]);
            let claim = match (self.program.info(template).reading, name) {
                (Some(Reading::Class(class)), _) => Claim::Type(individual, class),
                (Some(Reading::Property(property)), Some(&Name::Individual(it))) => {
                    Claim::Edge(individual, property, it)
                }
                (Some(Reading::Property(property)), Some(Name::Value(it))) => {
                    Claim::Value(individual, property, it.clone())
                }
                (None, Some(&Name::Individual(it))) if template == Template::NAME && it < individual => {
                    Claim::Same(individual, it)
                }
                _ => return None,
            };
            Some((claim, because == Because::CERTAIN && merges == Because::CERTAIN))
        };
        self.graph[node].labels.iter().filter_map(read).collect()
    }

    /// The classes of each individual in the model, named or not.
    pub fn class_sets(&self) -> impl Iterator<Item = Vec<TermId>> {
        let class = |&(concept, _): &(Concept, Because)| match self.program.templates.get(concept.0 as usize)?.reading {
            Some(Reading::Class(class)) => Some(class),
            _ => None,
        };
        self.unblocked().into_iter().map(move |node| self.graph[node].labels.iter().filter_map(class).collect())
    }
}
