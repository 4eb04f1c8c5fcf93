//! The programmable stages of OpenGL's pipeline.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Vertex,
    TessControl,
    TessEvaluation,
    Fragment,
}

impl Stage {
    /// In the order in which they run.
    pub const ALL: [Stage; 4] =
        [Stage::Vertex, Stage::TessControl, Stage::TessEvaluation, Stage::Fragment];

    /// Returns the ending of its files' names.
    pub fn ending(self) -> &'static str {
        match self {
            Stage::Vertex => ".vert",
            Stage::TessControl => ".tesc",
            Stage::TessEvaluation => ".tese",
            Stage::Fragment => ".frag",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Stage::Vertex => "vertex",
            Stage::TessControl => "tessellation control",
            Stage::TessEvaluation => "tessellation evaluation",
            Stage::Fragment => "fragment",
        }
    }

    pub fn of_file(name: &str) -> Option<Stage> {
        Stage::ALL.into_iter().find(|stage| name.ends_with(stage.ending()))
    }

    pub fn is_tessellation(self) -> bool {
        matches!(self, Stage::TessControl | Stage::TessEvaluation)
    }
}
