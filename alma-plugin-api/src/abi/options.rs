//! Reading an oracle's options, and finding out which it has.

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, IntoDeserializer, Visitor};
use serde_json::Value;

use crate::{Error, Result};

/// The keys of a struct; `None` for any other type.
pub fn keys<T: DeserializeOwned>() -> Option<&'static [&'static str]> {
    let mut keys = None;
    // The probe always fails, once it has been told the keys.
    let _ = T::deserialize(Probe(&mut keys));
    keys
}

pub fn parse<T: DeserializeOwned>(json: &str) -> Result<T> {
    let table: Value = serde_json::from_str(json)?;
    // A type without fields does not read from an empty table.
    if let (Some([]), Ok(unit)) = (keys::<T>(), T::deserialize(Value::Null)) {
        return Ok(unit);
    }
    serde_path_to_error::deserialize(Given(table)).map_err(|error| match error.path().iter().next() {
        Some(serde_path_to_error::Segment::Map { key }) => Error::option(key, error.inner()),
        _ => Error::settings(format!("its [oracle] table is incomplete: {}", error.inner())),
    })
}

/// JSON in which `{"$float": "inf"}` is that number, since JSON has no `inf` and `nan` of its own.
struct Given(Value);

fn special_float(value: &Value) -> Option<f64> {
    value.get("$float")?.as_str()?.parse().ok()
}

fn is_plain(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().all(is_plain),
        Value::Object(fields) => special_float(value).is_none() && fields.values().all(is_plain),
        _ => true,
    }
}

fn given((key, value): (String, Value)) -> (String, Given) {
    (key, Given(value))
}

impl IntoDeserializer<'_, serde_json::Error> for Given {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// Plain JSON is left to `serde_json`, which knows more, such as numbers as a map's keys.
impl<'de> de::Deserializer<'de> for Given {
    type Error = serde_json::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> serde_json::Result<V::Value> {
        match (special_float(&self.0), is_plain(&self.0), self.0) {
            (Some(number), ..) => visitor.visit_f64(number),
            (_, false, Value::Array(items)) => {
                SeqDeserializer::new(items.into_iter().map(Given)).deserialize_any(visitor)
            }
            (_, false, Value::Object(fields)) => {
                MapDeserializer::new(fields.into_iter().map(given)).deserialize_any(visitor)
            }
            (.., plain) => plain.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> serde_json::Result<V::Value> {
        if is_plain(&self.0) { self.0.deserialize_option(visitor) } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> serde_json::Result<V::Value> {
        if is_plain(&self.0) {
            self.0.deserialize_newtype_struct(name, visitor)
        } else {
            visitor.visit_newtype_struct(self)
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> serde_json::Result<V::Value> {
        match (is_plain(&self.0), self.0) {
            (false, Value::Object(fields)) => visitor
                .visit_enum(MapAccessDeserializer::new(MapDeserializer::new(fields.into_iter().map(given)))),
            (_, other) => other.deserialize_enum(name, variants, visitor),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

struct Probe<'a>(&'a mut Option<&'static [&'static str]>);

impl<'de> de::Deserializer<'de> for Probe<'_> {
    type Error = de::value::Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
        Err(de::Error::custom("only a probe"))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        *self.0 = Some(keys);
        self.deserialize_any(visitor)
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        self.deserialize_struct("", &[], visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Self::Error> {
        self.deserialize_unit(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[derive(Debug, PartialEq, serde::Deserialize)]
    enum Bound {
        Open,
        Below(f32),
    }

    #[derive(Debug, PartialEq, serde::Deserialize)]
    struct Options {
        most: Option<f64>,
        bounds: (Bound, Bound),
        names: BTreeMap<u8, char>,
    }

    #[test]
    fn infinity_is_found_at_any_depth_and_the_rest_is_plain_json() {
        let json = r#"{"most": {"$float": "inf"}, "bounds": ["Open", {"Below": {"$float": "-inf"}}], "names": {"1": "a"}}"#;
        let bounds = (Bound::Open, Bound::Below(f32::NEG_INFINITY));
        let expected = Options { most: Some(f64::INFINITY), bounds, names: [(1, 'a')].into() };
        assert_eq!(parse::<Options>(json).unwrap(), expected);
    }
}
