//! This process's share of the input. The axioms in it go to every process, and each triple to the holder of its subject.

use super::closure::Closure;
use super::plan::Fact;
use super::terms::Id;
use super::{Peers, Stop, Task};
use crate::engine::{Atom, Concept};
use crate::error::InputError;
use crate::model::triple_term::map_leaves;
use crate::model::vocabulary::TYPE;
use crate::model::{Dataset, Dictionary, Graph, Ontology, TermId, TermSet, Triple};
use crate::syntax::{
    Input, Loader, Mapping, ReadOptions, Share, Statement, declares_individual, files_in, map_to_owl, may_be_syntax,
};
use rustc_hash::FxHashSet;
use siphasher::sip::SipHasher24;
use smallvec::smallvec;
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

/// An IRI, a blank node and a literal that no axiom mentions. They stand for all such terms before the mapping.
const STAND_INS: [&str; 3] = ["<>", "_:", "\"\"^^<>"];

/// Some triples, with their own dictionary.
struct Piece {
    input: Input,
    /// What makes its blank nodes' labels unique: those that were written, and those that this process made up.
    scopes: [String; 2],
}

impl Piece {
    fn text(&self, term: TermId) -> Cow<'_, str> {
        let dataset = &self.input.dataset;
        map_leaves(dataset.terms.text(term), |leaf| {
            let label = leaf.strip_prefix("_:")?;
            let node = if dataset.terms.is_blank(term) { term } else { dataset.terms.find_text(leaf)? };
            Some(format!("_:{}{label}", self.scopes[usize::from(dataset.relabelled.contains(node))]))
        })
    }

    fn quads(&self) -> impl Iterator<Item = (Triple, Graph)> {
        let dataset = &self.input.dataset;
        dataset.runs.iter().flat_map(|run| dataset.triples_of(run).iter().map(|&triple| (triple, run.graph)))
    }

    /// Each term as the axioms know it, or its stand-in.
    fn proxies(&self, known: &Dictionary) -> Vec<TermId> {
        let find = |term| {
            let text = self.text(term);
            let initial = if self.input.dataset.terms.is_literal(term) { "\"" } else { &text[..1] };
            let stand_in = || STAND_INS.iter().find(|it| it.starts_with(initial)).and_then(|it| known.find_text(it));
            known.find_text(&text).or_else(stand_in).unwrap_or(term)
        };
        self.input.dataset.terms.ids().map(find).collect()
    }

    fn spell(&self, triple: Triple) -> [String; 3] {
        triple.terms().map(|term| self.text(term).into_owned())
    }
}

pub(super) struct Sources {
    files: Vec<PathBuf>,
    /// One for each file. The first process adds one for the imports.
    pieces: Vec<Piece>,
    /// Their warnings and what was skipped, with no triples.
    notes: Input,
}

fn is_shared(triple: Triple, terms: &Dictionary) -> bool {
    may_be_syntax(triple, terms) && !declares_individual(triple)
}

/// A digest of the file's length and of blocks all over it. No process should have to read it whole.
fn sample(path: &Path) -> io::Result<u64> {
    const BLOCKS: u64 = 256;
    const BLOCK_BYTES: u64 = 1 << 12;
    let about = path.metadata()?;
    if !about.is_file() {
        return Err(io::Error::other("a cluster cannot share out a stream"));
    }
    let (mut file, mut bytes) = (File::open(path)?, Vec::from(about.len().to_le_bytes()));
    for start in (0..about.len()).step_by((about.len() / BLOCKS).max(BLOCK_BYTES) as usize) {
        file.seek(SeekFrom::Start(start))?;
        (&file).take(BLOCK_BYTES).read_to_end(&mut bytes)?;
    }
    Ok(SipHasher24::new().hash(&bytes))
}

impl Sources {
    pub fn read(task: &Task<'_>, peers: &mut Peers) -> Result<Self, Stop> {
        let (mut files, mut notes) = (Vec::new(), Input::default());
        for path in task.files {
            files.extend(files_in(path, &mut notes.warnings)?);
        }
        let mut seen = FxHashSet::default();
        files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
        let sample = |file: &PathBuf| sample(file).map_err(|error| InputError::new(file.display(), None, error));
        let samples: Vec<u64> = files.iter().map(sample).collect::<Result<_, _>>()?;
        let ReadOptions { format, base, catalog, is_lenient } = task.options;
        let flags = (format, base, catalog.is_some(), is_lenient, task.with_input, task.settings.is_strict);
        let own = (samples, format!("{flags:?}"));
        if let Some((other, theirs)) = peers.gather(&own)?.iter().enumerate().find(|(_, theirs)| **theirs != own) {
            let what = if theirs.0 == own.0 { "flags" } else { "files" };
            let cause = format!("process {other} was given other {what} than this one");
            return Err(InputError::new("the sources", None, cause).into());
        }
        let (process, count, mut pieces) = (peers.process(), peers.count(), Vec::new());
        for (number, file) in files.iter().enumerate() {
            let share = Share::new(process, count, number % count);
            let input = Loader::new(Dataset::default(), task.options, task.budget).read_share(file, share)?;
            notes.warnings.extend_from_slice(&input.warnings);
            notes.skipped.extend_from_slice(&input.skipped);
            notes.skipped_lines += input.skipped_lines;
            pieces.push(Piece { input, scopes: [format!("f{number}_"), format!("f{number}p{process}_")] });
        }
        Ok(Self { files, pieces, notes })
    }

