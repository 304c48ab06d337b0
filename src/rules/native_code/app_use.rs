//! Whether the app's JS asks of some native code what the binary's own JS did.

use crate::native::usage::{AppUse, Since, Usage};
use crate::snapshot::Snapshot;
use crate::survey::Survey;

/// The app's JS, which is parsed only once a rule asks about it.
#[derive(Clone, Copy)]
pub struct AppScript<'s> {
    pub survey: &'s Survey,
    pub build: &'s Snapshot,
}

impl<'s> AppScript<'s> {
    fn graph(self) -> &'s AppUse {
        let own = &self.survey.own;
        own.native.app_use.get_or_init(|| AppUse::of(&own.package))
    }

    /// `key` is that of a package, or `.` for the app's own native code.
    pub fn since(self, key: &str) -> Since {
        let built = self.build.app_use.as_ref();
        built.map_or(Since::NotRecorded, |built| self.graph().since(built, key))
    }

    /// `None` where it cannot be read.
    pub fn usage(self) -> Option<&'s Usage> {
        let own = &self.survey.own;
        own.native.app_usage.get_or_init(|| Usage::of(&own.package).ok()).as_ref()
    }

    /// How it imports a package. `None` where other code may import that too.
    pub fn specifiers_of(self, package: &str) -> Option<Vec<&'s str>> {
        self.graph().specifiers_of(package)
    }
}

/// Why the use is not known to be the same, as a line of evidence.
pub fn reason(since: &Since) -> Option<String> {
    Some(match since {
        Since::Same | Since::NotRecorded => return None,
        Since::Changed(Some(file)) => format!("{file} has changed JS that may bear on it"),
        Since::Changed(None) => {
            "JS that may bear on it is gone, or has other imports, dependencies or settings".into()
        }
        Since::Unresolved { file, specifier } => {
            format!("{file} imports {specifier}, which was not found, so the JS was not compared")
        }
    })
}
