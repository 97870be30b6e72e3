type position = { pos_fname : string; pos_lnum : int; pos_bol : int; pos_cnum : int }

type lexbuf = {
  refill_buff : lexbuf -> unit;
  mutable lex_buffer : bytes;
  mutable lex_buffer_len : int;
  mutable lex_abs_pos : int;
  mutable lex_start_pos : int;
  mutable lex_curr_pos : int;
  mutable lex_last_pos : int;
  mutable lex_last_action : int;
  mutable lex_eof_reached : bool;
  mutable lex_mem : int array;
  mutable lex_start_p : position;
  mutable lex_curr_p : position;
}

type lex_tables = {
  lex_base : string;
  lex_backtrk : string;
  lex_default : string;
  lex_trans : string;
  lex_check : string;
  lex_base_code : string;
  lex_backtrk_code : string;
  lex_default_code : string;
  lex_trans_code : string;
  lex_check_code : string;
  lex_code : string;
}

external unchecked_halfword : string -> int -> int = "%caml_string_get16u"

(* Threads that race on a buffer may leave its fields at odds, and so send an automaton to a state that it lacks. *)
external threads : unit -> bool = "%threads"

let[@inline] halfword table at = if threads () then String.get_uint16_le table at else unchecked_halfword table at
let[@inline] code_at text at = Char.code (if threads () then Bytes.get text at else Bytes.unsafe_get text at)

let dummy_pos = { pos_cnum = -1; pos_bol = 0; pos_lnum = 0; pos_fname = "" }
let with_positions input = input.lex_curr_p != dummy_pos

(* Buffers *)

let make tracks refill_buff lex_buffer ~complete =
  let start = if tracks then { dummy_pos with pos_lnum = 1; pos_cnum = 0 } else dummy_pos in
  { refill_buff; lex_buffer; lex_buffer_len = (if complete then Bytes.length lex_buffer else 0);
    lex_eof_reached = complete;
    lex_start_p = start; lex_curr_p = start; lex_mem = [||];
    lex_abs_pos = 0; lex_last_action = 0; lex_last_pos = 0; lex_curr_pos = 0; lex_start_pos = 0 }

(* Drops what lies before the current token, and grows the buffer if [extra] bytes still do not fit. *)
let make_room input extra =
  let dropped = input.lex_start_pos and old = input.lex_buffer in
  let kept = input.lex_buffer_len - dropped in
  if kept + extra > Bytes.length old then input.lex_buffer <- Bytes.create (2 * Bytes.length old);
  Bytes.blit old dropped input.lex_buffer 0 kept;
  input.lex_buffer_len <- kept;
  input.lex_start_pos <- 0;
  input.lex_abs_pos <- input.lex_abs_pos + dropped;
  input.lex_last_pos <- input.lex_last_pos - dropped;
  input.lex_curr_pos <- input.lex_curr_pos - dropped;
  Array.map_inplace (fun at -> if at >= 0 then at - dropped else at) input.lex_mem

let from_function ?(with_positions = true) read =
  let chunk = Bytes.create 512 in
  let refill input =
    let count = read chunk (Bytes.length chunk) in
    if count <= 0 then input.lex_eof_reached <- true
    else begin
      if input.lex_buffer_len + count > Bytes.length input.lex_buffer then make_room input count;
      Bytes.blit chunk 0 input.lex_buffer input.lex_buffer_len count;
      input.lex_buffer_len <- input.lex_buffer_len + count
    end
  in
  make with_positions refill (Bytes.create 1024) ~complete:false

let from_channel ?with_positions channel =
  from_function ?with_positions (fun chunk count -> input channel chunk 0 count)

let from_string ?(with_positions = true) text =
  make with_positions (fun input -> input.lex_eof_reached <- true) (Bytes.of_string text) ~complete:true

let set_filename input pos_fname = input.lex_curr_p <- { input.lex_curr_p with pos_fname }

let set_position input position =
  input.lex_abs_pos <- position.pos_cnum;
  input.lex_curr_p <- { position with pos_fname = input.lex_curr_p.pos_fname }

let new_line input =
  let here = input.lex_curr_p in
  if with_positions input then input.lex_curr_p <- { here with pos_bol = here.pos_cnum; pos_lnum = here.pos_lnum + 1 }

let flush_input input =
  if with_positions input then input.lex_curr_p <- { input.lex_curr_p with pos_lnum = 1; pos_bol = 0; pos_cnum = 0 };
  input.lex_buffer_len <- 0;
  input.lex_abs_pos <- 0;
  input.lex_curr_pos <- 0

(* Lexemes *)

