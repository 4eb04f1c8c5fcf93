//! A copy of the master inside the program, so that an installed glapp needs no checkout.

use std::sync::LazyLock;

use super::folder::{Folder, Tree};

/// The path and the bytes of each file. build.rs writes this list.
static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

pub fn project() -> Folder {
    static PROJECT: LazyLock<Folder> = LazyLock::new(|| {
        let files: Tree = FILES.iter().map(|&(path, bytes)| (path.into(), bytes.into())).collect();
        Folder::in_memory(files)
    });
    PROJECT.clone()
}
