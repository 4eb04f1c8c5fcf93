//! What a pixel shows: the lit picture, or a raw value as a colour.

use crate::words::choices;

choices! {
    pub enum View {
        Color = "color", "The lit picture";
        Position = "position", "The point in model space, after any displacement";
        Uv = "uv", "u and v before relief";
        Hit = "hit", "u, v and depth after relief";
        Normal = "normal", "The normal that is shaded with, in model space";
        Tangent = "tangent", "T, in model space";
        Bitangent = "bitangent", "B, in model space";
        Shadow = "shadow", "1 in the light, 0 in shadow";
        Steps = "steps", "How many times the height map was read";
        Error = "error", "Where the hit is over a texel from the exact one";
    }
}

/// How the numbers given to `show()` in a shader become colours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Show {
    pub remap: Remap,
    pub range: [f32; 2],
    pub threshold: f32,
}

choices! {
    pub enum Remap {
        Unit = "unit", "0..1 as it is";
        Signed = "signed", "-1..1";
        Range = "range", "a..b";
        Positive = "positive", "x/(1+x), for 0 to infinity";
        Any = "any", "x/(1+|x|), for any number";
        Threshold = "threshold", "White from a threshold up";
        Sign = "sign", "Red negative, green positive, blue magnitude";
        Diverging = "diverging", "Blue negative, orange positive, black at 0";
    }
}
