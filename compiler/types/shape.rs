//! What the optimiser is told about a type.
//!
//! A coercion changes no shape. It can only widen a polymorphic variant, an object or a package, whose shapes say nothing
//! of their contents, reveal a private type, whose shape is that of its definition, or change an argument that a type
//! does not use, which has no shape.

use super::*;

/// Shapes are cut off below this depth, and after this many nodes.
const MAX_DEPTH: u32 = 6;
const MAX_NODES: u32 = 64;

impl Pool {
    pub fn shape(&mut self, ty: TypeId) -> Shape {
        self.shape_within(ty, MAX_DEPTH, &mut { MAX_NODES })
    }

    fn shapes(&mut self, types: &[TypeId], depth: u32, budget: &mut u32) -> Vec<Shape> {
        types.iter().map(|ty| self.shape_within(*ty, depth - 1, budget)).collect()
    }

    fn shape_within(&mut self, ty: TypeId, depth: u32, budget: &mut u32) -> Shape {
        if depth == 0 || *budget == 0 {
            return Shape::Unknown;
        }
        *budget -= 1;
        let head = self.head(ty);
        let ty = self.representation(head);
        // Nodes take the even numbers and paths the odd ones.
        let (of_node, of_path) = (ty.0 * 2, |path: PathId| path.0 * 2 + 1);
        match self.bound(ty).unwrap_or(self.node(ty)) {
            // What an unboxed constructor hides may differ from one value to the next.
            Node::Var(_) | Node::Rigid(_) if ty != head && self.is_fresh(ty, head) => Shape::Unknown,
            Node::Var(_) | Node::Rigid(_) => Shape::Var(of_node),
            Node::Variant(_) if self.is_immediate(ty) => Shape::Constants,
            Node::Variant(_) | Node::Object(_) | Node::Package(..) => Shape::Data(0, Vec::new()),
            Node::Record(row) if !row.open => Shape::Data(0, Vec::new()),
            Node::Arrow(_, parameter, _, result) => {
                // A function's later parameters matter as much as its first.
                let parameter = self.shape_within(parameter, depth - 1, budget);
                Shape::Arrow(Box::new(parameter), Box::new(self.shape_within(result, depth, budget)))
            }
            Node::Tuple(parts) => Shape::Tuple(self.shapes(parts, depth, budget)),
            Node::Constr(path, arguments) => {
                let known = &self.predefined;
                let base = [
                    (known.float, Shape::Float),
                    (known.string, Shape::String),
                    (known.bytes, Shape::String),
                    (known.int32, Shape::Int32),
                    (known.int64, Shape::Int64),
                    (known.nativeint, Shape::Nativeint),
                ];
                let is_it = |base: TypeId| matches!(self.node(base), Node::Constr(other, _) if other == path);
                if let Some((_, shape)) = base.into_iter().find(|(base, _)| is_it(*base)) {
                    return shape;
                }
                let declaration = self.type_decl(path);
                match arguments {
                    // An abstract type may hide a polymorphic variant.
                    _ if declaration.immediate => match &declaration.definition {
                        Definition::Variant(layout, _) if !layout.generalized => Shape::Immediate,
                        _ if path < self.predefined.end => Shape::Immediate,
                        _ => Shape::Constants,
                    },
                    _ if let Definition::Record(layout, fields) = &declaration.definition
                        && layout.repr == RecordRepr::Float =>
                    {
                        Shape::Floats(fields.len() as u32)
                    }
                    [element] if path == self.predefined.array => {
                        Shape::Array(Box::new(self.shape_within(*element, depth - 1, budget)))
                    }
                    _ if path == self.predefined.lazy || declaration.is_unboxed() => Shape::Unknown,
                    _ if !declaration.is_abstract() || path < self.predefined.end => {
                        let mut parts = self.shapes(arguments, depth, budget);
                        for (part, variance) in parts.iter_mut().zip(&declaration.variances) {
                            if !variance.positive && !variance.negative {
                                *part = Shape::Unknown;
                            }
                        }
                        Shape::Data(of_path(path), parts)
                    }
                    // The values of `Obj.t` are of many types at once.
                    [] if self.is_obj(path) => Shape::Unknown,
                    [] => Shape::Var(of_path(path)),
                    _ => Shape::Unknown,
                }
            }
            _ => Shape::Unknown,
        }
    }

    /// `ty` is the type of an external with so many parameters.
    pub fn declared(&mut self, ty: TypeId, arity: usize, in_library: bool) -> Declared {
        let (mut passed, mut rest) = (Vec::new(), ty);
        while let Node::Arrow(_, parameter, _, result) = self.node(rest)
            && passed.len() < arity
        {
            passed.push(parameter);
            rest = result;
        }
        passed.push(rest);
        let passed: Vec<TypeId> = passed.into_iter().map(|ty| self.head(ty)).collect();
        let mut passes_only_data = true;
        self.walk(&passed, |_, node| {
            passes_only_data &= match node {
                Node::Var(_) | Node::Rigid(_) | Node::Arrow(..) => false,
                Node::Constr(path, _) => !self.is_obj(path),
                _ => true,
            };
            passes_only_data
        });
        let takes_cell = match self.node(passed[0]) {
            Node::Constr(path, _) => matches!(&self.type_decl(path).definition,
                Definition::Record(layout, _) if layout.fields[0].mutable && layout.repr == RecordRepr::Block(0)),
            _ => false,
        };
        Declared { shape: self.shape(ty), in_library, passes_only_data, takes_cell }
    }

    fn is_obj(&self, path: PathId) -> bool {
        matches!(self.path(path), Path::Dot(unit, ..) if self.name(unit).as_str() == "Obj")
    }

    fn is_fresh(&self, variable: TypeId, within: TypeId) -> bool {
        let mut found = false;
        self.walk(&[within], |ty, _| {
            found |= ty == variable;
            !found
        });
        !found
    }
}
