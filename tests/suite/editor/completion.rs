//! Completion, mostly in text that does not parse.

use super::*;

const START: &str = r#"type colour = Crimson | Cyan
type point = { px : int; py : int }
type size = { wide : int }
let origin = { px = 0; py = 0 }
let person = { name = "Ada"; age = 36 }
let draw ~width ?(weight = 1) ~fill () = width + weight + fill
let clock = object method tick = 1 method tock = 2 end
let turn (way : [ `Left | `Right ]) = way
class Shape 'a = sig val area : 'a -> float val around : 'a -> float end
"#;

#[test]
fn each_kind_of_name_is_offered() {
    let other =
        "type t = Hidden | Secret\nlet visible = 1\nlet take (t : t) = t\nmodule Deep = struct let down = 2 end\n";
    let mut editor = Editor::with(&[("other.ml", other), ("main.ml", START)]);
    let cases = [
        ("let _ = ori^", "origin"),
        ("let _ = ori^gin + 1", "origin"),
        ("let _ = Other.^", "take visible Secret Hidden Deep"),
        ("let _ = Other.Deep.^\nlet later = 1", "down"),
        ("let _ = List.fold_l^", "fold_left2 fold_left_map fold_left"),
        ("let _ = Oth^", "Other"),
        ("open Hashtb^", "Hashtbl"),
        ("let f apple =\n  let apricot = 1 in\n  let x = (if [ ap^\n\nlet next = 2", "apricot apple"),
        ("module M = struct\n  let inner = 1\n  let f x = match x with\n    | Some item -> (ite^\nend", "item"),
        ("let f list = for each in list do ignore (eac^", "each"),
        ("let _ = origin.^", "px py"),
        ("let _ = (person.^", "age name"),
        ("let _ = { px = 1; ^", "py"),
        ("let f { wi^", "wide"),
        ("let f r = r.p^", "py px Printf Printexc Prelude Parsing"),
        ("let _ = Cr^", "Crimson"),
        ("let f (c : colour) = match c with Cy^", "Cyan"),
        ("let _ = Other.take Hi^", "Hidden"),
        ("let _ = clock#^", "tick tock"),
        ("let o = object (self) method own = 1 method other = self#ow^", "own"),
        ("let _ = draw ~fill:1 ~^", "width weight"),
        ("let _ = draw ?^", "weight"),
        ("let _ = draw ~wi^:1 ()", "width"),
        ("let _ = draw wid^", "~width"),
        ("let _ = turn `^", "Left Right"),
        ("let f (x : col^", "colour"),
        ("type u = { a : Other.^", "t Deep"),
        ("instance Shape point = struct let ar^", "area around"),
        ("instance Sha^", "Shape"),
        ("let rec first () = (sec^\nand second () = 1", "second"),
        ("let _ = aro^", "around"),
        ("let broken = ) + origin.^", "px py"),
        ("type broken = of\nlet _ = ori^", "origin"),
        ("(* ori^ *)", ""),
        ("let _ = \"ori^\"", ""),
        ("let _ = 1.^", ""),
    ];
    let sorted = |mut names: Vec<String>| {
        names.sort();
        names.join(" ")
    };
    let mut wrong = Vec::new();
    for (typed, wanted) in cases {
        let found = sorted(editor.completions("main.ml", typed));
        wrong.extend((found != sorted(wanted.split(' ').map(String::from).collect())).then_some((typed, found)));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    editor.expect("main.ml", &[]);
}

#[test]
fn an_offer_has_its_type_and_comment_and_replaces_what_is_typed() {
    let mut editor = Editor::with(&[
        ("main.mli", "type thing\nval f : thi"),
        ("main.ml", "(** Twice [n]. *)\nlet double n = 2 * n\nlet _ = dou"),
    ]);
    let item = editor.request("textDocument/completion", editor.at("main.ml", "= dou^"))["items"][0].clone();
    assert_eq!(
        [&item["detail"], &item["documentation"]["value"], &item["textEdit"]["newText"]],
        ["int -> int", "Twice `n`.", "double"]
    );
    assert_eq!(editor.covered("main.ml", &item["textEdit"]["range"]), "dou");
    assert_eq!(
        editor.request("textDocument/completion", editor.at("main.mli", ": thi^"))["items"][0]["label"],
        "thing"
    );
}
