//! Text files as editors and spreadsheets really save them.

#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16LittleEndian,
    Utf16BigEndian,
    Latin1,
}

impl Encoding {
    /// Recognises UTF-16 by its byte-order mark, or by the zero byte of its first letter.
    pub fn of(file: &[u8]) -> Encoding {
        match file {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Encoding::Utf16LittleEndian,
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => Encoding::Utf16BigEndian,
            _ if str::from_utf8(file).is_ok() => Encoding::Utf8,
            _ => Encoding::Latin1,
        }
    }

    /// Decodes a file, leaving its line ends and any byte-order mark as they are.
    pub fn decode(self, file: &[u8]) -> String {
        match self {
            Encoding::Utf8 => String::from_utf8_lossy(file).into_owned(),
            Encoding::Utf16LittleEndian => decode_utf16(file, u16::from_le_bytes),
            Encoding::Utf16BigEndian => decode_utf16(file, u16::from_be_bytes),
            Encoding::Latin1 => file.iter().copied().map(char::from).collect(),
        }
    }

    /// Undoes [`Encoding::decode`].
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Encoding::Utf8 => text.into(),
            Encoding::Utf16LittleEndian => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16BigEndian => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Latin1 => text.chars().map(|letter| letter as u8).collect(),
        }
    }
}

fn decode_utf16(file: &[u8], unit_of: fn([u8; 2]) -> u16) -> String {
    let (pairs, _odd_byte) = file.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit_of).collect();
    String::from_utf16_lossy(&units)
}

/// Decodes a UTF-8, UTF-16 or Latin-1 file to text with no byte-order mark and `\n` ending each line.
pub fn decode(file: &[u8]) -> String {
    let file = file.strip_prefix(b"\xef\xbb\xbf").unwrap_or(file);
    let text = Encoding::of(file).decode(file);
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}
