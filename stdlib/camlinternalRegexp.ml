(* A set has one byte for each character. *)
type set = string

type anchor = Line_start | Line_end | Word_edge

type tree =
  | One_of of set
  | Sequence of tree list
  | Either of tree * tree
  | Optional of tree
  | Repeated of tree (* Once or more. *)
  | Group of int * tree
  | Same_as of int
  | Anchor of anchor

(* Each step names the next. A register holds a group's start or end, or where a loop's turn began. *)
type step =
  | Accept
  | Take of set * step
  | Take_all of set * step
  | Try of step * step
  | Loop of { mutable body : step }
  | Save of int * step
  | Moved_since of int * step
  | Repeat_group of int * step
  | Check of anchor * step

type t = { first : step; starters : set option; groups : int; registers : int }

let[@inline] has set char = String.unsafe_get set (Char.code char) = '\001'

let set_of ~fold_case ~negated ranges =
  let set = Bytes.make 256 (if negated then '\001' else '\000') in
  let mark char = Bytes.set_uint8 set (Char.code char) (if negated then 0 else 1) in
  let mark_range (low, high) =
    for code = Char.code low to Char.code high do
      let char = Char.unsafe_chr code in
      if fold_case then (mark (Char.lowercase_ascii char); mark (Char.uppercase_ascii char)) else mark char
    done
  in
  List.iter mark_range ranges;
  Bytes.unsafe_to_string set

(* Programs often compile a pattern at each use, so the set of each single character is made once. *)
let singletons = Array.make 256 ""

let singleton char =
  let code = Char.code char in
  if singletons.(code) = "" then singletons.(code) <- set_of ~fold_case:false ~negated:false [ (char, char) ];
  singletons.(code)

(* Syntax *)

let parse ~fold_case pattern =
  let at = ref 0 and groups = ref 1 and total = String.length pattern in
  let sees text =
    !at + String.length text <= total && pattern.[!at] = text.[0]
    && (String.length text = 1 || pattern.[!at + 1] = text.[1])
  in
  let eat text = sees text && (at := !at + String.length text; true) in
  let next () = incr at; pattern.[!at - 1] in
  let literal char = One_of (if fold_case then set_of ~fold_case ~negated:false [ (char, char) ] else singleton char) in
  let rec ranges found =
    if !at >= total then failwith "[ class not closed by ]"
    else if found <> [] && eat "]" then found
    else
      let low = next () in
      ranges ((low, if !at + 1 < total && (not (sees "-]")) && eat "-" then next () else low) :: found)
  in
  let rec alternatives () =
    let first = Sequence (sequence []) in
    if eat "\\|" then Either (first, alternatives ()) else first
  and sequence earlier =
    if !at >= total || sees "\\|" || sees "\\)" then List.rev earlier else sequence (postfix (atom ()) :: earlier)
  and postfix tree =
    if eat "*" then postfix (Optional (Repeated tree))
    else if eat "+" then postfix (Repeated tree)
    else if eat "?" then postfix (Optional tree)
    else tree
  and atom () =
    match next () with
    | '.' -> One_of (set_of ~fold_case ~negated:true [ ('\n', '\n') ])
    | '^' -> Anchor Line_start
    | '$' -> Anchor Line_end
    | '[' ->
      let negated = eat "^" in
      One_of (set_of ~fold_case ~negated (ranges []))
    | '\\' when !at < total -> (
      match next () with
      | '(' ->
        let number = !groups in
        incr groups;
        let inner = alternatives () in
        if eat "\\)" then Group (number, inner) else failwith "\\( group not closed by \\)"
      | '1' .. '9' as digit -> Same_as (Char.code digit - 48)
      | 'b' -> Anchor Word_edge
      | char -> literal char)
    | char -> literal char
  in
  let tree = alternatives () in
  if !at < total then failwith "spurious \\) in regular expression";
  (tree, !groups)

(* Compiling *)

let rec may_be_empty tree =
  match tree with
  | One_of _ -> false
  | Sequence parts -> List.for_all may_be_empty parts
  | Either (a, b) -> may_be_empty a || may_be_empty b
  | Repeated inner | Group (_, inner) -> may_be_empty inner
  | Optional _ | Same_as _ | Anchor _ -> true

(* Adds to [set] the characters that a match of [tree] may start with. *)
let rec add_starters set tree =
  match tree with
  | One_of more ->
    for word = 0 to 31 do
      let at = 8 * word in
      Bytes.set_int64_ne set at (Int64.logor (Bytes.get_int64_ne set at) (String.get_int64_ne more at))
    done
  | Sequence [] | Anchor _ -> ()
  | Sequence (first :: rest) -> add_starters set first; if may_be_empty first then add_starters set (Sequence rest)
  | Either (a, b) -> add_starters set a; add_starters set b
  | Optional inner | Repeated inner | Group (_, inner) -> add_starters set inner
  | Same_as _ -> Bytes.fill set 0 256 '\001'

