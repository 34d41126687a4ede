//! The commands and their flags.

use crate::syntax::{Format, ReadOptions};
use crate::{InputError, Mode, OnInconsistent, Reasoner, SameAs};
use clap::{Args, Parser, Subcommand, ValueEnum};
use oxigraph::model::{GraphName, NamedNode};
use std::path::PathBuf;
use std::time::Duration;

/// OWL 2 reasoning for the Oxigraph triple store
#[derive(Parser)]
#[command(name = "oxowl", version, after_help = "Exit codes: 0 done or yes, 1 no, 2 bad usage or input, 3 undecided.")]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Write the consequences of the sources to a file, or back into a store
    Materialize(Materialize),
    /// Answer a SPARQL query over the sources and their consequences
    Query(Query),
    /// Change a store with SPARQL Update; its consequences follow
    Update(Update),
    /// Run a SPARQL endpoint whose consequences follow every update
    Serve(Serve),
    /// Print plain SPARQL that gives a query's entailed answers on a store with no reasoner
    Rewrite(Rewrite),
    /// Write the class hierarchy
    Classify(Classify),
    /// Say whether the sources are consistent, or whether a class can have a member
    Check(Check),
    /// Say whether an axiom or another ontology follows from the sources
    Entails(Entails),
}

impl Command {
    pub fn shared(&self) -> &Shared {
        match self {
            Self::Materialize(arguments) => &arguments.shared,
            Self::Query(arguments) => &arguments.shared,
            Self::Update(arguments) => &arguments.shared,
            Self::Serve(arguments) => &arguments.shared,
            Self::Rewrite(arguments) => &arguments.shared,
            Self::Classify(arguments) => &arguments.shared,
            Self::Check(arguments) => &arguments.shared,
            Self::Entails(arguments) => &arguments.shared,
        }
    }

    /// Every file that the command line names for reading.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let own = match self {
            Self::Query(Query { request, .. }) | Self::Rewrite(Rewrite { request, .. }) => &request.query_file,
            Self::Update(arguments) => &arguments.update_file,
            Self::Serve(arguments) => &arguments.token_file,
            Self::Entails(arguments) => &arguments.conclusion,
            _ => &None,
        };
        self.shared().files.iter().chain(&self.shared().catalog).chain(own).cloned().collect()
    }

    pub fn output(&self) -> Option<&PathBuf> {
        match self {
            Self::Materialize(Materialize { output, .. }) | Self::Classify(Classify { output, .. }) => output.as_ref(),
            _ => None,
        }
    }
}

