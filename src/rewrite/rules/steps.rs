//! The graph reduction of section 2.2, step by step as in Table 2.1. It has role conjunctions, so it is only for reading.

use super::query::Query;
use super::split::{Head, Implication};
use crate::model::{Argument, Dataset, Interner, Ontology};
use crate::syntax::Notation;

pub(crate) struct Step {
    pub action: String,
    /// What is added to the ontology.
    pub axioms: Vec<String>,
    /// What is left of the rule.
    pub rule: String,
}

#[derive(Clone)]
struct Atom {
    name: String,
    /// One or two.
    nodes: Vec<Argument>,
}

struct Reduction<'a> {
    notation: Notation<'a>,
    body: Vec<Atom>,
    roots: Vec<Argument>,
    /// In an order that inverting an atom does not change.
    nodes: Vec<Argument>,
    /// How many names have been made up.
    count: usize,
}

/// An action, and the axioms that it adds.
type Move = (String, Vec<String>);

impl Atom {
    fn is_edge(&self) -> bool {
        matches!(self.nodes[..], [x @ Argument::Variable(_), y @ Argument::Variable(_)] if x != y)
    }
}

impl Reduction<'_> {
    fn spell(&self, atoms: &[Atom]) -> String {
        let spell = |atom: &Atom| {
            format!(
                "{}({})",
                atom.name,
                Vec::from_iter(atom.nodes.iter().map(|&it| self.notation.argument(it))).join(", ")
            )
        };
        if atoms.is_empty() { "⊤".to_owned() } else { Vec::from_iter(atoms.iter().map(spell)).join(" ∧ ") }
    }

    fn fresh(&mut self, letter: char) -> String {
        self.count += 1;
        format!("{letter}′{}", self.count)
    }

    /// Puts a new predicate in the place of the first of the atoms, and drops the others.
    fn replace(&mut self, positions: &[usize], nodes: Vec<Argument>) -> String {
        let name = self.fresh(if nodes.len() == 1 { 'C' } else { 'R' });
        self.body[positions[0]] = Atom { name: name.clone(), nodes };
        positions.get(1).into_iter().for_each(|&other| _ = self.body.remove(other));
        name
    }

    fn edges_at(&self, node: Argument) -> Vec<usize> {
        (0..self.body.len()).filter(|&at| self.body[at].is_edge() && self.body[at].nodes.contains(&node)).collect()
    }

    fn invert(&mut self, position: usize) -> Move {
        let Atom { name, nodes } = self.body[position].clone();
        (format!("Invert {name}"), vec![format!("{name}⁻ ⊑ {}", self.replace(&[position], vec![nodes[1], nodes[0]]))])
    }

    fn intersect(&mut self) -> Option<Move> {
        let is_parallel = |&[a, b]: &[usize; 2]| {
            self.body[a].is_edge()
                && self.body[b].is_edge()
                && self.body[a].nodes.iter().all(|it| self.body[b].nodes.contains(it))
        };
        let positions = (0..self.body.len()).flat_map(|b| (0..b).map(move |a| [a, b])).find(is_parallel)?;
        let [first, second] = positions.map(|at| self.body[at].clone());
        if first.nodes != second.nodes {
            return Some(self.invert(positions[0]));
        }
        let axiom = format!("{} ⊓ {} ⊑ {}", first.name, second.name, self.replace(&positions, first.nodes));
        Some((format!("Intersect {} and {}", first.name, second.name), vec![axiom]))
    }

    fn roll_up(&mut self, at_root: bool) -> Option<Move> {
        let is_due = |atom: &Atom| match atom.nodes[..] {
            [node] => self.roots.contains(&node) == at_root && !self.edges_at(node).is_empty(),
            _ => false,
        };
        let position = self.body.iter().position(is_due)?;
        let Atom { name, nodes } = self.body[position].clone();
        let edges = self.edges_at(nodes[0]);
        let at = edges.iter().copied().find(|&at| self.body[at].nodes[1] == nodes[0]).or(edges.last().copied())?;
        let (edge, link) = (self.body[at].clone(), self.fresh('R'));
        let chain = if edge.nodes[1] == nodes[0] {
            format!("{} ∘ {link}", edge.name)
        } else {
            format!("{link} ∘ {}", edge.name)
        };
        let axioms =
            vec![format!("{name} ⊑ ∃{link}.Self"), format!("{chain} ⊑ {}", self.replace(&[at, position], edge.nodes))];
        Some((format!("Roll up {name}"), axioms))
    }

    /// An atom with a constant, or with one variable twice.
    fn simplify(&mut self) -> Option<Move> {
        let position = self
            .body
            .iter()
            .position(|it| it.nodes.len() == 2 && !it.is_edge() && it.nodes.iter().any(|it| it.variable().is_some()))?;
        let Atom { name, nodes } = self.body[position].clone();
        let (node, class) = match nodes[..] {
            [x, constant @ Argument::Term(_)] => (x, format!("∃{name}.{{{}}}", self.notation.argument(constant))),
            [constant @ Argument::Term(_), x] => (x, format!("∃{name}⁻.{{{}}}", self.notation.argument(constant))),
            _ => (nodes[0], format!("∃{name}.Self")),
        };
        Some((format!("Simplify {name}"), vec![format!("{class} ⊑ {}", self.replace(&[position], vec![node]))]))
    }

    /// Takes out a variable with this many edges.
    fn reduce(&mut self, degree: usize) -> Option<Move> {
        let node =
            self.nodes.iter().copied().find(|it| !self.roots.contains(it) && self.edges_at(*it).len() == degree)?;
        let mut edges = self.edges_at(node);
        edges.sort_by_key(|&at| self.body[at].nodes[1] != node);
        let [first, last] = [edges[0], edges[degree - 1]].map(|at| self.body[at].clone());
        let axiom = match degree {
            _ if first.nodes[1] != node => return Some(self.invert(edges[0])),
            1 => format!("∃{}.⊤ ⊑ {}", first.name, self.replace(&edges, vec![first.nodes[0]])),
            _ if last.nodes[0] != node => return Some(self.invert(edges[1])),
            _ => format!(
                "{} ∘ {} ⊑ {}",
                first.name,
                last.name,
                self.replace(&edges, vec![first.nodes[0], last.nodes[1]])
            ),
        };
        Some((format!("Reduce {}", self.notation.argument(node)), vec![axiom]))
    }

    /// Something that is not about a root, as a class.
    fn elsewhere(&self, node: Argument, atoms: &[&Atom]) -> String {
        let spell = |atom: &&Atom| match atom.nodes[..] {
            [_, to] => format!("∃{}.{{{}}}", atom.name, self.notation.argument(to)),
            _ => atom.name.clone(),
        };
        let nominal = node.variable().is_none().then(|| format!("{{{}}}", self.notation.argument(node)));
        format!("∃U.({})", Vec::from_iter(nominal.into_iter().chain(atoms.iter().map(spell))).join(" ⊓ "))
    }

    /// The axioms for a rule that has no more than a root, or an edge between two. `None` if it is stuck.
    fn terminal(&mut self, head: &Atom) -> Option<Vec<String>> {
        let (edges, others): (Vec<&Atom>, Vec<&Atom>) = self.body.iter().partition(|atom| atom.is_edge());
        let subjects: Interner<Argument> = others.iter().map(|atom| atom.nodes[0]).collect();
        let said_of = |node: Argument| Vec::from_iter(others.iter().copied().filter(|atom| atom.nodes[0] == node));
        let class_at = |root: Argument, has_rest: bool| {
            let rest = subjects
                .iter()
                .filter(|it| has_rest && !self.roots.contains(it))
                .map(|&it| self.elsewhere(it, &said_of(it)));
            Vec::from_iter(said_of(root).into_iter().map(|atom| atom.name.clone()).chain(rest)).join(" ⊓ ")
        };
        let (link, [start, end]) = match (&edges[..], &self.roots[..]) {
            ([], &[root]) => {
                return Some(vec![format!(
                    "{} ⊑ {}",
                    Some(class_at(root, true)).filter(|it| !it.is_empty()).unwrap_or("⊤".to_owned()),
                    head.name
                )]);
            }
            ([], &[x, y]) => ("U".to_owned(), [class_at(x, true), class_at(y, false)]),
            ([edge], &[x, y]) => {
                (edge.name.clone() + if edge.nodes[0] == x { "" } else { "⁻" }, [class_at(x, true), class_at(y, false)])
            }
            _ => return None,
        };
        let mut axioms = Vec::new();
        let [start, end] = [start, end].map(|class| {
            (!class.is_empty()).then(|| self.fresh('R')).inspect(|it| axioms.push(format!("{class} ⊑ ∃{it}.Self")))
        });
        axioms.push(format!(
            "{} ⊑ {}",
            Vec::from_iter(start.into_iter().chain([link]).chain(end)).join(" ∘ "),
            head.name
        ));
        Some(axioms)
    }
}

