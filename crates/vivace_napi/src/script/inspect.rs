//! Bindings that describe code.

use napi_derive::napi;
use vivace_compile::estree::{TreeOptions, parse_tree};

use super::job::{Outcome, ScriptJob, read_options};

/// The code of the outcome is the tree's JSON.
#[napi(catch_unwind)]
pub fn parse_script(id: String, code: String, options: String) -> napi::Result<ScriptJob> {
    let options: TreeOptions = read_options(&options)?;
    Ok(ScriptJob::new(id, code, move |id, code| {
        let mut tree = parse_tree(id, code, &options)?;
        Ok(Outcome::new(Some(std::mem::take(&mut tree.program)), None, &tree))
    }))
}

#[napi]
pub fn lex_imports(id: String, code: String) -> ScriptJob {
    ScriptJob::new(id, code, |id, code| {
        let mut lexed = vivace_compile::lex_imports(id, code)?;
        if !code.is_ascii() {
            let mut offsets: Vec<&mut u32> = lexed.offsets_mut().collect();
            offsets.sort_unstable();
            let (mut bytes, mut units) = (0, 0);
            for offset in offsets {
                units += code[bytes..*offset as usize].encode_utf16().count() as u32;
                bytes = std::mem::replace(offset, units) as usize;
            }
        }
        Ok(Outcome::new(None, None, &lexed))
    })
}

#[napi]
pub fn check_es5(id: String, code: String, allow_modules: bool) -> ScriptJob {
    ScriptJob::new(id, code, move |id, code| {
        vivace_compile::check_es5(id, code, allow_modules).map(|()| Outcome::default())
    })
}
