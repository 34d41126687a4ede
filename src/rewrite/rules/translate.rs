//! One conclusion of a rule as an inclusion or as a chain.

use super::Outcome;
use super::query::{Edge, Query, Roller, Schemas, is_free};
use super::split::{Head, Implication, split};
use crate::analysis::Roles;
use crate::model::vocabulary::{THING, TOP_OBJECT_PROPERTY};
use crate::model::{Argument, Axiom, Class, ClassId, Dataset, Ontology, Property, RuleAtom, TermId};
use crate::rewrite::workshop::Workshop;
use oxigraph::model::LiteralRef;

const CYCLE: &str = "its variables make a cycle, which takes a role conjunction, and OWL 2 has none";
const LOOP: &str = "it has a loop on a property that is not simple, where OWL 2 allows no self restriction";
const SEVERAL: &str = "its head relates several variables in a way that no property inclusion does";
const UNNAMED_CYCLE: &str = "the variables that only its head has make a cycle";
/// With more variables, the nominal schemas are few but perhaps not the fewest.
const MAX_SEARCHED_VARIABLES: usize = 12;

pub(super) struct Translator<'a> {
    pub ontology: &'a mut Ontology,
    pub dataset: &'a mut Dataset,
    /// Of the ontology, with the translations so far.
    pub roles: &'a mut Roles,
}

/// Whether the sides are trees once these variables are nominal schemas, and one root at most is left free.
fn fits(implication: &Implication, schemas: &[TermId], is_simple: &impl Fn(Property) -> bool) -> bool {
    let is_free = |node: Argument| node.variable().is_some_and(|name| !schemas.contains(&name));
    implication.roots().into_iter().filter(|&root| is_free(root)).count() <= 1
        && implication.body.is_forest(is_free, is_simple)
        && !matches!(&implication.head, Head::Query(head) if !head.is_forest(is_free, is_simple))
}

/// The variables that come first stay free where there is a choice.
fn fewest_schemas(implication: &Implication, is_simple: &impl Fn(Property) -> bool) -> Vec<TermId> {
    let mut variables = implication.variables();
    if variables.len() > MAX_SEARCHED_VARIABLES {
        for name in variables.clone() {
            let others: Vec<TermId> = variables.iter().copied().filter(|&other| other != name).collect();
            variables = if fits(implication, &others, is_simple) { others } else { variables };
        }
        return variables;
    }
    let mut sets: Vec<u32> = (0..1 << variables.len()).collect();
    sets.sort_by_key(|set| (set.count_ones(), set.reverse_bits()));
    let members =
        |set: u32| (0..).zip(&variables).filter(|it| set >> it.0 & 1 == 1).map(|it| *it.1).collect::<Vec<_>>();
    sets.into_iter()
        .map(members)
        .find(|schemas| fits(implication, schemas, is_simple))
        .unwrap_or_else(|| variables.clone())
}

