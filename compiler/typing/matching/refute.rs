//! Looks for a well-typed value that some patterns miss. This checks refutation cases, and tells which constructors
//! of a GADT a match really lacks.

use super::tags::{Head, Row, flatten, split};
use crate::typing::names::lookup::FoundConstructor;
use crate::typing::prelude::*;

/// How many wildcards are opened on the way to one value, and how many steps a whole search may take.
const MAX_OPENED: u32 = 8;
const FUEL: u32 = 100_000;

/// One part of a value, in prefix order.
#[derive(Clone)]
enum Piece {
    Any,
    /// A constructor or a tag, with so many arguments. A tuple has no name.
    Applied(String, usize),
    Record(Rc<RecordLayout>),
}

struct Search {
    pieces: Vec<Piece>,
    fuel: u32,
}

/// The types of the parts still to choose, the next one last, and the patterns for them.
#[derive(Clone)]
struct Columns<'a> {
    types: Vec<TypeId>,
    target: Row<'a>,
    rows: Vec<Row<'a>>,
    /// The parts that no pattern looks at. They are judged last, when all equations are known.
    unseen: Vec<TypeId>,
    opened: u32,
}

/// One of the forms that the values of a type can have.
enum Inhabitant {
    Constructor(FoundConstructor),
    Known(Piece, Vec<TypeId>),
}

fn written(pieces: &mut impl Iterator<Item = Piece>) -> String {
    match pieces.next() {
        None | Some(Piece::Any) => "_".into(),
        Some(Piece::Record(layout)) => {
            let fields: Vec<_> =
                layout.fields.iter().map(|field| format!("{} = {}", field.name, written(pieces))).collect();
            format!("{{ {} }}", fields.join("; "))
        }
        Some(Piece::Applied(name, count)) => {
            match (name.as_str(), &(0..count).map(|_| written(pieces)).collect::<Vec<_>>()[..]) {
                (_, []) => name,
                ("::", [head, tail]) => format!("({head} :: {tail})"),
                ("", parts) => format!("({})", parts.join(", ")),
                (_, [only]) if !only.contains(' ') || only.starts_with(['(', '{']) => format!("{name} {only}"),
                (_, parts) => format!("{name} ({})", parts.join(", ")),
            }
        }
    }
}

fn names_gadt(pattern: &Pattern) -> bool {
    deeper(|| match &pattern.kind {
        PatternKind::Construct(Constructor::Variant(layout, _), _) if layout.generalized => true,
        PatternKind::Alias(inner, _) => names_gadt(inner),
        PatternKind::Or(alternatives) => alternatives.iter().any(names_gadt),
        PatternKind::Any | PatternKind::Var(_) | PatternKind::Constant(_) => false,
        _ => split(pattern).1.into_iter().flatten().any(names_gadt),
    })
}

impl Typer {
    /// `cases` are the patterns for one value of type `ty`, each with its case.
    pub fn check_refutations(&mut self, ty: TypeId, cases: &[(&Pattern, &ast::Case)]) {
        let unguarded = |count: usize| {
            cases[..count].iter().filter(|case| case.1.guard.is_none()).map(|case| case.0).collect::<Vec<_>>()
        };
        for (index, (pattern, case)) in cases.iter().enumerate() {
            if matches!(case.body.kind, ast::ExprKind::Unreachable)
                && let Some(example) = self.missed_value(ty, Some(pattern), &unguarded(index))
            {
                self.report(
                    Diagnostic::error("this case cannot be refuted")
                        .at(pattern.span, format!("it may match `{example}`")),
                );
            }
        }
        if let Some((first, _)) = cases.first() {
            self.note_coverage(ty, first.span, &unguarded(cases.len()));
        }
    }

    pub fn note_coverage(&mut self, ty: TypeId, first: Span, patterns: &[&Pattern]) {
        if patterns.iter().any(|pattern| names_gadt(pattern)) || patterns.len() == 1 && self.may_be_empty(ty, 3) {
            let missed = self.missed_value(ty, None, patterns);
            self.tables.coverage.insert(first, missed);
        }
    }

