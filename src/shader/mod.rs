//! GLSL as text: includes, the table of lines, and drivers' logs. No GL.

pub mod diagnostic;
pub mod log;
pub mod source;
mod text;
pub mod variant;

use crate::asset::folder::Folder;
use diagnostic::Diagnostics;
use source::Source;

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
}

impl Shaders {
    pub fn load(folder: &Folder) -> Result<Shaders, Diagnostics> {
        let load = |stage: Stage| Source::load(folder, stage.file()).map(|source| (stage, source));
        let mut stages = vec![load(Stage::Vertex)?, load(Stage::Fragment)?];
        let is_plain = !stages.iter().any(|(_, source)| source.uses_constants());
        if !is_plain {
            stages.splice(1..1, [load(Stage::TessControl)?, load(Stage::TessEvaluation)?]);
        }
        Ok(Shaders { stages, is_plain })
    }
}
