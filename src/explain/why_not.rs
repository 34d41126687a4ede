//! The axioms that come closest to giving what does not follow.

use super::NearMiss;
use super::case::Case;
use super::chase::{Chase, Fact, Match, Origin};
use super::proof::Effort;
use super::rules::{Rule, conjuncts, is_made_up, rules_of};
use super::wording::Wording;
use crate::error::Error;
use crate::model::{Argument, Bound, Class, ClassId, Content, Interner, Property, RuleAtom, TermId};
use crate::syntax::Phrase;
use std::cmp::Reverse;

const MISSES_SHOWN: usize = 3;
const VALUES_SHOWN: usize = 8;
/// A failing condition is a goal in its turn, until there are this many.
const MAX_GOALS: usize = 40;

/// Why a condition fails.
#[derive(Default)]
struct Lack {
    text: String,
    advice: Option<String>,
    /// What would help.
    goal: Option<Fact>,
}

impl Case<'_> {
    pub fn near_misses(&mut self, premises: &[usize]) -> Result<Vec<NearMiss>, Error> {
        let axioms = self.premises.iter().enumerate();
        let rules = Vec::from_iter(
            axioms.flat_map(|(at, it)| rules_of(it, &self.ontology).into_iter().map(move |rule| (at, rule))),
        );
        for claim in self.claims.clone() {
            for goal in self.goals(&claim) {
                let Some(head) = &goal.head else { continue };
                let fuel = Effort::Brief.fuel(premises.len());
                let mut chase = Chase::new(self, premises, fuel);
                let given = chase.suppose(&goal);
                chase.run(|_| false)?;
                chase.refuel(10 * fuel);
                if let Some(fact) =
                    chase.fact_of(head, &given.bindings).filter(|_| chase.extend(head, false, &given).is_empty())
                {
                    return Ok(Survey { wording: Wording::within(&chase), chase: &chase }.closest(fact, &claim, &rules));
                }
            }
        }
        Ok(Vec::new())
    }
}

struct Survey<'s, 'a> {
    chase: &'s Chase<'s, 'a>,
    wording: Wording<'s>,
}

impl Survey<'_, '_> {
    fn class(&self, class: ClassId) -> &Class {
        self.chase.case.ontology.class(class)
    }

    fn closest(&self, asked: Fact, claim: &Content, rules: &[(usize, Rule)]) -> Vec<NearMiss> {
        let (mut goals, mut misses, mut next) = (Interner::from_iter([asked]), Vec::new(), 0);
        // An expression is its own definition.
        if let Fact::Is(node, class) = asked
            && !matches!(self.class(class), Class::Named(_))
        {
            let rule =
                Rule { body: vec![RuleAtom::Class(class, Argument::Term(node))], head: Vec::new(), is_safe: false };
            misses.push(self.attempt(asked, claim, &rule, Match::default(), &mut goals));
        }
        while let Some(&goal) = goals.get_index(next).filter(|_| next < MAX_GOALS) {
            for (position, rule) in rules {
                if let Some(given) = rule.head.iter().find_map(|atom| self.aim(atom, goal)) {
                    let miss = self.attempt(goal, &self.chase.case.premises[*position], rule, given, &mut goals);
                    let is_telling = next == 0 || !miss.holds.is_empty() || miss.advice.is_some();
                    misses.extend((is_telling && !miss.fails.is_empty()).then_some(miss));
                }
            }
            next += 1;
        }
        let asked = self.wording.fact(asked).text;
        misses.sort_by_key(|it| {
            (it.advice.is_none() && it.holds.is_empty(), it.goal != asked, it.fails.len(), Reverse(it.holds.len()))
        });
        misses.truncate(MISSES_SHOWN);
        misses
    }

