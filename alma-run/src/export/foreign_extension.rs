//! The extensions of formats that are not written here, and that a user may still expect.

use std::path::Path;

use super::format::extension;

const PICTURES: &[&str] =
    &["png", "pdf", "jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "eps", "ps", "tex", "tikz", "html"];
/// Data, archives, programs, and the automata of other tools.
const OTHERS: &[&str] = &[
    "csv", "tsv", "xlsx", "xml", "yaml", "yml", "toml", "md", "pkl", "pickle", "npy", "npz", "mat", "h5",
    "gz", "zip", "xz", "bz2", "zst", "py", "rs", "c", "java", "aut", "mata", "jff", "gff", "ltl", "smv",
    "pml", "never", "lbtt", "aag", "aig", "fst", "att", "taf", "saf", "graphml", "gml", "mmd",
];

/// Says in which format a file was written, if its name promises one of these others.
pub(super) fn warn_if_foreign(path: Option<&Path>, written: &str) {
    let Some((path, extension)) = path.zip(extension(path)) else { return };
    let instead = if PICTURES.contains(&extension.as_str()) {
        "pictures are .svg, or .dot for Graphviz"
    } else if OTHERS.contains(&extension.as_str()) {
        "other programs can read .json and .dot"
    } else {
        return;
    };
    log::warn!(
        "{} is written in {written}, since there is no export to .{extension}; {instead}",
        path.display()
    );
}
