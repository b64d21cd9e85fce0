//! Rendered chunks from the linker to the disk. JavaScript decides names and edits; the text stays here.

mod gzip;
mod hash;
mod map_file;
mod markers;
mod text;

use std::{fs::File, io::Write, ops::Range, sync::Arc};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use vivace_compile::{MinifyOptions, minify};
use vivace_source::Diagnostic;

pub use gzip::gzip_size;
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

#[derive(Debug, Deserialize)]
pub struct WriteRequest {
    pub path: String,
    pub chunk: usize,
    /// The chunk's source map, not its code.
    pub map: bool,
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
        let edits: FxHashMap<usize, Edit> = edits.into_iter().map(|edit| (edit.chunk, edit)).collect();
        self.texts.par_iter_mut().enumerate().for_each(|(index, text)| {
            if let Some(edit) = edits.get(&index) {
                text.replace_markers(&Markers::new(&edit.markers));
                text.add(&edit.banner, &edit.intro, &edit.footer);
            }
        });
    }

    /// Minifies each chunk as a whole. `names` are for messages.
    pub fn minify(&mut self, names: &[String], options: &MinifyOptions) -> Vec<Diagnostic> {
        let minify_one = |(text, name): (&mut Text, &String)| match minify(name, &text.body(), options) {
            Ok(minified) => {
                text.replace_code(minified.code, minified.map.map_or(MapChange::Unmoved, MapChange::Mapped));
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

    /// Returns each file's size. Their folders exist.
    pub fn write(&self, files: &[WriteRequest]) -> Result<Vec<usize>, Diagnostic> {
        let write_one = |request: &WriteRequest| {
            let text = &self.texts[request.chunk];
            let written = if request.map {
                write_parts(&request.path, &text.map_parts())
            } else {
                write_parts(&request.path, &[text.code().as_str()])
            };
            written.map_err(|error| Diagnostic::error("WRITE_FAILED", error.to_string()).in_file(&request.path))
        };
        files.par_iter().map(write_one).collect()
    }
}

fn write_parts(path: &str, parts: &[impl AsRef<[u8]>]) -> std::io::Result<usize> {
    let mut file = File::create(path)?;
    parts.iter().try_for_each(|part| file.write_all(part.as_ref()))?;
    Ok(parts.iter().map(|part| part.as_ref().len()).sum())
}
