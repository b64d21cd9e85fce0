//! The compressed sizes that a build reports.

use flate2::{Compress, Compression, FlushCompress, Status};
use rayon::prelude::*;

const PIECE: usize = 512 * 1024;
const WINDOW: usize = 32 * 1024;
const HEADER_AND_TRAILER: usize = 18;

/// Large files are measured in pieces, each primed with the text before it, which is exact to a few bytes a piece.
pub fn gzip_size(bytes: &[u8]) -> usize {
    let piece_size = |index: usize| {
        let start = index * PIECE;
        deflated_size(&bytes[start.saturating_sub(WINDOW)..start], &bytes[start..bytes.len().min(start + PIECE)])
    };
    HEADER_AND_TRAILER + (0..bytes.len().div_ceil(PIECE).max(1)).into_par_iter().map(piece_size).sum::<usize>()
}

fn deflated_size(before: &[u8], bytes: &[u8]) -> usize {
    let mut stream = Compress::new(Compression::default(), false);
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
