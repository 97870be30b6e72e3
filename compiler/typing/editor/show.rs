//! Types and declarations as an editor shows them.

use super::mentions::Mention;
use super::notes::{Notes, Referent};
use crate::types::Pool;
use crate::typing::Checker;
use crate::typing::prelude::*;
use std::hash::{DefaultHasher, Hash, Hasher};

/// A member's declaration, in one line unless it is a type or a module.
pub(super) fn declared(pool: &mut Pool, member: Member) -> Option<String> {
    let entry = pool.entry(member.path)?;
    let mut printer = Printer::new(pool, &[]);
    Some(match (&entry, member.namespace) {
        (Entry::Type(owner), Namespace::Field | Namespace::Constructor) => {
            printer.type_part(member.path, owner, member.index as usize)?
        }
        (Entry::Value(value), _) => format!("val {}", printer.named_scheme(member.name, value, None)),
        _ => printer.item(member.name, &entry),
    })
}

impl Notes {
    /// The type of the top-level definition around a place. Printed first, it gives a variable one name throughout.
    fn surrounding_type(&self, place: Span) -> Option<TypeId> {
        let is_around = |span: &Span| span.file == place.file && span.start <= place.start && place.end <= span.end;
        self.types.iter().rfind(|(span, _)| is_around(span)).map(|(_, ty)| *ty)
    }
}

impl Checker {
    /// What the mention stands for, and its type at that place if that says more.
    pub fn describe(&self, notes: &Notes, mention: &Mention) -> Option<(String, Option<String>)> {
        let (pool, name) = (&mut self.typer.borrow_mut().pool, mention.name);
        let around = notes.surrounding_type(mention.span);
        let member = match mention.referent? {
            Referent::Member(member) => member,
            Referent::Method(ty) => return Some((format!("method {name} : {}", within(pool, around, ty)), None)),
            Referent::RowField(record) => {
                let head = pool.head(record);
                let ty = pool.field_of(head, name).ok()?.ty;
                return Some((format!("{name} : {}", within(pool, around, ty)), None));
            }
        };
        match pool.entry(member.path)? {
            Entry::Value(value) => {
                let is_own = matches!(pool.path(member.path), Path::Ident(_)) && notes.paths.contains(&member.path.0);
                let is_inside = is_own && around == notes.surrounding_type(value.span);
                let scheme = Printer::new(pool, &[]).named_scheme(name, &value, around.filter(|_| is_inside));
                let used =
                    notes.types.iter().find(|(span, _)| span.file == mention.span.file && span.end == mention.span.end);
                let is_generic = pool.variables(&[value.ty]).len() > pool.row_variables(&[value.ty]).len();
                let instance =
                    used.filter(|_| is_generic && !mention.is_declaration).map(|(_, ty)| within(pool, around, *ty));
                let instance = instance.filter(|instance| !scheme.contains(instance.as_str()) && instance != "_");
                let keyword = if matches!(value.kind, ValueKind::Mutable) { "mutable" } else { "val" };
                Some((format!("{keyword} {scheme}"), instance))
            }
            Entry::Module(ModuleType::Alias(_)) => {
                let module = pool.scrape(&ModuleType::Alias(member.path));
                Some((Printer::new(pool, &[]).item(name, &Entry::Module(module)), None))
            }
            _ => Some((declared(pool, member)?, None)),
        }
    }

    /// The innermost expression or pattern at a place, and its type.
    pub fn type_at(&self, notes: &Notes, place: Span) -> Option<(Span, String)> {
        let is_around = |span: &Span| span.file == place.file && span.start <= place.start && place.start < span.end;
        let (span, ty) =
            notes.types.iter().filter(|(span, _)| is_around(span)).min_by_key(|(span, _)| span.end - span.start)?;
        let pool = &mut self.typer.borrow_mut().pool;
        (pool.find(*ty) != ERROR).then(|| (*span, within(pool, notes.surrounding_type(*span), *ty)))
    }

    /// The type and constraints of a value, unless an error has left nothing of them.
    pub fn scheme_of(&self, notes: &Notes, mention: &Mention) -> Option<String> {
        let (Referent::Member(member), pool) = (mention.referent?, &mut self.typer.borrow_mut().pool) else {
            return None;
        };
        let value = pool.value(member.path).filter(|value| pool.find(value.ty) != ERROR)?;
        Some(Printer::new(pool, &[]).scheme(&value, notes.surrounding_type(mention.span)))
    }

    /// Changes with all that a unit's signature tells others. `None` if it has classes, whose defaults no text shows.
    pub fn fingerprint(&self, unit: VarId) -> Option<u64> {
        let typer = &mut *self.typer.borrow_mut();
        let (mut hasher, module) = (DefaultHasher::new(), typer.pool.module(PathId(unit.0)));
        (typer.print_unit(PathId(unit.0)), typer.spoilt_units.contains(&unit)).hash(&mut hasher);
        // The text leaves out the rows that name no effect.
        typer.pool.for_values(&module, &mut |pool, _, value| {
            let mut tails = vec![PURE, PLAIN];
            pool.walk(&[value.ty], |_, node| {
                if let Node::Arrow(_, _, row, _) = node {
                    let tail = pool.effects(row).1;
                    tails.iter().position(|earlier| *earlier == tail).hash(&mut hasher);
                    tails.push(tail);
                }
                true
            });
            (value.predicates.len(), std::mem::discriminant(&value.kind)).hash(&mut hasher);
        });
        let has_class = |part: &&ModuleType| matches!(part, ModuleType::Signature(inside) if inside.items.iter().any(|item| matches!(item.entry, Entry::Class(_))));
        (!module.parts().iter().any(has_class)).then(|| hasher.finish())
    }
}

fn within(pool: &mut Pool, around: Option<TypeId>, ty: TypeId) -> String {
    let value = Value { ty, predicates: Vec::new(), kind: ValueKind::Regular, span: Span::default() };
    Printer::new(pool, &[]).scheme(&value, around)
}
