//! The `[oracle]` table as the JSON in which a plugin gets it.

use serde::{Serialize, Serializer};
use serde_json::{Value as Json, json};
use toml::{Table, Value};

/// JSON has no `inf` and `nan`, so they cross as `{"$float": "inf"}`, which `alma-plugin-api` turns
/// back. A plugin from before that fails on it, where it would take a null for an absent option.
const FLOAT: &str = "$float";

pub fn to_json(table: &Table) -> Json {
    Json::Object(table.iter().map(|(key, value)| (key.clone(), value_to_json(value))).collect())
}

/// For the report, which would otherwise show `inf` as null.
pub fn serialize<S: Serializer>(table: &Table, serializer: S) -> Result<S::Ok, S::Error> {
    to_json(table).serialize(serializer)
}

fn value_to_json(value: &Value) -> Json {
    match value {
        Value::String(text) => json!(text),
        Value::Integer(number) => json!(number),
        Value::Float(number) if number.is_finite() => json!(number),
        Value::Float(number) => json!({ FLOAT: number.to_string().to_lowercase() }),
        Value::Boolean(truth) => json!(truth),
        Value::Datetime(time) => json!(time.to_string()),
        Value::Array(values) => values.iter().map(value_to_json).collect(),
        Value::Table(table) => to_json(table),
    }
}

/// Whether there is an `inf` or a `nan` anywhere in an option.
pub fn has_special_float(option: &Json) -> bool {
    match option {
        Json::Array(values) => values.iter().any(has_special_float),
        Json::Object(fields) => fields.contains_key(FLOAT) || fields.values().any(has_special_float),
        _ => false,
    }
}
