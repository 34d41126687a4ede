//! The ontology, the question, and the data that lies nearest to it.

use super::case;
use super::inquiry::Topic;
use crate::budget::{Budget, Progress};
use crate::error::{Error, InputError};
use crate::model::vocabulary::*;
use crate::model::{Dataset, Dictionary, Interner, Kinds, Ontology, Pattern, TermId, TermSet, Triple, stored_term};
use crate::reasoner::{Answer, Decision, Reasoner, Shelf};
use crate::report::Report;
use crate::sparql::Source;
use crate::syntax::{Fragment, Input, Mapping, map_to_owl, read_turtle_question};
use oxigraph::model::{Literal, Term};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone)]
struct Reader {
    source: Rc<dyn Source>,
    /// Our id of each of the source's.
    ids: FxHashMap<TermId, TermId>,
}

impl Reader {
    /// The pattern has the source's ids.
    fn read(
        &mut self,
        pattern: Pattern,
        limit: usize,
        terms: &mut Dictionary,
        budget: &Budget,
    ) -> Result<Vec<Triple>, Error> {
        let (Self { source, ids }, mut triples) = (self, Vec::new());
        for triple in source.merged(pattern, &source.scope(), false)?.take(limit) {
            triples.push(triple?.map(|id| *ids.entry(id).or_insert_with(|| terms.intern(&source.term(id)))));
            if triples.len().is_multiple_of(4096) {
                budget.advance(Progress::Reading(triples.len()))?;
            }
        }
        Ok(triples)
    }

    /// All of the source, with a dataset that has its terms too.
    fn read_all(&self, known: &Dataset, budget: &Budget) -> Result<(Dataset, Vec<Triple>), Error> {
        let mut dataset = known.clone();
        let triples = self.clone().read([None; 3], usize::MAX, &mut dataset.terms, budget)?;
        Ok((dataset, triples))
    }
}

pub(super) struct Excerpt {
    reader: Reader,
    pub settings: Reasoner,
    pub budget: Budget,
    /// Terms and prefixes only.
    pub dataset: Dataset,
    /// Empty if it is whether the source is inconsistent.
    pub question: Vec<Triple>,
    /// Whether the source has all of it as it stands.
    pub is_asserted: bool,
    /// If the question has variables: that each individual of the source is one. With fewer, it would ask for less.
    pub individuals: Vec<Triple>,
    pub ontology: Vec<Triple>,
    /// Nearest first.
    pub data: Interner<Triple>,
    pub kinds: Kinds,
    /// Where the data is entered: at the question's individuals, then at those of the axioms.
    starts: [Vec<TermId>; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// Nothing else is connected to what has been read.
    pub is_exhausted: bool,
    /// All of the source has been read.
    pub is_all: bool,
}

impl Excerpt {
    pub fn new(source: Rc<dyn Source>, topic: &Topic, settings: &Reasoner, budget: &Budget) -> Result<Self, Error> {
        let mut dataset = Dataset { prefixes: settings.prefixes.clone(), ..Dataset::of_the_store() };
        let mut shelf = Shelf::new(source.clone().lookup(), budget);
        shelf.read_ontology(&mut dataset.terms)?;
        let mapping = map_to_owl(Ontology::default(), &dataset, &[&shelf.fresh]);
        // Whether a property has individuals or literals as values decides how its axioms are read.
        for property in mapping.ontology.kinds.properties.iter() {
            shelf.read_until([None, Some(property), None], &mut dataset.terms, |_, _| true)?;
        }
        let mut excerpt = Self {
            reader: Reader { source, ids: FxHashMap::default() },
            settings: Reasoner { is_strict: false, ..settings.clone() },
            budget: budget.clone(),
            dataset,
            question: Vec::new(),
            is_asserted: false,
            individuals: Vec::new(),
            ontology: shelf.fresh,
            data: Interner::default(),
            kinds: mapping.ontology.kinds,
            starts: [Vec::new(), mapping.individuals_in_axioms.iter().collect()],
        };
        excerpt.read_question(topic)?;
        if excerpt.question.iter().any(|triple| triple.predicate == VARIABLE_ID) {
            let (dataset, all) = excerpt.reader.read_all(&excerpt.dataset, budget)?;
            let known = map_to_owl(Ontology::default(), &dataset, &[&all]).ontology.kinds.individuals;
            excerpt.individuals = known.iter().map(|individual| Triple::new(individual, TYPE, THING)).collect();
            excerpt.dataset = dataset;
        }
        Ok(excerpt)
    }

    fn read_question(&mut self, topic: &Topic) -> Result<(), Error> {
        let terms = |it: oxigraph::model::Triple| [it.subject.into(), it.predicate.into(), it.object];
        let triples: Vec<[Term; 3]> = match topic {
            Topic::Inconsistency => return Ok(()),
            Topic::Triple(triple) => vec![terms(triple.clone())],
            Topic::Turtle(text) => read_turtle_question(text, &self.dataset.prefixes)?.into_iter().map(terms).collect(),
            // A name may be any label of the source.
            Topic::Axiom(text) => {
                let (dataset, all) = self.reader.read_all(&self.dataset, &self.budget)?;
                let mut input = Input::of(dataset);
                input.dataset.extend(None, all);
                input.read_conclusion_text(Fragment::Axioms(text), &self.budget)?;
                let conclusion = input.conclusion().into_iter().flatten();
                conclusion.map(|triple| triple.terms().map(|id| input.dataset.terms.term(id))).collect()
            }
        };
        self.is_asserted = true;
        for terms in triples {
            let [subject, predicate, object] = terms.map(|term| self.dataset.terms.intern(&stored_term(term)));
            let triple = Triple::new(subject, predicate, object);
            triple.terms().into_iter().try_for_each(|term| self.refuse_misspelt(term))?;
            self.is_asserted &= !self.read(triple.terms().map(Some), 1)?.is_empty();
            self.question.push(triple);
            let is_data = !is_syntax_predicate(predicate) && predicate != FIRST;
            let may_be_individual = |&term: &TermId| {
                !is_built_in(term)
                    && !self.dataset.terms.is_literal(term)
                    && (is_data || !self.kinds.classes.contains(term) && !self.kinds.properties.contains(term))
            };
            let ends = [Some(subject), (predicate != TYPE).then_some(object)];
            self.starts[0].extend(ends.into_iter().flatten().filter(may_be_individual));
        }
        Ok(())
    }

