//! The programmable stages of OpenGL's pipeline.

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
