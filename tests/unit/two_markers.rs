//! Two TAs mark one task, each in a clone of the grades, and merge whenever they like.

use std::collections::BTreeSet;

use serde_json::json;
use staff::grade::folder::GradesFolder;
use staff::grade::marks::overrides::{Override, Overrides};
use staff::grade::marks::ruling::Ruling;
use staff::grade::rubric::{Item, Rubric};
use staff::review::form::{Form, Target};

const ID: &str = "student-01";
const COMMIT: &str = "0123456789abcdef";

struct Marker {
    folder: tempfile::TempDir,
    /// The names of the overrides on their page, which may be out of date.
    seen: Vec<String>,
    last: Option<Override>,
}

fn rubric() -> Rubric {
    let item = |id: &str| Item { id: id.into(), points: 10.0, ..Item::default() };
    Rubric { tasks: vec![item("task")], process: vec![item("commits")], ..Rubric::default() }
}

impl Marker {
    fn overrides(&self) -> Overrides {
        Overrides::load(&GradesFolder::at(self.folder.path()), &rubric(), ID).unwrap()
    }

    /// Does what git does with files that are only ever added.
    fn pull(&self, other: &Marker) {
        let place = |marker: &Marker| marker.folder.path().join("overrides").join(ID);
        std::fs::create_dir_all(place(self)).unwrap();
        for entry in std::fs::read_dir(place(other)).into_iter().flatten().flatten() {
            let (own, theirs) =
                (place(self).join(entry.file_name()), std::fs::read(entry.path()).unwrap());
            assert!(std::fs::read(&own).ok().is_none_or(|own| own == theirs), "a conflict");
            std::fs::write(own, theirs).unwrap();
        }
    }
}

#[test]
fn each_markers_last_mark_stands_or_is_shown_as_a_disagreement() {
    let times: u64 = std::env::var("GLAPP_CASES").map_or(1, |times| times.parse().unwrap());
    let mut disagreements = 0;
    for seed in 0..300 * times {
        let mut random = fastrand::Rng::with_seed(seed);
        let task = *random.choice(&["task", "commits", "total"]).unwrap();
        let mut markers = [(); 2].map(|()| Marker {
            folder: tempfile::tempdir().unwrap(),
            seen: vec![],
            last: None,
        });
        // The marks that the other one had in front of them, and chose to change.
        let mut knowingly_changed: BTreeSet<usize> = BTreeSet::new();
        let mut has_seen_others_last = [false; 2];

        for _ in 0..random.usize(2..14) {
            let who = random.usize(..2);
            match random.u8(..4) {
                0 => markers[who].pull(&markers[1 - who]),
                1 => {
                    let standing = markers[who].overrides().on(Some(COMMIT));
                    // Marks are told apart by when they were saved, and not as glapp does it.
                    let others = markers[1 - who].last.as_ref().map(|last| last.saved.clone());
                    has_seen_others_last[who] =
                        standing.of(task).any(|one| Some(&one.saved) == others.as_ref());
                    markers[who].seen = standing.of(task).map(Override::name).collect();
                }
                _ => {
                    // So few values make the two say the same thing often. 10 is the suggestion.
                    let points = random.choice(["", "5", "9", "10"]).unwrap();
                    let excused = task == "total" && random.bool();
                    let form = json!({"task": task, "points": points, "excused": excused, "comment": "", "students": []});
                    let form: Form = serde_json::from_value(form).unwrap();
                    let marker = &mut markers[who];
                    let target = Target {
                        id: ID.into(),
                        commit: Some(COMMIT.into()),
                        seen: marker.seen.clone(),
                    };
                    let Ok(Some(new)) = form.to_override(&target, &marker.overrides(), Some(10.0))
                    else {
                        continue;
                    };
                    new.save(&GradesFolder::at(marker.folder.path()), ID).unwrap();
                    (marker.seen, marker.last) = (vec![new.name()], Some(new));
                    knowingly_changed.remove(&who);
                    if has_seen_others_last[who] {
                        knowingly_changed.insert(1 - who);
                    }
                    has_seen_others_last = [false; 2];
                }
            }
        }

        markers[0].pull(&markers[1]);
        let ruling = Ruling::on(task, &markers[0].overrides().on(Some(COMMIT)));
        let mut last_marks = Vec::new();
        for (who, marker) in markers.iter().enumerate() {
            let last = marker
                .last
                .as_ref()
                .filter(|last| last.is_a_mark() && !knowingly_changed.contains(&who));
            last_marks.extend(last.map(Override::mark));
        }
        let shown: Vec<_> = ruling.marks().map(Override::mark).collect();
        assert!(
            last_marks.iter().all(|mark| shown.contains(mark)),
            "seed {seed}: {last_marks:?} and {shown:?}"
        );
        assert!(
            shown.iter().all(|mark| last_marks.contains(mark)),
            "seed {seed}: an old mark is back"
        );
        let do_differ = last_marks.iter().any(|mark| *mark != last_marks[0]);
        assert_eq!(ruling.doubt(task, "", 10.0).is_some(), do_differ, "seed {seed}");
        disagreements += usize::from(do_differ);
    }
    assert!(disagreements > 30, "only {disagreements} cases had a disagreement");
}
