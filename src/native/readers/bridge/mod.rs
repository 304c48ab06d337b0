//! The legacy bridge.

mod android;
mod apple;
mod shapes;

use super::found::Reader;
use crate::platform::Platform;

pub fn read(reader: &mut Reader<'_>, platform: Platform) {
    match platform {
        Platform::Ios | Platform::Macos => apple::read(reader),
        Platform::Android => android::read(reader),
        Platform::Windows => {}
    }
}
