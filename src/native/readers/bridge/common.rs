//! What the bridge's readers share.

use crate::native::readers::found::Draft;
use crate::native::readers::outline::{Decl, DeclKind, Package};
use crate::surface::declared::MemberKind;

/// Classes that take their name from something else, which is read where it is declared.
pub const STAND_INS: [&str; 5] = [
    // expo-modules-core wraps the views of Expo modules.
    "SimpleViewManagerWrapper",
    "GroupViewManagerWrapper",
    "ViewModuleWrapper",
    // react-native-reanimated replaces React Native's `UIManager`.
    "ReanimatedUIManager",
    // @react-native-firebase/app has the base of the other Firebase packages' modules.
    "ReactNativeFirebaseModule",
];

/// The name by which JavaScript knows a module.
pub fn without_prefix(name: &str) -> &str {
    name.strip_prefix("RCT").or(name.strip_prefix("RK")).unwrap_or(name)
}

/// A spec lists the constants and commands of its class, so none of them is unread.
pub fn leave_to_spec(draft: &mut Draft) {
    let in_spec = [MemberKind::Constant, MemberKind::Command];
    draft.unread.retain(|unread| unread.kind.is_none_or(|kind| !in_spec.contains(&kind)));
}

/// The nearest method of that name that has a body.
pub fn implemented<'a>(
    package: &'a Package<'a>,
    class: &'a Decl<'a>,
    name: &str,
) -> Option<&'a Decl<'a>> {
    let mut methods = package.find_members(class, name).into_iter();
    methods.find(|method| method.kind == DeclKind::Function && !method.implementation().is_empty())
}