/// Empty if the head is not one class or one property over variables.
pub(super) fn reduce(implication: &Implication, ontology: &Ontology, dataset: &Dataset) -> Vec<Step> {
    let notation = Notation::new(ontology, dataset);
    let atoms = |query: &Query| -> Vec<Atom> {
        let edges =
            query.edges.iter().map(|it| Atom { name: notation.property(it.property), nodes: vec![it.from, it.to] });
        edges
            .chain(query.types.iter().map(|&(node, class)| Atom { name: notation.word(class), nodes: vec![node] }))
            .collect()
    };
    let (Head::Query(head), roots) = (&implication.head, implication.roots()) else { return Vec::new() };
    let head = match &atoms(head)[..] {
        [head] if head.nodes == roots && roots.iter().all(|root| root.variable().is_some()) => head.clone(),
        _ => return Vec::new(),
    };
    let body = atoms(&implication.body);
    let nodes = body.iter().flat_map(|atom| atom.nodes.clone()).collect();
    let mut reduction = Reduction { body, notation, roots, nodes, count: 0 };
    let (mut steps, mut next) = (Vec::new(), Some(("Original rule".to_owned(), Vec::new())));
    while let Some((action, axioms)) = next {
        steps.push(Step {
            action,
            axioms,
            rule: format!("{} → {}", reduction.spell(&reduction.body), reduction.spell(std::slice::from_ref(&head))),
        });
        let it = &mut reduction;
        next = it.intersect().or_else(|| it.roll_up(false)).or_else(|| it.simplify()).or_else(|| it.roll_up(true));
        next = next.or_else(|| it.reduce(2)).or_else(|| it.reduce(1));
    }
    let axioms = reduction.terminal(&head);
    let action = if axioms.is_some() {
        "Translate the terminal rule"
    } else {
        "Stuck: each other variable has three edges or more"
    };
    steps.push(Step { action: action.to_owned(), axioms: axioms.unwrap_or_default(), rule: String::new() });
    steps
}
