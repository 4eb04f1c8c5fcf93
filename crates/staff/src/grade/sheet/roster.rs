//! Who is in the class, and where their repositories are.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use check::Git;
use project::{files, layout, letters_and_digits};

use super::{Row, SEPARATORS, Sheet};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Student {
    pub id: String,
    /// As git takes it, from any folder.
    pub url: String,
    /// If that is only a clone on this machine, the student's real repository.
    pub origin: Option<String>,
    /// In lower case.
    pub team: Option<String>,
    pub section: Option<String>,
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

    pub fn is_partner_of(&self, other: &Student) -> bool {
        self.team.is_some() && self.team == other.team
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

const TEAM_TITLES: &[&str] = &["team", "teamname"];
const SECTION_TITLES: &[&str] = &["section"];

/// Which column has what.
struct Columns {
    id: usize,
    url: usize,
    team: Option<usize>,
    section: Option<usize>,
}

/// Reads a roster, or a folder of repositories. `output` is passed over if it is among those.
pub fn read(path: &Path, output: &Path) -> Result<Vec<Student>> {
    let class = if path.is_dir() {
        in_folder(path, output)
    } else {
        parse(&files::read(path)?, path.parent().unwrap_or(path))
    };
    let mut class = class
        .and_then(one_repository_each)
        .with_context(|| format!("cannot use {}", path.display()))?;
    find_origins(&mut class);
    ensure!(
        !class.is_empty(),
        "{} has no students. Name a folder of repositories, or a roster.",
        path.display()
    );
    Ok(class)
}

/// Gives each team's repository to all of its members, since one row may name it for them. Refuses any other
/// two students with one repository, because one would get the other's score and feedback.
fn one_repository_each(mut class: Vec<Student>) -> Result<Vec<Student>> {
    let mut with_urls = class.clone();
    with_urls.retain(|student| !student.url.is_empty());
    for student in &mut class {
        let Some(first) = with_urls.iter().find(|one| one.is_partner_of(student)) else { continue };
        ensure!(
            student.url.is_empty() || student.address() == first.address(),
            "{} and {} are one team, but have different repositories. Give them one, or rename a team.",
            first.id,
            student.id
        );
        student.url = first.url.clone();
    }

    let mut owners: BTreeMap<String, &Student> = BTreeMap::new();
    for student in &with_urls {
        if let Some(other) = owners.insert(student.address(), student) {
            ensure!(
                other.is_partner_of(student),
                "{} and {} have the same repository. Give each their own, or give both one `team`.",
                other.id,
                student.id
            );
        }
    }
    Ok(class)
}

/// Finds where each clone was made from. A place that two of them share, such as a template, is nobody's own.
fn find_origins(class: &mut [Student]) {
    let origins: BTreeMap<String, Option<String>> =
        class.iter().map(|one| (one.url.clone(), origin_of(Path::new(&one.url)))).collect();
    let mut uses: BTreeMap<String, usize> = BTreeMap::new();
    for url in origins.keys().chain(origins.values().flatten()) {
        *uses.entry(address_of(url)).or_default() += 1;
    }
    for student in class {
        student.origin =
            origins[&student.url].clone().filter(|origin| uses[&address_of(origin)] == 1);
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
            let twin =
                class.insert(id_key(id), Student { id: id.into(), url, ..Student::default() });
            ensure!(twin.is_none(), "it has two folders for {id}. Remove one.");
        }
    }
    Ok(class.into_values().collect())
}

/// Finds the students' rows, and the columns.
fn find_table(file: &[u8], folder: &Path) -> Result<(Vec<Row>, Columns)> {
    let has_any = |row: &Row, titles: &[&[&str]]| !row.columns(&titles.concat()).is_empty();
    let is_header = |row: &Row| has_any(row, &ID_TITLES) && has_any(row, &URL_TITLES);
    if let Some(Sheet { header, mut rows, .. }) = Sheet::read(file, SEPARATORS, is_header)? {
        let (id, url) = (column(&header, &ID_TITLES)?, column(&header, &URL_TITLES)?);
        // Two rosters that were joined have the header twice.
        let title = letters_and_digits(header.get(url));
        rows.retain(|row| {
            row.get(id) != header.get(id) || letters_and_digits(row.get(url)) != title
        });
        let optional = |titles: &[&str]| {
            has_any(&header, &[titles]).then(|| column(&header, &[titles])).transpose()
        };
        let (team, section) = (optional(TEAM_TITLES)?, optional(SECTION_TITLES)?);
        return Ok((rows, Columns { id, url, team, section }));
    }

    // With no titles, the first row with an id and a place is already a student's.
    let is_place = |text: &str| {
        text.contains(['/', ':', '\\']) || (!text.is_empty() && folder.join(text).exists())
    };
    let sheet =
        Sheet::read(file, SEPARATORS, |row| !row.get(0).is_empty() && is_place(row.get(1)))?
            .context("no row has the titles `id` and `url`. Put them above those two columns.")?;
    Ok((
        [vec![sheet.header], sheet.rows].concat(),
        Columns { id: 0, url: 1, team: None, section: None },
    ))
}

/// Reads a roster. Its paths are taken from `folder`, or failing that from the current one.
pub fn parse(file: &[u8], folder: &Path) -> Result<Vec<Student>> {
    let (rows, columns) = find_table(file, folder)?;
    let mut class = Vec::new();
    let mut lines: BTreeMap<String, usize> = BTreeMap::new();
    for row in &rows {
        let (line, id, url) = (row.line, row.get(columns.id), row.get(columns.url));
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
        let cell = |column: Option<usize>| Some(row.get(column?)).filter(|text| !text.is_empty());
        class.push(Student {
            id: id.into(),
            url: made_absolute(url, folder)?,
            origin: None,
            team: cell(columns.team).map(str::to_lowercase),
            section: cell(columns.section).map(String::from),
        });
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
