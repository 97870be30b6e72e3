//! Records: declared ones by OCaml's rules, and anonymous and open ones by their fields.

use crate::types::{FieldFault, RowField};
use crate::typing::errors::hint::suggest;
use crate::typing::matching::pattern::Bound;
use crate::typing::prelude::*;
use ast::LongIdent;

/// A declared record type, and the index in it of each field named.
struct Declared {
    path: PathId,
    declaration: Rc<TypeDecl>,
    layout: Rc<RecordLayout>,
    indices: Vec<usize>,
}

enum Resolved {
    Declared(Declared),
    Row,
    Faulty,
}

impl Declared {
    fn fields(&self) -> &[FieldDecl] {
        if let Definition::Record(_, fields) = &self.declaration.definition { fields } else { &[] }
    }

    /// In `{ a = 1, b = 2 }`, the place of `b`, a field that the literal then lacks.
    fn after_comma(&self, written: &[(ast::LongName, ast::Expr)]) -> Option<Span> {
        let is_missing = |name: Symbol| {
            let index = self.fields().iter().position(|field| field.name == name);
            index.is_some_and(|index| !self.indices.contains(&index))
        };
        written.iter().find_map(|(_, value)| {
            let ast::ExprKind::Tuple(parts) = &value.kind else { return None };
            let ast::ExprKind::Apply(_, operands) = &parts[1].kind else { return None };
            let ast::ExprKind::Ident(name) = &operands[0].1.kind else { return None };
            (name.span.start == parts[1].span.start && is_missing(name.ident.last())).then_some(name.span)
        })
    }

    fn first(&self) -> (&FieldDecl, Field) {
        (&self.fields()[self.indices[0]], Field { record: self.layout.clone(), index: self.indices[0] })
    }
}

pub fn anonymous_layout(fields: &[RowField]) -> Rc<RecordLayout> {
    let fields = fields.iter().map(|&RowField { name, mutable, .. }| FieldLayout { name, mutable }).collect();
    Rc::new(RecordLayout { fields, repr: RecordRepr::Block(0) })
}

impl Typer {
    fn declared_record(&mut self, ty: TypeId) -> Option<PathId> {
        self.pool.concrete(ty).filter(|found| matches!(found.1.definition, Definition::Record(..))).map(|found| found.0)
    }

    /// Which record the names are fields of, given what is `known` of its type. A literal names them all.
    fn resolve_fields(&mut self, names: &[&ast::LongName], known: TypeId, is_literal: bool) -> Resolved {
        self.check_distinct("field", names.iter().map(|name| ast::Name { text: name.ident.last(), span: name.span }));
        self.sight_fields(names, known);
        let qualified = names.iter().find(|name| matches!(name.ident, LongIdent::Dot(..)));
        let expected = self.declared_record(known);
        let head = self.pool.head(known);
        if qualified.is_none() && expected.is_none() {
            let is_declared =
                names.iter().any(|name| self.scope.lookup(Namespace::Field, name.ident.last()).next().is_some());
            match self.pool.bound(head).unwrap_or(self.pool.node(head)) {
                Node::Record(row) if !is_literal || !row.open => return Resolved::Row,
                Node::Error => return Resolved::Faulty,
                _ if !is_declared && self.scope.gaps > 0 => return Resolved::Faulty,
                _ if !is_declared || self.prefer_rows && !(is_literal && self.declares_exactly(names)) => {
                    return Resolved::Row;
                }
                _ => {}
            }
        }
        let in_scope = |name: &&&ast::LongName| self.scope.lookup(Namespace::Field, name.ident.last()).next().is_some();
        let leader = qualified.or(names.iter().find(in_scope)).unwrap_or(&names[0]);
        let Some(candidates) = self.candidates(Namespace::Field, &leader.ident, leader.span) else {
            return Resolved::Faulty;
        };
        let of_expected = expected.and_then(|expected| {
            let same = candidates.iter().map(|member| member.path).find(|path| self.pool.same_type(*path, expected));
            same.or(qualified.is_none().then_some(expected))
        });
        let mut fit = |member: &&Member| match &self.pool.type_decl(member.path).definition {
            Definition::Record(_, fields)
                if names.len() == 1
                    || names.iter().all(|name| fields.iter().any(|field| field.name == name.ident.last())) =>
            {
                u8::from(is_literal && fields.len() != names.len())
            }
            _ => 2,
        };
        let best = || {
            let exact = candidates.iter().find(|member| candidates.len() == 1 || fit(member) == 0);
            exact.or_else(|| candidates.iter().min_by_key(|member| fit(member))).map(|member| member.path)
        };
        let Some(path) = of_expected.or_else(best) else {
            self.unbound(Namespace::Field, &leader.ident, leader.span);
            return Resolved::Faulty;
        };
        let declaration = self.pool.type_decl(path);
        let Definition::Record(layout, fields) = &declaration.definition else { return Resolved::Faulty };
        let mut indices = Vec::new();
        for name in names {
            let text = name.ident.last();
            let guess = indices.last().map_or(0, |last| last + 1);
            let index = fields.get(guess).filter(|field| field.name == text).map(|_| guess);
            let Some(index) = index.or_else(|| fields.iter().position(|field| field.name == text)) else {
                let message =
                    format!("the record type `{}` has no field `{text}`", Printer::new(&mut self.pool, &[]).path(path));
                let mut error =
                    Diagnostic::error(message).at(name.span, "").at(declaration.span, "it is declared here");
                suggest(&mut error, text, fields.iter().map(|field| field.name));
                self.report(error);
                return Resolved::Faulty;
            };
            if matches!(name.ident, LongIdent::Dot(..)) && !std::ptr::eq(*name, *leader) {
                let Some(own) = self.candidates(Namespace::Field, &name.ident, name.span) else {
                    return Resolved::Faulty;
                };
                if !own.iter().any(|member| self.pool.same_type(member.path, path)) {
                    self.error(name.span, format!("`{}` is not a field of the same record as the others", name.ident));
                    return Resolved::Faulty;
                }
            }
            self.note_use(Namespace::Field, &name.ident, name.span, path, index);
            indices.push(index);
        }
        Resolved::Declared(Declared { path, layout: layout.clone(), declaration, indices })
    }

