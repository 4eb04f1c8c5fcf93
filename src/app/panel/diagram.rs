//! The probe's numbers, and the textbook's diagram of relief mapping drawn for that one pixel.

use std::ops::RangeInclusive;

use anyhow::Result;
use egui::{
    Align2, Color32, FontId, Painter, Pos2, Rect, RichText, Sense, Shape, Stroke, Ui, pos2, vec2,
};
use glam::{UVec2, Vec2};

use crate::asset::image::Image;
use crate::gl::{Gpu, Overlay, Precision, Target};
use crate::render::probe::{Probe, Read, Reader};

const STONE: Color32 = Color32::from_rgb(112, 102, 90);
const LINEAR: Color32 = Color32::from_rgb(100, 180, 255);
const BINARY: Color32 = Color32::from_rgb(255, 165, 60);
const SHADOW: Color32 = Color32::from_rgb(250, 230, 110);
const HIT: Color32 = Color32::from_rgb(110, 240, 130);
const EXACT: Color32 = Color32::from_rgb(225, 140, 255);
const HEIGHT: f32 = 200.0;

pub fn show(ui: &mut Ui, probe: &Probe) {
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| numbers(ui, probe));
        ui.vertical(|ui| {
            ui.horizontal_top(|ui| {
                for section in sections(probe) {
                    ui.vertical(|ui| section.show(ui, probe));
                }
            });
            ui.horizontal(|ui| {
                for (name, color) in [
                    ("linear", LINEAR),
                    ("binary", BINARY),
                    ("shadow", SHADOW),
                    ("+ hit", HIT),
                    ("x exact", EXACT),
                ] {
                    ui.colored_label(color, name);
                }
                ui.weak("reads in order; filled = at or under the stones");
            });
        });
    });
}

/// The same, as a picture.
pub fn image(gpu: &Gpu, probe: &Probe) -> Result<Image> {
    const SCALE: f32 = 1.5;
    const MARGIN: f32 = 10.0;
    let (context, mut overlay) = (super::styled_context(), Overlay::new(gpu)?);
    context.set_pixels_per_point(SCALE);
    let mut target = Target::new(gpu, UVec2::ONE, Precision::Bytes)?;
    // egui finds the layout's size in one pass and uses it in the next.
    for _ in 0..3 {
        let mut corner = Pos2::ZERO;
        let mut output = context.run_ui(egui::RawInput::default(), |ui| {
            let area = egui::Frame::NONE.inner_margin(MARGIN).show(ui, |ui| show(ui, probe));
            corner = area.response.rect.max * SCALE;
        });
        target = Target::new(gpu, UVec2::new(corner.x as u32, corner.y as u32), Precision::Bytes)?;
        target.begin([0.1; 3]);
        overlay.paint(&context, &mut output, target.size);
    }
    Ok(target.image())
}

fn numbers(ui: &mut Ui, probe: &Probe) {
    let line = |ui: &mut Ui, text: String| {
        ui.add(egui::Label::new(RichText::new(text).font(FontId::monospace(11.0))).extend())
    };
    for (name, numbers) in probe.values() {
        line(
            ui,
            format!("{name:8}{}", numbers.iter().map(|x| format!(" {x:8.4}")).collect::<String>()),
        );
    }
    let count = |reader: Reader| probe.reads.iter().filter(|read| read.reader == reader).count();
    let [linear, binary, shadow, exact] =
        [Reader::Linear, Reader::Binary, Reader::Shadow, Reader::Exact].map(count);
    let search = if exact > 0 { format!("{exact} cells") } else { format!("{linear} + {binary}") };
    line(ui, format!("reads    {search}, shadow {shadow}"));
    ui.weak("Directions are in model space.");
    let true_depth = 1.0 - probe.height_at(probe.hit.truncate());
    if probe.ray.is_some() {
        ui.weak(format!("The stones at the hit: depth {true_depth:.4}."));
    }
}

/// A cut through the height field along a ray. At `t` the ray is over `start + t * step`.
#[derive(Clone)]
struct Section {
    title: &'static str,
    width: f32,
    start: Vec2,
    step: Vec2,
    /// The ray's depth at t = 0, and its change for each unit of t.
    depth: f32,
    sinking: f32,
    readers: &'static [Reader],
    /// Whose reads are numbered.
    numbered: Reader,
    /// The t and the depths that are in the picture.
    along: RangeInclusive<f32>,
    depths: RangeInclusive<f32>,
}

