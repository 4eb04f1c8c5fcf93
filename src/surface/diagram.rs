//! The textbook's diagram of relief mapping: a cut through the height field, along one pixel's ray.

use std::ops::RangeInclusive;

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, pos2, vec2};
use glam::Vec2;

use super::readout::{Read, Reader, Readout};

const STONE: Color32 = Color32::from_rgb(112, 102, 90);
const LINEAR: Color32 = Color32::from_rgb(100, 180, 255);
const BINARY: Color32 = Color32::from_rgb(255, 165, 60);
const SHADOW: Color32 = Color32::from_rgb(250, 230, 110);
const HIT: Color32 = Color32::from_rgb(110, 240, 130);
const EXACT: Color32 = Color32::from_rgb(225, 140, 255);
/// In the order of [`Reader`].
const READER_COLORS: [Color32; 5] = [Color32::WHITE, LINEAR, BINARY, SHADOW, EXACT];
const HEIGHT: f32 = 200.0;

/// Draws the cuts side by side. It narrows them, if need be, so that they have no more than `width`.
pub fn show(ui: &mut Ui, readout: &Readout, width: f32) {
    let sections = sections(readout);
    let wanted: f32 = sections.iter().map(|section| section.width).sum();
    let share = (width / wanted).clamp(0.55, 1.0);
    ui.horizontal_top(|ui| {
        for section in sections {
            ui.vertical(|ui| Section { width: section.width * share, ..section }.show(ui, readout));
        }
    });

    let count = |reader: Reader| readout.reads.iter().filter(|read| read.reader == reader).count();
    ui.horizontal(|ui| {
        ui.colored_label(LINEAR, format!("{} linear", count(Reader::Linear)));
        ui.colored_label(BINARY, format!("{} binary", count(Reader::Binary)));
        ui.colored_label(SHADOW, format!("{} shadow", count(Reader::Shadow)));
        ui.colored_label(HIT, "+ hit");
        ui.colored_label(EXACT, format!("x exact ({} cells)", count(Reader::Exact)));
    });
    ui.weak("The reads are in order. Filled ones are at or under the stones.");
    let true_depth = 1.0 - readout.height_at(readout.hit.truncate());
    ui.weak(format!(
        "The stones at the hit: depth {true_depth:.4}. Directions are in model space."
    ));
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

/// Chooses the cuts: the whole ray, a close-up of the bisections, and the way to the light.
fn sections(readout: &Readout) -> Vec<Section> {
    let whole = Section {
        title: if readout.ray.is_some() {
            "along the eye's ray"
        } else {
            "reliefRay() was not called"
        },
        width: 280.0,
        start: readout.uv,
        step: readout.ray.unwrap_or(Vec2::ZERO),
        depth: 0.0,
        sinking: 1.0,
        readers: &[Reader::Other, Reader::Linear, Reader::Binary, Reader::Exact],
        numbered: Reader::Linear,
        along: -0.1..=1.1,
        depths: -0.12..=1.08,
    };
    let mut sections = vec![whole.clone().widened(readout)];

    let bisections = readout.reads.iter().filter(|read| read.reader == Reader::Binary);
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
    if let Some(step) = readout.to_light {
        let start = readout.hit.truncate();
        let depth = 1.0 - readout.height_at(start);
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
        sections.push(shadow.widened(readout));
    }
    sections
}

impl Section {
    /// Returns the t that is nearest to `uv`. A ray that goes straight down has no such thing.
    fn place_of(&self, uv: Vec2) -> Option<f32> {
        let t = (uv - self.start).dot(self.step) / self.step.length_squared();
        (t.is_finite() && self.step.length() > 1e-5).then_some(t)
    }

    fn reads<'a>(&self, readout: &'a Readout) -> impl Iterator<Item = &'a Read> {
        readout.reads.iter().filter(|read| self.readers.contains(&read.reader))
    }

    /// Makes room for reads that a wrong loop took beyond the ray's ends.
    fn widened(self, readout: &Readout) -> Section {
        let (mut low, mut high) = self.along.clone().into_inner();
        for t in self.reads(readout).filter_map(|read| self.place_of(read.uv)) {
            low = low.min(t - 0.1);
            high = high.max(t + 0.1);
        }
        let (mut top, mut bottom) = self.depths.clone().into_inner();
        for t in [low, high] {
            top = top.min(self.depth_at(t));
            bottom = bottom.max(self.depth_at(t));
        }
        Section { along: low..=high, depths: top..=bottom, ..self }
    }

    fn depth_at(&self, t: f32) -> f32 {
        self.depth + self.sinking * t
    }

    fn show(&self, ui: &mut Ui, readout: &Readout) {
        ui.label(self.title);
        let (area, _) = ui.allocate_exact_size(vec2(self.width, HEIGHT), Sense::hover());
        let plot = Plot { painter: ui.painter_at(area), area, section: self };
        plot.painter.rect_filled(area, 0.0, Color32::from_gray(12));
        plot.stones(readout);
        plot.ray();

        let mut counts = [0; 5];
        for read in self.reads(readout) {
            counts[read.reader as usize] += 1;
            plot.read(read, counts[read.reader as usize]);
        }
        let hit = readout.hit.truncate();
        let hit_depth = if self.sinking > 0.0 { readout.hit.z } else { self.depth };
        let straight_down = (hit_depth - self.depth) * self.sinking;
        plot.cross(self.place_of(hit).unwrap_or(straight_down), hit_depth, vec2(7.0, 0.0), HIT);
        if self.sinking > 0.0 {
            plot.cross(readout.true_hit.z, readout.true_hit.z, vec2(5.0, 5.0), EXACT);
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
        self.point(t, self.section.depth_at(t))
    }

    fn text(&self, at: Pos2, anchor: Align2, text: &str, color: Color32) {
        self.painter.text(at, anchor, text, FontId::proportional(11.0), color);
    }

    fn stones(&self, readout: &Readout) {
        let section = self.section;
        let step = if section.step.is_finite() { section.step } else { Vec2::ZERO };
        let mut stones = egui::Mesh::default();
        for column in 0..=section.width as u32 {
            let t = egui::lerp(section.along.clone(), column as f32 / section.width);
            let top = self.point(t, 1.0 - readout.height_at(section.start + t * step));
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

    /// Draws a mark on the ray, joined to the height that was read there.
    fn read(&self, read: &Read, number: u32) {
        let section = self.section;
        let Some(t) = section.place_of(read.uv) else { return };
        let color = READER_COLORS[read.reader as usize];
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

        let is_labelled =
            (number <= 12 && read.reader != Reader::Shadow) || number.is_multiple_of(5);
        if is_numbered && is_labelled {
            let is_off_the_ray = read.uv.distance(section.start + t * section.step) > 1e-3;
            let label =
                if is_off_the_ray { format!("{number} off the ray") } else { number.to_string() };
            let offset = label_distance(read.reader, number) * vec2(section.sinking, -1.0);
            self.text(on_ray + offset, Align2::CENTER_CENTER, &label, color);
        }
    }

    fn cross(&self, t: f32, depth: f32, arm: egui::Vec2, color: Color32) {
        let centre = self.point(t, depth);
        for arm in [arm, arm.rot90()] {
            self.painter.line_segment([centre - arm, centre + arm], Stroke::new(1.5, color));
        }
    }
}

/// Returns how far from the ray to write a read's number. Bisections crowd together, so theirs take
/// turns on either side, ever farther out.
fn label_distance(reader: Reader, number: u32) -> f32 {
    if reader != Reader::Binary {
        return 8.0;
    }
    let side = if number.is_multiple_of(2) { -1.0 } else { 1.0 };
    side * (6.0 + 2.5 * number as f32)
}
