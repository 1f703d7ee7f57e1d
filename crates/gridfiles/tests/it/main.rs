//! Tests that span the formats: golden and released files, other programs' files, and damage.

mod damage;
mod exercise;
mod golden;
mod handles;
mod killed;
mod outside;
mod published;
mod released;
#[path = "../../../gridfiles-convert/tests/it/support.rs"]
mod support;
