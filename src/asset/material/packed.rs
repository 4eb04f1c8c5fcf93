//! The one RGBA map that the `packed` feature uses for both normals and heights.

use anyhow::{Context, Result, anyhow};

use super::conventions::{Green, White};
use super::recipe::Source;
use super::{HEIGHT_SAMPLER, Material, NORMAL_SAMPLER, normals};
use crate::asset::image::Channel::{A, G};
use crate::asset::image::{Image, check_size};
use crate::asset::pebbles;
use crate::assignment::pam;

impl Material {
    /// A PAM goes through the assignment's own reader. Other maps are packed here and now.
    pub fn packed(&self) -> Result<Image> {
        let Some((source, green, white)) = &self.packed else { return self.pack_maps() };
        let path = source.path();
        let (path, is_ours) = (path.display(), matches!(source, Source::Data(_)));
        let file = source.read().map_err(|error| match is_ours {
            true => anyhow!(
                "there is no {path}. Make it: cargo run -- pack data/{} data/{} -o {path}",
                pebbles::NORMAL_FILE,
                pebbles::HEIGHT_FILE
            ),
            false => error,
        })?;
        if !is_ours && !file.starts_with(b"P7") {
            return self.pack_maps();
        }
        let mut image = read_pam(&file).map_err(|cause| {
            anyhow!("cannot read {path} with src/assignment/pam.rs: {cause}. `glapp pack` makes a packed map.")
        })?;
        normals::complete(&mut image);
        if *green == Green::Down {
            image.invert(G as usize);
        }
        if *white == White::Deep {
            image.invert(A as usize);
        }
        Ok(image)
    }

    fn pack_maps(&self) -> Result<Image> {
        let both = self.map(NORMAL_SAMPLER).zip(self.map(HEIGHT_SAMPLER));
        let (normal, height) =
            both.context("a packed map needs both maps. Give --normal and --height.")?;
        let (normal, height) = (&normal.image, &height.image);
        Ok(if (normal.width, normal.height) == (height.width, height.height) {
            Image::pack(normal, height)
        } else {
            Image::pack(normal, &height.resampled(normal.width, normal.height))
        })
    }
}

/// Runs the student's reader, and trusts nothing that it returns.
fn read_pam(file: &[u8]) -> Result<Image, String> {
    let pam = std::panic::catch_unwind(|| pam::read(file)).map_err(|_| "it panicked")??;
    check_size(pam.width, pam.height).map_err(|_| "it returned an impossible size")?;
    let is_whole = pam.samples.len() == pam.width * pam.height * 4;
    if !is_whole || pam.maxval == 0 || pam.samples.iter().any(|&sample| sample > pam.maxval) {
        return Err("the samples that it returned do not fit its size and maxval".into());
    }
    Ok(Image {
        width: pam.width,
        height: pam.height,
        channels: 4,
        max: pam.maxval,
        samples: pam.samples,
    })
}
