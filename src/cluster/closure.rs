//! This process's share of the facts, and the rounds that draw their consequences.

use super::joins::Joins;
use super::plan::{Cells, Entries, Fact, Part, Plan, Relation};
use super::requests::Requests;
use super::terms::{Id, NAMELESS, Terms};
use super::{Peers, Stop};
use crate::budget::{Budget, Progress};
use crate::engine::{Atom, Concept, LastColumn, Node, Symbol};
use crate::model::TermId;
use crate::reasoner::{MAX_CLASHES, Profile, Replica};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// How many entries a process gives to one round. It bounds what is on its way.
const ROUND: usize = 1 << 17;

/// What a supposition has to take back.
enum Change {
    Row(Fact),
    /// The profile that a node had.
    Profile(Id, Profile),
}

/// What a process tells the others before each round.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum News {
    Entries,
    Agenda,
    Requests,
    Equality,
    Clash,
}

pub(super) struct Closure {
    pub replica: Replica,
    pub plan: Rc<Plan>,
    pub terms: Terms,
    /// The id of each of the replica's terms.
    pub names: Vec<Id>,
    /// The concepts of each term that is held here.
    pub profiles: Vec<Profile>,
    pub rows: FxHashMap<Relation, FxHashSet<Cells>>,
    /// Facts that live here, and may be new.
    pub agenda: Vec<Fact>,
    pub budget: Budget,
    requests: Requests,
    joins: Joins,
    has_equality: bool,
    clashed: Vec<Id>,
    trail: Option<Vec<Change>>,
    fact_count: usize,
}

impl Closure {
    /// With the facts that the program has of its own.
    pub fn new(replica: Replica, budget: &Budget, peers: &mut Peers) -> Result<Self, Stop> {
        let (mut program, mut terms) = (replica.program(), Terms::new(peers));
        let requests = Requests::new(replica.data_plan(), &mut program);
        let plan = Rc::new(Plan::new(&program, peers.count()));
        let dictionary = &replica.input().dataset.terms;
        let names = terms.identify(dictionary.ids().map(|term| dictionary.text(term)), peers)?;
        // The last one is there because no model is empty.
        let nameless = terms.identify((0..=program.marker_count).map(|number| format!("{NAMELESS}{number}")), peers)?;
        let fact = |fact: &Atom<Node>| {
            // The last column of such a table has a number, and no node.
            let is_number = |column| match fact {
                Atom::Row(table, row) => {
                    column == row.len() - 1 && matches!(program.tables[table.index()].last, LastColumn::Clashes(_))
                }
                _ => false,
            };
            let cell = |(column, node): (usize, &Node)| match node.is_named() {
                _ if is_number(column) => node.index() as Id,
                true => names[node.index()],
                false => nameless[node.index()],
            };
            Fact {
                relation: plan.entrance(fact.symbol()),
                cells: fact.arguments().iter().enumerate().map(cell).collect(),
            }
        };
        let anything = Fact::member(Concept::THING, nameless[program.marker_count]);
        let agenda = program.facts.iter().map(fact).chain([anything]).filter(|it| terms.is_held(it.home())).collect();
        Ok(Self {
            requests,
            joins: Joins::new(plan.clone(), peers),
            replica,
            plan,
            terms,
            names,
            profiles: Vec::new(),
            rows: FxHashMap::default(),
            agenda,
            budget: budget.clone(),
            has_equality: false,
            clashed: Vec::new(),
            trail: None,
            fact_count: 0,
        })
    }

    /// Draws every consequence, unless there is a clash. Says whether there is none.
    pub fn saturate(&mut self, peers: &mut Peers) -> Result<bool, Stop> {
        loop {
            self.budget.advance(Progress::Reasoning(self.fact_count))?;
            let mut entries = Entries::default();
            while entries.len() < ROUND && !self.agenda.is_empty() {
                self.take_in_some(&mut entries)?;
            }
            let own = [
                (News::Entries, entries.len() > 0),
                (News::Agenda, !self.agenda.is_empty()),
                (News::Requests, !self.requests.is_empty()),
                (News::Equality, !self.has_equality && self.rows.contains_key(&self.plan.same)),
                (News::Clash, !self.clashed.is_empty()),
            ];
            let news = peers.gather(&Vec::from_iter(own.into_iter().filter(|it| it.1).map(|it| it.0)))?.concat();
            // Nothing may fail from here to the end of the join, or the others would wait in it for ever.
            if news.contains(&News::Equality) {
                self.has_equality = true;
                self.facts().for_each(|fact| self.plan.enter(&fact, Part::Equality, &mut entries));
            }
            if news.contains(&News::Entries) {
                self.agenda.append(&mut self.joins.run(entries, 1, peers));
            }
            if news.is_empty() || news.contains(&News::Clash) {
                return Ok(news.is_empty());
            }
            if news.contains(&News::Requests) {
                let answers = self.requests.answer(&mut self.replica, &mut self.terms, &self.plan, peers)?;
                self.deliver(answers.into_iter(), peers)?;
            }
        }
    }

    /// Puts each fact on the agenda where it lives.
    pub fn deliver(&mut self, facts: impl Iterator<Item = Fact>, peers: &mut Peers) -> Result<(), Stop> {
        peers.deliver(facts.map(|fact| (self.terms.holder(fact.home()), fact)), |fact| self.agenda.push(fact))
    }

