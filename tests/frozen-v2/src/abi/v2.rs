//! Version 2 of the ABI, for systems with outputs. **Frozen**, like version 1, whose types it shares.
//!
//! A library exports one of the two. Its root module's major version says which.
#![allow(non_local_definitions, missing_docs, clippy::undocumented_unsafe_blocks)]

use abi_stable::StableAbi;
use abi_stable::library::RootModule;
use abi_stable::sabi_types::VersionStrings;
use abi_stable::std_types::{RResult, RStr, RString};

use super::v1::{Created, Failure, Handle, Host, Offered};

/// The entry points. The `unsafe` ones take a handle from `create` that is not yet destroyed, from
/// one thread at a time. None of them unwinds. An output is any text, and is not escaped.
#[repr(C)]
#[derive(StableAbi)]
#[sabi(kind(Prefix(prefix_ref = PluginRef)))]
pub struct Plugin {
    /// An `Identity` as JSON.
    pub identity: extern "C" fn() -> RString,
    /// Takes the options and a `Setup`, both as JSON. The `Description` must name the `machine`.
    pub create: extern "C" fn(RStr<'_>, RStr<'_>, Host) -> RResult<Created, Failure>,
    /// A Moore machine appends its first output to the string.
    pub reset: unsafe extern "C" fn(Handle, &mut RString) -> RResult<(), Failure>,
    /// Takes a letter's place in the alphabet, and appends its output to the string.
    pub step: unsafe extern "C" fn(Handle, u32, &mut RString) -> RResult<(), Failure>,
    /// The text of a file that holds the machine.
    pub model: unsafe extern "C" fn(Handle) -> Offered<RString>,
    #[sabi(last_prefix_field)]
    pub destroy: unsafe extern "C" fn(Handle) -> RResult<(), Failure>,
}

impl RootModule for PluginRef {
    abi_stable::declare_root_module_statics! {PluginRef}
    const BASE_NAME: &'static str = "alma_plugin";
    const NAME: &'static str = "alma_plugin";
    const VERSION_STRINGS: VersionStrings = VersionStrings::new("2.0.0");
}
