//! The ways in which a claim can be false, as assertions about arbitrary elements.

use crate::data::DataRange;
use crate::ontology::Concept::{self, *};
use crate::ontology::{Axiom, Characteristic, INDIVIDUALS, Role};

/// How many elements a denial may speak of. They are numbered after the individuals, and have no names.
pub const ARBITRARY: usize = 5;
const X: usize = INDIVIDUALS;

/// The claim follows if each of these lists contradicts the ontology.
pub fn denials(claim: &Axiom) -> Vec<Vec<Axiom>> {
    let inclusion = |c: Concept, d: Concept| with(&[Axiom::Type(X, c)], outside(X, &d, X + 1));
    match claim.clone() {
        Axiom::SubClass(c, d) => inclusion(c, d),
        Axiom::DisjointClasses(c, d) => inclusion(c.and(d), Nothing),
        Axiom::SubProperty(r, s) => vec![broken_chain(&[r], s)],
        Axiom::Chain(links, r) => vec![broken_chain(&links, r)],
        Axiom::Inverses(r, s) => vec![broken_chain(&[r], s.inverse()), broken_chain(&[s], r.inverse())],
        Axiom::DisjointProperties(r, s) => vec![vec![Axiom::Edge(X, r, X + 1), Axiom::Edge(X, s, X + 1)]],
        Axiom::Domain(r, c) => inclusion(Concept::exists(r, Thing), c),
        Axiom::Range(r, c) => inclusion(Thing, Concept::only(r, c)),
        Axiom::Is(r, characteristic) => match characteristic {
            Characteristic::Transitive => vec![broken_chain(&[r, r], r)],
            Characteristic::Symmetric => vec![broken_chain(&[r], r.inverse())],
            Characteristic::Asymmetric => denials(&Axiom::DisjointProperties(r, r.inverse())),
            Characteristic::Reflexive => inclusion(Thing, HasSelf(r)),
            Characteristic::Irreflexive => inclusion(HasSelf(r), Nothing),
            Characteristic::Functional => inclusion(Thing, AtMostOne(r, Thing.into())),
            Characteristic::InverseFunctional => inclusion(Thing, AtMostOne(r.inverse(), Thing.into())),
        },
        Axiom::Type(a, c) => outside(a, &c, X),
        Axiom::Edge(a, r, b) => vec![vec![Axiom::NoEdge(a, r, b)]],
        Axiom::NoEdge(a, r, b) => vec![vec![Axiom::Edge(a, r, b)]],
        Axiom::Same(a, b) => vec![vec![Axiom::Different(a, b)]],
        Axiom::Different(a, b) => vec![vec![Axiom::Same(a, b)]],
        Axiom::DataDomain(p, c) => inclusion(DataExists(p, DataRange::Any), c),
        Axiom::DataRange(p, range) => inclusion(Thing, DataOnly(p, range)),
        Axiom::FunctionalData(p) => inclusion(DataAtLeastTwo(p, DataRange::Any), Nothing),
        Axiom::Data(a, p, v) => vec![vec![Axiom::NoData(a, p, v)]],
        Axiom::NoData(a, p, v) => vec![vec![Axiom::Data(a, p, v)]],
        Axiom::Key(..) | Axiom::SubData(..) | Axiom::DisjointData(..) | Axiom::Rule(_) => panic!("no claim: {claim}"),
    }
}

fn broken_chain(links: &[Role], head: Role) -> Vec<Axiom> {
    let path = links.iter().zip(X..).map(|(&link, x)| Axiom::Edge(x, link, x + 1));
    path.chain([Axiom::NoEdge(X, head, X + links.len())]).collect()
}

/// The ways for `x` not to be in the concept. Elements from `fresh` on are unused.
pub fn outside(x: usize, concept: &Concept, fresh: usize) -> Vec<Vec<Axiom>> {
    match concept {
        And(c, d) => [outside(x, c, fresh), outside(x, d, fresh)].concat(),
        Not(c) => vec![vec![Axiom::Type(x, (**c).clone())]],
        Only(r, c) => with(&[Axiom::Edge(x, *r, fresh)], outside(fresh, c, fresh + 1)),
        AtMostOne(r, c) => vec![vec![Axiom::Type(x, AtLeastTwo(*r, c.clone()))]],
        DataOnly(p, range) => vec![vec![Axiom::Type(x, DataExists(*p, DataRange::Not(range.clone().into())))]],
        _ => vec![vec![Axiom::Type(x, Not(concept.clone().into()))]],
    }
}

fn with(assumptions: &[Axiom], denials: Vec<Vec<Axiom>>) -> Vec<Vec<Axiom>> {
    denials.iter().map(|denial| [assumptions, denial].concat()).collect()
}
