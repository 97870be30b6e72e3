//! The table of places that backtraces are made of. `runtime-c/control/backtrace.c` reads it.
//!
//! An exception that leaves an operation tells the runtime the number of the operation's first entry. Each entry links
//! to that of the call which it was inlined at. A batch numbers its own entries from one, and adds where they start as
//! it tells the runtime, so that its code does not depend on the others.

use super::batch::Batch;
use super::llvm::{Memory, Word, built};
use super::share::{ROOT, Share};
use super::{Extent, Options};
use crate::ir::*;
use crate::source::Symbol;
use inkwell::module::Linkage;
use inkwell::{GlobalVisibility, IntPredicate};
use rustc_hash::FxHashMap;

/// The fields of `struct mlc_site`, but for the two offsets of its texts.
const NUMBERS: usize = 7;

struct Entry {
    numbers: [u32; NUMBERS],
    texts: [Symbol; 2],
}

#[derive(Default)]
pub struct Sites {
    entries: Vec<Entry>,
    /// For each batch, how many entries come before its own.
    starts: Vec<u32>,
    /// From one; by the batch, the site, and whether it is that of a `raise`.
    numbers: FxHashMap<(usize, (Site, bool)), u32>,
}

/// How the backtrace so far is treated, or None if the operation raises nothing.
fn step(program: &Program, op: Op) -> Option<i64> {
    match op {
        Op::Raising(Raise::Fresh) => Some(layout::TRACE_STARTS),
        Op::Raising(Raise::Again) => Some(layout::TRACE_RESUMES),
        Op::Raising(Raise::Unmatched) => Some(layout::TRACE_GOES_ON),
        Op::Raising(Raise::Untraced) => Some(layout::TRACE_STOPS),
        _ if op.signature(&program.externals).effect != Effect::Raises => None,
        Op::External(id) if program.externals[id].collects() => Some(layout::TRACE_GOES_ON),
        Op::External(_) | Op::CheckBound | Op::CheckDivisor(_) => Some(layout::TRACE_STARTS),
        _ => Some(layout::TRACE_GOES_ON),
    }
}

impl Sites {
    pub fn new(program: &Program, options: &Options, shares: &[Share]) -> Sites {
        let mut sites = Sites::default();
        for (batch, share) in shares.iter().enumerate().filter(|_| program.modes.backtraces) {
            sites.starts.push(sites.entries.len() as u32);
            sites.add(program, options, batch, share);
        }
        sites
    }

    fn add(&mut self, program: &Program, options: &Options, batch: usize, share: &Share) {
        for block in share.members.iter().flat_map(|&id| &program.functions[id].blocks) {
            let invoked = if let End::Invoke { op, site, .. } = block.end { Some((op, site)) } else { None };
            let all = block.stmts.iter().map(|stmt| (stmt.op, stmt.site)).chain(invoked);
            for (op, site) in all.filter(|&(op, _)| step(program, op).is_some()) {
                let mut next = 0;
                for key in keys(program, op, site).collect::<Vec<_>>().into_iter().rev() {
                    next = *self.numbers.entry((batch, key)).or_insert_with(|| {
                        let (Site { span, definition, .. }, is_raise) = key;
                        let Extent { file, line, column, end_line, end_column, width } = (options.locate)(span);
                        let numbers = [next, is_raise.into(), line, column, column + width, end_line, end_column];
                        self.entries.push(Entry { numbers, texts: [file, definition.unwrap_or(file)] });
                        self.entries.len() as u32
                    });
                }
            }
        }
    }

    /// What to tell `mlc_trace` of an exception from this operation, unless it is nothing.
    pub fn event(&self, batch: usize, program: &Program, op: Op, site: Site) -> Option<i64> {
        let step = step(program, op).filter(|_| program.modes.backtraces)?;
        let first = keys(program, op, site).next().map_or(0, |key| self.numbers[&(batch, key)] - self.starts[batch]);
        Some(i64::from(first) * layout::TRACE_STEPS + step).filter(|&event| event != layout::TRACE_GOES_ON)
    }

    /// The entries, and then their texts.
    pub fn define(&self, batch: &Batch) {
        let (mut table, mut texts, mut offsets) = (Vec::new(), Vec::new(), FxHashMap::default());
        let texts_start = self.entries.len() * (NUMBERS + 2) * 4;
        for entry in &self.entries {
            let offsets = entry.texts.map(|text| {
                *offsets.entry(text).or_insert_with(|| {
                    let offset = texts_start + texts.len();
                    texts.extend(text.as_str().bytes().chain([0]));
                    offset as u32
                })
            });
            table.extend(entry.numbers.iter().chain(&offsets).flat_map(|number| number.to_le_bytes()));
        }
        let contents = batch.llvm.context.const_string(&[table, texts].concat(), true);
        let global = batch.llvm.module.add_global(contents.get_type(), None, "mlc_sites");
        global.set_initializer(&contents);
        global.set_constant(true);
        global.set_alignment(4);
        for (share, &start) in batch.plan.shares.iter().zip(&self.starts).skip(ROOT + 1) {
            let global = batch.llvm.module.add_global(batch.llvm.word, None, &symbol_of_start(share));
            global.set_initializer(&batch.llvm.int(i64::from(start) * layout::TRACE_STEPS));
            global.set_constant(true);
            global.set_visibility(GlobalVisibility::Hidden);
        }
    }
}

fn symbol_of_start(share: &Share) -> String {
    format!("{}.sites", share.prefix)
}

impl<'c> Batch<'_, 'c> {
    /// Tells the runtime of one of this batch's events.
    pub fn trace(&self, exception: Word<'c>, event: Word<'c>) {
        let llvm = &self.llvm;
        let prototype = llvm.context.void_type().fn_type(&[llvm.word.into(); 2], false);
        let args = [exception.into(), event.into()];
        if self.index == ROOT {
            self.call_c("mlc_trace", prototype, &args, false);
            return;
        }
        let helper = llvm.module.get_function("mlc.trace").unwrap_or_else(|| {
            let helper = llvm.module.add_function("mlc.trace", prototype, Some(Linkage::Internal));
            llvm.mark(helper, &["nounwind"]);
            self.write_aside(helper, || {
                let [exception, event] = [0, 1].map(|at| helper.get_params()[at].into_int_value());
                let start = llvm.load_word(self.variable(&symbol_of_start(self.share())), Memory::Global);
                let has_site = llvm.compare(IntPredicate::UGE, event, llvm.int(layout::TRACE_STEPS));
                let event = llvm.select(has_site, llvm.add(event, start), event);
                self.call_c("mlc_trace", prototype, &[exception.into(), event.into()], false);
                built(llvm.builder.build_return(None));
            });
            helper
        });
        built(llvm.builder.build_call(helper, &args, ""));
    }
}

fn keys(program: &Program, op: Op, site: Site) -> impl Iterator<Item = (Site, bool)> {
    let is_raise =
        std::iter::once(matches!(op, Op::Raising(_)) && site.definition.is_some()).chain(std::iter::repeat(false));
    program.callers.chain(site).zip(is_raise)
}
