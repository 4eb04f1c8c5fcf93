//! GLSL as text: includes, the table of lines, drivers' logs, and watching for saves. No GL.

mod declarations;
pub mod diagnostic;
pub mod guard;
pub mod include;
pub mod lint;
pub mod log;
mod release_1;
pub mod slider;
pub mod source;
pub mod stage;
pub mod text;
pub mod variant;
pub mod watch;

use std::path::{Path, PathBuf};

use crate::assignment::Feature;
use crate::project::folder::Folder;
use crate::term::setup::Setup;
use diagnostic::{Diagnostic, Diagnostics};
use slider::Slider;
use source::Source;
use stage::Stage;
use variant::{Purpose, Variant};

/// The fragment stage of a pass that wants only depths.
const NO_COLOR: &str =
    "#version 330 core\nout vec4 fragColor;\nvoid main() { fragColor = vec4(1.0); }";

/// A folder's shaders as they were at one moment.
pub struct Shaders {
    /// In the order in which they run.
    pub stages: Vec<(Stage, Source)>,
    /// A pair written for the C++ GLapp, which knows nothing of our features. It runs as it is.
    pub is_plain: bool,
    pub sliders: Vec<Slider>,
    /// About marks for sliders that cannot work.
    pub warnings: Vec<Diagnostic>,
}

impl Shaders {
    pub fn load(folder: &Folder) -> Result<Shaders, Diagnostics> {
        Shaders::load_and_list(folder, &mut Vec::new())
    }

    /// Loads the shaders. Each file that is wanted, found or not, joins `wanted`.
    pub fn load_and_list(
        folder: &Folder,
        wanted: &mut Vec<PathBuf>,
    ) -> Result<Shaders, Diagnostics> {
        let mut load = |stage: Stage| -> Result<(Stage, Source), Diagnostics> {
            Ok((stage, include::flatten(folder, stage.file(), wanted)?))
        };
        let mut stages = vec![load(Stage::Vertex)?, load(Stage::Fragment)?];
        if !are_plain(&stages) {
            stages.insert(1, load(Stage::TessControl)?);
            stages.insert(2, load(Stage::TessEvaluation)?);
        }
        Ok(Shaders::of(stages))
    }

    /// Returns a pair that always compiles.
    pub fn placeholder() -> Result<Shaders, Diagnostics> {
        Shaders::load(&Folder::of_texts([
            (Stage::Vertex.file(), include_str!("placeholder.vert")),
            (Stage::Fragment.file(), include_str!("placeholder.frag")),
        ]))
    }

    pub fn of(stages: Vec<(Stage, Source)>) -> Shaders {
        let mut sliders: Vec<Slider> = Vec::new();
        let mut warnings = Vec::new();
        for (_, source) in &stages {
            for marked in slider::find(source) {
                match marked {
                    Ok(slider) if sliders.iter().any(|known| known.name == slider.name) => {}
                    Ok(slider) => sliders.push(slider),
                    Err(warning) => warnings.push(warning),
                }
            }
        }
        Shaders { is_plain: are_plain(&stages), stages, sliders, warnings }
    }

    /// Returns the stages that make up the variant's program, with its constants written in.
    pub fn stages_for(&self, variant: Variant, setup: &Setup) -> Vec<(Stage, Source)> {
        let constants = variant.constants(setup, self.uses(variant::EXACT_RELIEF_ON));
        let mut stages = Vec::new();
        for &(stage, ref source) in &self.stages {
            if stage == Stage::Fragment && variant.purpose == Purpose::Depth {
                stages.push((stage, Source::generated(NO_COLOR)));
            } else if variant.features.has(Feature::Displace) || !stage.is_tessellation() {
                stages.push((stage, source.with_constants(&constants)));
            }
        }
        stages
    }

    /// Tells whether a file is compiled only while displacement is on.
    pub fn only_tessellation_reads(&self, file: &Path) -> bool {
        let readers = || self.stages.iter().filter(|(_, source)| source.has_file(file));
        readers().next().is_some() && readers().all(|(stage, _)| stage.is_tessellation())
    }

    /// Tells whether the user's code calls `show()`.
    pub fn shows_a_value(&self) -> bool {
        self.uses("show")
    }

    fn uses(&self, name: &str) -> bool {
        self.stages.iter().any(|(_, source)| !source.uses_of(name).is_empty())
    }
}

fn are_plain(stages: &[(Stage, Source)]) -> bool {
    !stages.iter().any(|(_, source)| source.uses_constants())
}
