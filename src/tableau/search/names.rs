//! The names of roots, and the concepts that have names for their variables.

use super::graph::{CONSTANTS, Concept, Fate, Node};
use super::reasons::Because;
use super::{Name, Tableau};
use crate::model::{Unknown, Value};
use crate::tableau::program::{Meaning, Template};
use smallvec::SmallVec;

impl Tableau<'_> {
    fn instance_of(&self, concept: Concept) -> Option<&(Template, SmallVec<[u32; 2]>)> {
        self.instances.get_index((concept.0 as usize).checked_sub(self.program.templates.len())?)
    }

    #[inline]
    pub(super) fn template(&self, concept: Concept) -> Template {
        self.instance_of(concept).map_or(Template(concept.0), |instance| instance.0)
    }

    /// The names that its variables stand for.
    pub(super) fn arguments(&self, concept: Concept) -> &[u32] {
        self.instance_of(concept).map_or(&[], |instance| &instance.1)
    }

    pub(super) fn instance(&mut self, template: Template, arguments: &[u32]) -> Concept {
        if arguments.is_empty() {
            return template.into();
        }
        Concept((self.program.templates.len() + self.instances.insert_full((template, arguments.into())).0) as u32)
    }

    /// Another template, with the same names for its variables.
    #[inline]
    pub(super) fn sibling(&mut self, concept: Concept, template: Template) -> Concept {
        match self.instance_of(concept) {
            Some((_, arguments)) => self.instance(template, &arguments.clone()),
            None => template.into(),
        }
    }

    pub(super) fn name(&mut self, name: Name) -> u32 {
        self.names.insert_full(name).0 as u32
    }

    /// The node that has the name now, and why, if it has been given one.
    pub(super) fn find(&mut self, name: u32) -> Option<(Node, Because)> {
        let (mut node, mut because) = (self.graph.root(name)?, Because::CERTAIN);
        while let Fate::Merged(target, merge) = self.graph[node].fate {
            (node, because) = (target, self.reasons.union(because, merge));
        }
        Some((node, because))
    }

    /// The same, and makes a root for the name if it has none.
    pub(super) fn root(&mut self, name: u32) -> (Node, Because) {
        if let Some(found) = self.find(name) {
            return found;
        }
        let is_data = matches!(self.names[name as usize], Name::Value(_));
        let node = self.graph.add_node(None, Some(name), is_data, 1);
        let mut labels = vec![Template::ANY.into(), if is_data { Template::CONSTANT } else { Template::THING }.into()];
        match self.names[name as usize] {
            Name::Individual(individual) => {
                labels.extend(self.program.individuals.get(&individual).copied().map(Concept::from))
            }
            // A literal of an unknown datatype may be any value.
            Name::Value(Value::Opaque(ref literal)) => {
                let sets =
                    [Unknown::Datatype(literal.datatype().as_str().to_owned()), Unknown::Literal(literal.clone())];
                labels.extend(sets.iter().filter_map(|set| self.program.unknowns.get(set)).copied().map(Concept::from));
            }
            Name::Neighbour(..) => {}
            Name::Value(_) => self.graph.join_group(node, CONSTANTS, Because::CERTAIN),
        }
        let info = self.program.info(Template::NAME);
        let is_read = !info.triggers.is_empty() || !info.steps.is_empty() || !info.implied.is_empty();
        if (is_read || self.program.reads_names) && !matches!(self.names[name as usize], Name::Neighbour(..)) {
            labels.push(self.instance(Template::NAME, &[name]));
        }
        labels.into_iter().for_each(|label| self.add_label(node, label, Because::CERTAIN));
        (node, Because::CERTAIN)
    }

    pub(super) fn value_of(&self, node: Node) -> Option<&Value> {
        if let Name::Value(value) = &self.names[self.graph[node].name? as usize] { Some(value) } else { None }
    }

    /// The name of the individual or the value that the concept is, if it is one.
    pub(super) fn nominal(&mut self, concept: Concept) -> Option<u32> {
        match self.program.info(self.template(concept)).meaning {
            Meaning::Individual(individual) => Some(self.name(Name::Individual(individual))),
            Meaning::Literal(ref value) => Some(self.name(Name::Value(value.clone()))),
            Meaning::Variable => self.arguments(concept).first().copied(),
            _ => None,
        }
    }
}
