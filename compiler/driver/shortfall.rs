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

pub fn describe(program: &ir::Program, level: u8) -> String {
    let left = program.functions.iter().zip(codegen::too_heavy(program, level)).filter(|(_, is_left)| *is_left);
    paragraph("a budget for specialising ran out, so some calls use the generic form of", &program.left_generic)
        + &paragraph("LLVM leaves unoptimised, for their size", &left.map(|(function, _)| function.name).collect())
}
