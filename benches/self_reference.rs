//! How much larger the reduction of self-reference makes an ontology, and how much slower to classify, as in
//! section 5.4 of Wißmann's thesis.
//!
//! ```sh
//! cargo bench --bench self_reference    # prints two tables, and draws docs/self-reference.svg
//! ```

use plotters::prelude::*;
use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
/// A name, and the axiom with each number.
type Family = (&'static str, fn(usize) -> String);

const PLOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/self-reference.svg");
const SIZES: [usize; 7] = [1, 3, 10, 30, 100, 300, 1000];
const TIMED_SIZES: [usize; 4] = [3, 10, 30, 100];
/// The last axiom is there so that there is some self-reference to remove.
const START: &str = "Prefix: : <http://example.org/> Prefix: s: <http://www8.cs.fau.de/yet-another-example.owl#> \
    Class: Narcissist SubClassOf: s:I some (loves some s:me)\n";

const FAMILIES: [Family; 3] = [
    ("Equivalent names", |n| format!("Class: C{n} EquivalentTo: D{n}\n")),
    ("Pizzas", |n| {
        let (first, second) = (n, n + 1);
        format!(
            "Class: P{n} SubClassOf: Pizza, has some T{first}, has some T{second}, has only (T{first} or T{second})\n"
        )
    }),
    ("Siblings", |n| format!("Class: C{n} EquivalentTo: s:I some (parent some (child some (D{n} and not s:me)))\n")),
];

/// The size of what `convert` writes in functional syntax.
fn bytes(input: &Path, flags: &[&str]) -> Result<f64> {
    let output =
        Command::new(env!("CARGO_BIN_EXE_oxowl")).args(["convert", "--to", "ofn"]).args(flags).arg(input).output()?;
    if output.status.success() {
        Ok(output.stdout.len() as f64)
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into())
    }
}

fn write((_, axiom): Family, size: usize, input: &Path) -> Result<()> {
    Ok(fs::write(input, START.to_owned() + &(0..size).map(axiom).collect::<String>())?)
}

fn blow_up(family: Family, size: usize, input: &Path) -> Result<f64> {
    write(family, size, input)?;
    Ok(bytes(input, &["--plain"])? / bytes(input, &[])?)
}

/// The milliseconds that `classify` takes, as a table shows them.
fn time(input: &Path) -> Result<String> {
    let (started, mut command) = (Instant::now(), Command::new(env!("CARGO_BIN_EXE_oxowl")));
    let output = command.args(["classify", "--timeout-s", "10"]).arg(input).output()?;
    Ok(if output.status.success() { started.elapsed().as_millis().to_string() } else { "–".to_owned() })
}

fn slow_down(family: Family, size: usize, input: &Path) -> Result<String> {
    let reduced = input.with_extension("ofn");
    write(family, size, input)?;
    Command::new(env!("CARGO_BIN_EXE_oxowl")).args(["convert", "--plain", "-o"]).args([&reduced, input]).output()?;
    Ok(format!("{} / {}", time(input)?, time(&reduced)?))
}

fn print_heading(title: &str, sizes: &[usize]) {
    let cells: Vec<String> = sizes.iter().map(usize::to_string).collect();
    println!("\n| {title} | {} |\n|---|{}", cells.join(" | "), "--:|".repeat(sizes.len()));
}

fn draw(series: &[Vec<f64>]) -> Result<()> {
    let area = SVGBackend::new(PLOT, (640, 360)).into_drawing_area();
    area.fill(&WHITE)?;
    let top = series.iter().flatten().copied().fold(1.0, f64::max) * 1.3;
    let mut chart = ChartBuilder::on(&area)
        .margin(20)
        .x_label_area_size(40)
        .y_label_area_size(50)
        .build_cartesian_2d((1.0..1000.0).log_scale(), 0.0..top)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .x_desc("Definitions")
        .y_desc("Bytes after, for each byte before")
        .draw()?;
    for ((name, _), (values, colour)) in FAMILIES.into_iter().zip(series.iter().zip([BLUE, BLACK, RED])) {
        let points = SIZES.iter().zip(values).map(|(&size, &value)| (size as f64, value));
        let line = chart.draw_series(LineSeries::new(points, colour.stroke_width(2)))?;
        line.label(name).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2)));
    }
    chart.configure_series_labels().position(SeriesLabelPosition::UpperLeft).background_style(WHITE).draw()?;
    Ok(area.present()?)
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let input = folder.path().join("input.omn");
    print_heading("Definitions", &SIZES);
    let mut series = Vec::new();
    for family in FAMILIES {
        let values: Vec<f64> = SIZES.iter().map(|&size| blow_up(family, size, &input)).collect::<Result<_>>()?;
        println!(
            "| {} | {} |",
            family.0,
            values.iter().map(|value| format!("{value:.1}")).collect::<Vec<_>>().join(" | ")
        );
        series.push(values);
    }
    print_heading("Milliseconds before / after", &TIMED_SIZES);
    for family in FAMILIES {
        let cells: Vec<String> =
            TIMED_SIZES.iter().map(|&size| slow_down(family, size, &input)).collect::<Result<_>>()?;
        println!("| {} | {} |", family.0, cells.join(" | "));
    }
    draw(&series)
}
