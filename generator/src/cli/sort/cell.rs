//! Users' text in the cells of a table with tabs.

/// `text` as one cell that stays text: on one line, with no formula for a spreadsheet to run, and in
/// quotes if a reader could take part of it for the start of a quotation or a comment.
pub fn cell(text: &str) -> String {
    let mut text = text.replace(
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'),
        " ",
    );
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        text.insert(0, '\'');
    }
    match text.contains('"') || text.starts_with('#') {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}

/// The distance, or both bounds with `between` between them.
pub fn distance(lower: usize, upper: usize, between: &str) -> String {
    match lower < upper {
        true => format!("{lower}{between}{upper}"),
        false => upper.to_string(),
    }
}