#[derive(Args)]
pub(super) struct Classify {
    /// Where to write, in the format of its extension [default: N-Triples on standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write only each class's nearest superclasses
    #[arg(long)]
    pub direct: bool,
    /// Print an indented tree with labels instead of triples
    #[arg(long)]
    pub tree: bool,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
pub(super) struct Check {
    /// A class expression in functional syntax, with the sources' prefixes
    #[arg(long, value_name = "EXPR")]
    pub satisfiable: Option<String>,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
pub(super) struct Entails {
    /// An ontology, all of which must follow
    #[arg(long, value_name = "FILE", required_unless_present = "axiom", conflicts_with = "axiom")]
    pub conclusion: Option<PathBuf>,
    /// Ask whether the sources also follow from the conclusion
    #[arg(long, conflicts_with = "axiom")]
    pub equivalent: bool,
    /// An axiom in functional syntax, with the sources' prefixes
    #[arg(long, value_name = "TEXT")]
    pub axiom: Option<String>,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
pub(super) struct Materialize {
    /// Where to write, in the format of its extension [default: N-Triples on standard output]
    #[arg(short, long, value_name = "OUT", conflicts_with = "location")]
    pub output: Option<PathBuf>,
    /// Write the asserted triples too
    #[arg(long, conflicts_with = "location")]
    pub with_input: bool,
    /// What to write about an individual that has several names
    #[arg(long, value_enum, default_value_t, value_name = "MODE")]
    same_as: SameAsFlag,
    #[command(flatten)]
    pub shared: Shared,
}

impl Materialize {
    pub fn same_as(&self) -> SameAs {
        match self.same_as {
            SameAsFlag::Expand => SameAs::Expand,
            SameAsFlag::Representatives => SameAs::Representatives,
        }
    }
}

#[derive(Args)]
pub(super) struct Request {
    /// The query. It may use the prefixes of the files without declaring them
    #[arg(long, value_name = "TEXT", required_unless_present = "query_file", conflicts_with = "query_file")]
    pub query: Option<String>,
    /// A file with the query
    #[arg(long, value_name = "FILE")]
    pub query_file: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Rewrite {
    #[command(flatten)]
    pub request: Request,
    /// Take it that no two names are one individual, although functional properties or keys could make them so
    #[arg(long)]
    pub unique_names: bool,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
pub(super) struct Query {
    #[command(flatten)]
    pub request: Request,
    /// How to print the results [default: table, or nt for CONSTRUCT and DESCRIBE]
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub results_format: Option<ResultsFormat>,
    #[command(flatten)]
    pub view: View,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
#[command(mut_arg("location", |location| location.required(true)))]
pub(super) struct Update {
    /// The update, all of which happens or none
    #[arg(long, value_name = "TEXT", required_unless_present = "update_file", conflicts_with = "update_file")]
    pub update: Option<String>,
    /// A file with the update
    #[arg(long, value_name = "FILE")]
    pub update_file: Option<PathBuf>,
    #[command(flatten)]
    pub view: View,
    #[command(flatten)]
    pub reach: Reach,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
#[command(mut_arg("timeout", |timeout| timeout.help("Stop the work on a request after this many seconds")))]
pub(super) struct Serve {
    /// Where to listen
    #[arg(short, long, value_name = "HOST:PORT", default_value = "localhost:7878")]
    pub bind: String,
    /// Refuse every write, and open the store for reading only
    #[arg(long)]
    pub read_only: bool,
    /// Let pages of any site read
    #[arg(long)]
    pub cors: bool,
    /// Take writes from pages of this origin, and those that a proxy addresses to its host; repeatable
    #[arg(long, value_name = "URL", value_parser = origin)]
    pub allow_origin: Vec<String>,
    /// A file with the bearer token that writes must have [default: the variable OXOWL_TOKEN, or none]
    #[arg(long, value_name = "FILE")]
    pub token_file: Option<PathBuf>,
    #[command(flatten)]
    pub view: View,
    #[command(flatten)]
    pub reach: Reach,
    #[command(flatten)]
    pub shared: Shared,
}

/// What a query or a `WHERE` sees.
#[derive(Args)]
pub(super) struct View {
    /// How patterns get to the consequences [default: as a first line `# reasoning: MODE` says, or materialized]
    #[arg(long, value_enum, value_name = "MODE")]
    reasoning: Option<Reasoning>,
    /// Add the graphs that reasoning does not read to the default graph
    #[arg(long)]
    pub union_default_graph: bool,
}

impl View {
    pub fn mode(&self) -> Mode {
        match self.reasoning.unwrap_or_default() {
            Reasoning::Materialized => Mode::Materialized,
            Reasoning::QueryTime => Mode::QueryTime,
            Reasoning::None => Mode::None,
        }
    }

    pub fn mode_for(&self, request: &str) -> Result<Mode, InputError> {
        Mode::named_in(request).filter(|_| self.reasoning.is_none()).map_or(Ok(self.mode()), Mode::from_name)
    }
}

/// What `LOAD` and `SERVICE` may reach.
#[derive(Args, Clone)]
pub(super) struct Reach {
    /// Let LOAD and SERVICE reach this host; repeatable
    #[arg(long, value_name = "HOST[:PORT]", value_parser = host)]
    pub allow_host: Vec<String>,
    /// Let LOAD read the files in and below this folder; repeatable
    #[arg(long, value_name = "DIR", value_parser = folder)]
    pub allow_dir: Vec<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Sources and reasoning")]
pub(super) struct Shared {
    /// Files to read, gzipped or not; - is standard input
    #[arg(value_name = "FILE", help_heading = "Arguments")]
    pub files: Vec<PathBuf>,
    /// An Oxigraph store on disk
    #[arg(short, long, value_name = "DIR")]
    pub location: Option<PathBuf>,
    /// The format of the files: ttl, nt, nq, trig, rdf, jsonld or ofn [default: by extension or content]
    #[arg(long, value_parser = format)]
    format: Option<Format>,
    /// The base for relative IRIs [default: the file's URL]
    #[arg(long, value_name = "IRI", value_parser = iri)]
    base: Option<NamedNode>,
    /// An XML catalog that says where imports are, ahead of catalog-v001.xml beside a file
    #[arg(long, value_name = "FILE")]
    catalog: Option<PathBuf>,
    /// Reason over this graph only; repeat it for several [default: all]
    #[arg(long, value_name = "IRI|default", value_parser = graph)]
    graph: Vec<GraphName>,
    /// Write a JSON report: consistent, complete, what was skipped
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Exit with 3 rather than skip anything
    #[arg(long)]
    strict: bool,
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
}

impl Shared {
    pub fn read_options(&self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            base: self.base.clone().map(NamedNode::into_string),
            catalog: self.catalog.clone(),
        }
    }

    pub fn reasoner(&self) -> Reasoner {
        let mut reasoner = Reasoner::new().on_inconsistent(match self.on_inconsistent {
            OnInconsistentFlag::Fail => OnInconsistent::Fail,
            OnInconsistentFlag::Continue => OnInconsistent::Continue,
        });
        if !self.graph.is_empty() {
            reasoner = reasoner.with_graphs(self.graph.iter().cloned());
        }
        if let Some(timeout) = self.timeout {
            reasoner = reasoner.with_timeout(timeout);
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

#[derive(Clone, Copy, Default, ValueEnum)]
enum SameAsFlag {
    /// Every fact for every name
    #[default]
    Expand,
    /// Every fact for one name, and owl:sameAs between that and the others
    Representatives,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Reasoning {
    /// Draw all consequences first
    #[default]
    Materialized,
    /// Find those that each pattern needs, and write nothing
    QueryTime,
    /// Only what is asserted
    None,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum ResultsFormat {
    Table,
    Csv,
    Tsv,
    Json,
    Xml,
    Nt,
    Ttl,
}

fn format(name: &str) -> Result<Format, &'static str> {
    Format::from_name(name).ok_or("use ttl, nt, nq, trig, rdf, jsonld or ofn")
}

fn iri(text: &str) -> Result<NamedNode, String> {
    NamedNode::new(text.trim_start_matches('<').trim_end_matches('>'))
        .map_err(|error| format!("this is no absolute IRI: {error}"))
}

fn graph(text: &str) -> Result<GraphName, String> {
    if text == "default" { Ok(GraphName::DefaultGraph) } else { iri(text).map(GraphName::from) }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or("give a number of seconds")
}

fn origin(text: &str) -> Result<String, &'static str> {
    let origin = url::Url::parse(text).ok().map(|url| url.origin()).filter(url::Origin::is_tuple);
    origin.map(|origin| origin.ascii_serialization()).ok_or("give a scheme and a host, as in https://example.org")
}

fn host(text: &str) -> Result<String, &'static str> {
    let is_host = !text.contains(['/', '@']) && url::Url::parse(&format!("http://{text}")).is_ok();
    is_host.then(|| text.to_owned()).ok_or("give a host alone, as in example.org or example.org:8080")
}

fn folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("there is no such folder")
}
