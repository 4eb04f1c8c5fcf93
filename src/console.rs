//! Printing. Results go to standard output, everything else to standard error.
//!
//! `println!` panics when its reader has gone (`glapp check | head -1`). These do not.

/// Prints one line of results.
macro_rules! say {
    ($($text:tt)*) => {{
        use std::io::Write as _;
        let _ = writeln!(std::io::stdout(), $($text)*);
    }};
}

/// Prints one line of progress, advice or error.
macro_rules! notice {
    ($($text:tt)*) => {{
        use std::io::Write as _;
        let _ = writeln!(std::io::stderr(), $($text)*);
    }};
}

pub(crate) use {notice, say};
