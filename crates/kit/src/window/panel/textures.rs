//! A viewer for the textures that the shaders read, as the GPU holds them.

use anyhow::Result;
use assets::{Channel, Image};
use egui::{
    Color32, ColorImage, ComboBox, Sense, Slider, Stroke, TextureHandle, TextureOptions, Ui, Vec2,
    vec2,
};
use gl::{BoundTexture, Gpu};
use project::Choice;

use super::State;

/// The picture has at most so many points on a side.
const LARGEST: f32 = 384.0;
/// What the controls over the picture and the numbers under it take.
const CONTROLS_HEIGHT: f32 = 130.0;

#[derive(Default)]
pub struct Viewer {
    /// Of the chosen texture.
    name: String,
    /// With none, red, green and blue together.
    channel: Option<Channel>,
    level: u32,
    /// Where the value is read, as u and v.
    place: Vec2,
    /// The chosen level, and egui's picture of it. With `None`, the next frame reads it from the GPU.
    pub texels: Option<Result<(Image, TextureHandle)>>,
}

impl Viewer {
    pub(super) fn show(&mut self, ui: &mut Ui, room: Vec2, state: &State<'_>) {
        let (gpu, all) = (state.live.renderer.gpu(), named(&state.live.drawn.textures));
        let before = (self.name.clone(), self.channel, self.level);
        let Some(texture) = self.choose(ui, gpu, &all) else {
            ui.label("These shaders read no texture.");
            return;
        };
        let Viewer { channel, level, .. } = *self;
        if (self.name.clone(), channel, level) != before {
            self.texels = None;
        }
        let read = || {
            let image = texture.read_level(gpu, level)?;
            let picture = picture(&image, channel);
            Ok((image, ui.ctx().load_texture("viewer", picture, TextureOptions::NEAREST)))
        };
        match self.texels.get_or_insert_with(read) {
            Ok((image, picture)) => {
                let side = (room.y - CONTROLS_HEIGHT).min(room.x).clamp(64.0, LARGEST);
                show_picture(ui, picture, side, &mut self.place);
                show_value(ui, image, &mut self.place);
            }
            Err(error) => _ = ui.label(error.to_string()),
        }
    }

    fn choose<'a>(
        &mut self,
        ui: &mut Ui,
        gpu: &Gpu,
        all: &[(String, &'a BoundTexture)],
    ) -> Option<&'a BoundTexture> {
        let Viewer { name, channel, level, .. } = self;
        if all.iter().all(|(known, _)| known != name) {
            *name = all.first()?.0.clone();
        }
        ui.horizontal(|ui| {
            ComboBox::from_id_salt("sampler").selected_text(&*name).show_ui(ui, |ui| {
                for (known, _) in all {
                    if ui.selectable_value(name, known.clone(), known).clicked() {
                        ui.close();
                    }
                }
            });
            ui.selectable_value(channel, None, "rgb");
            for &one in Channel::ALL {
                ui.selectable_value(channel, Some(one), one.name());
            }
        });
        let (_, texture) = all.iter().find(|(known, _)| known == name)?;
        let last_level = texture.size(gpu, 0).max_element().max(1).ilog2();
        ui.add(Slider::new(level, 0..=last_level).text("mip level"));
        Some(texture)
    }
}

/// Names each texture after its sampler. If a sampler read several in one frame, they are `map`, `map, 2`
/// and so on.
fn named(textures: &[BoundTexture]) -> Vec<(String, &BoundTexture)> {
    let mut all = Vec::new();
    for (index, texture) in textures.iter().enumerate() {
        let is_namesake = |other: &&BoundTexture| {
            (&other.sampler, other.face) == (&texture.sampler, texture.face)
        };
        let mut name = texture.sampler.clone();
        if let Some(face) = texture.face {
            name += &format!(" {face}");
        }
        if let earlier @ 1.. = textures[..index].iter().filter(is_namesake).count() {
            name += &format!(", {}", earlier + 1);
        }
        all.push((name, texture));
    }
    all
}

/// Takes the nearest texel for each point of the picture, so that nothing is blended.
fn picture(image: &Image, channel: Option<Channel>) -> ColorImage {
    let step = image.width.max(image.height).div_ceil(2 * LARGEST as usize);
    let shown = channel.map_or([Channel::R, Channel::G, Channel::B], |one| [one; 3]);
    let mut pixels = Vec::new();
    for y in (0..image.height).step_by(step) {
        for x in (0..image.width).step_by(step) {
            let [r, g, b] = shown.map(|one| (image.pixel(x, y)[image.index_of(one)] >> 8) as u8);
            pixels.push(Color32::from_rgb(r, g, b));
        }
    }
    ColorImage::new(image.size().map(|side| side.div_ceil(step)), pixels)
}

/// Shows the picture with a ring at `place`, which follows the pointer.
fn show_picture(ui: &mut Ui, picture: &TextureHandle, side: f32, place: &mut Vec2) {
    let size = picture.size_vec2() * side / picture.size_vec2().max_elem();
    let shown = ui.add(egui::Image::new((picture.id(), size)).sense(Sense::hover()));
    let has_moved = ui.input(|input| input.pointer.delta() != Vec2::ZERO);
    if has_moved && let Some(pointer) = shown.hover_pos() {
        let share = (pointer - shown.rect.min) / size;
        *place = vec2(share.x, 1.0 - share.y);
    }
    let centre = shown.rect.lerp_inside(vec2(place.x, 1.0 - place.y));
    ui.painter().circle_stroke(centre, 6.0, Stroke::new(3.0, Color32::BLACK));
    ui.painter().circle_stroke(centre, 6.0, Stroke::new(1.0, Color32::WHITE));
}

fn show_value(ui: &mut Ui, image: &Image, place: &mut Vec2) {
    ui.horizontal(|ui| {
        ui.add(Slider::new(&mut place.x, 0.0..=1.0).text("u"));
        ui.add(Slider::new(&mut place.y, 0.0..=1.0).text("v"));
    });
    let texel = |share: f32, count: usize| ((share * count as f32) as usize).min(count - 1);
    let (x, y) = (texel(place.x, image.width), texel(place.y, image.height));
    ui.monospace(format!("texel {x},{y} of {}x{}", image.width, image.height));
    let mut values = String::new();
    for (channel, &sample) in Channel::ALL.iter().zip(image.pixel(x, image.height - 1 - y)) {
        values += &format!("{} {:.4}  ", channel.name(), f32::from(sample) / f32::from(image.max));
    }
    ui.monospace(values);
    ui.weak("As stored: a colour is still in sRGB.");
}
