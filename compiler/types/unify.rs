//! Unification, and the equations that GADT patterns add.
//!
//! Only variables and flexible rows are ever linked, so types keep the abbreviations they were written with.

use super::*;
use crate::source::{Symbol, deeper};
use rustc_hash::{FxHashMap, FxHashSet};

/// The innermost parts that do not unify, in the order given to [`Pool::unify`].
#[derive(Clone, Copy, Debug)]
pub struct Clash {
    pub left: TypeId,
    pub right: TypeId,
    pub fault: Fault,
}

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    Differ,
    /// This variable would contain itself.
    Occurs(TypeId),
    /// This type would be used outside its scope.
    Escape(TypeId),
    /// The type does not allow the tag.
    Tag(TypeId, Symbol),
    TagArgument(Symbol),
    NoCommonTag,
    SameHash(Symbol, Symbol),
    /// The type has no such field that an open type can use.
    Field(TypeId, Symbol, FieldFault),
    /// The object type has no such method.
    Method(TypeId, Symbol),
    /// One row does not allow this effect of the other.
    Effect(Performed),
    /// Effect rows that differ in their rigid variables.
    Rows,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldFault {
    Absent,
    PrivateRecord,
    InlineRecord,
    Polymorphic,
    Immutable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Subject {
    Rigid(TypeId),
    Abstract(PathId),
}

#[derive(Clone, Copy, Debug)]
pub struct Equation(Subject, TypeId);

#[derive(Default)]
pub struct Unifier {
    equations: Vec<Equation>,
    by_subject: FxHashMap<Subject, TypeId>,
    /// In a GADT pattern, the scope of the existential types that it makes; 0 if it is only being tried.
    refining: Option<u32>,
    /// Compare declared types by their origins, as instances do.
    by_origin: bool,
    steps: u32,
    /// How many types that bind variables are being looked into.
    pub(super) opened: u32,
    /// The parts of constrained parameters matched for one expansion.
    pub(super) matching: u32,
    seen: FxHashSet<(TypeId, TypeId)>,
    pub(super) expansions: FxHashMap<(PathId, Vec<(TypeId, u32)>), TypeId>,
    /// Package types taken to be related though their names differ. The first must include the second.
    pub packages: Vec<(TypeId, TypeId)>,
}

/// Small unifications do without remembering the pairs that they have met.
const STEPS_UNRECORDED: u32 = 48;

pub(super) type Outcome = Result<(), Clash>;

impl Pool {
    pub fn unify(&mut self, left: TypeId, right: TypeId) -> Outcome {
        self.afresh(|pool| pool.unify_parts(left, right))
    }

    /// For the types of two methods. A variable there stands only for a type that binds none.
    pub fn unify_methods(&mut self, left: TypeId, right: TypeId) -> Outcome {
        self.afresh(|pool| pool.unify_schemes(left, right))
    }

    fn afresh(&mut self, unify: impl FnOnce(&mut Pool) -> Outcome) -> Outcome {
        self.unifier.steps = 0;
        let outcome = unify(self);
        if !self.unifier.seen.is_empty() {
            self.unifier.seen = FxHashSet::default();
        }
        if !self.unifier.expansions.is_empty() {
            self.unifier.expansions = FxHashMap::default();
        }
        outcome
    }

    /// Unifies, or leaves both types as they were.
    pub fn try_unify(&mut self, left: TypeId, right: TypeId) -> Outcome {
        let snapshot = self.snapshot();
        let outcome = self.unify(left, right);
        if outcome.is_ok() {
            self.commit(snapshot)
        } else {
            self.rollback(snapshot)
        }
        outcome
    }

    /// Unifies a GADT constructor's type with its scrutinee's, adding equations where abstract types differ.
    pub fn unify_refining(&mut self, left: TypeId, right: TypeId, scope: u32) -> Outcome {
        self.unifier.refining = Some(scope);
        let outcome = self.unify(left, right);
        self.unifier.refining = None;
        outcome
    }

    pub fn unify_by_origin(&mut self, left: TypeId, right: TypeId) -> Outcome {
        self.unifier.by_origin = true;
        let outcome = self.unify(left, right);
        self.unifier.by_origin = false;
        outcome
    }

    pub fn origin(&mut self, path: PathId) -> PathId {
        self.type_decl(path).origin.unwrap_or(path)
    }

    pub fn equation_count(&self) -> usize {
        self.unifier.equations.len()
    }

    /// Removes the equations added since there were `count`.
    pub fn take_equations(&mut self, count: usize) -> Vec<Equation> {
        let taken = self.unifier.equations.split_off(count);
        for Equation(subject, _) in &taken {
            self.unifier.by_subject.remove(subject);
        }
        taken
    }

    pub fn add_equations(&mut self, equations: &[Equation]) {
        self.unifier.equations.extend(equations);
        self.unifier.by_subject.extend(equations.iter().map(|Equation(subject, ty)| (*subject, *ty)));
    }

    pub(super) fn equation_for(&self, ty: TypeId) -> Option<TypeId> {
        if self.unifier.equations.is_empty() {
            return None;
        }
        let subject = match self.node(ty) {
            Node::Rigid(_) => Subject::Rigid(self.find(ty)),
            Node::Constr(path, []) => Subject::Abstract(path),
            _ => return None,
        };
        self.unifier.by_subject.get(&subject).copied()
    }

    pub(super) fn unify_parts(&mut self, left: TypeId, right: TypeId) -> Outcome {
        let (left, right) = (self.find(left), self.find(right));
        if left == right {
            return Ok(());
        }
        let clash = |fault| Clash { left, right, fault };
        match (self.node(left), self.node(right)) {
            // Were a variable to stand for it, a type could come to lack two arguments.
            (Node::Hole, _) | (_, Node::Hole) if left != ERROR && right != ERROR => return Err(clash(Fault::Differ)),
            (Node::Effect(..), _) | (_, Node::Effect(..)) => return self.unify_effects(left, right),
            (Node::Var(ours), Node::Var(theirs)) => {
                // The older variable stays, which keeps chains of links short.
                let (young, old) = (left.max(right), left.min(right));
                self.set_level(old, self.level_of(left).min(self.level_of(right)));
                self.set_node(old, Node::Var(if old == left { ours.or(theirs) } else { theirs.or(ours) }));
                self.set_node(young, Node::Link(old));
                return Ok(());
            }
            (Node::Var(_), _) => return self.bind(left, right).map_err(clash),
            (_, Node::Var(_)) => return self.bind(right, left).map_err(clash),
            _ if self.evidently_equal(left, right) => return Ok(()),
            _ => {}
        }
        let heads = (self.head(left), self.head(right));
        self.unifier.steps += 1;
        if heads.0 == heads.1 || self.unifier.steps > STEPS_UNRECORDED && !self.unifier.seen.insert(heads) {
            return Ok(());
        }
        if self.unifier.steps as usize > MAX_TYPE_SIZE {
            self.overflowed = true;
            return Ok(());
        }
        deeper(|| self.unify_heads((left, right), heads))
    }

    fn unify_all(&mut self, left: &[TypeId], right: &[TypeId]) -> Outcome {
        left.iter().zip(right).try_for_each(|(left, right)| self.unify_parts(*left, *right))
    }

    fn unify_heads(&mut self, written: (TypeId, TypeId), (left, right): (TypeId, TypeId)) -> Outcome {
        let differ = Clash { left: written.0, right: written.1, fault: Fault::Differ };
        match (self.node(left), self.node(right)) {
            (Node::Var(_), _) => self.unify_parts(left, written.1),
            (_, Node::Var(_)) => self.unify_parts(written.0, right),
            (Node::Error, other) | (other, Node::Error) => other.try_children(|child| self.unify_parts(child, ERROR)),
            (Node::Pure | Node::Plain, Node::Pure | Node::Plain) => Ok(()),
            (Node::Pure | Node::Plain, Node::Rigid(_)) | (Node::Rigid(_), Node::Pure | Node::Plain)
                if self.is_refining() =>
            {
                Ok(())
            }
            (Node::Pure | Node::Plain, _) | (_, Node::Pure | Node::Plain) => {
                Err(Clash { fault: Fault::Rows, ..differ })
            }
            (Node::Arrow(l1, p1, e1, r1), Node::Arrow(l2, p2, e2, r2)) if self.dialect.labels_agree(l1, l2) => {
                self.unify_all(&[p1, r1], &[p2, r2])?;
                self.unify_parts(e1, e2).map_err(|clash| match clash.fault {
                    Fault::Differ if self.find(clash.left) == self.find(e1) => Clash { fault: Fault::Rows, ..clash },
                    _ => clash,
                })
            }
            (Node::Tuple(ours), Node::Tuple(theirs)) if ours.len() == theirs.len() => self.unify_all(ours, theirs),
            (Node::Constr(a, ours), Node::Constr(b, theirs))
                if a == b || self.unifier.by_origin && self.origin(a) == self.origin(b) =>
            {
                self.unify_arguments(a, ours, theirs)
            }
            (Node::Apply(f, x), Node::Apply(g, y)) => {
                self.without_equations((left, right), |pool| pool.unify_all(&[f, x], &[g, y]))
            }
            (Node::Poly(..), Node::Poly(..)) => self.unify_schemes(left, right),
            (Node::Apply(function, argument), Node::Constr(path, all @ [_, ..])) if self.is_var(function) => {
                let (partial, own) = self.split_application(function, path, all);
                self.without_equations((left, right), |pool| pool.unify_all(&[function, argument], &[partial, own]))
            }
            (Node::Constr(path, all @ [_, ..]), Node::Apply(function, argument)) if self.is_var(function) => {
                let (partial, own) = self.split_application(function, path, all);
                self.without_equations((left, right), |pool| pool.unify_all(&[partial, own], &[function, argument]))
            }
            (Node::Package(a, ours), Node::Package(b, theirs)) if self.packages_agree(left, right, a, b) => {
                let names: std::collections::BTreeSet<_> = ours.iter().chain(theirs).map(|field| field.0).collect();
                names.into_iter().try_for_each(|name| {
                    match (self.package_field(left, name), self.package_field(right, name)) {
                        (Some(ours), Some(theirs)) => self.unify_parts(ours, theirs),
                        _ => Err(differ),
                    }
                })
            }
            _ => {
                if let Some(outcome) = self.equate(written, left, right) {
                    return outcome;
                }
                match self.unify_rows(written, left, right) {
                    Some(Ok(())) => Ok(()),
                    failure => self.tolerate(left, right, failure.and_then(Result::err).unwrap_or(differ)),
                }
            }
        }
    }

    /// Package types with different names are taken to agree, and left for the module checker to compare.
    pub(super) fn packages_agree(&mut self, left: TypeId, right: TypeId, a: PathId, b: PathId) -> bool {
        if self.canonical_module_type(a) == self.canonical_module_type(b) {
            return true;
        }
        let mut names = |path| match self.scrape(&ModuleType::Named(path)) {
            ModuleType::Signature(signature) => {
                let mut names: Vec<_> = signature.items.iter().map(|item| self.name(item.id)).collect();
                names.sort();
                Some(names)
            }
            ModuleType::Functor(_) => Some(Vec::new()),
            _ => None,
        };
        let (ours, theirs) = (names(a), names(b));
        let plausible = ours.is_some() && ours == theirs;
        if plausible {
            self.unifier.packages.extend([(left, right), (right, left)]);
        }
        plausible
    }

    /// Whether a GADT pattern is being checked.
    pub(super) fn is_refining(&self) -> bool {
        self.unifier.refining.is_some()
    }

    /// Unifies the parts of two types where a pattern can learn nothing from them, as of applications, which may be equal
    /// though their parts differ.
    pub(super) fn without_equations(
        &mut self,
        (left, right): (TypeId, TypeId),
        unify: impl FnOnce(&mut Pool) -> Outcome,
    ) -> Outcome {
        let Some(scope) = self.unifier.refining.take() else { return unify(self) };
        let snapshot = self.snapshot();
        let outcome = unify(self);
        if outcome.is_ok() {
            self.commit(snapshot)
        } else {
            self.rollback(snapshot)
        }
        self.unifier.refining = Some(scope);
        outcome.or_else(|clash| self.tolerate(left, right, clash))
    }

    /// Lowers the type, or leaves it as it was.
    pub fn try_lower(&mut self, ty: TypeId, level: u32) -> bool {
        let snapshot = self.snapshot();
        let fits = self.lower(ty, level).is_ok();
        if fits {
            self.commit(snapshot)
        } else {
            self.rollback(snapshot)
        }
        fits
    }

    /// A pattern learns nothing from the arguments of a type that may not be injective.
    fn unify_arguments(&mut self, path: PathId, ours: Types, theirs: Types) -> Outcome {
        let Some(scope) = self.unifier.refining else { return self.unify_all(ours, theirs) };
        let declaration = self.type_decl(path);
        // No definition is hidden behind a type that the current structure declares abstract.
        let is_own = matches!(self.path(path), Path::Ident(_)) && declaration.manifest.is_none();
        for ((left, right), variance) in ours.iter().zip(theirs).zip(&declaration.variances) {
            if variance.injective || is_own {
                self.unify_parts(*left, *right)?;
            } else {
                let clash = |fault| Clash { left: *left, right: *right, fault };
                self.reify(*left, scope).and_then(|()| self.reify(*right, scope)).map_err(clash)?;
            }
        }
        Ok(())
    }

    fn subject(&mut self, head: TypeId) -> Option<Subject> {
        match self.node(head) {
            Node::Rigid(rigid) if rigid.kind != RigidKind::Universal && rigid.bound.is_none() => {
                Some(Subject::Rigid(head))
            }
            Node::Constr(path, []) if path >= self.predefined.end => {
                let declaration = self.type_decl(path);
                (declaration.is_abstract() && declaration.manifest.is_none()).then_some(Subject::Abstract(path))
            }
            _ => None,
        }
    }

    /// In a GADT pattern, makes the younger abstract type equal to the other type.
    fn equate(&mut self, written: (TypeId, TypeId), left: TypeId, right: TypeId) -> Option<Outcome> {
        let scope = self.unifier.refining?;
        let (subject, head, other) = match (self.subject(left), self.subject(right)) {
            (Some(subject), Some(_)) if self.level_of(left) > self.level_of(right) => (subject, left, right),
            (Some(_), Some(subject)) => (subject, right, left),
            (Some(subject), None) => (subject, left, written.1),
            (None, Some(subject)) => (subject, right, written.0),
            (None, None) => return None,
        };
        if let Err(fault) = self.reify(other, scope) {
            return Some(Err(Clash { left, right, fault }));
        }
        // A circular equation is dropped, which only loses knowledge.
        if !self.reaches(other, head, false, &mut FxHashSet::default()) {
            self.add_equations(&[Equation(subject, other)]);
        }
        Some(Ok(()))
    }

    /// Whether `ty` holds `target` in a way that no type could. A row may close a cycle, unless it is `exposed`: under a
    /// constrained parameter, whose type may stand for any part of it.
    fn reaches(&mut self, ty: TypeId, target: TypeId, exposed: bool, seen: &mut FxHashSet<(TypeId, bool)>) -> bool {
        let head = self.head(ty);
        let mut parts = Vec::new();
        match (self.node(head), self.node(target)) {
            _ if head == target => return true,
            (Node::Constr(a, _), Node::Constr(b, _)) if a == b => return true,
            (node, _) if node.is_row() && !exposed => {}
            (Node::Constr(path, arguments), _) => {
                let declaration = self.type_decl(path);
                let pairs = arguments.iter().zip(&declaration.parameters);
                parts.extend(pairs.map(|(argument, parameter)| (*argument, exposed || !self.is_var(*parameter))));
            }
            (node, _) => node.for_children(|child| parts.push((child, exposed))),
        }
        seen.insert((head, exposed))
            && parts.into_iter().any(|(part, exposed)| deeper(|| self.reaches(part, target, exposed, seen)))
    }

    /// In a GADT pattern, types that differ here may yet be equal behind an abstraction.
    fn tolerate(&mut self, left: TypeId, right: TypeId, clash: Clash) -> Outcome {
        let Some(scope) = self.unifier.refining else { return Err(clash) };
        let universal = |ty| matches!(self.node(ty), Node::Rigid(Rigid { kind: RigidKind::Universal, .. }));
        if scope > 0 && (universal(left) || universal(right)) || !self.compatible(left, right) {
            return Err(clash);
        }
        self.reify(left, scope).and_then(|()| self.reify(right, scope)).map_err(|fault| Clash { fault, ..clash })
    }

    /// Turns the variables of a type into existential types.
    fn reify(&mut self, ty: TypeId, scope: u32) -> Result<(), Fault> {
        let rows = self.row_variables(&[ty]);
        for variable in self.variables(&[ty]) {
            if self.level_of(variable) < scope && rows.contains(&variable) {
                continue;
            }
            if self.level_of(variable) < scope {
                let escaping = self.rigid(None, RigidKind::Existential, scope);
                return Err(Fault::Escape(escaping));
            }
            self.rigidify(variable, RigidKind::Existential, None);
            self.set_level(variable, scope);
        }
        Ok(())
    }

    /// Links a flexible node to another type.
    pub(super) fn bind(&mut self, variable: TypeId, ty: TypeId) -> Result<(), Fault> {
        if self.level_of(ty) >= self.level_of(variable) {
            let occurs = self.check_absent(variable, ty, &mut FxHashSet::default());
            if self.find(ty) == variable {
                return Ok(());
            }
            match occurs {
                Err(_) if self.dialect.has_recursive_types => _ = self.knots.insert(self.find(ty)),
                occurs => occurs?,
            }
            self.lower(ty, self.level_of(variable))?;
        }
        self.set_node(variable, Node::Link(ty));
        Ok(())
    }

    /// The occurs check. A row may close a cycle, and an abbreviation that hides either is expanded in place.
    fn check_absent(&mut self, variable: TypeId, ty: TypeId, seen: &mut FxHashSet<TypeId>) -> Result<(), Fault> {
        let ty = self.find(ty);
        if ty == variable {
            return Err(Fault::Occurs(variable));
        }
        let node = self.node(ty);
        let is_leaf = node.is_row() || matches!(node, Node::Var(_) | Node::Rigid(_) | Node::Constr(_, []));
        if is_leaf || self.level_of(ty) < self.level_of(variable) || seen.contains(&ty) {
            return Ok(());
        }
        seen.extend(self.knots.get(&ty));
        if let Err(fault) = deeper(|| node.try_children(|child| self.check_absent(variable, child, seen))) {
            let expansion = self.expand_in_place(ty).ok_or(fault)?;
            self.check_absent(variable, expansion, seen)?;
        }
        seen.insert(ty);
        Ok(())
    }

    fn expand_in_place(&mut self, ty: TypeId) -> Option<TypeId> {
        let expansion = match self.node(ty) {
            Node::Package(path, fields) => {
                let canonical = self.canonical_module_type(path);
                (canonical != path).then(|| self.add(Node::Package(canonical, fields)))?
            }
            _ => self.expand_globally(ty)?,
        };
        if self.find(expansion) == ty {
            return None;
        }
        self.set_node(ty, Node::Link(expansion));
        Some(expansion)
    }

    /// Makes the type fit to be the value of a variable of this level.
    pub fn lower(&mut self, ty: TypeId, level: u32) -> Result<(), Fault> {
        let ty = self.find(ty);
        let old = self.level_of(ty);
        if old <= level {
            return Ok(());
        }
        let node = self.node(ty);
        let outcome = match node {
            Node::Rigid(_) => return Err(Fault::Escape(ty)),
            Node::Constr(path, _) | Node::Package(path, _) if self.scope(path) > level => Err(Fault::Escape(ty)),
            _ => {
                self.set_level(ty, level);
                deeper(|| node.try_children(|child| self.lower(child, level)))
            }
        };
        let Err(fault) = outcome else { return Ok(()) };
        self.set_level(ty, old);
        let expansion = self.expand_in_place(ty).ok_or(fault)?;
        self.lower(expansion, level)
    }
}
