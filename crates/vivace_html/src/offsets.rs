//! Converts byte offsets to the offsets of a JavaScript string.

pub(crate) struct Utf16Offsets {
    /// For each non-ASCII character, where it ends and how many more bytes than units the text has up to there.
    surplus: Vec<(usize, usize)>,
}

impl Utf16Offsets {
    pub(crate) fn new(text: &str) -> Self {
        let mut surplus = Vec::new();
        if !text.is_ascii() {
            let mut total = 0;
            for (start, character) in text.char_indices().filter(|(_, character)| !character.is_ascii()) {
                total += character.len_utf8() - character.len_utf16();
                surplus.push((start + character.len_utf8(), total));
            }
        }
        Self { surplus }
    }

    pub(crate) fn of(&self, byte: usize) -> usize {
        let before = self.surplus.partition_point(|&(end, _)| end <= byte);
        byte - before.checked_sub(1).map_or(0, |last| self.surplus[last].1)
    }
}
