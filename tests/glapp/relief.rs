//! Relief and self-shadow, against closed forms and the CPU ray caster.

use glam::{DVec2, Vec3Swizzles};

use crate::support::field::{Field, netpbm, plane_ray};
use crate::support::{Desk, assert_within, plane_from};

const DEPTH_LIMIT: f64 = 1.0 / 320.0 + 0.002;

#[test]
fn hits_match_the_ray_caster_at_any_angle_tiling_and_map_shape() {
    let desk = Desk::new();
    for (degrees, heading, tile, width, height) in
        [(0.0, 0.0, 1.0, 128, 128), (45.0, 200.0, 3.0, 256, 64), (70.0, 55.0, 1.0, 100, 75)]
    {
        let field = Field::smooth(width, height);
        desk.write("h.pgm", field.file());
        let (eye, camera) = plane_from(degrees, heading, 3.0);
        let options = format!("{camera} --height h.pgm --white high --depth 0.05 --tile {tile}");
        let uvs = desk.floats(&format!("{options} --view uv"));
        let hits = desk.floats(&format!("{options} --view hit"));
        let errors = uvs.pairs(&hits).map(|(uv, hit)| {
            let ray = plane_ray(eye, uv.xy(), tile, 0.05);
            assert!(hit.xy().distance(uv.xy() + hit.z * ray) < 2e-4, "{hit} is off the ray");
            hit.z - field.first_hit(uv.xy(), ray)
        });
        assert_within(&options, errors, 0.99, DEPTH_LIMIT);
    }
}

#[test]
fn a_level_floor_shifts_by_its_depth_times_the_tangent_of_the_angle() {
    let desk = Desk::new();
    desk.write("h.pgm", netpbm(4, 4, |_| [0.37]));
    for degrees in [30.0_f64, 60.0, 80.0] {
        let options = plane_from(degrees, 0.0, 3.0).1 + " --height h.pgm --depth 0.1 --size 41x41";
        let shift = desk.floats(&format!("{options} --view hit")).at(20, 20).xy() - 0.5;
        let per_depth = 0.1 * degrees.to_radians().tan();
        let error = shift.distance(DVec2::new(-0.63 * per_depth, 0.0));
        assert!(error < per_depth / 320.0 + 1e-4, "at {degrees} degrees the shift is {shift}");
    }
}

#[test]
fn white_is_the_surface_and_black_the_bottom_unless_white_is_deep() {
    let desk = Desk::new();
    for (level, white, depth) in [(1.0, "high", 0.0), (0.0, "high", 1.0), (1.0, "deep", 1.0)] {
        desk.write("h.pgm", netpbm(4, 4, |_| [level]));
        let hits = desk.floats(&format!("--scene plane --height h.pgm --white {white} --view hit"));
        assert_within(white, hits.drawn().map(|hit| hit.z - depth), 1.0, 1.0 / 320.0);
    }
}

#[test]
fn the_step_counts_set_the_precision() {
    let desk = Desk::new();
    desk.write("h.pgm", netpbm(4, 4, |_| [0.4]));
    for (steps, middle_of_last_bracket) in [("4,0", 0.625), ("4,1", 0.5625), ("1,2", 0.625)] {
        let hits = desk.floats(&format!("--scene plane --height h.pgm --steps {steps} --view hit"));
        assert_within(steps, hits.drawn().map(|hit| hit.z - middle_of_last_bracket), 1.0, 1e-6);
    }
}

#[test]
fn colour_and_normal_are_both_read_at_the_hit() {
    let desk = Desk::new();
    let is_marked = |uv: DVec2| (0.25..0.5).contains(&uv.x.rem_euclid(1.0));
    desk.write("h.pgm", netpbm(4, 4, |_| [0.0]));
    desk.write(
        "c.ppm",
        netpbm(512, 4, |uv| if is_marked(uv) { [1.0, 0.0, 0.0] } else { [0.0, 0.0, 1.0] }),
    );
    desk.write("n.ppm", netpbm(512, 4, |uv| [if is_marked(uv) { 0.7 } else { 0.5 }, 0.5, 1.0]));
    let options =
        plane_from(50.0, 0.0, 3.0).1 + " --height h.pgm --color c.ppm --normal n.ppm --depth 0.1";
    let hits = desk.floats(&format!("{options} --view hit"));
    let colors = hits.pairs(&desk.floats(&options));
    let wrong = colors.map(|(hit, color)| f64::from(is_marked(hit.xy()) != (color.x > color.z)));
    assert_within("colour", wrong, 0.98, 0.0);
    let normals = hits.pairs(&desk.floats(&format!("{options} --view normal")));
    let wrong = normals.map(|(hit, normal)| f64::from(is_marked(hit.xy()) != (normal.x > 0.2)));
    assert_within("normal", wrong, 0.98, 0.0);
}

#[test]
fn every_pixel_is_finite_at_a_grazing_angle_and_from_underneath() {
    let desk = Desk::new();
    for camera in
        ["--scene plane --eye 0,-1.1,0.0019 --at 0,0,0 --fov 3", "--scene plane --eye 0,-1,-1", ""]
    {
        for view in ["color", "hit", "normal"] {
            let pixels = desk.floats(&format!("{camera} --on shadow --view {view}"));
            assert!(pixels.drawn().all(|pixel| pixel.is_finite()), "{camera} {view}");
        }
    }
}

