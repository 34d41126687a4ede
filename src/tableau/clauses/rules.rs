//! Keys and DL-safe rules, whose variables are known individuals and literals.

use super::form::{Form, Usable};
use super::{Clausifier, Draft, Label};
use crate::model::{Argument, BuiltIn, Interner, Property, RuleAtom, TermId, Value};
use crate::tableau::program::{Atom, Computation, Role, Slot, Template};

const UNKNOWN: &str = "it has a built-in that is unknown, or has the wrong number of arguments";
const UNBOUND: &str = "it has a data value that nothing gives";

impl Clausifier<'_> {
    fn test_form(&mut self, draft: &mut Draft, form: Form, node: Slot) {
        let guard = self.guard(form);
        guard.labels.iter().for_each(|label| draft.test(label, node));
        if !guard.is_exact {
            draft.allow(&self.head(!form), node);
        }
    }

    /// Between known individuals. A path that is no edge is found by its end's name travelling back along it.
    fn test_edge(&mut self, draft: &mut Draft, role: Role, from: Slot, to: Slot) {
        if !self.hierarchy.non_simple.contains(&role) {
            return draft.clause.body.push(Atom::Edge(role, from, to));
        }
        let end = Label(Template::NAME, [TermId(u32::MAX - to as u32)][..].into());
        draft.test(&end, to);
        draft.test(&self.values_of(end, role.inverse()), from);
    }

    pub(super) fn read_key(&mut self, class: Form, properties: &[Property]) {
        let mut variants: Vec<Vec<Role>> = vec![Vec::new()];
        for &property in properties {
            let roles = self.roles_of(property);
            variants =
                variants.iter().flat_map(|start| roles.iter().map(move |&it| [start, &[it][..]].concat())).collect();
        }
        for roles in variants {
            // Literals are joined on. Only where some value is made up do two have to be told apart.
            let made_up: Vec<usize> = (0..roles.len()).filter(|&at| self.is_data(roles[at])).collect();
            made_up.into_iter().map(Some).chain([None]).for_each(|made_up| self.add_key(class, &roles, made_up));
        }
    }

    /// An inverse-functional property is a key for its literals.
    pub(super) fn read_literal_key(&mut self, property: Property) {
        if !property.is_inverse && self.ontology.kinds.literal_valued.contains(property.name) {
            let role = self.role(property.name, true);
            [Some(0), None].into_iter().for_each(|made_up| self.add_key(Form::TOP, &[role], made_up));
            self.program.identifying_roles.push(role);
            self.program.marks_values = true;
        }
    }

    fn add_key(&mut self, class: Form, roles: &[Role], made_up: Option<usize>) {
        let mut draft = Draft::with_nodes(2 + 2 * roles.len());
        for (position, &role) in roles.iter().enumerate() {
            let first = 2 + 2 * position;
            let second = first + usize::from(made_up.is_some() && self.is_data(role));
            self.test_edge(&mut draft, role, 0, first);
            self.test_edge(&mut draft, role, 1, second);
            draft.clause.head.extend((first != second).then_some(Atom::Different(first, second)));
            match self.is_data(role) {
                true if made_up == Some(position) => draft.test(&Template::MADE_UP.into(), first),
                true => {}
                false => draft.test(&Template::NAMED.into(), first),
            }
        }
        for member in [0, 1] {
            draft.test(&Template::NAMED.into(), member);
            self.test_form(&mut draft, class, member);
        }
        draft.clause.head.push(Atom::Same(0, 1));
        self.program.is_global = true;
        self.add(draft);
    }

    fn operand(&self, argument: Argument, slot: Slot) -> Usable<Result<Slot, Value>> {
        match argument {
            Argument::Variable(_) => Ok(Ok(slot)),
            Argument::Term(term) => self.terms.literal(term).map(|it| Err(Value::of(it))).ok_or(UNKNOWN),
        }
    }

    /// Adds the atom to the body, or with `is_concluded` to the head.
    fn add_atom(&mut self, draft: &mut Draft, atom: &RuleAtom, slots: &[Slot], is_concluded: bool) -> Usable<()> {
        let form = match *atom {
            RuleAtom::Class(class, _) => self.form(class)?,
            RuleAtom::DataProperty(name, _, Argument::Term(literal)) => self.has_value(name, literal)?,
            _ => return self.add_relation(draft, atom, slots, is_concluded),
        };
        if is_concluded {
            draft.allow(&self.head(form), slots[0])
        } else {
            self.test_form(draft, form, slots[0])
        }
        Ok(())
    }

    fn add_relation(&mut self, draft: &mut Draft, atom: &RuleAtom, slots: &[Slot], is_concluded: bool) -> Usable<()> {
        let atom = match (atom, is_concluded) {
            (&RuleAtom::ObjectProperty(property, ..), true) => {
                Atom::Edge(self.object_role(property), slots[0], slots[1])
            }
            (&RuleAtom::DataProperty(name, ..), true) => Atom::Edge(self.data_role(&[name])?, slots[0], slots[1]),
            (RuleAtom::Same(..), true) | (RuleAtom::Different(..), false) => Atom::Same(slots[0], slots[1]),
            (RuleAtom::Different(..), true) | (RuleAtom::Same(..), false) => Atom::Different(slots[0], slots[1]),
            (&RuleAtom::ObjectProperty(property, ..), false) => {
                let role = self.object_role(property);
                self.test_edge(draft, role, slots[0], slots[1]);
                return Ok(());
            }
            (&RuleAtom::DataProperty(name, ..), false) => {
                let role = self.data_role(&[name])?;
                self.program.marks_values = true;
                self.program.roles_read_by_rules.push(role);
                draft.clause.body.push(Atom::Edge(role, slots[0], slots[1]));
                draft.test(&Template::CONSTANT.into(), slots[1]);
                return Ok(());
            }
            _ => return Err("its head has a built-in or a data range"),
        };
        draft.clause.head.push(atom);
        Ok(())
    }

    /// Each comes once it has what it needs. `bound` has the slots that the rest of the body fills.
    fn computations(
        &mut self,
        mut open: Vec<(&RuleAtom, Vec<Slot>)>,
        bound: &mut Interner<Slot>,
    ) -> Usable<Vec<Computation>> {
        let mut ordered = Vec::new();
        for _ in 0..open.len() {
            for (atom, slots) in std::mem::take(&mut open) {
                let operands = atom.arguments().into_iter().zip(&slots).map(|(it, &slot)| self.operand(it, slot));
                let mut operands: Vec<_> = operands.collect::<Usable<_>>()?;
                let is_bound: Vec<bool> =
                    operands.iter().map(|it| it.as_ref().map_or(true, |slot| bound.contains(slot))).collect();
                let computation = match *atom {
                    RuleAtom::BuiltIn(name, _) => {
                        let built_in = self
                            .terms
                            .iri(name)
                            .and_then(BuiltIn::from_iri)
                            .filter(|it| it.takes(slots.len()))
                            .ok_or(UNKNOWN)?;
                        built_in.can_solve(&is_bound).then_some(Computation::BuiltIn(built_in, operands))
                    }
                    RuleAtom::DataRange(range, _) if is_bound[0] => {
                        Some(Computation::InRange(self.resolved(range)?, operands.remove(0)))
                    }
                    _ => None,
                };
                if computation.is_some() {
                    bound.extend(slots)
                } else {
                    open.push((atom, slots))
                }
                ordered.extend(computation);
            }
        }
        if open.is_empty() { Ok(ordered) } else { Err(UNBOUND) }
    }

    pub(super) fn read_rule(&mut self, body: &[RuleAtom], head: &[RuleAtom]) -> Usable<()> {
        let arguments: Interner<Argument> = body.iter().chain(head).flat_map(RuleAtom::arguments).collect();
        let slots = |atom: &RuleAtom| -> Vec<Slot> {
            atom.arguments().iter().filter_map(|it| arguments.get_index_of(it)).collect()
        };
        let (mut draft, mut bound) = (Draft::with_nodes(arguments.len() + 1), Interner::default());
        let is_computed = |atom: &&RuleAtom| matches!(atom, RuleAtom::BuiltIn(..) | RuleAtom::DataRange(..));
        for atom in body.iter().chain(head).filter(|atom| !is_computed(atom)) {
            let individuals =
                slots(atom).into_iter().take(if matches!(atom, RuleAtom::DataProperty(..)) { 1 } else { 2 });
            for slot in individuals.filter(|&slot| bound.insert(slot)).collect::<Vec<_>>() {
                let label =
                    if let Argument::Term(name) = arguments[slot] { self.individual(name) } else { Template::NAMED };
                draft.test(&label.into(), slot);
            }
        }
        if draft.clause.body.is_empty() {
            draft.test(&Template::THING.into(), arguments.len());
        }
        for atom in body.iter().filter(|atom| !is_computed(atom)) {
            self.add_atom(&mut draft, atom, &slots(atom), false)?;
            bound.extend(slots(atom));
        }
        draft.clause.computations =
            self.computations(body.iter().filter(is_computed).map(|it| (it, slots(it))).collect(), &mut bound)?;
        if head.iter().flat_map(slots).any(|slot| arguments[slot].variable().is_some() && !bound.contains(&slot)) {
            return Err(UNBOUND);
        }
        self.program.is_global = true;
        for atom in head {
            let mut draft = draft.clone();
            self.add_atom(&mut draft, atom, &slots(atom), true)?;
            self.add(draft);
        }
        if head.is_empty() {
            self.add(draft);
        }
        Ok(())
    }
}
