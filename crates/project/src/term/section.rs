//! A class's sections, such as the two course numbers that share its lectures.

/// Tells whether two names mean one section. Capitals do not count, and nor do the zeros that a
/// spreadsheet drops from a number, or adds after its point.
pub fn is_same(one: &str, other: &str) -> bool {
    let plain =
        |name: &str| name.trim().trim_start_matches('0').trim_end_matches(".0").to_lowercase();
    plain(one) == plain(other)
}

/// Tells whether a student's `section` is one of a task's `sections`.
pub fn is_among(section: Option<&str>, sections: &[String]) -> bool {
    section.is_some_and(|section| sections.iter().any(|one| is_same(one, section)))
}

/// Says what a task's `sections` mean.
pub fn in_words(sections: &[String]) -> String {
    format!("required in section {}, and extra credit in any other", sections.join(" and "))
}
