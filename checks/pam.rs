//! The probe of task `pam`. The seed, on standard input, decides the files that are read.
//!
//! glapp compiles this with that task's file alone, and compares the lines that start with `@`.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod random;

fn main() {
    let mut random = random::Random::from_input();
    let mut byte = move || random.byte();
    let (width, height) = (4 + usize::from(byte() % 4), 2 + usize::from(byte() % 2));
    let noise: Vec<u8> = (0..width * height * 8).map(|_| byte()).collect();
    let narrow = &noise[..width * height * 4];

    let (size, kind) = (format!("WIDTH {width}\nHEIGHT {height}"), "TUPLTYPE RGB_ALPHA");
    let usual = format!("P7\n{size}\nDEPTH 4\nMAXVAL 255\n{kind}\nENDHDR\n");
    let shuffled =
        format!("P7\n{kind}\nMAXVAL 255\nHEIGHT {height}\nDEPTH 4\nWIDTH {width}\nENDHDR\n");
    let chatty = usual.replace("DEPTH", "# made by a paint program\n\nDEPTH");
    let dim: Vec<u8> = narrow.iter().map(|sample| sample % 101).collect();
    let blank_first = [b"\n \t#", &narrow[4..]].concat();

    try_file("a plain file", &usual, narrow);
    try_file("a header in another order", &shuffled, narrow);
    try_file("a comment and a blank line", &chatty, narrow);
    try_file("samples that look like blanks", &usual, &blank_first);
    try_file("MAXVAL 100", &usual.replace("255", "100"), &dim);
    try_file("MAXVAL 65535", &usual.replace("255", "65535"), &noise);
    try_file("a P6 file", &usual.replace("P7", "P6"), narrow);
    try_file("DEPTH 3", &usual.replace("DEPTH 4", "DEPTH 3"), narrow);
    try_file("a file cut short", &usual, &narrow[..narrow.len() - 3]);
    try_file("a header cut short", &usual[..usual.len() - 12], &[]);
    try_file("a header line cut short", "P7\nWIDTH", &[]);
    try_file("a word for a number", &usual.replace("255", "many"), narrow);
    try_file("an empty file", "", &[]);
}

fn try_file(what: &str, header: &str, samples: &[u8]) {
    let file = [header.as_bytes(), samples].concat();
    let outcome = match std::panic::catch_unwind(|| assignment::pam::read(&file)) {
        Ok(Ok(pam)) => format!("{}x{} of {}, {:?}", pam.width, pam.height, pam.maxval, pam.samples),
        Ok(Err(_)) => "an Err".into(),
        Err(_) => "a panic".into(),
    };
    println!("\n@{what}: {outcome}");
}
