//! One package of the js side, read in full.

use crate::config::Architecture;
use crate::discover::Role;
use crate::error::Result;
use crate::native::{Contents, Script, ScriptRecord};
use crate::survey::Sources;

pub struct Read {
    pub contents: Contents,
    /// Empty for React Native.
    pub script: Script,
    pub script_record: ScriptRecord,
}

impl Read {
    pub fn of(js: &Sources, architecture: Architecture) -> Result<Self> {
        let script = || match js.package.role {
            Role::Core => Ok(Script::default()),
            _ => Script::of(&js.package),
        };
        let (contents, script) = rayon::join(|| js.contents(architecture), script);
        let (contents, script) = (contents?, script?);
        Ok(Self { script_record: script.record(contents.declared.as_ref()), contents, script })
    }
}
