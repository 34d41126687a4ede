//! Random SPARQL with every operator, against the specification's bottom-up evaluation. It guards the planner, which
//! passes bindings sideways wherever it believes that safe.

use crate::queries::rows;
use fastrand::Rng;
use oxowl::oxigraph::io::RdfFormat;
use oxowl::oxigraph::store::Store;
use oxowl::{Mode, ReasoningStore};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

const VARIABLES: usize = 4;
/// The last is in no triple. Two are also the names of graphs.
const NAMES: [&str; 6] = [":g", ":h", ":k", ":l", ":m", ":new"];
const PREDICATES: [&str; 2] = [":p", ":q"];
const GRAPHS: [&str; 2] = [":g", ":h"];
const DEFAULT_GRAPH: &str = "";

type Solution = BTreeMap<usize, String>;
type Quads = BTreeSet<[&'static str; 4]>;

#[derive(Clone, Copy)]
enum End {
    Variable(usize),
    Name(&'static str),
}

enum Path {
    Step(&'static str),
    Inverse(Box<Path>),
    Either(Box<Path>, Box<Path>),
    /// With `*`, `+` or `?`.
    Closure(Box<Path>, char),
}

enum Test {
    Bound(usize),
    Same(usize, End),
    Not(Box<Test>),
    Or(Box<Test>, Box<Test>),
    Exists(Vec<(End, &'static str, End)>),
}

enum Pattern {
    Path(End, Path, End),
    Values(usize, Vec<Option<&'static str>>),
    Join(Vec<Pattern>),
    Union(Box<Pattern>, Box<Pattern>),
    Optional(Box<Pattern>, Box<Pattern>, Option<Test>),
    Minus(Box<Pattern>, Box<Pattern>),
    Filter(Box<Pattern>, Test),
    Bind(Box<Pattern>, End, usize),
    Graph(End, Box<Pattern>),
    Select(bool, usize, Box<Pattern>),
    /// The variable that is grouped by, if any, and the one that gets the count.
    Count(Option<usize>, usize, Box<Pattern>),
}

impl End {
    fn random(random: &mut Rng) -> Self {
        if random.u8(..5) == 0 {
            Self::Name(random.choice(NAMES).unwrap())
        } else {
            Self::Variable(random.usize(..VARIABLES))
        }
    }

    fn value(self, solution: &Solution) -> Option<String> {
        match self {
            Self::Variable(variable) => solution.get(&variable).cloned(),
            Self::Name(name) => Some(name.to_owned()),
        }
    }

    /// The solution that gives the end this value, if it can have it.
    fn matching(self, value: &str) -> Option<Solution> {
        match self {
            Self::Variable(variable) => Some([(variable, value.to_owned())].into()),
            Self::Name(name) => (name == value).then(Solution::new),
        }
    }
}

impl Path {
    fn random(random: &mut Rng, depth: u8) -> Self {
        let mut part = || Box::new(Self::random(&mut random.fork(), depth.saturating_sub(1)));
        let (first, second) = (depth > 0).then(|| (part(), part())).unzip();
        match (random.u8(..9), first, second) {
            (0, Some(first), _) => Self::Inverse(first),
            (1, Some(first), Some(second)) => Self::Either(first, second),
            (2, Some(first), _) => Self::Closure(first, random.choice(['*', '+', '?']).unwrap()),
            _ => Self::Step(random.choice(PREDICATES).unwrap()),
        }
    }

    /// The pairs that it relates, where a path of length zero can start at any of `nodes`.
    fn pairs(&self, quads: &Quads, graph: &str, nodes: &BTreeSet<&'static str>) -> Vec<[&'static str; 2]> {
        match self {
            Self::Step(predicate) => {
                quads.iter().filter(|quad| quad[1] == *predicate && quad[3] == graph).map(|it| [it[0], it[2]]).collect()
            }
            Self::Inverse(path) => path.pairs(quads, graph, nodes).into_iter().map(|[from, to]| [to, from]).collect(),
            Self::Either(first, second) => {
                [first, second].iter().flat_map(|it| it.pairs(quads, graph, nodes)).collect()
            }
            Self::Closure(path, sign) => {
                let steps = path.pairs(quads, graph, nodes);
                let mut all = BTreeSet::from_iter(steps.clone());
                for _ in (0..NAMES.len()).filter(|_| *sign != '?') {
                    for [from, middle] in all.clone() {
                        all.extend(steps.iter().filter(|step| step[0] == middle).map(|step| [from, step[1]]));
                    }
                }
                all.extend(nodes.iter().filter(|_| *sign != '+').map(|&node| [node; 2]));
                all.into_iter().collect()
            }
        }
    }
}

impl Test {
    fn random(random: &mut Rng) -> Self {
        match random.u8(..8) {
            0 | 1 => Self::Bound(random.usize(..VARIABLES)),
            2 | 3 => Self::Same(random.usize(..VARIABLES), End::random(random)),
            4 | 5 => Self::Not(Self::random(random).into()),
            6 => Self::Or(Self::random(random).into(), Self::random(random).into()),
            _ => Self::Exists(
                (0..random.usize(1..3))
                    .map(|_| (End::random(random), random.choice(PREDICATES).unwrap(), End::random(random)))
                    .collect(),
            ),
        }
    }

    /// `None` is an error.
    fn holds(&self, solution: &Solution, quads: &Quads, graph: &str) -> Option<bool> {
        match self {
            Self::Bound(variable) => Some(solution.contains_key(variable)),
            Self::Same(variable, end) => Some(*solution.get(variable)? == end.value(solution)?),
            Self::Not(test) => test.holds(solution, quads, graph).map(|truth| !truth),
            Self::Or(first, second) => match [first, second].map(|test| test.holds(solution, quads, graph)) {
                [Some(true), _] | [_, Some(true)] => Some(true),
                [first, second] => first.and(second),
            },
            Self::Exists(triples) => {
                let parts = triples.iter().map(|&(from, step, to)| Pattern::Path(from, Path::Step(step), to));
                Some(
                    Pattern::Join(parts.collect())
                        .evaluate(quads, graph)
                        .iter()
                        .any(|it| merge(it, solution).is_some()),
                )
            }
        }
    }
}

fn merge(first: &Solution, second: &Solution) -> Option<Solution> {
    let agree = first.iter().all(|(variable, value)| second.get(variable).is_none_or(|other| other == value));
    agree.then(|| first.clone().into_iter().chain(second.clone()).collect())
}

impl Pattern {
    fn random(random: &mut Rng, depth: u8) -> Self {
        let part = |random: &mut Rng| Box::new(Self::random(random, depth - 1));
        let variable = random.usize(..VARIABLES);
        match if depth == 0 { 0 } else { random.u8(..17) } {
            0..3 => Self::Path(End::random(random), Path::random(random, 2), End::random(random)),
            3 => {
                let length = random.choice([1, 2, 3, 20]).unwrap();
                Self::Values(
                    variable,
                    (0..length).map(|_| random.choice(NAMES).filter(|_| random.u8(..6) > 0)).collect(),
                )
            }
            4..8 => Self::Join((0..random.usize(2..4)).map(|_| *part(random)).collect()),
            8 => Self::Union(part(random), part(random)),
            9 | 10 => Self::Optional(part(random), part(random), random.bool().then(|| Test::random(random))),
            11 => Self::Minus(part(random), part(random)),
            12 => Self::Filter(part(random), Test::random(random)),
            13 => match part(random) {
                inner if inner.to_string().contains(&format!("?v{variable}")) => *inner,
                inner => Self::Bind(inner, End::random(random), variable),
            },
            14 => Self::Graph(End::random(random), part(random)),
            15 => Self::Select(random.bool(), variable, part(random)),
            _ => match part(random) {
                inner if inner.to_string().contains(&format!("?v{variable}")) => Self::Select(true, variable, inner),
                inner => Self::Count(random.bool().then_some((variable + 1) % VARIABLES), variable, inner),
            },
        }
    }

    fn evaluate(&self, quads: &Quads, graph: &str) -> Vec<Solution> {
        let of = |pattern: &Self| pattern.evaluate(quads, graph);
        let passes = |test: &Test, solution: &Solution| test.holds(solution, quads, graph) == Some(true);
        match self {
            Self::Path(from, path, to) => {
                let spelt =
                    [from, to].into_iter().filter_map(|it| if let End::Name(name) = it { Some(*name) } else { None });
                let nodes = quads.iter().filter(|quad| quad[3] == graph).flat_map(|quad| [quad[0], quad[2]]);
                let pairs = path.pairs(quads, graph, &nodes.chain(spelt).collect());
                pairs.into_iter().filter_map(|[start, end]| merge(&from.matching(start)?, &to.matching(end)?)).collect()
            }
            Self::Values(variable, names) => {
                names.iter().map(|name| name.iter().map(|&name| (*variable, name.to_owned())).collect()).collect()
            }
            Self::Join(parts) => parts.iter().map(of).fold(vec![Solution::new()], |left, right| {
                left.iter().flat_map(|first| right.iter().filter_map(|second| merge(first, second))).collect()
            }),
            Self::Union(left, right) => [of(left), of(right)].concat(),
            Self::Optional(left, right, test) => {
                let right = of(right);
                let extend = |first: Solution| {
                    let both = right.iter().filter_map(|second| merge(&first, second));
                    let both = Vec::from_iter(both.filter(|both| test.iter().all(|test| passes(test, both))));
                    if both.is_empty() { vec![first] } else { both }
                };
                of(left).into_iter().flat_map(extend).collect()
            }
            Self::Minus(left, right) => {
                let removes = |first: &Solution, second: &Solution| {
                    merge(first, second).is_some_and(|both| both.len() < first.len() + second.len())
                };
                let right = of(right);
                of(left).into_iter().filter(|first| !right.iter().any(|second| removes(first, second))).collect()
            }
            Self::Filter(inner, test) => of(inner).into_iter().filter(|solution| passes(test, solution)).collect(),
            Self::Bind(inner, end, variable) => {
                let mut solutions = of(inner);
                solutions.iter_mut().for_each(|it| it.extend(end.value(it).map(|value| (*variable, value))));
                solutions
            }
            Self::Graph(name, inner) => {
                let in_graph = |graph| {
                    inner.evaluate(quads, graph).into_iter().filter_map(move |it| merge(&it, &name.matching(graph)?))
                };
                GRAPHS.into_iter().flat_map(in_graph).collect()
            }
            Self::Select(is_distinct, hidden, inner) => {
                let mut solutions = of(inner);
                solutions.iter_mut().for_each(|solution| _ = solution.remove(hidden));
                if *is_distinct { BTreeSet::from_iter(solutions).into_iter().collect() } else { solutions }
            }
            Self::Count(key, variable, inner) => {
                let mut counts = BTreeMap::from_iter(key.is_none().then(|| (Solution::new(), 0)));
                for mut solution in of(inner) {
                    solution.retain(|own, _| Some(*own) == *key);
                    *counts.entry(solution).or_default() += 1;
                }
                let counted = |(mut group, count): (Solution, usize)| {
                    group.insert(*variable, count.to_string());
                    group
                };
                counts.into_iter().map(counted).collect()
            }
        }
    }

    /// About how many leaves it has. The slow evaluation takes time exponential in that.
    fn weight(&self) -> usize {
        self.to_string().split(" . ").count()
    }
}

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(variable) => write!(f, "?v{variable}"),
            Self::Name(name) => f.write_str(name),
        }
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Step(predicate) => f.write_str(predicate),
            Self::Inverse(path) => write!(f, "^({path})"),
            Self::Either(first, second) => write!(f, "({first}|{second})"),
            Self::Closure(path, sign) => write!(f, "({path}){sign}"),
        }
    }
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bound(variable) => write!(f, "BOUND(?v{variable})"),
            Self::Same(variable, end) => write!(f, "sameTerm(?v{variable}, {end})"),
            Self::Not(test) => write!(f, "!({test})"),
            Self::Or(first, second) => write!(f, "({first} || {second})"),
            Self::Exists(triples) => {
                let triples = Vec::from_iter(triples.iter().map(|(from, step, to)| format!("{from} {step} {to} . ")));
                write!(f, "EXISTS {{ {} }}", triples.concat())
            }
        }
    }
}

