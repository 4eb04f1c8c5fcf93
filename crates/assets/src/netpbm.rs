//! The Netpbm formats, P1 to P7, as people really save them.
//!
//! The `image` crate misreads or refuses several everyday forms of P1 to P6 (CRLF in the header,
//! comments among the samples), so those are read here. P7 goes to that crate once its header is
//! tidied.

use std::fmt;

use anyhow::{Context, Result, bail, ensure};
use image::codecs::pnm::PnmDecoder;

use super::codecs::{damaged, run_decoder};
use super::image::check_size;
use crate::Image;

/// The error for a binary file whose every LF has become CRLF.
#[derive(Debug)]
struct LineEndDamage;

impl fmt::Display for LineEndDamage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(
            "its pixels were damaged by line-end conversion (LF became CRLF), as git does on \
             Windows to a file that it takes for text. Mark it `binary` in .gitattributes, then \
             copy the original back.",
        )
    }
}

pub fn is_netpbm(file: &[u8]) -> bool {
    matches!(file, [b'P', b'1'..=b'7', next, ..] if next.is_ascii_whitespace() || *next == b'#')
}

pub fn has_line_end_damage(file: &[u8]) -> bool {
    is_netpbm(file) && decode(file).is_err_and(|error| error.is::<LineEndDamage>())
}

/// Reads the first image of a file for which [`is_netpbm`] holds.
pub fn decode(file: &[u8]) -> Result<Image> {
    let kind = file[1] - b'0';
    if kind == 7 {
        return decode_pam(file);
    }
    let mut text = Text(&file[2..]);
    let width = text.number().context("its header has no width")?;
    let height = text.number().context("its header has no height")?;
    let max = match kind {
        1 | 4 => 1,
        _ => text.number().context("its header has no maximum value")?,
    };
    check_size(width, height)?;
    let max = check_max(max)?;
    let channels = if matches!(kind, 3 | 6) { 3 } else { 1 };
    let count = width * height * channels;

    let header_has_crlf = file[2..].starts_with(b"\r\n");
    let bytes = |length: usize| raster(text.after_header(header_has_crlf, length), length);
    let samples: Vec<u16> = match kind {
        1 => text.samples(count, |text| text.bit().map(|black| 1 - black))?,
        2 | 3 => text.samples(count, Text::number)?,
        4 => unpack_bits(bytes(width.div_ceil(8) * height)?, width),
        _ if max < 256 => bytes(count)?.iter().copied().map(u16::from).collect(),
        _ => {
            let (pairs, _) = bytes(2 * count)?.as_chunks();
            pairs.iter().copied().map(u16::from_be_bytes).collect()
        }
    };
    ensure!(
        samples.iter().all(|&sample| sample <= max),
        "a sample is over the header's maximum of {max}. Export it again."
    );
    Ok(Image { width, height, channels, max, samples })
}

fn check_max(max: usize) -> Result<u16> {
    let valid = u16::try_from(max).ok().filter(|&max| max > 0);
    valid.with_context(|| format!("its maximum value is {max}, not 1 to 65535. Export it again."))
}

/// Reads P4's rows, which have one bit to a pixel, the highest first, and 1 for black.
fn unpack_bits(bytes: &[u8], width: usize) -> Vec<u16> {
    let mut samples = Vec::new();
    for row in bytes.chunks(width.div_ceil(8)) {
        for x in 0..width {
            let is_black = row[x / 8] & (0x80 >> (x % 8)) != 0;
            samples.push(u16::from(!is_black));
        }
    }
    samples
}

/// Tells whether `rest`, which should hold `length` bytes of samples, went through line-end
/// conversion. That leaves no LF without a CR before it, and adds one byte for each.
fn was_converted(rest: &[u8], length: usize) -> bool {
    let surplus = rest.get(length..).unwrap_or_default();
    let has_next_image = is_netpbm(surplus.trim_ascii_start());
    if surplus.is_empty() || has_next_image {
        return false;
    }
    let line_feeds = rest.iter().filter(|&&byte| byte == b'\n').count();
    let pairs = rest.windows(2).filter(|pair| pair == b"\r\n").count();
    // An editor may leave one line end after undamaged pixels.
    let is_only_after_pixels = pairs == 1 && surplus == b"\r\n";
    pairs > 0 && line_feeds == pairs && surplus.len() <= pairs + 1 && !is_only_after_pixels
}

/// Returns the `length` bytes of binary samples that `rest` starts with.
fn raster(rest: &[u8], length: usize) -> Result<&[u8]> {
    ensure!(!was_converted(rest, length), LineEndDamage);
    let held = rest.len();
    ensure!(
        held >= length,
        "it is cut short: its header promises {length} bytes of pixels, and it holds {held}. \
         Copy or export it again."
    );
    Ok(&rest[..length])
}

/// The unread part of a header, or of samples written as text.
#[derive(Clone, Copy)]
struct Text<'a>(&'a [u8]);

