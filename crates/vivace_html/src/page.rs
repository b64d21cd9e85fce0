//! Lists a page's elements in source order. No tree is built, so nesting costs nothing.

use std::convert::Infallible;

use html5gum::{Emitter, Error, State, Tokenizer};
use serde::Serialize;

use crate::offsets::Utf16Offsets;

/// A page that is not HTML at all would otherwise give a problem for every few bytes.
const MAX_PROBLEMS: usize = 20;

/// The elements that matter even without attributes, and whose end tags are looked for.
const PAIRED: [&str; 7] = ["html", "head", "body", "script", "style", "title", "textarea"];

#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Page {
    /// Those that have attributes, and the landmarks and text containers.
    pub elements: Vec<Element>,
    pub doctype_end: Option<usize>,
    pub problems: Vec<Problem>,
}

#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Element {
    /// In lower case.
    pub name: String,
    pub attributes: Vec<Attribute>,
    pub start: usize,
    /// Just past the start tag.
    pub content_start: usize,
    /// The span of the end tag.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_tag: Option<(usize, usize)>,
}

#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Attribute {
    pub name: String,
    /// With character references decoded.
    pub value: String,
    pub start: usize,
    pub name_end: usize,
    /// Past the closing quote, if there is one.
    pub end: usize,
}

#[derive(Debug, Serialize)]
pub struct Problem {
    /// The name that the HTML standard gives to the parse error.
    pub code: &'static str,
    pub offset: usize,
}

pub fn scan_page(html: &str) -> Page {
    let mut page = Page::default();
    let collector = Collector {
        source: html.as_bytes(),
        offsets: Utf16Offsets::new(html),
        page: &mut page,
        position: 0,
        tag_start: 0,
        tag: Tag::default(),
        last_start_tag: Vec::new(),
        unclosed: [None; PAIRED.len()],
        foreign_depth: 0,
    };
    Tokenizer::new_with_emitter(html, collector).for_each(drop);
    page
}

#[derive(Default)]
struct Tag {
    name: Vec<u8>,
    is_end: bool,
    self_closing: bool,
    attributes: Vec<PendingAttribute>,
}

#[derive(Default)]
struct PendingAttribute {
    name: Vec<u8>,
    value: Vec<u8>,
    start: usize,
    value_start: Option<usize>,
}

struct Collector<'a> {
    source: &'a [u8],
    offsets: Utf16Offsets,
    page: &'a mut Page,
    position: usize,
    tag_start: usize,
    tag: Tag,
    last_start_tag: Vec<u8>,
    /// For each of [`PAIRED`], the element that the next such end tag closes.
    unclosed: [Option<usize>; PAIRED.len()],
    /// How many `svg` and `math` elements are open. In them any tag may close itself.
    foreign_depth: usize,
}

impl Collector<'_> {
    fn open_element(&mut self, tag: Tag) -> Option<State> {
        let name = String::from_utf8_lossy(&tag.name).into_owned();
        let is_foreign_root = matches!(name.as_str(), "svg" | "math");
        let is_empty = tag.self_closing && (self.foreign_depth > 0 || is_foreign_root);
        self.foreign_depth += usize::from(is_foreign_root && !is_empty);
        // `noscript` is missing on purpose: the images and style sheets in it are built too.
        let state = match name.as_str() {
            _ if is_empty => None,
            "script" => Some(State::ScriptData),
            "style" | "iframe" | "xmp" | "noembed" | "noframes" => Some(State::RawText),
            "title" | "textarea" => Some(State::RcData),
            "plaintext" => Some(State::PlainText),
            _ => None,
        };

        let paired = PAIRED.iter().position(|paired| *paired == name);
        if let Some(index) = paired.filter(|_| !is_empty) {
            self.unclosed[index].get_or_insert(self.page.elements.len());
        }
        if paired.is_some() || !tag.attributes.is_empty() {
            let attributes = tag.attributes.iter().map(|attribute| self.locate(attribute)).collect();
            let (start, content_start) = (self.offsets.of(self.tag_start), self.offsets.of(self.position));
            self.page.elements.push(Element { name, attributes, start, content_start, end_tag: None });
        }
        self.last_start_tag = tag.name;
        state
    }

    fn close_element(&mut self, name: &[u8]) {
        if matches!(name, b"svg" | b"math") {
            self.foreign_depth = self.foreign_depth.saturating_sub(1);
        }
        let paired = PAIRED.iter().position(|paired| paired.as_bytes() == name);
        if let Some(element) = paired.and_then(|index| self.unclosed[index].take()) {
            self.page.elements[element].end_tag =
                Some((self.offsets.of(self.tag_start), self.offsets.of(self.position)));
        }
    }

    /// The tokenizer reports decoded text, whose length says nothing of the source: the ends are read from there.
    fn locate(&self, attribute: &PendingAttribute) -> Attribute {
        let until = |from: usize, stops: &[u8]| {
            let rest = &self.source[from.min(self.position)..self.position];
            rest.iter().position(|byte| stops.contains(byte)).map_or(self.position, |length| from + length)
        };
        let name_end = until(attribute.start + 1, b"\t\n\x0C\r />=");
        let end = attribute.value_start.map_or(name_end, |start| match self.source[start - 1] {
            quote @ (b'"' | b'\'') => until(start, &[quote]) + 1,
            _ => until(start, b"\t\n\x0C\r >"),
        });
        Attribute {
            name: String::from_utf8_lossy(&attribute.name).into_owned(),
            value: String::from_utf8_lossy(&attribute.value).into_owned(),
            start: self.offsets.of(attribute.start),
            name_end: self.offsets.of(name_end),
            end: self.offsets.of(end),
        }
    }
}

