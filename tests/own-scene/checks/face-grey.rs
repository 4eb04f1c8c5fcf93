#[path = "../src/assignment/face_grey.rs"]
mod face_grey;
#[allow(unused)]
mod probe;

fn main() {
    let mut probe = probe::Probe::start();
    for face in 0..6 {
        probe.case("result", format!("face = {face}"), move || face_grey::face_grey(face).to_string());
    }
    probe.run();
}
