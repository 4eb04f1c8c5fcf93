//! The members of uniform blocks that glapp fills, by the names that versions of the C++ GLapp use.

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    ViewFromModel,
    ModelFromView,
    ClipFromView,
    ViewFromClip,
    Fog,
    ClipFromModel,
    ModelFromClip,
    /// glapp's model space is the later GLapp's world space.
    Identity,
    /// Toward the light, in model space. The fourth number is the ambient light.
    Light,
    White,
    /// The fourth number is the exponent.
    Specular,
}

impl Meaning {
    pub fn of(name: &str) -> Option<Meaning> {
        Some(match name {
            "modelViewMatrix" | "viewMatrix" => Meaning::ViewFromModel,
            "modelViewInverse" | "modelViewMatrixInverse" | "viewInverse" => Meaning::ModelFromView,
            "projectionMatrix" => Meaning::ClipFromView,
            "projectionMatrixInverse" | "projectionInverse" => Meaning::ViewFromClip,
            "fog" => Meaning::Fog,
            "ProjFromWorld" => Meaning::ClipFromModel,
            "WorldFromProj" => Meaning::ModelFromClip,
            "WorldFromModel" | "ModelFromWorld" | "modelMatrix" | "modelInverse" => {
                Meaning::Identity
            }
            "LightDir" => Meaning::Light,
            "Ambient" | "Diffuse" => Meaning::White,
            "Specular" => Meaning::Specular,
            _ => return None,
        })
    }

    /// Returns what scene.glsl's own block has at an offset in bytes.
    pub fn at(offset: i32) -> Option<Meaning> {
        Some(match offset {
            0 => Meaning::ViewFromModel,
            64 => Meaning::ModelFromView,
            128 => Meaning::ClipFromView,
            192 => Meaning::ViewFromClip,
            256 => Meaning::Fog,
            _ => return None,
        })
    }
}
