//! A commit's copy of an app, which `js/git` has made for a snapshot.

mod lending;

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::Value;

use self::lending::Lending;
use crate::discover::resolve;
use crate::error::Result;
use crate::files;
use crate::host::Host;
use crate::policy;
use crate::release::Reconstructed;

#[derive(Deserialize)]
pub struct Checkout {
    /// The app's folder.
    pub root: PathBuf,
    top: PathBuf,
    /// The top of the tree that its `node_modules` link to.
    lender: PathBuf,
    pub lending: Option<Lending>,
    pub reconstructed: Reconstructed,
}

impl Checkout {
    /// Today's config file names today's libraries. The commit's may name its own.
    pub fn config_json(&self) -> Option<PathBuf> {
        policy::read_file(None, &self.root).ok()?.config_json.filter(|file| file.exists())
    }

    /// Its copy of a file of the user's app, if it has one.
    pub fn copy_of(&self, app: &Path, file: &Path) -> Option<PathBuf> {
        let copy = self.root.join(files::relative(&resolve::real(app)?, &resolve::real(file)?));
        copy.is_file().then_some(copy)
    }

    fn is_lent(&self, path: &Path) -> bool {
        path.strip_prefix(&self.lender).is_ok_and(files::is_installed)
    }

    fn respell(&self, value: &mut Value) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(|item| self.respell(item)),
            Value::Object(members) => members.values_mut().for_each(|item| self.respell(item)),
            Value::String(text) if self.is_lent(Path::new(text)) => {
                let [lender, top] = [&self.lender, &self.top].map(|it| it.to_string_lossy());
                *text = text.replacen(&*lender, &top, 1);
            }
            _ => {}
        }
    }
}

/// Node gives the real paths of the files that Expo's config loads. A snapshot records them, and
/// has to have them where the build did, and not where this machine has lent them from.
pub struct InCheckout<'h> {
    pub host: &'h dyn Host,
    pub checkout: &'h Checkout,
}

impl Host for InCheckout<'_> {
    fn run(&self, job: &str, request: &Value) -> Result<Value> {
        let mut answer = self.host.run(job, request)?;
        if job == "expoConfig" {
            self.checkout.respell(&mut answer);
        }
        Ok(answer)
    }
}
