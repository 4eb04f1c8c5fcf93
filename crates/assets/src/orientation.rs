//! A camera stores its pixels as its sensor lay, and notes in the file's EXIF data which way is up.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{ImageDecoder, ImageReader};

use crate::Image;

/// Returns how a file says to turn its picture, if it says so.
pub fn of(file: &[u8]) -> Option<Orientation> {
    let reader = ImageReader::new(Cursor::new(file)).with_guessed_format().ok()?;
    let orientation = reader.into_decoder().ok()?.orientation().ok()?;
    (orientation != Orientation::NoTransforms).then_some(orientation)
}

/// Turns the `stored` picture of a file as that file says.
pub fn upright(stored: Image, file: &[u8]) -> Image {
    use Orientation::*;
    let Some(orientation) = of(file) else { return stored };
    let is_on_its_side =
        matches!(orientation, Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH);
    let [mut width, mut height] = stored.size();
    let (right, bottom) = (width - 1, height - 1);
    if is_on_its_side {
        (width, height) = (height, width);
    }
    let mut samples = Vec::with_capacity(stored.samples.len());
    for y in 0..height {
        for x in 0..width {
            let (stored_x, stored_y) = match orientation {
                NoTransforms => (x, y),
                FlipHorizontal => (right - x, y),
                FlipVertical => (x, bottom - y),
                Rotate180 => (right - x, bottom - y),
                Rotate90 => (y, bottom - x),
                Rotate270 => (right - y, x),
                Rotate90FlipH => (y, x),
                Rotate270FlipH => (right - y, bottom - x),
            };
            samples.extend_from_slice(stored.pixel(stored_x, stored_y));
        }
    }
    Image { width, height, samples, ..stored }
}
