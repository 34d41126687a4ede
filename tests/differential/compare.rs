//! Runs oxowl and the reference on one ontology.

use crate::chase::{Bound, End};
use crate::ground::Rules;
use crate::language::Language;
use crate::ontology::{Axiom, PREFIXES, turtle};
use crate::question::{Question, Triple, Triples};
use crate::set::Set;
use oxowl::oxigraph::io::RdfFormat;
use oxowl::oxigraph::store::Store;
use oxowl::{Error, INFERRED_GRAPH, Reasoner};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

/// The second bound is tried only if oxowl found more than the first allows.
pub const BOUNDS: [Bound; 2] = [Bound { depth: 8, size: 120 }, Bound { depth: 24, size: Set::CAPACITY }];
/// With so few names, what has not appeared after this many generations is taken not to follow.
pub const CONVINCING_DEPTH: usize = 10;
/// Turns a run that would never end into a failure that can be reduced.
pub const TIME_LIMIT: Duration = Duration::from_secs(10);

/// How a comparison ended that found no fault.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Inconsistent,
    /// Something was inferred about individuals, and something about the hierarchies.
    Rich,
    Plain,
    /// oxowl said that it may have missed something, and found all that needs no case split.
    Incomplete,
    /// oxowl found more, and the chase grew too wide to confirm or refute it.
    Undecided,
}

/// The error describes a disagreement.
pub fn compare(language: &Language, axioms: &[Axiom]) -> Result<Outcome, String> {
    let run = Run::new(language, axioms)?;
    let rules = Rules::new(axioms);
    if run.inferred.contains(&Question::Individuals.impossibility()) {
        return Ok(if run.check(Question::Individuals, &rules)? { Outcome::Inconsistent } else { Outcome::Undecided });
    }
    let mut decided = true;
    for question in Question::all() {
        decided &= run.check(question, &rules)?;
    }
    let answered = |question: Question| run.inferred.iter().any(|triple| question.covers(triple));
    let rich = answered(Question::Individuals) && Question::hierarchies().any(answered);
    Ok(match decided {
        false => Outcome::Undecided,
        true if run.incomplete => Outcome::Incomplete,
        true if rich => Outcome::Rich,
        true => Outcome::Plain,
    })
}

pub fn load(axioms: &[Axiom]) -> Store {
    let store = Store::new().unwrap();
    store.load_from_slice(RdfFormat::Turtle, &turtle(axioms)).unwrap();
    store
}

/// What oxowl made of an ontology.
#[derive(Default)]
struct Run {
    asserted: Triples,
    inferred: Triples,
    incomplete: bool,
}

impl Run {
    fn new(language: &Language, axioms: &[Axiom]) -> Result<Self, String> {
        let store = load(axioms);
        let mut run = Self::default();
        let reasoner = Reasoner::new().with_timeout(TIME_LIMIT);
        match catch_unwind(AssertUnwindSafe(|| reasoner.materialize(&store))).map_err(|_| "oxowl panicked")? {
            Ok(report) if report.complete => {}
            Ok(_) if language.has_unnamed_values() => run.incomplete = true,
            Ok(report) => return Err(format!("the report is not complete: {:?}", report.skipped)),
            Err(Error::Inconsistent(_)) => run.inferred = [Question::Individuals.impossibility()].into(),
            Err(error) => return Err(format!("oxowl failed: {error}")),
        }
        for quad in store.iter().map(Result::unwrap) {
            let triple = [quad.subject.to_string(), quad.predicate.to_string(), quad.object.to_string()].map(shorten);
            if quad.graph_name.is_default_graph() {
                run.asserted.insert(triple);
            } else if quad.graph_name.as_ref() == INFERRED_GRAPH.into() {
                run.inferred.insert(triple);
            }
        }
        Ok(run)
    }

    fn has(&self, triple: &Triple) -> bool {
        self.asserted.contains(triple) || self.inferred.contains(triple)
    }

    /// Returns whether the reference could decide the question.
    fn check(&self, question: Question, rules: &Rules) -> Result<bool, String> {
        for bound in BOUNDS {
            let findings = question.answer(rules, bound);
            let end = findings.end;
            let [direct, expected] = [findings.direct, findings.by_cases]
                .map(|triples| triples.unwrap_or_else(|| [question.impossibility()].into()));
            let required = if self.incomplete { &direct } else { &expected };
            let missing: Vec<_> = required.iter().filter(|triple| !self.has(triple)).collect();
            // A clash implies whatever a chase finds on its way there.
            if !missing.is_empty() && !self.has(&question.impossibility()) {
                return Err(format!("oxowl misses {} (complete: {})", describe(&missing), !self.incomplete));
            }
            let extra: Vec<_> = self.inferred.difference(&expected).filter(|triple| question.covers(triple)).collect();
            match end {
                _ if extra.is_empty() || end == End::Clash => return Ok(true),
                End::Cut(depth) if depth < CONVINCING_DEPTH => {}
                _ => return Err(format!("only oxowl finds {} (the chase ended in {end:?})", describe(&extra))),
            }
        }
        Ok(false)
    }
}

pub fn shorten(term: String) -> String {
    // Numbers compare by value.
    if let Some((lexical, _)) = term.split_once("^^")
        && let Ok(number) = lexical.trim_matches('"').parse::<f64>()
    {
        return number.to_string();
    }
    let iri = term.trim_matches(['<', '>']);
    PREFIXES.iter().find_map(|(prefix, base)| Some(format!("{prefix}{}", iri.strip_prefix(base)?))).unwrap_or(term)
}

fn describe(triples: &[&Triple]) -> String {
    triples.iter().map(|triple| triple.join(" ")).collect::<Vec<_>>().join(", ")
}
