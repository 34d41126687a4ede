//! `owl:sameAs` between classes or between properties.
//!
//! In the Direct Semantics it equates only the individuals of those names. OWL 2 RL/RDF also replaces one name by the
//! other as a class and as a property, which is what an equivalence does:
//!
//! A = B  ⟹  A ≡ B,  where A or B is a class, and likewise for properties

use super::facts::{node, term};
use super::{Session, Stored};
use crate::model::vocabulary::{EQUIVALENT_CLASS, EQUIVALENT_PROPERTY, NOTHING, SAME_AS, THING};
use crate::model::{TermId, TermSet, Triple};
use crate::report::{Report, Skipped};
use rustc_hash::FxHashSet;

const BY_CASES: &str = "only a case split shows this owl:sameAs, so --same-as-terms does not make it an equivalence";

impl Session<'_> {
    /// The equivalences that the engine's equalities give and that are no axioms yet, sorted. Each links the first
    /// name of a group to another.
    pub fn unused_equivalences(&self) -> Vec<Triple> {
        let (equality, kinds) = (self.engine.equality(), &self.mapping.ontology.kinds);
        if equality.is_trivial() {
            return Vec::new();
        }
        let classes = kinds.classes.iter().chain([THING, NOTHING]).map(|name| (name, EQUIVALENT_CLASS));
        let properties = kinds.properties.iter().chain(kinds.annotation_properties.iter());
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        for (name, predicate) in classes.chain(properties.map(|name| (name, EQUIVALENT_PROPERTY))) {
            let group = equality.find(node(name));
            if equality.members(group).nth(1).is_some() && seen.insert((group, predicate)) {
                let can_be_equivalent =
                    |&name: &TermId| self.input.dataset.terms.is_iri(name) && !kinds.datatypes.contains(name);
                let names = || equality.members(group).filter_map(term).filter(can_be_equivalent);
                let Some(first) = names().min_by_key(|&name| self.input.dataset.terms.text(name)) else { continue };
                found.extend(names().filter(|&other| other != first).map(|it| Triple::new(first, predicate, it)));
            }
        }
        found.retain(|triple| self.equivalences.binary_search(triple).is_err());
        found.sort_unstable();
        found
    }

    /// The equivalences that the settings ask for and that are no axioms yet.
    pub fn missing_equivalences(&self) -> Vec<Triple> {
        if self.input.dataset.same_as_terms { self.unused_equivalences() } else { Vec::new() }
    }

    /// Whether asserted `owl:sameAs` triples alone give all the equivalences in use. An inferred equality may rest on
    /// its own equivalence, and would then outlive its cause.
    pub fn are_equivalences_asserted(&self, stored: &dyn Stored) -> bool {
        let names: TermSet = self.equivalences.iter().flat_map(|it| [it.subject, it.object]).collect();
        let asserted = names.iter().flat_map(|name| stored.asserted([Some(name), Some(SAME_AS), None]));
        let links = Vec::from_iter(asserted.flat_map(|it| [(it.subject, it.object), (it.object, it.subject)]));
        let mut reached: TermSet = self.equivalences.iter().map(|it| it.subject).collect();
        // Groups that merged in a later round have two first names, and only the earlier one is a start.
        self.equivalences.iter().for_each(|it| reached.remove(it.object));
        reached.spread(&links);
        names.iter().all(|name| reached.contains(name))
    }

    /// Tells of the equalities between classes or properties that were not used as equivalences.
    pub fn report_unused_equivalences(&self, report: &mut Report) {
        let unused = self.unused_equivalences();
        let describe = |triple: &Triple| self.input.dataset.short_triple(Triple { predicate: SAME_AS, ..*triple });
        let Some(first) = unused.first() else { return };
        if self.input.dataset.same_as_terms {
            report.skipped.extend(unused.iter().map(|it| Skipped { axiom: describe(it), reason: BY_CASES.to_owned() }));
            (report.complete, report.consistent) = (false, report.consistent.filter(|&is_consistent| !is_consistent));
        } else {
            let others = if unused.len() > 1 { format!(" and {} more", unused.len() - 1) } else { String::new() };
            let warning = format!(
                "owl:sameAs does not make classes or properties equivalent, unless --same-as-terms is given: {}{others}",
                describe(first)
            );
            report.warnings.insert(0, warning);
        }
    }
}
