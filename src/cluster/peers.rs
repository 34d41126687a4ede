//! What all processes do together, as rounds of one timely dataflow.

use super::{Hosts, Stop};
use crate::budget::Budget;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::rc::Rc;
use timely::communication::allocator::ProcessBuilder;
use timely::communication::allocator::zero_copy::initialize::{CommsGuard, initialize_networking_from_sockets};
use timely::communication::{Allocator, Hooks};
use timely::dataflow::operators::{Exchange, Inspect, Probe};
use timely::dataflow::{InputHandleVec, ProbeHandle};
use timely::worker::Worker;

/// How many items a process sends before it takes in what has come.
const TURN: usize = 1 << 16;

/// How the run ends.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Verdict {
    pub process: usize,
    pub exit_code: u8,
    pub message: String,
}

/// The addressee, the sender, and what it says.
type Letter = (usize, usize, Result<Vec<u8>, Verdict>);

pub(crate) struct Peers {
    /// `None` once it has been closed.
    outbox: Option<InputHandleVec<u64, (u64, Letter)>>,
    inbox: Rc<RefCell<Vec<(u64, Letter)>>>,
    probe: ProbeHandle<u64>,
    pub(super) worker: Worker,
    /// Waits for the last bytes to leave, after the worker has gone.
    _network: CommsGuard,
}

impl Peers {
    /// `on_loss` gets a message if a peer goes away. It must end the process, since no round can end after that.
    pub fn connect(hosts: &Hosts, budget: &Budget, on_loss: fn(&str) -> !) -> Result<Self, Stop> {
        let (sockets, addresses, usual) = (hosts.connect(budget)?, hosts.addresses.clone(), std::panic::take_hook());
        // Timely tells of a loss only by a panic, in a thread that is named after the peer.
        std::panic::set_hook(Box::new(move |panic| {
            let peer = |name: &str| name.strip_prefix("timely:")?.rsplit('-').next()?.parse::<usize>().ok();
            match std::thread::current().name().and_then(peer) {
                Some(peer) => on_loss(&format!("process {peer} at {} has gone away", addresses[peer])),
                None => usual(panic),
            }
        }));
        let hooks = Hooks::default();
        let local = ProcessBuilder::new_typed_vector(1, hooks.refill.clone(), None);
        let network = initialize_networking_from_sockets(local, sockets, hosts.process, 1, hooks);
        let (mut builders, network) =
            network.map_err(|error| Stop::Refused(format!("cannot use the network: {error}")))?;
        let mut worker = Worker::new(Default::default(), Allocator::Tcp(builders.remove(0).build()), None);

        let (mut outbox, inbox, probe) = (InputHandleVec::new(), Rc::new(RefCell::new(Vec::new())), ProbeHandle::new());
        let arrived = inbox.clone();
        worker.dataflow(|scope| {
            let letters = outbox.to_stream(scope).exchange(|(_, letter): &(u64, Letter)| letter.0 as u64);
            letters.inspect(move |letter| arrived.borrow_mut().push(letter.clone())).probe_with(&probe);
        });
        Ok(Self { outbox: Some(outbox), inbox, probe, worker, _network: network })
    }

    pub(super) fn process(&self) -> usize {
        self.worker.index()
    }

    pub(super) fn count(&self) -> usize {
        self.worker.peers()
    }

    /// Sends each process its letter, and returns theirs in order.
    fn round(&mut self, contents: impl Iterator<Item = Result<Vec<u8>, Verdict>>) -> Result<Vec<Vec<u8>>, Verdict> {
        let sender = self.process();
        let Some(outbox) = &mut self.outbox else { return Ok(Vec::new()) };
        let round = *outbox.time();
        contents.enumerate().for_each(|(addressee, content)| outbox.send((round, (addressee, sender, content))));
        outbox.advance_to(round + 1);
        self.worker.step_or_park_while(None, || self.probe.less_equal(&round));
        // A quicker process may have written its next letter already.
        let mut letters = Vec::from_iter(self.inbox.borrow_mut().extract_if(.., |(sent, _)| *sent == round));
        letters.sort_unstable_by_key(|(_, letter)| letter.1);
        letters.into_iter().map(|(_, letter)| letter.2).collect()
    }

