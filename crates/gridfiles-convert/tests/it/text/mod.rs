//! The text formats: tables, edge lists, Matrix Market, DOT and JSON.

mod advice;
mod distances;
mod edges;
mod encodings;
mod escaping;
mod generated;
mod limits;
mod matrix_market;
mod round_trip;
mod rules;
mod support;
mod tables;
