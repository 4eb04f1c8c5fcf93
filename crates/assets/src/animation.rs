//! Writing an animated PNG. Browsers play it, and any other viewer shows its first frame.

use anyhow::Result;

use crate::Image;

pub const FRAMES_A_SECOND: u16 = 20;

/// Encodes an animation that repeats for ever. `draw` gives each frame by its number, in 8-bit RGB.
pub fn encode(
    [width, height]: [u32; 2],
    frames: u32,
    mut draw: impl FnMut(u32) -> Result<Image>,
) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    encoder.set_animated(frames, 0)?;
    encoder.set_frame_delay(1, FRAMES_A_SECOND)?;
    let mut writer = encoder.write_header()?;
    for number in 0..frames {
        writer.write_image_data(&draw(number)?.bytes())?;
    }
    writer.finish()?;
    Ok(file)
}
