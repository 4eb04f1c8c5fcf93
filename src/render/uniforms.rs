//! The framework's uniforms, and the values that they get. A test holds these names and types to
//! those that the GLSL declares.

use glam::{Mat4, Vec2, Vec3};

use super::sun::Sun;
use crate::gl::{Program, Uniform, Value};
use crate::scene::Scene;
use crate::scene::settings::Settings;

// scene.glsl, footprint.glsl and height.glsl
const LIGHT_VIEW: Uniform<Vec3> = Uniform::new("lightView", Value::Vec3);
const MODEL_DEPTH: Uniform<f32> = Uniform::new("modelDepth", Value::Float);
const TEXTURE_DEPTH: Uniform<f32> = Uniform::new("textureDepth", Value::Float);
const TESS_FACTOR_RANGE: Uniform<Vec2> = Uniform::new("tessFactorRange", Value::Vec2);
const TESS_DISTANCE_RANGE: Uniform<Vec2> = Uniform::new("tessDistanceRange", Value::Vec2);
pub const IS_ANISOTROPIC: Uniform<bool> = Uniform::new("isAnisotropic", Value::Bool);
pub const HEIGHT_TEXELS: Uniform<Vec2> = Uniform::new("heightTexels", Value::Vec2);
// displacement.glsl and exact.glsl
const PATCH_UV: Uniform<f32> = Uniform::new("patchUv", Value::Float);
const SEAM_WIDTH: Uniform<f32> = Uniform::new("seamWidth", Value::Float);
pub const HEIGHT_PYRAMID: Uniform<u32> = Uniform::new("heightPyramid", Value::Sampler);
pub const HEIGHTS_ARE_CLAMPED: Uniform<Vec2> = Uniform::new("heightsAreClamped", Value::Vec2);
// mesh-file.glsl
const IS_DOUBLE_SIDED: Uniform<bool> = Uniform::new("isDoubleSided", Value::Bool);
// lighting.glsl and occlusion.glsl
const FOG_DISTANCE: Uniform<f32> = Uniform::new("fogDistance", Value::Float);
const PICTURE_SIZE: Uniform<Vec2> = Uniform::new("pictureSizeInPixels", Value::Vec2);
pub const SHADOW_MAP: Uniform<u32> = Uniform::new("shadowMap", Value::Sampler);
const SUN_CLIP_FROM_MODEL: Uniform<Mat4> = Uniform::new("sunClipFromModel", Value::Mat4);
const SHADOW_TEXEL: Uniform<f32> = Uniform::new("shadowTexel", Value::Float);
pub const DEPTH_MAP: Uniform<u32> = Uniform::new("depthMap", Value::Sampler);
const OCCLUSION_RADIUS: Uniform<f32> = Uniform::new("occlusionRadius", Value::Float);
// show.glsl and views.glsl
const REMAP: Uniform<i32> = Uniform::new("remap", Value::Int);
const REMAP_ENDS: Uniform<Vec2> = Uniform::new("remapEnds", Value::Vec2);
const REMAP_LEVEL: Uniform<f32> = Uniform::new("remapLevel", Value::Float);
const SCENE_LOW: Uniform<Vec3> = Uniform::new("sceneLow", Value::Vec3);
const SCENE_HIGH: Uniform<Vec3> = Uniform::new("sceneHigh", Value::Vec3);
const MOST_READS: Uniform<f32> = Uniform::new("mostReads", Value::Float);
// record.glsl and readout.glsl
pub const READOUT_QUESTION: Uniform<i32> = Uniform::new("readoutQuestion", Value::Int);
pub const READOUT_READ: Uniform<i32> = Uniform::new("readoutRead", Value::Int);
const PART_NUMBER: Uniform<f32> = Uniform::new("partNumber", Value::Float);

/// The texture units that are kept for the depth passes.
pub const SHADOW_MAP_UNIT: u32 = 15;
pub const DEPTH_MAP_UNIT: u32 = 14;

/// Sets the uniforms that are the same for every part of the scene.
pub fn set_for_frame(program: &Program, settings: &Settings, scene: &Scene) {
    let Settings { camera, light, tess, show, .. } = settings;
    program.set(LIGHT_VIEW, camera.view_from_model().transform_vector3(light.normalize()));
    program.set(TEXTURE_DEPTH, settings.depth);
    program.set(FOG_DISTANCE, scene.fog_distance);
    program.set(PICTURE_SIZE, settings.size.as_vec2());

    let far = tess.far.max(tess.near * 1.0001 + 1e-6); // the shaders may divide by far − near
    program.set(TESS_FACTOR_RANGE, Vec2::new(tess.min, tess.max));
    program.set(TESS_DISTANCE_RANGE, Vec2::new(tess.near, far));

    let sun = Sun::new(settings, scene);
    program.set(SHADOW_MAP, SHADOW_MAP_UNIT);
    program.set(SUN_CLIP_FROM_MODEL, sun.clip_from_model);
    program.set(SHADOW_TEXEL, sun.texel);
    program.set(DEPTH_MAP, DEPTH_MAP_UNIT);
    program.set(OCCLUSION_RADIUS, scene.occlusion_radius);

    let bounds = settings.bounds(scene);
    program.set(REMAP, show.remap as i32);
    program.set(REMAP_ENDS, Vec2::from(show.range));
    program.set(REMAP_LEVEL, show.threshold);
    program.set(SCENE_LOW, bounds.low);
    program.set(SCENE_HIGH, bounds.high);
    program.set(MOST_READS, settings.most_reads() as f32);
}

/// Sets those that differ from part to part.
pub fn set_for_part(program: &Program, settings: &Settings, scene: &Scene, index: usize) {
    let part = &scene.parts[index];
    let patch_uv = part.scale.edge_uv * settings.tile;
    program.set(PART_NUMBER, index as f32);
    program.set(MODEL_DEPTH, settings.model_depth(part));
    program.set(IS_DOUBLE_SIDED, part.recipe.is_double_sided);
    program.set(PATCH_UV, patch_uv);
    // Fade displacement out near a seam, over 0.7 of the relief's depth.
    program.set(SEAM_WIDTH, (0.7 * settings.depth / patch_uv).clamp(0.02, 1.0));
}
