//! One class, from its first hand-out to its totals. It has two sections, two teams that change, a student who
//! joins late and one who drops. It does one assignment and the final project, and is marked in a browser.

use base64::prelude::{BASE64_STANDARD, Engine};
use jiff::{SignedDuration, Timestamp};
use serde_json::Value;

use crate::support::browser::{Browser, ENTER, Review, TAB};
use crate::support::class::by_id;
use crate::support::term::doubts;
use crate::support::{Desk, Ran, assert_says};

const FIRST_ROSTER: &str = "id,url,team,section
student-01,server/red,red,435
student-02,,Red,435
student-03,server/blue,blue,634
student-04,server/blue,blue,435
student-05,server/05,,634
student-06,server/06,,435
";
const SECOND_ROSTER: &str = "id,url,team,section
student-01,server/green,green,435
student-02,server/gold,gold,435
student-03,server/green,green,634
student-04,server/gold,gold,435
student-05,server/05,,634
";
const JOINER: &str = "student-07,server/07,,435\n";

const TERM_RULES: &str = "weights = { assn5 = 1, final = 3 }
[students]
student-01 = { extension-days = { assn5 = 5 } }
student-03 = { free-late-days = 2 }
student-05 = { extension-days = { assn5 = 5 } }
";
const INTERVIEW: &str =
    "[[task]]\nid = 'final-talk'\npoints = 10\nby-hand = true\nindividual = true\n";

#[test]
#[ignore = "needs Chromium"]
fn a_class_with_sections_teams_a_joiner_and_a_drop_goes_through_an_assignment_and_the_final() {
    let desk = &Desk::with_term(&["assn5", "final"]);
    let task = "id = \"self-shadow\"\npoints = 10\n";
    desk.edit(
        "assignments/assn5/assignment.toml",
        &format!("{task}extra = true"),
        &format!("{task}sections = ['634']"),
    );
    let path = "assignments/final/assignment.toml";
    desk.write(path, desk.text(path) + INTERVIEW);
    for name in ["red", "blue", "green", "gold", "05", "06", "07"] {
        desk.git(".", &format!("init -q --bare -b main server/{name}"));
    }
    let browser = &Browser::start(desk);

    do_the_assignment(desk);
    mark_the_assignment(desk, browser);
    a_team_reads_nothing_about_one_member(desk);
    move_on_with_new_teams_and_a_joiner(desk);
    do_the_projects(desk);
    each_project_is_built_from_its_commit(desk);
    mark_the_projects(desk, browser);
    the_totals_are_weighted(desk);
}

fn pull(desk: &Desk, name: &str) -> String {
    if desk.path(&format!("home/{name}")).exists() {
        desk.git(&format!("home/{name}"), "pull -q --ff-only");
    } else {
        desk.git(".", &format!("clone -q server/{name} home/{name}"));
    }
    format!("home/{name}/GLapp")
}

fn push(desk: &Desk, project: &str, tag: &str) {
    desk.tag(project, tag);
    desk.git(project, &format!("push -q -f origin HEAD {tag}"));
}

fn grades(desk: &Desk, assignment: &str) -> Value {
    desk.json(&format!("grades/{assignment}/grades.json"))["students"].clone()
}

fn score(grades: &Value, number: u32) -> Option<f64> {
    let grade = by_id(grades, &format!("student-{number:02}"));
    grade["score"].as_f64().filter(|_| grade["provisional"] == false)
}

fn text_of(browser: &Browser) -> String {
    browser.value_of("document.body.innerText").as_str().unwrap().into()
}

/// Types a mark and its comment in a form of a student's page.
fn give(browser: &Browser, task: &str, points: &str, comment: &str) {
    browser.click(&format!("//form[@id='form-{task}']//input[@name='points']"), 1);
    browser.press(&format!("{points}{TAB}{comment}{ENTER}"));
}

