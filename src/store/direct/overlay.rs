//! Quads that a reader sees other than the store has them.

use oxigraph::model::{Dataset, NamedOrBlankNode, Quad, QuadRef};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Default)]
pub(super) struct Overlay {
    pub present: Dataset,
    pub absent: FxHashSet<Quad>,
    /// Whether each named graph exists.
    pub graphs: FxHashMap<NamedOrBlankNode, bool>,
}

impl Overlay {
    pub fn decides(&self, quad: &Quad) -> bool {
        self.absent.contains(quad) || self.present.contains(quad)
    }

    pub fn set(&mut self, quad: QuadRef<'_>, is_present: bool) {
        if is_present {
            self.absent.remove(&quad.into_owned());
            self.present.insert(quad);
            self.graphs.extend(crate::store::draft::name_of(quad.graph_name.into_owned()).map(|name| (name, true)));
        } else {
            self.present.remove(quad);
            self.absent.insert(quad.into_owned());
        }
    }
}
