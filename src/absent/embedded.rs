//! Takes the place of the copy of the project inside the program. A starter embeds nothing, or each
//! edit to a shader would make cargo build it again.

use super::folder::Folder;

/// Returns the folder that this program was built from.
pub fn project() -> Folder {
    Folder::OnDisk(env!("CARGO_MANIFEST_DIR").into())
}
