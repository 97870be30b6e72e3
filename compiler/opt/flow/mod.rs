//! The one value-flow analysis: which values may meet a cast, and whose identity the program may see.
//!
//! `infer` puts the variables into classes, so that a value stays in one class wherever it is stored, passed or
//! returned, except that a function's callers have copies of its classes. Facts then spread over that graph. Both
//! steps take nearly linear time, and the result holds only until the program is next changed.

mod classes;
mod infer;

pub use infer::{Mention, Trust};

use crate::ir::*;
use classes::Class;
use infer::Inferred;

/// After so many rounds, every equation is doubted at once.
const MOST_DOUBTING_ROUNDS: usize = 4;

bitflags::bitflags! {
    /// What may be true of the values of a class.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Facts: u8 {
        /// They, or a block or function that leads to them, are also seen at another type.
        const CAST = 1;
        /// A part of them is `CAST`, at some depth.
        const HOLDS_CAST = 1 << 1;
        /// A copy could be told from the original: of a float, and of any other block.
        const SEEN_FLOAT = 1 << 2;
        const SEEN_BLOCK = 1 << 3;
        const SEEN = Self::SEEN_FLOAT.bits() | Self::SEEN_BLOCK.bits();
        const HOLDS_SEEN = 1 << 4;
        /// The runtime or C can see their identity, and that of all their parts.
        const EXPOSED = 1 << 5;
        /// `compare` may reach them, which accepts two functions only if they are one.
        const ORDERED = 1 << 6;
        /// Their identity decides that of the block that holds them. See `Op::Unchanged`.
        const REUSED = 1 << 7;
        const TELLS_CLOSURES_APART = Self::SEEN_BLOCK.bits() | Self::ORDERED.bits() | Self::CAST.bits();
    }
}

/// Whose doings count for a function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum View {
    /// Its own and its callees'. This is all that holds for a caller for which `is_clean` does.
    Own,
    /// Those of all its callers too.
    Whole,
}

pub struct Flow {
    inferred: Inferred,
    /// For each class, the one that it has been merged into.
    roots: Vec<Class>,
    own: Vec<Facts>,
    whole: Vec<Facts>,
}

/// For each class, some others.
struct Edges {
    starts: Vec<u32>,
    targets: Vec<Class>,
}

impl Edges {
    fn new(count: usize, pairs: impl Iterator<Item = (Class, Class)> + Clone) -> Edges {
        let mut starts = vec![0; count + 1];
        for (from, _) in pairs.clone() {
            starts[from.index()] += 1;
        }
        for at in 0..count {
            starts[at + 1] += starts[at];
        }
        let mut targets = vec![Class(0); starts[count] as usize];
        for (from, to) in pairs {
            starts[from.index()] -= 1;
            targets[starts[from.index()] as usize] = to;
        }
        Edges { starts, targets }
    }

    fn from(&self, class: Class) -> &[Class] {
        &self.targets[self.starts[class.index()] as usize..self.starts[class.index() + 1] as usize]
    }
}

struct Graph {
    parts: Edges,
    wholes: Edges,
    copies: Edges,
    originals: Edges,
}

impl Graph {
    /// Adds what follows from the facts, within a function and along `across`.
    fn spread(&self, facts: &mut [Facts], across: &Edges) {
        let mut work: Vec<Class> =
            (0..facts.len() as u32).map(Class).filter(|c| !facts[c.index()].is_empty()).collect();
        while let Some(class) = work.pop() {
            let mut own = facts[class.index()];
            let is_in_seen = || self.wholes.from(class).iter().any(|c| facts[c.index()].contains(Facts::SEEN_BLOCK));
            if own.contains(Facts::EXPOSED) || (own.contains(Facts::REUSED) && is_in_seen()) {
                own |= Facts::SEEN;
                facts[class.index()] = own;
            }
            let mut outer = Facts::empty();
            outer.set(Facts::HOLDS_CAST, own.intersects(Facts::CAST | Facts::HOLDS_CAST));
            outer.set(Facts::HOLDS_SEEN, own.intersects(Facts::SEEN | Facts::HOLDS_SEEN));
            let mut add = |facts: &mut [Facts], to: Class, more: Facts| {
                if !facts[to.index()].contains(more) {
                    facts[to.index()] |= more;
                    work.push(to);
                }
            };
            for &part in self.parts.from(class) {
                let mut inner = own & (Facts::CAST | Facts::EXPOSED | Facts::ORDERED);
                inner.set(Facts::SEEN, own.contains(Facts::SEEN_BLOCK) && facts[part.index()].contains(Facts::REUSED));
                add(facts, part, inner);
            }
            for &whole in self.wholes.from(class) {
                add(facts, whole, outer);
            }
            for &other in across.from(class) {
                add(facts, other, own);
            }
        }
    }
}

