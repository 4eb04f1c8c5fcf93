//! The probe of task `pam`. Each file differs from a plain one in a single way.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod probe;

use assignment::Pam;
use probe::Probe;

/// Says what a property looks at in an image that was read.
type Measure = fn(&Pam) -> String;

const WHOLE: Measure =
    |pam| format!("{}x{} of {}, {:?}", pam.width, pam.height, pam.maxval, pam.samples);
const ONLY_OK: Measure = |_| "an Ok".into();
const SIZE: Measure = |pam| format!("{}x{}", pam.width, pam.height);
const PIXELS: Measure = |pam| format!("{} pixels", pam.width * pam.height);
const MAXVAL: Measure = |pam| pam.maxval.to_string();
const COUNT: Measure = |pam| pam.samples.len().to_string();
const LAST: Measure =
    |pam| format!("{}x{}, ending {:?}", pam.width, pam.height, pam.samples.last());

#[derive(Clone)]
struct File {
    header: String,
    samples: Vec<u8>,
}

impl File {
    /// Makes a small file whose bytes are letters or small numbers, so that it is valid text too.
    fn new(probe: &mut Probe, maxval: usize) -> File {
        let (width, height) = [(2, 1), (1, 2), (3, 1), (1, 3), (3, 2)][probe.below(5)];
        File::of_size(probe, width, height, maxval)
    }

    fn of_size(probe: &mut Probe, width: usize, height: usize, maxval: usize) -> File {
        let mut samples = Vec::new();
        for _ in 0..4 * width * height {
            if maxval > 255 {
                samples.push(probe.below((maxval / 256).min(9)) as u8); // 9 would be a tab
            }
            samples.push(65 + probe.below(26) as u8);
        }
        let numbers = format!("WIDTH {width}\nHEIGHT {height}\nDEPTH 4\nMAXVAL {maxval}");
        File { header: format!("P7\n{numbers}\nTUPLTYPE RGB_ALPHA\nENDHDR\n"), samples }
    }

    fn with(mut self, old: &str, new: &str) -> File {
        self.header = self.header.replacen(old, new, 1);
        self
    }

    /// Puts `line` in place of the one that starts with `keyword`.
    fn with_line(self, keyword: &str, line: &str) -> File {
        let old = self.header.split_inclusive('\n').find(|old| old.starts_with(keyword));
        let old = old.unwrap_or_default().to_owned();
        self.with(&old, line)
    }

    fn starting(mut self, bytes: &[u8]) -> File {
        self.samples[..bytes.len()].copy_from_slice(bytes);
        self
    }

    fn add_to(self, probe: &mut Probe, property: &'static str, measure: Measure) {
        let file = [self.header.as_bytes(), &self.samples].concat();
        let shown = &file[..file.len().min(130)];
        let inputs = format!(
            "b\"{}\"{}",
            shown.escape_ascii(),
            if shown == file { "" } else { " and more" }
        );
        probe.case(property, inputs, move || match assignment::pam::read(&file) {
            Ok(pam) => measure(&pam),
            Err(why) => format!("an Err\tIt says {why:?}."),
        });
    }
}

fn main() {
    let mut probe = Probe::start();
    for _ in 0..3 {
        add_sound_files(&mut probe);
    }
    add_broken_files(&mut probe);
    probe.run();
}

