//! Structures, functors and coercions.

use super::definition::{Part, Standing};
use super::expression::function::is_function;
use super::place::{Code, Place};
use super::{Lowerer, Scope};
use crate::ir::{self, Atom, FuncId, Mutability, Op, ShapeId, tag};
use crate::patterns::binders;
use crate::source::{Span, Symbol, deeper};
use crate::typing::tree::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    /// Outside every function. The code runs once, and its variables are globals or constants.
    Top,
    Local,
}

impl<'t> Lowerer<'t> {
    /// Runs `work` here, or at the top level as a function of its own that the entry calls.
    pub fn step<T>(&mut self, level: Level, work: impl FnOnce(&mut Self) -> T) -> T {
        if level == Level::Local {
            return work(self);
        }
        let function = self.ir.declare(self.function_name("<init>"));
        self.ir.program.functions[function].once = true;
        let mut result = None;
        self.define(function, &[], |this, _| {
            result = Some(work(this));
            Atom::UNIT
        });
        let does_something = |block: &ir::Block| {
            !block.stmts.is_empty() || !matches!(block.end, ir::End::Return(_) | ir::End::Unreachable)
        };
        if self.ir.program.functions[function].blocks.iter().any(does_something) {
            self.items.push(function);
        }
        result.expect("`define` runs the body")
    }

