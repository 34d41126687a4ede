//! A session's axioms as clauses, and what every search on them shares.

use crate::analysis::{binding_fault, uses_self_reference};
use crate::error::Error;
use crate::model::vocabulary::is_built_in;
use crate::model::{Axiom, Class, DataRange, Dictionary, Ontology, Property, PropertyKind, TermId};
use crate::reasoner::Session;
use crate::rewrite::reduce_self_reference;
use crate::tableau::{Claim, Limits, Program, Stop, Tableau, Verdict, clausify};
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicBool, Ordering};

/// What makes every model larger, and so is there only when it is asked for.
#[derive(Clone, Copy)]
pub(in crate::reasoner) struct Extras {
    /// Models tell the property values of named individuals.
    pub values: bool,
    /// See [`Problem::probes`].
    pub probes: bool,
}

/// For each name two classes: one name is below another if its first class is below the other's second.
pub(super) type Tests = FxHashMap<TermId, [TermId; 2]>;

pub(in crate::reasoner) struct Problem {
    pub program: Program,
    /// The tests for properties: what has a marked value of one has a marked value of the other.
    pub(super) probes: Tests,
    /// Self-reference has been reduced away, so a model need not show an individual's edges to itself.
    pub hides_loops: bool,
    limits: Limits,
    has_doubtful_values: AtomicBool,
}

fn add_probes(axioms: &mut Vec<(u32, Axiom)>, ontology: &mut Ontology, terms: &mut Dictionary) -> Tests {
    let kinds = &ontology.kinds;
    let is_probed = |&name: &TermId| !is_built_in(name) && kinds.of_property(name) != PropertyKind::Annotation;
    let names: Vec<TermId> = kinds.properties.iter().filter(is_probed).collect();
    let probe = |name: TermId| {
        let has_marked = match ontology.kinds.is_data(Property::named(name)) {
            true => Class::DataSomeValuesFrom(vec![name], ontology.intern_range(DataRange::Datatype(Claim::MARK))),
            false => Class::SomeValuesFrom(Property::named(name), ontology.named(Claim::MARK)),
        };
        let classes = ["below", "above"].map(|side| terms.fresh_name(&format!("{side}-{}", name.0)));
        let (has_marked, [below, above]) = (ontology.intern_class(has_marked), classes.map(|it| ontology.named(it)));
        axioms.extend(
            [Axiom::SubClassOf(below, has_marked), Axiom::SubClassOf(has_marked, above)].map(|it| (u32::MAX, it)),
        );
        (name, classes)
    };
    names.into_iter().map(probe).collect()
}

impl Problem {
    pub fn new(session: &Session<'_>, extras: Extras) -> Self {
        let (mut ontology, mut terms) = (session.mapping.ontology.clone(), session.input.dataset.terms.clone());
        let (mut axioms, mut faults) = (Vec::new(), Vec::new());
        for (position, axiom) in (0..).zip(std::mem::take(&mut ontology.axioms)) {
            match binding_fault(&axiom, &ontology) {
                Some(fault) => faults.push((position, fault)),
                None => axioms.push((position, axiom)),
            }
        }
        let probes = if extras.probes { add_probes(&mut axioms, &mut ontology, &mut terms) } else { Tests::default() };
        let hides_loops = axioms.iter().any(|(_, axiom)| uses_self_reference(axiom, &ontology))
            && reduce_self_reference(&mut axioms, &mut ontology, &mut terms);
        let mut program = clausify(&axioms, &mut ontology, &terms, extras.values);
        program.left_out.extend(faults);
        let bytes = session.search_bytes.unwrap_or_default();
        Self {
            program,
            probes,
            hides_loops,
            limits: Limits { budget: session.budget.clone(), bytes },
            has_doubtful_values: false.into(),
        }
    }

    pub(super) fn tableau(&self) -> Tableau<'_> {
        Tableau::new(&self.program, &self.limits)
    }

    pub(super) fn error(&self, stop: Stop) -> Error {
        match stop {
            Stop::Interrupted(interruption) => interruption.into(),
            Stop::OutOfMemory => Error::OutOfMemory(self.limits.bytes),
        }
    }

    pub(super) fn solve(&self, tableau: &mut Tableau<'_>) -> Result<Verdict, Error> {
        let verdict = tableau.solve().map_err(|stop| self.error(stop))?;
        if std::mem::take(&mut tableau.has_doubtful_values) && verdict == Verdict::Model {
            self.has_doubtful_values.store(true, Ordering::Relaxed);
        }
        Ok(verdict)
    }

    /// For a tableau in which no choice stands.
    pub(super) fn has_model(&self, tableau: &mut Tableau<'_>) -> Result<bool, Error> {
        Ok(self.solve(tableau)? == Verdict::Model)
    }

    /// Whether some model that was found has data values that may not exist.
    pub(super) fn has_doubtful_values(&self) -> bool {
        self.has_doubtful_values.load(Ordering::Relaxed)
    }

    /// Whether each model that was found is one of all axioms.
    pub fn is_exact(&self) -> bool {
        self.program.left_out.is_empty() && !self.has_doubtful_values()
    }
}
