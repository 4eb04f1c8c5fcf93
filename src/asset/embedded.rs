//! A copy of the master inside the program, so that an installed glapp needs no checkout.

use std::sync::{Arc, LazyLock};

use include_dir::{Dir, DirEntry, include_dir};

use super::folder::Tree;

/// build.rs names these too.
static FOLDERS: [(&str, Dir<'_>); 5] = [
    ("checks", include_dir!("$CARGO_MANIFEST_DIR/checks")),
    ("data", include_dir!("$CARGO_MANIFEST_DIR/data")),
    ("instructor", include_dir!("$CARGO_MANIFEST_DIR/instructor")),
    ("shaders", include_dir!("$CARGO_MANIFEST_DIR/shaders")),
    ("src", include_dir!("$CARGO_MANIFEST_DIR/src")),
];

static FILES: [(&str, &[u8]); 7] = [
    ("Cargo.lock", include_bytes!("../../Cargo.lock")),
    ("Cargo.toml", include_bytes!(env!("GLAPP_MANIFEST"))),
    ("LICENSE-APACHE", include_bytes!("../../LICENSE-APACHE")),
    ("LICENSE-MIT", include_bytes!("../../LICENSE-MIT")),
    ("assn5.txt", include_bytes!("../../assn5.txt")),
    ("course.toml", include_bytes!("../../course.toml")),
    ("rustfmt.toml", include_bytes!("../../rustfmt.toml")),
];

pub fn project() -> Arc<Tree> {
    static PROJECT: LazyLock<Arc<Tree>> = LazyLock::new(|| {
        let mut tree: Tree = FILES.map(|(name, bytes)| (name.into(), bytes.into())).into();
        FOLDERS.iter().for_each(|(name, folder)| add(name, folder, &mut tree));
        tree.into()
    });
    PROJECT.clone()
}

fn add(top: &str, folder: &Dir<'_>, tree: &mut Tree) {
    for entry in folder.entries() {
        match entry {
            DirEntry::Dir(inner) => add(top, inner, tree),
            DirEntry::File(file) => {
                tree.insert(format!("{top}/{}", file.path().display()), file.contents().into());
            }
        }
    }
}
