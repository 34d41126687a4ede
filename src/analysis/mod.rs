//! Questions about an ontology that take no reasoning: its profiles, its logic, and likely mistakes.

mod anonymous;
mod datatypes;
mod expressivity;
mod finding;
mod profiles;
mod roles;
mod self_reference;
mod style;
mod vocabulary;

pub(crate) use finding::{Code, Finding, Profile, Severity};
pub(crate) use roles::Roles;
pub(crate) use self_reference::{binding_fault, uses_self_reference};
pub(crate) use style::variables_of;

use crate::model::{Dataset, Document};

pub(crate) struct Analysis {
    /// Such as SROIQV(D).
    pub logic: String,
    pub findings: Vec<Finding>,
}

/// All but the findings about the Horn profile, which come from compiling.
pub(crate) fn analyse(document: &Document, dataset: &Dataset) -> Analysis {
    let (ontology, mut roles) = (&document.ontology, Roles::default());
    let mut findings = Vec::new();
    for (position, axiom) in document.entries.iter().enumerate().filter_map(|(at, entry)| Some((at, entry.axiom()?))) {
        roles.add(position, axiom, ontology);
        findings.extend(binding_fault(axiom, ontology).map(|fault| Code::UnboundSelf.at(position, fault)));
    }
    findings.extend(roles.violations(dataset));
    let features = expressivity::Features::of(document, dataset);
    let irregular = findings.iter().find(|finding| finding.code == Code::IrregularChains).and_then(|it| it.entry);
    findings.extend(irregular.zip(features.undecidable_fragment()).map(|(at, name)| Code::Undecidable.at(at, name)));
    findings.extend(datatypes::check(document, dataset));
    findings.extend(anonymous::check(document, dataset));
    findings.extend(vocabulary::check(document, dataset));
    findings.extend(style::check(document, dataset));
    findings.extend(profiles::check(document, dataset, &roles));
    Analysis { logic: features.name(), findings }
}
