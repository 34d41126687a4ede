//! A random walk of inserts and deletes, compared with a fresh run after every step.

use crate::compare::{TIME_LIMIT, shorten};
use crate::generate;
use crate::language::Language;
use crate::ontology::{Axiom, turtle};
use oxowl::oxigraph::io::{RdfFormat, RdfParser};
use oxowl::oxigraph::model::{Quad, Term};
use oxowl::oxigraph::store::Store;
use oxowl::{Error, INFERRED_GRAPH, Mode, Reasoner};
use std::collections::BTreeSet;

const STEPS: usize = 25;
/// The facts of this many other ontologies are walked through too.
const DONORS: u64 = 4;

/// What is inserted or deleted in one piece: a fact, or an axiom's triples.
pub type Piece = Vec<Quad>;

/// The pieces that are switched, step by step.
#[derive(Clone)]
pub struct Walk {
    pieces: Vec<Piece>,
    steps: Vec<Vec<usize>>,
}

#[derive(Default)]
pub struct Tally {
    pub refused: usize,
    pub gains: usize,
    pub losses: usize,
}

pub fn piece(axiom: &Axiom) -> Piece {
    let (text, parser) = (turtle(std::slice::from_ref(axiom)), RdfParser::from_format(RdfFormat::Turtle));
    // A store takes two spellings of a number for one quad.
    let stored = |quad: Quad| {
        let store = Store::new().unwrap();
        store.insert(&quad).unwrap();
        store.iter().next().unwrap().unwrap()
    };
    let quads = parser.rename_blank_nodes().for_slice(&text).map(Result::unwrap);
    quads.map(|quad| if quad.object.is_literal() { stored(quad) } else { quad }).collect()
}

pub fn is_fact(quad: &Quad) -> bool {
    let is_own = |term: &Term| !term.is_blank_node() && !term.to_string().starts_with("<http://www.w3.org");
    let predicate = shorten(quad.predicate.to_string());
    is_own(&quad.subject.clone().into())
        && is_own(&quad.object)
        && (predicate.starts_with(':') || ["rdf:type", "owl:sameAs", "owl:differentFrom"].contains(&predicate.as_str()))
}

impl Walk {
    pub fn new(language: &Language, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let declarations: Piece =
            RdfParser::from_format(RdfFormat::Turtle).for_slice(&turtle(&[])).map(Result::unwrap).collect();
        let pieces_of = |seed| -> Vec<Piece> {
            let own = |axiom| piece(axiom).into_iter().filter(|quad| !declarations.contains(quad)).collect();
            generate::ontology(language, seed).iter().map(own).collect()
        };
        let is_data = |piece: &Piece| piece.iter().all(is_fact);
        // Without its declarations, an individual can come and go.
        let kept = declarations
            .iter()
            .filter(|quad| seed.is_multiple_of(2) || !quad.object.to_string().contains("Individual"));
        let mut pieces = [vec![kept.cloned().collect()], pieces_of(seed)].concat();
        let (axioms, facts): (Vec<usize>, Vec<usize>) = (0..pieces.len()).partition(|&at| !is_data(&pieces[at]));
        let first_donated = pieces.len();
        pieces.extend((1..=DONORS).flat_map(|donor| pieces_of(seed ^ donor << 32)).filter(is_data));
        let facts: Vec<usize> = facts.into_iter().chain(first_donated..pieces.len()).collect();

        let mut steps = vec![axioms.clone()];
        for _ in 0..STEPS {
            let pool = if random.u8(..12) == 0 { &axioms[1..] } else { &facts[..] };
            let count = if random.bool() { 1 } else { random.usize(2..5) };
            steps.push(random.choose_multiple(pool.iter().copied(), count));
        }
        Self { pieces, steps }
    }

