//! A sphere of pebbles, drawn by the terrain's passes.

use anyhow::Result;
use assets::Recipe;
use assets::mesh::shapes;
use kit::{Scene, Setup};

use super::terrain;
use crate::surface::model::Model;

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    let model = Model::of_meshes(setup, vec![(shapes::sphere(), Recipe::default())])?;
    terrain::scene_of(setup, model)
}
