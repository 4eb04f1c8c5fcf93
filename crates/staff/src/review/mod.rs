//! `glapp review`: the report's pages with forms, served to a browser on this machine.
//!
//! Every request reads the grades folder anew, so the files stay the truth.

mod actions;
pub mod form;
mod http;

use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::Master;
use crate::deliver::comments::Secrets;
use crate::digest::digest;
use crate::grade::book::Book;
use crate::grade::grades::Grade;
use crate::grade::pictures::Pictures;
use crate::grade::report;
use crate::grade::report::html::Site;
use actions::Done;
use form::Question;
use http::{Request, Response};

struct Review {
    folder: PathBuf,
    pictures: Arc<Pictures>,
    secrets: Secrets,
    /// Keeps out this machine's other users, and the other pages in the browser.
    token: String,
    /// What each change has added. A page undoes one by its place in this list.
    changes: Mutex<Vec<Done>>,
}

/// Serves a grades folder until it is killed. It tells `on_ready` the address.
/// With no `port`, it takes a free one.
pub fn serve(
    master: &Master,
    folder: &Path,
    port: Option<u16>,
    on_ready: impl FnOnce(&str),
) -> Result<()> {
    let pictures = Arc::new(Pictures::new(master, &Book::open_with(master, folder)?)?);
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port.unwrap_or(0)))
        .context("cannot listen on that port. Choose another with --port, or leave it out")?;
    let mut secret = [0; 32];
    getrandom::fill(&mut secret)
        .map_err(|error| anyhow::anyhow!("cannot draw a token: {error}"))?;

    let review = Review {
        folder: folder.into(),
        pictures,
        secrets: Secrets::of(master)?,
        token: digest([secret]),
        changes: Mutex::default(),
    };
    on_ready(&format!("http://{}/?token={}", listener.local_addr()?, review.token));
    http::serve(&listener, |request| review.answer(request));
    Ok(())
}

impl Review {
    fn answer(&self, request: &Request) -> Response {
        if !self.admits(request) {
            let advice = "Open the address that `glapp review` printed. It is new for each run.";
            return Response::plain(403, advice);
        }
        let (content_type, found) = match (request.method.as_str(), request.path.as_str()) {
            ("GET", "/review.js") => {
                ("text/javascript", Ok(Some(include_str!("review.js").into())))
            }
            ("GET", "/") => (
                "text/html",
                Book::open(&self.folder).map(|book| self.page(request, &book, &book.grades())),
            ),
            ("POST", _) => ("application/json", self.change(request).map(Some)),
            _ => ("text/plain", Ok(None)),
        };
        match found {
            Ok(Some(text)) => Response { status: 200, content_type, text },
            Ok(None) => Response::plain(404, "There is no such page."),
            Err(error) => match error.downcast_ref::<Question>() {
                Some(question) => {
                    Response { status: 409, content_type, text: json!(question).to_string() }
                }
                None => Response::plain(400, &format!("{error:#}")),
            },
        }
    }

    /// Checks the host too, since another site can point a name of its own at this address. Any
    /// port will do, so that `ssh -L` can forward it.
    fn admits(&self, request: &Request) -> bool {
        let host = request.header("host").unwrap_or_default();
        let name = host.trim_end_matches(char::is_numeric).strip_suffix(':').unwrap_or(host);
        // Compare hashes, so that the time that it takes says nothing of the token.
        ["127.0.0.1", "localhost", "[::1]"].contains(&name)
            && request
                .parameter("token")
                .is_some_and(|token| digest([token]) == digest([&self.token]))
            && request.header("origin").is_none_or(|origin| origin == format!("http://{host}"))
    }

    /// Makes a change. Returns JSON with a message, the number that undoes it, and the page as it now is.
    fn change(&self, request: &Request) -> Result<String> {
        let mut changes = self.changes.lock().unwrap_or_else(PoisonError::into_inner);
        let (book, body) = (Book::open(&self.folder)?, &request.body);
        let done = match request.path.as_str() {
            "/" => actions::mark(&book, &self.secrets, &parse(body)?)?,
            "/undo" => {
                let number: usize = parse(body)?;
                actions::undo(changes.get(number).context("there is nothing to undo.")?)?
            }
            path => actions::press(&book, path, &parse(body)?)?,
        };

        let book = Book::open(&self.folder)?;
        let grades = book.grades();
        let mut words = done.words.clone();
        if let Err(error) = update_report(&book, &grades, &done) {
            words += &format!(" The report is not up to date: {error:#}");
        }
        words += &done.remark_on(&grades);

        let answer = json!({
            "words": words,
            "undo": (!done.files.is_empty()).then_some(changes.len()),
            "seen": done.seen,
            "page": self.page(request, &book, &grades),
        });
        changes.push(done);
        Ok(answer.to_string())
    }

    fn page(&self, request: &Request, book: &Book, grades: &[Grade]) -> Option<String> {
        let section = request.parameter("section");
        let site = Site { book, grades, token: Some(&self.token), section: section.as_deref() };
        if let Some(id) = request.parameter("student") {
            let grade = grades.iter().find(|grade| grade.id == id);
            grade.map(|grade| self.student_page(&site, grade))
        } else if let Some(id) = request.parameter("task") {
            book.rubric().item(&id).map(|item| site.task_page(item))
        } else {
            Some(site.class_page())
        }
    }

    fn student_page(&self, site: &Site<'_>, grade: &Grade) -> String {
        let mut grade = grade.clone();
        let exhibits = self.pictures.exhibits(site.book, &grade).unwrap_or_else(|error| {
            grade.notes.push(format!("The pictures could not be drawn: {error:#}"));
            site.book.exhibits(&grade)
        });
        // Draw the next student's while this one is being marked.
        if let Some(next) = site.next_waiting(&grade).cloned() {
            let (pictures, folder) = (self.pictures.clone(), self.folder.clone());
            std::thread::spawn(move || pictures.exhibits(&Book::open(&folder)?, &next));
        }
        site.student_page(&grade, exhibits.as_ref())
    }
}

fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T> {
    serde_json::from_slice(body).context("that is not a request of this page")
}

/// Records the totals that are now final, and writes the report again. If another run has the folder's
/// lock, the report is skipped. The mark itself is a new file, which needs no lock.
fn update_report(book: &Book, grades: &[Grade], done: &Done) -> Result<()> {
    book.finals.note(&book.folder, grades)?;
    if let Ok(_lock) = book.folder.lock(Duration::from_millis(300)) {
        let is_changed = |id: &&str| done.students.contains(*id);
        report::write(book, grades, |grade| book.class.team_of(&grade.id).iter().any(is_changed))?;
    }
    Ok(())
}
