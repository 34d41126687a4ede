//! From a goal to the patterns that have its given facts.

use super::LazyClosure;
use super::shelf::Shelf;
use crate::engine::{Atom, Concept, Goal, Node, TableId, Want};
use crate::error::Error;
use crate::model::vocabulary::{SAME_AS, TYPE};
use crate::model::{Dictionary, Kinds, Pattern, TermId};
use crate::reasoner::facts::term;
use crate::reasoner::session::Session;
use crate::reasoner::shacl;
use crate::syntax::Mapping;

/// Reads matches until one shows that `wanted`, or else anything, is an individual.
fn read_individual(
    shelf: &mut Shelf,
    pattern: Pattern,
    wanted: Option<TermId>,
    mapping: &mut Mapping,
    terms: &mut Dictionary,
) -> Result<bool, Error> {
    let mut admitted = terms.len();
    shelf.read_until(pattern, terms, |triple, terms| {
        mapping.admit(terms, std::mem::replace(&mut admitted, terms.len()));
        mapping.shows_individual(triple, wanted, terms)
    })
}

pub(super) fn read_any_individual(
    shelf: &mut Shelf,
    mapping: &mut Mapping,
    terms: &mut Dictionary,
) -> Result<(), Error> {
    mapping.admit(terms, 0);
    let has_one = mapping.ontology.kinds.individuals.iter().next().is_some()
        || shelf.fresh.iter().any(|&triple| mapping.shows_individual(triple, None, terms));
    if !has_one {
        read_individual(shelf, [None; 3], None, mapping, terms)?;
    }
    Ok(())
}

/// Reads what the report warns of, which no goal may ask for: SHACL, and `owl:sameAs` on classes and properties.
pub(super) fn read_causes_of_warnings(shelf: &mut Shelf, kinds: &Kinds, terms: &mut Dictionary) -> Result<(), Error> {
    for pattern in shacl::patterns(terms) {
        shelf.read_until(pattern, terms, |_, _| true)?;
    }
    if shelf.triples.iter().any(|triple| triple.predicate == SAME_AS) {
        for name in kinds.classes.iter().chain(kinds.properties.iter()).map(Some) {
            shelf.read([name, Some(SAME_AS), None], terms)?;
            shelf.read([None, Some(SAME_AS), name], terms)?;
        }
    }
    Ok(())
}

impl LazyClosure {
    /// Reads whether the data uses a name that equals another as a class, and as a property.
    pub(super) fn read_uses_of_equal_names(&mut self) -> Result<(), Error> {
        let Session { engine, input, .. } = &mut self.session;
        let (equality, terms) = (engine.equality(), &mut input.dataset.terms);
        for name in equality.groups().flat_map(|group| equality.members(group)).filter_map(term) {
            if terms.is_iri(name) {
                self.shelf.read_until([None, Some(TYPE), Some(name)], terms, |_, _| true)?;
                self.shelf.read_until([None, Some(name), None], terms, |_, _| true)?;
            }
        }
        Ok(())
    }

    pub(super) fn read(&mut self, pattern: Pattern) -> Result<(), Error> {
        self.shelf.read(pattern, &mut self.session.input.dataset.terms)
    }

    /// `None` stands for any name.
    fn names(&self, want: Want) -> Vec<Option<TermId>> {
        let equality = self.session.engine.equality();
        want.node()
            .map_or(vec![None], |node| equality.members(equality.find(node)).filter_map(term).map(Some).collect())
    }

    pub(super) fn read_for(&mut self, goal: &Goal) -> Result<(), Error> {
        match *goal {
            Atom::Is(Concept::KNOWN, want) => self.read_known(want),
            Atom::Is(concept, want) => {
                let Some(&Some(class)) = self.session.symbols.class_names.get(concept.index()) else { return Ok(()) };
                let terms = &mut self.session.input.dataset.terms;
                match want {
                    Want::Every => self.read([None, Some(TYPE), Some(class)]),
                    Want::Any => {
                        let is_data = |triple, _: &Dictionary| !self.session.mapping.is_syntax(triple);
                        self.shelf.read_until([None, Some(TYPE), Some(class)], terms, is_data).map(drop)
                    }
                    // One lookup serves the many goals about one individual.
                    Want::Just(_) => {
                        self.names(want).into_iter().try_for_each(|name| self.read([name, Some(TYPE), None]))
                    }
                }
            }
            // Anything may be what keeps two individuals apart.
            Atom::Row(table, _) if table == self.session.values.plan.differences => self.read([None; 3]),
            Atom::Row(table, ref ends) if ends.len() == 2 => {
                self.read_edges(table, [ends[0], ends[1]], goal.is_boolean())
            }
            Atom::Row(..) => Ok(()),
            Atom::Same([Want::Just(node), _]) => self.read_names(node),
            Atom::Same(_) => self.read([None, Some(SAME_AS), None]),
        }
    }

    fn read_known(&mut self, want: Want) -> Result<(), Error> {
        if want == Want::Every {
            return self.read([None; 3]);
        }
        for name in self.names(want) {
            self.make_room();
            let Session { mapping, input, .. } = &mut self.session;
            for pattern in [[name, None, None], [None, None, name]] {
                if read_individual(&mut self.shelf, pattern, name, mapping, &mut input.dataset.terms)? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn read_edges(&mut self, table: TableId, ends: [Want; 2], is_boolean: bool) -> Result<(), Error> {
        let table = self.session.engine.closure_of(table);
        let Some(&property) = self.session.symbols.property_names.get(&table) else { return Ok(()) };
        let wants_literal = self.session.symbols.properties[&property].literals == table;
        let [subjects, mut objects] = ends.map(|want| self.names(want));
        let is_exact = subjects.len().min(objects.len()) == 1;
        if !is_exact {
            objects = vec![None];
        }
        let Session { mapping, input, .. } = &mut self.session;
        let is_enough = |triple, terms: &Dictionary| {
            is_boolean && is_exact && !mapping.is_syntax(triple) && terms.is_literal(triple.object) == wants_literal
        };
        for pattern in
            subjects.iter().flat_map(|&name| objects.iter().map(move |&object| [name, Some(property), object]))
        {
            if self.shelf.read_until(pattern, &mut input.dataset.terms, is_enough)? {
                break;
            }
        }
        Ok(())
    }

    /// Follows `owl:sameAs` to its end at once, since each merge makes the goals about a group start over.
    fn read_names(&mut self, node: Node) -> Result<(), Error> {
        let mut open: Vec<TermId> = self.names(Want::Just(node)).into_iter().flatten().collect();
        while let Some(name) = open.pop() {
            let (terms, first_new) = (&mut self.session.input.dataset.terms, self.shelf.fresh.len());
            if !terms.is_literal(name) {
                self.shelf.read([Some(name), Some(SAME_AS), None], terms)?;
                self.shelf.read([None, Some(SAME_AS), Some(name)], terms)?;
                open.extend(self.shelf.fresh[first_new..].iter().flat_map(|triple| [triple.subject, triple.object]));
            }
        }
        Ok(())
    }
}
