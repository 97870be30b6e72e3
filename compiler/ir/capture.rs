//! Turns what nested functions capture into their first parameters, and gives each function its own
//! variables.
//!
//! The functions of a recursive group all capture the same variables, so one can call another without
//! a closure. A group that captures nothing is made of constants.

use super::*;
use crate::source::deeper;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

/// A recursive group that captures more than this passes one block of them from call to call.
const MOST_LOOSE_CAPTURES: usize = 6;

type Group = Vec<(VarId, FuncId)>;

struct Analysis<'a> {
    groups: &'a [Group],
    group_of_function: FxHashMap<FuncId, usize>,
    closure_of_var: FxHashMap<VarId, (usize, FuncId)>,
    /// For each group, its free variables, and whether it uses its own.
    free: Vec<Option<(Vec<VarId>, bool)>>,
    captures: Vec<Option<Vec<VarId>>>,
}

pub fn close(program: &mut Program, vars: &[Var], groups: &[Group]) {
    let members = || groups.iter().enumerate().flat_map(|(at, group)| group.iter().map(move |member| (at, *member)));
    let mut analysis = Analysis {
        groups,
        group_of_function: members().map(|(at, (_, function))| (function, at)).collect(),
        closure_of_var: members().map(|(at, (var, function))| (var, (at, function))).collect(),
        free: vec![None; groups.len()],
        captures: vec![None; groups.len()],
    };
    for group in 0..groups.len() {
        analysis.find_free(group, &program.functions);
    }
    for group in 0..groups.len() {
        analysis.find_captures(group);
    }
    let is_remade = |&(at, _): &(usize, &Group)| analysis.is_recursive(at) && !analysis.captures(at).is_empty();
    let functions = |(_, group): (usize, &Group)| group.iter().map(|&(_, function)| function).collect();
    program.recursive_groups = groups.iter().enumerate().filter(is_remade).map(functions).collect();
    for id in program.function_ids() {
        let blocks = std::mem::take(&mut program.functions[id].blocks);
        let group = analysis.group_of_function.get(&id).copied();
        let local = FxHashMap::default();
        Renamer { analysis: &analysis, program, all_vars: vars, id, group, local, shared: None }.run(blocks);
    }
}

impl Analysis<'_> {
    fn find_free(&mut self, group: usize, functions: &Vec<Function>) {
        if self.free[group].is_some() {
            return;
        }
        let (mut used, mut defined) = (Vec::new(), FxHashSet::default());
        for block in self.groups[group].iter().flat_map(|member| &functions[member.1].blocks) {
            defined.extend(block.definitions());
            used.extend(block.operands().filter_map(Atom::var));
            for stmt in &block.stmts {
                if let Op::Closure(inner, _) = stmt.op
                    && let Some(&inner) = self.group_of_function.get(&inner)
                {
                    deeper(|| self.find_free(inner, functions));
                    used.extend(self.free[inner].iter().flat_map(|free| &free.0));
                }
            }
        }
        used.retain(|var| !defined.contains(var));
        let count = used.len();
        used.retain(|var| self.closure_of_var.get(var).is_none_or(|closure| closure.0 != group));
        let recursive = used.len() < count;
        used.sort_unstable();
        used.dedup();
        self.free[group] = Some((used, recursive));
    }

    fn find_captures(&mut self, group: usize) {
        if self.captures[group].is_some() {
            return;
        }
        let mut captures = self.free[group].as_ref().map_or(Vec::new(), |free| free.0.clone());
        captures.retain(|var| {
            let Some(&(other, _)) = self.closure_of_var.get(var) else { return true };
            deeper(|| self.find_captures(other));
            !self.captures(other).is_empty()
        });
        self.captures[group] = Some(captures);
    }

    fn captures(&self, group: usize) -> &[VarId] {
        self.captures[group].as_deref().unwrap_or_default()
    }

    fn is_recursive(&self, group: usize) -> bool {
        self.free[group].as_ref().is_some_and(|&(_, uses_its_own)| uses_its_own)
    }

    fn is_packed(&self, group: usize, vars: &[Var]) -> bool {
        let captures = self.captures(group);
        captures.len() > MOST_LOOSE_CAPTURES
            && self.is_recursive(group)
            && captures.iter().all(|var| vars[var.index()].rep == Rep::Value)
    }
}

