//! The standard translation into first-order logic, as [TPTP](https://tptp.org/UserDocs/TPTPLanguage/TPTPLanguage.shtml).
//!
//! Nominal schemas, keys and rules are guarded by the predicate `known`, which holds of the ontology's individuals.

use super::Notation;
use crate::model::vocabulary::*;
use crate::model::{
    Argument, Axiom, Bound, Characteristic, Class, ClassId, Content, Dataset, Document, Interner, Ontology, Property,
    PropertyKind, RuleAtom, TermId, Triple,
};
use crate::report::Skipped;
use crate::syntax::describe_entry;

const DATA: &str = "first-order logic has no data values";
const LARGE: &str = "its formula grows with the square of a number above 100";
const UNBOUND: &str = "`me` stands outside any `I`";
const MAX_COUNT: u64 = 100;

/// A formula, or why there is none.
type Formula = Result<String, &'static str>;

fn join(parts: impl IntoIterator<Item = Formula>, connective: &str) -> Formula {
    let parts: Vec<String> = parts.into_iter().collect::<Result<_, _>>()?;
    Ok(match &parts[..] {
        [] => if connective == "&" { "$true" } else { "$false" }.to_owned(),
        [only] => only.clone(),
        _ => format!("({})", parts.join(&format!(" {connective} "))),
    })
}

fn quantified(quantifier: char, variables: &[&str], body: Formula) -> Formula {
    Ok(if variables.is_empty() { body? } else { format!("({quantifier} [{}] : {})", variables.join(","), body?) })
}

fn not(formula: Formula) -> Formula {
    Ok(format!("~ {}", formula?))
}

fn equal(x: &str, y: &str) -> Formula {
    Ok(format!("({x} = {y})"))
}

fn pairs<T: Copy>(all: &[T]) -> impl Iterator<Item = [T; 2]> {
    (0..all.len()).flat_map(move |at| all[at + 1..].iter().map(move |&other| [all[at], other]))
}

struct Translation<'a> {
    ontology: &'a Ontology,
    dataset: &'a Dataset,
    /// How many variables the axiom in hand has bound.
    count: u32,
    /// Its variables that stand for known individuals.
    guarded: Interner<TermId>,
    needs_known: bool,
}

/// One line for each axiom.
pub(crate) fn tptp(document: &Document, dataset: &Dataset, skipped: &mut Vec<Skipped>) -> Vec<String> {
    let ontology = &document.ontology;
    let mut translation = Translation { ontology, dataset, count: 0, guarded: Interner::default(), needs_known: false };
    let mut formulas = Interner::default();
    for entry in document.entries.iter().filter(|it| Notation::new(ontology, dataset).content(&it.content).is_some()) {
        match translation.closed(&entry.content) {
            Ok(formula) => _ = formulas.insert(formula),
            Err(reason) => {
                skipped.push(Skipped { axiom: describe_entry(ontology, dataset, entry), reason: reason.to_owned() })
            }
        }
    }
    let known = ontology.kinds.individuals.iter().filter(|_| translation.needs_known);
    formulas.extend(known.map(|individual| format!("known({})", translation.symbol(individual, 0))));
    (1..).zip(formulas).map(|(number, formula)| format!("fof(axiom{number}, axiom, {formula}).")).collect()
}

