//! The line between the two sides of a comparison, and what each side is.

use egui::{
    Align2, Area, Color32, Context, CursorIcon, FontId, Id, LayerId, Painter, Pos2, Sense, Stroke,
    pos2, vec2,
};

use super::state::State;
use crate::window::command::differences;
use crate::window::wipe::Left;

/// How wide a strip the mouse can take hold of.
const GRIP: f32 = 12.0;

pub fn show(context: &Context, state: &mut State<'_>) {
    let Some([left, right]) = captions(state) else { return };
    let screen = context.viewport_rect();
    let x = state.wipe.place * screen.width();
    let painter = context.layer_painter(LayerId::background());
    painter.vline(x, screen.y_range(), Stroke::new(1.0, Color32::WHITE));
    caption(&painter, pos2(x - GRIP, screen.bottom() - GRIP), Align2::RIGHT_BOTTOM, left);
    caption(&painter, pos2(x + GRIP, screen.bottom() - GRIP), Align2::LEFT_BOTTOM, right);

    // A popup may be over the line, and then the mouse is the popup's.
    let strip = Area::new(Id::new("divider")).order(egui::Order::Middle).constrain(false);
    strip.fixed_pos(pos2(x - GRIP / 2.0, screen.center().y - 20.0)).show(context, |ui| {
        let (handle, grip) = ui.allocate_exact_size(vec2(GRIP, 40.0), Sense::DRAG);
        ui.painter().rect_filled(handle, 4.0, Color32::WHITE);
        if let Some(pointer) =
            grip.on_hover_cursor(CursorIcon::ResizeHorizontal).interact_pointer_pos()
        {
            state.wipe.place = (pointer.x / screen.width()).clamp(0.0, 1.0);
        }
    });
}

fn captions(state: &State<'_>) -> Option<[String; 2]> {
    let wipe = &state.wipe;
    if let Some(Err(error)) = &wipe.picture {
        let error = format!("{error:#}");
        return Some([error.lines().next()?.into(), "now".into()]);
    }
    Some(match wipe.left.as_ref()? {
        Left::BeforeSave if wipe.before_save.is_none() => ["no save yet".into(), "now".into()],
        Left::BeforeSave => ["before the last save".into(), "now".into()],
        Left::Held(_) => {
            let (_, held) = wipe.left_side(state.live, state.settings)?;
            let (was, is) =
                (differences(&held, state.settings), differences(state.settings, &held));
            let is_same = was.is_empty() && is.is_empty();
            [
                format!("held{was}"),
                if is_same { "now: change any setting".into() } else { format!("now{is}") },
            ]
        }
    })
}

fn caption(painter: &Painter, place: Pos2, corner: Align2, text: String) {
    let words = painter.layout(text, FontId::proportional(14.0), Color32::WHITE, 300.0);
    let area = corner.anchor_size(place, words.size());
    painter.rect_filled(area.expand(4.0), 4.0, Color32::from_black_alpha(200));
    painter.galley(area.min, words, Color32::WHITE);
}
