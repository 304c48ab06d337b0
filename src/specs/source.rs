//! What a spec's text says and its schema does not: how the module is looked up, and line numbers.

use serde::{Deserialize, Serialize};

use super::comments::without_comments;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Lookup {
    Get,
    GetEnforcing,
}

pub struct SpecSource {
    /// The path to show.
    pub file: String,
    code: String,
}

impl SpecSource {
    pub fn new(file: String, text: &str) -> Self {
        Self { file, code: without_comments(text) }
    }

    pub fn lookup(&self) -> Option<Lookup> {
        if self.places("getEnforcing", &['<', '(']).next().is_some() {
            return Some(Lookup::GetEnforcing);
        }
        let call = self.places("get", &['<']).last()?;
        let after = self.code[call..].split_once(')')?.1;
        let mut uses = self.variable_before(call).into_iter().flat_map(|name| {
            let places =
                after.match_indices(name).filter(|&(at, _)| !after[..at].ends_with(is_word));
            places.map(move |(at, _)| &after[at + name.len()..])
        });
        let is_enforced = hides_null(after)
            || uses.any(hides_null)
            || after
                .split(|c| !is_word(c))
                .any(|word| matches!(word, "throw" | "invariant" | "nullthrows"));
        Some(if is_enforced { Lookup::GetEnforcing } else { Lookup::Get })
    }

    /// The variable that the statement at a place declares.
    fn variable_before(&self, at: usize) -> Option<&str> {
        let (_, declaration) = ["const ", "let ", "var "]
            .iter()
            .filter_map(|keyword| self.code[..at].rsplit_once(keyword))
            .max_by_key(|(before, _)| before.len())?;
        declaration.trim_start().split(|c| !is_word(c)).next().filter(|name| !name.is_empty())
    }

    /// The places where `word` stands alone, with one of `followers` after it.
    fn places<'s>(&'s self, word: &'s str, followers: &'s [char]) -> impl Iterator<Item = usize> {
        self.code.match_indices(word).map(|(at, _)| at).filter(move |&at| {
            !self.code[..at].ends_with(is_word)
                && self.code[at + word.len()..]
                    .trim_start_matches(['\'', '"'])
                    .trim_start()
                    .starts_with(followers)
        })
    }

    /// The line of a member, or else of the call that registers the spec.
    pub fn line_of(&self, member: Option<&str>) -> Option<usize> {
        // The name can also be a parameter's or a field's. The member is the least nested one, and
        // of those the first in or after the spec's own type.
        let markers = ["extends TurboModule", "extends ViewProps", "...ViewProps"];
        let body = markers.iter().find_map(|marker| self.code.find(marker)).unwrap_or(0);
        let depth = |at: usize| {
            self.code[..at]
                .matches(['{', '('])
                .count()
                .saturating_sub(self.code[..at].matches(['}', ')']).count())
        };
        let declared =
            |name| self.places(name, &['?', ':', '(']).min_by_key(|&at| (depth(at), at < body));
        let registered = || {
            ["getEnforcing", "get", "codegenNativeComponent"]
                .iter()
                .find_map(|call| self.places(call, &['<']).last())
        };
        let at = member.and_then(declared).or_else(registered)?;
        Some(self.code[..at].matches('\n').count() + 1)
    }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

/// `value!`, `value as Spec` and `(value: any)` hide a null from the type checker. `after` is what
/// follows the value.
fn hides_null(after: &str) -> bool {
    let after = after.trim_start_matches([' ', '\t']);
    let cast = after.trim_start().strip_prefix("as ").or_else(|| after.strip_prefix(':'));
    let cast = cast.and_then(|rest| rest.split([';', '\n']).next());
    let keeps_null = |ty: &str| ["null", "undefined", "?"].iter().any(|word| ty.contains(word));
    (after.starts_with('!') && !after.starts_with("!=")) || cast.is_some_and(|ty| !keeps_null(ty))
}

#[cfg(test)]
mod tests {
    use super::{Lookup, SpecSource};

    fn source(text: &str) -> SpecSource {
        SpecSource::new(String::new(), text)
    }

    #[test]
    fn only_a_get_that_keeps_its_null_is_optional() {
        let lookup =
            |call: &str| source(&format!("export default TurboModuleRegistry{call}")).lookup();
        assert_eq!(lookup(".get<Spec>('A'); // not getEnforcing<Spec>"), Some(Lookup::Get));
        assert_eq!(lookup("\n  .get<Spec>(\n'A',\n) as Spec | null;"), Some(Lookup::Get));
        assert_eq!(lookup(".get<Spec>('A') as ?Spec;"), Some(Lookup::Get));
        assert_eq!(
            lookup(".getEnforcing<Spec>('A'); /* .get<Spec>('A') */"),
            Some(Lookup::GetEnforcing)
        );
        assert_eq!(lookup(".get<Spec>('A')!;"), Some(Lookup::GetEnforcing));
        assert_eq!(lookup(".get<Spec>('A') as Spec;"), Some(Lookup::GetEnforcing));
        let then =
            |rest: &str| source(&format!("const it = Registry.get<Spec>('A');\n{rest}")).lookup();
        assert_eq!(then("export default it != null ? it : null;"), Some(Lookup::Get));
        for rest in ["export default it!;", "export default it as Spec", "if (!it) throw Error();"]
        {
            assert_eq!(then(rest), Some(Lookup::GetEnforcing), "{rest}");
        }
        assert_eq!(source("export default codegenNativeComponent<Props>('A')").lookup(), None);
    }

    #[test]
    fn a_member_is_found_in_the_spec_itself() {
        let spec = source(
            "type A = {log: string};\ninterface Spec extends TurboModule {\n\
             /* log(): void\n */\n  send(\n    log: string,\n  ): void;\n  log(): void;\n}\n\
             TurboModuleRegistry.get<Spec>('http://a');",
        );
        assert_eq!(
            [Some("log"), Some("send"), Some("gone"), None].map(|name| spec.line_of(name)),
            [8, 5, 10, 10].map(Some)
        );
    }
}