    /// The bindings with which a head's atom gives the goal.
    fn aim(&self, atom: &RuleAtom, goal: Fact) -> Option<Match> {
        let (start, parts) = (Match::default(), |class| conjuncts(class, &self.chase.case.ontology));
        let ends = |property: Property, from, to| if property.is_inverse { (to, from) } else { (from, to) };
        match (atom, goal) {
            (&RuleAtom::Class(class, member), Fact::Is(node, wanted)) => {
                parts(class).into_iter().find_map(|part| match *self.class(part) {
                    _ if part == wanted => start.clone().bind(member, node),
                    Class::AllValuesFrom(property, filler) if parts(filler).contains(&wanted) => {
                        start.clone().bind(member, self.chase.facts.values(node, property.inverse()).first()?.0)
                    }
                    _ => None,
                })
            }
            (&RuleAtom::Class(class, member), Fact::Edge(from, name, to)) => {
                parts(class).into_iter().find_map(|part| {
                    let (property, value) = match *self.class(part) {
                        Class::HasValue(property, value) => (property, Argument::Term(value)),
                        Class::DataHasValue(name, value) => (Property::named(name), Argument::Term(value)),
                        Class::HasSelf(property) => (property, member),
                        Class::SomeValuesFrom(property, filler) => match *self.class(filler) {
                            Class::Variable(variable) => (property, Argument::Variable(variable)),
                            _ => return None,
                        },
                        _ => return None,
                    };
                    let (from, to) = ends(property, from, to);
                    start.clone().bind(member, from)?.bind(value, to).filter(|_| property.name == name)
                })
            }
            (&RuleAtom::ObjectProperty(property, x, y), Fact::Edge(from, name, to)) if property.name == name => {
                let (from, to) = ends(property, from, to);
                start.bind(x, from)?.bind(y, to)
            }
            (&RuleAtom::Same(x, y), Fact::Same(a, b)) => start.bind(x, a)?.bind(y, b),
            _ => None,
        }
    }

    /// Meets as many of the rule's conditions as it can. What would meet the others joins the goals.
    fn attempt(&self, goal: Fact, axiom: &Content, rule: &Rule, given: Match, goals: &mut Interner<Fact>) -> NearMiss {
        let (mut matches, mut open) = (vec![given], Vec::from_iter(&rule.body));
        let (mut met, mut lacks) = (Vec::new(), Vec::new());
        while let Some(next) = matches[0].easiest(&open) {
            let atom = open.remove(next);
            match Vec::from_iter(matches.iter().flat_map(|it| self.chase.extend(atom, rule.is_safe, it))) {
                extended if extended.is_empty() => lacks.push(self.lack_of(atom, &matches)),
                extended => {
                    matches = extended;
                    met.push(atom);
                }
            }
        }
        goals.extend(lacks.iter().filter_map(|lack| lack.goal));
        NearMiss {
            goal: self.wording.fact(goal).text,
            axiom: self.wording.statement(axiom),
            holds: met.into_iter().map(|atom| self.condition(atom, &matches[0])).collect(),
            advice: lacks.iter().find_map(|lack| lack.advice.clone()),
            fails: lacks.into_iter().map(|lack| lack.text).collect(),
        }
    }

    fn condition(&self, atom: &RuleAtom, given: &Match) -> String {
        let wording = &self.wording;
        let name = |argument: Argument| match (given.value_of(argument), argument.variable()) {
            (Some(node), _) => wording.name(node),
            (_, Some(variable)) if !is_made_up(variable) => wording.variable(variable),
            _ => "something".to_owned(),
        };
        match *atom {
            RuleAtom::Class(class, x) => format!("{} Type {}", name(x), wording.class(class)),
            RuleAtom::DataRange(range, x) => format!("{} is in {}", name(x), wording.phrase(Phrase::Range(range))),
            RuleAtom::ObjectProperty(property, x, y) if property.is_inverse => {
                format!("{} {} {}", name(y), wording.name(property.name), name(x))
            }
            RuleAtom::ObjectProperty(Property { name: property, .. }, x, y)
            | RuleAtom::DataProperty(property, x, y) => {
                format!("{} {} {}", name(x), wording.name(property), name(y))
            }
            RuleAtom::Same(x, y) => format!("{} SameAs {}", name(x), name(y)),
            RuleAtom::Different(x, y) => format!("{} DifferentFrom {}", name(x), name(y)),
            RuleAtom::BuiltIn(built_in, ref all) => {
                format!("{}({})", wording.name(built_in), Vec::from_iter(all.iter().map(|&it| name(it))).join(", "))
            }
        }
    }

