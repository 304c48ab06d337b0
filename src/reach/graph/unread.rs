//! The app's own files that do not parse, and its imports that are not found.

use std::collections::BTreeMap;

use super::bundle::Target;
use super::load::Loader;
use crate::platform::Platform;
use crate::reach::query::Spot;
use crate::reach::source::State;
use crate::reach::source::summary::{Op, RegionId, RegionKind, Summary};

pub struct Unread {
    pub at: Spot,
    /// `None` where it is the file itself.
    pub specifier: Option<String>,
}

/// Where a file imports a specifier outside a `try`, in which Metro lets it be absent.
fn place_of(summary: &Summary, specifier: &str) -> Option<usize> {
    let load = summary.node_ids().find(|&node| {
        let is_tried = |it: RegionId| matches!(summary[it].kind, RegionKind::Try { .. });
        matches!(summary[node].op, Op::Load(it) if *summary[it].specifier == *specifier)
            && !summary.regions_of(node).any(is_tried)
    })?;
    Some(summary[load].offset as usize)
}

/// Each specifier is given once.
pub fn unread(loader: &Loader<'_>, platform: Platform) -> Vec<Unread> {
    let (mut unread, mut lost) = (Vec::new(), BTreeMap::new());
    for (path, source, links) in loader.own_files(platform) {
        if source.state == State::Unparsed {
            unread.push(Unread { at: Spot { file: path.clone(), offset: 0 }, specifier: None });
        } else {
            let requests = source.summary.requests.iter().zip(&links.targets);
            for (request, _) in requests.filter(|it| matches!(it.1, Target::Unresolved)) {
                let first = lost.entry(&*request.specifier).or_insert((path, source));
                *first = std::cmp::min_by_key(*first, (path, source), |it| it.0);
            }
        }
    }
    unread.sort_by(|a, b| a.at.file.cmp(&b.at.file));
    for (specifier, (path, source)) in lost.into_iter().filter(|it| !it.0.is_empty()) {
        let offset = place_of(&source.summary, specifier).filter(|_| source.state == State::Parsed);
        let at = offset.map(|offset| Spot { file: path.clone(), offset });
        unread.extend(at.map(|at| Unread { at, specifier: Some(specifier.to_owned()) }));
    }
    unread
}
