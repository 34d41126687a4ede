//! The commands and their flags.

mod limits;
mod ontology;
mod shared;
mod sparql;

pub(super) use limits::flag_for;
pub(super) use ontology::{Convert, Destination, Lint, Rules};
pub(super) use shared::Shared;
pub(super) use sparql::{Query, Reach, ResultsFormat, Rewrite, Serve, Update};

use crate::SameAs;
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

/// OWL 2 reasoning for the Oxigraph triple store
#[derive(Parser)]
#[command(name = "oxowl", version, after_help = "Exit codes: 0 done or yes, 1 no, 2 bad usage or input, 3 undecided.")]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub action: Action,
}

#[derive(Subcommand)]
pub(super) enum Action {
    #[command(flatten)]
    Job(Box<Command>),
    #[command(flatten)]
    Manual(Manual),
}

#[derive(Subcommand)]
pub(super) enum Manual {
    /// Print a script that completes commands and flags in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man {
        /// Write a page for each command into this folder instead
        #[arg(short, long, value_name = "DIR")]
        output: Option<PathBuf>,
    },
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
    /// Say why a triple or an axiom follows, or why not, or why the sources are inconsistent
    Explain(Explain),
    /// Name the profiles and the logic of the sources, and find what breaks OWL 2's restrictions
    Lint(Lint),
    /// Write the sources in another syntax, or in standard OWL 2
    Convert(Convert),
    /// Turn rules into axioms
    Rules(Rules),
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
            Self::Explain(arguments) => &arguments.shared,
            Self::Lint(arguments) => &arguments.shared,
            Self::Convert(arguments) => &arguments.shared,
            Self::Rules(arguments) => &arguments.shared,
        }
    }

    pub fn needs_source(&self) -> bool {
        match self {
            Self::Rules(arguments) => arguments.rule.is_empty(),
            _ => !matches!(self, Self::Serve(_)),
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
            Self::Convert(Convert { destination, .. }) | Self::Rules(Rules { destination, .. }) => {
                destination.output.as_ref()
            }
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
    /// A class expression in functional or Manchester syntax, with the sources' prefixes and labels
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
    /// An axiom in functional or Manchester syntax, with the sources' prefixes and labels
    #[arg(long, value_name = "TEXT")]
    pub axiom: Option<String>,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("question").required(true))]
pub(super) struct Explain {
    /// A triple in Turtle, with the sources' prefixes
    #[arg(long, value_name = "TEXT", group = "question")]
    pub triple: Option<String>,
    /// An axiom in functional or Manchester syntax. `C SubClassOf Nothing` asks why a class is unsatisfiable
    #[arg(long, value_name = "TEXT", group = "question")]
    pub axiom: Option<String>,
    /// Ask why the sources are inconsistent
    #[arg(long, group = "question")]
    pub inconsistency: bool,
    /// Also give a minimal set of axioms and triples that entails it
    #[arg(long)]
    pub justify: bool,
    /// Give up to ten such sets, or up to N with --all=N
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "10")]
    pub all: Option<std::num::NonZeroUsize>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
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
    /// Run as one of the processes in this file, which has a HOST:PORT on each line. OUT is then a folder
    #[arg(long, value_name = "HOSTS", requires_all = ["process", "output"], help_heading = "Cluster",
        conflicts_with_all = ["location", "same_as", "same_as_terms", "graph", "complete", "on_inconsistent"])]
    pub cluster: Option<PathBuf>,
    /// Which of them this is, counted from 0. It writes OUT/part-N.nt
    #[arg(long, value_name = "N", requires = "cluster", help_heading = "Cluster")]
    pub process: Option<usize>,
    /// Exit with 3 if another process takes longer to arrive, or its machine to answer
    #[arg(long = "peer-timeout-s", value_name = "N", default_value = "60", value_parser = shared::seconds, help_heading = "Cluster")]
    pub peer_timeout: std::time::Duration,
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

#[derive(Clone, Copy, Default, ValueEnum)]
enum SameAsFlag {
    /// Every fact for every name
    #[default]
    Expand,
    /// Every fact for one name, and owl:sameAs between that and the others
    Representatives,
}
