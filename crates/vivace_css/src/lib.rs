//! Style sheets: imports, urls, modules, lowering and minifying.
