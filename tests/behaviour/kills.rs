//! SIGKILL at seeded moments. `OXOWL_KILLS` chooses how many for each command.

#![cfg(all(unix, feature = "rocksdb"))]

use crate::endpoint::Server;
use crate::support::{Folder, Triples, setting, triples, without_graphs};
use fastrand::Rng;
use oxigraph::model::GraphNameRef;
use oxigraph::store::Store;
use oxowl::{INFERRED_GRAPH, Reasoner};
use std::collections::BTreeSet;
use std::time::{Duration, Instant};

const ONTOLOGY: &str = ":A rdfs:subClassOf :B . :r owl:inverseOf :s .";
const PREFIX: &str = "PREFIX : <http://example.org/>";
/// With its consequences, enough for the bulk loader.
const LARGE: usize = 6_000;

/// A number, and how many members it has.
type Batch = (usize, usize);
type Batches = BTreeSet<Batch>;

fn asserted(&(number, size): &Batch) -> String {
    (0..size).map(|n| format!(":n{number}-{n} a :A ; :r :batch{number} .\n")).collect()
}

fn inferred(&(number, size): &Batch) -> String {
    (0..size).map(|n| format!(":n{number}-{n} a :B . :batch{number} :s :n{number}-{n} .\n")).collect()
}

fn graph(store: &Store, name: GraphNameRef<'_>) -> Triples {
    without_graphs(store.quads_for_pattern(None, None, None, Some(name)).map(Result::unwrap))
}

/// Asserts that the store holds one of the states whole, with its consequences, and says which.
fn recover<'a>(folder: &Folder, states: [&'a Batches; 2]) -> &'a Batches {
    let store = Store::open_read_only(folder.path("db")).unwrap();
    let data = &graph(&store, GraphNameRef::DefaultGraph) - &triples(ONTOLOGY);
    let state = states.into_iter().find(|state| data == triples(&String::from_iter(state.iter().map(asserted))));
    let state = state.expect("a write was lost or torn");
    // Right in any case. The digest may only fail to say so.
    assert!(graph(&store, INFERRED_GRAPH.into()) == triples(&String::from_iter(state.iter().map(inferred))));
    let is_current = Reasoner::new().is_current(&store).unwrap();
    drop(store);
    if !is_current {
        folder.run("materialize --location db").exits(0);
        assert!(Reasoner::new().is_current(&Store::open_read_only(folder.path("db")).unwrap()).unwrap());
    }
    state
}

/// Kills the command within `usual`, which it keeps near the time that it takes. Says whether it was too late.
fn interrupt(folder: &Folder, arguments: &[&str], usual: &mut Duration, random: &mut Rng) -> bool {
    let (mut process, started, moment) = (folder.start(arguments), Instant::now(), usual.mul_f64(random.f64()));
    while started.elapsed() < moment && process.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_micros(200));
    }
    process.kill().unwrap();
    let code = process.wait().unwrap().code();
    assert!(matches!(code, None | Some(0)), "{arguments:?} gave {code:?}");
    *usual = if code.is_some() { started.elapsed() } else { usual.mul_f64(1.1) };
    code.is_some()
}

fn kills() -> usize {
    setting("OXOWL_KILLS", 8)
}

fn new_store() -> Folder {
    let folder = Folder::new().turtle("ontology.ttl", ONTOLOGY);
    folder.run("materialize ontology.ttl --location db").exits(0);
    folder
}

/// Adds a batch and removes the oldest, so that a store stays small.
fn next_update(state: &Batches, batch: Batch) -> (String, Batches) {
    let oldest = state.first().filter(|_| state.len() > 2);
    let (gone, new) = (oldest.map(asserted).unwrap_or_default(), asserted(&batch));
    let next = state.iter().copied().filter(|kept| Some(kept) != oldest).chain([batch]).collect();
    (format!("{PREFIX} DELETE DATA {{ {gone} }} ; INSERT DATA {{ {new} }}"), next)
}

#[test]
fn materialize_into_a_new_or_an_old_store() {
    let (mut random, mut usual, mut killed) = (Rng::with_seed(1), [Duration::from_millis(200); 2], 0);
    while killed < kills() {
        let folder = if random.bool() { new_store() } else { Folder::new().turtle("ontology.ttl", ONTOLOGY) };
        let kind = random.usize(..2);
        let (batch, arguments) = ((0, [10, LARGE][kind]), "materialize ontology.ttl in.ttl --location db");
        let (folder, whole) = (folder.turtle("in.ttl", &asserted(&batch)), Batches::from([batch]));
        let is_done = interrupt(&folder, &Vec::from_iter(arguments.split(' ')), &mut usual[kind], &mut random);
        killed += usize::from(!is_done);
        if folder.path("db/CURRENT").exists() && !folder.path("db/oxowl-unfinished").exists() {
            recover(&folder, [&whole, &if is_done { whole.clone() } else { Batches::new() }]);
        } else {
            assert!(!is_done);
            folder.run("check --location db").fails(2).says("there is no store here");
        }
        folder.run(arguments).exits(0);
        recover(&folder, [&whole; 2]);
        let mut files = folder.path("db").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
        assert_eq!(files.find(|name| name.to_string_lossy().starts_with("bulk-")), None);
    }
}

#[test]
fn update() {
    let (folder, mut state, mut random) = (new_store(), Batches::new(), Rng::with_seed(2));
    let (mut usual, mut killed, mut numbers) = (Duration::from_millis(200), 0, 0..);
    while killed < kills() {
        let (text, next) = next_update(&state, (numbers.next().unwrap(), random.usize(1..500)));
        std::fs::write(folder.path("update"), text).unwrap();
        let is_done =
            interrupt(&folder, &["update", "--location", "db", "--update-file", "update"], &mut usual, &mut random);
        killed += usize::from(!is_done);
        state = recover(&folder, [&next, if is_done { &next } else { &state }]).clone();
    }
}

#[test]
fn serve() {
    let (mut folder, mut state, mut random, mut numbers) = (new_store(), Batches::new(), Rng::with_seed(3), 0..);
    for _ in 0..kills() {
        let mut server = Server::start(folder, "--location db");
        let (moment, mut sizes) = (Duration::from_micros(random.u64(..400_000)), random.fork());
        let unanswered = std::thread::scope(|scope| {
            scope.spawn(|| {
                std::thread::sleep(moment);
                server.signal("KILL");
            });
            loop {
                let size = if sizes.usize(..30) == 0 { LARGE } else { sizes.usize(1..50) };
                let (text, next) = next_update(&state, (numbers.next().unwrap(), size));
                match server.try_to_send("POST /update", &["Content-Type: application/sparql-update"], &text) {
                    Ok(reply) => _ = reply.is(204),
                    Err(_) => break next,
                }
                state = next;
            }
        });
        server.process.wait().unwrap();
        folder = std::mem::replace(&mut server.folder, Folder::new());
        state = recover(&folder, [&state, &unanswered]).clone();
    }
    assert!(kills() < 4 || !state.is_empty(), "no write got through");
}