    /// The axioms of all shares with their imports, and a triple for each way in which the data uses a name.
    pub fn replicate(&mut self, task: &Task<'_>, peers: &mut Peers) -> Result<Input, Stop> {
        let mut loader = Loader::new(Dataset::default(), task.options, task.budget);
        for (file, piece) in self.files.iter().zip(&self.pieces) {
            let Dataset { terms, prefixes, .. } = &piece.input.dataset;
            let quads = piece.quads().filter(|&(triple, _)| is_shared(triple, terms));
            let quads =
                quads.map(|(triple, graph)| (piece.spell(triple), graph.map(|name| piece.text(name).into_owned())));
            let prefixes =
                Vec::from_iter(prefixes.iter().map(|(name, namespace)| (name.to_owned(), namespace.to_owned())));
            let dataset = loader.begin(file);
            for (quads, prefixes) in peers.gather(&(Vec::from_iter(quads), prefixes))? {
                prefixes.iter().for_each(|(name, namespace)| dataset.prefixes.declare(name, namespace));
                quads.into_iter().for_each(|(triple, graph)| add(triple, graph, dataset));
            }
        }
        let mut input = loader.finish(None)?;
        STAND_INS.iter().for_each(|text| _ = input.dataset.terms.intern_text(text));
        let mapping = map_to_owl(Ontology::default(), &input.dataset, &input.slices());
        let examples = self.pieces.iter().flat_map(|piece| examples(piece, &mapping, &input.dataset.terms));
        let examples: std::collections::BTreeSet<_> =
            peers.gather(&Vec::from_iter(examples))?.into_iter().flatten().collect();
        if peers.process() == 0 {
            self.pieces.push(imports(&input, self.files.len()));
        }
        examples.into_iter().for_each(|triple| add(triple, None, &mut input.dataset));
        Ok(input)
    }

    /// Returns the distinct triples whose subjects are held here, sorted, and the notes.
    pub fn hand_over(self, closure: &mut Closure, peers: &mut Peers) -> Result<(Vec<[Id; 3]>, Input), Stop> {
        let (mut asserted, mut pieces) = (Vec::new(), self.pieces);
        let known = |individual| Fact::member(Concept::KNOWN, individual);
        // Only the first process has a piece for the imports, but all must take part in its rounds.
        pieces.resize_with(self.files.len() + 1, || Piece { input: Input::default(), scopes: Default::default() });
        for piece in pieces {
            let ids = closure.terms.identify(piece.input.dataset.terms.ids().map(|term| piece.text(term)), peers)?;
            let Closure { replica, plan, terms, agenda, .. } = &mut *closure;
            let (proxies, mut individuals) = (piece.proxies(&replica.input().dataset.terms), TermSet::default());
            let quads = piece.quads().map(|(triple, _)| {
                let proxy = triple.map(|term| proxies[term.index()]);
                let (symbol, are_individuals) = replica.read(proxy);
                individuals.extend(
                    [triple.subject, triple.object].into_iter().zip(are_individuals).filter(|it| it.1).map(|it| it.0),
                );
                let triple = triple.terms().map(|term| ids[term.index()]);
                (terms.holder(triple[0]), (triple, symbol.as_ref().map(Atom::symbol).map(|it| plan.entrance(it))))
            });
            peers.deliver(quads, |(triple @ [subject, _, object], relation)| {
                asserted.push(triple);
                agenda.extend(relation.map(|relation| match plan.concept(relation) {
                    Some(concept) => Fact::member(concept, subject),
                    None => Fact { relation, cells: smallvec![subject, object] },
                }));
            })?;
            closure.deliver(individuals.iter().map(|term| known(ids[term.index()])), peers)?;
            closure.budget.check()?;
        }
        let in_axioms = closure.replica.kinds().individuals.iter().map(|term| closure.names[term.index()]);
        closure.agenda.extend(in_axioms.filter(|&id| closure.terms.is_held(id)).map(known));
        asserted.sort_unstable();
        asserted.dedup();
        asserted.shrink_to_fit();
        Ok((asserted, self.notes))
    }
}

fn add(triple: [String; 3], graph: Option<String>, dataset: &mut Dataset) {
    let [subject, predicate, object] = triple.map(|text| dataset.terms.intern_text(&text));
    let graph = graph.map(|name| dataset.terms.intern_text(&name));
    dataset.extend(graph, [Triple::new(subject, predicate, object)]);
}

/// One triple for each class and property of the data, and those that only the mapping can tell to be axioms. An
/// `owl:sameAs` on a class or a property is among them, for the report to warn of.
fn examples(piece: &Piece, mapping: &Mapping, known: &Dictionary) -> Vec<[String; 3]> {
    let (proxies, mut seen) = (piece.proxies(known), FxHashSet::default());
    let kinds = &mapping.ontology.kinds;
    let is_term =
        |name: TermId| [&kinds.classes, &kinds.properties].iter().any(|it| it.contains(proxies[name.index()]));
    let is_wanted = |&triple: &Triple| match mapping.statement(triple.map(|term| proxies[term.index()])) {
        Statement::Syntax => triple.predicate == TYPE && !may_be_syntax(triple, &piece.input.dataset.terms),
        Statement::Same if is_term(triple.subject) || is_term(triple.object) => true,
        Statement::Type => seen.insert((Statement::Type as u8, triple.object)),
        statement => seen.insert((statement as u8, triple.predicate)),
    };
    piece.quads().map(|(triple, _)| triple).filter(is_wanted).map(|triple| piece.spell(triple)).collect()
}

/// Every process has read the imported files whole. One hands their triples over.
fn imports(input: &Input, given: usize) -> Piece {
    let mut dataset = input.dataset.clone();
    dataset.runs.retain(|run| run.source >= given);
    // Their blank nodes are in the axioms under the labels that they have.
    Piece { input: Input::of(dataset), scopes: Default::default() }
}
