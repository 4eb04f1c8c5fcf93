//! Seeded property tests of the parsers that glapp has of its own.
//! GLAPP_CASES multiplies the number of cases.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use fastrand::Rng;

use crate::assignment::{Pam, pam};
use assets::image::Image;
use assets::material::{UsualMap, choices::MapChoices, load};
use assets::mesh::{self, survey};
use assets::{Kind, formats, netpbm};
use check::Course;
use check::gaps::Marked;
use check::write_up::WriteUp;
use glsl::source::Source;
use glsl::stage::Stage;
use glsl::{guard, include, lint, log, marks, outline, preprocess, unset};
use project::folder::{Folder, Tree};
use project::text;
use staff::grade::sheet::roster;

fn for_many_seeds(property: impl Fn(&mut Rng)) {
    let times: u64 = std::env::var("GLAPP_CASES").map_or(1, |times| times.parse().unwrap());
    for seed in 0..1000 * times {
        assert!(
            catch_unwind(AssertUnwindSafe(|| property(&mut Rng::with_seed(seed)))).is_ok(),
            "seed {seed}"
        );
    }
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn soup(random: &mut Rng, pieces: &[&str], most: usize) -> String {
    (0..random.usize(..=most)).map(|_| pick(random, pieces)).collect()
}

/// A few bytes cut, changed, repeated or put in.
fn damaged(random: &mut Rng, file: &[u8]) -> Vec<u8> {
    let mut file = file.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=file.len());
        let end = (start + pick(random, &[0, 1, 1, 3, 9999])).min(file.len());
        let new = match random.u8(..4) {
            0 => vec![],
            1 => vec![random.u8(..)],
            2 => file[start..end].repeat(2),
            _ => {
                pick(random, &["\r", "\n", "#", "\"", "0", "99999999999999999999", "-", "é", "\0"])
                    .into()
            }
        };
        file.splice(start..end, new);
    }
    file
}

fn image(random: &mut Rng, channels: usize) -> Image {
    let (width, height, max) =
        (random.usize(1..6), random.usize(1..6), pick(random, &[1, 100, 255, 256, 1000, 65535]));
    let sample = |_| {
        Some(pick(random, &[10, 13, 32, 35, 70000]))
            .filter(|&blank| blank <= u32::from(max))
            .map_or(random.u16(..=max), |blank| blank as u16)
    };
    Image {
        width,
        height,
        channels,
        max,
        samples: (0..width * height * channels).map(sample).collect(),
    }
}

fn assert_sound(image: &Image) {
    assert_eq!(image.samples.len(), image.width * image.height * image.channels);
    assert!(image.samples.iter().all(|&sample| sample <= image.max));
}

#[test]
fn netpbm_survives_any_spacing_and_damage_gives_an_error_or_a_sound_image() {
    for_many_seeds(|random| {
        let channels = pick(random, &[1, 3]);
        let image = image(random, channels);
        let is_plain = random.bool();
        let mut file = format!("P{}", 2 + channels / 3 + if is_plain { 0 } else { 3 }).into_bytes();
        let header = [image.width, image.height, image.max.into()].into_iter();
        for number in
            header.chain(image.samples.iter().map(|&sample| sample.into()).filter(|_| is_plain))
        {
            file.extend(
                format!(
                    "{}{}{number}",
                    pick(random, &[" ", "\n", "#1\n"]),
                    soup(random, &["\t", "\r\n", "# 7 é\n"], 2)
                )
                .bytes(),
            );
        }
        if !is_plain {
            let whole = netpbm::encode_pnm(&image);
            file.extend(&whole[whole.len() - image.bytes().len() - 1..]);
        }
        assert_eq!(formats::decode(&file, Path::new(""), None).unwrap(), image);
        formats::decode(&damaged(random, &file), Path::new(""), None).iter().for_each(assert_sound);
    });
}

#[test]
fn both_pam_readers_give_back_the_image_and_refuse_a_file_cut_short() {
    for_many_seeds(|random| {
        let image = image(random, 4);
        let file = netpbm::encode_pam(&image);
        assert_eq!(formats::decode(&file, Path::new(""), None).unwrap(), image);
        let Image { width, height, max: maxval, samples, .. } = image;
        assert_eq!(pam::read(&file), Ok(Pam { width, height, maxval, samples }));
        let cut = &file[..random.usize(..file.len())];
        assert!(pam::read(cut).is_err() && formats::decode(cut, Path::new(""), None).is_err());
        let file = damaged(random, &file);
        formats::decode(&file, Path::new(""), None).iter().for_each(assert_sound);
        pam::read(&file)
            .iter()
            .for_each(|pam| assert_eq!(pam.samples.len(), 4 * pam.width * pam.height));
    });
}