    /// Whether the type is made, near its top, of a GADT or of a type with no constructor.
    fn may_be_empty(&mut self, ty: TypeId, depth: u32) -> bool {
        let parts = match self.pool.head_node(ty) {
            Node::Tuple(parts) => parts,
            Node::Constr(path, arguments) => match &self.pool.type_decl(path).definition {
                Definition::Variant(layout, all) if layout.generalized || all.is_empty() => return true,
                _ => arguments,
            },
            _ => &[],
        };
        depth > 0 && parts.iter().any(|part| self.may_be_empty(*part, depth - 1))
    }

    /// A value that matches `target` and none of the `others`.
    fn missed_value(&mut self, ty: TypeId, target: Option<&Pattern>, others: &[&Pattern]) -> Option<String> {
        if self.pool.has_error(&[ty]) {
            return None;
        }
        let rows = others.iter().map(|pattern| vec![Some(*pattern)]).collect();
        let columns = Columns { types: vec![ty], target: vec![target], rows, unseen: Vec::new(), opened: 0 };
        let mut search = Search { pieces: Vec::new(), fuel: FUEL };
        self.choose(columns, &mut search).then(|| written(&mut search.pieces.into_iter()))
    }

    /// The forms of a type, if they can be listed.
    fn forms(&mut self, ty: TypeId) -> Option<Vec<(Head, Inhabitant)>> {
        let only = |piece, types| Some(vec![(Head::Product, Inhabitant::Known(piece, types))]);
        if let Some(row) = self.pool.variant_row(ty) {
            let tags = row.tags.iter().filter(|tag| !tag.constant || tag.types.is_empty());
            let form = |tag: &crate::types::Tag| {
                let types: Vec<_> = tag.types.first().copied().into_iter().collect();
                (Head::Tag(tag.name), Inhabitant::Known(Piece::Applied(format!("`{}", tag.name), types.len()), types))
            };
            return row.closed.then(|| tags.map(form).collect());
        }
        match self.pool.head_node(ty) {
            Node::Tuple(parts) => only(Piece::Applied(String::new(), parts.len()), parts.to_vec()),
            Node::Constr(path, [content]) if path == self.pool.predefined.lazy => {
                only(Piece::Applied("lazy".into(), 1), vec![*content])
            }
            Node::Constr(head, arguments) => {
                let (path, declaration) = self.pool.concrete(ty)?;
                match &declaration.definition {
                    Definition::Record(layout, fields) => {
                        let mut copies = self.pool.bind_parameters(&declaration.parameters, arguments);
                        let types = fields.iter().map(|field| self.pool.copy(field.ty, &mut copies)).collect();
                        only(Piece::Record(layout.clone()), types).filter(|_| self.pool.same_type(head, path))
                    }
                    Definition::Variant(_, all) => {
                        let form = |index| {
                            (
                                Head::Constructor(index, all.len()),
                                Inhabitant::Constructor(FoundConstructor::Variant(path, declaration.clone(), index)),
                            )
                        };
                        Some((0..all.len()).map(form).collect())
                    }
                    Definition::Abstract | Definition::Open => None,
                }
            }
            _ => None,
        }
    }

    /// Whether there is such a value. If so, its pieces are added to the search.
    fn choose(&mut self, mut columns: Columns, search: &mut Search) -> bool {
        search.fuel = search.fuel.saturating_sub(1 + columns.rows.len() as u32 / 8);
        if search.fuel == 0 {
            return false;
        }
        let Some(ty) = columns.types.pop() else {
            return columns.rows.is_empty() && self.are_inhabited(columns, search);
        };
        columns.rows = flatten(columns.rows);
        flatten(vec![columns.target.clone()]).into_iter().any(|mut target| {
            let wanted = target.pop().flatten().map(split);
            let mut rest = Columns { target, ..columns.clone() };
            let is_unseen = wanted.is_none() && rest.rows.iter().all(|row| matches!(row.last(), Some(None)));
            let forms = match self.forms(ty).filter(|_| !is_unseen) {
                Some(forms) => forms,
                None => match &wanted {
                    Some((head, parts)) => {
                        let types = parts.iter().map(|part| part.map_or(ERROR, |part| part.ty)).collect();
                        vec![(head.clone(), Inhabitant::Known(Piece::Applied("_".into(), parts.len()), types))]
                    }
                    None => {
                        rest.unseen.extend(is_unseen.then_some(ty));
                        vec![(Head::Other(String::new()), Inhabitant::Known(Piece::Any, Vec::new()))]
                    }
                },
            };
            let is_wanted = |(head, _): &(Head, Inhabitant)| wanted.as_ref().is_none_or(|wanted| wanted.0 == *head);
            forms.into_iter().filter(is_wanted).any(|(head, form)| {
                let parts = wanted.as_ref().map(|wanted| wanted.1.clone());
                self.try_form(ty, form, search, |typer, types, search| {
                    let mut next = Columns { rows: specialise(&rest.rows, &head, types.len()), ..rest.clone() };
                    next.target.extend(padded(parts.unwrap_or_default(), types.len()));
                    next.types.extend(types.into_iter().rev());
                    typer.choose(next, search)
                })
            })
        })
    }

