//! Unification of the four kinds of row: polymorphic variants, records, objects and effects.

use super::unify::Outcome;
use super::*;
use crate::source::Symbol;

type Pairs = Vec<(TypeId, TypeId)>;

impl Pool {
    /// `None` if the expanded types `left` and `right` are not rows that could meet.
    pub(super) fn unify_rows(&mut self, written: (TypeId, TypeId), left: TypeId, right: TypeId) -> Option<Outcome> {
        let clash = |fault| Clash { left: written.0, right: written.1, fault };
        let nodes = (self.node(left), self.node(right));
        let mut pairs = Pairs::new();
        let linked = match nodes {
            (Node::Variant(ours), Node::Variant(theirs)) if !ours.is_static() && !theirs.is_static() => {
                let merged = self.merge_variants((left, ours), (right, theirs), &mut pairs);
                merged.and_then(|row| self.merge_into(left, right, Node::Variant(row)))
            }
            (Node::Record(ours), Node::Record(theirs)) if ours.open && theirs.open => {
                let row = merge_records(ours, theirs, &mut pairs);
                self.merge_into(left, right, Node::Record(row))
            }
            (Node::Object(ours), Node::Object(theirs)) if ours.open && theirs.open => {
                let row = merge_records(ours, theirs, &mut pairs);
                self.merge_into(left, right, Node::Object(row))
            }
            (ours, _) if ours.is_flexible() => self.fit(left, right, written.1, &mut pairs)?,
            (_, theirs) if theirs.is_flexible() => {
                let linked = self.fit(right, left, written.0, &mut pairs)?;
                for pair in &mut pairs {
                    *pair = (pair.1, pair.0);
                }
                linked
            }
            (Node::Variant(ours), Node::Variant(theirs)) => fit_variant((left, ours), (right, theirs), &mut pairs),
            (Node::Record(ours), Node::Record(theirs)) => {
                let fault = |field: &RowField| match ours.find(field.name) {
                    None => Some(Fault::Field(left, field.name, FieldFault::Absent)),
                    Some(own) => {
                        (field.mutable && !own.mutable).then_some(Fault::Field(left, field.name, FieldFault::Immutable))
                    }
                };
                match theirs.fields.iter().find_map(fault) {
                    Some(fault) => Err(fault),
                    None => self.fit_record(ours, right, &mut pairs),
                }
            }
            (Node::Object(ours), Node::Object(theirs)) => {
                match theirs.fields.iter().find(|f| ours.find(f.name).is_none()) {
                    Some(method) => Err(Fault::Method(written.0, method.name)),
                    None => fit_object(ours, (written.1, theirs), &mut pairs),
                }
            }
            _ => return None,
        };
        let unify_pairs = |()| pairs.iter().try_for_each(|(left, right)| self.unify_schemes(*left, *right));
        let outcome = linked.map_err(clash).and_then(unify_pairs);
        if outcome.is_err() {
            // The message is to show the two types, not their merger.
            self.set_node(left, nodes.0);
            self.set_node(right, nodes.1);
        }
        Some(outcome)
    }

    fn merge_into(&mut self, left: TypeId, right: TypeId, node: Node) -> Result<(), Fault> {
        let level = self.level_of(left).min(self.level_of(right));
        let (young, old) = (left.max(right), left.min(right));
        self.set_node(young, Node::Link(old));
        self.set_node(old, node);
        self.set_level(old, level);
        node.try_children(|child| self.lower(child, level))
    }

    /// Links a flexible row to a type that cannot change, and that expands to `head`.
    fn fit(&mut self, flexible: TypeId, head: TypeId, written: TypeId, pairs: &mut Pairs) -> Option<Result<(), Fault>> {
        let fits = match self.node(flexible) {
            Node::Variant(ours) => fit_variant((flexible, ours), (written, self.variant_row(head)?), pairs),
            Node::Object(ours) => fit_object(ours, (written, self.object_row(head)?), pairs),
            Node::Record(ours) => match self.bound(head).unwrap_or(self.node(head)) {
                Node::Record(_) | Node::Constr(..) => self.fit_record(ours, head, pairs),
                _ => return None,
            },
            _ => return None,
        };
        let keeps_name = matches!(self.node(written), Node::Constr(_, [])) && self.equation_for(written).is_none();
        Some(fits.and_then(|()| self.bind(flexible, if keeps_name { written } else { head })))
    }

