//! The dev server's native half: compile-ahead, packs and file watching.
