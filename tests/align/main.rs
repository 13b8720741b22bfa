//! Alignment: known answers, properties against the textbook recurrence, and refusals.

mod batch;
mod cases;
mod co_optimal;
mod every_path;
mod harness;
mod matrices;
mod naive;
mod output;
mod presets;
mod properties;
mod refusals;
#[path = "../support/mod.rs"]
mod support;

use harness::*;
