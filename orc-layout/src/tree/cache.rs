//! Lets the layers above remember things about items, without the tree knowing what.

use super::{ItemId, NONE};

/// Counts the changes to an item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Revision(u32);

impl Revision {
    pub(super) fn advance(&mut self) {
        self.0 = self.0.wrapping_add(1);
    }
}

/// Values that each hold for one revision of an item. An item may have a few, told apart by a `K`.
///
/// They lie in the order in which they came, and nothing is hashed. So a pass in document order reads memory in order,
/// and a splice moves none of them.
#[derive(Debug)]
pub(crate) struct Cache<K, V> {
    /// By item, the first of its entries.
    first: Vec<u32>,
    entries: Vec<Entry<K, V>>,
}

#[derive(Debug)]
struct Entry<K, V> {
    key: (ItemId, K),
    /// The next entry of the same item.
    next: u32,
    revision: Revision,
    value: Option<V>,
}

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self { first: Vec::new(), entries: Vec::new() }
    }
}

impl<K: Copy + Eq, V> Cache<K, V> {
    #[inline]
    fn position(&self, key: (ItemId, K)) -> Option<usize> {
        let mut at = *self.first.get(key.0 as usize)? as usize;
        while self.entries.get(at)?.key != key {
            at = self.entries[at].next as usize;
        }
        Some(at)
    }

    #[inline]
    pub fn get(&self, key: (ItemId, K), revision: Revision) -> Option<&V> {
        let entry = &self.entries[self.position(key)?];
        entry.value.as_ref().filter(|_| entry.revision == revision)
    }

    pub fn take(&mut self, key: (ItemId, K), revision: Revision) -> Option<V> {
        let entry = self.position(key).map(|at| &mut self.entries[at])?;
        entry.value.take().filter(|_| entry.revision == revision)
    }

    /// The value of whatever revision, for a caller that can tell which parts of it still hold.
    pub fn take_outdated(&mut self, key: (ItemId, K)) -> Option<V> {
        self.position(key).and_then(|at| self.entries[at].value.take())
    }

    pub fn insert(&mut self, key: (ItemId, K), revision: Revision, value: V) {
        let entry = Entry { key, next: NONE, revision, value: Some(value) };
        match self.position(key) {
            Some(at) => self.entries[at] = Entry { next: self.entries[at].next, ..entry },
            None => {
                // Doubling would leave much of a large layout's memory unused.
                if self.entries.len() == self.entries.capacity() {
                    self.entries.reserve_exact(self.entries.len() / 4 + 16);
                }
                self.entries.push(entry);
                self.link(self.entries.len() - 1);
            }
        }
    }

    fn link(&mut self, at: usize) {
        let item = self.entries[at].key.0 as usize;
        if self.first.len() <= item {
            self.first.resize(item + 1, NONE);
        }
        self.entries[at].next = std::mem::replace(&mut self.first[item], at as u32);
    }

    pub fn retain(&mut self, keep: impl Fn(ItemId, Revision) -> bool) {
        self.entries.iter_mut().filter(|it| !keep(it.key.0, it.revision)).for_each(|it| it.value = None);
    }

    /// Files each value under the item that `moved` gives it, or drops it.
    pub fn refile(&mut self, mut moved: impl FnMut(ItemId, &mut V) -> Option<ItemId>) {
        self.entries.retain_mut(|Entry { key, value, .. }| {
            value.as_mut().and_then(|value| moved(key.0, value)).map(|item| key.0 = item).is_some()
        });
        self.first.clear();
        (0..self.entries.len()).for_each(|at| self.link(at));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_value_of_an_item_follows_it_and_holds_for_one_revision() {
        let (mut cache, old, new) = (Cache::default(), Revision(0), Revision(1));
        for (key, value) in [((3, 'a'), 1), ((3, 'b'), 2), ((5, 'a'), 3), ((3, 'a'), 4)] {
            cache.insert(key, old, value);
        }
        cache.refile(|item, _| (item == 3).then_some(5));
        let found = [(3, 'a'), (5, 'a'), (5, 'b'), (9, 'a')].map(|key| cache.get(key, old).copied());
        assert_eq!(found, [None, Some(4), Some(2), None]);
        assert_eq!((cache.get((5, 'a'), new), cache.get((5, 'c'), old)), (None, None));
        assert_eq!([cache.take((5, 'b'), old), cache.take((5, 'b'), old)], [Some(2), None]);
        assert_eq!(cache.take_outdated((5, 'a')), Some(4));
    }
}
