//! The items of a structure after `[@@@mlc.any_order]`.
//!
//! A name means what it would in OCaml. Where it would be unbound, or would be one of `Prelude` that gives way, it
//! means the next definition of that name.
//!
//! A definition that needs one which is not checked yet *waits*, until the structure ends or an item that cannot wait
//! needs it. Those that need one another are then checked as one `let rec`, each with the scope of its own place.

mod schedule;

use super::declarations::annotation::Variables;
use super::expressions::function::syntactic_arity;
use super::modules::structure::Items;
use super::names::scope::Mark;
use super::prelude::*;
use super::type_classes::instance::Announced;
use crate::source::components;
use crate::syntax::free::{Free, Mention};
use crate::syntax::visit::Visit;
use std::ops::Range;

#[derive(Default)]
pub struct Order {
    /// The attribute holds here.
    pub is_free: bool,
    /// The variables of the definitions being checked, which were numbered before.
    promised: Vec<Binder>,
    /// For each of those definitions, the spans of its bindings.
    places: Vec<(Vec<Span>, Place)>,
}

impl Order {
    pub fn take_promised(&mut self, name: Symbol, span: Span) -> Option<Binder> {
        let index = self.promised.iter().position(|binder| (binder.name, binder.span) == (name, span))?;
        Some(self.promised.swap_remove(index))
    }
}

/// What a definition sees.
#[derive(Default)]
struct Place {
    mark: Mark,
    /// Its own names and later ones.
    ahead: Vec<Member>,
    prefer_rows: bool,
    variables: Option<Variables>,
}

enum Text<'w> {
    Let {
        recursive: bool,
        bindings: &'w [ast::Binding],
    },
    Eval,
    /// Their heads hold from their place, and only their methods wait.
    Instances(Vec<Announced<'w>>),
    /// It cannot wait, since later items may need its types.
    Other,
}

/// When what a definition stands for is there.
#[derive(Clone, Copy, PartialEq)]
enum Making {
    /// From the start, like a function.
    Static,
    /// From its place. Making it runs no code, so it may hold functions that need later values.
    Inert,
    Evaluated,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Ahead,
    Waiting,
    Checked,
}

#[derive(Clone, Copy)]
struct Need {
    of: usize,
    span: Span,
    is_put_off: bool,
}

/// An item, or one binding of a `let` that is not recursive.
struct Definition<'w> {
    item: &'w ast::StructureItem,
    text: Text<'w>,
    /// Where its name is.
    span: Span,
    binders: Vec<Binder>,
    making: Making,
    progress: Progress,
    place: Place,
    needs: Vec<Need>,
    /// The first of the definitions that were checked with it. That one has the outcome for them all.
    leader: usize,
    outcome: Outcome,
}

#[derive(Default)]
struct Outcome {
    members: Vec<usize>,
    items: Vec<Item>,
    reached: Vec<PathId>,
    evidence: Range<usize>,
}

struct Region<'w, 'i> {
    definitions: Vec<Definition<'w>>,
    /// Those that define each name, in order.
    by_name: FxHashMap<Symbol, Vec<(usize, Binder)>>,
    /// The definition of each variable, module and instance.
    owners: FxHashMap<VarId, usize>,
    anchor: Option<PathId>,
    items: &'i mut Items,
}

fn value_member(binder: Binder) -> Member {
    Member { namespace: Namespace::Value, name: binder.name, path: PathId(binder.id.0), index: 0 }
}

fn is_inert(expr: &ast::Expr) -> bool {
    use ast::ExprKind::*;
    deeper(|| match &expr.kind {
        Ident(_) | Constant(_) | Lazy(_) => true,
        Function(_) => syntactic_arity(expr) > 0,
        Constraint(inner, _) => is_inert(inner),
        Construct(_, argument) | Variant(_, argument) => argument.as_deref().is_none_or(is_inert),
        Tuple(parts) | List(parts) | Array(parts) => parts.iter().all(is_inert),
        Record { fields, base: None, .. } => fields.iter().all(|(_, value)| is_inert(value)),
        _ => false,
    })
}

