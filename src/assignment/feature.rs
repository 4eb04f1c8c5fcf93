//! The features that keys, flags and the panel switch.

/// Declares each feature once: its variant, its name on the command line, its constant in GLSL
/// and its label for people.
macro_rules! features {
    ($($variant:ident: $name:literal, $constant:literal, $label:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Feature {
            $($variant),*
        }

        impl Feature {
            pub const ALL: &[Feature] = &[$(Feature::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Feature::$variant => $name),* }
            }

            pub fn constant(self) -> &'static str {
                match self { $(Feature::$variant => $constant),* }
            }

            pub fn label(self) -> &'static str {
                match self { $(Feature::$variant => $label),* }
            }
        }
    };
}

features! {
    Texture:   "texture",   "textureOn",   "colour texture";
    Normal:    "normal",    "normalOn",    "normal map";
    Relief:    "relief",    "reliefOn",    "relief";
    Shadow:    "shadow",    "shadowOn",    "self-shadow";
    Displace:  "displace",  "displaceOn",  "displacement";
    Packed:    "packed",    "packedOn",    "packed map";
    Exact:     "exact",     "exactOn",     "exact relief";
    ShadowMap: "shadow-map", "shadowMapOn", "shadow map";
    Ssao:      "ssao",      "ssaoOn",      "occlusion";
    Fog:       "fog",       "fogOn",       "fog";
    Wireframe: "wireframe", "wireframeOn", "wireframe";
}
