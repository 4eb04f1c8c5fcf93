//! A pixel's readout: what the user's own shaders gave to `print()`, `show()` and `traceAs()` there.

use std::fmt;

use glam::UVec2;
use glsl::Stage;
use glsl::diagnostic::Origin;
use project::FORMAT;
use serde::Serialize;
use serde_json::json;

use crate::Explanation;
use crate::scene::DrawDiagram;

#[derive(Default)]
pub struct Readout {
    pub pixel: UVec2,
    /// In the order in which they ran.
    pub prints: Vec<Print>,
    /// How many more numbers were printed, after the list was full.
    pub unlisted_numbers: usize,
    /// What `show()` was last given.
    pub shown: Vec<f32>,
    /// In the order in which they ran.
    pub traces: Vec<Trace>,
    /// The scene's own view of those.
    pub explanation: Option<Explanation>,
}

/// What one call of `traceAs(name, x)` was given. A matrix goes column by column.
pub struct Trace {
    pub name: String,
    pub numbers: Vec<f32>,
}

impl Readout {
    /// Lists each value with its name.
    pub fn values(&self) -> Vec<(&str, Vec<f32>)> {
        let mut values = match &self.explanation {
            Some(explanation) => explanation.values.clone(),
            None => {
                self.traces.iter().map(|one| (one.name.as_str(), one.numbers.clone())).collect()
            }
        };
        values.push(("show", self.shown.clone()));
        values.retain(|(_, numbers)| !numbers.is_empty());
        values
    }

    /// Returns how many letters wide the column of names is.
    pub fn room_for_names(&self) -> usize {
        self.values().iter().map(|(name, _)| name.len()).fold(8, usize::max)
    }

    pub fn diagram(&self) -> Option<&DrawDiagram> {
        self.explanation.as_ref()?.draw_diagram.as_ref()
    }

    pub fn print_line_count(&self) -> usize {
        self.prints.len() + usize::from(self.unlisted_numbers > 0)
    }

    /// Writes the line for one print. The index after the last gives a line on how much was left out.
    pub fn print_line(&self, index: usize) -> String {
        let Some(print) = self.prints.get(index) else {
            return format!("and {} more numbers. Print fewer to see them.", self.unlisted_numbers);
        };
        let Origin { file, number, .. } = &print.origin;
        let mut line = format!("{}:{number}: {}", file.display(), print.text());
        if let Some(vertex) = print.vertex {
            line += &format!("  [{vertex}]");
        }
        if let Some(pass) = print.pass {
            line += &format!("  [off-screen pass {pass}]");
        }
        line
    }

    pub fn to_json(&self) -> serde_json::Value {
        let mut all = json!({});
        for (name, numbers) in self.values() {
            all[name] = json!(numbers);
        }
        for (name, field) in self.explanation.iter().flat_map(|one| &one.more_json) {
            all[name] = field.clone();
        }
        let prints: Vec<_> = self.prints.iter().map(Print::to_json).collect();
        all["format"] = json!(FORMAT);
        all["pixel"] = json!(self.pixel.to_array());
        all["prints"] = json!(prints);
        all["unlisted_numbers"] = json!(self.unlisted_numbers);
        all
    }
}

impl fmt::Display for Readout {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "pixel    {} {}", self.pixel.x, self.pixel.y)?;
        let room = self.room_for_names();
        for (name, numbers) in self.values() {
            let numbers: String = numbers.iter().map(|number| format!(" {number:10.6}")).collect();
            write!(out, "\n{name:room$}{numbers}")?;
        }
        if let Some(explanation) = &self.explanation {
            explanation.more_text.lines().try_for_each(|line| write!(out, "\n{line}"))?;
        }
        for index in 0..self.print_line_count() {
            write!(out, "\nprint    {}", self.print_line(index))?;
        }
        Ok(())
    }
}

