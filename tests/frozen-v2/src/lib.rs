//! A Moore machine that says whether the number of `x` is even, through every entry point of ABI version 2.
#![allow(dead_code)]

mod abi {
    pub mod v1;
    pub mod v2;
}

use abi::v1::{Created, Failure, Handle, Host, Offered};
use abi::v2::{Plugin, PluginRef};
use abi_stable::prefix_type::PrefixTypeTrait;
use abi_stable::std_types::{ROk, RResult, RSome, RStr, RString};

const MODEL: &str = r#"digraph {
    s0 [label="s0|is even", shape=record];
    s1 [label="s1|odd", shape=record];
    __start0 -> s0;
    s0 -> s0 [label="y"];
    s0 -> s1 [label="x"];
    s1 -> s1 [label="y"];
    s1 -> s0 [label="x"];
}"#;

#[abi_stable::export_root_module]
fn root() -> PluginRef {
    Plugin { identity, create, reset, step, model, destroy }.leak_into_prefix()
}

extern "C" fn identity() -> RString {
    r#"{"name": "frozen", "version": "2.0.0", "options": ["greeting"]}"#.into()
}

extern "C" fn create(options: RStr<'_>, setup: RStr<'_>, host: Host) -> RResult<Created, Failure> {
    let keys = ["alphabet", "machine", "output_bits", "folder", "seed", "threads"];
    assert!(keys.iter().all(|key| setup.contains(&format!("\"{key}\":"))) && !(host.should_stop)());
    (host.log)(2, options);
    let description = r#"{"alphabet": ["x", "y"], "machine": "moore", "output_bits": null}"#;
    let is_odd: *mut bool = Box::into_raw(Box::new(false));
    ROk(Created { handle: Handle(is_odd.cast()), description: description.into() })
}

unsafe extern "C" fn reset(handle: Handle, output: &mut RString) -> RResult<(), Failure> {
    unsafe { *handle.0.cast() = false };
    output.push_str("is even");
    ROk(())
}

unsafe extern "C" fn step(handle: Handle, letter: u32, output: &mut RString) -> RResult<(), Failure> {
    let is_odd: &mut bool = unsafe { &mut *handle.0.cast() };
    *is_odd ^= letter == 0;
    output.push_str(if *is_odd { "odd" } else { "is even" });
    ROk(())
}

extern "C" fn model(_: Handle) -> Offered<RString> {
    ROk(RSome(MODEL.into()))
}

unsafe extern "C" fn destroy(handle: Handle) -> RResult<(), Failure> {
    drop(unsafe { Box::<bool>::from_raw(handle.0.cast()) });
    ROk(())
}
