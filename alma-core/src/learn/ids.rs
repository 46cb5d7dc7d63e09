//! The four kinds of index in an observation table, as types of their own so that they cannot be mixed up.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(transparent)]
        pub(crate) struct $name(pub u32);

        impl $name {
            #[inline]
            pub fn new(index: usize) -> Self {
                debug_assert!(u32::try_from(index).is_ok());
                Self(index as u32)
            }

            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A row of the Hankel matrix: a node in its trie of prefixes. Older prefixes have smaller ids.
    PrefixId
}

id! {
    /// A column of the Hankel matrix: a node in its trie of suffixes. It need not be in the table.
    SuffixId
}

id! {
    /// A state of the hypothesis: the place of its access word in the basis, and of its bit in a vector.
    StateId
}

id! {
    /// A frontier word's row among the table's coordinates. When the word moves to the basis, another
    /// takes over its id.
    FrontierId
}

impl PrefixId {
    /// ε.
    pub const EMPTY: Self = Self(0);
}

impl SuffixId {
    /// ε.
    pub const EMPTY: Self = Self(0);
}

impl StateId {
    /// The state whose access word is ε.
    pub const INITIAL: Self = Self(0);
}
