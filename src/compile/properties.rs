//! Axioms about properties and about lists of individuals, which are rules as they stand.

use super::Compiler;
use super::body::Body;
use super::roles::{Chain, RoleAnalysis, RoleUses};
use crate::analysis::binding_fault;
use crate::engine::{Atom, Concept, LastColumn, Node, Role, Var};
use crate::model::vocabulary::{DIFFERENT_FROM, SAME_AS, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY, is_reserved_property};
use crate::model::{Axiom, Characteristic, Property, TermId};
use crate::rewrite::{ConditionId, Consequence, ConsequenceId, Relation};
use smallvec::{SmallVec, smallvec};

const TOP_PROPERTY: &str = "it would relate everything to everything";
const X: Var = Var::SUBJECT;
const Y: Var = Var(1);

fn is_top(property: Property) -> bool {
    matches!(property.name, TOP_OBJECT_PROPERTY | TOP_DATA_PROPERTY)
}

impl Compiler<'_> {
    pub(super) fn compile_property_axioms(&mut self) {
        let ontology = self.ontology;
        for axiom in &ontology.axioms {
            let transitive = match *axiom {
                Axiom::Characteristic(Characteristic::Transitive, property) => property,
                Axiom::PropertyChain(ref links, head) if links[..] == [head, head] => head,
                _ => continue,
            };
            let (table, basis) = (self.object_role(transitive).table(), self.program().new_table(2, LastColumn::Free));
            self.program().tables[table.index()].basis = Some(basis);
        }
        let mut uses = self.role_uses();
        for (position, axiom) in (0..).zip(&ontology.axioms) {
            self.origin = Some(position);
            match *axiom {
                Axiom::SubPropertyOf(sub, sup) => self.include_property(sub, sup, &mut uses),
                Axiom::EquivalentProperties(first, second) => self.equate_properties(first, second, &mut uses),
                Axiom::InverseProperties(first, second) => self.equate_properties(first, second.inverse(), &mut uses),
                Axiom::Characteristic(Characteristic::Symmetric, property) => {
                    self.include_property(property, property.inverse(), &mut uses)
                }
                Axiom::Characteristic(Characteristic::Transitive, property) => {
                    self.add_chain(&[property, property], property, &mut uses)
                }
                Axiom::PropertyChain(ref links, head) => self.add_chain(links, head, &mut uses),
                _ => {}
            }
        }
        self.origin = None;
        self.add_arbitrary_values(&mut uses);
        uses.role_count = self.program().tables.len() * 2;
        self.program().role_inclusions.clone_from(&uses.inclusions);
        self.roles = RoleAnalysis::new(uses);

        for (position, axiom) in (0..).zip(&ontology.axioms) {
            self.origin = Some(position);
            match *axiom {
                Axiom::Characteristic(Characteristic::Asymmetric, property) => {
                    self.keep_apart(property, property.inverse())
                }
                Axiom::Characteristic(Characteristic::InverseFunctional, property) => self.add_literal_key(property),
                Axiom::Characteristic(Characteristic::Functional, property) => self.add_literal_key(property.inverse()),
                Axiom::SubPropertyOf(_, sup) | Axiom::PropertyChain(_, sup) => self.check_reserved(sup),
                Axiom::EquivalentProperties(first, second) => {
                    [first, second].into_iter().for_each(|it| self.check_reserved(it))
                }
                Axiom::DisjointProperties(ref properties) => {
                    for (index, &first) in properties.iter().enumerate() {
                        properties[..index].iter().for_each(|&second| self.keep_apart(first, second));
                    }
                }
                // These are reported as weakened.
                Axiom::HasKey(..) | Axiom::Rule(..) if binding_fault(axiom, ontology).is_some() => {}
                Axiom::HasKey(class, ref properties) => self.add_key(self.horn.tested[&(position, class)], properties),
                Axiom::Rule(ref body, ref head) => self.add_swrl_rule(position, body, head),
                Axiom::DifferentIndividuals(ref individuals) => self.add_different(individuals),
                _ => {}
            }
        }
        self.origin = None;
        let different = self.object_role(Property::named(DIFFERENT_FROM));
        self.add_rule(Body::from_iter([Atom::edge(different, X, X)]), Atom::Is(Concept::NOTHING, X));
        let same = self.object_role(Property::named(SAME_AS));
        self.add_rule(Body::from_iter([Atom::edge(same, X, Y)]), Atom::Same([X, Y]));
    }

    pub(super) fn object_role(&mut self, property: Property) -> Role {
        self.symbols.role(Relation::Object(property))
    }

    /// Collects the roles that the Horn statements conclude something with.
    fn role_uses(&mut self) -> RoleUses {
        let horn = self.horn;
        let mut uses =
            RoleUses { top: Some(self.object_role(Property::named(TOP_OBJECT_PROPERTY))), ..RoleUses::default() };
        let is_nominal =
            |id: &ConsequenceId| matches!(horn.consequence(*id), Consequence::Term(_) | Consequence::Variable(_));
        uses.has_bare_nominals = horn.statements.iter().any(|(_, then, _)| is_nominal(then));
        for consequence in horn.consequences() {
            match *consequence {
                Consequence::Some(Relation::Data(_), filler) if is_nominal(&filler) => {}
                Consequence::Some(relation, filler) if is_nominal(&filler) => {
                    uses.jumping.push(self.symbols.role(relation))
                }
                Consequence::Some(relation, filler) | Consequence::Two(relation, filler, _) => {
                    let role = self.symbols.role(relation);
                    uses.existential.push(role);
                    uses.has_bare_nominals |= is_nominal(&filler);
                    if let Relation::Arbitrary(property) = relation {
                        let sup = self.object_role(property);
                        self.include_role(role, sup, &mut uses);
                    }
                }
                Consequence::Loop(relation) => uses.looping.push(self.symbols.role(relation)),
                Consequence::AtMostOne(relation, _) => uses.counted.push(self.symbols.role(relation)),
                Consequence::All(ref parts) | Consequence::Either(ref parts) => {
                    uses.has_bare_nominals |= parts.iter().any(is_nominal)
                }
                Consequence::If(_, then) | Consequence::Only(_, then) => uses.has_bare_nominals |= is_nominal(&then),
                _ => {}
            }
        }
        uses
    }

    pub(super) fn include_role(&mut self, sub: Role, sup: Role, uses: &mut RoleUses) {
        if sub != sup {
            uses.inclusions.push((sub, sup));
            let rule = |sub, sup| (Body::from_iter([Atom::edge(sub, X, Y)]), Atom::edge(sup, X, Y));
            let (body, head) = rule(sub, sup);
            match self.basis(sub).zip(self.basis(sup)).map(|(sub, sup)| rule(sub, sup)) {
                Some((basis_body, basis_head)) => {
                    self.add_rule(basis_body, basis_head);
                    self.add_closing_rule(body, head);
                }
                None => self.add_rule(body, head),
            }
        }
    }

    fn equate_properties(&mut self, first: Property, second: Property, uses: &mut RoleUses) {
        self.include_property(first, second, uses);
        self.include_property(second, first, uses);
    }

    fn include_property(&mut self, sub: Property, sup: Property, uses: &mut RoleUses) {
        if is_top(sup) {
            return;
        } else if is_top(sub) {
            return self.leave_out(TOP_PROPERTY);
        }
        let both_sorts =
            [(Relation::Object(sub), Relation::Object(sup)), (Relation::Data(sub.name), Relation::Data(sup.name))];
        for &(sub, sup) in &both_sorts[..if sub.is_inverse || sup.is_inverse { 1 } else { 2 }] {
            let (sub, sup) = (self.symbols.role(sub), self.symbols.role(sup));
            self.include_role(sub, sup, uses);
        }
    }

    fn add_chain(&mut self, links: &[Property], head: Property, uses: &mut RoleUses) {
        if let [only] = *links {
            return self.include_property(only, head, uses);
        } else if is_top(head) {
            return;
        } else if links.iter().copied().any(is_top) {
            return self.leave_out(TOP_PROPERTY);
        }
        let chain = Chain {
            links: links.iter().map(|&link| self.object_role(link)).collect(),
            head: self.object_role(head),
            origin: self.origin,
        };
        let path = |links: &[Role]| {
            Body::from_iter((0..).zip(links).map(|(step, &link)| Atom::edge(link, Var(step), Var(step + 1))))
        };
        let conclusion = Atom::edge(chain.head, X, Var(links.len() as u32));
        match self.basis(chain.head).filter(|_| chain.is_transitivity()) {
            // Joining the closure with itself would find each pair once for every node between.
            Some(basis) => self.add_closing_rule(path(&[basis, chain.head]), conclusion),
            None => self.add_rule(path(&chain.links), conclusion),
        }
        uses.chains.extend([chain.mirrored(), chain]);
    }

    /// R(x, y), S(x, y)  ⟹  ⊥
    fn keep_apart(&mut self, first: Property, second: Property) {
        if is_top(first) || is_top(second) {
            return self.leave_out(TOP_PROPERTY);
        }
        let (clash, pairs) = self.pair_clash(self.origin);
        let roles = [first, second].map(|property| self.object_role(property));
        roles.iter().for_each(|&role| self.require_simple(role));
        self.program().disjoint_roles.push((roles[0], roles[1], clash));
        self.add_rule(Body::from_iter(roles.map(|role| Atom::edge(role, X, Y))), Atom::edge(pairs, X, Y));
        if [first, second].iter().all(|&property| self.has_literals(property)) {
            let roles = [first, second].map(|property| self.symbols.role(Relation::Data(property.name)));
            self.program().disjoint_roles.push((roles[0], roles[1], clash));
            let mut body = Body::default();
            let value = body.fresh();
            let literals = [first, second].map(|property| self.require_value(&mut body, property.name, X, value));
            self.add_rule(body, Atom::edge(pairs, X, literals[0]));
        }
    }

    fn has_literals(&self, property: Property) -> bool {
        !property.is_inverse && self.ontology.kinds.literal_valued.contains(property.name)
    }

    /// C(x), P₁(x, v₁), …  ⟹  K(v₁, …, x), where K has one x for each key.
    ///
    /// x is a known individual, and each v is one too, or a value.
    fn add_key(&mut self, class: ConditionId, properties: &[Property]) {
        if properties.iter().any(|&property| is_top(property)) {
            return self.leave_out(TOP_PROPERTY);
        }
        self.occurrences.clear();
        let columns: Vec<Role> = properties.iter().map(|&property| self.key_column(property)).collect();
        for mut body in self.extend(Body::of(Concept::KNOWN.into(), &[]), class, X) {
            let mut row: SmallVec<[Var; 4]> = columns.iter().map(|_| body.fresh()).collect();
            body.atoms.extend(columns.iter().zip(&row).map(|(&column, &value)| Atom::edge(column, X, value)));
            row.extend(
                body.bound_among(self.horn.condition_variables(class))
                    .into_iter()
                    .filter_map(|name| body.variable(name)),
            );
            row.push(X);
            let keys = self.program().new_table(row.len(), LastColumn::Merges);
            self.add_rule(body, Atom::Row(keys, row));
        }
    }

    /// P(x, v), P(y, v)  ⟹  x = y, for a data value v. OWL 2 DL forbids it, but FOAF identifies people so.
    fn add_literal_key(&mut self, property: Property) {
        if self.has_literals(property) && !is_top(property) {
            self.add_key(ConditionId::ALWAYS, &[property]);
            self.watch(property.name).inverse_functional = self.origin;
        }
    }

    /// Conclusions in OWL's own vocabulary are read between names, so what they say of unnamed individuals is lost.
    fn check_reserved(&mut self, concluded: Property) {
        if is_reserved_property(concluded.name) {
            let role = self.object_role(concluded);
            if self.roles.has_witnesses(role) || concluded.name != SAME_AS && self.roles.has_fixed_ends(role) {
                self.leave_out("it concludes triples of OWL's own vocabulary about unnamed individuals");
            }
        }
    }

    /// The role from an individual to what can identify it: a property's known individuals and its values.
    fn key_column(&mut self, property: Property) -> Role {
        let (column, role) = (Role::of(self.program().new_table(2, LastColumn::Free)), self.object_role(property));
        self.add_rule(Body::from_iter([Atom::edge(role, X, Y), Atom::Is(Concept::KNOWN, Y)]), Atom::edge(column, X, Y));
        if self.has_literals(property) {
            let mut body = Body::default();
            let value = body.fresh();
            self.require_value(&mut body, property.name, X, value);
            self.add_rule(body, Atom::edge(column, X, value));
        }
        column
    }

    /// Each individual gets its position in the list, and one with two positions is a clash.
    fn add_different(&mut self, individuals: &[TermId]) {
        let clash = self.clash(self.origin);
        let positions = self.program().new_table(2, LastColumn::Clashes(clash));
        self.data.different_lists.push(positions);
        let rows = (0..).zip(individuals).map(|(position, individual)| {
            Atom::Row(positions, smallvec![Node::named(individual.0), Node::named(position)])
        });
        self.program().facts.extend(rows);
    }
}