    fn merge_variants(
        &mut self,
        (left, ours): (TypeId, VariantRow),
        (right, theirs): (TypeId, VariantRow),
        pairs: &mut Pairs,
    ) -> Result<VariantRow, Fault> {
        let mut tags = Vec::new();
        let (mut a, mut b) = (ours.tags, theirs.tags);
        loop {
            let (lone, other, other_row) = match (a, b) {
                ([], []) => break,
                ([x, a_rest @ ..], [y, b_rest @ ..]) if x.name == y.name => {
                    tags.push(self.merge_tags(*x, *y, pairs)?);
                    (a, b) = (a_rest, b_rest);
                    continue;
                }
                ([x, rest @ ..], _) if b.first().is_none_or(|y| x.name < y.name) => {
                    a = rest;
                    (*x, right, theirs)
                }
                (_, [y, rest @ ..]) => {
                    b = rest;
                    (*y, left, ours)
                }
                _ => break,
            };
            if !other_row.closed {
                tags.push(lone);
            } else if lone.presence != Presence::Possible {
                return Err(Fault::Tag(other, lone.name));
            }
        }
        let closed = ours.closed || theirs.closed;
        if closed && tags.is_empty() {
            return Err(Fault::NoCommonTag);
        }
        let row = VariantRow { tags: keep(tags), closed };
        self.collision(row).map_or(Ok(row), |(a, b)| Err(Fault::SameHash(a, b)))
    }

    fn merge_tags(&mut self, ours: Tag, theirs: Tag, pairs: &mut Pairs) -> Result<Tag, Fault> {
        if ours.presence != Presence::Possible || theirs.presence != Presence::Possible {
            same_argument(ours, theirs, pairs)?;
            let strongest = [ours, theirs].into_iter().find(|tag| tag.presence == Presence::Present);
            return Ok(strongest.unwrap_or(if ours.presence == Presence::Matched { ours } else { theirs }));
        }
        let mut types = ours.types.to_vec();
        for ty in theirs.types {
            if !types.iter().any(|known| self.find(*known) == self.find(*ty) || self.evidently_equal(*known, *ty)) {
                types.push(*ty);
            }
        }
        Ok(Tag { constant: ours.constant || theirs.constant, types: keep(types), ..ours })
    }

    /// The field as an open record type sees it in the expanded type `head`, or why it does not.
    pub fn field_of(&mut self, head: TypeId, name: Symbol) -> Result<RowField, FieldFault> {
        let (path, arguments) = match self.bound(head).unwrap_or(self.node(head)) {
            Node::Record(row) => return row.find(name).ok_or(FieldFault::Absent),
            Node::Constr(path, arguments) => (path, arguments),
            _ => return Err(FieldFault::Absent),
        };
        let declaration = self.type_decl(path);
        let Definition::Record(_, fields) = &declaration.definition else { return Err(FieldFault::Absent) };
        let field = fields.iter().find(|field| field.name == name).ok_or(FieldFault::Absent)?;
        if declaration.private {
            Err(FieldFault::PrivateRecord)
        } else if matches!(self.path(path), Path::Inline(..)) {
            Err(FieldFault::InlineRecord)
        } else if !field.universals.is_empty() {
            Err(FieldFault::Polymorphic)
        } else {
            Ok(RowField { name, mutable: field.mutable, ty: self.apply(&declaration.parameters, arguments, field.ty) })
        }
    }

    fn fit_record(&mut self, ours: RecordRow, head: TypeId, pairs: &mut Pairs) -> Result<(), Fault> {
        for field in ours.fields {
            let theirs = self.field_of(head, field.name).map_err(|why| Fault::Field(head, field.name, why))?;
            if field.mutable && !theirs.mutable {
                return Err(Fault::Field(head, field.name, FieldFault::Immutable));
            }
            pairs.push((field.ty, theirs.ty));
        }
        let is_record = |declaration: &TypeDecl| matches!(declaration.definition, Definition::Record(..));
        match self.node(head) {
            Node::Constr(path, _) if !is_record(&self.type_decl(path)) => Err(Fault::Differ),
            _ => Ok(()),
        }
    }

    /// The effects of a row, each once, and what ends it.
    pub fn effects(&self, mut row: TypeId) -> (Vec<Performed>, TypeId) {
        let mut effects = Vec::<Performed>::new();
        while let Node::Effect(performed, rest) = self.node(row) {
            if effects.iter().all(|known| known.effect != performed.effect) {
                effects.push(*performed);
            }
            row = rest;
        }
        (effects, self.find(row))
    }

