//! Chooses a response's format by the `Accept` header.

use super::refusal::Refusal;
use super::request::Head;
use axum::http::{StatusCode, header};
use oxigraph::io::{JsonLdProfileSet, RdfFormat};
use oxigraph::sparql::results::QueryResultsFormat;
use std::cmp::Reverse;

const JSON_LD: RdfFormat = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };

pub(super) fn results_format(head: &Head) -> Result<QueryResultsFormat, Refusal> {
    use QueryResultsFormat::{Csv, Json, Tsv, Xml};
    choose(head, &[Json, Xml, Csv, Tsv], QueryResultsFormat::media_type, QueryResultsFormat::from_media_type)
}

pub(super) fn graph_format(head: &Head) -> Result<RdfFormat, Refusal> {
    use RdfFormat::{N3, NQuads, NTriples, RdfXml, TriG, Turtle};
    let formats = [NTriples, Turtle, RdfXml, JSON_LD, NQuads, TriG, N3];
    choose(head, &formats, RdfFormat::media_type, RdfFormat::from_media_type)
}

pub(super) fn dataset_format(head: &Head) -> Result<RdfFormat, Refusal> {
    choose(head, &[RdfFormat::NQuads, RdfFormat::TriG, JSON_LD], RdfFormat::media_type, RdfFormat::from_media_type)
}

/// Each format has the quality of the narrowest range that covers it. Among equals, the client's order decides,
/// and then ours.
fn choose<F: Copy + PartialEq>(
    head: &Head,
    formats: &[F],
    media_type: fn(F) -> &'static str,
    from_media_type: fn(&str) -> Option<F>,
) -> Result<F, Refusal> {
    let headers = head.headers.get_all(header::ACCEPT).iter().filter_map(|value| value.to_str().ok());
    let ranges: Vec<(String, u32)> = headers.flat_map(|value| value.split(',')).filter_map(range).collect();
    let rank = |format: F| {
        let narrowness = |range: &str| match range.split_once('/') {
            Some(("*", _)) => Some(0),
            Some((family, "*")) => (media_type(format).split('/').next() == Some(family)).then_some(1),
            _ => (from_media_type(range) == Some(format)).then_some(2),
        };
        let covering =
            ranges.iter().enumerate().filter_map(|(at, (range, q))| Some((narrowness(range)?, *q, Reverse(at))));
        let (narrowness, quality, position) = covering.max()?;
        (quality > 0).then_some((quality, narrowness, position))
    };
    let best = formats.iter().rev().filter_map(|&format| Some((rank(format)?, format))).max_by_key(|(rank, _)| *rank);
    best.map(|(_, format)| format).or(ranges.is_empty().then_some(formats[0])).ok_or_else(|| {
        let offers: Vec<&str> = formats.iter().filter_map(|&format| media_type(format).split(';').next()).collect();
        Refusal::new(StatusCode::NOT_ACCEPTABLE, format!("this is available as {}", offers.join(", ")))
    })
}

/// A media range, and its quality in thousandths.
fn range(text: &str) -> Option<(String, u32)> {
    let mut parts = text.split(';').map(str::trim);
    let range = parts.next().filter(|range| range.contains('/'))?.to_ascii_lowercase();
    let quality = parts.find_map(|part| part.strip_prefix("q=").or(part.strip_prefix("Q="))?.parse::<f32>().ok());
    Some((range, (quality.unwrap_or(1.0) * 1000.0).round() as u32))
}
