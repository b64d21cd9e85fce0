use super::{Scoper, is_plain_name};
use crate::syntax::{Kind, Token};

const NEVER_NAMES: [&str; 6] = ["none", "inherit", "initial", "revert", "revert-layer", "unset"];

/// Within one animation, each of these is a keyword the first time and a name the second.
const KEYWORDS: &str = "alternate alternate-reverse backwards both ease ease-in ease-in-out ease-out forwards \
    infinite linear normal paused reverse running step-end step-start";

impl<'a> Scoper<'a> {
    pub(super) fn keyframes_name(&mut self, prelude: &[Token<'a>]) -> Option<()> {
        let tokens: Vec<&Token> = prelude.iter().filter(|token| !token.is_blank()).collect();
        match tokens.as_slice() {
            [_] if self.global => Some(()),
            [name] => self.rename(name),
            [colon, switch, name, close] if colon.is(b':') && switch.is_function("global") && close.is(b')') => {
                self.replace(colon.start..close.end(), name.text);
                Some(())
            }
            _ => None,
        }
    }

    pub(super) fn animations(&mut self, value: &[Token<'a>]) -> Option<()> {
        let mut keywords_seen = Vec::new();
        let mut depth = 0;
        for token in value.iter().take_while(|token| !token.is(b'!')) {
            depth += token.depth_change();
            if depth > 0 {
                continue;
            }
            match token.kind {
                Kind::Mark(b',') => keywords_seen.clear(),
                Kind::Word if token.text.contains('\\') => return None,
                Kind::Word if is_plain_name(token) => {
                    let word = token.text.to_ascii_lowercase();
                    if KEYWORDS.split(' ').any(|it| it == word) && !keywords_seen.contains(&word) {
                        keywords_seen.push(word);
                    } else if !NEVER_NAMES.contains(&word.as_str()) {
                        self.rename(token)?;
                    }
                }
                _ => {}
            }
        }
        Some(())
    }
}