fn sections(probe: &Probe) -> Vec<Section> {
    let whole = Section {
        title: if probe.ray.is_some() {
            "along the eye's ray"
        } else {
            "reliefRay() was not called"
        },
        width: 280.0,
        start: probe.uv,
        step: probe.ray.unwrap_or(Vec2::ZERO),
        depth: 0.0,
        sinking: 1.0,
        readers: &[Reader::Other, Reader::Linear, Reader::Binary, Reader::Exact],
        numbered: Reader::Linear,
        along: -0.1..=1.1,
        depths: -0.12..=1.08,
    };
    let mut sections = vec![whole.clone().widened(probe)];

    let bisections = probe.reads.iter().filter(|read| read.reader == Reader::Binary);
    let places: Vec<f32> = bisections.filter_map(|read| whole.place_of(read.uv)).collect();
    if let Some(&first) = places.first() {
        let reach = 1.5 * places.iter().map(|t| (t - first).abs()).fold(0.02, f32::max);
        let around = first - reach..=first + reach;
        let (along, depths) = (around.clone(), around);
        sections.push(Section {
            title: "close up",
            width: 170.0,
            numbered: Reader::Binary,
            along,
            depths,
            ..whole.clone()
        });
    }
    if let Some(step) = probe.to_light {
        let start = probe.hit.truncate();
        let depth = 1.0 - probe.height_at(start);
        let shadow = Section {
            title: "toward the light",
            width: 200.0,
            start,
            step,
            depth,
            sinking: -1.0,
            readers: &[Reader::Shadow],
            numbered: Reader::Shadow,
            along: -0.1..=depth + 0.1,
            ..whole
        };
        sections.push(shadow.widened(probe));
    }
    sections
}

impl Section {
    /// The t that is nearest to `uv`. A ray that goes straight down has no such thing.
    fn place_of(&self, uv: Vec2) -> Option<f32> {
        let t = (uv - self.start).dot(self.step) / self.step.length_squared();
        (t.is_finite() && self.step.length() > 1e-5).then_some(t)
    }

    fn reads<'a>(&self, probe: &'a Probe) -> impl Iterator<Item = &'a Read> {
        probe.reads.iter().filter(|read| self.readers.contains(&read.reader))
    }

    /// Makes room for reads that a wrong loop took beyond the ray's ends.
    fn widened(self, probe: &Probe) -> Section {
        let places = self.reads(probe).filter_map(|read| self.place_of(read.uv));
        let ends = (*self.along.start(), *self.along.end());
        let (low, high) = places.fold(ends, |(low, high), t| (low.min(t - 0.1), high.max(t + 0.1)));
        let [a, b] = [low, high].map(|t| self.depth + self.sinking * t);
        let depths = a.min(b).min(*self.depths.start())..=a.max(b).max(*self.depths.end());
        Section { along: low..=high, depths, ..self }
    }

    fn show(&self, ui: &mut Ui, probe: &Probe) {
        ui.label(self.title);
        let (area, _) = ui.allocate_exact_size(vec2(self.width, HEIGHT), Sense::hover());
        let plot = Plot { painter: ui.painter_at(area), area, section: self };
        plot.painter.rect_filled(area, 0.0, Color32::from_gray(12));
        plot.stones(probe);
        plot.ray();

        let mut counts = [0; 5];
        for read in self.reads(probe) {
            counts[read.reader as usize] += 1;
            plot.read(read, counts[read.reader as usize]);
        }
        let hit = probe.hit.truncate();
        let hit_depth = if self.sinking > 0.0 { probe.hit.z } else { self.depth };
        let straight_down = (hit_depth - self.depth) * self.sinking;
        plot.cross(self.place_of(hit).unwrap_or(straight_down), hit_depth, vec2(7.0, 0.0), HIT);
        if self.sinking > 0.0 {
            plot.cross(probe.true_hit.z, probe.true_hit.z, vec2(5.0, 5.0), EXACT);
        }
    }
}

struct Plot<'a> {
    painter: Painter,
    area: Rect,
    section: &'a Section,
}

