//! JSON objects and lists of strings, also as Python prints them.

use jsonc_parser::ast::Value;
use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions, parse_to_ast};

/// Whether a row starts as a JSON object or a dictionary of Python does.
pub(super) fn is_object(row: &str) -> bool {
    let inside = row.trim_start().strip_prefix('{').map(str::trim_start);
    inside.is_some_and(|inside| inside.starts_with(['"', '\'']) && inside.contains(':'))
}

fn parse(text: &str) -> Result<Option<Value<'_>>, String> {
    let parsed = parse_to_ast(text, &CollectOptions::default(), &ParseOptions::default());
    parsed
        .map(|parsed| parsed.value)
        .map_err(|why| format!("it is not valid JSON: {}", why.kind()))
}

/// Each key of an object, with its value as a cell would hold it.
pub(super) fn fields(row: &str) -> Result<Vec<(String, String)>, String> {
    let row = row.trim_end().trim_end_matches(',');
    let Some(Value::Object(object)) = parse(row)? else {
        return Err("it is not a JSON object, as the rows before it are".into());
    };
    let text_of = |value: Value| match value {
        Value::StringLit(text) => text.value.into(),
        Value::NullKeyword(_) => String::new(),
        other => other.text(row).into(),
    };
    let fields = object.properties.into_iter();
    Ok(fields
        .map(|field| (field.name.into_string(), text_of(field.value)))
        .collect())
}

/// The members of a list of strings, with their escapes undone.
pub(super) fn strings(list: &str) -> Option<Vec<String>> {
    let Some(Value::Array(array)) = parse(list).ok()? else {
        return None;
    };
    let text_of = |value: &Value| Some(value.as_string_lit()?.value.to_string());
    array.elements.iter().map(text_of).collect()
}
