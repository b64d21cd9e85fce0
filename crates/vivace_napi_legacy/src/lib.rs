//! A second addon for swc, so that builds which lower nothing never load it.
