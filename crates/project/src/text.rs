//! Text files as editors and spreadsheets really save them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

/// Decodes a file to text with no byte-order mark and `\n` ending each line.
pub fn decode(file: &[u8]) -> String {
    let (text, _) = decode_as_written(file);
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// Decodes a file and leaves its line ends as they are. Returns its encoding too.
pub fn decode_as_written(file: &[u8]) -> (String, &'static Encoding) {
    // A byte-order mark outranks the guess.
    let (text, encoding, _) = guess_encoding(file).decode(file);
    (text.into_owned(), encoding)
}

fn guess_encoding(file: &[u8]) -> &'static Encoding {
    // The detector is slow, so skip it for valid UTF-8, and give it only the start of a large file.
    if str::from_utf8(file).is_ok() {
        return UTF_8;
    }
    let sample_end = file.len().min(Encoding::ascii_valid_up_to(file) + 20_000);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&file[..sample_end], sample_end == file.len());
    detector.guess(None, Utf8Detection::Allow)
}
