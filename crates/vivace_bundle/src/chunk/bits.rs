//! A set of nodes.

use crate::link::nodes::NodeIdx;

#[derive(Clone, PartialEq, Eq)]
pub struct NodeSet(Vec<u64>);

impl NodeSet {
    pub fn new(nodes: usize) -> Self {
        Self(vec![0; nodes.div_ceil(64)])
    }

    pub fn has(&self, node: NodeIdx) -> bool {
        self.0[node.index() / 64] >> (node.index() % 64) & 1 == 1
    }

    /// Returns whether the node is new.
    pub fn add(&mut self, node: NodeIdx) -> bool {
        let is_new = !self.has(node);
        self.0[node.index() / 64] |= 1 << (node.index() % 64);
        is_new
    }

    pub fn union(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(left, right)| left | right).collect())
    }

    /// Keeps what `other` has too, and returns whether that removed anything.
    pub fn intersect(&mut self, other: &Self) -> bool {
        self.0.iter_mut().zip(&other.0).fold(false, |changed, (left, right)| {
            let before = std::mem::replace(left, *left & right);
            changed | (before != *left)
        })
    }

    /// The nodes that `other` lacks.
    pub fn without<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = NodeIdx> + 'a {
        self.0.iter().zip(&other.0).enumerate().flat_map(|(index, (left, right))| {
            let nonzero = |word: u64| (word != 0).then_some(word);
            let words = std::iter::successors(nonzero(left & !right), move |word| nonzero(word & (word - 1)));
            words.map(move |word| NodeIdx::new(index * 64 + word.trailing_zeros() as usize))
        })
    }
}