/// Always a group in braces.
impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inside = match self {
            Self::Path(from, path, to) => format!("{from} {path} {to} . "),
            Self::Values(variable, names) => {
                let names = Vec::from_iter(names.iter().map(|name| name.unwrap_or("UNDEF")));
                format!("VALUES ?v{variable} {{ {} }} . ", names.join(" "))
            }
            Self::Join(parts) => parts.iter().map(ToString::to_string).collect(),
            Self::Union(left, right) => format!("{left} UNION {right}"),
            // With no filter of its own, the parser would take one from inside the group for the condition.
            Self::Optional(left, right, None) => format!("{left} OPTIONAL {{ {right} FILTER(true) }}"),
            Self::Optional(left, right, Some(test)) => format!("{left} OPTIONAL {{ {right} FILTER({test}) }}"),
            Self::Minus(left, right) => format!("{left} MINUS {right}"),
            Self::Filter(inner, test) => format!("{inner} FILTER({test})"),
            Self::Bind(inner, end, variable) => format!("{inner} BIND({end} AS ?v{variable})"),
            Self::Graph(name, inner) => format!("GRAPH {name} {inner}"),
            Self::Select(is_distinct, hidden, inner) => {
                let shown: String = (0..VARIABLES).filter(|it| it != hidden).map(|it| format!("?v{it} ")).collect();
                format!("SELECT {}{shown}{inner}", if *is_distinct { "DISTINCT " } else { "" })
            }
            Self::Count(None, variable, inner) => format!("SELECT (COUNT(*) AS ?v{variable}) {inner}"),
            Self::Count(Some(key), variable, inner) => {
                format!("SELECT ?v{key} (COUNT(*) AS ?v{variable}) {inner} GROUP BY ?v{key}")
            }
        };
        write!(f, "{{ {inside} }}")
    }
}

