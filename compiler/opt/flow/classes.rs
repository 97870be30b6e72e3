//! Classes of values, which unification merges, and the classes of their parts.

use crate::ir::FuncId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Class(pub u32);

/// A way from a value to another. A class with an `Element` has no `Field`: that one part stands for them all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Element,
    Field(u32),
    /// Of a function, taken as one of a single argument.
    Argument,
    Result,
    Captured(FuncId, u32),
}

#[derive(Clone)]
struct Node {
    parent: Class,
    /// Values of it outlive a call, so a copy of a function's classes shares it. Its parts are shared too.
    is_shared: bool,
    /// Sorted.
    parts: SmallVec<[(Part, Class); 2]>,
}

#[derive(Default)]
pub struct Classes {
    nodes: Vec<Node>,
    /// Pairs that are still to be merged.
    pending: Vec<(Class, Class)>,
}

impl Class {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Classes {
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn fresh(&mut self) -> Class {
        let class = Class(self.nodes.len() as u32);
        self.nodes.push(Node { parent: class, is_shared: false, parts: SmallVec::new() });
        class
    }

    pub fn fresh_shared(&mut self) -> Class {
        let class = self.fresh();
        self.share(class);
        class
    }

    /// The class that stands for all those merged with this one.
    pub fn find(&mut self, mut class: Class) -> Class {
        loop {
            let parent = self.nodes[class.index()].parent;
            if parent == class {
                return class;
            }
            let grandparent = self.nodes[parent.index()].parent;
            self.nodes[class.index()].parent = grandparent;
            class = grandparent;
        }
    }

    /// None for a class that has been merged into another.
    pub fn parts(&self, class: Class) -> impl Iterator<Item = Class> {
        self.nodes[class.index()].parts.iter().map(|&(_, inner)| inner)
    }

    pub fn part(&mut self, whole: Class, part: Part) -> Class {
        let whole = self.find(whole);
        if let Ok(at) = self.position(whole, part) {
            return self.nodes[whole.index()].parts[at].1;
        }
        let inner = self.fresh();
        self.attach(whole, part, inner);
        self.drain();
        inner
    }

    pub fn unify(&mut self, a: Class, b: Class) {
        self.pending.push((a, b));
        self.drain();
    }

    pub fn share(&mut self, class: Class) {
        let mut work = SmallVec::<[Class; 8]>::from_elem(class, 1);
        while let Some(class) = work.pop() {
            let class = self.find(class);
            if !std::mem::replace(&mut self.nodes[class.index()].is_shared, true) {
                work.extend(self.parts(class));
            }
        }
    }

    /// Whether `root` leads to more than `limit` classes that are not shared.
    pub fn is_larger_than(&mut self, root: Class, limit: usize) -> bool {
        let (mut seen, mut work) = (rustc_hash::FxHashSet::default(), vec![root]);
        while let Some(class) = work.pop().filter(|_| seen.len() <= limit) {
            let class = self.find(class);
            if !self.nodes[class.index()].is_shared && seen.insert(class) {
                work.extend(self.parts(class));
            }
        }
        seen.len() > limit
    }

    /// Copies the classes that `root` leads to and that are not shared, and tells `copied` of each with its copy.
    pub fn copy(&mut self, root: Class, mut copied: impl FnMut(Class, Class)) -> Class {
        let (mut copies, mut work) = (FxHashMap::default(), Vec::new());
        let mut copy_of = |this: &mut Classes, work: &mut Vec<(Class, Class)>, class: Class| {
            let class = this.find(class);
            if this.nodes[class.index()].is_shared {
                return class;
            }
            *copies.entry(class).or_insert_with(|| {
                let copy = this.fresh();
                work.push((class, copy));
                copy
            })
        };
        let result = copy_of(self, &mut work, root);
        while let Some((original, copy)) = work.pop() {
            copied(original, copy);
            let mut parts = self.nodes[original.index()].parts.clone();
            for (_, inner) in &mut parts {
                *inner = copy_of(self, &mut work, *inner);
            }
            self.nodes[copy.index()].parts = parts;
        }
        result
    }

    fn position(&self, whole: Class, part: Part) -> Result<usize, usize> {
        match &self.nodes[whole.index()].parts[..] {
            [(Part::Element, _), ..] if matches!(part, Part::Field(_)) => Ok(0),
            parts => parts.binary_search_by_key(&part, |&(key, _)| key),
        }
    }

    fn attach(&mut self, whole: Class, part: Part, inner: Class) {
        if self.nodes[whole.index()].is_shared {
            self.share(inner);
        }
        let position = self.position(whole, part);
        let parts = &mut self.nodes[whole.index()].parts;
        match position {
            Ok(at) => self.pending.push((parts[at].1, inner)),
            Err(at) => {
                if part == Part::Element {
                    let fields = parts.partition_point(|(key, _)| matches!(key, Part::Field(_)));
                    self.pending.extend(parts.drain(..fields).map(|(_, field)| (field, inner)));
                }
                parts.insert(at, (part, inner));
            }
        }
    }

    fn drain(&mut self) {
        while let Some((a, b)) = self.pending.pop() {
            let (mut kept, mut merged) = (self.find(a), self.find(b));
            if kept == merged {
                continue;
            }
            if self.nodes[kept.index()].parts.len() < self.nodes[merged.index()].parts.len() {
                std::mem::swap(&mut kept, &mut merged);
            }
            if self.nodes[merged.index()].is_shared {
                self.share(kept);
            }
            self.nodes[merged.index()].parent = kept;
            for (part, inner) in std::mem::take(&mut self.nodes[merged.index()].parts) {
                self.attach(kept, part, inner);
            }
        }
    }
}