    fn lack_of(&self, atom: &RuleAtom, matches: &[Match]) -> Lack {
        let (given, ends) =
            (&matches[0], Vec::from_iter(atom.arguments().into_iter().map(|it| matches[0].value_of(it))));
        let mut lack = match (atom, &ends[..]) {
            (&RuleAtom::Class(class, _), &[Some(node)]) => self.lack_in(node, class, given),
            (RuleAtom::BuiltIn(..) | RuleAtom::DataRange(..), _) => {
                Lack { text: format!("it is not so that {}", self.condition(atom, given)), ..Lack::default() }
            }
            _ => Lack { text: format!("nothing shows that {}", self.condition(atom, given)), ..Lack::default() },
        };
        if let (&RuleAtom::ObjectProperty(property, ..), &[Some(from), Some(to)]) = (atom, &ends[..]) {
            lack.goal = Some(Fact::edge(from, property, to));
        }
        let terms = &self.chase.case.dataset.terms;
        for &(schema, _) in given.bindings.iter().filter(|it| !is_made_up(it.0) && terms.is_literal(it.0)) {
            let values: Interner<TermId> =
                matches.iter().filter_map(|it| it.value_of(Argument::Variable(schema))).collect();
            lack.text += &format!(", for {} = {}", self.wording.variable(schema), self.list(values, " or "));
        }
        lack
    }

    fn list(&self, nodes: impl IntoIterator<Item = TermId>, separator: &str) -> String {
        let mut nodes = nodes.into_iter();
        let names = Vec::from_iter(nodes.by_ref().take(VALUES_SHOWN).map(|node| self.wording.name(node)));
        names.into_iter().chain(nodes.next().map(|_| "…".to_owned())).collect::<Vec<_>>().join(separator)
    }

    /// The values that the sources name, or say that there are.
    fn listed(&self, node: TermId, property: Property) -> Vec<TermId> {
        let values = self.chase.facts.values(node, property).iter().map(|it| it.0);
        values.filter(|value| !matches!(self.chase.nodes[value], Origin::Arbitrary { .. })).collect()
    }

