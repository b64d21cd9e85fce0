//! A chunk's source map as a file.

use rayon::prelude::*;
use serde::Deserialize;
use vivace_source::{SourceMap, map::encode_mappings, write_json_string};

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct MapFile {
    pub file: String,
    pub inline: bool,
    pub debug_id: Option<String>,
    /// Stands in for the map's own.
    pub sources: Option<Vec<String>>,
    /// `None` lists the sources in `node_modules`.
    pub ignore_list: Option<Vec<usize>>,
}

/// Sources in one piece of work.
const BATCH: usize = 256;

impl MapFile {
    /// Pieces are made in parallel and never joined: one chunk's map is often most of what a build writes.
    pub fn json_parts(&self, map: &SourceMap) -> Vec<String> {
        let mappings = || {
            let mut json = String::with_capacity(map.mappings.len() * 6);
            json.push_str(",\"mappings\":\"");
            encode_mappings(&map.mappings, &mut json);
            json.push('"');
            json
        };
        let (mappings, mut parts) = rayon::join(mappings, || contents(map));
        parts.insert(0, self.head(map));
        parts.extend([mappings, self.tail(map)]);
        if map.sources.len() < BATCH { vec![parts.concat()] } else { parts }
    }

    fn head(&self, map: &SourceMap) -> String {
        let mut json = String::from("{\"version\":3,\"file\":");
        write_json_string(&self.file, &mut json);
        for (key, list) in [("names", &map.names), ("sources", self.sources.as_ref().unwrap_or(&map.sources))] {
            json.extend([",\"", key, "\":["]);
            write_items(list.iter().map(|item| Some(item.as_str())), true, &mut json);
            json.push(']');
        }
        json
    }

    fn tail(&self, map: &SourceMap) -> String {
        let in_packages =
            || (0..map.sources.len()).filter(|&index| map.sources[index].contains("node_modules")).collect();
        let ignored = self.ignore_list.clone().unwrap_or_else(in_packages);
        let mut json = String::new();
        if !ignored.is_empty() {
            json.push_str(&format!(",\"x_google_ignoreList\":{}", serde_json::json!(ignored)));
        }
        if let Some(id) = &self.debug_id {
            json.push_str(",\"debugId\":");
            write_json_string(id, &mut json);
        }
        json + "}"
    }

    /// Makes absolute sources relative to `folder`, where the map will lie. Both use forward slashes.
    pub fn relate_sources(map: &mut SourceMap, folder: &str) {
        let folder: Vec<&str> = folder.trim_end_matches('/').split('/').collect();
        for source in &mut map.sources {
            // The first segment is empty, or a drive. Virtual ids and other drives share none.
            let shared = source.split('/').zip(&folder).take_while(|(left, right)| left == *right).count();
            let skipped: usize = folder[..shared].iter().map(|segment| segment.len() + 1).sum();
            *source = match source.get(skipped..) {
                Some(rest) if shared > 0 => "../".repeat(folder.len() - shared) + rest,
                _ => source.trim_start_matches('\0').to_owned(),
            };
        }
    }
}

fn contents(map: &SourceMap) -> Vec<String> {
    if map.contents.len() < map.sources.len() {
        return Vec::new();
    }
    let batches = map.contents.par_chunks(BATCH).enumerate().map(|(index, batch)| {
        let size: usize = batch.iter().flatten().map(|content| content.len()).sum();
        let mut json = String::with_capacity(size + size / 8);
        write_items(batch.iter().map(Option::as_deref), index == 0, &mut json);
        json
    });
    let mut parts = vec![String::from(",\"sourcesContent\":[")];
    parts.par_extend(batches);
    parts.push(String::from("]"));
    parts
}

fn write_items<'a>(items: impl Iterator<Item = Option<&'a str>>, starts_list: bool, json: &mut String) {
    for (index, item) in items.enumerate() {
        if index > 0 || !starts_list {
            json.push(',');
        }
        match item {
            Some(text) => write_json_string(text, json),
            None => json.push_str("null"),
        }
    }
}
