//! SHA-256, by which reports, caches and journals recognize files.

use std::io::{self, BufRead};
use std::path::Path;

use sha2::{Digest, Sha256};

/// The digest in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

/// `None` for anything but a regular file that can be read.
pub fn file_sha256(path: &Path) -> Option<String> {
    let mut file =
        io::BufReader::with_capacity(1 << 16, path.is_file().then(|| std::fs::File::open(path))?.ok()?);
    let mut hash = Sha256::new();
    loop {
        let chunk = file.fill_buf().ok()?;
        if chunk.is_empty() {
            return Some(hexadecimal(&hash.finalize()));
        }
        hash.update(chunk);
        let length = chunk.len();
        file.consume(length);
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
