//! Refuses input that would exhaust memory or the stack of a recursive parser.

use crate::Diagnostic;

/// Half of the longest string that V8 can hold.
pub const MAX_FILE_SIZE: u64 = 256 << 20;
/// Brackets that are open at once.
pub const MAX_NESTING: usize = 2_000;
/// Operators in one expression. Each can be a level of the tree, without any bracket.
pub const MAX_OPERATORS: usize = 50_000;
/// The stack that a thread needs to work on any text within the limits. Untouched pages cost nothing.
pub const STACK_SIZE: usize = 256 << 20;

pub fn check_size(id: &str, size: u64) -> Result<(), Diagnostic> {
    if size <= MAX_FILE_SIZE {
        return Ok(());
    }
    let message = format!("The file has {} MB, and the limit is {} MB", size >> 20, MAX_FILE_SIZE >> 20);
    Err(Diagnostic::error("FILE_TOO_LARGE", message).in_file(id).with_help("Split it, or import it with `?url`."))
}

/// Call before parsing a script, JSON or a style sheet.
pub fn check_nesting(id: &str, text: &str) -> Result<(), Diagnostic> {
    // Only text that is too deep when every byte counts needs its strings and comments told apart.
    let bytes = text.as_bytes();
    if find_excess::<false>(bytes, MAX_NESTING, MAX_OPERATORS).is_none() {
        return Ok(());
    }
    let Some(offset) = find_excess::<true>(bytes, MAX_NESTING, MAX_OPERATORS) else { return Ok(()) };
    let message = format!(
        "The code is nested too deeply: the limits are {MAX_NESTING} open brackets and {MAX_OPERATORS} operators in one expression"
    );
    Err(Diagnostic::error("NESTING_TOO_DEEP", message)
        .at(id, text, offset as u32)
        .with_help("Flatten the structure, or load it as data with `?raw` or `?url`."))
}