    fn lack_in(&self, node: TermId, class: ClassId, given: &Match) -> Lack {
        let (chase, wording, who) = (self.chase, &self.wording, self.wording.name(node));
        let holds = |node, class| !chase.memberships(node, class, given).is_empty();
        let claim = format!("{who} Type {}", wording.class(class));
        let unshown = format!("nothing shows that {claim}");
        let open_list = |property, finding: String| match chase.has_closed_list(node, property) {
            true => Lack { text: format!("it takes a case split to tell whether {claim}"), ..Lack::default() },
            false => Lack { text: unshown.clone(), advice: Some(self.advice(node, property, &finding)), goal: None },
        };
        match *self.class(class) {
            Class::IntersectionOf(ref parts) if parts.iter().any(|&part| !holds(node, part)) => parts
                .iter()
                .find(|&&part| !holds(node, part))
                .map(|&part| self.lack_in(node, part, given))
                .unwrap_or_default(),
            Class::SomeValuesFrom(property, filler) | Class::SomeAllValuesFrom(property, filler, _)
                if chase.values_in(node, property, filler, given).is_empty() =>
            {
                let (values, what) = (self.listed(node, property), wording.property(property));
                let text = match values.is_empty() {
                    true => format!("{who} has no known {what}"),
                    false => format!(
                        "no {what} of {who} ({}) is known to be {}",
                        self.list(values.clone(), ", "),
                        wording.class(filler)
                    ),
                };
                Lack { text, advice: None, goal: values.first().map(|&value| Fact::Is(value, filler)) }
            }
            Class::AllValuesFrom(property, filler) | Class::SomeAllValuesFrom(property, _, filler) => {
                match self.listed(node, property).into_iter().find(|&value| !holds(value, filler)) {
                    Some(value) => {
                        let Lack { text, advice, goal } = self.lack_in(value, filler, given);
                        Lack {
                            text: format!("{who} {} {}, and {text}", wording.property(property), wording.name(value)),
                            advice,
                            goal,
                        }
                    }
                    None => open_list(property, format!("are all {}", wording.class(filler))),
                }
            }
            Class::ComplementOf(operand) if holds(node, operand) => {
                Lack { text: format!("on the contrary, {who} Type {}", wording.class(operand)), ..Lack::default() }
            }
            Class::ComplementOf(operand) => match *self.class(operand) {
                Class::SomeValuesFrom(property, filler) => {
                    let mut lack = open_list(property, format!("include no known {}", wording.class(filler)));
                    if let Some(advice) = lack.advice.as_mut().filter(|_| !self.listed(node, property).is_empty()) {
                        *advice += &format!("\nEach of them must also be known not to be {}.", wording.class(filler));
                    }
                    lack
                }
                _ => Lack { text: unshown, ..Lack::default() },
            },
            Class::Cardinality(Bound::Max, count, property, _) if self.listed(node, property).len() as u64 <= count => {
                open_list(property, format!("are no more than {count}"))
            }
            Class::Cardinality(Bound::Min, count @ 2.., property, filler)
                if chase.values_in(node, property, filler, given).len() as u64 >= count =>
            {
                let names = self.list(self.listed(node, property), ", ");
                let advice = format!(
                    "Enough values are listed ({names}), but two names may be one individual. DifferentFrom says that they are not."
                );
                Lack { text: unshown, advice: Some(advice), goal: None }
            }
            _ => Lack { text: unshown, advice: None, goal: Some(Fact::Is(node, class)) },
        }
    }

    /// Words for the open world.
    fn advice(&self, node: TermId, property: Property, finding: &str) -> String {
        let (wording, values) = (&self.wording, self.listed(node, property));
        let (who, what) = (wording.name(node), wording.property(property));
        let (mut kinds, mut named) = (Vec::new(), Vec::new());
        for &value in &values {
            match self.chase.nodes[&value] {
                Origin::Witness { filler: Some(filler), .. } => kinds.push(wording.class(filler)),
                _ => named.push(value),
            }
        }
        let shown = Vec::from_iter(
            kinds
                .iter()
                .map(|kind| format!("some {kind}"))
                .chain((!named.is_empty()).then(|| self.list(named.clone(), ", "))),
        );
        kinds.extend((!named.is_empty()).then(|| format!("{{{}}}", self.list(named, ", "))));
        let closed = match &kinds[..] {
            [] => "owl:Nothing".to_owned(),
            [only] if only.starts_with('{') || !only.contains(' ') => only.clone(),
            _ => format!("({})", kinds.join(" or ")),
        };
        let subject = match self.chase.nodes[&node] {
            Origin::Supposed { class: Some(class), .. } | Origin::Witness { filler: Some(class), .. } => {
                format!("{} SubClassOf", wording.class(class))
            }
            _ => format!("{who} Type"),
        };
        let gap = match values.is_empty() {
            true => format!("No {what} is listed for {who}, but nothing says that there is none."),
            false => format!(
                "The listed {what} values of {who} ({}) {finding}, but nothing says that there are no others.",
                shown.join(", ")
            ),
        };
        format!(
            "{gap}\nOWL never takes a list to be complete. An axiom like this would close it:\n  {subject} {what} only {closed}"
        )
    }
}