    pub(super) fn unify_effects(&mut self, left: TypeId, right: TypeId) -> Outcome {
        let ((ours, _), (theirs, _)) = (self.effects(left), self.effects(right));
        for effect in &ours {
            if let Some(other) = theirs.iter().find(|other| other.effect == effect.effect) {
                effect.arguments.iter().zip(other.arguments).try_for_each(|(a, b)| self.unify_parts(*a, *b))?;
            }
        }
        let counts = (ours.len(), theirs.len());
        let ((ours, our_tail), (theirs, their_tail)) = (self.effects(left), self.effects(right));
        if counts != (ours.len(), theirs.len()) {
            return self.unify_effects(left, right);
        }
        let without = |all: &[Performed], known: &[Performed]| -> Vec<Performed> {
            all.iter().filter(|effect| known.iter().all(|other| other.effect != effect.effect)).copied().collect()
        };
        let (only_ours, only_theirs) = (without(&ours, &theirs), without(&theirs, &ours));
        let clash = |fault| Clash { left, right, fault };
        if our_tail == ERROR || their_tail == ERROR {
            return Ok(());
        }
        // A pattern learns nothing of a rigid tail: it may hold any effect, and those that the row hides may differ.
        let is_rigid = |tail| matches!(self.node(tail), Node::Rigid(_));
        let both_fixed = !self.is_var(our_tail) && !self.is_var(their_tail);
        let admits = |tail, extra: &[Performed]| extra.is_empty() || is_rigid(tail) || self.is_var(tail);
        let rests_on_tail = is_rigid(our_tail) && (both_fixed || !only_theirs.is_empty())
            || is_rigid(their_tail) && (both_fixed || !only_ours.is_empty());
        if self.is_refining() && rests_on_tail && admits(our_tail, &only_theirs) && admits(their_tail, &only_ours) {
            return Ok(());
        }
        for (extra, tail) in [(&only_ours, their_tail), (&only_theirs, our_tail)] {
            if let Some(effect) = extra.first().filter(|_| !self.is_var(tail)) {
                return Err(clash(Fault::Effect(*effect)));
            }
        }
        let extend = |pool: &mut Pool, tail: TypeId, effects: &[Performed]| {
            if effects.is_empty() {
                return Ok(tail);
            }
            let rest = pool.add_at(Node::Var(None), pool.level_of(tail));
            let row = pool.effect_row(effects, rest);
            pool.bind(tail, row).map(|()| rest).map_err(clash)
        };
        if our_tail == their_tail {
            return extend(self, our_tail, &[only_ours, only_theirs].concat()).map(drop);
        }
        let rests = (extend(self, our_tail, &only_theirs)?, extend(self, their_tail, &only_ours)?);
        self.unify_parts(rests.0, rests.1).map_err(|inner| match inner.fault {
            Fault::Differ => clash(Fault::Rows),
            _ => inner,
        })
    }

    /// The row with a new variable at its end if it is closed.
    pub fn open_row(&mut self, row: TypeId) -> TypeId {
        let (effects, tail) = self.effects(row);
        if tail != PURE && tail != PLAIN {
            return row;
        }
        let tail = self.var();
        self.effect_row(&effects, tail)
    }

    fn unless_knot(&self, ty: TypeId) -> Option<Node> {
        (!self.knots.contains(&self.find(ty))).then(|| self.node(ty))
    }

    /// A function whose rows are closed can go where more effects are allowed.
    pub fn open_arrows(&mut self, ty: TypeId) -> TypeId {
        let Some(Node::Arrow(label, parameter, row, result)) = self.unless_knot(ty) else { return ty };
        let opened = (self.open_row(row), crate::source::deeper(|| self.open_arrows(result)));
        if opened == (row, result) { ty } else { self.arrow(label, parameter, opened.0, opened.1) }
    }

    /// As [`Pool::open_arrows`], through the abbreviations that hide an arrow where `expected` shows one.
    pub fn open_towards(&mut self, ty: TypeId, expected: TypeId) -> TypeId {
        let Some(Node::Arrow(_, _, _, expected_result)) = self.unless_knot(expected) else {
            return self.open_arrows(ty);
        };
        let Node::Arrow(label, parameter, row, result) = self.head_node(ty) else { return ty };
        let opened = (self.open_row(row), crate::source::deeper(|| self.open_towards(result, expected_result)));
        if opened == (row, result) { ty } else { self.arrow(label, parameter, opened.0, opened.1) }
    }

