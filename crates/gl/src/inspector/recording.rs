//! One frame's calls, sorted into passes, with what each draw had bound and what each pass left behind.

use assets::Image;
use glow::watch::Call;
use serde::{Serialize, Serializer};

use super::bindings::Bindings;
use super::history::History;
use super::targets::Target;
use super::{Place, ask, names};
use crate::Gpu;

/// These bound the memory that a recording takes.
const MOST_CALLS: usize = 20_000;
const MOST_PASSES: usize = 64;

#[derive(Clone, Default, Serialize)]
pub struct Recording {
    /// The application's own, and every draw. A library's call counts as made by the line that asked for it.
    pub calls: Vec<RecordedCall>,
    /// How many more there were, after the list was full.
    pub unlisted_calls: usize,
    pub passes: Vec<Pass>,
}

#[derive(Clone, Serialize)]
pub struct RecordedCall {
    pub name: String,
    #[serde(flatten)]
    pub place: Place,
    /// Each one's name, and its value.
    #[serde(serialize_with = "as_map")]
    pub arguments: Vec<(String, String)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub draw: Option<Box<RecordedDraw>>,
}

#[derive(Clone, Serialize)]
pub struct RecordedDraw {
    /// Words that follow "It".
    pub outcome: String,
    #[serde(flatten)]
    pub bindings: Bindings,
}

/// The calls up to the last one that drew on a framebuffer, before another was bound.
#[derive(Clone, Serialize)]
pub struct Pass {
    pub calls: std::ops::Range<usize>,
    #[serde(flatten)]
    pub target: Target,
    /// What each attachment was left with.
    #[serde(skip)]
    pub pictures: Vec<Option<Image>>,
}

impl RecordedCall {
    /// Writes `name(argument: value, ...)`.
    pub fn signature(&self) -> String {
        names::signature(&self.name, &self.arguments)
    }

    fn paints(&self) -> bool {
        let is_clear = self.name == "clear" || self.name.starts_with("clear_buffer");
        self.draw.is_some() || is_clear || self.name == "blit_framebuffer"
    }
}

impl Recording {
    /// Returns the number of the first call that is in no pass.
    pub fn end_of_passes(&self) -> usize {
        self.passes.last().map_or(0, |pass| pass.calls.end)
    }

    pub(super) fn add_call(
        &mut self,
        gpu: &Gpu,
        call: &Call<'_>,
        is_draw: bool,
        history: &History,
    ) {
        let leaves_target = match call.name() {
            "bind_framebuffer" if call.uint("target") != glow::READ_FRAMEBUFFER => {
                call.uint("framebuffer") != ask::setting(&gpu.gl, glow::DRAW_FRAMEBUFFER_BINDING)
            }
            name => name.starts_with("framebuffer_") || name == "delete_framebuffer",
        };
        if leaves_target {
            self.end_pass(gpu, history);
        }
        let place = Place::of(call);
        if !place.is_users() && !is_draw {
            return;
        }
        if self.calls.len() == MOST_CALLS {
            self.unlisted_calls += 1;
            return;
        }
        let mut arguments = names::arguments(call);
        if let Some((_, uniform)) = history.uniform_set_by(call)
            && let Some((_, value)) = arguments.iter_mut().find(|(name, _)| name == "location")
        {
            *value = uniform.into(); // which says more than its number
        }
        self.calls.push(RecordedCall { name: call.name().into(), place, arguments, draw: None });
    }

    /// Says more about the last call, which is a draw.
    pub(super) fn add_draw(&mut self, bindings: Bindings, outcome: String) {
        if let Some(call) = self.calls.last_mut().filter(|_| self.unlisted_calls == 0) {
            call.draw = Some(Box::new(RecordedDraw { outcome, bindings }));
        }
    }

    /// Ends a pass, if anything has been painted on the framebuffer that is bound.
    pub(super) fn end_pass(&mut self, gpu: &Gpu, history: &History) {
        let start = self.end_of_passes();
        let Some(last) = self.calls[start..].iter().rposition(RecordedCall::paints) else { return };
        let target = Target::of(gpu, history);
        let has_room = self.passes.len() < MOST_PASSES;
        let pictures =
            target.attachments.iter().map(|one| has_room.then(|| one.picture(gpu))?).collect();
        self.passes.push(Pass { calls: start..start + last + 1, target, pictures });
    }
}

fn as_map<S: Serializer>(pairs: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}