impl Plot<'_> {
    fn point(&self, t: f32, depth: f32) -> Pos2 {
        let x = egui::remap(t, self.section.along.clone(), self.area.left()..=self.area.right());
        let y =
            egui::remap(depth, self.section.depths.clone(), self.area.top()..=self.area.bottom());
        // A shader's NaN or infinity must not reach the painter.
        let tame = |value: f32| if value.is_finite() { value.clamp(-1e4, 1e4) } else { -1e4 };
        pos2(tame(x), tame(y))
    }

    fn on_ray(&self, t: f32) -> Pos2 {
        self.point(t, self.section.depth + self.section.sinking * t)
    }

    fn text(&self, at: Pos2, anchor: Align2, text: &str, color: Color32) {
        self.painter.text(at, anchor, text, FontId::proportional(11.0), color);
    }

    fn stones(&self, probe: &Probe) {
        let section = self.section;
        let step = if section.step.is_finite() { section.step } else { Vec2::ZERO };
        let mut stones = egui::Mesh::default();
        for column in 0..=section.width as u32 {
            let t = egui::lerp(section.along.clone(), column as f32 / section.width);
            let top = self.point(t, 1.0 - probe.height_at(section.start + t * step));
            stones.colored_vertex(top, STONE);
            stones.colored_vertex(pos2(top.x, self.area.bottom().max(top.y)), STONE);
            if let Some(left) = (2 * column).checked_sub(2) {
                stones.add_triangle(left, left + 1, left + 2);
                stones.add_triangle(left + 1, left + 2, left + 3);
            }
        }
        self.painter.add(stones);
        for (depth, name) in [(0.0, "depth 0"), (1.0, "depth 1")] {
            let ends = [*section.along.start(), *section.along.end()].map(|t| self.point(t, depth));
            self.painter.extend(Shape::dashed_line(
                &ends,
                Stroke::new(1.0, Color32::GRAY),
                4.0,
                4.0,
            ));
            self.text(ends[0] + vec2(3.0, 0.0), Align2::LEFT_BOTTOM, name, Color32::LIGHT_GRAY);
        }
    }

    fn ray(&self) {
        let ends = [*self.section.along.start(), *self.section.along.end()];
        self.painter.line_segment(ends.map(|t| self.on_ray(t)), Stroke::new(1.2, Color32::WHITE));
    }

    /// A mark on the ray, joined to the height that was read there.
    fn read(&self, read: &Read, number: u32) {
        let section = self.section;
        let Some(t) = section.place_of(read.uv) else { return };
        let color = [Color32::WHITE, LINEAR, BINARY, SHADOW, EXACT][read.reader as usize];
        let (on_ray, on_stones) = (self.on_ray(t), self.point(t, 1.0 - read.height));
        self.painter.line_segment([on_ray, on_stones], Stroke::new(1.0, color.gamma_multiply(0.5)));
        let fill = if on_ray.y >= on_stones.y { color } else { Color32::BLACK };
        let is_numbered = read.reader == section.numbered;
        self.painter.circle(
            on_ray,
            if is_numbered { 3.5 } else { 2.5 },
            fill,
            Stroke::new(1.2, color),
        );

        let is_off_the_ray = read.uv.distance(section.start + t * section.step) > 1e-3;
        if is_numbered
            && (number <= 12 && read.reader != Reader::Shadow || number.is_multiple_of(5))
        {
            // Bisections crowd together, so their numbers take turns on either side.
            let side =
                if read.reader == Reader::Binary && number.is_multiple_of(2) { -1.0 } else { 1.0 };
            let distance =
                if read.reader == Reader::Binary { 6.0 + 2.5 * number as f32 } else { 8.0 };
            let label =
                if is_off_the_ray { format!("{number} off the ray") } else { number.to_string() };
            self.text(
                on_ray + side * distance * vec2(section.sinking, -1.0),
                Align2::CENTER_CENTER,
                &label,
                color,
            );
        }
    }

    fn cross(&self, t: f32, depth: f32, arm: egui::Vec2, color: Color32) {
        let centre = self.point(t, depth);
        for arm in [arm, arm.rot90()] {
            self.painter.line_segment([centre - arm, centre + arm], Stroke::new(1.5, color));
        }
    }
}
