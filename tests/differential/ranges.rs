//! Random data ranges within a small universe of values, where counting and case splits can be done by brute force.
//! Each facet is judged here by plain arithmetic or by the `regex` crate.

use crate::compare::{TIME_LIMIT, shorten};
use crate::queries::{copy, rows};
use fastrand::Rng;
use oxowl::oxigraph::io::RdfFormat;
use oxowl::oxigraph::store::Store;
use oxowl::{Answer, Error, Mode, Reasoner};

/// A finite range, its values in Turtle, and ranges that cut through it.
struct Universe {
    range: String,
    values: Vec<String>,
    /// Each with a bit for each value that it has.
    parts: Vec<(String, u64)>,
}

fn restricted(datatype: &str, facets: &[(&str, &str)]) -> String {
    let facets: String = facets.iter().map(|(facet, value)| format!("[ xsd:{facet} {value} ] ")).collect();
    format!("[ a rdfs:Datatype ; owl:onDatatype xsd:{datatype} ; owl:withRestrictions ( {facets}) ]")
}

fn bits<T>(values: &[T], is_in: impl Fn(&T) -> bool) -> u64 {
    values.iter().enumerate().filter(|(_, value)| is_in(value)).map(|(position, _)| 1 << position).sum()
}

/// Values in their order, with nothing of the datatype between them.
fn ordered(datatype: &str, texts: &[&str]) -> Universe {
    let values = Vec::from_iter(texts.iter().map(|text| format!("'{text}'^^xsd:{datatype}")));
    let range = restricted(datatype, &[("minInclusive", &values[0]), ("maxInclusive", &values[values.len() - 1])]);
    let (mut parts, places) = (Vec::new(), Vec::from_iter(0..values.len()));
    for (at, bound) in values.iter().enumerate() {
        parts.push((restricted(datatype, &[("minInclusive", bound)]), bits(&places, |&it| it >= at)));
        parts.push((restricted(datatype, &[("minExclusive", bound)]), bits(&places, |&it| it > at)));
        parts.push((restricted(datatype, &[("maxInclusive", bound)]), bits(&places, |&it| it <= at)));
        parts.push((restricted(datatype, &[("maxExclusive", bound)]), bits(&places, |&it| it < at)));
    }
    Universe { range, values, parts }
}

fn pattern(random: &mut Rng, depth: u8) -> String {
    let mut part = || pattern(&mut random.fork(), depth - 1);
    let (first, second) = if depth == 0 { Default::default() } else { (part(), part()) };
    match random.u8(..if depth == 0 { 1 } else { 6 }) {
        0 => random.choice(["a", "b", "1", ".", "[ab]", "[^a]", r"\d", r"\w"]).unwrap().to_owned(),
        1 | 2 => first + &second,
        3 => format!("({first}|{second})"),
        _ => format!("({first}){}", random.choice(["*", "+", "?", "{2}", "{0,2}"]).unwrap()),
    }
}

fn words(random: &mut Rng, letters: &str, longest: usize) -> Universe {
    let mut words = vec![String::new()];
    for at in 0.. {
        let Some(word) = words.get(at).filter(|word| word.len() < longest).cloned() else { break };
        words.extend(letters.chars().map(|letter| format!("{word}{letter}")));
    }
    let mut parts = vec![("xsd:NCName".to_owned(), bits(&words, |word| word.starts_with(['a', 'b'])))];
    for length in 0..=longest {
        parts.push((restricted("string", &[("length", &length.to_string())]), bits(&words, |it| it.len() == length)));
        parts
            .push((restricted("string", &[("minLength", &length.to_string())]), bits(&words, |it| it.len() >= length)));
    }
    for pattern in (0..8).map(|_| pattern(random, 3)) {
        let regex = regex::Regex::new(&format!("^(?:{pattern})$")).unwrap();
        parts.push((
            restricted("string", &[("pattern", &format!("{pattern:?}"))]),
            bits(&words, |it| regex.is_match(it)),
        ));
    }
    let range = restricted("string", &[("pattern", &format!("'[{letters}]*'")), ("maxLength", &longest.to_string())]);
    Universe { range, values: words.iter().map(|word| format!("'{word}'")).collect(), parts }
}

