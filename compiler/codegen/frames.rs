//! How much stack a function may take on a fiber, where a segment ends with no guard page.
//!
//! The invariant: no frame is larger than its allowance. Only LLVM knows a frame's size, and only once the code is made,
//! so an allowance starts as a guess. LLVM reports each frame that passes its own, and the code is then made again.

use super::llvm::Llvm;
use crate::ir::{Block, Function, VarId, graph, layout};
use inkwell::attributes::AttributeLoc;
use inkwell::context::Context;
use inkwell::llvm_sys::LLVMDiagnosticSeverity::LLVMDSError;
use inkwell::llvm_sys::core::*;
use inkwell::llvm_sys::prelude::LLVMDiagnosticInfoRef;
use inkwell::values::FunctionValue;
use std::ffi::{CStr, c_void};

/// A frame up to this size fits in the room below a fiber's limit.
pub const SMALL_FRAME: usize = layout::SMALL_FRAME as usize;

/// The guess for unoptimised code may grow with the square of its size, and a real frame does not.
const LARGEST_GUESS: usize = 4 << 20;

/// Optimised code gets a root slot and two spill slots for everything that is live at one time. Unoptimised code shares
/// no slot.
pub fn guess(function: &Function, is_unoptimised: bool) -> usize {
    if function.blocks.is_empty() {
        return 0;
    }
    if is_unoptimised {
        let live: usize = graph::live_on_entry(function, |_| true).iter().map(Vec::len).sum();
        let operands: usize = function.operations().map(|(_, args)| 2 + args.len()).sum();
        return LARGEST_GUESS.min(256 + 24 * (live + operands + function.blocks.len()));
    }
    let live = graph::live_on_entry(function, |_| true);
    let crowd = |(block, live): (&Block, &Vec<VarId>)| {
        let widest = block.operations().map(|(_, args)| args.len()).max().unwrap_or(0);
        live.len() + block.params.len() + widest + block.stmts.len() / 4
    };
    SMALL_FRAME.max(128 + 24 * function.blocks.iter().zip(&live).map(crowd).max().unwrap_or(0))
}

pub fn allow(llvm: &Llvm, code: FunctionValue, bytes: usize) {
    code.add_attribute(
        AttributeLoc::Function,
        llvm.context.create_string_attribute("warn-stack-size", &bytes.to_string()),
    );
}

/// A frame that is larger than its allowance.
pub struct Overrun {
    /// That of its function.
    pub symbol: String,
    pub bytes: usize,
}

impl Overrun {
    /// LLVM's interface for C gives a diagnostic only as text: `stack frame size (N) exceeds limit (M) in function 'NAME'`.
    fn read(text: &str) -> Option<Overrun> {
        let (bytes, rest) = text.split_once("stack frame size (")?.1.split_once(')')?;
        let symbol = rest.split('\'').nth(1)?.trim_end_matches(".body").into();
        Some(Overrun { symbol, bytes: bytes.parse().ok()? })
    }
}

#[derive(Default)]
struct Heard {
    overruns: Vec<Overrun>,
    errors: Vec<String>,
}

extern "C" fn hear(diagnostic: LLVMDiagnosticInfoRef, heard: *mut c_void) {
    // SAFETY: `watch` lends its `Heard` for as long as the handler is set, and the description is a C string of ours.
    let (heard, text, severity) = unsafe {
        let description = LLVMGetDiagInfoDescription(diagnostic);
        let text = CStr::from_ptr(description).to_string_lossy().into_owned();
        LLVMDisposeMessage(description);
        (&mut *heard.cast::<Heard>(), text, LLVMGetDiagInfoSeverity(diagnostic))
    };
    if let Some(overrun) = Overrun::read(&text) {
        heard.overruns.push(overrun);
    } else if severity == LLVMDSError {
        heard.errors.push(text);
    }
}

/// Makes machine code, and tells which frames have overrun.
pub fn watch<T>(context: &Context, make: impl FnOnce() -> T) -> Result<(T, Vec<Overrun>), String> {
    let mut heard = Heard::default();
    // SAFETY: the handler is removed before `heard` is used again.
    let made = unsafe {
        LLVMContextSetDiagnosticHandler(context.raw(), Some(hear), (&raw mut heard).cast());
        let made = make();
        LLVMContextSetDiagnosticHandler(context.raw(), None, std::ptr::null_mut());
        made
    };
    if heard.errors.is_empty() { Ok((made, heard.overruns)) } else { Err(heard.errors.join("\n")) }
}
