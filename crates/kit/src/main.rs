//! `cargo glapp`: the commands alone, with no scene and no task. So `check`, `submit`, `take` and
//! `doctor` work even while src/ does not compile.

fn main() -> std::process::ExitCode {
    let about = "Checks and hands in your work, even while src/ does not compile.";
    kit::run(kit::Application { about, ..kit::Application::default() })
}