#[test]
fn a_png_or_dds_gives_back_its_pixels_and_damage_gives_an_error_or_a_sound_image() {
    for_many_seeds(|random| {
        let channels = random.usize(1..=4);
        let image = image(random, channels);
        let file = formats::encode(&image, Path::new(pick(random, &["a.png", "a.dds"]))).unwrap();
        let read = formats::decode(&file, Path::new(""), None).unwrap();
        assert_eq!(read.size(), image.size());
        assert!(read.pixels().eq(image.in_whole_bytes().pixels()));
        formats::decode(&damaged(random, &file), Path::new(""), None).iter().for_each(assert_sound);
    });
}

#[test]
fn a_jpeg_of_one_colour_gives_it_back_and_one_cut_short_is_refused() {
    for_many_seeds(|random| {
        let (width, height) = (random.usize(1..20), random.usize(1..20));
        let color = [(); 3].map(|()| random.u16(..=255));
        let samples = color.repeat(width * height);
        let image = Image { width, height, channels: 3, max: 255, samples };
        let file = assets::codecs::encode_jpeg(&image).unwrap();
        let read = formats::decode(&file, Path::new(""), None).unwrap();
        assert_eq!(read.size(), image.size());
        let errors = read.samples.iter().zip(&image.samples).map(|(a, b)| a.abs_diff(*b));
        assert!(errors.max() <= Some(3), "{color:?} became {:?}", read.pixel(0, 0));
        assert!(formats::decode(&file[..random.usize(..file.len())], Path::new(""), None).is_err());
        formats::decode(&damaged(random, &file), Path::new(""), None).iter().for_each(assert_sound);
    });
}

fn source(random: &mut Rng) -> (Tree, Option<Source>) {
    let pieces = [
        "\n#include \"a\"\n",
        "\n#include \"b/c\"\n",
        "\n#include \"../a\"\n",
        "\n#include <constants>\n",
        "#include",
        "\n",
        "\r\n",
        " ",
        "x",
        "for (",
        "while",
        "do ",
        "float f",
        "discard",
        "(",
        ")",
        ";",
        "{",
        "}",
        "/* é\n*/",
        "// é",
        "/",
        "uniform float u = 1; // slider 0 1\n",
        "#version 330\n",
        "out vec4 ",
    ];
    let files: Tree = ["main", "a", "b/c"]
        .map(|name| (name.into(), soup(random, &pieces, 12).as_bytes().into()))
        .into();
    let loaded = include::flatten(&Folder::in_memory(files.clone()), &["main"], &mut vec![]);
    let source = loaded.inspect_err(|errors| assert!(errors.0[0].place.is_some(), "{errors}")).ok();
    (files, source)
}

#[test]
fn each_flattened_line_knows_where_it_came_from() {
    for_many_seeds(|random| {
        let (files, Some(source)) = source(random) else { return };
        for line in &source.lines {
            let Some(origin) = &line.origin else { continue };
            let text = text::decode(&files[origin.file.to_str().unwrap()]);
            assert_eq!(text.lines().nth(origin.number - 1), Some(&*origin.text));
            assert!(
                line.code.is_ascii()
                    && line.code.chars().zip(origin.text.chars()).all(|(a, b)| a == b || a == ' ')
            );
        }
        for own in marks::uniforms(&source, &outline::of(&source), &mut vec![])
            .iter()
            .filter(|own| own.mark.is_some())
        {
            assert_eq!(own.mark, Some(marks::Mark::Slider { low: 0.0, high: 1.0 }));
            assert_eq!((&*own.name, own.initial()), ("u", vec![1.0]));
        }
        // Code that would never compile still goes through every pass, and loses no line.
        let code = preprocess::run(&source, &Default::default()).unwrap();
        assert_eq!(
            code.written_with(unset::fill(&code, "1.0", "1.0")).lines.len(),
            source.lines.len()
        );
        let guarded = guard::guard(&[(Stage::Fragment, code)]);
        let own =
            |source: &Source| source.lines.iter().filter(|line| line.origin.is_some()).count();
        assert_eq!(own(&source), own(&guarded.stages[0].1));
    });
}

