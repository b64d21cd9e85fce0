use rustc_hash::FxHashMap;

use super::Part;

/// The local names of one sheet, in the order of their first use.
pub(super) struct Names<'a> {
    original: &'a str,
    hash: String,
    line_breaks: Vec<usize>,
    indexes: FxHashMap<&'a str, usize>,
    exports: Vec<(String, Vec<Part>)>,
}

impl<'a> Names<'a> {
    pub fn new(original: &'a str) -> Self {
        let line_breaks = memchr::memchr2_iter(b'\n', b'\r', original.as_bytes()).collect();
        Self { original, hash: short_hash(original), line_breaks, indexes: FxHashMap::default(), exports: Vec::new() }
    }

    /// `_name_hash_line`. Snapshots and visual tests of existing projects hold these names, so they match Vite's.
    pub fn scoped(&mut self, name: &'a str) -> &str {
        let index = *self.indexes.entry(name).or_insert_with(|| {
            let mention = memchr::memmem::find(self.original.as_bytes(), format!(".{name}").as_bytes());
            let offset = mention.unwrap_or(self.original.len().saturating_sub(1));
            let line = self.line_breaks.partition_point(|&line_break| line_break < offset) + 1;
            self.exports.push((name.to_owned(), vec![Part::Own(format!("_{name}_{}_{line}", self.hash))]));
            self.exports.len() - 1
        });
        self.exports[index].1[0].own_name().unwrap_or(name)
    }

    pub fn parts(&self, name: &str) -> Option<&[Part]> {
        Some(&self.exports[*self.indexes.get(name)?].1)
    }

    pub fn extend(&mut self, name: &str, more: &[Part]) {
        let parts = &mut self.exports[self.indexes[name]].1;
        for part in more {
            if !parts.contains(part) {
                parts.push(part.clone());
            }
        }
    }

    pub fn into_exports(self) -> Vec<(String, Vec<Part>)> {
        self.exports
    }
}

/// The first five base-36 digits of Bernstein's hash, taken from the end of the text.
fn short_hash(text: &str) -> String {
    let mut hash = text.chars().rev().fold(5381_u32, |hash, character| {
        let mut buffer = [0; 2];
        let units = character.encode_utf16(&mut buffer);
        units.iter().rev().fold(hash, |hash, &unit| hash.wrapping_mul(33) ^ u32::from(unit))
    });
    let mut digits = Vec::new();
    while hash > 0 || digits.is_empty() {
        digits.extend(char::from_digit(hash % 36, 36));
        hash /= 36;
    }
    digits.iter().rev().take(5).collect()
}
