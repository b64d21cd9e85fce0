//! Standard decorators, which no engine runs yet and oxc does not lower. The second addon does.

use std::{
    ffi::c_void,
    hash::{Hash, Hasher},
    sync::{Arc, OnceLock},
};

use oxc::{
    allocator::Allocator,
    ast::ast::{AccessorProperty, Decorator, Program},
    ast_visit::{Visit, VisitMut},
    codegen::{Codegen, CodegenOptions},
    span::{SPAN, Span},
};
use serde::Deserialize;
use vivace_source::{Diagnostic, LineIndex, SourceMap};

use crate::{Result, parse::parse, transform::print};

type Receive = unsafe extern "C" fn(*mut c_void, *const u8, usize);
type Entry = unsafe extern "C" fn(*const u8, usize, *mut c_void, Receive);

/// Holds the path of the addon.
#[derive(Debug, Clone, Deserialize)]
pub(crate) struct DecoratorLowering(Arc<str>);

/// Where the package is installed does not change the result.
impl Hash for DecoratorLowering {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

#[derive(Deserialize)]
enum Answer {
    Ok { code: String, map: String },
    Err { message: String },
}

impl DecoratorLowering {
    pub fn is_needed(program: &Program) -> bool {
        let bytes = program.source_text.as_bytes();
        let in_comment = |at: u32| {
            let next = program.comments.partition_point(|comment| comment.span.end <= at);
            program.comments.get(next).is_some_and(|comment| comment.span.start <= at)
        };
        let could_start = |at: usize| (at == 0 || !b"'\"`".contains(&bytes[at - 1])) && !in_comment(at as u32);
        let mut search = Search(false);
        if memchr::memchr_iter(b'@', bytes).chain(memchr::memmem::find_iter(bytes, b"accessor ")).any(could_start) {
            search.visit_program(program);
        }
        search.0
    }

    /// Replaces plain JavaScript by its lowered form, whose spans lead to the same source.
    pub fn run<'a>(&self, allocator: &'a Allocator, id: &str, program: &mut Program<'a>) -> Result<()> {
        let failed = |reason: String| {
            vec![Diagnostic::error("TRANSFORM_ERROR", format!("Decorators cannot be lowered: {reason}")).in_file(id)]
        };
        let printed = print(Codegen::new(), CodegenOptions::default(), program, Some(id));
        let (code, map) = self.call(&printed.code).map_err(failed)?;
        let map = SourceMap::from_json(&map).map_err(failed)?.compose(&printed.map.unwrap_or_default());
        let code = allocator.alloc_str(&code);
        let mut lowered = parse(allocator, id, code, program.source_type)?.program;
        let source = program.source_text;
        Relocate { map, source, generated: LineIndex::new(code), original: LineIndex::new(source) }
            .visit_statements(&mut lowered.body);
        program.body = lowered.body;
        program.comments.clear();
        Ok(())
    }

    fn call(&self, code: &str) -> std::result::Result<(String, String), String> {
        static LIBRARY: OnceLock<std::result::Result<libloading::Library, String>> = OnceLock::new();
        unsafe extern "C" fn receive(answer: *mut c_void, bytes: *const u8, length: usize) {
            // SAFETY: `answer` is the vector passed below, and the addon gives `length` readable bytes.
            unsafe { (*answer.cast::<Vec<u8>>()).extend_from_slice(std::slice::from_raw_parts(bytes, length)) };
        }
        let open = || {
            // SAFETY: the file is this package's own addon, and it is never unloaded.
            let library = unsafe { libloading::Library::new(&*self.0) };
            library.map_err(|error| format!("{} did not load ({error})", self.0))
        };
        let library = LIBRARY.get_or_init(open).as_ref()?;
        let mut answer: Vec<u8> = Vec::new();
        // SAFETY: `Entry` is the signature of this function in `vivace_napi_legacy`.
        unsafe {
            let entry = library.get::<Entry>(b"vivace_lower_decorators\0").map_err(|error| error.to_string())?;
            entry(code.as_ptr(), code.len(), (&raw mut answer).cast(), receive);
        }
        match serde_json::from_slice(&answer).map_err(|error| error.to_string())? {
            Answer::Ok { code, map } => Ok((code, map)),
            Answer::Err { message } => Err(message),
        }
    }
}

struct Search(bool);

impl<'a> Visit<'a> for Search {
    fn visit_decorator(&mut self, _: &Decorator<'a>) {
        self.0 = true;
    }

    fn visit_accessor_property(&mut self, _: &AccessorProperty<'a>) {
        self.0 = true;
    }
}

struct Relocate<'s> {
    map: SourceMap,
    source: &'s str,
    generated: LineIndex<'s>,
    original: LineIndex<'s>,
}

impl VisitMut<'_> for Relocate<'_> {
    /// A node gets the span of the first word that it came from.
    fn visit_span(&mut self, span: &mut Span) {
        let (line, column) = self.generated.position(span.start);
        *span = self.map.lookup(line, column).map_or(SPAN, |origin| {
            let start = self.original.offset(origin.source_line, origin.source_column);
            let rest = &self.source[start as usize..];
            let word = rest.find(|it: char| !(it.is_alphanumeric() || it == '_' || it == '$')).unwrap_or(rest.len());
            Span::sized(start, rest.ceil_char_boundary(word.max(1).min(rest.len())) as u32)
        });
    }
}
