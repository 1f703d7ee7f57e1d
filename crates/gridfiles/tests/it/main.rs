//! Tests that span the formats: golden files, other programs' files, and damage.
#![cfg(feature = "convert")]

mod arrays;
mod damage;
mod exercise;
mod golden;
mod outside;
mod published;
mod support;
