//! Finds every module of a build, in parallel.
