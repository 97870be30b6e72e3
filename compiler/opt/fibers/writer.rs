//! Adds statements and blocks to a function.

use crate::ir::*;
use crate::opt::closures::FIRST_CAPTURE;
use smallvec::smallvec;

pub struct Writer<'f> {
    pub function: &'f mut Function,
    pub at: BlockId,
}

fn boxing(rep: Rep) -> Option<Boxed> {
    match rep {
        Rep::Value => None,
        Rep::Word => Some(Boxed::Int64),
        Rep::Float => Some(Boxed::Float),
    }
}

impl<'f> Writer<'f> {
    /// Starts the entry of an empty function, and gives its parameters.
    pub fn begin(function: &'f mut Function, params: impl IntoIterator<Item = Var>) -> (Writer<'f>, Atoms) {
        let params: Vars = params.into_iter().map(|var| function.add_var(var)).collect();
        function.blocks[0].params = params.clone();
        (Writer { function, at: BlockId::ENTRY }, atoms(&params))
    }

    pub fn block(&mut self, reps: &[Rep]) -> (BlockId, Atoms) {
        let params: Vars = reps.iter().map(|&rep| self.function.add_var(Var::of(rep))).collect();
        let given = atoms(&params);
        (self.function.add_block(Block { params, ..Block::default() }), given)
    }

    pub fn emit(&mut self, op: Op, args: &[Atom], results: impl IntoIterator<Item = Var>) -> Atoms {
        let results: Vars = results.into_iter().map(|var| self.function.add_var(var)).collect();
        let (given, site) = (atoms(&results), self.function.site());
        self.function.blocks[self.at].stmts.push(Stmt { results, op, args: args.into(), site });
        given
    }

    pub fn value(&mut self, op: Op, args: &[Atom]) -> Atom {
        let result = if op.gives_immediate() { Var::IMMEDIATE } else { Var::of(Rep::Value) };
        self.emit(op, args, [result])[0]
    }

    pub fn tuple(&mut self, fields: &[Atom]) -> Atom {
        self.value(Op::Alloc(0, Mutability::Immutable), fields)
    }

    pub fn field(&mut self, block: Atom, index: u32) -> Atom {
        self.value(Op::Field(index, Mutability::Immutable), &[block])
    }

    /// Gives what the cell held.
    pub fn exchange(&mut self, cell: Atom, value: Atom) -> Atom {
        let old = self.value(Op::Field(0, Mutability::Mutable), &[cell]);
        self.store(cell, value);
        old
    }

    pub fn store(&mut self, cell: Atom, value: Atom) {
        self.emit(Op::SetField(0), &[cell, value], []);
    }

    pub fn boxed(&mut self, atom: Atom) -> Atom {
        boxing(self.function.rep(atom)).map_or(atom, |kind| self.value(Op::Box(kind), &[atom]))
    }

    pub fn unboxed(&mut self, value: Atom, rep: Rep) -> Atom {
        boxing(rep).map_or(value, |kind| self.emit(Op::Unbox(kind), &[value], [Var::of(rep)])[0])
    }

    /// A closure of two arguments.
    pub fn frame(&mut self, code: FuncId, captured: &[Atom]) -> Atom {
        let captured: Atoms = captured.iter().map(|&atom| self.boxed(atom)).collect();
        let fields = [&[Atom::Code(code), Atom::Int(2)], &captured[..]].concat();
        self.value(Op::Alloc(tag::CLOSURE, Mutability::Immutable), &fields)
    }

    pub fn captured(&mut self, frame: Atom, index: u32, rep: Rep) -> Atom {
        let value = self.field(frame, FIRST_CAPTURE + index);
        self.unboxed(value, rep)
    }

    /// The operands of the `Enter` that applies a closure to as many arguments as it takes.
    pub fn entering(&mut self, closure: Atom, args: &[Atom]) -> Vec<Atom> {
        let code = self.emit(Op::Load(Width::I64), &[closure, Atom::Int(0)], [Var::of(Rep::Word)])[0];
        [&[code, closure], args].concat()
    }

    pub fn end(&mut self, end: End) {
        self.function.blocks[self.at].end = end;
    }

    pub fn jump(&mut self, target: BlockId, args: &[Atom]) {
        self.end(End::Jump(target, args.into()));
    }

    pub fn give(&mut self, result: Atom) {
        self.end(End::Return(smallvec![result]));
    }

    /// Goes on where the two are the same, and gives the block for where they are not.
    pub fn if_same(&mut self, a: Atom, b: Atom) -> BlockId {
        let is_same = self.value(Op::Compare(Num::Int, Test::Eq), &[a, b]);
        let (yes, no) = (self.block(&[]).0, self.block(&[]).0);
        self.end(End::branch(is_same, yes, no));
        self.at = yes;
        no
    }

    /// Goes on with the results, which it gives, and also gives the handler with its exception.
    pub fn invoke(&mut self, op: Op, args: &[Atom], gives: &[Rep]) -> (Atoms, BlockId, Atom) {
        let ((next, results), (handler, exception)) = (self.block(gives), self.block(&[Rep::Value]));
        self.end(End::Invoke { op, args: args.into(), site: self.function.site(), next, handler });
        self.at = next;
        (results, handler, exception[0])
    }
}
