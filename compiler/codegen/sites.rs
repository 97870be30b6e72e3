//! The table of places that backtraces are made of. `runtime-c/control/backtrace.c` reads it.
//!
//! An exception that leaves an operation tells the runtime the number of the operation's first entry. Each entry links
//! to that of the call which it was inlined at. A batch numbers its own entries from one, and adds where they start as
//! it tells the runtime, so that its code does not depend on the others. The marks of `call_stack.rs` name entries too.

use super::batch::Batch;
use super::call_stack::Observers;
use super::llvm::{Memory, Word, built};
use super::share::{ROOT, Share};
use super::{Extent, Options};
use crate::ir::*;
use crate::source::{Span, Symbol};
use inkwell::module::Linkage;
use inkwell::{GlobalVisibility, IntPredicate};
use rustc_hash::FxHashMap;

/// The fields of `struct mlc_site`, but for the two offsets of its texts.
const NUMBERS: usize = 7;

struct Entry {
    numbers: [u32; NUMBERS],
    texts: [Symbol; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    span: Span,
    definition: Option<Symbol>,
    is_raise: bool,
}

#[derive(Default)]
pub struct Sites {
    entries: Vec<Entry>,
    /// For each batch, how many entries come before its own.
    starts: Vec<u32>,
    /// From one; by the batch, the place, and the number of the entry that it links to.
    numbers: FxHashMap<(usize, Place, u32), u32>,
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
    pub fn new(program: &Program, options: &Options, shares: &[Share], observers: &Observers) -> Sites {
        let mut sites = Sites::default();
        for (batch, share) in shares.iter().enumerate().filter(|_| program.modes.backtraces) {
            sites.starts.push(sites.entries.len() as u32);
            for block in share.members.iter().flat_map(|&id| &program.functions[id].blocks) {
                let invoked = if let End::Invoke { op, site, .. } = block.end { Some((op, site)) } else { None };
                for (op, site) in block.stmts.iter().map(|stmt| (stmt.op, stmt.site)).chain(invoked) {
                    if step(program, op).is_some() {
                        sites.add(options, batch, places(program, op, site, true));
                    }
                    if observers.watch(program, op) {
                        sites.add(options, batch, places(program, op, site, false));
                    }
                }
            }
        }
        sites
    }

    fn add(&mut self, options: &Options, batch: usize, places: Vec<Place>) {
        places.into_iter().rfold(0, |next, place| {
            *self.numbers.entry((batch, place, next)).or_insert_with(|| {
                let Extent { file, line, column, end_line, end_column, width } = (options.locate)(place.span);
                let numbers = [next, place.is_raise.into(), line, column, column + width, end_line, end_column];
                self.entries.push(Entry { numbers, texts: [file, place.definition.unwrap_or(file)] });
                self.entries.len() as u32
            })
        });
    }

    /// That of the first entry within its batch, or zero if there is none.
    fn number(&self, batch: usize, places: Vec<Place>) -> i64 {
        let first = places.into_iter().rfold(0, |next, place| self.numbers[&(batch, place, next)]);
        first.saturating_sub(self.starts[batch]).into()
    }

    /// What to tell `mlc_trace` of an exception from this operation, unless it is nothing.
    pub fn event(&self, batch: usize, program: &Program, op: Op, site: Site) -> Option<i64> {
        let step = step(program, op).filter(|_| program.modes.backtraces)?;
        let first = self.number(batch, places(program, op, site, true));
        Some(first * layout::TRACE_STEPS + step).filter(|&event| event != layout::TRACE_GOES_ON)
    }

    /// The number for the mark of an operation that observers watch, unless it has no place to show.
    pub fn call(&self, batch: usize, program: &Program, op: Op, site: Site) -> Option<i64> {
        Some(self.number(batch, places(program, op, site, false))).filter(|&first| first != 0)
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
    /// The mark for one of this batch's entries.
    pub fn call_mark(&self, number: i64) -> Word<'c> {
        let llvm = &self.llvm;
        let mark = llvm.int(layout::CALL_MARK + number * layout::TRACE_STEPS);
        match self.index {
            ROOT => mark,
            _ => llvm.add(mark, llvm.load_word(self.variable(&symbol_of_start(self.share())), Memory::Global)),
        }
    }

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

fn places(program: &Program, op: Op, site: Site, of_exception: bool) -> Vec<Place> {
    let starts_with_raise = matches!(op, Op::Raising(_)) && site.definition.is_some();
    let place =
        |(at, Site { span, definition, .. })| Place { span, definition, is_raise: at == 0 && starts_with_raise };
    program.callers.chain(site, of_exception).enumerate().map(place).collect()
}
