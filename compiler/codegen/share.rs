//! Shares the functions out among batches, each of which LLVM compiles by itself.
//!
//! Functions are taken in the order of their symbols, and whether one starts a batch depends on little but itself. So an
//! edit changes few batches, and the objects of the others are found in the cache.

use super::care::weight;
use super::names::Symbols;
use super::{Options, data, traits};
use crate::ir::{Atom, FuncId, Op, Program};
use crate::source::stable_hash;
use indexmap::IndexSet;

/// The range of a batch's usual weight. A lighter one is not worth a thread, and a heavier one makes an edit costly.
const LIGHTEST: usize = 512;
const HEAVIEST: usize = 4096;
/// With so many batches the cores stay busy, though the weights vary.
const ENOUGH: usize = 16;

/// The batch that holds the data and the entry points.
pub const ROOT: usize = 0;

#[derive(Default)]
pub struct Share {
    pub members: Vec<FuncId>,
    pub level: u8,
    pub weight: usize,
    /// The start of the symbols that the root defines for it.
    pub prefix: String,
    /// The places in the data that it names, each by a symbol of its own, so that they may move.
    pub statics: IndexSet<i64>,
}

/// The batch that defines a function.
#[derive(Clone, Copy, Default)]
pub struct Home {
    pub batch: usize,
    /// Another batch refers to the function.
    pub is_shared: bool,
}

impl Share {
    pub fn symbol_of_static(&self, index: usize) -> String {
        format!("{}.{index}", self.prefix)
    }

    fn find_statics(&mut self, program: &Program, data: &data::Layout) {
        for block in self.members.iter().flat_map(|&id| &program.functions[id].blocks) {
            let globals = block.operations().filter_map(|(op, _)| match *op {
                Op::GetGlobal(global) | Op::SetGlobal(global) => Some(Atom::Global(global)),
                _ => None,
            });
            self.statics.extend(block.operands().chain(globals).filter_map(|atom| data.place(atom)));
        }
    }
}

/// Functions of one level, cut into batches of about the `usual` weight.
fn cut(program: &Program, symbols: &Symbols, ids: Vec<FuncId>, level: u8, usual: usize) -> Vec<Share> {
    let mut shares: Vec<Share> = Vec::new();
    for id in ids {
        let (weight, hash) = (weight(&program.functions[id]), stable_hash(&symbols[id]));
        let is_boundary = hash % usual as u64 <= weight as u64;
        match shares.last_mut() {
            Some(last) if last.weight < usual / 4 || (!is_boundary && last.weight < 4 * usual) => {
                last.members.push(id);
                last.weight += weight;
            }
            _ => {
                let prefix = format!("mlc.{hash:x}");
                shares.push(Share { members: vec![id], level, weight, prefix, ..Share::default() });
            }
        }
    }
    shares
}

/// The root holds functions too only if there is to be one object.
pub fn share_out(
    program: &Program,
    options: &Options,
    symbols: &Symbols,
    data: &data::Layout,
    unoptimised: &[bool],
) -> Vec<Share> {
    let mut ids = program.function_ids();
    let total: usize = ids.iter().map(|&id| weight(&program.functions[id])).sum();
    if !options.may_split || total < 2 * LIGHTEST {
        return vec![Share { members: ids, level: options.level, weight: total, ..Share::default() }];
    }
    ids.sort_by_key(|&id| &symbols[id]);
    let (plain, others) = ids.into_iter().partition(|id| options.level == 0 || unoptimised[id.index()]);
    let usual = (total / ENOUGH).next_power_of_two().clamp(LIGHTEST, HEAVIEST);
    let mut shares = vec![Share::default()];
    shares.extend(cut(program, symbols, others, options.level, usual));
    shares.extend(cut(program, symbols, plain, 0, 4 * usual));
    for share in &mut shares {
        share.find_statics(program, data);
    }
    shares
}

pub fn homes(program: &Program, shares: &[Share], data: &data::Layout) -> Vec<Home> {
    let mut homes = vec![Home::default(); program.functions.len()];
    let members =
        || shares.iter().enumerate().flat_map(|(batch, share)| share.members.iter().map(move |&id| (batch, id)));
    for (batch, id) in members() {
        homes[id.index()].batch = batch;
    }
    let references =
        members().flat_map(|(batch, id)| traits::mentioned(&program.functions[id]).map(move |to| (batch, to)));
    for (from, to) in references.chain(data.code(program).chain([program.entry]).map(|to| (ROOT, to))) {
        homes[to.index()].is_shared |= homes[to.index()].batch != from;
    }
    homes
}
