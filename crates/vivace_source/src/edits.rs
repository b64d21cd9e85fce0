//! Changes parts of a text and leaves the rest, and its lines, as they are.

use std::borrow::Cow;

use crate::{Mapping, SourceMap};

/// Replacements by byte range, given in any order.
pub struct Edits<'a> {
    source: &'a str,
    edits: Vec<Edit<'a>>,
}

struct Edit<'a> {
    start: u32,
    end: u32,
    text: Cow<'a, str>,
}

impl<'a> Edits<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, edits: Vec::new() }
    }

    /// An edit that starts inside an earlier replaced range is dropped.
    pub fn replace(&mut self, start: u32, end: u32, text: impl Into<Cow<'a, str>>) {
        self.edits.push(Edit { start, end, text: text.into() });
    }

    /// Insertions at one offset keep their order, and come before a replacement that starts there.
    pub fn insert(&mut self, offset: u32, text: impl Into<Cow<'a, str>>) {
        self.replace(offset, offset, text);
    }

    pub fn is_empty(&self) -> bool {
        self.edits.is_empty()
    }

    pub fn apply(self) -> String {
        self.write(|_, _| {})
    }

    /// The map has a mapping for each word and each other visible character, and no `contents`.
    pub fn apply_with_map(self, id: &str) -> (String, SourceMap) {
        let mut tracker = Tracker::default();
        let code = self.write(|original, replacement| match replacement {
            Some(text) => tracker.replace(original, text),
            None => tracker.keep(original),
        });
        let (sources, contents) = (vec![id.to_owned()], vec![None]);
        (code, SourceMap { sources, contents, names: Vec::new(), mappings: tracker.mappings })
    }

    /// Moves the mappings of `map`, which describes the text before the edits, along with that text.
    pub fn apply_after(self, mut map: SourceMap) -> (String, SourceMap) {
        let (mut before, mut after) = (Cursor::default(), Cursor::default());
        let mut pending = map.mappings.iter_mut().peekable();
        let code = self.write(|original, replacement| {
            let (start, new_start) = (before, after);
            before.pass_all(original);
            after.pass_all(replacement.unwrap_or(original));
            while let Some(mapping) = pending.next_if(|it| (it.line, it.column) < (before.line, before.column)) {
                (mapping.line, mapping.column) = match (replacement, mapping.line - start.line) {
                    (Some(_), _) => (new_start.line, new_start.column),
                    (None, 0) => (new_start.line, new_start.column + mapping.column - start.column),
                    (None, lines) => (new_start.line + lines, mapping.column),
                };
            }
        });
        let past_the_end = pending.count();
        map.mappings.truncate(map.mappings.len() - past_the_end);
        (code, map)
    }

    fn write(mut self, mut on_piece: impl FnMut(&str, Option<&str>)) -> String {
        self.edits.sort_by_key(|edit| (edit.start, edit.end != edit.start));
        let added: usize = self.edits.iter().map(|edit| edit.text.len()).sum();
        let mut code = String::with_capacity(self.source.len() + added);
        let mut done = 0;
        for edit in &self.edits {
            let (start, end) = (edit.start as usize, edit.end as usize);
            if start < done {
                continue;
            }
            on_piece(&self.source[done..start], None);
            on_piece(&self.source[start..end], Some(&edit.text));
            code.push_str(&self.source[done..start]);
            code.push_str(&edit.text);
            done = end;
        }
        on_piece(&self.source[done..], None);
        code.push_str(&self.source[done..]);
        code
    }
}

#[derive(Default)]
struct Tracker {
    generated: Cursor,
    original: Cursor,
    mappings: Vec<Mapping>,
}

#[derive(Default, Clone, Copy)]
struct Cursor {
    line: u32,
    column: u32,
}

impl Cursor {
    fn pass_all(&mut self, text: &str) {
        text.chars().for_each(|character| self.pass(character));
    }

    fn pass(&mut self, character: char) {
        if character == '\n' {
            *self = Self { line: self.line + 1, column: 0 };
        } else {
            self.column += character.len_utf16() as u32;
        }
    }
}

impl Tracker {
    fn keep(&mut self, text: &str) {
        let mut in_word = false;
        for character in text.chars() {
            let is_word = character.is_ascii_alphanumeric() || character == '_' || !character.is_ascii();
            let starts_line = self.generated.column == 0 && character != '\n';
            if starts_line || !(character.is_ascii_whitespace() || (is_word && in_word)) {
                self.mark();
            }
            in_word = is_word;
            self.generated.pass(character);
            self.original.pass(character);
        }
    }

    fn replace(&mut self, original: &str, text: &str) {
        if !original.is_empty() && !text.is_empty() {
            self.mark();
        }
        self.generated.pass_all(text);
        self.original.pass_all(original);
    }

    fn mark(&mut self) {
        self.mappings.push(Mapping {
            line: self.generated.line,
            column: self.generated.column,
            source: 0,
            source_line: self.original.line,
            source_column: self.original.column,
            name: Mapping::NONE,
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kept_text_maps_to_its_old_place() {
        let mut edits = Edits::new("one two\nthree");
        edits.replace(0, 3, "1");
        edits.insert(0, "head\n");
        let (code, map) = edits.apply_with_map("a");
        assert_eq!(code, "head\n1 two\nthree");
        assert_eq!(map.lookup(1, 2).map(|at| (at.source_line, at.source_column)), Some((0, 4)));
        assert_eq!(map.lookup(2, 3).map(|at| (at.source_line, at.source_column)), Some((1, 0)));
        assert!(map.lookup(0, 0).is_none());
    }
}
