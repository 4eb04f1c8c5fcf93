//! An OBJ or a glTF with its own materials, drawn by the terrain's passes. `--scene FILE` opens it.

use anyhow::{Context, Result};
use assets::mesh;
use kit::{Scene, Setup};

use super::terrain;
use crate::surface::model::Model;

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    let path = setup.settings.file.clone().context("give a mesh file: --scene FILE")?;
    let meshes = mesh::load(&path, setup.settings.up, &mut setup.notes)?;
    setup.watched.push(path);
    let model = Model::of_meshes(setup, meshes)?;
    terrain::scene_of(setup, model)
}
