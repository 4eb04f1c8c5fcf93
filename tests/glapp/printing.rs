//! print() in a shader, and the readout that lists what it was given.

use glam::{DMat3, DVec3};
use serde_json::{Value, json};

use crate::support::class::with_status;
use crate::support::term::{TERM, ids};
use crate::support::{Desk, Ran, assert_says};

const PROBE: &str = "render --scene plane --shaders shaders --size 32x32 --probe 16,16";

/// With `code` on the line where the solution of `tbn` begins, which is line 9.
fn running(code: &str) -> Desk {
    let desk = Desk::with_shaders();
    desk.edit("shaders/tbn.glsl", "// BEGIN tbn", code);
    desk
}

fn each(readout: &Value, field: &str) -> Vec<Value> {
    readout["prints"].as_array().unwrap().iter().map(|print| print[field].clone()).collect()
}

#[test]
fn each_kind_of_value_is_listed_exactly_with_its_file_and_line() {
    let desk = running(
        "print(true); print(-2147483647); print(4294967295u); print(0.25);\n\
         print(gl_FragCoord.xy); print (ivec3(1, -2, 3)); print(bvec2(false, true));\n\
         print(\nmat2x3(1, 2, 3, 4, 5, 6)); // print(7)\n\
         print(sqrt(-gl_FragCoord.x));",
    );
    let readout = desk.run(&format!("{PROBE} --json")).ok().json();
    assert_eq!(readout["format"], 1);
    assert_eq!(
        json!(each(&readout, "values")),
        json!([
            [1],
            [-2147483647],
            [4294967295u32],
            [0.25],
            [16.5, 16.5],
            [1, -2, 3],
            [0, 1],
            [1.0, 2.0, 3.0, 4.0, 5.0, 6.0],
            [null]
        ])
    );
    assert_eq!(each(&readout, "line"), [9, 9, 9, 9, 10, 10, 10, 11, 13]);
    assert!(each(&readout, "file").iter().all(|file| file.as_str().unwrap().ends_with("tbn.glsl")));
    assert_says(
        &desk.run(PROBE).ok().out,
        &["tbn.glsl:10: (false, true)", ":11: (1.0, 2.0, 3.0) (4.0, 5.0, 6.0)", ":13: NaN"],
    );
}

#[test]
fn every_turn_of_a_loop_is_listed_in_the_order_run() {
    let desk = running("print(-1);");
    desk.write("h.pgm", "P2 1 1 100 65");
    let read = "if (depth >= 1.0 - heightAt(";
    let printing = format!("print(i); print(heightAt(uv) > 0.5); {read}");
    desk.edit("shaders/linear-search.glsl", read, &printing);
    let readout = desk.run(&format!("{PROBE} --height h.pgm --json")).ok().json();
    // The floor is at depth 0.35, so the fourth step is the last.
    assert_eq!(each(&readout, "text"), ["-1", "1", "true", "2", "true", "3", "true", "4", "true"]);
    assert_eq!(readout["read_count"], 4 + 5, "a print's own reads are not the pixel's");
}

#[test]
fn a_flood_of_prints_is_cut_short_and_counted() {
    let desk = running("for (int i = 0; i < 3000; i++) print(vec4(i));");
    let readout = desk.run(&format!("{PROBE} --json")).ok().json();
    assert_eq!(each(&readout, "values").len(), 2500);
    assert_eq!(readout["prints"][2499]["values"][3], 2499.0);
    assert_eq!(readout["unlisted_numbers"], 2000);
}

#[test]
fn a_forgotten_print_in_every_task_changes_neither_the_picture_nor_a_mark() {
    let desk = Desk::with_term(&TERM);
    let options = "--on shadow,fog,displace";
    let picture = desk.picture(options);
    let mut changed = 0;
    for file in std::fs::read_dir(desk.path("shaders")).unwrap().map(|entry| entry.unwrap().path())
    {
        let text = std::fs::read_to_string(&file).unwrap_or_default();
        if let Some((before, after)) = text.split_once("    // BEGIN ") {
            std::fs::write(file, format!("{before}print(vec2(1, 2));\n    // BEGIN {after}"))
                .unwrap();
            changed += 1;
        }
    }
    assert!(changed > 15);
    assert!(desk.picture(options) == picture);
    for assignment in TERM {
        let report = desk.run(&format!("check --assignment {assignment} --json")).ok().json();
        let passed = with_status(&report, "pass");
        assert!(passed.len() + 1 >= ids(assignment).len(), "{report}");
        assert_eq!(with_status(&report, "fail"), [""; 0]);
    }
}

#[test]
fn a_students_own_function_named_print_is_still_theirs() {
    let desk = running("show(print(2.0));");
    desk.edit("shaders/tbn.glsl", "// Task", "float print(float x) { return 3.0 * x; } //");
    let readout = desk.run(&format!("{PROBE} --json")).ok().json();
    assert_eq!((&readout["show"], &readout["prints"]), (&json!([6.0]), &json!([])));
}

fn point(numbers: &Value) -> DVec3 {
    DVec3::from_array(serde_json::from_value(numbers.clone()).unwrap())
}

