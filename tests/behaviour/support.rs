//! Runs the binary in a scratch folder, and compares what it wrote with Turtle.

use assert_cmd::Command;
use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{Quad, Triple};
use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::process::{Output, Stdio};
use std::time::Duration;
use tempfile::TempDir;

const PREFIXES: [(&str, &str); 7] = [
    ("", "http://example.org/"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("swrl", "http://www.w3.org/2003/11/swrl#"),
    ("swrlb", "http://www.w3.org/2003/11/swrlb#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];
/// Turns a hang into a failure. No test comes near it.
const PATIENCE: Duration = Duration::from_secs(120);

/// Triples as N-Triples lines, which sort and print well.
pub type Triples = BTreeSet<String>;

/// A size that the environment may choose.
pub fn setting(variable: &str, default: usize) -> usize {
    std::env::var(variable).map_or(default, |text| text.parse().unwrap())
}

/// Declares the usual prefixes, on the first line so that line numbers stay.
pub fn with_prefixes(turtle: &str) -> String {
    PREFIXES.map(|(name, namespace)| format!("@prefix {name}: <{namespace}> . ")).concat() + turtle
}

pub fn parse(format: RdfFormat, bytes: &[u8]) -> Vec<Quad> {
    RdfParser::from_format(format).for_slice(bytes).collect::<Result<_, _>>().unwrap()
}

/// The quads of some Turtle or TriG that uses the usual prefixes.
pub fn quads(trig: &str) -> Vec<Quad> {
    parse(RdfFormat::TriG, with_prefixes(trig).as_bytes())
}

pub fn without_graphs(quads: impl IntoIterator<Item = Quad>) -> Triples {
    quads.into_iter().map(|quad| Triple::from(quad).to_string()).collect()
}

pub fn triples(turtle: &str) -> Triples {
    without_graphs(quads(turtle))
}

/// The rows of a CSV result, with prefixed names.
pub fn sorted_rows(csv: &str) -> Vec<String> {
    let shorten = |row: &str| {
        PREFIXES.iter().fold(row.to_owned(), |row, (name, namespace)| row.replace(namespace, &format!("{name}:")))
    };
    let mut rows: Vec<_> = csv.lines().skip(1).map(shorten).collect();
    rows.sort();
    rows
}

/// Materializes Turtle or TriG that uses the usual prefixes.
pub fn reason(trig: &str) -> Run {
    Folder::new().turtle("in.trig", trig).run("materialize in.trig")
}

/// Asserts that reasoning is complete, and gives `expected` and nothing else.
#[track_caller]
pub fn assert_infers(input: &str, expected: &str) {
    reason(input).writes(expected).is_complete();
}

/// A document in functional syntax with the usual prefixes. The axioms start on line 2, and may use `'` for `"`.
pub fn document(axioms: &str) -> String {
    let prefixes = PREFIXES.map(|(name, namespace)| format!("Prefix({name}:=<{namespace}>) ")).concat();
    format!("{prefixes}Ontology(\n{}\n)", axioms.replace('\'', "\""))
}

/// A folder with these axioms in `in.ofn`.
pub fn ontology(axioms: &str) -> Folder {
    Folder::new().file("in.ofn", document(axioms))
}

/// The lines of a text, trimmed.
pub fn lines(text: &str) -> BTreeSet<String> {
    text.lines().map(|line| line.trim().to_owned()).filter(|line| !line.is_empty()).collect()
}

/// Asserts the exit code of each labelled run, and names all that differ.
#[track_caller]
pub fn assert_exits(runs: impl IntoIterator<Item = (String, Run, i32)>) {
    let wrong = runs.into_iter().filter(|(_, run, code)| run.code != Some(*code));
    let wrong: String = wrong
        .map(|(label, run, code)| format!("{label}\n  gave {:?}, not {code}: {}\n", run.code, run.stderr))
        .collect();
    assert!(wrong.is_empty(), "{wrong}");
}

/// Asserts that each axiom of `yes` follows from the premises, and that each of `no` is known not to.
#[track_caller]
pub fn assert_entails(premises: &str, yes: &[&str], no: &[&str]) {
    let folder = ontology(premises);
    let questions = yes.iter().map(|axiom| (axiom, 0)).chain(no.iter().map(|axiom| (axiom, 1)));
    assert_exits(questions.map(|(axiom, code)| (axiom.to_string(), folder.ask("entails in.ofn --axiom", axiom), code)));
}

/// Asserts that the premises are consistent with each text of `fine`, and with none of `clashing`.
#[track_caller]
pub fn assert_allows(premises: &str, fine: &[&str], clashing: &[&str]) {
    let additions = fine.iter().map(|text| (text, 0)).chain(clashing.iter().map(|text| (text, 1)));
    let check = |text| ontology(&format!("{premises} {text}")).run("check in.ofn");
    assert_exits(additions.map(|(text, code)| (text.to_string(), check(text), code)));
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn turtle(self, name: &str, turtle: &str) -> Self {
        self.file(name, with_prefixes(turtle))
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn file_names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Runs oxowl with `arguments`, split at spaces.
    pub fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, [])
    }

    pub fn pipe(&self, arguments: &str, stdin: impl Into<Vec<u8>>) -> Run {
        self.execute(arguments.split_whitespace(), stdin.into())
    }

    /// Runs oxowl with one more argument in functional syntax, which may use `'` for `"`.
    pub fn ask(&self, arguments: &str, text: &str) -> Run {
        self.execute(arguments.split_whitespace().chain([text.replace('\'', "\"").as_str()]), Vec::new())
    }

    /// Runs oxowl with further arguments, each as it is.
    pub fn with(&self, arguments: &str, more: &[&str]) -> Run {
        self.execute(arguments.split_whitespace().chain(more.iter().copied()), Vec::new())
    }

    /// The members of a file's ontology in functional syntax, with `'` for `"` and no declarations.
    #[track_caller]
    pub fn axioms(&self, arguments: &str) -> BTreeSet<String> {
        let run = self.run(&format!("convert {arguments} --to ofn"));
        let is_member =
            |line: &&str| !["Prefix(", "Ontology(", "Declaration(", ")"].iter().any(|it| line.starts_with(it));
        run.exits(0)
            .stdout
            .lines()
            .filter(|line| !line.is_empty())
            .filter(is_member)
            .map(|it| it.replace('"', "'"))
            .collect()
    }

    pub fn query(&self, arguments: &str, query: &str) -> Run {
        self.execute(["query", "--query", query].into_iter().chain(arguments.split_whitespace()), Vec::new())
    }

    /// The sorted rows of a `SELECT`.
    #[track_caller]
    pub fn select(&self, arguments: &str, query: &str) -> Vec<String> {
        sorted_rows(&self.query(&format!("{arguments} --results-format csv"), query).exits(0).stdout)
    }

    /// Runs a script in which `oxowl` is the binary. It stops at the first failure, also in a pipe.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        let binaries = std::path::Path::new(env!("CARGO_BIN_EXE_oxowl")).parent().unwrap();
        let mut command = Command::new("bash");
        command.env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()));
        command.current_dir(self.0.path()).args(["-eo", "pipefail", "-c", script]);
        Run::of(command.timeout(PATIENCE).output().unwrap(), Value::Null)
    }

    /// Starts oxowl, which waits for its standard input and is not heard.
    pub fn start(&self, arguments: &[&str]) -> std::process::Child {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_oxowl"));
        command.current_dir(self.0.path()).args(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    }

    fn execute<'a>(&self, arguments: impl Iterator<Item = &'a str>, stdin: Vec<u8>) -> Run {
        // Kept elsewhere, so that the folder holds only what the test put there or asked for.
        let elsewhere = Self::new();
        let report = elsewhere.path("report.json");
        let mut command = Command::new(env!("CARGO_BIN_EXE_oxowl"));
        command.current_dir(self.0.path()).args(arguments);
        if !command.get_args().any(|argument| argument == "--report") {
            command.arg("--report").arg(&report);
        }
        let output = command.write_stdin(stdin).timeout(PATIENCE).output().unwrap();
        Run::of(output, fs::read(report).map_or(Value::Null, |json| serde_json::from_slice(&json).unwrap()))
    }
}