    /// Whether a record type in scope has these fields and no others.
    fn declares_exactly(&mut self, names: &[&ast::LongName]) -> bool {
        let is_named = |field: &FieldDecl| names.iter().any(|name| name.ident.last() == field.name);
        self.scope.lookup(Namespace::Field, names[0].ident.last()).any(|member| {
            matches!(&self.pool.type_decl(member.path).definition,
                Definition::Record(_, fields) if fields.len() == names.len() && fields.iter().all(is_named))
        })
    }

    fn record_instance(&mut self, record: &Declared) -> (TypeId, Copies) {
        let mut copies = Copies::default();
        let arguments = self.pool.copy_all(&record.declaration.parameters, &mut copies);
        let ty = self.pool.constr(record.path, arguments);
        self.pool.expect_instances(ty);
        (ty, copies)
    }

    /// The type of a field, with new variables for those that it quantifies.
    fn field_instance(&mut self, field: &FieldDecl, copies: &mut Copies) -> TypeId {
        if field.universals.is_empty() {
            self.pool.copy(field.ty, copies)
        } else {
            self.pool.copy(field.ty, &mut copies.clone())
        }
    }

    fn field_value(&mut self, field: &FieldDecl, written: &ast::Expr, copies: &mut Copies) -> Expr {
        let reason = Reason::Field(field.span);
        if field.universals.is_empty() {
            let ty = self.pool.copy(field.ty, copies);
            return self.argument(written, Expected { ty, reason });
        }
        let wanted = self.solver.mark();
        let (value, ty, universals) = self.deepened(|typer| {
            let mut copies = copies.clone();
            let (ty, universals) =
                (typer.pool.copy(field.ty, &mut copies), typer.pool.copy_all(&field.universals, &mut copies));
            for (universal, declared) in universals.iter().zip(&field.universals) {
                let name = if let Node::Var(name) = typer.pool.node(*declared) { name } else { None };
                typer.pool.rigidify(*universal, RigidKind::Universal, name);
            }
            let value = typer.argument(written, Expected { ty, reason });
            (value, ty, universals)
        });
        self.close_wanted(wanted);
        self.release_universals(&universals, ty, &value);
        value
    }

    /// A record about to be read or written, which may be an inline one.
    fn record_operand(&mut self, written: &ast::Expr) -> Expr {
        match &written.kind {
            ast::ExprKind::Ident(name) => self.record_variable(name, written.span),
            _ => self.infer(written),
        }
    }

