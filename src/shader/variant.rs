//! The settings that reach GLSL as constants. Each combination is a program of its own, because a
//! software driver pays in full for a branch on a uniform even when it is false.

use clap::ValueEnum;

use crate::assignment::Feature;
use crate::scene::Shape;
use crate::scene::settings::{Features, Remap, Settings, Steps, View, name_of};

/// What a draw is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Output {
    /// Bytes to look at.
    Picture,
    /// The view's own floats.
    Raw,
    /// Answers for the pixel probe.
    Probe,
    /// Depths alone, for the shadow map and ambient occlusion.
    Depth,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variant {
    pub features: Features,
    pub view: View,
    pub steps: Steps,
    pub output: Output,
    pub on_mesh: bool,
    pub has_lamps: bool,
}

impl Variant {
    pub fn new(settings: &Settings, output: Output) -> Variant {
        let on = settings.features;
        // While displacement is on, it takes relief's place.
        let relief = on.has(Feature::Relief) && !on.has(Feature::Displace);
        let mut features = on.with(Feature::Relief, relief);
        if output == Output::Depth {
            let shaping = [Feature::Displace, Feature::Packed];
            features = shaping
                .into_iter()
                .fold(Features::default(), |all, one| all.with(one, on.has(one)));
        }
        let shape = &settings.scene.shape;
        Variant {
            features,
            view: settings.view,
            steps: settings.steps,
            output,
            on_mesh: shape.is_mesh(),
            has_lamps: *shape == Shape::Gallery,
        }
    }

    /// The GLSL that `#include <constants>` stands for.
    pub fn constants(&self) -> String {
        let mut glsl = String::new();
        for &feature in Feature::ALL {
            glsl +=
                &format!("const bool {} = {};\n", feature.constant(), self.features.has(feature));
        }
        glsl += &format!("const int linearSteps = {};\n", self.steps.linear);
        glsl += &format!("const int binarySteps = {};\n", self.steps.binary);
        glsl += &format!("const bool onMesh = {};\n", self.on_mesh);
        glsl += &format!("const bool lampsOn = {};\n", self.has_lamps);
        // The mere mention of gl_FragDepth stops a driver from skipping hidden pixels.
        let has = |feature: Feature| self.features.has(feature);
        let writes_depth = has(Feature::Exact) && has(Feature::Relief) && !has(Feature::Wireframe);
        glsl += &format!("#define WRITES_DEPTH {}\n", u8::from(writes_depth));
        glsl += &numbered::<View>("VIEW");
        glsl += &numbered::<Remap>("REMAP");
        glsl += &format!("#define VIEW {}\n", self.view as u32);
        glsl += &format!("#define RAW_OUTPUT {}\n", self.output != Output::Picture);
        glsl += &format!("#define PROBING {}\n", u8::from(self.output == Output::Probe));
        glsl
    }
}

/// `#define PREFIX_NAME n` for each of an enum's values.
fn numbered<T: ValueEnum>(prefix: &str) -> String {
    let define = |(index, value): (usize, &T)| {
        format!("#define {prefix}_{} {index}\n", name_of(value).to_uppercase())
    };
    T::value_variants().iter().enumerate().map(define).collect()
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;
    use crate::asset::folder::Folder;
    use crate::shader::Shaders;

    /// Every combination of the features, then every view and output with all of them on and off.
    fn all_variants() -> Vec<Variant> {
        let mut sets = vec![Features::default()];
        for &feature in Feature::ALL {
            sets.extend(sets.clone().iter().map(|set| set.with(feature, true)));
        }
        let variant = |features: Features, view, output| {
            let on_mesh = features.has(Feature::Fog);
            Variant { features, view, steps: Steps::ASSIGNED, output, on_mesh, has_lamps: on_mesh }
        };
        let mut variants: Vec<_> =
            sets.iter().map(|&set| variant(set, View::Color, Output::Picture)).collect();
        for &view in View::value_variants() {
            for output in [Output::Picture, Output::Raw, Output::Probe] {
                variants
                    .extend([sets[0], sets[sets.len() - 1]].map(|set| variant(set, view, output)));
            }
        }
        variants
    }

    #[test]
    #[ignore = "needs glslangValidator"]
    fn glslang_accepts_every_variant() {
        let shaders = Shaders::load(&Folder::shaders(), &mut vec![]).unwrap();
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
                .filter(|(stage, _)| is_shaping || *stage == crate::shader::Stage::Fragment)
            {
                let name = format!("{index}-{}", stage.file());
                let text = source.with_constants(&variant.constants()).text();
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
