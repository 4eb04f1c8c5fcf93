//! `glapp review`, in a real browser and by bare requests.

use crate::support::browser::{Browser, ENTER, Review, TAB, http};
use crate::support::class::by_id;
use crate::support::{Desk, assert_says};

const GRADE: &str = "grade class -o out --trust-code";
const MARKUP: &str =
    "</pre></textarea><img src=x onerror=\"window.ran=1\"><script>window.ran=1</script>";

#[test]
#[ignore = "needs Chromium; scripts/test runs it"]
fn a_ta_marks_by_keyboard_one_by_one_and_a_group_at_once() {
    let desk = Desk::with_solved_project();
    for id in ["student-01", "student-02", "student-03"] {
        desk.enrol(id, |folder| {
            let file = format!("{folder}/shaders/tbn.glsl");
            desk.edit(&file, "normalView, tangent)", "tangent, normalView)");
            desk.write(&file, format!("{}// {MARKUP}\n", desk.text(&file)));
            desk.edit(&format!("{folder}/assn5.txt"), "Linux", MARKUP);
        });
    }
    desk.write("out/policy.toml", "time-zone = \"Asia/Tokyo\"\n[partial.tbn]\nt-cross-n = 6");
    desk.run(&format!("{GRADE} --accept student-02")).ok();
    let (review, browser) = (Review::start(&desk, "out"), Browser::start(&desk));
    browser.open(&review.address);
    browser.keep_picture("review-class.png");
    browser.press("n");
    browser.shows("student-01: 114 (provisional)");
    for words in [&format!("+ // {MARKUP}"), &format!("System: {MARKUP}"), "2020-01-01 21:00 JST"] {
        browser.shows(words);
    }
    assert_eq!(browser.value_of("document.querySelectorAll('.scenes img').length"), 6);

    // Points that are too many are refused, and what was typed stays.
    browser.press(&format!("jjj{ENTER}13{ENTER}"));
    browser.shows("Not saved (tbn): tbn is worth only 12.");
    browser.press(&format!("{ENTER}8{TAB}B is T x N. {MARKUP}{ENTER}"));
    browser.shows(&format!("From the marker: B is T x N. {MARKUP}"));
    browser.shows("student-01: 116 (provisional)");
    browser.keep_picture("review-student.png");
    browser.press("oa");
    browser.shows("student-01: 116\n");
    browser.keep_picture("review-timeline.png");
    assert_eq!(browser.value_of("window.ran === undefined"), true);

    // student-02 needs nobody. Another TA saves a mark that this page has not shown.
    browser.press("n");
    browser.shows("student-03: 114 (provisional)");
    review.mark("student-03", "total", "100", "From the other tab.");
    browser.press(&format!("{ENTER}90{TAB}"));
    browser.press(&format!("Mine.{ENTER}"));
    browser.shows("The overrides of total disagree");
    browser.shows("Saved, but look at total again.");
    browser.press(&format!("{ENTER}95{ENTER}"));
    browser.shows("student-03: 95\n");
    browser.shows("From the other tab.");

    browser.open(&format!("{}&task=tbn", review.address));
    browser.shows("3 × the mistake t-cross-n");
    browser.press(&format!("{ENTER}7{TAB}The order of the cross product.{ENTER}"));
    browser.shows("7/12 student-03");
    browser.keep_picture("review-task.png");

    // A comment for the whole group leaves each their points.
    browser.value_of("document.querySelectorAll('[name=student]').forEach((box) => box.click())");
    browser.value_of("document.querySelector('[name=points]').value = ''");
    browser.press(&format!("c Again.{ENTER}"));
    browser.shows(
        "8/12 student-01 marked by hand\n\nFrom the marker: The order of the cross product. Again.",
    );

    desk.run(GRADE).ok();
    for (id, tbn, score) in
        [("student-01", 8.0, 116.0), ("student-02", 7.0, 115.0), ("student-03", 7.0, 95.0)]
    {
        let grade = desk.grade_of(id);
        assert_eq!(
            [&by_id(&grade["tasks"], "tbn")["score"], &grade["score"]],
            [tbn, score],
            "{id}"
        );
        assert_eq!(grade["provisional"], false);
    }
}

#[test]
fn two_clones_merge_with_nothing_lost_and_only_the_printed_address_is_let_in() {
    let desk = Desk::with_solved_project();
    desk.enrol("student-01", |_| {});
    desk.run(&format!("{GRADE} --accept all")).ok();
    desk.git("out", "init -q");
    desk.commit("out");
    desk.git(".", "clone -q out other");
    desk.run("review -o other").fails(1, &["glapp grade"]);
    std::fs::copy(desk.path("out/findings.json"), desk.path("other/findings.json")).unwrap();
    let (one, other) = (Review::start(&desk, "out"), Review::start(&desk, "other"));

    let Review { server, path, .. } = &one;
    assert!(server.starts_with("127.0.0.1:") && *path != other.path);
    for start in [
        format!("GET / HTTP/1.1\r\nHost: {server}"),
        format!("GET /review.js HTTP/1.1\r\nHost: {server}"),
        format!("GET {} HTTP/1.1\r\nHost: {server}", other.path),
        format!("GET {path} HTTP/1.1\r\nHost: {}", server.replace("127.0.0.1", "example.invalid")),
        format!("POST {path} HTTP/1.1\r\nHost: {server}\r\nOrigin: http://example.invalid"),
    ] {
        assert_eq!(http(server, &start, "").0, 403, "{start}");
    }
    assert_eq!(one.request("GET", "&student=..%2Fseed.json", "").0, 404);
    for points in ["-1", "NaN", "six", "13"] {
        assert_eq!(one.mark("student-01", "tbn", points, "").0, 400, "{points}");
    }

    // A run can have the folder at any time, and a mark is saved even then.
    desk.run("grade class -o out --collect").ok();
    let lock = std::fs::File::create(desk.path("out/.lock")).unwrap();
    lock.lock().unwrap();
    one.mark("student-01", "tbn", "11", "From one.");
    lock.unlock().unwrap();
    one.mark("student-01", "shade", "", "Well \"put\".\nTwo lines \\ and a tab\t.");
    one.mark("student-01", "commits", "", "");
    other.mark("student-01", "tbn", "9,5", "From the other.");
    other.mark("student-01", "keys", "4", "");
    assert_eq!(desk.json("other/grades.json")["students"][0]["score"], 116.5);
    desk.commit("out");
    desk.commit("other");
    desk.git("out", "pull -q --no-rebase --no-edit ../other");

    desk.run(&format!("{GRADE} --accept all")).ok();
    let grade = desk.grade_of("student-01");
    assert_says(&grade["flags"].to_string(), &["tbn disagree", "From one.", "From the other."]);
    assert_eq!(grade["provisional"], true);
    assert_eq!(
        by_id(&grade["tasks"], "shade")["comment"],
        "Well \"put\".\nTwo lines \\ and a tab\t."
    );
    one.mark("student-01", "tbn", "10", "Agreed.");
    let grade = desk.grade_of("student-01");
    assert_eq!((&grade["score"], &grade["provisional"]), (&117.0.into(), &false.into()));
}
