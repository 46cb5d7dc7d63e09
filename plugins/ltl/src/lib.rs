//! The `ltl` oracle as a shared library. It is written in `alma-oracles`, which the host links too.

alma_plugin_api::export_oracle!(new = alma_oracles::LtlFormula::open, name = "ltl");