impl Universe {
    fn large(random: &mut Rng) -> Self {
        match random.u8(..6) {
            0 => ordered("integer", &["-2", "-1", "0", "1", "2", "3", "4"]),
            1 => ordered("float", &["16777214", "16777215", "16777216", "16777218", "16777220"]),
            2 => ordered("yearMonthDuration", &["-P1M", "P0M", "P1M", "P2M", "P3M"]),
            _ => words(random, "ab1", 3),
        }
    }

    fn small(random: &mut Rng) -> Self {
        if random.bool() { ordered("integer", &["1", "2", "3", "4"]) } else { words(random, "ab1", 1) }
    }

    fn all(&self) -> u64 {
        (1 << self.values.len()) - 1
    }

    fn random_range(&self, random: &mut Rng, depth: u8) -> (String, u64) {
        let choice = random.u8(..if depth == 0 { 3 } else { 6 });
        let mut part = || self.random_range(random, depth - 1);
        let (constructor, bits) = match choice {
            0 | 1 => return random.choice(&self.parts).unwrap().clone(),
            2 => {
                let [first, second] = [(); 2].map(|()| random.usize(..self.values.len()));
                (format!("owl:oneOf ( {} {} )", self.values[first], self.values[second]), 1 << first | 1 << second)
            }
            3 => [part()].map(|(range, bits)| (format!("owl:datatypeComplementOf {range}"), self.all() & !bits))[0]
                .clone(),
            _ => match (part(), part()) {
                ((a, first), (b, second)) if choice == 4 => (format!("owl:unionOf ( {a} {b} )"), first | second),
                ((a, first), (b, second)) => (format!("owl:intersectionOf ( {a} {b} )"), first & second),
            },
        };
        (format!("[ a rdfs:Datatype ; {constructor} ]"), bits)
    }
}

fn load(turtle: &str) -> Store {
    let store = crate::compare::load(&[]);
    let prefixes = crate::ontology::PREFIXES.map(|(prefix, iri)| format!("@prefix {prefix} <{iri}> .\n")).concat();
    store.load_from_slice(RdfFormat::Turtle, &(prefixes + turtle)).unwrap();
    store
}

fn counted(bound: &str, count: u32, property: &str, range: &str) -> String {
    format!("[ owl:onProperty {property} ; owl:{bound}QualifiedCardinality {count} ; owl:onDataRange {range} ]")
}

fn seeds() -> std::ops::Range<u64> {
    let first = crate::setting("OXOWL_FIRST_SEED", 0);
    first..first + crate::setting("OXOWL_SEEDS", 300)
}

#[test]
fn a_range_has_exactly_its_values() {
    for seed in seeds() {
        let mut random = Rng::with_seed(seed);
        let universe = Universe::large(&mut random);
        let (range, bits) = universe.random_range(&mut random, 3);
        for (count, expected) in [(bits.count_ones(), Answer::Yes), (bits.count_ones() + 1, Answer::No)] {
            let turtle = format!(":p rdfs:range {} . :x a {} .", universe.range, counted("min", count, ":p", &range));
            let decision = Reasoner::new().with_timeout(TIME_LIMIT).is_consistent(&load(&turtle)).unwrap();
            assert_eq!(decision.answer, expected, "seed {seed}: {turtle}\n{:?}", decision.report.skipped);
        }
    }
}

const PROPERTIES: [&str; 3] = [":p", ":q", ":r"];

/// The values of each property for one individual.
type Model = [u64; 3];
type Condition = Box<dyn Fn(&Model) -> bool>;