    /// The argument of a constructor with an inline record.
    pub fn inline_record(&mut self, written: &ast::Expr, expected: Expected) -> Expr {
        match &written.kind {
            ast::ExprKind::Record { fields, base, mutable } if mutable.is_empty() => {
                self.record(fields, base.as_deref(), true, written.span, expected)
            }
            ast::ExprKind::Ident(name) => {
                let record = self.record_variable(name, written.span);
                self.found(record.kind, record.ty, written.span, expected)
            }
            _ => {
                self.error(written.span, "this constructor takes an inline record: write `{ ... }`");
                self.expr(written, Expected::bare(ERROR))
            }
        }
    }

    /// Asks only that the type have these fields. Gives the dictionary and the type of each.
    fn open_fields(
        &mut self,
        what: &str,
        names: &[&ast::LongName],
        mutable: bool,
        ty: TypeId,
        span: Span,
    ) -> Vec<(EvidenceId, TypeId)> {
        let mut fields: Vec<_> =
            names.iter().map(|name| RowField { name: name.ident.last(), mutable, ty: self.pool.var() }).collect();
        let mut distinct = fields.clone();
        distinct.sort_by_key(|field| field.name);
        distinct.dedup_by_key(|field| field.name);
        let open = self.pool.record(distinct, true);
        for name in names {
            self.note_row_field(name, open);
        }
        let fits = match self.pool.unify(ty, open) {
            Ok(()) => true,
            Err(_)
                if let [name] = names
                    && !self.pool.is_var(ty)
                    && self.no_such_field(name, ty) =>
            {
                false
            }
            Err(clash) => {
                self.mismatch(what, span, ty, Expected::bare(open), clash);
                false
            }
        };
        self.open_accesses.extend(names.iter().map(|name| (name.ident.last(), name.span)));
        for field in fields.iter_mut().filter(|_| !fits) {
            field.ty = ERROR;
        }
        let want = |field: &RowField| {
            let predicate = Predicate {
                requirement: Requirement::Field(field.name),
                arguments: vec![if fits { ty } else { ERROR }],
            };
            (self.want(predicate, span), field.ty)
        };
        fields.iter().map(want).collect()
    }

    /// Reports it if the type is no record with this field.
    fn no_such_field(&mut self, name: &ast::LongName, ty: TypeId) -> bool {
        let (text, head) = (name.ident.last(), self.pool.head(ty));
        if self.pool.field_of(head, text).err() != Some(FieldFault::Absent) {
            return false;
        }
        let mut error =
            Diagnostic::error(format!("the type `{}` has no field `{text}`", self.show(ty))).at(name.span, "");
        let own = if let Node::Record(row) = self.pool.node(head) { row.fields } else { &[] };
        suggest(&mut error, text, own.iter().map(|field| field.name).chain(self.scope.names(Namespace::Field)));
        self.report(error);
        true
    }

    pub fn field(&mut self, record: &ast::Expr, name: &ast::LongName, span: Span, expected: Expected) -> Expr {
        let record = self.record_operand(record);
        match self.resolve_fields(&[name], record.ty, false) {
            Resolved::Declared(declared) => {
                let (ty, mut copies) = self.record_instance(&declared);
                self.expect(
                    record.span,
                    record.ty,
                    Expected { ty, reason: Reason::At(name.span, "expected because of this field") },
                );
                let (declaration, field) = declared.first();
                let ty = self.field_instance(declaration, &mut copies);
                self.found(ExprKind::Field(Box::new(record), field), ty, span, expected)
            }
            Resolved::Row => {
                let (evidence, ty) = self.open_fields("expression", &[name], false, record.ty, record.span)[0];
                self.found(ExprKind::RowField(Box::new(record), evidence), ty, span, expected)
            }
            Resolved::Faulty => self.faulty(span, expected),
        }
    }

