//! GLSL as text: includes, macros, the table of lines, drivers' logs, and watching for saves. No GL.

mod declarations;
pub mod diagnostic;
pub mod guard;
pub mod heading;
pub mod include;
pub mod lint;
pub mod log;
pub mod members;
pub mod own_uniform;
pub mod preprocess;
mod print;
mod release_1;
pub mod source;
pub mod stage;
pub mod text;
pub mod token;
pub mod unset;
pub mod variant;
pub mod watch;

use std::path::{Path, PathBuf};

use crate::assignment::Feature;
use crate::project::folder::Folder;
use crate::project::layout::PLAY_SHADER;
use crate::scene::settings::Settings;
use crate::scene::view::View;
use crate::term::setup::Setup;
use diagnostic::{Diagnostic, Diagnostics, Origin};
use own_uniform::{Mark, OwnUniform};
use source::Source;
use stage::Stage;
use variant::{Purpose, Variant};

/// The uniforms that glapp feeds to any shader that declares them.
pub const TIME: &str = "time";
pub const RESOLUTION: &str = "resolution";
pub const MOUSE: &str = "mouse";

/// The fragment stage of a pass that wants only depths.
const NO_COLOR: &str =
    "#version 330 core\nout vec4 fragColor;\nvoid main() { fragColor = vec4(1.0); }";

/// A folder's shaders as they were at one moment.
#[derive(Clone)]
pub struct Shaders {
    /// In the order in which they run.
    pub stages: Vec<(Stage, Source)>,
    /// A pair written for the C++ GLapp, which knows nothing of our features. It runs as it is.
    pub is_plain: bool,
    /// Whether the student's own shader, play.glsl, is among them.
    pub is_playing: bool,
    /// Whether the driver has been heard on this code already, so that its warnings are not wanted.
    pub is_reviewed: bool,
    pub uniforms: Vec<OwnUniform>,
    /// About marks that cannot work.
    pub warnings: Vec<Diagnostic>,
}

impl Shaders {
    pub fn load(folder: &Folder) -> Result<Shaders, Diagnostics> {
        Shaders::read(folder, None, &mut Vec::new())
    }

    /// Loads the shaders that the settings ask for. Each file that is wanted, found or not, joins `wanted`.
    pub fn for_settings(
        settings: &Settings,
        wanted: &mut Vec<PathBuf>,
    ) -> Result<Shaders, Diagnostics> {
        let play = settings.is_playing.then_some(PLAY_SHADER);
        let shaders = Shaders::read(&settings.shader_folder(), play, wanted)?;
        for uniform in shaders.uniforms.iter().filter(|_| shaders.is_playing) {
            if let Some(Mark::Texture { file, .. }) = &uniform.mark {
                wanted.extend(crate::project::data().on_disk(file));
            }
        }
        Ok(shaders)
    }

    fn read(
        folder: &Folder,
        play: Option<&str>,
        wanted: &mut Vec<PathBuf>,
    ) -> Result<Shaders, Diagnostics> {
        // The later C++ GLapp calls its pair object.vert and object.frag.
        let is_object = !folder.has(Stage::Vertex.file()) && folder.has("object.vert");
        let mut load = |stage: Stage| -> Result<(Stage, Source), Diagnostics> {
            let last = play.filter(|_| stage == Stage::Fragment);
            let file =
                stage.file().replace("terrain", if is_object { "object" } else { "terrain" });
            let mut source = include::flatten_with(folder, &file, last, wanted)?;
            if last.is_some() {
                let constants = source.lines.iter().position(|line| line.code == source::CONSTANTS);
                source.insert(constants.unwrap_or(source.lines.len()), "#define PLAYING");
            }
            Ok((stage, source))
        };
        let mut stages = vec![load(Stage::Vertex)?, load(Stage::Fragment)?];
        if !are_plain(&stages) {
            stages.insert(1, load(Stage::TessControl)?);
            stages.insert(2, load(Stage::TessEvaluation)?);
        }
        Ok(Shaders { is_playing: play.is_some(), ..Shaders::of(stages) })
    }

    /// Returns a pair that always compiles.
    pub fn placeholder() -> Result<Shaders, Diagnostics> {
        Shaders::load(&Folder::of_texts([
            (Stage::Vertex.file(), include_str!("placeholder.vert")),
            (Stage::Fragment.file(), include_str!("placeholder.frag")),
        ]))
    }

    pub fn of(stages: Vec<(Stage, Source)>) -> Shaders {
        let mut uniforms: Vec<OwnUniform> = Vec::new();
        let mut warnings = Vec::new();
        for (_, source) in &stages {
            for found in own_uniform::find(source, &mut warnings) {
                match uniforms.iter_mut().find(|known| known.name == found.name) {
                    Some(known) if known.mark.is_none() => {
                        *known = OwnUniform { is_read: known.is_read || found.is_read, ..found };
                    }
                    Some(_) => {}
                    None => uniforms.push(found),
                }
            }
        }
        Shaders {
            is_plain: are_plain(&stages),
            is_playing: false,
            is_reviewed: false,
            stages,
            uniforms,
            warnings,
        }
    }

    /// Returns the stages that make up the variant's program, with its constants written in.
    pub fn stages_for(&self, mut variant: Variant, setup: &Setup) -> Vec<(Stage, Source)> {
        variant.on_mesh_file &= self.uses("vColorShift"); // release 1's stages do not pass it on
        let constants = variant.constants(setup, self.uses(variant::EXACT_RELIEF_ON));
        let mut stages = Vec::new();
        for &(stage, ref source) in &self.stages {
            if stage == Stage::Fragment && variant.purpose == Purpose::Depth {
                stages.push((stage, Source::generated(NO_COLOR)));
            } else if stage == Stage::Fragment && variant.purpose == Purpose::Readout {
                let mut source = source.clone();
                print::number_calls(&mut source);
                stages.push((stage, source.with_constants(&constants)));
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

    /// Tells whether the pixels stand for numbers. They are then never scaled or averaged.
    pub fn draw_values(&self, settings: &Settings) -> bool {
        !self.is_plain && (settings.view != View::Color || self.shows_a_value())
    }

    /// Tells whether the user has declared a uniform, such as [`TIME`], and left it for glapp to feed.
    pub fn ask_for(&self, name: &str) -> bool {
        self.uniforms.iter().any(|uniform| uniform.name == name && uniform.mark.is_none())
    }

    pub fn has_warning_at(&self, line: &Origin) -> bool {
        self.warnings.iter().flat_map(|warning| &warning.place).any(|(origin, _)| origin == line)
    }

    /// Finds where a line of the fragment stage came from, by its index.
    pub fn fragment_line(&self, index: usize) -> Option<&Origin> {
        let (_, source) = self.stages.last()?;
        source.lines.get(index)?.origin.as_ref()
    }

    /// Returns the code of all the stages, for telling whether a save has changed any.
    pub fn bare_code(&self) -> String {
        self.stages.iter().map(|(_, source)| text::bare_code(&source.text())).collect()
    }

    fn uses(&self, name: &str) -> bool {
        self.stages.iter().any(|(_, source)| !source.uses_of(name).is_empty())
    }
}

fn are_plain(stages: &[(Stage, Source)]) -> bool {
    !stages.iter().any(|(_, source)| source.uses_constants())
}
