//! One system of a plugin of ABI version 2, behind safe methods.
#![allow(unsafe_code)]

use std::sync::Arc;

use abi_stable::std_types::RString;
use alma_core::Result;
use alma_core::machine::{MachineKind, output_name};
use alma_core::oracle::Steps;
use alma_core::words::Letter;
use alma_plugin_api::abi::v1::Handle;
use alma_plugin_api::abi::v2::PluginRef;
use alma_plugin_api::{Description, Setup};

use super::boundary::{self, Refusal, import, malformed};
use super::stopping;
use crate::control::stop::Stop;

/// One system of a plugin.
pub struct SystemInstance {
    /// Kept so that the plugin can see the flag.
    _stop: Arc<Stop>,
    entry_points: PluginRef,
    /// From `create`, until `close`. `&mut self` keeps calls from overlapping.
    handle: Option<Handle>,
    pub description: Description,
    kind: MachineKind,
    /// Where the plugin writes an output.
    output: RString,
}

impl SystemInstance {
    pub fn create(
        entry_points: PluginRef,
        options: &toml::Table,
        setup: &Setup,
        stop: &Stop,
    ) -> Result<Self, Refusal> {
        let stop = stopping::register(stop);
        let (handle, description) = boundary::create(entry_points.create(), options, setup, &stop)?;
        let Some(kind) = description.machine.as_deref().and_then(|name| name.parse().ok()) else {
            return Err(Refusal { error: malformed("no kind of machine"), option: String::new() });
        };
        Ok(Self {
            _stop: stop,
            entry_points,
            handle: Some(handle),
            description,
            kind,
            output: RString::new(),
        })
    }

    fn handle(&self) -> Handle {
        self.handle.expect("a closed system is not called")
    }

    /// The text of a file that holds the machine, if the plugin has one.
    pub fn model(&mut self) -> Result<Option<String>> {
        // SAFETY: the handle is live.
        let text = import(unsafe { self.entry_points.model()(self.handle()) }, "while building its model")?;
        Ok(text.into_option().map(String::from))
    }

    pub fn close(&mut self) -> Result<()> {
        let Some(handle) = self.handle.take() else { return Ok(()) };
        // SAFETY: the handle is live, and taking it keeps it from being used again.
        import(unsafe { self.entry_points.destroy()(handle) }, "when it was dropped")
    }
}

impl Steps for SystemInstance {
    fn reset(&mut self) -> Result<Option<String>> {
        self.output.clear();
        // SAFETY: the handle is live.
        import(unsafe { self.entry_points.reset()(self.handle(), &mut self.output) }, "in a reset")?;
        Ok((self.kind == MachineKind::Moore).then(|| output_name(&self.output)))
    }

    fn step(&mut self, letter: Letter) -> Result<String> {
        self.output.clear();
        // SAFETY: the handle is live.
        import(unsafe { self.entry_points.step()(self.handle(), letter.0, &mut self.output) }, "in a step")?;
        Ok(output_name(&self.output))
    }
}

impl Drop for SystemInstance {
    fn drop(&mut self) {
        // A run that gets here without closing has failed already, and says so.
        let _ = self.close();
    }
}
