//! What only instructors have: making the starter, and grading.

pub mod answers;
pub mod bench;
pub mod gaps;
pub mod grade;
pub mod master;
pub mod starter;
mod variations;

use sha2::{Digest, Sha256};

/// A short SHA-256 of several byte strings, which stays the same from one release to the next.
fn digest(pieces: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hash = Sha256::new();
    for piece in pieces {
        hash.update((piece.as_ref().len() as u64).to_le_bytes());
        hash.update(piece);
    }
    hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Pretty JSON, with a line end.
fn json_file(value: &impl serde::Serialize) -> anyhow::Result<Vec<u8>> {
    Ok((serde_json::to_string_pretty(value)? + "\n").into())
}
