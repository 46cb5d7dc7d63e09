//! The plugin's side of ABI version 2: entry points that call a system and catch its panics.

use std::fmt::Write;

use abi_stable::prefix_type::PrefixTypeTrait;
use abi_stable::std_types::{RResult, RStr, RString};
use serde::de::DeserializeOwned;

use super::export::{connect, guarded};
use super::v1::{self, Failure, Handle, Offered};
use super::{Identity, options, v2};
use crate::{Description, MealySystem, MooreSystem, Result, Setup};

/// What the export macro writes for a plugin.
pub trait Factory {
    /// The plugin's identity.
    fn identity() -> Identity;
    /// A system, from its options as JSON.
    fn create(options: &str, setup: &Setup) -> Result<Box<dyn DynSystem>>;
}

/// A system of either kind, whatever the type of its outputs.
pub trait DynSystem {
    /// It must name the `machine`.
    fn describe(&self) -> Description;
    /// A Moore machine writes its first output.
    fn reset(&mut self, output: &mut dyn Write) -> Result<()>;
    /// Takes a letter's place and its name, and writes its output.
    fn step(&mut self, index: u32, letter: &str, output: &mut dyn Write) -> Result<()>;
    /// The text of a file that holds the machine.
    fn model(&mut self) -> Result<Option<String>>;
}

struct Mealy<T>(T);

impl<T: MealySystem> DynSystem for Mealy<T> {
    fn describe(&self) -> Description {
        Description { machine: Some("mealy".into()), ..self.0.describe() }
    }

    fn reset(&mut self, _: &mut dyn Write) -> Result<()> {
        self.0.reset()
    }

    fn step(&mut self, _: u32, letter: &str, output: &mut dyn Write) -> Result<()> {
        Ok(write!(output, "{}", self.0.step(letter)?)?)
    }

    fn model(&mut self) -> Result<Option<String>> {
        self.0.model()
    }
}

struct Moore<T>(T);

impl<T: MooreSystem> DynSystem for Moore<T> {
    fn describe(&self) -> Description {
        Description { machine: Some("moore".into()), ..self.0.describe() }
    }

    fn reset(&mut self, output: &mut dyn Write) -> Result<()> {
        Ok(write!(output, "{}", self.0.reset()?)?)
    }

    fn step(&mut self, _: u32, letter: &str, output: &mut dyn Write) -> Result<()> {
        Ok(write!(output, "{}", self.0.step(letter)?)?)
    }

    fn model(&mut self) -> Result<Option<String>> {
        self.0.model()
    }
}

/// Anything that can be exported as a system. The parameter only keeps the implementations apart.
#[diagnostic::on_unimplemented(message = "`{Self}` implements neither `MealySystem` nor `MooreSystem`")]
pub trait AnySystem<const KIND: u8> {
    /// The system, with its type hidden.
    fn boxed(self) -> Box<dyn DynSystem>;
}

impl<T: MealySystem + 'static> AnySystem<0> for T {
    fn boxed(self) -> Box<dyn DynSystem> {
        Box::new(Mealy(self))
    }
}

impl<T: MooreSystem + 'static> AnySystem<1> for T {
    fn boxed(self) -> Box<dyn DynSystem> {
        Box::new(Moore(self))
    }
}

impl<T: DynSystem + 'static> AnySystem<2> for T {
    fn boxed(self) -> Box<dyn DynSystem> {
        Box::new(self)
    }
}

/// Calls a constructor.
pub fn construct<O: DeserializeOwned, T: AnySystem<KIND>, const KIND: u8>(
    new: fn(O, &Setup) -> Result<T>,
    options: &str,
    setup: &Setup,
) -> Result<Box<dyn DynSystem>> {
    Ok(new(options::parse(options)?, setup)?.boxed())
}

/// The entry points of a plugin.
pub fn entry_points<F: Factory>() -> v2::PluginRef {
    v2::Plugin { identity: identity::<F>, create: create::<F>, reset, step, model, destroy }
        .leak_into_prefix()
}

struct Instance {
    system: Box<dyn DynSystem>,
    alphabet: Vec<String>,
}

/// # Safety
///
/// The handle is as [`v2::Plugin`] demands.
unsafe fn call<T>(handle: Handle, method: impl FnOnce(&mut Instance) -> Result<T>) -> RResult<T, Failure> {
    // SAFETY: `create` made the handle from a box, and nothing else uses it during this call.
    let instance = unsafe { &mut *handle.0.cast::<Instance>() };
    guarded(|| method(instance))
}

extern "C" fn identity<F: Factory>() -> RString {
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
        let system = F::create(&options, &setup)?;
        let description = system.describe();
        let alphabet = description.alphabet.clone().or(setup.alphabet).unwrap_or_default();
        let description = serde_json::to_string(&description)?.into();
        let handle = Handle(Box::into_raw(Box::new(Instance { system, alphabet })).cast());
        Ok(v1::Created { handle, description })
    })
}

unsafe extern "C" fn reset(handle: Handle, output: &mut RString) -> RResult<(), Failure> {
    // SAFETY: the host vouches for the handle.
    unsafe { call(handle, |instance| instance.system.reset(output)) }
}

unsafe extern "C" fn step(handle: Handle, letter: u32, output: &mut RString) -> RResult<(), Failure> {
    let method =
        |instance: &mut Instance| instance.system.step(letter, &instance.alphabet[letter as usize], output);
    // SAFETY: the host vouches for the handle.
    unsafe { call(handle, method) }
}

unsafe extern "C" fn model(handle: Handle) -> Offered<RString> {
    // SAFETY: the host vouches for the handle.
    unsafe { call(handle, |instance| Ok(instance.system.model()?.map(Into::into).into())) }
}

unsafe extern "C" fn destroy(handle: Handle) -> RResult<(), Failure> {
    // SAFETY: `create` made the handle from a box, and the host never uses it again.
    let instance = unsafe { Box::from_raw(handle.0.cast::<Instance>()) };
    guarded(|| {
        drop(instance);
        Ok(())
    })
}
