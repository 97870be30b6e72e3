let together work = List.map Domain.join (List.init 4 (fun id -> Domain.spawn (fun () -> work id)))

(* Each domain's parser has its own positions. *)
let () =
  let total id =
    let width = id + 2 and count = 50_000 in
    let text = String.concat "" (List.init count (fun _ -> String.make (width - 1) 'w' ^ " ")) in
    Sums.total Words.next (Lexing.from_string text) = (width * count * (count + 1) / 2) - count
  in
  List.iter (Printf.printf "%b\n") (together total)

(* Domains that share a buffer get any tokens, or exceptions, while it is refilled and grown beneath them. *)
let () =
  let turn = Atomic.make 0 in
  let read bytes room =
    let turn = Atomic.fetch_and_add turn 1 in
    Bytes.fill bytes 0 room (if turn mod 40 < 30 then 'w' else " \"!".[turn mod 3]);
    if turn mod 1000 = 999 then 0 else room
  in
  let shared = Lexing.from_function read and small = Bytes.make 1024 'w' in
  let take id =
    for turn = 1 to 5000 do
      if turn mod 500 = id then (shared.lex_buffer <- small; Lexing.flush_input shared; shared.lex_eof_reached <- false);
      try ignore (Words.next shared) with Failure _ | Invalid_argument _ -> ()
    done
  in
  ignore (together take);
  (* The worst that a race can leave: a length far beyond the bytes. *)
  let left = Lexing.from_string "www" in
  left.lex_buffer_len <- 1 lsl 40;
  left.lex_curr_pos <- 1 lsl 39;
  print_endline (match Words.next left with _ -> "a token" | exception Invalid_argument _ -> "refused")
