//! npm's version ranges. Cargo's differ only in how they are spelled.

use semver::{Prerelease, VersionReq};

use crate::version;

/// `None` where either is something else, such as a tag, a path or a URL.
pub fn satisfies(version: &str, range: &str) -> Option<bool> {
    let mut version = version::parse(version)?;
    let range = range.strip_prefix("npm:").map_or(range, |it| it.rsplit('@').next().unwrap_or(it));
    let choices = range.split("||").map(requirement).collect::<Option<Vec<_>>>()?;
    // Managers disagree on whether a range that names no prerelease takes one.
    if !choices.iter().flat_map(|it| &it.comparators).any(|it| !it.pre.is_empty()) {
        version.pre = Prerelease::EMPTY;
    }
    Some(choices.iter().any(|choice| choice.matches(&version)))
}

fn requirement(range: &str) -> Option<VersionReq> {
    if let Some((from, to)) = range.split_once(" - ") {
        return VersionReq::parse(&format!(">={from}, <={to}")).ok();
    }
    let (mut parts, mut operator) = (Vec::new(), "=");
    for word in range.split_whitespace() {
        let number = word.trim_start_matches(['<', '>', '=', '^', '~']);
        if number.len() < word.len() {
            operator = &word[..word.len() - number.len()];
        }
        if !number.is_empty() {
            parts.push(format!("{operator}{}", number.trim_start_matches('v')));
            operator = "=";
        }
    }
    VersionReq::parse(&parts.join(", ")).ok()
}

#[cfg(test)]
#[test]
fn ranges_mean_what_they_do_to_npm() {
    let taken = ["1.2.3", "1.2", "1.x", "^1.0.0", "~1.2.0", ">= 1.0 <2", "1 - 1.2", "2 || v1.2.3"];
    let refused = ["1.2.0", "1.1", "~1.1.0", "^2", ">1.2.3", "1.2.3-rc.1", "npm:@a/b@^2.0.0"];
    assert_eq!(taken.map(|it| satisfies("1.2.3", it)), [Some(true); 8]);
    assert_eq!(refused.map(|it| satisfies("1.2.3", it)), [Some(false); 7]);
    let others = ["latest", "workspace:^", "file:a.tgz", "a/b#v2", "*", ""];
    assert_eq!(others.map(|it| satisfies("1.2.3", it)), [None; 6]);
}
