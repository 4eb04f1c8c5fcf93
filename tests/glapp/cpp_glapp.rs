//! The uniform blocks and the files of the C++ GLapp's versions.

use glam::DVec3;

use crate::support::{Desk, assert_says, assert_within};

const VIEW: &str = "--scene plane --shaders s --eye 0.3,-1,2 --at 0,0,0";

#[test]
fn the_later_glapps_object_pair_gets_its_matrices_its_light_and_its_map() {
    let desk = Desk::new();
    desk.write("c.ppm", "P3 1 1 4  1 2 4");
    for light in ["vec4 LightDir;", "vec3 LightDir; float pad0;"] {
        let blocks = format!(
            "#version 330 core\nlayout(std140)\nuniform SceneData {{ mat4 ProjFromWorld, WorldFromProj; {light} }};\n\
             layout(std140) uniform ObjectData {{ mat4 WorldFromModel, ModelFromWorld; vec3 Ambient; }};\n"
        );
        let vertex = "in vec3 vPosition; out vec4 clip;
            void main() { gl_Position = clip = ProjFromWorld * WorldFromModel * vec4(vPosition, 1); }";
        let fragment = "uniform sampler2D ColorTexture; in vec4 clip; out vec4 fragColor;
            void main() {
                vec3 world = (ModelFromWorld * WorldFromProj * clip).xyz;
                fragColor = vec4(world + LightDir.xyz + Ambient * texture(ColorTexture, vec2(0)).rgb, 1);
            }";
        desk.write("s/object.vert", format!("{blocks}{vertex}"));
        desk.write("s/object.frag", format!("{blocks}{fragment}"));
        let options = format!("{VIEW} --color c.ppm --light 3,0,4");
        let points = desk.floats(&format!("{} --view position", VIEW.replace("--shaders s", "")));
        let added = DVec3::new(0.6 + 0.25, 0.5, 0.8 + 1.0);
        let errors = points
            .pairs(&desk.floats(&options))
            .map(|(point, found)| found.distance(point + added));
        assert_within(light, errors, 0.99, 0.01);
        assert!(!desk.run(&format!("render -o x.png {options}")).ok().err.contains("warning"));
    }
}

#[test]
fn a_blocks_members_are_filled_by_name_or_set_and_one_that_gets_nothing_is_named() {
    let desk = Desk::new();
    let block = "#version 150 core
        layout(std140, row_major) uniform SceneData
        {
            uint level; bool isOn;
            mat4 projectionMatrix, modelViewMatrix;
            vec2 shift; // slider 0 4
            float forgotten;
        } scene;\n";
    let vertex = "in vec3 vPosition;
        void main() { gl_Position = scene.projectionMatrix * scene.modelViewMatrix * vec4(vPosition, 1); }";
    let fragment = "out vec4 fragColor;
        void main() { fragColor = vec4(scene.level, float(scene.isOn) + scene.forgotten, scene.shift.y, 1); }";
    desk.write("s/terrain.vert", format!("{block}{vertex}"));
    desk.write("s/terrain.frag", format!("{block}{fragment}"));
    let options = format!("{VIEW} --set level=7 --set isOn=1");
    let points = desk.floats(&format!("{} --view position", VIEW.replace("--shaders s", "")));
    let errors = points
        .pairs(&desk.floats(&options))
        .map(|(_, found)| found.distance(DVec3::new(7.0, 1.0, 2.0)));
    assert_within("members", errors, 0.99, 0.0);
    let said = desk.run(&format!("render -o x.png {options}")).ok().err;
    assert_says(&said, &["terrain.frag:7:", "nothing feeds the uniform forgotten"]);
    assert_eq!(said.matches("warning").count(), 1, "{said}");
}

#[test]
fn a_member_that_is_filled_by_its_place_and_an_attribute_that_gets_another_are_named() {
    let desk = Desk::new();
    let vertex = "#version 330 core
        layout(std140) uniform SceneData { mat4 view, viewInv, proj; };
        in vec3 vPosition; layout(location = 1) in vec2 vUV; out vec2 st;
        void main() { st = vUV; gl_Position = proj * view * vec4(vPosition, 1); }";
    let fragment = "#version 330 core
        uniform float modelDepth; in vec2 st; out vec4 fragColor;
        void main() { fragColor = vec4(st, modelDepth, 1); }";
    desk.write("s/terrain.vert", vertex);
    desk.write("s/terrain.frag", fragment);
    let options = format!("{VIEW} --set modelDepth=3");
    assert!(desk.floats(&options).drawn().all(|pixel| pixel == DVec3::new(0.0, 0.0, 3.0)));
    let said = desk.run(&format!("render -o x.png {options}")).ok().err;
    assert_says(
        &said,
        &["vUV gets vNormal", "name proj,", "there: projectionMatrix.", "there: modelViewMatrix."],
    );
    assert_eq!(said.matches("warning").count(), 3, "{said}");
}

#[test]
fn a_vertex_shader_that_brings_more_into_view_gets_every_triangle() {
    let desk = Desk::new();
    desk.write("pair/terrain.vert", "#version 330 core\nin vec4 vPosition;\nvoid main() { gl_Position = vec4(0.5 * vPosition.xy, 0.0, 1.0); }");
    desk.write(
        "pair/terrain.frag",
        "#version 330 core\nout vec4 fragColor;\nvoid main() { fragColor = vec4(1.0); }",
    );
    // The camera itself sees only the middle of the square.
    let drawn =
        desk.floats("--shaders pair --scene plane --eye 0,-0.001,0.3 --at 0,0,0 --size 80x80");
    assert_eq!(drawn.drawn().count(), 40 * 40);
}
