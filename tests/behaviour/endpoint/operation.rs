use super::{PETS, Server, encoded};
use crate::support::Folder;
use std::io::Write;
use std::net::TcpStream;
use std::time::Duration;

/// It has 1000⁴ solutions to count.
const ENDLESS: &str = "SELECT (COUNT(*) AS ?n) { ?a a :N . ?b a :N . ?c a :N . ?d a :N }";

fn with_many(flags: &str) -> Server {
    Server::new(&(0..1000).map(|n| format!(":n{n} a :N . ")).collect::<String>(), flags)
}

#[test]
fn health_report_and_metrics_tell_the_state() {
    let server = Server::new(PETS, "");
    server.update("INSERT DATA { :kit a :Cat }").is(204);
    server.get("/health").is(200);
    server.get("/").is(200).says("<form");
    let report: serde_json::Value = serde_json::from_str(&server.get("/report").body).unwrap();
    assert_eq!((&report["complete"], &report["inferred_triples"]), (&true.into(), &2.into()));
    let metrics = server.get("/metrics");
    metrics.says("oxowl_inferred_triples 2").says(r#"oxowl_requests_total{route="/update",status="204"} 1"#);
}

#[test]
fn the_time_limit_stops_a_query_and_an_update() {
    let server = with_many("--timeout-s 0.5");
    server.query(ENDLESS).is(503).says("time limit");
    server.update(&format!("INSERT DATA {{ :a a :M }} ; INSERT {{ :a :p ?n }} WHERE {{ {ENDLESS} }}")).is(503);
    assert!(server.select("SELECT * { :a ?p ?o }").is_empty());
}

#[test]
fn a_client_that_hangs_up_stops_its_query() {
    let server = with_many("");
    let has_at_work = |count: u8| {
        (0..1200).any(|_| {
            std::thread::sleep(Duration::from_millis(50));
            server.get("/metrics").body.contains(&format!("oxowl_requests_at_work {count}"))
        })
    };
    let mut client = TcpStream::connect(server.url.trim_start_matches("http://")).unwrap();
    write!(client, "GET /query?query={} HTTP/1.1\r\nHost: localhost\r\n\r\n", encoded(ENDLESS)).unwrap();
    assert!(has_at_work(1));
    drop(client);
    assert!(has_at_work(0));
}

#[cfg(unix)]
#[test]
fn requests_are_logged_and_a_signal_stops_it_cleanly() {
    let server = Server::new(PETS, "");
    server.animals();
    assert!(server.stop().0.contains("route=/query status=200"));
}

#[test]
fn it_does_not_start_on_a_clash_or_a_taken_port() {
    let folder = Folder::new().turtle("in.ttl", PETS).turtle("clash.ttl", ":tom a :Dog .");
    folder.run("serve in.ttl clash.ttl --bind 127.0.0.1:0").fails(1).says("inconsistent");
    let server = Server::new(PETS, "");
    folder.run(&format!("serve --bind {}", server.url.trim_start_matches("http://"))).fails(2).says("cannot listen");
}

#[cfg(all(unix, feature = "rocksdb"))]
#[test]
fn a_store_on_disk_outlasts_the_server() {
    let server = Server::new(PETS, "--location db");
    server.update("INSERT DATA { :kit a :Cat } ; DELETE DATA { :tom a :Cat }").is(204);
    let server = Server::start(server.stop().1, "--location db --read-only");
    assert_eq!(server.animals(), [":kit"]);
    assert!(!server.stop().0.contains("had changed"));
}
