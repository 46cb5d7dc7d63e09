//! Pictures of automata, as SVG and for Graphviz. `docs/pictures.md` says how to read them.
//!
//! A picture goes through three forms: the states and transitions to show, a diagram with the text of
//! each label, and a layout with the place of everything.
//!
//! An arrow is *cut* if it ends right after its label, at a *copy* of its target: a dashed circle with the
//! target's name. That spares a crowded picture its long edges.
//!
//! ```
//! use alma_core::draw::{Picture, Style};
//! use alma_core::format::{Text, ba};
//!
//! let nba = ba::read(&Text::new("example", "0,p->p \n 1,p->p \n 2,p->p \n x,p->q \n x,q->q \n q"))?;
//! let drawing = Picture::of_buchi(&nba).drawn(&Style::default(), &Default::default())?;
//! assert!(drawing.svg.contains(">0-2<") && drawing.note.is_none());
//! # Ok::<(), alma_core::Error>(())
//! ```

mod diagram;
mod graph;
mod graphviz;
mod labels;
mod layout;
mod machine;
mod matrices;
mod near_start;
mod outputs;
mod picture;
mod style;
mod svg;
mod text;

pub use outputs::{Fold, MachinePicture};
pub use picture::{Drawing, Picture};
pub use style::{Style, View};