    /// The error describes the first step after which the store is wrong.
    pub fn run(&self, tally: &mut Tally) -> Result<(), String> {
        let (store, reasoner) = (Store::new().unwrap(), Reasoner::new().with_timeout(TIME_LIMIT));
        let live = reasoner.attach(store.clone(), Mode::Materialized).unwrap();
        let (mut present, mut log) = (BTreeSet::new(), String::new());
        for step in &self.steps {
            let next = &present ^ &step.iter().copied().collect();
            let (before, after) = (self.quads(&present), self.quads(&next));
            let (removed, added) = (without(&before, &after), without(&after, &before));
            log += &format!("- {}\n+ {}\n", text(&removed), text(&added));
            let fresh = Store::new().unwrap();
            fresh.extend(after).unwrap();
            let (expected, old) = (reasoner.materialize(&fresh), inferred(&store));
            let fault = match (live.replace(removed, added), expected) {
                (Err(Error::Inconsistent(_)), Err(Error::Inconsistent(_))) => {
                    tally.refused += 1;
                    (inferred(&store) != old).then(|| "a refused write changed the store".to_owned())
                }
                (Ok(()), Ok(report)) => {
                    present = next;
                    let (found, expected, own) = (inferred(&store), inferred(&fresh), live.report().unwrap());
                    tally.gains += usize::from(!found.is_subset(&old));
                    tally.losses += usize::from(!old.is_subset(&found));
                    let counts = |report: &oxowl::Report| (report.input_triples, report.inferred_triples);
                    if found != expected {
                        Some(format!("missing {:?}, extra {:?}", &expected - &found, &found - &expected))
                    } else if own.complete && !report.complete || counts(&own) != counts(&report) {
                        Some(format!("the report is {own:?}, not {report:?}"))
                    } else {
                        (!reasoner.is_current(&store).unwrap()).then(|| "the store counts as stale".to_owned())
                    }
                }
                (found, expected) => Some(format!("the write gave {found:?}, a fresh run {:?}", expected.map(drop))),
            };
            if let Some(fault) = fault {
                return Err(format!("{fault}\n{log}"));
            }
        }
        Ok(())
    }

    fn quads(&self, present: &BTreeSet<usize>) -> Vec<Quad> {
        present.iter().flat_map(|&at| self.pieces[at].clone()).collect()
    }

    /// Drops pieces and steps until the fault needs all that is left.
    pub fn shrink(mut self, mut fault: String) -> String {
        loop {
            let fewer_steps = (0..self.steps.len()).rev().map(|step| {
                let mut walk = self.clone();
                walk.steps.remove(step);
                walk
            });
            let fewer_pieces = (1..self.pieces.len()).filter(|at| self.steps.concat().contains(at)).map(|piece| {
                let mut walk = self.clone();
                walk.steps.iter_mut().for_each(|step| step.retain(|&other| other != piece));
                walk
            });
            let smaller =
                fewer_steps.chain(fewer_pieces).find_map(|walk| Some((walk.run(&mut Tally::default()).err()?, walk)));
            let Some(smaller) = smaller else { return fault };
            (fault, self) = smaller;
        }
    }
}

fn without(quads: &[Quad], others: &[Quad]) -> Vec<Quad> {
    quads.iter().filter(|quad| !others.contains(quad)).cloned().collect()
}

pub fn line(quad: &Quad) -> String {
    let short = |term: String| if term.starts_with('"') { term } else { shorten(term).chars().take(24).collect() };
    [quad.subject.to_string(), quad.predicate.to_string(), quad.object.to_string()].map(short).join(" ")
}

fn text(quads: &[Quad]) -> String {
    let is_declaration = |line: &String| {
        ["owl:Class", "owl:ObjectProperty", "Individual", "owl:Restriction"].iter().any(|end| line.ends_with(end))
    };
    quads.iter().map(line).filter(|line| !is_declaration(line)).collect::<Vec<_>>().join(" . ")
}

fn inferred(store: &Store) -> BTreeSet<String> {
    store.quads_for_pattern(None, None, None, Some(INFERRED_GRAPH.into())).map(|quad| line(&quad.unwrap())).collect()
}
