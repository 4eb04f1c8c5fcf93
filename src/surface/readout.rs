//! What a clicked pixel's traces say of its ray. framework/record.glsl and framework/readout.glsl make them.

use assets::{Average, Image, mipmap};
use glam::{Mat3, Vec2, Vec3};
use kit::debugger::Trace;
use kit::parameters::Flag;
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

/// What the diagram is drawn from.
pub struct Readout {
    pub uv: Vec2,
    /// The change in uv per unit depth, if `reliefRay` was called.
    pub ray: Option<Vec2>,
    /// u, v and depth.
    pub hit: Vec3,
    /// The same for the exact first hit.
    pub true_hit: Vec3,
    /// The true way to the light in uv per unit rise, if shadows are on and it is over the horizon.
    pub to_light: Option<Vec2>,
    pub reads: Vec<Read>,
    /// The mip level of the heights that the pixel read.
    heights: Option<Image>,
}

impl Readout {
    pub fn height_at(&self, uv: Vec2) -> f32 {
        let Some(map) = &self.heights else { return 0.0 };
        let uv = uv - uv.floor();
        map.bilinear(uv.x * map.width as f32 - 0.5, (1.0 - uv.y) * map.height as f32 - 0.5)
    }
}

/// Returns `None` if the fragment stage never called `finishFragment()`. Directions and positions are in
/// model space, unless their names end in `View`.
pub fn explain(traces: &[Trace], model: &Model, settings: &Settings) -> Option<Explanation> {
    let last = |name: &str| Some(&traces.iter().rfind(|trace| trace.name == name)?.numbers[..]);
    let vec2 = |name: &str| Some(Vec2::from_array(last(name)?.try_into().ok()?));
    let vec3 = |name: &str| Some(Vec3::from_array(last(name)?.try_into().ok()?));
    let number = |name: &str| last(name)?.first().copied();

    // Until relief has been handed out, there is no ray to explain. The spaces and the light are what matter.
    if settings.find(Flag::OnOff, "relief").is_some_and(|relief| relief.obstacle.is_some()) {
        let names =
            ["position", "positionView", "uv", "normal", "normalView", "lightView", "albedo"];
        let values = names.map(|name| (name, last(name).unwrap_or(&[]).to_vec())).into();
        return Some(Explanation { values, ..Explanation::default() });
    }

    // From the eye to the position. A right `ray` goes the same way across T and B.
    let gaze = (vec3("position")? - settings.camera.eye).normalize_or_zero();
    let mut values = Vec::new();
    for name in ["position", "uv", "T", "B", "N", "gaze", "ray", "hit", "exact", "normal", "lit"] {
        let numbers = if name == "gaze" { &gaze.to_array() } else { last(name).unwrap_or(&[]) };
        values.push((name, numbers.to_vec()));
    }

    let (mut reads, mut lines, mut entries) = (Vec::new(), String::new(), Vec::new());
    for trace in traces.iter().filter(|trace| trace.name == "read") {
        let [u, v, height, reader] = trace.numbers[..] else { continue };
        let &(reader, name) = READERS.get(reader as usize)?;
        reads.push(Read { reader, uv: Vec2::new(u, v), height });
        lines += &format!("\n{name:8} {u:10.6} {v:10.6} {height:10.6}");
        entries.push(json!({ "function": name, "uv": [u, v], "height": height }));
    }
    // The shader's own count includes any reads that were only printed.
    let counted = number("heightReads")? as usize;
    let read_count = if counted > MOST_READS { counted } else { reads.len() };

    let part = model.parts.get(number("part")? as usize)?;
    let mut levels = maps::heights(&part.maps.material, settings.is_on("packed"))
        .map_or(Vec::new(), |heights| mipmap::chain(heights, Average::Numbers));
    levels.truncate((number("heightLevel")? as usize).saturating_add(1));

    let frame = Mat3::from_cols(vec3("T")?, vec3("B")?, vec3("N")?);
    let (light, uv_per_depth) = (frame.transpose() * settings.light, vec2("uvPerDepth")?);
    let has_shadow_ray = settings.is_on("shadow") && light.z > 0.0;
    let readout = Readout {
        uv: vec2("uv")?,
        ray: vec2("ray"),
        hit: vec3("hit")?,
        true_hit: vec3("exact")?,
        to_light: has_shadow_ray.then(|| light.truncate() / light.z * uv_per_depth),
        reads,
        heights: levels.pop(),
    };
    Some(Explanation {
        values,
        more_text: format!("reads    {read_count} (each: function, u, v, height){lines}"),
        more_json: vec![("reads", json!(entries)), ("read_count", json!(read_count))],
        draw_diagram: Some(Box::new(move |ui, width| diagram::show(ui, &readout, width))),
    })
}
