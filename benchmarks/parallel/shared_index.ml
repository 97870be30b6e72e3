(* Domains count the words of generated texts in one table, which is cut into shards that each have a mutex. *)
let domains = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 2
let texts = 6000
let shards = Array.init 256 (fun _ -> (Mutex.create (), Hashtbl.create 64))

let text number =
  let random = Random.State.make [| number |] and out = Buffer.create 4096 in
  for _ = 1 to 1500 do
    let rank = Random.State.int random 40 * Random.State.int random 40 * (1 + Random.State.int random 20) in
    Printf.bprintf out "w%x " rank
  done;
  Buffer.contents out

let count text =
  let local = Hashtbl.create 64 in
  String.split_on_char ' ' text
  |> List.iter (fun word -> Hashtbl.replace local word (1 + Option.value (Hashtbl.find_opt local word) ~default:0));
  local

let record word times =
  let lock, table = shards.(Hashtbl.hash word / 1024 mod Array.length shards) in
  Mutex.protect lock (fun () ->
      match Hashtbl.find_opt table word with
      | Some total -> total := !total + times
      | None -> Hashtbl.add table word (ref times))

let () =
  let next = Atomic.make 0 in
  let rec work () =
    let number = Atomic.fetch_and_add next 1 in
    if number < texts then begin
      Hashtbl.iter (fun word times -> if times > 1 then record word times) (count (text number));
      work ()
    end
  in
  let others = List.init (domains - 1) (fun _ -> Domain.spawn work) in
  work ();
  List.iter Domain.join others;
  let all = Array.to_list shards |> List.concat_map (fun (_, table) -> List.of_seq (Hashtbl.to_seq table)) in
  let ranked = List.sort compare (List.map (fun (word, total) -> (- !total, word)) all) in
  Printf.printf "%d words repeat\n" (List.length ranked);
  List.iteri (fun place (total, word) -> if place < 5 then Printf.printf "%s %d\n" word (-total)) ranked
