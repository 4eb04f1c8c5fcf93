//! The probe of task `vertex-layout`. It draws each attribute of vertices whose twelve numbers all differ.
//! For one that comes out wrong, it asks OpenGL which of its settings are to blame.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod probe;

use std::ffi::c_void;

use assignment::vertex_layout::describe_vertex;
use glow::*;
use probe::stage::{PIXELS, Stage, address_of, attempt};

/// Each location's first float in a vertex, and how many it has.
const ATTRIBUTES: [(usize, usize); 4] = [(0, 3), (3, 3), (6, 2), (8, 4)];

/// The panels. `STARTED` and `ARRIVES` are the first of three: the normal's, the uv's and the tangent's.
const POSITION: i32 = 0;
const STARTED: i32 = 1;
const ENABLED: i32 = 4;
const DESCRIBED: i32 = 5;
const SIZES: i32 = 6;
const STRIDES: i32 = 7;
const OFFSETS: i32 = 8;
const ARRIVES: i32 = 9;

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    let numbers: Vec<f32> = (0..12 * PIXELS).map(|_| probe.between(-1.0, 1.0)).collect();
    let bytes: Vec<u8> = numbers.iter().flat_map(|number| number.to_ne_bytes()).collect();
    let gl = &stage.gl;
    let array = unsafe {
        let array = gl.create_vertex_array().ok();
        gl.bind_vertex_array(array);
        gl.bind_buffer(ARRAY_BUFFER, gl.create_buffer().ok());
        gl.buffer_data_u8_slice(ARRAY_BUFFER, &bytes, STATIC_DRAW);
        attempt(|| describe_vertex(gl));
        gl.bind_vertex_array(array);
        array
    };
    let settings = [0, 1, 2, 3].map(|location| Settings::of(gl, location));

    // A location that points nowhere stops every draw. Let the inspector say so, and then go on without it.
    stage.draw(POSITION, program_for(&stage, 0), array);
    for location in 0..16 {
        if let Settings { is_enabled: true, is_described: false, .. } = Settings::of(gl, location) {
            unsafe {
                gl.disable_vertex_attrib_array(location);
                gl.vertex_attrib_1_f32(location, 0.0); // or it would be reported as disabled too
            }
        }
    }

    let mut wrong = Vec::new();
    for (location, (first, count)) in ATTRIBUTES.into_iter().enumerate() {
        let panel = if location == 0 { POSITION } else { ARRIVES + location as i32 - 1 };
        stage.draw(panel, program_for(&stage, location), array);
        let mut pairs = stage.read(panel).into_iter().zip(numbers.chunks(12));
        let is_right = pairs.all(|(found, vertex)| {
            (0..3).all(|axis| {
                (found[axis] - as_drawn(&vertex[first..first + count])[axis]).abs() < 0.001
            })
        });
        let is_started = settings[location].is_enabled || settings[location].is_described;
        if location > 0 {
            stage.answer(STARTED + location as i32 - 1, is_started);
        }
        if is_started && !is_right {
            wrong.push((&settings[location], 4 * first, count));
        }
    }

    stage.answer(ENABLED, wrong.iter().all(|(found, ..)| found.is_enabled));
    stage.answer(DESCRIBED, wrong.iter().all(|(found, ..)| found.is_described));
    wrong.retain(|(found, ..)| found.is_described);
    stage.answer(
        SIZES,
        wrong.iter().all(|&(found, _, count)| found.size == count && found.kind == FLOAT),
    );
    stage.answer(STRIDES, wrong.iter().all(|(found, ..)| found.stride == 48));
    stage.answer(OFFSETS, wrong.iter().all(|&(found, offset, _)| found.offset == offset));
}

/// Builds a program that reads one attribute alone.
fn program_for(stage: &Stage, location: usize) -> Program {
    let (name, kind, result) = [
        ("vPosition", "vec3", "vPosition"),
        ("vNormal", "vec3", "vNormal"),
        ("vUV", "vec2", "vec3(vUV, 0.0)"),
        ("vTangent", "vec4", "vTangent.xyz + vec3(0.0, 0.0, 3.0 * vTangent.w)"),
    ][location];
    stage.program(&format!(
        "layout(location = {location}) in {kind} {name};
         vec3 probe(int panel, vec2 place) {{ return {result}; }}"
    ))
}

/// Works out what that program returns for an attribute's numbers.
fn as_drawn(numbers: &[f32]) -> [f32; 3] {
    let [x, y, z, w] = [0, 1, 2, 3].map(|index| numbers.get(index).copied().unwrap_or(0.0));
    [x, y, z + 3.0 * w]
}

struct Settings {
    is_enabled: bool,
    is_described: bool,
    size: usize,
    kind: u32,
    stride: usize,
    offset: usize,
}

impl Settings {
    fn of(gl: &Context, location: u32) -> Settings {
        let setting = |name: u32| {
            let mut answer = [0.0];
            unsafe { gl.get_vertex_attrib_parameter_f32_slice(location, name, &mut answer) };
            answer[0] as usize
        };
        let mut offset = 0;
        unsafe {
            type GetPointer = extern "system" fn(u32, u32, *mut usize);
            let get_pointer = std::mem::transmute::<*const c_void, GetPointer>(address_of(
                c"glGetVertexAttribPointerv",
            ));
            get_pointer(location, VERTEX_ATTRIB_ARRAY_POINTER, &mut offset);
        }
        Settings {
            is_enabled: setting(VERTEX_ATTRIB_ARRAY_ENABLED) != 0,
            is_described: setting(VERTEX_ATTRIB_ARRAY_BUFFER_BINDING) != 0,
            size: setting(VERTEX_ATTRIB_ARRAY_SIZE),
            kind: setting(VERTEX_ATTRIB_ARRAY_TYPE) as u32,
            stride: setting(VERTEX_ATTRIB_ARRAY_STRIDE),
            offset,
        }
    }
}