impl Translator<'_> {
    fn is_simple(&self) -> impl Fn(Property) -> bool + use<> {
        let non_simple = self.roles.non_simple();
        move |property| !non_simple.contains_key(&property.name)
    }

    pub fn split(&mut self, body: &[RuleAtom], head: &[RuleAtom]) -> Result<Vec<Implication>, &'static str> {
        let implications = split(body, head, self.ontology, &mut self.dataset.terms)?;
        let is_possible = implications.iter().all(|it| fits(it, &it.variables(), &self.is_simple()));
        if is_possible { Ok(implications) } else { Err(UNNAMED_CYCLE) }
    }

    pub fn translate(&mut self, implication: &Implication) -> Outcome {
        let (variables, is_simple) = (implication.variables(), self.is_simple());
        let is_variable = |node: Argument| node.variable().is_some();
        let schemas = fewest_schemas(implication, &is_simple);
        let obstacle = match &implication.head {
            _ if schemas.is_empty() => None,
            _ if !implication.body.is_forest(is_variable, |_| true) => Some(CYCLE.to_owned()),
            _ if !implication.body.is_forest(is_variable, &is_simple) => Some(LOOP.to_owned()),
            Head::Query(head) if !head.is_forest(is_variable, |_| true) => Some(CYCLE.to_owned()),
            Head::Query(head) if !head.is_forest(is_variable, &is_simple) => Some(LOOP.to_owned()),
            Head::Query(head) if head.edges.len() == 1 => match self.chain(&implication.body, head.edges[0]) {
                Ok(axioms) => return Outcome { axioms, free: variables, ..Outcome::default() },
                Err(obstacle) => Some(obstacle),
            },
            _ => Some(SEVERAL.to_owned()),
        };
        let axiom = self.inclusion(implication, &schemas);
        self.roles.add(0, &axiom, self.ontology);
        let free = variables.into_iter().filter(|name| !schemas.contains(name)).collect();
        let is_used =
            |name: &TermId| matches!(&implication.head, Head::Query(head) if head.variables().any(|it| it == *name));
        let existentials = implication.existentials.iter().copied().filter(is_used).collect();
        Outcome { axioms: vec![axiom], obstacle, schemas, free, existentials, ..Outcome::default() }
    }

    /// The ids of the nominal schemas in the class atoms.
    fn taken_ids(&self, queries: &[&Query]) -> Vec<TermId> {
        // Any axiom will do that lists them.
        let classes = Axiom::DisjointClasses(queries.iter().flat_map(|query| &query.types).map(|it| it.1).collect());
        self.ontology
            .parts_of(&classes)
            .filter_map(|(class, _)| if let Class::Variable(id) = *class { Some(id) } else { None })
            .collect()
    }

    fn schemas(&mut self, names: &[TermId], mut taken: Vec<TermId>) -> Schemas {
        let mut schemas = Schemas::default();
        for &name in names {
            let mut text = self.dataset.terms.local_name(name).to_owned();
            while taken.contains(&self.dataset.terms.intern(LiteralRef::from(&*text))) {
                text.push('_');
            }
            let id = self.dataset.terms.intern(LiteralRef::from(&*text));
            taken.push(id);
            schemas.insert(name, self.ontology.intern_class(Class::Variable(id)));
        }
        schemas
    }

    /// Both sides, rolled up into the head's free variable.
    fn inclusion(&mut self, implication: &Implication, names: &[TermId]) -> Axiom {
        let head = if let Head::Query(head) = &implication.head { head.clone() } else { Query::default() };
        let (schemas, roots) = (self.schemas(names, self.taken_ids(&[&implication.body, &head])), implication.roots());
        let root = roots.iter().copied().find(|&root| is_free(root, &schemas)).unwrap_or(roots[0]);
        let mut body = Roller::new(implication.body.clone(), &schemas, self.ontology);
        let tested = [vec![body.roll(root)], body.elsewhere()].concat();
        let mut roller = Roller::new(head, &schemas, self.ontology);
        let concluded = match implication.head {
            Head::Query(_) => [roller.said_of(root), roller.elsewhere()].concat(),
            Head::Equality(pair, is_same) => {
                let other = roller.roll(if pair[0] == root { pair[1] } else { pair[0] });
                vec![if is_same { other } else { self.ontology.intern_class(Class::ComplementOf(other)) }]
            }
        };
        Axiom::SubClassOf(self.ontology.intersection(tested), self.ontology.intersection(concluded))
    }

    /// The way between the head's variables as a chain, with a loop for whatever else is said of each stop.
    fn chain(&mut self, body: &Query, head: Edge) -> Result<Vec<Axiom>, String> {
        if !self.taken_ids(&[body]).is_empty() {
            return Err("it has nominal schemas already, which must stay in one axiom".to_owned());
        }
        let reached = body.reach(head.from, |node| node.variable().is_some());
        let leading_to = |node: Argument| reached.iter().find(|it| it.0 == node)?.1;
        let mut way: Vec<Edge> = std::iter::successors(leading_to(head.to), |edge| leading_to(edge.from)).collect();
        way.reverse();
        way.extend(way.is_empty().then_some(Edge { property: Property::named(TOP_OBJECT_PROPERTY), ..head }));
        let (mut rest, schemas) = (body.clone(), Schemas::default());
        rest.edges.retain(|edge| !way.contains(edge) && !way.contains(&edge.reversed()));
        let stops: Vec<Argument> = [head.from].into_iter().chain(way.iter().map(|edge| edge.to)).collect();
        let mut roller = Roller::new(rest, &schemas, self.ontology);
        stops.iter().for_each(|&stop| roller.place(stop));
        let mut classes: Vec<ClassId> = stops.iter().map(|&stop| roller.roll(stop)).collect();
        let elsewhere = roller.elsewhere();
        classes[0] = self.ontology.intersection([classes[0]].into_iter().chain(elsewhere));

        let mut workshop =
            Workshop { ontology: self.ontology, terms: &mut self.dataset.terms, definitions: Vec::new() };
        let (mut links, mut axioms) = (Vec::new(), Vec::new());
        for (position, class) in classes.into_iter().enumerate() {
            if *workshop.ontology.class(class) != Class::Named(THING) {
                let link = workshop.fresh_property("self");
                axioms.push(Axiom::SubClassOf(class, workshop.ontology.intern_class(Class::HasSelf(link))));
                links.push(link);
            }
            links.extend(way.get(position).map(|edge| edge.property));
        }
        axioms.push(if let [only] = links[..] {
            Axiom::SubPropertyOf(only, head.property)
        } else {
            Axiom::PropertyChain(links, head.property)
        });
        let (mut roles, before) = (self.roles.clone(), self.roles.violations(self.dataset));
        axioms.iter().for_each(|axiom| roles.add(1, axiom, self.ontology));
        let after = roles.violations(self.dataset);
        match after
            .iter()
            .rev()
            .find(|new| before.iter().all(|old| old.message != new.message))
            .or(after.get(before.len()))
        {
            Some(new) => Err(format!("a chain would break OWL 2's global restrictions, as {}", new.message)),
            None => {
                *self.roles = roles;
                Ok(axioms)
            }
        }
    }
}
