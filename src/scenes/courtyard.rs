//! The scene of the assignment `shadows`: a ring of columns, a banner in the wind, and a low sun.

use std::f32::consts::{FRAC_PI_2, TAU};

use anyhow::Result;
use assets::Mesh;
use assets::mesh::shapes;
use gl::{Geometry, Program};
use glam::{Affine3A, Mat4, Quat, Vec2, Vec3, vec3};
use kit::{Camera, Frame, ProgramFiles, Scene, Setup};

use crate::assignment::light_matrix::light_matrix;
use crate::surface::shadow_map::ShadowMap;

/// The shadow map covers this much around the origin, across the rays and along them.
const RADIUS: f32 = 6.5;
const REACH: f32 = 16.0;

struct Thing {
    mesh: Geometry,
    world_from_model: Mat4,
    ripple_height: f32,
    paint: Vec3,
}

struct Courtyard {
    things: Vec<Thing>,
    square: Geometry,
    shadow_map: ShadowMap,
    depth_program: ProgramFiles,
    color_program: ProgramFiles,
    view_program: ProgramFiles,
}

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    setup.camera = Camera::new(vec3(0.2, -9.6, 6.6), vec3(0.8, 0.0, 0.3));
    setup.light = vec3(-0.75, -0.35, 0.56);
    let thing =
        |mesh: Mesh, world_from_model: Mat4, ripple_height: f32, paint: Vec3| -> Result<Thing> {
            Ok(Thing {
                mesh: Geometry::of_mesh(&setup.gpu, &mesh)?,
                world_from_model,
                ripple_height,
                paint,
            })
        };
    let (upright, cloth) =
        (Quat::from_rotation_x(FRAC_PI_2), Mesh::grid(2.0, 32, |_, _| (0.0, Vec3::Z)));
    let banner = Mat4::from_scale_rotation_translation(
        vec3(1.2, 0.6, 1.0),
        Quat::from_rotation_z(-0.7) * upright,
        vec3(1.05, 0.4, 2.9),
    );
    let things = vec![
        thing(
            Mesh::grid(60.0, 1, |_, _| (0.0, Vec3::Z)),
            Mat4::IDENTITY,
            0.0,
            vec3(0.8, 0.68, 0.52),
        )?,
        thing(stonework(), Mat4::IDENTITY, 0.0, vec3(0.9, 0.85, 0.78))?,
        thing(cloth, banner, 0.12, vec3(0.8, 0.08, 0.06))?,
        thing(
            shapes::sphere(),
            Mat4::from_translation(vec3(-1.0, -1.2, 1.4)),
            0.13,
            vec3(0.05, 0.55, 0.6),
        )?,
    ];
    Ok(Box::new(Courtyard {
        things,
        square: Geometry::of_mesh(&setup.gpu, &shapes::plane())?,
        shadow_map: ShadowMap::new(&setup.gpu, 1)?,
        depth_program: setup.program(&["courtyard-depth.vert", "courtyard-depth.frag"]),
        color_program: setup.program(&["courtyard.vert", "courtyard.frag"]),
        view_program: setup.program(&["sun-view.vert", "sun-view.frag"]),
    }))
}

impl Scene for Courtyard {
    fn draw(&mut self, frame: &Frame) -> Result<()> {
        let side = frame.settings.number("mapSide").clamp(1.0, 4096.0) as u32;
        let to_light = frame.settings.light.normalize();
        let light_clip_from_world = light_matrix(to_light, Vec3::ZERO, RADIUS, REACH);
        if self.shadow_map.depths.size.x != side {
            self.shadow_map = ShadowMap::new(frame.gpu, side)?;
        }
        frame.picture.framebuffer.begin([0.93, 0.83, 0.72]);

        // Pass 1: the depths that the sun sees.
        let program = frame.use_program(&self.depth_program)?;
        program.set("lightClipFromWorld", light_clip_from_world);
        self.shadow_map.draw(|| {
            self.draw_things(&program);
            Ok(())
        })?;

        // Pass 2: the picture. Your depth_pass() has bound it again.
        let program = frame.use_program(&self.color_program)?;
        program.set("clipFromWorld", frame.clip_from_view(0.1, 100.0) * frame.view_from_world());
        program.set("lightClipFromWorld", light_clip_from_world);
        program.set("texelWidth", 2.0 * RADIUS / side as f32);
        program.set("toLight", to_light);
        program.set_texture("shadowMap", &self.shadow_map.depths);
        self.draw_things(&program);

        if frame.settings.is_on("sun-view") {
            frame.picture.framebuffer.begin([0.0; 3]);
            frame
                .use_program(&self.view_program)?
                .set_texture("shadowMap", &self.shadow_map.depths);
            self.square.draw();
        }
        Ok(())
    }
}

impl Courtyard {
    fn draw_things(&self, program: &Program) {
        for thing in &self.things {
            program.set("worldFromModel", thing.world_from_model);
            program.set("rippleHeight", thing.ripple_height);
            program.set("paint", thing.paint);
            thing.mesh.draw();
        }
    }
}

/// Makes the columns, with a beam over every other gap, and the banner's pole.
fn stonework() -> Mesh {
    let mut stonework = Mesh::default();
    let mut add = |mesh: &Mesh, half_size: Vec3, turn: f32, centre: Vec3| {
        let turn = Quat::from_rotation_z(turn);
        stonework.add(mesh, Affine3A::from_scale_rotation_translation(half_size, turn, centre));
    };
    let (column, block) = (shapes::prism(12), shapes::prism(4));
    for number in 0..10 {
        let turn = TAU * number as f32 / 10.0;
        let place = 4.6 * Vec2::from_angle(turn);
        add(&column, vec3(0.26, 0.26, 1.3), turn, place.extend(1.3));
        add(&block, vec3(0.42, 0.42, 0.12), turn, place.extend(0.12));
        if number % 2 == 0 {
            let between = turn + TAU / 20.0;
            add(
                &block,
                vec3(0.33, 1.85, 0.15),
                between,
                (4.37 * Vec2::from_angle(between)).extend(2.75),
            );
        }
    }
    add(&column, vec3(0.06, 0.06, 1.8), 0.0, vec3(0.1, 1.2, 1.8));
    stonework
}