#[test]
fn any_log_of_a_failure_gives_an_error_within_the_source() {
    for_many_seeds(|random| {
        let (_, Some(source)) = source(random) else { return };
        let (line, column) = (random.usize(..20), random.usize(..30));
        let message = soup(random, &["`x'", "'", "\"é\"", "syntax error", " ", "for"], 4);
        let forms = [
            format!("0:{line}({column}): error: {message}"),
            format!("0({line}) : error C1: {message}"),
            format!("ERROR: 0:{line}: {message}"),
        ];
        let log = forms[random.usize(..3)].clone();
        if let [only] = &log::parse(&log, &source, true)[..]
            && !message.trim().is_empty()
        {
            let blamed = source.lines[..line.min(source.lines.len())].last();
            let origin = only.place.as_ref().map(|(origin, _)| origin);
            assert_eq!(origin, blamed.and_then(|line| line.origin.as_ref()), "{log}");
            assert_eq!(only.message, message.trim());
        } else {
            assert!(message.trim().is_empty(), "{log}");
        }

        let log = String::from_utf8_lossy(&damaged(random, log.as_bytes())).into_owned();
        let mut found = log::parse(&log, &source, true);
        let code = preprocess::run(&source, &Default::default()).unwrap();
        lint::explain_failure(&source, &code, &mut found);
        assert!(found.iter().any(|one| one.is_error()));
        assert!(
            found.iter().filter_map(|one| one.place.as_ref()).all(|(origin, column)| (1..=origin
                .text
                .chars()
                .count()
                + 1)
                .contains(column))
        );
    });
}

#[test]
fn what_is_between_markers_never_stays_and_nothing_else_goes() {
    for_many_seeds(|random| {
        let lines = [
            "// BEGIN t",
            "  //BEGIN  t",
            "// END t",
            "\t// END t ",
            "// END other",
            "// BEGIN",
            "code",
            "",
            "é",
        ];
        let lines: Vec<String> = (0..random.usize(..9))
            .map(|at| pick(random, &lines).replace("code", &format!("code {at}")))
            .collect();
        let Ok(marked) = Marked::parse(&(lines.join("\n") + "\n"), "t") else { return };
        let mut is_inside = false;
        let kept = lines.iter().filter(|line| {
            let (was_inside, is_marker) = (is_inside, line.trim_end().ends_with(" t"));
            is_inside ^= is_marker;
            is_marker || !was_inside
        });
        assert_eq!(
            marked
                .filled(&vec![String::new(); marked.gaps.len()])
                .unwrap()
                .lines()
                .collect::<Vec<_>>(),
            kept.collect::<Vec<_>>()
        );
    });
}

fn saved(random: &mut Rng, text: &str) -> Vec<u8> {
    let text = text.replace('\n', pick(random, &["\n", "\r\n", "\r"]));
    match random.u8(..4) {
        0 => encoding_rs::WINDOWS_1252.encode(&text).0.into(),
        1 => format!("{}{text}", pick(random, &["", "\u{feff}"])).into(),
        2 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    }
}

#[test]
fn a_write_up_gives_the_answers_that_were_written_however_it_is_laid_out() {
    let course = Course::load(&project::built_in(), None).unwrap();
    for_many_seeds(|random| {
        let mut line = |label: &str, answers: &[&str]| {
            let label = if random.bool() { label.to_uppercase() } else { label.into() };
            let answer = pick(random, answers).to_owned();
            (
                format!(
                    "{}{label}:{}{answer}\n",
                    pick(random, &["", "- ", "## ", " "]),
                    pick(random, &["", " ", "\n", "\t"])
                ),
                answer,
            )
        };
        let questions: Vec<_> = course
            .assignment
            .write_up
            .questions
            .iter()
            .map(|question| line(question, &["", "Étude 5", "see: notes - below"]))
            .collect();
        let extras = ["self-shadow", "pam"]
            .map(|id| (id, line(id, &["", "no", "N/A", "Yes", "yes, not hard", "done"])));
        let text: String = questions
            .iter()
            .chain(extras.iter().map(|(_, line)| line))
            .map(|(line, _)| &**line)
            .collect();

        let file = saved(random, &text);
        let read = WriteUp::read(&course, &file);
        let blank = course
            .assignment
            .write_up
            .questions
            .iter()
            .zip(&questions)
            .filter(|(_, (_, answer))| answer.is_empty());
        assert!(read.unanswered.iter().eq(blank.map(|(question, _)| question)), "{text}");
        let claimed =
            extras.iter().filter(|(_, (_, answer))| answer.contains('e')).map(|(id, _)| id);
        assert!(read.claims.iter().eq(claimed), "{text}");
        // Whatever is added at the end answers no question.
        let noise = String::from_utf8_lossy(&damaged(random, b"see the code")).into_owned();
        let longer = WriteUp::read(&course, format!("{text}pam: no\n{noise}").as_bytes());
        assert_eq!(longer.unanswered, read.unanswered, "{text}");
        let damaged = WriteUp::read(&course, &damaged(random, &file));
        assert!(damaged.claims.iter().all(|id| extras.iter().any(|(extra, _)| id == extra)));
    });
}

