//! Chains never make edges. A label that travels along a property with chains below it runs through an automaton instead.

use super::Clausifier;
use crate::model::Interner;
use crate::model::vocabulary::TOP_OBJECT_PROPERTY;
use crate::tableau::program::{Count, HUB, Meaning, Role, Template};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

const IRREGULAR: &str = "its chain is not regular";
const TOO_LARGE: &str = "its chains make too large an automaton";
const MAX_TEMPLATES: usize = 400_000;

#[derive(Clone)]
pub(super) struct Chain {
    pub links: Vec<Role>,
    pub origin: Option<u32>,
}

/// The chains of some equivalent roles, and the highest roles below them that have chains of their own.
struct Definition {
    equivalents: Interner<Role>,
    chains: Vec<Chain>,
    below: Vec<Role>,
}

#[derive(Default)]
pub(super) struct Hierarchy {
    pub subs: FxHashMap<Role, Vec<Role>>,
    /// By head, each with its mirror image.
    pub chains: FxHashMap<Role, Vec<Chain>>,
    pub non_simple: FxHashSet<Role>,
    definitions: FxHashMap<Role, Rc<Definition>>,
    /// The roles whose automata are being built.
    unfolding: Vec<Role>,
}

/// The roles of `start`, and all that `next` leads to from those.
fn closure<'a>(start: impl IntoIterator<Item = Role>, next: impl Fn(Role) -> &'a [Role]) -> Interner<Role> {
    let (mut found, mut position): (Interner<Role>, _) = (start.into_iter().collect(), 0);
    while let Some(&role) = found.get_index(position) {
        found.extend(next(role));
        position += 1;
    }
    found
}

impl Clausifier<'_> {
    pub(super) fn above(&self, roles: impl IntoIterator<Item = Role>) -> Interner<Role> {
        closure(roles, |role| &self.program.roles[role.index()].supers)
    }

    fn definition(&mut self, role: Role) -> Rc<Definition> {
        if let Some(known) = self.hierarchy.definitions.get(&role) {
            return known.clone();
        }
        let (above, Hierarchy { subs, chains, .. }) = (self.above([role]), &self.hierarchy);
        let subs = |role: Role| subs.get(&role).map_or(&[][..], Vec::as_slice);
        let is_head = |role: &Role| !above.contains(role) && chains.contains_key(role);
        let below = closure([role], |sub| if is_head(&sub) { &[] } else { subs(sub) });
        let equivalents: Interner<Role> = below.iter().copied().filter(|sub| above.contains(sub)).collect();
        let chains = equivalents.iter().filter_map(|it| chains.get(it)).flatten().cloned().collect();
        let definition = Definition { chains, below: below.into_iter().filter(is_head).collect(), equivalents };
        self.hierarchy.definitions.entry(role).or_insert(definition.into()).clone()
    }

    fn step(&mut self, source: Template, role: Role, target: Template) {
        self.info(source).steps.push((role, target));
        self.program.roles[role.index()].has_steps = true;
    }

    /// Everything is next to one individual, so the top property is there and back again.
    pub(super) fn link_to_hub(&mut self) {
        let (top, link, hub) = (self.role(TOP_OBJECT_PROPERTY, false), self.role(HUB, false), self.individual(HUB));
        let has_link = self.fresh(Meaning::AtLeast(Count { count: 1, role: link, filler: hub }, 1));
        self.info(Template::THING).implied.push(has_link);
        for head in [top, top.inverse()] {
            self.hierarchy.chains.insert(head, vec![Chain { links: vec![link, link.inverse()], origin: None }]);
        }
        self.program.reaches_names = true;
    }

    /// A template for the values by `role` of whatever has `source`.
    pub(super) fn reach(&mut self, source: Template, role: Role) -> Template {
        if let Some(&known) = self.reached.get(&(source, role)) {
            return known;
        }
        let end = self.fresh(Meaning::Plain);
        if !self.hierarchy.non_simple.contains(&role) {
            self.step(source, role, end);
        } else if self.program.templates.len() > MAX_TEMPLATES {
            self.leave_out(TOO_LARGE);
            self.step(source, role, end);
        } else {
            self.hierarchy.unfolding.push(role);
            self.unfold(source, role, end);
            self.hierarchy.unfolding.pop();
        }
        *self.reached.entry((source, role)).or_insert(end)
    }

    fn unfold(&mut self, source: Template, role: Role, end: Template) {
        let definition = self.definition(role);
        let is_own = |link: &Role| definition.equivalents.contains(link);
        let is_everywhere = matches!(source, Template::ANY | Template::THING);
        let comes_back = !is_everywhere && definition.chains.iter().any(|chain| chain.links.last().is_some_and(is_own));
        let start = if comes_back { self.fresh(Meaning::Plain) } else { source };
        self.info(source).implied.extend(comes_back.then_some(start));
        self.step(start, role, end);
        for chain in &definition.chains {
            let (from, links, to) = match &chain.links[..] {
                [.., last] if is_own(last) && is_everywhere => continue,
                [first, last] if is_own(first) && is_own(last) => (end, &[][..], start),
                [first, rest @ ..] if is_own(first) => (end, rest, end),
                [rest @ .., last] if is_own(last) => (start, rest, start),
                all => (start, all, end),
            };
            self.follow(from, links, to, chain.origin);
        }
        definition.below.iter().for_each(|&sub| self.follow(start, &[sub], end, None));
    }

    fn follow(&mut self, from: Template, links: &[Role], to: Template, origin: Option<u32>) {
        let mut state = from;
        for &link in links {
            if self.hierarchy.unfolding.contains(&link) {
                self.program.left_out.entry(origin.or(self.origin).unwrap_or(u32::MAX)).or_insert(IRREGULAR);
                let next = self.fresh(Meaning::Plain);
                self.step(state, link, next);
                state = next;
            } else {
                state = self.reach(state, link);
            }
        }
        self.info(state).implied.push(to);
    }
}
