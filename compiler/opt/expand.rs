//! Spells out the generic operations that are left, each with a quick test for its commonest case.

use crate::ir::*;
use crate::source::Span;
use smallvec::smallvec;

/// A longer block of constants is copied from static data.
const MOST_STORES: usize = 16;

pub fn run(program: &mut Program) {
    for id in program.function_ids() {
        if !program.functions[id].operations().any(|(&op, args)| is_generic(program, op, args)) {
            continue;
        }
        let placeholder = Function::new(program.functions[id].name, Span::default());
        let mut function = std::mem::replace(&mut program.functions[id], placeholder);
        for at in function.block_ids() {
            let (stmts, end) =
                (std::mem::take(&mut function.blocks[at].stmts), std::mem::take(&mut function.blocks[at].end));
            Expander { program, site: function.site(), function: &mut function, at, handler: None }.block(stmts, end);
        }
        graph::sort_blocks(&mut function);
        program.functions[id] = function;
    }
}

fn is_generic(program: &Program, op: Op, args: &[Atom]) -> bool {
    match op {
        Op::ArrayGet(shape) | Op::ArraySet(shape) => program.shapes.may_be_float(shape),
        Op::External(id) => matches!(program.externals[id].name.as_str(), "mlc_string_equal" | "mlc_string_compare"),
        Op::Alloc(_, Mutability::Mutable) => args.len() > MOST_STORES && args.iter().all(|arg| arg.is_constant()),
        _ => matches!(op, Op::MakeArray(_) | Op::Structural(..) | Op::Hash(_)),
    }
}

struct Expander<'a> {
    program: &'a mut Program,
    function: &'a mut Function,
    at: BlockId,
    site: Site,
    handler: Option<BlockId>,
}

