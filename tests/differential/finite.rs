//! Looks for models with a given number of elements, by a SAT solver. It knows nothing of tableaux.

use crate::ontology::{Axiom, CLASSES, Characteristic, Concept, INDIVIDUALS, PROPERTIES, Role};
use varisat::{ExtendFormula, Lit, Solver};

pub struct Models {
    solver: Solver<'static>,
    size: usize,
    truth: Lit,
    classes: Vec<Vec<Lit>>,
    edges: Vec<Vec<Vec<Lit>>>,
    /// Which element each individual is.
    names: Vec<Vec<Lit>>,
}

impl Models {
    pub fn new(axioms: &[Axiom], size: usize) -> Self {
        let mut solver = Solver::new();
        let truth = solver.new_lit();
        let mut rows =
            |count| (0..count).map(|_| (0..size).map(|_| solver.new_lit()).collect()).collect::<Vec<Vec<_>>>();
        let (classes, names, edges) = (rows(CLASSES), rows(INDIVIDUALS), (0..PROPERTIES).map(|_| rows(size)).collect());
        let mut models = Self { solver, size, truth, classes, edges, names };
        models.solver.add_clause(&[truth]);
        for places in models.names.clone() {
            let two = models.two(&places);
            models.solver.add_clause(&places);
            models.solver.add_clause(&[!two]);
        }
        for axiom in axioms {
            let holds = models.holds(axiom);
            models.solver.add_clause(&[holds]);
        }
        models
    }

    /// Whether there is one in which the axiom is false.
    pub fn refute(&mut self, axiom: &Axiom) -> bool {
        let holds = self.holds(axiom);
        self.solver.assume(&[!holds]);
        self.solver.solve().unwrap()
    }

    fn all(&mut self, parts: &[Lit]) -> Lit {
        let whole = self.solver.new_lit();
        parts.iter().for_each(|&part| self.solver.add_clause(&[!whole, part]));
        self.solver.add_clause(&parts.iter().map(|&part| !part).chain([whole]).collect::<Vec<_>>());
        whole
    }

    fn two(&mut self, parts: &[Lit]) -> Lit {
        !self.every(2, |this, at| if at[0] < at[1] { !this.all(&[parts[at[0]], parts[at[1]]]) } else { this.truth })
    }

    /// For all tuples of elements.
    fn every(&mut self, length: u32, mut test: impl FnMut(&mut Self, &[usize]) -> Lit) -> Lit {
        let size = self.size;
        let tuples =
            (0..size.pow(length)).map(|number| Vec::from_iter((0..length).map(|at| number / size.pow(at) % size)));
        let parts: Vec<Lit> = tuples.map(|tuple| test(self, &tuple)).collect();
        self.all(&parts)
    }

    /// No tuple has all that `parts` gives for it.
    fn never(&mut self, length: u32, mut parts: impl FnMut(&mut Self, &[usize]) -> Vec<Lit>) -> Lit {
        self.every(length, |this, at| {
            let parts = parts(this, at);
            !this.all(&parts)
        })
    }

    fn edge(&self, role: Role, from: usize, to: usize) -> Lit {
        match role {
            Role::Named(property) => self.edges[property][from][to],
            Role::Inverse(property) => self.edges[property][to][from],
            Role::Top => self.truth,
            Role::Bottom => !self.truth,
        }
    }

    fn is_named(&mut self, element: usize) -> Lit {
        !self.all(&Vec::from_iter(self.names.iter().map(|places| !places[element])))
    }

    /// For each element, whether it is in the concept. The variables stand for the individuals in `values`.
    fn members(&mut self, concept: &Concept, values: &[usize]) -> Vec<Lit> {
        let not = |concept: &Concept| Concept::Not(concept.clone().into());
        let same = match concept {
            Concept::Thing => return vec![self.truth; self.size],
            Concept::Class(class) => return self.classes[*class].clone(),
            Concept::Nominal(name) => return self.names[*name].clone(),
            Concept::Not(inner) => return self.members(inner, values).into_iter().map(|it| !it).collect(),
            Concept::HasSelf(role) => return (0..self.size).map(|x| self.edge(*role, x, x)).collect(),
            Concept::And(first, second) => {
                let (first, second) = (self.members(first, values), self.members(second, values));
                return (0..self.size).map(|x| self.all(&[first[x], second[x]])).collect();
            }
            Concept::Exists(role, filler) | Concept::AtLeastTwo(role, filler) => {
                let filler = self.members(filler, values);
                let count = |x| {
                    let hits: Vec<Lit> =
                        (0..self.size).map(|y| self.all(&[self.edge(*role, x, y), filler[y]])).collect();
                    if matches!(concept, Concept::Exists(..)) {
                        !self.never(1, |_, at| vec![hits[at[0]]])
                    } else {
                        self.two(&hits)
                    }
                };
                return (0..filler.len()).map(count).collect();
            }
            Concept::Nothing => not(&Concept::Thing),
            Concept::Variable(variable) => Concept::Nominal(values[*variable]),
            Concept::Or(first, second) => not(&not(first).and(not(second))),
            Concept::Only(role, filler) => not(&Concept::exists(*role, not(filler))),
            Concept::SomeAll(role, some, only) => {
                Concept::Exists(*role, some.clone()).and(Concept::Only(*role, only.clone()))
            }
            Concept::Value(role, name) => Concept::exists(*role, Concept::Nominal(*name)),
            Concept::AtMostOne(role, filler) => not(&Concept::AtLeastTwo(*role, filler.clone())),
            _ => unimplemented!("data values have no finite domain"),
        };
        self.members(&same, values)
    }

