//! Merging a student's edits to a file with the course's.

use anyhow::Result;
use check::git::Git;
use project::temporary::TempFolder;
use project::{files, text};

/// Returns the file with both sets of changes to the `original`, or `None` if they conflict.
pub fn three_way(original: &str, students: &[u8], courses: &[u8]) -> Result<Option<Vec<u8>>> {
    let folder = TempFolder::new()?;
    // Decoding makes the line ends alike, or every line would differ.
    let versions = [
        ("students", text::decode(students)),
        ("original", original.into()),
        ("courses", text::decode(courses)),
    ];
    for (name, text) in versions {
        files::write(&folder.path().join(name), text.as_bytes())?;
    }
    Ok(Git::at(folder.path())
        .run_with_input("merge-file -p students original courses", Vec::new())
        .ok())
}
