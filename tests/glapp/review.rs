//! `glapp review`, in a real browser and by bare requests.

use serde_json::json;

use crate::support::browser::{BACKSPACE, Browser, ENTER, ESCAPE, Review, TAB, http};
use crate::support::class::by_id;
use crate::support::xvfb::eventually;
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
    desk.write_policy("time-zone = \"Asia/Tokyo\"\n[partial.tbn]\nt-cross-n = 6");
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
    browser.shows("The marks for total disagree");
    browser.shows("Saved. Someone else gave student-03 another mark for total");
    browser.keep_picture("review-disagreement.png");
    browser.push("Take 100");
    browser.shows("student-03: 100\n");
    assert_eq!(desk.grade_of("student-03")["overridden"], "From the other tab.");
    browser.press(&format!("{ENTER}95{ENTER}"));
    browser.shows("student-03: 95\n");

    browser.open(&format!("{}&task=tbn", review.address));
    browser.shows("3 × the mistake t-cross-n");
    browser.press(&format!("{ENTER}7{TAB}The order of the cross product.{ENTER}"));
    browser.shows("7/12 student-03");
    browser.keep_picture("review-task.png");

    // A comment for the whole group leaves each their points.
    browser.click("//input[@aria-label='student-01']", 1);
    browser.value_of("document.querySelector('[name=points]').value = ''");
    browser.click("//textarea", 1);
    browser.press(&format!(" Again.{ENTER}"));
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
    // A forwarded port has another number, and other tools on this machine may have set large cookies.
    let forwarded =
        format!("GET {path} HTTP/1.1\r\nHost: localhost:9000\r\nCookie: a={}", "b".repeat(30_000));
    assert_eq!(http(server, &forwarded, "").0, 200);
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
    assert_says(&grade["doubts"].to_string(), &["tbn disagree", "From one.", "From the other."]);
    assert_eq!(grade["provisional"], true);
    assert_eq!(by_id(&grade["tasks"], "tbn")["overridden"], "From the other.");
    assert_eq!(
        by_id(&grade["tasks"], "shade")["comment"],
        "Well \"put\".\nTwo lines \\ and a tab\t."
    );
    one.mark("student-01", "tbn", "10", "Agreed.");
    let grade = desk.grade_of("student-01");
    assert_eq!((&grade["score"], &grade["provisional"]), (&117.0.into(), &false.into()));
}

#[test]
#[ignore = "needs Chromium; scripts/test runs it"]
fn no_mark_is_lost_or_misplaced_and_each_doubt_is_settled_on_the_page() {
    let desk = Desk::with_small_assignment();
    let ids = ["student-01", "student-02", "student-03"];
    for id in ids {
        desk.enrol(id, |folder| {
            desk.edit(&format!("{folder}/shaders/tbn.glsl"), "tangent);", "tangent)");
            desk.edit(&format!("{folder}/assn5.txt"), "Linux", &"A long line. ".repeat(60));
        });
    }
    desk.enrol("student-04", |folder| {
        desk.edit(&format!("{folder}/assn5.txt"), "Name: student-04", "Name: Ray")
    });
    desk.write("out/policy.toml", "");
    desk.run(GRADE).ok();
    let (review, browser) = (Review::start(&desk, "out"), Browser::start(&desk));
    let open = |page: &str| browser.open(&format!("{}{page}", review.address));
    let tbn = || ids.map(|id| by_id(&desk.grade_of(id)["tasks"], "tbn")["overridden"].clone());

    // A doubt of the whole class is settled at once, and a clean student then takes one key.
    open("");
    browser.keep_picture("review-doubts.png");
    browser.push("There is no deadline");
    browser.shows("Saved.");
    open("&student=student-04");
    browser.press("a");
    browser.shows("student-04: 47\n");
    browser.press("a");
    browser.shows("There is no suggestion to accept here.");

    // The one who is not ticked gets nothing, however often the form is saved. Each save can be undone.
    open("&task=tbn");
    browser.click("//input[@aria-label='student-03']", 1);
    browser.click("//input[@name='points']", 1);
    browser.press("11");
    browser.click("//button[.='Mark those ticked']", 2);
    browser.shows("Saved for 2 students.");
    browser.click("//textarea", 1);
    browser.press(&format!("A semicolon.{ENTER}"));
    browser.shows("From the marker: A semicolon.");
    assert_eq!(tbn(), [json!("A semicolon."), json!("A semicolon."), json!(null)]);
    browser.press("u");
    browser.shows("Undone.");
    assert_eq!(tbn(), [json!("Marked by hand."), json!("Marked by hand."), json!(null)]);

    // A mark that is refused stays so, until Esc drops it.
    open("&student=student-03");
    browser.keep_picture("review-not-compiled.png");
    assert_eq!(browser.value_of("[...document.querySelectorAll('pre.prose')].every((one) => one.scrollWidth <= one.clientWidth)"), true);
    let changes = browser
        .value_of("[...document.querySelectorAll('del, ins')].map((one) => one.textContent).join()")
        .to_string();
    assert!(
        changes.contains("- ") && !changes.contains("#version") && !changes.contains("#include"),
        "{changes}"
    );
    browser.press(&format!("jj{ENTER}13{ENTER}k{ENTER}4{ENTER}"));
    browser.shows("Saved. Not saved (tbn): tbn is worth only 12.");
    browser.press(&format!("j{ENTER}9{ESCAPE}"));
    assert_eq!(browser.value_of("document.querySelector('#form-tbn [name=points]').value"), "");

    // The marker is asked about a name, and about a comment whose points are gone.
    browser.press(&format!("{ENTER}9{TAB}Ray direction is right.{ENTER}"));
    browser.shows("names another student (Ray)");
    browser.keep_picture("review-question.png");
    browser.push("Save it anyway");
    browser.shows("From the marker: Ray direction is right.");
    browser.press(&format!("{ENTER}{BACKSPACE}{ENTER}"));
    browser.shows("the comment came with the mark");
    browser.push("Remove it too");
    browser.shows("tbn does not compile");
    assert_eq!(by_id(&desk.grade_of("student-03")["tasks"], "tbn")["comment"], json!(null));

    // A total outlasts Excused, and says when it keeps a mark from counting.
    browser.press(&format!("kk{ENTER}40{ENTER}"));
    browser.shows("student-03: 40\n");
    for shown in ["student-03: excused", "student-03: 40\n"] {
        browser.click("//input[@name='excused']", 1);
        browser.shows(shown);
    }
    assert_says(
        &review.mark("student-03", "tbn", "2", "").1,
        &["set by hand, so it does not move"],
    );

    // student-01 mends the task, and moves the tag a day late.
    let deadline = jiff::Timestamp::now();
    desk.write("out/policy.toml", format!("deadline = '{deadline}'\npenalty-per-day = 10"));
    desk.run("grade class -o out --collect").ok();
    desk.take_as_own("class/student-01", &["shaders/tbn.glsl"]);
    desk.tag("class/student-01", "assn5");
    desk.run(&format!("{GRADE} --accept all")).ok();
    open("&student=student-01");
    browser.shows("It now passes, and glapp gives it 12.");
    browser.keep_picture("review-moved.png");
    browser.push("Drop the old mark");
    browser.shows("student-01: 37\n");
    browser.push("Waive it");
    browser.shows("student-01: 47\n");
    browser.push("Dismiss");
    eventually("no flag", || (desk.grade_of("student-01")["flags"] == json!([])).then_some(()));
    open("&student=student-01");
    browser.push("Count this commit");
    browser.shows("11/12 tbn");
}