    fn includes(&mut self, sub: &Concept, sup: &Concept) -> Lit {
        let text = format!("{sub:?}{sup:?}");
        let count = (0..4).rfind(|it| text.contains(&format!("Variable({it})"))).map_or(0, |last| last + 1);
        let instance = |number: usize| {
            let values = Vec::from_iter((0..count).map(|at| number / INDIVIDUALS.pow(at) % INDIVIDUALS));
            let (sub, sup) = (self.members(sub, &values), self.members(sup, &values));
            self.never(1, |_, at| vec![sub[at[0]], !sup[at[0]]])
        };
        let instances: Vec<Lit> = (0..INDIVIDUALS.pow(count)).map(instance).collect();
        self.all(&instances)
    }

    fn key(&mut self, class: &Concept, roles: &[Role]) -> Lit {
        let members = self.members(class, &[]);
        self.never(2, |this, pair| {
            let &[x, y] = pair else { unreachable!() };
            let mut parts = vec![
                if x == y { !this.truth } else { this.truth },
                members[x],
                members[y],
                this.is_named(x),
                this.is_named(y),
            ];
            for &role in roles {
                parts.push(
                    !this.never(1, |this, z| {
                        vec![this.is_named(z[0]), this.edge(role, x, z[0]), this.edge(role, y, z[0])]
                    }),
                );
            }
            parts
        })
    }

    fn holds(&mut self, axiom: &Axiom) -> Lit {
        use Characteristic::*;
        let (not, thing) = (|concept: Concept| Concept::Not(concept.into()), || Box::new(Concept::Thing));
        let same = match axiom.clone() {
            Axiom::SubClass(sub, sup) => return self.includes(&sub, &sup),
            Axiom::Key(class, roles, _) => return self.key(&class, &roles),
            Axiom::Chain(links, head) => {
                return self.never(links.len() as u32 + 1, |this, at| {
                    let steps = links.iter().enumerate().map(|(step, &link)| this.edge(link, at[step], at[step + 1]));
                    steps.chain([!this.edge(head, at[0], at[links.len()])]).collect()
                });
            }
            Axiom::DisjointProperties(first, second) => {
                return self.never(2, |this, at| [first, second].map(|it| this.edge(it, at[0], at[1])).into());
            }
            Axiom::Inverses(first, second) => {
                let both = [(first, second), (second, first)]
                    .map(|(sub, sup)| self.holds(&Axiom::SubProperty(sub, sup.inverse())));
                return self.all(&both);
            }
            Axiom::DisjointClasses(first, second) => Axiom::SubClass(first, not(second)),
            Axiom::SubProperty(sub, sup) => Axiom::Chain(vec![sub], sup),
            Axiom::Domain(role, class) => Axiom::SubClass(Concept::Exists(role, thing()), class),
            Axiom::Range(role, class) => Axiom::Domain(role.inverse(), class),
            Axiom::Is(role, Transitive) => Axiom::Chain(vec![role, role], role),
            Axiom::Is(role, Symmetric) => Axiom::SubProperty(role, role.inverse()),
            Axiom::Is(role, Asymmetric) => Axiom::DisjointProperties(role, role.inverse()),
            Axiom::Is(role, Reflexive) => Axiom::Chain(Vec::new(), role),
            Axiom::Is(role, Irreflexive) => Axiom::SubClass(Concept::HasSelf(role), Concept::Nothing),
            Axiom::Is(role, Functional) => Axiom::SubClass(Concept::Thing, Concept::AtMostOne(role, thing())),
            Axiom::Is(role, InverseFunctional) => Axiom::Is(role.inverse(), Functional),
            Axiom::Type(name, class) => Axiom::SubClass(Concept::Nominal(name), class),
            Axiom::Edge(from, role, to) => Axiom::Type(from, Concept::Value(role, to)),
            Axiom::NoEdge(from, role, to) => Axiom::Type(from, not(Concept::Value(role, to))),
            Axiom::Same(first, second) => Axiom::Type(first, Concept::Nominal(second)),
            Axiom::Different(first, second) => Axiom::Type(first, not(Concept::Nominal(second))),
            _ => unimplemented!("data values have no finite domain"),
        };
        self.holds(&same)
    }
}
