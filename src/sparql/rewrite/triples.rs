//! From a triple pattern or a path to the clauses that give its matches.

use super::Rewriter;
use super::layout::{Lines, block, distinct, union};
use crate::error::Error;
use crate::model::vocabulary::*;
use crate::model::{Interner, Pattern, TermId, Triple, stored_term};
use crate::reasoner::{Arg, Atom, Clause, Name, Path, Relation, Signature, variables};
use crate::sparql::trivial;
use spargebra::algebra::PropertyPathExpression as QueryPath;
use spargebra::term::{NamedNode, NamedNodePattern, Term, TermPattern, TriplePattern};
use std::rc::Rc;

const NO_PATH: &str = "a path repeats a property whose consequences are no path themselves";
const X: Arg = Arg::Var(0);
const Y: Arg = Arg::Var(1);

/// What stands in one position of a pattern.
#[derive(Clone, PartialEq)]
pub(super) enum Place {
    Variable(String),
    Term(TermId),
}

impl Place {
    fn term(&self) -> Option<TermId> {
        if let Self::Term(term) = self { Some(*term) } else { None }
    }
}

pub(super) fn variables_among(places: &[Place]) -> Interner<String> {
    places.iter().filter_map(|it| if let Place::Variable(name) = it { Some(name.clone()) } else { None }).collect()
}

fn asserted(predicate: TermId, object: Arg) -> Clause {
    Clause::new([X, Arg::Term(predicate), object], [Atom::path(Path::Forward(predicate), X, object)])
}

/// Whether the clause says only that an asserted triple holds.
fn is_asserted(clause: &Clause) -> bool {
    matches!(clause.head[..], [X, Arg::Term(predicate), object] if object != X && clause.body == asserted(predicate, object).body)
}

