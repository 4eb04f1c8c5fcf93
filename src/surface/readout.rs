//! What a clicked pixel's traces say of its ray. framework/record.glsl and framework/readout.glsl make them.

use assets::{Average, Image, mipmap};
use glam::{Mat3, Vec2, Vec3};
use kit::debugger::Trace;
use kit::{Explanation, Settings};
use serde_json::json;

use super::model::Model;
use super::{diagram, maps};

/// The function that read a height. record.glsl numbers them in this order.
#[derive(Clone, Copy, PartialEq)]
pub enum Reader {
    Other,
    Linear,
    Binary,
    Shadow,
    Exact,
}

const READERS: [(Reader, &str); 5] = [
    (Reader::Other, "other"),
    (Reader::Linear, "linear"),
    (Reader::Binary, "binary"),
    (Reader::Shadow, "shadow"),
    (Reader::Exact, "cell"),
];

/// record.glsl traces no more reads than this.
const MOST_READS: usize = 300;

pub struct Read {
    pub reader: Reader,
    pub uv: Vec2,
    pub height: f32,
}

/// Directions and the position are in model space.
pub struct Readout {
    position: Vec3,
    /// From the eye to the position. A right `ray` goes the same way across T and B.
    gaze: Vec3,
    pub uv: Vec2,
    /// The columns T, B and N.
    frame: Mat3,
    shading_normal: Vec3,
    /// The change in uv per unit depth, if `reliefRay` was called.
    pub ray: Option<Vec2>,
    /// u, v and depth.
    pub hit: Vec3,
    /// The same for the exact first hit.
    pub true_hit: Vec3,
    lit: f32,
    /// The true way to the light in uv per unit rise, if shadows are on and it is over the horizon.
    pub to_light: Option<Vec2>,
    read_count: usize,
    pub reads: Vec<Read>,
    /// The mip level of the heights that the pixel read.
    heights: Option<Image>,
}

impl Readout {
    /// Returns `None` if the fragment stage never called `finishFragment()`.
    pub fn new(traces: &[Trace], model: &Model, settings: &Settings) -> Option<Readout> {
        let last = |name: &str| Some(&traces.iter().rfind(|trace| trace.name == name)?.numbers[..]);
        let vec2 = |name: &str| Some(Vec2::from_array(last(name)?.try_into().ok()?));
        let vec3 = |name: &str| Some(Vec3::from_array(last(name)?.try_into().ok()?));
        let number = |name: &str| last(name)?.first().copied();

        let mut reads = Vec::new();
        for trace in traces.iter().filter(|trace| trace.name == "read") {
            let [u, v, height, reader] = trace.numbers[..] else { continue };
            reads.push(Read {
                reader: READERS.get(reader as usize)?.0,
                uv: Vec2::new(u, v),
                height,
            });
        }
        // The shader's own count includes any reads that were only printed.
        let counted = number("heightReads")? as usize;
        let read_count = if counted > MOST_READS { counted } else { reads.len() };

        let part = model.parts.get(number("part")? as usize)?;
        let mut levels = maps::heights(&part.maps.material, settings.is_on("packed"))
            .map_or(Vec::new(), |heights| mipmap::chain(heights, Average::Numbers));
        levels.truncate((number("heightLevel")? as usize).saturating_add(1));

        let (position, frame) =
            (vec3("position")?, Mat3::from_cols(vec3("T")?, vec3("B")?, vec3("N")?));
        let (light, uv_per_depth) = (frame.transpose() * settings.light, vec2("uvPerDepth")?);
        let has_shadow_ray = settings.is_on("shadow") && light.z > 0.0;
        Some(Readout {
            position,
            gaze: (position - settings.camera.eye).normalize_or_zero(),
            uv: vec2("uv")?,
            frame,
            shading_normal: vec3("normal")?,
            ray: vec2("ray"),
            hit: vec3("hit")?,
            true_hit: vec3("exact")?,
            lit: number("lit")?,
            to_light: has_shadow_ray.then(|| light.truncate() / light.z * uv_per_depth),
            read_count,
            reads,
            heights: levels.pop(),
        })
    }

    pub fn height_at(&self, uv: Vec2) -> f32 {
        let Some(map) = &self.heights else { return 0.0 };
        let uv = uv - uv.floor();
        map.bilinear(uv.x * map.width as f32 - 0.5, (1.0 - uv.y) * map.height as f32 - 0.5)
    }
}

impl Explanation for Readout {
    fn values(&self) -> Vec<(&str, Vec<f32>)> {
        vec![
            ("position", self.position.to_array().into()),
            ("uv", self.uv.to_array().into()),
            ("T", self.frame.x_axis.to_array().into()),
            ("B", self.frame.y_axis.to_array().into()),
            ("N", self.frame.z_axis.to_array().into()),
            ("gaze", self.gaze.to_array().into()),
            ("ray", self.ray.map_or(Vec::new(), |ray| ray.to_array().into())),
            ("hit", self.hit.to_array().into()),
            ("exact", self.true_hit.to_array().into()),
            ("normal", self.shading_normal.to_array().into()),
            ("lit", vec![self.lit]),
        ]
    }

    fn more_text(&self) -> String {
        let mut text = format!("reads    {} (each: function, u, v, height)", self.read_count);
        for Read { reader, uv, height } in &self.reads {
            let (_, name) = READERS[*reader as usize];
            text += &format!("\n{name:8} {:10.6} {:10.6} {height:10.6}", uv.x, uv.y);
        }
        text
    }

    fn more_json(&self, json: &mut serde_json::Value) {
        let of_read = |Read { reader, uv, height }: &Read| json!({ "function": READERS[*reader as usize].1, "uv": uv.to_array(), "height": height });
        json["reads"] = self.reads.iter().map(of_read).collect();
        json["read_count"] = json!(self.read_count);
    }

    fn draw_diagram(&self, ui: &mut egui::Ui, width: f32) {
        diagram::show(ui, self, width);
    }
}
