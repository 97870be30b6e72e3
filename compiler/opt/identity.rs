//! Tells each variable whether the program could see that its value had been copied. See `ir::Identity`.

use super::flow::{self, Facts, Trust, View};
use crate::ir::*;

pub fn run(program: &mut Program) {
    let flow = flow::analyse(program, Trust::Shapes);
    for (function, id) in program.functions.iter_mut().zip((0..).map(FuncId)) {
        for (var, number) in function.vars.iter_mut().zip((0..).map(VarId)) {
            let facts = flow.of(View::Whole, id, number);
            var.identity = Identity {
                of_float: facts.contains(Facts::SEEN_FLOAT),
                of_block: facts.contains(Facts::SEEN_BLOCK),
                of_parts: facts.intersects(Facts::HOLDS_SEEN | Facts::EXPOSED),
            };
        }
    }
}
