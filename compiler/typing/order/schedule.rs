//! Puts checked definitions in the order in which they run.
//!
//! Those that run code keep the order of the text, and none may need a value that comes after it, however indirectly.
//! The others go wherever they are first needed, which nothing can tell.

use super::{Definition, Making, Need, Progress, Region, Text};
use crate::typing::prelude::*;
use std::collections::VecDeque;

/// Whether it runs no code, and makes only functions and constructors.
fn is_static(item: &Item) -> bool {
    match item {
        Item::Extension(..) => true,
        Item::Let(group) => group
            .bindings
            .iter()
            .all(|binding| matches!(binding.value.kind, ExprKind::Function(_) | ExprKind::Abstract(..))),
        Item::Instances(all) => {
            all.iter().all(|instance| !instance.parameters.is_empty() || instance.methods.iter().all(Expr::is_cheap))
        }
        Item::Module(_, module) | Item::Include(module, _) => is_static_module(module),
        Item::Eval(_) | Item::RecursiveModules(_) | Item::Classes(_) => false,
    }
}

fn is_static_module(module: &Module) -> bool {
    deeper(|| match &module.kind {
        ModuleKind::Access(_) | ModuleKind::Functor(..) => true,
        ModuleKind::Structure(structure) => structure.items.iter().all(is_static),
        ModuleKind::Coerce(inner, _) => is_static_module(inner),
        ModuleKind::Apply(..) | ModuleKind::Unpack(_) => false,
    })
}

/// What an item other than a `let` of the region binds.
fn binders(item: &Item) -> Vec<Binder> {
    match item {
        Item::Extension(binder, _) | Item::Module(binder, _) => vec![*binder],
        Item::Include(_, all) => all.clone(),
        Item::RecursiveModules(all) => all.iter().map(|module| module.binder).collect(),
        Item::Classes(all) => all.iter().map(|class| class.binder).collect(),
        Item::Let(defaults) => {
            let binder = |binding: &Binding| {
                if let PatternKind::Var(binder) = binding.pattern.kind { Some(binder) } else { None }
            };
            defaults.bindings.iter().filter_map(binder).collect()
        }
        Item::Instances(_) | Item::Eval(_) => Vec::new(),
    }
}

fn evidence_in(parts: &Parts, found: &mut Vec<EvidenceId>) {
    match parts {
        Parts::Tuple(all) | Parts::Record(_, all) => found.extend(all),
        Parts::List(one) | Parts::Array(one) => found.push(*one),
        Parts::Tags(all) => found.extend(all.iter().filter_map(|(_, evidence)| *evidence)),
        Parts::Variant(_, all) => {
            for constructor in all {
                evidence_in(constructor, found);
            }
        }
    }
}

impl Definition<'_> {
    fn description(&self) -> String {
        match (&self.item.kind, self.binders.first()) {
            (_, Some(binder)) => format!("`{}`", binder.name),
            (ast::StructureItemKind::Module(ast::ModuleBinding { name: Some(name), .. }), _) => {
                format!("`{}`", name.text)
            }
            (ast::StructureItemKind::Instances(all), _) => format!("an instance of `{}`", all[0].head.name.ident),
            _ => "this definition".into(),
        }
    }
}

impl Typer {
    pub(super) fn schedule(&mut self, mut region: Region) -> Vec<Item> {
        self.complete_needs(&mut region);
        let mut cleared = FxHashSet::default();
        for index in 0..region.definitions.len() {
            if let Some(chain) = early_need(&region.definitions, index, &mut cleared) {
                self.report_chain(&region.definitions, index, &chain);
            }
        }
        let count = region.definitions.len();
        let mut queue = Queue {
            definitions: region.definitions,
            is_placed: vec![false; count],
            pending: Vec::new(),
            out: Vec::new(),
        };
        for index in 0..count {
            if queue.definitions[index].making == Making::Evaluated
                || queue.needs(index).iter().all(|&of| queue.is_placed[of])
            {
                queue.place_with_needs(index);
            }
        }
        for index in 0..count {
            queue.place_with_needs(index);
        }
        queue.out
    }

    /// Adds what only checking shows: the modules, constructors and instances that each definition uses.
    fn complete_needs(&mut self, region: &mut Region) {
        for (index, definition) in region.definitions.iter_mut().enumerate() {
            if matches!(definition.text, Text::Other | Text::Instances(_)) {
                let items = &definition.outcome.items;
                region.owners.extend(items.iter().flat_map(binders).map(|binder| (binder.id, index)));
                definition.making = if items.iter().all(is_static) { Making::Static } else { Making::Evaluated };
            }
        }
        let awaited: FxHashSet<_> = self.solver.awaited().collect();
        for index in 0..region.definitions.len() {
            let Definition { outcome, span, .. } = &region.definitions[index];
            let used = outcome
                .reached
                .iter()
                .map(|path| VarId(path.0))
                .chain(self.instances_used(outcome.evidence.clone(), &awaited));
            let known = outcome.members.iter().flat_map(|&member| &region.definitions[member].needs);
            let mut known: FxHashSet<usize> = known.map(|need| need.of).chain([index]).collect();
            let owners = used.filter_map(|variable| region.owners.get(&variable).copied());
            let more: Vec<_> =
                owners.filter(|&of| known.insert(of)).map(|of| Need { of, span: *span, is_put_off: true }).collect();
            region.definitions[index].needs.extend(more);
        }
    }

