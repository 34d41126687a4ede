//! Replays the proof of every consequence step by step, and tries every justification.

use crate::cases::explore;
use crate::chase::End;
use crate::compare::{BOUNDS, TIME_LIMIT, load};
use crate::deny::{denials, outside};
use crate::ground::Rules;
use crate::ontology::{Axiom, Concept, INDIVIDUALS, PREFIXES, Role, turtle};
use crate::reading::Call;
use crate::structure::Structure;
use oxigraph::io::RdfFormat;
use oxigraph::model::{Triple, vocab::rdfs};
use oxigraph::store::Store;
use oxowl::{Answer, Error, Explanation, INFERRED_GRAPH, Inquiry, Proof, Reason, Reasoner, Statement};
use std::collections::{BTreeSet, HashMap};

const CONTRADICTION: &str = "a contradiction";

#[derive(Default, Debug)]
pub struct Tally {
    pub consequences: usize,
    pub without_proof: usize,
    pub steps: usize,
    /// They are about data values with no name.
    pub unchecked_steps: usize,
    pub justifications: usize,
}

struct Checker<'a> {
    reasoner: Reasoner,
    /// By oxowl's spelling.
    axioms: HashMap<String, &'a Axiom>,
}

/// The error describes a fault.
pub fn check(axioms: &[Axiom], tally: &mut Tally) -> Result<(), String> {
    let reasoner =
        PREFIXES.iter().fold(Reasoner::new(), |it, (name, iri)| it.with_prefix(name.trim_end_matches(':'), iri));
    let (reasoner, store) = (reasoner.with_timeout(TIME_LIMIT), load(axioms));
    let explain = |store: &Store, inquiry: Inquiry| {
        reasoner.explain(store, &inquiry).map_err(|error| format!("{inquiry:?}: {error}"))
    };
    let mut checker = Checker { reasoner: reasoner.clone(), axioms: HashMap::new() };
    for axiom in axioms {
        let alone = load(std::slice::from_ref(axiom));
        let spellings = explain(&alone, Inquiry::turtle(axiom.to_string()))?.question;
        checker.axioms.extend(spellings.into_iter().map(|spelling| (spelling.owl, axiom)));
    }
    let consequences: Vec<Option<Triple>> = match reasoner.materialize(&store) {
        Ok(_) => store
            .quads_for_pattern(None, None, None, Some(INFERRED_GRAPH.into()))
            .map(|it| Some(it.unwrap().into()))
            .collect(),
        Err(Error::Inconsistent(report)) => {
            checker.check_justification(&report.justification, None)?;
            vec![None]
        }
        Err(error) => return Err(error.to_string()),
    };
    for (number, triple) in consequences.iter().enumerate() {
        let inquiry = triple.as_ref().map_or_else(Inquiry::inconsistency, Inquiry::triple);
        let explanation = explain(&store, inquiry.with_justifications([3, 0, 0, 1, 0, 0][number % 6]))?;
        checker.check(&explanation, triple.as_ref(), tally).map_err(|fault| format!("{fault}\n{explanation}"))?;
    }
    Ok(())
}

/// By the reference.
fn follows(premises: &[Axiom], claim: &Axiom, elements: usize) -> bool {
    let denials = match claim {
        Axiom::Type(member, class) => outside(*member, class, INDIVIDUALS + elements),
        _ => denials(claim),
    };
    denials.iter().all(|denial| {
        let rules = Rules::new(&[premises, denial].concat());
        let mut structure = Structure::new(rules.classes, rules.properties);
        (0..elements + 4).for_each(|_| _ = structure.add_element());
        explore(&rules, structure, BOUNDS[0], &|_| BTreeSet::<()>::new()).end == End::Clash
    })
}

/// The reference tests a concept that it can deny.
fn is_deniable(concept: &Concept) -> bool {
    match concept {
        Concept::And(c, d) | Concept::Or(c, d) => is_deniable(c) && is_deniable(d),
        Concept::Exists(_, c) => is_deniable(c),
        Concept::Not(_)
        | Concept::Only(..)
        | Concept::SomeAll(..)
        | Concept::AtMostOne(..)
        | Concept::AtLeastTwo(..) => false,
        Concept::DataOnly(..) | Concept::DataAtLeastTwo(..) => false,
        _ => true,
    }
}

