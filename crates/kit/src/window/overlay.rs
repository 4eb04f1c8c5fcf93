//! Painting egui's shapes over whatever is being drawn on.

use anyhow::{Result, anyhow};
use glam::UVec2;

use gl::Gpu;

pub struct Overlay {
    painter: egui_glow::Painter,
    /// It keeps the context alive for the painter.
    _gpu: Gpu,
}

impl Overlay {
    pub fn new(gpu: &Gpu) -> Result<Overlay> {
        let painter = egui_glow::Painter::new(gpu.gl.clone(), "", None, false);
        Ok(Overlay {
            painter: painter.map_err(|error| anyhow!("cannot draw the panel: {error}"))?,
            _gpu: gpu.clone(),
        })
    }

    pub fn paint(&mut self, context: &egui::Context, output: &mut egui::FullOutput, size: UVec2) {
        let scale = output.pixels_per_point;
        let meshes = context.tessellate(std::mem::take(&mut output.shapes), scale);
        self.painter.paint_and_update_textures(size.into(), scale, &meshes, &output.textures_delta);
    }
}

impl Drop for Overlay {
    fn drop(&mut self) {
        self.painter.destroy();
    }
}
