//! The consequences that match a triple pattern.

use super::{Hierarchies, LazyClosure};
use crate::engine::{Atom, Concept, Goal, Role, Symbol, Want};
use crate::error::Error;
use crate::model::vocabulary::*;
use crate::model::{Pattern, TermId, Triple};
use crate::reasoner::closure::MAX_COPIES;
use crate::reasoner::facts::{is_written, node, term};
use crate::reasoner::live::WrittenValues;
use crate::reasoner::session::Session;
use crate::reasoner::{Signature, is_schema_question};

fn want(term: Option<TermId>) -> Want {
    term.map(node).into()
}

impl LazyClosure {
    /// The matches that follow and are not asserted, each once.
    pub fn inferred(&mut self, pattern: Pattern) -> Result<Vec<Triple>, Error> {
        let mut triples = self.inferred_so_far(pattern)?;
        // A gap over data values shows only once the facts that lead to it have been read.
        if let Some(search_bytes) = self.search_bytes.filter(|_| self.awaits_cases()) {
            self.split_cases(search_bytes)?;
            triples = self.inferred_so_far(pattern)?;
        }
        if self.is_strict && !self.session.is_complete() {
            return Err(Error::Skipped(Box::new(self.report())));
        }
        Ok(triples)
    }

    fn inferred_so_far(&mut self, pattern: Pattern) -> Result<Vec<Triple>, Error> {
        self.read(pattern)?;
        let mut triples = Vec::new();
        if pattern[1].is_none_or(is_hierarchy)
            && let Some(Hierarchies { triples: all, .. }) = self.hierarchies(pattern)?
        {
            let first = pattern[0].map_or(0, |subject| all.partition_point(|triple| triple.subject < subject));
            let near = all[first..].iter().take_while(|triple| pattern[0].is_none_or(|it| it == triple.subject));
            triples.extend(near.filter(|triple| triple.matches(pattern)));
        }
        if self.search_bytes.is_some() && pattern[1].is_some_and(is_schema_question) {
            triples = self.schema_matches(pattern)?;
        }
        let facts = self.facts(pattern)?;
        let values = |name, property| self.shelf.about(name, property).map(|triple| triple.object).collect();
        let mut values = WrittenValues::new(&values);
        triples.extend(facts.into_iter().filter(|&triple| self.session.entails(triple, &mut values)));
        triples.extend(self.session.concluded.iter().filter(|triple| triple.matches(pattern)));
        triples.retain(|triple| !self.shelf.triples.contains(triple));
        triples.sort_unstable();
        triples.dedup();
        Ok(triples)
    }

    /// The names that were reasoned about, as far as they can be in a trivial match of the pattern.
    pub fn with_signature<T>(&mut self, pattern: Pattern, look: impl FnOnce(&Signature) -> T) -> Result<T, Error> {
        if pattern[1].is_some_and(is_hierarchy) {
            return Ok(look(self.hierarchies(pattern)?.map_or(&Signature::default(), |it| &it.signature)));
        }
        let name = pattern[0].or(pattern[2].filter(|_| pattern[1] == Some(SAME_AS)));
        while !self.solve(&[Atom::Is(Concept::KNOWN, want(name))])? {}
        let individuals = &mut self.session.mapping.ontology.kinds.individuals;
        let signature = Signature { individuals: std::mem::take(individuals), ..Signature::default() };
        let result = look(&signature);
        *individuals = signature.individuals;
        Ok(result)
    }

    /// Whether the name is that of a class or a property, by what has been read.
    fn is_placed(&self, name: TermId) -> bool {
        let kinds = &self.session.mapping.ontology.kinds;
        is_built_in(name) || kinds.classes.contains(name) || kinds.properties.contains(name)
    }

    /// `None` if the pattern has no match there. Names that only the data uses may be missing, unless they match.
    fn hierarchies(&mut self, [subject, _, object]: Pattern) -> Result<Option<&Hierarchies>, Error> {
        for name in Vec::from_iter(subject.into_iter().chain(object).filter(|&name| !self.is_placed(name))) {
            for usage in [[None, Some(TYPE), Some(name)], [None, Some(name), None]] {
                let Session { mapping, input, .. } = &mut self.session;
                self.shelf.read_until(usage, &mut input.dataset.terms, |triple, _| !mapping.is_syntax(triple))?;
            }
        }
        self.solve(&[])?;
        if !subject.into_iter().chain(object).all(|name| self.is_placed(name)) {
            return Ok(None);
        }
        let is_universal = |class: TermId| {
            let concept = self.session.symbols.classes.get(&class);
            self.session.engine.types_of_anything().any(|other| Some(&other) == concept)
        };
        if self.session.witnesses_reach_names || subject.is_none() && object.is_none_or(is_universal) {
            self.read([None; 3])?;
            self.solve(&[])?;
        }
        let hierarchies = match self.hierarchies.take() {
            Some(known) => known,
            None => self.classify()?,
        };
        Ok(Some(self.hierarchies.insert(hierarchies)))
    }

