//! The uses of `I` and `me` that OWL 2 has words of its own for, with no new names.

use super::concept::{AtLeast, Concept, ConceptId, Concepts};
use crate::analysis::{binding_fault, uses_self_reference};
use crate::model::vocabulary::{SELF_BINDER, THING};
use crate::model::{Axiom, Class, ClassId, Ontology};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Loops {
    concepts: Concepts,
    known: FxHashMap<ConceptId, Option<ConceptId>>,
}

impl Loops {
    /// The same concept with self restrictions for each `I`. That takes every `me` to be one step from it.
    fn unbind(&mut self, id: ConceptId, ontology: &mut Ontology) -> Option<ConceptId> {
        if id.is_negated() {
            return self.unbind(!id, ontology).map(|concept| !concept);
        } else if let Some(&known) = self.known.get(&id) {
            return known;
        }
        let unbound = match self.concepts.get(id).clone() {
            Concept::Me => None,
            Concept::Atom(_) => Some(id),
            Concept::All(parts) => {
                let parts: Option<Vec<_>> = parts.into_iter().map(|part| self.unbind(part, ontology)).collect();
                parts.map(|parts| self.concepts.all(parts))
            }
            Concept::AtLeast(count) if count.binds => self.count_with_loop(count, ontology),
            Concept::AtLeast(it) => {
                self.unbind(it.filler, ontology).map(|filler| self.concepts.at_least(it.count, it.role, filler))
            }
        };
        self.known.insert(id, unbound);
        unbound
    }

    /// A plain count is off by one if there is a loop, and the filler treats `me` unlike any other.
    fn count_with_loop(
        &mut self,
        AtLeast { count, role, filler, .. }: AtLeast,
        ontology: &mut Ontology,
    ) -> Option<ConceptId> {
        let [here, elsewhere] = self.concepts.cases(filler);
        let here = self.concepts.bind(here);
        let (here, elsewhere) = (self.unbind(here, ontology)?, self.unbind(elsewhere, ontology)?);
        let concepts = &mut self.concepts;
        let has_loop = concepts.atom(ontology.intern_class(Class::HasSelf(role)));
        let (is_missed, is_miscounted) =
            (concepts.all([has_loop, here, !elsewhere]), concepts.all([has_loop, !here, elsewhere]));
        let [fewer, exactly, more] =
            [count - 1, count, count.saturating_add(1)].map(|it| concepts.at_least(it, role, elsewhere));
        let cases = match is_miscounted {
            ConceptId::BOTTOM if count == 1 => vec![exactly, concepts.all([has_loop, here])],
            _ => vec![more, concepts.all([exactly, !is_miscounted]), concepts.all([fewer, is_missed])],
        };
        Some(concepts.any(cases))
    }

    fn class(&mut self, class: ClassId, ontology: &mut Ontology) -> Option<ClassId> {
        let concept = self.concepts.read(class, ontology, &mut |property| property);
        self.unbind(concept, ontology).map(|concept| self.concepts.write(concept, ontology))
    }

    /// `⊤ ⊑ I.∀R.∃S.me` is `R ⊑ S⁻`, and `⊤ ⊑ I.∀R.∀S.¬me` makes `R` and `S⁻` disjoint. Also gives the class.
    fn as_role_axioms(&mut self, axiom: &Axiom, ontology: &Ontology) -> Option<(ClassId, Vec<Axiom>)> {
        let is_thing = |class: ClassId| *ontology.class(class) == Class::Named(THING);
        let class = match *axiom {
            Axiom::SubClassOf(thing, class) | Axiom::EquivalentClasses(thing, class) if is_thing(thing) => class,
            Axiom::EquivalentClasses(class, thing) if is_thing(thing) => class,
            _ => return None,
        };
        let (whole, concepts) = (self.concepts.read(class, ontology, &mut |property| property), &self.concepts);
        let role_axiom = |&part: &ConceptId| {
            let &Concept::AtLeast(AtLeast { count: 1, role, filler, binds: true }) = concepts.get(part) else {
                return None;
            };
            let &Concept::AtLeast(AtLeast { count: 1, role: back, filler: ConceptId::ME, binds: false }) =
                concepts.get(filler)
            else {
                return None;
            };
            let (inclusion, disjointness) =
                (Axiom::SubPropertyOf(role, back.inverse()), Axiom::DisjointProperties(vec![role, back.inverse()]));
            part.is_negated().then_some(if filler.is_negated() { inclusion } else { disjointness })
        };
        let axioms = match concepts.get(whole) {
            Concept::All(parts) if !whole.is_negated() => parts.iter().map(role_axiom).collect::<Option<_>>()?,
            _ => vec![role_axiom(&whole)?],
        };
        Some((class, axioms))
    }

    /// Axioms that say the same with no `I` and no `me`.
    pub fn axiom(&mut self, axiom: &Axiom, ontology: &mut Ontology) -> Option<Vec<Axiom>> {
        let mut plain = axiom.clone();
        if uses_self_reference(axiom, ontology) {
            if let Some((_, axioms)) = self.as_role_axioms(axiom, ontology) {
                return Some(axioms);
            }
            plain
                .classes_mut()
                .into_iter()
                .try_for_each(|(class, _)| self.class(*class, ontology).map(|it| *class = it))?;
        }
        Some(vec![plain])
    }
}

/// Gives each `I.C` that OWL 2 can say its meaning in the ontology. The axioms are premises if `are_premises`.
pub(crate) fn define_self_reference(ontology: &mut Ontology, are_premises: bool) {
    if !ontology.kinds.properties.contains(SELF_BINDER) {
        return;
    }
    let mut loops = Loops::default();
    let premises = ontology
        .axioms
        .iter()
        .filter(|it| are_premises && uses_self_reference(it, ontology) && binding_fault(it, ontology).is_none());
    let role_axioms: Vec<_> = premises.filter_map(|axiom| loops.as_role_axioms(axiom, ontology)).collect();
    for (class, axioms) in role_axioms {
        let thing = ontology.named(THING);
        ontology.meanings.insert(class, thing);
        ontology.axioms.extend(axioms);
    }
    let binders: Vec<ClassId> =
        (0..).map(ClassId).zip(ontology.classes()).filter(|it| it.1.binder_body().is_some()).map(|it| it.0).collect();
    for binder in binders {
        if !ontology.meanings.contains_key(&binder)
            && let Some(meaning) = loops.class(binder, ontology)
        {
            ontology.meanings.insert(binder, meaning);
        }
    }
}
