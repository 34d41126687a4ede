//! Regular languages, as deterministic automata over classes of characters.
//!
//! `regex-automata` determinizes, but over bytes, where `\w{1,255}` alone has a hundred thousand states. So the
//! characters that a pattern cannot tell apart become one symbol first.

use super::census::INFINITE;
use super::{Algebra, Operation, TooLarge};
use crate::model::Interner;
use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;

const MAX_TRANSITIONS: usize = 1 << 22;
const MAX_BYTES: usize = 32 << 20;
/// How many transitions counting the words may follow.
const MAX_COUNTING_STEPS: usize = 1 << 27;
const MAX_LISTED_LENGTH: usize = 1 << 16;
/// An automaton whose states only longer words tell apart is left as it is.
const MAX_REFINEMENTS: usize = 64;

/// Characters are numbered without the surrogates, which are none.
const SURROGATES: Range<u32> = 0xD800..0xE000;
const CHARACTERS: u32 = char::MAX as u32 + 1 - (SURROGATES.end - SURROGATES.start);

fn number_of(character: char) -> u32 {
    let code = u32::from(character);
    if code < SURROGATES.start { code } else { code - (SURROGATES.end - SURROGATES.start) }
}

fn character(number: u32) -> char {
    let code = if number < SURROGATES.start { number } else { number + (SURROGATES.end - SURROGATES.start) };
    char::from_u32(code).unwrap_or_default()
}

/// A partition of the characters. The parts are the symbols.
#[derive(Debug, PartialEq, Clone)]
struct Alphabet {
    /// Where each run of characters starts, and its symbol.
    runs: Vec<(u32, usize)>,
    size: usize,
}

impl Alphabet {
    /// Characters are one symbol if they have the same key, which changes only at `starts`. Also gives each one's key.
    fn by_key<K: Hash + Eq>(starts: impl Iterator<Item = u32>, key: impl Fn(u32) -> K) -> (Self, Interner<K>) {
        let mut starts = Vec::from_iter(starts.chain([0]).filter(|&start| start < CHARACTERS));
        starts.sort_unstable();
        starts.dedup();
        let mut keys = Interner::default();
        let runs = starts.into_iter().map(|start| (start, keys.insert_full(key(start)).0)).collect();
        (Self { runs, size: keys.len() }, keys)
    }

    fn symbol(&self, number: u32) -> usize {
        self.runs[self.runs.partition_point(|&(start, _)| start <= number) - 1].1
    }

    fn ranges(&self) -> impl Iterator<Item = (Range<u32>, usize)> {
        let ends = self.runs.iter().skip(1).map(|&(start, _)| start).chain([CHARACTERS]);
        self.runs.iter().zip(ends).map(|(&(start, symbol), end)| (start..end, symbol))
    }
}

/// It starts in state 0, and can reach every state.
#[derive(Debug, PartialEq)]
pub(in crate::model::value) struct Automaton {
    alphabet: Alphabet,
    /// By state, then by symbol.
    targets: Vec<u32>,
    accepts: Vec<bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::model::value) enum Language {
    /// All words, or none.
    Uniform(bool),
    Regular(Arc<Automaton>),
}

/// The expression with each class of characters, and each single character, replaced.
fn map_classes(hir: &Hir, replace: &mut impl FnMut(ClassUnicode) -> Hir) -> Result<Hir, TooLarge> {
    let mut all = |parts: &[Hir]| parts.iter().map(|part| map_classes(part, replace)).collect::<Result<_, _>>();
    Ok(match hir.kind() {
        HirKind::Concat(parts) => Hir::concat(all(parts)?),
        HirKind::Alternation(parts) => Hir::alternation(all(parts)?),
        HirKind::Capture(group) => map_classes(&group.sub, replace)?,
        HirKind::Repetition(it) => Hir::repetition(Repetition { sub: map_classes(&it.sub, replace)?.into(), ..*it }),
        HirKind::Literal(text) => {
            let text = String::from_utf8_lossy(&text.0);
            Hir::concat(text.chars().map(|c| replace(ClassUnicode::new([ClassUnicodeRange::new(c, c)]))).collect())
        }
        HirKind::Class(Class::Unicode(class)) => replace(class.clone()),
        HirKind::Class(Class::Bytes(class)) => replace(class.to_unicode_class().ok_or(TooLarge)?),
        HirKind::Empty => Hir::empty(),
        HirKind::Look(_) => return Err(TooLarge),
    })
}

