//! GLSL as text: includes, the table of lines, drivers' logs, and watching for saves. No GL.

pub mod diagnostic;
pub mod guard;
pub mod lint;
pub mod log;
pub mod slider;
pub mod source;
pub mod text;
pub mod variant;
pub mod watch;

use std::path::PathBuf;

use crate::asset::folder::{Folder, Tree};
use crate::assignment::Feature;
use diagnostic::{Diagnostic, Diagnostics};
use slider::Slider;
use source::Source;
use variant::{Output, Variant};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    Vertex,
    TessControl,
    TessEvaluation,
    Fragment,
}

impl Stage {
    pub fn file(self) -> &'static str {
        match self {
            Stage::Vertex => "terrain.vert",
            Stage::TessControl => "terrain.tesc",
            Stage::TessEvaluation => "terrain.tese",
            Stage::Fragment => "terrain.frag",
        }
    }

    pub fn is_tessellation(self) -> bool {
        matches!(self, Stage::TessControl | Stage::TessEvaluation)
    }
}

/// A folder's shaders as they were at one moment.
pub struct Shaders {
    pub stages: Vec<(Stage, Source)>,
    /// A pair written for the C++ GLapp, which knows nothing of our features. It runs as it is.
    pub is_plain: bool,
    pub sliders: Vec<Slider>,
    /// About marks for sliders that cannot work.
    pub warnings: Vec<Diagnostic>,
}

impl Shaders {
    /// Each file that is wanted, found or not, joins `wanted`.
    pub fn load(folder: &Folder, wanted: &mut Vec<PathBuf>) -> Result<Shaders, Diagnostics> {
        let mut load =
            |stage: Stage| Source::load(folder, stage.file(), wanted).map(|source| (stage, source));
        let mut stages = vec![load(Stage::Vertex)?, load(Stage::Fragment)?];
        if stages.iter().any(|(_, source)| source.uses_constants()) {
            stages.splice(1..1, [load(Stage::TessControl)?, load(Stage::TessEvaluation)?]);
        }
        Ok(Shaders::of(stages))
    }

    /// A pair that always compiles.
    pub fn placeholder() -> Result<Shaders, Diagnostics> {
        let files = [
            (Stage::Vertex, &include_bytes!("placeholder.vert")[..]),
            (Stage::Fragment, include_bytes!("placeholder.frag")),
        ];
        let files = Tree::from(files.map(|(stage, text)| (stage.file().into(), text.into())));
        Shaders::load(&Folder::in_memory(files), &mut Vec::new())
    }

    /// `stages` are in the pipeline's order.
    pub fn of(stages: Vec<(Stage, Source)>) -> Shaders {
        let is_plain = !stages.iter().any(|(_, source)| source.uses_constants());
        let (mut sliders, mut warnings): (Vec<Slider>, _) = (Vec::new(), Vec::new());
        for marked in stages.iter().flat_map(|(_, source)| slider::find(source)) {
            match marked {
                Ok(slider) if sliders.iter().any(|known| known.name == slider.name) => {}
                Ok(slider) => sliders.push(slider),
                Err(warning) => warnings.push(warning),
            }
        }
        Shaders { stages, is_plain, sliders, warnings }
    }

    /// The stages that make up the variant's program, with its constants.
    pub fn stages_for(&self, variant: Variant) -> Vec<(Stage, Source)> {
        let is_displaced = variant.features.has(Feature::Displace);
        let used = self.stages.iter().filter(|(stage, _)| is_displaced || !stage.is_tessellation());
        let prepared = |(stage, source): &(Stage, Source)| {
            if *stage == Stage::Fragment && variant.output == Output::Depth {
                let mut empty = Source::default();
                empty.insert(0, "#version 330 core\nout vec4 fragColor;\nvoid main() { fragColor = vec4(1.0); }");
                return (*stage, empty);
            }
            (*stage, source.with_constants(&variant.constants()))
        };
        used.map(prepared).collect()
    }

    /// Whether the user's code calls `show()`.
    pub fn shows_a_value(&self) -> bool {
        self.stages.iter().any(|(_, source)| source.uses_of("show").next().is_some())
    }
}
