//! Painting egui's shapes over whatever is being drawn on.

use anyhow::{Result, anyhow};
use glam::UVec2;
use glow::HasContext;

use super::context::Gpu;

pub struct Overlay {
    painter: egui_glow::Painter,
    gpu: Gpu,
}

impl Overlay {
    pub fn new(gpu: &Gpu) -> Result<Overlay> {
        let painter = egui_glow::Painter::new(gpu.gl.clone(), "", None, false);
        Ok(Overlay {
            painter: painter.map_err(|error| anyhow!("cannot draw the panel: {error}"))?,
            gpu: gpu.clone(),
        })
    }

    pub fn paint(&mut self, context: &egui::Context, output: &mut egui::FullOutput, size: UVec2) {
        let scale = output.pixels_per_point;
        let meshes = context.tessellate(std::mem::take(&mut output.shapes), scale);
        self.painter.paint_and_update_textures(size.into(), scale, &meshes, &output.textures_delta);
        // Leave unit 0 empty, for any sampler that nothing feeds.
        // SAFETY: the context is current.
        unsafe { self.gpu.gl.bind_texture(glow::TEXTURE_2D, None) }
    }
}

impl Drop for Overlay {
    fn drop(&mut self) {
        self.painter.destroy();
    }
}
