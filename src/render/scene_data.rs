//! The camera's matrices, and filling the uniform block `SceneData` with them.

use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::assignment::Feature;
use crate::gl::{Program, Value};
use crate::scene::Scene;
use crate::scene::settings::Settings;
use crate::shader::members::{self, Meaning};

/// The sky and the fog, in sRGB.
pub const BACKGROUND: [f32; 3] = [184.0 / 255.0, 204.0 / 255.0, 226.0 / 255.0];

#[derive(Clone, Copy)]
pub struct SceneData {
    view_from_model: Mat4,
    model_from_view: Mat4,
    clip_from_view: Mat4,
    view_from_clip: Mat4,
    fog: Vec4,
    light: Vec3,
}

impl SceneData {
    pub fn new(settings: &Settings, scene: &Scene) -> SceneData {
        let aspect = settings.size.x as f32 / settings.size.y as f32;
        let view_from_model = settings.camera.view_from_model();
        let mut clip_from_view = settings.camera.clip_from_view(aspect, settings.bounds(scene));
        if settings.jitter != Vec2::ZERO {
            let shift = 2.0 * settings.jitter / settings.size.as_vec2();
            clip_from_view = Mat4::from_translation(shift.extend(0.0)) * clip_from_view;
        }
        SceneData {
            view_from_model,
            model_from_view: view_from_model.inverse(),
            clip_from_view,
            view_from_clip: clip_from_view.inverse(),
            fog: Vec3::from(BACKGROUND).extend(settings.features.has(Feature::Fog).into()),
            light: settings.light.normalize(),
        }
    }

    /// Keeps the view space, and changes the projection so that it ends in another clip space.
    #[must_use]
    pub fn projected_by(self, clip_from_model: Mat4) -> SceneData {
        let clip_from_view = clip_from_model * self.model_from_view;
        SceneData { clip_from_view, view_from_clip: clip_from_view.inverse(), ..self }
    }

    pub fn clip_from_model(&self) -> Mat4 {
        self.clip_from_view * self.view_from_model
    }

    /// Fills the members of the active program's blocks, by their names or else by their places.
    pub fn feed(&self, program: &Program) {
        let all = program.members();
        for (name, known_name) in
            all.iter().map(|&(name, _)| (name, name)).chain(members::guesses(&all))
        {
            let Some(meaning) = Meaning::of(known_name) else { continue };
            let value = self.value(meaning);
            program.set_named(name, value);
            // Some versions of the block have a vec3 where others have a vec4.
            if let Value::Vec4(all_four) = value {
                program.set_named(name, Value::Vec3(all_four.truncate()));
            }
        }
    }

    fn value(&self, meaning: Meaning) -> Value {
        match meaning {
            Meaning::ViewFromModel => Value::Mat4(self.view_from_model),
            Meaning::ModelFromView => Value::Mat4(self.model_from_view),
            Meaning::ClipFromView => Value::Mat4(self.clip_from_view),
            Meaning::ViewFromClip => Value::Mat4(self.view_from_clip),
            Meaning::Fog => Value::Vec4(self.fog),
            Meaning::ClipFromModel => Value::Mat4(self.clip_from_model()),
            Meaning::ModelFromClip => Value::Mat4(self.model_from_view * self.view_from_clip),
            Meaning::Identity => Value::Mat4(Mat4::IDENTITY),
            Meaning::Light => Value::Vec4(self.light.extend(0.25)),
            Meaning::White => Value::Vec4(Vec4::ONE),
            Meaning::Specular => Value::Vec4(Vec4::new(0.2, 0.2, 0.2, 32.0)),
        }
    }
}
