//! Finds what a page refers to.
