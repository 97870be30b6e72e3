//! Tests of the `mlc` command, as a user runs it.

mod cache;
mod command_line;
mod cost;
mod editor;
mod files;
mod limits;
mod manual;
mod matching;
mod messages;
mod programs;
mod projects;
mod reach;
mod support;
mod targets;
