//! A property test of the match compiler and of the exhaustiveness warning: random matches are tried on every value of
//! a small type, and compared with trying the cases one by one.

use crate::support::*;
use std::fmt::Write;

const PRELUDE: &str = "type t = A | B | C of t | D of t * t
let rec values depth =
  if depth = 0 then [ A; B ]
  else
    let smaller = values (depth - 1) in
    [ A; B ] @ List.map (fun x -> C x) smaller @ List.concat_map (fun x -> List.map (fun y -> D (x, y)) smaller) smaller
let rec size = function A -> 1 | B -> 2 | C x -> 3 * size x | D (x, y) -> 5 * size x + size y
let guard number x = Printf.printf \"g%d \" number; size x mod 2 = 0
let test f = List.iter (fun x -> List.iter (fun y -> Printf.printf \"%d;\" (try f x y with Match_failure _ -> -1)) (values 1)) (values 2)
";

/// A constructor, by its index in `t`, and its arguments.
#[derive(Clone)]
struct Value(usize, Vec<Value>);

enum Pattern {
    Any,
    /// Binds `v`.
    Alias(Box<Pattern>),
    Construct(usize, Vec<Pattern>),
    Or(Box<[Pattern; 2]>),
}

fn values(depth: usize) -> Vec<Value> {
    let smaller = if depth == 0 { Vec::new() } else { values(depth - 1) };
    let pairs = smaller.iter().flat_map(|x| smaller.iter().map(|y| Value(3, vec![x.clone(), y.clone()])));
    [Value(0, vec![]), Value(1, vec![])]
        .into_iter()
        .chain(smaller.iter().map(|x| Value(2, vec![x.clone()])))
        .chain(pairs)
        .collect()
}

fn size(value: &Value) -> usize {
    match &value.1[..] {
        [x] => 3 * size(x),
        [x, y] => 5 * size(x) + size(y),
        _ => value.0 + 1,
    }
}

impl Pattern {
    /// Looks at `depth` levels of constructors.
    fn random(random: &mut Random, depth: usize, binds: bool) -> Pattern {
        match (if depth == 0 { 0 } else { random.below(10) }, binds) {
            (0..3, false) => Pattern::Any,
            (0..5, true) => Pattern::Alias(Box::new(Pattern::random(random, depth, false))),
            (3..6, false) => Pattern::Construct(random.below(2), Vec::new()),
            (5 | 6, _) => Pattern::Construct(2, vec![Pattern::random(random, depth - 1, binds)]),
            (7, _) => Pattern::Construct(3, Pattern::pair(random, [depth - 1; 2], binds)),
            _ => Pattern::Or(Box::new([(); 2].map(|()| Pattern::random(random, depth, binds)))),
        }
    }

    fn pair(random: &mut Random, depths: [usize; 2], binds: bool) -> Vec<Pattern> {
        let binder = random.below(2);
        (0..2).map(|side| Pattern::random(random, depths[side], binds && side == binder)).collect()
    }

    fn text(&self) -> String {
        match self {
            Pattern::Any => "_".into(),
            Pattern::Alias(inner) => format!("({} as v)", inner.text()),
            Pattern::Construct(index, parts) if parts.is_empty() => ["A", "B"][*index].into(),
            Pattern::Construct(index, parts) => format!("{} ({})", ["C", "D"][index - 2], Pattern::texts(parts)),
            Pattern::Or(both) => format!("({} | {})", both[0].text(), both[1].text()),
        }
    }

    fn texts(parts: &[Pattern]) -> String {
        parts.iter().map(Pattern::text).collect::<Vec<_>>().join(", ")
    }

    /// The size of what `v` is bound to, or 0, if it matches.
    fn matches(&self, value: &Value) -> Option<usize> {
        match self {
            Pattern::Any => Some(0),
            Pattern::Alias(inner) => inner.matches(value).map(|_| size(value)),
            Pattern::Construct(index, parts) => (*index == value.0).then(|| Pattern::all_match(parts, &value.1))?,
            Pattern::Or(both) => both.iter().find_map(|one| one.matches(value)),
        }
    }

    fn all_match(parts: &[Pattern], values: &[Value]) -> Option<usize> {
        parts.iter().zip(values).map(|(part, value)| part.matches(value)).sum()
    }
}

fn check(seed: u64) -> Result<(), String> {
    let (mut random, mut source, mut output, mut partial) =
        (Random(seed), PRELUDE.to_owned(), String::new(), Vec::new());
    for _ in 0..25 {
        let count = 1 + random.below(if seed.is_multiple_of(2) { 12 } else { 60 });
        let cases: Vec<_> =
            (0..count).map(|_| (Pattern::pair(&mut random, [2, 1], true), random.below(3) == 0)).collect();
        source += "let () = test (fun x y -> match x, y with";
        for (number, (parts, guarded)) in cases.iter().enumerate() {
            let guard = if *guarded { format!("when guard {number} v") } else { String::new() };
            let _ = write!(source, " | {} {guard} -> {number} * 1000 + size v", Pattern::texts(parts));
        }
        source += ")\n";
        let mut is_partial = false;
        for pair in values(2).into_iter().flat_map(|x| values(1).into_iter().map(move |y| [x.clone(), y])) {
            is_partial |= cases.iter().all(|(parts, guarded)| *guarded || Pattern::all_match(parts, &pair).is_none());
            let result = cases.iter().enumerate().find_map(|(number, (parts, guarded))| {
                let bound = Pattern::all_match(parts, &pair)?;
                output.extend(guarded.then(|| format!("g{number} ")));
                (!guarded || bound % 2 == 0).then_some((number * 1000 + bound) as i64)
            });
            let _ = write!(output, "{};", result.unwrap_or(-1));
        }
        partial.extend(is_partial.then_some(source.lines().count()));
    }
    let level = seed % 3;
    let ran = Project::of(&source).mlc(&format!("run -O{level} -w -a+8 main.ml"));
    let warnings = String::from_utf8_lossy(&ran.get_output().stderr);
    let warned: Vec<usize> =
        warnings.split("main.ml:").skip(1).filter_map(|rest| rest.split(':').next()?.parse().ok()).collect();
    match (ran.get_output().stdout == output.as_bytes(), warned == partial) {
        (true, true) => Ok(()),
        (false, _) => Err(format!("seed {seed} gives the wrong output:\n{source}\n{warnings}")),
        (_, false) => Err(format!("seed {seed} warns at lines {warned:?}, not {partial:?}:\n{source}")),
    }
}

#[test]
fn random_matches_agree_with_trying_each_case() {
    check_all((0..12).collect(), check);
}
