//! What the compiler knows of C functions beyond their declarations. One that is not here is `Ordinary`, and needs
//! nothing.

use super::{CType, External};
use crate::source::Symbol;

/// What a call may do to the program around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conduct {
    /// Its result depends on its arguments alone, and it needs little stack.
    Pure,
    Ordinary,
    /// It is handed the roots, and may collect.
    Collects,
    /// The same, and it may run closures, and raise.
    CallsBack,
    /// It goes on with another fiber, which may collect, so it must stay on its caller's stack.
    SwitchesFiber,
}

/// What a function of the runtime tells of the program that reaches it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Service {
    HandlesSignals,
    RunsFinalisers,
    StartsThreads,
    RecordsBacktraces,
    /// It reads the calls that are under way.
    ReadsCalls,
    /// These ask for one of the program's `Modes`, and so are constants.
    HasBacktraces,
    ReportsBacktrace,
    /// It is only a mark for `opt/layouts.rs`.
    OwnLayout,
}

impl Service {
    pub fn interrupts(self) -> bool {
        matches!(self, Service::HandlesSignals | Service::RunsFinalisers)
    }
}

/// What not every target has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Facility {
    Fibers,
    Processes,
    Threads,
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
    /// To another fiber or thread.
    Carries,
    /// It may keep, compare or change them, and give anything.
    Anything,
}

impl Passage {
    /// For the functions of the runtime that take values of any type.
    pub fn of(name: Symbol) -> Option<Passage> {
        Some(match name.as_str() {
            "mlc_set_signal_action" | "mlc_set_finaliser_action" | "mlc_trace_restore" => Passage::Reads,
            "caml_get_current_callstack" | "mlc_fiber_calls" | "mlc_own_layout" => Passage::Reads,
            "mlc_bigarray_create" | "mlc_bigarray_share" | "mlc_unix_map" => Passage::Reads,
            "mlc_bigarray_blit" | "mlc_bigarray_read" | "mlc_bigarray_write" => Passage::Reads,
            "caml_obj_tag" | "caml_obj_block" | "caml_hash" | "mlc_hash" | "caml_sys_exit" | "mlc_unix_exit" => {
                Passage::Reads
            }
            "caml_array_sub" | "caml_array_append" | "caml_array_blit" | "caml_obj_dup" | "caml_obj_with_tag" => {
                Passage::Copies
            }
            "mlc_set_applier" => Passage::Anything,
            "mlc_thread_wait" | "mlc_mutex_lock" | "mlc_condition_wait" | "mlc_lazy_claim" => Passage::Reads,
            "mlc_thread_start" | "mlc_thread_self" | "mlc_thread_set_self" | "mlc_thread_set_adopter" => {
                Passage::Carries
            }
            "mlc_alloc_contended" | "caml_make_vect" | "caml_array_make" => Passage::Creates,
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
    pub fn new(name: Symbol, params: Vec<CType>, result: CType, noalloc: bool, passage: Passage) -> External {
        External { name, params, result, noalloc, passage, calls_back: false, is_stub: false }
    }

    pub fn service(&self) -> Option<Service> {
        Some(match self.name.as_str() {
            "mlc_set_signal_action" => Service::HandlesSignals,
            "mlc_set_finaliser_action" => Service::RunsFinalisers,
            "mlc_thread_start" => Service::StartsThreads,
            "mlc_trace_record" => Service::RecordsBacktraces,
            "caml_get_current_callstack" | "mlc_fiber_calls" => Service::ReadsCalls,
            "mlc_reports_backtrace" => Service::ReportsBacktrace,
            "mlc_own_layout" => Service::OwnLayout,
            "mlc_has_backtraces" => Service::HasBacktraces,
            _ => return None,
        })
    }

    /// Makes a transfer on a channel into the twin that runs signal handlers while it waits.
    pub fn make_interruptible(&mut self) {
        let twin = match self.name.as_str() {
            "caml_ml_flush" => "mlc_interruptible_flush",
            "caml_ml_output" => "mlc_interruptible_output",
            "caml_ml_output_char" => "mlc_interruptible_output_char",
            "caml_ml_input" => "mlc_interruptible_input",
            "caml_ml_input_char" => "mlc_interruptible_input_char",
            "mlc_input_line" => "mlc_interruptible_input_line",
            _ => return,
        };
        (self.name, self.calls_back) = (Symbol::new(twin), true);
    }

    /// In a program with threads, one that may wait lets the others run meanwhile, and they may collect.
    pub fn let_others_run(&mut self) {
        const CHANNELS: &str = "flush output output_bytes output_char input input_char close_channel channel_size \
            pos_in pos_out seek_in seek_out set_buffered";
        const UNIX: &str = "open read write fsync select sleep waitpid lockf accept connect recv recvfrom send \
            sigsuspend getaddrinfo getnameinfo gethostbyname gethostbyaddr tcdrain wait_signal";
        const OTHERS: &str = "mlc_input_line mlc_flush_channels caml_output_value caml_input_value caml_sys_open \
            caml_sys_system_command";
        let is_among = |(prefix, names): &(&str, &str)| {
            self.name.as_str().strip_prefix(prefix).is_some_and(|rest| names.split(' ').any(|name| name == rest))
        };
        if [("caml_ml_", CHANNELS), ("mlc_unix_", UNIX), ("", OTHERS)].iter().any(is_among) {
            (self.noalloc, self.calls_back) = (false, true);
        }
    }

    /// Whether all it does is read the word of `mlc_state` that holds the running thread.
    pub fn gives_thread(&self) -> bool {
        self.name.as_str() == "mlc_thread_self"
    }

    pub fn conduct(&self) -> Conduct {
        match self.name.as_str() {
            "acos" | "acosh" | "asin" | "asinh" | "atan" | "atan2" | "atanh" | "cbrt" | "ceil" | "copysign" | "cos"
            | "cosh" | "exp" | "exp2" | "expm1" | "floor" | "fmod" | "hypot" | "log" | "log10" | "log1p" | "log2"
            | "pow" | "sin" | "sinh" | "tan" | "tanh"
                if self.noalloc =>
            {
                Conduct::Pure
            }
            _ if self.calls_back => Conduct::CallsBack,
            "mlc_thread_wait" | "mlc_thread_yield" | "mlc_mutex_lock" | "mlc_condition_wait" => Conduct::Collects,
            "mlc_collect_now" | "mlc_domain_reserve" | "caml_get_current_callstack" => Conduct::Collects,
            "mlc_fiber_resume" | "mlc_fiber_yield" => Conduct::SwitchesFiber,
            _ => Conduct::Ordinary,
        }
    }

    /// Whether the heap may have been collected when it returns.
    pub fn collects(&self) -> bool {
        matches!(self.conduct(), Conduct::Collects | Conduct::CallsBack | Conduct::SwitchesFiber)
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
            "mlc_fiber_create" | "mlc_fiber_release" | "mlc_fiber_resume" | "mlc_fiber_yield" | "mlc_fiber_calls" => {
                Some(Facility::Fibers)
            }
            "mlc_thread_start" => Some(Facility::Threads),
            "caml_sys_system_command" | "mlc_unix_spawn" | "mlc_unix_exec" | "mlc_unix_fork" => {
                Some(Facility::Processes)
            }
            _ => None,
        }
    }
}
