//! The packed map: one RGBA image with both the normals and the heights.

use anyhow::{Result, bail};

use super::choices::{Green, White};
use super::recipe::Location;
use super::{HEIGHT_SAMPLER, Material, NORMAL_SAMPLER, PackedFile};
use crate::image::{Channel, Image};
use crate::{normals, pebbles};

impl Material {
    /// Returns the packed map. A PAM goes through `read_pam`, which gets its bytes and its path. Other
    /// maps are packed here and now.
    pub fn packed(&self, read_pam: fn(&[u8], &str) -> Result<Image>) -> Result<Image> {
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

        let mut image = read_pam(&file, &path)?;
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
