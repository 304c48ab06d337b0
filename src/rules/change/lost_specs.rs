//! The rule for a spec that codegen no longer finds.

use crate::native::Script;
use crate::platform::Platform;
use crate::rules::{Finding, Level, Rule, RuleId, Violation};
use crate::surface::Offer;

pub const RULES: &[Rule] = &[UnreadSpec::RULE];

/// What JS asks for a module or a view with.
const LOOKUPS: &[&str] = &["TurboModuleRegistry", "codegenNativeComponent"];

struct UnreadSpec;

impl Violation for UnreadSpec {
    const RULE: Rule = Rule {
        id: RuleId::UnreadSpec,
        level: Level::Unverified,
        effect: "The binary was built with a spec that codegen no longer finds, and the package's \
            JS still asks for its module or view. What that JS expects of it is unknown.",
        native: "NativeDemo.ts",
        js: "the same file, renamed to DemoModule.ts",
        fix: "Name the file Native*.ts or *NativeComponent.ts, under codegenConfig.jsSrcsDir. Or \
            compare it yourself, and add the waiver.",
    };

    fn message(&self) -> String {
        "JS still asks for this, but codegen no longer finds its spec, so it was not compared."
            .to_owned()
    }
}

/// `lost` is what the binary's specs offer and the js side's do not. A file is relative to the
/// package.
pub fn check(lost: &Offer<'_>, script: &Script, platform: Platform) -> Option<Finding> {
    let place = script.string_beside(lost.name, LOOKUPS)?;
    Some(Finding {
        file: Some(place.file),
        line: Some(place.line as usize),
        ..Finding::new(&UnreadSpec, lost.name, lost.name.to_owned(), platform)
    })
}
