//! Gives closures their run-time form: a block of code, arity and captured values.
//!
//! A closure's code takes the closure and then exactly its arity in arguments. `Apply` enters that
//! code when the counts agree, and otherwise a stub that applies in steps or builds a partial application.

use super::reach;
use super::renew::Renewed;
use crate::ir::*;
use crate::source::{Span, Symbol};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

pub const MOST_ARGUMENTS: usize = layout::MOST_ARGUMENTS as usize;

pub const FIRST_CAPTURE: u32 = 2;

struct Converter<'a> {
    program: &'a mut Program,
    uses: Vec<reach::Uses>,
    /// The code for each function and number of captures, with its arity.
    entries: FxHashMap<(FuncId, usize), (FuncId, usize)>,
    /// By the number of arguments given; their bodies are written last, when every arity is known.
    stubs: [Option<FuncId>; MOST_ARGUMENTS + 1],
    arities: [bool; MOST_ARGUMENTS + 1],
    work: Vec<FuncId>,
    constants: Renewed,
}

impl AsMut<Program> for Converter<'_> {
    fn as_mut(&mut self) -> &mut Program {
        self.program
    }
}

pub fn convert(program: &mut Program) {
    reach::finish(program);
    let (uses, ids) = (reach::uses(program), program.function_ids());
    let mut converter = Converter {
        program,
        uses,
        entries: FxHashMap::default(),
        stubs: [None; MOST_ARGUMENTS + 1],
        arities: [false; MOST_ARGUMENTS + 1],
        work: ids,
        constants: Renewed::default(),
    };
    converter.constants = Renewed::new(&mut converter, |converter, function, captured| {
        Constant::Block(tag::CLOSURE, converter.fields(function, captured))
    });
    converter.drain();
    let most = converter.arities.iter().rposition(|&used| used).unwrap_or(0);
    let partials: Vec<FuncId> = (0..=most).map(|arity| converter.partial(arity)).collect();
    for count in (1..=MOST_ARGUMENTS).rev() {
        if let Some(stub) = converter.stubs[count] {
            converter.program.functions[stub] = write_stub(count, &partials);
            converter.work.push(stub);
            converter.drain();
        }
    }
}

/// A function of `count` values with an empty body.
fn blank(name: String, count: usize) -> (Function, Atoms) {
    let mut function = Function::new(Symbol::new(&name), Span::default());
    let params: Vars = (0..count).map(|_| function.add_var(Var::of(Rep::Value))).collect();
    function.blocks[0].params = params.clone();
    (function, atoms(&params))
}

fn code_of(function: &mut Function, stmts: &mut Vec<Stmt>, closure: Atom) -> Atom {
    function.compute(stmts, Op::Load(Width::I64), &[closure, Atom::Int(0)], Var::of(Rep::Word))
}

/// Enters a closure, the first operand, whose arity is right.
fn enter(function: &mut Function, stmts: &mut Vec<Stmt>, operands: &[Atom]) -> Atom {
    let args: Atoms = [code_of(function, stmts, operands[0])].iter().chain(operands).copied().collect();
    function.compute(stmts, Op::Enter, &args, Var::of(Rep::Value))
}

fn write_stub(count: usize, partials: &[FuncId]) -> Function {
    let (mut stub, operands) = blank(format!("apply_{count}"), count + 1);
    let mut cases = Vec::new();
    for arity in (1..partials.len()).filter(|&arity| arity != count) {
        let mut stmts = Vec::new();
        let (op, args) = if arity < count {
            let first = enter(&mut stub, &mut stmts, &operands[..=arity]);
            (Op::Apply(ShapeId::UNKNOWN), [first].iter().chain(&operands[arity + 1..]).copied().collect())
        } else {
            (Op::Closure(partials[arity], ShapeId::UNKNOWN), operands.clone())
        };
        let end = End::Return(smallvec![stub.compute(&mut stmts, op, &args, Var::of(Rep::Value))]);
        cases.push((arity as i64, stub.add_block(Block { params: Vars::new(), stmts, end })));
    }
    if let Some((_, default)) = cases.pop() {
        let mut stmts = Vec::new();
        let value = stub.compute(&mut stmts, Op::Field(1, Mutability::Immutable), &operands[..1], Var::IMMEDIATE);
        (stub.blocks[0].stmts, stub.blocks[0].end) = (stmts, End::Switch { value, cases, default });
    }
    stub
}

