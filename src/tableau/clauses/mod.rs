//! From axioms to clauses.

mod absorption;
mod automata;
mod axioms;
mod finish;
mod form;
mod rules;

use super::program::{Atom, Clause, Meaning, Program, Reading, Role, RoleInfo, Slot, Template, TemplateInfo};
use crate::model::{Axiom, Datatype, Dictionary, Interner, Ontology, Property, RangeId, TermId};
use form::{Form, Forms, Variables};
use rustc_hash::{FxHashMap, FxHashSet};

/// The node that a clause about classes is about.
const X: Slot = 0;

/// A template with its variables.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Label(Template, Variables);

impl From<Template> for Label {
    fn from(template: Template) -> Self {
        Self(template, Variables::new())
    }
}

/// A clause whose variables have yet to get their slots. Its first slots are for nodes.
#[derive(Clone, Default)]
struct Draft {
    clause: Clause,
    variables: Interner<TermId>,
}

impl Draft {
    fn with_nodes(count: usize) -> Self {
        Self { clause: Clause { slots: count, ..Clause::default() }, variables: Interner::default() }
    }

    fn atom(&mut self, Label(template, variables): &Label, node: Slot) -> Atom {
        let slots = variables.iter().map(|&name| self.clause.slots + self.variables.insert_full(name).0);
        Atom::Is(*template, slots.collect(), node)
    }

    fn test(&mut self, label: &Label, node: Slot) {
        let atom = self.atom(label, node);
        self.clause.body.push(atom);
    }

    fn allow(&mut self, label: &Label, node: Slot) {
        let atom = self.atom(label, node);
        self.clause.head.push(atom);
    }
}

struct Clausifier<'a> {
    ontology: &'a mut Ontology,
    terms: &'a Dictionary,
    /// The data range that defines each datatype.
    definitions: FxHashMap<TermId, RangeId>,
    forms: Forms,
    program: Program,
    hierarchy: automata::Hierarchy,
    /// The position of the axiom in hand.
    origin: Option<u32>,
    has_inverses: bool,

    // What has been made already.
    heads: FxHashMap<Form, Label>,
    guards: FxHashMap<Form, absorption::Guard>,
    conjunctions: FxHashMap<Vec<Label>, Label>,
    reached: FxHashMap<(Template, Role), Template>,
    choices: FxHashSet<(Role, Form)>,
}

/// Each axiom comes with the position to blame. With `reads_values`, a model tells the property values of names.
pub(crate) fn clausify(
    axioms: &[(u32, Axiom)],
    ontology: &mut Ontology,
    terms: &Dictionary,
    reads_values: bool,
) -> Program {
    let definitions = axioms.iter().rev().filter_map(|(_, axiom)| match *axiom {
        Axiom::DatatypeDefinition(name, range) if terms.iri(name).and_then(Datatype::from_iri).is_none() => {
            Some((name, range))
        }
        _ => None,
    });
    let (program, hierarchy, heads, guards, conjunctions, reached, choices) = Default::default();
    let mut this = Clausifier {
        ontology,
        terms,
        definitions: definitions.collect(),
        forms: Forms::new(),
        program,
        hierarchy,
        origin: None,
        has_inverses: false,
        heads,
        guards,
        conjunctions,
        reached,
        choices,
    };
    (0..Template::FIXED).for_each(|_| _ = this.fresh(Meaning::Plain));
    this.program.templates[Template::KNOWN.index()].meaning = Meaning::Variable;
    this.ontology.kinds.classes.clone().iter().for_each(|name| _ = this.class(name));
    this.read_axioms(axioms);
    if reads_values {
        this.read_values();
    }
    this.finish()
}

impl Clausifier<'_> {
    fn fresh(&mut self, meaning: Meaning) -> Template {
        let (implied, steps, triggers, counted_by) = Default::default();
        self.program.templates.push(TemplateInfo {
            meaning,
            cost: 0,
            reading: None,
            implied,
            steps,
            triggers,
            counted_by,
        });
        Template(self.program.templates.len() as u32 - 1)
    }

    fn info(&mut self, template: Template) -> &mut TemplateInfo {
        &mut self.program.templates[template.index()]
    }

    fn class(&mut self, name: TermId) -> Template {
        if !self.program.classes.contains_key(&name) {
            let template = self.fresh(Meaning::Plain);
            self.info(template).reading = Some(Reading::Class(name));
            self.program.classes.insert(name, template);
        }
        self.program.classes[&name]
    }

    fn individual(&mut self, name: TermId) -> Template {
        if !self.program.individuals.contains_key(&name) {
            let template = self.fresh(Meaning::Individual(name));
            self.program.individuals.insert(name, template);
        }
        self.program.individuals[&name]
    }

    fn role(&mut self, name: TermId, is_data: bool) -> Role {
        let roles = &mut self.program.roles;
        *self.program.properties.entry((name, is_data)).or_insert_with(|| {
            roles.extend([RoleInfo { is_data, ..RoleInfo::default() }, RoleInfo::default()]);
            Role(roles.len() as u32 - 2)
        })
    }

    fn object_role(&mut self, property: Property) -> Role {
        self.has_inverses |= property.is_inverse;
        let role = self.role(property.name, false);
        if property.is_inverse { role.inverse() } else { role }
    }

    fn is_data(&self, role: Role) -> bool {
        self.program.roles[role.index()].is_data
    }

    fn leave_out(&mut self, reason: &'static str) {
        self.program.left_out.entry(self.origin.unwrap_or(u32::MAX)).or_insert(reason);
    }

    fn add(&mut self, Draft { mut clause, variables }: Draft) {
        let is_bound =
            |slot: &Slot| clause.body.iter().any(|it| matches!(it, Atom::Is(_, slots, _) if slots.contains(slot)));
        let unbound: Vec<Slot> =
            (clause.slots..clause.slots + variables.len()).filter(|slot| !is_bound(slot)).collect();
        clause.body.extend(unbound.into_iter().map(Atom::Each));
        (clause.slots, clause.origin) = (clause.slots + variables.len(), self.origin);
        match (&clause.body[..], &clause.head[..]) {
            ([Atom::Is(from, these, X)], [Atom::Is(to, those, X)])
                if these == those && clause.computations.is_empty() =>
            {
                self.info(*from).implied.push(*to)
            }
            _ => self.program.clauses.push(clause),
        }
    }

    /// Of one node: if it has all of `body`, it has some of `head`.
    fn imply(&mut self, body: &[Label], head: &[Label]) {
        let mut draft = Draft::with_nodes(1);
        body.iter().for_each(|label| draft.test(label, X));
        head.iter().for_each(|label| draft.allow(label, X));
        self.add(draft);
    }
}
