//! Abbreviations, and what a type is once they are expanded.

use super::*;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Ends the expansion of a cycle that only recursive modules could have let through.
const MAX_EXPANSIONS: usize = 10_000;
const MAX_NESTED_CONSTRAINTS: u32 = 500;

impl Pool {
    /// `body` with `arguments` for the generic `parameters`.
    pub fn apply(&mut self, parameters: &[TypeId], arguments: &[TypeId], body: TypeId) -> TypeId {
        if parameters.is_empty() {
            return self.find(body);
        }
        let mut copies = self.bind_parameters(parameters, arguments);
        let level = arguments.iter().map(|argument| self.level_of(*argument)).fold(self.level, u32::max);
        let outer = std::mem::replace(&mut self.level, level);
        let result = self.copy(body, &mut copies);
        self.level = outer;
        result
    }

    /// The copies that turn a declaration's parameters into these arguments, which meet its constraints.
    pub fn bind_parameters(&mut self, parameters: &[TypeId], arguments: &[TypeId]) -> Copies {
        let mut copies = Copies::default();
        let mut seen = FxHashSet::default();
        let is_outermost = self.unifier.matching == 0;
        for (parameter, argument) in parameters.iter().zip(arguments) {
            self.match_parameter(*parameter, *argument, &mut copies, &mut seen);
        }
        if is_outermost {
            self.unifier.matching = 0;
        }
        copies
    }

    fn match_parameter(&mut self, pattern: TypeId, ty: TypeId, copies: &mut Copies, seen: &mut FxHashSet<TypeId>) {
        let pattern = self.find(pattern);
        if self.is_var(pattern) {
            copies.entry(pattern).or_insert(ty);
            return;
        }
        if self.level_of(pattern) != GENERIC || self.unifier.matching > MAX_NESTED_CONSTRAINTS || !seen.insert(pattern)
        {
            return;
        }
        self.unifier.matching += 1;
        let same_path =
            matches!((self.node(pattern), self.node(ty)), (Node::Constr(a, _), Node::Constr(b, _)) if a == b);
        let (head, target) = if same_path { (pattern, ty) } else { (self.head(pattern), self.head(ty)) };
        if self.node(head).is_flexible() {
            copies.entry(head).or_insert(ty);
        }
        let mut pairs = Vec::new();
        match (self.node(head), self.bound(target).unwrap_or(self.node(target))) {
            (Node::Variant(ours), Node::Variant(theirs)) => {
                for (tag, other) in ours.tags.iter().filter_map(|tag| Some((tag, theirs.find(tag.name)?))) {
                    pairs.extend(tag.types.iter().copied().zip(other.types.iter().copied()));
                }
            }
            (Node::Object(ours), Node::Object(theirs)) => {
                pairs.extend(ours.fields.iter().filter_map(|method| Some((method.ty, theirs.find(method.name)?.ty))));
            }
            (Node::Record(ours), _) if ours.open => {
                let fields = ours.fields.iter();
                pairs.extend(fields.filter_map(|field| Some((field.ty, self.field_of(target, field.name).ok()?.ty))));
            }
            (ours, _) => {
                let mut children = Vec::new();
                self.node(target).for_children(|child| children.push(child));
                let mut children = children.into_iter();
                ours.for_children(|child| pairs.extend(children.next().map(|other| (child, other))));
            }
        }
        for (pattern, ty) in pairs {
            self.match_parameter(pattern, ty, copies, seen);
        }
    }