/// Runs `work` on a stack that is large enough for `text`, for callers on a thread that the engine did not start.
pub fn with_stack_for<T: Send>(text: &str, work: impl FnOnce() -> T + Send) -> T {
    if find_excess::<false>(text.as_bytes(), 64, 256).is_none() {
        return work();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        thread.expect("a thread can be started").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// An estimate without a parser: the offset at which brackets, or operators since the last separator, pass a limit.
fn find_excess<const SKIP_LITERALS: bool>(bytes: &[u8], max_depth: usize, max_operators: usize) -> Option<usize> {
    // Most files have too few brackets to matter, and counting them is far quicker than following them.
    let opening = |bytes: &[u8]| bytes.iter().map(|byte| u16::from(matches!(byte, b'(' | b'[' | b'{'))).sum::<u16>();
    if bytes.len() <= max_operators.min(u16::MAX.into()) && usize::from(opening(bytes)) <= max_depth {
        return None;
    }
    let mut outer: Vec<Level> = Vec::new();
    let mut level = Level::default();
    let (mut operators, mut index) = (0, 0);
    // Where the head of the last `if` or loop ended. The statement after it lies inside it.
    let mut head_end = 0;
    while let Some(&byte) = bytes.get(index) {
        match byte {
            b'"' | b'\'' | b'`' | b'/' if SKIP_LITERALS => match literal_end(bytes, index) {
                Some(end) => index = end,
                None => operators += 1,
            },
            b'(' | b'[' | b'{' => {
                operators += 1;
                let is_head = byte == b'(' && HEADS.contains(&word_before(bytes, index));
                outer.push(std::mem::replace(&mut level, Level { operators, angles: 0, is_head }));
                if outer.len() > max_depth {
                    return Some(index);
                }
            }
            b')' | b']' | b'}' => {
                if level.is_head {
                    head_end = index + 1;
                }
                operators = level.operators;
                level = outer.pop().unwrap_or_default();
                // A style sheet, or a minified script, needs nothing between one block and the next.
                if byte == b'}' && !continues_branch(bytes, index) {
                    operators = level.operators + level.angles;
                }
            }
            b',' => operators = level.operators + level.angles,
            b';' | b'\n' if ends_statement(bytes, index, head_end) => (operators, level.angles) = (level.operators, 0),
            b'<' => (operators, level.angles) = (operators + 1, level.angles + 1),
            b'>' => level.angles = level.angles.saturating_sub(1),
            b'+' | b'-' | b'*' | b'/' | b'%' | b'!' | b'~' | b'?' | b':' | b'.' | b'=' | b'&' | b'|' | b'^' => {
                operators += 1;
            }
            b' ' | b'\t' | b'\r' | b'\n' if ends_operator_word(bytes, index) => operators += 1,
            _ => {}
        }
        if operators > max_operators {
            return Some(index);
        }
        index += 1;
    }
    None
}

/// The inside of one pair of brackets.
#[derive(Default)]
struct Level {
    /// Those that were pending when it opened.
    operators: usize,
    /// Each `<` with no `>` yet. As type arguments they nest across commas.
    angles: usize,
    is_head: bool,
}

const HEADS: [&[u8]; 4] = [b"if", b"for", b"while", b"with"];

/// The end of the word before `index`, as far as a keyword reaches.
fn word_before(bytes: &[u8], index: usize) -> &[u8] {
    let before = bytes[index.saturating_sub(16)..index].trim_ascii_end();
    &before[before.iter().rposition(|byte| !byte.is_ascii_alphanumeric()).map_or(0, |last| last + 1)..]
}

fn ends_operator_word(bytes: &[u8], index: usize) -> bool {
    index > 0 && bytes[index - 1].is_ascii_lowercase() && is_operator_word(word_before(bytes, index))
}

fn is_operator_word(word: &[u8]) -> bool {
    matches!(word, b"new" | b"typeof" | b"void" | b"delete" | b"await" | b"yield" | b"do" | b"else" | b"in")
        || matches!(word, b"instanceof" | b"as" | b"satisfies" | b"keyof" | b"readonly" | b"extends" | b"infer")
}

fn ends_statement(bytes: &[u8], index: usize, head_end: usize) -> bool {
    if bytes[index] == b';' {
        return !continues_branch(bytes, index);
    }
    // Without semicolons, a line that starts with a word after a finished line starts a statement.
    let start = index.saturating_sub(8);
    let before = bytes[start..index].trim_ascii_end();
    before.last().is_some_and(|byte| byte.is_ascii_alphanumeric() || b")]'\"`".contains(byte))
        && start + before.len() != head_end
        && !is_operator_word(word_before(bytes, index))
        && bytes[index..].trim_ascii_start().first().is_some_and(u8::is_ascii_alphabetic)
        && !continues_branch(bytes, index)
}

fn continues_branch(bytes: &[u8], index: usize) -> bool {
    bytes[index + 1..].trim_ascii_start().starts_with(b"else")
}

/// The last byte of the string, comment or regular expression that starts at `start`.
fn literal_end(bytes: &[u8], start: usize) -> Option<usize> {
    let find = |needle: &[u8]| memchr::memmem::find(&bytes[start + 2..], needle).map(|at| start + at + needle.len());
    let quote = bytes[start];
    if quote == b'/' {
        match bytes.get(start + 1) {
            Some(b'/') => return Some(find(b"\n").unwrap_or(bytes.len() - 1)),
            Some(b'*') => return Some(find(b"*/").map_or(bytes.len() - 1, |end| end + 1)),
            _ if bytes[..start].trim_ascii_end().last().is_some_and(|byte| !b"(,=:[!&|?{;".contains(byte)) => {
                return None;
            }
            _ => {}
        }
    }
    let mut index = start + 1;
    while let Some(&byte) = bytes.get(index) {
        if byte == quote || (byte == b'\n' && quote != b'`') {
            return Some(index);
        }
        index += if byte == b'\\' { 2 } else { 1 };
    }
    Some(bytes.len() - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refuses_deep_brackets_and_long_chains() {
        let signs = ["[", "a{", "!", "a+\n", "x=>", "<a>", "a?b:", ".b()", "B<x,", "B<{},"];
        let words = ["if(a){}else ", "do ", "new\n", "typeof\t", "if (a)\n", "while(a)\r\n", "a as "];
        for unit in signs.into_iter().chain(words) {
            assert_eq!(check_nesting("a", &unit.repeat(100_000)).unwrap_err().code, "NESTING_TOO_DEEP", "{unit}");
        }
    }

    #[test]
    fn accepts_long_flat_text_and_brackets_in_literals() {
        for unit in ["a.b = 1\n", "a.b=1;", "-1.5,", ".a{top:0}", "'(';", "/* [ */", "x=/\\(/;", "// {\n"]
            .into_iter()
            .chain(["if (a)\n  b()\n", "a<b;", "x as A<B>,", "the end of a line of prose ", "new A\n"])
        {
            assert!(check_nesting("a", &unit.repeat(100_000)).is_ok(), "{unit}");
        }
    }
}
