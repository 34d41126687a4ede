//! What the system can do to a run. Kills are in `kills`.

#![cfg(target_os = "linux")]

use crate::support::Folder;
use std::os::unix::process::ExitStatusExt;

/// An input with a megabyte of consequences, and an earlier output.
fn folder() -> Folder {
    let members: String = (0..10_000).map(|n| format!(":n{n} a :A .\n")).collect();
    Folder::new().turtle("in.ttl", &format!(":A rdfs:subClassOf :B . {members}")).file("out.nt", "old")
}

#[track_caller]
fn assert_untouched(folder: &Folder) {
    assert_eq!(folder.file_names(), ["in.ttl", "out.nt"]);
    assert_eq!(folder.read("out.nt"), b"old");
}

const WRITERS: [&str; 4] = [
    "materialize in.ttl",
    "convert in.ttl",
    "query in.ttl --query 'SELECT * { ?s ?p ?o }'",
    "query in.ttl --query 'CONSTRUCT WHERE { ?s ?p ?o }'",
];

#[test]
fn a_full_disk_is_named() {
    let folder = folder();
    for command in WRITERS.iter().chain(&["lint in.ttl", "check in.ttl", "classify in.ttl", "completions bash", "man"])
    {
        folder.shell(&format!("oxowl {command} > /dev/full")).fails(2).says("No space left");
    }
    folder.shell("oxowl materialize in.ttl 2> /dev/full").exits(0);
}

#[test]
fn a_write_that_breaks_off_leaves_the_old_file() {
    let folder = folder();
    for command in ["materialize", "convert"] {
        folder.shell(&format!("ulimit -f 100; oxowl {command} in.ttl -o out.nt")).fails(2).says("out.nt");
        assert_untouched(&folder);
    }
}

#[test]
fn a_folder_that_takes_no_files_is_named() {
    // Not even root may write here.
    folder().run("materialize in.ttl -o /sys/out.nt").fails(2).says("/sys/out.nt");
    folder().run("materialize in.ttl --location /sys/db").fails(2).says(if cfg!(feature = "rocksdb") {
        "/sys/db"
    } else {
        "RocksDB"
    });
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    for command in WRITERS {
        assert_eq!(folder().shell(&format!("oxowl {command} --quiet | head -c 1")).exits(0).stderr, "");
    }
}

#[test]
fn ctrl_c_leaves_no_draft() {
    let folder = folder();
    let mut process = folder.start(&["materialize", "-", "-o", "out.nt"]);
    let input = process.stdin.take();
    let has_draft = |_| {
        std::thread::sleep(std::time::Duration::from_millis(20));
        folder.file_names().len() == 3
    };
    assert!((0..3000).any(has_draft));
    folder.shell(&format!("sleep 0.1; kill -s INT {}", process.id())).exits(0);
    assert_eq!(process.wait().unwrap().signal(), Some(2));
    drop(input);
    assert_untouched(&folder);
}

#[test]
fn a_closed_pipe_changes_no_answer() {
    let question = "oxowl entails in.ttl --axiom 'B SubClassOf A'";
    folder().shell(&format!("mkfifo gone; {{ cat gone; {question}; }} | {{ exec <&-; : > gone; }}")).exits(1);
}

#[test]
fn standard_input_is_an_input_too() {
    folder().shell("oxowl materialize - -o in.ttl < in.ttl").fails(2).says("would be overwritten");
}

#[cfg(feature = "rocksdb")]
mod on_disk {
    use super::folder;
    use crate::endpoint::Server;

    const COUNT: &str = "SELECT (COUNT(*) AS ?n) { GRAPH <urn:oxowl:inferred> { ?s ?p ?o } }";

    #[test]
    fn a_store_has_one_writer() {
        let server = Server::start(folder(), "in.ttl --location db");
        server.folder.run("materialize in.ttl --location db").fails(2).says("another process");
        server.folder.ask("update --location db --update", "CLEAR ALL").fails(2).says("another process");
        server.folder.shell("oxowl check --location db --report db/CURRENT").fails(2).says("inside the store");
        assert_eq!(server.select(COUNT), ["10000"]);
    }

    #[test]
    fn a_write_that_hardly_fits_is_there_exactly_if_it_is_acknowledged() {
        let folder = folder().turtle("first.ttl", ":A rdfs:subClassOf :B . :a a :A .");
        folder.run("materialize first.ttl --location db").exits(0);
        // RocksDB's own files fit from 67 kB on, and the quads' from 73.
        for kilobytes in [20, 70] {
            let run = folder.shell(&format!("ulimit -f {kilobytes}; oxowl materialize in.ttl --location db"));
            run.fails(2).says("File too large");
            assert_eq!(folder.select("--location db", COUNT), ["1"]);
        }
        folder.shell("ulimit -f 300; oxowl materialize in.ttl --location db").exits(0);
        assert_eq!(folder.select("--location db", COUNT), ["10001"]);
        folder.run("materialize in.ttl --location db").exits(0);
        assert_eq!(folder.select("--location db", COUNT), ["10001"]);
    }
}
