//! Getting a readout from the GPU, three numbers at a time.

use anyhow::{Result, ensure};
use glam::{Mat3, Mat4, UVec2, Vec2, Vec3, Vec3Swizzles};

use super::prints::{Number, Print, Prints};
use super::{Read, Reader, Readout};
use crate::assignment::Feature;
use crate::gl::{Precision, Target};
use crate::render::gpu_scene::GpuScene;
use crate::render::pass::Pass;
use crate::render::scene_data::SceneData;
use crate::render::uniforms::{READOUT_QUESTION, READOUT_READ};
use crate::render::version::ShaderVersion;
use crate::render::{depth_pass, programs};
use crate::scene::settings::Settings;
use crate::shader::variant::Purpose;
use crate::words::Choice;

/// A readout lists this many height reads at most.
const MOST_READS: usize = 300;
/// It lists prints until they have had this many numbers.
const MOST_PRINTED: usize = 10_000;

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
    PrintedCount,
    Print,
    PrintedNumber,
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
    let pass = Pass { program: &built.program, version, settings, scene_data };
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
            let number = self.ask_about(Question::ReaderAndDepth, index)?.x as usize;
            let reader = Reader::ALL.get(number).copied().unwrap_or(Reader::Other);
            let answer = self.ask_about(Question::Read, index)?;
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
            prints: self.prints()?,
            heights: self.gpu_scene.parts[part].maps.heights(settings.features, level as usize)?,
        }))
    }

    fn prints(&mut self) -> Result<Prints> {
        let count = self.ask(Question::PrintedCount)?.x as usize;
        let (mut listed, mut next) = (Vec::new(), 0);
        while next < count.min(MOST_PRINTED) {
            let [line, columns, rows] = self.ask_about(Question::Print, next)?.to_array();
            let mut numbers = Vec::new();
            for _ in 0..((columns * rows) as usize).clamp(1, 16) {
                numbers.push(Number::from_answer(self.ask_about(Question::PrintedNumber, next)?));
                next += 1;
            }
            if let Some(origin) = self.pass.version.shaders.fragment_line(line as usize) {
                listed.push(Print { origin: origin.clone(), rows: rows as usize, numbers });
            }
        }
        Ok(Prints { listed, unlisted_numbers: count.saturating_sub(next) })
    }

    fn ask(&mut self, question: Question) -> Result<Vec3> {
        self.ask_about(question, 0)
    }

    /// Asks about one of the reads, or of the printed numbers.
    fn ask_about(&mut self, question: Question, index: usize) -> Result<Vec3> {
        let program = self.pass.program;
        program.activate();
        program.set(READOUT_QUESTION, question as i32);
        program.set(READOUT_READ, index as i32);
        self.target.framebuffer.begin_rectangle(self.pixel, UVec2::ONE, [0.0; 3]);
        self.pass.draw(self.gpu_scene)?;
        Ok(Vec3::from_slice(&self.target.pixel(self.pixel)))
    }
}
