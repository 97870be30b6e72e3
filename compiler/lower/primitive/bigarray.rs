//! An access to a bigarray whose type gives its kind and layout passes them as constants, so that no dispatch is left.

use crate::ir::{Atom, ShapeId};
use crate::lower::Lowerer;
use crate::typing::tree::Expr;

/// The element type of each constructor of `Bigarray.kind`. `Char` is stored as `Int8_unsigned` is.
const ELEMENTS: [&str; 14] = [
    "float32_elt",
    "float64_elt",
    "int8_signed_elt",
    "int8_unsigned_elt",
    "int16_signed_elt",
    "int16_unsigned_elt",
    "int32_elt",
    "int64_elt",
    "int_elt",
    "nativeint_elt",
    "complex32_elt",
    "complex64_elt",
    "",
    "float16_elt",
];
const LAYOUTS: [&str; 2] = ["c_layout", "fortran_layout"];
const MODULES: [&str; 3] = ["Bigarray.Array1", "Bigarray.Array2", "Bigarray.Array3"];

/// An accessor, the library function that does its work, and whether it checks the indices.
const ACCESSORS: [(&str, &str, bool); 4] =
    [("get", "read", true), ("set", "write", true), ("unsafe_get", "read", false), ("unsafe_set", "write", false)];

impl<'t> Lowerer<'t> {
    /// `None`, with nothing emitted, unless this is such an access.
    pub fn bigarray_access(&mut self, callee: &'t Expr, arguments: &[&'t Expr], result: ShapeId) -> Option<Atom> {
        let [element, layout] = self.checker.bigarray_storage(arguments.first()?.ty)?;
        let kind = ELEMENTS.iter().position(|name| *name == element.as_str())?;
        let layout = LAYOUTS.iter().position(|name| *name == layout.as_str())?;
        let mut candidates = MODULES.into_iter().flat_map(|module| ACCESSORS.map(|accessor| (module, accessor)));
        let (module, (_, worker, checks)) =
            candidates.find(|(module, (name, ..))| self.is_library(callee, module, name))?;
        let known = [checks.into(), kind, layout].map(|number| (Atom::Int(number as i64), ShapeId::IMMEDIATE));
        let operands = [&known[..], &self.operands(arguments)].concat();
        let worker = self.library_value(module, worker);
        Some(self.apply_value(worker, &operands, result))
    }
}