/// A statement about `:x`, and whether a model meets it.
fn constraint(universe: &Universe, random: &mut Rng) -> (String, Condition) {
    let (p, (range, bits), count) = (random.usize(..3), universe.random_range(random, 1), random.u32(1..4));
    let (q, value) = ((p + random.usize(1..3)) % 3, random.usize(..universe.values.len()));
    let [first, second] = [p, q].map(|property| PROPERTIES[property]);
    let within = move |model: &Model| (model[p] & bits).count_ones();
    match random.u8(..11) {
        0..4 => (format!(":x a {} .", counted("min", count, first, &range)), Box::new(move |it| within(it) >= count)),
        4 => (format!(":x a {} .", counted("max", count, first, &range)), Box::new(move |it| within(it) <= count)),
        5 => (format!("{first} rdfs:range {range} ."), Box::new(move |it| it[p] & !bits == 0)),
        6 | 7 => (format!("{first} owl:propertyDisjointWith {second} ."), Box::new(move |it| it[p] & it[q] == 0)),
        8 => (format!("{first} rdfs:subPropertyOf {second} ."), Box::new(move |it| it[p] & !it[q] == 0)),
        9 => (format!("{first} a owl:FunctionalProperty ."), Box::new(move |it| it[p].count_ones() <= 1)),
        _ => (format!(":x {first} {} .", universe.values[value]), Box::new(move |it| it[p] & 1 << value != 0)),
    }
}

/// What every model has, as the rows of a query for `:x`'s values and class.
fn consequences(universe: &Universe, models: &[Model], tested: u64) -> Vec<String> {
    let mut rows = Vec::from_iter(models.iter().all(|model| model[0] & tested != 0).then(|| "rdf:type :A".to_owned()));
    for (position, property) in PROPERTIES.iter().enumerate() {
        let common = models.iter().fold(universe.all(), |common, model| common & model[position]);
        let values = universe.values.iter().enumerate().filter(|(bit, _)| common & 1 << bit != 0);
        rows.extend(values.map(|(_, value)| format!("{property} {}", shorten(value.replace('\'', "\"")))));
    }
    rows.sort();
    rows
}

#[test]
fn values_follow_by_counting_and_exclusion() {
    let (mut forced, mut refuted) = (0, 0);
    for seed in seeds() {
        let mut random = Rng::with_seed(seed);
        let universe = Universe::small(&mut random);
        let constraints = Vec::from_iter((0..random.usize(2..6)).map(|_| constraint(&universe, &mut random)));
        let (range, tested) = universe.random_range(&mut random, 1);
        let mut turtle = format!("[ owl:onProperty :p ; owl:someValuesFrom {range} ] rdfs:subClassOf :A .\n");
        turtle.extend(PROPERTIES.map(|property| format!("{property} rdfs:range {} .\n", universe.range)));
        turtle.extend(constraints.iter().map(|(text, _)| format!("{text}\n")));
        let all = (0..1 << 12).map(|choice: u64| [0, 4, 8].map(|shift| choice >> shift & 15));
        let models = Vec::from_iter(all.filter(|model| constraints.iter().all(|(_, holds)| holds(model))));
        let (store, expected) = (load(&turtle), consequences(&universe, &models, tested));
        let query = "PREFIX : <http://example.org/> SELECT ?p ?o { :x ?p ?o FILTER(!isBlank(?o)) }";
        let (horn, complete) =
            (Reasoner::new().with_timeout(TIME_LIMIT), Reasoner::new().with_timeout(TIME_LIMIT).complete());
        for (reasoner, is_complete) in [(horn, false), (complete, true)] {
            let context = format!("seed {seed}, complete: {is_complete}\n{turtle}");
            match reasoner.attach(copy(&store), Mode::Materialized) {
                Err(Error::Inconsistent(_)) => assert!(models.is_empty(), "a wrong clash: {context}"),
                Err(error) => panic!("{error}: {context}"),
                Ok(attached) => {
                    let (found, report) = (rows(attached.query(query).unwrap()), attached.report().unwrap());
                    assert!(report.complete || !is_complete, "{:?}: {context}", report.skipped);
                    assert!(
                        !report.complete || !models.is_empty() && found == expected,
                        "{found:?}, not {expected:?}: {context}"
                    );
                    assert!(
                        models.is_empty() || found.iter().all(|row| expected.contains(row)),
                        "{found:?}: {context}"
                    );
                }
            }
        }
        (forced, refuted) =
            (forced + u64::from(!models.is_empty() && !expected.is_empty()), refuted + u64::from(models.is_empty()));
    }
    assert!(forced.min(refuted) >= seeds().count() as u64 / 10, "{forced} have consequences, and {refuted} no model");
}