impl<'a> Text<'a> {
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let length = self.0.iter().take_while(|&&byte| wanted(byte)).count();
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }

    fn skip_comment(&mut self) -> bool {
        let is_comment = self.0.starts_with(b"#");
        if is_comment {
            self.take_while(|byte| byte != b'\n' && byte != b'\r');
        }
        is_comment
    }

    fn skip_blanks(&mut self) {
        self.0 = self.0.trim_ascii_start();
        while self.skip_comment() {
            self.0 = self.0.trim_ascii_start();
        }
    }

    fn number(&mut self) -> Option<usize> {
        self.skip_blanks();
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        str::from_utf8(digits).ok()?.parse().ok()
    }

    /// Reads one of P1's digits, which need no space between them.
    fn bit(&mut self) -> Option<usize> {
        self.skip_blanks();
        let digit = self.0.split_off_first()?;
        [b'0', b'1'].iter().position(|bit| bit == digit)
    }

    fn samples(mut self, count: usize, next: fn(&mut Self) -> Option<usize>) -> Result<Vec<u16>> {
        let mut samples = Vec::new();
        for index in 0..count {
            let Some(Ok(sample)) = next(&mut self).map(u16::try_from) else {
                bail!(
                    "it is cut short or damaged after {index} of {count} samples. Export it again."
                );
            };
            samples.push(sample);
        }
        Ok(samples)
    }

    /// Skips the one blank that ends a header. CRLF counts as one blank if the header uses it
    /// throughout and the file has a byte to spare. Otherwise the LF is the first sample.
    fn after_header(mut self, header_has_crlf: bool, length: usize) -> &'a [u8] {
        self.skip_comment();
        let fits = |rest: &&[u8]| rest.len() == length || header_has_crlf && rest.len() > length;
        let after_crlf = self.0.strip_prefix(b"\r\n").filter(fits);
        after_crlf.unwrap_or(self.0.get(1..).unwrap_or_default())
    }
}

fn decode_pam(file: &[u8]) -> Result<Image> {
    let end = file.windows(7).position(|bytes| bytes == b"\nENDHDR");
    let (header, rest) = file.split_at(end.context("its header has no ENDHDR. Export it again.")?);
    let mut rest = Text(&rest[7..]);
    rest.take_while(|byte| byte != b'\n');

    // Give the crate a header with only the four sizes. A TUPLTYPE is added once the DEPTH is known,
    // since the crate misreads 16-bit samples without one.
    let mut size_lines = String::new();
    for line in String::from_utf8_lossy(header).lines().map(str::trim) {
        if ["WIDTH", "HEIGHT", "DEPTH", "MAXVAL"].iter().any(|key| line.starts_with(key)) {
            size_lines += &format!("{line}\n");
        }
    }
    let header_with =
        |tuple_type: &str| format!("P7\n{size_lines}{tuple_type}ENDHDR\n").into_bytes();
    let bare_header = header_with("");
    let decoder = PnmDecoder::new(&bare_header[..]).map_err(damaged)?;
    let pam = decoder.header().as_arbitrary();
    let sizes = pam.map(|pam| [pam.width, pam.height, pam.depth, pam.maxval].map(|n| n as usize));
    let Some([width, height, channels @ 1..=4, max]) = sizes else {
        bail!("its DEPTH is not 1 to 4. Export it as grey, RGB or RGBA.");
    };
    check_size(width, height)?;
    let max = check_max(max)?;

    let length = width * height * channels * if max < 256 { 1 } else { 2 };
    let mut tidy = header_with(&tuple_type_line(channels));
    tidy.extend(raster(rest.after_header(false, length), length)?);
    let decoder = PnmDecoder::new(&tidy[..]).map_err(damaged)?;
    // The crate stretches samples to fill their bytes; this puts them back.
    Ok(run_decoder(decoder)?.rescaled(max))
}

fn tuple_type_line(channels: usize) -> String {
    let names = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"];
    format!("TUPLTYPE {}\n", names[channels - 1])
}

/// Writes P5 for one channel, and P6 for three.
pub fn encode_pnm(image: &Image) -> Vec<u8> {
    let magic = if image.channels == 1 { "P5" } else { "P6" };
    let header = format!("{magic}\n{} {}\n{}\n", image.width, image.height, image.max);
    with_samples(header, image)
}

/// Writes P4, from one channel in which 0 is black and anything else is white.
pub fn encode_pbm(image: &Image) -> Vec<u8> {
    let mut file = format!("P4\n{} {}\n", image.width, image.height).into_bytes();
    for row in image.samples.chunks(image.width) {
        for eight in row.chunks(8) {
            let mut byte = 0;
            for (x, &sample) in eight.iter().enumerate() {
                byte |= u8::from(sample == 0) << (7 - x);
            }
            file.push(byte);
        }
    }
    file
}

pub fn encode_pam(image: &Image) -> Vec<u8> {
    let Image { width, height, channels, max, .. } = *image;
    let sizes = format!("WIDTH {width}\nHEIGHT {height}\nDEPTH {channels}\nMAXVAL {max}\n");
    with_samples(format!("P7\n{sizes}{}ENDHDR\n", tuple_type_line(channels)), image)
}

fn with_samples(header: String, image: &Image) -> Vec<u8> {
    let mut file = header.into_bytes();
    if image.max < 256 {
        file.extend(image.samples.iter().map(|&sample| sample as u8));
    } else {
        file.extend(image.samples.iter().flat_map(|sample| sample.to_be_bytes()));
    }
    file
}

/// Writes PFM: RGB floats, the bottom row first. The negative scale means little-endian.
pub fn encode_pfm(width: usize, rows_from_bottom: &[[f32; 3]]) -> Vec<u8> {
    let mut file = format!("PF\n{width} {}\n-1.0\n", rows_from_bottom.len() / width).into_bytes();
    file.extend(rows_from_bottom.iter().flatten().flat_map(|value| value.to_le_bytes()));
    file
}
