//! Takes the place of the DDS reader and writer, which a starter lacks.

use anyhow::{Result, bail};

use super::compression::Compression;
use super::image::Image;

pub const IS_AVAILABLE: bool = false;

pub fn decode(_file: &[u8]) -> Result<Image> {
    bail!("a starter cannot read DDS. Use a PNG.")
}

pub fn encode(_image: &Image, _compression: Option<Compression>) -> Result<Vec<u8>> {
    bail!("a starter cannot write DDS. Use a PNG.")
}