/// What one call of `print()` was given.
pub struct Print {
    pub origin: Origin,
    /// `None` in the fragment stage.
    pub vertex: Option<Vertex>,
    /// The number of its off-screen pass, among those that print or trace. `None` in the picture.
    pub pass: Option<usize>,
    /// How many numbers make a column.
    pub rows: usize,
    /// Column by column.
    pub numbers: Vec<Number>,
}

/// What a stage before the fragment stage was running for. It belongs to the triangle under the pixel.
#[derive(Clone, Copy)]
pub enum Vertex {
    /// The vertex stage, with its `gl_VertexID` and `gl_InstanceID`.
    OfMesh { id: u32, instance: u32, patch_corner: Option<u32> },
    /// The control stage, with its `gl_InvocationID`.
    PatchCorner(u32),
    /// The evaluation stage, with its `gl_TessCoord`.
    Tessellated([f32; 3]),
}

impl Vertex {
    fn stage(self) -> Stage {
        match self {
            Vertex::OfMesh { .. } => Stage::Vertex,
            Vertex::PatchCorner(_) => Stage::TessControl,
            Vertex::Tessellated(_) => Stage::TessEvaluation,
        }
    }
}

impl fmt::Display for Vertex {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} stage, ", self.stage().name())?;
        match *self {
            Vertex::OfMesh { id, instance, patch_corner } => {
                write!(out, "vertex {id}")?;
                if instance > 0 {
                    write!(out, " of instance {instance}")?;
                }
                if let Some(corner) = patch_corner {
                    write!(out, ", patch corner {corner}")?;
                }
                Ok(())
            }
            Vertex::PatchCorner(corner) => write!(out, "patch corner {corner}"),
            Vertex::Tessellated([u, v, w]) => write!(out, "vertex at {u:.3} {v:.3} {w:.3}"),
        }
    }
}

/// As JSON each is a number, but a NaN or an infinity is null.
#[derive(Clone, Copy, Serialize)]
#[serde(untagged)]
pub enum Number {
    Float(f32),
    Whole(i64),
    Bool(u8),
}

impl Number {
    /// Takes its bits, and its type as notes/taking.glsl numbers them.
    pub fn from_bits(bits: u32, kind: u32) -> Number {
        match kind {
            0 => Number::Float(f32::from_bits(bits)),
            1 => Number::Whole(bits.cast_signed().into()),
            2 => Number::Whole(bits.into()),
            _ => Number::Bool(bits as u8),
        }
    }

    pub fn as_float(self) -> f32 {
        match self {
            Number::Float(number) => number,
            Number::Whole(number) => number as f32,
            Number::Bool(bit) => bit.into(),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Number::Float(number) => write!(out, "{number:?}"),
            Number::Whole(number) => write!(out, "{number}"),
            Number::Bool(bit) => write!(out, "{}", bit == 1),
        }
    }
}

impl Print {
    fn to_json(&self) -> serde_json::Value {
        let mut all = json!({
            "file": self.origin.file.display().to_string(),
            "line": self.origin.number,
            "stage": self.vertex.map_or(Stage::Fragment, Vertex::stage).name(),
            "off_screen_pass": self.pass,
            "values": self.numbers,
            "text": self.text(),
        });
        match self.vertex {
            Some(Vertex::OfMesh { id, instance, patch_corner }) => {
                all["vertex"] = json!(id);
                all["instance"] = json!(instance);
                all["patch_corner"] = json!(patch_corner);
            }
            Some(Vertex::PatchCorner(corner)) => all["patch_corner"] = json!(corner),
            Some(Vertex::Tessellated(place)) => all["tess_coord"] = json!(place),
            None => {}
        }
        all
    }

    /// Writes the value, with each vector or column in brackets.
    pub fn text(&self) -> String {
        let mut columns = Vec::new();
        for column in self.numbers.chunks(self.rows.max(1)) {
            let numbers: Vec<String> = column.iter().map(Number::to_string).collect();
            let numbers = numbers.join(", ");
            columns.push(if self.rows > 1 { format!("({numbers})") } else { numbers });
        }
        columns.join(" ")
    }
}
