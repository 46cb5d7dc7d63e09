//! Reading an oracle's options, and finding out which it has.

use serde::de::{self, DeserializeOwned, Visitor};

use crate::{Error, Result};

/// The keys of a struct; `None` for any other type.
pub fn keys<T: DeserializeOwned>() -> Option<&'static [&'static str]> {
    let mut keys = None;
    // The probe always fails, once it has been told the keys.
    let _ = T::deserialize(Probe(&mut keys));
    keys
}

pub fn parse<T: DeserializeOwned>(json: &str) -> Result<T> {
    let table: serde_json::Value = serde_json::from_str(json)?;
    // A type without fields does not read from an empty table.
    if let (Some([]), Ok(unit)) = (keys::<T>(), T::deserialize(serde_json::Value::Null)) {
        return Ok(unit);
    }
    serde_path_to_error::deserialize(table).map_err(|error| match error.path().iter().next() {
        Some(serde_path_to_error::Segment::Map { key }) => Error::option(key, error.inner()),
        _ => Error::settings(format!("its [oracle] table is incomplete: {}", error.inner())),
    })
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
