//! Minimal sets of premises that entail the question, with the reasoner as a black box.

use super::case::Case;
use crate::error::Error;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// Up to `count` among the `premises`, which entail the question. The first is looked for in `hint`.
///
/// Any other lacks a member of each one so far, which makes them the nodes of Reiter's hitting set tree.
pub(super) fn find(
    case: &mut Case<'_>,
    premises: &[usize],
    hint: Option<&[usize]>,
    count: usize,
) -> Result<Vec<Vec<usize>>, Error> {
    let first = match hint {
        Some(hint) if case.follows_from(hint)? => Some(shrink(case, hint)?),
        _ => among(case, premises)?,
    };
    let (mut found, mut dead_ends) = (Vec::from_iter(first), Vec::<Vec<usize>>::new());
    let (mut open, mut seen) = (VecDeque::from([Vec::new()]), FxHashSet::default());
    while let Some(dropped) = open.pop_front().filter(|_| found.len() < count) {
        case.excerpt.budget.check()?;
        if dead_ends.iter().any(|end| end.iter().all(|member| dropped.contains(member))) {
            continue;
        }
        let spared = found.iter().position(|set| !set.iter().any(|member| dropped.contains(member)));
        if spared.is_none() {
            let rest = Vec::from_iter(premises.iter().copied().filter(|premise| !dropped.contains(premise)));
            let Some(set) = among(case, &rest)? else {
                dead_ends.push(dropped);
                continue;
            };
            found.push(set);
        }
        for &member in &found[spared.unwrap_or(found.len() - 1)] {
            let mut next = [&dropped[..], &[member]].concat();
            next.sort_unstable();
            open.extend(seen.insert(next.clone()).then_some(next));
        }
    }
    Ok(found)
}

/// One from as early a part of the premises as will do.
fn among(case: &mut Case<'_>, premises: &[usize]) -> Result<Option<Vec<usize>>, Error> {
    let mut length = premises.len().min(16);
    while !case.follows_from(&premises[..length])? {
        if length == premises.len() {
            return Ok(None);
        }
        length = premises.len().min(4 * length);
    }
    shrink(case, &premises[..length]).map(Some)
}

fn shrink(case: &mut Case<'_>, premises: &[usize]) -> Result<Vec<usize>, Error> {
    needed(case, &mut Vec::new(), true, premises)
}

/// Junker's QuickXplain: those of the `candidates` that `given` needs. Together they entail the question.
fn needed(
    case: &mut Case<'_>,
    given: &mut Vec<usize>,
    is_new: bool,
    candidates: &[usize],
) -> Result<Vec<usize>, Error> {
    if is_new && case.follows_from(given)? {
        return Ok(Vec::new());
    } else if candidates.len() <= 1 {
        return Ok(candidates.to_vec());
    }
    let ((early, late), before) = (candidates.split_at(candidates.len() / 2), given.len());
    given.extend(early);
    let of_late = needed(case, given, true, late)?;
    given.splice(before.., of_late.iter().copied());
    let of_early = needed(case, given, !of_late.is_empty(), early)?;
    given.truncate(before);
    Ok([of_early, of_late].concat())
}
