//! Each mistake gets one message, with the cause and the cure, and no panic.

use crate::support::{Desk, PROJECT};

#[test]
fn a_bad_image_is_named_with_its_fault_and_nothing_is_written() {
    let desk = Desk::new();
    let ppm = std::fs::read(format!("{PROJECT}/data/pebbles-bump.ppm")).unwrap();
    let crlf = ppm.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]);
    desk.run("render -o whole.png --size 64x64").ok();
    let png = desk.read("whole.png");
    let files: &[(&[u8], &str)] = &[
        (b"", "empty"),
        (b"<html>404</html>", "not a Netpbm"),
        (&ppm[..5000], "cut short"),
        (&png[..300], "cut short"),
        (&crlf, "line-end conversion"),
        (b"P6\n", "no width"),
        (b"P6 0 4 255\n", "no pixels"),
        (b"P6 99999 99999 255\n", "limit is 16384"),
        (b"P6 16000 16000 255\nabc", "cut short"),
        (b"P2 1 1 0 0", "maximum value"),
        (b"P2 2 1 9 3 10", "over the header's maximum"),
        (b"P2 2 1 9 3 x", "after 1 of 2"),
        (b"P7\nWIDTH 9000\nHEIGHT 9000\nDEPTH 4\nMAXVAL 255\nENDHDR\nabc", "cut short"),
        (b"P7\nWIDTH 1\n", "ENDHDR"),
    ];
    for (file, fault) in files {
        desk.write("bad.ppm", file);
        for command in ["convert bad.ppm out.png", "render -o out.png --height bad.ppm"] {
            let ran = desk.run(command).fails(1, &["bad.ppm", fault]);
            assert_eq!(
                ran.err.lines().filter(|line| !line.starts_with("note:")).count(),
                1,
                "{}",
                ran.err
            );
            assert!(!desk.path("out.png").exists());
        }
    }
}

#[test]
fn work_that_cannot_be_done_exits_with_1() {
    let desk = Desk::new();
    desk.write("a.ppm", "P3 1 1 9 1 2 3");
    desk.write("rgb.pam", "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 3\nMAXVAL 255\nENDHDR\nabc");
    desk.copy_in("shaders");
    std::fs::remove_file(desk.path("shaders/tbn.glsl")).unwrap();
    for (command, words) in [
        ("render -o x.png --color gone.ppm", &["gone.ppm", "no such file"][..]),
        ("render -o x.png --terrain shaders", &["shaders", "is a folder"]),
        ("render -o a.ppm/x.png --size 8x8", &["cannot write", "x.png"]),
        ("render -o x.png --height a.ppm --height-channel a", &["a.ppm", "no alpha"]),
        ("render -o x.png --normal rgb.pam --on packed", &["rgb.pam", "DEPTH is 3"]),
        ("render -o x.png --shaders shaders", &["terrain.frag:", "tbn.glsl", "no such file"]),
        ("render -o x.png --shaders nowhere", &["terrain.vert", "no such file"]),
        ("convert a.ppm x.pgm", &["has colour"]),
    ] {
        desk.run(command).fails(1, words);
    }
}

#[test]
fn a_bad_flag_exits_with_2_and_names_itself() {
    let desk = Desk::new();
    for flags in [
        "--on bump",
        "--on fog --off fog",
        "--view depth",
        "--size 0x10",
        "--size 99999x9",
        "--size big",
        "--depth -1",
        "--depth nan",
        "--tile 0",
        "--steps 0,5",
        "--steps 10",
        "--tess 8,4,0,1",
        "--tess 1,65,0,1",
        "--tess 1,8,nan,1",
        "--eye 1,2",
        "--eye inf,0,0",
        "--eye 1,2,3 --at 1,2,3",
        "--light 0,0,0",
        "--fov 180",
        "--colour c.ppm",
    ] {
        desk.run(&format!("render -o x.png {flags}")).fails(2, &[flags.split(' ').next().unwrap()]);
    }
    let ran = desk.run("render -o x.png --size 8x8 --terrain t.ppm --scene plane").ok();
    crate::support::assert_says(&ran.err, &["--terrain does nothing"]);
    desk.run("render -o x.gif").fails(2, &[".png"]);
}

#[test]
#[cfg(target_os = "linux")]
fn no_usable_driver_is_met_with_the_packages_to_install() {
    let none = Desk::new().with_env("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json");
    let old = Desk::new().with_env("MESA_GL_VERSION_OVERRIDE", "2.1");
    for desk in [none, old] {
        desk.run("render -o x.png").fails(1, &["OpenGL 3.3", "apt install"]);
        desk.run("").fails(1, &["OpenGL 3.3", "apt install"]);
    }
}
