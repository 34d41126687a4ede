//! `oxowl serve`, as a real process on a loopback port.

mod graph_store;
mod guards;
mod load;
mod operation;
mod outside;
mod protocol;
mod transactions;

use crate::support::{Folder, sorted_rows};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread::JoinHandle;
use ureq::http::{HeaderMap, Request};

const PETS: &str = ":Cat rdfs:subClassOf :Animal ; owl:disjointWith :Dog . :tom a :Cat .";

pub struct Server {
    pub url: String,
    pub folder: Folder,
    pub process: Child,
    log: Option<JoinHandle<String>>,
}

pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: String,
}

impl Server {
    /// Serves TriG that uses the usual prefixes.
    pub fn new(trig: &str, flags: &str) -> Self {
        Self::start(Folder::new().turtle("in.trig", trig), &format!("in.trig {flags}"))
    }

    pub fn start(folder: Folder, arguments: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_oxowl"));
        command
            .current_dir(folder.path(""))
            .args(["serve", "--bind", "127.0.0.1:0"])
            .args(arguments.split_whitespace());
        let mut process =
            command.env_remove("OXOWL_TOKEN").env("NO_PROXY", "*").stderr(Stdio::piped()).spawn().unwrap();
        let (mut lines, mut log) = (BufReader::new(process.stderr.take().unwrap()).lines(), String::new());
        let url = lines.find_map(|line| {
            log += line.as_ref().unwrap();
            Some(line.unwrap().strip_prefix("Listening on ")?.to_owned())
        });
        let url = url.unwrap_or_else(|| panic!("the server did not start: {log}"));
        let log = std::thread::spawn(move || lines.fold(log, |log, line| log + "\n" + &line.unwrap()));
        Self { url, folder, process, log: Some(log) }
    }

    /// `line` is a method and a path, and each header is `name: value`.
    pub fn send(&self, line: &str, headers: &[&str], body: &str) -> Reply {
        self.try_to_send(line, headers, body).unwrap()
    }

    pub fn try_to_send(&self, line: &str, headers: &[&str], body: &str) -> Result<Reply, ureq::Error> {
        let (method, path) = line.split_once(' ').unwrap();
        let request = Request::builder().method(method).uri(format!("{}{path}", self.url));
        let headers = headers.iter().map(|header| header.split_once(": ").unwrap());
        let request = headers.fold(request, |request, (name, value)| request.header(name, value));
        let agent: ureq::Agent = ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        let response = match method {
            "POST" | "PUT" => agent.run(request.body(body).unwrap()),
            _ => agent.run(request.body(()).unwrap()),
        };
        let (head, mut body) = response?.into_parts();
        Ok(Reply { status: head.status.as_u16(), headers: head.headers, body: body.read_to_string()? })
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET {path}"), &[], "")
    }

    pub fn query(&self, query: &str) -> Reply {
        self.send("POST /query", &["Content-Type: application/sparql-query", "Accept: text/csv"], query)
    }

    #[track_caller]
    pub fn select(&self, query: &str) -> Vec<String> {
        sorted_rows(&self.query(query).is(200).body)
    }

    pub fn update(&self, update: &str) -> Reply {
        self.update_with(&[], update)
    }

    pub fn update_with(&self, headers: &[&str], update: &str) -> Reply {
        self.send("POST /update", &[&["Content-Type: application/sparql-update"], headers].concat(), update)
    }

    #[track_caller]
    pub fn animals(&self) -> Vec<String> {
        self.select("SELECT ?x { ?x a <http://example.org/Animal> }")
    }

    pub fn signal(&self, name: &str) {
        Command::new("sh").args(["-c", &format!("kill -s {name} {}", self.process.id())]).status().unwrap();
    }

    /// Sends SIGTERM, expects a clean stop, and returns the log and the folder.
    #[cfg(unix)]
    pub fn stop(mut self) -> (String, Folder) {
        self.signal("TERM");
        assert_eq!(self.process.wait().unwrap().code(), Some(0));
        (self.log.take().unwrap().join().unwrap(), std::mem::replace(&mut self.folder, Folder::new()))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

impl Reply {
    #[track_caller]
    pub fn is(&self, status: u16) -> &Self {
        assert_eq!(self.status, status, "{}", self.body);
        self
    }

    #[track_caller]
    pub fn says(&self, text: &str) -> &Self {
        assert!(self.body.contains(text), "`{text}` is not in: {}", self.body);
        self
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }
}

fn encoded(text: &str) -> String {
    text.bytes().map(|byte| format!("%{byte:02X}")).collect()
}
