//! Finds what the program can reach, and removes the rest.
//!
//! Setting a global counts only once something reads it, so a module's unused values cost nothing.

use super::dead_code::{self, matters};
use crate::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Function(FuncId),
    Const(ConstId),
    Global(GlobalId),
    /// A variable of a function that sets globals.
    Var(FuncId, VarId),
}

/// A search that stops at each function, so that its body can be optimised before it is read.
pub struct Search {
    reached: FxHashSet<Item>,
    work: Vec<Item>,
    waiting: FxHashMap<Item, Vec<Item>>,
}

impl Search {
    pub fn new(entry: FuncId) -> Search {
        Search { reached: FxHashSet::default(), work: vec![Item::Function(entry)], waiting: FxHashMap::default() }
    }

    /// The next function that is reached. Pass it to `read` before asking again.
    pub fn next(&mut self, constants: &Constants) -> Option<FuncId> {
        while let Some(item) = self.work.pop() {
            if !self.reached.insert(item) {
                continue;
            }
            self.work.extend(self.waiting.remove(&item).unwrap_or_default());
            match item {
                Item::Function(function) => return Some(function),
                Item::Const(id) => {
                    self.work.extend(constants[id].parts().iter().filter_map(|&part| item_of(part, None)));
                    if let Constant::Closure(function, _) = constants[id] {
                        self.work.push(Item::Function(function));
                    }
                }
                Item::Global(_) | Item::Var(..) => {}
            }
        }
        None
    }

    pub fn read(&mut self, id: FuncId, function: &Function, externals: &[External]) {
        let owner = function.operations().any(|(op, _)| matches!(op, Op::SetGlobal(_))).then_some(id);
        let items = |op: Option<Op>, args: &[Atom]| {
            let named = match op {
                Some(Op::GetGlobal(global)) => Some(Item::Global(global)),
                _ => op.and_then(Op::function).map(Item::Function),
            };
            args.iter().filter_map(|&arg| item_of(arg, owner)).chain(named).collect::<Vec<_>>()
        };
        for block in &function.blocks {
            for stmt in &block.stmts {
                let condition = match stmt.op {
                    Op::SetGlobal(global) => Some(Item::Global(global)),
                    _ if owner.is_some() && !matters(stmt, externals) => Some(Item::Var(id, stmt.results[0])),
                    _ => None,
                };
                let list = match condition.filter(|condition| !self.reached.contains(condition)) {
                    Some(condition) => self.waiting.entry(condition).or_default(),
                    None => &mut self.work,
                };
                list.extend(items(Some(stmt.op), &stmt.args));
            }
            let invoked = if let End::Invoke { op, .. } = block.end { Some(op) } else { None };
            self.work.extend(items(invoked, block.end.operands()));
        }
    }

    pub fn remove_the_rest(self, program: &mut Program) {
        for id in program.function_ids() {
            let function = &mut program.functions[id];
            if !self.reached.contains(&Item::Function(id)) {
                (function.blocks, function.vars) = (Vec::new(), Vec::new());
            } else if function.operations().any(|(op, _)| matches!(op, Op::SetGlobal(_))) {
                let unread = |op| matches!(op, Op::SetGlobal(global) if !self.reached.contains(&Item::Global(global)));
                for block in &mut function.blocks {
                    block.stmts.retain(|stmt| !unread(stmt.op));
                }
                dead_code::run(function, &program.externals);
            }
        }
        remove_empty_items(program);
    }
}

fn item_of(atom: Atom, owner: Option<FuncId>) -> Option<Item> {
    match atom {
        Atom::Var(var) => owner.map(|owner| Item::Var(owner, var)),
        Atom::Const(id) => Some(Item::Const(id)),
        Atom::Global(global) => Some(Item::Global(global)),
        Atom::Code(function) => Some(Item::Function(function)),
        Atom::Int(_) | Atom::Word(_) | Atom::Float(_) => None,
    }
}

/// Most top-level items only define constants, and leave nothing to run.
fn remove_empty_items(program: &mut Program) {
    let mut blocks = std::mem::take(&mut program.functions[program.entry].blocks);
    for block in &mut blocks {
        if let End::Invoke { op: Op::Call(item, _), next, .. } = block.end
            && let Function { once: true, blocks: body, .. } = &mut program.functions[item]
            && let [Block { params, stmts, end: End::Return(results) }] = body.as_slice()
            && params.is_empty()
            && stmts.is_empty()
        {
            block.end = End::Jump(next, results.clone());
            body.clear();
        }
    }
    program.functions[program.entry].blocks = blocks;
    dead_code::run(&mut program.functions[program.entry], &program.externals);
}

/// Those of the externals that the program reaches.
pub fn services(program: &Program) -> Vec<Service> {
    let (mut search, mut found) = (Search::new(program.entry), Vec::new());
    while let Some(id) = search.next(&program.constants) {
        search.read(id, &program.functions[id], &program.externals);
        for (op, _) in program.functions[id].operations() {
            if let Op::External(external) = *op {
                found.extend(program.externals[external].service());
            }
        }
    }
    found
}

/// Leaves only the functions and the externals that are reached.
pub fn finish(program: &mut Program) {
    let mut search = Search::new(program.entry);
    while let Some(id) = search.next(&program.constants) {
        search.read(id, &program.functions[id], &program.externals);
    }
    search.remove_the_rest(program);
    let (all, mut kept) = (std::mem::take(&mut program.externals), FxHashMap::default());
    for (op, _) in program.functions.iter_mut().flat_map(|f| &mut f.blocks).flat_map(Block::operations_mut) {
        if let Op::External(id) = op {
            *id = *kept.entry(*id).or_insert_with(|| {
                program.externals.push(all[*id].clone());
                ExternalId(program.externals.len() as u32 - 1)
            });
        }
    }
}

/// Every constant that the live functions use, parts before wholes.
pub fn constants(program: &Program) -> Vec<ConstId> {
    let mut seen = FxHashSet::default();
    let mut work: Vec<Atom> = program.functions.iter().flat_map(|f| &f.blocks).flat_map(Block::operands).collect();
    while let Some(atom) = work.pop() {
        if let Atom::Const(id) = atom
            && seen.insert(id)
        {
            work.extend(program.constants[id].parts());
        }
    }
    let mut all: Vec<ConstId> = seen.into_iter().collect();
    all.sort_unstable();
    all
}

/// How each function is used.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub calls: u32,
    pub closures: u32,
}

pub fn uses(program: &Program) -> Vec<Uses> {
    let mut all = vec![Uses::default(); program.functions.len()];
    for (op, _) in program.functions.iter().flat_map(Function::operations) {
        match op {
            Op::Call(function, _) => all[function.index()].calls += 1,
            Op::Closure(function, _) => all[function.index()].closures += 1,
            _ => {}
        }
    }
    for id in constants(program) {
        if let Constant::Closure(function, _) = program.constants[id] {
            all[function.index()].closures += 1;
        }
    }
    all
}