impl Emitter for Collector<'_> {
    type Token = Infallible;

    fn move_position(&mut self, offset: isize) {
        self.position = self.position.saturating_add_signed(offset);
    }

    fn start_open_tag(&mut self) {
        self.tag_start = self.position.saturating_sub(1);
    }

    fn init_start_tag(&mut self) {
        self.tag = Tag::default();
    }

    fn init_end_tag(&mut self) {
        self.tag = Tag { is_end: true, ..Tag::default() };
    }

    fn push_tag_name(&mut self, text: &[u8]) {
        self.tag.name.extend(text);
    }

    fn set_self_closing(&mut self) {
        self.tag.self_closing = true;
    }

    fn init_attribute(&mut self) {
        self.tag.attributes.push(PendingAttribute { start: self.position - 1, ..PendingAttribute::default() });
    }

    fn push_attribute_name(&mut self, text: &[u8]) {
        if let Some(attribute) = self.tag.attributes.last_mut() {
            attribute.name.extend(text);
        }
    }

    fn init_attribute_value(&mut self) {
        if let Some(attribute) = self.tag.attributes.last_mut() {
            attribute.value_start = Some(self.position);
        }
    }

    fn push_attribute_value(&mut self, text: &[u8]) {
        if let Some(attribute) = self.tag.attributes.last_mut() {
            attribute.value.extend(text);
        }
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        let tag = std::mem::take(&mut self.tag);
        if tag.is_end {
            self.close_element(&tag.name);
            return None;
        }
        self.open_element(tag)
    }

    fn emit_current_doctype(&mut self) {
        self.page.doctype_end.get_or_insert(self.offsets.of(self.position));
    }

    fn emit_error(&mut self, error: Error) {
        // `<?xml` and `<?php` are common in pages that work.
        if error != Error::UnexpectedQuestionMarkInsteadOfTagName && self.page.problems.len() < MAX_PROBLEMS {
            let offset = self.offsets.of(self.position.min(self.source.len()).saturating_sub(1));
            self.page.problems.push(Problem { code: error.as_str(), offset });
        }
    }

    fn current_is_appropriate_end_tag_token(&mut self) -> bool {
        self.tag.is_end && self.tag.name == self.last_start_tag
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&mut self) -> bool {
        self.foreign_depth > 0
    }

    fn pop_token(&mut self) -> Option<Infallible> {
        None
    }

    fn set_last_start_tag(&mut self, _: Option<&[u8]>) {}
    fn emit_eof(&mut self) {}
    fn emit_string(&mut self, _: &[u8]) {}
    fn init_comment(&mut self) {}
    fn push_comment(&mut self, _: &[u8]) {}
    fn emit_current_comment(&mut self) {}
    fn init_doctype(&mut self) {}
    fn set_force_quirks(&mut self) {}
    fn push_doctype_name(&mut self, _: &[u8]) {}
    fn set_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn set_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_system_identifier(&mut self, _: &[u8]) {}
}