#[test]
fn a_roster_gives_its_students_however_it_is_saved() {
    for_many_seeds(|random| {
        let class: Vec<[String; 3]> = (0..random.usize(1..5))
            .map(|at| {
                [
                    format!("élève-{at}"),
                    format!("host:{at}/a b"),
                    soup(random, &["x", ",", ";", "\"", "\t", " ", "\n"], 4),
                ]
            })
            .collect();
        let (separator, turn) = (pick(random, b",;\t"), random.usize(..3));
        let style = pick(random, &[csv::QuoteStyle::Always, csv::QuoteStyle::Necessary]);
        let mut table =
            csv::WriterBuilder::new().delimiter(separator).quote_style(style).from_writer(vec![]);
        for mut row in
            [["Student ID", "URL", "Notes"].map(String::from)].into_iter().chain(class.clone())
        {
            row.rotate_left(turn);
            table.write_record(row).unwrap();
            (0..random.usize(..2)).for_each(|_| table.write_record([""; 3]).unwrap());
        }
        let has_last_line_end = random.bool();
        let text = soup(random, &["Spring, week 5\n", "\n"], 2)
            + str::from_utf8(&table.into_inner().unwrap()).unwrap();
        let file =
            saved(random, if has_last_line_end { &text } else { text.trim_end_matches('\n') });
        let read = roster::parse(&file, Path::new("nowhere")).unwrap();
        assert!(
            read.iter()
                .map(|student| [&student.id, &student.url])
                .eq(class.iter().map(|[id, url, _]| [id, url])),
            "{text}"
        );
        let students =
            roster::parse(&damaged(random, &file), Path::new("nowhere")).unwrap_or_default();
        assert!(students.iter().all(|student| !student.id.is_empty()));
    });
}

#[test]
fn no_obj_or_mtl_panics_and_what_loads_is_finite() {
    let obj = "mtllib a.mtl\nv 0 0 0\nv 2 0 0 1 0 0\nv 2 2 0\nv 1 0.5 0\nv 0 2 0\nvt 0 0\nvt 1 0\nvt 1 1\nvn 0 0 1\n\
               usemtl a\ns 1\nf 1/1/1 2/2/1 3/3/1 4/1/1 \\\n 5/2/1\ns off\nusemtl b\nf -1/-1 -2/-2 -3/-3\nf 1 2 3\nl 1 2\n";
    let mtl = "newmtl a\nKd 0.8\nmap_Kd -s 2 2 -o 0.5 -clamp on c.ppm\nmap_Bump h.pgm -bm 2\nnewmtl b\nKd 1 0 0\nd 0.5\n";
    let words = [
        "v ",
        "vt ",
        "vn ",
        "f ",
        "s ",
        "usemtl ",
        "newmtl ",
        "Kd ",
        "norm ",
        "-s ",
        "-bm ",
        "c.ppm",
        "a",
        "0",
        "1",
        "3",
        "-1",
        "-9",
        "1e38",
        "nan",
        "-9223372036854775808",
        "/",
        "//",
        " ",
        " ",
        "\n",
        "\n",
        "\\\n",
        "..",
    ];
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, file: &[u8]| std::fs::write(folder.path().join(name), file).unwrap();
    write("c.ppm", b"P3 1 1 9 9 0 0");
    write("h.pgm", b"P2 2 1 9 0 9");
    let usual = [
        UsualMap { sampler: "colorTexture", kind: Kind::Color, file: "pebbles.ppm" },
        UsualMap { sampler: "normalTexture", kind: Kind::Normal, file: "pebbles-norm.ppm" },
        UsualMap { sampler: "heightTexture", kind: Kind::Height, file: "pebbles-bump.ppm" },
    ];
    let loaded = std::cell::Cell::new(0);
    for_many_seeds(|random| {
        for (name, text) in [("a.obj", obj), ("a.mtl", mtl)] {
            let longer = text.to_owned() + &soup(random, &words, 12);
            write(
                name,
                &if random.bool() { damaged(random, text.as_bytes()) } else { longer.into() },
            );
        }
        let Ok(parts) = mesh::load(&folder.path().join("a.obj"), None, &mut vec![]) else { return };
        let (mut meshes, recipes): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        survey::find_seams(&mut meshes);
        for mesh in &mut meshes {
            survey::measure(mesh);
            let numbers: &[f32] = bytemuck::cast_slice(&mesh.vertices);
            assert!(numbers.iter().all(|number| number.is_finite()));
        }
        let loads =
            |recipe| load::material(recipe, &usual, &MapChoices::default(), &mut vec![]).is_ok();
        loaded.set(loaded.get() + usize::from(recipes.iter().all(loads)));
    });
    assert!(loaded.get() > 300, "{loaded:?}");
}
