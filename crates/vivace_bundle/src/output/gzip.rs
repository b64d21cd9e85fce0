//! The compressed sizes that a build reports.

use flate2::{Compress, Compression, FlushCompress, Status};
use rayon::prelude::*;
use vivace_cache::{Cache, Key};

const PIECE: usize = 256 * 1024;
const WINDOW: usize = 32 * 1024;
const HEADER_AND_TRAILER: usize = 18;
/// A smaller piece is compressed about as fast as it is looked up.
const MIN_CACHED: usize = 1024;

/// Large files are measured in pieces, each primed with the text before it, which is exact to a few bytes a piece.
pub fn gzip_sizes(files: &[&[u8]], cache: Option<&Cache>) -> Vec<usize> {
    let starts =
        |(file, bytes): (usize, &&[u8])| (0..bytes.len().max(1)).step_by(PIECE).map(move |start| (file, start));
    let pieces: Vec<(usize, usize)> = files.iter().enumerate().flat_map(starts).collect();
    let measure = |stream: &mut Option<Compress>, &(file, start): &(usize, usize)| {
        let bytes = files[file];
        let (before, piece) =
            (&bytes[start.saturating_sub(WINDOW)..start], &bytes[start..bytes.len().min(start + PIECE)]);
        let cached =
            cache.filter(|_| piece.len() >= MIN_CACHED).map(|cache| (cache, Key::of(&("gzip", before, piece))));
        cached.and_then(|(cache, key)| cache.get(key)).unwrap_or_else(|| {
            // Making a stream costs more than compressing a small chunk.
            let size = deflated_size(
                stream.get_or_insert_with(|| Compress::new(Compression::default(), false)),
                before,
                piece,
            );
            cached.inspect(|(cache, key)| cache.put(*key, &size));
            size
        })
    };
    let measured: Vec<usize> = pieces.par_iter().with_max_len(64).map_init(|| None, measure).collect();
    let mut sizes = vec![HEADER_AND_TRAILER; files.len()];
    pieces.iter().zip(measured).for_each(|(&(file, _), size)| sizes[file] += size);
    sizes
}

fn deflated_size(stream: &mut Compress, before: &[u8], bytes: &[u8]) -> usize {
    stream.reset();
    if !before.is_empty() {
        // Without the dictionary the figure is only a little too high.
        let _ = stream.set_dictionary(before);
    }
    let mut discarded = [0; 16 * 1024];
    while let Ok(Status::Ok) =
        stream.compress(&bytes[stream.total_in() as usize..], &mut discarded, FlushCompress::Finish)
    {}
    stream.total_out() as usize
}
