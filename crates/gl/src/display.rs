//! Reaching the desktop, or saying why there is none.

use winit::event_loop::EventLoop;

/// The desktop's events. Other threads send `()` to wake the window.
pub type Events = EventLoop<()>;

/// Connects to the desktop. The error is a sentence with the cause and the cure.
#[cfg(not(target_os = "linux"))]
pub fn connect_to_display() -> Result<Events, String> {
    EventLoop::with_user_event()
        .build()
        .map_err(|error| format!("the desktop cannot be reached ({error})."))
}

/// Connects to the desktop. The error is a sentence with the cause and the cure.
#[cfg(target_os = "linux")]
pub fn connect_to_display() -> Result<Events, String> {
    use winit::platform::x11::EventLoopBuilderExtX11;

    let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
    // WSL and tmux often leave WAYLAND_DISPLAY naming a socket that has gone. winit would stop
    // there, and it allows no second try.
    let wayland_answers = variable("WAYLAND_SOCKET").is_some()
        || variable("WAYLAND_DISPLAY").is_some_and(|socket| {
            let folder = std::path::PathBuf::from(variable("XDG_RUNTIME_DIR").unwrap_or_default());
            std::os::unix::net::UnixStream::connect(folder.join(socket)).is_ok()
        });
    // Nearly every Wayland desktop also shows X11's windows, so a starter leaves Wayland's own code out.
    let uses_wayland = wayland_answers && cfg!(feature = "wayland");
    if !uses_wayland && variable("DISPLAY").is_none() {
        if wayland_answers {
            return Err("this desktop has only Wayland. Turn on `wayland` in Cargo.toml.".into());
        }
        let cause = match variable("WAYLAND_DISPLAY") {
            Some(socket) => {
                format!("WAYLAND_DISPLAY={socket} does not answer, and DISPLAY is not set")
            }
            None => "neither DISPLAY nor WAYLAND_DISPLAY is set".into(),
        };
        return Err(format!("{cause}. Run glapp on a desktop, or log in with ssh -X."));
    }

    // winit panics if the keyboard library is missing.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let built = std::panic::catch_unwind(|| {
        let mut builder = EventLoop::with_user_event();
        if !uses_wayland {
            builder.with_x11();
        }
        builder.build()
    });
    std::panic::set_hook(usual_hook);

    built.ok().and_then(Result::ok).ok_or_else(|| {
        let name = if uses_wayland { "WAYLAND_DISPLAY" } else { "DISPLAY" };
        format!(
            "the display {name}={} does not answer, or its libraries are missing. Check the \
             variable. README.md lists the libraries.",
            variable(name).unwrap_or_default()
        )
    })
}
