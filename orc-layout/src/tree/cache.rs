//! Lets the layers above remember things about items, without the tree knowing what.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// A map whose values lie in the order in which they came. That is mostly document order, in which they are read too.
pub(super) type DenseMap<K, V> = IndexMap<K, V, FxBuildHasher>;

/// Counts the changes to an item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Revision(u32);

impl Revision {
    pub(super) fn advance(&mut self) {
        self.0 = self.0.wrapping_add(1);
    }
}

/// Values that each hold for one revision of an item.
#[derive(Debug)]
pub(crate) struct Cache<K, V>(DenseMap<K, (Revision, V)>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(DenseMap::default())
    }
}

impl<K: Hash + Eq, V> Cache<K, V> {
    #[inline]
    pub fn get(&self, key: K, revision: Revision) -> Option<&V> {
        self.0.get(&key).filter(|entry| entry.0 == revision).map(|entry| &entry.1)
    }

    pub fn take(&mut self, key: K, revision: Revision) -> Option<V> {
        self.0.swap_remove(&key).filter(|entry| entry.0 == revision).map(|entry| entry.1)
    }

    /// The value of whatever revision, for a caller that can tell which parts of it still hold.
    pub fn take_outdated(&mut self, key: K) -> Option<V> {
        self.0.swap_remove(&key).map(|entry| entry.1)
    }

    pub fn retain(&mut self, keep: impl Fn(&K, Revision) -> bool) {
        self.0.retain(|key, entry| keep(key, entry.0));
    }

    /// Files each value under the key that `moved` gives it, or drops it.
    pub fn refile(&mut self, mut moved: impl FnMut(K, &mut V) -> Option<K>) {
        let mut entries = Vec::with_capacity(self.0.len());
        entries
            .extend(self.0.drain(..).filter_map(|(key, mut entry)| Some((moved(key, &mut entry.1)?, entry))));
        self.0.extend(entries);
    }

    pub fn insert(&mut self, key: K, revision: Revision, value: V) {
        self.0.insert(key, (revision, value));
    }
}
