//! What every pass does: feed a program its uniforms and textures, and draw the triangles.

use anyhow::Result;

use super::model::Model;
use super::scene_data::SceneData;
use super::uniforms;
use crate::assignment::Feature;
use crate::gl::{Primitive, Program};
use crate::scene::settings::Settings;
use crate::shader::Shaders;

pub struct Pass<'a> {
    pub program: &'a Program,
    pub shaders: &'a Shaders,
    pub settings: &'a Settings,
    pub scene_data: SceneData,
}

impl Pass<'_> {
    /// Draws the triangles that [`Model::cull`] has chosen, on the framebuffer that has begun.
    pub fn draw(&self, model: &mut Model) -> Result<()> {
        let Pass { program, shaders, settings, .. } = *self;
        program.activate();
        model.scene_data.fill(&self.scene_data);
        model.scene_data.bind();
        uniforms::set_for_frame(program, settings, &model.scene);
        uniforms::set_sliders(program, settings, &shaders.sliders);

        let is_displaced = settings.features.has(Feature::Displace);
        let primitive = if is_displaced { Primitive::Patches } else { Primitive::Triangles };
        for (index, part) in model.parts.iter_mut().enumerate() {
            part.maps.bind(program, settings, shaders.is_plain)?;
            uniforms::set_for_part(program, settings, &model.scene, index);
            for batch in &part.batches {
                part.geometry.draw(primitive, batch.clone());
            }
        }
        Ok(())
    }
}
