//! SWRL rules. Their variables range over known individuals, as a nominal schema's do, and over the
//! literals that the data has or a built-in makes.

use super::body::Body;
use super::{Call, Compiler, Operation, Slot};
use crate::engine::{Atom, Concept, LastColumn, Role, Var};
use crate::model::vocabulary::{DIFFERENT_FROM, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY};
use crate::model::{Argument, BuiltIn, Interner, Property, RuleAtom, TermId, Value, sorted_body};
use crate::rewrite::Relation;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Why a rule cannot be run.
type Unusable = &'static str;

/// A rule's body so far.
#[derive(Clone, Default)]
struct Draft {
    body: Body,
    /// For each data variable: the literal as written, and its value if a property binds it.
    literals: FxHashMap<TermId, (Var, Option<Var>)>,
}

/// An atom that is computed rather than looked up.
struct Computed<'a> {
    operation: Operation,
    arguments: &'a [Argument],
}

impl Compiler<'_> {
    pub(super) fn add_swrl_rule(&mut self, position: u32, body: &[RuleAtom], head: &[RuleAtom]) {
        self.occurrences.clear();
        let result = sorted_body(body, head, self.terms).and_then(|body| {
            self.drafts(position, &body)?.into_iter().try_for_each(|mut draft| {
                self.add_differences(position, &mut draft, &body);
                self.add_calls(position, &mut draft, &body)?;
                self.add_head(position, &draft, head)
            })
        });
        if let Err(reason) = result {
            self.leave_out(reason);
        }
    }

    fn individual(&mut self, draft: &mut Draft, argument: Argument) -> Var {
        match argument {
            Argument::Variable(name) => draft.body.ground(name),
            Argument::Term(term) => draft.body.constant(self.symbols.singleton(term)),
        }
    }

    /// The bodies for the atoms that are looked up.
    fn drafts(&mut self, position: u32, atoms: &[RuleAtom]) -> Result<Vec<Draft>, Unusable> {
        let mut draft = Draft::default();
        let mut tests = Vec::new();
        for atom in atoms {
            match *atom {
                RuleAtom::Class(class, x) => {
                    tests.push((self.horn.tested[&(position, class)], self.individual(&mut draft, x)))
                }
                RuleAtom::ObjectProperty(property, x, y) => {
                    let (x, y) = (self.individual(&mut draft, x), self.individual(&mut draft, y));
                    draft.body.atoms.extend(
                        (property.name != TOP_OBJECT_PROPERTY).then(|| Atom::edge(self.object_role(property), x, y)),
                    );
                }
                RuleAtom::DataProperty(property, x, value) => self.add_data_atom(&mut draft, property, x, value)?,
                RuleAtom::Same(x, y) => {
                    let (x, y) = (self.individual(&mut draft, x), self.individual(&mut draft, y));
                    draft.body.unify(x, y);
                }
                _ => {}
            }
        }
        let mut bodies = vec![draft.body];
        for (condition, subject) in tests {
            bodies = self.extend_all(bodies, condition, subject);
        }
        Ok(bodies.into_iter().map(|body| Draft { body, literals: draft.literals.clone() }).collect())
    }

    fn add_data_atom(
        &mut self,
        draft: &mut Draft,
        property: TermId,
        x: Argument,
        value: Argument,
    ) -> Result<(), Unusable> {
        let x = self.individual(draft, x);
        match value {
            _ if property == TOP_DATA_PROPERTY => return Err("it would range over all data values"),
            Argument::Variable(name) => {
                let value =
                    draft.literals.get(&name).and_then(|(_, value)| *value).unwrap_or_else(|| draft.body.fresh());
                let literal = self.require_value(&mut draft.body, property, x, value);
                draft.literals.entry(name).or_insert((literal, Some(value)));
            }
            Argument::Term(constant) => {
                let (role, test) =
                    (self.symbols.role(Relation::Data(property)), self.constant_test(property, constant));
                draft.body.require(self.restriction(role, test.into()), x, &[]);
            }
        }
        Ok(())
    }

    /// Asks whether two individuals are different only where the rest of the body holds.
    fn add_differences(&mut self, position: u32, draft: &mut Draft, atoms: &[RuleAtom]) {
        for atom in atoms {
            if let RuleAtom::Different(x, y) = *atom {
                let (x, y) = (self.individual(draft, x), self.individual(draft, y));
                let request = self.program().new_table(2, LastColumn::Free);
                self.data.difference_requests.push((request, position));
                self.add_rule(draft.body.clone(), Atom::edge(Role::of(request), x, y));
                draft.body.atoms.push(Atom::edge(Role::of(self.data.differences), x, y));
            }
        }
    }

    fn computed<'r>(&self, atom: &'r RuleAtom) -> Option<Result<Computed<'r>, Unusable>> {
        let (operation, arguments) = match atom {
            RuleAtom::BuiltIn(name, arguments) => match self.terms.iri(*name).and_then(BuiltIn::from_iri) {
                Some(built_in) if built_in.takes(arguments.len()) => (Ok(Operation::BuiltIn(built_in)), &arguments[..]),
                Some(_) => return Some(Err("a built-in has the wrong number of arguments")),
                None => return Some(Err("it has an unknown built-in")),
            },
            RuleAtom::DataRange(range, argument) => {
                let set = self.horn.ranges.get(range).cloned().ok_or("its data range cannot be used");
                (set.map(Operation::InRange), std::slice::from_ref(argument))
            }
            _ => return None,
        };
        Some(operation.map(|operation| Computed { operation, arguments }))
    }

    /// Adds each computed atom as soon as enough of its arguments are bound.
    fn add_calls(&mut self, position: u32, draft: &mut Draft, atoms: &[RuleAtom]) -> Result<(), Unusable> {
        let mut open: Vec<Computed<'_>> =
            atoms.iter().filter_map(|atom| self.computed(atom)).collect::<Result<_, _>>()?;
        while !open.is_empty() {
            let is_ready = |atom: &Computed<'_>| {
                let is_bound = |argument: &Argument| !matches!(argument, Argument::Variable(name) if !draft.literals.contains_key(name));
                let bound: Vec<bool> = atom.arguments.iter().map(is_bound).collect();
                if let Operation::BuiltIn(built_in) = &atom.operation { built_in.can_solve(&bound) } else { bound[0] }
            };
            let ready =
                open.iter().position(is_ready).ok_or("a built-in has an argument that no data property binds")?;
            self.add_call(position, draft, open.remove(ready))?;
        }
        Ok(())
    }

    /// body ⟹ Request(bound arguments), and the body goes on with Answer(all arguments).
    fn add_call(
        &mut self,
        origin: u32,
        draft: &mut Draft,
        Computed { operation, arguments }: Computed<'_>,
    ) -> Result<(), Unusable> {
        let variables = || {
            arguments
                .iter()
                .filter_map(|argument| if let Argument::Variable(name) = *argument { Some(name) } else { None })
        };
        let mut columns: Interner<TermId> = variables().filter(|name| draft.literals.contains_key(name)).collect();
        let given = columns.len();
        let slot = |argument: &Argument| match *argument {
            Argument::Variable(name) => Some(Slot::Column(columns.insert_full(name).0)),
            Argument::Term(term) => self.terms.literal(term).map(|literal| Slot::Constant(Value::of(literal))),
        };
        let arguments = arguments.iter().map(slot).collect::<Option<_>>().ok_or("a data range has an individual")?;
        let [request, answer] = [given, columns.len()].map(|arity| self.program().new_table(arity, LastColumn::Free));
        let row: SmallVec<[Var; 4]> = columns
            .iter()
            .map(|&name| draft.literals.entry(name).or_insert_with(|| (draft.body.fresh(), None)).0)
            .collect();
        self.add_rule(draft.body.clone(), Atom::Row(request, row[..given].into()));
        draft.body.atoms.push(Atom::Row(answer, row));
        self.data.calls.push(Call { operation, arguments, request, answer, origin });
        Ok(())
    }

    fn add_head(&mut self, position: u32, draft: &Draft, atoms: &[RuleAtom]) -> Result<(), Unusable> {
        if atoms.is_empty() {
            // The clash is pinned on the rule's first individual, or else on any.
            let subject = draft
                .body
                .atoms
                .iter()
                .find_map(|atom| if let Atom::Is(Concept::KNOWN, x) = *atom { Some(x) } else { None });
            let clash = self.clash(Some(position));
            self.add_rule(draft.body.clone(), Atom::Is(clash, subject.unwrap_or(Var::SUBJECT)));
        }
        atoms.iter().map(|atom| self.add_head_atom(position, draft.clone(), atom)).fold(Ok(()), Result::and)
    }

    fn add_head_atom(&mut self, position: u32, mut draft: Draft, atom: &RuleAtom) -> Result<(), Unusable> {
        let mut pair = |compiler: &mut Self, x, y| [x, y].map(|argument| compiler.individual(&mut draft, argument));
        let head = match *atom {
            RuleAtom::Class(class, x) => {
                let subject = self.individual(&mut draft, x);
                self.conclude(draft.body, self.horn.concluded[&(position, class)], subject);
                return Ok(());
            }
            RuleAtom::ObjectProperty(property, x, y) => {
                let [x, y] = pair(self, x, y);
                Atom::edge(self.object_role(property), x, y)
            }
            RuleAtom::Different(x, y) => {
                let [x, y] = pair(self, x, y);
                Atom::edge(self.object_role(Property::named(DIFFERENT_FROM)), x, y)
            }
            RuleAtom::Same(x, y) => Atom::Same(pair(self, x, y)),
            RuleAtom::DataProperty(property, x, value) => {
                let value = match value {
                    Argument::Variable(name) => {
                        draft.literals.get(&name).ok_or("its head has a data variable that its body does not bind")?.0
                    }
                    Argument::Term(literal) => draft.body.constant(self.symbols.singleton(literal)),
                };
                Atom::edge(self.symbols.role(Relation::Data(property)), self.individual(&mut draft, x), value)
            }
            RuleAtom::DataRange(..) | RuleAtom::BuiltIn(..) => return Err("its head has a built-in or a data range"),
        };
        self.add_rule(draft.body, head);
        Ok(())
    }
}
