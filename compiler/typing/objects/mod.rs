//! Objects, their classes, and class types.
//!
//! The body of a class is checked in two passes: first what it declares, then its methods, which may use all of that.

mod body;
mod class_expr;
mod class_type;
mod declare;
mod include;
mod members;
mod object_type;
mod send;

use super::prelude::*;
use crate::types::{ClassType, ObjectClassDecl};

/// The classes and objects around the code being checked.
#[derive(Default)]
pub struct Surroundings {
    /// Those whose methods are being checked, the innermost last.
    bodies: Vec<OpenBody>,
    /// What the class being checked has bound by `fun` and `let`, anew for each object.
    locals: Vec<VarId>,
    /// The variables that those methods have mentioned so far.
    mentioned: Vec<VarId>,
    unfinished: Vec<Unfinished>,
    /// The coercions of self to those.
    coercions: Vec<SelfCoercion>,
}

/// A class of a group that is being checked.
struct Unfinished {
    class_type: PathId,
    /// What `#name` means meanwhile. All its uses share it.
    guessed: ObjectClassDecl,
    /// Likewise for `name`.
    object: TypeId,
}

struct OpenBody {
    object: VarId,
    class: ClassType,
    purpose: body::Purpose,
    /// By the index of the field that inherits from each.
    parents: FxHashMap<usize, Parent>,
}

struct Parent {
    class: ClassType,
    called: Vec<(Symbol, VarId)>,
}

struct SelfCoercion {
    self_type: TypeId,
    target: TypeId,
    span: Span,
}

impl Surroundings {
    pub fn mention(&mut self, variable: VarId) {
        if !self.bodies.is_empty() {
            self.mentioned.push(variable);
        }
    }

    fn body(&mut self, object: VarId) -> &mut OpenBody {
        self.bodies
            .iter_mut()
            .rfind(|body| body.object == object)
            .expect("the names of a body are bound only inside it")
    }
}

fn object_expr(kind: ObjectExpr) -> ExprKind {
    ExprKind::Object(Box::new(kind))
}
