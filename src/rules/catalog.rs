//! Every rule.

use super::rule::Rule;
use super::{audit, change, config, members, native_code, packages, reach, runtime};

/// In the order of the manual.
pub fn all() -> Vec<Rule> {
    let others = [
        packages::RULES,
        native_code::RULES,
        runtime::RULES,
        super::reconstructed::RULES,
        config::RULES,
        reach::RULES,
        super::unread_js::RULES,
        audit::RULES,
    ];
    let mut rules = [members::RULES.concat(), change::RULES.concat(), others.concat()].concat();
    rules.sort_by_key(|rule| rule.id);
    rules
}
