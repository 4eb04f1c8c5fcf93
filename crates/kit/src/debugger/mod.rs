//! The debugger. It sees each draw call of a scene, and may make it again on a target of its own. That is
//! how it finds endless loops, displays `show()` from any pass, and reads out a pixel.

mod calls;
mod notes;
mod readout;
mod vertices;

use std::rc::Rc;

use anyhow::Result;
use gl::{BoundTexture, Draw, Precision, Target, Watcher};
use glam::{IVec2, UVec2};
use glsl::Diagnostics;

use crate::programs::{Purpose, Ready};
use crate::renderer::Drawn;
pub use calls::Calls;
pub(crate) use notes::NoteTaker;
pub use readout::{Readout, Trace};

/// Whether to search a frame for stopped loops and for faulty calls, and to list the textures that it reads.
#[derive(Clone, Copy, PartialEq)]
pub enum Audit {
    Now,
    /// That, and a recording of its calls.
    AndRecord,
    /// For frames in motion, where copying every pixel back would cost frames.
    Skip,
}

/// Watches one frame.
pub struct Debugger {
    picture: glow::Framebuffer,
    precision: Precision,
    pub(crate) audit: Audit,
    /// The programs that the scene has asked for.
    used: Vec<Rc<Ready>>,
    textures: Vec<BoundTexture>,
    /// The one program whose stopped loops are looked for in the picture itself.
    audited_in_picture: Option<Rc<Ready>>,
    /// The last other program that has loops, and the target on which its draws were made again.
    audited_aside: Option<(Rc<Ready>, Target)>,
    /// What an off-screen pass gave to `show()`. It takes the picture's place.
    shown: Option<Target>,
    /// `None` unless the frame is for a readout.
    pub(crate) note_taker: Option<NoteTaker>,
    /// After this, nothing more is drawn.
    pub(crate) failure: Option<anyhow::Error>,
}

impl Debugger {
    pub(crate) fn new(picture: &Target, audit: Audit, note_taker: Option<NoteTaker>) -> Debugger {
        Debugger {
            picture: picture.framebuffer.handle,
            precision: picture.precision,
            audit,
            used: Vec::new(),
            textures: Vec::new(),
            audited_in_picture: None,
            audited_aside: None,
            shown: None,
            note_taker,
            failure: None,
        }
    }

    pub(crate) fn on_use(&mut self, ready: Rc<Ready>) {
        if !self.used.iter().any(|known| Rc::ptr_eq(known, &ready)) {
            self.used.push(ready);
        }
    }

    /// Ends the audit, puts anything that was shown in the picture, and fills in the rest of `drawn`.
    pub(crate) fn finish(
        &mut self,
        picture: &Target,
        sampler_advice: &str,
        drawn: &mut Drawn,
    ) -> Result<()> {
        if let Some(ready) = &self.audited_in_picture {
            ensure_loops_ended(ready, picture)?;
        }
        if let Some((ready, painted)) = &self.audited_aside {
            ensure_loops_ended(ready, painted)?;
        }
        if let Some(shown) = &self.shown {
            shown.framebuffer.stretch_over(&picture.framebuffer);
        }
        for Ready { built, shaders, trials_left, has_drawn, .. } in self.used.iter().map(Rc::as_ref)
        {
            trials_left.set(0);
            // A scene may set a uniform just before each draw, so a program that never drew may well lack it.
            let unfed = if has_drawn.get() {
                built.unfed_uniforms(shaders, sampler_advice)
            } else {
                Vec::new()
            };
            for warning in built.warnings.iter().chain(&unfed).chain(&shaders.warnings) {
                if !drawn.warnings.contains(warning) {
                    drawn.warnings.push(warning.clone());
                }
            }
            drawn.left_to_user.extend(built.program.left_to_user().map(String::from));
        }
        drawn.textures = std::mem::take(&mut self.textures);
        Ok(())
    }

    fn find(&self, program: Option<glow::Program>) -> Option<Rc<Ready>> {
        self.used.iter().find(|ready| Some(ready.built.program.handle) == program).cloned()
    }

    /// Tells whether the draws need no looking at. Asking the driver about each would slow a moving picture.
    fn is_idle(&self) -> bool {
        let is_plain =
            |ready: &Rc<Ready>| ready.purpose == Purpose::Picture && ready.trials_left.get() == 0;
        self.audit == Audit::Skip && self.note_taker.is_none() && self.used.iter().all(is_plain)
    }

