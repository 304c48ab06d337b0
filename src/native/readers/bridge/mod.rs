//! The legacy bridge.

mod android;
mod android_views;
mod apple;
mod apple_macros;
mod common;
mod shapes;

use super::Context;
use super::found::Reader;
use crate::platform::Platform;

pub fn read(reader: &mut Reader<'_>, context: &Context) {
    match context.platform {
        Platform::Ios | Platform::Macos => apple::read(reader),
        Platform::Android => android::read(reader, context),
        Platform::Windows => {}
    }
    reader.refuse_unclaimed("a bridge module in C++", |code| {
        code.starts_any(&["CxxModule", "REACT_MODULE", "IViewManager"])
            && b"({,".contains(&code.skip(1).mark())
    });
}
