//! IR to machine code, through LLVM. Expects what `opt` leaves: no `Apply`, no generic operation.

mod batch;
mod call_stack;
mod calls;
mod care;
mod convention;
mod counters;
mod data;
mod debug;
mod exceptions;
mod frames;
mod function;
mod llvm;
mod memory;
mod names;
mod numbers;
mod roots;
mod runtime;
mod share;
mod sites;
mod target;
mod threads;
mod traits;

pub use care::too_heavy;
pub use target::host_triple;

use crate::ir::{FuncId, Program};
use crate::source::{Span, Symbol};
use inkwell::context::Context;
use inkwell::module::Module;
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

/// Keeps objects from one build to the next.
pub trait Cache: Sync {
    fn find(&self, key: &blake3::Hash) -> Option<Vec<u8>>;
    fn keep(&self, key: &blake3::Hash, object: &[u8]);
}

pub struct Options<'a> {
    pub triple: String,
    pub cpu: Option<String>,
    pub level: u8,
    pub format: Format,
    /// Whether there may be several objects.
    pub may_split: bool,
    pub cache: Option<&'a dyn Cache>,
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
    symbols: names::Symbols,
    shares: Vec<share::Share>,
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

/// A lighter program is made sooner than the cache is trimmed.
const LEAST_CACHED: usize = 4000;

struct Compiled {
    code: Vec<u8>,
    /// The functions whose frames are larger than their allowances, with the sizes.
    overruns: Vec<(FuncId, usize)>,
}

pub fn emit(program: &Program, options: &Options) -> Result<Vec<Vec<u8>>, String> {
    let mut allowances = FxHashMap::default();
    loop {
        let batches = compile_all(&Plan::new(program, options, &allowances)?)?;
        if batches.iter().all(|batch| batch.overruns.is_empty()) {
            return Ok(batches.into_iter().map(|batch| batch.code).collect());
        }
        // With room to spare, since a frame changes a little when its function is made again.
        let overruns = batches.iter().flat_map(|batch| &batch.overruns);
        allowances.extend(overruns.map(|&(id, bytes)| (id.index(), 2 * bytes)));
    }
}

impl<'a> Plan<'a> {
    /// `allowances` are for the frames that were larger than was guessed.
    fn new(program: &'a Program, options: &'a Options, allowances: &FxHashMap<usize, usize>) -> Result<Self, String> {
        let target = Target::new(&options.triple, options.cpu.as_deref())?;
        let (unoptimised, data) = (care::left_unoptimised(program, options.level), data::Layout::new(program));
        let guess = |id: usize| frames::guess(&program.functions[id], options.level == 0 || unoptimised[id]);
        let traits =
            traits::Analysis::new(program, &target, |id| allowances.get(&id).copied().unwrap_or_else(|| guess(id)));
        let symbols = names::Symbols::new(program);
        let shares = share::share_out(program, options, &symbols, &data, &unoptimised);
        let homes = share::homes(program, &shares, &data);
        let sites = sites::Sites::new(program, options, &shares, &traits.observers);
        Ok(Plan { program, options, target, traits, data, sites, symbols, shares, homes, unoptimised })
    }

    fn cache(&self) -> Option<&dyn Cache> {
        self.options.cache.filter(|_| self.shares.iter().map(|share| share.weight).sum::<usize>() >= LEAST_CACHED)
    }
}

fn compile_all(plan: &Plan) -> Result<Vec<Compiled>, String> {
    let mut order: Vec<usize> = (0..plan.shares.len()).collect();
    order.sort_by_key(|&batch| (batch != share::ROOT, std::cmp::Reverse(plan.shares[batch].weight)));
    let next = AtomicUsize::new(0);
    let work = || {
        let take = || order.get(next.fetch_add(1, Ordering::Relaxed));
        std::iter::from_fn(take).map(|&batch| (batch, compile(plan, batch))).collect::<Vec<_>>()
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        let start = |_| std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, work);
        // If the system refuses some threads, the others do their share.
        let threads: Vec<_> = (0..order.len().min(cores)).map_while(|index| start(index).ok()).collect();
        let mut objects = if threads.is_empty() { work() } else { Vec::new() };
        for thread in threads {
            objects.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        objects.sort_by_key(|(batch, _)| *batch);
        objects.into_iter().map(|(_, object)| object).collect()
    })
}

/// The hash of all that LLVM is given.
fn key(plan: &Plan, module: &Module, level: u8) -> blake3::Hash {
    let versions = (env!("CARGO_PKG_VERSION"), inkwell::support::get_llvm_version());
    let settings = format!("{versions:?} {:?} {level} {PIPELINE}\n", plan.target.description());
    blake3::Hasher::new().update(settings.as_bytes()).update(module.write_bitcode_to_memory().as_slice()).finalize()
}

fn compile(plan: &Plan, index: usize) -> Result<Compiled, String> {
    let (context, options, share) = (Context::create(), plan.options, &plan.shares[index]);
    let machine = plan.target.machine(share.level)?;
    let module = batch::build(&context, plan, index, &machine);
    if cfg!(debug_assertions) {
        module.verify().map_err(|error| error.to_string())?;
    }
    let entry = plan.cache().map(|cache| (cache, key(plan, &module, share.level)));
    if let Some(code) = entry.and_then(|(cache, key)| cache.find(&key)) {
        return Ok(Compiled { code, overruns: Vec::new() });
    }
    if share.level > 0 {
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
    let code = buffer.map_err(|error| error.to_string())?.as_slice().to_vec();
    if let Some((cache, key)) = entry.filter(|_| overruns.is_empty()) {
        cache.keep(&key, &code);
    }
    let identify = |overrun: frames::Overrun| {
        let id = share.members.iter().find(|&&id| plan.symbols[id] == overrun.symbol);
        id.map(|&id| (id, overrun.bytes)).ok_or_else(|| format!("LLVM reports the frame of {}", overrun.symbol))
    };
    Ok(Compiled { code, overruns: overruns.into_iter().map(identify).collect::<Result<_, _>>()? })
}
