#[path = "../src/assignment/paint_pass.rs"]
mod paint_pass;
#[allow(unused)]
mod probe;

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), probe::stage::Stage::start());
    let color = glam::Vec3::new(probe.between(0.2, 1.0), probe.between(0.2, 1.0), 0.5);
    stage.pass(0, |_| unsafe { paint_pass::paint_pass(&stage.gl, color) });
}