fn making(bindings: &[ast::Binding]) -> Making {
    let is_named = |binding: &ast::Binding| super::expressions::binding::bound_name(&binding.pattern).is_some();
    let is_function = |binding: &ast::Binding| syntactic_arity(&binding.value) > 0 || !binding.predicates.is_empty();
    if !bindings.iter().all(|binding| is_named(binding) && (is_function(binding) || is_inert(&binding.value))) {
        Making::Evaluated
    } else if bindings.iter().all(is_function) {
        Making::Static
    } else {
        Making::Inert
    }
}

impl Typer {
    /// Gives the items in an order in which each follows all that it needs.
    pub(super) fn items_in_any_order(
        &mut self,
        written: &[ast::StructureItem],
        anchor: Option<PathId>,
        items: &mut Items,
    ) -> Vec<Item> {
        let outer = (std::mem::take(&mut self.order.promised), std::mem::take(&mut self.order.places));
        let mut region = Region {
            definitions: Vec::new(),
            by_name: FxHashMap::default(),
            owners: FxHashMap::default(),
            anchor,
            items,
        };
        let ranges: Vec<_> = written.iter().map(|item| self.announce(&mut region, item)).collect();
        for range in ranges {
            if !self.damage.is_halted {
                self.reach(&mut region, range);
            }
        }
        let all = (0..region.definitions.len()).collect();
        self.check_waiting(&mut region, all);
        (self.order.promised, self.order.places) = outer;
        self.schedule(region)
    }