pub fn analyse(program: &Program, trust: Trust) -> Flow {
    let mut inferred = infer::run(program, trust);
    let count = inferred.classes.count();
    let roots: Vec<Class> = (0..count as u32).map(|class| inferred.classes.find(Class(class))).collect();
    let parts: Vec<(Class, Class)> = (0..count as u32)
        .flat_map(|whole| inferred.classes.parts(Class(whole)).map(move |part| (Class(whole), part)))
        .map(|(whole, part)| (whole, roots[part.index()]))
        .collect();
    let copies = inferred.copies.iter().map(|pair| (roots[pair.original.index()], roots[pair.copy.index()]));
    let graph = Graph {
        parts: Edges::new(count, parts.iter().copied()),
        wholes: Edges::new(count, parts.iter().map(|&(whole, part)| (part, whole))),
        copies: Edges::new(count, copies.clone()),
        originals: Edges::new(count, copies.map(|(original, copy)| (copy, original))),
    };
    let mut flow = Flow { own: vec![Facts::empty(); count], whole: Vec::new(), roots, inferred };
    for (class, facts) in std::mem::take(&mut flow.inferred.marks) {
        flow.mark(class, facts);
    }
    for round in 0.. {
        // What a callee does holds for each caller, and then what any caller does holds for the callee.
        graph.spread(&mut flow.own, &graph.copies);
        flow.whole = flow.own.clone();
        graph.spread(&mut flow.whole, &graph.originals);
        if !flow.doubt_equations(program, round == MOST_DOUBTING_ROUNDS) {
            break;
        }
    }
    flow
}

impl Flow {
    pub fn of(&self, view: View, function: FuncId, var: VarId) -> Facts {
        self.facts(view, self.inferred.variable(function, var))
    }

    pub fn of_global(&self, global: GlobalId) -> Facts {
        self.facts(View::Own, self.inferred.globals[global.index()])
    }

    pub fn mentions(&self, function: FuncId) -> &[Mention] {
        &self.inferred.mentions[function.index()]
    }

    /// Whether a copy of the callee that knows only its own casts can serve: none reaches it from this caller, which
    /// could not tell the copy from the original either.
    pub fn is_clean(&self, view: View, mention: &Mention) -> bool {
        let is_seen = |(_, closure)| self.facts(View::Whole, closure).intersects(Facts::TELLS_CLOSURES_APART);
        !mention.operand.is_some_and(is_seen) && !self.adds_casts(view, mention)
    }

    fn adds_casts(&self, view: View, mention: &Mention) -> bool {
        let copies = &self.inferred.copies[mention.copies.clone()];
        // Without copies, the callee has the very classes of its caller.
        (copies.is_empty() && view == View::Whole)
            || copies.iter().any(|pair| {
                let added = self.facts(view, pair.copy) - self.facts(View::Own, pair.original);
                added.intersects(Facts::CAST | Facts::HOLDS_CAST)
            })
    }

    fn facts(&self, view: View, class: Class) -> Facts {
        (if view == View::Own { &self.own } else { &self.whole })[self.roots[class.index()].index()]
    }

    fn mark(&mut self, class: Class, facts: Facts) {
        self.own[self.roots[class.index()].index()] |= facts;
    }

    /// A witness that a cast may have forged casts any value of the function that trusts it. Tells whether there
    /// were new ones.
    fn doubt_equations(&mut self, program: &Program, all: bool) -> bool {
        let (doubted, trusted): (Vec<_>, Vec<_>) = std::mem::take(&mut self.inferred.equations)
            .into_iter()
            .partition(|&(_, witness)| all || self.facts(View::Whole, witness).contains(Facts::CAST));
        self.inferred.equations = trusted;
        let mut functions: Vec<FuncId> = doubted.into_iter().map(|(function, _)| function).collect();
        functions.dedup();
        for &id in &functions {
            self.mark(self.inferred.results[id.index()], Facts::CAST);
            for var in (0..program.functions[id].vars.len() as u32).map(VarId) {
                self.mark(self.inferred.variable(id, var), Facts::CAST);
            }
        }
        !functions.is_empty()
    }
}