impl Rewriter<'_> {
    fn intern(&mut self, name: &NamedNode) -> TermId {
        self.unfolding.dataset().terms.intern(name)
    }

    pub(super) fn place(&mut self, term: &TermPattern) -> Place {
        match (term, Term::try_from(term.clone())) {
            (TermPattern::BlankNode(_), _) => Place::Variable(self.names.variable_for(term.to_string())),
            (_, Ok(term)) => Place::Term(self.unfolding.dataset().terms.intern(&stored_term(term))),
            (_, Err(_)) => Place::Variable(term.to_string()),
        }
    }

    fn hierarchies(&mut self) -> Result<Rc<(Vec<Triple>, Signature)>, Error> {
        let known = self.hierarchies.take().map_or_else(|| self.unfolding.hierarchies().map(Rc::new), Ok)?;
        Ok(self.hierarchies.insert(known).clone())
    }

    /// The consequences that may match, as clauses with a triple for a head.
    fn consequences(&mut self, pattern @ [subject, predicate, object]: Pattern) -> Result<Vec<Clause>, Error> {
        let kinds = &self.unfolding.mapping().ontology.kinds;
        let defined = |name: Name, arity| [Atom::new(Relation::Defined(name), variables(arity))];
        let mut clauses = Vec::new();
        if predicate.is_none_or(|it| it == TYPE) {
            let all =
                || kinds.classes.iter().filter(|class| *class != THING && !self.stand_ins.contains(class)).collect();
            // Only a pattern that names the property gets what is trivial.
            for class in
                object.map_or_else(all, |it| Vec::from_iter((it != THING || predicate.is_some()).then_some(it)))
            {
                let head = [X, Arg::Term(TYPE), Arg::Term(class)];
                clauses.extend(self.unfolding.class(class).map(|name| Clause::new(head, defined(name, 1))));
            }
        }
        for property in
            predicate.map_or_else(|| kinds.properties.iter().chain([DIFFERENT_FROM]).collect(), |it| vec![it])
        {
            let names = self.unfolding.property(property).into_iter().flatten();
            clauses.extend(names.map(|name| Clause::new([X, Arg::Term(property), Y], defined(name, 2))));
        }
        if predicate == Some(SAME_AS) {
            clauses.push(Clause::new([X, Arg::Term(SAME_AS), X], [Atom::new(Relation::Known, [X])]));
        }
        let is_entity =
            |term: TermId| is_built_in(term) || kinds.classes.contains(term) || kinds.properties.contains(term);
        let may_be_hierarchy =
            predicate.is_none_or(is_hierarchy) && [subject, object].into_iter().flatten().all(is_entity);
        let mut clauses = self.unfolding.flatten(clauses)?;
        if may_be_hierarchy {
            self.unfolding.require_fixed_hierarchies()?;
            let (triples, signature) = &*self.hierarchies()?;
            let all =
                triples.iter().copied().filter(|it| it.matches(pattern)).chain(trivial::matches(signature, pattern));
            let shown = all.filter(|triple| {
                triple
                    .terms()
                    .iter()
                    .zip(pattern)
                    .all(|(term, named)| named.is_some() || !self.stand_ins.contains(term))
            });
            clauses.extend(shown.map(|triple| Clause::new(triple.terms().map(Arg::Term), [])));
        }
        Ok(clauses)
    }

    pub(super) fn triple_pattern(&mut self, triple: &TriplePattern) -> Result<Lines, Error> {
        let predicate = match &triple.predicate {
            NamedNodePattern::NamedNode(name) => Place::Term(self.intern(name)),
            NamedNodePattern::Variable(variable) => Place::Variable(variable.to_string()),
        };
        self.with_ends([&triple.subject, &triple.object], Some(predicate.clone()), |rewriter, [subject, object]| {
            rewriter.triple([subject, predicate, object])
        })
    }

    fn triple(&mut self, places: [Place; 3]) -> Result<Lines, Error> {
        let pattern = [0, 1, 2].map(|at| places[at].term());
        let mut clauses = if self.is_reasoning { self.consequences(pattern)? } else { Vec::new() };
        let has_stand_in = pattern.into_iter().flatten().any(|term| self.stand_ins.contains(&term));
        match pattern {
            _ if has_stand_in => self.alternatives(&clauses, &places, None),
            [_, Some(predicate), object] if predicate != TYPE || object.is_some() => {
                let object = object.filter(|_| predicate == TYPE).map_or(Y, Arg::Term);
                clauses.insert(0, asserted(predicate, object));
                let clauses = self.unfolding.flatten(clauses)?;
                self.alternatives(&clauses, &places, None)
            }
            _ => {
                clauses.retain(|clause| !is_asserted(clause));
                let [subject, object] = [self.spell(&places[0])?, self.spell(&places[2])?];
                let predicate = if pattern[1].is_some() { "a".to_owned() } else { self.spell(&places[1])? };
                self.alternatives(&clauses, &places, Some(vec![format!("{subject} {predicate} {object} .")]))
            }
        }
    }

    pub(super) fn path_pattern(
        &mut self,
        from: &TermPattern,
        path: &QueryPath,
        to: &TermPattern,
    ) -> Result<Lines, Error> {
        self.with_ends([from, to], None, |rewriter, [from, to]| rewriter.path(from, path, to))
    }

    /// As in SPARQL's algebra, sequences and alternatives count every way, and repetitions count each pair once.
    fn path(&mut self, from: Place, path: &QueryPath, to: Place) -> Result<Lines, Error> {
        let (inner, operator) = match path {
            QueryPath::NamedNode(name) => {
                let predicate = Place::Term(self.intern(name));
                return self.triple([from, predicate, to]);
            }
            QueryPath::Reverse(inner) => return self.path(to, inner, from),
            QueryPath::Sequence(first, second) => {
                let middle = Place::Variable(self.names.fresh());
                return Ok([self.path(from, first, middle.clone())?, self.path(middle, second, to)?].concat());
            }
            QueryPath::Alternative(first, second) => {
                return Ok(union(vec![self.path(from.clone(), first, to.clone())?, self.path(from, second, to)?]));
            }
            QueryPath::NegatedPropertySet(names) => {
                let predicate = self.names.fresh();
                let mut lines = self.triple([from, Place::Variable(predicate.clone()), to])?;
                let names: Vec<String> = names.iter().map(|name| self.names.term(&name.to_string())).collect();
                lines.push(format!("FILTER({predicate} NOT IN ({}))", names.join(", ")));
                return Ok(block("", lines));
            }
            QueryPath::ZeroOrOne(inner) => (inner, "?"),
            QueryPath::ZeroOrMore(inner) => (inner, "*"),
            QueryPath::OneOrMore(inner) => (inner, "+"),
        };
        let (start, end) = (self.spell(&from)?, self.spell(&to)?);
        if let QueryPath::NamedNode(name) = &**inner
            && self.is_reasoning
            && is_hierarchy(self.intern(name))
        {
            // These are transitive already.
            let asserted = vec![format!("{start} {}{operator} {end} .", self.names.term(&name.to_string()))];
            let branches = vec![asserted, self.path(from.clone(), inner, to.clone())?];
            return Ok(distinct(&Vec::from_iter(variables_among(&[from, to])), union(branches)));
        }
        Ok(vec![format!("{start} {} {end} .", self.repeatable(path)?)])
    }

    /// The path with each property replaced by the path that gives its consequences.
    fn repeatable(&mut self, path: &QueryPath) -> Result<String, Error> {
        Ok(match path {
            QueryPath::NamedNode(name) => {
                let predicate = self.intern(name);
                let mut clauses = vec![asserted(predicate, Y)];
                if self.is_reasoning {
                    clauses.extend(self.consequences([None, Some(predicate), None])?);
                }
                clauses.iter_mut().for_each(|clause| _ = clause.head.remove(1));
                let clauses = self.unfolding.flatten(clauses)?;
                let Some(path) = self.unfolding.path_of(&clauses) else {
                    return Err(self
                        .unfolding
                        .refuse(NO_PATH, &clauses.into_iter().flat_map(|it| it.origins).collect()));
                };
                self.spell_path(&path, true)?
            }
            QueryPath::Reverse(inner) => format!("(^{})", self.repeatable(inner)?),
            QueryPath::Sequence(a, b) => format!("({}/{})", self.repeatable(a)?, self.repeatable(b)?),
            QueryPath::Alternative(a, b) => format!("({}|{})", self.repeatable(a)?, self.repeatable(b)?),
            QueryPath::ZeroOrOne(inner) => format!("({}?)", self.repeatable(inner)?),
            QueryPath::ZeroOrMore(inner) => format!("({}*)", self.repeatable(inner)?),
            QueryPath::OneOrMore(inner) => format!("({}+)", self.repeatable(inner)?),
            QueryPath::NegatedPropertySet(_) if self.is_reasoning => {
                return Err(self.unfolding.refuse(NO_PATH, &Default::default()));
            }
            QueryPath::NegatedPropertySet(_) => format!("({path})"),
        })
    }
}