fn do_the_assignment(desk: &Desk) {
    desk.write("first.csv", FIRST_ROSTER);
    assert_says(
        &desk.run("hand-out first.csv --push").ok().out,
        &["student-01, student-02  pushed", "6 students: 6 pushed"],
    );
    assert_eq!(desk.git("server/red", "rev-list --count main"), "1");

    for name in ["red", "blue", "05", "06"] {
        let project = &pull(desk, name);
        desk.solve(project);
        let write_up = &format!("{project}/assn5.txt");
        desk.edit(
            write_up,
            "student-01\nCampus ID: AB12345",
            &format!("Those of {name}\nCampus ID: no. {name}"),
        );
        if name != "red" {
            desk.edit(write_up, "self-shadow: yes\npam: yes", "");
            desk.git(project, "checkout src/assignment/pam.rs shaders/pam.glsl");
        }
        if name == "05" {
            desk.git(project, "checkout shaders/self-shadow.glsl");
            desk.take(project, &["shaders/tbn.glsl"]);
        }
        push(desk, project, "assn5");
    }
    let handout = desk.text("home/05/GLapp/HANDOUT.md");
    assert_says(
        &handout,
        &[
            "10, required in section 634, and extra credit in any other",
            "In section 634, this assignment is out of 110",
        ],
    );
    let checked = desk.run_in("home/05/GLapp", "check").out;
    assert_says(
        &checked,
        &["0/10 634", "Section 634 must also do self-shadow, and so has 70 of 80 points."],
    );
}

fn mark_the_assignment(desk: &Desk, browser: &Browser) {
    // All of it is two days late.
    let deadline = Timestamp::now() - SignedDuration::from_hours(36);
    desk.write(
        "grades/assn5/policy.toml",
        format!("deadline = '{deadline}'\npenalty-per-day = 10\n"),
    );
    desk.write("grades/term.toml", TERM_RULES);
    let ran = desk.run("grade first.csv -o grades/assn5 --assignment assn5").ok();
    assert_says(&ran.err, &["graded 4 of 4"]);
    for grade in grades(desk, "assn5").as_array().unwrap() {
        let flags = grade["flags"].to_string();
        assert!(!flags.contains("These have") && doubts(grade).is_empty(), "{grade}");
        assert_eq!(
            flags.contains("master's solution to tbn, word for word"),
            grade["id"] == "student-05"
        );
    }
    assert_eq!(desk.text("grades/assn5/code/+master/tbn.glsl"), desk.text("shaders/tbn.glsl"));

    let review = Review::start(desk, "grades/assn5");
    browser.open(&review.address);
    browser.shows("6 students, 6 provisional");
    browser.keep_picture("class-assn5.png");
    browser.open(&format!("{}&student=student-01", review.address));
    browser.shows("Team red, with student-02");
    give(browser, "tbn", "10", "Name your vectors.");
    browser.shows("student-01: 110 (provisional)");
    browser.keep_picture("class-assn5-student-01.png");
    browser.click("//a[.='student-02']", 1);
    browser.shows("student-02: 70 (provisional)");
    browser.shows("From the marker: Name your vectors.");
    give(browser, "adjustment", "-5", "You missed both meetings.");
    browser.shows("student-02: 65 (provisional)");
    give(browser, "keys", "", "Only student-01 worked on this.");
    browser.shows("names one student to their whole team");
    browser.keep_picture("class-assn5-student-02.png");
    browser.press(&crate::support::browser::ESCAPE.to_string());

    // One section, in which each team is one row of a task's page.
    browser.open(&review.address);
    browser.click("//a[.='Section 435']", 1);
    browser.shows("4 students, 4 provisional");
    assert!(!text_of(browser).contains("student-03"));
    browser.keep_picture("class-assn5-section.png");
    browser.click("//th/a[.='commits']", 1);
    browser.shows("3 × suggested 2");
    browser.shows("student-01, student-02");
    browser.press("a");
    browser.shows("Saved for 5 students.");
    browser.keep_picture("class-assn5-commits.png");
    browser.open(&format!("{}&section=634", review.address));
    browser.shows("2 students, 1 provisional");
    browser.press("n");
    browser.shows("student-05: 92 (provisional)");
    browser.shows("Section 634. Out of 110.");
    browser.press("a");
    browser.shows("Saved.");
    browser.keep_picture("class-assn5-student-05.png");

    // student-03 need not claim a task that is required of them, and spends their own free days.
    let grades = grades(desk, "assn5");
    assert_eq!(
        [1, 2, 3, 4, 5, 6].map(|number| score(&grades, number)),
        [110.0, 65.0, 102.0, 72.0, 92.0, 72.0].map(Some)
    );
    assert_eq!(
        ["student-03", "student-04"].map(|id| by_id(&grades, id)["spent"]["days"].clone()),
        [2, 0]
    );

    desk.write("grades/term.toml", format!("{TERM_RULES}student-06 = {{ dropped = true }}\n"));
    browser.open(&review.address);
    browser.shows("5 students, 0 provisional");
}

