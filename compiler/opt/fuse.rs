//! Specialises the closures that escape to the functions that they capture.
//!
//! A closure of `f` over a known function gets code of its own, which calls `f` with that function.
//! The next simplification then clones or inlines `f` there, as at any call. This is what compiles
//! combinators, monads and a functor's exported functions to direct code.

use super::renew::Renewed;
use crate::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// What the new code knows of one captured value.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Capture {
    Kept,
    Fixed(Atom),
    /// A closure that is only ever applied, replaced by this many values that it captures.
    Opened(FuncId, usize),
}

struct Fuser<'a> {
    program: &'a mut Program,
    /// Functions whose closures some clone looks into, so that their layout must stay.
    pinned: FxHashSet<FuncId>,
    made: FxHashMap<(FuncId, Vec<Capture>), FuncId>,
    roles: FxHashMap<FuncId, Vec<Role>>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Role {
    Unused,
    OnlyApplied,
    Other,
}

const MOST_OPENED: usize = 4;

pub fn run(program: &mut Program) {
    let operations = program.functions.iter().flat_map(Function::operations);
    let pinned = operations
        .filter_map(|(op, _)| if let Op::Captured(function, _) = op { Some(*function) } else { None })
        .collect();
    let ids = program.function_ids();
    let mut fuser = Fuser { program, pinned, made: FxHashMap::default(), roles: FxHashMap::default() };
    let constants =
        Renewed::new(&mut fuser, |fuser, function, captured| match fuser.closure(function, &captured, &[]) {
            Some((fused, rest)) => Constant::Closure(fused, rest.to_vec()),
            None => Constant::Closure(function, captured),
        });
    for id in ids {
        let operands = fuser.program.functions[id].blocks.iter_mut().flat_map(Block::operands_mut);
        for atom in operands {
            *atom = constants.atom(*atom);
        }
        let mut closures: Vec<Option<(FuncId, Atoms)>> = vec![None; fuser.program.functions[id].vars.len()];
        for at in fuser.program.functions[id].block_ids() {
            for index in 0..fuser.program.functions[id].blocks[at].stmts.len() {
                let mut stmt = fuser.program.functions[id].blocks[at].stmts[index].clone();
                let Op::Closure(mut function, _) = stmt.op else { continue };
                if let Some(fused) = fuser.closure(function, &stmt.args, &closures) {
                    (function, stmt.args) = fused;
                    stmt.op = Op::Closure(function, ShapeId::UNKNOWN);
                }
                closures[stmt.results[0].index()] = Some((function, stmt.args.clone()));
                fuser.program.functions[id].blocks[at].stmts[index] = stmt;
            }
        }
    }
}

impl AsMut<Program> for Fuser<'_> {
    fn as_mut(&mut self) -> &mut Program {
        self.program
    }
}

impl Fuser<'_> {
    fn roles(&mut self, id: FuncId) -> Vec<Role> {
        if let Some(roles) = self.roles.get(&id) {
            return roles.clone();
        }
        let function = self.program.functions[id].clone();
        // Until it is known, passing a parameter on to this function counts as any other use.
        self.roles.insert(id, vec![Role::Other; function.params().len()]);
        let mut roles = vec![Role::Unused; function.params().len()];
        let mut note = |atom: Atom, role: Role| {
            if let Some(at) = function.params().iter().position(|&param| atom == param.into()) {
                roles[at] = if role > roles[at] { role } else { roles[at] };
            }
        };
        for block in &function.blocks {
            for (op, args) in block.operations() {
                let passed = match *op {
                    Op::Call(callee, _) if function.blocks.len() == 1 => crate::source::deeper(|| self.roles(callee)),
                    Op::Apply(_) => vec![Role::OnlyApplied],
                    _ => Vec::new(),
                };
                for (at, &arg) in args.iter().enumerate() {
                    note(arg, passed.get(at).copied().unwrap_or(Role::Other));
                }
            }
            if !matches!(block.end, End::Invoke { .. }) {
                for &atom in block.end.operands().iter() {
                    note(atom, Role::Other);
                }
            }
        }
        self.roles.insert(id, roles.clone());
        roles
    }

    fn is_code(&self, atom: Atom) -> bool {
        let is_closure = |atom: &Atom| matches!(*atom, Atom::Const(id) if matches!(self.program.constants[id], Constant::Closure(..)));
        is_closure(&atom)
            || matches!(atom, Atom::Const(id) if matches!(&self.program.constants[id], Constant::Block(_, parts) if parts.iter().any(is_closure)))
    }

    /// A better function and captures for this closure, if there are any.
    fn closure(
        &mut self,
        function: FuncId,
        args: &[Atom],
        closures: &[Option<(FuncId, Atoms)>],
    ) -> Option<(FuncId, Atoms)> {
        if args.is_empty() || self.pinned.contains(&function) {
            return None;
        }
        let (mut captures, mut rest) = (Vec::new(), Atoms::new());
        for (&arg, role) in args.iter().zip(self.roles(function)) {
            captures.push(match arg.var().and_then(|var| closures[var.index()].as_ref()) {
                _ if role == Role::Unused => Capture::Fixed(Atom::UNIT),
                _ if self.is_code(arg) || matches!(arg, Atom::Global(_)) => Capture::Fixed(arg),
                Some((inner, parts)) if role == Role::OnlyApplied && parts.len() <= MOST_OPENED => {
                    rest.extend_from_slice(parts);
                    Capture::Opened(*inner, parts.len())
                }
                _ => {
                    rest.push(arg);
                    Capture::Kept
                }
            });
        }
        if captures.iter().all(|capture| *capture == Capture::Kept) {
            return None;
        }
        let key = (function, captures);
        let fused = self.made.get(&key).copied().unwrap_or_else(|| self.write(function, &key.1));
        self.made.insert(key, fused);
        Some((fused, rest))
    }

    fn write(&mut self, target: FuncId, captures: &[Capture]) -> FuncId {
        let mut code = Function::wrapper_of(&self.program.functions[target]);
        let (mut stmts, mut args) = (Vec::new(), Atoms::new());
        for (at, param) in std::mem::take(&mut code.blocks[0].params).into_iter().enumerate() {
            args.push(match captures.get(at) {
                Some(&Capture::Fixed(atom)) => atom,
                Some(&Capture::Opened(inner, count)) => {
                    let inner_function = &self.program.functions[inner];
                    let like = |&var: &VarId| {
                        Some(inner_function.vars[var]).filter(|var| !self.program.shapes.has_variables(var.shape))
                    };
                    let parts: Vars = inner_function.params()[..count]
                        .iter()
                        .map(|var| code.add_var(like(var).unwrap_or(Var::of(Rep::Value))))
                        .collect();
                    code.blocks[0].params.extend_from_slice(&parts);
                    code.compute(&mut stmts, Op::Closure(inner, ShapeId::UNKNOWN), &atoms(&parts), Var::of(Rep::Value))
                }
                Some(Capture::Kept) | None => {
                    code.blocks[0].params.push(param);
                    param.into()
                }
            });
        }
        let results = code.forward(&mut stmts, target, args, &[Rep::Value], &mut self.program.shapes);
        (code.blocks[0].stmts, code.blocks[0].end) = (stmts, End::Return(results));
        code.inline = Inline::Auto;
        self.program.add_function(code)
    }
}
