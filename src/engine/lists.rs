//! A list for each concept, all in one allocation. Large ontologies spend their time fetching these.

use super::Concept;

pub(super) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Each list keeps the order of its entries.
    pub fn new(entries: &[(Concept, T)]) -> Self {
        let count = entries.iter().map(|(concept, _)| concept.index() + 1).max().unwrap_or(0);
        let mut starts = vec![0; count + 1];
        entries.iter().for_each(|(concept, _)| starts[concept.index()] += 1);
        (1..=count).for_each(|position| starts[position] += starts[position - 1]);
        // Each holds the end of its list now, and moves down as the list is filled.
        let mut items: Vec<T> = entries.iter().map(|entry| entry.1).collect();
        for &(concept, item) in entries.iter().rev() {
            starts[concept.index()] -= 1;
            items[starts[concept.index()] as usize] = item;
        }
        Self { starts, items }
    }

    pub fn sorted(mut self) -> Self
    where
        T: Ord,
    {
        self.starts.windows(2).for_each(|ends| self.items[ends[0] as usize..ends[1] as usize].sort_unstable());
        self
    }

    #[inline]
    pub fn get(&self, concept: Concept) -> &[T] {
        let ends = self.starts.get(concept.index()..concept.index() + 2);
        ends.map_or(&[], |ends| &self.items[ends[0] as usize..ends[1] as usize])
    }
}