fn add_sound_files(probe: &mut Probe) {
    // These have slack. They hold if either MAXVAL works, so that a slip with one has its own hint.
    for maxval in [100, 255] {
        let (width, height) = (2 + probe.below(5), 1 + probe.below(3));
        File::of_size(probe, width, height, maxval).add_to(probe, "accepts", PIXELS);
        File::new(probe, maxval).add_to(probe, "size", SIZE);
        File::new(probe, maxval).add_to(probe, "count", COUNT);
        File::new(probe, maxval).add_to(probe, "samples", |pam| format!("{:?}", pam.samples));
    }
    File::new(probe, 255).add_to(probe, "maxval-255", WHOLE);
    let maxval = 91 + probe.below(160);
    File::new(probe, maxval).add_to(probe, "maxval-kept", MAXVAL);
    File::new(probe, maxval).add_to(probe, "maxval-kept", WHOLE);
    File::new(probe, 65535).add_to(probe, "two-bytes", COUNT);
    File::new(probe, 65535).add_to(probe, "byte-order", WHOLE);
    for maxval in [256, 257 + probe.below(60000)] {
        File::new(probe, maxval).add_to(probe, "maxval-256", WHOLE);
    }
    for maxval in [255, 65535] {
        let high = [255, 128 + probe.below(128) as u8, 0, 254];
        File::new(probe, maxval).starting(&high).add_to(probe, "binary", WHOLE);
    }
    for start in [&b"\n \t"[..], b" ", b"\r\n", b"#", b"A\nB\r\n"] {
        File::new(probe, 255).starting(start).add_to(probe, "blank-samples", WHOLE);
    }
    File::new(probe, 255).starting(b"\nENDHDR\n").add_to(probe, "words-in-samples", WHOLE);
    File::new(probe, 255).starting(b"\nDEPTH 3").add_to(probe, "words-in-samples", WHOLE);

    let file = File::new(probe, 255);
    let mut lines: Vec<&str> = file.header.lines().collect();
    lines[1..6].reverse();
    lines[1..6].rotate_left(probe.below(5));
    File { header: lines.join("\n") + "\n", ..file.clone() }.add_to(probe, "any-order", WHOLE);

    for (property, line) in [
        ("blank-lines", "\n"),
        ("comments", "# made by a paint program\n"),
        ("comments", "#\n"),
        ("words-in-comments", "# ENDHDR ends this header\n"),
        ("words-in-comments", "# this ends with ENDHDR\n"),
        ("words-in-comments", "# WIDTH 9 HEIGHT 9 before cropping\n"),
    ] {
        let next = ["WIDTH", "DEPTH", "ENDHDR"][probe.below(3)];
        File::new(probe, 255).with(next, &format!("{line}{next}")).add_to(probe, property, WHOLE);
    }
    let (wide, tall) = (256 + probe.below(99), 10 + probe.below(9));
    File::of_size(probe, wide, tall, 255).add_to(probe, "any-size", LAST);
    File::of_size(probe, 1, 1, 255).add_to(probe, "any-size", WHOLE);
}

fn add_broken_files(probe: &mut Probe) {
    for magic in ["P6", "P3", "Q7"] {
        File::new(probe, 255).with("P7", magic).add_to(probe, "magic", ONLY_OK);
    }
    let picture = File { header: String::new(), samples: b"\x89PNG\r\n\x1a\n".into() };
    picture.add_to(probe, "magic", ONLY_OK);
    let unended = File::new(probe, 255).with("ENDHDR\n", "").starting(b"\xff\xfe\n");
    unended.add_to(probe, "short-header", ONLY_OK);
    for depth in ["DEPTH 1", "DEPTH 3", "DEPTH 5"] {
        let mut file = File::new(probe, 255).with("DEPTH 4", depth);
        file.samples.extend(file.samples.clone());
        file.add_to(probe, "depth", ONLY_OK);
    }
    for keyword in ["WIDTH", "HEIGHT", "DEPTH", "MAXVAL"] {
        File::new(probe, 255).with_line(keyword, "").add_to(probe, "missing-line", ONLY_OK);
        for value in ["", " many", " -2"] {
            let file = File::new(probe, 255).with_line(keyword, &format!("{keyword}{value}\n"));
            file.add_to(probe, "not-a-number", ONLY_OK);
        }
    }
    for (maxval, lost) in [(255, 1), (255, 4), (255, 99), (65535, 1), (65535, 2), (65535, 8)] {
        let mut file = File::new(probe, maxval);
        file.samples.truncate(file.samples.len().saturating_sub(lost));
        file.add_to(probe, "short-samples", ONLY_OK);
    }
    let header = File::new(probe, 255).header;
    for length in 0..header.len() {
        File { header: header[..length].into(), samples: vec![] }.add_to(
            probe,
            "short-header",
            ONLY_OK,
        );
    }
    for side in ["4000000000", "4294967296", "18446744073709551615"] {
        let file = File::new(probe, 255).with_line("WIDTH", &format!("WIDTH {side}\n"));
        file.with_line("HEIGHT", &format!("HEIGHT {side}\n")).add_to(probe, "huge", ONLY_OK);
    }
}
