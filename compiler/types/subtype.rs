//! The subtyping of `(e :> t)`.

use super::unify::Outcome;
use super::*;
use crate::source::deeper;
use rustc_hash::FxHashSet;

#[derive(Default)]
struct Subtyping {
    seen: FxHashSet<(TypeId, TypeId)>,
    /// Unified only at the end, so that no variable is decided before the walk has seen it as one.
    equal: Vec<(TypeId, TypeId)>,
}

/// A type whose parts are being enlarged.
struct Enlarging {
    ty: TypeId,
    /// For the type of a class, what stands for the result where its methods mention the type of self.
    self_type: Option<TypeId>,
}

impl Pool {
    pub fn subtype(&mut self, lower: TypeId, upper: TypeId) -> Outcome {
        let mut state = Subtyping::default();
        self.subtype_pair(lower, upper, &mut state)?;
        state.equal.iter().try_for_each(|(left, right)| self.unify(*left, *right))
    }

    fn subtype_pair(&mut self, lower: TypeId, upper: TypeId, state: &mut Subtyping) -> Outcome {
        let (left, right) = (self.head(lower), self.head(upper));
        if left == right || !state.seen.insert((left, right)) {
            return Ok(());
        }
        deeper(|| match (self.node(left), self.node(right)) {
            (Node::Poly(..), _) | (_, Node::Poly(..)) => {
                self.with_instances(left, right, |pool, lower, upper| pool.subtype_pair(lower, upper, state))
            }
            (own, Node::Object(theirs))
                if let Some(ours) = self.object_row(left)
                    && !(theirs.open && ours.open) =>
            {
                let (shared, missing): (Vec<&RowField>, Vec<_>) =
                    theirs.fields.iter().partition(|method| ours.find(method.name).is_some());
                if let Some(method) = missing.first() {
                    if !own.is_flexible() {
                        return Err(Clash { left: lower, right: upper, fault: Fault::Method(lower, method.name) });
                    }
                    state.equal.push((left, self.object(missing.iter().map(|method| (method.name, method.ty)), true)));
                }
                if theirs.open {
                    let all =
                        ours.fields.iter().map(|method| (method.name, theirs.find(method.name).unwrap_or(*method).ty));
                    state.equal.push((self.object(all, false), right));
                }
                shared.into_iter().try_for_each(|method| {
                    self.subtype_pair(ours.find(method.name).unwrap_or(*method).ty, method.ty, state)
                })
            }
            (Node::Arrow(l1, p1, e1, r1), Node::Arrow(l2, p2, e2, r2)) if self.dialect.labels_agree(l1, l2) => {
                state.equal.push((self.open_row(e1), e2));
                self.subtype_pair(p2, p1, state)?;
                self.subtype_pair(r1, r2, state)
            }
            (Node::Tuple(ours), Node::Tuple(theirs)) if ours.len() == theirs.len() => {
                ours.iter().zip(theirs).try_for_each(|(a, b)| self.subtype_pair(*a, *b, state))
            }
            (Node::Constr(a, ours), Node::Constr(b, theirs)) if a == b => {
                let declaration = self.type_decl(a);
                for ((a, b), variance) in ours.iter().zip(theirs).zip(&declaration.variances) {
                    match (variance.positive, variance.negative) {
                        (true, true) => state.equal.push((*a, *b)),
                        (true, false) => self.subtype_pair(*a, *b, state)?,
                        (false, true) => self.subtype_pair(*b, *a, state)?,
                        (false, false) => {}
                    }
                }
                Ok(())
            }
            (Node::Package(_, ours), Node::Package(_, theirs)) => {
                for (name, _) in ours.iter().chain(theirs) {
                    state.equal.extend(self.package_field(left, name).zip(self.package_field(right, name)));
                }
                self.unifier.packages.push((left, right));
                Ok(())
            }
            (_, upper_node) => {
                let is_open = matches!(upper_node, Node::Var(_));
                if let (Some(ours), Node::Variant(theirs)) = (self.variant_row(left), upper_node)
                    && let Some(pairs) = self.subrow(left, ours, theirs)
                {
                    return pairs.iter().try_for_each(|(a, b)| self.subtype_pair(*a, *b, state));
                }
                if !is_open
                    && self.bound(left).is_none()
                    && let Some(public) = self.expand_private(left)
                {
                    return self.subtype_pair(public, upper, state);
                }
                state.equal.push((lower, upper));
                Ok(())
            }
        })
    }

