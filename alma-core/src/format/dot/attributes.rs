//! The attributes of nodes and edges that matter to an automaton. Colours, fonts and sizes do not.

use std::num::NonZeroU32;
use std::ops::Index;

use rustc_hash::FxHashMap;

use super::tokens::Id;

/// Any value but a label is a keyword or a short list of them. A longer one is ignored, so that looking
/// at a value that a million edges share takes no time.
const MAX_KEYWORD_BYTES: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Label,
    /// `xlabel`, which is drawn beside the node or edge.
    ExternalLabel,
    Shape,
    Peripheries,
    Style,
    Direction,
    Arrowhead,
    Arrowtail,
    /// This and the next mean nothing to Graphviz, but tools and people write them.
    Initial,
    Accepting,
}

const KEYS: usize = Key::Accepting as usize + 1;

impl Key {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "label" => Self::Label,
            "xlabel" => Self::ExternalLabel,
            "shape" => Self::Shape,
            "peripheries" => Self::Peripheries,
            "style" => Self::Style,
            "dir" => Self::Direction,
            "arrowhead" => Self::Arrowhead,
            "arrowtail" => Self::Arrowtail,
            "initial" | "start" | "is_start" | "is_initial" | "isInitial" => Self::Initial,
            "accepting" | "accept" | "final" | "is_final" | "is_accepting" | "isAccepting" => Self::Accepting,
            _ => return None,
        })
    }
}

/// A place in [`Values`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ValueId(NonZeroU32);

/// The distinct values of a file's attributes.
#[derive(Default)]
pub struct Values<'a> {
    in_order: Vec<Id<'a>>,
    ids: FxHashMap<Id<'a>, ValueId>,
}

impl<'a> Values<'a> {
    fn id_of(&mut self, value: Id<'a>) -> ValueId {
        *self.ids.entry(value).or_insert_with_key(|value| {
            let id = ValueId(NonZeroU32::MIN.saturating_add(self.in_order.len() as u32));
            self.in_order.push(value.clone());
            id
        })
    }

    /// An attribute's text. To Graphviz, one that is not set is the same as an empty one.
    pub fn text(&self, attributes: &Attributes, key: Key) -> &str {
        attributes.get(key).map_or("", |value| self[value].text.trim())
    }
}

impl<'a> Index<ValueId> for Values<'a> {
    type Output = Id<'a>;

    fn index(&self, id: ValueId) -> &Id<'a> {
        &self.in_order[id.0.get() as usize - 1]
    }
}

/// A value for each key that has been set.
#[derive(Clone, Copy, Default)]
pub struct Attributes([Option<ValueId>; KEYS]);

impl Attributes {
    pub fn get(&self, key: Key) -> Option<ValueId> {
        self.0[key as usize]
    }

    /// Sets an attribute, if it is one that matters.
    pub fn set<'a>(&mut self, name: &str, value: Id<'a>, values: &mut Values<'a>) {
        let Some(key) = Key::named(name) else { return };
        if matches!(key, Key::Label | Key::ExternalLabel) || value.text.len() <= MAX_KEYWORD_BYTES {
            self.0[key as usize] = Some(values.id_of(value));
        }
    }

    /// These attributes, but for those that `later` sets.
    pub fn overridden_by(&self, later: &Self) -> Self {
        Self(std::array::from_fn(|key| later.0[key].or(self.0[key])))
    }
}
