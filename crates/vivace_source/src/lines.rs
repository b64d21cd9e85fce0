/// Converts between byte offsets and the lines and UTF-16 columns of source maps, all counted from 0.
pub struct LineIndex<'a> {
    text: &'a str,
    starts: Vec<u32>,
}

impl<'a> LineIndex<'a> {
    pub fn new(text: &'a str) -> Self {
        let breaks = memchr::memchr_iter(b'\n', text.as_bytes()).map(|index| index as u32 + 1);
        Self { text, starts: std::iter::once(0).chain(breaks).collect() }
    }

    pub fn position(&self, offset: u32) -> (u32, u32) {
        let offset = self.text.floor_char_boundary(offset as usize);
        let line = self.starts.partition_point(|&start| start as usize <= offset) - 1;
        (line as u32, utf16_len(&self.text[self.starts[line] as usize..offset]))
    }

    /// Clamps a position that lies past the end of its line or of the text.
    pub fn offset(&self, line: u32, column: u32) -> u32 {
        let Some(&start) = self.starts.get(line as usize) else { return self.text.len() as u32 };
        let mut units = 0;
        let before = self.text[start as usize..].chars().take_while(|&character| {
            units += character.len_utf16() as u32;
            character != '\n' && units <= column
        });
        start + before.map(char::len_utf8).sum::<usize>() as u32
    }
}

pub(crate) fn utf16_len(text: &str) -> u32 {
    (if text.is_ascii() { text.len() } else { text.encode_utf16().count() }) as u32
}