struct Renamer<'a> {
    analysis: &'a Analysis<'a>,
    program: &'a mut Program,
    all_vars: &'a [Var],
    id: FuncId,
    group: Option<usize>,
    local: FxHashMap<VarId, VarId>,
    /// The parameter that holds the captures of a packed group.
    shared: Option<VarId>,
}

impl Renamer<'_> {
    fn run(&mut self, mut blocks: Vec<Block>) {
        let mut captured = Vars::new();
        match self.group {
            Some(group) if self.analysis.is_packed(group, self.all_vars) => {
                self.shared = Some(self.fresh(Var::value(ShapeId::DATA)));
                captured.extend(self.shared);
            }
            Some(group) => captured.extend(self.analysis.captures(group).iter().map(|&var| self.local(var))),
            None => {}
        }
        for block in &mut blocks {
            for var in &mut block.params {
                *var = self.local(*var);
            }
            let mut out = Vec::with_capacity(block.stmts.len());
            let mut made = None;
            for mut stmt in std::mem::take(&mut block.stmts) {
                for arg in &mut stmt.args {
                    *arg = self.atom(*arg, &mut out);
                }
                if let Op::Closure(function, _) = stmt.op
                    && let Some(&group) = self.analysis.group_of_function.get(&function)
                {
                    if self.analysis.captures(group).is_empty() {
                        continue;
                    }
                    made =
                        made.filter(|(last, _)| *last == group).or_else(|| Some((group, self.gather(group, &mut out))));
                    stmt.args = made.iter().flat_map(|made| made.1.clone()).collect();
                    stmt.op = self.closure(function, &stmt.args);
                }
                for var in &mut stmt.results {
                    *var = self.local(*var);
                }
                out.push(stmt);
            }
            for arg in block.end.operands_mut().iter_mut() {
                *arg = self.atom(*arg, &mut out);
            }
            block.stmts = out;
        }
        blocks[0].params.insert_many(0, captured);
        self.program.functions[self.id].blocks = blocks;
    }

    fn fresh(&mut self, var: Var) -> VarId {
        self.program.functions[self.id].add_var(var)
    }

    fn local(&mut self, var: VarId) -> VarId {
        *self.local.entry(var).or_insert_with(|| self.program.functions[self.id].add_var(self.all_vars[var.index()]))
    }

    fn emit(&mut self, op: Op, args: Atoms, var: Var, out: &mut Vec<Stmt>) -> Atom {
        let result = self.fresh(var);
        out.push(Stmt { results: smallvec![result], op, args, site: self.program.functions[self.id].site() });
        result.into()
    }

    fn closure(&mut self, function: FuncId, args: &[Atom]) -> Op {
        let vars = &self.program.functions[self.id].vars;
        let shapes = args.iter().map(|arg| arg.var().map_or(ShapeId::UNKNOWN, |var| vars[var].shape)).collect();
        Op::Closure(function, self.program.shapes.add(Shape::Tuple(shapes)))
    }

    /// The arguments from which a group's closures are made.
    fn gather(&mut self, group: usize, out: &mut Vec<Stmt>) -> Atoms {
        if let Some(shared) = self.shared.filter(|_| self.group == Some(group)) {
            return smallvec![shared.into()];
        }
        let captures = self.analysis.captures(group).iter().map(|&var| self.atom(var.into(), out)).collect();
        if !self.analysis.is_packed(group, self.all_vars) {
            return captures;
        }
        smallvec![self.emit(Op::Alloc(0, Mutability::Immutable), captures, Var::value(ShapeId::DATA), out)]
    }

    fn atom(&mut self, atom: Atom, out: &mut Vec<Stmt>) -> Atom {
        let Atom::Var(var) = atom else { return atom };
        let info = self.all_vars[var.index()];
        if let Some(&(group, function)) = self.analysis.closure_of_var.get(&var) {
            if self.analysis.captures(group).is_empty() {
                return self.program.constants.add(Constant::Closure(function, Vec::new()));
            }
            if self.group == Some(group) {
                let args = self.gather(group, out);
                let op = self.closure(function, &args);
                return self.emit(op, args, info, out);
            }
        }
        if let (Some(shared), Some(group)) = (self.shared, self.group)
            && let Ok(index) = self.analysis.captures(group).binary_search(&var)
        {
            return self.emit(Op::Field(index as u32, Mutability::Immutable), smallvec![shared.into()], info, out);
        }
        self.local(var).into()
    }
}
