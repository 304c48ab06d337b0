//! Unified diffs, as patch-package, pnpm, Yarn and Bun keep them.

/// What a patch does to one file.
#[derive(Default)]
pub struct FileDiff<'t> {
    pub path: &'t str,
    pub hunks: Vec<Vec<&'t str>>,
    pub is_deletion: bool,
    /// Git's hashes of the file before and after, by which binary diffs are told apart.
    index: &'t str,
}

impl FileDiff<'_> {
    /// Its added and removed lines, which stay the same when the patch moves to another version.
    pub fn changes(&self) -> String {
        if self.hunks.is_empty() {
            return self.index.to_owned();
        }
        let lines = self.hunks.iter().flatten().filter(|line| line.starts_with(['+', '-']));
        lines.flat_map(|line| [line, "\n"]).collect()
    }

    /// Whether a file reads as the patch leaves it. `None` stands for an absent file.
    pub fn is_applied_to(&self, text: Option<&str>) -> bool {
        let Some(text) = text else { return self.is_deletion };
        let text: String =
            text.lines().flat_map(|line| ["\n", line.trim_end()]).collect::<String>() + "\n";
        let side = |hunk: &[&str], left_out| -> String {
            let lines = hunk.iter().filter(|line| !line.starts_with([left_out, '\\']));
            lines
                .flat_map(|line| ["\n", line.get(1..).unwrap_or_default().trim_end()])
                .chain(["\n"])
                .collect()
        };
        let is_applied = |hunk: &Vec<&str>| {
            let (before, after) = (side(hunk, '+'), side(hunk, '-'));
            // Where lines are only taken from an edge, what is left was there before too.
            text.contains(&after) && !(before.contains(&after) && text.contains(&before))
        };
        !self.is_deletion && !self.hunks.is_empty() && self.hunks.iter().all(is_applied)
    }
}

pub fn parse(text: &str) -> Vec<FileDiff<'_>> {
    let mut files: Vec<FileDiff<'_>> = Vec::new();
    let mut lines = text.lines().peekable();
    let unprefixed = |path| -> &str {
        let path = str::split(path, '\t').next().unwrap_or(path).trim_matches('"');
        path.strip_prefix("a/").or(path.strip_prefix("b/")).unwrap_or(path)
    };
    while let Some(line) = lines.next() {
        if let Some((_, path)) =
            line.strip_prefix("diff --git ").and_then(|it| it.rsplit_once(" b/"))
        {
            files.push(FileDiff { path, ..FileDiff::default() });
        } else if let Some(old) = line.strip_prefix("--- ")
            && let Some(new) = lines.next_if(|next| next.starts_with("+++ "))
        {
            let is_deletion = unprefixed(&new[4..]) == "/dev/null";
            let path = unprefixed(if is_deletion { old } else { &new[4..] });
            files.pop_if(|file| file.path == path && file.hunks.is_empty());
            files.push(FileDiff { path, is_deletion, ..FileDiff::default() });
        } else if let Some(file) = files.last_mut() {
            match file.hunks.last_mut() {
                _ if line.starts_with("@@") => file.hunks.push(Vec::new()),
                Some(hunk) => hunk.push(line),
                None if line.starts_with("index ") => file.index = line,
                None => {}
            }
        }
    }
    files
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn tells_whether_each_file_is_patched() {
        let files = parse(
            "diff --git a/x.m b/x.m\nindex 1..2\n\
             --- a/x.m\n+++ b/x.m\n@@ -1,2 +1,2 @@\n a\n-b\n+c\n\
             --- a/y.m\n+++ b/y.m\n@@ -1,2 +1 @@\n a\n-b\n\
             --- a/z.m\n+++ /dev/null\n@@ -1 +0,0 @@\n-a\n",
        );
        let applied = |text| files.iter().map(|file| file.is_applied_to(text)).collect::<Vec<_>>();
        assert_eq!(files.iter().map(|file| file.path).collect::<Vec<_>>(), ["x.m", "y.m", "z.m"]);
        assert_eq!(applied(Some("a\r\nc\r\n")), [true, true, false]);
        assert_eq!(applied(Some("a\nb\n")), [false, false, false]);
        assert_eq!(applied(None), [false, false, true]);
    }
}
