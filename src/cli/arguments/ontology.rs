//! The commands that look at an ontology or translate it, and do not reason.

use super::Shared;
use crate::analysis::Profile;
use crate::rewrite::MAX_INSTANCES;
use crate::syntax::Syntax;
use clap::{Args, ValueEnum};
use std::path::PathBuf;

#[derive(Args)]
pub(crate) struct Destination {
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The syntax: ttl, nt, nq, trig, rdf, jsonld, ofn, omn, owx, dl or fol [default: by the output's extension]
    #[arg(long, value_name = "FORMAT", value_parser = syntax)]
    pub to: Option<Syntax>,
    /// How many axioms grounding may make
    #[arg(long, value_name = "N", default_value_t = MAX_INSTANCES)]
    pub max_axioms: u64,
}

#[derive(Args)]
#[command(after_help = "With neither --to nor an extension, the syntax is Turtle.")]
pub(crate) struct Convert {
    #[command(flatten)]
    pub destination: Destination,
    /// Write every extension in standard OWL 2, imports included
    #[arg(long)]
    pub plain: bool,
    /// Push negation and `I` inwards, and say inverses and subproperties with `I` and `me`
    #[arg(long, conflicts_with = "plain")]
    pub normalize: bool,
    /// Write the axioms of the imports in their place
    #[arg(long)]
    pub merge_imports: bool,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
#[command(after_help = "With neither --to nor an extension, the syntax is the functional one.")]
pub(crate) struct Rules {
    /// A further rule, such as "hasParent(?x, ?y) ^ hasBrother(?y, ?z) -> hasUncle(?x, ?z)" or
    /// "A(x) ∧ R(x, y) → B(y)"; repeatable
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub rule: Vec<String>,
    /// Show the graph reduction of each rule
    #[arg(long)]
    pub steps: bool,
    /// Where a rule needs nominal schemas, first ground all but three of its variables
    #[arg(long)]
    pub ground: bool,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
pub(crate) struct Lint {
    /// List what is outside this profile, and exit with 1 if anything is
    #[arg(long, value_enum, value_name = "PROFILE", ignore_case = true)]
    pub require: Option<ProfileFlag>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum ProfileFlag {
    El,
    Ql,
    Rl,
    Horn,
    Dl,
}

impl From<ProfileFlag> for Profile {
    fn from(flag: ProfileFlag) -> Self {
        Self::ALL[flag as usize]
    }
}

fn syntax(name: &str) -> Result<Syntax, &'static str> {
    Syntax::from_name(name).ok_or("use ttl, nt, nq, trig, rdf, jsonld, ofn, omn, owx, dl or fol")
}