    /// The type `wanted`, with the closed rows of its parameters opened: `actual` may allow its arguments more.
    pub fn open_parameters(&mut self, wanted: TypeId, actual: TypeId) -> TypeId {
        match (self.unless_knot(wanted), self.node(actual)) {
            (Some(Node::Arrow(label, parameter, row, result)), Node::Arrow(_, own_parameter, _, own_result)) => {
                let is_function = matches!(self.node(own_parameter), Node::Arrow(..));
                let parameter = if is_function { self.open_towards(parameter, own_parameter) } else { parameter };
                let result = crate::source::deeper(|| self.open_parameters(result, own_result));
                self.arrow(label, parameter, row, result)
            }
            _ => wanted,
        }
    }

    /// Makes a flexible row exactly what it is known to hold.
    pub fn close_row(&mut self, ty: TypeId) {
        let ty = self.find(ty);
        match self.node(ty) {
            Node::Record(row) => self.set_node(ty, Node::Record(RecordRow { open: false, ..row })),
            Node::Object(row) => self.set_node(ty, Node::Object(RecordRow { open: false, ..row })),
            Node::Variant(row) => {
                let usable = row.tags.iter().filter(|tag| tag.types.len() + usize::from(tag.constant) == 1);
                let tags = keep(usable.map(|tag| Tag { presence: Presence::Present, ..*tag }).collect());
                self.set_node(ty, Node::Variant(VariantRow { tags, closed: true }));
            }
            _ => {}
        }
    }
}

fn same_argument(ours: Tag, theirs: Tag, pairs: &mut Pairs) -> Result<(), Fault> {
    match (ours.types, theirs.types) {
        ([], []) => {}
        ([first, rest @ ..], [other, ..]) if !ours.constant && !theirs.constant => {
            pairs.extend(theirs.types.iter().map(|ty| (*first, *ty)));
            pairs.extend(rest.iter().map(|ty| (*ty, *other)));
        }
        _ => return Err(Fault::TagArgument(ours.name)),
    }
    Ok(())
}

/// Checks that the first row can become the second.
pub(super) fn fit_variant(
    (flexible, ours): (TypeId, VariantRow),
    (fixed, theirs): (TypeId, VariantRow),
    pairs: &mut Pairs,
) -> Result<(), Fault> {
    for tag in ours.tags {
        match theirs.find(tag.name) {
            Some(other) if tag.presence == Presence::Present && other.presence != Presence::Present => {
                return Err(Fault::Tag(fixed, tag.name));
            }
            Some(other)
                if other.presence == Presence::Possible && other.types.len() + usize::from(other.constant) > 1 =>
            {
                // A conjunction allows whatever one of its parts does.
                if tag.constant && !other.constant || !tag.types.is_empty() && other.types.is_empty() {
                    return Err(Fault::TagArgument(tag.name));
                }
                let others = other.types.iter().chain(other.types.last().into_iter().cycle());
                pairs.extend(tag.types.iter().copied().zip(others.copied()));
            }
            Some(other) => same_argument(*tag, other, pairs)?,
            None if tag.presence == Presence::Possible && theirs.closed => {}
            None => return Err(Fault::Tag(fixed, tag.name)),
        }
    }
    match theirs.tags.iter().find(|tag| ours.closed && ours.find(tag.name).is_none()) {
        Some(tag) => Err(Fault::Tag(flexible, tag.name)),
        None if ours.closed && !theirs.closed => Err(Fault::Differ),
        None => Ok(()),
    }
}

/// Checks that the first row's methods are among the second's.
fn fit_object(ours: RecordRow, (fixed, theirs): (TypeId, RecordRow), pairs: &mut Pairs) -> Result<(), Fault> {
    for method in ours.fields {
        pairs.push((method.ty, theirs.find(method.name).ok_or(Fault::Method(fixed, method.name))?.ty));
    }
    Ok(())
}

fn merge_records(ours: RecordRow, theirs: RecordRow, pairs: &mut Pairs) -> RecordRow {
    let mut fields = ours.fields.to_vec();
    for field in theirs.fields {
        match ours.fields.binary_search_by(|known| known.name.cmp(&field.name)) {
            Ok(index) => {
                fields[index].mutable |= field.mutable;
                pairs.push((fields[index].ty, field.ty));
            }
            Err(_) => fields.push(*field),
        }
    }
    fields.sort_by_key(|field| field.name);
    RecordRow { fields: keep(fields), open: true }
}
