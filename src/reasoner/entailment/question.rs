//! Takes a conclusion apart into claims, each with the goals that show it.

use crate::error::{Error, InputError};
use crate::model::vocabulary::{DIFFERENT_FROM, RESOURCE, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY, TYPE, is_built_in};
use crate::model::{Axiom, Class, Interner, Kinds, Ontology, PropertyKind, TermId, TermSet, Triple};
use crate::reasoner::Session;
use crate::reasoner::goals::{Goal, GoalBuilder};
use crate::reasoner::roll_up::Existentials;
use crate::syntax::{Input, Mapping, Statement, describe_axiom, map_to_owl};
use rustc_hash::FxHashSet;

const MAX_WARNINGS: usize = 100;

/// How a conclusion was given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// It may annotate its classes, properties and header with properties that it does not declare.
    Document,
    /// Whoever types a fact wants to know whether it follows.
    Typed,
}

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

/// What a conclusion says with plain triples, less its annotations.
struct Facts {
    facts: Vec<(Triple, Statement)>,
    /// The individuals of those facts, of the axioms and of the premise.
    named: TermSet,
    /// The undeclared properties of the triples that were taken for annotations.
    undeclared_annotations: TermSet,
}

impl Facts {
    /// `mapping` is that of the conclusion, with the premise's axioms. `axioms` are the conclusion's own.
    fn among(
        triples: &Interner<Triple>,
        mapping: &Mapping,
        axioms: &Interner<Axiom>,
        input: &Input,
        form: Form,
    ) -> Self {
        let (ontology, kinds) = (&mapping.ontology, &mapping.ontology.kinds);
        let logical = ontology.logical_properties(axioms);
        let (mut facts, mut undeclared_annotations) = (Vec::new(), TermSet::default());
        let mut named = mapping.individuals_in_axioms.clone();
        for &triple @ Triple { subject, predicate, object } in triples {
            let statement = mapping.statement(triple);
            if matches!(statement, Statement::ObjectValue | Statement::DataValue) {
                let may_annotate = form == Form::Document && !logical.contains(predicate) && !is_built_in(predicate);
                if kinds.of_property(predicate) == PropertyKind::Annotation {
                    continue;
                } else if may_annotate && kinds.is_vocabulary(subject) {
                    undeclared_annotations.insert(predicate);
                    continue;
                }
                named.extend([subject].into_iter().chain((statement == Statement::ObjectValue).then_some(object)));
            }
            named.extend(mapping.individuals_in(triple, &input.dataset.terms));
            facts.extend((statement != Statement::Syntax).then_some((triple, statement)));
        }
        Self { facts, named, undeclared_annotations }
    }
}

impl Question {
    /// Reads the conclusion, and adds to `ontology` the axioms that its goals need.
    pub fn new(ontology: &mut Ontology, input: &mut Input, form: Form) -> Result<Self, Error> {
        let (premises, known) = (std::mem::take(&mut ontology.axioms), ontology.kinds.clone());
        let triples: Interner<Triple> = input.conclusion().into_iter().flatten().copied().collect();
        let mut mapping = map_to_owl(std::mem::take(ontology), &input.dataset, &input.conclusion());
        if let Some(malformed) = mapping.skipped.first() {
            return Err(
                InputError::new("the conclusion", None, format!("{}: {}", malformed.axiom, malformed.reason)).into()
            );
        }
        let asserted: FxHashSet<Triple> =
            input.slices().into_iter().flatten().copied().filter(|triple| triples.contains(triple)).collect();
        let axioms = std::mem::replace(&mut mapping.ontology.axioms, premises);
        // The conclusion's declarations may not turn a property of the premise into an annotation.
        let annotations = &mut mapping.ontology.kinds.annotation_properties;
        let is_kept = |&name: &TermId| known.annotation_properties.contains(name) || !known.properties.contains(name);
        *annotations = annotations.iter().filter(is_kept).collect();
        mapping.ontology.spread_literal_values();
        let Facts { facts, named, undeclared_annotations } = Facts::among(&triples, &mapping, &axioms, input, form);
        *ontology = mapping.ontology;
        // What only the conclusion names is an individual, but no variable or key of the premise applies to it.
        ontology.kinds.individuals = known.individuals.clone();
        let kinds = &ontology.kinds;
        let is_new = |name: TermId| {
            kinds.classes.contains(name) && !known.classes.contains(name)
                || kinds.properties.contains(name)
                    && !known.properties.contains(name)
                    && kinds.of_property(name) != PropertyKind::Annotation
                    && !undeclared_annotations.contains(name)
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
        warnings.extend(undeclared_annotations.iter().take(MAX_WARNINGS).map(|name| {
            let name = input.dataset.short_name(name);
            format!("{name} is not declared, so what it says of classes, properties and ontologies is not asked")
        }));
        let is_asked = !facts.is_empty() || axioms.iter().any(|axiom| !is_about_annotations(axiom, kinds));
        let strangers = named.iter().filter(|&name| !ontology.kinds.individuals.contains(name)).collect();
        let open: Vec<Axiom> = axioms
            .into_iter()
            .filter(|axiom| !ontology.axioms.contains(axiom) && !is_about_annotations(axiom, &ontology.kinds))
            .collect();

        let mut builder = GoalBuilder { ontology, terms: &mut input.dataset.terms, goals: Vec::new(), strangers };
        let (mut claims, mut existentials) = (Vec::new(), Existentials::default());
        for (fact, statement) in facts {
            let Triple { subject, predicate, object } = fact;
            if asserted.contains(&fact)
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
