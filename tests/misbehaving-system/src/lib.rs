//! A Mealy machine with the fault that `oracle.fault` names. Without one, it is a buffer of three
//! items. Most faults strike at a `put` into the full buffer.

use std::time::Duration;

use alma_plugin_api::{Description, MealySystem, Result, export_system, serde};

const CAPACITY: usize = 3;

#[derive(Default, serde::Deserialize)]
#[serde(crate = "alma_plugin_api::serde", default)]
struct Misbehaving {
    fault: String,
    #[serde(skip)]
    items: usize,
}

impl MealySystem for Misbehaving {
    type Output = &'static str;

    fn describe(&self) -> Description {
        Description::with_alphabet(["put", "take"])
    }

    fn reset(&mut self) -> Result<()> {
        match self.fault.as_str() {
            "failing-reset" => return Err("the switch is stuck".into()),
            "no-reset" => {}
            _ => self.items = 0,
        }
        Ok(())
    }

    fn step(&mut self, letter: &str) -> Result<Self::Output> {
        if self.fault == "slow" {
            std::thread::sleep(Duration::from_millis(20));
        }
        match letter {
            "put" if self.items == CAPACITY => return self.overflow(),
            "put" => self.items += 1,
            _ if self.items == 0 => return Ok("no item"),
            _ => self.items -= 1,
        }
        Ok("ok")
    }

    fn model(&mut self) -> Result<Option<String>> {
        let model = match self.fault.as_str() {
            "wrong-model" => {
                r#"digraph { __start0 -> s; s -> s [label="put/ok"]; s -> s [label="take/ok"] }"#
            }
            "foreign-model" => r#"digraph { __start0 -> s; s -> s [label="push/ok"] }"#,
            _ => return Ok(None),
        };
        Ok(Some(model.into()))
    }
}

impl Misbehaving {
    fn overflow(&self) -> Result<&'static str> {
        match self.fault.as_str() {
            "error" => return Err("the sensor is unplugged".into()),
            "panic" => panic!("out of cheese"),
            "abort" => std::process::abort(),
            "hang" => std::thread::sleep(Duration::from_secs(600)),
            _ => {}
        }
        Ok("full")
    }
}

export_system!(Misbehaving);