fn of_stage<'a>(readout: &'a Value, stage: &str) -> Vec<&'a Value> {
    readout["prints"].as_array().unwrap().iter().filter(|print| print["stage"] == stage).collect()
}

/// With `code` on line 16 of the vertex stage of the scene `mine`, which is seen from straight above.
fn read_out_mine(code: &str, more: &str) -> Ran {
    let desk = Desk::with_shaders();
    desk.edit("shaders/mine.vert", "uv = vUV;", &format!("uv = vUV; {code}"));
    let view = "--scene mine --shaders shaders --size 32x32 --eye 0,-0.01,6 --at 0,0,0";
    desk.run(&format!("render {view} {more}"))
}

#[test]
fn the_vertex_stage_prints_for_the_three_vertices_of_the_nearest_triangle() {
    let code = "print(gl_VertexID); print(mat3(2.0)); print(vNormal);";
    let readout = read_out_mine(code, "--probe 18,15 --json").ok().json();
    let prints = of_stage(&readout, "vertex");
    assert_eq!(prints.len(), 9);
    for of_vertex in prints.chunks(3) {
        assert_eq!(of_vertex[0]["values"][0], of_vertex[0]["vertex"]);
        assert_eq!(of_vertex[1]["text"], "(2.0, 0.0, 0.0) (0.0, 2.0, 0.0) (0.0, 0.0, 2.0)");
        assert_eq!(point(&of_vertex[2]["values"]), DVec3::Z, "the cube's top hides its bottom");
    }
    assert_eq!(each(&readout, "line"), [16; 9]);
    read_out_mine(code, "--probe 0,0").fails(1, &["nothing is drawn"]);
}

#[test]
fn a_flood_of_prints_in_a_vertex_is_cut_short_and_counted() {
    let text =
        read_out_mine("for (int i = 0; i < 60; i++) print(vec4(i));", "--probe 18,15").ok().out;
    assert_eq!(
        text.matches("mine.vert:16: (49.0, 49.0, 49.0, 49.0)  [vertex stage, vertex").count(),
        3
    );
    assert_says(&text, &["and 120 more numbers"]);
}

#[test]
fn show_in_an_earlier_stage_is_an_error_that_names_print() {
    let words = ["mine.vert:16:15: error: show()", "only in the fragment stage", "Use print()"];
    read_out_mine("show(uv);", "-o out.png").fails(1, &words);
}

#[test]
fn the_tessellation_stages_print_for_the_patch_and_the_small_triangle_under_the_pixel() {
    let desk = Desk::with_shaders();
    // The vertex stage and the evaluation stage both include this file.
    desk.edit("shaders/model-to-clip.glsl", "// BEGIN model-to-clip", "print(positionModel);");
    desk.edit("shaders/displace.glsl", "// BEGIN displace", "print(position);");
    let control = "barrier(); print(vertices[gl_InvocationID].position); if (gl_InvocationID == 0)";
    desk.edit("shaders/terrain.tesc", "if (gl_InvocationID == 0)", control);
    let view = "--scene sphere --shaders shaders --size 64x64 --on displace --tess 3,3,1,2";
    let readout = desk.run(&format!("render {view} --probe 27,35 --json")).ok().json();

    let (vertex, control) =
        (of_stage(&readout, "vertex"), of_stage(&readout, "tessellation control"));
    let evaluation = of_stage(&readout, "tessellation evaluation");
    assert_eq!([vertex.len(), control.len(), evaluation.len()], [3, 3, 6]);
    for corner in 0..3 {
        assert_eq!(
            [&vertex[corner]["patch_corner"], &control[corner]["patch_corner"]],
            [corner; 2]
        );
        assert_eq!(vertex[corner]["values"], control[corner]["values"]);
    }
    let columns = |[a, b, c]: [&Value; 3]| {
        DMat3::from_cols(point(&a["values"]), point(&b["values"]), point(&c["values"]))
    };
    // Each new vertex prints its place on the flat patch, and then its displaced one.
    let patch = columns([vertex[0], vertex[1], vertex[2]]);
    for flat in evaluation.iter().step_by(2) {
        let error = point(&flat["values"]).distance(patch * point(&flat["tess_coord"]));
        assert!(error < 1e-5, "{flat} is {error} from its place");
    }
    let triangle = columns([evaluation[1], evaluation[3], evaluation[5]]);
    let weights = triangle.inverse() * point(&readout["position"]);
    assert!(weights.min_element() > 0.0 && (weights.element_sum() - 1.0).abs() < 1e-4, "{weights}");
}

#[test]
fn a_pass_that_draws_only_depths_prints_too_and_is_named() {
    let desk = Desk::with_shaders();
    desk.edit("shaders/view-normal.glsl", "// BEGIN view-normal", "print(7);");
    let readout = desk.run(&format!("{PROBE} --on ssao --json")).ok().json();
    assert_eq!(json!(each(&readout, "off_screen_pass")), json!([1, 1, 1, null, null, null]));
    assert_eq!(each(&readout, "text"), ["7"; 6]);
}
