//! Compares each pair of named types once, so that shared aliases cost nothing more and recursive
//! ones end.
//!
//! A pair met again inside itself is taken to have no difference: what it has is reported by the
//! outer meeting. A result that rests on that assumption holds only until the outer one finishes,
//! so cycles are tracked as in Tarjan's algorithm for strongly connected components.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// `D` is a difference, and `None` is no difference.
pub struct Memo<K, D> {
    results: FxHashMap<K, State<D>>,
    provisional: Vec<K>,
    visits: usize,
    /// The earliest open visit that the current one rests on.
    rests_on: usize,
}

#[derive(Clone, Copy)]
struct State<D> {
    difference: Option<D>,
    rests_on: usize,
}

const NOTHING: usize = usize::MAX;

/// A comparison under way, to be handed to `Memo::finish`.
pub struct Visit<K> {
    key: K,
    number: usize,
    outer_rests_on: usize,
    provisional_from: usize,
}

impl<K, D> Default for Memo<K, D> {
    fn default() -> Self {
        Self {
            results: FxHashMap::default(),
            provisional: Vec::new(),
            visits: 0,
            rests_on: NOTHING,
        }
    }
}

impl<K: Copy + Eq + Hash, D: Copy> Memo<K, D> {
    /// Starts comparing a pair, or gives the known result as `Err`.
    pub fn start(&mut self, key: K) -> Result<Visit<K>, Option<D>> {
        if let Some(known) = self.results.get(&key) {
            self.rests_on = self.rests_on.min(known.rests_on);
            return Err(known.difference);
        }
        self.visits += 1;
        self.results.insert(key, State { difference: None, rests_on: self.visits });
        Ok(Visit {
            key,
            number: self.visits,
            outer_rests_on: std::mem::replace(&mut self.rests_on, NOTHING),
            provisional_from: self.provisional.len(),
        })
    }

    pub fn mark(&self) -> usize {
        self.provisional.len()
    }

    /// Drops the results since `mark` that rest on an assumption.
    pub fn forget_assumptions(&mut self, mark: usize) {
        for key in self.provisional.drain(mark..) {
            self.results.remove(&key);
        }
    }

    pub fn finish(&mut self, visit: &Visit<K>, difference: Option<D>) {
        if self.rests_on < visit.number {
            self.provisional.push(visit.key);
        } else {
            self.rests_on = NOTHING;
            for key in self.provisional.drain(visit.provisional_from..) {
                let confirmed = self.results.get_mut(&key).filter(|_| difference.is_none());
                match confirmed {
                    Some(state) => state.rests_on = NOTHING,
                    None => _ = self.results.remove(&key),
                }
            }
        }
        self.results.insert(visit.key, State { difference, rests_on: self.rests_on });
        self.rests_on = self.rests_on.min(visit.outer_rests_on);
    }
}

#[cfg(test)]
mod tests {
    use super::Memo;

    fn reaches(memo: &mut Memo<usize, ()>, edges: &[Vec<usize>], node: usize) -> Option<()> {
        let visit = match memo.start(node) {
            Ok(visit) => visit,
            Err(known) => return known,
        };
        let inner = edges[node].iter().filter_map(|&next| reaches(memo, edges, next)).count();
        let found = (node == 0 || inner > 0).then_some(());
        memo.finish(&visit, found);
        found
    }

    #[test]
    fn every_node_that_reaches_the_difference_has_one() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..3000 {
            let edges: Vec<Vec<usize>> = (0..8)
                .map(|_| (0..random.usize(..3)).map(|_| random.usize(..8)).collect())
                .collect();
            let mut expected = [false; 8];
            for _ in 0..8 {
                for node in 0..8 {
                    expected[node] = node == 0 || edges[node].iter().any(|&next| expected[next]);
                }
            }
            let mut memo = Memo::default();
            for node in (0..8).rev() {
                assert_eq!(reaches(&mut memo, &edges, node).is_some(), expected[node], "{edges:?}");
            }
        }
    }
}
