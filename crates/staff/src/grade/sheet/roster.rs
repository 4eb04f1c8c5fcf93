//! Who is in the class, and where their repositories are.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use check::Git;
use project::{files, layout, letters_and_digits};

use super::{Row, SEPARATORS, Sheet};

#[derive(Clone, Debug, PartialEq)]
pub struct Student {
    pub id: String,
    /// As git takes it, from any folder.
    pub url: String,
    /// If that is only a clone on this machine, the student's real repository.
    pub origin: Option<String>,
}

impl Student {
    /// Returns the repository that the student pushes to and pulls from.
    pub fn real_url(&self) -> &str {
        self.origin.as_ref().unwrap_or(&self.url)
    }

    /// Names that repository in the same way, however its URL is written.
    pub fn address(&self) -> String {
        address_of(self.real_url())
    }
}

/// Returns what two spellings of one id have in common: `Student-01` and `#student-01` are one student.
pub fn id_key(id: &str) -> String {
    id.trim_start_matches('#').to_lowercase()
}

/// Finds a student of the roster at `path`.
pub fn find<'a>(roster: &'a [Student], id: &str, path: &Path) -> Result<&'a Student> {
    let found = roster.iter().find(|student| id_key(&student.id) == id_key(id));
    found.with_context(|| format!("{} has no student {id}. Check the spelling.", path.display()))
}

/// Returns the one student whom `--only` names, or else everyone.
pub fn chosen(roster: &[Student], only: Option<&str>, path: &Path) -> Result<Vec<Student>> {
    Ok(match only {
        Some(id) => vec![find(roster, id, path)?.clone()],
        None => roster.to_vec(),
    })
}

/// A title from an earlier list outranks those of the later ones.
const ID_TITLES: [&[&str]; 3] = [
    &["id"],
    &[
        "studentid",
        "campusid",
        "netid",
        "username",
        "userid",
        "login",
        "sisloginid",
        "identifier",
        "rosteridentifier",
    ],
    &["student", "githubusername", "user"],
];
const URL_TITLES: [&[&str]; 2] = [
    &["url", "giturl", "repourl", "repositoryurl", "cloneurl", "studentrepositoryurl"],
    &["repo", "repository", "git", "path", "repopath", "urlorpath", "link", "remote"],
];

/// Reads a roster, or a folder of repositories. `output` is passed over if it is among those.
pub fn read(path: &Path, output: &Path) -> Result<Vec<Student>> {
    let class = if path.is_dir() {
        in_folder(path, output)
    } else {
        parse(&files::read(path)?, path.parent().unwrap_or(path))
    };
    let mut class =
        class.and_then(distinct).with_context(|| format!("cannot use {}", path.display()))?;
    find_origins(&mut class);
    ensure!(
        !class.is_empty(),
        "{} has no students. Name a folder of repositories, or a roster.",
        path.display()
    );
    Ok(class)
}

/// Refuses two students with one repository. One would get the other's score and feedback.
fn distinct(class: Vec<Student>) -> Result<Vec<Student>> {
    let mut owners: BTreeMap<String, &String> = BTreeMap::new();
    for student in class.iter().filter(|student| !student.url.is_empty()) {
        if let Some(other) = owners.insert(student.address(), &student.id) {
            bail!("{other} and {} have the same repository. Give each their own.", student.id);
        }
    }
    Ok(class)
}

/// Finds where each clone was made from. A place that two students share, such as a template, is nobody's own.
fn find_origins(class: &mut [Student]) {
    let origins: Vec<Option<String>> =
        class.iter().map(|student| origin_of(Path::new(&student.url))).collect();
    let mut uses: BTreeMap<String, usize> = BTreeMap::new();
    for url in class.iter().map(|student| &student.url).chain(origins.iter().flatten()) {
        *uses.entry(address_of(url)).or_default() += 1;
    }
    for (student, origin) in class.iter_mut().zip(origins) {
        student.origin = origin.filter(|origin| uses[&address_of(origin)] == 1);
    }
}

/// Returns the repository that a folder fetches from, if it is a clone that does.
fn origin_of(folder: &Path) -> Option<String> {
    let places = [folder.join(".git/config"), folder.join("config")];
    let settings = places.iter().find(|path| folder.is_absolute() && path.is_file())?.to_str()?;
    let setting = |name: &str| Git::at(Path::new(".")).run("config --file", &[settings, name]).ok();
    setting("remote.origin.fetch")?;
    let url = setting("remote.origin.url")?;
    match folder.join(&url) {
        path if path.is_file() => None, // a bundle
        path if path.is_dir() => Some(path.to_str()?.into()),
        _ => Some(url),
    }
}

/// Reduces a URL to its host and path, without `.git`, in lower case. A local path gives its real folder.
fn address_of(url: &str) -> String {
    if let Ok(path) = Path::new(url.trim_start_matches("file://")).canonicalize() {
        let folder = if path.ends_with(".git") { files::folder_of(&path) } else { &path };
        return folder.to_string_lossy().into();
    }
    let place = url.split_once("://").map_or(url, |(_, place)| place);
    let (host, path) = place.split_once('/').unwrap_or((place, ""));
    let host = host.rsplit('@').next().unwrap_or(host).replace(':', "/");
    let address = format!("{host}/{path}");
    address.trim_end_matches('/').trim_end_matches(".git").replace("//", "/").to_lowercase()
}

