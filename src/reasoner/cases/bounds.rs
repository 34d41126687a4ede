//! Upper bounds, after Zhou et al., ["PAGOdA"](https://doi.org/10.1613/jair.4757) (2015): whatever follows from the
//! input also follows from Horn axioms that say more. Where those have a model, so has the input.

use super::{Data, Wanted};
use crate::compile::Symbols;
use crate::engine::{Concept, Engine, Node, TableId};
use crate::error::Error;
use crate::model::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_OBJECT_PROPERTY, LITERAL, NOTHING, TYPE};
use crate::model::{TermId, Triple};
use crate::reasoner::facts::{is_written, node, term};
use crate::reasoner::{Session, Taxonomy};
use crate::rewrite::{Pick, strengthen};
use crate::tableau::Claim;
use rustc_hash::{FxHashMap, FxHashSet};

/// Sorted, for each name that is known to be satisfiable: all that can be above it.
pub(super) type Ceilings = FxHashMap<TermId, Vec<TermId>>;

/// The facts that may follow, and that the engine lacks. Any data value is written as `rdfs:Literal`.
#[derive(Clone, Default)]
pub(super) struct Gap(FxHashSet<Triple>);

impl Gap {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, claim: &Claim) -> bool {
        match *claim {
            Claim::Type(subject, class) => self.0.contains(&Triple::new(subject, TYPE, class)),
            Claim::Edge(subject, property, object) => self.0.contains(&Triple::new(subject, property, object)),
            Claim::Value(subject, property, _) => self.0.contains(&Triple::new(subject, property, LITERAL)),
            Claim::Same(..) | Claim::Different(..) => false,
        }
    }
}

#[derive(Default)]
pub(super) struct Bounds {
    /// For each part of the data that is known to have a model.
    pub gaps: Vec<Option<Gap>>,
    pub classes: Ceilings,
    pub properties: Ceilings,
}

fn tighten_ceilings(ceilings: &mut Ceilings, upper: &Taxonomy) {
    let is_satisfiable =
        |&name: &TermId| !matches!(upper.supers(name), [NOTHING | BOTTOM_OBJECT_PROPERTY | BOTTOM_DATA_PROPERTY]);
    for name in upper.names().filter(is_satisfiable) {
        let supers = upper.supers(name);
        ceilings.entry(name).or_insert_with(|| supers.to_vec()).retain(|sup| supers.binary_search(sup).is_ok());
    }
}

/// The lower bound: those parts of a session that can be read while an upper bound borrows its input.
struct Lower<'a> {
    engine: &'a Engine,
    symbols: &'a Symbols,
    term_count: usize,
}