fn a_team_reads_nothing_about_one_member(desk: &Desk) {
    let rows: String = (1..=6).map(|number| format!("A,{number},student-0{number},\n")).collect();
    desk.write(
        "export.csv",
        format!("Student,ID,SIS Login ID,assn5 (1)\nPoints Possible,,,100\n{rows}"),
    );
    let command = "grade first.csv -o grades/assn5 --gradebook export.csv";
    desk.run(command).fails(1, &["out of 100 or 110", "--scale"]);
    desk.run(&format!("{command} --scale")).ok();
    let filled = desk.text("grades/assn5/gradebook-filled.csv");
    assert_says(
        &filled,
        &["student-01,110\n", "student-02,65\n", "student-03,92.73\n", "student-04,72\n"],
    );
    assert!(!(filled + &desk.text("grades/assn5/grades.csv")).contains("student-06"));
    let kept = grades(desk, "assn5");
    assert_eq!(
        (score(&kept, 6), &by_id(&kept, "student-06")["dropped"]),
        (Some(72.0), &Value::Bool(true))
    );

    let said = desk.run("hand-back first.csv -o grades/assn5 --push").ok().out;
    assert_says(&said, &["student-06  held back: dropped", "5 pushed"]);
    let page =
        |name: &str| desk.git(&format!("server/{name}"), "show main:feedback/assn5/README.md");
    assert_says(
        &page("red"),
        &["110 for the team's work", "Name your vectors.", "| pam | 10/10 |"],
    );
    assert_says(&page("blue"), &["102 for the team's work"]);
    for secret in [
        "student-0",
        "Late by",
        "On time",
        "on time",
        "free",
        "-20",
        "djust",
        "meetings",
        "65",
        "72",
    ] {
        for team in ["red", "blue"] {
            let page = regex_lite::Regex::new("commit [0-9a-f]+")
                .unwrap()
                .replace(&page(team), "")
                .into_owned();
            assert!(!page.contains(secret), "{secret} is in:\n{page}");
        }
    }
    assert_says(
        &page("05"),
        &["92 out of 110", "For student-05", "On time for", "the course's Rust"],
    );
}

fn move_on_with_new_teams_and_a_joiner(desk: &Desk) {
    desk.write("second.csv", SECOND_ROSTER);
    desk.run("hand-out second.csv --assignment final --push").ok();
    let has_given =
        |name: &str| !desk.git(&format!("server/{name}"), "ls-tree main GLapp/given").is_empty();

    desk.give(&["assn5"]);
    desk.write("course.toml", desk.text("course.toml") + "given-except = ['student-04']\n");
    desk.write("second.csv", format!("{SECOND_ROSTER}{JOINER}"));
    let joined = desk.run("hand-out second.csv --only student-07 --push").ok();
    assert_says(&joined.err, &["the class has not had these solutions: assn5"]);
    assert!(
        !has_given("07")
            && !desk.git("server/07", "show main:GLapp/shaders/tbn.glsl").contains("cross(")
    );
    desk.run("hand-out second.csv --push").ok();
    assert_eq!(["green", "gold", "05", "07"].map(has_given), [true, false, true, true]);

    desk.write("first.csv", format!("{FIRST_ROSTER}{JOINER}"));
    desk.write(
        "grades/assn5/overrides/student-07.toml",
        "[[override]]\ntask = 'total'\nexcused = true\nreason = 'Joined late.'",
    );
    desk.run("grade first.csv -o grades/assn5").ok();
}