    /// Ends the next round, whatever the others meant it for. Returns the verdict of the first process that has one.
    pub fn give_up(&mut self, own: Verdict) -> Verdict {
        self.round(std::iter::repeat_n(Err(own.clone()), self.count())).err().unwrap_or(own)
    }

    fn trade<S: Serialize, R: DeserializeOwned>(&mut self, one_each: &[S]) -> Result<Vec<R>, Stop> {
        let garbled = |error| Stop::Refused(format!("a message between processes is garbled: {error}"));
        let letters: Vec<Vec<u8>> =
            one_each.iter().map(bincode::serialize).collect::<Result<_, _>>().map_err(garbled)?;
        let letters = self.round(letters.into_iter().map(Ok)).map_err(Stop::Elsewhere)?;
        letters.iter().map(|letter| bincode::deserialize(letter).map_err(garbled)).collect()
    }

    /// What each process has to say.
    pub fn gather<T: Serialize + DeserializeOwned>(&mut self, own: &T) -> Result<Vec<T>, Stop> {
        self.trade(&vec![own; self.count()])
    }

    /// Sends some items, each to the process that it comes with. Returns those that came, by sender, and whether any has more.
    fn take_turn<S: Serialize, R: DeserializeOwned>(
        &mut self,
        items: impl Iterator<Item = (usize, S)>,
    ) -> Result<(Vec<Vec<R>>, bool), Stop> {
        let mut piles = Vec::from_iter((0..self.count()).map(|_| Vec::new()));
        let is_full = items.take(TURN).map(|(addressee, item)| piles[addressee].push(item)).count() == TURN;
        let piles = Vec::from_iter(piles.into_iter().map(|pile| (pile, is_full)));
        let (piles, are_full): (Vec<Vec<R>>, Vec<bool>) = self.trade::<_, (Vec<R>, bool)>(&piles)?.into_iter().unzip();
        Ok((piles, are_full.contains(&true)))
    }

    /// Sends each item to the process that it comes with, where `take` gets it.
    pub(super) fn deliver<T: Serialize + DeserializeOwned>(
        &mut self,
        items: impl Iterator<Item = (usize, T)>,
        mut take: impl FnMut(T),
    ) -> Result<(), Stop> {
        let mut items = items.fuse();
        loop {
            let (piles, has_more) = self.take_turn(&mut items)?;
            piles.into_iter().flatten().for_each(&mut take);
            if !has_more {
                return Ok(());
            }
        }
    }

    /// Puts each question to the process that it comes with, and returns the answers in the order of the questions.
    pub(super) fn ask<Q: DeserializeOwned, A: Serialize + DeserializeOwned>(
        &mut self,
        questions: impl Iterator<Item = (usize, impl Serialize)>,
        mut answer: impl FnMut(Q) -> A,
    ) -> Result<Vec<A>, Stop> {
        let (mut questions, mut answers) = (questions.fuse(), Vec::new());
        loop {
            let mut asked = Vec::new();
            let (piles, has_more) =
                self.take_turn(questions.by_ref().inspect(|(addressee, _)| asked.push(*addressee)))?;
            let replies =
                Vec::from_iter(piles.into_iter().map(|pile| Vec::from_iter(pile.into_iter().map(&mut answer))));
            let mut replies = Vec::from_iter(self.trade::<_, Vec<A>>(&replies)?.into_iter().map(Vec::into_iter));
            answers.extend(asked.into_iter().filter_map(|addressee| replies[addressee].next()));
            if !has_more {
                return Ok(answers);
            }
        }
    }
}

impl Drop for Peers {
    fn drop(&mut self) {
        self.outbox = None;
        while self.worker.has_dataflows() && !std::thread::panicking() {
            self.worker.step_or_park(None);
        }
    }
}
