//! `object ... end` as an expression. Unless it inherits, its methods are closures like those of a `let rec`, and its
//! table is a block of them, which is static if they capture nothing.

use super::{FIRST_VARIABLE, Layout, fixed_index};
use crate::ir::{Atom, Mutability, Op, ShapeId, Var, tag};
use crate::lower::Lowerer;
use crate::source::Symbol;
use crate::typing::tree::*;
use rustc_hash::FxHashMap;
use std::rc::Rc;

impl<'t> Lowerer<'t> {
    pub(super) fn immediate_object(&mut self, body: &'t ClassBody, public: &[Symbol]) -> Atom {
        if body.members.iter().any(|member| matches!(member, ClassMember::Parent(_))) {
            return self.object_of_own_class(body, public);
        }
        let mut fields = vec![Atom::UNIT; FIRST_VARIABLE + body.variables.len()];
        fields[super::NUMBER as usize] = self.fresh_number();
        let (mut codes, mut group) = (Vec::new(), Vec::new());
        for member in &body.members {
            match member {
                ClassMember::Variable(name, value) => {
                    fields[FIRST_VARIABLE + fixed_index(&body.variables, *name)] = self.expr(value)
                }
                ClassMember::Method(name, code) => codes.push((Some(*name), code)),
                ClassMember::Initializer(code) => codes.push((None, code)),
                ClassMember::Parent(_) => {}
            }
        }
        let (mut methods, mut initializers) = (FxHashMap::default(), Vec::new());
        for &(name, code) in &codes {
            let closure = self.ir.var(Var::value(ShapeId::DATA));
            group.push((closure, self.declare_method(name, code)));
            match name {
                Some(name) => _ = methods.insert(name, Atom::from(closure)),
                None => initializers.push(Atom::from(closure)),
            }
        }

        self.objects.layouts.insert(body.object, Rc::new(Layout::Fixed { variables: body.variables.clone(), methods }));
        for (&(name, code), &(_, function)) in codes.iter().zip(&group) {
            self.define_method(function, name, body.object, code, &[]);
        }
        if !group.is_empty() {
            self.ir.closures(&group);
        }
        let mask = self.mask(public);
        let mut table = vec![Atom::UNIT; mask as usize + 2];
        table[0] = Atom::Int(mask);
        for (&(name, _), &(closure, function)) in codes.iter().zip(&group) {
            if let Some(name) = name.filter(|name| public.binary_search(name).is_ok()) {
                table[1 + (self.label(name) & mask) as usize] = self.table_entry(name, function, closure.into());
            }
        }
        fields[super::TABLE] = self.block(0, &table, ShapeId::DATA);
        let object = self.ir.shaped(Op::Alloc(tag::OBJECT, Mutability::Mutable), &fields, ShapeId::DATA);
        for initializer in initializers {
            self.call(initializer, &[object]);
        }
        object
    }
}