    /// Nothing follows about a standard term that does not exist, unless the source has it too.
    fn refuse_misspelt(&mut self, term: TermId) -> Result<(), Error> {
        let Some(cause) = Mapping::misspelling(term, &self.dataset) else { return Ok(()) };
        for pattern in [[Some(term), None, None], [None, Some(term), None], [None, None, Some(term)]] {
            if !self.read(pattern, 1)?.is_empty() {
                return Ok(());
            }
        }
        Err(InputError::new("the question", None, cause).into())
    }

    pub fn start_at_clash(&mut self, report: &Report) {
        let names = report.clashes.iter().take(1).flat_map(|clash| &clash.terms);
        self.starts[0].extend(names.map(|name| self.dataset.terms.intern(name)));
    }

    fn of_source(&self, pattern: Pattern) -> Pattern {
        pattern.map(|term| term.map(|term| self.reader.source.intern(&self.dataset.terms.term(term))))
    }

    fn read(&mut self, pattern: Pattern, limit: usize) -> Result<Vec<Triple>, Error> {
        let pattern = self.of_source(pattern);
        self.reader.read(pattern, limit, &mut self.dataset.terms, &self.budget)
    }

    pub fn labels_of(&self, name: &Term) -> Vec<Literal> {
        let source = &self.reader.source;
        let pattern = [Some(source.intern(name)), self.of_source([Some(LABEL); 3])[1], None];
        let triples = source.merged(pattern, &source.scope(), false).into_iter().flatten().flatten();
        triples.filter_map(|triple| source.term(triple.object).try_into().ok()).collect()
    }

    /// Reads about `reach` triples, ring by ring. No hub gets more than a part of them.
    pub fn widen(&mut self, reach: usize) -> Result<Extent, Error> {
        let (mut seen, mut is_cut, share) = (TermSet::default(), false, reach / 8);
        self.data.clear();
        for mut ring in self.starts.clone() {
            ring.retain(|&name| seen.insert(name));
            while !ring.is_empty() {
                let first = self.data.len();
                let outgoing = ring.iter().map(|&name| [Some(name), None, None]);
                for pattern in outgoing.chain(ring.iter().map(|&name| [None, None, Some(name)])) {
                    if self.data.len() >= reach {
                        return Ok(Extent { is_exhausted: false, is_all: false });
                    }
                    let triples = self.read(pattern, share)?;
                    is_cut |= triples.len() == share;
                    self.data.extend(triples.into_iter().filter(|triple| !is_structure(triple.predicate)));
                }
                self.budget.check()?;
                let links = self.data.iter().skip(first).filter(|triple| triple.predicate != TYPE);
                let ends = links.flat_map(|triple| [triple.subject, triple.object]);
                ring = ends.filter(|&name| !self.dataset.terms.is_literal(name) && seen.insert(name)).collect();
            }
        }
        let is_all = reach == usize::MAX;
        if is_all {
            let all = self.read([None; 3], reach)?;
            self.data.extend(all);
        }
        Ok(Extent { is_exhausted: !is_cut, is_all })
    }

    /// The answer, if a report and the source's consequences have it.
    pub fn known_verdict(&self, report: &Report) -> Result<Option<Decision>, Error> {
        let answer = match (&self.question[..], report.consistent) {
            ([], Some(is_consistent)) => Some(if is_consistent { Answer::No } else { Answer::Yes }),
            (&[fact @ Triple { subject, predicate, object }], Some(true)) if report.complete => {
                let terms = &self.dataset.terms;
                let is_listed_if_true = terms.is_iri(subject)
                    && terms.is_iri(object)
                    && !is_built_in(object)
                    && (!is_built_in(predicate) || predicate == TYPE);
                let mut found = self.reader.source.merged(
                    self.of_source(fact.terms().map(Some)),
                    &self.reader.source.scope(),
                    true,
                )?;
                let first = is_listed_if_true.then(|| found.next().transpose()).transpose()?;
                first.map(|first| if first.is_some() { Answer::Yes } else { Answer::No })
            }
            _ => None,
        };
        Ok(answer.map(|answer| Decision { answer, unproven: None, report: report.clone() }))
    }

    /// The answer for all of the source.
    pub fn decide_all(&self) -> Result<Decision, Error> {
        let (dataset, all) = self.reader.read_all(&self.dataset, &self.budget)?;
        case::decide(self, &dataset, &all)
    }
}

/// Whether triples of the predicate are part of the ontology, which is read already.
fn is_structure(predicate: TermId) -> bool {
    is_syntax_predicate(predicate) || matches!(predicate, FIRST | REST)
}
