//! The restrictions on [simple roles and on the property hierarchy](https://www.w3.org/TR/owl2-syntax/#Global_Restrictions_on_Axioms_in_OWL_2_DL).
//!
//! Neither tells a property from its inverse, so all here is about names.

use super::{Code, Finding};
use crate::model::vocabulary::{BOTTOM_OBJECT_PROPERTY, TOP_OBJECT_PROPERTY};
use crate::model::{Axiom, Characteristic, Class, Dataset, Document, Ontology, Property, PropertyKind, TermId};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

#[derive(Clone, Default)]
pub(crate) struct Roles {
    /// Each property's direct superproperties.
    supers: FxHashMap<TermId, Vec<TermId>>,
    /// The head of each chain that a property must come before.
    heads: FxHashMap<TermId, Vec<TermId>>,
    /// The same pairs, after the position of their axiom.
    links: Vec<(usize, TermId, TermId)>,
    composite: Vec<TermId>,
    /// The properties that must be simple, after the position of the axiom that says so.
    restricted: Vec<(usize, TermId)>,
}

/// Everything that can be reached, each with what it was reached from.
fn reach(starts: &[TermId], edges: &[&FxHashMap<TermId, Vec<TermId>>]) -> IndexMap<TermId, TermId> {
    let mut reached: IndexMap<TermId, TermId> = starts.iter().map(|&start| (start, start)).collect();
    let mut next = 0;
    while let Some((&from, _)) = reached.get_index(next) {
        for &to in edges.iter().filter_map(|edges| edges.get(&from)).flatten() {
            reached.entry(to).or_insert(from);
        }
        next += 1;
    }
    reached
}

/// From the start to `end`.
fn way_to(end: TermId, reached: &IndexMap<TermId, TermId>) -> Vec<TermId> {
    let mut way: Vec<TermId> =
        std::iter::successors(Some(end), |it| Some(reached[it]).filter(|from| from != it)).collect();
    way.reverse();
    way
}

impl Roles {
    /// For questions about the hierarchy: its findings would all have position 0.
    pub fn of(document: &Document) -> Self {
        let mut roles = Self::default();
        document.axioms().for_each(|axiom| roles.add(0, axiom, &document.ontology));
        roles
    }

    pub fn add(&mut self, position: usize, axiom: &Axiom, ontology: &Ontology) {
        use Characteristic::*;
        let mut include = |sub: Property, sup: Property| self.supers.entry(sub.name).or_default().push(sup.name);
        match *axiom {
            _ if ontology.kind_of(axiom) != PropertyKind::Object => {}
            Axiom::SubPropertyOf(sub, sup) => include(sub, sup),
            Axiom::PropertyChain(ref links, head) if links.len() == 1 => include(links[0], head),
            Axiom::EquivalentProperties(first, second) | Axiom::InverseProperties(first, second) => {
                include(first, second);
                include(second, first);
            }
            Axiom::PropertyChain(ref links, head) if head.name != TOP_OBJECT_PROPERTY => {
                self.composite.push(head.name);
                let ordered = match &links[..] {
                    both if both == [head, head] => &[],
                    [first, rest @ ..] if *first == head => rest,
                    [rest @ .., last] if *last == head => rest,
                    all => all,
                };
                for link in ordered {
                    self.heads.entry(link.name).or_default().push(head.name);
                    self.links.push((position, link.name, head.name));
                }
            }
            Axiom::Characteristic(Transitive, property) => self.composite.push(property.name),
            Axiom::Characteristic(Functional | InverseFunctional | Irreflexive | Asymmetric, property) => {
                self.restricted.push((position, property.name))
            }
            Axiom::DisjointProperties(ref all) => self.restricted.extend(all.iter().map(|it| (position, it.name))),
            _ => {}
        }
        for (class, _) in ontology.parts_of(axiom) {
            if let Class::Cardinality(_, _, property, _) | Class::HasSelf(property) = class {
                self.restricted.push((position, property.name));
            }
        }
        self.restricted.dedup();
    }

    pub fn restricted(&self) -> impl Iterator<Item = TermId> {
        self.restricted.iter().map(|it| it.1)
    }

    /// The property itself, and all that are said to be above it.
    pub fn above(&self, property: TermId) -> impl Iterator<Item = TermId> + use<> {
        reach(&[property], &[&self.supers]).into_keys()
    }

    /// Each property that is not simple, with a subproperty that is to blame.
    pub fn non_simple(&self) -> IndexMap<TermId, TermId> {
        reach(&[&self.composite[..], &[TOP_OBJECT_PROPERTY, BOTTOM_OBJECT_PROPERTY]].concat(), &[&self.supers])
    }

    /// The specification lets a cycle pass if it changes between chains and subproperties more than once. That is no
    /// more regular than any other, and is reported too.
    pub fn violations(&self, dataset: &Dataset) -> Vec<Finding> {
        let spell = |way: &[TermId]| way.iter().map(|&name| dataset.short_name(name)).collect::<Vec<_>>().join(" → ");
        let (mut findings, non_simple) = (Vec::new(), self.non_simple());
        for &(position, name) in self.restricted.iter().filter(|it| non_simple.contains_key(&it.1)) {
            let cause = match way_to(name, &non_simple)[..] {
                [TOP_OBJECT_PROPERTY | BOTTOM_OBJECT_PROPERTY] => "is built in".to_owned(),
                [_] => "is transitive or the head of a chain".to_owned(),
                ref way => format!("is above one that is transitive or the head of a chain: {}", spell(way)),
            };
            findings.push(
                Code::NonSimpleProperty.at(position, format!("{} must be simple here, but {cause}", spell(&[name]))),
            );
        }
        for links in self.links.chunk_by(|a, b| (a.0, a.2) == (b.0, b.2)) {
            let (position, _, head) = links[0];
            let reached = reach(&[head], &[&self.supers, &self.heads]);
            if let Some(&(_, link, _)) = links.iter().find(|link| reached.contains_key(&link.1)) {
                let cycle = spell(&[vec![link], way_to(link, &reached)].concat());
                findings.push(
                    Code::IrregularChains.at(position, format!("each of these helps to define the next: {cycle}")),
                );
            }
        }
        findings
    }
}