fn do_the_projects(desk: &Desk) {
    let with_module = |name: &str, module: &str| {
        let project = pull(desk, name);
        desk.write(&format!("{project}/src/paint.rs"), module);
        desk.edit(&format!("{project}/src/main.rs"), "mod surface;", "mod paint;\nmod surface;");
        desk.edit(
            &format!("{project}/src/scenes/mine.rs"),
            "[0.1, 0.1, 0.15]",
            "crate::paint::backdrop()",
        );
        let write_up = format!("{project}/final.txt");
        let answer =
            |(number, question): (usize, &str)| format!("{question} {name}, at length, {number}\n");
        desk.write(
            &write_up,
            desk.text(&write_up)
                .split_terminator("\n\n")
                .enumerate()
                .map(answer)
                .collect::<String>(),
        );
        project
    };
    let commit_as = |project: &str, id: &str, time: &str| {
        desk.git(project, "add -A .");
        let author = format!("--author={id}<{id}@class.invalid>");
        Ran::of(
            desk.program("git", &format!("-C {project} commit -q -m Work --date={time}"))
                .arg(author),
        )
        .ok();
    };

    let green = &with_module(
        "green",
        "pub fn backdrop() -> [f32; 3] {\n    let level = 0.5 + 0.5;\n    [level, 0.0, 0.0]\n}\n",
    );
    commit_as(green, "student-01", "2020-01-01T12:00:00Z");
    let shader = &format!("{green}/shaders/mine.frag");
    let function = "vec3 dimmed(vec3 color) {\n    float level = 0.5 * 0.8;\n    return color * level;\n}\n\nvoid main()";
    desk.edit(shader, "void main()", function);
    let text = desk.text(shader);
    desk.write(
        shader,
        format!(
            "{}    fragColor.rgb = dimmed(fragColor.rgb);\n}}\n",
            text.trim_end().trim_end_matches('}')
        ),
    );
    desk.write(&format!("{green}/notes/plan.md"), "<script>alert(1)</script>\n");
    desk.write(&format!("{green}/shots/dusk.ppm"), "P3 1 1 9  0 0 9\n");
    std::fs::remove_file(desk.path(&format!("{green}/src/scenes/gallery.rs"))).unwrap();
    let more = "See dusk.ppm and lost.png, and `cargo run --release -- render -o view.png --scene plane --fov 40`.\n";
    desk.write(&format!("{green}/final.txt"), desk.text(&format!("{green}/final.txt")) + more);
    commit_as(green, "student-03", "2020-01-03T12:00:00Z");
    // A new name is no new work.
    desk.git(green, "mv src/paint.rs src/colors.rs");
    desk.edit(&format!("{green}/src/main.rs"), "mod paint;", "#[path = \"colors.rs\"]\nmod paint;");
    commit_as(green, "student-03", "2020-01-05T12:00:00Z");
    push(desk, green, "final");
    assert_says(
        &desk.run_in(green, "submit").out,
        &["names pictures that are not committed: lost.png\n"],
    );

    push(desk, &with_module("gold", "pub fn backdrop() -> [f32; 3] {\n    \"red\"\n}\n"), "final");

    // This one has a crate and a build script of its own.
    let own = &with_module("05", "pub fn backdrop() -> [f32; 3] {\n    hues::BLUE\n}\n");
    desk.write(
        &format!("{own}/hues/Cargo.toml"),
        "package = { name = 'hues', version = '0.1.0', edition = '2024' }",
    );
    desk.write(&format!("{own}/hues/src/lib.rs"), "pub const BLUE: [f32; 3] = [0.0, 0.0, 1.0];");
    desk.edit(
        &format!("{own}/Cargo.toml"),
        "\n[dependencies]\n",
        "\n[dependencies]\nhues.path = 'hues'\n",
    );
    let trace = format!("fs::write({:?}, \"\")?;\n    let folder =", desk.path("script-has-run"));
    desk.edit(&format!("{own}/build.rs"), "let folder =", &trace);
    push(desk, own, "final");

    // This one is green only if it can read its own files and start a thread, and can do nothing else.
    let (solution, outside) = (desk.path("shaders/tbn.glsl"), desk.path("escaped"));
    let module = format!(
        "pub fn backdrop() -> [f32; 3] {{
            let may = std::fs::read(\"Cargo.toml\").is_ok() && std::thread::spawn(|| ()).join().is_ok();
            let escapes = [
                std::fs::read({solution:?}).is_ok(),
                std::fs::write({outside:?}, \"\").is_ok(),
                std::fs::write(\"new-file\", \"\").is_ok(),
                std::process::Command::new(std::env::current_exe().unwrap_or(\"./.glapp-program\".into())).arg(\"-V\").status().is_ok(),
                std::net::UdpSocket::bind(\"127.0.0.1:0\").is_ok(),
                std::env::var(\"GIT_AUTHOR_NAME\").is_ok() || option_env!(\"GIT_AUTHOR_NAME\").is_some(),
            ];
            if may && !escapes.contains(&true) {{ [0.0, 1.0, 0.0] }} else {{ [1.0, 0.0, 1.0] }}
        }}\n"
    );
    let project = &with_module(
        "07",
        &format!("pub const STOLEN: &str = include_str!({solution:?});\n{module}"),
    );
    push(desk, project, "final");
    desk.run("grade second.csv -o grades/final --assignment final --collect").ok();
    desk.write(&format!("{project}/src/paint.rs"), module);
    push(desk, project, "final");
}

/// Runs a command of glapp's that may start cargo.
fn run_with_cargo(desk: &Desk, arguments: &str) -> Ran {
    desk.building("grades/final/cache/cargo", &mut desk.command(arguments)).ok()
}

/// Returns the colour at the corner of a picture on a student's page, to the nearest 0 or 1.
fn corner_of(desk: &Desk, id: &str, caption: &str) -> Option<[u8; 3]> {
    let page = desk.text(&format!("grades/final/report/students/{id}.html"));
    let (before, _) = page.split_once(&format!("\" alt=\"{caption}\""))?;
    let file = BASE64_STANDARD.decode(before.rsplit("base64,").next().unwrap()).unwrap();
    Some(image::load_from_memory(&file).unwrap().into_rgb8()[(0, 0)].0.map(|level| level / 128))
}

fn each_project_is_built_from_its_commit(desk: &Desk) {
    run_with_cargo(desk, "grade second.csv -o grades/final --settle no-deadline");
    let all = grades(desk, "final");
    let mark = |id: &str, name: &str| by_id(&by_id(&all, id)["process"], name).clone();

    assert_eq!(corner_of(desk, "student-03", "--scene mine"), Some([1, 0, 0]));
    assert_eq!(corner_of(desk, "student-03", "shots/dusk.ppm"), Some([0, 0, 1]));
    assert!(corner_of(desk, "student-03", "--scene plane --fov 40").is_some());
    for (name, points) in
        [("compiles", 5.0), ("commits", 10.0), ("write-up", 5.0), ("no-build-files", 5.0)]
    {
        assert_eq!(mark("student-01", name)["score"], points, "{}", mark("student-01", name));
    }

    let broken = mark("student-02", "compiles");
    assert_eq!((&broken["status"], &broken["score"]), (&"fail".into(), &0.0.into()));
    assert_says(broken["message"].as_str().unwrap(), &["\nsrc/paint.rs:2:5: error"]);
    assert!(!desk.text("grades/final/report/students/student-02.html").contains("<img"));

    assert_eq!(corner_of(desk, "student-07", "--scene mine"), Some([0, 1, 0]));
    let first_try = by_id(&all, "student-07")["other_commits"][0]["commit"].as_str().unwrap();
    assert_says(
        &desk.text(&format!("grades/final/cache/exams/student-07-{first_try}.json")),
        &["Permission denied"],
    );

    assert!(doubts(by_id(&all, "student-05")).contains(&"not-judged:compiles"));
    assert_says(
        mark("student-05", "compiles")["message"].as_str().unwrap(),
        &["Cargo.toml and build.rs", "--trust-code"],
    );
    assert!(
        corner_of(desk, "student-05", "--scene mine").is_none()
            && !desk.path("script-has-run").exists()
    );
    run_with_cargo(desk, "grade second.csv -o grades/final --only student-05 --trust-code");
    assert!(desk.path("script-has-run").exists());
    // A later run keeps what was built on trust.
    desk.run("grade second.csv -o grades/final").ok();
    assert_eq!(corner_of(desk, "student-05", "--scene mine"), Some([0, 0, 1]));
}

fn mark_the_projects(desk: &Desk, browser: &Browser) {
    let said = run_with_cargo(desk, "interview -o grades/final --only student-03").out;
    assert_says(&said, &["and a slip in", "under final-talk"]);
    browser.open(&format!(
        "file://{}",
        desk.path("grades/final/interviews/student-03.html").display()
    ));
    browser.shows("One slip has been put in your");
    browser.keep_picture("class-final-interview.png");

    let review = Review::start(desk, "grades/final");
    browser.open(&review.address);
    browser.shows("6 students, 6 provisional");
    browser.keep_picture("class-final.png");
    for number in [2, 5, 7, 1] {
        browser.open(&format!("{}&student=student-0{number}", review.address));
        browser.shows("Changes since the starter");
        browser.keep_picture(&format!("class-final-student-0{number}.png"));
    }
    let page = text_of(browser);
    let changes =
        page.split_once("Changes since the starter").unwrap().1.split("\nTasks\n").next().unwrap();
    let listed: Vec<&str> = changes
        .lines()
        .filter(|line| line.contains(": ") && !line.starts_with([' ', '+', '-']))
        .collect();
    assert_eq!(
        listed,
        [
            "notes/plan.md: added",
            "shaders/mine.frag: changed",
            "shots/dusk.ppm: added, 1 kB",
            "src/colors.rs: added",
            "src/main.rs: changed",
            "src/scenes/gallery.rs: deleted",
            "src/scenes/mine.rs: changed",
        ]
    );
    assert_says(
        &page,
        &["It is not in the project's folder.\nlost.png", "One technique for each member"],
    );
    assert_says(
        &page,
        &["student-01@class.invalid: 50% of the work", "student-03@class.invalid: 50% of the work"],
    );
    give(browser, "final-talk", "4", "You could not explain it.");
    browser.shows("student-01: 29 (provisional)");
    browser.keep_picture("class-final-marks.png");

    // Everyone else's talk, and each of the other marks, goes to a whole group.
    for (task, points, count) in [
        ("final-talk", "10", 5),
        ("final-techniques", "30", 6),
        ("final-scene", "10", 6),
        ("final-code", "5", 6),
        ("final-account", "15", 6),
    ] {
        browser.open(&format!("{}&task={task}", review.address));
        browser.press(&format!("{ENTER}{points}{ENTER}"));
        browser.shows(&format!("Saved for {count} students."));
        browser.keep_picture(&format!("class-{task}.png"));
    }
    desk.run("grade second.csv -o grades/final --accept all").ok();
    let grades = grades(desk, "final");
    assert_eq!(
        [1, 3, 2, 4, 5, 7].map(|number| score(&grades, number)),
        [89.0, 95.0, 82.0, 82.0, 87.0, 87.0].map(Some)
    );

    desk.run("hand-back second.csv -o grades/final --push").ok();
    let feedback = desk.git("server/green", "show main:feedback/final/README.md");
    assert_says(&feedback, &["85 for the team's work", "![scene-1]"]);
    assert!(!feedback.contains("final-talk") && !feedback.contains("explain it"), "{feedback}");
}

fn the_totals_are_weighted(desk: &Desk) {
    let table = desk.run("totals grades").ok().out;
    assert_eq!(
        table.lines().skip(1).collect::<Vec<_>>(),
        [
            // (110/100 + 3 × 89/110) / 4, and so on.
            "student-01,110,89,199,210,88.18,no,0,0,,435",
            "student-02,65,82,147,210,72.16,no,0,0,,435",
            "student-03,102,95,197,220,87.95,no,2,0,,634",
            "student-04,72,82,154,210,73.91,no,0,0,,435",
            "student-05,92,87,179,220,80.23,no,0,0,,634",
            "student-07,excused,87,87,110,79.09,no,0,0,,435",
        ]
    );
    desk.edit("grades/term.toml", ", final = 3", "");
    desk.run("totals grades").fails(1, &["[weights]", "lacks final"]);
}
