//! A chunk's code and source map, kept in step through every edit.

use std::{ops::Range, sync::Arc};

use vivace_source::{Mapping, SourceMap, map::data_url};

use super::{MapFile, Markers};

pub struct Text {
    body: Arc<String>,
    pub map: Option<SourceMap>,
    pub map_file: MapFile,
}

/// What a step says about the positions in the code that it returns.
pub enum MapChange {
    Unmoved,
    Mapped(SourceMap),
}

const INLINE_MAP: &str = "//# sourceMappingURL=";

impl Text {
    pub fn new(body: Arc<String>, map: Option<SourceMap>) -> Self {
        Self { body, map, map_file: MapFile::default() }
    }

    /// The code without an inline map.
    pub fn body(&self) -> Arc<String> {
        Arc::clone(&self.body)
    }

    /// An inline map is added on reading, so that it follows the edits made after the chunk was named.
    pub fn code(&self) -> Arc<String> {
        if !self.map_file.inline {
            return self.body();
        }
        Arc::new([&self.body, INLINE_MAP, &data_url(&self.map_parts().concat())].concat())
    }

    /// The map's JSON, in pieces.
    pub fn map_parts(&self) -> Vec<String> {
        self.map.as_ref().map_or_else(Vec::new, |map| self.map_file.json_parts(map))
    }

    pub fn replace_code(&mut self, mut code: String, change: MapChange) {
        if self.map_file.inline {
            let comment = &self.code()[self.body.len()..];
            self.map_file.inline = code.ends_with(comment);
            code.truncate(code.len() - if self.map_file.inline { comment.len() } else { 0 });
        }
        self.body = Arc::new(code);
        if let (MapChange::Mapped(later), Some(earlier)) = (change, &self.map) {
            self.map = Some(later.compose(earlier));
        }
    }

    pub fn replace_markers(&mut self, markers: &Markers<String>) {
        let edits: Vec<_> = markers.find(&self.body).into_iter().map(|(range, text)| (range, text.as_str())).collect();
        self.splice(&edits);
    }

    /// The footer starts on a line of its own.
    pub fn add(&mut self, banner: &str, intro: &str, footer: &str) {
        let top = if self.body.starts_with("#!") { line_end(&self.body, 0) } else { 0 };
        let first_statement = skip_prologue(&self.body, top);
        let end = self.body.len();
        let line_break = if footer.is_empty() || self.body.ends_with('\n') { "" } else { "\n" };
        let edits = [(top, banner), (first_statement, intro), (end, line_break), (end, footer)];
        let edits: Vec<_> =
            edits.iter().filter(|(_, text)| !text.is_empty()).map(|&(at, text)| (at..at, text)).collect();
        self.splice(&edits);
    }

    /// `edits` are in order and do not overlap.
    fn splice(&mut self, edits: &[(Range<usize>, &str)]) {
        if edits.is_empty() {
            return;
        }
        let old = self.body.as_str();
        let moves_code = |(range, text): &(Range<usize>, &str)| {
            range.start < old.len() && Position::default().after(&old[range.clone()]) != Position::default().after(text)
        };
        if let Some(map) = self.map.as_mut().filter(|_| edits.iter().any(moves_code)) {
            shift_mappings(&mut map.mappings, old, edits);
        }
        let mut new = String::with_capacity(old.len() + edits.iter().map(|(_, text)| text.len()).sum::<usize>());
        let mut copied = 0;
        for (range, text) in edits {
            new.extend([&old[copied..range.start], text]);
            copied = range.end;
        }
        new.push_str(&old[copied..]);
        self.body = Arc::new(new);
    }
}

fn line_end(code: &str, from: usize) -> usize {
    code[from..].find('\n').map_or(code.len(), |offset| from + offset + 1)
}

/// The offset after the comments and directives that start at `offset`.
fn skip_prologue(code: &str, mut offset: usize) -> usize {
    loop {
        let rest = code[offset..].trim_start();
        let start = code.len() - rest.len();
        let end = match rest.as_bytes() {
            [b'/', b'/', ..] => rest.find('\n').map(|end| end + 1),
            [b'/', b'*', ..] if !rest.starts_with("/* @__") && !rest.starts_with("/*@__") => {
                rest.find("*/").map(|end| end + 2)
            }
            [quote @ (b'"' | b'\''), ..] => {
                rest[1..].find(char::from(*quote)).map(|end| end + 3).filter(|&end| rest.get(end - 1..end) == Some(";"))
            }
            _ => None,
        };
        match end {
            Some(end) => offset = start + end,
            None => return start,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Position {
    line: u32,
    column: u32,
}

impl Position {
    fn after(self, text: &str) -> Self {
        let width = |text: &str| (if text.is_ascii() { text.len() } else { text.encode_utf16().count() }) as u32;
        match memchr::memrchr(b'\n', text.as_bytes()) {
            Some(last) => {
                let lines = memchr::memchr_iter(b'\n', text.as_bytes()).count() as u32;
                Self { line: self.line + lines, column: width(&text[last + 1..]) }
            }
            None => Self { column: self.column + width(text), ..self },
        }
    }

    /// Where this position lands when `from`, which is not after it, moves to `to`.
    fn moved(self, from: Self, to: Self) -> Self {
        let column = if self.line == from.line { self.column - from.column + to.column } else { self.column };
        Self { line: self.line - from.line + to.line, column }
    }
}

fn shift_mappings(mappings: &mut [Mapping], old: &str, edits: &[(Range<usize>, &str)]) {
    let place = |mapping: &Mapping| Position { line: mapping.line, column: mapping.column };
    let put = |mapping: &mut Mapping, to: Position| (mapping.line, mapping.column) = (to.line, to.column);
    // The end of the last edit, before and after.
    let (mut old_end, mut new_end, mut offset) = (Position::default(), Position::default(), 0);
    let mut mappings = mappings.iter_mut().peekable();
    for (range, text) in edits {
        let start = old_end.after(&old[offset..range.start]);
        let end = start.after(&old[range.clone()]);
        while let Some(mapping) = mappings.next_if(|mapping| place(mapping) < end) {
            put(mapping, place(mapping).min(start).moved(old_end, new_end));
        }
        (new_end, old_end, offset) = (start.moved(old_end, new_end).after(text), end, range.end);
    }
    mappings.for_each(|mapping| put(mapping, place(mapping).moved(old_end, new_end)));
}
