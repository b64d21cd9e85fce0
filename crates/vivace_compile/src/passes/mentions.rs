use memchr::memmem::{self, Finder};

/// Tells from the text alone that a module cannot use any of some dotted names, which spares it a pass.
#[derive(Debug)]
pub(super) struct Mentions {
    /// Each first word, with the second words that follow it. An empty one stands for none.
    roots: Vec<(Finder<'static>, Vec<String>)>,
}

impl Mentions {
    pub fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let mut roots: Vec<(Finder<'static>, Vec<String>)> = Vec::new();
        for name in names.map(|name| name.trim_start_matches("typeof ")) {
            let length = if name.starts_with("import.meta") { Some("import.meta".len()) } else { name.find('.') };
            let (root, rest) = name.split_at(length.unwrap_or(name.len()));
            let member = rest.split('.').nth(1).filter(|member| *member != "*").unwrap_or_default().to_owned();
            match roots.iter_mut().find(|(known, _)| known.needle() == root.as_bytes()) {
                Some((_, members)) if members.contains(&member) => {}
                Some((_, members)) => members.push(member),
                None => roots.push((Finder::new(root).into_owned(), vec![member])),
            }
        }
        Self { roots }
    }

    pub fn occur_in(&self, code: &str) -> bool {
        const GAP: usize = 64;
        let bytes = code.as_bytes();
        self.roots.iter().any(|(root, members)| {
            root.find_iter(bytes).any(|start| {
                let after = bytes[start + root.needle().len()..].trim_ascii_start();
                // Punctuation, a comment or a type assertion may stand between the two words.
                let follows =
                    |member: &String| memmem::find(&after[..after.len().min(GAP + member.len())], member.as_bytes());
                members.iter().any(|member| follows(member).is_some())
            })
        })
    }
}