impl Checker<'_> {
    fn check(&self, explanation: &Explanation, triple: Option<&Triple>, tally: &mut Tally) -> Result<(), String> {
        if explanation.answer != Answer::Yes || explanation.proofs.is_empty() && explanation.justifications.is_empty() {
            return Err("a consequence is not explained".to_owned());
        }
        tally.consequences += 1;
        tally.without_proof += usize::from(explanation.proofs.is_empty());
        if explanation.proofs.is_empty() && std::env::var_os("OXOWL_SHOW_UNPROVED").is_some() {
            println!("{explanation}");
        }
        for proof in &explanation.proofs {
            check_ends(proof, explanation, triple)?;
            self.replay(proof, tally)?;
        }
        let sets = explanation.justifications.iter().map(|it| BTreeSet::from_iter(it.iter().map(|member| &member.owl)));
        if BTreeSet::from_iter(sets).len() < explanation.justifications.len() {
            return Err("a justification is given twice".to_owned());
        }
        tally.justifications += explanation.justifications.len();
        explanation.justifications.iter().try_for_each(|members| self.check_justification(members, triple))
    }

    fn axiom(&self, statement: &Statement) -> Result<Axiom, String> {
        self.axioms
            .get(&statement.owl)
            .map(|&it| it.clone())
            .ok_or_else(|| format!("the ontology lacks {}", statement.owl))
    }

    fn check_justification(&self, members: &[Statement], triple: Option<&Triple>) -> Result<(), String> {
        let entails = |left_out: usize| {
            let kept = members.iter().enumerate().filter(|it| it.0 != left_out).map(|it| it.1);
            let (declarations, axioms): (Vec<_>, Vec<_>) = kept.partition(|it| it.owl.starts_with("Declaration"));
            let text = turtle(&axioms.into_iter().map(|it| self.axiom(it)).collect::<Result<Vec<_>, _>>()?);
            let lines = text.lines().filter(|line| !line.contains("owl:NamedIndividual")).map(str::to_owned);
            let declared = declarations
                .iter()
                .map(|it| format!("{} a owl:NamedIndividual .", Call::parse(&it.owl).arguments[0].arguments[0].name));
            let (store, conclusion) = (Store::new().unwrap(), Store::new().unwrap());
            store.load_from_slice(RdfFormat::Turtle, &Vec::from_iter(lines.chain(declared)).join("\n")).unwrap();
            conclusion.extend(triple.map(|it| it.clone().in_graph(oxigraph::model::GraphName::DefaultGraph))).unwrap();
            Ok::<_, String>(match triple {
                Some(_) => self.reasoner.entails(&store, &conclusion).unwrap().answer == Answer::Yes,
                None => self.reasoner.is_consistent(&store).unwrap().answer == Answer::No,
            })
        };
        if !entails(members.len())? {
            return Err(format!("this is no justification: {members:?}"));
        }
        (0..members.len())
            .try_for_each(|it| if entails(it)? { Err(format!("{} is not needed", members[it].text)) } else { Ok(()) })
    }

    fn replay(&self, proof: &Proof, tally: &mut Tally) -> Result<(), String> {
        let calls = Vec::from_iter(proof.steps.iter().map(|step| Call::parse(&step.conclusion.owl)));
        let mut unnamed = Vec::from_iter(calls.iter().flat_map(Call::blank_nodes).cloned());
        unnamed.sort_by_key(|label| (label.len(), label.clone()));
        unnamed.dedup();
        let is_value = |label: &String| {
            let data_edges = calls
                .iter()
                .filter(|it| it.name.ends_with("PropertyAssertion") && (":k"..":p").contains(&&*it.arguments[0].name));
            data_edges.into_iter().any(|edge| edge.arguments[2].name == *label)
        };
        unnamed.retain(|label| !is_value(label));
        let facts = Vec::from_iter(calls.iter().map(|call| call.fact(&unnamed)));
        for (position, step) in proof.steps.iter().enumerate() {
            let fault = |what: &str| Err(format!("{what}: {}", step.conclusion.text));
            if step.premises.iter().any(|&premise| premise >= position) {
                return fault("a step rests on a later one");
            } else if step.bindings.iter().any(|binding| binding.value.starts_with('[')) {
                return fault("a variable stands for what has no name");
            }
            let axiom = step.axiom.as_ref().map(|axiom| self.axiom(axiom)).transpose()?;
            let premises: Option<Vec<Axiom>> =
                step.premises.iter().map(|&it| facts[it].clone()).chain(axiom.map(Some)).collect();
            tally.steps += 1;
            let claim = match (step.reason, &facts[position]) {
                (Reason::Asserted, _) => {
                    self.axiom(&step.conclusion)?;
                    continue;
                }
                (Reason::Supposed, _) => continue,
                (Reason::Witness, Some(fact)) if newest(fact) >= INDIVIDUALS => existence(proof, &facts, position),
                (Reason::Arbitrary, &Some(Axiom::Edge(from, role, to))) => {
                    if facts[..position].iter().flatten().any(|earlier| nodes(earlier).contains(&from.max(to))) {
                        return fault("an arbitrary value is not new");
                    }
                    let (parent, role) = if from < to { (from, role) } else { (to, role.inverse()) };
                    Some(Axiom::Type(parent, Concept::exists(role, Concept::Thing)))
                }
                (Reason::Generalization, Some(Axiom::Type(parent, Concept::Only(role, filler)))) => {
                    let first = step.premises[0];
                    let value = facts[first].as_ref().map_or(0, newest);
                    let is_its_value = follows(
                        &Vec::from_iter(facts[first].clone()),
                        &Axiom::Edge(*parent, *role, value),
                        unnamed.len(),
                    );
                    if proof.steps[first].reason != Reason::Arbitrary || !is_its_value {
                        return fault("a generalization has no arbitrary value");
                    }
                    Some(Axiom::Type(value, (**filler).clone()))
                }
                (_, fact) => fact.clone(),
            };
            match premises.zip(claim) {
                Some((premises, claim)) if self.entails(&premises, &claim, unnamed.len()) => {}
                Some((_, claim)) => return fault(&format!("{claim} does not follow from a step's premises")),
                None => tally.unchecked_steps += 1,
            }
        }
        Ok(())
    }

    /// What the reference cannot deny goes to the tableau, which has no part in finding proofs either.
    fn entails(&self, premises: &[Axiom], claim: &Axiom, elements: usize) -> bool {
        match claim {
            Axiom::Type(_, concept) if !is_deniable(concept) => {
                let answer = self.reasoner.entails_axiom(&load(premises), &crate::functional::axiom(claim));
                answer.unwrap().answer == Answer::Yes
            }
            _ => follows(premises, claim, elements),
        }
    }
}

