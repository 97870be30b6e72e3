//! Hover, definition, references, the outline and inlay types.

use super::*;

const SHAPES: &str = r#"(** Flat things. *)

(** What has an area. *)
class Shape 'a = sig
  val area : 'a -> float  (** In square metres. *)
end

effect Log = sig val log : string -> unit end

type square = { side : float  (** Of each edge. *) }
type 'a tree = Leaf | Node of 'a tree * 'a  (** A branch. *)

instance Shape square = struct let area s = s.side *. s.side end

(** Logs [x], and gives its area. *)
let measure x = log "measuring"; area x

module Inner = struct let unit = { side = 1. } end
"#;

const MAIN: &str = r#"open Shapes
let first x y = let pair = (x, y) in fst pair
let name r = r.name
let total () =
  let mutable sum = 0. in
  for s in [ Inner.unit ] do sum <- sum +. Shapes.measure s done;
  sum
let tree = Node (Leaf, List.length [ 'a' ])
let depth = function Node (_, n) | Node (Node (_, n), _) -> n | Leaf -> 0
class counter = object val mutable n = 0 method next = n <- n + 1; n end
let one = (new counter)#next
let side = Inner.unit.side
"#;

fn editor() -> Editor {
    Editor::with(&[("shapes.ml", SHAPES), ("main.ml", MAIN)])
}

#[test]
fn hover_shows_types_constraints_effects_and_comments() {
    let mut editor = editor();
    let cases = [
        (
            "Shapes.mea^sure",
            "val measure : 'a -[Log]-> float when Shape 'a / (* here *) Shapes.square -[Log]-> float / Logs `x`, and gives its area.",
        ),
        ("let ^first", "val first : 'a -> 'b -> 'a"),
        ("x ^y", "val y : 'b"),
        ("fst ^pair", "val pair : 'a * 'b"),
        ("let ^name", "val name : { name : 'a; .. } -> 'a"),
        ("r.^name", "name : 'a"),
        ("^sum <-", "mutable sum : float"),
        ("= ^Node", "Node : 'a Shapes.tree * 'a -> 'a Shapes.tree / A branch."),
        ("unit.^side", "side : float / Of each edge."),
        ("List.^length", "val length : 'a list -> int / (* here *) char list -> int / The number of items."),
        ("^'a'", "char"),
        ("#^next", "method next : int"),
        ("mutable ^n", "val n : int"),
        ("[ ^Inner", "module Inner : sig val unit : Shapes.square end"),
        ("^let first", ""),
    ];
    for (piece, wanted) in cases {
        assert_eq!(editor.hover("main.ml", piece), wanted, "{piece}");
    }
    assert!(editor.hover("main.ml", "open ^Shapes").ends_with(" / Flat things."));
    assert_eq!(editor.hover("shapes.ml", "let ^area"), "val area : 'a -> float when Shape 'a / In square metres.");
    assert!(editor.hover("shapes.ml", "instance ^Shape").ends_with(" / What has an area."));
}

#[test]
fn errors_leave_the_rest_answered() {
    let text = "let good = 1\ntype broken = of\nlet bad x = x + \"\" + good\nlet last = [ Other.fine ]\n";
    let mut editor = Editor::with(&[("other.ml", "let fine = 'c'\nmodule = \n"), ("main.ml", text)]);
    editor.expect("main.ml", &["of"]);
    assert_eq!(editor.hover("main.ml", "+ ^good"), "val good : int");
    assert_eq!(editor.hover("main.ml", "^last"), "val last : char list");
}

#[test]
fn a_comment_in_an_interface_follows_the_habit_of_its_file() {
    let interface = "val a : int\n(** Of a. *)\nval b : int\n(** Of b. *)\n\nval c : int\n";
    let mut editor = Editor::with(&[
        ("m.mli", interface),
        ("m.ml", "let a = 1 let b = 2\n(** Of c. *)\nlet c = 3"),
        ("main.ml", "let _ = M.a, M.b, M.c"),
    ]);
    let found = ["M.^a", "M.^b", "M.^c"].map(|piece| editor.hover("main.ml", piece));
    assert_eq!(found, ["val a : int / Of a.", "val b : int / Of b.", "val c : int / Of c."]);
}