fn random_store(random: &mut Rng) -> (Quads, Store) {
    let mut quads = Quads::new();
    for graph in GRAPHS.into_iter().chain([DEFAULT_GRAPH]) {
        for _ in 0..random.usize(1..8) {
            let [subject, object] = [(); 2].map(|()| NAMES[random.usize(..NAMES.len() - 1)]);
            quads.insert([subject, random.choice(PREDICATES).unwrap(), object, graph]);
        }
    }
    let trig: String = quads.iter().map(|[s, p, o, graph]| format!("{graph} {{ {s} {p} {o} }}\n")).collect();
    let store = Store::new().unwrap();
    store.load_from_slice(RdfFormat::TriG, &format!("PREFIX : <http://example.org/> {trig}")).unwrap();
    (quads, store)
}

#[test]
fn every_operator_gives_the_specified_solutions() {
    let (first, count) = (crate::setting("OXOWL_FIRST_SEED", 0), crate::setting("OXOWL_SEEDS", 200));
    let (mut failures, mut answered) = (Vec::new(), 0);
    for seed in first..first + count {
        let mut random = Rng::with_seed(seed);
        let (quads, store) = random_store(&mut random);
        let reasoner = oxowl::Reasoner::new().with_graphs([oxowl::oxigraph::model::GraphName::DefaultGraph]);
        // The one has an index to count in, and the other guesses, so they choose different plans.
        let stores = [Mode::QueryTime, Mode::Materialized]
            .map(|mode| reasoner.attach(crate::queries::copy(&store), mode).unwrap());
        let stores: [ReasoningStore; 2] = stores.map(|store| store.with_mode(Mode::None));
        for pattern in (0..20).map(|_| Pattern::random(&mut random, 3)).filter(|pattern| pattern.weight() < 9) {
            let row = |solution: &Solution| {
                Vec::from_iter((0..VARIABLES).map(|it| solution.get(&it).cloned().unwrap_or_default())).join(" ")
            };
            let mut expected = Vec::from_iter(pattern.evaluate(&quads, DEFAULT_GRAPH).iter().map(row));
            expected.sort();
            answered += u64::from(!expected.is_empty());
            let query = format!("PREFIX : <http://example.org/> SELECT ?v0 ?v1 ?v2 ?v3 {pattern}");
            for store in &stores {
                let found = rows(store.query(&query).unwrap());
                if found != expected {
                    failures.push(format!("seed {seed}: {query}\n  expected {expected:?}\n  found    {found:?}\n"));
                }
            }
        }
    }
    failures.sort_by_key(String::len);
    assert!(
        failures.is_empty(),
        "{} queries, of which the shortest:\n{}",
        failures.len(),
        failures[..failures.len().min(12)].concat()
    );
    assert!(answered >= 5 * count, "too few queries have solutions");
}
