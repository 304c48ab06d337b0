//! The app's own files that do not parse, and its imports that are not found.

use std::collections::BTreeMap;

use super::bundle::Target;
use super::load::Loader;
use crate::platform::Platform;
use crate::reach::query::Spot;
use crate::reach::source::State;
use crate::reach::source::summary::{NodeId, Op, RegionKind, Summary};

pub struct Unread {
    pub at: Spot,
    /// `None` where it is the file itself.
    pub specifier: Option<String>,
}

/// Metro lets an import in a `try` be absent.
fn is_tried(summary: &Summary, load: NodeId) -> bool {
    summary.regions_of(load).any(|it| matches!(summary[it].kind, RegionKind::Try { .. }))
}

/// Each specifier is given once, at its first place.
pub fn unread(loader: &Loader<'_>, platform: Platform) -> Vec<Unread> {
    let mut files: Vec<_> = loader.own_files(platform).collect();
    files.sort_by_key(|it| it.0);
    let (mut unread, mut lost) = (Vec::new(), BTreeMap::new());
    for (path, source, links) in files {
        let (summary, spot) = (&source.summary, |offset| Spot { file: path.clone(), offset });
        let is_lost = |target: &Target<_>| matches!(target, Target::Unresolved);
        if source.state == State::Unparsed {
            unread.push(Unread { at: spot(0), specifier: None });
        } else if source.state == State::Parsed && links.targets.iter().any(is_lost) {
            for node in summary.node_ids() {
                if let Op::Load(request) = summary[node].op
                    && is_lost(&links.targets[request.index()])
                    && !is_tried(summary, node)
                {
                    let place = || spot(summary[node].offset as usize);
                    lost.entry(&*summary[request].specifier).or_insert_with(place);
                }
            }
        }
    }
    let named = lost.into_iter().filter(|it| !it.0.is_empty());
    unread.extend(named.map(|(name, at)| Unread { at, specifier: Some(name.to_owned()) }));
    unread
}
