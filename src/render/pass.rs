//! What every pass does: feed a program its uniforms and textures, and draw the triangles.

use anyhow::Result;

use super::gpu_scene::GpuScene;
use super::scene_data::SceneData;
use super::version::ShaderVersion;
use super::{own_uniforms, uniforms};
use crate::assignment::Feature;
use crate::gl::{Primitive, Program};
use crate::scene::settings::Settings;

pub struct Pass<'a> {
    pub program: &'a Program,
    pub version: &'a ShaderVersion,
    pub settings: &'a Settings,
    pub scene_data: SceneData,
}

impl Pass<'_> {
    /// Draws the triangles that [`GpuScene::cull`] has chosen, on the framebuffer that has begun.
    pub fn draw(&self, gpu_scene: &mut GpuScene) -> Result<()> {
        let Pass { program, version, settings, .. } = *self;
        program.activate();
        self.scene_data.feed(program);
        uniforms::set_for_frame(program, settings, &gpu_scene.scene);
        if gpu_scene.scene.is_own_cube() {
            own_uniforms::set(program, settings, version);
            return gpu_scene.draw_own_cube(program);
        }

        let is_displaced = settings.features.has(Feature::Displace);
        let primitive = if is_displaced { Primitive::Patches } else { Primitive::Triangles };
        for (index, part) in gpu_scene.parts.iter_mut().enumerate() {
            let source = &gpu_scene.scene.parts[index];
            part.maps.bind(program, settings, source, version.shaders.is_plain)?;
            uniforms::set_for_part(program, settings, &gpu_scene.scene, index);
            own_uniforms::set(program, settings, version); // the user's values have the last word
            for batch in &part.batches {
                part.geometry.draw(primitive, batch.clone());
            }
        }
        Ok(())
    }
}
