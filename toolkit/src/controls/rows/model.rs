//! What tells the rows of a list, a table or a tree apart when they change.

use std::any::Any;
use std::fmt::Debug;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::rc::Rc;

use rustc_hash::FxHashMap;

/// A key takes eight bytes whatever its type. Two of a million share them about once in 40 million lists.
pub(in super::super) fn digest(key: &impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(key)
}

/// Whether an item of one list of items equals an item of another.
type Equals = fn((&dyn Any, usize), (&dyn Any, usize)) -> bool;

#[derive(Default)]
pub(in super::super) struct Model {
    pub len: usize,
    /// Empty where a row is known only by its index.
    keys: Vec<u64>,
    items: Option<(Rc<dyn Any>, Equals)>,
    /// Says which key is used twice. The rows are then known by their indices.
    pub fault: Option<String>,
}

impl Model {
    pub fn counted(len: usize) -> Self {
        Self { len, ..Self::default() }
    }

    pub fn keyed<K: Hash + Debug>(keys: impl ExactSizeIterator<Item = K>) -> Self {
        let mut model = Self { keys: Vec::with_capacity(keys.len()), ..Self::counted(keys.len()) };
        let mut seen = FxHashMap::with_capacity_and_hasher(model.len, Default::default());
        for (index, key) in keys.enumerate() {
            model.keys.push(digest(&key));
            if let Some(first) = seen.insert(model.keys[index], index) {
                let fault = Some(format!("the key {key:?} is used twice, by rows {first} and {index}"));
                return Self { fault, ..Self::counted(model.len) };
            }
        }
        model
    }

    pub fn of<T: PartialEq + 'static, K: Hash + Debug>(items: &Rc<Vec<T>>, key: impl Fn(&T) -> K) -> Self {
        let equals: Equals = |(old, old_index), (new, new_index)| {
            let both = old.downcast_ref::<Vec<T>>().zip(new.downcast_ref::<Vec<T>>());
            both.is_some_and(|(old, new)| old.get(old_index) == new.get(new_index))
        };
        Self { items: Some((items.clone(), equals)), ..Self::keyed(items.iter().map(key)) }
    }

    /// Finds the index that each of its rows has in a new model.
    pub fn moves_to(&self, new: &Self) -> impl Fn(usize) -> Option<usize> {
        let is_keyed = !self.keys.is_empty() && !new.keys.is_empty();
        let indices: FxHashMap<u64, usize> =
            new.keys.iter().copied().zip(0..).take_while(|_| is_keyed).collect();
        move |index| match is_keyed {
            true => indices.get(self.keys.get(index)?).copied(),
            false => (index < new.len).then_some(index),
        }
    }

    /// Whether a row is known to show the same in a new model.
    pub fn shows_same(&self, index: usize, new: &Self, new_index: usize) -> bool {
        let both = self.items.as_ref().zip(new.items.as_ref());
        both.is_some_and(|((old, _), (new, equals))| equals((&**old, index), (&**new, new_index)))
    }
}
