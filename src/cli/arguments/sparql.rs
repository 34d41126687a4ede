//! The commands that take SPARQL.

use super::Shared;
use crate::server::address::{host, origin};
use crate::{InputError, Mode};
use clap::{Args, ValueEnum};
use std::path::PathBuf;

#[derive(Args)]
pub(crate) struct Request {
    /// The query. It may use the prefixes of the files without declaring them
    #[arg(long, value_name = "TEXT", required_unless_present = "query_file", conflicts_with = "query_file")]
    pub query: Option<String>,
    /// A file with the query
    #[arg(long, value_name = "FILE")]
    pub query_file: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Rewrite {
    #[command(flatten)]
    pub request: Request,
    /// Take it that no two names are one individual, although functional properties or keys could make them so
    #[arg(long)]
    pub unique_names: bool,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
pub(crate) struct Query {
    #[command(flatten)]
    pub request: Request,
    /// How to print the results [default: table, or nt for CONSTRUCT and DESCRIBE]
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub results_format: Option<ResultsFormat>,
    /// In CSV and TSV, put an apostrophe before text that a spreadsheet would run as a formula
    #[arg(long)]
    pub spreadsheet_safe: bool,
    #[command(flatten)]
    pub view: View,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
#[command(mut_arg("location", |location| location.required(true)))]
pub(crate) struct Update {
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
pub(crate) struct Serve {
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
    /// Answer 413 to a larger request [default: 1024]
    #[arg(long, value_name = "N")]
    pub max_request_mb: Option<usize>,
    /// Answer 503 while this many requests are in progress [default: 1024]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub max_requests: Option<u32>,
    #[command(flatten)]
    pub view: View,
    #[command(flatten)]
    pub reach: Reach,
    #[command(flatten)]
    pub shared: Shared,
}

/// What a query or a `WHERE` sees.
#[derive(Args)]
pub(crate) struct View {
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
pub(crate) struct Reach {
    /// Let LOAD and SERVICE reach this host; repeatable
    #[arg(long, value_name = "HOST[:PORT]", value_parser = host)]
    pub allow_host: Vec<String>,
    /// Let LOAD read the files in and below this folder; repeatable
    #[arg(long, value_name = "DIR", value_parser = folder)]
    pub allow_dir: Vec<PathBuf>,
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
pub(crate) enum ResultsFormat {
    Table,
    Csv,
    Tsv,
    Json,
    Xml,
    Nt,
    Ttl,
}

fn folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("there is no such folder")
}
