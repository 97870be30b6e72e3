//! Finds whether the program can be interrupted, and whether it has backtraces. Lowering provides for both, and what
//! the program cannot reach is taken out again here, so that it costs nothing.

use super::reach;
use crate::ir::*;
use smallvec::smallvec;

/// `program.modes.reports_backtrace` is already set if the command line asks for it.
pub fn choose(program: &mut Program) {
    let services = reach::services(program);
    program.modes.polls = program.modes.threads || services.iter().any(|service| service.interrupts());
    if program.modes.threads {
        for external in &mut program.externals {
            external.let_others_run();
        }
    }
    program.modes.backtraces = program.modes.reports_backtrace
        || services.iter().any(|service| matches!(service, Service::RecordsBacktraces | Service::ReadsCalls));
    let (modes, externals) = (program.modes, &program.externals);
    for function in program.functions.iter_mut().filter(|function| !function.blocks.is_empty()) {
        if !modes.polls {
            remove_polls(function);
        }
        for block in &mut function.blocks {
            block.stmts.retain(|stmt| modes.backtraces || !matches!(stmt.op, Op::Raising(_)));
            for stmt in &mut block.stmts {
                let Op::External(id) = stmt.op else { continue };
                let answer = match externals[id].service() {
                    Some(Service::HasBacktraces) => modes.backtraces,
                    Some(Service::ReportsBacktrace) => modes.reports_backtrace,
                    Some(Service::OwnLayout) => false,
                    _ => continue,
                };
                (stmt.op, stmt.args) = (Op::Copy(Rep::Value), smallvec![Atom::bool(answer)]);
            }
            if block.tail_call().is_some()
                && !function.once
                && let Some(call) = block.stmts.last_mut()
            {
                call.site.definition = None;
            }
        }
    }
}

pub fn starts_threads(program: &Program) -> bool {
    let starts = |external: &External| external.service() == Some(Service::StartsThreads);
    program.externals.iter().any(starts) && reach::services(program).contains(&Service::StartsThreads)
}

pub fn remove_polls(function: &mut Function) {
    let mut had_handler = false;
    for block in &mut function.blocks {
        block.stmts.retain(|stmt| stmt.op != Op::Poll);
        if let End::Invoke { op: Op::Poll, next, .. } = block.end {
            (block.end, had_handler) = (End::Jump(next, Atoms::new()), true);
        }
    }
    if had_handler {
        graph::tidy(function);
    }
}
