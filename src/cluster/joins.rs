//! The differential dataflow that joins a plan's entries, and sends what follows to where it lives.

use super::Peers;
use super::plan::{Entries, Entry, Fact, Plan};
use differential_dataflow::input::InputSession;
use std::cell::RefCell;
use std::rc::Rc;
use timely::dataflow::ProbeHandle;
use timely::dataflow::operators::{Exchange, Inspect, Probe};

pub(super) struct Joins {
    left: InputSession<u32, Entry, i32>,
    right: InputSession<u32, Entry, i32>,
    derived: InputSession<u32, Fact, i32>,
    probe: ProbeHandle<u32>,
    arrived: Rc<RefCell<Vec<Fact>>>,
}

impl Joins {
    pub fn new(plan: Rc<Plan>, peers: &mut Peers) -> Self {
        let (left, right, derived) = (InputSession::new(), InputSession::new(), InputSession::new());
        let mut joins = Self { left, right, derived, probe: ProbeHandle::new(), arrived: Rc::default() };
        let arrived = joins.arrived.clone();
        peers.worker.dataflow(|scope| {
            let (left, right) = (joins.left.to_collection(scope), joins.right.to_collection(scope).arrange_by_key());
            let joined = left.join_core(right, move |_, left, right| plan.join(left, right));
            let facts = joined.concat(joins.derived.to_collection(scope)).inner.exchange(|(fact, ..)| fact.home());
            // Whoever takes entries back also takes back what followed from them.
            let keep = move |(fact, _, count): &(Fact, u32, i32)| {
                arrived.borrow_mut().extend((*count > 0).then(|| fact.clone()))
            };
            facts.inspect(keep).probe_with(&joins.probe);
        });
        joins
    }

    /// Adds the entries if `change` is 1, or removes them if it is -1. All processes do the same at once.
    pub fn run(&mut self, entries: Entries, change: i32, peers: &mut Peers) -> Vec<Fact> {
        let round = *self.left.time();
        for (input, entries) in [(&mut self.left, entries.left), (&mut self.right, entries.right)] {
            entries.into_iter().for_each(|entry| input.update(entry, change));
            input.advance_to(round + 1);
            input.flush();
        }
        entries.derived.into_iter().for_each(|fact| self.derived.update(fact, change));
        self.derived.advance_to(round + 1);
        self.derived.flush();
        peers.worker.step_or_park_while(None, || self.probe.less_equal(&round));
        self.arrived.take()
    }
}