fn numbers_in(class: &ClassUnicode) -> Vec<Range<u32>> {
    class.iter().map(|range| number_of(range.start())..number_of(range.end()) + 1).collect()
}

impl Language {
    /// The words that match as a whole.
    pub fn of(expression: &Hir) -> Result<Self, TooLarge> {
        let mut classes = Interner::default();
        map_classes(expression, &mut |class| {
            classes.insert(numbers_in(&class));
            Hir::empty()
        })?;
        let has = |class: &[Range<u32>], number| {
            class.get(class.partition_point(|range| range.end <= number)).is_some_and(|it| it.contains(&number))
        };
        let starts = classes.iter().flatten().flat_map(|range| [range.start, range.end]);
        let (alphabet, members) = Alphabet::by_key(starts, |number| {
            Vec::from_iter((0..classes.len()).filter(|&at| has(&classes[at], number)))
        });
        let over_symbols = map_classes(expression, &mut |class| {
            let position = classes.get_index_of(&numbers_in(&class)).unwrap_or_default();
            let symbols = (0..).zip(&members).filter(|(_, classes)| classes.binary_search(&position).is_ok());
            let ranges = symbols.map(|(symbol, _)| ClassUnicodeRange::new(character(symbol), character(symbol)));
            Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
        })?;

        let limit = Some(MAX_BYTES);
        let config = thompson::Config::new().which_captures(thompson::WhichCaptures::None).nfa_size_limit(limit);
        let nfa = thompson::Compiler::new().configure(config).build_from_hir(&over_symbols).map_err(|_| TooLarge)?;
        let config = dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored);
        let config = config.accelerate(false).dfa_size_limit(limit).determinize_size_limit(limit);
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).map_err(|_| TooLarge)?;
        let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).map_err(|_| TooLarge)?;
        let next = |&state: &_, symbol: usize| {
            let mut buffer = [0; 4];
            character(symbol as u32).encode_utf8(&mut buffer).bytes().fold(state, |at, byte| dfa.next_state(at, byte))
        };
        Self::explore(alphabet, start, next, |&state| dfa.is_match_state(dfa.next_eoi_state(state)))
    }

    fn explore<S: Hash + Eq>(
        alphabet: Alphabet,
        start: S,
        next: impl Fn(&S, usize) -> S,
        accepts: impl Fn(&S) -> bool,
    ) -> Result<Self, TooLarge> {
        let (mut states, mut targets) = (Interner::from_iter([start]), Vec::new());
        while let Some(state) = states.get_index(targets.len() / alphabet.size) {
            let target = next(state, targets.len() % alphabet.size);
            targets.push(states.insert_full(target).0 as u32);
            if targets.len() > MAX_TRANSITIONS {
                return Err(TooLarge);
            }
        }
        let accepts: Vec<bool> = states.iter().map(accepts).collect();
        Ok(match accepts.contains(&!accepts[0]) {
            true => Self::Regular(Automaton { alphabet, targets, accepts }.into()),
            false => Self::Uniform(accepts[0]),
        })
    }

    /// Merges the states that accept the same words, by Moore's refinement. Else a product of many patterns, such as
    /// `.*word.*`, has a state for each set of them that has matched.
    fn minimized(self) -> Result<Self, TooLarge> {
        let Self::Regular(automaton) = &self else { return Ok(self) };
        // Each state stands for its block by the block's first state.
        let mut blocks: Vec<usize> = automaton.accepts.iter().map(|&accepts| accepts.into()).collect();
        for round in 0..MAX_REFINEMENTS {
            let mut firsts = FxHashMap::default();
            let refined = automaton.targets.chunks(automaton.alphabet.size).enumerate().map(|(state, targets)| {
                let successors = Vec::from_iter(targets.iter().map(|&target| blocks[target as usize]));
                *firsts.entry((blocks[state], successors)).or_insert(state)
            });
            let refined: Vec<usize> = refined.collect();
            if round > 0 && refined == blocks {
                let next = |&state: &usize, symbol| blocks[automaton.next(state, symbol)];
                return Self::explore(automaton.alphabet.clone(), 0, next, |&state| automaton.accepts[state]);
            }
            blocks = refined;
        }
        Ok(self)
    }

    pub fn contains(&self, word: &str) -> bool {
        match self {
            Self::Uniform(is_full) => *is_full,
            Self::Regular(it) => {
                it.accepts[word.chars().fold(0, |at, c| it.next(at, it.alphabet.symbol(number_of(c))))]
            }
        }
    }

    fn automaton(&self) -> Arc<Automaton> {
        match *self {
            Self::Regular(ref automaton) => automaton.clone(),
            Self::Uniform(is_full) => {
                let alphabet = Alphabet { runs: vec![(0, 0)], size: 1 };
                Automaton { alphabet, targets: vec![0], accepts: vec![is_full] }.into()
            }
        }
    }

    /// How many of its words have a length from `least` up to before `end`, and up to `wanted` of them.
    pub(super) fn census(&self, least: u64, end: Option<u64>, wanted: usize) -> Result<(u128, Vec<String>), TooLarge> {
        let automaton = self.automaton();
        let is_endless = end.is_none() && automaton.has_useful_cycle();
        if is_endless && wanted == 0 {
            return Ok((INFINITE, Vec::new()));
        }
        // Past a cycle's length more, no word is the first of its kind.
        let end = end.unwrap_or(least.saturating_add(automaton.accepts.len() as u64 + 1));
        let (count, words) = automaton.census(least..end, wanted)?;
        Ok((if is_endless { INFINITE } else { count }, words))
    }
}

