//! Task `pam`: a reader for the packed map, which has a normal in RGB and a height in alpha.

use super::Pam;

/// Reads a PAM file with four samples to a pixel.
///
/// The file opens with lines of text: `P7`; then `WIDTH`, `HEIGHT`, `DEPTH`, `MAXVAL` and
/// `TUPLTYPE`, each with its value, in any order, among blank lines and `#` comments; then
/// `ENDHDR`. The samples start right after that line's `\n`. Each takes one byte if MAXVAL is under
/// 256, and otherwise two, the high byte first.
///
/// Returns `Ok(Pam { .. })`, whose fields mod.rs describes. A file that is not P7, lacks a number,
/// has a DEPTH other than 4 or is cut short anywhere gives `Err("why".into())`, never a panic.
pub fn read(file: &[u8]) -> Result<Pam, String> {
    // BEGIN pam
    let mut lines = file.split_inclusive(|&byte| byte == b'\n');
    let magic = lines.next().unwrap_or_default();
    if magic.trim_ascii() != b"P7" {
        return Err("it does not start with P7".into());
    }

    let mut header_length = magic.len();
    let (mut width, mut height, mut depth, mut maxval) = (0, 0, 0, 0);
    loop {
        let line = lines.next().ok_or("its header has no ENDHDR line")?;
        header_length += line.len();
        let line = String::from_utf8_lossy(line);
        let mut words = line.split_whitespace();
        let field: &mut usize = match words.next() {
            Some("WIDTH") => &mut width,
            Some("HEIGHT") => &mut height,
            Some("DEPTH") => &mut depth,
            Some("MAXVAL") => &mut maxval,
            Some("ENDHDR") => break,
            _ => continue, // TUPLTYPE, a comment or a blank line
        };
        let number = words.next().and_then(|word| word.parse().ok());
        *field = number.ok_or(format!("`{}` needs a whole number", line.trim()))?;
    }

    if depth != 4 {
        return Err(format!("its DEPTH is {depth}, where RGB_ALPHA has 4"));
    }
    if width == 0 || height == 0 || !(1..=65535).contains(&maxval) {
        return Err("its WIDTH, HEIGHT or MAXVAL is missing or out of range".into());
    }

    let sample_size = if maxval < 256 { 1 } else { 2 };
    let length = width.saturating_mul(height).saturating_mul(4 * sample_size);
    let raster = file[header_length..].get(..length);
    let samples = raster
        .ok_or("it ends before its last pixel")?
        .chunks(sample_size)
        .map(|bytes| bytes.iter().fold(0, |high, &low| high << 8 | low as u16))
        .collect();
    Ok(Pam { width, height, maxval: maxval as u16, samples })
    // END pam
}
