//! Finds whether the program can tell the library's layouts from OCaml's, which `Hashtbl`, `Buffer` and a few others
//! improve on.
//!
//! `Marshal` can, and so can a cast, with which other libraries reach into those types. Wherever the library counts on
//! its own layout of a block, it hands the block to `mlc_own_layout`, which does nothing.

use super::flow::{self, Facts, Trust, View};
use crate::ir::*;

/// For a program as it was lowered.
pub fn shows_layouts(program: &Program) -> bool {
    if program.externals.iter().any(External::marshals) {
        return true;
    }
    let mut blocks = Vec::new();
    for id in program.function_ids() {
        for (op, args) in program.functions[id].operations() {
            if matches!(*op, Op::External(external) if program.externals[external].service() == Some(Service::OwnLayout))
            {
                blocks.extend(args[0].var().map(|var| (id, var)));
            }
        }
    }
    let has_casts = || program.functions.iter().flat_map(Function::operations).any(|(op, _)| *op == Op::Cast);
    !blocks.is_empty() && has_casts() && {
        let flow = flow::analyse(program, Trust::Nothing);
        blocks.into_iter().any(|(id, var)| flow.of(View::Whole, id, var).contains(Facts::CAST))
    }
}