#[test]
fn a_walls_shadow_is_its_height_times_the_tangent_of_the_lights_angle() {
    let desk = Desk::new();
    desk.write("h.pgm", netpbm(1000, 4, |uv| [if (0.6..0.8).contains(&uv.x) { 1.0 } else { 0.0 }]));
    for tangent in [0.5, 1.0, 2.0] {
        let options = format!(
            "--scene plane --eye 0,0,100 --at 0,0,0 --fov 0.02 --size 1000x20 --height h.pgm \
             --depth 0.1 --on shadow --light {tangent},0,1"
        );
        let hits = desk.floats(&format!("{options} --view hit"));
        let lit = desk.floats(&format!("{options} --view shadow"));
        let dark: Vec<f64> =
            hits.pairs(&lit).filter(|(_, lit)| lit.x == 0.0).map(|(hit, _)| hit.x).collect();
        let from = dark.iter().copied().fold(1.0, f64::min);
        let to = dark.iter().copied().fold(0.0, f64::max);
        let length = 0.1 * tangent;
        assert!((to - 0.6).abs() < 0.003, "the shadow starts at {to}");
        assert!(
            (0.6 - from - length).abs() < length / 24.0 + 0.003,
            "it ends at {from}, not {length} on"
        );
    }
}

#[test]
fn shadow_takes_away_the_sun_and_leaves_the_sky() {
    let desk = Desk::new();
    let options =
        "--scene plane --eye 0,0,2 --at 0,0,0 --off texture,normal --light 1,0,0.4 --fov 10";
    let sunlit = desk.floats(options);
    let sky_only =
        desk.floats("--scene plane --off texture,normal --light 0,0,-1").drawn().last().unwrap();
    let night = desk.floats("--scene plane --off texture,normal --light 0,0,-1 --on shadow");
    assert!(
        sky_only.min_element() > 0.2 && night.drawn().all(|pixel| pixel.distance(sky_only) < 1e-4)
    );
    let shadowed = desk.floats(&format!("{options} --on shadow"));
    let dark =
        sunlit.pairs(&shadowed).filter(|(sunlit, shadowed)| sunlit.distance(*shadowed) > 1e-3);
    let errors: Vec<f64> = dark.map(|(_, shadowed)| shadowed.distance(sky_only)).collect();
    assert!(errors.len() > 2000, "only {} pixels are in shadow", errors.len());
    assert_within("shadowed colour", errors.into_iter(), 1.0, 1e-4);
}

#[test]
fn the_packed_map_agrees_with_the_separate_ones() {
    let desk = Desk::new();
    desk.write("h.pgm", Field::smooth(64, 64).file());
    desk.write("n.ppm", netpbm(64, 64, |uv| [0.3 + 0.4 * uv.x, 0.3 + 0.2 * uv.y, 0.9]));
    desk.run("pack n.ppm h.pgm -o p.pam").ok();
    let own = "--normal n.ppm --height h.pgm --green down --white deep";
    let from_file = "--normal p.pam --green down --white deep";
    let camera = plane_from(40.0, 30.0, 3.0).1;
    for (separate, packed) in [("", ""), (own, own), (own, from_file)] {
        let both = |view: &str| {
            let separate = desk.floats(&format!("{camera} {separate} --view {view}"));
            separate.pairs(&desk.floats(&format!("{camera} {packed} --on packed --view {view}")))
        };
        assert_within(packed, both("hit").map(|(a, b)| a.z - b.z), 0.99, 2.0 / 320.0 + 0.002);
        assert_within(packed, both("normal").map(|(a, b)| a.distance(b)), 0.95, 0.05);
    }
}

#[test]
fn a_normal_maps_alpha_is_the_height_unless_there_is_a_height_map() {
    let desk = Desk::new();
    desk.write("n.ppm", netpbm(4, 4, |_| [0.5, 0.55, 1.0]));
    desk.write("h.pgm", netpbm(4, 4, |_| [0.25]));
    desk.run("pack n.ppm h.pgm -o p.png").ok();
    for (options, height) in [("", 0.25), ("--height n.ppm --height-channel g", 0.55)] {
        let hits = desk.floats(&format!("--scene plane --normal p.png {options} --view hit"));
        assert_within(options, hits.drawn().map(|hit| 1.0 - hit.z - height), 1.0, DEPTH_LIMIT);
    }
}

#[test]
fn blending_a_cells_corners_gives_the_drivers_own_picture_at_every_mip_level() {
    let desk = Desk::with_shaders();
    desk.write("h.pgm", Field::smooth(100, 36).file());
    let draw = || desk.floats("--shaders shaders --height h.pgm --on shadow");
    let by_corners = draw();
    desk.edit("shaders/framework/fragment.glsl", "#if READS_CORNERS", "#if 0");
    assert_within("colour", by_corners.pairs(&draw()).map(|(a, b)| a.distance(b)), 0.99, 0.01);
}