    pub fn set_field(
        &mut self,
        record: &ast::Expr,
        name: &ast::LongName,
        value: &ast::Expr,
        span: Span,
        expected: Expected,
    ) -> Expr {
        let record = self.record_operand(record);
        let kind = match self.resolve_fields(&[name], record.ty, false) {
            Resolved::Declared(declared) => {
                let (ty, mut copies) = self.record_instance(&declared);
                self.expect(
                    record.span,
                    record.ty,
                    Expected { ty, reason: Reason::At(name.span, "expected because of this field") },
                );
                let (declaration, field) = declared.first();
                if !declaration.mutable {
                    let error =
                        Diagnostic::error(format!("the field `{}` is not mutable", declaration.name)).at(span, "");
                    self.report(error.at(declaration.span, "to assign it, declare it `mutable`"));
                } else if declared.declaration.private {
                    let message = format!("a field of the private type `{}` cannot be assigned here", self.show(ty));
                    self.error(span, message);
                }
                ExprKind::SetField(Box::new(record), field, Box::new(self.field_value(declaration, value, &mut copies)))
            }
            Resolved::Row => {
                let (evidence, ty) = self.open_fields("expression", &[name], true, record.ty, record.span)[0];
                ExprKind::RowSetField(Box::new(record), evidence, Box::new(self.argument(value, Expected::bare(ty))))
            }
            Resolved::Faulty => self.expr(value, Expected::bare(ERROR)).kind,
        };
        self.found(kind, self.pool.predefined.unit, span, expected)
    }

    pub fn record(
        &mut self,
        fields: &[(ast::LongName, ast::Expr)],
        base: Option<&ast::Expr>,
        inline: bool,
        span: Span,
        expected: Expected,
    ) -> Expr {
        let base = base.map(|base| if inline { self.record_operand(base) } else { self.infer(base) });
        let names: Vec<_> = fields.iter().map(|field| &field.0).collect();
        let known = match &base {
            Some(base) if self.declared_record(expected.ty).is_none() && !self.pool.is_var(base.ty) => base.ty,
            _ => expected.ty,
        };
        match (self.resolve_fields(&names, known, base.is_none()), base) {
            (Resolved::Declared(declared), None) if let Some(second) = declared.after_comma(fields) => {
                let error = Diagnostic::error("the fields of a record are separated by `;`");
                self.report(error.at(second, "the `,` before this field makes a tuple"));
                self.faulty(span, expected)
            }
            (Resolved::Declared(declared), base) => self.declared_literal(&declared, fields, base, span, expected),
            (Resolved::Row, None) => self.anonymous_literal(fields, &[], span, expected),
            (Resolved::Row, Some(base)) => {
                self.expect(span, base.ty, expected);
                let types = self.open_fields("expression", &names, false, base.ty, base.span);
                let reason = Reason::At(base.span, "expected because this record has such a field");
                let update = |((name, value), (evidence, ty)): (&(ast::LongName, ast::Expr), _)| {
                    (name.ident.last(), evidence, self.argument(value, Expected { ty, reason }))
                };
                let mut updates: Vec<_> = fields.iter().zip(types).map(update).collect();
                updates.sort_by_key(|update| update.0);
                let ty = base.ty;
                Expr {
                    kind: ExprKind::RowUpdate(
                        Box::new(base),
                        updates.into_iter().map(|update| (update.1, update.2)).collect(),
                    ),
                    ty,
                    span,
                }
            }
            (Resolved::Faulty, _) => {
                for field in fields {
                    self.expr(&field.1, Expected::bare(ERROR));
                }
                self.faulty(span, expected)
            }
        }
    }

    /// A literal in which some fields are marked `mutable`.
    pub fn mutable_literal(
        &mut self,
        fields: &[(ast::LongName, ast::Expr)],
        mutable: &[Symbol],
        span: Span,
        expected: Expected,
    ) -> Expr {
        self.check_distinct(
            "field",
            fields.iter().map(|(name, _)| ast::Name { text: name.ident.last(), span: name.span }),
        );
        if let Some((name, _)) = fields.iter().find(|(name, _)| matches!(name.ident, LongIdent::Dot(..))) {
            self.error(name.span, "`mutable` makes this record anonymous, so its fields belong to no module");
        }
        self.anonymous_literal(fields, mutable, span, expected)
    }