    /// One step that holds everywhere: an abbreviation, a module alias, or a decided variable of higher kind.
    pub fn expand_globally(&mut self, ty: TypeId) -> Option<TypeId> {
        match self.node(ty) {
            Node::Constr(path, arguments) => {
                let declaration = self.type_decl(path);
                if let Some(body) = declaration.abbreviation() {
                    if let Some(hole) = hole_among(arguments) {
                        return Some(self.partial_expansion(&declaration, arguments, hole, body));
                    }
                    return Some(self.expansion(path, &declaration, arguments, body));
                }
                let canonical = self.canonical(path);
                (canonical != path).then(|| self.add(Node::Constr(canonical, arguments)))
            }
            Node::Apply(function, argument) => match self.head_node(function) {
                Node::Constr(path, arguments) if let Some(hole) = hole_among(arguments) => {
                    Some(self.constr(path, replaced(arguments, hole, argument)))
                }
                Node::Poly(&[parameter], body) => Some(self.replace(parameter, argument, body)),
                Node::Error => Some(ERROR),
                _ => None,
            },
            _ => None,
        }
    }

    /// An abbreviation that lacks an argument is a constructor that lacks one, or else a function on types.
    fn partial_expansion(&mut self, declaration: &TypeDecl, arguments: Types, hole: usize, body: TypeId) -> TypeId {
        let parameter = self.add(Node::Quantified(&Node::Var(None)));
        let body = self.apply(&declaration.parameters, &replaced(arguments, hole, parameter), body);
        match self.head_node(body) {
            Node::Constr(path, inner)
                if let Some(hole) = inner.iter().position(|argument| self.find(*argument) == parameter)
                    && !self.occurs_in(parameter, &replaced(inner, hole, HOLE)) =>
            {
                self.constr(path, replaced(inner, hole, HOLE))
            }
            _ => self.add(Node::Poly(keep(vec![parameter]), body)),
        }
    }

    /// A recursive abbreviation gives the same nodes at each turn, so that walks over it meet what they have seen.
    fn expansion(&mut self, path: PathId, declaration: &TypeDecl, arguments: Types, body: TypeId) -> TypeId {
        let result = self.apply(&declaration.parameters, arguments, body);
        if arguments.is_empty() || self.level_of(body) != GENERIC {
            return result;
        }
        let mut through_row = self.dialect.has_recursive_types;
        let arguments: Vec<_> = arguments.iter().map(|argument| self.find(*argument)).collect();
        self.walk(&[result], |ty, node| {
            through_row |= self.may_close_cycle(ty, node) && !arguments.contains(&ty);
            !through_row && !arguments.contains(&ty)
        });
        if !through_row {
            return result;
        }
        let key = (path, arguments.iter().map(|argument| (*argument, self.level_of(*argument))).collect());
        let kept = *self.unifier.expansions.entry(key).or_insert(result);
        if self.node(result).is_flexible() { result } else { kept }
    }

    /// One step, which may use the equations in scope.
    pub fn expand_once(&mut self, ty: TypeId) -> Option<TypeId> {
        self.expand_globally(ty).or_else(|| self.equation_for(ty))
    }

    pub fn head(&mut self, ty: TypeId) -> TypeId {
        let mut ty = self.find(ty);
        for _ in 0..MAX_EXPANSIONS {
            match self.expand_once(ty) {
                Some(expansion) => ty = self.find(expansion),
                None => break,
            }
        }
        ty
    }

    pub fn head_node(&mut self, ty: TypeId) -> Node {
        let head = self.head(ty);
        self.node(head)
    }

    /// The type that a private abbreviation or row stands for.
    pub fn expand_private(&mut self, ty: TypeId) -> Option<TypeId> {
        let Node::Constr(path, arguments) = self.node(ty) else { return None };
        let declaration = self.type_decl(path);
        let body = declaration.manifest?;
        Some(self.expansion(path, &declaration, arguments, body))
    }

    /// The row that a rigid variable or a private row type is known to have. `head` is expanded.
    pub fn bound(&mut self, head: TypeId) -> Option<Node> {
        match self.node(head) {
            Node::Rigid(rigid) => rigid.bound,
            Node::Constr(path, _) if self.type_decl(path).private_row => {
                let row = self.expand_private(head)?;
                Some(self.node(row))
            }
            _ => None,
        }
    }