    fn watch(&mut self, draw: &Draw<'_>, ready: &Rc<Ready>) -> Result<()> {
        ready.has_drawn.set(true);
        let has_loops = !ready.built.loops.is_empty();
        let is_on_picture = draw.framebuffer() == Some(self.picture);
        if has_loops && ready.trials_left.get() > 0 {
            ready.trials_left.set(ready.trials_left.get() - 1);
            draw.with_saved_state(|| {
                let trial = draw_again(draw, Draw::TRIAL_SIZE, None, Precision::Bytes)?;
                ensure_loops_ended(ready, &trial)
            })?;
        }

        if let Some(note_taker) = &mut self.note_taker {
            note_taker.take(draw, ready, is_on_picture)?;
            // Nobody will see the picture, but a later pass may read what an earlier one drew.
            if !is_on_picture {
                draw.run();
            }
            return Ok(());
        }

        if ready.purpose == Purpose::Showing {
            self.draw_and_show(draw, ready, is_on_picture)?;
        } else {
            draw.run();
        }

        if self.audit != Audit::Skip {
            for texture in ready.built.program.bound_textures() {
                if !self.textures.contains(&texture) {
                    self.textures.push(texture);
                }
            }
            if has_loops {
                self.audit_loops(draw, ready, is_on_picture)?;
            }
        }
        Ok(())
    }

    /// In the picture, `show()` paints in place. Any other pass must stay as it is for the later ones, so
    /// it is drawn a second time.
    fn draw_and_show(&mut self, draw: &Draw<'_>, ready: &Ready, is_on_picture: bool) -> Result<()> {
        // In show.glsl, 0 leaves the colour alone, 1 paints the remapped value, and 2 paints the raw one.
        let show_as = |mode: i32| ready.built.program.set("glappShowing", mode);
        let mode = if self.precision == Precision::Floats { 2 } else { 1 };
        show_as(if is_on_picture { mode } else { 0 });
        draw.run();
        if is_on_picture {
            self.shown = None; // the last call wins
            return Ok(());
        }
        show_as(mode);
        let (size, old) = (draw.viewport().1, self.shown.take());
        self.shown = Some(draw.with_saved_state(|| draw_again(draw, size, old, self.precision))?);
        Ok(())
    }

    /// A loop that was stopped paints its number. Each program numbers its loops from 1, so the picture can
    /// be searched for just one program's, and only if it draws with no blending. Any other draw is made again.
    fn audit_loops(
        &mut self,
        draw: &Draw<'_>,
        ready: &Rc<Ready>,
        is_on_picture: bool,
    ) -> Result<()> {
        let is_unblended = is_on_picture && !draw.has(glow::BLEND);
        if is_unblended && Rc::ptr_eq(self.audited_in_picture.get_or_insert(ready.clone()), ready) {
            return Ok(());
        }
        let size = draw.viewport().1;
        draw.with_saved_state(|| {
            let mut old = None;
            if let Some((earlier, painted)) = self.audited_aside.take() {
                if Rc::ptr_eq(&earlier, ready) && painted.size() == size {
                    old = Some(painted);
                } else {
                    ensure_loops_ended(&earlier, &painted)?;
                }
            }
            let painted = draw_again(draw, size, old, Precision::Bytes)?;
            self.audited_aside = Some((ready.clone(), painted));
            Ok(())
        })
    }
}

impl Watcher for Debugger {
    fn on_draw(&mut self, draw: &Draw<'_>) {
        if self.failure.is_some() {
            return;
        }
        let ready = if self.is_idle() { None } else { self.find(draw.program()) };
        match ready {
            Some(ready) => self.failure = self.watch(draw, &ready).err(),
            None => draw.run(),
        }
    }

    fn on_uniform_set(&mut self, program: glow::Program, name: &str) {
        if let Some(ready) = self.find(Some(program)) {
            ready.built.program.note_set(name);
        }
    }
}

/// Makes a draw again at `size`: over what is on the `old` target if that fits, and otherwise on a new one.
fn draw_again(
    draw: &Draw<'_>,
    size: UVec2,
    old: Option<Target>,
    precision: Precision,
) -> Result<Target> {
    let size = size.max(UVec2::ONE);
    let target = match old {
        Some(target) if target.size() == size => target,
        _ => {
            let target = Target::new(draw.gpu, size, precision)?;
            target.clear_to_zero(true);
            target
        }
    };
    draw.run_on(&target.framebuffer, IVec2::ZERO, size);
    Ok(target)
}

/// Fails if a loop had to be stopped in any pixel that the program has `painted`.
fn ensure_loops_ended(ready: &Ready, painted: &Target) -> Result<()> {
    let Some(error) = ready.built.loops.stopped_in(&painted.bytes()) else { return Ok(()) };
    ready.endless_loop.replace(Some(error.clone()));
    Err(Diagnostics::from(error).into())
}
