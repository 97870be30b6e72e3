//! First-class modules.

use super::constrain::Change;
use super::include::Mode;
use super::module::coerced;
use crate::typing::prelude::*;

type Fields = [(&'static [Symbol], TypeId)];

impl Typer {
    /// `S with type t = ...` for the package type `(module S with type t = ...)`.
    pub fn package_module_type(&mut self, path: PathId, fields: &Fields, span: Span) -> ModuleType {
        let constrain =
            |module, (name, ty): &(&[Symbol], TypeId)| self.constrain(&module, name, &Change::PackageType(*ty), span);
        fields.iter().fold(ModuleType::Named(path), constrain)
    }

    /// The type of the module in a package of type `ty`.
    pub fn unpacked_type(&mut self, ty: TypeId, span: Span) -> ModuleType {
        match self.pool.head_node(ty) {
            Node::Package(path, fields) => {
                let types: Vec<_> = fields.iter().map(|field| field.1).collect();
                self.pool.close_weak_rows(&types);
                if !self.pool.variables(&types).is_empty() {
                    let message = format!("the type of this packed module, `{}`, has variables", self.show(ty));
                    return self.faulty_module(span, message);
                }
                self.package_module_type(path, fields, span)
            }
            Node::Error => ModuleType::Error,
            Node::Var(_) => self.faulty_module(span, "the signature of this packed module is not known: annotate it"),
            _ => {
                let message = format!("this has type `{}`, and is not a packed module", self.show(ty));
                self.faulty_module(span, message)
            }
        }
    }

    pub fn pack(&mut self, written: &ast::ModuleExpr, span: Span, expected: Expected) -> Expr {
        let Node::Package(path, fields) = self.pool.head_node(expected.ty) else {
            self.unpacked_type(expected.ty, span);
            return self.faulty(span, expected);
        };
        let module = self.deepened(|typer| {
            let (module, actual) = typer.module_expr(written);
            let own = typer.path_of(&actual);
            let reported = typer.diagnostics.len();
            let (_, coercion) =
                typer.include(&ModuleType::Alias(own), &ModuleType::Named(path), Mode::Exact, written.span);
            for (name, ty) in fields
                .iter()
                .filter(|_| typer.diagnostics.len() == reported && !matches!(actual, ModuleType::Error))
                .collect::<Vec<_>>()
            {
                let path = typer.pool.type_in(own, name);
                let actual = typer.pool.constr(path, Vec::new());
                typer.expect_as(
                    &format!("module's `{}`", typer.pool.name(path)),
                    written.span,
                    actual,
                    expected.part(*ty),
                );
            }
            coerced(module, coercion)
        });
        Expr { kind: ExprKind::Pack(Box::new(module)), ty: expected.ty, span }
    }

    /// Compares the package types that unification took to agree.
    pub fn check_packages(&mut self, span: Span) {
        let mut seen = FxHashSet::default();
        while let Some((lower, upper)) = self.pool.unifier.packages.pop() {
            let (Node::Package(a, ours), Node::Package(b, theirs)) = (self.pool.node(lower), self.pool.node(upper))
            else {
                continue;
            };
            if !seen.insert((a, b, ours.len(), theirs.len())) {
                continue;
            }
            let reported = self.diagnostics.len();
            let types = (self.package_module_type(a, ours, span), self.package_module_type(b, theirs, span));
            let (_, coercion) = self.include(&types.0, &types.1, Mode::Exact, span);
            if self.diagnostics.len() > reported || !matches!(coercion, Coercion::Identity) {
                self.diagnostics.truncate(reported);
                let message = format!(
                    "the package type `{}` is used here as `{}`, which differs",
                    self.show(lower),
                    self.show(upper)
                );
                self.pool.unifier.packages.clear();
                self.error(span, message);
            }
        }
    }
}