fn nodes(fact: &Axiom) -> Vec<usize> {
    match *fact {
        Axiom::Type(a, _) | Axiom::Data(a, ..) => vec![a],
        Axiom::Edge(a, _, b) | Axiom::Same(a, b) | Axiom::Different(a, b) => vec![a, b],
        _ => Vec::new(),
    }
}

fn newest(fact: &Axiom) -> usize {
    nodes(fact).into_iter().max().unwrap_or(0)
}

/// That there is a value of which all holds that the proof says of this step's witness when it names it.
fn existence(proof: &Proof, facts: &[Option<Axiom>], position: usize) -> Option<Axiom> {
    let own = facts[position].as_ref()?;
    let (witness, mut concept, mut link) = (newest(own), Concept::Thing, None);
    let introduced = facts.iter().zip(&proof.steps).filter(|(_, step)| step.reason == Reason::Witness);
    for fact in introduced.filter_map(|it| it.0.as_ref()).filter(|&fact| newest(fact) == witness) {
        concept = concept.and(match *fact {
            Axiom::Type(_, ref class) => class.clone(),
            Axiom::Data(_, property, value) => Concept::DataValue(property, value),
            Axiom::Same(a, b) => Concept::Nominal(a.min(b)),
            Axiom::Edge(a, role, b) if a == b => Concept::HasSelf(role),
            Axiom::Edge(a, role, b) => {
                let (other, from_other) = if b == witness { (a, role) } else { (b, role.inverse()) };
                if link.is_none() {
                    link = Some((other, from_other));
                    continue;
                }
                Concept::Value(from_other.inverse(), other)
            }
            _ => continue,
        });
    }
    Some(match (own, link) {
        (Axiom::Different(..), link) => Axiom::Type(link?.0, Concept::AtLeastTwo(link?.1, concept.into())),
        (_, link) => {
            let (parent, role) = link.unwrap_or((0, Role::Top));
            Axiom::Type(parent, Concept::exists(role, concept))
        }
    })
}

/// A proof may suppose only what its claim does, and must end in the rest of that or in a contradiction.
fn check_ends(proof: &Proof, explanation: &Explanation, triple: Option<&Triple>) -> Result<(), String> {
    let supposed =
        Vec::from_iter(proof.steps.iter().filter(|it| it.reason == Reason::Supposed).map(|it| &it.conclusion.owl));
    let root = &proof.steps.last().unwrap().conclusion;
    let is_right = match triple {
        Some(triple)
            if triple.predicate.as_str().contains("#sub") || triple.predicate.as_str().contains("#equivalent") =>
        {
            let (sub, sup) = (triple.subject.to_string(), triple.object.to_string());
            let is_one_way = [rdfs::SUB_CLASS_OF, rdfs::SUB_PROPERTY_OF].contains(&triple.predicate.as_ref());
            [(&sub, &sup), (&sup, &sub)].into_iter().take(if is_one_way { 1 } else { 2 }).any(|(sub, sup)| {
                match supposed[..] {
                    [] => root.text == CONTRADICTION || root.owl.contains(sup) && root.owl.contains("_:"),
                    [only] => only.contains(sub) && (root.text == CONTRADICTION || root.owl == only.replace(sub, sup)),
                    _ => false,
                }
            })
        }
        Some(_) => {
            let [found, asked] =
                [root, &explanation.question[0]].map(|it| Call::parse(&it.owl).fact(&[]).map(|it| it.to_string()));
            supposed.is_empty() && found == asked
        }
        None => supposed.is_empty() && root.text == CONTRADICTION,
    };
    if is_right { Ok(()) } else { Err("the proof is not one of its claim".to_owned()) }
}
