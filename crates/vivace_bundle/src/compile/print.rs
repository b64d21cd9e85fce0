//! Prints the tree once, and cuts the text into parts, holes and tokens.

use std::{iter::Peekable, path::PathBuf};

use memchr::memmem;
use oxc::{
    allocator::{Allocator, TakeIn},
    ast::{ast::*, builder::AstBuilder},
    codegen::{Codegen, CodegenOptions, CommentOptions, LegalComment},
    semantic::Scoping,
    span::SPAN,
};

use super::{mangle::PrivateNames, markers::Markers};
use crate::{
    facts::{Facts, Name, Part},
    fragment::{Fragment, Hole, HoleKind, Token, TokenWriter},
    options::CompileOptions,
};

pub fn print<'a>(
    arena: &'a Allocator,
    program: &mut Program<'a>,
    scoping: Scoping,
    private_names: Option<PrivateNames>,
    markers: &mut Markers<'a>,
    facts: &mut Facts,
    options: &CompileOptions,
) -> Fragment {
    if facts.parts.is_empty() {
        return Fragment::default();
    }
    if !facts.is_commonjs {
        let (builder, boundary) = (AstBuilder::new(arena), markers.boundary());
        for (index, statement) in program.body.take_in(&builder).into_iter().enumerate() {
            if index > 0 {
                let marker = Expression::new_identifier(SPAN, boundary, &builder);
                program.body.push(Statement::new_expression_statement(SPAN, marker, &builder));
            }
            program.body.push(statement);
        }
    }
    let legal = if options.legal_comments { LegalComment::Inline } else { LegalComment::None };
    let codegen = CodegenOptions {
        minify: options.minify,
        comments: CommentOptions { normal: false, jsdoc: !options.minify, annotation: !options.minify, legal },
        source_map_path: options.sourcemap.then(PathBuf::new),
        initial_indent: u32::from(facts.is_commonjs && !options.minify),
        ..CodegenOptions::default()
    };
    let printer = Codegen::new().with_options(codegen).with_scoping(Some(scoping));
    let printed = printer.with_private_member_mappings(private_names).build(program);

    let mut fragment = Fragment { text: String::with_capacity(printed.code.len()), ..Fragment::default() };
    let mut tokens = Vec::new();
    if let Some(map) = &printed.map {
        fragment.names = map.get_names().map(Name::from).collect();
        tokens = tokens_by_offset(&printed.code, map);
        fragment.tokens.reserve(tokens.len() * 5);
    }
    let mut cutter = Cutter { code: &printed.code, done: 0, tokens: tokens.into_iter().peekable(), markers, fragment };
    let finder = memmem::Finder::new(markers.prefix.as_bytes());
    for part in &mut facts.parts {
        cutter.cut_part(part, &finder);
    }
    let mut fragment = cutter.fragment;
    fragment.text.shrink_to_fit();
    fragment.tokens.shrink_to_fit();
    fragment.holes.shrink_to_fit();
    fragment
}

/// The map's tokens, with byte offsets into `code` as their positions.
fn tokens_by_offset(code: &str, map: &oxc_sourcemap::SourceMap) -> Vec<Token> {
    let is_plain = code.is_ascii() && !code.contains('\r');
    let (mut offset, mut line, mut column) = (0, 0, 0);
    let convert = |token: oxc_sourcemap::Token| {
        let goal = (token.get_dst_line(), token.get_dst_col());
        while (line, column) < goal {
            if is_plain && line == goal.0 {
                offset += (goal.1 - column) as usize;
                column = goal.1;
                break;
            }
            let Some(character) = code[offset..].chars().next() else { break };
            offset += character.len_utf8();
            match character {
                '\r' if code[offset..].starts_with('\n') => {}
                '\n' | '\r' | '\u{2028}' | '\u{2029}' => (line, column) = (line + 1, 0),
                _ => column += character.len_utf16() as u32,
            }
        }
        let name = token.get_name_id().map_or(0, |name| name + 1);
        Token { position: offset as u32, line: token.get_src_line(), column: token.get_src_col(), name }
    };
    map.get_tokens().map(convert).collect()
}

struct Cutter<'c, 'a> {
    code: &'c str,
    /// How much of `code` has been consumed.
    done: usize,
    tokens: Peekable<std::vec::IntoIter<Token>>,
    markers: &'c Markers<'a>,
    fragment: Fragment,
}

impl Cutter<'_, '_> {
    fn cut_part(&mut self, part: &mut Part, finder: &memmem::Finder) {
        let Fragment { text, holes, tokens: packed, .. } = &mut self.fragment;
        (part.text.start, part.holes.start, part.tokens.start) =
            (text.len() as u32, holes.len() as u32, packed.len() as u32);
        let mut writer = TokenWriter::new(packed, part.text.start + part.holes.start);
        loop {
            let (kind, start, end) = next_cut(self.code, self.done, self.markers, finder);
            let position = text.len() + holes.len();
            while let Some(token) = self.tokens.next_if(|token| (token.position as usize) < end) {
                let offset = token.position as usize;
                if offset < start || (offset == start && kind.is_some()) {
                    writer.push(Token { position: (position + offset.saturating_sub(self.done)) as u32, ..token });
                }
            }
            text.push_str(&self.code[self.done..start]);
            self.done = end;
            let Some(kind) = kind else { break };
            holes.push(Hole { offset: text.len() as u32, kind });
        }
        (part.text.end, part.holes.end, part.tokens.end) = (text.len() as u32, holes.len() as u32, packed.len() as u32);
    }
}

/// The next hole or the end of the part, with the bytes of `code` that go with it.
fn next_cut(code: &str, done: usize, markers: &Markers, finder: &memmem::Finder) -> (Option<HoleKind>, usize, usize) {
    let mut from = done;
    while let Some(found) = finder.find(&code.as_bytes()[from..]) {
        let start = from + found;
        let Some((kind, length)) = markers.read(&code[start..]) else {
            from = start + 1;
            continue;
        };
        let end = start + length;
        let after = |endings: &[&str]| {
            end + endings.iter().find(|&&ending| code[end..].starts_with(ending)).map_or(0, |ending| ending.len())
        };
        return match kind {
            None => (kind, start, after(&[";\n", ";"])),
            Some(HoleKind::Var { .. }) => (kind, start - "var ".len(), after(&[", ", ","])),
            Some(HoleKind::DynamicImport(_) | HoleKind::Require(_)) => (kind, start, after(&["()"])),
            Some(_) => (kind, start, end),
        };
    }
    (None, code.len(), code.len())
}
