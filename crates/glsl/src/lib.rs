//! GLSL as text: includes, macros, the table of lines, drivers' logs, and the code that glapp adds
//! for debugging. Nothing here calls OpenGL.

pub mod diagnostic;
pub mod guard;
pub mod heading;
pub mod include;
pub mod lint;
pub mod log;
pub mod marks;
pub mod notes;
pub mod outline;
pub mod portable;
pub mod preprocess;
pub mod source;
pub mod stage;
pub mod text;
pub mod token;
pub mod tools;
pub mod undefined;
pub mod unset;

pub use text::{bare_code, blank_comments, directive, regex};

pub use diagnostic::{Diagnostic, Diagnostics};
pub use source::Source;
pub use stage::Stage;
pub use tools::Remap;

use std::path::{Path, PathBuf};

use project::layout::PLAY_SHADER;
use project::{Folder, Switch};

use marks::OwnUniform;

/// The uniforms that glapp feeds to any shader that declares them.
pub const TIME: &str = "time";
pub const RESOLUTION: &str = "resolution";
pub const MOUSE: &str = "mouse";

/// A fragment stage that asks `#ifdef PLAYING` gets play.glsl at its end, while the user plays.
const PLAYING: &str = "PLAYING";

/// Reads shaders from a folder.
pub struct Reader<'a> {
    pub folder: &'a Folder,
    /// The assignments' switches, which `#include <constants>` stands for.
    pub switches: &'a [Switch],
    pub is_playing: bool,
    /// The path of each file that has been looked for, found or not.
    pub wanted: Vec<PathBuf>,
}

impl<'a> Reader<'a> {
    pub fn new(folder: &'a Folder, switches: &'a [Switch]) -> Reader<'a> {
        Reader { folder, switches, is_playing: false, wanted: Vec::new() }
    }

    /// Reads the stages of one program.
    pub fn program(&mut self, files: &[impl AsRef<str>]) -> Result<Shaders, Diagnostics> {
        let stages = files.iter().map(|file| self.stage(file.as_ref()));
        Ok(Shaders::of(stages.collect::<Result<_, _>>()?))
    }

    /// Reads a file and all that it includes. Its ending says which stage it is.
    pub fn stage(&mut self, file: &str) -> Result<(Stage, Source), Diagnostics> {
        let stage = Stage::of_file(file).ok_or_else(|| {
            Diagnostic::error(format!("{file} must end in .vert, .tesc, .tese or .frag"))
        })?;
        let mut source = include::flatten(self.folder, &[file], &mut self.wanted)?;
        if self.is_playing && stage == Stage::Fragment && source.mentions(PLAYING) {
            source = include::flatten(self.folder, &[file, PLAY_SHADER], &mut self.wanted)?;
            source.insert(source.end_of_heading(), &format!("#define {PLAYING}"));
        }
        source.declare_switches(self.switches);
        Ok((stage, source))
    }
}

/// The stages of one program, as their files were at one moment.
#[derive(Clone, Default)]
pub struct Shaders {
    /// In the order in which they run.
    pub stages: Vec<(Stage, Source)>,
    pub uniforms: Vec<OwnUniform>,
    /// Each that is marked `// switch`, and whether it starts on.
    pub switches: Vec<(Switch, bool)>,
    /// Whether they have an `#include <constants>`, and so the assignments' switches.
    pub declares_switches: bool,
    /// Whether they have a place for play.glsl.
    pub can_play: bool,
    /// The names of the constants and the macros that are both declared and used.
    pub constants: Vec<String>,
    /// The debugging tools that the fragment stage calls, such as `show`.
    pub tools: Vec<&'static str>,
    /// The stages before that one which call `print()`.
    pub early_printers: Vec<Stage>,
    /// About marks that cannot work.
    pub warnings: Vec<Diagnostic>,
}

impl Shaders {
    pub fn of(stages: Vec<(Stage, Source)>) -> Shaders {
        let mut shaders = Shaders::default();
        for (stage, mut source) in stages {
            let declarations = outline::of(&source);
            for uniform in marks::uniforms(&source, &declarations, &mut shaders.warnings) {
                shaders.add_uniform(uniform);
            }
            for switch in marks::switches(&source, &declarations) {
                if !shaders.switches.contains(&switch) {
                    shaders.switches.push(switch);
                }
            }
            shaders.declares_switches |= source.declares_switches;
            shaders.can_play |= source.mentions(PLAYING);
            shaders.constants.extend(source.constants_in_use(&declarations));
            let tools = tools::add_to(stage, &mut source, &declarations);
            if stage == Stage::Fragment {
                shaders.tools = tools;
            } else if tools.contains(&tools::PRINT) {
                shaders.early_printers.push(stage);
            }
            shaders.stages.push((stage, source));
        }
        shaders
    }

    /// Several stages may declare one uniform. The first that has a mark counts.
    fn add_uniform(&mut self, found: OwnUniform) {
        match self.uniforms.iter_mut().find(|known| known.name == found.name) {
            Some(known) if known.mark.is_none() => {
                *known = OwnUniform { is_read: known.is_read || found.is_read, ..found };
            }
            Some(_) => {}
            None => self.uniforms.push(found),
        }
    }

    /// Returns the stages, with other values for some of their constants.
    pub fn with_constants(&self, values: &[(String, String)]) -> Vec<(Stage, Source)> {
        let mut stages = self.stages.clone();
        if !values.is_empty() {
            stages.iter_mut().for_each(|(_, source)| source.set_constants(values));
        }
        stages
    }

    pub fn has_tessellation(&self) -> bool {
        self.stages.iter().any(|(stage, _)| stage.is_tessellation())
    }

    /// Tells whether a file is read by the tessellation stages, and by no other.
    pub fn only_tessellation_reads(&self, file: &Path) -> bool {
        let readers = || self.stages.iter().filter(|(_, source)| source.has_file(file));
        readers().next().is_some() && readers().all(|(stage, _)| stage.is_tessellation())
    }
}

/// Lists the programs among these files of a shaders folder. Each is a vertex stage, with the other
/// stages that have its name: a.vert, a.frag, and perhaps a.tesc and a.tese. Several fragment stages may
/// share a vertex stage, so one whose name no other stage has is listed alone.
pub fn programs_among(files: &[String]) -> Vec<Vec<String>> {
    let stem_of = |file: &String| {
        let ending = Stage::of_file(file).filter(|stage| !stage.is_tessellation())?.ending();
        file.strip_suffix(ending).map(String::from)
    };
    let mut programs = Vec::new();
    for stem in files.iter().filter_map(stem_of) {
        let mut stages = Stage::ALL.map(|stage| format!("{stem}{}", stage.ending())).to_vec();
        stages.retain(|name| files.contains(name));
        if !programs.contains(&stages) {
            programs.push(stages);
        }
    }
    programs
}