    /// A field is mutable if it is marked so, or if the closed type that is expected says so.
    fn anonymous_literal(
        &mut self,
        fields: &[(ast::LongName, ast::Expr)],
        marked: &[Symbol],
        span: Span,
        expected: Expected,
    ) -> Expr {
        let known = if let Node::Record(row) = self.pool.head_node(expected.ty) { Some(row) } else { None };
        let value = |(name, value): &(ast::LongName, ast::Expr)| {
            let name = name.ident.last();
            let stated = known.and_then(|row| row.find(name));
            let ty = stated.map_or_else(|| self.pool.var(), |field| field.ty);
            let is_stated_mutable = stated.is_some_and(|field| field.mutable) && known.is_some_and(|row| !row.open);
            let mutable = marked.contains(&name) || is_stated_mutable;
            (RowField { name, mutable, ty }, self.argument(value, expected.part(ty)))
        };
        let mut values: Vec<_> = fields.iter().map(value).collect();
        values.sort_by_key(|value| value.0.name);
        values.dedup_by_key(|value| value.0.name);
        let row: Vec<_> = values.iter().map(|value| value.0).collect();
        let (layout, ty) = (anonymous_layout(&row), self.pool.record(row, false));
        for (name, _) in fields {
            self.note_row_field(name, ty);
        }
        let fields = values.into_iter().map(|value| Some(value.1)).collect();
        self.found(ExprKind::Record { layout, fields, base: None }, ty, span, expected)
    }

    fn declared_literal(
        &mut self,
        record: &Declared,
        written: &[(ast::LongName, ast::Expr)],
        base: Option<Expr>,
        span: Span,
        expected: Expected,
    ) -> Expr {
        let (ty, mut copies) = self.record_instance(record);
        self.expect(span, ty, expected);
        if record.declaration.private {
            let message = format!("values of the private type `{}` cannot be built here", self.show(ty));
            self.error(span, message);
        }
        let mut sources = vec![None; record.fields().len()];
        for (index, field) in record.indices.iter().zip(written) {
            sources[*index] = Some(&field.1);
        }
        let value = |(field, source): (&FieldDecl, Option<&ast::Expr>)| {
            source.map(|source| self.field_value(field, source, &mut copies))
        };
        let fields: Vec<_> = record.fields().iter().zip(sources).map(value).collect();
        let kept = record.fields().iter().zip(&fields).filter(|(_, value)| value.is_none()).map(|(field, _)| field);
        if let Some(base) = &base {
            // The fields that are replaced may change their types, and so the parameters.
            let (old, mut old_copies) = self.record_instance(record);
            self.expect(base.span, base.ty, Expected::bare(old));
            for field in kept.filter(|_| !record.declaration.parameters.is_empty()) {
                let types = (self.field_instance(field, &mut old_copies), self.field_instance(field, &mut copies));
                self.expect_as(&format!("record's field `{}`", field.name), base.span, types.0, expected.part(types.1));
            }
        } else {
            let missing: Vec<_> = kept.map(|field| format!("`{}`", field.name)).collect();
            if !missing.is_empty() {
                let error =
                    Diagnostic::error(format!("this record gives no value for {}", missing.join(", "))).at(span, "");
                self.report(error.at(record.declaration.span, "its type is declared here"));
            }
        }
        Expr { kind: ExprKind::Record { layout: record.layout.clone(), fields, base: base.map(Box::new) }, ty, span }
    }

    pub fn record_pattern(
        &mut self,
        fields: &[(ast::LongName, ast::Pattern)],
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> PatternKind {
        let names: Vec<_> = fields.iter().map(|field| &field.0).collect();
        match self.resolve_fields(&names, expected.ty, false) {
            Resolved::Declared(record) => {
                let (ty, mut copies) = self.record_instance(&record);
                self.expect_pattern(span, ty, expected);
                let mut parts: Vec<_> = record.indices.iter().copied().zip(fields).collect();
                parts.sort_by_key(|part| part.0);
                let part = |(index, (_, pattern)): (usize, &(ast::LongName, ast::Pattern))| {
                    let field = &record.fields()[index];
                    let ty = self.field_instance(field, &mut copies);
                    (index, self.pattern(pattern, Expected { ty, reason: Reason::Field(field.span) }, bound))
                };
                PatternKind::Record(record.layout.clone(), parts.into_iter().map(part).collect())
            }
            Resolved::Row => {
                let types = self.open_fields("pattern", &names, false, expected.ty, span);
                let part = |((name, pattern), (evidence, ty)): (&(ast::LongName, ast::Pattern), _)| {
                    (name.ident.last(), evidence, self.pattern(pattern, expected.part(ty), bound))
                };
                let mut parts: Vec<_> = fields.iter().zip(types).map(part).collect();
                parts.sort_by_key(|part| part.0);
                PatternKind::RowRecord(parts)
            }
            Resolved::Faulty => {
                for field in fields {
                    self.pattern(&field.1, Expected::bare(ERROR), bound);
                }
                PatternKind::Any
            }
        }
    }
}