    /// Adds the definitions of an item, and numbers their variables.
    fn announce<'w>(&mut self, region: &mut Region<'w, '_>, item: &'w ast::StructureItem) -> Range<usize> {
        let first = region.definitions.len();
        let mut add = |text, making, span, mut names: Vec<ast::Name>| {
            let (index, mut seen) = (region.definitions.len(), FxHashSet::default());
            names.retain(|name| seen.insert(name.text));
            let binders: Vec<_> = names.iter().map(|name| self.binder(name.text, name.span)).collect();
            for &binder in &binders {
                let unknown = Value { ty: ERROR, predicates: Vec::new(), kind: ValueKind::Regular, span: binder.span };
                self.pool.define(PathId(binder.id.0), Entry::Value(Rc::new(unknown)));
                region.by_name.entry(binder.name).or_default().push((index, binder));
                region.owners.extend(matches!(text, Text::Let { .. }).then_some((binder.id, index)));
            }
            let (place, needs, outcome) = Default::default();
            let progress = Progress::Ahead;
            region.definitions.push(Definition {
                item,
                text,
                span,
                binders,
                making,
                progress,
                place,
                needs,
                leader: index,
                outcome,
            });
        };
        match &item.kind {
            &ast::StructureItemKind::Let { recursive, ref bindings } => {
                for bindings in bindings.chunks(if recursive { bindings.len() } else { 1 }) {
                    let mut free = Free::default();
                    for binding in bindings {
                        free.pattern(&binding.pattern);
                    }
                    add(Text::Let { recursive, bindings }, making(bindings), bindings[0].pattern.span, free.bound);
                }
            }
            ast::StructureItemKind::Eval(_) => add(Text::Eval, Making::Evaluated, item.span, Vec::new()),
            ast::StructureItemKind::Instances(all) => {
                add(Text::Instances(Vec::new()), Making::Static, all[0].head.span, Vec::new())
            }
            ast::StructureItemKind::Faulty(ast::Faulty::Values(names)) => {
                add(Text::Other, Making::Static, item.span, names.clone())
            }
            ast::StructureItemKind::Module(ast::ModuleBinding { name: Some(name), .. }) => {
                add(Text::Other, Making::Static, name.span, Vec::new())
            }
            _ => add(Text::Other, Making::Static, item.span, Vec::new()),
        }
        first..region.definitions.len()
    }

    /// Comes to the definitions of one item, and checks those that need not wait.
    fn reach(&mut self, region: &mut Region, own: Range<usize>) {
        for index in own.clone() {
            self.find_needs(region, index, own.start);
        }
        for index in own {
            let definition = &mut region.definitions[index];
            definition.progress = Progress::Waiting;
            match (&mut definition.text, &definition.item.kind) {
                (Text::Let { .. }, _) => {
                    for &binder in &definition.binders {
                        self.scope.push(value_member(binder));
                    }
                }
                (Text::Instances(heads), ast::StructureItemKind::Instances(group)) => {
                    let first = self.solver.instances.len();
                    *heads = self.instance_heads(group);
                    region.owners.extend(self.solver.instances[first..].iter().map(|instance| (instance.id, index)));
                }
                (Text::Other, _) => {
                    let needed = definition.needs.drain(..).map(|need| need.of).collect();
                    self.check_waiting(region, needed);
                }
                _ => {}
            }
            let is_met = |need: &Need| need.of == index || region.definitions[need.of].progress == Progress::Checked;
            if region.definitions[index].needs.iter().all(is_met) {
                self.check_together(region, vec![index]);
            }
        }
    }

    /// `first` is the first definition of its item.
    fn find_needs(&mut self, region: &mut Region, index: usize, first: usize) {
        let (definition, mut free) = (&mut region.definitions[index], Free::default());
        let mut ahead = FxHashMap::default();
        match definition.text {
            Text::Let { recursive, bindings } => {
                for binding in bindings {
                    free.expr(&binding.value);
                }
                ahead.extend(definition.binders.iter().filter(|_| recursive).map(|binder| (binder.name, *binder)));
            }
            _ => free.structure(std::slice::from_ref(definition.item)),
        }
        for mention in free.mentions {
            let Mention { name, is_put_off, .. } = mention;
            let bound = self.scope.lookup(Namespace::Value, name.text).next().map(|member| VarId(member.path.0));
            if self.is_from_opened_module(&mention, bound) {
                continue;
            }
            // A value that is no function cannot mean itself, so it may hide what `Prelude` has.
            let from = if bound.is_some() && definition.making != Making::Static { index + 1 } else { first };
            let firm = bound.filter(|variable| !self.gives_way(PathId(variable.0)));
            let variable = ahead.get(&name.text).map(|binder: &Binder| binder.id).or(firm).or_else(|| {
                let later = region.by_name.get(&name.text).filter(|_| !matches!(definition.text, Text::Other))?;
                let &(_, binder) = later.iter().find(|(owner, _)| *owner >= from)?;
                ahead.insert(name.text, binder);
                Some(binder.id)
            });
            let owner = variable.and_then(|variable| region.owners.get(&variable));
            definition.needs.extend(owner.map(|&of| Need { of, span: name.span, is_put_off }));
        }
        let ahead = ahead.into_values().map(value_member).collect();
        definition.place = Place { mark: self.scope.mark(), ahead, prefer_rows: self.prefer_rows, variables: None };
    }

    /// `outer` is what the name means without those modules.
    fn is_from_opened_module(&mut self, mention: &Mention, outer: Option<VarId>) -> bool {
        !mention.opened.is_empty()
            && self.scoped(|typer| {
                for name in &mention.opened {
                    if let Some(module) =
                        typer.find_module_quietly(name).filter(|module| typer.pool.components(*module).is_some())
                    {
                        typer.open_path(module, name.span);
                    }
                }
                typer.scope.lookup(Namespace::Value, mention.name.text).next().map(|member| VarId(member.path.0))
                    != outer
            })
    }

    /// Checks these and what they need, but for any that need a definition which is still ahead.
    fn check_waiting(&mut self, region: &mut Region, mut found: Vec<usize>) {
        let mut positions = FxHashMap::default();
        let mut is_new = |index: usize| {
            let count = positions.len();
            region.definitions[index].progress == Progress::Waiting && *positions.entry(index).or_insert(count) == count
        };
        found.retain(|&index| is_new(index));
        let mut next = 0;
        while let Some(&index) = found.get(next) {
            found.extend(region.definitions[index].needs.iter().map(|need| need.of).filter(|&of| is_new(of)));
            next += 1;
        }
        let edges = |&index: &usize| {
            region.definitions[index].needs.iter().filter_map(|need| positions.get(&need.of).copied()).collect()
        };
        for group in components(&found.iter().map(edges).collect::<Vec<_>>()) {
            let mut members: Vec<usize> = group.into_iter().map(|position| found[position]).collect();
            members.sort_unstable();
            let is_met = |need: &Need| {
                region.definitions[need.of].progress == Progress::Checked || members.binary_search(&need.of).is_ok()
            };
            if members.iter().flat_map(|&member| &region.definitions[member].needs).all(is_met) {
                self.check_together(region, members);
            }
        }
    }

    fn check_together(&mut self, region: &mut Region, members: Vec<usize>) {
        let (leader, evidence, instances) = (members[0], self.tables.evidence.len(), self.solver.instances.len());
        let (items, reached) = self.reaching(|typer| {
            let Definition { item, text, place, span, .. } = &mut region.definitions[leader];
            let (anchor, mut out) = (region.anchor, Vec::new());
            match text {
                Text::Let { .. } => out.push(typer.check_bindings(region, &members)),
                Text::Other => typer.whole_item(item, anchor, region.items, &mut out),
                Text::Eval => typer.at(place, |typer| typer.whole_item(item, anchor, region.items, &mut out)),
                Text::Instances(heads) => {
                    let check = |typer: &mut Typer| typer.instance_bodies(std::mem::take(heads));
                    out.push(typer.as_item(*span, item.span, |typer| typer.at(place, check)));
                }
            }
            out
        });
        for &member in &members {
            (region.definitions[member].progress, region.definitions[member].leader) = (Progress::Checked, leader);
        }
        let mut owners = reached.iter().filter_map(|path| region.owners.get(&VarId(path.0)));
        if let Some(&waiting) = owners.find(|&&owner| region.definitions[owner].progress != Progress::Checked) {
            self.report_early_use(region, leader, waiting);
        }
        region.owners.extend(self.solver.instances[instances..].iter().map(|instance| (instance.id, leader)));
        region.definitions[leader].outcome =
            Outcome { members, items, reached, evidence: evidence..self.tables.evidence.len() };
    }

    fn check_bindings(&mut self, region: &mut Region, members: &[usize]) -> Item {
        let first = &region.definitions[members[0]];
        let (span, whole) = (first.span, first.item.span);
        let is_cyclic = members.len() > 1 || first.needs.iter().any(|need| need.of == members[0]);
        let is_stated = members.len() == 1 && matches!(first.text, Text::Let { recursive: true, .. });
        let (mut all, mut is_evaluated) = (Vec::new(), false);
        for &member in members {
            let definition = &mut region.definitions[member];
            let Text::Let { bindings, .. } = definition.text else { continue };
            all.extend_from_slice(bindings);
            is_evaluated |= definition.making == Making::Evaluated;
            self.order.promised.extend(&definition.binders);
            self.order
                .places
                .push((bindings.iter().map(|binding| binding.span).collect(), std::mem::take(&mut definition.place)));
        }
        let reported = self.diagnostics.len();
        let check =
            |typer: &mut Typer| typer.with_item_variables(|typer| typer.bindings(is_cyclic || is_stated, &all, None));
        let (bindings, added) = self.as_item(span, whole, |typer| typer.scoped(check));
        self.order.promised.clear();
        self.order.places.clear();
        if is_cyclic && is_evaluated && !is_stated {
            // A value needs itself, which `schedule` tells better than the rules of `let rec` do.
            self.diagnostics.truncate(reported);
        }
        for item in added {
            let span = region.owners.get(&VarId(item.id.0)).map_or(whole, |&owner| region.definitions[owner].item.span);
            if !region.items.has_later_value(self.pool.name(item.id), span) {
                self.add_items(region.items, [item], false, span);
            }
        }
        Item::Let(bindings)
    }

    fn at<T>(&mut self, place: &Place, step: impl FnOnce(&mut Typer) -> T) -> T {
        let prefer_rows = std::mem::replace(&mut self.prefer_rows, place.prefer_rows);
        let result = self.scoped_at(place.mark, |typer| {
            for member in &place.ahead {
                typer.scope.push(*member);
            }
            step(typer)
        });
        self.prefer_rows = prefer_rows;
        result
    }

    /// Runs `step` with the scope and the type variables of the binding's definition, if it is checked out of order.
    pub(super) fn in_its_place<T>(&mut self, binding: &ast::Binding, step: impl FnOnce(&mut Typer) -> T) -> T {
        let Some(index) = self.order.places.iter().position(|(spans, _)| spans.contains(&binding.span)) else {
            return step(self);
        };
        let mut places = std::mem::take(&mut self.order.places);
        let place = &mut places[index].1;
        let own = place.variables.take().unwrap_or_else(|| self.variables.anew());
        let outer = std::mem::replace(&mut self.variables, own);
        let result = self.at(place, step);
        place.variables = Some(std::mem::replace(&mut self.variables, outer));
        self.order.places = places;
        result
    }
}
