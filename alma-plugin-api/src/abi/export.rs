//! The plugin's side of the boundary: entry points that call an [`Oracle`] and catch its panics.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use abi_stable::prefix_type::PrefixTypeTrait;
use abi_stable::std_types::{RResult, RSlice, RStr, RString, RVec};
use serde::de::DeserializeOwned;

use super::v1::{self, Failure, Handle, Offered};
use super::{Identity, options};
use crate::error::Cause;
use crate::oracle::Lassos;
use crate::{Batch, Block, Error, LassoOracle, Oracle, Result, Setup, Verdict, Word};

/// What the export macro writes for a plugin.
pub trait Factory {
    /// The plugin's identity.
    fn identity() -> Identity;
    /// An oracle, from its options as JSON.
    fn create(options: &str, setup: &Setup) -> Result<Box<dyn Oracle>>;
}

/// Either kind of oracle. The parameter only keeps the two implementations apart.
pub trait AnyOracle<const LASSO: bool> {
    /// The oracle, for finite words.
    fn boxed(self) -> Box<dyn Oracle>;
}

impl<T: Oracle + 'static> AnyOracle<false> for T {
    fn boxed(self) -> Box<dyn Oracle> {
        Box::new(self)
    }
}

impl<T: LassoOracle + 'static> AnyOracle<true> for T {
    fn boxed(self) -> Box<dyn Oracle> {
        Box::new(Lassos(self))
    }
}

/// The constructor of an oracle that is its own options.
pub fn options_as_oracle<T>(options: T, _: &Setup) -> Result<T> {
    Ok(options)
}

/// The identity of a plugin with this constructor.
pub fn identity<O: DeserializeOwned, T>(
    name: &str,
    version: &str,
    _: fn(O, &Setup) -> Result<T>,
) -> Identity {
    let options = options::keys::<O>().map(|keys| keys.iter().map(|&key| key.into()).collect());
    Identity { name: name.into(), version: version.into(), options }
}

/// Calls a constructor.
pub fn construct<O: DeserializeOwned, T: AnyOracle<LASSO>, const LASSO: bool>(
    new: fn(O, &Setup) -> Result<T>,
    options: &str,
    setup: &Setup,
) -> Result<Box<dyn Oracle>> {
    Ok(new(options::parse(options)?, setup)?.boxed())
}

/// The entry points of a plugin.
pub fn entry_points<F: Factory>() -> v1::PluginRef {
    let (identity, create) = (identity_as_json::<F> as _, create::<F> as _);
    v1::Plugin { identity, create, member, members, block, model, counterexample, destroy }.leak_into_prefix()
}

static HOST: OnceLock<v1::Host> = OnceLock::new();

struct Forwarder;

impl log::Log for Forwarder {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.level() <= log::max_level()
    }

    fn log(&self, record: &log::Record) {
        if let Some(host) = HOST.get() {
            (host.log)(record.level() as u8, record.args().to_string().as_str().into());
        }
    }

    fn flush(&self) {}
}

/// Lets the plugin see the host's stop flag, and write to its log.
pub(super) fn connect(host: v1::Host) {
    crate::stop::connect(host.should_stop);
    // A built-in oracle shares the host's logger, which is set already.
    if HOST.set(host).is_ok() && log::set_logger(&Forwarder).is_ok() {
        log::set_max_level(
            log::LevelFilter::iter().nth(host.log_level.into()).unwrap_or(log::LevelFilter::Trace),
        );
    }
}

struct Instance {
    oracle: Box<dyn Oracle>,
    alphabet: Vec<String>,
}

/// A panic must not cross the boundary, where it would abort the process.
#[inline]
pub(super) fn guarded<T>(call: impl FnOnce() -> Result<T>) -> RResult<T, Failure> {
    let result = catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|payload| {
        let message =
            payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        let error = Error::new(Cause::Panic, message.unwrap_or("no message"));
        // Dropping the payload could panic again.
        std::mem::forget(payload);
        Err(error)
    });
    result.map_err(failure).into()
}

