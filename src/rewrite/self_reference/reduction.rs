//! Chapter 4: from ALCQme₂ to ALCHIQ, keeping consistency and the class hierarchy. Numbers are those of its formulas.
//!
//! Whatever is satisfiable has a model that is a tree but for loops and links to the father. Those become classes, and
//! so does each concept for each place where `me` can be. An uplink needs a father, `↑R ⊑ ∃f.⊤`, where the text has
//! `∃R.⊤`. A role's links to children get a name of their own, so that nothing false follows about the role.
//!
//! The text makes every element choose between a concept's name and its complement's (4.8 to 4.10), which reasoners
//! choke on. Here no name is ever denied: the complement's name stands for that, so a name only has to imply its concept.

use super::concept::{AtLeast, Concept, ConceptId, Concepts};
use super::normal::Normalizer;
use crate::model::{Axiom, Interner, Property};
use crate::rewrite::workshop::Workshop;
use rustc_hash::FxHashMap;

/// Where `me` is, and where the concept holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Context {
    /// `*`: the concept is closed, and holds here.
    Closed,
    /// `**`: both here.
    Here,
    /// `f*`: `me` is the father, and the concept holds here.
    FromFather,
    /// `*f`: `me` is here, and the concept holds at the father.
    AtFather,
}

/// A role in the tree.
#[derive(Clone, Copy)]
struct Links {
    down: Property,
    has_uplink: ConceptId,
    has_loop: ConceptId,
}

#[derive(Default)]
pub(super) struct Reduction {
    normalizer: Normalizer,
    father: Option<Property>,
    links: FxHashMap<Property, Links>,
    names: FxHashMap<(Context, ConceptId), ConceptId>,
    /// What each name stands for.
    named: FxHashMap<ConceptId, (Context, ConceptId)>,
    /// The names that an axiom has, and how many of those have their own axiom.
    used: Interner<ConceptId>,
    defined: usize,
    affirmed: FxHashMap<ConceptId, ConceptId>,
}

impl Reduction {
    /// The concepts of the input and of the output are kept together.
    fn concepts(&mut self) -> &mut Concepts {
        &mut self.normalizer.concepts
    }

    fn inclusion(&mut self, sides: [ConceptId; 2], workshop: &mut Workshop<'_>) -> Option<Axiom> {
        let is_trivial = sides[0] == sides[1] || sides[0] == ConceptId::BOTTOM || sides[1] == ConceptId::TOP;
        let [sub, sup] = sides.map(|side| self.concepts().write(side, workshop.ontology));
        (!is_trivial).then_some(Axiom::SubClassOf(sub, sup))
    }

    fn state(&mut self, sub: ConceptId, sup: ConceptId, workshop: &mut Workshop<'_>) {
        let axiom = self.inclusion([sub, sup], workshop);
        workshop.definitions.extend(axiom);
    }

    fn fresh(&mut self, stem: &str, workshop: &mut Workshop<'_>) -> ConceptId {
        self.concepts().atom(workshop.fresh_class(stem))
    }

    /// `∃f.C`
    fn at_father(&mut self, concept: ConceptId, workshop: &mut Workshop<'_>) -> ConceptId {
        let father = *self.father.get_or_insert_with(|| workshop.fresh_property("father"));
        self.concepts().at_least(1, father, concept)
    }

    fn links(&mut self, role: Property, workshop: &mut Workshop<'_>) -> Links {
        if let Some(&links) = self.links.get(&role) {
            return links;
        }
        let (down, has_father) = (workshop.fresh_property("child"), self.at_father(ConceptId::TOP, workshop));
        let links = Links { down, has_uplink: self.fresh("uplink", workshop), has_loop: self.fresh("loop", workshop) };
        workshop.definitions.extend(self.father.map(|father| Axiom::SubPropertyOf(down.inverse(), father))); // 4.5
        self.state(links.has_uplink, has_father, workshop);
        *self.links.entry(role).or_insert(links)
    }

    /// `A(ℓ, C)` of section 4.3, which spares every name that it can.
    fn name(&mut self, context: Context, concept: ConceptId, workshop: &mut Workshop<'_>) -> ConceptId {
        let is_open = self.concepts().is_open(concept);
        let context = if is_open || context == Context::AtFather { context } else { Context::Closed };
        let is_atom = matches!(self.concepts().get(concept), Concept::Atom(_)) || concept == ConceptId::TOP;
        if concept == ConceptId::BOTTOM || context == Context::Closed && is_atom {
            return concept;
        } else if !self.names.contains_key(&(context, concept)) {
            let name = self.fresh("A", workshop);
            self.names.insert((context, concept), name);
            self.named.insert(name, (context, concept));
        }
        self.names[&(context, concept)]
    }

    /// The concept with the complement's name for each name that it denies.
    fn affirm(&mut self, concept: ConceptId, workshop: &mut Workshop<'_>) -> ConceptId {
        if let Some(&known) = self.affirmed.get(&concept) {
            return known;
        }
        let affirmed = match (self.concepts().get(concept).clone(), concept.is_negated()) {
            (Concept::All(parts), false) => {
                let parts: Vec<_> = parts.into_iter().map(|part| self.affirm(part, workshop)).collect();
                self.concepts().all(parts)
            }
            (Concept::All(parts), true) => {
                let parts: Vec<_> = parts.into_iter().map(|part| self.affirm(!part, workshop)).collect();
                self.concepts().any(parts)
            }
            (Concept::AtLeast(it), false) => {
                let filler = self.affirm(it.filler, workshop);
                self.concepts().at_least(it.count, it.role, filler)
            }
            (Concept::AtLeast(it), true) => {
                let filler = !self.affirm(!it.filler, workshop);
                !self.concepts().at_least(it.count, it.role, filler)
            }
            _ => match self.named.get(&!concept) {
                Some(&(context, denied)) => self.name(context, !denied, workshop),
                None => concept,
            },
        };
        self.used.extend(self.named.contains_key(&affirmed).then_some(affirmed));
        *self.affirmed.entry(concept).or_insert(affirmed)
    }