    /// The row of a polymorphic variant type, be it flexible, static or fixed.
    pub fn variant_row(&mut self, ty: TypeId) -> Option<VariantRow> {
        let head = self.head(ty);
        if let Node::Variant(row) = self.bound(head).unwrap_or(self.node(head)) { Some(row) } else { None }
    }

    /// The methods of an object type, be it open, closed or fixed.
    pub fn object_row(&mut self, ty: TypeId) -> Option<RecordRow> {
        let head = self.head(ty);
        if let Node::Object(row) = self.bound(head).unwrap_or(self.node(head)) { Some(row) } else { None }
    }

    /// The first declaration that says what the type is made of, looking through private abbreviations too.
    pub fn concrete(&mut self, ty: TypeId) -> Option<(PathId, Rc<TypeDecl>)> {
        let mut ty = ty;
        for _ in 0..MAX_EXPANSIONS {
            if let Node::Constr(path, _) = self.node(ty) {
                let declaration = self.type_decl(path);
                if !declaration.is_abstract() {
                    return Some((path, declaration));
                }
            }
            ty = self.expand_once(ty)?;
        }
        None
    }

    /// Whether two paths name one record, variant or extensible type.
    pub fn same_type(&mut self, left: PathId, right: PathId) -> bool {
        left == right || self.defining_path(left) == self.defining_path(right)
    }

    fn defining_path(&mut self, path: PathId) -> PathId {
        let parameters = self.type_decl(path).parameters.clone();
        let ty = self.constr(path, parameters);
        if let Node::Constr(path, _) = self.head_node(ty) { path } else { path }
    }

    /// Looks through private abbreviations and `[@@unboxed]` to the type whose values these are at run time.
    pub fn representation(&mut self, ty: TypeId) -> TypeId {
        let mut ty = self.head(ty);
        for _ in 0..100 {
            let Node::Constr(path, arguments) = self.node(ty) else { break };
            let declaration = self.type_decl(path);
            let inner = match &declaration.definition {
                Definition::Abstract if !declaration.private_row => declaration.manifest,
                Definition::Record(layout, fields) if layout.repr == RecordRepr::Unboxed => Some(fields[0].ty),
                Definition::Variant(layout, constructors) => match layout.constructors[..] {
                    [ConstructorLayout { repr: ConstructorRepr::Unboxed, .. }] => constructors[0].parts().next(),
                    _ => None,
                },
                _ => None,
            };
            let Some(inner) = inner else { break };
            let stated = match &declaration.definition {
                Definition::Variant(_, constructors) => constructors[0].result,
                _ => None,
            };
            let parameters = match stated.map(|result| self.node(result)) {
                Some(Node::Constr(_, indices)) => indices,
                _ => &declaration.parameters[..],
            };
            let mut copies = self.bind_parameters(parameters, arguments);
            let inner = self.copy(inner, &mut copies);
            ty = self.head(inner);
        }
        ty
    }

    pub fn is_immediate(&mut self, ty: TypeId) -> bool {
        let ty = self.representation(ty);
        match self.bound(ty).unwrap_or(self.node(ty)) {
            Node::Variant(row) => row.closed && row.tags.iter().all(|tag| tag.types.is_empty()),
            Node::Constr(path, _) => self.type_decl(path).immediate,
            _ => false,
        }
    }

    /// Whether an array of this type may have to be flat.
    pub fn may_be_float(&mut self, ty: TypeId) -> bool {
        let ty = self.representation(ty);
        match self.bound(ty).unwrap_or(self.node(ty)) {
            Node::Constr(path, _) if path < self.predefined.end => self.is(ty, self.predefined.float),
            Node::Constr(path, _) => {
                let declaration = self.type_decl(path);
                declaration.is_abstract() && !declaration.immediate || declaration.is_unboxed()
            }
            Node::Record(row) => row.open,
            Node::Arrow(..) | Node::Tuple(_) | Node::Variant(_) | Node::Object(_) | Node::Package(..) => false,
            _ => true,
        }
    }
}
