//! A stable sort that is compiled once. Each use of the standard one adds 13 kB of code to every
//! user's build, which only the hottest lists repay.

use std::cmp::Ordering;

pub(crate) trait SortShared<T> {
    /// Orders the items as `sort_by_key` would.
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    /// Orders the items as `sort_by` would.
    fn order_with(&mut self, compare: impl Fn(&T, &T) -> Ordering);
}

impl<T> SortShared<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_with(|a, b| key(a).cmp(&key(b)));
    }

    fn order_with(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let swaps = sorting_swaps(self.len(), &|i, j| compare(&self[i], &self[j]));
        for (i, j) in swaps.into_iter().enumerate() {
            self.swap(i, j);
        }
    }
}

/// For each place in turn, the one to swap it with so that a list ends up sorted. Empty if it is.
fn sorting_swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..length).all(|i| compare(i - 1, i).is_le()) {
        return Vec::new();
    }
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&i, &j| compare(i, j));
    for place in 0..length {
        // An earlier swap has moved the item that was at an earlier place.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::SortShared;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        for length in 0..200u32 {
            let items = (0..length).map(|i| ((i * i * 37 + length * i) % 23, i));
            let (mut ours, mut standard) = (Vec::from_iter(items.clone()), Vec::from_iter(items));
            ours.order_by(|item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
