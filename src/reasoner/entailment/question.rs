//! Takes a conclusion apart into claims, each with the goals that show it.

use crate::error::{Error, InputError};
use crate::model::vocabulary::{DIFFERENT_FROM, RESOURCE, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY, TYPE, is_built_in};
use crate::model::{Axiom, Class, Interner, Kinds, Ontology, PropertyKind, TermId, TermSet, Triple};
use crate::reasoner::Session;
use crate::reasoner::goals::{Goal, GoalBuilder};
use crate::reasoner::roll_up::Existentials;
use crate::syntax::{Input, Statement, describe_axiom, map_to_owl};
use rustc_hash::FxHashSet;

const MAX_WARNINGS: usize = 100;

/// One part of a conclusion.
pub(super) enum Claim {
    Axiom(Axiom),
    Fact(Triple),
    /// The facts about a blank node.
    Existence(TermId),
}

pub(super) struct Question {
    pub claims: Vec<(Claim, Vec<Goal>)>,
    /// The individuals that the premise does not have.
    pub strangers: TermSet,
    pub warnings: Vec<String>,
}

fn is_about_annotations(axiom: &Axiom, kinds: &Kinds) -> bool {
    let name = match *axiom {
        Axiom::SubPropertyOf(property, _) | Axiom::Domain(property, _) | Axiom::Range(property, _) => property.name,
        Axiom::DataPropertyRange(name, _) => name,
        _ => return false,
    };
    kinds.of_property(name) == PropertyKind::Annotation
}

impl Question {
    /// Reads the conclusion, and adds to `ontology` the axioms that its goals need.
    pub fn new(ontology: &mut Ontology, input: &mut Input) -> Result<Self, Error> {
        let (premises, known) = (std::mem::take(&mut ontology.axioms), ontology.kinds.clone());
        let triples: Interner<Triple> = input.conclusion().into_iter().flatten().copied().collect();
        let mut mapping = map_to_owl(std::mem::take(ontology), &input.dataset, &input.conclusion());
        if let Some(malformed) = mapping.skipped.first() {
            return Err(
                InputError::new("the conclusion", None, format!("{}: {}", malformed.axiom, malformed.reason)).into()
            );
        }
        let facts = triples
            .iter()
            .map(|&triple| (triple, mapping.statement(triple)))
            .filter(|&(_, statement)| statement != Statement::Syntax);
        let facts: Vec<(Triple, Statement)> = facts.collect();
        let asserted: FxHashSet<Triple> =
            input.slices().into_iter().flatten().copied().filter(|triple| triples.contains(triple)).collect();
        let axioms = std::mem::replace(&mut mapping.ontology.axioms, premises);
        *ontology = mapping.ontology;
        // What only the conclusion names is an individual, but no variable or key of the premise applies to it.
        let named = std::mem::replace(&mut ontology.kinds.individuals, known.individuals.clone());
        // Nor may its declarations turn a property of the premise into an annotation.
        let annotations = ontology
            .kinds
            .annotation_properties
            .iter()
            .filter(|&name| known.annotation_properties.contains(name) || !known.properties.contains(name));
        ontology.kinds.annotation_properties = annotations.collect();
        ontology.spread_literal_values();
        let kinds = &ontology.kinds;
        let is_new = |name: TermId| {
            kinds.classes.contains(name) && !known.classes.contains(name)
                || kinds.properties.contains(name)
                    && !known.properties.contains(name)
                    && kinds.of_property(name) != PropertyKind::Annotation
                || named.contains(name) && !known.individuals.contains(name)
        };
        let new_names = input
            .dataset
            .terms
            .ids()
            .filter(|&name| is_new(name) && !is_built_in(name) && input.dataset.terms.is_iri(name));
        let mut warnings: Vec<String> = new_names
            .map(|name| {
                format!("the question has {}, which the sources do not use as such", input.dataset.short_name(name))
            })
            .take(MAX_WARNINGS)
            .collect();
        let mut is_asked = axioms.iter().any(|axiom| !is_about_annotations(axiom, kinds));
        let strangers = named.iter().filter(|&name| !ontology.kinds.individuals.contains(name)).collect();
        let open: Vec<Axiom> = axioms
            .into_iter()
            .filter(|axiom| !ontology.axioms.contains(axiom) && !is_about_annotations(axiom, &ontology.kinds))
            .collect();

        let mut builder = GoalBuilder { ontology, terms: &mut input.dataset.terms, goals: Vec::new(), strangers };
        let (mut claims, mut existentials) = (Vec::new(), Existentials::default());
        for (fact, statement) in facts {
            let (kinds, Triple { subject, predicate, object }) = (&builder.ontology.kinds, fact);
            let is_value = matches!(statement, Statement::ObjectValue | Statement::DataValue);
            let is_annotation = is_value
                && (kinds.of_property(predicate) == PropertyKind::Annotation || kinds.ontologies.contains(subject));
            is_asked |= !is_annotation;
            if is_annotation
                || asserted.contains(&fact)
                || matches!(predicate, TOP_OBJECT_PROPERTY | TOP_DATA_PROPERTY)
                || (predicate, object) == (TYPE, RESOURCE)
            {
                continue;
            } else if builder.terms.is_blank(subject) || builder.terms.is_blank(object) {
                existentials.add_fact(fact, &mut builder);
            } else if statement == Statement::DataValue {
                let has_value = builder.class(Class::DataHasValue(predicate, object));
                builder.show_member(has_value, subject);
            } else {
                builder.goals.push(if predicate == DIFFERENT_FROM {
                    Goal::Different(vec![subject, object])
                } else {
                    Goal::Fact(fact)
                });
            }
            claims.push((Claim::Fact(fact), std::mem::take(&mut builder.goals)));
        }
        for axiom in open {
            match axiom {
                Axiom::ClassAssertion(class, individual) if builder.terms.is_blank(individual) => {
                    existentials.add_class(individual, class)
                }
                _ => builder.show(&axiom),
            }
            claims.push((Claim::Axiom(axiom), std::mem::take(&mut builder.goals)));
        }
        let roots = existentials.show(&mut builder);
        claims.extend(roots.into_iter().zip(builder.goals).map(|(root, goal)| (Claim::Existence(root), vec![goal])));
        warnings.extend(
            (!is_asked).then(|| "the conclusion has only annotations and declarations, which always follow".to_owned()),
        );
        Ok(Self { claims, strangers: builder.strangers, warnings })
    }
}

impl Claim {
    pub fn describe(&self, session: &Session<'_>) -> String {
        let dataset = &session.input.dataset;
        match self {
            Self::Axiom(axiom) => describe_axiom(&session.mapping.ontology, dataset, axiom),
            Self::Fact(triple) => dataset.short_triple(*triple),
            Self::Existence(root) => {
                let facts =
                    session.input.conclusion().into_iter().flatten().filter(|triple| triple.terms().contains(root));
                facts.take(5).map(|&triple| dataset.short_triple(triple)).collect::<Vec<_>>().join(" . ")
            }
        }
    }
}
