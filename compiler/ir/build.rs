//! Builds a program a statement at a time.
//!
//! Functions nest, and may use the variables of those around them; `finish` turns what they capture
//! into parameters. Tail calls need no marking. After an end (`jump`, `raise`...) and before the next
//! `enter`, statements go into a block that nothing reaches, so callers need not test for that.

use super::*;
use smallvec::smallvec;

pub struct Builder {
    pub program: Program,
    /// The place that new statements carry.
    pub span: Span,
    pub definition: Option<Symbol>,
    /// The variables of all functions, until `finish` gives each its own.
    vars: Vec<Var>,
    open: Vec<Cursor>,
    groups: Vec<Vec<(VarId, FuncId)>>,
}

struct Cursor {
    function: FuncId,
    block: BlockId,
    handler: Option<BlockId>,
}

impl Default for Builder {
    fn default() -> Builder {
        let program = Program {
            functions: Vec::new(),
            entry: FuncId(0),
            globals: Vec::new(),
            externals: Vec::new(),
            constants: Constants::default(),
            shapes: Shapes::default(),
            callers: Callers::default(),
            modes: Modes::default(),
            recursive_groups: Vec::new(),
            inlined_instances: Default::default(),
            left_generic: Default::default(),
        };
        Builder {
            program,
            span: Span::default(),
            definition: None,
            vars: Vec::new(),
            open: Vec::new(),
            groups: Vec::new(),
        }
    }
}

impl Builder {
    /// A variable for a parameter of a function or a block, or for a closure.
    pub fn var(&mut self, var: Var) -> VarId {
        self.vars.push(Var { shape: var.shape.of_value(), ..var });
        VarId(self.vars.len() as u32 - 1)
    }

    /// A function whose body comes later. Set its `inline` and `once` through `program`.
    pub fn declare(&mut self, name: Symbol) -> FuncId {
        self.program.add_function(Function::new(name, self.span))
    }

    /// Starts the body of a function, whose parameters are values. It lasts until `end_function`.
    pub fn begin_function(&mut self, function: FuncId, params: &[VarId]) {
        self.program.functions[function].blocks[0].params = params.into();
        self.open.push(Cursor { function, block: BlockId::ENTRY, handler: None });
    }

    /// Returns `result` from the current block, and goes back to the enclosing function.
    pub fn end_function(&mut self, result: Atom) {
        self.ret(result);
        self.open.pop();
    }

    /// Defines each variable here as the closure of its function; their bodies may use all of these
    /// variables. A function that is in no such group captures nothing, and is used through `Op::Call`
    /// or `Constant::Closure`.
    pub fn closures(&mut self, group: &[(VarId, FuncId)]) {
        for &(var, function) in group {
            self.push(smallvec![var], Op::Closure(function, ShapeId::UNKNOWN), &[]);
        }
        self.groups.push(group.to_vec());
    }

    /// A block of the current function. Any number of jumps and switches may lead to it.
    pub fn block(&mut self, params: &[VarId]) -> BlockId {
        self.function().add_block(Block { params: params.into(), ..Block::default() })
    }

    /// Continues in `block`. The handler stays as it is.
    pub fn enter(&mut self, block: BlockId) {
        self.cursor().block = block;
    }

    /// Sends exceptions from now on to a block with one parameter, or out of the function. Gives the
    /// handler that it replaces.
    pub fn set_handler(&mut self, handler: Option<BlockId>) -> Option<BlockId> {
        std::mem::replace(&mut self.cursor().handler, handler)
    }

    /// Performs an operation whose result has no known shape. One without a result gives `()`.
    pub fn op(&mut self, op: Op, args: &[Atom]) -> Atom {
        self.shaped(op, args, ShapeId::UNKNOWN)
    }

    /// Performs an operation whose result has this shape.
    pub fn shaped(&mut self, mut op: Op, args: &[Atom], shape: ShapeId) -> Atom {
        if let Some(own) = op.shape_mut() {
            *own = own.of_value();
        }
        let signature = op.signature(&self.program.externals);
        let rep = if op.is_call() { Some(Rep::Value) } else { signature.result };
        let results: Vars = rep.map(|rep| self.var(Var { rep, ..Var::value(shape) })).into_iter().collect();
        let result = results.first().map_or(Atom::UNIT, |&var| var.into());
        match self.cursor().handler {
            Some(catch) if signature.effect == Effect::Raises => {
                let exception = self.var(Var::of(Rep::Value));
                let end = End::Jump(catch, smallvec![exception.into()]);
                let handler = self.function().add_block(Block { params: smallvec![exception], stmts: Vec::new(), end });
                let next = self.block(&results);
                let site = self.site();
                self.current().end = End::Invoke { op, args: args.into(), site, next, handler };
                self.enter(next);
            }
            _ => self.push(results, op, args),
        }
        result
    }

    pub fn jump(&mut self, target: BlockId, args: &[Atom]) {
        self.end(End::Jump(target, args.into()));
    }

    /// The targets take no parameters, here and in `switch`.
    pub fn branch(&mut self, condition: Atom, yes: BlockId, no: BlockId) {
        self.switch(condition, &[(0, no)], Some(yes));
    }

    /// Without a default, the value is one of the cases.
    pub fn switch(&mut self, value: Atom, cases: &[(i64, BlockId)], default: Option<BlockId>) {
        // A jump table then needs no test of the range.
        let default = default.or_else(|| (cases.len() > 3).then(|| self.block(&[])));
        let Some(default) = default.or(cases.last().map(|case| case.1)) else { return self.unreachable() };
        let cases = cases.iter().copied().filter(|case| case.1 != default).collect();
        let mut end = End::Switch { value, cases, default };
        let mut edges = rustc_hash::FxHashMap::default();
        end.retarget(|target| {
            let edge = Block { end: End::Jump(target, Atoms::new()), ..Block::default() };
            *edges.entry(target).or_insert_with(|| self.function().add_block(edge))
        });
        self.end(end);
    }

    pub fn ret(&mut self, result: Atom) {
        self.end(End::Return(smallvec![result]));
    }

    pub fn raise(&mut self, exception: Atom) {
        match self.cursor().handler {
            Some(handler) => self.jump(handler, &[exception]),
            None => self.end(End::Raise(exception)),
        }
    }

    pub fn unreachable(&mut self) {
        self.end(End::Unreachable);
    }

    /// `entry` takes no argument and is `once`. It should `Call` one `once` function for each
    /// top-level item, in order; those share nothing but globals and constants.
    pub fn finish(mut self, entry: FuncId) -> Program {
        self.program.entry = entry;
        for function in &mut self.program.functions {
            graph::tidy(function);
        }
        capture::close(&mut self.program, &self.vars, &self.groups);
        self.program
    }

    fn cursor(&mut self) -> &mut Cursor {
        self.open.last_mut().expect("a function is open")
    }

    fn function(&mut self) -> &mut Function {
        let function = self.cursor().function;
        &mut self.program.functions[function]
    }

    fn current(&mut self) -> &mut Block {
        let block = self.cursor().block;
        &mut self.function().blocks[block]
    }

    fn site(&mut self) -> Site {
        Site { span: self.span, definition: self.definition, caller: None, is_handled: self.cursor().handler.is_some() }
    }

    fn push(&mut self, results: Vars, op: Op, args: &[Atom]) {
        let site = self.site();
        self.current().stmts.push(Stmt { results, op, args: args.into(), site });
    }

    fn end(&mut self, end: End) {
        self.current().end = end;
        let nowhere = self.block(&[]);
        self.enter(nowhere);
    }
}
