//! One package of the js side, read in full.

use crate::config::Architecture;
use crate::discover::Role;
use crate::error::Result;
use crate::native::usage::Usage;
use crate::native::{Contents, Script, ScriptRecord};
use crate::survey::Sources;

pub struct Read {
    pub contents: Contents,
    /// Empty for React Native.
    pub script: Script,
    pub script_record: ScriptRecord,
    pub usage: Usage,
}

impl Read {
    pub fn of(js: &Sources, architecture: Architecture) -> Result<Self> {
        let script = || -> Result<_> {
            match js.package.role {
                Role::Core => Ok((Script::default(), Usage::default())),
                // The app's is read when a rule asks for it.
                Role::App => Ok((Script::of(&js.package)?, Usage::default())),
                Role::Library => Ok((Script::of(&js.package)?, Usage::of(&js.package)?)),
            }
        };
        let (contents, script) = rayon::join(|| js.contents(architecture), script);
        let (contents, (script, usage)) = (contents?, script?);
        let script_record = script.record(contents.declared.as_ref());
        Ok(Self { contents, script, script_record, usage })
    }
}
