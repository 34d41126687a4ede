//! The class and property hierarchies: whatever follows for an arbitrary member, or an arbitrary pair.

use super::cases::Wanted;
use super::{Session, Signature, Taxonomy};
use crate::engine::{Atom, Batch, Concept, Node, Role, TableId};
use crate::error::Error;
use crate::model::vocabulary::*;
use crate::model::{PropertyKind, TermId, Triple};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub(super) fn is_ordinary(property: TermId) -> bool {
    !matches!(property, TOP_OBJECT_PROPERTY | BOTTOM_OBJECT_PROPERTY | TOP_DATA_PROPERTY | BOTTOM_DATA_PROPERTY)
}

/// Sorted.
pub(crate) fn hierarchy_triples(classes: &Taxonomy, properties: &Taxonomy) -> Vec<Triple> {
    let mut triples = classes.triples(SUB_CLASS_OF, Some(EQUIVALENT_CLASS));
    triples.extend(properties.triples(SUB_PROPERTY_OF, Some(EQUIVALENT_PROPERTY)));
    triples.par_sort_unstable();
    triples
}

impl Session<'_> {
    /// The triples of both hierarchies, sorted, and the names that were reasoned about. Where case splits are
    /// allowed, the engine also gets the facts that take them.
    pub fn hierarchies(&mut self) -> Result<(Vec<Triple>, Signature), Error> {
        // Properties first: what their tests conclude then has no class's witness to spread to.
        let (mut properties, mut classes) = (self.property_hierarchy()?, self.class_hierarchy()?);
        self.split_cases(Wanted { facts: true, classes: Some(&mut classes), properties: Some(&mut properties) })?;
        self.values.output_doubts.clear();
        let kinds = &self.mapping.ontology.kinds;
        let is_empty =
            |&name: &TermId| matches!(properties.supers(name), [BOTTOM_OBJECT_PROPERTY | BOTTOM_DATA_PROPERTY]);
        let signature = Signature {
            individuals: kinds.individuals.clone(),
            classes: classes.names().chain([NOTHING]).collect(),
            unsatisfiable: classes
                .names()
                .filter(|&class| classes.supers(class) == [NOTHING])
                .chain([NOTHING])
                .collect(),
            properties: properties.names().filter(|&name| name != DIFFERENT_FROM).collect(),
            data_properties: properties.names().filter(|&name| kinds.of_property(name) == PropertyKind::Data).collect(),
            empty_properties: properties.names().filter(is_empty).collect(),
        };
        Ok((hierarchy_triples(&classes, &properties), signature))
    }

    pub fn class_hierarchy(&mut self) -> Result<Taxonomy, Error> {
        let named =
            (0..).map(Concept).zip(&self.symbols.class_names).filter_map(|(concept, name)| Some(((*name)?, concept)));
        let is_in_use = |name| name == THING || name != NOTHING && self.mapping.ontology.kinds.classes.contains(name);
        let mut classes: Vec<(TermId, Concept)> = named.filter(|&(name, _)| is_in_use(name)).collect();
        classes.sort_unstable();
        let witnesses = self.engine.witnesses_for(classes.iter().map(|&(_, concept)| concept));
        self.saturate()?;
        let mut supers: Vec<Vec<TermId>> = witnesses.par_iter().map(|&witness| self.classes_of(witness)).collect();
        // Where having a member would tell something about named individuals, that must not leak to other classes.
        let conditional = self.engine.conditional_witnesses();
        for (supers, &witness) in supers.iter_mut().zip(&witnesses).filter(|(_, witness)| conditional.contains(witness))
        {
            *supers = self.suppose(|session| {
                session.engine.inhabit(vec![witness]);
                session
                    .saturate()
                    .map(|()| if session.engine.is_refuted() { vec![NOTHING] } else { session.classes_of(witness) })
            })?;
        }
        Ok(classes.into_iter().map(|(name, _)| name).zip(supers).collect())
    }

    fn classes_of(&self, witness: Node) -> Vec<TermId> {
        let types = self.engine.types(self.engine.equality().find(witness));
        let mut classes: Vec<TermId> =
            types.iter().filter_map(|concept| self.symbols.class_names[concept.index()]).collect();
        classes.sort_unstable();
        if classes.contains(&NOTHING) { vec![NOTHING] } else { classes }
    }

    pub fn property_hierarchy(&mut self) -> Result<Taxonomy, Error> {
        let tables = self.symbols.properties.iter().filter(|(name, _)| is_ordinary(**name));
        let names: FxHashMap<TableId, TermId> =
            tables.flat_map(|(&name, tables)| [(tables.individuals, name), (tables.literals, name)]).collect();
        let properties: Vec<TermId> = self
            .mapping
            .ontology
            .kinds
            .properties
            .iter()
            .filter(|&name| is_ordinary(name) && !is_reserved_property(name))
            .collect();
        let supers = properties.into_iter().map(|name| Ok((name, self.properties_above(name, &names)?)));
        supers.collect()
    }

    fn properties_above(&mut self, name: TermId, names: &FxHashMap<TableId, TermId>) -> Result<Vec<TermId>, Error> {
        let mut above = self.suppose(|session| session.properties_of_a_pair(name, names))?;
        if let Some(&arbitrary) = self.values.plan.arbitrary_values.get(&name) {
            above.extend(self.properties_of_every_value(name, arbitrary, &above, names)?);
        }
        above.sort_unstable();
        above.dedup();
        Ok(if above.contains(&BOTTOM_DATA_PROPERTY) { vec![BOTTOM_DATA_PROPERTY] } else { above })
    }

    fn properties_of_a_pair(&mut self, name: TermId, names: &FxHashMap<TableId, TermId>) -> Result<Vec<TermId>, Error> {
        let (tables, kind) = (self.symbols.properties[&name], self.mapping.ontology.kinds.of_property(name));
        let (table, target_sort, bottom) = match kind {
            PropertyKind::Data => (tables.literals, Concept::LITERAL, BOTTOM_DATA_PROPERTY),
            _ => (tables.individuals, Concept::ENDPOINT, BOTTOM_OBJECT_PROPERTY),
        };
        let pair @ [source, target] = [self.engine.new_constant(), self.engine.new_constant()];
        let facts = [
            Atom::edge(Role::of(table), source, target),
            Atom::Is(Concept::ENDPOINT, source),
            Atom::Is(target_sort, target),
        ];
        // Rules compare values through their identities.
        let identity = Atom::edge(Role::of(self.values.plan.identities), target, target);
        self.engine.insert(vec![Batch::of(facts.into_iter().chain((kind == PropertyKind::Data).then_some(identity)))]);
        self.saturate()?;
        let engine = &self.engine;
        if engine.is_refuted() && kind != PropertyKind::Annotation {
            return Ok(vec![bottom]);
        }
        let row = pair.map(|node| engine.equality().find(node));
        // If the pair has become a named one, its rows may be older than the test.
        let candidates: Vec<TableId> =
            if row == pair { engine.changed_tables().collect() } else { names.keys().copied().collect() };
        Ok(candidates
            .into_iter()
            .filter_map(|table| names.get(&table).filter(|_| engine.table(table).contains(&row)))
            .copied()
            .collect())
    }
}
