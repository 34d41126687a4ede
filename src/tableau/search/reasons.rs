//! The choices that a fact depends on, so that a clash can jump back over those that had no part in it.

/// A set of levels, as a list in descending order whose tails are shared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Because(u32);

impl Because {
    /// Holds in every model.
    pub const CERTAIN: Self = Self(0);
}

#[derive(Clone)]
pub(super) struct Reasons {
    /// A level, counted from 1, and the lower ones. The first cell is the empty set.
    cells: Vec<(u32, Because)>,
    scratch: Vec<u32>,
}

impl Default for Reasons {
    fn default() -> Self {
        Self { cells: vec![(0, Because::CERTAIN)], scratch: Vec::new() }
    }
}

impl Reasons {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.cells.truncate(length);
    }

    /// The latest first.
    pub fn levels(&self, because: Because) -> impl Iterator<Item = u32> {
        let cells =
            std::iter::successors(Some(self.cells[because.0 as usize]), |cell| Some(self.cells[cell.1.0 as usize]));
        cells.map(|cell| cell.0).take_while(|&level| level > 0)
    }

    /// The levels must be in descending order, and above those of `rest`.
    pub fn prepend(&mut self, levels: &[u32], rest: Because) -> Because {
        levels.iter().rev().fold(rest, |rest, &level| {
            self.cells.push((level, rest));
            Because(self.cells.len() as u32 - 1)
        })
    }

    #[inline]
    pub fn union(&mut self, first: Because, second: Because) -> Because {
        match (first, second) {
            (Because::CERTAIN, other) | (other, Because::CERTAIN) => other,
            _ => self.merge(first, second),
        }
    }

    fn merge(&mut self, first: Because, second: Because) -> Because {
        let (mut left, mut right, mut levels) = (first, second, std::mem::take(&mut self.scratch));
        let (mut is_first, mut is_second) = (true, true);
        while left != right && left != Because::CERTAIN && right != Because::CERTAIN {
            let [(this, after_this), (that, after_that)] = [left, right].map(|it| self.cells[it.0 as usize]);
            levels.push(this.max(that));
            (is_first, is_second) = (is_first && this >= that, is_second && that >= this);
            (left, right) =
                (if this >= that { after_this } else { left }, if that >= this { after_that } else { right });
        }
        let union = match (left, right) {
            _ if is_first && (left == right || right == Because::CERTAIN) => first,
            _ if is_second && (left == right || left == Because::CERTAIN) => second,
            (Because::CERTAIN, rest) | (rest, _) => self.prepend(&levels, rest),
        };
        levels.clear();
        self.scratch = levels;
        union
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = Because>) -> Because {
        parts.into_iter().fold(Because::CERTAIN, |all, part| self.union(all, part))
    }
}