    /// The place of a value that `work` computes in a step.
    pub fn computed(&mut self, level: Level, name: &str, work: impl FnOnce(&mut Self) -> Atom) -> Place<'t> {
        self.step(level, |this| {
            let value = work(this);
            if level == Level::Top {
                this.publish(Symbol::new(name), value, ShapeId::UNKNOWN)
            } else {
                Place::Atom(value)
            }
        })
    }

    pub fn structure(&mut self, structure: &'t Structure, level: Level) -> Place<'t> {
        for item in &structure.items {
            self.item(item, level);
        }
        Place::Structure(structure.exports.iter().map(|&field| self.place(field)).collect())
    }

    fn public_path(&self, name: Symbol, extend: impl FnOnce(Symbol) -> String) -> Option<Symbol> {
        self.scope.public_path.filter(|_| name.as_str() != "_").map(|path| Symbol::new(&extend(path)))
    }

    /// The scope inside the module of this name.
    pub fn inner_scope(&self, name: Symbol) -> Scope<'t> {
        let public_path = self.public_path(name, |path| format!("{path}.{name}"));
        let definition = if name.as_str() == "_" {
            self.scope.definition.clone()
        } else {
            self.scope.definition.inner(Part::Named(name))
        };
        Scope {
            prefix: self.function_name(name.as_str()),
            function: None,
            definition,
            public_path,
            ..self.scope.clone()
        }
    }

    pub fn item(&mut self, item: &'t Item, level: Level) {
        match item {
            Item::Eval(expr) => _ = self.step(level, |this| this.expr(expr)),
            Item::Let(group) if level == Level::Top => self.top_bindings(group),
            Item::Let(group) if group.recursive => self.recursive_bindings(&group.bindings, Standing::Structure),
            Item::Let(group) => {
                for binding in &group.bindings {
                    self.binding(binding, Standing::Structure);
                }
            }
            Item::Extension(binder, original) => {
                let place = match original {
                    Some(Slot::Declared(access)) => self.access(access),
                    Some(predefined) => Place::Atom(self.slot(predefined)),
                    None => Place::Atom(self.new_extension(binder.name, level)),
                };
                self.places.insert(binder.id, place);
            }
            Item::Module(binder, module) => {
                let place = self.within(self.inner_scope(binder.name), |this| this.module(module, level));
                self.places.insert(binder.id, place);
            }
            Item::RecursiveModules(modules) => self.recursive_modules(modules, level),
            Item::Include(module, fields) => {
                let place = self.anonymous_module(module, level);
                self.places.extend(fields.iter().zip(0..).map(|(binder, index)| (binder.id, place.field(index))));
            }
            Item::Instances(group) => self.instances(group),
            Item::Classes(group) => self.classes(group, level),
        }
    }

    fn new_extension(&mut self, name: Symbol, level: Level) -> Atom {
        let name = self.scope.public_path.map_or(name.to_string(), |path| format!("{path}.{name}"));
        if level == Level::Top {
            return self.ir.program.constants.extension(&name);
        }
        let fresh = self.ir.program.runtime_function("caml_fresh_oo_id", 1, true);
        let fields = [self.string(&name), self.immediate(fresh, &[Atom::UNIT])];
        self.ir.shaped(Op::Alloc(tag::OBJECT, Mutability::Mutable), &fields, ShapeId::DATA)
    }

    fn top_bindings(&mut self, group: &'t Bindings) {
        let mut bound = Vec::new();
        let is_named_function =
            |binding: &Binding| is_function(&binding.value) && matches!(binding.pattern.kind, PatternKind::Var(_));
        let together = if group.recursive { group.bindings.len() } else { 1 };
        for bindings in group.bindings.chunks(together) {
            bound.clear();
            for binding in bindings.iter() {
                binders(&binding.pattern, &mut bound);
            }
            if self.scope.unit.library {
                self.library.extend(bound.iter().map(|(binder, _)| ((self.scope.prefix, binder.name), binder.id)));
            }
            self.ir.span = bindings[0].span;
            match (&bindings[0].pattern.kind, &bindings[0].value.kind) {
                _ if bindings.iter().all(is_named_function) => self.top_functions(bindings),
                (PatternKind::Var(binder), ExprKind::Var(access, dictionaries))
                    if !group.recursive && self.checker.dictionaries(*dictionaries).is_empty() =>
                {
                    self.places.insert(binder.id, self.access(access));
                }
                (PatternKind::Var(binder), ExprKind::Primitive(primitive))
                    if !group.recursive && !primitive.parameters.is_empty() =>
                {
                    self.places.insert(binder.id, Place::pure(&bindings[0].value));
                }
                _ => self.step(Level::Top, |this| {
                    let function = bound.first().map(|(binder, _)| this.function_name(binder.name.as_str()));
                    this.within(Scope { function, ..this.scope.clone() }, |this| {
                        if group.recursive {
                            this.recursive_bindings(bindings, Standing::Structure)
                        } else {
                            this.binding(&bindings[0], Standing::Structure)
                        }
                    });
                    for &(binder, ty) in &bound {
                        let (value, shape) = (this.variable(binder.id), this.shape(ty));
                        let place = this.publish(binder.name, value, shape);
                        this.places.insert(binder.id, place);
                    }
                }),
            }
        }
    }

    fn top_functions(&mut self, bindings: &'t [Binding]) {
        for member in self.plan_functions(bindings.iter()) {
            let code = Code::Function(member.definition, member.role);
            let scope = Scope {
                definition: self.scope.definition.inner(Part::Named(member.written_name)),
                ..self.scope.clone()
            };
            let place = self.closed(member.name, member.span, code, scope);
            self.places.insert(member.variable, place);
        }
    }

    fn anonymous_module(&mut self, module: &'t Module, level: Level) -> Place<'t> {
        self.within(Scope { public_path: None, ..self.scope.clone() }, |this| this.module(module, level))
    }

    pub fn module(&mut self, module: &'t Module, level: Level) -> Place<'t> {
        self.ir.span = module.span;
        deeper(|| match &module.kind {
            ModuleKind::Access(access) => self.access(access),
            ModuleKind::Structure(structure) => self.structure(structure, level),
            ModuleKind::Functor(parameter, body) => self.functor(parameter, body, module.span, level),
            ModuleKind::Apply(functor, argument) => {
                let (argument, functor) =
                    (self.anonymous_module(argument, level), self.anonymous_module(functor, level));
                self.computed(level, "<module>", |this| this.apply_functor(&functor, &argument))
            }
            ModuleKind::Coerce(inner, coercion) => {
                let inner = self.module(inner, level);
                self.coerce(inner, coercion, level)
            }
            ModuleKind::Unpack(value) => self.computed(level, "<module>", |this| this.expr(value)),
        })
    }

    fn apply_functor(&mut self, functor: &Place<'t>, argument: &Place<'t>) -> Atom {
        let (argument, functor) = (self.read(argument, ShapeId::DATA), self.read(functor, ShapeId::DATA));
        self.apply_value(functor, &[(argument, ShapeId::DATA)], ShapeId::DATA)
    }

    fn functor(&mut self, parameter: &'t Binder, body: &'t Module, span: Span, level: Level) -> Place<'t> {
        let public_path = self.public_path(parameter.name, |path| format!("{path}({})", parameter.name));
        let scope = Scope { public_path, ..self.scope.clone() };
        if level == Level::Top {
            return self.closed(scope.prefix, span, Code::Functor(parameter, body), scope);
        }
        let function = self.ir.declare(scope.prefix);
        self.within(scope, |this| this.define_functor(function, parameter, body));
        Place::Atom(self.close(function, ShapeId::DATA))
    }

    pub fn define_functor(&mut self, function: FuncId, parameter: &Binder, body: &'t Module) {
        self.define(function, &[ShapeId::DATA], |this, argument| {
            this.bind(parameter.id, argument[0]);
            let result = this.module(body, Level::Local);
            this.read(&result, ShapeId::DATA)
        });
    }

    pub fn coerce(&mut self, place: Place<'t>, coercion: &'t Coercion, level: Level) -> Place<'t> {
        deeper(|| match coercion {
            Coercion::Identity => place,
            Coercion::Structure(fields) => Place::Structure(
                (fields.iter())
                    .map(|field| match field {
                        CoercedField::Field(index, inner) => self.coerce(place.field(*index), inner, level),
                        CoercedField::Aliased(target, inner) => self.coerce(self.access(target), inner, level),
                        CoercedField::Computed(value) if level == Level::Top => Place::pure(value),
                        CoercedField::Computed(value) => Place::Atom(self.expr(value)),
                    })
                    .collect(),
            ),
            Coercion::Functor(for_argument, for_result) => self.computed(level, "<functor>", |this| {
                this.closure("<coercion>", &[ShapeId::DATA], |this, argument| {
                    let argument = this.coerce(Place::Atom(argument[0]), for_argument, Level::Local);
                    let result = Place::Atom(this.apply_functor(&place, &argument));
                    let result = this.coerce(result, for_result, Level::Local);
                    this.read(&result, ShapeId::DATA)
                })
            }),
            Coercion::Value(variable, adapter) => self.computed(level, "<coercion>", |this| {
                this.places.insert(*variable, place);
                this.expr(adapter)
            }),
        })
    }
}