/// A finished command. Its methods assert, and chain.
pub struct Run {
    code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
    /// `Null` if none was written.
    pub report: Value,
}

impl Run {
    fn of(Output { status, stdout, stderr }: Output, report: Value) -> Self {
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: status.code(), stdout, stderr, report }
    }

    #[track_caller]
    pub fn exits(&self, code: i32) -> &Self {
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        self
    }

    /// Ends with `code`, and with no results.
    #[track_caller]
    pub fn fails(&self, code: i32) -> &Self {
        assert_eq!(self.exits(code).stdout, "");
        self
    }

    #[track_caller]
    pub fn says(&self, text: &str) -> &Self {
        assert!(self.stderr.contains(text), "`{text}` is not in: {}", self.stderr);
        self
    }

    /// Succeeds, and writes these triples, each once, and no others.
    #[track_caller]
    pub fn writes(&self, turtle: &str) -> &Self {
        let written = parse(RdfFormat::NTriples, self.exits(0).stdout.as_bytes());
        let (count, written, expected) = (written.len(), without_graphs(written), triples(turtle));
        let (missing, extra) = (&expected - &written, &written - &expected);
        assert!(written == expected, "missing: {missing:#?}\nextra: {extra:#?}\n{}", self.stderr);
        assert_eq!(count, expected.len(), "a triple was written twice");
        self
    }

    #[track_caller]
    pub fn is_complete(&self) -> &Self {
        assert!(self.report["complete"] == true && self.report["consistent"] == true, "{:#}", self.report);
        assert_eq!(self.report["skipped"], serde_json::json!([]));
        self
    }

    /// Gives the right answer, or says that it cannot.
    #[track_caller]
    pub fn exits_or_is_undecided(&self, code: i32) -> &Self {
        if self.code == Some(3) { self } else { self.exits(code) }
    }

    /// Writes the triples, or admits that it may have missed some.
    #[track_caller]
    pub fn finds_or_is_incomplete(&self, turtle: &str) -> &Self {
        let written = without_graphs(parse(RdfFormat::NTriples, self.exits(0).stdout.as_bytes()));
        assert!(written.is_superset(&triples(turtle)) || self.report["complete"] == false, "missed {turtle} silently");
        self
    }

    /// Skips one axiom and no other. Its text or the reason contains `text`.
    #[track_caller]
    pub fn skips(&self, text: &str) -> &Self {
        let skipped = self.exits(0).report["skipped"].as_array().unwrap();
        let has_text =
            |entry: &Value| ["axiom", "reason"].iter().any(|key| entry[key].as_str().unwrap().contains(text));
        assert!(skipped.len() == 1 && has_text(&skipped[0]), "expected only `{text}` in {skipped:#?}");
        assert_eq!(self.report["complete"], false);
        self
    }
}
