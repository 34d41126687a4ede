//! Braces and indentation.

pub(super) type Lines = Vec<String>;

const WIDTH: usize = 100;

/// On one line if it is a short one.
pub(super) fn block(opening: &str, lines: Lines) -> Lines {
    let opening = if opening.is_empty() { "{".to_owned() } else { format!("{opening} {{") };
    match &lines[..] {
        [] => vec![opening + "}"],
        [only] if only.len() <= WIDTH => vec![format!("{opening} {} }}", only.strip_suffix(" .").unwrap_or(only))],
        _ => [opening]
            .into_iter()
            .chain(lines.into_iter().map(|line| format!("  {line}")))
            .chain(["}".to_owned()])
            .collect(),
    }
}

/// A subquery in braces that take no lines of their own.
pub(super) fn subquery(mut lines: Lines) -> Lines {
    lines.first_mut().into_iter().for_each(|first| first.insert_str(0, "{ "));
    lines.last_mut().into_iter().for_each(|last| last.push_str(" }"));
    lines
}

/// One element of a group, with each solution once.
pub(super) fn distinct(variables: &[String], group: Lines) -> Lines {
    match variables {
        [] => block("", block("FILTER EXISTS", group)),
        _ => subquery(block(&format!("SELECT DISTINCT {} WHERE", variables.join(" ")), group)),
    }
}

/// The content of a group that matches wherever one of the groups does.
pub(super) fn union(mut branches: Vec<Lines>) -> Lines {
    if branches.len() < 2 {
        return branches.pop().unwrap_or_else(|| vec!["FILTER(false)".to_owned()]);
    }
    let branches = branches.into_iter().enumerate();
    branches.flat_map(|(position, lines)| block(if position == 0 { "" } else { "UNION" }, lines)).collect()
}

/// One row or more, each with a cell for each variable.
pub(super) fn values(variables: &[String], rows: impl IntoIterator<Item = Vec<String>>) -> Lines {
    let row = |cells: &[String]| if cells.len() == 1 { cells.concat() } else { format!("({})", cells.join(" ")) };
    let mut lines = Lines::new();
    for text in rows.into_iter().map(|cells| row(&cells)) {
        match lines.last_mut() {
            Some(last) if last.len() + text.len() < WIDTH => last.extend([" ", &text]),
            _ => lines.push(text),
        }
    }
    block(&format!("VALUES {}", row(variables)), lines)
}