#[test]
fn definitions_are_found() {
    let mut editor = editor();
    let cases = [
        ("Shapes.^measure", "shapes.ml:16 measure"),
        ("^Shapes.measure", "shapes.ml:1 "),
        ("[ ^Inner", "shapes.ml:18 Inner"),
        ("Inner.unit^ ]", "shapes.ml:18 unit"),
        ("(^Leaf", "shapes.ml:11 Leaf"),
        ("unit.^side", "shapes.ml:10 side"),
        ("^sum <-", "main.ml:5 sum"),
        ("new ^counter", "main.ml:10 counter"),
        ("#^next", "main.ml:10 next"),
        ("; ^n end", "main.ml:10 n"),
        ("^'a'", ""),
    ];
    assert_eq!(cases.map(|(piece, _)| editor.definition("main.ml", piece)), cases.map(|(_, place)| place));
    assert_eq!(editor.definition("shapes.ml", "let ^area"), "shapes.ml:5 area");
    assert_eq!(editor.definition("shapes.ml", "^log \""), "shapes.ml:8 log");
    assert!(editor.definition("main.ml", "List.^length").ends_with("/list.mli:6 length"));
}

#[test]
fn references_cross_files_and_signatures() {
    let mut editor = Editor::with(&[
        ("stack.mli", "type t\nval push : t -> t\n"),
        ("stack.ml", "type t = int\nlet push n = n\nlet push n = push n + 1\n"),
        ("closed.ml", "open Stack\nlet twice s = push (push s)\n"),
        ("unrelated.ml", "let push = 1\n"),
        ("main.ml", "module S = Stack\nlet f (s : S.t) = S.push s (* push *)\n"),
    ]);
    assert_eq!(editor.definition("main.ml", "S.^push"), "stack.ml:3 push");
    assert_eq!(editor.references("main.ml", "S.^push"), "closed.ml:2 closed.ml:2 main.ml:2 stack.ml:3 stack.mli:2");
    assert_eq!(editor.references("main.ml", "S.^t"), "main.ml:2 stack.ml:1 stack.mli:1 stack.mli:2 stack.mli:2");
    assert_eq!(editor.references("main.ml", "= ^Stack"), "closed.ml:1 main.ml:1");
    assert_eq!(list(&editor.request("textDocument/documentHighlight", editor.at("main.ml", "(^s :"))).len(), 2);
}

#[test]
fn the_outline_nests() {
    fn names(symbols: &Value) -> String {
        let name = |symbol: &Value| match &symbol["children"] {
            Value::Null => string(&symbol["name"]),
            inner => format!("{}({})", string(&symbol["name"]), names(inner)),
        };
        list(symbols).iter().map(name).collect::<Vec<_>>().join(" ")
    }
    let mut editor = editor();
    let outline =
        editor.request("textDocument/documentSymbol", json!({ "textDocument": { "uri": editor.uri("shapes.ml") } }));
    assert_eq!(
        names(&outline),
        "Shape(area) Log(log) square(side) tree(Leaf Node) Shape square(area) measure Inner(unit)"
    );
    assert_eq!(editor.covered("shapes.ml", &outline[5]["range"]), "let measure x = log \"measuring\"; area x");
}

#[test]
fn inlay_hints_give_what_is_not_written() {
    let text = "open Prelude\nlet say x = show x\nlet n : int = 1\nlet all = List.map (fun c -> let a, b = c, 1. in b) [ 'c' ]\nlet out = 1\n";
    let mut editor = Editor::with(&[("main.ml", text)]);
    let range = json!({ "start": position(text, 0), "end": editor.at("main.ml", "^let out")["position"] });
    let hints = editor
        .request("textDocument/inlayHint", json!({ "textDocument": { "uri": editor.uri("main.ml") }, "range": range }));
    let shown = |hint: &Value| {
        format!("{}{}", text[..offset(text, &hint["position"])].rsplit(' ').next().unwrap(), string(&hint["label"]))
    };
    let wanted = ["say: 'a -> string when Show 'a", "all: float list", "c: char", "a: char", "b: float"];
    assert_eq!(list(&hints).iter().map(shown).collect::<Vec<_>>(), wanted);
}
