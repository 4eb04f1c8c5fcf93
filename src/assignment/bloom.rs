//! Task `bloom`: the passes that turn the scene's brightest light into a glow.

/// The textures that the passes may use.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(dead_code)] // until you use each
pub enum Image {
    /// It holds the scene, which is still needed afterward.
    Scene,
    /// These two are spare.
    Ping,
    Pong,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(dead_code)] // until you use each
pub enum Filter {
    Bright,
    BlurAcross,
    BlurUp,
}

/// One `screen_pass()`.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    pub filter: Filter,
    pub from: Image,
    pub to: Image,
}

/// Lists the passes that take the scene's bright part, and then blur it `rounds` times on each axis. The glow
/// is what the last of them draws. No pass may read the image that it draws on, or draw on the scene.
pub fn bloom_passes(rounds: u32) -> Vec<Pass> {
    // BEGIN bloom
    let mut passes = vec![Pass { filter: Filter::Bright, from: Image::Scene, to: Image::Ping }];
    for _ in 0..rounds {
        passes.push(Pass { filter: Filter::BlurAcross, from: Image::Ping, to: Image::Pong });
        passes.push(Pass { filter: Filter::BlurUp, from: Image::Pong, to: Image::Ping });
    }
    passes
    // END bloom
}
