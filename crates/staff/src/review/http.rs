//! As much of HTTP as one browser on this machine needs: one request on each connection.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::time::Duration;

use percent_encoding::percent_decode_str;

/// A browser sends the cookies of every other tool on this machine too, whatever its port.
const LONGEST_HEAD: u64 = 1 << 20;
const LONGEST_BODY: u64 = 4 << 20;

pub struct Request {
    pub method: String,
    pub path: String,
    query: String,
    /// Their names are in lower case.
    headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

pub struct Response {
    pub status: u16,
    pub content_type: &'static str,
    pub text: String,
}

/// Answers each connection on a thread of its own, and never returns.
pub fn serve(listener: &TcpListener, answer: impl Fn(&Request) -> Response + Sync) {
    std::thread::scope(|scope| {
        for stream in listener.incoming().flatten() {
            let answer = &answer;
            // If the browser has gone, there is nobody to tell.
            scope.spawn(move || {
                Request::read(&stream).and_then(|request| answer(&request).write(&stream))
            });
        }
    });
}

impl Request {
    fn read(stream: &TcpStream) -> io::Result<Request> {
        stream.set_read_timeout(Some(Duration::from_secs(60)))?;
        let (mut reader, mut head) = (BufReader::new(stream).take(LONGEST_HEAD), Vec::new());
        while !head.ends_with(b"\r\n\r\n") {
            if reader.read_until(b'\n', &mut head)? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
        }
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut parsed = httparse::Request::new(&mut headers);
        parsed.parse(&head).map_err(io::Error::other)?;

        let target = parsed.path.unwrap_or_default();
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        let pair = |one: &httparse::Header<'_>| {
            (one.name.to_lowercase(), String::from_utf8_lossy(one.value).into())
        };
        let mut request = Request {
            method: parsed.method.unwrap_or_default().into(),
            path: path.into(),
            query: query.into(),
            headers: parsed.headers.iter().map(pair).collect(),
            body: Vec::new(),
        };
        let length = request.header("content-length").and_then(|length| length.parse().ok());
        reader.set_limit(LONGEST_BODY.min(length.unwrap_or(0)));
        reader.read_to_end(&mut request.body)?;
        Ok(request)
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn parameter(&self, name: &str) -> Option<String> {
        let mut pairs = self.query.split('&').filter_map(|pair| pair.split_once('='));
        let (_, value) = pairs.find(|(key, _)| *key == name)?;
        Some(percent_decode_str(value).decode_utf8_lossy().into())
    }
}

impl Response {
    pub fn plain(status: u16, text: &str) -> Response {
        Response { status, content_type: "text/plain", text: text.into() }
    }

    fn write(&self, mut stream: &TcpStream) -> io::Result<()> {
        let Response { status, content_type, text } = self;
        let head = [
            &format!("HTTP/1.1 {status} "),
            &format!("Content-Type: {content_type}; charset=utf-8"),
            &format!("Content-Length: {}", text.len()),
            "Connection: close",
            "Cache-Control: no-store",
            "Referrer-Policy: same-origin",
            "X-Content-Type-Options: nosniff",
            "X-Frame-Options: DENY",
        ];
        stream.write_all(format!("{}\r\n\r\n{text}", head.join("\r\n")).as_bytes())
    }
}
