//! The words of even length over {x, y}, through every entry point of ABI version 1.
#![allow(dead_code)]

mod abi {
    pub mod v1;
}

use abi::v1::*;
use abi_stable::prefix_type::PrefixTypeTrait;
use abi_stable::rvec;
use abi_stable::std_types::{ROk, RResult, RSlice, RSome, RStr, RString, RVec};

#[cfg(not(any(feature = "other-abi", feature = "no-export")))]
#[abi_stable::export_root_module]
fn root() -> PluginRef {
    Plugin { identity, create, member, members, block, model, counterexample, destroy }.leak_into_prefix()
}

#[cfg(feature = "other-abi")]
mod other_abi;

extern "C" fn identity() -> RString {
    r#"{"name": "frozen", "version": "1.0.0", "options": ["greeting"]}"#.into()
}

extern "C" fn create(options: RStr<'_>, setup: RStr<'_>, host: Host) -> RResult<Created, Failure> {
    let keys = ["alphabet", "lasso", "folder", "seed", "threads", "max_states", "max_memory_mb"];
    assert!(keys.iter().all(|key| setup.contains(&format!("\"{key}\":"))) && !(host.should_stop)());
    (host.log)(2, options);
    let description = r#"{"alphabet": ["x", "y"], "lasso": false, "letter_classes": [0, 0], "tests": 77, "max_length": 9, "limit": 50}"#;
    ROk(Created { handle: Handle(std::ptr::null_mut()), description: description.into() })
}

extern "C" fn member(_: Handle, word: RSlice<'_, u32>) -> RResult<bool, Failure> {
    ROk(word.len() % 2 == 0)
}

extern "C" fn members(_: Handle, _: RSlice<'_, u32>, ends: RSlice<'_, usize>) -> Offered<RVec<bool>> {
    ROk(RSome([0].iter().chain(&*ends).zip(&*ends).map(|(start, end)| (end - start) % 2 == 0).collect()))
}

extern "C" fn block(_: Handle, block: Block<'_>) -> Offered<RVec<u64>> {
    fn is_odd(nodes: &[[u32; 2]], node: u32) -> bool {
        node != 0 && !is_odd(nodes, nodes[node as usize][0])
    }
    let word = |row, columns: &[u32]| {
        let is_even = |column| is_odd(&block.prefixes, row) == is_odd(&block.suffixes, column);
        columns.iter().enumerate().map(|(bit, &column)| u64::from(is_even(column)) << bit).sum()
    };
    ROk(RSome(block.rows.iter().flat_map(|&row| block.columns.chunks(64).map(move |columns| word(row, columns))).collect()))
}

extern "C" fn model(_: Handle) -> Offered<Model> {
    let matrices = rvec![Matrix::Packed(rvec![2, 1]), Matrix::Sparse(rvec![rvec![1], rvec![0]])];
    ROk(RSome(Model { dimension: 2, initial: rvec![1], finals: rvec![1], matrices, matrix_of: rvec![0, 1] }))
}

extern "C" fn counterexample(_: Handle, hypothesis: Model) -> Offered<Verdict> {
    ROk(RSome(if hypothesis.finals[0] == 0 { Verdict::Counterexample(rvec![0, 1]) } else { Verdict::NoneFound }))
}

extern "C" fn destroy(_: Handle) -> RResult<(), Failure> {
    ROk(())
}
