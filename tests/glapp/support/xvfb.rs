//! The real window, on a private X server, driven through xdotool.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::RgbImage;

use super::{Desk, Ran};

/// Ends its process when dropped, even by a failing test.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// glapp's window, which mostly fills the screen. Fields drop in this order.
pub struct Window<'a> {
    pub glapp: Process,
    _server: Process,
    desk: &'a Desk,
    display: String,
    pub id: String,
}

/// Polls until `attempt` gives something. The limit only ends a hang; it measures nothing.
#[track_caller]
pub fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = attempt() {
            return value;
        }
        assert!(start.elapsed() < Duration::from_secs(60), "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// Draws the picture that a window of this size ends with, once nothing moves.
pub fn at_rest(desk: &Desk, size: &str, options: &str) -> RgbImage {
    desk.picture(&format!("--size {size} --samples 8 {options}"))
}

impl<'a> Window<'a> {
    /// With the panel hidden, so that the screen is the scene alone.
    pub fn open(desk: &'a Desk, screen: &str, options: &str) -> Window<'a> {
        Window::with_panel(desk, screen, &format!("--no-panel {options}"))
    }

    pub fn with_panel(desk: &'a Desk, screen: &str, options: &str) -> Window<'a> {
        let size =
            if options.contains("--size") { String::new() } else { format!("--size {screen}") };
        Window::launch(desk, screen, &format!("{size} {options}"))
    }

    /// `screen` is such as 320x240.
    pub fn launch(desk: &'a Desk, screen: &str, options: &str) -> Window<'a> {
        Window::of(desk, screen, &mut desk.command(options))
    }

    pub fn of(desk: &'a Desk, screen: &str, command: &mut Command) -> Window<'a> {
        let arguments =
            format!("-displayfd 1 -nolisten tcp -noreset -fbdir . -screen 0 {screen}x24");
        let server =
            desk.program("Xvfb", &arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut server = Process(server.expect("Xvfb is missing; scripts/test installs it"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim());

        command.env("DISPLAY", &display);
        command.stdout(File::create(desk.path("stdout")).unwrap());
        command.stderr(File::create(desk.path("stderr")).unwrap());
        let glapp = Process(command.spawn().unwrap());
        let mut window = Window { glapp, _server: server, desk, display, id: String::new() };
        window.id = eventually("the window", || {
            assert!(window.is_running(), "{}", desk.text("stderr"));
            let found = window.tool("xdotool", "search --onlyvisible --name glapp");
            found.out.lines().next().map(str::to_owned)
        });
        window.xdotool(&format!("windowfocus --sync {}", window.id));
        window
    }

    pub fn tool(&self, program: &str, arguments: &str) -> Ran {
        Ran::of(Command::new(program).args(arguments.split(' ')).env("DISPLAY", &self.display))
    }

    pub fn xdotool(&self, arguments: &str) {
        self.tool("xdotool", arguments).ok();
    }

    pub fn press(&self, key: &str) {
        self.xdotool(&format!("key {key}"));
    }

    pub fn is_running(&mut self) -> bool {
        self.glapp.0.try_wait().unwrap().is_none()
    }

    /// The screen, which Xvfb keeps in an XWD file.
    pub fn screen(&self) -> RgbImage {
        let file = self.desk.read("Xvfb_screen0");
        let field = |index: usize| u32::from_be_bytes(file.as_chunks().0[index]);
        let (header, width, height, stride, colors) =
            (field(0), field(4), field(5), field(12), field(19));
        RgbImage::from_fn(width, height, |x, y| {
            let pixel = &file[(header + 12 * colors + y * stride + 4 * x) as usize..];
            [pixel[2], pixel[1], pixel[0]].into()
        })
    }

    /// Waits for the screen to hold the very bytes that `glapp render` gives with these options.
    #[track_caller]
    pub fn shows(&self, options: &str) {
        let (width, height) = self.screen().dimensions();
        self.shows_picture(options, &at_rest(self.desk, &format!("{width}x{height}"), options));
    }

    #[track_caller]
    pub fn shows_picture(&self, what: &str, picture: &RgbImage) {
        eventually(&format!("the picture of `{what}`"), || {
            (self.screen() == *picture).then_some(())
        });
    }

    pub fn shows_something(&self) {
        eventually("a frame", || {
            self.screen().pixels().any(|pixel| pixel.0 != [0; 3]).then_some(())
        });
    }

    /// Waits for `words` on standard error.
    #[track_caller]
    pub fn says(&self, words: &str) {
        eventually(words, || self.desk.text("stderr").contains(words).then_some(()));
    }
}
