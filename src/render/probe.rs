//! The pixel probe: what the user's own shaders did at one pixel, as the GPU tells it.

use std::fmt;

use anyhow::{Result, ensure};
use glam::{Mat3, Mat4, UVec2, Vec2, Vec3, Vec3Swizzles};

use super::uniforms::SceneData;
use super::{Pipeline, Renderer};
use crate::asset::image::Image;
use crate::assignment::Feature;
use crate::gl::{Precision, Target};
use crate::scene::settings::Settings;
use crate::shader::variant::Output;

/// The probe lists this many height reads at most.
const MOST_READS: usize = 300;

/// The cases of `probeAnswer` in shaders/framework/probe.glsl, in order.
#[derive(Clone, Copy)]
enum Question {
    Summary,
    Position,
    UvAndLit,
    Tangent,
    Bitangent,
    Normal,
    ShadingNormal,
    Ray,
    Hit,
    Shown,
    ShownRest,
    Read,
    TaskAndDepth,
    TrueHit,
}

/// The function that read a height.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reader {
    Other,
    Linear,
    Binary,
    Shadow,
    Exact,
}

pub struct Read {
    pub reader: Reader,
    pub uv: Vec2,
    pub height: f32,
}

/// Directions and the position are in model space.
pub struct Probe {
    pub pixel: UVec2,
    pub position: Vec3,
    /// From the eye to the position. A right `ray` goes the same way across T and B.
    pub gaze: Vec3,
    pub uv: Vec2,
    /// The columns T, B and N.
    pub frame: Mat3,
    pub shading_normal: Vec3,
    /// The change in uv per unit depth, if `reliefRay` was called.
    pub ray: Option<Vec2>,
    /// u, v and depth.
    pub hit: Vec3,
    /// The same for the exact first hit.
    pub true_hit: Vec3,
    pub lit: f32,
    /// The true way to the light in uv per unit rise, if shadows are on and it is over the horizon.
    pub to_light: Option<Vec2>,
    /// What `show()` was given.
    pub shown: Vec<f32>,
    pub read_count: usize,
    pub reads: Vec<Read>,
    /// The mip level of the heights that the pixel read.
    heights: Option<Image>,
}

impl Probe {
    pub fn height_at(&self, uv: Vec2) -> f32 {
        self.heights.as_ref().map_or(0.0, |map| {
            let uv = uv - uv.floor();
            map.bilinear(uv.x * map.width as f32 - 0.5, (1.0 - uv.y) * map.height as f32 - 0.5)
        })
    }

    /// Each value with its name.
    pub fn values(&self) -> Vec<(&'static str, Vec<f32>)> {
        let mut values = vec![
            ("position", self.position.to_array().to_vec()),
            ("uv", self.uv.to_array().to_vec()),
            ("T", self.frame.x_axis.to_array().to_vec()),
            ("B", self.frame.y_axis.to_array().to_vec()),
            ("N", self.frame.z_axis.to_array().to_vec()),
            ("gaze", self.gaze.to_array().to_vec()),
            ("ray", self.ray.map(|ray| ray.to_array().to_vec()).unwrap_or_default()),
            ("hit", self.hit.to_array().to_vec()),
            ("exact", self.true_hit.to_array().to_vec()),
            ("normal", self.shading_normal.to_array().to_vec()),
            ("lit", vec![self.lit]),
            ("show", self.shown.clone()),
        ];
        values.retain(|(_, numbers)| !numbers.is_empty());
        values
    }
}

impl fmt::Display for Probe {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "pixel    {} {}", self.pixel.x, self.pixel.y)?;
        for (name, numbers) in self.values() {
            let numbers: String = numbers.iter().map(|number| format!(" {number:10.6}")).collect();
            writeln!(out, "{name:8}{numbers}")?;
        }
        write!(out, "reads    {} (each: function, u, v, height)", self.read_count)?;
        for Read { reader, uv, height } in &self.reads {
            let reader = ["other", "linear", "binary", "shadow", "cell"][*reader as usize];
            write!(out, "\n{reader:8} {:10.6} {:10.6} {height:10.6}", uv.x, uv.y)?;
        }
        Ok(())
    }
}

