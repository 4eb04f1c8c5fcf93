//! A pixel's readout: what the user's own shaders did there, as the GPU tells it. The shaders' side is
//! readout.glsl, in the library `glsl`.

use std::fmt;

use anyhow::Result;
use gl::{Draw, Precision, Program, Target};
use glam::{IVec2, UVec2, Vec4};
use glsl::tools::{Notes, Site};
use project::stored::FORMAT;
use serde_json::json;

use super::prints::{Number, Print, Prints};
use crate::Explanation;
use crate::programs::Ready;

/// Of one pass. That leaves room for traces beside the most that can be printed.
const MOST_NOTES: u32 = 12_000;

pub struct Readout {
    pub pixel: UVec2,
    pub prints: Prints,
    /// What `show()` was last given.
    pub shown: Vec<f32>,
    /// In the order in which they ran.
    pub traces: Vec<Trace>,
    /// The scene's own view of those.
    pub explanation: Option<Box<dyn Explanation>>,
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
            Some(explanation) => explanation.values(),
            None => {
                self.traces.iter().map(|one| (one.name.as_str(), one.numbers.clone())).collect()
            }
        };
        values.push(("show", self.shown.clone()));
        values.retain(|(_, numbers)| !numbers.is_empty());
        values
    }

    pub fn to_json(&self) -> serde_json::Value {
        let mut all = json!({});
        for (name, numbers) in self.values() {
            all[name] = json!(numbers);
        }
        if let Some(explanation) = &self.explanation {
            explanation.more_json(&mut all);
        }
        let mut prints = Vec::new();
        for print in &self.prints.listed {
            let (file, line) = (print.origin.file.display().to_string(), print.origin.number);
            prints.push(json!({ "file": file, "line": line, "values": print.numbers, "text": print.text() }));
        }
        all["format"] = json!(FORMAT);
        all["pixel"] = json!(self.pixel.to_array());
        all["prints"] = json!(prints);
        all["unlisted_numbers"] = json!(self.prints.unlisted_numbers);
        all
    }
}

impl fmt::Display for Readout {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "pixel    {} {}", self.pixel.x, self.pixel.y)?;
        for (name, numbers) in self.values() {
            let numbers: String = numbers.iter().map(|number| format!(" {number:10.6}")).collect();
            write!(out, "\n{name:8}{numbers}")?;
        }
        if let Some(explanation) = &self.explanation {
            write!(out, "\n{}", explanation.more_text())?;
        }
        for index in 0..self.prints.line_count() {
            write!(out, "\nprint    {}", self.prints.line(index))?;
        }
        Ok(())
    }
}

/// A number, a vector, or one column of a matrix.
struct Note {
    site: Site,
    column: u32,
    numbers: Vec<Number>,
}

/// Collects one pixel's notes from each pass of a frame.
pub(super) struct NoteTaker {
    pixel: UVec2,
    picture_size: UVec2,
    /// `None` until a program that takes notes has drawn.
    pass: Option<Pass>,
    notes: Vec<Note>,
}

/// The draws that go to one framebuffer, one after another.
struct Pass {
    framebuffer: Option<glow::Framebuffer>,
    first_output: u32,
    /// Two pixels by two, since `dFdx` and `dFdy` look at a pixel's neighbours. Its depths tell which of the
    /// pass's draws is nearest.
    target: Target,
    /// How many notes the earlier passes gave.
    earlier_notes: usize,
}

impl NoteTaker {
    pub fn new(pixel: UVec2, picture_size: UVec2) -> NoteTaker {
        NoteTaker { pixel, picture_size, pass: None, notes: Vec::new() }
    }