impl Automaton {
    fn next(&self, state: usize, symbol: usize) -> usize {
        self.targets[state * self.alphabet.size + symbol] as usize
    }

    /// Whether some cycle lies on a way to acceptance, which makes the language infinite.
    fn has_useful_cycle(&self) -> bool {
        let mut sources = vec![Vec::new(); self.accepts.len()];
        for (position, &target) in self.targets.iter().enumerate() {
            sources[target as usize].push(position / self.alphabet.size);
        }
        let mut useful: Interner<usize> = (0..sources.len()).filter(|&state| self.accepts[state]).collect();
        for position in 0.. {
            let Some(&state) = useful.get_index(position) else { break };
            useful.extend(&sources[state]);
        }
        // States with no useful successor are taken away, until none or only cycles and their sources are left.
        let mut exits = vec![0_usize; sources.len()];
        useful.iter().flat_map(|&state| &sources[state]).for_each(|&source| exits[source] += 1);
        let mut open: Vec<usize> = useful.iter().copied().filter(|&state| exits[state] == 0).collect();
        while let Some(state) = open.pop() {
            for &source in &sources[state] {
                exits[source] -= 1;
                open.extend((exits[source] == 0).then_some(source));
            }
        }
        exits.iter().any(|&count| count > 0)
    }