impl Renderer {
    /// Probes the pixel, counted from the lower left. `None` if nothing is drawn there.
    pub fn probe(
        &mut self,
        pipeline: &Pipeline,
        settings: &Settings,
        pixel: UVec2,
    ) -> Result<Option<Probe>> {
        ensure!(
            !pipeline.shaders.is_plain,
            "the probe needs shaders that include glapp's framework."
        );
        let features = pipeline.usable(settings.features).with(Feature::Wireframe, false);
        let settings = &Settings { features, ..settings.clone() };
        let built = self.program(pipeline, settings, Output::Probe)?;
        let target = Target::new(&self.gpu, settings.size, Precision::Floats)?;
        self.draw_depths(pipeline, settings)?;
        let scene_data = SceneData::new(settings, &self.scene);
        let batches =
            self.plan(settings, around(pixel, settings.size) * scene_data.clip_from_model())?;
        let mut ask_of_read = |question: Question, read: usize| {
            built.program.activate();
            built.program.set("probeQuestion", &[question as u8 as f32]);
            built.program.set("probeRead", &[read as f32]);
            let draw =
                || self.draw_parts(&built.program, pipeline, settings, &scene_data, &batches);
            target.draw_one_pixel(pixel, draw).map(|answer| Vec3::from_slice(&answer))
        };

        let [is_drawn, read_count, level] = ask_of_read(Question::Summary, 0)?.to_array();
        if is_drawn != 1.0 {
            return Ok(None);
        }
        let read = |index: usize| {
            let readers =
                [Reader::Other, Reader::Linear, Reader::Binary, Reader::Shadow, Reader::Exact];
            let reader = readers[(ask_of_read(Question::TaskAndDepth, index)?.x as usize).min(4)];
            let answer = ask_of_read(Question::Read, index)?;
            Ok(Read { reader, uv: answer.xy(), height: answer.z })
        };
        let reads = (0..MOST_READS.min(read_count as usize)).map(read).collect::<Result<_>>()?;

        let mut ask = |question: Question| ask_of_read(question, 0);
        let frame = Mat3::from_cols(
            ask(Question::Tangent)?,
            ask(Question::Bitangent)?,
            ask(Question::Normal)?,
        );
        let light = frame.transpose() * settings.light;
        let (uv_and_lit, ray, rest) =
            (ask(Question::UvAndLit)?, ask(Question::Ray)?, ask(Question::ShownRest)?);
        let shown = ask(Question::Shown)?.extend(rest.x).to_array();
        let position = ask(Question::Position)?;
        let uv_per_depth = ask(Question::TaskAndDepth)?.yz();
        Ok(Some(Probe {
            pixel,
            position,
            gaze: (position - settings.camera.eye).normalize_or_zero(),
            uv: uv_and_lit.xy(),
            frame,
            shading_normal: ask(Question::ShadingNormal)?,
            ray: (ray.z == 1.0).then_some(ray.xy()),
            hit: ask(Question::Hit)?,
            true_hit: ask(Question::TrueHit)?,
            lit: uv_and_lit.z,
            to_light: (features.has(Feature::Shadow) && light.z > 0.0)
                .then(|| light.xy() / light.z * uv_per_depth),
            shown: shown.into_iter().take(rest.y as usize).collect(),
            read_count: read_count as usize,
            reads,
            heights: self.maps[(rest.z as usize).min(self.maps.len() - 1)]
                .heights(features)?
                .into_iter()
                .take(level as usize + 1)
                .next_back(),
        }))
    }
}

/// Magnifies clip space until a few pixels around `pixel` fill it, so that culling leaves only the
/// triangles there.
fn around(pixel: UVec2, size: UVec2) -> Mat4 {
    let centre = (pixel.as_vec2() + 0.5) / size.as_vec2() * 2.0 - 1.0;
    Mat4::from_scale((size.as_vec2() / 4.0).extend(1.0))
        * Mat4::from_translation(-centre.extend(0.0))
}
