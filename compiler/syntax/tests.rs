//! Seeded property tests of the lexer and the parser.

use super::ast::*;
use crate::diagnostic::{self, Diagnostic};
use crate::source::SourceMap;

struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        self.0 ^ self.0 >> 29
    }

    fn below(&mut self, bound: usize) -> usize {
        (self.next() >> 32) as usize % bound
    }
}

fn parse(text: &[u8]) -> Result<Expr, Diagnostic> {
    let mut sources = SourceMap::default();
    let file = sources.add("test.ml", text.to_vec());
    let (mut items, mut errors) = super::implementation(&mut sources, file);
    errors.pop().map_or(Ok(()), Err)?;
    match items.pop().map(|item| item.kind) {
        Some(StructureItemKind::Eval(expr)) => Ok(expr),
        _ => Err(Diagnostic::error("not an expression")),
    }
}

fn constant(text: &str) -> Option<Constant> {
    if let ExprKind::Constant(constant) = parse(text.as_bytes()).ok()?.kind { Some(constant) } else { None }
}

/// The tree with every operator written before its operands.
fn prefix_form(expr: &Expr) -> String {
    let list = |parts: Vec<&Expr>| parts.into_iter().map(prefix_form).collect::<Vec<_>>().join(" ");
    match &expr.kind {
        ExprKind::Ident(name) => name.ident.to_string(),
        ExprKind::Apply(callee, arguments) => {
            format!("({} {})", prefix_form(callee), list(arguments.iter().map(|(_, argument)| argument).collect()))
        }
        ExprKind::Construct(_, Some(pair)) if let ExprKind::Tuple(parts) = &pair.kind => {
            format!("(:: {})", list(parts.iter().collect()))
        }
        other => format!("{other:?}"),
    }
}

/// The manual's table, from loosest to tightest, with whether each row associates to the right.
const OPERATORS: [(&[&str], bool); 9] = [
    (&[":="], true),
    (&["||", "or"], true),
    (&["&&", "&"], true),
    (&["=", "<", ">=", "|>", "!=", "$", "&+"], false),
    (&["@", "^", "@@"], true),
    (&["::"], true),
    (&["+", "-", "+.", "-|"], false),
    (&["*", "/", "%", "mod", "land", "*."], false),
    (&["**", "lsl", "asr"], true),
];

/// A random expression for a place that needs at least `level`: with only the parentheses that it needs, and in prefix form.
fn expression(random: &mut Random, depth: usize, level: usize) -> (String, String) {
    let own = if depth == 0 { usize::MAX } else { random.below(OPERATORS.len() + 3) };
    let mut operand = |level| expression(random, depth - 1, level);
    let (text, tree) = match own {
        0..9 => {
            let (names, to_right) = OPERATORS[own];
            let (left, right) = (operand(own + usize::from(to_right)), operand(own + usize::from(!to_right)));
            let name = names[random.below(names.len())];
            (format!("{} {name} {}", left.0, right.0), format!("({name} {} {})", left.1, right.1))
        }
        9..12 => {
            let (written, name, needed) = [("-", "~-", 9), ("f", "f", 11), ("!", "!", 11)][own - 9];
            let (text, tree) = operand(needed);
            (format!("{written} {text}"), format!("({name} {tree})"))
        }
        _ => ("x".into(), "x".into()),
    };
    (if own < level { format!("( {text} )") } else { text }, tree)
}

#[test]
fn operators_group_as_the_manual_says() {
    let mut random = Random(1);
    for _ in 0..2000 {
        let (text, tree) = expression(&mut random, 4, 0);
        assert_eq!(parse(text.as_bytes()).ok().as_ref().map(prefix_form), Some(tree), "{text}");
    }
}

#[test]
fn literals_read_back() {
    let mut random = Random(2);
    for _ in 0..2000 {
        let bits = random.next() >> random.below(64);
        assert_eq!(constant(&format!("{bits:#x}L")), Some(Constant::Int64(bits as i64)));
        assert_eq!(constant(&format!("{}", bits as i64 >> 1)), Some(Constant::Int(bits as i64 >> 1)));
        let (exponent, fraction) = (bits >> 52 & 0x7FF, bits & ((1 << 52) - 1));
        let number = Some(Constant::Float(f64::from_bits(bits << 1 >> 1)));
        if exponent < 0x7FF {
            assert_eq!(
                constant(&format!("0x{}.{fraction:013x}p{}", exponent.min(1), exponent.max(1) as i64 - 1023)),
                number
            );
            assert_eq!(constant(&format!("{:e}", f64::from_bits(bits << 1 >> 1))), number);
        }
        let bytes = random.next().to_le_bytes();
        assert_eq!(constant(&format!("\"{}\"", bytes.escape_ascii())), Some(Constant::String(bytes.to_vec())));
    }
    assert_eq!(constant("0x1.00000000000018p0"), Some(Constant::Float(1.0 + 2.0 * f64::EPSILON)));
    assert_eq!(constant("0x1.8p-1075"), Some(Constant::Float(f64::from_bits(1))));
    assert_eq!(constant("4611686018427387905"), None);
}

#[test]
fn any_text_parses_or_gets_an_error_that_can_be_drawn() {
    let words = "let rec in fun function match with | -> if then else ( ) [ ] { } [| |] ; ;; , : = . x M 'a 1 \"s\" `A type of module \
                 struct sig end val class instance effect when for do done -[ ]-> [@ [% ~x: ?y * :: (* *) \" ' é \n # _ as and open";
    let (words, mut random): (Vec<&str>, _) = (words.split(' ').collect(), Random(3));
    for _ in 0..20_000 {
        let text: Vec<&str> = (0..1 + random.below(12)).map(|_| words[random.below(words.len())]).collect();
        let mut sources = SourceMap::default();
        let file = sources.add("test.ml", text.join(" ").into_bytes());
        let errors = [super::implementation(&mut sources, file).1, super::interface(&mut sources, file).1];
        for error in errors.into_iter().flatten() {
            let drawn = String::from_utf8(diagnostic::text(&error, &sources, false)).unwrap();
            assert!(drawn.contains("test.ml:"), "{text:?} gives {drawn}");
        }
    }
}
