//! Renaming, and refusing to.

use super::*;

impl Editor {
    fn rename(&mut self, name: &str, piece: &str, new: &str) -> Result<BTreeMap<String, String>, String> {
        let mut params = self.at(name, piece);
        params["newName"] = json!(new);
        let response = self.attempt("textDocument/rename", params);
        response.get("result").map(|edit| self.edited(edit)).ok_or_else(|| string(&response["error"]["message"]))
    }
}

#[test]
fn it_crosses_files_interfaces_and_functors() {
    let files = [
        (
            "sigs.ml",
            "module type S = sig type t val size : t -> int end\nmodule F (X : S) = struct let twice x = 2 * X.size x end\n",
        ),
        ("bag.mli", "type t\nval size : t -> int\n"),
        ("bag.ml", "type t = int list\nlet size = List.length\n"),
        ("apply.ml", "include Sigs.F (Bag)\n"),
        ("other.ml", "let size = 1\n"),
        ("main.ml", "let f b = Bag.size b + Other.size\n"),
    ];
    let changed = Editor::with(&files).rename("main.ml", "Bag.^size", "count").unwrap();
    let mut wanted: BTreeMap<_, _> =
        files[..3].iter().map(|(name, text)| (name.to_string(), text.replace("size", "count"))).collect();
    wanted.insert("main.ml".into(), "let f b = Bag.count b + Other.size\n".into());
    assert_eq!(changed, wanted);
}

#[test]
fn each_kind_of_name_is_renamed() {
    let mut editor = Editor::with(&[("main.ml", "")]);
    let cases = [
        (
            "type r = { x : int } let f ^x = { x } let g { x } = x",
            "y",
            "type r = { x : int } let f y = { x = y } let g { x } = x",
        ),
        (
            "type r = { ^x : int } let f x = { x } let g { x } = x",
            "y",
            "type r = { y : int } let f x = { y = x } let g { y = x } = x",
        ),
        ("type r = { x : int } let g { x } = ^x", "y", "type r = { x : int } let g { x = y } = y"),
        ("let f ~x = ^x let g = f ~x:1", "y", "let f ~x:y = y let g = f ~x:1"),
        ("let f ?(x = 1) () = ^x", "y", "let f ?x:(y = 1) () = y"),
        ("let f ~x = x let g ^x = f ~x", "y", "let f ~x = x let g y = f ~x:y"),
        ("let f = function (1, n) | (n, _) -> ^n", "m", "let f = function (1, m) | (m, _) -> m"),
        ("let f () = let mutable ^n = 0 in n <- n + 1; n", "m", "let f () = let mutable m = 0 in m <- m + 1; m"),
        ("let rec ^go n = go n let a = [| 1 |].(go 0)", "run", "let rec run n = run n let a = [| 1 |].(run 0)"),
        (
            "type t = ^A | B type u = t = A | B let f A = (A : t)",
            "C",
            "type t = C | B type u = t = C | B let f C = (C : t)",
        ),
        ("exception ^E let _ = try raise E with E -> ()", "F", "exception F let _ = try raise F with F -> ()"),
        (
            "module ^M = struct let x = 1 end open M let y = M.x",
            "N",
            "module N = struct let x = 1 end open N let y = N.x",
        ),
        (
            "module type S = sig type ^t end module type T = S with type t = int",
            "u",
            "module type S = sig type u end module type T = S with type u = int",
        ),
        ("let ( +! ) a _ = a let _ = 1 ^+! 2", "+?", "let ( +? ) a _ = a let _ = 1 +? 2"),
        (
            "class C 'a = sig val ^m : 'a end instance C int = struct let m = 1 end let n = m + 1",
            "k",
            "class C 'a = sig val k : 'a end instance C int = struct let k = 1 end let n = k + 1",
        ),
        (
            "effect E = sig val ^op : unit -> int end let _ = try op () with effect op (), k -> k 1",
            "ask",
            "effect E = sig val ask : unit -> int end let _ = try ask () with effect ask (), k -> k 1",
        ),
        (
            "let o = object method ^m = 1 end let f (o : < m : int >) = o#m",
            "k",
            "let o = object method k = 1 end let f (o : < k : int >) = o#k",
        ),
        ("let o = object (^me) method m : int = me#m end", "it", "let o = object (it) method m : int = it#m end"),
        (
            "module type S = sig type ^t end type p = (module S with type t = int)",
            "u",
            "module type S = sig type u end type p = (module S with type u = int)",
        ),
        ("let f r = r.^a let _ = f { a = 1 }", "b", "let f r = r.b let _ = f { b = 1 }"),
        (
            "let f r = r.a type t = { ^a : int } let _ = f { a = 1 }",
            "b",
            "let f r = r.b type t = { b : int } let _ = f { b = 1 }",
        ),
    ];
    let mut wrong = Vec::new();
    for (text, new, wanted) in cases {
        editor.open_with("main.ml", &text.replacen('^', "", 1));
        let found = editor.rename("main.ml", text, new).map(|changed| changed["main.ml"].clone());
        wrong.extend((found.as_deref() != Ok(wanted)).then_some((text, found)));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn what_would_change_the_program_is_refused() {
    let mut editor = Editor::with(&[("other.ml", "let x = 1"), ("main.ml", "")]);
    let cases = [
        ("let a = 1 let f ^b = a + b", "a", "confused with another `a`"),
        ("let ^a = 1 let f b = a + b", "b", "confused with another `b`"),
        ("let ^a = 1 let _ = succ 2", "succ", "would cause an error"),
        ("let ^a = 1", "A", "starts in lower case"),
        ("let ^a = 1", "two words", "starts in lower case"),
        ("let ^a = 1", "match", "keyword"),
        ("let ( ^+! ) a _ = a", "*!", "starts with `+`"),
        ("let _ = List.^map", "each", "declared in a library"),
        (
            "module S = Set.Make (struct type t = int let ^compare = Int.compare end)",
            "order",
            "a signature in a library",
        ),
        ("let _ = ^Other.x", "Another", "is a file"),
        ("let ^a = 1\nlet b = (a +\nlet c = 2", "z", "syntax error"),
        ("let a = ^1", "z", "no name here"),
    ];
    for (text, new, reason) in cases {
        editor.open_with("main.ml", &text.replacen('^', "", 1));
        let outcome = editor.rename("main.ml", text, new);
        assert!(outcome.as_ref().is_err_and(|why| why.contains(reason)), "{text}: {outcome:?}");
    }
}
