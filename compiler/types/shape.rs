//! What the optimiser is told about a type.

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
            Node::Variant(_) if self.is_immediate(ty) => Shape::Immediate,
            Node::Variant(_) | Node::Package(..) => Shape::Data(0, Vec::new()),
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
                    _ if declaration.immediate => Shape::Immediate,
                    [element] if path == self.predefined.array => {
                        Shape::Array(Box::new(self.shape_within(*element, depth - 1, budget)))
                    }
                    _ if path == self.predefined.lazy || declaration.is_unboxed() => Shape::Unknown,
                    _ if !declaration.is_abstract() || path < self.predefined.end => {
                        Shape::Data(of_path(path), self.shapes(arguments, depth, budget))
                    }
                    // The values of `Obj.t` are of many types at once.
                    [] if matches!(self.path(path), Path::Dot(unit, ..) if self.name(unit).as_str() == "Obj") => {
                        Shape::Unknown
                    }
                    [] => Shape::Var(of_path(path)),
                    _ => Shape::Unknown,
                }
            }
            _ => Shape::Unknown,
        }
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
