//! Class expressions in a query's patterns, as the [OWL 2 Direct Semantics entailment
//! regime](https://www.w3.org/TR/sparql11-entailment/#OWLDSEnRegime) allows them.
//!
//! Each is replaced by a new class, and an axiom ties the two together in the one direction that the pattern needs.
//! One with a variable in it, or with parts missing, stays a pattern over the ontology's triples.

use super::algebra::children;
use crate::model::vocabulary::{self, EQUIVALENT_CLASS, FIRST, REST, STAND_IN, SUB_CLASS_OF, TYPE};
use crate::model::{Dataset, Ontology, Prefixes, TermId, Triple, stored_term};
use crate::syntax::{is_constructor, map_to_owl};
use oxigraph::model::vocab::rdfs;
use spargebra::algebra::GraphPattern;
use spargebra::term::{BlankNode, NamedNode, NamedNodePattern, Term, TermPattern, TriplePattern};

/// Takes the expressions out of the default graph's patterns, and returns their axioms.
pub(super) fn extract(pattern: &mut GraphPattern, prefixes: &Prefixes) -> Option<Dataset> {
    let (mut axioms, mut open) = (None, vec![pattern]);
    while let Some(pattern) = open.pop() {
        match pattern {
            GraphPattern::Bgp { patterns } if patterns.iter().any(|triple| is_blank(&triple.subject)) => {
                let axioms =
                    axioms.get_or_insert_with(|| Dataset { prefixes: prefixes.clone(), ..Dataset::of_the_store() });
                Extraction { axioms, patterns }.run()
            }
            GraphPattern::Graph { .. } => {}
            _ => open.extend(children(pattern)),
        }
    }
    axioms.filter(|axioms| !axioms.triples.is_empty())
}

fn is_blank(term: &TermPattern) -> bool {
    matches!(term, TermPattern::BlankNode(_))
}

struct Extraction<'a> {
    axioms: &'a mut Dataset,
    patterns: &'a mut Vec<TriplePattern>,
}

impl Extraction<'_> {
    fn predicate(&mut self, triple: &TriplePattern) -> Option<TermId> {
        if let NamedNodePattern::NamedNode(name) = &triple.predicate {
            Some(self.axioms.terms.intern(name))
        } else {
            None
        }
    }

    fn id(&mut self, term: &TermPattern) -> Option<TermId> {
        let term = match term {
            // The label is the query's, and must not meet one of the data's.
            TermPattern::BlankNode(node) => BlankNode::new_unchecked(format!("oxowl-query-{}", node.as_str())).into(),
            _ => stored_term(Term::try_from(term.clone()).ok()?),
        };
        Some(self.axioms.terms.intern(&term))
    }

    /// Whether the triple says what its subject is made of.
    fn builds(&mut self, triple: &TriplePattern) -> bool {
        match self.predicate(triple) {
            Some(TYPE) => self.id(&triple.object).is_some_and(vocabulary::is_syntax_type),
            Some(SUB_CLASS_OF | EQUIVALENT_CLASS) | None => false,
            Some(predicate) => vocabulary::is_syntax_predicate(predicate) || matches!(predicate, FIRST | REST),
        }
    }

    /// The triples that make up `root`, with their positions, if it is a whole class expression.
    fn expression(&mut self, root: &TermPattern) -> Option<Vec<(usize, Triple)>> {
        let (mut nodes, mut triples) = (vec![root.clone()], Vec::new());
        for next in 0.. {
            let Some(node) = nodes.get(next).filter(|_| is_blank(root)).cloned() else { break };
            for (position, triple) in self.patterns.clone().iter().enumerate().filter(|(_, it)| it.subject == node) {
                if self.builds(triple) {
                    let ids = Triple::new(self.id(&node)?, self.predicate(triple)?, self.id(&triple.object)?);
                    triples.push((position, ids));
                    nodes.extend(Some(triple.object.clone()).filter(|it| is_blank(it) && !nodes.contains(it)));
                } else if next > 0 {
                    return None;
                }
            }
        }
        let root = self.id(root)?;
        triples.iter().find(|(_, triple)| triple.subject == root && is_constructor(triple.predicate))?;
        let trial: Vec<Triple> =
            triples.iter().map(|it| it.1).chain([Triple::new(root, SUB_CLASS_OF, vocabulary::THING)]).collect();
        map_to_owl(Ontology::default(), self.axioms, &[&trial]).skipped.is_empty().then_some(triples)
    }

    /// A class that has every member of the expression, or only members of it.
    fn stand_in(&mut self, expression: &[(usize, Triple)], is_above: bool) -> TermPattern {
        let name = format!("{STAND_IN}{}>", self.axioms.triples.len());
        let (class, root) = (self.axioms.terms.intern_text(&name), expression[0].1.subject);
        let [sub, sup] = if is_above { [root, class] } else { [class, root] };
        self.axioms.extend(None, expression.iter().map(|it| it.1).chain([Triple::new(sub, SUB_CLASS_OF, sup)]));
        NamedNode::new_unchecked(name.trim_matches(['<', '>'])).into()
    }

    fn run(mut self) {
        let (mut used, mut replacements) = (Vec::new(), Vec::new());
        for (position, triple) in self.patterns.clone().into_iter().enumerate() {
            let Some(predicate @ (TYPE | SUB_CLASS_OF | EQUIVALENT_CLASS)) = self.predicate(&triple) else { continue };
            let subject = self.expression(&triple.subject).filter(|_| predicate != TYPE);
            let sides = [(triple.subject, subject), (triple.object.clone(), self.expression(&triple.object))];
            if sides.iter().all(|side| side.1.is_none()) {
                continue;
            }
            used.extend(sides.iter().flat_map(|side| side.1.iter().flatten().map(|it| it.0)).chain([position]));
            let directions = [[&sides[0], &sides[1]], [&sides[1], &sides[0]]];
            for [sub, sup] in &directions[..if predicate == EQUIVALENT_CLASS { 2 } else { 1 }] {
                let [subject, object] = [(sub, false), (sup, true)].map(|((term, expression), is_above)| {
                    expression.as_ref().map_or_else(|| term.clone(), |triples| self.stand_in(triples, is_above))
                });
                let predicate =
                    if predicate == TYPE { triple.predicate.clone() } else { rdfs::SUB_CLASS_OF.into_owned().into() };
                replacements.push(TriplePattern { subject, predicate, object });
            }
        }
        let kept =
            std::mem::take(self.patterns).into_iter().enumerate().filter(|(position, _)| !used.contains(position));
        *self.patterns = kept.map(|(_, triple)| triple).chain(replacements).collect();
    }
}
