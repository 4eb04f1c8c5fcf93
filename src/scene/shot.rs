//! All that a picture is made from, apart from the shaders.

use anyhow::Result;

use super::Scene;
use super::settings::Settings;
use crate::asset::material::Material;
use crate::project::layout::COURSE_FILE;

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

    /// Takes the depth that the course's own maps imply, unless the project states one.
    pub fn take_implied_depth(&mut self, notes: &mut Vec<String>) {
        let implied = self.materials.iter().find_map(|material| material.implied_depth);
        if let (None, Some(depth)) = (self.settings.setup.look.depth, implied) {
            self.settings.depth = (depth * 1e4).round() / 1e4;
            notes.push(format!(
                "the depth is {}, as the normals imply. `depth` under [look] in {COURSE_FILE} sets another.",
                self.settings.depth
            ));
        }
    }
}
