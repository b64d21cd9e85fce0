//! Rendered chunks from the linker to the disk. JavaScript decides names and edits; the text stays here.

pub mod disk;
mod gzip;
mod hash;
mod map_file;
mod markers;
mod text;

use std::{ops::Range, sync::Arc};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use vivace_cache::{Cache, Key};
use vivace_compile::{MinifyOptions, minify};
use vivace_source::{Diagnostic, SourceMap};

pub use gzip::gzip_sizes;
pub use hash::{HashRequest, content_digest};
pub use map_file::MapFile;
pub use markers::Markers;
pub use text::{MapChange, Text};

use crate::plan::RenderedChunk;

#[derive(Default)]
pub struct Chunks {
    pub texts: Vec<Text>,
    /// Each chunk as it was rendered, and the part that each of its modules gave.
    rendered: Vec<(Arc<String>, Vec<Range<usize>>)>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Edit {
    pub chunk: usize,
    pub markers: FxHashMap<String, String>,
    /// Goes after the hashbang, leading comments and directives.
    pub intro: String,
    /// Goes after the hashbang.
    pub banner: String,
    pub footer: String,
}

impl Chunks {
    pub fn new(chunks: Vec<RenderedChunk>) -> Self {
        let (texts, rendered) = chunks
            .into_iter()
            .map(|chunk| {
                let code = Arc::new(chunk.code);
                (Text::new(Arc::clone(&code), chunk.map), (code, chunk.module_ranges))
            })
            .unzip();
        Self { texts, rendered }
    }

    pub fn module_code(&self, chunk: usize, position: usize) -> &str {
        let (code, ranges) = &self.rendered[chunk];
        ranges.get(position).and_then(|range| code.get(range.clone())).unwrap_or_default()
    }

    /// At most one edit for each chunk.
    pub fn edit(&mut self, edits: Vec<Edit>) {
        let apply = |text: &mut Text, edit: &Edit| {
            text.replace_markers(&Markers::new(&edit.markers));
            text.add(&edit.banner, &edit.intro, &edit.footer);
        };
        // Hooks edit one chunk at a time, which must not cost a pass over all.
        if let [edit] = edits.as_slice() {
            return apply(&mut self.texts[edit.chunk], edit);
        }
        let edits: FxHashMap<usize, Edit> = edits.into_iter().map(|edit| (edit.chunk, edit)).collect();
        self.texts.par_iter_mut().enumerate().for_each(|(index, text)| {
            if let Some(edit) = edits.get(&index) {
                apply(text, edit);
            }
        });
    }

    /// Minifies each chunk as a whole. `names` are for messages.
    pub fn minify(&mut self, names: &[String], options: &MinifyOptions, cache: Option<&Cache>) -> Vec<Diagnostic> {
        let minify_one = |(text, name): (&mut Text, &String)| match minify_cached(name, &text.body(), options, cache) {
            Ok((code, map)) => {
                text.replace_code(code, map.map_or(MapChange::Unmoved, MapChange::Mapped));
                Vec::new()
            }
            Err(errors) => errors,
        };
        self.texts.par_iter_mut().zip(names).with_max_len(1).flat_map_iter(minify_one).collect()
    }

    /// A digest for each chunk that covers its text and that of every chunk whose placeholder it can reach.
    pub fn digests(&self, request: &HashRequest) -> Vec<String> {
        hash::chunk_digests(&self.texts, request)
    }

    pub fn replace_everywhere(&mut self, markers: &FxHashMap<String, String>) {
        let markers = Markers::new(markers);
        self.texts.par_iter_mut().for_each(|text| text.replace_markers(&markers));
    }
}

fn minify_cached(
    name: &str,
    code: &str,
    options: &MinifyOptions,
    cache: Option<&Cache>,
) -> Result<(String, Option<SourceMap>), Vec<Diagnostic>> {
    let cached = cache.map(|cache| (cache, Key::of(&("minified chunk", format!("{options:?}"), code))));
    if let Some(found) = cached.and_then(|(cache, key)| cache.get(key)) {
        return Ok(found);
    }
    let minified = minify(name, code, options)?;
    // Only the positions matter: the one source is the chunk.
    let positions = |map| SourceMap { sources: vec![String::new()], contents: vec![None], ..map };
    let result = (minified.code, minified.map.map(positions));
    cached.inspect(|(cache, key)| cache.put(*key, &result));
    Ok(result)
}