    /// Evidence that is not found yet may come to use any of the unit's.
    fn instances_used(&self, evidence: std::ops::Range<usize>, awaited: &FxHashSet<EvidenceId>) -> Vec<VarId> {
        let mut work: Vec<_> = evidence.map(|index| EvidenceId(index as u32)).collect();
        let (mut seen, mut used, mut is_open) = (FxHashSet::default(), Vec::new(), false);
        while let Some(id) = work.pop() {
            is_open |= awaited.contains(&id);
            match &self.tables.evidence[id.0 as usize] {
                _ if !seen.insert(id) => {}
                Evidence::Instance(instance, needed) => {
                    used.push(*instance);
                    work.extend(needed);
                }
                Evidence::Derived(derived, needed) => {
                    let derived = &self.tables.derived[derived.0 as usize];
                    work.extend(needed.iter().chain(&derived.superclasses));
                    evidence_in(&derived.parts, &mut work);
                }
                Evidence::Superclass(_, subclass) => work.push(*subclass),
                Evidence::Parameter(_) | Evidence::Field(_) => {}
            }
        }
        let own = &self.solver.instances[self.solver.first_instance_of_unit..];
        used.extend(own.iter().filter(|_| is_open).map(|instance| instance.id));
        used
    }

    fn report_chain(&mut self, definitions: &[Definition], start: usize, chain: &[Need]) {
        let names: Vec<_> = chain.iter().map(|need| definitions[need.of].description()).collect();
        let (first, last) = (&definitions[start], &definitions[chain[chain.len() - 1].of]);
        let mut error = Diagnostic::error(format!("{} is needed before it is made", last.description()));
        let users = std::iter::once(first.description()).chain(names.iter().cloned());
        for ((need, name), user) in chain.iter().zip(&names).zip(users) {
            error = error.at(need.span, format!("{user} uses {name}"));
        }
        if !std::ptr::eq(first, last) {
            error = error.at(last.span, "it is made only here");
        }
        let error = error.note(format!("{} uses {}", first.description(), names.join(", which uses ")));
        self.report(
            error.note("values are made in the order in which they are written; only functions can be used earlier"),
        );
    }

    /// An item that cannot wait has used a definition that is waiting.
    pub(super) fn report_early_use(&mut self, region: &Region, user: usize, waiting: usize) {
        let (definitions, mut seen, mut work) = (&region.definitions, FxHashSet::default(), vec![waiting]);
        let name = definitions[waiting].description();
        let mut error = Diagnostic::error(format!("{name} cannot be used here, since it needs a later definition"))
            .at(definitions[user].span, format!("this uses {name}"));
        while let Some(index) = work.pop() {
            if definitions[index].progress == Progress::Ahead {
                error = error.at(definitions[index].span, "this is the later one");
                break;
            }
            work.extend(definitions[index].needs.iter().map(|need| need.of).filter(|&of| seen.insert(of)));
        }
        self.report(error.note("a module or a class can use only what is complete before it"));
    }
}

/// The shortest way from a definition to a value that is made too late for it. `cleared` are known to lead to none.
fn early_need(definitions: &[Definition], start: usize, cleared: &mut FxHashSet<usize>) -> Option<Vec<Need>> {
    let own = &definitions[start];
    // The rules of `let rec` have been applied to what it needs of itself.
    let is_stated = matches!(own.text, Text::Let { recursive: true, .. }) && own.outcome.members.len() == 1;
    let is_late = |need: &Need| {
        need.of >= start && definitions[need.of].making != Making::Static && !(is_stated && need.of == start)
    };
    match own.making {
        Making::Static => return None,
        Making::Inert => {
            return own.needs.iter().find(|need| !need.is_put_off && is_late(need)).map(|need| vec![*need]);
        }
        Making::Evaluated => {}
    }
    let (mut ways, mut work) = (FxHashMap::<usize, (usize, Need)>::default(), VecDeque::from([start]));
    while let Some(user) = work.pop_front() {
        for need in &definitions[user].needs {
            if is_late(need) {
                let earlier = std::iter::successors(ways.get(&user), |(user, _)| ways.get(user));
                let mut chain: Vec<_> = [*need].into_iter().chain(earlier.map(|(_, need)| *need)).collect();
                chain.reverse();
                return Some(chain);
            }
            if definitions[need.of].making != Making::Evaluated
                && !cleared.contains(&need.of)
                && !ways.contains_key(&need.of)
            {
                ways.insert(need.of, (user, *need));
                work.push_back(need.of);
            }
        }
    }
    cleared.extend(ways.into_keys());
    None
}

struct Queue<'w> {
    definitions: Vec<Definition<'w>>,
    /// By leader.
    is_placed: Vec<bool>,
    /// What the instances that are placed still need.
    pending: Vec<usize>,
    out: Vec<Item>,
}

impl Queue<'_> {
    /// The leaders of what the group of this definition needs.
    fn needs(&self, index: usize) -> Vec<usize> {
        let leader = self.definitions[index].leader;
        let needs = self.definitions[leader].outcome.members.iter().flat_map(|&member| &self.definitions[member].needs);
        needs.map(|need| self.definitions[need.of].leader).filter(|&of| of != leader).collect()
    }

    fn place_with_needs(&mut self, index: usize) {
        let leader = self.definitions[index].leader;
        if self.definitions[leader].making == Making::Evaluated {
            self.pending = self.needs(leader);
            self.place_pending();
        }
        self.pending.push(leader);
        self.place_pending();
    }

    fn place_pending(&mut self) {
        while let Some(leader) = self.pending.pop() {
            self.place(leader);
        }
    }

    /// Only instances make cycles. Their methods are compiled last, so they can go before what they need.
    fn place(&mut self, leader: usize) {
        if std::mem::replace(&mut self.is_placed[leader], true) {
            return;
        }
        if matches!(self.definitions[leader].text, Text::Instances(_)) {
            self.pending.extend(self.needs(leader));
        } else {
            for needed in self.needs(leader) {
                deeper(|| self.place(needed));
            }
        }
        self.out.append(&mut self.definitions[leader].outcome.items);
    }
}
