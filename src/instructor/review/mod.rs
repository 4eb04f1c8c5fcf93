//! `glapp review`: the report's pages with forms, served to a browser on this machine.
//!
//! Every request reads the grades folder anew, so the files stay the truth.

mod save;

use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use oxhttp::model::header::{self, HeaderName, HeaderValue};
use oxhttp::model::{Body, Method, Request, Response, StatusCode};
use percent_encoding::percent_decode_str;

use super::digest::digest;
use super::grade::book::Book;
use super::grade::grades::Grade;
use super::grade::painter::Painter;
use super::grade::report::html::Site;
use super::master::Master;

const LONGEST_REQUEST: u64 = 4 << 20;

const HTML: &str = "text/html; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";
const TEXT: &str = "text/plain; charset=utf-8";

struct Review {
    folder: PathBuf,
    port: u16,
    painter: Arc<Painter>,
    /// Keeps out this machine's other users, and the other pages in the browser.
    token: String,
}

/// Serves a grades folder for good. It tells `on_ready` the address. With no `port`, it takes a free one.
pub fn serve(
    master: &Master,
    folder: &Path,
    port: Option<u16>,
    on_ready: impl FnOnce(&str),
) -> Result<()> {
    let painter = Arc::new(Painter::new(master, &Book::open(folder)?)?);
    let cannot_listen = "cannot listen on that port. Choose another with --port, or leave it out";
    let wanted = (Ipv4Addr::LOCALHOST, port.unwrap_or(0));
    let place = TcpListener::bind(wanted).context(cannot_listen)?.local_addr()?;
    let mut secret = [0; 32];
    getrandom::fill(&mut secret)
        .map_err(|error| anyhow::anyhow!("cannot draw a token: {error}"))?;

    let review =
        Review { folder: folder.into(), port: place.port(), painter, token: digest([secret]) };
    let address = format!("http://{place}/?token={}", review.token);
    let server = oxhttp::Server::new(move |request| review.answer(request)).bind(place);
    let listening = server.spawn().context(cannot_listen)?;
    on_ready(&address);
    Ok(listening.join()?)
}

impl Review {
    fn answer(&self, request: &mut Request<Body>) -> Response<Body> {
        if !self.admits(request) {
            let words = "Open the address that `glapp review` printed. It is new for each run.";
            return response(StatusCode::FORBIDDEN, TEXT, words.into());
        }
        let page = match (request.method(), request.uri().path()) {
            (&Method::GET, "/review.js") => {
                return response(StatusCode::OK, SCRIPT, include_str!("review.js").into());
            }
            (&Method::GET, "/") => self.page(request),
            (&Method::POST, "/") => self.save(request).and_then(|()| self.page(request)),
            _ => Ok(None),
        };
        match page {
            Ok(Some(page)) => response(StatusCode::OK, HTML, page),
            Ok(None) => response(StatusCode::NOT_FOUND, TEXT, "There is no such page.".into()),
            Err(error) => response(StatusCode::BAD_REQUEST, TEXT, format!("{error:#}")),
        }
    }

    /// Checks the host too, since another site can point a name of its own at this address.
    fn admits(&self, request: &Request<Body>) -> bool {
        let value = |name: HeaderName| {
            request.headers().get(name).map(|one| one.to_str().unwrap_or_default())
        };
        let hosts = ["127.0.0.1", "localhost"].map(|name| format!("{name}:{}", self.port));
        let Some(host) = hosts.iter().find(|host| value(header::HOST) == Some(host)) else {
            return false;
        };
        // Compare hashes, so that the time that it takes says nothing of the token.
        parameter(request, "token").is_some_and(|token| digest([token]) == digest([&self.token]))
            && value(header::ORIGIN).is_none_or(|origin| origin == format!("http://{host}"))
    }

    fn save(&self, request: &mut Request<Body>) -> Result<()> {
        let form = serde_json::from_reader(request.body_mut().take(LONGEST_REQUEST));
        save::save(&self.folder, &form.context("that is not a mark")?)
    }

    fn page(&self, request: &Request<Body>) -> Result<Option<String>> {
        let book = Book::open(&self.folder)?;
        let grades = book.grades();
        let site = Site { book: &book, grades: &grades, token: Some(&self.token) };
        Ok(if let Some(id) = parameter(request, "student") {
            let grade = grades.iter().find(|grade| grade.id == id);
            grade.map(|grade| self.student_page(&site, grade))
        } else if let Some(id) = parameter(request, "task") {
            book.rubric().item(&id).map(|item| site.task_page(item))
        } else {
            Some(site.class_page())
        })
    }

    fn student_page(&self, site: &Site<'_>, grade: &Grade) -> String {
        let mut grade = grade.clone();
        let exhibits = self.painter.exhibits(site.book, &grade).unwrap_or_else(|error| {
            grade.flag(format!("The pictures could not be drawn: {error:#}"));
            site.book.exhibits(&grade)
        });
        // Draw the next student's while this one is being marked.
        if let Some(next) = site.next_waiting(&grade).cloned() {
            let (painter, folder) = (self.painter.clone(), self.folder.clone());
            std::thread::spawn(move || painter.exhibits(&Book::open(&folder)?, &next));
        }
        site.student_page(&grade, exhibits.as_ref())
    }
}

fn parameter(request: &Request<Body>, name: &str) -> Option<String> {
    let mut pairs = request.uri().query()?.split('&').filter_map(|pair| pair.split_once('='));
    let (_, value) = pairs.find(|(key, _)| *key == name)?;
    Some(percent_decode_str(value).decode_utf8_lossy().into())
}

fn response(status: StatusCode, kind: &'static str, text: String) -> Response<Body> {
    let mut response = Response::new(Body::from(text));
    *response.status_mut() = status;
    for (name, value) in [
        (header::CONTENT_TYPE, kind),
        (header::CACHE_CONTROL, "no-store"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::X_FRAME_OPTIONS, "DENY"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