let sub_lexeme input start stop = Bytes.sub_string input.lex_buffer start (stop - start)
let sub_lexeme_opt input start stop = if start < 0 then None else Some (sub_lexeme input start stop)
let sub_lexeme_char input at = Bytes.get input.lex_buffer at
let sub_lexeme_char_opt input at = if at < 0 then None else Some (sub_lexeme_char input at)
let lexeme input = sub_lexeme input input.lex_start_pos input.lex_curr_pos
let lexeme_char input i = sub_lexeme_char input (input.lex_start_pos + i)
let lexeme_start_p input = input.lex_start_p
let lexeme_end_p input = input.lex_curr_p
let lexeme_start input = (lexeme_start_p input).pos_cnum
let lexeme_end input = (lexeme_end_p input).pos_cnum

(* The automata of ocamllex. A table holds signed 16-bit entries; character 256 is the end of input. *)

let[@inline] entry table i = (halfword table (2 * i) lsl 47) asr 47

(* A program is pairs of a target and a source cell; 255 ends it, or as a source means [fresh]. *)
let rec move_cells code at cells fresh =
  match Char.code code.[at] with
  | 255 -> ()
  | target ->
    let source = Char.code code.[at + 1] in
    cells.(target) <- (if source = 255 then fresh else cells.(source));
    move_cells code (at + 2) cells fresh

let[@inline] successor tables state base char =
  if entry tables.lex_check (base + char) = state then entry tables.lex_trans (base + char)
  else entry tables.lex_default state

(* The program that moves cells as [state] takes [char]; there is none at 0. *)
let[@inline] moves tables state char =
  let slot = entry tables.lex_base_code state + char in
  if entry tables.lex_check_code slot = state then entry tables.lex_trans_code slot
  else entry tables.lex_default_code state

(* Passes the characters that leave the automaton as it is. No step here waits for the one before, so it is far
   quicker than the general loop. *)
let[@inline] pass_repeats ~binds tables state base input =
  let text = input.lex_buffer and length = input.lex_buffer_len and at = ref input.lex_curr_pos in
  let repeats char = successor tables state base char = state && not (binds && moves tables state char > 0) in
  while !at < length && repeats (code_at text !at) do incr at done;
  input.lex_curr_pos <- !at

let[@inline] run ~binds tables start input =
  let state = ref start and action = ref (-1) in
  input.lex_start_pos <- input.lex_curr_pos;
  input.lex_last_pos <- input.lex_curr_pos;
  input.lex_last_action <- -1;
  while !action < 0 do
    let here = !state and at = input.lex_curr_pos in
    let base = entry tables.lex_base here in
    if base < 0 then begin
      if binds then move_cells tables.lex_code (entry tables.lex_base_code here) input.lex_mem (-1);
      action := lnot base
    end
    else begin
      let accepted = entry tables.lex_backtrk here in
      if accepted >= 0 then begin
        if binds then move_cells tables.lex_code (entry tables.lex_backtrk_code here) input.lex_mem (-1);
        input.lex_last_pos <- at;
        input.lex_last_action <- accepted
      end;
      if at >= input.lex_buffer_len && not input.lex_eof_reached then input.refill_buff input
      else begin
        let char =
          if at < input.lex_buffer_len then
            (input.lex_curr_pos <- at + 1; code_at input.lex_buffer at)
          else 256
        in
        state := successor tables here base char;
        if !state < 0 then begin
          input.lex_curr_pos <- input.lex_last_pos;
          action := input.lex_last_action;
          if !action < 0 then failwith "lexing: empty token"
        end
        else begin
          let program = if binds then moves tables here char else 0 in
          if program > 0 then move_cells tables.lex_code program input.lex_mem input.lex_curr_pos;
          if char = 256 then input.lex_eof_reached <- false
          else if !state = here && not (binds && accepted >= 0 && entry tables.lex_backtrk_code here > 0) then
            pass_repeats ~binds tables here base input
        end
      end
    end
  done;
  !action

(* Programs also reach these two as the primitives [caml_lex_engine] and [caml_new_lex_engine]. *)
let plain_automaton tables state input = run ~binds:false tables state input
let binding_automaton tables state input = run ~binds:true tables state input

let located input (action : int) =
  if with_positions input then begin
    let previous = input.lex_curr_p in
    input.lex_start_p <- previous;
    input.lex_curr_p <- { previous with pos_cnum = input.lex_curr_pos + input.lex_abs_pos }
  end;
  action

let engine tables state input = located input (plain_automaton tables state input)
let new_engine tables state input = located input (binding_automaton tables state input)
