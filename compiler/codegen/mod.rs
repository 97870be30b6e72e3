//! IR to machine code, through LLVM. Expects what `opt` leaves: no `Apply`, no generic operation.

mod calls;
mod convention;
mod counters;
mod data;
mod debug;
mod function;
mod llvm;
mod memory;
mod numbers;
mod roots;
mod runtime;
mod target;
mod traits;
mod unit;

pub use target::host_triple;

use crate::ir::{FuncId, Function, Program};
use crate::source::Span;
use inkwell::context::Context;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::FileType;
use target::Target;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Llvm,
    Asm,
    Object,
}

/// Gives the file and the line of a place.
pub type Locate<'a> = &'a (dyn Fn(Span) -> (String, u32) + Sync);

pub struct Options<'a> {
    pub triple: String,
    pub cpu: Option<String>,
    pub level: u8,
    pub format: Format,
    /// The most objects to split the program into, each compiled on a thread of its own.
    pub units: usize,
    /// For debugging information.
    pub locate: Option<Locate<'a>>,
}

/// What all units share.
struct Plan<'a> {
    program: &'a Program,
    options: &'a Options<'a>,
    target: Target,
    traits: traits::Analysis,
    data: data::Layout,
    /// The unit that defines each function, and whether any other refers to it.
    homes: Vec<(usize, bool)>,
}

/// Less than this many operations are not worth a thread.
const LEAST_PER_UNIT: usize = 400;
const MOST_OPTIMISED: usize = 12_000;

/// Shorter than LLVM's own, since the IR comes inlined and in SSA form. It must not include
/// `tailcallelim`, which would turn a recursion that overflows the stack into an endless loop.
const PIPELINE: &str = "function(early-cse<memssa>,instcombine<no-verify-fixpoint>,simplifycfg,correlated-propagation,\
    loop-mssa(licm<no-allowspeculation>,loop-rotate,licm<allowspeculation>,simple-loop-unswitch<nontrivial>),\
    simplifycfg,gvn,loop(indvars,loop-deletion,loop-unroll-full),instcombine<no-verify-fixpoint>,\
    jump-threading,dse,loop-mssa(licm<allowspeculation>),loop-vectorize,slp-vectorizer,\
    instcombine<no-verify-fixpoint>,simplifycfg<hoist-common-insts>,div-rem-pairs)";

pub fn emit(program: &Program, options: &Options) -> Result<Vec<Vec<u8>>, String> {
    let target = Target::new(&options.triple, options.cpu.as_deref())?;
    let (traits, data) = (traits::Analysis::new(program, &target, options.level), data::Layout::new(program));
    let (homes, levels) = share_out(program, options, &data);
    let plan = &Plan { program, options, target, traits, data, homes };
    std::thread::scope(|scope| {
        let start = |(unit, level)| {
            std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, move || compile(plan, unit, level))
        };
        let threads: Vec<_> = levels.into_iter().enumerate().map(start).collect();
        let finish = |thread: std::io::Result<std::thread::ScopedJoinHandle<_>>| {
            thread.map_err(|error| error.to_string())?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        threads.into_iter().map(finish).collect()
    })
}

fn weight(function: &Function) -> usize {
    function.blocks.iter().map(|block| 2 + block.stmts.len()).sum()
}

/// Whether a function is not worth LLVM's time: it runs once, or it is enormous.
fn is_left_plain(function: &Function) -> bool {
    let repeats = function.block_ids().any(|id| function.blocks[id].end.successors().iter().any(|&next| next <= id));
    (function.once && !repeats) || weight(function) > MOST_OPTIMISED
}

/// Gives the heaviest function to the lightest unit, and so on, and gives each unit's level. Unit 0
/// also holds the data. If there is much code to be left plain, that gets one more unit, at level 0.
fn share_out(program: &Program, options: &Options, data: &data::Layout) -> (Vec<(usize, bool)>, Vec<u8>) {
    let weight = |id: &FuncId| weight(&program.functions[*id]);
    let mut ids = program.function_ids();
    ids.sort_by_cached_key(|id| std::cmp::Reverse(weight(id)));
    let (plain, others): (Vec<FuncId>, Vec<FuncId>) =
        ids.iter().partition(|&&id| is_left_plain(&program.functions[id]));
    let apart = options.level > 0 && options.units > 1 && plain.iter().map(weight).sum::<usize>() > LEAST_PER_UNIT;
    let shared = if apart { &others } else { &ids };
    let mut loads = vec![0; (shared.iter().map(weight).sum::<usize>() / LEAST_PER_UNIT).clamp(1, options.units.max(1))];
    let mut homes = vec![(loads.len(), false); program.functions.len()];
    for id in shared {
        let unit = (0..loads.len()).min_by_key(|&unit| loads[unit]).unwrap_or(0);
        loads[unit] += weight(id);
        homes[id.index()].0 = unit;
    }
    let references =
        ids.iter().flat_map(|&id| traits::mentioned(&program.functions[id]).map(move |other| (Some(id), other)));
    for (from, to) in references.chain(data.code(program).chain([program.entry]).map(|to| (None, to))) {
        homes[to.index()].1 |= homes[to.index()].0 != from.map_or(0, |from| homes[from.index()].0);
    }
    (homes, loads.iter().map(|_| options.level).chain(apart.then_some(0)).collect())
}

fn compile(plan: &Plan, index: usize, level: u8) -> Result<Vec<u8>, String> {
    let (context, options) = (Context::create(), plan.options);
    let machine = plan.target.machine(level)?;
    let module = unit::build(&context, plan, index, &machine);
    if cfg!(debug_assertions) {
        module.verify().map_err(|error| error.to_string())?;
    }
    if level > 0 {
        let tuning = PassBuilderOptions::create();
        module.run_passes(PIPELINE, &machine, tuning).map_err(|error| error.to_string())?;
    }
    let kind = match options.format {
        Format::Llvm => return Ok(module.print_to_string().to_bytes().to_vec()),
        Format::Asm => FileType::Assembly,
        Format::Object => FileType::Object,
    };
    let buffer = machine.write_to_memory_buffer(&module, kind).map_err(|error| error.to_string())?;
    Ok(buffer.as_slice().to_vec())
}
