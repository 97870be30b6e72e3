//! Loops, `break` and `continue`.

use crate::ir::{self, Arith, Atom, BlockId, Num, Op, ShapeId, Test, Width};
use crate::lower::Lowerer;
use crate::lower::matching::Subject;
use crate::typing::tree::*;

/// Where `break` and `continue` go. Both blocks take the accumulator, which is `()` unless the loop is a fold.
pub struct Exits {
    pub stop: BlockId,
    pub next: BlockId,
    accumulator: Atom,
    was_stopped: bool,
}

/// The indices of a loop. `goes_on` holds between each but the last and the last.
struct Count {
    first: Atom,
    last: Atom,
    step: Atom,
    goes_on: Test,
}

impl<'t> Lowerer<'t> {
    pub fn leave_body(&mut self, target: fn(&Exits) -> BlockId) -> Atom {
        let exits = self.loops.last_mut().expect("the checker allows `break` and `continue` only in a loop");
        exits.was_stopped |= target(exits) == exits.stop;
        self.ir.jump(target(exits), &[exits.accumulator]);
        Atom::UNIT
    }

    /// Evaluates in a function that is never inlined. A `break` or `continue` returns from it, and is then made again.
    pub fn out_of_line(&mut self, body: &'t Expr) -> Atom {
        const WAYS_OUT: [fn(&Exits) -> BlockId; 2] = [|exits| exits.stop, |exits| exits.next];
        let way_out = (!self.loops.is_empty()).then(|| self.cell(Atom::Int(-1)));
        let function = self.ir.declare(self.function_name("<try>"));
        self.ir.program.functions[function].inline = ir::Inline::Never;
        self.define(function, &[ShapeId::IMMEDIATE], |this, _| {
            let Some(way_out) = way_out else { return this.expr(body) };
            let [(stop, _), (next, _)] = [(); 2].map(|()| this.join(ShapeId::IMMEDIATE));
            let (done, result) = this.join(ShapeId::UNKNOWN);
            this.loops.push(Exits { stop, next, accumulator: Atom::UNIT, was_stopped: false });
            let value = this.expr(body);
            this.ir.jump(done, &[value]);
            for (way, block) in (0..).zip([stop, next]) {
                this.ir.enter(block);
                this.ir.op(Op::SetField(0), &[way_out, Atom::Int(way)]);
                this.ir.jump(done, &[Atom::UNIT]);
            }
            this.ir.enter(done);
            result
        });
        let closure = self.close(function, ShapeId::DATA);
        let value = self.call(closure, &[Atom::UNIT]);
        let Some(way_out) = way_out else { return value };
        for (way, target) in (0..).zip(WAYS_OUT) {
            let taken = self.mutable_field(way_out, 0, ShapeId::IMMEDIATE);
            let is_taken = self.compare(Test::Eq, taken, Atom::Int(way));
            let (leaving, staying) = (self.ir.block(&[]), self.ir.block(&[]));
            self.ir.branch(is_taken, leaving, staying);
            self.ir.enter(leaving);
            self.leave_body(target);
            self.ir.enter(staying);
        }
        value
    }

    /// Goes on after the body with the next accumulator, and tells whether the body has a `break`.
    fn loop_body(&mut self, body: &'t Expr, accumulator: Option<(Atom, ShapeId)>, stop: BlockId) -> (Atom, bool) {
        let (current, shape) = accumulator.unwrap_or((Atom::UNIT, ShapeId::IMMEDIATE));
        let (next, following) = self.join(shape);
        self.loops.push(Exits { stop, next, accumulator: current, was_stopped: false });
        let value = self.expr(body);
        self.ir.jump(next, &[if accumulator.is_some() { value } else { Atom::UNIT }]);
        self.ir.enter(next);
        (following, self.loops.pop().is_some_and(|exits| exits.was_stopped))
    }

    /// Leaves for `stop` unless `condition` holds.
    fn stop_unless(&mut self, condition: Atom, stop: BlockId, result: Atom) {
        let (going, ending) = (self.ir.block(&[]), self.ir.block(&[]));
        self.ir.branch(condition, going, ending);
        self.ir.enter(ending);
        self.ir.jump(stop, &[result]);
        self.ir.enter(going);
    }

    pub fn while_loop(&mut self, test: &'t Expr, body: &'t Expr) -> Atom {
        let [start, going, ending] = [(); 3].map(|()| self.ir.block(&[]));
        let (stop, _) = self.join(ShapeId::IMMEDIATE);
        self.ir.jump(start, &[]);
        self.ir.enter(start);
        self.ir.op(Op::Poll, &[]);
        let runs_once = std::mem::take(&mut self.runs_once);
        self.condition(test, going, ending);
        self.runs_once = runs_once;
        self.ir.enter(ending);
        self.ir.jump(stop, &[Atom::UNIT]);
        self.ir.enter(going);
        self.loop_body(body, None, stop);
        self.ir.jump(start, &[]);
        self.ir.enter(stop);
        Atom::UNIT
    }

