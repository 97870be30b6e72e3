//! Source names and lines for debuggers and profilers.

use super::llvm::Llvm;
use super::{Locate, Plan};
use crate::ir::Function;
use crate::source::Span;
use inkwell::debug_info::*;
use inkwell::module::FlagBehavior;
use inkwell::values::FunctionValue;

pub struct Debug<'a, 'c> {
    builder: DebugInfoBuilder<'c>,
    locate: Locate<'a>,
    folder: String,
    optimised: bool,
}

impl<'a, 'c> Debug<'a, 'c> {
    pub fn new(llvm: &Llvm<'c>, locate: Locate<'a>, plan: &Plan) -> Debug<'a, 'c> {
        let (folder, optimised) = (String::from("."), plan.options.level > 0);
        let (language, kind) = (DWARFSourceLanguage::C, DWARFEmissionKind::Full);
        let (builder, _) = llvm.module.create_debug_info_builder(
            true, language, "program", &folder, "mlc", optimised, "", 0, "", kind, 0, false, false, "", "",
        );
        let version = llvm.context.i32_type().const_int(debug_metadata_version().into(), false);
        llvm.module.add_basic_value_flag("Debug Info Version", FlagBehavior::Warning, version);
        Debug { builder, locate, folder, optimised }
    }

    /// Functions that the compiler made up have no place.
    fn place(&self, span: Span) -> (DIFile<'c>, u32) {
        let (file, line) = match (span != Span::default()).then(|| (self.locate)(span)) {
            Some(extent) => (extent.file.to_string(), extent.line),
            None => ("<mlc>".into(), 0),
        };
        (self.builder.create_file(&file, &self.folder), line)
    }

    pub fn describe(&self, llvm: &Llvm<'c>, code: FunctionValue<'c>, function: &Function) {
        let (file, line) = self.place(function.span);
        let kind = self.builder.create_subroutine_type(file, None, &[], DIFlags::ZERO);
        let (scope, name) = (file.as_debug_info_scope(), function.name.as_str());
        code.set_subprogram(self.builder.create_function(
            scope,
            name,
            None,
            file,
            line,
            kind,
            true,
            true,
            line,
            DIFlags::ZERO,
            self.optimised,
        ));
        self.locate(llvm, code, function, function.span);
    }

    /// Code inlined from another file keeps the line of what came before it.
    pub fn locate(&self, llvm: &Llvm<'c>, code: FunctionValue<'c>, function: &Function, span: Span) {
        if let Some(scope) = code.get_subprogram().filter(|_| span.file == function.span.file) {
            let place = self.builder.create_debug_location(
                llvm.context,
                self.place(span).1,
                0,
                scope.as_debug_info_scope(),
                None,
            );
            llvm.builder.set_current_debug_location(place);
        }
    }

    pub fn finish(self) {
        self.builder.finalize();
    }
}
