//! Works out which functions may collect, may raise, or must test the stack.

use super::call_stack::Observers;
use super::convention::Convention;
use super::frames::SMALL_FRAME;
use super::target::Target;
use crate::ir::*;
use crate::opt::call_graph::CallGraph;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Traits {
    pub collects: bool,
    pub raises: bool,
    pub tests_stack: bool,
    /// It may run on a fiber, whose stack has no room for C.
    pub on_fiber: bool,
    /// It may run under a handler of `Out_of_memory`, so it raises that when a collection finds no room.
    pub runs_out: bool,
}

pub struct Analysis {
    pub functions: Vec<Traits>,
    pub conventions: Vec<Convention>,
    /// That of every closure's code.
    pub closure: Convention,
    /// The allowance for each function's frame, in bytes, where it may run on a fiber.
    pub frame_bytes: Vec<usize>,
    pub uses_fibers: bool,
    pub observers: Observers,
}

/// The functions that one calls or takes the code of.
pub fn mentioned(function: &Function) -> impl Iterator<Item = FuncId> {
    let code = function
        .blocks
        .iter()
        .flat_map(Block::operands)
        .filter_map(|atom| if let Atom::Code(id) = atom { Some(id) } else { None });
    function.operations().filter_map(|(op, _)| op.function()).chain(code)
}

impl Analysis {
    /// `allowance` gives that for the frame of the function with this index.
    pub fn new(program: &Program, target: &Target, allowance: impl Fn(usize) -> usize) -> Analysis {
        let (calls, unknown) = (CallGraph::new(program), program.functions.len());
        let uses_fibers = program.externals.iter().any(|external| external.conduct() == Conduct::SwitchesFiber)
            && target.stack_pointer().is_some();
        let on_fiber = calls.reachable(if uses_fibers { vec![unknown] } else { Vec::new() });
        let under_handlers = |exception| calls.reachable(callees_of_handlers(program, exception));
        let (guarded, runs_out) = (under_handlers("Stack_overflow"), under_handlers("Out_of_memory"));
        let frame_bytes: Vec<usize> =
            (0..unknown).map(|node| if on_fiber[node] { allowance(node) } else { 0 }).collect();
        let mut functions = vec![Traits::default(); unknown + 1];
        for &node in calls.tail[unknown].iter().chain([&unknown]) {
            (functions[node].collects, functions[node].raises) = (true, true);
        }
        for members in graph::components(&calls.all) {
            let inside: FxHashSet<usize> = members.iter().copied().collect();
            for &node in members.iter().filter(|&&node| node != unknown) {
                let recurses = calls.nested[node].iter().any(|callee| inside.contains(callee));
                let is_leaf = calls.nested[node].is_empty() && calls.tail[node].iter().all(|&callee| callee == unknown);

                let needs_room = on_fiber[node] && (!is_leaf || frame_bytes[node] > SMALL_FRAME);
                functions[node].on_fiber = on_fiber[node];
                functions[node].tests_stack =
                    needs_room || (guarded[node] && recurses && target.stack_pointer().is_some());
                functions[node].runs_out = runs_out[node];
            }
            while members.iter().filter(|&&node| node != unknown && update(program, node, &mut functions)).count() > 0 {
            }
        }
        let own = |(function, &traits): (&Function, &Traits)| Convention::new(function, traits, target);
        let mut conventions: Vec<Convention> = program.functions.iter().zip(&functions).map(own).collect();
        conventions.push(Convention::of_closures(target));
        // A guaranteed tail call needs the same prototype on both sides.
        for mut members in graph::components(&calls.tail) {
            if members.contains(&unknown) {
                members.extend(&calls.tail[unknown]);
            }
            Convention::make_alike(&mut conventions, &members);
        }
        let closure = conventions[unknown].clone();
        Analysis {
            functions,
            conventions,
            closure,
            frame_bytes,
            uses_fibers,
            observers: Observers::new(program, &calls),
        }
    }

    /// Whether the heap may be collected during an operation, and whether it may raise.
    pub fn of(&self, program: &Program, op: Op) -> Traits {
        of_operation(program, op, &self.functions)
    }
}

fn of_operation(program: &Program, op: Op, functions: &[Traits]) -> Traits {
    let raises = op.signature(&program.externals).effect == Effect::Raises;
    match op {
        Op::Call(callee, _) => functions[callee.index()],
        Op::External(id) => Traits { collects: program.externals[id].collects(), raises, ..Traits::default() },
        _ => Traits { collects: op.is_call() || op == Op::Poll, raises, ..Traits::default() },
    }
}

