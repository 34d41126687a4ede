//! Rules to axioms, after chapter 2 of Carral, "Enhancing Description Logics for Rules Coverage" (2012).
//!
//! OWL 2 has no role conjunction, so of the rules that the graph reduction handles it can say those whose variables
//! make a forest. In any other, the fewest variables that break its cycles become nominal schemas.

mod query;
mod split;
mod steps;
mod translate;

pub(crate) use steps::Step;

use super::grounding::{choices, count_choices};
use super::workshop::Refusal;
use crate::analysis::Roles;
use crate::model::{Argument, Axiom, Dataset, Document, TermId};
use split::Implication;
use translate::Translator;

/// How many variables Theorem 2.5.2 leaves.
const UNGROUNDED: usize = 3;

/// What was done with one conclusion of a rule.
#[derive(Default)]
pub(crate) struct Outcome {
    pub axioms: Vec<Axiom>,
    /// Why plain OWL 2 would not do.
    pub obstacle: Option<String>,
    /// The variables that are now nominal schemas, and those that were grounded.
    pub schemas: Vec<TermId>,
    pub grounded: Vec<TermId>,
    /// The variables that can now be unnamed individuals.
    pub free: Vec<TermId>,
    /// The head's variables that the body lacks, which say that something exists.
    pub existentials: Vec<TermId>,
    pub steps: Vec<Step>,
}

/// A rule, and what became of each of its conclusions, or else why it stays a rule.
pub(crate) type Translation = (Axiom, Result<Vec<Outcome>, &'static str>);

/// `grounding` asks for Theorem 2.5.2, and is how many instances it may make.
pub(crate) fn translate_rules(
    document: &mut Document,
    dataset: &mut Dataset,
    grounding: Option<u64>,
) -> Result<Vec<Translation>, Refusal> {
    let mut roles = Roles::of(document);
    let individuals: Vec<TermId> = document.ontology.kinds.individuals.iter().collect();
    let (mut translations, mut left) = (Vec::new(), grounding);
    for entry in std::mem::take(&mut document.entries) {
        let Some(rule @ Axiom::Rule(body, head)) = entry.axiom() else {
            document.entries.push(entry);
            continue;
        };
        let mut translator = Translator { ontology: &mut document.ontology, dataset, roles: &mut roles };
        let implications = match translator.split(body, head) {
            Ok(implications) => implications,
            Err(reason) => {
                translations.push((rule.clone(), Err(reason)));
                document.entries.push(entry);
                continue;
            }
        };
        let refuse = |reason| Refusal { axiom: rule.clone(), origin: entry.origin, reason, is_malformed: false };
        let outcomes = implications.iter().map(|it| translator.translate_or_ground(it, &individuals, &mut left));
        let outcomes: Vec<Outcome> = outcomes.collect::<Result<_, _>>().map_err(refuse)?;
        let axioms = outcomes.iter().flat_map(|outcome| &outcome.axioms);
        document.entries.extend(axioms.map(|axiom| entry.replaced_by(axiom.clone())));
        translations.push((rule.clone(), Ok(outcomes)));
    }
    Ok(translations)
}

impl Translator<'_> {
    /// `left` is how many more instances may be made, if any are wanted.
    fn translate_or_ground(
        &mut self,
        implication: &Implication,
        individuals: &[TermId],
        left: &mut Option<u64>,
    ) -> Result<Outcome, String> {
        let mut outcome =
            Outcome { steps: steps::reduce(implication, self.ontology, self.dataset), ..self.translate(implication) };
        let variables = implication.variables();
        let Some(left) = left.as_mut().filter(|_| !outcome.schemas.is_empty() && variables.len() > UNGROUNDED) else {
            return Ok(outcome);
        };
        let candidates = outcome.schemas.iter().chain(outcome.free.iter().rev());
        outcome.grounded = candidates.copied().take(variables.len() - UNGROUNDED).collect();
        let count = count_choices(individuals, outcome.grounded.len());
        *left = left.checked_sub(count).ok_or_else(|| {
            format!(
                "grounding would pass its limit (--max-axioms) with the {}^{} instances of",
                individuals.len(),
                outcome.grounded.len()
            )
        })?;
        (outcome.axioms, outcome.schemas) = Default::default();
        for chosen in choices(individuals, outcome.grounded.len()) {
            let position = |node: Argument| outcome.grounded.iter().position(|&name| node.variable() == Some(name));
            let instance = self.translate(
                &implication.substituted(|node| position(node).map_or(node, |at| Argument::Term(chosen[at]))),
            );
            outcome.axioms.extend(instance.axioms);
            (outcome.schemas, outcome.free) = (instance.schemas, instance.free);
        }
        Ok(outcome)
    }
}
