//! Hall's condition: whether nodes that all differ can each get values of their own. It is a flow from the nodes to the
//! cells into which their sets cut the values, so the numbers can be of any size.

use super::Extent;
use crate::model::{TooLarge, ValueSet};
use std::collections::VecDeque;
use std::sync::Arc;

const MAX_CELLS: usize = 4096;

/// Values that are in just the same sets.
struct Cell {
    /// How many of them are not given out.
    room: u128,
    /// The position of each set that has them, and how many are given to it.
    shares: Vec<(usize, u128)>,
}

fn cells_of(sets: &[&ValueSet]) -> Result<Vec<Cell>, TooLarge> {
    let mut parts = vec![(ValueSet::everything(), Vec::new())];
    for (position, set) in sets.iter().enumerate() {
        for (values, owners) in std::mem::take(&mut parts) {
            let inside = (values.intersection(set)?, [&owners[..], &[(position, 0)]].concat());
            for part in [inside, (values.difference(set)?, owners)] {
                if !part.0.is_empty()? {
                    parts.push(part);
                }
            }
        }
        if parts.len() > MAX_CELLS {
            return Err(TooLarge);
        }
    }
    parts.into_iter().map(|(values, shares)| Ok(Cell { room: values.count()?, shares })).collect()
}

/// Gives a set up to `wanted` more values along one shortest augmenting path, and says how many.
fn augment(start: usize, wanted: u128, set_count: usize, cells: &mut [Cell]) -> u128 {
    // For each set that is reached: the set that takes values off it, and in which cell.
    let mut takers: Vec<Option<(usize, usize)>> = vec![None; set_count];
    let mut open = VecDeque::from([(start, wanted)]);
    while let Some((set, amount)) = open.pop_front() {
        for position in 0..cells.len() {
            let cell = &mut cells[position];
            if !cell.shares.iter().any(|share| share.0 == set) {
                continue;
            }
            if cell.room > 0 {
                let amount = amount.min(cell.room);
                cell.room -= amount;
                let mut step = Some((set, position, None));
                while let Some((taker, position, giver)) = step {
                    for (owner, share) in &mut cells[position].shares {
                        *share += if *owner == taker { amount } else { 0 };
                        *share -= if Some(*owner) == giver { amount } else { 0 };
                    }
                    step = takers[taker].map(|(next, position)| (next, position, Some(taker)));
                }
                return amount;
            }
            for &(giver, share) in cell.shares.iter().filter(|&&(giver, share)| giver != start && share > 0) {
                if takers[giver].is_none() {
                    takers[giver] = Some((set, position));
                    open.push_back((giver, amount.min(share)));
                }
            }
        }
    }
    0
}

/// Each demand is for a number of values of an extent.
pub(super) fn has_matching<'a>(demands: impl Iterator<Item = (&'a Arc<Extent>, u128)>) -> Result<bool, TooLarge> {
    let mut totals: Vec<(&Arc<Extent>, u128)> = Vec::new();
    for (extent, count) in demands {
        match totals.iter_mut().find(|(known, _)| Arc::ptr_eq(known, extent)) {
            Some((_, total)) => *total += count,
            None => totals.push((extent, count)),
        }
    }
    let mut cells = cells_of(&Vec::from_iter(totals.iter().map(|(extent, _)| &extent.values)))?;
    for (set, &(_, mut wanted)) in totals.iter().enumerate() {
        while wanted > 0 {
            match augment(set, wanted, totals.len(), &mut cells) {
                0 => return Ok(false),
                given => wanted -= given,
            }
        }
    }
    Ok(true)
}
