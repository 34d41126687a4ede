//! What axioms are turned into.

use crate::model::{BuiltIn, ResolvedRange, TermId, Unknown, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeMap;
use std::sync::Arc;

/// No term of any input. It names an individual that everything is linked to, and the link.
pub(super) const HUB: TermId = TermId(u32::MAX - 2);

/// Up to this many data values are made, or tried, one by one.
pub(super) const MAX_TRIED_VALUES: usize = 256;

/// A concept, once it has a known individual for each of its variables. Most have none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Template(pub u32);

impl Template {
    /// Every node, be it an individual or a data value.
    pub const ANY: Self = Self(0);
    pub const THING: Self = Self(1);
    /// An individual that keys and rules apply to.
    pub const NAMED: Self = Self(2);
    /// The same, with the individual for its variable.
    pub const KNOWN: Self = Self(3);
    /// Whatever has a name, with that for its variable.
    pub const NAME: Self = Self(4);
    /// A data value that is a literal's, and one that was made up.
    pub const CONSTANT: Self = Self(5);
    pub const MADE_UP: Self = Self(6);
    /// How many of these there are.
    pub const FIXED: usize = 7;

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A property's individual or literal values, or the inverse of that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Role(pub u32);

impl Role {
    pub fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The filler has the variables of the restriction.
#[derive(Clone, Copy)]
pub(super) struct Count {
    pub count: u64,
    pub role: Role,
    pub filler: Template,
}

#[derive(Clone)]
pub(super) enum Meaning {
    /// None but what clauses give it.
    Plain,
    Individual(TermId),
    /// The value of an opaque literal.
    Literal(Value),
    /// The individual that its variable is.
    Variable,
    /// With the number of successors to make, which stand for all that it asks for.
    AtLeast(Count, u64),
    AtMost(Count),
    Loop(Role),
    /// A range with no unknown set, whether it is its complement, and its own complement.
    Range(Arc<ResolvedRange>, bool, Template),
}

/// What a label says about a named individual.
#[derive(Clone, Copy)]
pub(super) enum Reading {
    Class(TermId),
    /// Its variable is a value of the property.
    Property(TermId),
}

/// A position in a clause's bindings. It holds a node, or for a template's variable a name.
pub(super) type Slot = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    Is(Template, SmallVec<[Slot; 2]>, Slot),
    Edge(Role, Slot, Slot),
    /// In a body only: the variable is any known individual.
    Each(Slot),
    /// In a head only.
    Same(Slot, Slot),
    Different(Slot, Slot),
}

/// What a rule does with literals, once its body has matched.
#[derive(Clone)]
pub(super) enum Computation {
    BuiltIn(BuiltIn, Vec<Result<Slot, Value>>),
    InRange(Arc<ResolvedRange>, Result<Slot, Value>),
}

/// If all of the body holds, so does some of the head.
#[derive(Clone, Default)]
pub(super) struct Clause {
    pub body: Vec<Atom>,
    pub computations: Vec<Computation>,
    pub head: Vec<Atom>,
    pub slots: usize,
    /// The position of its axiom.
    pub origin: Option<u32>,
}

/// A clause, and the positions of its body's atoms in the order to match them. A new fact matches the first.
pub(super) type Trigger = (usize, SmallVec<[u16; 4]>);

#[derive(Clone)]
pub(super) struct TemplateInfo {
    pub meaning: Meaning,
    /// Of two alternatives, the cheaper one is tried first.
    pub cost: u8,
    pub reading: Option<Reading>,
    /// The templates that it implies with the same variables, and those that it gives its neighbours by a role.
    pub implied: Vec<Template>,
    pub steps: Vec<(Role, Template)>,
    pub triggers: Vec<Trigger>,
    /// The roles by which an at-most restriction counts it.
    pub counted_by: Vec<Role>,
}

#[derive(Clone, Default)]
pub(super) struct RoleInfo {
    pub is_data: bool,
    /// The direct ones.
    pub supers: Vec<Role>,
    pub triggers: Vec<Trigger>,
    pub is_counted: bool,
    pub has_steps: bool,
}

#[derive(Default)]
pub(crate) struct Program {
    pub(super) templates: Vec<TemplateInfo>,
    pub(super) roles: Vec<RoleInfo>,
    pub(super) clauses: Vec<Clause>,
    pub(super) classes: FxHashMap<TermId, Template>,
    pub(super) individuals: FxHashMap<TermId, Template>,
    /// By name, and by whether the values are literals.
    pub(super) properties: FxHashMap<(TermId, bool), Role>,
    /// Likewise, the templates that say which names are a property's values.
    pub(super) values: FxHashMap<(TermId, bool), Template>,
    /// The labels that stand for unknown sets of values.
    pub(super) unknowns: FxHashMap<Unknown, Template>,
    /// The data roles that are inverse-functional.
    pub(super) identifying_roles: Vec<Role>,
    /// The data roles whose values a rule binds a variable to.
    pub(super) roles_read_by_rules: Vec<Role>,
    /// Each set of individuals that are all different.
    pub(super) differences: Vec<Vec<TermId>>,
    pub(super) has_variables: bool,
    /// Whether a model must tell which names are equal, even if no clause reads a name.
    pub(super) reads_names: bool,
    /// Whether more is said of some values than their ranges: by a rule, a key, a test's mark or an unknown set.
    pub(super) marks_values: bool,
    pub(super) needs_pairwise_blocking: bool,
    /// Whether an unnamed individual can have to do with a named one that it does not hang from.
    pub reaches_names: bool,
    /// Whether individuals that no property connects can bear on each other.
    pub is_global: bool,
    /// The axioms that are not used in full, by position, and why.
    pub left_out: BTreeMap<u32, &'static str>,
}

impl Program {
    pub(super) fn info(&self, template: Template) -> &TemplateInfo {
        &self.templates[template.index()]
    }
}
