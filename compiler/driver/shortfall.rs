//! What `--timings` says of the functions that were optimised less than they could be.

use crate::source::Symbol;
use crate::{codegen, ir};
use std::collections::BTreeSet;

const MOST_NAMED: usize = 20;

fn paragraph(heading: &str, functions: &BTreeSet<Symbol>) -> String {
    let named: String = functions.iter().take(MOST_NAMED).map(|name| format!("  {name}\n")).collect();
    match functions.len() {
        0 => String::new(),
        count if count <= MOST_NAMED => format!("{heading}:\n{named}"),
        count => format!("{heading}:\n{named}  and {} more\n", count - MOST_NAMED),
    }
}

pub fn describe(program: &ir::Program) -> String {
    // Code that runs once is left on purpose, and costs nothing.
    let left = program.functions.iter().zip(codegen::left_unoptimised(program));
    let is_missed = |function: &ir::Function| !function.once || ir::graph::has_loop(function);
    let left = left.filter(|(function, is_left)| *is_left && !function.blocks.is_empty() && is_missed(function));
    paragraph("a budget for specialising ran out, so some calls use the generic form of", &program.left_generic)
        + &paragraph(
            "LLVM leaves unoptimised, for their size or their number",
            &left.map(|(function, _)| function.name).collect(),
        )
}