let rec starters tree =
  match tree with
  | One_of set -> set
  | Sequence (first :: _) when not (may_be_empty first) -> starters first
  | Repeated inner | Group (_, inner) -> starters inner
  | _ ->
    let set = Bytes.make 256 '\000' in
    add_starters set tree;
    Bytes.unsafe_to_string set

let compile ~fold_case pattern =
  let tree, groups = parse ~fold_case pattern in
  let registers = ref (2 * groups) in
  let rec steps tree next =
    match tree with
    | One_of set -> Take (set, next)
    | Sequence parts -> List.fold_right steps parts next
    | Either (a, b) -> Try (steps a next, steps b next)
    | Optional (Repeated (One_of set)) -> Take_all (set, next)
    | Repeated (One_of set) -> Take (set, Take_all (set, next))
    | Optional (Repeated inner) when may_be_empty inner -> loop inner next
    | Repeated inner when may_be_empty inner -> steps inner (loop inner next)
    | Optional inner -> Try (steps inner next, next)
    | Repeated inner -> tie (fun again -> steps inner (Try (again, next)))
    | Group (number, inner) -> Save (2 * number, steps inner (Save ((2 * number) + 1, next)))
    | Same_as number -> Repeat_group (number, next)
    | Anchor anchor -> Check (anchor, next)
  and loop inner next =
    let register = !registers in
    incr registers;
    tie (fun again -> Try (Save (register, steps inner (Moved_since (register, again))), next))
  and tie body =
    let again = Loop { body = Accept } in
    (match again with Loop cell -> cell.body <- body again | _ -> ());
    again
  in
  let first = steps tree Accept in
  let starters = if may_be_empty tree then None else Some (starters tree) in
  { first; starters; groups; registers = !registers }

(* Matching *)

(* What to do on failure: resume a step at each position from [high] down to [low], or undo a [Save]. *)
type trail = Give_up | Resume of { step : step; low : int; high : int; older : trail } | Restore of int * int * trail

let in_word text at =
  at >= 0 && at < String.length text
  && match text.[at] with
     | 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' | '\192' .. '\214' | '\216' .. '\246' | '\248' .. '\255' -> true
     | _ -> false

let holds anchor text at =
  match anchor with
  | Line_start -> at = 0 || text.[at - 1] = '\n'
  | Line_end -> at = String.length text || text.[at] = '\n'
  | Word_edge -> in_word text (at - 1) <> in_word text at

(* Gives the end of the match, or -1 with the registers as they were. *)
let run ~partial regexp text registers start =
  let total = String.length text in
  let rec go step at trail =
    match step with
    | Accept -> at
    | Take (set, next) ->
      if at = total then at_end trail
      else if has set (String.unsafe_get text at) then go next (at + 1) trail else back trail
    | Take_all (set, next) ->
      let stop = ref at in
      while !stop < total && has set (String.unsafe_get text !stop) do incr stop done;
      go next !stop (if !stop = at then trail else Resume { step = next; low = at; high = !stop - 1; older = trail })
    | Try (first, second) -> go first at (Resume { step = second; low = at; high = at; older = trail })
    | Loop { body } -> go body at trail
    | Save (register, next) ->
      let trail = Restore (register, registers.(register), trail) in
      registers.(register) <- at;
      go next at trail
    | Moved_since (register, next) -> if registers.(register) = at then back trail else go next at trail
    | Check (anchor, next) ->
      if holds anchor text at then go next at trail
      else if anchor = Word_edge && total = 0 then at_end trail else back trail
    | Repeat_group (number, next) ->
      if number >= regexp.groups || registers.((2 * number) + 1) < 0 then back trail
      else again registers.(2 * number) registers.((2 * number) + 1) next at trail
  and again from stop next at trail =
    if from >= stop then go next at trail
    else if at = total then at_end trail
    else if text.[from] = text.[at] then again (from + 1) stop next (at + 1) trail
    else back trail
  and at_end trail = if partial then total else back trail
  and back trail =
    match trail with
    | Give_up -> -1
    | Restore (register, before, older) -> registers.(register) <- before; back older
    | Resume r -> go r.step r.high (if r.high = r.low then r.older else Resume { r with high = r.high - 1 })
  in
  go regexp.first start Give_up

let outcome regexp registers start stop =
  registers.(0) <- start;
  registers.(1) <- stop;
  if stop < 0 then [||]
  else Array.init (2 * regexp.groups) (fun i -> if registers.(i lor 1) < 0 then -1 else registers.(i))

let match_at ~partial regexp text start =
  let registers = Array.make regexp.registers (-1) in
  outcome regexp registers start (run ~partial regexp text registers start)

let search regexp text start ~step =
  let registers = Array.make regexp.registers (-1) and total = String.length text in
  let rec from at =
    if at < 0 || at > total then [||]
    else
      match regexp.starters with
      | Some set when at = total || not (has set (String.unsafe_get text at)) -> from (at + step)
      | _ -> (
        match run ~partial:false regexp text registers at with
        | -1 -> from (at + step)
        | stop -> outcome regexp registers at stop)
  in
  from start
