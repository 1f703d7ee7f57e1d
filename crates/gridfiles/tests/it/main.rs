//! Tests that span the formats: golden and released files, other programs' files, and damage.

mod arrays;
mod damage;
mod exercise;
mod front;
mod golden;
mod handles;
mod outside;
mod published;
mod released;
mod released_program;
mod support;
