//! Finds any of thousands of markers in one pass, by the prefix that they share.

use std::ops::Range;

use memchr::memmem::Finder;
use rustc_hash::FxHashMap;

pub struct Markers<'a, Value> {
    values: &'a FxHashMap<String, Value>,
    prefix: Finder<'a>,
    /// Longest first, so that a marker wins over one that it starts with.
    lengths: Vec<usize>,
}

impl<'a, Value> Markers<'a, Value> {
    pub fn new(values: &'a FxHashMap<String, Value>) -> Self {
        let shared =
            |left: &'a [u8], right: &'a [u8]| &left[..left.iter().zip(right).take_while(|(a, b)| a == b).count()];
        let prefix = values.keys().map(String::as_bytes).reduce(shared).unwrap_or_default();
        let mut lengths: Vec<usize> = values.keys().map(String::len).filter(|&length| length > 0).collect();
        lengths.sort_unstable_by(|left, right| right.cmp(left));
        lengths.dedup();
        Self { values, prefix: Finder::new(prefix), lengths }
    }

    /// In order, and without overlaps.
    pub fn find(&self, text: &str) -> Vec<(Range<usize>, &'a Value)> {
        let mut found = Vec::new();
        let mut from = 0;
        while !self.lengths.is_empty()
            && let Some(offset) = text.as_bytes().get(from..).and_then(|rest| self.prefix.find(rest))
        {
            let start = from + offset;
            let marker = self.lengths.iter().find_map(|length| {
                let range = start..start + length;
                Some((range.clone(), self.values.get(text.get(range)?)?))
            });
            from = marker.as_ref().map_or(start + 1, |(range, _)| range.end);
            found.extend(marker);
        }
        found
    }
}