    pub fn for_loop(
        &mut self,
        index: &Binder,
        [from, to]: [&'t Expr; 2],
        upward: bool,
        accumulator: Option<&'t (Pattern, Expr)>,
        body: &'t Expr,
        shape: ShapeId,
    ) -> Atom {
        let (first, last) = (self.expr(from), self.expr(to));
        let initial = accumulator.map_or(Atom::UNIT, |(_, initial)| self.expr(initial));
        let (stop, result) = self.join(shape);
        let has_turns = self.compare(if upward { Test::Le } else { Test::Ge }, first, last);
        self.stop_unless(has_turns, stop, initial);
        let (step, goes_on) = if upward { (1, Test::Lt) } else { (-1, Test::Gt) };
        let count = Count { first, last, step: Atom::Int(step), goes_on };
        self.count(count, accumulator.map(|_| (initial, shape)), stop, |this, current, state| {
            this.bind(index.id, current);
            if let Some((pattern, _)) = accumulator {
                this.bind_pattern(Subject::Value(state), pattern, pattern.span);
            }
            this.loop_body(body, accumulator.map(|_| (state, shape)), stop).0
        });
        if accumulator.is_some() { result } else { Atom::UNIT }
    }

    /// Takes one turn or more, and goes on at `stop`. `turn` is given the index and the accumulator, and gives the next
    /// accumulator. The index is tested before it steps, so a loop may end at `max_int`.
    fn count(
        &mut self,
        count: Count,
        initial: Option<(Atom, ShapeId)>,
        stop: BlockId,
        turn: impl FnOnce(&mut Self, Atom, Atom) -> Atom,
    ) {
        let shapes: Vec<_> = [ShapeId::IMMEDIATE].into_iter().chain(initial.map(|(_, shape)| shape)).collect();
        let state = self.variables(&shapes);
        let (start, current) = (self.ir.block(&state), state[0].into());
        self.ir.jump(start, &[count.first, initial.map_or(Atom::UNIT, |(value, _)| value)][..state.len()]);
        self.ir.enter(start);
        self.ir.op(Op::Poll, &[]);
        let following = turn(self, current, state.get(1).map_or(Atom::UNIT, |&var| var.into()));
        let has_more = self.compare(count.goes_on, current, count.last);
        self.stop_unless(has_more, stop, following);
        let next = self.arithmetic(Arith::Add, current, count.step);
        self.ir.jump(start, &[next, following][..state.len()]);
        self.ir.enter(stop);
    }

    pub fn for_in(&mut self, repeat: &'t ForIn, shape: ShapeId) -> Atom {
        let collection = self.expr(&repeat.collection);
        let initial = repeat.accumulator.as_ref().map_or(Atom::UNIT, |(_, initial)| self.expr(initial));
        match self.checker.collection(repeat.collection.ty) {
            Some(Collection::Range) => self.range_loop(repeat, collection, initial, shape),
            Some(walk) => self.direct_loop(repeat, walk, collection, initial, shape),
            None => self.fold_loop(repeat, collection, initial, shape),
        }
    }

    fn turn(&mut self, repeat: &'t ForIn, accumulator: (Atom, ShapeId), element: Atom, stop: BlockId) -> (Atom, bool) {
        if let Some((pattern, _)) = &repeat.accumulator {
            self.bind_pattern(Subject::Value(accumulator.0), pattern, pattern.span);
        }
        self.bind_pattern(Subject::Value(element), &repeat.element, repeat.element.span);
        self.loop_body(&repeat.body, repeat.accumulator.as_ref().map(|_| accumulator), stop)
    }

    fn range_loop(&mut self, repeat: &'t ForIn, range: Atom, initial: Atom, shape: ShapeId) -> Atom {
        let ask = |this: &mut Self, name| {
            let function = this.library_value("Prelude.Range", name);
            this.apply_value(function, &[(range, ShapeId::DATA)], ShapeId::IMMEDIATE)
        };
        let (stop, result) = self.join(shape);
        let has_turns = ask(self, "has_items");
        self.stop_unless(has_turns, stop, initial);
        let [first, last, step] = ["first", "last", "step"].map(|name| ask(self, name));
        let count = Count { first, last, step, goes_on: Test::Ne };
        self.count(count, Some((initial, shape)), stop, |this, current, state| {
            this.turn(repeat, (state, shape), current, stop).0
        });
        result
    }

    fn direct_loop(
        &mut self,
        repeat: &'t ForIn,
        walk: Collection,
        collection: Atom,
        initial: Atom,
        shape: ShapeId,
    ) -> Atom {
        let element_shape = self.shape(repeat.element.ty);
        let (first, cursor_shape, length) = match walk {
            Collection::List => (collection, self.shape(repeat.collection.ty), Atom::UNIT),
            Collection::Array => (Atom::Int(0), ShapeId::IMMEDIATE, self.immediate(Op::Length, &[collection])),
            _ => (Atom::Int(0), ShapeId::IMMEDIATE, self.immediate(Op::StringLength, &[collection])),
        };
        let state = self.variables(&[cursor_shape, shape]);
        let (cursor, accumulator) = (state[0].into(), state[1].into());
        let (start, (stop, result)) = (self.ir.block(&state), self.join(shape));
        self.ir.jump(start, &[first, initial]);
        self.ir.enter(start);
        self.ir.op(Op::Poll, &[]);
        let has_more = self.compare(if walk == Collection::List { Test::Ne } else { Test::Lt }, cursor, length);
        self.stop_unless(has_more, stop, accumulator);
        let element = match walk {
            Collection::List => self.field(cursor, 0, element_shape),
            Collection::Array => self.ir.shaped(Op::ArrayGet(element_shape), &[collection, cursor], element_shape),
            _ => {
                let byte = self.ir.op(Op::Load(Width::U8), &[collection, cursor]);
                self.immediate(Op::Convert(Num::Int64, Num::Int), &[byte])
            }
        };
        let (following, _) = self.turn(repeat, (accumulator, shape), element, stop);
        let cursor = match walk {
            Collection::List => self.field(cursor, 1, cursor_shape),
            _ => self.arithmetic(Arith::Add, cursor, Atom::Int(1)),
        };
        self.ir.jump(start, &[cursor, following]);
        self.ir.enter(stop);
        result
    }

    /// `break` leaves its accumulator in a cell, and raises an exception that is new to this run of the loop. The fold may
    /// catch that, so each later turn raises it again, and the cell has the last word on the result.
    fn fold_loop(&mut self, repeat: &'t ForIn, collection: Atom, initial: Atom, shape: ShapeId) -> Atom {
        let (stopped, name) = (self.cell(Atom::UNIT), self.string("break"));
        let token =
            self.ir.shaped(Op::Alloc(ir::tag::OBJECT, ir::Mutability::Mutable), &[name, Atom::Int(0)], ShapeId::DATA);
        let (element_shape, mut breaks) = (self.shape(repeat.element.ty), false);
        let function = self.ir.declare(self.function_name("for"));
        self.define(function, &[shape, element_shape], |this, parameters| {
            let (stop, last) = this.join(shape);
            let [start, going, leaving] = [(); 3].map(|()| this.ir.block(&[]));
            this.ir.jump(start, &[]);
            this.ir.enter(going);
            let following;
            (following, breaks) = this.turn(repeat, (parameters[0], shape), parameters[1], stop);
            this.ir.ret(following);
            this.ir.enter(start);
            if breaks {
                let outcome = this.mutable_field(stopped, 0, ShapeId::DATA);
                let is_running = this.immediate(Op::IsInt, &[outcome]);
                this.ir.branch(is_running, going, leaving);
            } else {
                this.ir.jump(going, &[]);
            }
            this.ir.enter(stop);
            let outcome = this.block(0, &[last], ShapeId::DATA);
            this.ir.op(Op::SetField(0), &[stopped, outcome]);
            this.ir.jump(leaving, &[]);
            this.ir.enter(leaving);
            this.ir.raise(token);
            Atom::UNIT
        });
        let fold_shape = self.shape(repeat.fold.ty);
        let step_shape = self.split_arrows(fold_shape, 1).0[0];
        let step = (self.close(function, step_shape), step_shape);
        let operands = [step, (initial, shape), (collection, self.shape(repeat.collection.ty))];
        if !breaks {
            return self.apply_to_operands(&repeat.fold, &operands, shape);
        }
        let ((handler, exception), (done, result)) = (self.join(ShapeId::DATA), self.join(shape));
        let outer = self.ir.set_handler(Some(handler));
        let last = self.apply_to_operands(&repeat.fold, &operands, shape);
        self.ir.set_handler(outer);
        self.ir.jump(done, &[last]);
        self.ir.enter(handler);
        let is_break = self.compare(Test::Eq, exception, token);
        let other = self.fork(is_break);
        self.ir.jump(done, &[initial]);
        self.ir.enter(other);
        self.ir.raise(exception);
        self.ir.enter(done);
        let outcome = self.mutable_field(stopped, 0, ShapeId::DATA);
        let has_finished = self.immediate(Op::IsInt, &[outcome]);
        self.choose(has_finished, shape, |_| result, |this| this.field(outcome, 0, shape))
    }
}
