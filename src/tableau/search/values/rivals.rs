//! Open nodes that have finitely many values and must differ from each other: a list colouring problem.

use super::Extent;
use super::hall::has_matching;
use crate::model::{INFINITE, Interner, TooLarge, Value, ValueSet};
use crate::tableau::program::Reading;
use crate::tableau::search::graph::{Group, Node};
use crate::tableau::search::reasons::Because;
use crate::tableau::search::{Name, Tableau};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

struct Rival {
    node: Node,
    weight: u128,
    groups: Vec<Group>,
    /// Its values, less those that it is known not to have.
    extent: Arc<Extent>,
    /// Why it lacks those.
    exclusions: Arc<[Because]>,
}

/// Takes away each rival that has a value left whatever the others take, and `spare` more.
fn drop_unhindered(rivals: &mut Vec<Rival>, spare: u128) {
    let mut loads: FxHashMap<Group, u128> = FxHashMap::default();
    for rival in rivals.iter() {
        rival.groups.iter().for_each(|&group| *loads.entry(group).or_default() += rival.weight);
    }
    let mut before = usize::MAX;
    while rivals.len() < std::mem::replace(&mut before, rivals.len()) {
        rivals.retain(|rival| {
            let others: u128 = rival.groups.iter().map(|group| loads[group] - rival.weight).sum();
            let is_hindered = rival.extent.count < rival.weight + others + spare;
            for &group in rival.groups.iter().filter(|_| !is_hindered) {
                *loads.entry(group).or_default() -= rival.weight;
            }
            is_hindered
        });
    }
}

/// Rivals that all differ: those of the seed's largest group, and then any that fits.
fn clique_around<'r>(seed: &'r Rival, rivals: &'r [Rival]) -> Vec<&'r Rival> {
    let members = |group: &Group| Vec::from_iter(rivals.iter().filter(|rival| rival.groups.contains(group)));
    let Some((largest, mut clique)) = seed.groups.iter().map(|it| (it, members(it))).max_by_key(|it| it.1.len()) else {
        return vec![seed];
    };
    for rival in rivals.iter().filter(|rival| !rival.groups.contains(largest)) {
        if clique.iter().all(|member| member.groups.iter().any(|group| rival.groups.contains(group))) {
            clique.push(rival);
        }
    }
    clique
}

impl Tableau<'_> {
    fn is_scarce(&mut self, node: Node) -> Result<bool, TooLarge> {
        Ok(self.is_open_value(node) && self.extent(node)?.count < INFINITE)
    }

    /// The values of the literals that the node differs from, and those that its parent is denied to have.
    fn excluded_values(&self, node: Node) -> Vec<(Value, [Because; 2])> {
        let (state, mut excluded) = (&self.graph[node], Vec::new());
        for other in state.groups.iter().flat_map(|&(group, _)| self.graph.members(group)) {
            let value = self.value_of(other).filter(|value| !value.is_opaque());
            excluded.extend(value.and_then(|value| Some((value.clone(), self.graph.difference(node, other)?))));
        }
        for parent in state.parent.into_iter().filter(|_| !self.program.values.is_empty()) {
            let denials = self.graph[parent].labels.iter().filter(|label| label.0.is_denial());
            excluded.extend(denials.filter_map(|&(denial, because)| {
                let Reading::Property(name) = self.program.info(self.template(denial.denied())).reading? else {
                    return None;
                };
                let edge = self.graph.edge(*self.program.properties.get(&(name, true))?, parent, node)?;
                match &self.names[*self.arguments(denial.denied()).first()? as usize] {
                    Name::Value(value) if !value.is_opaque() => Some((value.clone(), [because, edge])),
                    _ => None,
                }
            }));
        }
        excluded
    }

    /// The node and all that it competes with for values, however indirectly.
    fn rivals(&mut self, node: Node) -> Result<Vec<Rival>, TooLarge> {
        let (mut nodes, mut seen, mut rivals) =
            (Interner::from_iter([node]), FxHashSet::default(), Vec::<Rival>::new());
        // Siblings are mostly alike, and then share what is worked out for the first.
        let mut firsts: FxHashMap<_, usize> = FxHashMap::default();
        while let Some(&node) = nodes.get_index(rivals.len()) {
            let groups: Vec<Group> = self.graph[node].groups.iter().map(|&(group, _)| group).collect();
            for &group in groups.iter().filter(|&&group| seen.insert(group)) {
                for other in Vec::from_iter(self.graph.members(group)) {
                    nodes.extend(self.is_scarce(other)?.then_some(other));
                }
            }
            let (whole, state) = (self.extent(node)?, &self.graph[node]);
            let key = (Arc::as_ptr(&whole), groups.clone(), state.parent, state.link_digest);
            let (extent, exclusions) = match rivals.get(*firsts.entry(key).or_insert(rivals.len())) {
                Some(first) => (first.extent.clone(), first.exclusions.clone()),
                None => {
                    let (values, reasons): (Vec<_>, Vec<_>) = self.excluded_values(node).into_iter().unzip();
                    let left = || Extent::of(whole.values.difference(&ValueSet::listing(values))?);
                    (if reasons.is_empty() { whole.clone() } else { left()? }, reasons.concat().into())
                }
            };
            rivals.push(Rival { node, weight: state.weight.into(), groups, extent, exclusions });
        }
        Ok(rivals)
    }

    /// Why the rivals exist, have no other values, and differ.
    fn grounds_of(&mut self, rivals: &[&Rival]) -> Because {
        let mut grounds = FxHashSet::default();
        for rival in rivals {
            let state = &self.graph[rival.node];
            let links = state.groups.iter().map(|it| it.1).chain(state.edges.iter().map(|edge| edge.2));
            grounds.extend(self.grounds(rival.node).into_iter().chain(links).chain(rival.exclusions.iter().copied()));
        }
        self.reasons.all(grounds)
    }

    /// Finds that there are enough values, or a clash, or else tries the values of one node.
    pub(super) fn separate_from_rivals(&mut self, node: Node) -> Result<(), TooLarge> {
        // A rival that is about to be checked will speak for this one too.
        let next = self.constrained.items.get(self.constrained.next).copied();
        if let Some(next) = next.filter(|&next| self.graph.difference(node, next).is_some())
            && self.is_scarce(next)?
        {
            return Ok(());
        }
        // A value that is read off a model must be there only if no model avoids it, so one has to be left over.
        let reads_values = !self.program.values.is_empty();
        let mut rivals = self.rivals(node)?;
        drop_unhindered(&mut rivals, reads_values.into());
        let mut covered = FxHashSet::default();
        for seed in &rivals {
            if covered.contains(&seed.node) {
                continue;
            }
            let clique = clique_around(seed, &rivals);
            if !has_matching(clique.iter().map(|rival| (&rival.extent, rival.weight)))? {
                let because = self.grounds_of(&clique);
                self.fail(because);
                return Ok(());
            } else if clique.len() == rivals.len() && !reads_values {
                return Ok(());
            }
            covered.extend(clique.iter().map(|rival| rival.node));
        }
        if let Some(scarcest) = rivals.iter().min_by_key(|rival| (rival.weight, rival.extent.count)) {
            let (choices, because) =
                (self.choices_of(scarcest.node, &scarcest.extent.values)?, self.grounds_of(&[scarcest]));
            self.constrained.items.extend(rivals.iter().map(|rival| rival.node));
            self.branch(choices, because);
        }
        Ok(())
    }
}