fn in_folder(folder: &Path, output: &Path) -> Result<Vec<Student>> {
    ensure!(
        !folder.join(layout::CARGO_FILE).exists(),
        "it is one project. Name the folder that holds the students' repositories."
    );
    let mut class: BTreeMap<String, Student> = BTreeMap::new();
    for path in std::fs::read_dir(folder)?.flatten().map(|entry| entry.path()) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if path.is_dir()
            && !name.starts_with('.')
            && path.canonicalize().ok() != output.canonicalize().ok()
        {
            let id = name.strip_suffix(".git").unwrap_or(&name);
            let url = std::path::absolute(&path)?.to_string_lossy().into();
            let twin = class.insert(id_key(id), Student { id: id.into(), url, origin: None });
            ensure!(twin.is_none(), "it has two folders for {id}. Remove one.");
        }
    }
    Ok(class.into_values().collect())
}

/// Finds the students' rows, and the columns of their ids and of their repositories.
fn find_table(file: &[u8], folder: &Path) -> Result<(Vec<Row>, usize, usize)> {
    let has_any = |row: &Row, titles: &[&[&str]]| !row.columns(&titles.concat()).is_empty();
    let is_header = |row: &Row| has_any(row, &ID_TITLES) && has_any(row, &URL_TITLES);
    if let Some(Sheet { header, mut rows, .. }) = Sheet::read(file, SEPARATORS, is_header)? {
        let (id, url) = (column(&header, &ID_TITLES)?, column(&header, &URL_TITLES)?);
        // Two rosters that were joined have the header twice.
        let title = letters_and_digits(header.get(url));
        rows.retain(|row| {
            row.get(id) != header.get(id) || letters_and_digits(row.get(url)) != title
        });
        return Ok((rows, id, url));
    }

    // With no titles, the first row with an id and a place is already a student's.
    let is_place = |text: &str| {
        text.contains(['/', ':', '\\']) || (!text.is_empty() && folder.join(text).exists())
    };
    let sheet =
        Sheet::read(file, SEPARATORS, |row| !row.get(0).is_empty() && is_place(row.get(1)))?
            .context("no row has the titles `id` and `url`. Put them above those two columns.")?;
    Ok(([vec![sheet.header], sheet.rows].concat(), 0, 1))
}

/// Reads a roster. Its paths are taken from `folder`, or failing that from the current one.
pub fn parse(file: &[u8], folder: &Path) -> Result<Vec<Student>> {
    let (rows, id, url) = find_table(file, folder)?;
    let mut class = Vec::new();
    let mut lines: BTreeMap<String, usize> = BTreeMap::new();
    for row in &rows {
        let (line, id, url) = (row.line, row.get(id), row.get(url));
        // A row that starts with `#` may be a comment. But Brightspace writes `#` before each id,
        // so it is one only if it has no URL, or a blank in its id.
        let is_remark = row.get(0).starts_with(['#', '`']) && (url.is_empty() || id.contains(' '));
        if is_remark || (id.is_empty() && url.is_empty()) {
            continue;
        }
        ensure!(!id.is_empty(), "line {line} has a repository but no id.");
        ensure!(
            id.len() <= 64 && !id.contains(char::is_control),
            "the id on line {line} is over 64 letters, or has a control character."
        );
        let is_rounded =
            id.to_uppercase().contains("E+") && id.replace(',', ".").parse::<f64>().is_ok();
        ensure!(
            !is_rounded,
            "a spreadsheet has rounded the id on line {line} to {id}. Make that column text, and enter it again."
        );
        if let Some(first) = lines.insert(id_key(id), line) {
            bail!("{id} is on both line {first} and line {line}. Keep one.");
        }
        class.push(Student { id: id.into(), url: made_absolute(url, folder)?, origin: None });
    }
    Ok(class)
}

/// Makes a path absolute, and leaves a URL as it is.
fn made_absolute(url: &str, folder: &Path) -> Result<String> {
    for path in [folder.join(url), url.into()] {
        if !url.is_empty() && path.exists() {
            return Ok(std::path::absolute(path)?.to_string_lossy().into());
        }
    }
    Ok(url.into())
}

/// Finds the one column with a title from the first of the `ranks` that has any.
fn column(header: &Row, ranks: &[&[&str]]) -> Result<usize> {
    let mut by_rank = ranks.iter().map(|titles| header.columns(titles));
    let found = by_rank.find(|found| !found.is_empty()).unwrap_or_default();
    if let [only] = found[..] {
        return Ok(only);
    }
    let names: Vec<&str> = found.iter().map(|&column| header.get(column)).collect();
    let (line, names, best) = (header.line, names.join("` and `"), ranks[0][0]);
    bail!("line {line} has both `{names}`. Title the right one `{best}`, and no other.")
}
