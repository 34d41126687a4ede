//! Sixteen clients read while two write. Every write brings new terms, and a later one deletes them.

#![cfg(target_os = "linux")]

use super::Server;
use crate::support::{Folder, setting};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

const ONTOLOGY: &str = ":Cat rdfs:subClassOf :Animal . :owns owl:inverseOf :ownedBy ; rdfs:domain :Owner .";
const WRITERS: usize = 2;
const READERS: usize = 16;
const BATCH: usize = 100;

fn batch(writer: usize, round: usize) -> String {
    let cat =
        |n| format!(":cat{writer}-{round}-{n} a :Cat ; :name 'Cat {n} of {round}' ; :ownedBy :owner{writer}-{round} .");
    (0..BATCH).map(cat).collect()
}

fn resident_megabytes(server: &Server) -> usize {
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.process.id())).unwrap();
    status.split_once("VmRSS:").unwrap().1.split_whitespace().next().unwrap().parse::<usize>().unwrap() >> 10
}

/// Returns the peak memory in each sixth of the time.
fn run(flags: &str, duration: Duration) -> [usize; 6] {
    let first: String = (0..WRITERS).map(|writer| batch(writer, 0)).collect();
    let server =
        &Server::start(Folder::new().turtle("in.ttl", &format!("{ONTOLOGY} {first}")), &format!("in.ttl {flags}"));
    let (started, reads, writes, mut peaks) = (Instant::now(), &AtomicUsize::new(0), &AtomicUsize::new(0), [0; 6]);
    let rounds = move || (0..10_000_000).take_while(move |&round| round == 0 || started.elapsed() < duration);
    std::thread::scope(|scope| {
        for writer in 0..WRITERS {
            scope.spawn(move || {
                for round in rounds() {
                    let (old, new) = (batch(writer, round), batch(writer, round + 1));
                    server.update(&format!("DELETE DATA {{ {old} }} ; INSERT DATA {{ {new} }}")).is(204);
                    writes.fetch_add(1, Relaxed);
                }
            });
        }
        for _ in 0..READERS {
            scope.spawn(move || {
                for _ in rounds() {
                    let query = "SELECT (COUNT(*) AS ?cats) (COUNT(?owner) AS ?whole) {
                        { SELECT DISTINCT ?x { { ?x a :Cat } UNION { ?x a :Animal } } }
                        OPTIONAL { ?x a :Cat , :Animal . ?owner a :Owner ; :owns ?x } }";
                    assert_eq!(server.select(query), [format!("{0},{0}", WRITERS * BATCH)]);
                    reads.fetch_add(1, Relaxed);
                }
            });
        }
        while let Some(peak) = peaks.get_mut((6. * started.elapsed().div_duration_f64(duration)) as usize) {
            *peak = resident_megabytes(server).max(*peak);
            std::thread::sleep(Duration::from_millis(100));
        }
    });
    println!("serve {flags}: {reads:?} reads, {writes:?} writes, and peaks of {peaks:?} MB");
    peaks
}

#[test]
fn no_read_is_torn() {
    run("", Duration::from_secs(2));
}

#[test]
#[ignore = "takes minutes"]
fn memory_levels_off() {
    let flags = if cfg!(feature = "rocksdb") { "--location db" } else { "" };
    let peaks = run(flags, Duration::from_secs(setting("OXOWL_LOAD_SECONDS", 180) as u64));
    let [earlier, last] = [&peaks[2..4], &peaks[4..]].map(|third| *third.iter().max().unwrap());
    assert!(last <= earlier + earlier / 10 + 10, "{peaks:?}");
}
