//! Syntax tree -> typed tree.

pub mod tree;

use crate::diagnostic::Diagnostic;
use crate::source::Symbol;
use crate::syntax::ast;
use tree::*;

/// A unit to check. At least one of its two files is there.
pub struct UnitSource<'a> {
    pub name: Symbol,
    pub interface: Option<&'a ast::Signature>,
    pub implementation: Option<&'a ast::Structure>,
    pub library: bool,
    /// The user's units that it may name. Any other name means the library unit checked under that name, if any.
    pub imports: &'a [(Symbol, VarId)],
}

/// Checks the units of one program, in dependency order, `Stdlib` first.
#[derive(Default)]
pub struct Checker {
    evidence: Vec<Evidence>,
    dictionaries: Vec<Vec<EvidenceId>>,
    derived: Vec<Derived>,
    classes: Vec<ClassLayout>,
}

impl Checker {
    pub fn new() -> Checker {
        Checker::default()
    }

    /// Adds errors and warnings to `diagnostics`. Gives `None` after an error; the units that depend on this one
    /// are then not to be checked.
    pub fn check_unit(&mut self, _source: &UnitSource, diagnostics: &mut Vec<Diagnostic>) -> Option<Unit> {
        diagnostics.push(Diagnostic::error("type checking is not supported yet"));
        None
    }

    /// Makes the checks that take the whole program.
    pub fn finish(&mut self, _diagnostics: &mut Vec<Diagnostic>) {}

    /// The signature of a unit, as source text.
    pub fn print_signature(&mut self, _unit: VarId) -> String {
        String::new()
    }

    pub fn shape(&self, _ty: TypeId) -> Shape {
        Shape::Unknown
    }

    /// The tags that a polymorphic variant type allows, each with whether it has an argument; `None` if it is open.
    pub fn tags(&self, _ty: TypeId) -> Option<Vec<(Symbol, bool)>> {
        None
    }

    pub fn evidence(&self, id: EvidenceId) -> &Evidence {
        &self.evidence[id.0 as usize]
    }

    pub fn dictionaries(&self, id: Dictionaries) -> &[EvidenceId] {
        &self.dictionaries[id.0 as usize]
    }

    pub fn derived(&self, id: DerivedId) -> &Derived {
        &self.derived[id.0 as usize]
    }

    pub fn class(&self, id: ClassId) -> &ClassLayout {
        &self.classes[id.0 as usize]
    }
}
