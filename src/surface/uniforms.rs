//! The values of the uniforms that shaders/framework/ declares.

use anyhow::Result;
use assets::Wrap;
use assets::material::HEIGHT_SAMPLER;
use gl::Program;
use glam::{Mat4, Vec2, Vec3, Vec4};
use kit::Frame;

use super::model::{Model, Part};
use super::parameters;
use super::patches::Tess;

/// The sky and the fog, in sRGB.
pub const SKY: [f32; 3] = [184.0 / 255.0, 204.0 / 255.0, 226.0 / 255.0];

/// Returns the camera's projection. Its near and far planes hug the model.
pub fn clip_from_view(frame: &Frame, model: &Model) -> Mat4 {
    let (settings, size) = (frame.settings, frame.settings.size.as_vec2());
    let (near, far) =
        settings.camera.near_and_far(size.x / size.y, model.displaced_bounds(settings));
    frame.clip_from_view(near, far)
}

/// Returns the fog's colour. Its alpha is the switch.
pub fn fog(frame: &Frame) -> Vec4 {
    Vec3::from(SKY).extend(frame.settings.is_on("fog").into())
}

/// Sets the uniforms that are the same for every part. The model stands still, so its space is the world's.
pub fn set_for_pass(program: &Program, frame: &Frame, model: &Model, clip_from_view: Mat4) {
    let (settings, view_from_model) = (frame.settings, frame.view_from_world());
    program.set("modelViewMatrix", view_from_model);
    program.set("modelViewInverse", view_from_model.inverse());
    program.set("projectionMatrix", clip_from_view);
    program.set("projectionMatrixInverse", clip_from_view.inverse());
    program.set("fog", fog(frame));

    program.set("lightView", view_from_model.transform_vector3(settings.light.normalize()));
    program.set("fogDistance", model.fog_distance);
    program.set("occlusionRadius", model.occlusion_radius);
    program.set("pictureSizeInPixels", settings.size.as_vec2());

    let tess = Tess::of(settings);
    let far = tess.far.max(tess.near * 1.0001 + 1e-6); // the shaders may divide by far − near
    program.set("tessFactorRange", Vec2::new(tess.min, tess.max));
    program.set("tessDistanceRange", Vec2::new(tess.near, far));

    let bounds = model.displaced_bounds(settings);
    program.set("sceneLow", bounds.low);
    program.set("sceneHigh", bounds.high);
    program.set("mostReads", parameters::most_reads(settings));
}

/// Sets those that differ from part to part, and binds the part's maps.
pub fn set_for_part(
    program: &Program,
    frame: &Frame,
    part: &mut Part,
    number: usize,
) -> Result<()> {
    let settings = frame.settings;
    let (depth, is_packed) = (settings.number("depth"), settings.is_on("packed"));
    part.maps.follow_depth(depth);
    part.maps.upload_for(frame.gpu, program, is_packed)?;
    for (sampler, texture) in part.maps.textures(is_packed) {
        texture.set_wrap(part.wrap_of(sampler, settings));
        program.set_texture(sampler, texture);
    }
    let is_clamped =
        part.wrap_of(HEIGHT_SAMPLER, settings).map(|wrap| f32::from(wrap == Wrap::Clamp));
    program.set("heightsAreClamped", Vec2::from(is_clamped));
    program.set("heightTexels", part.maps.height_texels(is_packed));
    program.set("isAnisotropic", frame.gpu.driver.anisotropy > 1.0);

    let patch_uv = part.scale.edge_uv * settings.number("tile");
    program.set("partNumber", number as f32);
    program.set("modelDepth", part.depth(settings));
    program.set("isDoubleSided", part.is_double_sided);
    program.set("patchUv", patch_uv);
    // Fade displacement out near a seam, over 0.7 of the relief's depth.
    program.set("seamWidth", (0.7 * depth / patch_uv).clamp(0.02, 1.0));
    Ok(())
}