/// Whether an operation moves the allocation pointer, without collecting.
pub fn allocates(program: &Program, op: Op) -> bool {
    op.allocates() || matches!(op, Op::External(id) if !program.externals[id].noalloc)
}

fn update(program: &Program, node: usize, functions: &mut [Traits]) -> bool {
    let mut traits = functions[node];
    traits.raises |= traits.tests_stack;
    for block in &program.functions[node].blocks {
        traits.raises |= matches!(block.end, End::Raise(_))
            || block.stmts.iter().any(|stmt| of_operation(program, stmt.op, functions).raises);
        traits.collects |=
            block.operations().any(|(&op, _)| allocates(program, op) || of_operation(program, op, functions).collects);
    }
    traits.raises |= traits.runs_out && traits.collects;
    std::mem::replace(&mut functions[node], traits) != traits
}

/// The callees of handlers that might catch this predefined exception. The runtime does the work of the entry's own
/// handler, and those that it runs while the program dies do not count.
fn callees_of_handlers(program: &Program, exception: &str) -> Vec<usize> {
    let mut found = Vec::new();
    let is_running = |&id: &FuncId| id != program.entry && !program.functions[id].is_exit_code;
    for function in program.function_ids().into_iter().filter(is_running).map(|id| &program.functions[id]) {
        for block in &function.blocks {
            if let End::Invoke { op, handler, .. } = block.end
                && !passes_on(program, function, handler, exception)
            {
                found.extend(CallGraph::callee(program, op));
            }
        }
    }
    found
}

/// Follows a handler as if it had caught this predefined exception, to see whether it only raises that again.
fn passes_on(program: &Program, function: &Function, handler: BlockId, exception: &str) -> bool {
    #[derive(Clone, Copy, PartialEq)]
    enum Known {
        Exception,
        /// Its name, which is no constructor.
        Part,
        Int(i64),
    }
    let mut known = FxHashMap::from_iter([(Atom::Var(function.blocks[handler].params[0]), Known::Exception)]);
    let look_up = |known: &FxHashMap<Atom, Known>, atom: Atom| match atom {
        Atom::Int(number) => Some(Known::Int(number)),
        _ => known.get(&atom).copied(),
    };
    let is_other = |atom: Atom| matches!(atom, Atom::Const(id) if !matches!(program.constants[id], Constant::Predefined(name) if name.as_str() == exception));
    let mut block = &function.blocks[handler];
    for _ in 0..64 {
        for stmt in &block.stmts {
            let args: Vec<Option<Known>> = stmt.args.iter().map(|&arg| look_up(&known, arg)).collect();
            let result = match (stmt.op, args.as_slice()) {
                (Op::Field(0, _), [Some(Known::Exception)]) => Some(Known::Part),
                (Op::Tag | Op::CurrentTag, [Some(Known::Exception)]) => Some(Known::Int(tag::OBJECT.into())),
                (Op::Compare(_, test @ (Test::Eq | Test::Ne)), &[Some(left), right]) => {
                    let equal = match right {
                        Some(right) => Some(left == right),
                        None => (left == Known::Part || is_other(stmt.args[1])).then_some(false),
                    };
                    equal.map(|equal| Known::Int((equal == (test == Test::Eq)).into()))
                }
                (Op::Raising(_), _) => None,
                _ if stmt.op.signature(&program.externals).effect >= Effect::Writes => return false,
                _ => None,
            };
            known.extend(result.map(|result| (stmt.results[0].into(), result)));
        }
        let next = match &block.end {
            End::Raise(raised) => return look_up(&known, *raised) == Some(Known::Exception),
            End::Jump(target, args) => {
                for (&param, &arg) in function.blocks[*target].params.iter().zip(args) {
                    known.extend(look_up(&known, arg).map(|value| (param.into(), value)));
                }
                *target
            }
            End::Switch { value, cases, default } => match look_up(&known, *value) {
                Some(Known::Int(value)) => {
                    cases.iter().find(|&&(number, _)| number == value).map_or(*default, |&(_, target)| target)
                }
                _ => return false,
            },
            _ => return false,
        };
        block = &function.blocks[next];
    }
    false
}
