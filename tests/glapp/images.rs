//! `convert` and `pack`, and Netpbm as people save it.

use crate::support::Desk;

fn pam(width: usize, height: usize, depth: usize, max: u16, samples: &[u8]) -> Vec<u8> {
    let kind = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"][depth - 1];
    let header = format!(
        "P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH {depth}\nMAXVAL {max}\nTUPLTYPE {kind}\nENDHDR\n"
    );
    [header.as_bytes(), samples].concat()
}

#[test]
fn every_everyday_form_of_netpbm_gives_its_samples() {
    let grey = pam(2, 1, 1, 255, b"\x0a\x20");
    let bits = pam(3, 2, 1, 1, &[0, 1, 0, 1, 1, 0]);
    let forms: &[(&[u8], &[u8])] = &[
        (b"P5\n2 1\n255\n\x0a\x20", &grey),
        (b"P5 2 1 255 \x0a\x20", &grey),
        (b"P5\n2 1\n255\r\x0a\x20", &grey),
        (b"P5\r\n2 1\r\n255\r\n\x0a\x20", &grey),
        (b"P5\n2 1\n255\r\n\x0a\x20", &grey),
        (b"P5# caf\xe9\n2#wide\n1\n255#last\n\x0a\x20", &grey),
        (b"P5\n2 1\n255\n\x0a\x20\n", &grey),
        (b"P5\n2 1\n255\n\x0a\x20P5\n1 1\n255\n\x00", &grey),
        (b"P2\r\n2 1\r\n255\r\n10 # first\r\n32", &grey),
        (b"P7\r\n\r\n# note\r\nHEIGHT 1\r\nWIDTH 2\r\nMAXVAL 255\r\nDEPTH 1\r\nTUPLTYPE BUMP\r\nENDHDR\r\n\x0a\x20", &grey),
        (b"P1 3 2 101 # one row\n0 0 1", &bits),
        (b"P4 3 2\n\xa0\x20", &bits),
        (b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 1000\nENDHDR\n\x03\xe7\x00\x01", &pam(1, 1, 2, 1000, b"\x03\xe7\x00\x01")),
        (b"P3 1 1 1023 1 2 1023", &pam(1, 1, 3, 1023, b"\x00\x01\x00\x02\x03\xff")),
    ];
    let desk = Desk::new();
    for (file, expected) in forms {
        desk.write("in.png", file); // the content decides, not the name
        desk.run("convert in.png out.pam").ok();
        assert_eq!(desk.read("out.pam"), *expected, "from {:?}", String::from_utf8_lossy(file));
    }
}

#[test]
fn samples_survive_a_trip_through_any_format_that_can_hold_them() {
    let desk = Desk::new();
    let bytes: Vec<u8> = (0..120_u8).map(|index| index.wrapping_mul(37)).collect();
    for (depth, formats) in [(1, "png pgm pnm"), (2, "png"), (3, "png ppm pnm"), (4, "png")] {
        for (max, size) in [(255, 1), (65535, 2)] {
            let original = pam(5, 3, depth, max, &bytes[..15 * depth * size]);
            desk.write("a.pam", &original);
            for format in formats.split(' ') {
                desk.run(&format!("convert a.pam b.{format}")).ok();
                desk.run(&format!("convert b.{format} c.pam")).ok();
                assert_eq!(desk.read("c.pam"), original, "depth {depth}, max {max}, by {format}");
            }
        }
    }
    desk.write("a.pbm", b"P4\n9 1\n\xa5\x80");
    desk.run("convert a.pbm b.png").ok();
    desk.run("convert b.png c.pbm").ok();
    assert_eq!(desk.read("c.pbm"), desk.read("a.pbm"));
}

#[test]
fn pack_puts_the_height_in_alpha_and_loses_no_bits() {
    let desk = Desk::new();
    desk.write("n.ppm", "P3 2 1 255  1 2 3  4 5 6");
    desk.write("h8.ppm", "P3 2 1 255  0 0 0  9 9 9");
    desk.write("h16.pgm", "P2 2 1 65535  258 7");
    desk.run("pack n.ppm h8.ppm -o p.pam").ok();
    assert_eq!(desk.read("p.pam"), pam(2, 1, 4, 255, &[1, 2, 3, 0, 4, 5, 6, 9]));
    desk.run("pack n.ppm h16.pgm -o p.pam").ok();
    assert_eq!(
        desk.read("p.pam"),
        pam(2, 1, 4, 65535, &[1, 1, 2, 2, 3, 3, 1, 2, 4, 4, 5, 5, 6, 6, 0, 7])
    );
}
