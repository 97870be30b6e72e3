//! The front half of the pipeline: files to typed units, with all their errors and warnings.

use super::load::{self, Loaded};
use super::report::{Failed, Session};
use crate::diagnostic::Diagnostic;
use crate::source::SourceMap;
use crate::syntax::visit::Visit;
use crate::typing::tree::VarId;
use crate::typing::{Checker, TypeOf, UnitSource, Verdict};
use crate::{lower, warn};

/// A program with no error in it.
pub struct Checked {
    pub loaded: Loaded,
    pub checker: Checker,
    /// In the order in which they start.
    pub units: Vec<lower::Input>,
    pub main: VarId,
}

pub fn check(session: &mut Session, traces: bool) -> Result<Checked, Failed> {
    let input = session.input;
    session.policy = warn::Policy::new(&input.warnings).map_err(|list| {
        Diagnostic::error(format!("`{list}` is not a list of warnings"))
            .note("write, for example, `-w -a+8` or `-w -unused-var`")
    })?;
    let files = input.sources()?;
    if let Some(folder) = input.include.iter().find(|folder| !folder.is_dir()) {
        return Err(
            Diagnostic::error(format!("cannot look for modules in {}: it is not a folder", folder.display())).into()
        );
    }
    session.stage("parsing");
    let mut diagnostics = Vec::new();
    let loaded = load::load(&files, &input.include, traces, &mut session.sources, &mut diagnostics);

    for unit in loaded.units.iter().filter(|unit| !unit.library) {
        unit.interface.iter().for_each(|items| session.policy.signature(items));
        unit.implementation.iter().for_each(|items| session.policy.structure(items));
    }

    session.stage("type checking");
    let mut typed = Typed::new(&loaded, &session.sources, TypeOf::AsOcaml);
    if typed.has_errors() && typed.checker.depends_on_type_of() {
        typed = Some(Typed::new(&loaded, &session.sources, TypeOf::Loose))
            .filter(|loose| !loose.has_errors())
            .unwrap_or(typed);
    }
    diagnostics.extend(typed.diagnostics);
    session.report(diagnostics);
    let main = typed.ids[loaded.main].filter(|_| !session.has_failed()).ok_or(Failed::Reported)?;
    Ok(Checked { loaded, checker: typed.checker, units: typed.units, main })
}

/// What the checker makes of the units that can be checked.
struct Typed {
    checker: Checker,
    units: Vec<lower::Input>,
    /// By index into [`Loaded::units`].
    ids: Vec<Option<VarId>>,
    diagnostics: Vec<Diagnostic>,
}

impl Typed {
    fn new(loaded: &Loaded, sources: &SourceMap, type_of: TypeOf) -> Typed {
        let (mut checker, mut ids) = (Checker::new(type_of), vec![None; loaded.units.len()]);
        let (mut units, mut diagnostics) = (Vec::new(), Vec::new());
        for &index in &loaded.order {
            let unit = &loaded.units[index];
            if unit.faulty || unit.dependencies.iter().any(|&other| ids[other].is_none()) {
                continue;
            }
            let own = unit.dependencies.iter().filter(|&&other| !loaded.units[other].library);
            let imports: Vec<_> = own.filter_map(|&other| Some((loaded.units[other].name, ids[other]?))).collect();
            let (interface, implementation, library) =
                (unit.interface.as_ref(), unit.implementation.as_ref(), unit.library);
            let Verdict { id, unit: typed, diagnostics: found } = checker.check_unit(&UnitSource {
                name: unit.name,
                interface,
                implementation,
                library,
                imports: &imports,
            });
            diagnostics.extend(found.into_iter().filter(|found| found.is_error() || !library));
            diagnostics
                .extend(typed.iter().filter(|_| !library).flat_map(|typed| warn::unit(typed, &checker, sources)));
            ids[index] = id;
            units.extend(typed.map(|unit| lower::Input { unit, library }));
        }
        checker.finish(&mut diagnostics);
        Typed { checker, units, ids, diagnostics }
    }

    fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}