impl Lower<'_> {
    fn has_row(&self, table: Option<TableId>, ends: [TermId; 2]) -> bool {
        let row = || ends.map(|end| self.engine.equality().find(node(end)));
        ends[1].index() < self.term_count && table.is_some_and(|table| self.engine.table(table).contains(&row()))
    }

    /// For each part, what `upper` has more. A part in which it has a clash or a new equality gets no bound.
    fn gaps_to(&self, upper: &Session<'_>, data: &Data, wants_facts: bool) -> Vec<Option<Gap>> {
        let (engine, mut gaps) = (&upper.engine, vec![Some(Gap::default()); data.parts.len()]);
        let names = |node| engine.equality().members(node).filter_map(term);
        let is_new_equality = |&group: &Node| {
            let mut leaders = names(group).map(|name| self.engine.equality().find(node(name)));
            leaders.next().is_some_and(|first| leaders.any(|other| other != first))
        };
        let clashes: Vec<_> = engine.clashed_nodes().collect();
        if engine.types_of_anything().any(|concept| concept == Concept::NOTHING)
            || data.parts.len() == 1 && !clashes.is_empty()
        {
            return vec![None; data.parts.len()];
        }
        let spoilt =
            clashes.into_iter().chain(engine.equality().groups().filter(|it| wants_facts && is_new_equality(it)));
        spoilt.flat_map(names).filter_map(|name| data.part_of(name)).for_each(|part| gaps[part] = None);
        if !wants_facts {
            return gaps;
        }
        for (part, gap) in data.parts.iter().zip(&mut gaps).filter_map(|(part, gap)| Some((part, gap.as_mut()?))) {
            for &individual in &part.individuals {
                let own = self.engine.equality().find(node(individual));
                let classes = engine
                    .types(engine.equality().find(node(individual)))
                    .iter()
                    .filter_map(|it| upper.symbols.class_names[it.index()]);
                let is_new =
                    |class: &TermId| !self.symbols.classes.get(class).is_some_and(|&it| self.engine.has_type(own, it));
                gap.0.extend(classes.filter(is_new).map(|class| Triple::new(individual, TYPE, class)));
            }
        }
        for (&property, tables) in upper.symbols.properties.iter().filter(|it| is_written(*it.0)) {
            let known = self.symbols.properties.get(&property);
            for (id, known) in
                [(tables.individuals, known.map(|it| it.individuals)), (tables.literals, known.map(|it| it.literals))]
            {
                let table = engine.table(id);
                for row in table.rows(0..table.len()).filter(|row| row[0].is_named() && row[1].is_named()) {
                    let pairs = names(row[0]).flat_map(|subject| names(row[1]).map(move |object| [subject, object]));
                    for [subject, object] in pairs.filter(|&pair| !self.has_row(known, pair)) {
                        let fact = Triple::new(subject, property, if id == tables.literals { LITERAL } else { object });
                        if let Some(gap) = data.part_of(subject).and_then(|part| gaps[part].as_mut()) {
                            gap.0.insert(fact);
                        }
                    }
                }
            }
        }
        gaps
    }
}

impl Bounds {
    pub fn of(session: &mut Session<'_>, data: &Data, wanted: &Wanted<'_>) -> Result<Self, Error> {
        let mut bounds = Self { gaps: vec![None; data.parts.len()], ..Self::default() };
        let Session { input, budget, engine, symbols, weakened, mapping, values, concluded, .. } = session;
        // Another session would start without what this one has concluded in the vocabulary of OWL.
        if !values.doubts.is_empty() || !concluded.is_empty() {
            return Ok(bounds);
        }
        let lower = Lower { engine, symbols, term_count: input.dataset.terms.len() };
        let positions: Vec<u32> = weakened.iter().map(|it| it.0).collect();
        for pick in [Pick::First, Pick::Last] {
            let stronger = strengthen(&mapping.ontology, &positions, pick);
            let started = Session::start(input, budget, |ontology, _| {
                ontology.clone_from(&stronger);
                Ok(())
            });
            let outcome = started.and_then(|(upper, ())| bounds.tighten(upper, &lower, data, wanted));
            match outcome {
                Err(Error::EndlessRule(_)) => {}
                other => other?,
            }
        }
        Ok(bounds)
    }

    fn tighten(
        &mut self,
        mut upper: Session<'_>,
        lower: &Lower<'_>,
        data: &Data,
        wanted: &Wanted<'_>,
    ) -> Result<(), Error> {
        upper.values.heed_output_doubts();
        if !upper.has_used_every_axiom() {
            return Ok(());
        }
        for (gap, other) in self.gaps.iter_mut().zip(lower.gaps_to(&upper, data, wanted.facts)) {
            match (gap.as_mut(), other) {
                (Some(gap), Some(other)) => gap.0.retain(|fact| other.0.contains(fact)),
                (Some(_), None) => {}
                (None, other) => *gap = other,
            }
        }
        if !upper.is_inconsistent() {
            let properties = wanted.properties.is_some().then(|| upper.property_hierarchy()).transpose()?;
            let classes = wanted.classes.is_some().then(|| upper.class_hierarchy()).transpose()?;
            if upper.has_used_every_axiom() {
                tighten_ceilings(&mut self.properties, &properties.unwrap_or_default());
                tighten_ceilings(&mut self.classes, &classes.unwrap_or_default());
            }
        }
        Ok(())
    }
}
