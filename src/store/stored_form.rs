//! Gives terms from files the form that they have in a store, so that the two can be compared.

use crate::model::triple_term::{is_triple_term, leaves_of};
use crate::model::{Dataset, TermId};
use oxigraph::model::Term;
use rustc_hash::FxHashMap;
use siphasher::sip128::{Hasher128, SipHasher24};
use std::hash::Hasher;

pub(super) fn store_literals(dataset: &mut Dataset, first_run: usize, form: fn(Term) -> Term) {
    let Some(start) = dataset.runs.get(first_run).map(|run| run.triples.start) else { return };
    let (terms, mut stored) = (&mut dataset.terms, FxHashMap::default());
    for triple in &mut dataset.triples[start..] {
        let object = triple.object;
        // Only a literal with a datatype, or a triple term with one, has other spellings.
        if terms.is_literal(object) && terms.text(object).ends_with('>') {
            triple.object = *stored.entry(object).or_insert_with(|| terms.intern(&form(terms.term(object))));
        }
    }
}

/// Labels each file's blank nodes by a digest of the file. Loading a file twice then adds nothing,
/// and two files never share a node.
pub(super) fn store_blank_nodes(dataset: &mut Dataset, first_run: usize) {
    let Dataset { terms, triples, runs, .. } = dataset;
    for runs in runs[first_run..].chunk_by_mut(|a, b| a.source == b.source) {
        let (mut digest, mut blank_nodes) =
            (SipHasher24::new(), indexmap::IndexSet::<TermId, rustc_hash::FxBuildHasher>::default());
        for run in runs.iter() {
            for term in triples[run.triples.clone()].iter().flat_map(|triple| triple.terms()).chain(run.graph) {
                let mut number = |node| (blank_nodes.insert_full(node).0 as u64).to_le_bytes();
                if terms.is_blank(term) {
                    digest.write(&number(term));
                } else if is_triple_term(terms.text(term)) {
                    let text = terms.text(term).to_owned();
                    for leaf in leaves_of(&text) {
                        match leaf.starts_with('_') {
                            true => digest.write(&number(terms.intern_text(leaf))),
                            false => digest.write(leaf.as_bytes()),
                        }
                    }
                } else {
                    digest.write(terms.text(term).as_bytes());
                }
            }
        }
        let digest = digest.finish128().as_u128();
        let labels: Vec<TermId> = (0..blank_nodes.len() as u128)
            .map(|ordinal| terms.intern_text(&format!("_:{:x}", digest.wrapping_add(ordinal) | 0xA << 124)))
            .collect();
        let label = |_: &mut _, node| blank_nodes.get_index_of(&node).map_or(node, |ordinal| labels[ordinal]);
        let mut relabel = |term| terms.map_blank_nodes(term, label);
        for run in runs.iter_mut().filter(|_| !labels.is_empty()) {
            triples[run.triples.clone()].iter_mut().for_each(|triple| *triple = triple.map(&mut relabel));
            run.graph = run.graph.map(&mut relabel);
        }
    }
}