impl Converter<'_> {
    fn drain(&mut self) {
        while let Some(id) = self.work.pop() {
            let mut function = self.program.functions[id].clone();
            let mut at = 0;
            while at < function.blocks.len() {
                self.block(&mut function, BlockId(at as u32));
                at += 1;
            }
            graph::sort_blocks(&mut function);
            self.program.functions[id] = function;
        }
    }

    /// The function whose closures are the partial applications of closures of this arity.
    fn partial(&mut self, arity: usize) -> FuncId {
        let (mut function, operands) = blank(format!("partial_{arity}"), arity + 1);
        let mut stmts = Vec::new();
        let result = enter(&mut function, &mut stmts, &operands);
        (function.blocks[0].stmts, function.blocks[0].end) = (stmts, End::Return(smallvec![result]));
        self.program.add_function(function)
    }

    fn fields(&mut self, function: FuncId, mut captured: Vec<Atom>) -> Vec<Atom> {
        let key = (function, captured.len());
        let (code, arity) = self.entries.get(&key).copied().unwrap_or_else(|| self.entry(function, captured.len()));
        self.entries.insert(key, (code, arity));
        captured.splice(0..0, [Atom::Code(code), Atom::Int(arity as i64)]);
        captured
    }

    /// The code is a copy of the function where this is its only use or it is tiny, and calls it otherwise.
    fn entry(&mut self, target: FuncId, captures: usize) -> (FuncId, usize) {
        let original = &self.program.functions[target];
        let missing = original.params().len() - captures;
        let arity = missing.min(MOST_ARGUMENTS);
        let only_use = self.uses.get(target.index()).is_some_and(|uses| uses.calls == 0 && uses.closures == 1);
        let tiny = original.blocks.len() == 1 && original.blocks[0].stmts.len() <= 4;
        let mut code = if arity == missing && (only_use || tiny) {
            original.clone()
        } else {
            let mut code = Function::wrapper_of(original);
            code.blocks[0].params.truncate(captures + arity);
            let op = if arity == missing {
                Op::Call(target, ShapeId::UNKNOWN)
            } else {
                Op::Closure(target, ShapeId::UNKNOWN)
            };
            let (mut stmts, args) = (Vec::new(), atoms(code.params()));
            code.blocks[0].end = End::Return(smallvec![code.compute(&mut stmts, op, &args, Var::of(Rep::Value))]);
            code.blocks[0].stmts = stmts;
            code
        };
        let (closure, site) = (code.add_var(Var::of(Rep::Value)), code.site());
        let Block { params, stmts, .. } = &mut code.blocks[0];
        let loads = (0..).zip(params.drain(..captures)).map(|(index, var)| Stmt {
            results: smallvec![var],
            op: Op::Captured(target, index),
            args: smallvec![closure.into()],
            site,
        });
        stmts.splice(0..0, loads);
        params.insert(0, closure);
        self.arities[arity] = true;
        let id = self.program.add_function(code);
        self.work.push(id);
        (id, arity)
    }

    fn block(&mut self, function: &mut Function, id: BlockId) {
        split_long_invoke(function, id);
        let Block { params, stmts: old, mut end } = std::mem::take(&mut function.blocks[id]);
        let mut stmts = Vec::with_capacity(old.len());
        for mut stmt in old {
            self.operation(function, &mut stmt.op, &mut stmt.args, &mut stmts);
            stmts.push(stmt);
        }
        match &mut end {
            End::Invoke { op, args, .. } => self.operation(function, op, args, &mut stmts),
            end => {
                for atom in end.operands_mut().iter_mut() {
                    *atom = self.constants.atom(*atom);
                }
            }
        }
        function.blocks[id] = Block { params, stmts, end };
    }

    fn operation(&mut self, function: &mut Function, op: &mut Op, args: &mut Atoms, before: &mut Vec<Stmt>) {
        for atom in args.iter_mut() {
            *atom = self.constants.atom(*atom);
        }
        match *op {
            Op::Closure(target, _) => {
                (*op, *args) =
                    (Op::Alloc(tag::CLOSURE, Mutability::Immutable), self.fields(target, args.to_vec()).into())
            }
            Op::Captured(_, index) => *op = Op::Field(FIRST_CAPTURE + index, Mutability::Immutable),
            Op::Apply(_) => {
                while args.len() > MOST_ARGUMENTS + 1 {
                    let mut first: Atoms = args.drain(..=MOST_ARGUMENTS).collect();
                    self.choose_code(function, &mut first, before);
                    args.insert(0, function.compute(before, Op::Enter, &first, Var::of(Rep::Value)));
                }
                self.choose_code(function, args, before);
                *op = Op::Enter;
            }
            _ => {}
        }
    }

    /// Puts in front of a closure and its arguments the code to enter.
    fn choose_code(&mut self, function: &mut Function, operands: &mut Atoms, before: &mut Vec<Stmt>) {
        let count = operands.len() - 1;
        let stub = *self.stubs[count].get_or_insert_with(|| self.program.add_function(blank(String::new(), 0).0));
        let arity = function.compute(before, Op::Field(1, Mutability::Immutable), &operands[..1], Var::IMMEDIATE);
        let exact = function.compute(
            before,
            Op::Compare(Num::Int, Test::Eq),
            &[arity, Atom::Int(count as i64)],
            Var::IMMEDIATE,
        );
        let code = code_of(function, before, operands[0]);
        operands.insert(
            0,
            function.compute(before, Op::Select(Rep::Word), &[exact, code, Atom::Code(stub)], Var::of(Rep::Word)),
        );
    }
}

/// Under a handler, each step of a long application needs its own `Invoke`.
fn split_long_invoke(function: &mut Function, id: BlockId) {
    let End::Invoke { op: op @ Op::Apply(_), args, site, next, handler } = function.blocks[id].end.clone() else {
        return;
    };
    if args.len() <= MOST_ARGUMENTS + 1 {
        return;
    }
    let mut block = |end: &dyn Fn(Atom) -> End| {
        let param = function.add_var(Var::of(Rep::Value));
        function.add_block(Block { params: smallvec![param], stmts: Vec::new(), end: end(param.into()) })
    };
    let [early, late] = [(); 2].map(|()| block(&|exception| End::Jump(handler, smallvec![exception])));
    let (first, rest) = args.split_at(MOST_ARGUMENTS + 1);
    let middle = block(&|closure| End::Invoke {
        op,
        args: [closure].iter().chain(rest).copied().collect(),
        site,
        next,
        handler: late,
    });
    function.blocks[id].end = End::Invoke { op, args: first.into(), site, next: middle, handler: early };
}
