use std::ops::Range;

/// Builds a changed copy of a text from replacements given in order.
pub(crate) struct Edits<'a> {
    source: &'a str,
    copied: usize,
    text: String,
}

impl<'a> Edits<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, copied: 0, text: String::with_capacity(source.len()) }
    }

    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        self.text.push_str(&self.source[self.copied..range.start.max(self.copied)]);
        self.text.push_str(text);
        self.copied = range.end;
    }

    pub fn finish(mut self) -> String {
        self.text.push_str(&self.source[self.copied..]);
        self.text
    }
}
