//! How much larger the reduction of self-reference makes an ontology, as in section 5.4 of Wißmann's thesis.
//!
//! ```sh
//! cargo bench --bench self_reference    # prints a table, and draws docs/self-reference.svg
//! ```

use plotters::prelude::*;
use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
/// A name, and the axiom with each number.
type Family = (&'static str, fn(usize) -> String);

const PLOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/self-reference.svg");
const SIZES: [usize; 7] = [1, 3, 10, 30, 100, 300, 1000];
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

fn blow_up((_, axiom): Family, size: usize, input: &Path) -> Result<f64> {
    fs::write(input, START.to_owned() + &(0..size).map(axiom).collect::<String>())?;
    Ok(bytes(input, &["--plain"])? / bytes(input, &[])?)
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
    println!(
        "| Definitions | {} |\n|---|{}",
        SIZES.map(|size| size.to_string()).join(" | "),
        "--:|".repeat(SIZES.len())
    );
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
    draw(&series)
}
