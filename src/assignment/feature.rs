//! Names for the switches, for keys.rs. shaders/framework/parameters.glsl declares them.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    Texture,
    Normal,
    Relief,
    Shadow,
    Displace,
    Packed,
    Exact,
    ShadowMap,
    Ssao,
    Fog,
    Wireframe,
}

impl Feature {
    pub const ALL: [Feature; 11] = {
        use Feature::*;
        [Texture, Normal, Relief, Shadow, Displace, Packed, Exact, ShadowMap, Ssao, Fog, Wireframe]
    };

    /// Returns its name for `--on` and `--off`.
    pub fn name(self) -> &'static str {
        match self {
            Feature::Texture => "texture",
            Feature::Normal => "normal",
            Feature::Relief => "relief",
            Feature::Shadow => "shadow",
            Feature::Displace => "displace",
            Feature::Packed => "packed",
            Feature::Exact => "exact",
            Feature::ShadowMap => "shadow-map",
            Feature::Ssao => "ssao",
            Feature::Fog => "fog",
            Feature::Wireframe => "wireframe",
        }
    }
}
