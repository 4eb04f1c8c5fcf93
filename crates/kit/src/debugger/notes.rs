//! Getting a pixel's readout from the GPU. Each call of `print()` or `traceAs()` takes a note. One draw has
//! outputs for only a few notes, which make a page, so it is made again for each page. The shaders' side is
//! notes/, in the library `glsl`. vertices.rs gets the notes of the stages before the fragment stage.

use anyhow::Result;
use gl::{Draw, Precision, Program, Target};
use glam::{IVec2, UVec2, Vec4};
use glsl::notes::{Notes, Site};

use super::readout::{Number, Print, Readout, Trace, Vertex};
use super::vertices;
use crate::programs::Ready;

/// The most that are read from one draw. That leaves room for traces beside the most that can be printed.
const MOST_NOTES: u32 = 12_000;

/// A number, a vector, or one column of a matrix.
pub struct Note {
    pub site: Site,
    pub column: u32,
    pub numbers: Vec<Number>,
    /// `None` in the fragment stage.
    pub vertex: Option<Vertex>,
    /// The number of its off-screen pass. `None` in the picture.
    pub pass: Option<usize>,
}

impl Note {
    /// `glappKeep`, in notes/taking.glsl, packs four numbers into a note's heading.
    pub fn unpack(heading: u32, bits: [u32; 4], layout: &Notes) -> Option<Note> {
        let (site, column, rows, kind) =
            (heading / 64, heading / 16 % 4, heading / 4 % 4 + 1, heading % 4);
        let site = layout.sites.get(site as usize)?.clone();
        let numbers = bits[..rows as usize].iter().map(|&bits| Number::from_bits(bits, kind));
        Some(Note { site, column, numbers: numbers.collect(), vertex: None, pass: None })
    }

    /// Returns where the pixel is in clip space, if that is what the note holds.
    fn position(&self) -> Option<Vec4> {
        let (Site::Position, &[x, y, z, w]) = (&self.site, &self.numbers[..]) else { return None };
        Some(Vec4::from([x, y, z, w].map(Number::as_float)))
    }
}

/// Collects one pixel's notes from each pass of a frame.
pub struct NoteTaker {
    pixel: UVec2,
    picture_size: UVec2,
    /// `None` until a program that takes notes has drawn.
    pass: Option<Pass>,
    /// How many such passes have been off screen.
    off_screen_count: usize,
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
        NoteTaker { pixel, picture_size, pass: None, off_screen_count: 0, notes: Vec::new() }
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

        draw.with_saved_state(|| {
            let Notes { first_output, per_page, .. } = *layout;
            let is_same =
                |pass: &Pass| pass.framebuffer == framebuffer && pass.first_output == first_output;
            let pass = match self.pass.take().filter(is_same) {
                Some(pass) => pass,
                None => {
                    let (size, outputs) =
                        (UVec2::splat(2), first_output..first_output + 1 + per_page);
                    let target = Target::with_outputs(draw.gpu, size, Precision::Words, outputs)?;
                    target.clear_to_zero(true);
                    self.off_screen_count += usize::from(!is_on_picture);
                    Pass { framebuffer, first_output, target, earlier_notes: self.notes.len() }
                }
            };
            let mut notes = read_pages(draw, &ready.built.program, layout, &pass.target, pixel);
            if let Some(position) = notes.first().and_then(Note::position) {
                notes.splice(..1, vertices::read(draw, ready, layout, position)?);
            }
            for note in &mut notes {
                note.pass = (!is_on_picture).then_some(self.off_screen_count);
            }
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
        let mut readout = Readout { pixel: self.pixel, ..Readout::default() };
        for Note { site, column, numbers, vertex, pass } in self.notes {
            let floats: Vec<f32> = numbers.iter().map(|number| number.as_float()).collect();
            // A later column of a matrix joins the entry that its first column made.
            match (site, readout.prints.last_mut(), readout.traces.last_mut()) {
                (Site::Print(_), Some(matrix), _) if column > 0 => matrix.numbers.extend(numbers),
                (Site::Print(origin), ..) => {
                    readout.prints.push(Print {
                        origin,
                        vertex,
                        pass,
                        rows: numbers.len(),
                        numbers,
                    });
                }
                (Site::Trace(_), _, Some(matrix)) if column > 0 => matrix.numbers.extend(floats),
                (Site::Trace(name), ..) => readout.traces.push(Trace { name, numbers: floats }),
                (Site::Shown, ..) => readout.shown = floats,
                (Site::Unlisted, ..) => readout.unlisted_numbers += floats[0] as usize,
                (Site::Position, ..) => {}
            }
        }
        Some(readout)
    }
}

/// Makes a draw once for each page of its notes, with the viewport moved so that `pixel` lands on `target`.
fn read_pages(
    draw: &Draw<'_>,
    program: &Program,
    layout: &Notes,
    target: &Target,
    pixel: IVec2,
) -> Vec<Note> {
    let (corner, size) = draw.viewport();
    // Move by an even number of pixels, so that the pixel keeps its neighbours.
    let (shift, place) = (pixel & !1, pixel & 1);
    let read = |output: u32| target.words(output)[(2 * place.y + place.x) as usize];
    program.set("glappShift", shift.as_vec2().extend(0.0).extend(0.0));

    let (mut notes, mut first, mut count) = (Vec::new(), 0, 1);
    while first < count {
        program.set("glappFirstNote", first as i32);
        target.clear_to_zero(false);
        draw.run_on(&target.framebuffer, corner - shift, size);
        // The first output has a heading for each note on the page, and last the count of all the notes.
        let headings = read(0);
        count = headings[3].min(MOST_NOTES);
        for index in 0..layout.per_page.min(count.saturating_sub(first)) {
            notes.extend(Note::unpack(headings[index as usize], read(1 + index), layout));
        }
        first += layout.per_page;
    }
    program.set("glappShift", Vec4::ZERO);
    notes
}
