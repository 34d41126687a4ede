//! What the program asks about data values. That takes their text, which only their holders have.

use super::plan::{Cells, Fact, Plan};
use super::terms::{Id, Terms};
use super::{Peers, Stop};
use crate::compile::DataPlan;
use crate::engine::{Atom, LastColumn, Program, Rule, Symbol, TableId, Var};
use crate::reasoner::{ForcedValue, Replica};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

#[derive(Clone, Copy)]
enum Kind {
    /// A literal is a value of this watched table.
    Examine(TableId),
    /// The position of the call.
    Solve(usize),
}

#[derive(Default)]
pub(super) struct Requests {
    kinds: FxHashMap<TableId, Kind>,
    open: Vec<(Kind, Cells)>,
    forced: Vec<(Id, ForcedValue)>,
}

/// A fact, some of whose terms have no id yet.
type Draft = (Symbol, Vec<Result<Id, String>>);

impl Requests {
    /// Adds rules that bring each watched literal to its holder.
    pub fn new(data: &DataPlan, program: &mut Program) -> Self {
        let mut kinds =
            FxHashMap::from_iter(data.calls.iter().enumerate().map(|(at, call)| (call.request, Kind::Solve(at))));
        for &watched in data.watches.keys() {
            let literals = program.new_table(1, LastColumn::Free);
            let (body, head) = (Atom::Row(watched, smallvec![Var(0), Var(1)]), Atom::Row(literals, smallvec![Var(1)]));
            program.rules.push(Rule { body: smallvec![body], head, is_closing: false, origin: None });
            kinds.insert(literals, Kind::Examine(watched));
        }
        Self { kinds, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.open.is_empty() && self.forced.is_empty()
    }

    pub fn clear(&mut self) {
        (self.open, self.forced) = Default::default();
    }

    pub fn note_row(&mut self, fact: &Fact, plan: &Plan) {
        let kind = plan.table(fact.relation).and_then(|table| self.kinds.get(&table));
        self.open.extend(kind.map(|&kind| (kind, fact.cells.clone())));
    }

    pub fn note_values<'a>(&mut self, node: Id, values: impl Iterator<Item = &'a ForcedValue>) {
        self.forced.extend(values.map(|value| (node, value.clone())));
    }

    pub fn answer(
        &mut self,
        replica: &mut Replica,
        terms: &mut Terms,
        plan: &Plan,
        peers: &mut Peers,
    ) -> Result<Vec<Fact>, Stop> {
        let texts = terms.spell(self.open.iter().flat_map(|(_, cells)| cells.iter().copied()), peers)?;
        let (mut texts, mut drafts) = (&texts[..], Vec::<Draft>::new());
        for (kind, cells) in self.open.drain(..) {
            let (own, given) = (texts.split_off(..cells.len()).unwrap_or_default(), || cells.iter().copied().map(Ok));
            match kind {
                Kind::Examine(table) => {
                    let facts = replica.examine(table, &own[0]).into_iter();
                    drafts.extend(facts.map(|(symbol, texts)| (symbol, texts.into_iter().map(Err).collect())));
                }
                Kind::Solve(call) => {
                    let (table, answers) =
                        (replica.data_plan().calls[call].answer, replica.solve(call, own)?.into_iter());
                    drafts.extend(
                        answers.map(|made| (Symbol::Table(table), given().chain(made.into_iter().map(Err)).collect())),
                    );
                }
            }
        }
        replica.count_generation()?;
        for (node, ForcedValue { table, literal, concepts }) in self.forced.drain(..) {
            drafts.extend(concepts.into_iter().map(|concept| (Symbol::Concept(concept), vec![Err(literal.clone())])));
            drafts.push((Symbol::Table(table), vec![Ok(node), Err(literal)]));
        }
        let unknown = drafts.iter().flat_map(|(_, cells)| cells).filter_map(|cell| cell.as_ref().err());
        let mut ids = terms.identify(unknown, peers)?.into_iter();
        let complete = |(symbol, cells): Draft| Fact {
            relation: plan.entrance(symbol),
            cells: cells.into_iter().filter_map(|cell| cell.ok().or_else(|| ids.next())).collect(),
        };
        Ok(drafts.into_iter().map(complete).collect())
    }
}
