//! The engine's language: Datalog, and the few statements that speak of witnesses.

use super::Node;
use smallvec::SmallVec;

/// A unary predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Concept(pub u32);

impl Concept {
    /// Every individual, named or not.
    pub const THING: Self = Self(0);
    pub const NOTHING: Self = Self(1);
    /// The individuals that variables range over.
    pub const KNOWN: Self = Self(2);
    /// The two ends of a property hierarchy test, and the known individuals.
    pub const ENDPOINT: Self = Self(3);
    /// A witness that stands for data values.
    pub const LITERAL: Self = Self(4);
    const BUILT_IN: u32 = 5;

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A predicate of any arity, whose facts are the rows of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TableId(pub u32);

impl TableId {
    /// The engine's own table of links to witnesses.
    pub(super) const LINKS: Self = Self(0);

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A binary table, read forwards or backwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Role(pub(super) u32);

impl Role {
    pub const fn of(table: TableId) -> Self {
        Self(table.0 * 2)
    }

    pub const fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub const fn table(self) -> TableId {
        TableId(self.0 / 2)
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The column that holds the role's target.
    pub(super) const fn target_column(self) -> usize {
        1 - (self.0 & 1) as usize
    }

    /// The row that says that the role leads from `source` to `target`.
    pub fn row<T>(self, source: T, target: T) -> [T; 2] {
        if self.0 & 1 == 0 { [source, target] } else { [target, source] }
    }
}

/// A variable of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(pub u32);

impl Var {
    /// By convention, the individual that a statement is about.
    pub const SUBJECT: Self = Self(0);
}

/// A predicate with its arguments: variables in a rule, nodes in a fact.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom<T = Var> {
    Is(Concept, T),
    Row(TableId, SmallVec<[T; 4]>),
    /// Equality. It stands in heads only.
    Same([T; 2]),
}

pub(crate) type Fact = Atom<Node>;

/// The predicate of an [`Atom`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Concept(Concept),
    Table(TableId),
    Equality,
}

impl<T: Copy> Atom<T> {
    pub fn symbol(&self) -> Symbol {
        match *self {
            Self::Is(concept, _) => Symbol::Concept(concept),
            Self::Row(table, _) => Symbol::Table(table),
            Self::Same(_) => Symbol::Equality,
        }
    }

    pub(super) fn is_link(&self) -> bool {
        self.symbol() == Symbol::Table(TableId::LINKS)
    }

    pub fn edge(role: Role, source: T, target: T) -> Self {
        Self::Row(role.table(), SmallVec::from_slice(&role.row(source, target)))
    }

    pub fn arguments(&self) -> &[T] {
        match self {
            Self::Is(_, argument) => std::slice::from_ref(argument),
            Self::Row(_, arguments) => arguments,
            Self::Same(arguments) => arguments,
        }
    }

    pub fn arguments_mut(&mut self) -> &mut [T] {
        match self {
            Self::Is(_, argument) => std::slice::from_mut(argument),
            Self::Row(_, arguments) => arguments,
            Self::Same(arguments) => arguments,
        }
    }

    pub fn map<U>(&self, mut convert: impl FnMut(T) -> U) -> Atom<U> {
        match self {
            Self::Is(concept, argument) => Atom::Is(*concept, convert(*argument)),
            Self::Row(table, arguments) => Atom::Row(*table, arguments.iter().copied().map(convert).collect()),
            Self::Same(arguments) => Atom::Same(arguments.map(convert)),
        }
    }
}

/// `body ⟹ head`. It has no constants: a concept with one member stands for one, so that equality
/// never has to rewrite a rule.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub body: SmallVec<[Atom; 2]>,
    pub head: Atom,
    /// What it concludes is in the transitive closure of its table's basis already.
    pub is_closing: bool,
    /// The position of the axiom that it was compiled from.
    pub origin: Option<u32>,
}

/// What a node can be, perhaps relative to bindings of a nominal schema's variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Predicate {
    /// With `bindings`, this holds of a node that has at least one row there.
    pub concept: Concept,
    /// Each row is a node, then the variables' values.
    pub bindings: Option<TableId>,
}

impl From<Concept> for Predicate {
    fn from(concept: Concept) -> Self {
        Self { concept, bindings: None }
    }
}

/// `∃role.from ⊑ to` across links, which rules do not see.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub role: Role,
    pub from: Predicate,
    pub to: Predicate,
}

/// `trigger ⊑ ∃role.target`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Existential {
    pub trigger: Predicate,
    pub role: Role,
    pub target: Target,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Itself,
    /// `sort` is [`Concept::THING`] or [`Concept::LITERAL`].
    Witness {
        sort: Concept,
        filler: Predicate,
    },
}

/// `guard ⊑ ≤1 role.filler` across links.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AtMostOne {
    pub guard: Predicate,
    pub role: Role,
    pub filler: Predicate,
    /// The counted neighbours that rules found: the node, the bindings, the neighbour.
    pub neighbours: TableId,
}

/// What follows when two rows of a table differ in their last column only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LastColumn {
    Free,
    /// The two nodes there are the same.
    Merges,
    /// The column holds plain numbers, and the first node gets this concept.
    Clashes(Concept),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TableShape {
    pub arity: usize,
    pub last: LastColumn,
    /// For a table of bindings: the concept that a node gets with its first row.
    pub refines: Option<Concept>,
    /// For a transitive table: the table that also gets each row, unless a closing rule concludes it.
    pub basis: Option<TableId>,
}

/// Everything that the engine runs.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    concept_count: u32,
    /// How many nodes the program has of its own.
    pub marker_count: usize,
    pub tables: Vec<TableShape>,
    pub rules: Vec<Rule>,
    pub facts: Vec<Fact>,
    pub steps: Vec<Step>,
    pub existentials: Vec<Existential>,
    pub at_most_ones: Vec<AtMostOne>,
    /// `sub ⊑ super` across links.
    pub role_inclusions: Vec<(Role, Role)>,
    /// A node with a link that has both roles gets the concept.
    pub disjoint_roles: Vec<(Role, Role, Concept)>,
    /// A node with a link to itself by the role gets the concept.
    pub loop_tests: Vec<(Role, Concept)>,
    /// The concepts whose members the caller will ask for.
    pub listed: Vec<Concept>,
}

impl Default for Program {
    fn default() -> Self {
        Self {
            concept_count: Concept::BUILT_IN,
            marker_count: 0,
            tables: vec![TableShape { arity: 3, last: LastColumn::Free, refines: None, basis: None }],
            rules: Vec::new(),
            facts: Vec::new(),
            steps: Vec::new(),
            existentials: Vec::new(),
            at_most_ones: Vec::new(),
            role_inclusions: Vec::new(),
            disjoint_roles: Vec::new(),
            loop_tests: Vec::new(),
            listed: Vec::new(),
        }
    }
}

impl Program {
    pub fn concept_count(&self) -> usize {
        self.concept_count as usize
    }

    pub fn new_concept(&mut self) -> Concept {
        self.concept_count += 1;
        Concept(self.concept_count - 1)
    }

    /// A concept whose one member is a node that is no individual, for rows to use as a label.
    pub fn new_marker(&mut self) -> Concept {
        let concept = self.new_concept();
        self.facts.push(Atom::Is(concept, Node::unnamed(self.marker_count)));
        self.marker_count += 1;
        concept
    }

    pub fn new_table(&mut self, arity: usize, last: LastColumn) -> TableId {
        self.tables.push(TableShape { arity, last, refines: None, basis: None });
        TableId(self.tables.len() as u32 - 1)
    }
}
