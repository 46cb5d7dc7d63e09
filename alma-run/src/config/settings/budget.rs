//! The key `budget`: a number of words, or a time.

use std::fmt;
use std::time::Duration;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use toml::Value;

use crate::output::count::counted;

/// The names of the units of time with their seconds, the longest unit first. The first name is the one written.
const UNITS: [(&[&str], f64); 5] = [
    (&["d", "day", "days"], 86_400.0),
    (&["h", "hour", "hours"], 3600.0),
    (&["min", "m", "minute", "minutes"], 60.0),
    (&["s", "sec", "second", "seconds"], 1.0),
    (&["ms"], 0.001),
];
/// A hundred years, which every clock can add to the present.
pub(super) const MAX_SECONDS: f64 = 3e9;

/// The most that a whole run may cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Budget {
    /// Words that reach the oracle, which for a machine are its resets.
    Words(u64),
    /// Time on the clock.
    Time(Duration),
}

impl Budget {
    fn of_words(words: f64) -> Option<Self> {
        (words >= 1.0 && words.fract() == 0.0).then_some(Self::Words(words as u64))
    }

    fn parse(text: &str) -> Option<Self> {
        let number = text.trim().trim_end_matches(char::is_alphabetic);
        let unit = &text.trim()[number.len()..];
        let number: f64 = number.trim().replace('_', "").parse().ok()?;
        if unit.is_empty() {
            return Self::of_words(number);
        }
        let (_, unit_seconds) = UNITS.iter().find(|(names, _)| names.contains(&unit))?;
        let seconds = number * unit_seconds;
        (1e-9..=MAX_SECONDS).contains(&seconds).then(|| Self::Time(Duration::from_secs_f64(seconds)))
    }
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Words(words) => f.write_str(&counted(*words, "word", "words")),
            Self::Time(time) => {
                let seconds = time.as_secs_f64();
                match UNITS.iter().find(|&&(_, unit)| unit >= 1.0 && seconds % unit == 0.0) {
                    Some((names, unit)) => write!(f, "{}{}", seconds / unit, names[0]),
                    None => write!(f, "{seconds}s"),
                }
            }
        }
    }
}

impl Serialize for Budget {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Words(words) => serializer.serialize_u64(*words),
            Self::Time(_) => serializer.collect_str(self),
        }
    }
}

impl<'de> Deserialize<'de> for Budget {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        let budget = match &value {
            Value::Integer(words) => Self::of_words(*words as f64),
            Value::Float(words) => Self::of_words(*words),
            Value::String(text) => Self::parse(text),
            _ => None,
        };
        budget.ok_or_else(|| {
            D::Error::custom(format!(
                "expected a number of words such as 20000, or a time such as \"90s\", \"10min\" or \"2h\", \
                 and not {value}"
            ))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_and_times_are_read_and_all_else_is_refused() {
        let good = [
            ("20000", "20,000 words"),
            ("2e3", "2,000 words"),
            ("90s", "90s"),
            (" 1.5 h", "90min"),
            ("250ms", "0.25s"),
        ];
        for (text, shown) in good {
            assert_eq!(Budget::parse(text).unwrap().to_string(), shown);
        }
        for text in
            ["", "0", "-5", "1.5", "0s", "-1h", "s", "10k", "inf", "nans", "1e99h", "1h30min", "1,000"]
        {
            assert_eq!(Budget::parse(text), None, "{text}");
        }
    }
}
