//! The IR as text, for `--emit ir` and for dumps.

use super::*;

pub fn program(program: &Program) -> String {
    let inlined: String = program.inlined_instances.iter().map(|name| format!("; inlined {name}\n")).collect();
    let functions = program.function_ids().into_iter().map(|id| function(program, id, &program.functions[id]));
    inlined + &functions.collect::<Vec<_>>().join("\n")
}

pub fn function(program: &Program, id: FuncId, function: &Function) -> String {
    let printer = Printer { program, function };
    let results = list(&function.results, |rep| format!("{rep:?}").to_lowercase());
    let mut lines =
        vec![format!("fun {}#{}({}) -> {results}", function.name, id.0, printer.binders(function.params()))];
    for (at, block) in function.blocks.iter().enumerate() {
        match block.params.as_slice() {
            _ if at == 0 => {}
            [] => lines.push(format!(" b{at}:")),
            params => lines.push(format!(" b{at}({}):", printer.binders(params))),
        }
        for stmt in &block.stmts {
            let equals = if stmt.results.is_empty() { "" } else { " = " };
            lines.push(format!("   {}{equals}{}", printer.binders(&stmt.results), printer.op(stmt.op, &stmt.args)));
        }
        lines.push(format!("   {}", printer.end(&block.end)));
    }
    lines.join("\n") + "\n"
}

pub fn shape(shapes: &Shapes, id: ShapeId) -> String {
    match &shapes[id] {
        Shape::Unknown => "_".into(),
        Shape::Var(number) => format!("'{number}"),
        Shape::Immediate => "int".into(),
        Shape::Boxed(boxed) => format!("{boxed:?}").to_lowercase(),
        Shape::String => "string".into(),
        Shape::Array(element) => format!("{} array", shape(shapes, *element)),
        Shape::Tuple(parts) => format!("({})", list(parts, |&part| shape(shapes, part))),
        Shape::Arrow(..) => "fun".into(),
        Shape::Floats(_) | Shape::Data(..) => "data".into(),
    }
}

fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}

struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
}

impl Printer<'_> {
    fn binders(&self, vars: &[VarId]) -> String {
        list(vars, |&var| match self.function.vars[var] {
            Var { rep: Rep::Word, .. } => format!("v{}: word", var.0),
            Var { rep: Rep::Float, .. } => format!("v{}: double", var.0),
            Var { shape: ShapeId::UNKNOWN, .. } => format!("v{}", var.0),
            Var { shape, .. } => format!("v{}: {}", var.0, self.shape(shape)),
        })
    }

    fn shape(&self, id: ShapeId) -> String {
        shape(&self.program.shapes, id)
    }

    fn name(&self, id: FuncId) -> String {
        format!("{}#{}", self.program.functions[id].name, id.0)
    }

    fn atoms(&self, atoms: &[Atom], depth: u32) -> String {
        list(atoms, |atom| match *atom {
            Atom::Var(var) => format!("v{}", var.0),
            Atom::Int(number) => number.to_string(),
            Atom::Word(number) => format!("{number}w"),
            Atom::Float(bits) => format!("{:?}", f64::from_bits(bits)),
            Atom::Global(id) => format!("@{}#{}", self.program.globals[id].name, id.0),
            Atom::Code(id) => format!("code {}", self.name(id)),
            Atom::Const(id) => match &self.program.constants[id] {
                Constant::Block(..) if depth == 2 => "...".into(),
                Constant::Block(tag, fields) => format!("[{tag}: {}]", self.atoms(fields, depth + 1)),
                Constant::String(text) => format!("\"{}\"", text.escape_ascii()),
                Constant::Boxed(Boxed::Float, bits) => format!("boxed {:?}", f64::from_bits(*bits as u64)),
                Constant::Boxed(_, number) => format!("boxed {number}"),
                Constant::Closure(function, args) => format!("&{}({})", self.name(*function), self.atoms(args, depth)),
                Constant::Predefined(name) => name.to_string(),
                Constant::Cell(number, ..) => format!("cell#{number}"),
            },
        })
    }

    fn op(&self, op: Op, args: &[Atom]) -> String {
        let name = match op {
            Op::Apply(_) => "apply".into(),
            Op::Call(function, _) => format!("call {}", self.name(function)),
            Op::Closure(function, _) => format!("closure {}", self.name(function)),
            Op::Captured(_, index) => format!("captured.{index}"),
            Op::External(id) => format!("external {}", self.program.externals[id].name),
            Op::GetGlobal(id) => format!("global {}#{}", self.program.globals[id].name, id.0),
            Op::SetGlobal(id) => format!("set_global {}#{}", self.program.globals[id].name, id.0),
            Op::MakeArray(shape) => format!("make_array<{}>", self.shape(shape)),
            Op::ArrayGet(shape) => format!("array_get<{}>", self.shape(shape)),
            Op::ArraySet(shape) => format!("array_set<{}>", self.shape(shape)),
            Op::Structural(test, shape) => format!("structural.{test:?}<{}>", self.shape(shape)).to_lowercase(),
            Op::Hash(shape) => format!("hash<{}>", self.shape(shape)),
            _ => format!("{op:?}").replace(", ", ".").replace('(', ".").replace(')', "").to_lowercase(),
        };
        format!("{name}({})", self.atoms(args, 0))
    }

    fn end(&self, end: &End) -> String {
        let operands = self.atoms(end.operands(), 0);
        match end {
            End::Return(_) => format!("return {operands}"),
            End::Raise(_) => format!("raise {operands}"),
            End::Jump(target, _) => format!("jump b{}({operands})", target.0),
            End::Switch { cases, default, .. } => {
                let cases = list(cases, |(value, target)| format!("{value} -> b{}", target.0));
                format!("switch {operands} [{cases}] else b{}", default.0)
            }
            End::Invoke { op, args, next, handler, .. } => {
                format!("try {} then b{} with b{}", self.op(*op, args), next.0, handler.0)
            }
            End::Unreachable => "unreachable".into(),
        }
    }
}
