//! What is known of the names in a text. The syntax alone does not tell a data property from an object property.

use crate::model::vocabulary::*;
use crate::model::{Dataset, Kinds, PropertyKind, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(crate) struct Lexicon {
    /// Each entity after its sort.
    pub(super) sorts: FxHashSet<(TermId, TermId)>,
    pub(super) by_label: FxHashMap<String, Vec<TermId>>,
    pub(super) by_local_name: FxHashMap<String, Vec<TermId>>,
}

impl Lexicon {
    /// For a question about the sources.
    pub fn of(kinds: &Kinds, dataset: &Dataset, slices: &[&[Triple]]) -> Self {
        let (mut lexicon, terms) = (Self::default(), &dataset.terms);
        let property = |name| match kinds.of_property(name) {
            PropertyKind::Object => (OBJECT_PROPERTY, name),
            PropertyKind::Data => (DATATYPE_PROPERTY, name),
            PropertyKind::Annotation => (ANNOTATION_PROPERTY, name),
        };
        lexicon.sorts.extend(kinds.properties.iter().map(property));
        for (sort, names) in
            [(CLASS, &kinds.classes), (DATATYPE, &kinds.datatypes), (NAMED_INDIVIDUAL, &kinds.individuals)]
        {
            lexicon.sorts.extend(names.iter().map(|name| (sort, name)));
        }
        // Two are enough to tell that a name is ambiguous.
        let add = |names: &mut FxHashMap<String, Vec<TermId>>, key: &str, name: TermId| {
            let known = names.entry(key.to_owned()).or_default();
            known.extend((known.len() < 2 && !known.contains(&name)).then_some(name));
        };
        let mut names: Vec<TermId> = lexicon.sorts.iter().map(|entity| entity.1).collect();
        names.sort_unstable();
        for name in names.into_iter().filter(|&name| terms.is_iri(name)) {
            add(&mut lexicon.by_local_name, terms.local_name(name), name);
        }
        for triple in slices.iter().copied().flatten().filter(|it| it.predicate == LABEL && terms.is_iri(it.subject)) {
            terms
                .literal(triple.object)
                .iter()
                .for_each(|label| add(&mut lexicon.by_label, label.value(), triple.subject));
        }
        lexicon
    }
}
