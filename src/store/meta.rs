//! What `<urn:oxowl:meta>` says: the format version, and which state the inferred graph belongs to.

use super::META_GRAPH;
use crate::error::Error;
use crate::model::vocabulary::{INFERRED_GRAPH as INFERRED, META_GRAPH as META};
use crate::model::{Dictionary, IdQuad, Triple};
use crate::reasoner::{Reasoner, SameAs};
use oxigraph::model::{Literal, NamedNodeRef, Term};
use oxigraph::store::Store;
use rayon::prelude::*;
use siphasher::sip128::{Hasher128, SipHasher24};
use std::hash::Hasher;

const FORMAT_VERSION: NamedNodeRef<'static> = NamedNodeRef::new_unchecked("urn:oxowl:formatVersion");
const DIGEST: NamedNodeRef<'static> = NamedNodeRef::new_unchecked("urn:oxowl:digest");
const SETTINGS: NamedNodeRef<'static> = NamedNodeRef::new_unchecked("urn:oxowl:settings");
const VERSION: i64 = 1;

pub(super) fn check_version(store: &Store) -> Result<(), Error> {
    for quad in store.quads_for_pattern(None, Some(FORMAT_VERSION), None, Some(META_GRAPH.into())) {
        match quad?.object {
            Term::Literal(version) if version == Literal::from(VERSION) => {}
            Term::Literal(version) => return Err(Error::NewerFormat(version.value().to_owned())),
            other => return Err(Error::NewerFormat(other.to_string())),
        }
    }
    Ok(())
}

/// The sum of the quads' hashes, so that a change of the quads changes it at the cost of the change.
#[derive(Clone, Copy, Default)]
pub(super) struct Digest(u128);

impl Digest {
    /// The quads must be distinct.
    pub fn of(quads: &[IdQuad], terms: &Dictionary) -> Self {
        let hash = |&(triple, graph): &IdQuad| {
            let mut hasher = SipHasher24::new();
            for term in triple.terms().into_iter().chain(graph) {
                hasher.write(terms.text(term).as_bytes());
                hasher.write(b" ");
            }
            hasher.write(b".");
            hasher.finish128().as_u128()
        };
        let quads = quads.par_iter().with_min_len(4096).filter(|(_, graph)| *graph != Some(META));
        Self(quads.map(hash).reduce(|| 0, u128::wrapping_add))
    }

    pub fn after(self, added: &[IdQuad], removed: &[IdQuad], terms: &Dictionary) -> Self {
        Self(self.0.wrapping_add(Self::of(added, terms).0).wrapping_sub(Self::of(removed, terms).0))
    }
}

/// The quads of the meta graph for a store that has this digest and is current, sorted.
pub(super) fn describe(digest: Digest, settings: &Reasoner, terms: &mut Dictionary) -> Vec<IdQuad> {
    let mut graphs: Vec<String> = settings.graphs.iter().flatten().map(ToString::to_string).collect();
    graphs.sort_unstable();
    graphs.dedup();
    let graphs = if settings.graphs.is_some() { graphs.join(",") } else { "all".to_owned() };
    let same_as = if settings.same_as == SameAs::Expand { "expand" } else { "representatives" };
    let complete = if settings.is_complete { " complete" } else { "" };
    let terms_too = if settings.same_as_terms { " same-as-terms" } else { "" };
    let values = [
        (FORMAT_VERSION, Literal::from(VERSION)),
        (DIGEST, format!("{:032x}", digest.0).into()),
        (SETTINGS, format!("graphs={graphs} same-as={same_as}{complete}{terms_too}").into()),
    ];
    let mut quads =
        values.map(|(property, value)| (Triple::new(META, terms.intern(property), terms.intern(&value)), Some(META)));
    quads.sort_unstable();
    quads.into()
}

/// Whether a store's distinct quads are as they were when its inferred graph was written. `None` if it never was.
pub(super) fn is_current(
    quads: &[IdQuad],
    digest: Digest,
    settings: &Reasoner,
    terms: &mut Dictionary,
) -> Option<bool> {
    let mut found: Vec<IdQuad> = quads.iter().copied().filter(|(_, graph)| *graph == Some(META)).collect();
    found.sort_unstable();
    let was_written = !found.is_empty() || quads.iter().any(|(_, graph)| *graph == Some(INFERRED));
    was_written.then(|| found == describe(digest, settings, terms))
}
