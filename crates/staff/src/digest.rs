//! Hashes that stay the same from one release to the next.

use assets::netpbm;
use project::text;
use sha2::{Digest, Sha256};

/// Returns a short SHA-256 of several byte strings.
pub fn digest(pieces: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hash = Sha256::new();
    for piece in pieces {
        hash.update((piece.as_ref().len() as u64).to_le_bytes());
        hash.update(piece);
    }
    hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Hashes a file so that its line ends do not count, since git on Windows may convert them.
pub fn fingerprint(file: &[u8]) -> String {
    if is_text(file) { digest([text::decode(file)]) } else { digest([file]) }
}

pub fn is_text(file: &[u8]) -> bool {
    !file.contains(&0) && str::from_utf8(file).is_ok() && !netpbm::is_netpbm(file)
}
