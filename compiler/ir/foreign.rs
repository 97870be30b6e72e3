//! What the compiler knows of C functions beyond their declarations. One that is not here is `Ordinary`, and needs
//! nothing.

use super::External;
use crate::source::Symbol;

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

/// Where the values that a function is given can go. Any that is not in `Passage::of` is judged by its declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Passage {
    /// Nowhere: it keeps none, and gives a new one.
    Reads,
    /// From any block that it takes into any other, or into the one that it gives.
    Copies,
    /// The last one into the array that it gives, or into the one that it takes first.
    Creates,
    Fills,
    /// From a list of arrays into one.
    Concatenates,
    /// To the collector, which sees their identity, and back from it.
    Watches,
    /// To another fiber.
    Carries,
    /// It may keep, compare or change them, and give anything.
    Anything,
}

impl Passage {
    /// For the functions of the runtime that take values of any type.
    pub fn of(name: Symbol) -> Option<Passage> {
        Some(match name.as_str() {
            "caml_obj_tag" | "caml_obj_block" | "caml_hash" | "mlc_hash" | "caml_sys_exit" | "mlc_unix_exit" => {
                Passage::Reads
            }
            "caml_array_sub" | "caml_array_append" | "caml_array_blit" | "caml_obj_dup" | "caml_obj_with_tag" => {
                Passage::Copies
            }
            "caml_make_vect" | "caml_array_make" => Passage::Creates,
            "caml_array_fill" => Passage::Fills,
            "caml_array_concat" => Passage::Concatenates,
            "mlc_weak_create" | "mlc_weak_set" | "mlc_weak_get" | "mlc_gc_watch" | "mlc_gc_next_due" => {
                Passage::Watches
            }
            "mlc_fiber_create" | "mlc_fiber_resume" | "mlc_fiber_yield" => Passage::Carries,
            _ => return None,
        })
    }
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

    /// Whether it writes or reads values as OCaml lays them out.
    pub fn marshals(&self) -> bool {
        matches!(
            self.name.as_str(),
            "caml_output_value"
                | "caml_output_value_to_string"
                | "caml_output_value_to_bytes"
                | "caml_output_value_to_buffer"
                | "caml_input_value"
                | "caml_input_value_from_bytes"
        )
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