    fn census(&self, lengths: Range<u64>, wanted: usize) -> Result<(u128, Vec<String>), TooLarge> {
        let mut sizes = vec![0_u128; self.alphabet.size];
        self.alphabet.ranges().for_each(|(range, symbol)| sizes[symbol] += range.len() as u128);
        // From each state, how many words of the length in hand are accepted. `layers` has where any is, by length.
        let mut ways: Vec<u128> = self.accepts.iter().map(|&accepts| accepts.into()).collect();
        let (mut count, mut words, mut layers) = (0_u128, Vec::new(), Vec::new());
        for length in 0..lengths.end {
            if words.len() < wanted && layers.len() <= MAX_LISTED_LENGTH {
                layers.push(Vec::from_iter(ways.iter().map(|&count| count > 0)));
                if lengths.contains(&length) {
                    self.list(&layers, wanted, &mut words);
                }
            }
            count = count.saturating_add(if lengths.contains(&length) { ways[0] } else { 0 });
            let longer = self.targets.chunks(sizes.len()).map(|targets| {
                let each =
                    targets.iter().zip(&sizes).map(|(&target, size)| ways[target as usize].saturating_mul(*size));
                each.fold(0, u128::saturating_add)
            });
            let longer: Vec<u128> = longer.collect();
            let is_listed = words.len() >= wanted || layers.len() > MAX_LISTED_LENGTH || ways[0] == 0;
            if is_listed && (longer == ways || count == INFINITE) {
                let rest = lengths.end.saturating_sub(lengths.start.max(length + 1));
                return Ok((count.saturating_add(ways[0].saturating_mul(rest.into())), words));
            } else if (length as usize).saturating_mul(self.targets.len()) > MAX_COUNTING_STEPS {
                return Err(TooLarge);
            }
            ways = longer;
        }
        Ok((count, words))
    }

    /// Adds the words whose length is that of the last layer, in order, until there are `wanted`.
    fn list(&self, layers: &[Vec<bool>], wanted: usize, words: &mut Vec<String>) {
        let length = layers.len() - 1;
        // Each character so far with the state before it, and the least character to try next.
        let (mut path, mut state, mut least) = (Vec::<(usize, u32)>::new(), 0, 0);
        while words.len() < wanted && layers[length][0] {
            let step = (length - path.len()).checked_sub(1).and_then(|left| {
                let mut ranges = self.alphabet.ranges();
                ranges.find(|(range, symbol)| range.end > least && layers[left][self.next(state, *symbol)])
            });
            if let Some((range, symbol)) = step {
                path.push((state, range.start.max(least)));
                (state, least) = (self.next(state, symbol), 0);
                continue;
            }
            words.extend((path.len() == length).then(|| path.iter().map(|&(_, number)| character(number)).collect()));
            let Some((before, number)) = path.pop() else { return };
            (state, least) = (before, number + 1);
        }
    }
}

impl Algebra for Language {
    fn uniform(is_full: bool) -> Self {
        Self::Uniform(is_full)
    }

    fn combine(&self, other: &Self, operation: Operation) -> Result<Self, TooLarge> {
        let with_constant = |language: &Self, results: [bool; 2]| match (language, results) {
            (_, [false, true]) => Some(language.clone()),
            (&Self::Uniform(is_full), _) => Some(Self::Uniform(results[usize::from(is_full)])),
            (_, [outside, inside]) => (outside == inside).then_some(Self::Uniform(inside)),
        };
        let plain = match (self, other) {
            (&Self::Uniform(left), right) => with_constant(right, [false, true].map(|right| operation(left, right))),
            (left, &Self::Uniform(right)) => with_constant(left, [false, true].map(|left| operation(left, right))),
            _ => None,
        };
        if let Some(language) = plain {
            return Ok(language);
        }
        let (left, right) = (self.automaton(), other.automaton());
        let starts = left.alphabet.runs.iter().chain(&right.alphabet.runs).map(|&(start, _)| start);
        let (alphabet, pairs) = Alphabet::by_key(starts, |it| (left.alphabet.symbol(it), right.alphabet.symbol(it)));
        let next =
            |&(a, b): &(usize, usize), symbol: usize| (left.next(a, pairs[symbol].0), right.next(b, pairs[symbol].1));
        Self::explore(alphabet, (0, 0), next, |&(a, b)| operation(left.accepts[a], right.accepts[b]))?.minimized()
    }
}
