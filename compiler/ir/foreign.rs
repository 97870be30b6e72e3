//! What the compiler knows of C functions beyond their declarations. One that is not here is `Ordinary`, and needs
//! nothing.

use super::External;

/// What a call may do to the program around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conduct {
    /// Its result depends on its arguments alone, and it needs little stack.
    Pure,
    Ordinary,
    /// It is handed the roots, and may collect.
    Collects,
    /// It goes on with another fiber, which may collect, so it must stay on its caller's stack.
    SwitchesFiber,
}

/// What not every target has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Facility {
    Fibers,
    Processes,
}

impl External {
    pub fn conduct(&self) -> Conduct {
        match self.name.as_str() {
            "acos" | "acosh" | "asin" | "asinh" | "atan" | "atan2" | "atanh" | "cbrt" | "ceil" | "copysign" | "cos"
            | "cosh" | "exp" | "exp2" | "expm1" | "floor" | "fmod" | "hypot" | "log" | "log10" | "log1p" | "log2"
            | "pow" | "sin" | "sinh" | "tan" | "tanh"
                if self.noalloc =>
            {
                Conduct::Pure
            }
            "mlc_collect_now" => Conduct::Collects,
            "mlc_fiber_resume" | "mlc_fiber_yield" => Conduct::SwitchesFiber,
            _ => Conduct::Ordinary,
        }
    }

    /// Whether the heap may have been collected when it returns.
    pub fn collects(&self) -> bool {
        matches!(self.conduct(), Conduct::Collects | Conduct::SwitchesFiber)
    }

    pub fn needs(&self) -> Option<Facility> {
        match self.name.as_str() {
            "mlc_fiber_create" | "mlc_fiber_release" | "mlc_fiber_resume" | "mlc_fiber_yield" => Some(Facility::Fibers),
            "caml_sys_system_command" | "mlc_unix_spawn" | "mlc_unix_exec" | "mlc_unix_fork" => {
                Some(Facility::Processes)
            }
            _ => None,
        }
    }
}
