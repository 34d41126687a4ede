//! Which of a program's predicates stand for which of the ontology's names.

use crate::engine::{Atom, Concept, Engine, LastColumn, Node, Program, Role, Symbol, TableId};
use crate::model::vocabulary::{AXIOM_TYPES, NOTHING, SAME_AS, THING, is_reserved_property};
use crate::model::{Dictionary, Kinds, Property, TermId};
use crate::rewrite::Relation;
use rustc_hash::FxHashMap;

/// A property has one table for values that are individuals, and one for literals.
#[derive(Clone, Copy)]
pub(crate) struct PropertyTables {
    pub individuals: TableId,
    pub literals: TableId,
}

#[derive(Default)]
pub(crate) struct Symbols {
    /// The program so far.
    pub(super) program: Program,
    /// The IRI of each concept that has one.
    pub class_names: Vec<Option<TermId>>,
    pub classes: FxHashMap<TermId, Concept>,
    pub properties: FxHashMap<TermId, PropertyTables>,
    /// The property that each of those tables belongs to.
    pub property_names: FxHashMap<TableId, TermId>,
    /// The concept that says that an axiom, by position, is violated.
    pub clashes: FxHashMap<u32, Concept>,
    /// For clashes that take two individuals: the table of those pairs.
    pub clashing_pairs: FxHashMap<Concept, TableId>,
    singletons: FxHashMap<TermId, Concept>,
    arbitrary: FxHashMap<Property, Role>,
}

impl Symbols {
    pub(super) fn new(kinds: &Kinds) -> Self {
        let mut symbols = Self::default();
        symbols.classes.extend([(THING, Concept::THING), (NOTHING, Concept::NOTHING)]);
        kinds.classes.iter().for_each(|class| _ = symbols.class(class));
        kinds.properties.iter().for_each(|property| _ = symbols.tables(property));
        symbols
    }

    pub(super) fn finish(&mut self, terms: &Dictionary) -> Program {
        self.class_names = vec![None; self.program.concept_count()];
        for (&name, concept) in self.classes.iter().filter(|(name, _)| terms.is_iri(**name)) {
            self.class_names[concept.index()] = Some(name);
        }
        for (&name, tables) in &self.properties {
            self.property_names.extend([(tables.individuals, name), (tables.literals, name)]);
        }
        self.program.listed = AXIOM_TYPES.iter().filter_map(|name| self.classes.get(name)).copied().collect();
        std::mem::take(&mut self.program)
    }

    /// Gives predicates to the names that have come since compiling. No axiom mentions them.
    pub fn admit(&mut self, kinds: &Kinds, engine: &mut Engine) {
        kinds.classes.iter().for_each(|name| _ = self.admit_class(name, engine));
        kinds.properties.iter().for_each(|name| _ = self.admit_property(name, engine));
    }

    pub fn admit_class(&mut self, name: TermId, engine: &mut Engine) -> Concept {
        *self.classes.entry(name).or_insert_with(|| {
            self.class_names.push(Some(name));
            engine.new_concept()
        })
    }

    pub fn admit_property(&mut self, name: TermId, engine: &mut Engine) -> PropertyTables {
        *self.properties.entry(name).or_insert_with(|| {
            let [individuals, literals] = [(); 2].map(|()| engine.new_role().table());
            self.property_names.extend([(individuals, name), (literals, name)]);
            PropertyTables { individuals, literals }
        })
    }

    /// The predicates whose facts are triples of OWL's own vocabulary, and so may be further axioms.
    pub fn reserved(&self) -> impl Iterator<Item = Symbol> {
        let properties = self.properties.iter().filter(|(name, _)| is_reserved_property(**name) && **name != SAME_AS);
        let tables = properties.flat_map(|(_, tables)| [tables.individuals, tables.literals]).map(Symbol::Table);
        tables.chain(AXIOM_TYPES.iter().filter_map(|name| self.classes.get(name)).copied().map(Symbol::Concept))
    }

    pub(super) fn class(&mut self, name: TermId) -> Concept {
        *self.classes.entry(name).or_insert_with(|| self.program.new_concept())
    }

    fn tables(&mut self, name: TermId) -> PropertyTables {
        let mut new_table = || self.program.new_table(2, LastColumn::Free);
        *self
            .properties
            .entry(name)
            .or_insert_with(|| PropertyTables { individuals: new_table(), literals: new_table() })
    }

    pub(super) fn role(&mut self, relation: Relation) -> Role {
        match relation {
            Relation::Object(property) if property.is_inverse => {
                Role::of(self.tables(property.name).individuals).inverse()
            }
            Relation::Object(property) => Role::of(self.tables(property.name).individuals),
            Relation::Data(name) => Role::of(self.tables(name).literals),
            Relation::Arbitrary(property) => {
                *self.arbitrary.entry(property).or_insert_with(|| Role::of(self.program.new_table(2, LastColumn::Free)))
            }
        }
    }

    /// The concept whose one member is `term`.
    pub(super) fn singleton(&mut self, term: TermId) -> Concept {
        *self.singletons.entry(term).or_insert_with(|| {
            let concept = self.program.new_concept();
            self.program.facts.push(Atom::Is(concept, Node::named(term.0)));
            concept
        })
    }
}
