//! IR to machine code, through LLVM. Expects what `opt` leaves: no `Apply`, no generic operation.

mod batch;
mod calls;
mod convention;
mod counters;
mod data;
mod debug;
mod exceptions;
mod frames;
mod function;
mod llvm;
mod memory;
mod numbers;
mod roots;
mod runtime;
mod share;
mod sites;
mod target;
mod threads;
mod traits;

pub use share::left_unoptimised;
pub use target::host_triple;

use crate::ir::Program;
use crate::source::{Span, Symbol};
use inkwell::context::Context;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::FileType;
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use target::Target;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Llvm,
    Asm,
    Object,
}

/// Where a span starts and ends, as the program's author sees that.
pub struct Extent {
    pub file: Symbol,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
    /// In bytes.
    pub width: u32,
}

pub type Locate<'a> = &'a (dyn Fn(Span) -> Extent + Sync);

pub struct Options<'a> {
    pub triple: String,
    pub cpu: Option<String>,
    pub level: u8,
    pub format: Format,
    /// How many threads may optimise. With one, there is one object; with more, as many or, for a huge program, more.
    pub threads: usize,
    /// Whether to add debugging information.
    pub debug: bool,
    pub locate: Locate<'a>,
}

/// What all batches share.
struct Plan<'a> {
    program: &'a Program,
    options: &'a Options<'a>,
    target: Target,
    traits: traits::Analysis,
    data: data::Layout,
    sites: sites::Sites,
    homes: Vec<share::Home>,
    /// The functions that LLVM leaves unoptimised.
    unoptimised: Vec<bool>,
}

/// Shorter than LLVM's own, since the IR comes inlined and in SSA form. It must not include
/// `tailcallelim`, which would turn a recursion that overflows the stack into an endless loop.
const PIPELINE: &str = "function(early-cse<memssa>,instcombine<no-verify-fixpoint>,simplifycfg,correlated-propagation,\
    loop-mssa(licm<no-allowspeculation>,loop-rotate,licm<allowspeculation>,simple-loop-unswitch<nontrivial>),\
    simplifycfg,gvn,loop(indvars,loop-deletion,loop-unroll-full),instcombine<no-verify-fixpoint>,\
    jump-threading,dse,loop-mssa(licm<allowspeculation>),loop-vectorize,slp-vectorizer,\
    instcombine<no-verify-fixpoint>,simplifycfg<hoist-common-insts>,div-rem-pairs)";

struct Compiled {
    code: Vec<u8>,
    overruns: Vec<frames::Overrun>,
}

pub fn emit(program: &Program, options: &Options) -> Result<Vec<Vec<u8>>, String> {
    let mut allowances = FxHashMap::default();
    loop {
        let batches = attempt(program, options, &allowances)?;
        if batches.iter().all(|batch| batch.overruns.is_empty()) {
            return Ok(batches.into_iter().map(|batch| batch.code).collect());
        }
        // With room to spare, since a frame changes a little when its function is made again.
        let overruns = batches.iter().flat_map(|batch| &batch.overruns);
        allowances.extend(overruns.map(|overrun| (overrun.function, 2 * overrun.bytes)));
    }
}

/// `allowances` are for the frames that were larger than was guessed.
fn attempt(
    program: &Program,
    options: &Options,
    allowances: &FxHashMap<usize, usize>,
) -> Result<Vec<Compiled>, String> {
    let target = Target::new(&options.triple, options.cpu.as_deref())?;
    let (unoptimised, data) = (share::left_unoptimised(program), data::Layout::new(program));
    let guess = |id: usize| frames::guess(&program.functions[id], options.level == 0 || unoptimised[id]);
    let traits =
        traits::Analysis::new(program, &target, |id| allowances.get(&id).copied().unwrap_or_else(|| guess(id)));
    let (homes, levels) = share::share_out(program, options, &data, &unoptimised);
    let sites = sites::Sites::new(program, options);
    let (plan, next) =
        (Plan { program, options, target, traits, data, sites, homes, unoptimised }, AtomicUsize::new(0));
    let work = || {
        let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&batch| batch < levels.len());
        std::iter::from_fn(take).map(|batch| (batch, compile(&plan, batch, levels[batch]))).collect::<Vec<_>>()
    };
    std::thread::scope(|scope| {
        let start = |_| std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, work);
        // One more thread takes the code that is left unoptimised. If the system refuses some, the others do their share.
        let threads: Vec<_> = (0..levels.len().min(options.threads + 1)).map_while(|index| start(index).ok()).collect();
        let mut objects = if threads.is_empty() { work() } else { Vec::new() };
        for thread in threads {
            objects.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        objects.sort_by_key(|(batch, _)| *batch);
        objects.into_iter().map(|(_, object)| object).collect()
    })
}

fn compile(plan: &Plan, index: usize, level: u8) -> Result<Compiled, String> {
    let (context, options) = (Context::create(), plan.options);
    let machine = plan.target.machine(level)?;
    let module = batch::build(&context, plan, index, &machine);
    if cfg!(debug_assertions) {
        module.verify().map_err(|error| error.to_string())?;
    }
    if level > 0 {
        let tuning = PassBuilderOptions::create();
        module.run_passes(PIPELINE, &machine, tuning).map_err(|error| error.to_string())?;
    }
    let kind = match options.format {
        Format::Llvm => {
            return Ok(Compiled { code: module.print_to_string().to_bytes().to_vec(), overruns: Vec::new() });
        }
        Format::Asm => FileType::Assembly,
        Format::Object => FileType::Object,
    };
    let (buffer, overruns) = frames::watch(&context, || machine.write_to_memory_buffer(&module, kind))?;
    Ok(Compiled { code: buffer.map_err(|error| error.to_string())?.as_slice().to_vec(), overruns })
}