impl Expander<'_> {
    fn block(&mut self, stmts: Vec<Stmt>, mut end: End) {
        for stmt in stmts {
            if !is_generic(self.program, stmt.op, &stmt.args) {
                self.function.blocks[self.at].stmts.push(stmt);
                continue;
            }
            self.site = stmt.site;
            let result = self.generic(stmt.op, &stmt.args);
            if !stmt.results.is_empty() {
                self.function.blocks[self.at].stmts.push(Stmt {
                    op: Op::Copy(Rep::Value),
                    args: smallvec![result],
                    ..stmt
                });
            }
        }
        if let End::Invoke { op: op @ Op::Structural(..), args, site, next, handler } = &end {
            (self.handler, self.site) = (Some(*handler), *site);
            end = End::Jump(*next, smallvec![self.generic(*op, args)]);
        }
        self.function.blocks[self.at].end = end;
    }

    fn op(&mut self, op: Op, args: &[Atom]) -> Atom {
        let signature = op.signature(&self.program.externals);
        let var = |rep| if op.gives_immediate() { Var::IMMEDIATE } else { Var::of(rep) };
        let results: Vars = signature.result.map(|rep| self.function.add_var(var(rep))).into_iter().collect();
        let (result, args, site) = (results.first().map_or(Atom::UNIT, |&var| var.into()), args.into(), self.site);
        match self.handler.filter(|_| signature.effect == Effect::Raises) {
            Some(handler) => {
                let next = self.function.add_block(Block { params: results, ..Block::default() });
                self.function.blocks[std::mem::replace(&mut self.at, next)].end =
                    End::Invoke { op, args, site, next, handler };
            }
            None => self.function.blocks[self.at].stmts.push(Stmt { results, op, args, site }),
        }
        result
    }

    /// Calls a function of the runtime that gives an immediate.
    fn ask(&mut self, name: &str, args: &[Atom], noalloc: bool) -> Atom {
        let op = self.program.runtime_function(name, args.len(), noalloc);
        let answer = self.op(op, args);
        if let Some(var) = answer.var() {
            self.function.vars[var] = Var::IMMEDIATE;
        }
        answer
    }

    fn choose(
        &mut self,
        condition: Atom,
        result: Var,
        yes: impl FnOnce(&mut Self) -> Atom,
        no: impl FnOnce(&mut Self) -> Atom,
    ) -> Atom {
        let result = self.function.add_var(result);
        let [first, second, join] = [(); 3].map(|()| self.function.add_block(Block::default()));
        self.function.blocks[join].params.push(result);
        self.function.blocks[self.at].end = End::branch(condition, first, second);
        self.at = first;
        let value = yes(self);
        self.function.blocks[self.at].end = End::Jump(join, smallvec![value]);
        self.at = second;
        let value = no(self);
        self.function.blocks[self.at].end = End::Jump(join, smallvec![value]);
        self.at = join;
        result.into()
    }

    fn has_tag(&mut self, block: Atom, tag: u8) -> Atom {
        let found = self.op(Op::CurrentTag, &[block]);
        self.op(Op::Compare(Num::Int, Test::Eq), &[found, Atom::Int(tag.into())])
    }

    fn generic(&mut self, op: Op, args: &[Atom]) -> Atom {
        let any = Var::of(Rep::Value);
        match op {
            Op::ArrayGet(_) => {
                let flat = self.has_tag(args[0], tag::DOUBLE_ARRAY);
                let boxing = |this: &mut Self| {
                    let element = this.op(Op::FloatArrayGet, args);
                    this.op(Op::Box(Boxed::Float), &[element])
                };
                self.choose(flat, any, boxing, |this| this.op(Op::ArrayGet(ShapeId::DATA), args))
            }
            Op::ArraySet(_) => {
                let flat = self.has_tag(args[0], tag::DOUBLE_ARRAY);
                let unboxing = |this: &mut Self| {
                    let element = this.op(Op::Unbox(Boxed::Float), &args[2..]);
                    this.op(Op::FloatArraySet, &[args[0], args[1], element])
                };
                self.choose(flat, any, unboxing, |this| this.op(Op::ArraySet(ShapeId::DATA), args))
            }
            Op::MakeArray(_) if args.is_empty() => self.program.constants.add(Constant::Block(0, Vec::new())),
            Op::MakeArray(_) => {
                let array = self.op(Op::Alloc(0, Mutability::Mutable), args);
                let flatten = self.program.runtime_function("mlc_flatten_floats", 1, true);
                self.op(flatten, &[array])
            }
            Op::Alloc(tag, _) => {
                let (copy, model) =
                    (self.program.runtime_function("caml_obj_dup", 1, false), Constant::Block(tag, args.to_vec()));
                let model = self.program.constants.add(model);
                self.op(copy, &[model])
            }
            Op::Structural(test, shape) => self.structural(test, shape, args),
            Op::Hash(shape) => self.hash(shape, args[0]),
            Op::External(id) if self.program.externals[id].name.as_str() == "mlc_string_equal" => {
                self.strings_equal(args[0], args[1])
            }
            _ => self.order_strings(args[0], args[1]),
        }
    }

    fn first_word(&mut self, string: Atom) -> Atom {
        if let Atom::Const(id) = string
            && let Constant::String(text) = &self.program.constants[id]
        {
            let mut bytes = [0, 0, 0, 0, 0, 0, 0, 7u8.wrapping_sub(text.len() as u8)];
            for (byte, letter) in bytes.iter_mut().zip(text) {
                *byte = *letter;
            }
            return Atom::Word(i64::from_le_bytes(bytes));
        }
        self.op(Op::Load(Width::I64), &[string, Atom::Int(0)])
    }

    /// Most strings differ in their first word, or have no other.
    fn strings_equal(&mut self, a: Atom, b: Atom) -> Atom {
        let words = [a, b].map(|string| self.first_word(string));
        let alike = self.op(Op::Compare(Num::Int64, Test::Eq), &words);
        let look_further = |this: &mut Self| {
            let lengths = [a, b].map(|string| this.op(Op::Length, &[string]));
            let longest = this.op(Op::Arith(Num::Int, Arith::Or), &lengths);
            let short = this.op(Op::Compare(Num::Int, Test::Eq), &[longest, Atom::Int(1)]);
            this.choose(short, Var::IMMEDIATE, |_| Atom::bool(true), |this| this.ask("mlc_string_equal", &[a, b], true))
        };
        self.choose(alike, Var::IMMEDIATE, look_further, |_| Atom::bool(false))
    }

    /// The first seven bytes are text or zeros, so they order strings if they differ.
    fn order_strings(&mut self, a: Atom, b: Atom) -> Atom {
        let starts = [a, b].map(|string| {
            let word = self.first_word(string);
            let swapped = self.op(Op::SwapBytes(Num::Int64), &[word]);
            self.op(Op::Arith(Num::Int64, Arith::ShiftRightUnsigned), &[swapped, Atom::Int(8)])
        });
        let differ = self.op(Op::Compare(Num::Int64, Test::Ne), &starts);
        let quickly = |this: &mut Self| this.op(Op::Compare(Num::Int64, Test::Order), &starts);
        self.choose(differ, Var::IMMEDIATE, quickly, |this| this.ask("mlc_string_compare", &[a, b], true))
    }

    fn may_be_immediate(&self, shape: ShapeId) -> bool {
        matches!(self.program.shapes[shape], Shape::Unknown | Shape::Var(_) | Shape::Immediate | Shape::Data(..))
    }

    fn structural(&mut self, test: Test, shape: ShapeId, args: &[Atom]) -> Atom {
        let name = match test {
            Test::Eq => "mlc_equal",
            Test::Ne => "mlc_notequal",
            Test::Lt => "mlc_lessthan",
            Test::Le => "mlc_lessequal",
            Test::Gt => "mlc_greaterthan",
            Test::Ge => "mlc_greaterequal",
            Test::Order => "mlc_compare",
        };
        if !self.may_be_immediate(shape) {
            return self.ask(name, args, false);
        }
        let immediate = [args[0], args[1]].map(|arg| self.op(Op::IsInt, &[arg]));
        let quick = self.op(Op::Arith(Num::Int, Arith::And), &immediate);
        self.choose(
            quick,
            Var::IMMEDIATE,
            |this| this.op(Op::Compare(Num::Int, test), args),
            |this| this.ask(name, args, false),
        )
    }

    fn hash(&mut self, shape: ShapeId, value: Atom) -> Atom {
        match self.program.shapes[shape].clone() {
            Shape::String => self.ask("mlc_hash_string", &[value], true),
            Shape::Immediate => {
                let state = self.mix_integer(Atom::Word(0), value);
                self.finish_hash(state)
            }
            Shape::Tuple(parts) if parts.len() <= 4 && parts.iter().all(|&part| part == ShapeId::IMMEDIATE) => {
                let mut state = self.mix(Atom::Word(0), Atom::Word((parts.len() as i64) << 10));
                for index in 0..parts.len() as u32 {
                    let part = self.op(Op::Field(index, Mutability::Immutable), &[value]);
                    if let Some(var) = part.var() {
                        self.function.vars[var] = Var::IMMEDIATE;
                    }
                    state = self.mix_integer(state, part);
                }
                self.finish_hash(state)
            }
            _ => self.ask("mlc_hash_value", &[value], true),
        }
    }

    // What follows is MurmurHash3 as `Hashtbl.hash` uses it, and must agree with the runtime.

    fn word(&mut self, arith: Arith, a: Atom, b: Atom) -> Atom {
        self.op(Op::Arith(Num::Int32, arith), &[a, b])
    }

    fn times(&mut self, word: Atom, factor: u32) -> Atom {
        self.word(Arith::Mul, word, Atom::Word((factor as i32).into()))
    }

    fn rotate(&mut self, word: Atom, count: i64) -> Atom {
        let high = self.word(Arith::ShiftLeft, word, Atom::Int(count));
        let low = self.word(Arith::ShiftRightUnsigned, word, Atom::Int(32 - count));
        self.word(Arith::Or, high, low)
    }

    fn mix(&mut self, state: Atom, word: Atom) -> Atom {
        let word = self.times(word, 0xcc9e_2d51);
        let word = self.rotate(word, 15);
        let word = self.times(word, 0x1b87_3593);
        let state = self.word(Arith::Xor, state, word);
        let state = self.rotate(state, 13);
        let state = self.times(state, 5);
        self.word(Arith::Add, state, Atom::Word((0xe654_6b64_u32 as i32).into()))
    }

    /// The tagged word is folded to 32 bits so that small negative numbers lose nothing.
    fn mix_integer(&mut self, state: Atom, value: Atom) -> Atom {
        let wide = |this: &mut Self, arith, a, b| this.op(Op::Arith(Num::Int64, arith), &[a, b]);
        let number = self.op(Op::Convert(Num::Int, Num::Int64), &[value]);
        let doubled = wide(self, Arith::ShiftLeft, number, Atom::Int(1));
        let tagged = wide(self, Arith::Or, doubled, Atom::Word(1));
        let [high, sign] = [32, 63].map(|count| wide(self, Arith::ShiftRight, tagged, Atom::Int(count)));
        let folded = wide(self, Arith::Xor, high, sign);
        let folded = wide(self, Arith::Xor, folded, tagged);
        let word = self.op(Op::Convert(Num::Int64, Num::Int32), &[folded]);
        self.mix(state, word)
    }

    fn finish_hash(&mut self, mut state: Atom) -> Atom {
        for (count, factor) in [(16, 0x85eb_ca6b), (13, 0xc2b2_ae35), (16, 1)] {
            let shifted = self.word(Arith::ShiftRightUnsigned, state, Atom::Int(count));
            let mixed = self.word(Arith::Xor, state, shifted);
            state = self.times(mixed, factor);
        }
        let low = self.word(Arith::And, state, Atom::Word(0x3fff_ffff));
        self.op(Op::Convert(Num::Int32, Num::Int), &[low])
    }
}
