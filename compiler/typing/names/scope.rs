//! The names in scope: a stack with an index to the latest binding of each name, and the modules opened along it.

use crate::types::Components;
use crate::typing::prelude::*;

#[derive(Default)]
pub struct Scope {
    /// Each binding, with the one that it hides.
    stack: Vec<(Member, Option<u32>)>,
    latest: FxHashMap<(Namespace, Symbol), u32>,
    /// Each with the length of the stack when it was opened.
    opened: Vec<(Rc<Components>, u32)>,
    /// How many faulty `open`s and `include`s hold here. They may have been meant to bind any name, so unbound ones
    /// are not reported.
    pub gaps: usize,
    /// What was added between the two marks of one of these is out of sight for now.
    skipped: Vec<(Mark, Mark)>,
}

/// A place in the scope's history.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    stack: u32,
    opened: usize,
}

impl Scope {
    pub fn push(&mut self, member: Member) {
        let hidden = self.latest.insert((member.namespace, member.name), self.stack.len() as u32);
        self.stack.push((member, hidden));
    }

    fn truncate(&mut self, length: usize) {
        for (member, hidden) in self.stack.drain(length..).rev() {
            match hidden {
                Some(hidden) => self.latest.insert((member.namespace, member.name), hidden),
                None => self.latest.remove(&(member.namespace, member.name)),
            };
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { stack: self.stack.len() as u32, opened: self.opened.len() }
    }

    /// This binding, or else the first in sight of those that it hides.
    fn in_sight(&self, mut bound: Option<u32>) -> Option<u32> {
        while self.skipped.iter().any(|(from, to)| bound.is_some_and(|index| (from.stack..to.stack).contains(&index))) {
            bound = self.stack[bound? as usize].1;
        }
        bound
    }

    /// The innermost comes first.
    pub fn lookup(&self, namespace: Namespace, name: Symbol) -> impl Iterator<Item = Member> {
        let mut bound = self.in_sight(self.latest.get(&(namespace, name)).copied());
        let is_in_sight =
            |index: &usize| !self.skipped.iter().any(|(from, to)| (from.opened..to.opened).contains(index));
        let mut opened = (0..self.opened.len()).rev().filter(is_in_sight).map(|index| &self.opened[index]).peekable();
        let mut members = None;
        std::iter::from_fn(move || {
            loop {
                if let Some(member) = members.as_mut().and_then(Iterator::next) {
                    return Some(member);
                }
                match opened.next_if(|(_, length)| bound.is_none_or(|index| index < *length)) {
                    Some((components, _)) => members = Some(components.lookup(namespace, name)),
                    None => {
                        let (member, hidden) = self.stack[bound? as usize];
                        bound = self.in_sight(hidden);
                        return Some(member);
                    }
                }
            }
        })
    }

    pub fn has_opened(&self, module: &Rc<Components>) -> bool {
        self.opened.iter().any(|(components, _)| Rc::ptr_eq(components, module))
    }

    /// The innermost comes first.
    pub fn members(&self) -> Vec<Member> {
        let (mut members, mut taken) = (Vec::new(), 0);
        for (components, length) in &self.opened {
            members.extend(self.stack[taken..*length as usize].iter().map(|(member, _)| *member));
            members.extend(&components.members);
            taken = *length as usize;
        }
        members.extend(self.stack[taken..].iter().map(|(member, _)| *member));
        members.reverse();
        members
    }

    pub fn names(&self, namespace: Namespace) -> impl Iterator<Item = Symbol> {
        let opened = self.opened.iter().flat_map(|(components, _)| &components.members);
        let members = self.stack.iter().map(|(member, _)| member).chain(opened);
        members.filter(move |member| member.namespace == namespace).map(|member| member.name)
    }
}

impl Typer {
    /// What `step` binds is unbound after it.
    pub fn scoped<T>(&mut self, step: impl FnOnce(&mut Typer) -> T) -> T {
        let (length, opened, gaps) = (self.scope.stack.len(), self.scope.opened.len(), self.scope.gaps);
        let result = step(self);
        self.scope.truncate(length);
        self.scope.opened.truncate(opened);
        self.scope.gaps = gaps;
        result
    }

    /// As [`Typer::scoped`], with the names that were in scope at the mark.
    pub fn scoped_at<T>(&mut self, mark: Mark, step: impl FnOnce(&mut Typer) -> T) -> T {
        self.scope.skipped.push((mark, self.scope.mark()));
        let result = self.scoped(step);
        self.scope.skipped.pop();
        result
    }

    /// Runs `step` one level deeper, so that the variables it makes can be told from older ones.
    pub fn deepened<T>(&mut self, step: impl FnOnce(&mut Typer) -> T) -> T {
        let level = self.pool.level;
        self.pool.level += 1;
        let result = step(self);
        self.pool.level = level;
        result
    }

    /// An identifier for a type or a module, which no existing variable may come to mention.
    pub fn scoped_ident(&mut self, name: Symbol) -> PathId {
        self.pool.level += 1;
        self.pool.ident(name, self.pool.level)
    }

