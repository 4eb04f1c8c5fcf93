//! Printing. Results go to standard output, and all else to standard error.
//!
//! `println!` panics when its reader has gone (`glapp check | head -1`). These do not.

use std::fmt::Arguments;
use std::io::Write;

use crate::printable;

/// Prints one line of results.
#[macro_export]
macro_rules! say {
    ($($text:tt)*) => { $crate::console::write_line(&mut std::io::stdout(), format_args!($($text)*)) };
}

/// Prints one line of progress, advice or error.
#[macro_export]
macro_rules! notice {
    ($($text:tt)*) => { $crate::console::write_line(&mut std::io::stderr(), format_args!($($text)*)) };
}

pub use {notice, say};

/// Writes a line with its control characters replaced, since it may quote anyone's file.
pub fn write_line(out: &mut dyn Write, text: Arguments<'_>) {
    let _ = writeln!(out, "{}", printable(&text.to_string()));
}

/// Prints the notes that the libraries have returned, each one once.
pub fn print_notes(notes: &[String]) {
    // Several materials may share a map, and so a note.
    let mut said = std::collections::BTreeSet::new();
    for note in notes.iter().filter(|&note| said.insert(note)) {
        notice!("note: {note}");
    }
}

/// Moves the terminal's cursor up, so that the next notice replaces the last.
pub fn back_one_line() {
    let _ = write!(std::io::stderr(), "\x1b[A");
}