    fn take_in_some(&mut self, entries: &mut Entries) -> Result<(), Stop> {
        self.profiles.resize(self.terms.held.len(), Profile::default());
        for fact in self.agenda.split_off(self.agenda.len().saturating_sub(1024)) {
            if let Some(concept) = self.plan.concept(fact.relation) {
                self.add_concept(fact.cells[0], concept, entries)?;
            } else if !(fact.relation == self.plan.same && fact.cells[0] == fact.cells[1])
                && self.rows.entry(fact.relation).or_default().insert(fact.cells.clone())
            {
                self.fact_count += 1;
                self.enter(&fact, entries);
                self.requests.note_row(&fact, &self.plan);
                self.trail.iter_mut().for_each(|trail| trail.push(Change::Row(fact.clone())));
            }
        }
        if self.agenda.capacity() > 2 * self.agenda.len() + ROUND {
            self.agenda.shrink_to_fit();
        }
        Ok(())
    }

    fn add_concept(&mut self, node: Id, concept: Concept, entries: &mut Entries) -> Result<(), Stop> {
        let before = self.profile(node);
        let after = self.replica.with_concept(before, concept)?;
        if after != before {
            self.profiles[self.terms.position(node).index()] = after;
            self.trail.iter_mut().for_each(|trail| trail.push(Change::Profile(node, before)));
            self.fact_count += self.enter_gains(node, before, entries);
            self.requests.note_values(
                node,
                self.replica.values(after).iter().filter(|it| !self.replica.values(before).contains(it)),
            );
            self.clashed.extend(self.replica.clash(before).xor(self.replica.clash(after)).map(|_| node));
        }
        Ok(())
    }

    pub fn profile(&self, node: Id) -> Profile {
        self.profiles.get(self.terms.position(node).index()).copied().unwrap_or_default()
    }

    /// Enters the concepts that the node has gained since it had that profile, and counts them.
    fn enter_gains(&self, node: Id, before: Profile, entries: &mut Entries) -> usize {
        let (old, new) = (self.replica.concepts(before), self.replica.concepts(self.profile(node)));
        let gains = new.iter().filter(|concept| old.binary_search(concept).is_err());
        gains.map(|&concept| self.enter(&Fact::member(concept, node), entries)).count()
    }

    fn enter(&self, fact: &Fact, entries: &mut Entries) {
        self.plan.enter(fact, Part::Rules, entries);
        if self.has_equality {
            self.plan.enter(fact, Part::Equality, entries);
        }
    }

    /// Each term that is held here, with its concepts.
    pub fn nodes(&self) -> impl Iterator<Item = (Id, &[Concept])> {
        (0..).zip(&self.profiles).map(|(at, &profile)| (self.terms.id(TermId(at)), self.replica.concepts(profile)))
    }

    pub fn rows_of(&self, symbol: Symbol) -> impl Iterator<Item = &Cells> {
        self.rows.get(&self.plan.relation(symbol)).into_iter().flatten()
    }

    fn facts(&self) -> impl Iterator<Item = Fact> {
        let types = self.nodes().flat_map(|(node, all)| all.iter().map(move |&it| Fact::member(it, node)));
        let rows = self
            .rows
            .iter()
            .flat_map(|(&relation, all)| all.iter().map(move |it| Fact { relation, cells: it.clone() }));
        types.chain(rows)
    }

    /// What `look` sees if the facts are true, or `None` if they cannot be. All processes give the same facts.
    pub fn suppose<T>(
        &mut self,
        facts: impl IntoIterator<Item = Fact>,
        peers: &mut Peers,
        look: impl FnOnce(&Self, &[Fact], &mut Peers) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        self.trail = Some(Vec::new());
        self.agenda.extend(facts.into_iter().filter(|fact| self.terms.is_held(fact.home())));
        let is_possible = self.saturate(peers)?;
        let trail = self.trail.take().unwrap_or_default();
        let new_rows = Vec::from_iter(
            trail.iter().filter_map(|it| if let Change::Row(row) = it { Some(row.clone()) } else { None }),
        );
        let seen = is_possible.then(|| look(self, &new_rows, peers)).transpose()?;
        let mut entries = Entries::default();
        for change in trail.into_iter().rev() {
            match change {
                Change::Row(fact) => {
                    self.enter(&fact, &mut entries);
                    self.rows.entry(fact.relation).or_default().remove(&fact.cells);
                }
                Change::Profile(node, before) => {
                    self.enter_gains(node, before, &mut entries);
                    self.profiles[self.terms.position(node).index()] = before;
                }
            }
        }
        peers.gather(&())?;
        self.joins.run(entries, -1, peers);
        (self.agenda, self.clashed) = Default::default();
        self.requests.clear();
        Ok(seen)
    }

    pub fn clash_count(&self) -> u64 {
        self.clashed.len() as u64
    }

    /// The first individuals here that have clashed, each with the axiom.
    pub fn clashes(&self) -> Vec<(Vec<String>, String)> {
        let describe = |&node: &Id| {
            let text = self.terms.held.text(self.terms.position(node));
            let name = (!text.starts_with(NAMELESS)).then(|| self.replica.input().dataset.prefixes.shorten(text));
            Some((Vec::from_iter(name), self.replica.clash(self.profile(node))?.to_owned()))
        };
        self.clashed.iter().take(MAX_CLASHES).filter_map(describe).collect()
    }
}
