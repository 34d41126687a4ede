//! Times everyday query shapes beside Oxigraph's own evaluator, on the same triples in memory.
//!
//! ```sh
//! cargo bench --bench joins
//! cargo bench --bench joins -- 500    # with that many people
//! ```

use oxowl::oxigraph::io::RdfFormat;
use oxowl::oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxowl::oxigraph::store::Store;
use oxowl::{Mode, ReasoningStore};
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const PREFIX: &str = "PREFIX : <http://example.org/>\n";
const RUNS: usize = 5;

/// `EMPLOYED` stands for a join of two triples on `?x`.
const SHAPES: [(&str, &str); 20] = [
    ("A star", "?x :name ?n ; :age ?a ; :mail ?m"),
    ("A filter on one value", "?x :name ?n FILTER(?n = 'n7') EMPLOYED"),
    ("After OPTIONAL", "?x :name ?n OPTIONAL { ?x :mail ?m } EMPLOYED"),
    ("Inside OPTIONAL", "?x :name ?n OPTIONAL { ?d :in ?c . ?x :worksFor ?d }"),
    ("Nested OPTIONALs", "?x :name ?n OPTIONAL { ?x :mail ?m OPTIONAL { ?x :boss ?b . ?b :mail ?o } } EMPLOYED"),
    ("Few rows after OPTIONAL", "?x :name ?n OPTIONAL { ?x :mail ?m } ?x :worksFor :d7"),
    ("After BIND", "?x :name ?n BIND(UCASE(?n) AS ?u) EMPLOYED"),
    ("On the result of BIND", "?y :age 30 ; :name ?m BIND(CONCAT(?m, '0') AS ?n) ?x :name ?n . EMPLOYED"),
    ("After MINUS", "?x :name ?n MINUS { ?x :mail ?m } EMPLOYED"),
    ("Few rows before MINUS", "?x :worksFor :d7 MINUS { ?x :mail ?m }"),
    ("After UNION", "{ ?x :name ?n } UNION { ?x :mail ?n } EMPLOYED"),
    ("Before UNION", "EMPLOYED { ?x :boss ?b . ?b :name ?n } UNION { ?x :mail ?n }"),
    ("After a subquery", "{ SELECT ?x { ?x :name ?n } } EMPLOYED"),
    ("With an aggregate", "EMPLOYED { SELECT ?d (COUNT(*) AS ?size) { ?y :worksFor ?d } GROUP BY ?d }"),
    ("After a closure", "?x :boss+ :p1 . EMPLOYED"),
    ("Before a closure", "?x :worksFor :d7 . ?x :boss* ?b . ?b :name ?n"),
    ("A path in EXISTS", "?x :boss :p7 FILTER EXISTS { ?x :worksFor/^:near?/:in ?where } EMPLOYED"),
    ("NOT EXISTS", "EMPLOYED FILTER NOT EXISTS { ?y :mail ?m . ?y :boss ?x }"),
    ("Long VALUES", "EMPLOYED VALUES ?x { LISTED }"),
    ("Many graphs", "?x :worksFor :d7 GRAPH ?g { ?x :wrote ?note . ?note :on ?day }"),
];

fn staff(size: usize) -> String {
    let person = |n: usize| {
        let (department, boss, age) = (n % (size / 4), n / 10, 20 + n % 45);
        let mail = if n.is_multiple_of(3) { format!("; :mail 'm{n}'") } else { String::new() };
        format!(
            ":p{n} :name 'n{n}' ; :age {age} ; :worksFor :d{department} ; :boss :p{boss} {mail} .
             :d{department} :in :c{} . :g{n} {{ :p{n} :wrote :note{n} . :note{n} :on {} }}\n",
            department % 50,
            n % 365
        )
    };
    (0..size).map(person).collect()
}

/// The number of solutions, and the least of several times in milliseconds.
fn measure<'a>(run: impl Fn() -> Result<QueryResults<'a>>) -> Result<(String, f64)> {
    let (mut count, mut least) = (String::new(), f64::INFINITY);
    for _ in 0..RUNS {
        let started = Instant::now();
        let QueryResults::Solutions(mut solutions) = run()? else { return Err("no solutions".into()) };
        count = solutions.next().ok_or("no count")??[0].to_string();
        least = least.min(1000.0 * started.elapsed().as_secs_f64());
    }
    Ok((count.split('"').nth(1).unwrap_or_default().to_owned(), least))
}

fn main() -> Result<()> {
    let size: usize = std::env::args().skip(1).find(|it| it != "--bench").map_or(Ok(4000), |it| it.parse())?;
    let (data, [stock, own]) = (PREFIX.to_owned() + &staff(size), [Store::new()?, Store::new()?]);
    [&stock, &own].into_iter().try_for_each(|store| store.load_from_slice(RdfFormat::TriG, &data))?;
    let own = ReasoningStore::new(own, Mode::Materialized)?;
    let listed: String = (0..size).step_by(20).map(|n| format!(":p{n} ")).collect();
    println!("| Shape | Solutions | Oxigraph, ms | oxowl, ms | Ratio |\n|---{}|", "|--:".repeat(4));
    for (name, shape) in SHAPES {
        let pattern = shape.replace("EMPLOYED", "?x :worksFor ?d . ?d :in ?c .").replace("LISTED", &listed);
        let query = format!("{PREFIX}SELECT (COUNT(*) AS ?count) {{ {pattern} }}");
        let (expected, theirs) =
            measure(|| Ok(SparqlEvaluator::new().parse_query(&query)?.on_store(&stock).execute()?))?;
        let (count, ours) = measure(|| Ok(own.query(&query)?))?;
        if count != expected {
            return Err(format!("{name}: {count} solutions, where Oxigraph has {expected}").into());
        }
        println!("| {name} | {count} | {theirs:.2} | {ours:.2} | {:.1} |", theirs / ours);
    }
    Ok(())
}