    /// Makes a draw again for each page of its notes, if it reaches the pixel.
    pub fn take(&mut self, draw: &Draw<'_>, ready: &Ready, is_on_picture: bool) -> Result<()> {
        let Some(layout) = &ready.notes else { return Ok(()) };
        let (framebuffer, (corner, size)) = (draw.framebuffer(), draw.viewport());
        let hides_what_is_behind = draw.has(glow::DEPTH_TEST) && !draw.has(glow::BLEND);
        // An off-screen pass may have another size. Take the pixel that lies at the same place in it.
        let share = (self.pixel.as_vec2() + 0.5) / self.picture_size.as_vec2();
        let pixel = if is_on_picture {
            self.pixel.as_ivec2()
        } else {
            corner + (share * size.as_vec2()).as_ivec2()
        };

        draw.aside(|| {
            let is_same = |pass: &Pass| {
                pass.framebuffer == framebuffer && pass.first_output == layout.first_output
            };
            let pass = match self.pass.take().filter(is_same) {
                Some(pass) => pass,
                None => {
                    let locations = layout.first_output..layout.first_output + 1 + layout.per_page;
                    let target = Target::with_outputs(
                        draw.gpu,
                        UVec2::splat(2),
                        Precision::Words,
                        locations,
                    )?;
                    target.wipe(true);
                    Pass {
                        framebuffer,
                        first_output: layout.first_output,
                        target,
                        earlier_notes: self.notes.len(),
                    }
                }
            };
            let pages = Pages {
                draw,
                program: &ready.built.program,
                target: &pass.target,
                pixel,
                corner,
                size,
            };
            let notes = pages.read_all(layout);
            if !notes.is_empty() && hides_what_is_behind {
                self.notes.truncate(pass.earlier_notes);
            }
            self.notes.extend(notes);
            self.pass = Some(pass);
            Ok(())
        })
    }

    /// Returns `None` if programs that take notes have drawn, but not at the pixel.
    pub fn readout(self) -> Option<Readout> {
        if self.pass.is_some() && self.notes.is_empty() {
            return None;
        }
        let mut readout = Readout {
            pixel: self.pixel,
            prints: Prints::default(),
            shown: Vec::new(),
            traces: Vec::new(),
            explanation: None,
        };
        for Note { site, column, numbers } in self.notes {
            let floats: Vec<f32> = numbers.iter().map(|number| number.as_float()).collect();
            let Prints { listed, unlisted_numbers } = &mut readout.prints;
            match (site, listed.last_mut(), readout.traces.last_mut()) {
                (Site::Print(_), Some(matrix), _) if column > 0 => matrix.numbers.extend(numbers),
                (Site::Print(origin), ..) => {
                    listed.push(Print { origin, rows: numbers.len(), numbers })
                }
                (Site::Trace(_), _, Some(matrix)) if column > 0 => matrix.numbers.extend(floats),
                (Site::Trace(name), ..) => readout.traces.push(Trace { name, numbers: floats }),
                (Site::Shown, ..) => readout.shown = floats,
                (Site::Unlisted, ..) => *unlisted_numbers += floats[0] as usize,
            }
        }
        Some(readout)
    }
}

/// One draw, made again and again with the pixel moved onto a tiny target.
struct Pages<'a> {
    draw: &'a Draw<'a>,
    program: &'a Program,
    target: &'a Target,
    pixel: IVec2,
    /// The draw's own viewport.
    corner: IVec2,
    size: UVec2,
}

impl Pages<'_> {
    fn read_all(&self, layout: &Notes) -> Vec<Note> {
        // Move by an even number of pixels, so that the pixel keeps its neighbours.
        let (shift, place) = (self.pixel & !1, self.pixel & 1);
        let read = |output: u32| self.target.words(output)[(2 * place.y + place.x) as usize];
        self.program.set("glappShift", shift.as_vec2().extend(0.0).extend(0.0));

        let (mut notes, mut first, mut count) = (Vec::new(), 0, 1);
        while first < count {
            self.program.set("glappFirstNote", first as i32);
            self.target.wipe(false);
            self.draw.run_on(&self.target.framebuffer, self.corner - shift, self.size);
            let headings = read(0);
            count = headings[3].min(MOST_NOTES);
            for index in 0..layout.per_page.min(count.saturating_sub(first)) {
                notes.extend(note(headings[index as usize], read(1 + index), layout));
            }
            first += layout.per_page;
        }
        self.program.set("glappShift", Vec4::ZERO);
        notes
    }
}

/// Undoes what `glappKeep` does in readout.glsl.
fn note(heading: u32, bits: [u32; 4], layout: &Notes) -> Option<Note> {
    let (site, column, rows, kind) =
        (heading / 64, heading / 16 % 4, heading / 4 % 4 + 1, heading % 4);
    let numbers = bits[..rows as usize].iter().map(|&bits| Number::from_bits(bits, kind)).collect();
    Some(Note { site: layout.sites.get(site as usize)?.clone(), column, numbers })
}
