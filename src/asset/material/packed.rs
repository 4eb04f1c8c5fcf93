//! The one RGBA map that the `packed` feature uses for both normals and heights.

use anyhow::{Result, anyhow, bail};

use super::choices::{Green, White};
use super::recipe::Location;
use super::{HEIGHT_SAMPLER, Material, NORMAL_SAMPLER, PackedFile};
use crate::asset::image::{Channel, Image, check_size};
use crate::asset::{normals, pebbles};
use crate::assignment::Pam;
use crate::assignment::assn5::{PACKED_READER, read_packed};
use crate::project::layout::RUST_TASKS;

impl Material {
    /// Returns the packed map. A PAM goes through the assignment's own reader, and other maps are
    /// packed here and now.
    pub fn packed(&self) -> Result<Image> {
        let Some(PackedFile { location, green, white }) = &self.packed_file else {
            return self.pack_maps();
        };
        let path = location.path().display().to_string();
        let is_the_pebbles = matches!(location, Location::Data(_));
        let file = match location.read() {
            Err(_) if is_the_pebbles => {
                bail!("there is no {path}. Make it: {}", pebbles::command_to_pack(&path))
            }
            file => file?,
        };
        if !is_the_pebbles && !file.starts_with(b"P7") {
            return self.pack_maps();
        }

        let mut image = read_pam(&file).map_err(|cause| {
            anyhow!(
                "cannot read {path} with {RUST_TASKS}/{PACKED_READER}: {cause}. `{} pack` makes a packed map.",
                crate::project::command()
            )
        })?;
        normals::complete(&mut image);
        if *green == Green::Down {
            image.invert(Channel::G);
        }
        if *white == White::Deep {
            image.invert(Channel::A);
        }
        Ok(image)
    }

    fn pack_maps(&self) -> Result<Image> {
        let (Some(normal), Some(height)) = (self.map(NORMAL_SAMPLER), self.map(HEIGHT_SAMPLER))
        else {
            bail!("a packed map needs both maps. Give --normal and --height.");
        };
        Ok(Image::pack(&normal.image, &height.image))
    }
}

/// Runs the student's reader, and trusts nothing that it returns.
fn read_pam(file: &[u8]) -> Result<Image, String> {
    let returned = std::panic::catch_unwind(|| read_packed(file)).map_err(|_| "it panicked")?;
    let Pam { width, height, maxval, samples } = returned?;
    check_size(width, height).map_err(|_| "it returned an impossible size")?;
    let is_whole = samples.len() == width * height * 4;
    if !is_whole || maxval == 0 || samples.iter().any(|&sample| sample > maxval) {
        return Err("the samples that it returned do not fit its size and maxval".into());
    }
    Ok(Image { width, height, channels: 4, max: maxval, samples })
}
