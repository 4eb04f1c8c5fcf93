//! Takes the place of the EXR, TIFF, BMP and WebP readers, whose crates would slow a starter's first build.

use anyhow::{Result, bail};

use super::image::Image;
use crate::assignment::Kind;

pub const ENDINGS: &[&str] = &[];

pub fn decode(format: &str, _file: &[u8], _kind: Option<Kind>) -> Result<Image> {
    bail!("a starter cannot read {format}. Export it as a PNG.")
}
