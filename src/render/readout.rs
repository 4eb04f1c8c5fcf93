//! A pixel's readout: what the user's own shaders did there, as the GPU tells it.

use std::fmt;

use anyhow::{Result, ensure};
use glam::{Mat3, Mat4, UVec2, Vec2, Vec3, Vec3Swizzles};

use super::gpu_scene::GpuScene;
use super::pass::Pass;
use super::scene_data::SceneData;
use super::uniforms::{READOUT_QUESTION, READOUT_READ};
use super::version::ShaderVersion;
use super::{depth_pass, programs};
use crate::asset::image::Image;
use crate::assignment::Feature;
use crate::gl::{Precision, Target};
use crate::scene::settings::Settings;
use crate::shader::variant::Purpose;
use crate::words::{Choice, choices};

/// A readout lists this many height reads at most.
const MOST_READS: usize = 300;

/// The cases of `readoutAnswer` in readout.glsl, in order.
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
    ReaderAndDepth,
    TrueHit,
}

choices! {
    /// The function that read a height.
    pub enum Reader {
        Other = "other", "";
        Linear = "linear", "";
        Binary = "binary", "";
        Shadow = "shadow", "";
        Exact = "cell", "";
    }
}

pub struct Read {
    pub reader: Reader,
    pub uv: Vec2,
    pub height: f32,
}

/// Directions and the position are in model space.
pub struct Readout {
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

impl Readout {
    pub fn height_at(&self, uv: Vec2) -> f32 {
        let Some(map) = &self.heights else { return 0.0 };
        let uv = uv - uv.floor();
        map.bilinear(uv.x * map.width as f32 - 0.5, (1.0 - uv.y) * map.height as f32 - 0.5)
    }

    /// Lists each value with its name.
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

impl fmt::Display for Readout {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "pixel    {} {}", self.pixel.x, self.pixel.y)?;
        for (name, numbers) in self.values() {
            let numbers: String = numbers.iter().map(|number| format!(" {number:10.6}")).collect();
            writeln!(out, "{name:8}{numbers}")?;
        }
        write!(out, "reads    {} (each: function, u, v, height)", self.read_count)?;
        for Read { reader, uv, height } in &self.reads {
            let reader = reader.name();
            write!(out, "\n{reader:8} {:10.6} {:10.6} {height:10.6}", uv.x, uv.y)?;
        }
        Ok(())
    }
}

/// Reads out a pixel, counted from the lower left. Returns `None` if nothing is drawn there.
pub fn take(
    gpu_scene: &mut GpuScene,
    version: &ShaderVersion,
    settings: &Settings,
    pixel: UVec2,
) -> Result<Option<Readout>> {
    ensure!(!version.shaders.is_plain, "a readout needs shaders that include glapp's framework.");
    let settings = &mut version.usable(settings);
    settings.features.set(Feature::Wireframe, false);
    let built = programs::get(gpu_scene, version, settings, Purpose::Readout)?;
    let target = Target::new(&gpu_scene.gpu, settings.size, Precision::Floats)?;
    depth_pass::draw(gpu_scene, version, settings)?;

    let scene_data = SceneData::new(settings, &gpu_scene.scene);
    gpu_scene.cull(settings, zoom_on(pixel, settings.size) * scene_data.clip_from_model())?;
    let pass = Pass { program: &built.program, shaders: &version.shaders, settings, scene_data };
    Interview { gpu_scene, pass, target, pixel }.readout()
}

/// Returns a matrix that magnifies clip space until a few pixels around `pixel` fill it, so that
/// culling leaves only the triangles there.
fn zoom_on(pixel: UVec2, size: UVec2) -> Mat4 {
    let centre = (pixel.as_vec2() + 0.5) / size.as_vec2() * 2.0 - 1.0;
    let magnify = Mat4::from_scale((size.as_vec2() / 4.0).extend(1.0));
    magnify * Mat4::from_translation(-centre.extend(0.0))
}

/// Asks one pixel its questions, by drawing it once for each.
struct Interview<'a> {
    gpu_scene: &'a mut GpuScene,
    pass: Pass<'a>,
    target: Target,
    pixel: UVec2,
}

impl Interview<'_> {
    fn readout(&mut self) -> Result<Option<Readout>> {
        let [is_drawn, read_count, level] = self.ask(Question::Summary)?.to_array();
        if is_drawn != 1.0 {
            return Ok(None);
        }
        let mut reads = Vec::new();
        for index in 0..MOST_READS.min(read_count as usize) {
            let number = self.ask_about_read(Question::ReaderAndDepth, index)?.x as usize;
            let reader = Reader::ALL.get(number).copied().unwrap_or(Reader::Other);
            let answer = self.ask_about_read(Question::Read, index)?;
            reads.push(Read { reader, uv: answer.xy(), height: answer.z });
        }

        let position = self.ask(Question::Position)?;
        let [u, v, lit] = self.ask(Question::UvAndLit)?.to_array();
        let frame = Mat3::from_cols(
            self.ask(Question::Tangent)?,
            self.ask(Question::Bitangent)?,
            self.ask(Question::Normal)?,
        );
        let ray = self.ask(Question::Ray)?;
        let [shown_w, shown_size, part] = self.ask(Question::ShownRest)?.to_array();
        let mut shown = self.ask(Question::Shown)?.extend(shown_w).to_array().to_vec();
        shown.truncate(shown_size as usize);

        let settings = self.pass.settings;
        let light = frame.transpose() * settings.light;
        let uv_per_depth = self.ask(Question::ReaderAndDepth)?.yz();
        let has_shadow_ray = settings.features.has(Feature::Shadow) && light.z > 0.0;
        let part = (part as usize).min(self.gpu_scene.parts.len() - 1);
        Ok(Some(Readout {
            pixel: self.pixel,
            position,
            gaze: (position - settings.camera.eye).normalize_or_zero(),
            uv: Vec2::new(u, v),
            frame,
            shading_normal: self.ask(Question::ShadingNormal)?,
            ray: (ray.z == 1.0).then_some(ray.xy()),
            hit: self.ask(Question::Hit)?,
            true_hit: self.ask(Question::TrueHit)?,
            lit,
            to_light: has_shadow_ray.then(|| light.xy() / light.z * uv_per_depth),
            shown,
            read_count: read_count as usize,
            reads,
            heights: self.gpu_scene.parts[part].maps.heights(settings.features, level as usize)?,
        }))
    }

    fn ask(&mut self, question: Question) -> Result<Vec3> {
        self.ask_about_read(question, 0)
    }

    fn ask_about_read(&mut self, question: Question, read: usize) -> Result<Vec3> {
        let program = self.pass.program;
        program.activate();
        program.set(READOUT_QUESTION, question as i32);
        program.set(READOUT_READ, read as i32);
        self.target.framebuffer.begin_rectangle(self.pixel, UVec2::ONE, [0.0; 3]);
        self.pass.draw(self.gpu_scene)?;
        Ok(Vec3::from_slice(&self.target.pixel(self.pixel)))
    }
}