fn failure(Error { cause, message, option }: Error) -> Failure {
    let cause = match cause {
        Cause::Error => v1::Cause::Error,
        Cause::Panic => v1::Cause::Panic,
        Cause::Settings => v1::Cause::Settings,
        Cause::Limit => v1::Cause::Limit,
    };
    Failure { cause, message: message.into(), option: option.into() }
}

/// # Safety
///
/// The handle is as [`v1::Plugin`] demands.
#[inline]
unsafe fn call<T>(
    handle: Handle,
    method: impl FnOnce(&mut dyn Oracle, &[String]) -> Result<T>,
) -> RResult<T, Failure> {
    // SAFETY: `create` made the handle from a box, and nothing else uses it during this call.
    let instance = unsafe { &mut *handle.0.cast::<Instance>() };
    guarded(|| method(&mut *instance.oracle, &instance.alphabet))
}

extern "C" fn identity_as_json<F: Factory>() -> RString {
    guarded(|| Ok(serde_json::to_string(&F::identity())?)).unwrap_or_default().into()
}

extern "C" fn create<F: Factory>(
    options: RStr<'_>,
    setup: RStr<'_>,
    host: v1::Host,
) -> RResult<v1::Created, Failure> {
    connect(host);
    guarded(|| {
        let setup: Setup = serde_json::from_str(&setup)?;
        let oracle = F::create(&options, &setup)?;
        let description = oracle.describe();
        let mut alphabet = description.alphabet.clone().or(setup.alphabet).unwrap_or_default();
        if description.lasso || setup.lasso {
            alphabet.push("$".into());
        }
        let description = serde_json::to_string(&description)?.into();
        Ok(v1::Created {
            handle: Handle(Box::into_raw(Box::new(Instance { oracle, alphabet })).cast()),
            description,
        })
    })
}

unsafe extern "C" fn member(handle: Handle, word: RSlice<'_, u32>) -> RResult<bool, Failure> {
    // SAFETY: the host vouches for the handle.
    unsafe { call(handle, |oracle, alphabet| oracle.member(Word::new(&word, alphabet))) }
}

unsafe extern "C" fn members(
    handle: Handle,
    letters: RSlice<'_, u32>,
    ends: RSlice<'_, usize>,
) -> Offered<RVec<bool>> {
    let method = |oracle: &mut dyn Oracle, alphabet: &[String]| {
        Ok(oracle.members(Batch { all: Word::new(&letters, alphabet), ends: &ends })?.map(Into::into).into())
    };
    // SAFETY: the host vouches for the handle.
    unsafe { call(handle, method) }
}

unsafe extern "C" fn block(handle: Handle, block: v1::Block<'_>) -> Offered<RVec<u64>> {
    let v1::Block { table, prefixes, suffixes, rows, columns } = block;
    let block = Block { table, prefixes: &prefixes, suffixes: &suffixes, rows: &rows, columns: &columns };
    // SAFETY: the host vouches for the handle.
    unsafe { call(handle, |oracle, _| Ok(oracle.block(block)?.map(|cells| cells.0.into()).into())) }
}

unsafe extern "C" fn model(handle: Handle) -> Offered<v1::Model> {
    // SAFETY: the host vouches for the handle.
    unsafe { call(handle, |oracle, _| Ok(oracle.model()?.map(Into::into).into())) }
}

unsafe extern "C" fn counterexample(handle: Handle, hypothesis: v1::Model) -> Offered<v1::Verdict> {
    let export = |verdict| match verdict {
        Verdict::Counterexample(word) => v1::Verdict::Counterexample(word.into()),
        Verdict::Equivalent => v1::Verdict::Equivalent,
        Verdict::NoneFound => v1::Verdict::NoneFound,
    };
    // SAFETY: the host vouches for the handle.
    unsafe { call(handle, |oracle, _| Ok(oracle.counterexample(&hypothesis.into())?.map(export).into())) }
}

unsafe extern "C" fn destroy(handle: Handle) -> RResult<(), Failure> {
    // SAFETY: `create` made the handle from a box, and the host never uses it again.
    let instance = unsafe { Box::from_raw(handle.0.cast::<Instance>()) };
    guarded(|| {
        drop(instance);
        Ok(())
    })
}
