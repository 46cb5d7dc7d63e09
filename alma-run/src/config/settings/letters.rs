//! The ways to write `alphabet`: as a list of letters, or as a string of one-character ones.

use serde::de::{Deserialize, Deserializer, Error};
use toml::Value;

pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Vec<String>>, D::Error> {
    let wrong = || D::Error::custom("expected a list of letters, or a string in which each character is one");
    let letter = |value| match value {
        Value::String(name) => Ok(name),
        Value::Integer(number) => Ok(number.to_string()),
        _ => Err(wrong()),
    };
    match Value::deserialize(from)? {
        Value::String(characters) => Ok(Some(characters.chars().map(String::from).collect())),
        Value::Array(letters) => letters.into_iter().map(letter).collect::<Result<_, _>>().map(Some),
        _ => Err(wrong()),
    }
}
