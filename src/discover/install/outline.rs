//! Keys and values by their indentation: Yarn 1's lockfile, and YAML as package managers write it.
//!
//! A lockfile has megabytes, of which a few hundred entries are wanted, so nothing is parsed until
//! it is asked for.

#[derive(Clone, Copy, Default)]
pub struct Block<'t> {
    /// What follows the key on its line.
    pub value: &'t str,
    /// The lines under it.
    body: &'t str,
}

impl<'t> Block<'t> {
    /// Of several documents, the last.
    pub fn document(text: &'t str) -> Self {
        let start = memchr::memmem::rfind(text.as_bytes(), b"\n---").map_or(0, |at| at + 1);
        Self { value: "", body: &text[start..] }
    }

    pub fn entries(self) -> Vec<(&'t str, Self)> {
        let (mut heads, mut margin, mut at) = (Vec::new(), None, 0);
        for line in self.body.split_inclusive('\n') {
            let content = line.trim_ascii_start();
            let indent = line.len() - content.len();
            let is_blank = content.is_empty() || content.starts_with('#');
            if !is_blank && indent <= *margin.get_or_insert(indent) {
                heads.push((at, at + line.len(), content.trim_end()));
            }
            at += line.len();
        }
        let ends = heads.iter().skip(1).map(|&(start, ..)| start).chain([at]);
        let entry = |(&(_, start, line), end): (&(usize, usize, &'t str), usize)| {
            let (key, value) = split(line);
            (key, Self { value, body: &self.body[start..end] })
        };
        heads.iter().zip(ends).map(entry).collect()
    }

    /// An absent key gives an empty block.
    pub fn get(self, key: &str) -> Self {
        self.entries().into_iter().find(|(own, _)| *own == key).unwrap_or_default().1
    }

    pub fn pairs(self) -> impl Iterator<Item = (&'t str, &'t str)> {
        self.entries().into_iter().map(|(key, block)| (key, block.value))
    }
}

/// Yarn 1 has no colon between a key and its value.
fn split(line: &str) -> (&str, &str) {
    let line = line.split(" #").next().unwrap_or(line).trim_end();
    let (key, value) = match line.strip_suffix(':').filter(|it| !it.contains(": ")) {
        Some(key) => (key, ""),
        None => line.split_once(": ").or_else(|| line.split_once(' ')).unwrap_or((line, "")),
    };
    (unquoted(key), unquoted(value))
}

pub fn unquoted(text: &str) -> &str {
    text.trim_matches([' ', '"', '\''])
}