    /// ξ, or its complement: at least `count` successors, of which the father must meet the first condition here, the
    /// element itself the second, and each child the third.
    fn count(
        &mut self,
        is_negated: bool,
        count: u64,
        links: Links,
        [father, itself, child]: [ConceptId; 3],
    ) -> ConceptId {
        let concepts = self.concepts();
        let (up, around) = (concepts.all([links.has_uplink, father]), concepts.all([links.has_loop, itself]));
        let just_one = [concepts.all([up, !around]), concepts.all([!up, around])];
        let cases = [(concepts.all([up, around]), 2), (concepts.any(just_one), 1), (concepts.all([!up, !around]), 0)];
        let cases = cases.map(|(case, counted)| {
            let enough = concepts.at_least(count.saturating_sub(counted), links.down, child);
            (case, if is_negated { !enough } else { enough })
        });
        self.by_cases(cases)
    }

    /// In each case, what goes with it.
    fn by_cases(&mut self, cases: [(ConceptId, ConceptId); 3]) -> ConceptId {
        let implications = cases.map(|(case, then)| self.concepts().any([!case, then]));
        self.concepts().all(implications)
    }

    fn restriction(
        &mut self,
        context: Context,
        is_negated: bool,
        it: AtLeast,
        workshop: &mut Workshop<'_>,
    ) -> ConceptId {
        let (links, [is_me, is_other]) = (self.links(it.role, workshop), self.concepts().cases(it.filler));
        if context == Context::Closed {
            let places = [(Context::AtFather, is_other), (Context::Here, is_me), (Context::FromFather, is_other)];
            let conditions = places.map(|(context, concept)| self.name(context, concept, workshop));
            return self.count(is_negated, it.count, links, conditions); // 4.14, 4.15
        }
        let [is_me, is_other] = [is_me, is_other].map(|concept| self.name(Context::Closed, concept, workshop));
        let father = self.at_father(if context == Context::FromFather { is_me } else { is_other }, workshop);
        let conditions = [father, if context == Context::Here { is_me } else { is_other }, is_other];
        if context != Context::AtFather {
            return self.count(is_negated, it.count, links, conditions); // 4.16 to 4.19
        }
        // ϑ, 4.20 and 4.21: the father counts this child as any other, and may be off by one.
        let concepts = self.concepts();
        let is_child = concepts.at_least(1, links.down.inverse(), ConceptId::TOP);
        let (is_missed, is_miscounted) =
            (concepts.all([is_child, is_me, !is_other]), concepts.all([is_child, !is_me, is_other]));
        let is_right = concepts.all([!is_missed, !is_miscounted]);
        let cases = [(is_missed, it.count - 1), (is_right, it.count), (is_miscounted, it.count.saturating_add(1))].map(
            |(case, count)| {
                let there = self.count(is_negated, count, links, conditions);
                (case, self.at_father(there, workshop))
            },
        );
        self.by_cases(cases)
    }

    /// What the name of the concept implies.
    fn meaning(&mut self, context: Context, concept: ConceptId, workshop: &mut Workshop<'_>) -> ConceptId {
        if context == Context::AtFather && !self.concepts().is_open(concept) {
            let there = self.name(Context::Closed, concept, workshop);
            return self.at_father(there, workshop); // 4.13
        }
        match (self.concepts().get(concept).clone(), concept.is_negated()) {
            (Concept::All(parts), is_negated) => {
                let parts: Vec<_> = parts
                    .into_iter()
                    .map(|it| self.name(context, if is_negated { !it } else { it }, workshop))
                    .collect();
                if is_negated { self.concepts().any(parts) } else { self.concepts().all(parts) } // 4.11
            }
            (Concept::AtLeast(count), is_negated) => self.restriction(context, is_negated, count, workshop),
            // An atom is its own name, and a `me` is replaced before it is reached.
            (Concept::Atom(_) | Concept::Me, _) => ConceptId::TOP,
        }
    }

    pub fn reduce(&mut self, axiom: &Axiom, workshop: &mut Workshop<'_>) -> Vec<Axiom> {
        let Some(inclusions) = self.normalizer.inclusions(axiom, workshop) else { return vec![axiom.clone()] };
        let mut axioms = Vec::new();
        for sides in inclusions {
            let [sub, sup] = sides.map(|side| self.name(Context::Closed, side, workshop));
            let sides = [!self.affirm(!sub, workshop), self.affirm(sup, workshop)];
            axioms.extend(self.inclusion(sides, workshop));
        }
        while let Some(&name) = self.used.get_index(self.defined) {
            self.defined += 1;
            let (context, concept) = self.named[&name];
            let meaning = self.meaning(context, concept, workshop);
            let meaning = self.affirm(meaning, workshop);
            self.state(name, meaning, workshop);
        }
        axioms
    }

    /// Makes it a tree, with a root.
    pub fn finish(&mut self, workshop: &mut Workshop<'_>) {
        let Some(father) = self.father else { return };
        let [one, two] = [1, 2].map(|count| self.concepts().at_least(count, father, ConceptId::TOP));
        self.state(ConceptId::TOP, !two, workshop); // 4.4
        let root = self.fresh("Root", workshop);
        let has_root = self.concepts().at_least(1, workshop.fresh_property("root"), root);
        self.state(root, !one, workshop);
        self.state(ConceptId::TOP, has_root, workshop);
    }
}
