//! print() in a shader, and the readout that lists what it was given.

use serde_json::{Value, json};

use crate::support::class::with_status;
use crate::support::term::{TERM, ids};
use crate::support::{Desk, assert_says};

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
