//! Reasoning over triples that arrive in batches.

use super::live::Live;
use crate::error::Error;
use crate::model::Dataset;
use crate::reasoner::{Reasoner, SameAs};
use crate::report::Report;
use crate::syntax::Input;
use oxigraph::model::{GraphNameRef, Triple};
use std::fmt;

/// Takes triples batch after batch, and gives the new consequences of each. It holds all of them in memory.
///
/// Axioms and data may come in any order. The features `rio` and `sophia` let it read from those libraries.
///
/// ```
/// use oxigraph::model::vocab::{rdf, rdfs};
/// use oxigraph::model::{NamedNodeRef, TripleRef};
///
/// let [cat, animal, tom] = ["urn:x:Cat", "urn:x:Animal", "urn:x:tom"].map(NamedNodeRef::new_unchecked);
/// let mut job = oxowl::Ingestion::new();
/// job.push([TripleRef::new(cat, rdfs::SUB_CLASS_OF, animal)])?;
/// let new = job.push([TripleRef::new(tom, rdf::TYPE, cat)])?;
/// assert_eq!(new, [TripleRef::new(tom, rdf::TYPE, animal).into_owned()]);
/// # Ok::<(), oxowl::Error>(())
/// ```
pub struct Ingestion {
    live: Live,
    settings: Reasoner,
}

impl Reasoner {
    /// An ingestion job with these settings. It has no graphs, and the time limit is for each batch.
    pub fn start_ingestion(&self) -> Ingestion {
        let settings = Self { graphs: None, same_as: SameAs::Expand, ..self.clone() };
        let mut input = Input::of(Dataset { prefixes: self.prefixes.clone(), ..Dataset::of_the_store() });
        input.dataset.same_as_terms = self.same_as_terms;
        Ingestion { live: Live::load(&settings, input, 0, Vec::new(), None), settings }
    }
}

impl Ingestion {
    /// This is [`Reasoner::start_ingestion`] with the default settings.
    pub fn new() -> Self {
        Reasoner::new().start_ingestion()
    }

    /// Adds a batch, and returns the triples that follow now and were neither known nor in the batch.
    ///
    /// A blank node is the same in every batch that has its label. After an error the job is as it was before.
    pub fn push(&mut self, batch: impl IntoIterator<Item = impl Into<Triple>>) -> Result<Vec<Triple>, Error> {
        let mut consequences = Vec::new();
        self.live.write(
            &self.settings.start_budget(),
            |draft| {
                batch
                    .into_iter()
                    .try_for_each(|it| draft.insert(it.into().as_ref().in_graph(GraphNameRef::DefaultGraph)))
            },
            |inferred, terms| {
                consequences.extend(inferred.added.iter().filter_map(|&it| terms.quad((it, None))).map(Triple::from))
            },
        )?;
        Ok(consequences)
    }

    /// Whether all that was pushed is consistent and its consequences complete, and what was skipped.
    pub fn report(&self) -> Report {
        self.live.state().report.clone()
    }

    /// Gives one document's blank nodes: each keeps its label, unless an earlier batch has taken that.
    #[cfg(any(feature = "rio", feature = "sophia"))]
    pub(crate) fn document_scope(&self) -> impl FnMut(&str) -> oxigraph::model::BlankNode + use<> {
        use oxigraph::model::BlankNode;
        let (earlier, mut renamed) = (self.live.state().snapshot.terms.clone(), rustc_hash::FxHashMap::default());
        move |label| match BlankNode::new(label) {
            Ok(node) if earlier.find_text(&node.to_string()).is_none() => node,
            _ => BlankNode::clone(renamed.entry(label.to_owned()).or_default()),
        }
    }
}

impl Default for Ingestion {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Ingestion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ingestion").field("settings", &self.settings).finish_non_exhaustive()
    }
}