    /// Supposes that the value has the form, and runs `rest` on the types of its parts.
    fn try_form(
        &mut self,
        ty: TypeId,
        form: Inhabitant,
        search: &mut Search,
        rest: impl FnOnce(&mut Typer, Vec<TypeId>, &mut Search) -> bool,
    ) -> bool {
        let (snapshot, chosen) = (self.pool.snapshot(), search.pieces.len());
        let opened = match form {
            Inhabitant::Known(piece, types) => Some((piece, types)),
            Inhabitant::Constructor(found) => self
                .match_constructor(&found, ty, Some(0))
                .ok()
                .map(|(types, _)| (Piece::Applied(found.declaration().name.to_string(), types.len()), types)),
        };
        let exists = opened.is_some_and(|(piece, types)| {
            search.pieces.push(piece);
            deeper(|| rest(self, types, search))
        });
        self.pool.rollback(snapshot);
        if !exists {
            search.pieces.truncate(chosen);
        }
        exists
    }

    /// As OCaml does, opens only the types that have one form, or whose constructors all state their result.
    fn are_inhabited(&mut self, mut columns: Columns, search: &mut Search) -> bool {
        while let Some(ty) = columns.unseen.pop() {
            let is_refined = |(_, form): &(Head, Inhabitant)| match form {
                Inhabitant::Constructor(found) => found.declaration().result.is_some(),
                Inhabitant::Known(..) => false,
            };
            let forms = self
                .forms(ty)
                .filter(|forms| columns.opened < MAX_OPENED && (forms.len() == 1 || forms.iter().all(is_refined)));
            // A lazy value exists even where its content cannot.
            let is_lazy = matches!(self.pool.head_node(ty), Node::Constr(path, _) if path == self.pool.predefined.lazy);
            let (Some(forms), false) = (forms, is_lazy) else { continue };
            let shown = search.pieces.len();
            let exists = forms.into_iter().any(|(_, form)| {
                self.try_form(ty, form, search, |typer, types, search| {
                    search.fuel = search.fuel.saturating_sub(1);
                    let next = Columns {
                        unseen: [&columns.unseen[..], &types].concat(),
                        opened: columns.opened + 1,
                        ..columns.clone()
                    };
                    search.fuel == 0 || typer.are_inhabited(next, search)
                })
            });
            search.pieces.truncate(shown);
            return exists;
        }
        true
    }
}

fn padded(mut parts: Row<'_>, count: usize) -> impl Iterator<Item = Option<&Pattern>> {
    parts.resize(count, None);
    parts.into_iter().rev()
}

/// The rows that match a value with this head, with patterns for its parts in place of the one for the whole.
fn specialise<'a>(rows: &[Row<'a>], head: &Head, count: usize) -> Vec<Row<'a>> {
    let specialised = |row: &Row<'a>| {
        let (first, rest) = row.split_last()?;
        let parts = match first.map(split) {
            Some((own, parts)) => (own == *head).then_some(parts)?,
            None => Vec::new(),
        };
        Some(rest.iter().copied().chain(padded(parts, count)).collect())
    };
    rows.iter().filter_map(specialised).collect()
}
