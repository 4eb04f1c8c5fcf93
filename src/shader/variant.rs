//! The settings that reach GLSL as constants. Each combination is a program of its own, because a
//! software driver pays in full for a branch on a uniform even when it is false.

use super::release_1;
use crate::asset::material::choices::MapChoices;
use crate::assignment::Feature;
use crate::scene::choice::Shape;
use crate::scene::features::Features;
use crate::scene::settings::{Settings, Steps};
use crate::scene::view::{Remap, View};
use crate::term::setup::Setup;
use crate::words::Choice;

/// The constant that is true while the exact method takes the place of the student's searches.
pub const EXACT_RELIEF_ON: &str = "exactReliefOn";

/// What a program draws.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// Bytes to look at.
    Picture,
    /// The view's own floats.
    Raw,
    /// Answers about one pixel.
    Readout,
    /// Depths alone, for the shadow map and ambient occlusion.
    Depth,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variant {
    pub features: Features,
    pub view: View,
    pub steps: Steps,
    pub purpose: Purpose,
    pub on_mesh: bool,
    pub on_mesh_file: bool,
    pub has_users_heights: bool,
    pub has_lamps: bool,
    pub has_two_channel_normals: bool,
}

impl Variant {
    pub fn new(settings: &Settings, purpose: Purpose) -> Variant {
        let mut features = settings.features;
        if features.has(Feature::Displace) {
            features.set(Feature::Relief, false); // displacement takes its place
        }
        if purpose == Purpose::Depth {
            // Of the framework's own switches only two move a vertex. No other should cost a program.
            for &feature in Feature::ALL {
                if !matches!(feature, Feature::Displace | Feature::Packed) {
                    features.set(feature, false);
                }
            }
        }
        let on_mesh_file = matches!(settings.scene.shape, Shape::File(_));
        let MapChoices { material, normal, height, .. } = &settings.maps;
        Variant {
            features,
            view: settings.view,
            steps: settings.steps,
            purpose,
            on_mesh: settings.scene.shape.is_mesh(),
            on_mesh_file,
            has_users_heights: on_mesh_file
                || [material, normal, height].iter().any(|own| own.is_some()),
            has_lamps: matches!(settings.scene.shape, Shape::Gallery | Shape::OwnCube),
            has_two_channel_normals: settings.scene.shape == Shape::OwnCube,
        }
    }

    /// Writes the GLSL that `#include <constants>` stands for.
    ///
    /// In shaders that have a branch for [`EXACT_RELIEF_ON`], that branch takes the place of the one
    /// for `reliefOn`. Release 1's have none, and reach the exact method through `reliefOn`.
    pub fn constants(&self, setup: &Setup, has_exact_branch: bool) -> String {
        let mut features = self.features;
        let is_exact_relief = features.has(Feature::Exact) && features.has(Feature::Relief);
        // The mere mention of gl_FragDepth stops a driver from skipping hidden pixels.
        let writes_depth = is_exact_relief && !features.has(Feature::Wireframe);
        if is_exact_relief && has_exact_branch {
            features.set(Feature::Relief, false);
        }

        let mut glsl = String::new();
        for (slot, switch) in setup.slots() {
            glsl += &format!("const bool {} = {};\n", switch.constant, features.has(slot));
        }
        glsl += &format!("const bool {EXACT_RELIEF_ON} = {is_exact_relief};\n");
        glsl += &format!("const int linearSteps = {};\n", self.steps.linear);
        glsl += &format!("const int binarySteps = {};\n", self.steps.binary);
        glsl += &format!("const bool onMesh = {};\n", self.on_mesh);
        glsl += &format!("const bool lampsOn = {};\n", self.has_lamps);
        glsl += &format!("const bool hasTwoChannelNormals = {};\n", self.has_two_channel_normals);
        glsl += &format!("#define ON_MESH_FILE {}\n", u8::from(self.on_mesh_file));
        glsl += &format!("#define HAS_USERS_HEIGHTS {}\n", u8::from(self.has_users_heights));
        glsl += &format!("#define WRITES_DEPTH {}\n", u8::from(writes_depth));
        glsl += &numbered::<View>("VIEW");
        glsl += &numbered::<Remap>("REMAP");
        glsl += &format!("#define VIEW {}\n", self.view as u32);
        glsl += &format!("#define RAW_OUTPUT {}\n", self.purpose != Purpose::Picture);
        glsl += &format!("#define FOR_READOUT {}\n", u8::from(self.purpose == Purpose::Readout));
        glsl + release_1::ALIASES
    }
}

/// Writes `#define PREFIX_NAME n` for each of an enum's values.
fn numbered<T: Choice>(prefix: &str) -> String {
    let mut glsl = String::new();
    for (index, value) in T::ALL.iter().enumerate() {
        glsl += &format!("#define {prefix}_{} {index}\n", value.name().to_uppercase());
    }
    glsl
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;
    use crate::shader::Shaders;

    /// Every combination of the features, then every view and purpose with all of them on and off.
    fn all_variants() -> Vec<Variant> {
        let mut sets = vec![Features::default()];
        for &feature in Feature::ALL {
            sets.extend(sets.clone().iter().map(|set| set.with(feature, true)));
        }
        let variant = |features: Features, view, purpose| {
            let on_mesh = features.has(Feature::Fog);
            Variant {
                features,
                view,
                steps: Steps::ASSIGNED,
                purpose,
                on_mesh,
                on_mesh_file: on_mesh,
                has_users_heights: on_mesh,
                has_lamps: on_mesh,
                has_two_channel_normals: on_mesh,
            }
        };
        let mut variants: Vec<_> =
            sets.iter().map(|&set| variant(set, View::Color, Purpose::Picture)).collect();
        for &view in View::ALL {
            for purpose in [Purpose::Picture, Purpose::Raw, Purpose::Readout] {
                variants
                    .extend([sets[0], sets[sets.len() - 1]].map(|set| variant(set, view, purpose)));
            }
        }
        variants
    }

    #[test]
    #[ignore = "needs glslangValidator"]
    fn glslang_accepts_every_variant() {
        let shaders = Shaders::load(&crate::project::shaders()).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let mut validator = Command::new("glslangValidator");
        for (index, variant) in all_variants().iter().enumerate() {
            // Only the fragment stage reads these four.
            let is_shaping = [Feature::Texture, Feature::Normal, Feature::Shadow, Feature::Ssao]
                .iter()
                .all(|&feature| !variant.features.has(feature));
            for (stage, source) in shaders
                .stages
                .iter()
                .filter(|(stage, _)| is_shaping || *stage == crate::shader::stage::Stage::Fragment)
            {
                let name = format!("{index}-{}", stage.file());
                let text =
                    source.with_constants(&variant.constants(&Setup::default(), true)).text();
                std::fs::write(folder.path().join(&name), text).unwrap();
                validator.arg(name);
            }
        }
        let output = validator.current_dir(folder.path()).output().unwrap();
        let log = String::from_utf8_lossy(&output.stdout);
        let complaints: Vec<&str> =
            log.lines().filter(|line| line.contains(": ")).take(20).collect();
        assert!(output.status.success() && complaints.is_empty(), "{complaints:#?}");
    }
}
