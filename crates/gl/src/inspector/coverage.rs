//! Why a draw has left no pixel, or has left them in the wrong place.
//!
//! One such draw proves little, since objects may be out of view or behind others. So the draws are
//! gathered, and judged when the frame is over.

use super::history::{Deed, History};
use super::targets::Target;
use super::{Kind, Place, Problem, ask};
use crate::Draw;

/// What has removed all of a draw's triangles or pixels.
#[derive(Clone, Copy, PartialEq)]
enum Loss {
    Culling,
    /// They would pass if an equal depth did.
    EqualDepth,
    Depth,
    Scissors,
    Stencil,
    Clipping,
}

impl Loss {
    fn words(self) -> &'static str {
        match self {
            Loss::Culling => {
                "every triangle is culled. Seen from the front, its corners must run counter-clockwise, unless front_face or cull_face says otherwise"
            }
            Loss::EqualDepth => {
                "every pixel fails the depth test, because its depth equals what is there. LESS does not pass that, and LEQUAL does"
            }
            Loss::Depth => {
                "every pixel fails the depth test. Check depth_func, and that the depths were cleared to 1"
            }
            Loss::Scissors => "every pixel is outside the scissor box",
            Loss::Stencil => "every pixel fails the stencil test",
            Loss::Clipping => {
                "every triangle is clipped, has no area, or is discarded. Check the matrices, the near and far distances, and the positions"
            }
        }
    }

    /// Lists the deeds that may be to blame, the likeliest first.
    fn suspects(self) -> Vec<Deed> {
        use glow::*;
        match self {
            Loss::Culling => vec![
                Deed::Changed(CULL_FACE_MODE),
                Deed::Changed(FRONT_FACE),
                Deed::SwitchedOn(CULL_FACE),
            ],
            Loss::Depth => vec![Deed::Changed(DEPTH_FUNC), Deed::Changed(DEPTH_CLEAR_VALUE)],
            Loss::Scissors => vec![Deed::Changed(SCISSOR_BOX)],
            Loss::EqualDepth | Loss::Stencil | Loss::Clipping => vec![],
        }
    }
}

struct Seen {
    place: Place,
    framebuffer: u32,
    size: [u32; 2],
    viewport: [i32; 4],
    viewport_line: Option<Place>,
    /// With the line that is to blame.
    loss: Option<(Loss, Place)>,
}

#[derive(Default)]
pub struct Coverage(Vec<Seen>);

impl Coverage {
    /// Takes note of a draw that has been made, and says what came of it.
    pub fn add(&mut self, draw: &Draw<'_>, target: &Target, history: &History) -> String {
        let place = Place::of(draw.call);
        let is_meant_to_draw = !draw.has(glow::RASTERIZER_DISCARD) && draw.call.int("count") > 0;
        let loss = (draw.samples.get() == Some(0) && is_meant_to_draw).then(|| find_loss(draw));
        let blamed = |loss: Loss| history.line_of(&loss.suspects()).unwrap_or(&place).clone();
        self.0.push(Seen {
            framebuffer: target.framebuffer,
            size: target.size(),
            viewport: target.viewport,
            viewport_line: history.line_of(&[Deed::Changed(glow::VIEWPORT)]).cloned(),
            loss: loss.map(|loss| (loss, blamed(loss))),
            place,
        });
        match (loss, draw.samples.get()) {
            (Some(loss), _) => format!("drew nothing: {}", loss.words()),
            (None, Some(samples)) => format!("drew {samples} pixels"),
            (None, None) => "was made".into(),
        }
    }

    pub fn problems(&self) -> Vec<Problem> {
        self.0.iter().filter_map(|seen| self.problem_of(seen)).collect()
    }

    fn problem_of(&self, seen: &Seen) -> Option<Problem> {
        let in_pass = || self.0.iter().filter(|other| other.framebuffer == seen.framebuffer);
        let has_one_viewport = in_pass().all(|other| other.viewport == seen.viewport);
        if let Some(message) = seen.wrong_viewport(has_one_viewport) {
            let line = seen.viewport_line.as_ref().unwrap_or(&seen.place);
            return Some(Problem::new(Kind::Useless, line, message));
        }

        let (loss, line) = seen.loss.as_ref()?;
        // Nothing hides a whole object by culling, so there it is enough that this line never draws.
        let is_by_line = matches!(loss, Loss::Culling | Loss::EqualDepth);
        let mut alike = in_pass().filter(|other| !is_by_line || other.place == seen.place);
        let message = format!("The draw at {} leaves nothing: {}.", seen.place, loss.words());
        alike
            .all(|other| other.loss.is_some())
            .then(|| Problem::new(Kind::OutOfSight, line, message))
    }
}

impl Seen {
    /// A target may be shared out among several viewports, or have a border. But the `only` one on it, if it
    /// starts in the corner, is meant to fill it.
    fn wrong_viewport(&self, is_only: bool) -> Option<String> {
        let [left, bottom, width, height] = self.viewport.map(i64::from);
        let [full_width, full_height] = self.size.map(i64::from);
        let misses = left.max(0) >= (left + width).min(full_width)
            || bottom.max(0) >= (bottom + height).min(full_height);
        let has_other_size =
            is_only && [left, bottom] == [0, 0] && [width, height] != [full_width, full_height];
        (misses || has_other_size).then(|| {
            format!(
                "The viewport is {width} by {height} from {left},{bottom}, but the draw at {} is on a target of \
                 {full_width} by {full_height}. Binding a framebuffer does not change the viewport.",
                self.place
            )
        })
    }
}

/// Makes the draw again, invisibly, and takes away one obstacle after another until something passes.
fn find_loss(draw: &Draw<'_>) -> Loss {
    use glow::*;
    let gl = &draw.gpu.gl;
    let tests = [
        (CULL_FACE, Loss::Culling),
        (SCISSOR_TEST, Loss::Scissors),
        (STENCIL_TEST, Loss::Stencil),
        (DEPTH_TEST, Loss::Depth),
    ];
    let were_on: Vec<(u32, Loss)> = tests.into_iter().filter(|&(test, _)| draw.has(test)).collect();
    let [depth_test, writes_depth, stencil_mask] =
        [DEPTH_FUNC, DEPTH_WRITEMASK, STENCIL_WRITEMASK].map(|name| ask::setting(gl, name));
    let passes = || draw.count_samples() != Some(0);
    // SAFETY: the context is current, and the mask has four numbers.
    unsafe {
        let [red, green, blue, alpha] = gl.get_parameter_bool_array(COLOR_WRITEMASK);
        gl.color_mask(false, false, false, false);
        gl.depth_mask(false);
        gl.stencil_mask(0);

        gl.depth_func(LEQUAL);
        let mut loss = (depth_test == LESS && passes()).then_some(Loss::EqualDepth);
        gl.depth_func(depth_test);
        for &(test, its_loss) in &were_on {
            gl.disable(test);
            loss = loss.or_else(|| passes().then_some(its_loss));
        }

        were_on.iter().for_each(|&(test, _)| gl.enable(test));
        gl.color_mask(red, green, blue, alpha);
        gl.depth_mask(writes_depth != 0);
        gl.stencil_mask(stencil_mask);
        loss.unwrap_or(Loss::Clipping)
    }
}
