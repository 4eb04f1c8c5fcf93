//! Takes the place of the OBJ and glTF readers, which a starter lacks.

use std::path::Path;

use anyhow::{Result, bail};

use super::choice::Up;
use super::mesh::Mesh;
use crate::asset::material::recipe::Recipe;

pub const READS_FILES: bool = false;

pub fn load(path: &Path, _up: Option<Up>, _notes: &mut Vec<String>) -> Result<Vec<(Mesh, Recipe)>> {
    bail!("a starter cannot read {}. Use a built-in --scene.", path.display())
}
