//! All that a picture is made from, apart from the shaders.

use anyhow::Result;

use super::Scene;
use super::settings::Settings;
use crate::asset::material::Material;

pub struct Shot {
    pub scene: Scene,
    /// One for each of the scene's parts.
    pub materials: Vec<Material>,
    pub settings: Settings,
}

impl Shot {
    /// Loads the scene's materials. What the user should hear about them joins `notes`.
    pub fn load(scene: Scene, settings: Settings, notes: &mut Vec<String>) -> Result<Shot> {
        let materials = scene.materials(&settings.maps, notes)?;
        Ok(Shot { scene, materials, settings })
    }

    /// Takes the first depth that a material's normals imply, if there is one.
    #[must_use]
    pub fn at_implied_depth(mut self) -> Shot {
        let implied = self.materials.iter().find_map(|material| material.implied_depth);
        self.settings.depth = implied.unwrap_or(self.settings.depth);
        self
    }
}
