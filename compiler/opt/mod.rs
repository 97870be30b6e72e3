//! The optimiser: IR to IR.
//!
//! Specialising is only ever an optimisation. Any pass that is not marked as needed may be skipped.

mod arguments;
mod bounded_loops;
pub mod call_graph;
mod casts;
mod cells;
mod closures;
mod constant_fold;
mod dead_code;
mod early_checks;
mod equality;
mod expand;
mod fibers;
mod flat_cells;
mod flow;
mod fuse;
mod handlers;
mod identity;
mod joins;
mod knots;
mod layouts;
mod loops;
mod modes;
mod packing;
mod peel;
mod polls;
mod reach;
mod renew;
mod results;
mod shape_tests;
mod simplify;
mod sink;
mod ssa;
mod statics;
mod thread;

pub use closures::MOST_ARGUMENTS;
pub use layouts::shows_layouts;
pub use modes::starts_threads;
pub use reach::constants as live_constants;

use crate::ir::{self, Op, Program};
use simplify::Effort;

#[derive(Default)]
pub struct Options {
    pub level: u8,
    /// Leave out the bounds checks.
    pub unchecked: bool,
    /// Names of passes to leave out.
    pub skip: Vec<String>,
    /// Names of passes to print the IR after.
    pub dump: Vec<String>,
    pub verify: Verify,
}

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Verify {
    #[default]
    Nothing,
    /// Check the IR after every pass.
    Passes,
    /// And have the program test its shapes as it runs.
    Shapes,
}

#[derive(Clone, Copy, PartialEq)]
enum When {
    /// The code generator depends on it.
    Needed,
    Unoptimised,
    Optimised,
    Verified,
}

struct Pass(&'static str, When, fn(&mut Program));

const PASSES: &[Pass] = &[
    Pass("lower", When::Needed, |_| {}),
    // While each recursive group is still as it was written.
    Pass("knots", When::Needed, knots::run),
    // Until now shapes are only what the types claim.
    Pass("casts", When::Needed, casts::run),
    // The casts no longer hide which calls are tail calls.
    Pass("modes", When::Needed, modes::choose),
    // While each operation and each handler is still as it was lowered.
    Pass("only-handlers", When::Optimised, handlers::call_only_ones),
    // Finds direct calls, and leaves LLVM only what the program reaches.
    Pass("tidy", When::Unoptimised, |program| simplify::run(program, Effort::Tidy)),
    // Whatever unboxes asks this. It is found again where clones have made it finer, or there are many new variables.
    Pass("identity", When::Optimised, identity::run),
    // Functors and dictionaries go first: until then few calls are direct.
    Pass("specialise", When::Optimised, |program| simplify::run(program, Effort::Full)),
    // Now that most calls are direct, they can pass handlers on.
    Pass("handlers", When::Optimised, handlers::pass_down),
    // The cells that are left are those that escape.
    Pass("statics", When::Optimised, statics::run),
    // The closures that are left are those that escape.
    Pass("fuse", When::Optimised, fuse::run),
    Pass("identity", When::Optimised, identity::run),
    // Calls can now be counted.
    Pass("inline", When::Optimised, |program| simplify::run(program, Effort::Counted)),
    Pass("merge", When::Optimised, |program| simplify::run(program, Effort::Counted)),
    Pass("identity", When::Optimised, identity::run),
    // Inlining has shown which static cells are only read and written.
    Pass("flat-cells", When::Optimised, flat_cells::run),
    // Signatures change only for the calls that inlining left. The second round opens what the
    // first took out of tuples and closures.
    Pass("arguments", When::Optimised, arguments::run),
    Pass("results", When::Optimised, results::run),
    Pass("unwrap", When::Optimised, |program| simplify::run(program, Effort::Unwrapping)),
    Pass("identity", When::Optimised, identity::run),
    Pass("inner-arguments", When::Optimised, arguments::run),
    Pass("inner-results", When::Optimised, results::run),
    Pass("inner-unwrap", When::Optimised, |program| simplify::run(program, Effort::Unrolling)),
    // Dropping arguments has shown which handlers are never looked up.
    Pass("handler-cells", When::Needed, handlers::keep_in_cells),
    // No more will be learnt about types.
    Pass("equality", When::Optimised, equality::run),
    Pass("expand", When::Needed, expand::run),
    Pass("peel", When::Optimised, peel::run),
    Pass("clean", When::Optimised, |program| simplify::run(program, Effort::Local)),
    Pass("sink", When::Optimised, sink::run),
    // The calls that are left are those that will be made.
    Pass("polls", When::Needed, polls::run),
    // The loops that it takes have lost their polls.
    Pass("early-checks", When::Optimised, early_checks::run),
    Pass("shape-tests", When::Verified, shape_tests::run),
    // Late, since it hides which function a closure holds.
    Pass("closures", When::Needed, closures::convert),
    // Applying a closure in steps makes frames too.
    Pass("fibers", When::Needed, fibers::run),
    Pass("prune", When::Needed, reach::finish),
];

pub fn pass_names() -> Vec<&'static str> {
    let mut seen = rustc_hash::FxHashSet::default();
    PASSES.iter().map(|&Pass(name, ..)| name).filter(|&name| seen.insert(name)).collect()
}

/// Gives the dumps that were asked for, or the rule that a pass broke.
pub fn run(program: &mut Program, options: &Options) -> Result<String, String> {
    if options.unchecked {
        let operations = program.functions.iter_mut().flat_map(|f| &mut f.blocks).flat_map(|b| b.operations_mut());
        for (_, args) in operations.filter(|(op, _)| **op == Op::CheckBound) {
            args.copy_from_slice(&[ir::Atom::Int(0), ir::Atom::Int(1)]);
        }
    }
    let level = if options.level == 0 { When::Unoptimised } else { When::Optimised };
    let mut dumps = String::new();
    for &Pass(name, when, pass) in PASSES {
        let named = |names: &[String]| names.iter().any(|other| other == name);
        let is_wanted = match when {
            When::Needed => true,
            When::Verified => options.verify == Verify::Shapes,
            When::Unoptimised | When::Optimised => when == level && !named(&options.skip),
        };
        if is_wanted {
            pass(program);
            if options.verify >= Verify::Passes {
                ir::check::program(program).map_err(|fault| format!("after the pass `{name}`: {fault}"))?;
            }
        }
        if named(&options.dump) {
            dumps += &format!("-- after {name}\n{}\n", ir::print::program(program));
        }
    }
    Ok(dumps)
}
