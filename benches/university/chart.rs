//! The README's chart.

use crate::{Measurement, Result};
use plotters::prelude::*;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/speed.svg");

pub fn draw(runs: &[(usize, Measurement)]) -> Result<()> {
    let most = runs.iter().map(|(threads, _)| *threads).max().ok_or("no runs")?;
    let line = |wanted: usize, seconds: fn(&Measurement) -> f64| -> Vec<(f64, f64)> {
        let runs = runs.iter().filter(|(threads, _)| *threads == wanted);
        runs.map(|(_, run)| (run.triples() as f64 / 1e6, seconds(run))).collect()
    };
    let lines = [
        ("1 thread".to_owned(), line(1, |run| run.seconds), RGBColor(213, 94, 0)),
        (format!("{most} threads"), line(most, |run| run.seconds), RGBColor(0, 114, 178)),
        (
            "of that, reading and writing".to_owned(),
            line(most, |run| run.seconds_to("load") + run.seconds_to("write")),
            RGBColor(120, 120, 120),
        ),
    ];
    let &(width, height) = lines[0].1.last().ok_or("no runs")?;
    let area = SVGBackend::new(PATH, (640, 320)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(48)
        .build_cartesian_2d(0.0..1.05 * width, 0.0..1.05 * height)?;
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0)
        .label_style(("sans-serif", 15))
        .x_desc("Millions of triples, read and inferred")
        .y_desc("Seconds")
        .draw()?;
    for (name, points, colour) in lines {
        let style = colour.stroke_width(2);
        let series = chart.draw_series(LineSeries::new(points, style).point_size(3))?;
        series.label(name).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).label_font(("sans-serif", 15)).background_style(WHITE).draw()?;
    Ok(area.present()?)
}
