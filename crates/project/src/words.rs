//! Small helpers for the words that people read and type.

/// An enum whose values the user chooses among by name, with a flag or in the panel.
pub trait Choice: Copy + PartialEq + Send + Sync + 'static {
    const ALL: &[Self];

    fn name(self) -> &'static str;

    /// Returns a few words on what it means. They may be empty.
    fn help(self) -> &'static str;
}

/// Declares an enum that is a [`Choice`]. Each line is `Variant = "name", "help";`.
#[macro_export]
macro_rules! choices {
    ($(#[$doc:meta])* pub enum $kind:ident { $($variant:ident = $name:literal, $help:literal;)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $kind {
            $($variant),*
        }

        impl $crate::words::Choice for $kind {
            const ALL: &[$kind] = &[$($kind::$variant),*];

            fn name(self) -> &'static str {
                match self { $($kind::$variant => $name),* }
            }

            fn help(self) -> &'static str {
                match self { $($kind::$variant => $help),* }
            }
        }
    };
}

pub use choices;

/// Replaces the control characters by which someone else's words could drive a terminal.
pub fn printable(text: &str) -> String {
    let is_harmful = |letter: char| match letter {
        '\n' | '\t' => false,
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => true, // these reverse the text
        _ => letter.is_control(),
    };
    text.replace(is_harmful, "\u{fffd}")
}

/// Lists the first few names, and counts the rest.
pub fn some_of(names: &[impl AsRef<str>]) -> String {
    const MOST: usize = 5;
    let shown: Vec<&str> = names.iter().take(MOST).map(AsRef::as_ref).collect();
    let mut list = shown.join(", ");
    if names.len() > MOST {
        list += &format!(" and {} more", names.len() - MOST);
    }
    list
}

/// Returns the first `most` characters of `text`.
pub fn start_of(text: &str, most: usize) -> &str {
    text.char_indices().nth(most).map_or(text, |(end, _)| &text[..end])
}

/// Keeps only the letters and digits, in lower case, so that names can be compared loosely.
pub fn letters_and_digits(text: &str) -> String {
    text.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "")
}

/// Cuts text into words in lower case, without punctuation, bullets or Markdown.
pub fn words(text: &str) -> Vec<String> {
    let pieces = text.split(|letter: char| !letter.is_alphanumeric());
    pieces.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// Quotes `word` as this system's shell needs it.
pub fn quoted(word: &str) -> String {
    if word.chars().all(|letter| letter.is_alphanumeric() || "-_.,/=:".contains(letter)) {
        word.to_owned()
    } else if cfg!(windows) {
        format!("\"{word}\"")
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// Writes "1 student" or "2 students".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
