use super::Scoper;
use crate::syntax::{Kind, Token, closing_index};

/// A pair of brackets inside a selector.
struct Group {
    global_outside: bool,
    /// `:global(` or `:local(`, whose brackets are removed.
    is_switch: bool,
    is_attribute: bool,
}

impl<'a> Scoper<'a> {
    /// Renames the local classes and ids of a selector list, and tells whether it ends in global mode.
    pub(super) fn selector(&mut self, tokens: &[Token<'a>]) -> Option<bool> {
        let mut global = self.global;
        let mut groups: Vec<Group> = Vec::new();
        let mut ending = None;
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            index += 1;
            let in_attribute = groups.last().is_some_and(|group| group.is_attribute);
            match (token.kind, tokens.get(index)) {
                (Kind::Mark(b')' | b']'), _) => {
                    let group = groups.pop()?;
                    global = group.global_outside;
                    if group.is_switch {
                        self.replace(token.range(), "");
                    }
                }
                _ if in_attribute => {}
                (Kind::Mark(b'.' | b'#'), Some(name)) if !global => self.rename(name)?,
                (Kind::Mark(b':'), Some(name)) if matches!(name.content(), "export" | "import") => return None,
                (Kind::Mark(b':'), Some(name)) if matches!(name.content(), "global" | "local") => {
                    if groups.iter().any(|group| group.is_switch) {
                        return None;
                    }
                    let mut end = name.end();
                    if name.kind == Kind::Function {
                        groups.push(Group { global_outside: global, is_switch: true, is_attribute: false });
                        if !is_one_selector(&tokens[index..]) {
                            return None;
                        }
                    } else {
                        let starts_compound = tokens[..index - 1].last().is_none_or(|it| it.kind == Kind::Space);
                        end = tokens.get(index + 1).filter(|it| it.kind == Kind::Space && starts_compound)?.end();
                    }
                    self.replace(token.start..end, "");
                    global = name.content() == "global";
                    index += 1;
                }
                (Kind::Function | Kind::Mark(b'(' | b'['), _) => {
                    groups.push(Group { global_outside: global, is_switch: false, is_attribute: token.is(b'[') });
                }
                (Kind::Mark(b','), _) => match groups.last() {
                    Some(group) if global != group.global_outside && !group.is_switch => return None,
                    Some(_) => {}
                    None if *ending.get_or_insert(global) != global => return None,
                    None => global = self.global,
                },
                _ => {}
            }
        }
        (groups.is_empty() && ending.is_none_or(|ending| ending == global)).then_some(global)
    }
}

/// Whether the function that starts `tokens` holds one selector, with no space around it.
fn is_one_selector(tokens: &[Token]) -> bool {
    let Some(close) = closing_index(tokens, 0) else { return false };
    let inside = &tokens[1..close];
    [inside.first(), inside.last()].iter().all(|edge| edge.is_some_and(|token| !token.is_blank()))
        && !inside.iter().any(|token| token.is(b','))
}
