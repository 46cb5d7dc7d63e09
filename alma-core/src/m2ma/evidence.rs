//! How sure it is that a model has the language of its source: proven, only tested, or not even that.

/// What stands behind a model, from the strongest to the weakest. What is computed from several
/// models has the [`max`](Ord::max) of theirs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Evidence {
    /// It is proven to have the language of its source.
    Exact,
    /// Nothing is known: it was written by hand or by another program.
    #[default]
    Unstated,
    /// It passed tests, and may be wrong on other words.
    Tested,
    /// Its run did not finish.
    Unfinished,
}

impl Evidence {
    /// The word that files hold.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Exact => Some("exact"),
            Self::Unstated => None,
            Self::Tested => Some("tested"),
            Self::Unfinished => Some("unfinished"),
        }
    }

    /// The inverse of [`name`](Self::name). A word of a later version promises no more than tests do.
    pub fn named(name: Option<&str>) -> Self {
        let known = [Self::Exact, Self::Unstated, Self::Unfinished];
        known.into_iter().find(|evidence| evidence.name() == name).unwrap_or(Self::Tested)
    }

    /// Whether the model is known not to be proven.
    pub fn is_approximate(self) -> bool {
        self >= Self::Tested
    }
}
