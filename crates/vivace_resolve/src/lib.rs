//! Module resolution: oxc_resolver plus Vite's rules.
