//! Paths that name no file of their own: `-`, descriptors, pipes and devices.

use std::fs;
use std::path::{Path, PathBuf};

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// Whether this is `-`, which is standard input or output. A file of that name is `./-`.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether the path is read only once, or written in place.
pub fn is_stream(path: &Path) -> bool {
    is_standard(path)
        || descriptor(path).is_some()
        || (cfg!(windows)
            && std::path::absolute(path).is_ok_and(|full| full.to_string_lossy().starts_with(r"\\.\")))
        || fs::metadata(path).is_ok_and(|existing| !existing.is_file() && !existing.is_dir())
}

/// The open descriptor that a path such as `/dev/stderr` or `/proc/self/fd/1` stands for.
pub(crate) fn descriptor(path: &Path) -> Option<u32> {
    let ours = Path::new("/proc").join(std::process::id().to_string());
    links_from(path).find_map(|step| {
        let folder = step.parent()?;
        let lists_ours =
            folder == Path::new("/dev/fd") || (folder.starts_with(&ours) && folder.ends_with("fd"));
        step.file_name()?.to_str()?.parse().ok().filter(|_| lists_ours)
    })
}

/// The path, and where each symbolic link leads from there, even if that is nowhere. The folders in
/// them are free of links.
pub(crate) fn links_from(path: &Path) -> impl Iterator<Item = PathBuf> {
    let in_real_folder = |path: PathBuf| {
        let real = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
        real().unwrap_or(path)
    };
    let first = in_real_folder(std::path::absolute(path).unwrap_or_else(|_| path.into()));
    let next = move |link: &PathBuf| Some(in_real_folder(link.parent()?.join(fs::read_link(link).ok()?)));
    std::iter::successors(Some(first), next).take(MOST_LINKS + 1)
}
