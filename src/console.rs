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

/// `text` without the control characters by which someone else's words could drive a terminal.
pub fn printable(text: &str) -> String {
    let is_bidi =
        |letter: char| matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(
        |letter: char| letter.is_control() && !"\n\t".contains(letter) || is_bidi(letter),
        "\u{fffd}",
    )
}

/// The first few names.
pub fn some_of(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<&str> = names.iter().take(5).map(AsRef::as_ref).collect();
    let rest =
        if names.len() > 5 { format!(" and {} more", names.len() - 5) } else { String::new() };
    shown.join(", ") + &rest
}