    /// The matches among the engine's facts, under every name.
    fn facts(&mut self, pattern: Pattern) -> Result<Vec<Triple>, Error> {
        loop {
            let Some(goals) = self.goals(pattern)? else { continue };
            if !self.solve(&goals)? {
                continue;
            }
            let triples = self.matches(pattern, &goals)?;
            let is_partial = !self.has_everything();
            // Each answer may have other names, and whether a value is a respelling depends on the other values.
            let (engine, terms) = (&self.session.engine, &self.session.input.dataset.terms);
            for triple in triples.iter().filter(|_| is_partial) {
                self.demand.identify(node(triple.subject), engine);
                let tables = self.session.symbols.properties.get(&triple.predicate);
                match tables.filter(|_| terms.is_literal(triple.object)) {
                    Some(tables) => {
                        let values = Atom::edge(Role::of(tables.literals), want(Some(triple.subject)), Want::Every);
                        self.demand.pose(&values, engine)
                    }
                    None if triple.predicate != TYPE => self.demand.identify(node(triple.object), engine),
                    None => {}
                }
            }
            if self.demand.is_settled() {
                return Ok(triples);
            }
        }
    }

    /// `None` after a fresh start.
    fn goals(&mut self, [subject, predicate, object]: Pattern) -> Result<Option<Vec<Goal>>, Error> {
        // An open position may be filled by a class or a property that only the data has.
        let is_open = predicate.is_none_or(|predicate| predicate == TYPE && object.is_none());
        let anchor = subject.or(object.filter(|_| predicate != Some(TYPE)));
        let same = Atom::Same([want(anchor), Want::Every]);
        let wants_same = predicate.is_none_or(|predicate| predicate == SAME_AS) || is_open;
        if !self.solve(wants_same.then(|| same.clone()).as_slice())? {
            return Ok(None);
        }
        if let Some(anchor) = anchor.filter(|_| is_open) {
            let equality = self.session.engine.equality();
            for name in equality.members(equality.find(node(anchor))).filter_map(term).collect::<Vec<_>>() {
                self.read(if subject.is_some() {
                    [Some(name), predicate, None]
                } else {
                    [None, predicate, Some(name)]
                })?;
            }
            if !self.solve(&[])? {
                return Ok(None);
            }
        }

        let Session { engine, symbols, input, .. } = &mut self.session;
        let mut goals = Vec::from_iter(predicate.is_none_or(|predicate| predicate == SAME_AS).then_some(same));
        if predicate.is_none_or(|predicate| predicate == TYPE) {
            let classes: Vec<Concept> = match object {
                Some(class) if input.dataset.terms.is_iri(class) => vec![symbols.admit_class(class, engine)],
                Some(_) => Vec::new(),
                None => symbols.classes.values().copied().collect(),
            };
            let classes = classes.into_iter().filter(|class| !matches!(*class, Concept::THING | Concept::NOTHING));
            goals.extend(classes.map(|class| Atom::Is(class, want(subject))));
        }
        let properties: Vec<TermId> =
            predicate.map_or_else(|| symbols.properties.keys().copied().collect(), |it| vec![it]);
        for property in properties.into_iter().filter(|&property| is_written(property)) {
            let tables = symbols.admit_property(property, engine);
            let edges = |table| Atom::edge(Role::of(table), want(subject), want(object));
            goals.extend([tables.individuals, tables.literals].map(edges));
        }
        Ok(Some(goals))
    }

    fn matches(&self, pattern: Pattern, goals: &[Goal]) -> Result<Vec<Triple>, Error> {
        let Session { engine, symbols, .. } = &self.session;
        let equality = engine.equality();
        let names = |node, wanted: Option<TermId>| -> Vec<TermId> {
            equality.members(node).filter_map(term).filter(|&name| wanted.is_none_or(|it| it == name)).collect()
        };
        let mut triples = Vec::new();
        let mut add = |subjects: Vec<TermId>, predicate, objects: Vec<TermId>| {
            let total = triples.len() as u64 + subjects.len() as u64 * objects.len() as u64;
            if total > MAX_COPIES {
                return Err(Error::TooManyCopies(total));
            }
            subjects
                .into_iter()
                .for_each(|it| triples.extend(objects.iter().map(|&object| Triple::new(it, predicate, object))));
            Ok(())
        };
        for goal in goals {
            match goal.symbol() {
                Symbol::Equality => {
                    let named = goal.nodes().next().map(|node| vec![equality.find(node)]);
                    for group in named.unwrap_or_else(|| equality.groups().collect()) {
                        add(names(group, pattern[0]), SAME_AS, names(group, pattern[2]))?;
                    }
                }
                Symbol::Concept(concept) => {
                    let class = Vec::from_iter(symbols.class_names[concept.index()]);
                    engine.matching(goal).try_for_each(|row| add(names(row[0], pattern[0]), TYPE, class.clone()))?;
                }
                Symbol::Table(table) => {
                    for row in engine.matching(goal) {
                        add(names(row[0], pattern[0]), symbols.property_names[&table], names(row[1], pattern[2]))?;
                    }
                }
            }
        }
        Ok(triples)
    }
}
