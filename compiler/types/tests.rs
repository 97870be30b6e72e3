//! Seeded properties of the unifier, on random types with variables, abbreviations and all three kinds of row.

use super::*;
use crate::source::{Span, Symbol};
use std::rc::Rc;

const SEEDS: u64 = 3000;

/// Makes the same types in the same order for the same seed.
struct World {
    pool: Pool,
    state: u64,
    variables: Vec<TypeId>,
    rows: Vec<TypeId>,
    /// `'a twice = 'a * 'a` and `'a phantom = int`.
    abbreviations: [PathId; 2],
}

impl World {
    fn new(seed: u64) -> World {
        let mut pool = Pool::new();
        let parameter = pool.generic_var();
        let bodies = [pool.tuple(vec![parameter, parameter]), pool.predefined.int];
        let abbreviations = bodies.map(|body| {
            let id = pool.ident(Symbol::new("t"), 0);
            let declaration =
                TypeDecl { manifest: Some(body), ..TypeDecl::abstract_type(vec![parameter], Span::default()) };
            pool.define(id, Entry::Type(Rc::new(declaration)));
            id
        });
        let variables = (1..=4).map(|level| pool.add_at(Node::Var(None), level)).collect();
        pool.level = 4;
        World {
            rows: pool.vars(2),
            pool,
            state: seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1,
            variables,
            abbreviations,
        }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.state ^= self.state << 13;
        self.state ^= self.state >> 7;
        self.state ^= self.state << 17;
        (self.state >> 20) as usize % limit
    }

    fn names(&mut self) -> Vec<Symbol> {
        let chosen = 1 + self.below(7);
        ["a", "b", "c"]
            .into_iter()
            .enumerate()
            .filter(|(index, _)| chosen >> index & 1 == 1)
            .map(|(_, name)| Symbol::new(name))
            .collect()
    }

    /// A type whose outermost form is `form`.
    fn ty(&mut self, form: usize, depth: u32) -> TypeId {
        let part = |world: &mut World| {
            let form = if depth == 0 { world.below(3) } else { world.below(9) };
            world.ty(form, depth.saturating_sub(1))
        };
        match form {
            0 | 1 => {
                let index = self.below(4);
                self.variables[index]
            }
            2 => self.pool.predefined.int,
            3 => {
                let parts = vec![part(self), part(self)];
                self.pool.tuple(parts)
            }
            4 => {
                let argument = part(self);
                self.pool.option_of(argument)
            }
            5 => {
                let (index, argument) = (self.below(2), part(self));
                self.pool.constr(self.abbreviations[index], vec![argument])
            }
            6 => {
                let effect =
                    |index| Performed { effect: EffectId(index), arguments: keep(vec![part(self)]), origin: None };
                let effects: Vec<_> = (0..2).map(effect).collect();
                let (count, tail) = (self.below(3), [PURE, self.rows[0], self.rows[1]][self.below(3)]);
                let (row, parameter, result) = (self.pool.effect_row(&effects[..count], tail), part(self), part(self));
                self.pool.arrow(Label::None, parameter, row, result)
            }
            7 => {
                let tag =
                    |name| Tag { name, presence: Presence::Present, constant: false, types: keep(vec![part(self)]) };
                let names = ["a", "b"].map(Symbol::new);
                let mut tags: Vec<_> = names.into_iter().map(tag).collect();
                tags.truncate(1 + self.below(2));
                let closed = self.below(2) == 0;
                self.pool.variant(tags, closed)
            }
            _ => {
                let fields =
                    self.names().into_iter().map(|name| RowField { name, mutable: false, ty: part(self) }).collect();
                let open = self.below(3) > 0;
                self.pool.record(fields, open)
            }
        }
    }

    fn pair(&mut self) -> (TypeId, TypeId) {
        let form = self.below(9);
        (self.ty(form, 1), self.ty(form, 2))
    }

    fn text(&mut self, types: [TypeId; 2]) -> [String; 2] {
        self.pool.effect_names = vec![Symbol::new("A"), Symbol::new("B")];
        let mut printer = Printer::new(&mut self.pool, &types);
        types.map(|ty| printer.ty(ty))
    }
}

#[test]
fn unified_types_are_equal_and_keep_their_levels() {
    let mut unified = 0;
    for seed in 0..SEEDS {
        let mut world = World::new(seed);
        let (left, right) = world.pair();
        let before = world.text([left, right]);
        if world.pool.unify(left, right).is_err() {
            continue;
        }
        unified += 1;
        assert!(world.pool.equal(&[left], &[right]), "seed {seed}: {before:?}");
        for (variable, level) in world.variables.iter().zip(1..) {
            assert!(
                world.pool.variables(&[*variable]).iter().all(|inner| world.pool.level_of(*inner) <= level),
                "seed {seed}: {before:?}"
            );
        }
    }
    assert!((SEEDS / 5..SEEDS * 9 / 10).contains(&unified), "{unified} pairs unified, so the test is lopsided");
}

#[test]
fn the_order_of_the_types_does_not_matter() {
    for seed in 0..SEEDS {
        let (mut one, mut other) = (World::new(seed), World::new(seed));
        let ((a, b), (c, d)) = (one.pair(), other.pair());
        let before = one.text([a, b]);
        assert_eq!(one.pool.unify(a, b).is_ok(), other.pool.unify(d, c).is_ok(), "seed {seed}: {before:?}");
    }
}

#[test]
fn a_rollback_undoes_everything() {
    for seed in 0..SEEDS {
        let mut world = World::new(seed);
        let (left, right) = world.pair();
        let before = world.text([left, right]);
        let snapshot = world.pool.snapshot();
        let first = world.pool.unify(left, right).is_ok();
        world.pool.rollback(snapshot);
        assert_eq!(world.text([left, right]), before, "seed {seed}");
        assert_eq!(world.pool.unify(left, right).is_ok(), first, "seed {seed}");
    }
}

#[test]
fn instances_of_a_scheme_unify_and_leave_it_unchanged() {
    for seed in 0..SEEDS {
        let mut world = World::new(seed);
        let (scheme, _) = world.pair();
        world.pool.level = 0;
        world.pool.generalize(scheme);
        let before = world.text([scheme; 2]);
        let (one, other) = (world.pool.instance(scheme), world.pool.instance(scheme));
        assert!(world.pool.variables(&[one]).iter().all(|variable| world.pool.level_of(*variable) == 0), "seed {seed}");
        assert!(world.pool.unify(one, other).is_ok(), "seed {seed}: {before:?}");
        assert_eq!(world.text([scheme; 2]), before, "seed {seed}");
    }
}
