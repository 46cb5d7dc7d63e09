//! Version 1 of the ABI. **Frozen**: any change here makes new hosts refuse compiled plugins.
//!
//! Later needs go into a module `v2`, which the host then tries first.
#![allow(non_local_definitions, missing_docs, clippy::undocumented_unsafe_blocks)]

use abi_stable::StableAbi;
use abi_stable::library::RootModule;
use abi_stable::sabi_types::VersionStrings;
use abi_stable::std_types::{ROption, RResult, RSlice, RStr, RString, RVec};

/// The entry points. The `unsafe` ones take a handle from `create` that is not yet destroyed, from
/// one thread at a time. None of them unwinds.
#[repr(C)]
#[derive(StableAbi)]
#[sabi(kind(Prefix(prefix_ref = PluginRef)))]
pub struct Plugin {
    /// An `Identity` as JSON.
    pub identity: extern "C" fn() -> RString,
    /// Takes the options and a `Setup`, both as JSON.
    pub create: extern "C" fn(RStr<'_>, RStr<'_>, Host) -> RResult<Created, Failure>,
    pub member: unsafe extern "C" fn(Handle, RSlice<'_, u32>) -> RResult<bool, Failure>,
    /// Takes the letters of all words, and where each word ends.
    pub members: unsafe extern "C" fn(Handle, RSlice<'_, u32>, RSlice<'_, usize>) -> Offered<RVec<bool>>,
    pub block: unsafe extern "C" fn(Handle, Block<'_>) -> Offered<RVec<u64>>,
    pub model: unsafe extern "C" fn(Handle) -> Offered<Model>,
    pub counterexample: unsafe extern "C" fn(Handle, Model) -> Offered<Verdict>,
    #[sabi(last_prefix_field)]
    pub destroy: unsafe extern "C" fn(Handle) -> RResult<(), Failure>,
}

impl RootModule for PluginRef {
    abi_stable::declare_root_module_statics! {PluginRef}
    const BASE_NAME: &'static str = "alma_plugin";
    const NAME: &'static str = "alma_plugin";
    const VERSION_STRINGS: VersionStrings = VersionStrings::new("1.0.0");
}

/// The result of an optional call: none if the oracle lacks the ability.
pub type Offered<T> = RResult<ROption<T>, Failure>;

#[repr(C)]
#[derive(Clone, Copy, StableAbi)]
pub struct Handle(pub *mut u8);

#[repr(C)]
#[derive(Clone, Copy, StableAbi)]
pub struct Host {
    /// Takes a level, from 1 for errors to 5 for traces.
    pub log: extern "C" fn(u8, RStr<'_>),
    /// The highest level that the host shows.
    pub log_level: u8,
    pub should_stop: extern "C" fn() -> bool,
}

#[repr(C)]
#[derive(StableAbi)]
pub struct Created {
    pub handle: Handle,
    /// A `Description` as JSON.
    pub description: RString,
}

#[repr(C)]
#[derive(Debug, StableAbi)]
pub struct Failure {
    pub cause: Cause,
    pub message: RString,
    /// The option at fault; empty if none is.
    pub option: RString,
}

#[repr(u8)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, StableAbi)]
pub enum Cause {
    Error,
    Panic,
    Settings,
    Limit,
}

#[repr(C)]
#[derive(StableAbi)]
pub struct Block<'a> {
    pub table: u64,
    pub prefixes: RSlice<'a, [u32; 2]>,
    pub suffixes: RSlice<'a, [u32; 2]>,
    pub rows: RSlice<'a, u32>,
    pub columns: RSlice<'a, u32>,
}

#[repr(C)]
#[derive(StableAbi)]
pub struct Model {
    pub dimension: usize,
    pub initial: RVec<u64>,
    pub finals: RVec<u64>,
    pub matrices: RVec<Matrix>,
    pub matrix_of: RVec<u32>,
}

#[repr(u8)]
#[derive(StableAbi)]
pub enum Matrix {
    Packed(RVec<u64>),
    Sparse(RVec<RVec<u32>>),
}

#[repr(u8)]
#[derive(StableAbi)]
pub enum Verdict {
    Counterexample(RVec<u32>),
    Equivalent,
    NoneFound,
}
