//! The `m2ma` oracle as a shared library. It is written in `alma-oracles`, which the host links too.

alma_plugin_api::export_oracle!(new = alma_oracles::M2maFile::open, name = "m2ma");
