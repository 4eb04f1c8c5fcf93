//! A pair of shaders written for the C++ GLapp. It runs unchanged, on the model of any other scene.

use anyhow::Result;
use assets::image::Channel::{B, G, R};
use assets::material::{COLOR_SAMPLER, HEIGHT_SAMPLER, NORMAL_SAMPLER};
use assets::{Vertex, mipmap};
use gl::{Fill, Program, Sampling, Texture, Value};
use glam::{Mat4, Vec4};
use glsl::{Diagnostic, Shaders};
use kit::parameters::Parameter;
use kit::{Frame, ProgramFiles, Scene, Setup};

use crate::assignment::Feature;
use crate::surface::model::Model;
use crate::surface::uniforms::SKY;
use crate::surface::{maps, parameters, uniforms};

/// Each of our samplers, with the names that versions of the GLapp have for it.
const SAMPLERS: [(&str, &[&str]); 3] = [
    (COLOR_SAMPLER, &["ColorTexture"]),
    (NORMAL_SAMPLER, &["NormalTexture", "NormTexture"]),
    (HEIGHT_SAMPLER, &["PropsTexture"]),
];

struct CppGlapp {
    model: Model,
    pair: ProgramFiles,
    /// For each part, its textures by their samplers.
    textures: Vec<Vec<(&'static str, Texture)>>,
}

/// Finds a pair in the folder of shaders that does not include glapp's framework.
pub fn pair_in(setup: &Setup) -> Option<[&'static str; 2]> {
    let is_plain = |name: &str| {
        let file = setup.shaders.read(name);
        file.is_ok_and(|file| {
            !glsl::text::bare_code(&project::text::decode(&file)).contains("\"framework/")
        })
    };
    let pairs = [["terrain.vert", "terrain.frag"], ["object.vert", "object.frag"]];
    pairs
        .into_iter()
        .find(|[vertex, _]| setup.shaders.has(vertex))
        .filter(|pair| pair.iter().all(|name| is_plain(name)))
}

pub fn scene_of(setup: &mut Setup, mut model: Model, pair: [&str; 2]) -> Result<Box<dyn Scene>> {
    parameters::declare(setup, &model, &["tile", "depth"]);
    for feature in Feature::ALL {
        setup.declare(Parameter::switch(feature.name(), false));
        if !matches!(feature, Feature::Fog | Feature::Wireframe) {
            setup.disable(feature.name(), "these shaders do not include glapp's framework");
        }
    }
    // The GLapp does not decode colour from sRGB, and has the height in all three channels.
    let mut textures = Vec::new();
    for part in &mut model.parts {
        part.maps.follow_depth(setup.settings.number("depth"));
        let mut of_part = Vec::new();
        for map in &part.maps.material.maps {
            let levels =
                mipmap::chain(map.image.select([R, G, B]).in_whole_bytes(), maps::average_of(map));
            of_part.push((map.sampler, Texture::new(&setup.gpu, &levels, Sampling::Data)?));
        }
        textures.push(of_part);
    }
    Ok(Box::new(CppGlapp { model, pair: setup.program(&pair), textures }))
}

impl Scene for CppGlapp {
    fn draw(&mut self, frame: &Frame) -> Result<()> {
        let program = frame.use_program(&self.pair)?;
        feed(
            frame,
            &program,
            frame.shaders(&self.pair)?,
            uniforms::clip_from_view(frame, &self.model),
        );
        warn_of_attributes(frame, &program);

        frame.picture.framebuffer.begin(if frame.is_raw() { [0.0; 3] } else { SKY });
        let is_wireframe = frame.settings.is_on("wireframe");
        let fills: &[Fill] =
            if is_wireframe { &[Fill::DepthOnly, Fill::Lines] } else { &[Fill::Solid] };
        for fill in fills {
            fill.apply(frame.gpu);
            for (part, textures) in self.model.parts.iter_mut().zip(&self.textures) {
                for (sampler, texture) in textures {
                    texture.set_wrap(part.wrap_of(sampler, frame.settings));
                    let others = SAMPLERS.iter().filter(|(ours, _)| ours == sampler);
                    for name in others.flat_map(|(_, names)| *names).chain([sampler]) {
                        program.set_texture(name, texture);
                    }
                }
                part.geometry(frame)?.draw();
            }
        }
        Ok(())
    }
}

/// Sets the uniforms, by each of the names that they have had.
fn feed(frame: &Frame, program: &Program, shaders: &Shaders, clip_from_view: Mat4) {
    let view = frame.view_from_world();
    // The first five have their usual places in the block SceneData, 64 bytes apart.
    let values: [(&[&str], Value); 11] = [
        (&["modelViewMatrix", "viewMatrix"], view.into()),
        (&["modelViewInverse", "modelViewMatrixInverse", "viewInverse"], view.inverse().into()),
        (&["projectionMatrix"], clip_from_view.into()),
        (&["projectionMatrixInverse", "projectionInverse"], clip_from_view.inverse().into()),
        (&["fog"], uniforms::fog(frame).into()),
        (&["ProjFromWorld"], (clip_from_view * view).into()),
        (&["WorldFromProj"], (view.inverse() * clip_from_view.inverse()).into()),
        (
            &["WorldFromModel", "ModelFromWorld", "modelMatrix", "modelInverse"],
            Mat4::IDENTITY.into(),
        ),
        (&["LightDir"], frame.settings.light.normalize().extend(0.25).into()), // w is the ambient light
        (&["Ambient", "Diffuse"], Vec4::ONE.into()),
        (&["Specular"], Vec4::new(0.2, 0.2, 0.2, 32.0).into()), // w is the exponent
    ];
    let set = |name: &str, value: Value| {
        program.set(name, value);
        // Some versions have a vec3 where others have a vec4.
        if let Value::Vec4(all_four) = value {
            program.set(name, all_four.truncate());
        }
    };
    for (names, value) in values {
        names.iter().for_each(|name| set(name, value));
    }

    // A member of an unknown name gets what usually stands in its place, unless another has asked for that.
    let members = program.members();
    for (place, (names, value)) in (0..).step_by(64).zip(&values[..5]) {
        let is_unknown = |name: &str| values.iter().all(|(known, _)| !known.contains(&name));
        let Some((name, _)) =
            members.iter().find(|&&(name, offset)| offset == place && is_unknown(name))
        else {
            continue;
        };
        if members.iter().any(|(other, _)| names.contains(other)) {
            continue;
        }
        set(name, *value);
        let is_filled = program.set_by_scene().any(|own| own == *name);
        for own in
            shaders.uniforms.iter().filter(|own| own.name == *name && own.is_read && is_filled)
        {
            frame.warn(own.warning(format!(
                "glapp does not know the name {name}, so until it is set it gets what usually stands there: {}.",
                names[0]
            )));
        }
    }
}

fn warn_of_attributes(frame: &Frame, program: &Program) {
    for (name, location) in program.attributes() {
        let fed = Vertex::ATTRIBUTES.get(location).map_or("nothing", |&(fed, _)| fed);
        if name != fed {
            frame.warn(Diagnostic::warning(format!(
                "the attribute {name} gets {fed}. Name it vPosition, vNormal or vUV, and give it no location."
            )));
        }
    }
}
