//! Every way to cut or combine lists.

/// Every way to cut a sequence into `count` parts, which may be empty.
pub fn splits<T: Clone>(items: &[T], count: usize) -> Vec<Vec<Vec<T>>> {
    if count == 1 {
        return vec![vec![items.to_vec()]];
    }
    let with_first = |cut: usize| {
        splits(&items[cut..], count - 1)
            .into_iter()
            .map(move |rest| [vec![items[..cut].to_vec()], rest].concat())
    };
    (0..=items.len()).flat_map(with_first).collect()
}

/// Every way to take one from each list, unless there are more than `most`.
pub fn product<T: Clone>(lists: impl IntoIterator<Item = Vec<T>>, most: usize) -> Option<Vec<Vec<T>>> {
    lists.into_iter().try_fold(vec![vec![]], |heads: Vec<Vec<T>>, list| {
        (heads.len() * list.len() <= most).then_some(())?;
        let extended = heads
            .iter()
            .flat_map(|head| list.iter().map(|last| head.iter().chain([last]).cloned().collect()));
        Some(extended.collect())
    })
}
