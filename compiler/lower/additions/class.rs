//! Type classes.
//!
//! A dictionary is an immutable block with one entry for each superclass and then each method. An entry is a function
//! of `()`: a top-level function applied to the dictionaries that the instance needs. So making a dictionary runs no
//! code, instances may refer to each other freely, and at a known type the whole block is a constant.

use crate::ir::{self, Atom, FuncId, Mutability, Op, ShapeId, tag};
use crate::lower::module::Level;
use crate::lower::place::Pending;
use crate::lower::{Lowerer, Scope};
use crate::source::{Symbol, deeper};
use crate::typing::tree::*;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Source {
    Instance(VarId),
    Derived(DerivedId),
}

#[derive(Default)]
pub struct Dictionaries {
    entries: FxHashMap<(Source, usize), FuncId>,
    /// The lazy value of each method that is computed once.
    shared: FxHashMap<(VarId, usize), Atom>,
    /// The dictionaries of row fields, by the address of the record's layout and the field's index.
    pub fields: FxHashMap<(*const RecordLayout, usize), Atom>,
    /// Those already found to be constants.
    constants: FxHashMap<EvidenceId, Atom>,
}

impl<'t> Lowerer<'t> {
    /// An instance that needs no dictionary evaluates each method once: here, or earlier if another method uses it.
    pub fn instances(&mut self, group: &'t [Instance]) {
        let mut thunks = Vec::new();
        for instance in group {
            let scope = Scope { public_path: None, ..self.inner_scope(instance.binder.name) };
            self.instances.insert(instance.binder.id, (instance, scope.clone()));
            let methods = instance.methods.iter().enumerate();
            for (index, method) in methods.filter(|(_, method)| instance.parameters.is_empty() && !method.is_cheap()) {
                let function = self.ir.declare(scope.prefix);
                let thunk = self.constant(ir::Constant::Closure(function, Vec::new()));
                let suspension = self.ir.program.constants.cell(tag::LAZY, vec![thunk]);
                self.dictionaries.shared.insert((instance.binder.id, index), suspension);
                thunks.push((function, method, suspension, scope.clone()));
            }
        }
        thunks.sort_by_key(|(_, method, ..)| method.span);
        for (function, method, suspension, scope) in thunks {
            self.within(scope, |this| this.define(function, &[ShapeId::IMMEDIATE], |this, _| this.expr(method)));
            self.step(Level::Top, |this| this.force(suspension, ShapeId::UNKNOWN));
        }
    }

    fn class_of(&self, source: Source) -> &'t ClassLayout {
        self.checker.class(match source {
            Source::Instance(id) => self.instances[&id].0.class,
            Source::Derived(id) => self.checker.derived(id).class,
        })
    }

    /// The function behind an entry. It takes the instance's dictionaries, and `()`.
    fn entry_function(&mut self, source: Source, index: usize) -> FuncId {
        if let Some(&function) = self.dictionaries.entries.get(&(source, index)) {
            return function;
        }
        let class = self.class_of(source);
        let name = match index.checked_sub(class.superclasses.len()) {
            Some(method) => class.methods[method],
            None => self.checker.class(class.superclasses[index]).name,
        };
        let function = self.ir.declare(Symbol::new(&match source {
            Source::Instance(id) => format!("{}.{name}", self.instances[&id].1.prefix),
            Source::Derived(_) => format!("{}_structural.{name}", class.name),
        }));
        self.ir.program.functions[function].inline = ir::Inline::Always;
        self.dictionaries.entries.insert((source, index), function);
        self.pending.push(Pending::Entry(function, source, index));
        function
    }

    pub fn define_entry(&mut self, function: FuncId, source: Source, index: usize) {
        let (parameters, superclasses) = match source {
            Source::Instance(id) => {
                let (instance, scope) = self.instances[&id].clone();
                self.change_scope(scope);
                self.ir.span = instance.binder.span;
                (&instance.parameters, &instance.superclasses)
            }
            Source::Derived(id) => (&self.checker.derived(id).parameters, &self.checker.derived(id).superclasses),
        };
        self.scope.function = Some(self.ir.program.functions[function].name);
        let shapes = [vec![ShapeId::DATA; parameters.len()], vec![ShapeId::IMMEDIATE]].concat();
        self.define(function, &shapes, |this, arguments| {
            for (&parameter, &value) in parameters.iter().zip(arguments) {
                this.bind(parameter, value);
            }
            let Some(method) = index.checked_sub(superclasses.len()) else {
                return this.dictionary(superclasses[index]);
            };
            match source {
                Source::Derived(id) => this.derived_method(id, method, &arguments[..parameters.len()]),
                Source::Instance(id) => match this.dictionaries.shared.get(&(id, method)) {
                    Some(&suspension) => this.force(suspension, ShapeId::UNKNOWN),
                    None => this.expr(&this.instances[&id].0.methods[method]),
                },
            }
        });
    }

    pub fn make_dictionary(&mut self, source: Source, needed: &[Atom]) -> Atom {
        let class = self.class_of(source);
        let entries: Vec<Atom> = (0..class.superclasses.len() + class.methods.len())
            .map(|index| {
                let function = self.entry_function(source, index);
                if needed.iter().all(|dictionary| dictionary.var().is_none()) {
                    return self.constant(ir::Constant::Closure(function, needed.to_vec()));
                }
                self.ir.shaped(Op::Closure(function, ShapeId::UNKNOWN), needed, ShapeId::DATA)
            })
            .collect();
        self.block(0, &entries, ShapeId::DATA)
    }

    /// The instance that evidence names, if it names one, with the dictionaries that it needs.
    fn known_source(&mut self, evidence: EvidenceId) -> Option<(Source, Vec<Atom>)> {
        let (source, needed) = match self.checker.evidence(evidence) {
            Evidence::Instance(id, needed) => (Source::Instance(*id), needed),
            Evidence::Derived(id, needed) => (Source::Derived(*id), needed),
            _ => return None,
        };
        Some((source, needed.iter().map(|&one| self.dictionary(one)).collect()))
    }

    pub fn dictionary(&mut self, evidence: EvidenceId) -> Atom {
        if let Some(&known) = self.dictionaries.constants.get(&evidence) {
            return known;
        }
        let dictionary = deeper(|| match self.checker.evidence(evidence) {
            Evidence::Parameter(variable) => self.variable(*variable),
            Evidence::Superclass(index, subclass) => self.entry_value(*subclass, *index),
            Evidence::Field(field) => self.field_dictionary(field),
            Evidence::Instance(..) | Evidence::Derived(..) => {
                self.known_source(evidence).map_or(Atom::UNIT, |(source, needed)| self.make_dictionary(source, &needed))
            }
        });
        if dictionary.var().is_none() {
            self.dictionaries.constants.insert(evidence, dictionary);
        }
        dictionary
    }

    fn entry_value(&mut self, evidence: EvidenceId, index: usize) -> Atom {
        if let Some((source, mut arguments)) = self.known_source(evidence) {
            arguments.push(Atom::UNIT);
            let function = self.entry_function(source, index);
            return self.ir.op(Op::Call(function, ShapeId::UNKNOWN), &arguments);
        }
        let dictionary = self.dictionary(evidence);
        let entry = self.ir.shaped(Op::Field(index as u32, Mutability::Immutable), &[dictionary], ShapeId::DATA);
        self.call(entry, &[Atom::UNIT])
    }

    pub fn method(&mut self, class: ClassId, index: usize, evidence: EvidenceId) -> Atom {
        self.entry_value(evidence, self.checker.class(class).superclasses.len() + index)
    }
}
