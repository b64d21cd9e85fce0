use std::fmt::Write;

use crate::Location;

const CONTEXT_LINES: usize = 2;
/// Minified code has lines of megabytes, of which a frame shows this many characters.
const WIDTH: usize = 120;
/// The same as in the frames that the TypeScript side draws.
const GUTTER_WIDTH: usize = 3;

/// The lines around a position, numbered, with a caret under it.
pub fn code_frame(source: &str, location: Location) -> String {
    let target = (location.line as usize).saturating_sub(1);
    let first = target.saturating_sub(CONTEXT_LINES);
    let lines: Vec<&str> = source.split('\n').skip(first).take(target - first + CONTEXT_LINES + 1).collect();
    let gutter = (first + lines.len()).to_string().len().max(GUTTER_WIDTH);
    let mut units = 0;
    let before_caret = lines.get(target - first).unwrap_or(&"").chars().take_while(|character| {
        units += character.len_utf16();
        units <= location.column as usize
    });
    let caret = before_caret.count();
    let hidden = if caret < WIDTH { 0 } else { caret - WIDTH / 2 };

    let mut frame = String::new();
    for (index, line) in (first..).zip(lines) {
        // Control characters in a file must not reach the terminal.
        let printable = |character: char| if character.is_control() { ' ' } else { character };
        let shown: String = line.chars().skip(hidden).take(WIDTH).map(printable).collect();
        let _ = writeln!(frame, "{:<gutter$}|  {}", index + 1, shown.trim_end());
        if index == target {
            let _ = writeln!(frame, "{:gutter$}|  {:indent$}^", "", "", indent = caret - hidden);
        }
    }
    frame.pop();
    frame
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_at_the_column() {
        let frame = code_frame("a\r\n😀 = ;\nc", Location { line: 2, column: 5 });
        assert_eq!(frame, "1  |  a\n2  |  😀 = ;\n   |      ^\n3  |  c");
    }

    #[test]
    fn shows_a_window_of_a_long_line() {
        let frame = code_frame(&format!("{}!", "x".repeat(5000)), Location { line: 1, column: 5000 });
        let (code, caret) = frame.split_once('\n').unwrap();
        assert_eq!(code.find('!'), caret.find('^'));
        assert!(code.len() < 200);
    }
}
