//! `glapp review`, requests to it, and a headless Chromium that is driven through ChromeDriver.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Command, Stdio};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use super::Desk;
use super::xvfb::{Process, eventually};

/// WebDriver's codes for keys.
pub const ENTER: char = '\u{e007}';
pub const TAB: char = '\u{e004}';
pub const ESCAPE: char = '\u{e00c}';
pub const BACKSPACE: char = '\u{e003}';

/// Makes one request, and returns the status and the body. `start` is its first line and headers.
pub fn http(server: &str, start: &str, body: &str) -> (u16, String) {
    let mut stream = TcpStream::connect(server).unwrap();
    write!(stream, "{start}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    let mut reader = BufReader::new(stream);
    let lines = reader.by_ref().lines().map(Result::unwrap);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let length =
        |line: &String| line.to_lowercase().strip_prefix("content-length:")?.trim().parse().ok();
    let mut body = vec![0; head.iter().find_map(length).unwrap()];
    reader.read_exact(&mut body).unwrap();
    (head[0].split(' ').nth(1).unwrap().parse().unwrap(), String::from_utf8(body).unwrap())
}

pub struct Review {
    _glapp: Process,
    pub address: String,
    pub server: String,
    /// The first page's path, with the token.
    pub path: String,
}

impl Review {
    pub fn start(desk: &Desk, folder: &str) -> Review {
        let mut command = desk.command(&format!("review -o {folder}"));
        let mut glapp =
            Process(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let address =
            BufReader::new(glapp.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (server, query) = address.strip_prefix("http://").unwrap().split_once('/').unwrap();
        Review { _glapp: glapp, server: server.into(), path: format!("/{query}"), address }
    }

    pub fn request(&self, method: &str, more: &str, body: &str) -> (u16, String) {
        let Review { server, path, .. } = self;
        http(server, &format!("{method} {path}{more} HTTP/1.1\r\nHost: {server}"), body)
    }

    /// Saves a mark as a student's page would, just after it was loaded.
    pub fn mark(&self, id: &str, task: &str, points: &str, comment: &str) -> (u16, String) {
        let (_, page) = self.request("GET", &format!("&student={id}"), "");
        let form = page.split_once(&format!("id=\"form-{task}\"")).expect(&page).1;
        let target = form.split_once("value=\"").unwrap().1.split('"').next().unwrap();
        let target: Value = serde_json::from_str(&target.replace("&quot;", "\"")).unwrap();
        let excused = points == "excused";
        let points = if excused { "" } else { points };
        let form = json!({"task": task, "points": points, "comment": comment, "excused": excused, "students": [target]});
        self.request("POST", "", &form.to_string())
    }
}

pub struct Browser {
    _driver: Process,
    server: String,
    session: String,
}

impl Browser {
    pub fn start(desk: &Desk) -> Browser {
        let log = std::fs::File::create(desk.path("chromedriver.log")).unwrap();
        let driver =
            Command::new("chromedriver").arg("--port=0").stdout(log).stderr(Stdio::null()).spawn();
        let driver = Process(driver.expect("ChromeDriver is missing; scripts/test installs it"));
        let port = eventually("ChromeDriver", || {
            let log = desk.text("chromedriver.log");
            Some(log.split_once("successfully on port ")?.1.split_once('.')?.0.to_owned())
        });

        let mut flags = vec![
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--window-size=1200,1500",
        ];
        flags.extend([
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ]);
        if rustix::process::geteuid().is_root() {
            flags.push("--no-sandbox"); // it will not start as root without this
        }
        let mut browser = Browser {
            _driver: driver,
            server: format!("127.0.0.1:{port}"),
            session: String::new(),
        };
        let wanted =
            json!({"capabilities": {"alwaysMatch": {"goog:chromeOptions": {"args": flags}}}});
        browser.session =
            format!("/{}", browser.call("POST", "", wanted)["sessionId"].as_str().unwrap());
        browser
    }

    fn send(&self, method: &str, command: &str, body: &str) -> (u16, String) {
        let Browser { server, session, .. } = self;
        http(
            server,
            &format!("{method} /session{session}{command} HTTP/1.1\r\nHost: {server}"),
            body,
        )
    }

    #[track_caller]
    fn call(&self, method: &str, command: &str, body: Value) -> Value {
        let (status, answer) = self.send(method, command, &body.to_string());
        assert_eq!(status, 200, "{answer}");
        serde_json::from_str::<Value>(&answer).unwrap()["value"].take()
    }

    pub fn open(&self, address: &str) {
        self.call("POST", "/url", json!({"url": address}));
    }

    pub fn press(&self, keys: &str) {
        let strokes = keys
            .chars()
            .flat_map(|key| ["keyDown", "keyUp"].map(|kind| json!({"type": kind, "value": key})));
        let keyboard = json!({"type": "key", "id": "keys", "actions": strokes.collect::<Vec<_>>()});
        self.call("POST", "/actions", json!({"actions": [keyboard]}));
    }

    /// Clicks, so many times in a row, on the first element that this XPath finds.
    #[track_caller]
    pub fn click(&self, path: &str, times: usize) {
        let element = self.call("POST", "/element", json!({"using": "xpath", "value": path}));
        let script = "arguments[0].scrollIntoView({ block: 'center' })";
        self.call("POST", "/execute/sync", json!({"script": script, "args": [element]}));
        let mut actions = vec![json!({"type": "pointerMove", "origin": element, "x": 0, "y": 0})];
        for kind in ["pointerDown", "pointerUp"].repeat(times) {
            actions.push(json!({"type": kind, "button": 0}));
        }
        let mouse = json!({"type": "pointer", "id": "mouse", "actions": actions});
        self.call("POST", "/actions", json!({"actions": [mouse]}));
    }

    #[track_caller]
    pub fn push(&self, label: &str) {
        self.click(&format!("//button[starts-with(., \"{label}\")]"), 1);
    }

    pub fn value_of(&self, expression: &str) -> Value {
        self.call(
            "POST",
            "/execute/sync",
            json!({"script": format!("return {expression}"), "args": []}),
        )
    }

    /// Waits until the page has loaded, and shows these words.
    #[track_caller]
    pub fn shows(&self, words: &str) {
        let script = json!({"script": "return document.readyState == 'complete' && document.body.innerText", "args": []});
        let wanted = json!(words).to_string();
        eventually(words, || {
            let (_, answer) = self.send("POST", "/execute/sync", &script.to_string());
            let text = serde_json::from_str::<Value>(&answer).unwrap()["value"].to_string();
            text.contains(&wanted[1..wanted.len() - 1]).then_some(())
        });
    }

    /// Saves a picture of the window, if GLAPP_KEEP_REPORT names a folder for it.
    pub fn keep_picture(&self, name: &str) {
        if let Some(folder) = std::env::var_os("GLAPP_KEEP_REPORT") {
            let digits = self.call("GET", "/screenshot", json!({}));
            std::fs::create_dir_all(&folder).unwrap();
            let path = std::path::Path::new(&folder).join(name);
            std::fs::write(path, BASE64_STANDARD.decode(digits.as_str().unwrap()).unwrap())
                .unwrap();
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.send("DELETE", "", "");
    }
}