impl Translation<'_> {
    /// A name that has several parts to play gets a symbol for each.
    fn symbol(&self, name: TermId, arity: usize) -> String {
        let kinds = &self.ontology.kinds;
        let parts = [&kinds.individuals, &kinds.classes, &kinds.properties].into_iter().filter(|it| it.contains(name));
        let mut symbol = String::from("'");
        for character in self.dataset.prefixes.shorten(self.dataset.terms.text(name)).chars() {
            match character {
                '\'' | '\\' => symbol.extend(['\\', character]),
                ' '..='~' => symbol.push(character),
                _ => symbol += &format!("{{{:X}}}", u32::from(character)),
            }
        }
        symbol + &if parts.count() > 1 { format!("/{arity}'") } else { "'".to_owned() }
    }

    fn fresh(&mut self) -> String {
        self.count += 1;
        format!("Y{}", self.count)
    }

    fn known_variable(&mut self, name: TermId) -> String {
        format!("Z{}", self.guarded.insert_full(name).0 + 1)
    }

    fn known(&mut self, variable: &str) -> Formula {
        self.needs_known = true;
        Ok(format!("known({variable})"))
    }

    fn edge(&self, property: Property, x: &str, y: &str) -> Formula {
        match property.name {
            _ if self.ontology.kinds.is_data(property) => Err(DATA),
            TOP_OBJECT_PROPERTY => Ok("$true".to_owned()),
            BOTTOM_OBJECT_PROPERTY => Ok("$false".to_owned()),
            name if property.is_inverse => Ok(format!("{}({y},{x})", self.symbol(name, 2))),
            name => Ok(format!("{}({x},{y})", self.symbol(name, 2))),
        }
    }

    fn named(&self, name: TermId, x: &str) -> Formula {
        Ok(match name {
            THING | RESOURCE => "$true".to_owned(),
            NOTHING => "$false".to_owned(),
            _ => format!("{}({x})", self.symbol(name, 1)),
        })
    }

    fn at_least(&mut self, count: u64, property: Property, filler: ClassId, x: &str, me: Option<&str>) -> Formula {
        if count > MAX_COUNT + 1 {
            return Err(LARGE);
        }
        let names: Vec<String> = (0..count).map(|_| self.fresh()).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let values = names.iter().flat_map(|y| [self.edge(property, x, y), self.class(filler, y, me)]);
        quantified('?', &names, join(values.chain(pairs(&names).map(|[y, z]| not(equal(y, z)))), "&"))
    }

    fn only(&mut self, property: Property, filler: ClassId, x: &str, me: Option<&str>) -> Formula {
        let y = self.fresh();
        quantified('!', &[&y], join([self.edge(property, x, &y), self.class(filler, &y, me)], "=>"))
    }

    /// That `x` is in the class, where `me` is what the nearest `I` has bound.
    fn class(&mut self, class: ClassId, x: &str, me: Option<&str>) -> Formula {
        match *self.ontology.class(class) {
            Class::Named(SELF_REFERENCE) => equal(x, me.ok_or(UNBOUND)?),
            Class::Named(name) => self.named(name, x),
            Class::IntersectionOf(ref all) => join(all.iter().map(|&it| self.class(it, x, me)), "&"),
            Class::UnionOf(ref all) => join(all.iter().map(|&it| self.class(it, x, me)), "|"),
            Class::ComplementOf(operand) => not(self.class(operand, x, me)),
            Class::OneOf(ref all) => join(all.iter().map(|&it| equal(x, &self.symbol(it, 0))), "|"),
            Class::Variable(id) => equal(x, &self.known_variable(id)),
            Class::SomeValuesFrom(it, body) | Class::AllValuesFrom(it, body) if it.name == SELF_BINDER => {
                self.class(body, x, Some(x))
            }
            Class::SomeValuesFrom(property, filler) => self.at_least(1, property, filler, x, me),
            Class::AllValuesFrom(property, filler) => self.only(property, filler, x, me),
            Class::SomeAllValuesFrom(it, some, only) => {
                join([self.at_least(1, it, some, x, me), self.only(it, only, x, me)], "&")
            }
            Class::HasValue(property, value) => self.edge(property, x, &self.symbol(value, 0)),
            Class::HasSelf(property) => self.edge(property, x, x),
            Class::Cardinality(bound, count, property, filler) => {
                let least = (bound != Bound::Max).then(|| self.at_least(count, property, filler, x, me));
                let most =
                    (bound != Bound::Min).then(|| not(self.at_least(count.saturating_add(1), property, filler, x, me)));
                join(least.into_iter().chain(most), "&")
            }
            _ => Err(DATA),
        }
    }

    fn atom(&mut self, atom: &RuleAtom) -> Formula {
        let spell = |argument| match argument {
            Argument::Variable(name) => self.known_variable(name),
            Argument::Term(name) => self.symbol(name, 0),
        };
        match (atom, &atom.arguments().into_iter().map(spell).collect::<Vec<_>>()[..]) {
            (&RuleAtom::Class(class, _), [x]) => self.class(class, x, None),
            (&RuleAtom::ObjectProperty(property, ..), [x, y]) => self.edge(property, x, y),
            (RuleAtom::Same(..), [x, y]) => equal(x, y),
            (RuleAtom::Different(..), [x, y]) => not(equal(x, y)),
            _ => Err(DATA),
        }
    }

    fn between(&mut self, classes: [ClassId; 2], connective: &str) -> Formula {
        quantified('!', &["X"], join(classes.map(|class| self.class(class, "X", None)), connective))
    }

    fn between_properties(&self, properties: [Property; 2], connective: &str) -> Formula {
        quantified('!', &["X", "Y"], join(properties.map(|property| self.edge(property, "X", "Y")), connective))
    }

    fn axiom(&mut self, axiom: &Axiom) -> Formula {
        use Characteristic::*;
        match *axiom {
            Axiom::SubClassOf(sub, sup) => self.between([sub, sup], "=>"),
            Axiom::EquivalentClasses(first, second) => self.between([first, second], "<=>"),
            Axiom::DisjointClasses(ref all) => join(pairs(all).map(|pair| self.between(pair, "~&")), "&"),
            Axiom::DisjointUnion(whole, ref parts) => {
                let union = join(parts.iter().map(|&part| self.class(part, "X", None)), "|");
                let covering = quantified('!', &["X"], join([self.class(whole, "X", None), union], "<=>"));
                join([covering, self.axiom(&Axiom::DisjointClasses(parts.clone()))], "&")
            }
            Axiom::SubPropertyOf(sub, sup) => self.between_properties([sub, sup], "=>"),
            Axiom::EquivalentProperties(first, second) => self.between_properties([first, second], "<=>"),
            Axiom::InverseProperties(first, second) => self.between_properties([first, second.inverse()], "<=>"),
            Axiom::DisjointProperties(ref all) => join(pairs(all).map(|pair| self.between_properties(pair, "~&")), "&"),
            Axiom::PropertyChain(ref links, head) => {
                let names: Vec<String> = (0..=links.len()).map(|_| self.fresh()).collect();
                let names: Vec<&str> = names.iter().map(String::as_str).collect();
                let path = join(
                    links.iter().zip(names.windows(2)).map(|(&link, ends)| self.edge(link, ends[0], ends[1])),
                    "&",
                );
                quantified('!', &names, join([path, self.edge(head, names[0], names[links.len()])], "=>"))
            }
            Axiom::Domain(it, class) => {
                quantified('!', &["X", "Y"], join([self.edge(it, "X", "Y"), self.class(class, "X", None)], "=>"))
            }
            Axiom::Range(it, class) => quantified('!', &["X"], self.only(it, class, "X", None)),
            Axiom::Characteristic(Functional, it) => {
                let both = join(["Y", "Z"].map(|value| self.edge(it, "X", value)), "&");
                quantified('!', &["X", "Y", "Z"], join([both, equal("Y", "Z")], "=>"))
            }
            Axiom::Characteristic(InverseFunctional, it) => {
                self.axiom(&Axiom::Characteristic(Functional, it.inverse()))
            }
            Axiom::Characteristic(Reflexive, it) => quantified('!', &["X"], self.edge(it, "X", "X")),
            Axiom::Characteristic(Irreflexive, it) => quantified('!', &["X"], not(self.edge(it, "X", "X"))),
            Axiom::Characteristic(Symmetric, it) => self.between_properties([it, it.inverse()], "=>"),
            Axiom::Characteristic(Asymmetric, it) => self.between_properties([it, it.inverse()], "~&"),
            Axiom::Characteristic(Transitive, it) => self.axiom(&Axiom::PropertyChain(vec![it, it], it)),
            Axiom::HasKey(class, ref properties) => {
                let values: Vec<String> = properties.iter().map(|_| self.fresh()).collect();
                let names: Vec<&str> = ["X", "Y"].into_iter().chain(values.iter().map(String::as_str)).collect();
                let mut body: Vec<Formula> = names.iter().map(|name| self.known(name)).collect();
                for x in ["X", "Y"] {
                    body.push(self.class(class, x, None));
                    body.extend(properties.iter().zip(&values).map(|(&property, value)| self.edge(property, x, value)));
                }
                quantified('!', &names, join([join(body, "&"), equal("X", "Y")], "=>"))
            }
            Axiom::ClassAssertion(class, member) => self.class(class, &self.symbol(member, 0), None),
            Axiom::NegativeAssertion(it, source, target) => {
                not(self.edge(it, &self.symbol(source, 0), &self.symbol(target, 0)))
            }
            Axiom::DifferentIndividuals(ref all) => {
                join(pairs(all).map(|[a, b]| not(equal(&self.symbol(a, 0), &self.symbol(b, 0)))), "&")
            }
            Axiom::Rule(ref body, ref head) => {
                let body = join(body.iter().map(|atom| self.atom(atom)), "&");
                join(
                    [body, join(head.iter().map(|atom| self.atom(atom)), if head.is_empty() { "|" } else { "&" })],
                    "=>",
                )
            }
            Axiom::DataPropertyRange(..) | Axiom::DatatypeDefinition(..) => Err(DATA),
        }
    }

    fn fact(&self, triple @ Triple { subject, predicate, object }: Triple) -> Formula {
        let [x, y] = [subject, object].map(|name| self.symbol(name, 0));
        match predicate {
            TYPE => self.named(object, &x),
            SAME_AS => equal(&x, &y),
            DIFFERENT_FROM => not(equal(&x, &y)),
            _ if self.ontology.kinds.of_fact(triple, &self.dataset.terms) == PropertyKind::Data => Err(DATA),
            _ => self.edge(Property::named(predicate), &x, &y),
        }
    }

    fn closed(&mut self, content: &Content) -> Formula {
        (self.count, self.guarded) = Default::default();
        let formula = match content {
            Content::Axiom(axiom) => self.axiom(axiom)?,
            Content::Fact(triple) => self.fact(*triple)?,
            Content::Declaration(..) => return join([], "&"),
        };
        let names: Vec<String> = (1..=self.guarded.len()).map(|number| format!("Z{number}")).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        if names.is_empty() {
            return Ok(formula);
        }
        quantified('!', &names, join([join(names.iter().map(|name| self.known(name)), "&"), Ok(formula)], "=>"))
    }
}
