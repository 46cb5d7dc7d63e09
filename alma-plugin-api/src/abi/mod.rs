//! The boundary between host and plugin. Authors never need this, and its Rust API may change.

pub mod export;
pub mod export_system;
mod options;
pub mod v1;
pub mod v2;

use serde::{Deserialize, Serialize};

use crate::{Matrix, Model};

/// What a plugin says about itself before any oracle is made.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Identity {
    /// The plugin's name.
    pub name: String,
    /// Its version.
    pub version: String,
    /// The keys of its `[oracle]` table; `None` if its type takes any.
    pub options: Option<Vec<String>>,
}

impl From<Model> for v1::Model {
    fn from(model: Model) -> Self {
        let matrix = |matrix| match matrix {
            Matrix::Packed(words) => v1::Matrix::Packed(words.into()),
            Matrix::Sparse(rows) => v1::Matrix::Sparse(rows.into_iter().map(Into::into).collect()),
        };
        Self {
            dimension: model.dimension,
            initial: model.initial.into(),
            finals: model.finals.into(),
            matrices: model.matrices.into_iter().map(matrix).collect(),
            matrix_of: model.matrix_of.into(),
        }
    }
}

impl From<v1::Model> for Model {
    fn from(model: v1::Model) -> Self {
        let matrix = |matrix| match matrix {
            v1::Matrix::Packed(words) => Matrix::Packed(words.into()),
            v1::Matrix::Sparse(rows) => Matrix::Sparse(rows.into_iter().map(Into::into).collect()),
        };
        Self {
            dimension: model.dimension,
            initial: model.initial.into(),
            finals: model.finals.into(),
            matrices: model.matrices.into_iter().map(matrix).collect(),
            matrix_of: model.matrix_of.into(),
        }
    }
}