    pub fn binder(&mut self, name: Symbol, span: Span) -> Binder {
        Binder { id: VarId(self.pool.ident(name, 0).0), name, span }
    }

    pub fn binder_of(&self, id: PathId, span: Span) -> Binder {
        Binder { id: VarId(id.0), name: self.pool.name(id), span }
    }

    /// Defines the identifier and brings it into scope.
    pub fn bind(&mut self, id: PathId, entry: Entry) -> SignatureItem {
        let mut members = Vec::new();
        self.pool.members_of(&entry, id, &mut members);
        for member in members {
            self.scope.push(member);
        }
        self.pool.define(id, entry.clone());
        SignatureItem::new(id, entry)
    }

    pub fn bind_value(&mut self, binder: Binder, ty: TypeId, kind: ValueKind) -> SignatureItem {
        let value = Value { ty, predicates: Vec::new(), kind, span: binder.span };
        self.bind(PathId(binder.id.0), Entry::Value(Rc::new(value)))
    }

    /// Gives a name to a type that has no declaration, such as the `a` of `(type a)`.
    pub fn bind_type_name(&mut self, name: ast::Name, ty: TypeId) {
        let id = self.pool.ident(name.text, self.pool.level_of(ty));
        let declaration = TypeDecl { manifest: Some(ty), ..TypeDecl::abstract_type(Vec::new(), name.span) };
        self.bind(id, Entry::Type(Rc::new(declaration)));
    }

    pub fn bind_items(&mut self, items: &[SignatureItem]) {
        for item in items {
            self.pool.define(item.id, item.entry.clone());
        }
        for member in self.pool.members_of_items(items, None) {
            self.scope.push(member);
        }
    }

    /// Where a group of types is declared, the first hides the others. Through a signature, the last does.
    pub fn bind_type_group(&mut self, items: &[SignatureItem]) {
        self.bind_items(&items.iter().rev().cloned().collect::<Vec<_>>());
    }

    /// Whether it is a part of `Prelude` whose name a program's own goes before.
    pub fn gives_way(&mut self, path: PathId) -> bool {
        matches!(self.pool.path(path), Path::Dot(module, namespace, name)
            if self.yielding_names.contains(&(namespace, name)) && self.is_prelude(module))
    }

    fn is_prelude(&mut self, module: PathId) -> bool {
        self.library.get(&Symbol::new("Prelude")).is_some_and(|prelude| *prelude == self.pool.canonical(module))
    }

    /// The names in scope that opening this module does not hide, though it has them too.
    pub fn names_kept(&mut self, module: PathId) -> Vec<Member> {
        if !self.is_prelude(module) {
            return Vec::new();
        }
        self.yielding_names.iter().filter_map(|&(namespace, name)| self.scope.lookup(namespace, name).next()).collect()
    }

    pub fn open_path(&mut self, module: PathId, span: Span) {
        match self.pool.components(module) {
            Some(components) => {
                let (own, units) = (self.names_kept(module), self.units_in(module));
                self.bind_units(units);
                self.scope.opened.push((components, self.scope.stack.len() as u32));
                for member in own {
                    self.scope.push(member);
                }
            }
            None => {
                self.not_a_structure(&ModuleType::Alias(module), span);
                self.scope.gaps += 1;
            }
        }
    }

    pub fn open_name(&mut self, name: &ast::LongName) {
        match self.find_module(&name.ident, name.span) {
            Some(module) => self.open_path(module, name.span),
            None => self.scope.gaps += 1,
        }
    }

    /// Also gives the variables and modules that the code checked by `step` mentions, once for each mention.
    pub fn reaching<T>(&mut self, step: impl FnOnce(&mut Typer) -> T) -> (T, Vec<PathId>) {
        let mut outer = self.reached.replace(Vec::new());
        let result = step(self);
        let own = self.reached.take().unwrap_or_default();
        if let Some(outer) = &mut outer {
            outer.extend(&own);
        }
        self.reached = outer;
        (result, own)
    }

    /// How running code reaches the value, module or extension constructor.
    pub fn access(&mut self, path: PathId) -> Access {
        let path = self.past_aliases(path).unwrap_or(path);
        let Path::Dot(parent, namespace, name) = self.pool.path(path) else {
            if self.unaliasable.contains(&path) || self.roster.all.contains(&path) {
                self.mentioned.push(path);
            }
            self.objects.mention(VarId(path.0));
            if let Some(reached) = &mut self.reached {
                reached.push(path);
            }
            return Access { root: VarId(path.0), steps: Vec::new() };
        };
        let position = self.pool.components(parent).and_then(|components| components.position(namespace, name));
        let mut access = self.access(parent);
        access.steps.push((position.unwrap_or(0), name));
        access
    }

    pub fn slot(&mut self, path: PathId) -> Slot {
        if path < self.pool.predefined.end {
            Slot::Predefined(self.pool.name(path))
        } else {
            Slot::Declared(self.access(path))
        }
    }
}