    /// The pairs of arguments to compare, if every tag that the first row allows is in the second.
    fn subrow(&self, lower: TypeId, ours: VariantRow, theirs: VariantRow) -> Option<Vec<(TypeId, TypeId)>> {
        let mut pairs = Vec::new();
        if !ours.closed || self.node(lower).is_flexible() && !theirs.closed && ours.tags.len() > theirs.tags.len() {
            return None;
        }
        for tag in ours.tags {
            let other = theirs.find(tag.name).filter(|other| other.presence == Presence::Present)?;
            match (tag.types.first(), other.types.first()) {
                (_, None) if tag.constant => {}
                (Some(a), Some(b)) if !tag.constant => pairs.push((*a, *b)),
                _ => return None,
            }
        }
        Some(pairs)
    }

    /// A type whose instances are all subtypes of `ty`, for a coercion that does not say where it starts.
    pub fn enlarge(&mut self, ty: TypeId) -> TypeId {
        self.enlarge_at(ty, true, 4, &mut Vec::new())
    }

    /// As in OCaml, a run of abbreviations takes one step of fuel, and the rows inside them take the next.
    fn enlarge_at(&mut self, ty: TypeId, positive: bool, fuel: u32, inside: &mut Vec<Enlarging>) -> TypeId {
        let head = self.head(ty);
        let fuel = if head != self.find(ty) && fuel.is_multiple_of(2) { fuel.saturating_sub(1) } else { fuel };
        if let Some(outer) = inside.iter().find(|outer| outer.ty == head) {
            return outer.self_type.filter(|_| positive && head == self.find(ty)).unwrap_or(ty);
        }
        let is_named_object = matches!(self.node(head), Node::Object(row) if !row.open) && head != self.find(ty);
        let self_type = (is_named_object && positive && fuel > 0).then(|| self.var());
        let depth = inside.len();
        inside.push(Enlarging { ty: head, self_type: None });
        // Only the cycles of a copy are sure to be the type of self: an expansion can lead back to the original.
        let head = if self_type.is_some() { self.renew(&[head], &[head], &mut Copies::default())[0] } else { head };
        inside.extend(self_type.map(|_| Enlarging { ty: head, self_type }));
        let mut changed = false;
        let mut part = |pool: &mut Pool, part: TypeId, positive, fuel| {
            let enlarged = pool.enlarge_at(part, positive, fuel, inside);
            changed |= enlarged != part;
            enlarged
        };
        let node = match self.node(head) {
            Node::Arrow(label, parameter, row, result) => {
                Node::Arrow(label, part(self, parameter, !positive, fuel), row, part(self, result, positive, fuel))
            }
            node @ Node::Tuple(_) => node.map_children(|child| part(self, child, positive, fuel)),
            Node::Constr(path, arguments) => {
                let declaration = self.type_decl(path);
                let arguments = arguments.iter().zip(&declaration.variances).map(|(argument, variance)| {
                    match (variance.positive, variance.negative) {
                        (true, false) => part(self, *argument, positive, fuel),
                        (false, true) => part(self, *argument, !positive, fuel),
                        _ => *argument,
                    }
                });
                Node::Constr(path, keep(arguments.collect()))
            }
            Node::Variant(row) if row.is_static() && fuel > 0 => {
                let presence = if positive { Presence::Possible } else { Presence::Present };
                let tags = row.tags.iter().map(|tag| {
                    let types = tag.types.iter().map(|ty| part(self, *ty, positive, fuel - fuel % 2)).collect();
                    Tag { presence, types: keep(types), ..*tag }
                });
                let node = Node::Variant(VariantRow { tags: keep(tags.collect()), closed: positive });
                changed = true;
                node
            }
            Node::Object(row) if !row.open && fuel > 0 => {
                let row = row.map(|method| part(self, method, positive, fuel - fuel % 2));
                changed |= positive;
                Node::Object(RecordRow { open: positive, ..row })
            }
            node => node,
        };
        inside.truncate(depth);
        if let Some(self_type) = self_type {
            self.fill(self_type, node);
            let _ = self.lower(self_type, self.level);
            return self_type;
        }
        if changed { self.add(node) } else { ty }
    }
}
