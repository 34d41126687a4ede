//! Words for a condition that holds, and for why one fails.

use super::Survey;
use crate::explain::chase::{Fact, Match, Origin};
use crate::explain::rules::is_made_up;
use crate::model::vocabulary::TOP_OBJECT_PROPERTY;
use crate::model::{Argument, Bound, Class, ClassId, Interner, Property, RuleAtom, TermId};
use crate::syntax::Phrase;

const VALUES_SHOWN: usize = 8;

/// Why a condition fails.
#[derive(Default)]
pub(super) struct Lack {
    pub text: String,
    pub advice: Option<String>,
    /// What would help.
    pub goal: Option<Fact>,
}

impl Survey<'_, '_> {
    pub(super) fn condition(&self, atom: &RuleAtom, given: &Match) -> String {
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

    pub(super) fn lack_of(&self, atom: &RuleAtom, matches: &[Match]) -> Lack {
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
        let values = self.chase.successors(node, property).into_iter().map(|it| it.0);
        values.filter(|value| !matches!(self.chase.nodes[value], Origin::Arbitrary { .. })).collect()
    }

    /// Named values in the filler, if there are `count` and all that is missing is that they differ.
    fn enough_values(
        &self,
        node: TermId,
        property: Property,
        filler: ClassId,
        count: u64,
        given: &Match,
    ) -> Option<Vec<TermId>> {
        let chase = self.chase;
        let holds = |fact| chase.facts.find(fact).is_some();
        let mut values = Vec::new();
        for value in self.listed(node, property) {
            if values.len() as u64 >= count && values.len() > VALUES_SHOWN {
                break;
            }
            if chase.case.known.contains(value)
                && !values.iter().any(|&other| holds(Fact::Same(value, other)))
                && !chase.memberships(value, filler, given).is_empty()
            {
                values.push(value);
            }
        }
        let differs = |at: usize| values[..at].iter().all(|&other| holds(Fact::Different(values[at], other)));
        let is_enough = values.len() as u64 >= count && !(0..values.len()).all(differs);
        is_enough.then_some(values)
    }

    fn lack_in(&self, node: TermId, class: ClassId, given: &Match) -> Lack {
        let (chase, wording, who) = (self.chase, &self.wording, self.wording.name(node));
        let holds = |node, class| !chase.memberships(node, class, given).is_empty();
        let claim = format!("{who} Type {}", wording.class(class));
        let unshown = format!("nothing shows that {claim}");
        let open_list = |property, finding: String| match chase.has_closed_list(node, property) {
            true => Lack { text: format!("it takes a case split to tell whether {claim}"), ..Lack::default() },
            // Every individual is a value of this property, so no list of some closes it.
            false if property.name == TOP_OBJECT_PROPERTY => Lack { text: unshown.clone(), ..Lack::default() },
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
            Class::Cardinality(Bound::Min, count @ 2.., property, filler) => {
                let advice = self.enough_values(node, property, filler, count, given).map(|values| {
                    let names = self.list(values, ", ");
                    format!(
                        "Enough values are listed ({names}), but two names may be one individual. DifferentFrom says that they are not."
                    )
                });
                Lack { text: unshown, goal: advice.is_none().then_some(Fact::Is(node, class)), advice }
            }
            _ => Lack { text: unshown, advice: None, goal: Some(Fact::Is(node, class)) },
        }
    }

    /// Says that the list of values is open, and which axiom would close it.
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
