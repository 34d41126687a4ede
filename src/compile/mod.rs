//! Turns an ontology into a [`Program`], and lists what it has to leave out.

mod body;
mod chains;
mod conditions;
mod consequences;
mod data;
mod paths;
mod properties;
mod roles;
mod rules;
mod symbols;
mod unions;

pub(crate) use data::{ArbitraryValue, Call, Claim, DataPlan, Operation, Slot, Test, Watch};
pub(crate) use symbols::Symbols;

use crate::engine::{Atom, Concept, LastColumn, Predicate, Program, Role, Var};
use crate::model::{Dictionary, Ontology, TermId};
use crate::rewrite::{ConditionId, ConsequenceId, Horn, horn_part};
use body::Body;
use roles::RoleAnalysis;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

pub(crate) struct Compiled {
    pub program: Program,
    pub symbols: Symbols,
    pub data: DataPlan,
    /// The position of each axiom that is not Horn, and why.
    pub weakened: Vec<(u32, &'static str)>,
    /// The position of each other axiom that is not used in full, and why.
    pub left_out: BTreeMap<u32, &'static str>,
}

struct Compiler<'a> {
    ontology: &'a Ontology,
    terms: &'a Dictionary,
    horn: &'a Horn,
    symbols: Symbols,
    data: DataPlan,
    roles: RoleAnalysis,
    left_out: BTreeMap<u32, &'static str>,

    /// The position of the axiom in hand.
    origin: Option<u32>,
    /// The variables of the statement in hand, once for each occurrence.
    occurrences: Vec<TermId>,

    // What has been compiled already, so that equal expressions share a predicate.
    tests: FxHashMap<ConditionId, Concept>,
    triggers: FxHashMap<ConsequenceId, Concept>,
    conjunctions: FxHashMap<(Concept, Concept), Concept>,
    restrictions: FxHashMap<(Role, Predicate), Predicate>,
    definitions: FxHashMap<Role, std::rc::Rc<chains::Definition>>,
    /// The complex roles whose automata are being built.
    unfolding: Vec<Role>,
    /// If set, automata do not cross links, and note here how they would.
    moves: Option<Vec<paths::Move>>,
    /// A state that holds of each end point and itself. That is not stored, since every individual would have a row.
    implicit_end: Option<Predicate>,
    /// Each union's concept, and those of its alternatives.
    unions: Vec<(Concept, Vec<Concept>, Option<u32>)>,
}

pub(crate) fn compile(ontology: &Ontology, terms: &Dictionary) -> Compiled {
    let horn = horn_part(ontology, terms);
    let mut symbols = Symbols::new(&ontology.kinds);
    let mut compiler = Compiler {
        ontology,
        terms,
        horn: &horn,
        data: DataPlan::new(&mut symbols.program),
        symbols,
        roles: RoleAnalysis::default(),
        left_out: BTreeMap::new(),
        origin: None,
        occurrences: Vec::new(),
        tests: FxHashMap::default(),
        triggers: FxHashMap::default(),
        conjunctions: FxHashMap::default(),
        restrictions: FxHashMap::default(),
        definitions: FxHashMap::default(),
        unfolding: Vec::new(),
        moves: None,
        implicit_end: None,
        unions: Vec::new(),
    };
    compiler.imply(Concept::KNOWN, Concept::ENDPOINT);
    compiler.imply(Concept::ENDPOINT, Concept::THING);
    compiler.compile_property_axioms();
    for &(condition, then, origin) in &horn.statements {
        compiler.origin = origin;
        compiler.compile_statement(condition, then);
    }
    compiler.origin = None;
    compiler.compile_claims();
    compiler.compile_paths();
    compiler.compile_unions();
    let Compiler { mut symbols, data, left_out, .. } = compiler;
    Compiled { program: symbols.finish(terms), symbols, data, weakened: horn.weakened, left_out }
}

impl Compiler<'_> {
    fn program(&mut self) -> &mut Program {
        &mut self.symbols.program
    }

    fn leave_out(&mut self, reason: &'static str) {
        if let Some(origin) = self.origin {
            self.left_out.entry(origin).or_insert(reason);
        }
    }

    fn imply(&mut self, sub: Concept, sup: Concept) {
        if sub != sup {
            self.add_rule(Body::of(sub.into(), &[]), Atom::Is(sup, Var::SUBJECT));
        }
    }

    /// As [`Self::clash`], and a role whose pairs clash, so that a message can name both.
    fn pair_clash(&mut self, origin: Option<u32>) -> (Concept, Role) {
        let clash = self.clash(origin);
        if let Some(&pairs) = self.symbols.clashing_pairs.get(&clash) {
            return (clash, Role::of(pairs));
        }
        let pairs = Role::of(self.program().new_table(2, LastColumn::Free));
        self.symbols.clashing_pairs.insert(clash, pairs.table());
        let mut body = Body::default();
        let other = body.fresh();
        body.atoms.push(Atom::edge(pairs, Var::SUBJECT, other));
        self.add_rule(body, Atom::Is(clash, Var::SUBJECT));
        (clash, pairs)
    }

    /// A concept that is empty, and is derived only because of the axiom at `origin`.
    fn clash(&mut self, origin: Option<u32>) -> Concept {
        let Some(origin) = origin else { return Concept::NOTHING };
        if let Some(&clash) = self.symbols.clashes.get(&origin) {
            return clash;
        }
        let clash = self.program().new_concept();
        self.symbols.clashes.insert(origin, clash);
        self.imply(clash, Concept::NOTHING);
        clash
    }
}
