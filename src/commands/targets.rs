//! Lists the versions that an update can be published to.

use serde::Deserialize;

use super::check::{CheckRequest, check};
use crate::error::Result;
use crate::host::Host;
use crate::release::{Audience, By};
use crate::report::Targets;

#[derive(Deserialize)]
pub struct TargetsRequest {
    check: CheckRequest,
    by: By,
    audience: Audience,
}

pub fn targets(request: &TargetsRequest, host: &dyn Host) -> Result<Targets> {
    Ok(Targets::of(check(&request.check, host)?.report, request.by, &request.audience))
}
