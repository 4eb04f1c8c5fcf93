//! Text files as editors and spreadsheets really save them.

/// The text of a UTF-8, UTF-16 or Latin-1 file, with no byte-order mark and `\n` ending each line.
pub fn decode(file: &[u8]) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match file {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(file, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(file, u16::from_be_bytes),
        _ => match str::from_utf8(file) {
            Ok(text) => text.to_owned(),
            Err(_) => {
                let bytes = file.strip_prefix(b"\xef\xbb\xbf").unwrap_or(file);
                bytes.iter().map(|&byte| char::from(byte)).collect()
            }
        },
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}
