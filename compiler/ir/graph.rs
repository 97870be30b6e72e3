//! The shape of a function's control flow, and of the program's calls.

use super::*;
pub use crate::source::components;

/// Depth-first reverse postorder of the reachable blocks.
pub fn reverse_postorder(function: &Function) -> Vec<BlockId> {
    let mut seen = vec![false; function.blocks.len()];
    let mut order = Vec::with_capacity(seen.len());
    let mut path = vec![(BlockId::ENTRY, function.blocks[0].end.successors())];
    seen[0] = true;
    while let Some((block, rest)) = path.last_mut() {
        match rest.pop() {
            Some(next) if !std::mem::replace(&mut seen[next.index()], true) => {
                path.push((next, function.blocks[next].end.successors()));
            }
            Some(_) => {}
            None => {
                order.push(*block);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

/// Drops unreachable blocks and numbers the rest in reverse postorder, so that an edge goes
/// backwards only to the head of a loop.
pub fn sort_blocks(function: &mut Function) {
    let order = reverse_postorder(function);
    let mut position = vec![BlockId::ENTRY; function.blocks.len()];
    for (at, block) in order.iter().enumerate() {
        position[block.index()] = BlockId(at as u32);
    }
    let mut old = std::mem::take(&mut function.blocks);
    function.blocks = order.iter().map(|&block| std::mem::take(&mut old[block])).collect();
    for block in &mut function.blocks {
        block.end.retarget(|target| position[target.index()]);
    }
}

/// Sorts the blocks, after making every jump that leads straight to a return into that return.
/// This is what exposes tail calls.
pub fn tidy(function: &mut Function) {
    sort_blocks(function);
    for id in function.block_ids().rev() {
        let End::Jump(target, args) = &function.blocks[id].end else { continue };
        let target = &function.blocks[*target];
        if let (End::Return(results), true) = (&target.end, target.stmts.is_empty()) {
            let passed = |atom: &Atom| target.params.iter().position(|&param| *atom == param.into());
            let results = results.iter().map(|atom| passed(atom).map_or(*atom, |at| args[at])).collect();
            function.blocks[id].end = End::Return(results);
        }
    }
    sort_blocks(function);
}

pub fn predecessors(function: &Function) -> Vec<SmallVec<[BlockId; 2]>> {
    let mut all = vec![SmallVec::new(); function.blocks.len()];
    for id in function.block_ids() {
        for next in function.blocks[id].end.successors().iter() {
            all[next.index()].push(id);
        }
    }
    all
}

/// The dominator tree of a function whose blocks are sorted and whose loops each have one head.
pub struct Dominators {
    parent: Vec<BlockId>,
    /// An ancestor chosen so that climbing takes logarithmic time.
    skip: Vec<BlockId>,
    depth: Vec<u32>,
}

impl Default for Dominators {
    /// The tree of an entry block alone.
    fn default() -> Dominators {
        Dominators { parent: vec![BlockId::ENTRY], skip: vec![BlockId::ENTRY], depth: vec![0] }
    }
}

impl Dominators {
    pub fn new(function: &Function) -> Dominators {
        let mut tree = Dominators::default();
        for (id, sources) in function.block_ids().zip(predecessors(function)).skip(1) {
            let parent = sources.into_iter().filter(|&source| source < id).reduce(|a, b| tree.common(a, b));
            tree.attach(id, parent.unwrap_or(BlockId::ENTRY));
        }
        tree
    }

    pub fn attach(&mut self, block: BlockId, parent: BlockId) {
        let size = self.parent.len().max(block.index() + 1);
        self.parent.resize(size, BlockId::ENTRY);
        self.skip.resize(size, BlockId::ENTRY);
        self.depth.resize(size, 0);
        let near = self.skip[parent.index()];
        let far = self.skip[near.index()];
        let even = self.depth(parent) - self.depth(near) == self.depth(near) - self.depth(far);
        self.parent[block.index()] = parent;
        self.skip[block.index()] = if even { far } else { parent };
        self.depth[block.index()] = self.depth(parent) + 1;
    }

    pub fn parent(&self, block: BlockId) -> BlockId {
        self.parent[block.index()]
    }

    fn depth(&self, block: BlockId) -> u32 {
        self.depth[block.index()]
    }

    fn climb(&self, mut block: BlockId, depth: u32) -> BlockId {
        while self.depth(block) > depth {
            let skip = self.skip[block.index()];
            block = if self.depth(skip) >= depth { skip } else { self.parent(block) };
        }
        block
    }

    pub fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        self.climb(below, self.depth(above)) == above
    }

    /// The nearest block that dominates both.
    pub fn common(&self, a: BlockId, b: BlockId) -> BlockId {
        let (mut a, mut b) = (self.climb(a, self.depth(b)), self.climb(b, self.depth(a)));
        while a != b {
            let skips = (self.skip[a.index()], self.skip[b.index()]);
            (a, b) = if skips.0 != skips.1 { skips } else { (self.parent(a), self.parent(b)) };
        }
        a
    }
}

/// For a function whose blocks are sorted.
pub fn has_loop(function: &Function) -> bool {
    function.block_ids().any(|id| function.blocks[id].end.successors().iter().any(|&next| next <= id))
}

/// For each block of a sorted function, whether every way on from it ends in an exception, without a loop.
pub fn doomed(function: &Function) -> Vec<bool> {
    let mut doomed = vec![false; function.blocks.len()];
    for id in function.block_ids().rev() {
        doomed[id.index()] = match &function.blocks[id].end {
            End::Return(_) => false,
            End::Invoke { next, .. } => doomed[next.index()],
            end => end.successors().iter().all(|next| doomed[next.index()]),
        };
    }
    doomed
}

/// The loops of a function whose blocks are sorted.
pub struct Loops {
    /// The head of the innermost loop that each block is in.
    innermost: Vec<Option<BlockId>>,
    /// For a head, that of the loop around its own.
    outer: Vec<Option<BlockId>>,
}

impl Loops {
    pub fn new(function: &Function) -> Loops {
        let sources = predecessors(function);
        let mut loops = Loops { innermost: vec![None; sources.len()], outer: vec![None; sources.len()] };
        for head in function.block_ids().rev() {
            let mut work: Vec<BlockId> = sources[head.index()].iter().copied().filter(|&from| from >= head).collect();
            if !work.is_empty() {
                loops.innermost[head.index()] = Some(head);
            }
            while let Some(block) = work.pop() {
                let entered = match loops.around(block).last() {
                    Some(inner) if inner == head => continue,
                    Some(inner) => {
                        loops.outer[inner.index()] = Some(head);
                        inner
                    }
                    None => {
                        loops.innermost[block.index()] = Some(head);
                        block
                    }
                };
                work.extend(&sources[entered.index()]);
            }
        }
        loops
    }

    pub fn innermost(&self, block: BlockId) -> Option<BlockId> {
        self.innermost[block.index()]
    }

    pub fn is_head(&self, block: BlockId) -> bool {
        self.innermost(block) == Some(block)
    }

    /// The blocks of each loop that has no other inside it, its head first.
    pub fn innermost_bodies(&self) -> Vec<Vec<BlockId>> {
        let mut bodies = vec![Vec::new(); self.innermost.len()];
        for (block, head) in (0..).map(BlockId).zip(&self.innermost) {
            head.inspect(|head| bodies[head.index()].push(block));
        }
        for head in self.outer.iter().flatten() {
            bodies[head.index()].clear();
        }
        bodies.retain(|body| !body.is_empty());
        bodies
    }

    /// The heads of the loops that a block is in, from the inside out.
    pub fn around(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(self.innermost(block), |head| self.outer[head.index()])
    }

    pub fn contains(&self, head: BlockId, block: BlockId) -> bool {
        self.around(block).any(|other| other == head)
    }
}

/// For each block, the `wanted` variables that are live before its parameters are bound, in order.
pub fn live_on_entry(function: &Function, wanted: impl Fn(VarId) -> bool) -> Vec<Vec<VarId>> {
    let (mut uses, mut definitions) = (Vec::new(), Vec::new());
    let mut defined_in = vec![None; function.vars.len()];
    for id in function.block_ids() {
        let block = &function.blocks[id];
        let steps = block.stmts.iter().map(|stmt| (stmt.args.as_slice(), stmt.results.as_slice()));
        for (used, defined) in
            [(&[][..], &block.params[..])].into_iter().chain(steps).chain([(block.end.operands(), &[][..])])
        {
            let exposed = used.iter().filter_map(|atom| atom.var()).filter(|var| defined_in[var.index()] != Some(id));
            uses.extend(exposed.filter(|&var| wanted(var)).map(|var| (var, id)));
            for &var in defined.iter().filter(|&&var| wanted(var)) {
                defined_in[var.index()] = Some(id);
                definitions.push((var, id));
            }
        }
    }
    uses.sort_unstable();
    definitions.sort_unstable();
    let sources = predecessors(function);
    let mut live: Vec<Vec<VarId>> = vec![Vec::new(); sources.len()];
    let mut work = Vec::new();
    for (var, block) in uses {
        work.push(block);
        while let Some(block) = work.pop() {
            if live[block.index()].last() != Some(&var) {
                live[block.index()].push(var);
                work.extend(
                    sources[block.index()].iter().filter(|&&from| definitions.binary_search(&(var, from)).is_err()),
                );
            }
        }
    }
    live
}
