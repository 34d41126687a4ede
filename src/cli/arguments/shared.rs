//! The flags that every command has.

use crate::syntax::{Format, ReadOptions};
use crate::{OnInconsistent, Reasoner};
use clap::{Args, ValueEnum};
use oxigraph::model::{GraphName, NamedNode};
use std::path::PathBuf;
use std::time::Duration;

#[derive(Args)]
#[command(next_help_heading = "Sources and reasoning")]
pub(crate) struct Shared {
    /// Files or folders to read, compressed or not; - is standard input
    #[arg(value_name = "FILE", help_heading = "Arguments")]
    pub files: Vec<PathBuf>,
    /// An Oxigraph store on disk
    #[arg(short, long, value_name = "DIR")]
    pub location: Option<PathBuf>,
    /// The format of the files: ttl, nt, nq, trig, rdf, jsonld, ofn, omn or owx [default: by extension or content]
    #[arg(long, value_parser = format)]
    format: Option<Format>,
    /// The base for relative IRIs [default: the file's URL]
    #[arg(long, value_name = "IRI", value_parser = iri)]
    base: Option<NamedNode>,
    /// Skip the bad lines of N-Triples, N-Quads, Turtle and RDF/XML, and count them in the report
    #[arg(long)]
    lenient: bool,
    /// An XML catalog that says where imports are, ahead of catalog-v001.xml beside a file
    #[arg(long, value_name = "FILE")]
    pub catalog: Option<PathBuf>,
    /// Reason over this graph only; repeat it for several [default: all]
    #[arg(long, value_name = "IRI|default", value_parser = graph)]
    graph: Vec<GraphName>,
    /// Write a JSON report: consistent, complete, what was skipped
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Exit with 3 rather than skip anything
    #[arg(long)]
    strict: bool,
    /// Draw what takes case splits too: all of OWL 2 DL. classify, check and entails always do
    #[arg(long)]
    complete: bool,
    /// Let owl:sameAs between classes or properties make them equivalent, as OWL 2 RL/RDF does
    #[arg(long)]
    same_as_terms: bool,
    /// Exit with 3 after this many seconds
    #[arg(long = "timeout-s", value_name = "N", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// How many threads to use [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Print no progress, warnings or summary
    #[arg(short, long)]
    pub quiet: bool,
    /// What to do when the input contradicts itself
    #[arg(long, value_enum, default_value_t, value_name = "POLICY")]
    on_inconsistent: OnInconsistentFlag,
    #[command(flatten)]
    pub limits: super::limits::LimitFlags,
}

impl Shared {
    pub fn read_options(&self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            base: self.base.clone().map(NamedNode::into_string),
            catalog: self.catalog.clone(),
            is_lenient: self.lenient,
        }
    }

    pub fn reasoner(&self) -> Reasoner {
        let mut reasoner = self.limits.apply(Reasoner::new()).on_inconsistent(match self.on_inconsistent {
            OnInconsistentFlag::Fail => OnInconsistent::Fail,
            OnInconsistentFlag::Continue => OnInconsistent::Continue,
        });
        if !self.graph.is_empty() {
            reasoner = reasoner.with_graphs(self.graph.iter().cloned());
        }
        if let Some(timeout) = self.timeout {
            reasoner = reasoner.with_timeout(timeout);
        }
        if self.complete {
            reasoner = reasoner.complete();
        }
        if self.same_as_terms {
            reasoner = reasoner.same_as_terms();
        }
        if self.strict { reasoner.strict() } else { reasoner }
    }
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum OnInconsistentFlag {
    /// Write nothing, and exit with 1
    #[default]
    Fail,
    /// Report the clashes, and go on without using them
    Continue,
}

fn format(name: &str) -> Result<Format, &'static str> {
    Format::from_name(name).ok_or("use ttl, nt, nq, trig, rdf, jsonld, ofn, omn or owx")
}

fn iri(text: &str) -> Result<NamedNode, String> {
    NamedNode::new(text.trim_start_matches('<').trim_end_matches('>'))
        .map_err(|error| format!("this is no absolute IRI: {error}"))
}

fn graph(text: &str) -> Result<GraphName, String> {
    if text == "default" { Ok(GraphName::DefaultGraph) } else { iri(text).map(GraphName::from) }
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or("give a number of seconds")
}
