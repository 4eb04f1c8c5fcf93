//! A scene with its own vertex layout, two outputs, a cube map and blending. Each has a closed-form result.

#![allow(unsafe_code)]

use anyhow::Result;
use assets::image::Image;
use gl::{Geometry, Precision, Sampling, Target, Texture};
use glow::HasContext;
use kit::parameters::{Kind, Parameter, Scale, Slider, Value};
use kit::{Frame, ProgramFiles, Scene, Setup};

#[path = "../assignment/face_grey.rs"]
mod face_grey;

struct Layers {
    triangle: Geometry,
    sky: Texture,
    outputs: Target,
    split: ProgramFiles,
    join: ProgramFiles,
}

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    // A place, and one more number.
    let vertices: [[f32; 3]; 3] = [[-1.0, -1.0, 0.25], [3.0, -1.0, 0.25], [-1.0, 3.0, 0.25]];
    let mut triangle = Geometry::new(&setup.gpu, &[2, 1], &vertices)?;
    triangle.set_triangles(&[[0, 1, 2]]);
    let kind = Kind::Sliders(vec![Slider::new("step", 0.0..=1.0, Scale::Linear)]);
    setup.declare(Parameter {
        kind,
        usual: Value::Numbers(vec![0.125]),
        ..Parameter::new("step", "X", "")
    });
    let faces = [0, 1, 2, 3, 4, 5].map(|face| Image::flat([face_grey::face_grey(face); 3]));
    Ok(Box::new(Layers {
        triangle,
        sky: Texture::cube(&setup.gpu, &faces, Sampling::Data)?,
        outputs: Target::with_outputs(&setup.gpu, setup.settings.size, Precision::Floats, 0..2)?,
        split: setup.program(&["split.frag", "layers.vert"]),
        join: setup.program(&["layers.vert", "join.frag"]),
    }))
}

impl Scene for Layers {
    fn draw(&mut self, frame: &Frame) -> Result<()> {
        self.outputs.resize(frame.settings.size)?;
        self.outputs.framebuffer.begin([0.0; 3]);
        frame.use_program(&self.split)?.set_texture("sky", &self.sky);
        self.triangle.draw();

        frame.picture.framebuffer.begin([0.0, 0.0, 1.0]);
        // SAFETY: these calls are handed no pointer.
        unsafe {
            frame.gl.enable(glow::BLEND);
            frame.gl.blend_func(glow::SRC_ALPHA, glow::ONE_MINUS_SRC_ALPHA);
        }
        let program = frame.use_program(&self.join)?;
        for turn in 0..4 {
            program.set(&format!("steps[{turn}]"), frame.settings.number("step"));
        }
        program.set_texture("first", &self.outputs.colors[0]);
        program.set_texture("second", &self.outputs.colors[1]);
        self.triangle.draw();
        Ok(())
    }
}
