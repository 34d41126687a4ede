//! What the data has to say in how the axioms are read: which classes and properties it uses, and how.

use super::{Difference, Stored};
use crate::model::vocabulary::TYPE;
use crate::model::{Class, Ontology, TermSet, Triple};
use crate::reasoner::session::Session;
use crate::syntax::{Mapping, Use, map_to_owl};
use rustc_hash::FxHashMap;

/// How many triples make a use, and one that does or once did.
type Tally = FxHashMap<Use, (i64, Triple)>;

pub(super) struct Reading {
    syntax: Vec<Triple>,
    /// The terms of those triples.
    mentioned: TermSet,
    uses: Tally,
    pub has_variables: bool,
}

fn tally<'a>(uses: &mut Tally, triples: impl IntoIterator<Item = &'a Triple>, step: i64, mapping: &Mapping) {
    for &triple in triples {
        if let Some(usage) = mapping.use_in(triple) {
            uses.entry(usage).or_insert((0, triple)).0 += step;
        }
    }
}

impl Reading {
    pub fn new(mapping: &Mapping, stored: &dyn Stored) -> Self {
        let (mut syntax, mut uses) = (Vec::new(), Tally::default());
        for triple in stored.asserted([None; 3]) {
            tally(&mut uses, [&triple], 1, mapping);
            syntax.extend(mapping.is_syntax(triple).then_some(triple));
        }
        Self {
            mentioned: syntax.iter().flat_map(|triple| triple.terms()).filter(|&term| term != TYPE).collect(),
            has_variables: mapping.ontology.classes().any(|class| matches!(class, Class::Variable(_))),
            syntax,
            uses,
        }
    }

    pub fn count(&mut self, change: &Difference, mapping: &Mapping) {
        tally(&mut self.uses, &change.added, 1, mapping);
        tally(&mut self.uses, &change.removed, -1, mapping);
    }

    /// `None` if the change makes the axioms mean something else. Otherwise the new mapping, if there is one.
    pub fn after(&self, change: &Difference, session: &Session<'_>) -> Option<Option<Mapping>> {
        let (before, mut steps) = (&session.mapping, Tally::default());
        tally(&mut steps, &change.added, 1, before);
        tally(&mut steps, &change.removed, -1, before);
        let count = |uses: &Tally, usage: &Use| uses.get(usage).map_or(0, |(count, _)| *count);
        let is_made = |usage: &Use| count(&self.uses, usage) + count(&steps, usage) > 0;
        let matters = |usage: &Use| !matches!(*usage, Use::Class(class) if before.declared_classes.contains(class));
        if !steps.keys().any(|usage| is_made(usage) != (count(&self.uses, usage) > 0) && matters(usage)) {
            return Some(None);
        }
        let samples =
            self.uses.iter().chain(&steps).filter(|(usage, _)| is_made(usage)).map(|(_, (_, sample))| *sample);
        let after =
            map_to_owl(Ontology::default(), &session.input.dataset, &[&self.syntax, &samples.collect::<Vec<_>>()]);
        let [old, new] = [before, &after].map(|mapping| &mapping.ontology.kinds);
        let is_read_alike = self.mentioned.iter().all(|name| {
            old.literal_valued.contains(name) == new.literal_valued.contains(name)
                && old.of_property(name) == new.of_property(name)
        });
        (is_read_alike && before.ontology.has_axioms_of(&after.ontology)).then_some(Some(after))
    }
}
