//! The flat square from -1 to 1, drawn by the terrain's passes.

use anyhow::Result;
use assets::mesh::shapes;
use glam::Vec3;
use kit::{Camera, Scene, Setup};

use super::terrain;
use crate::surface::model::Model;

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    let model = Model { fog_distance: 4.0, ..Model::of_grid(setup, shapes::plane(), 2.0, 8)? };
    setup.camera = Camera::new(Vec3::new(0.0, -2.0, 1.5), Vec3::new(0.0, -0.2, 0.0));
    terrain::scene_of(setup, model)
}
