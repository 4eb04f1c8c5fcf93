//! A copy of the master inside the program, so that an installed glapp needs no checkout. It is a
//! crate of its own so that an edit to a shader rebuilds no other library.

/// The path and the bytes of each file. build.rs writes this list.
pub static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
