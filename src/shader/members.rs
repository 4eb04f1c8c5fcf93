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
}

/// scene.glsl's own members, each with its offset in bytes.
const USUAL: [(i32, &str); 5] = [
    (0, "modelViewMatrix"),
    (64, "modelViewInverse"),
    (128, "projectionMatrix"),
    (192, "projectionMatrixInverse"),
    (256, "fog"),
];

/// Pairs each member of an unknown name with the one that usually stands in its place, unless another
/// member has asked for that. `members` have their offsets.
pub fn guesses<'a>(members: &[(&'a str, i32)]) -> Vec<(&'a str, &'static str)> {
    let is_asked_for =
        |usual: &str| members.iter().any(|(name, _)| Meaning::of(name) == Meaning::of(usual));
    let unknown = members.iter().filter(|(name, _)| Meaning::of(name).is_none());
    let guess = |&(name, offset): &(&'a str, i32)| {
        let (_, usual) =
            USUAL.into_iter().find(|&(at, usual)| at == offset && !is_asked_for(usual))?;
        Some((name, usual))
    };
    unknown.filter_map(guess).collect()
}
