(* What each call of Unix gives at its edges. *)
open Unix

let attempt label f =
  Printf.printf "%s: %s\n%!" label (match f () with text -> text | exception e -> Printexc.to_string e)

let ok label f = attempt label (fun () -> ignore (f ()); "ok")
let number label f = attempt label (fun () -> string_of_int (f ()))
let gone = dup stdin
let file = openfile "file" [ O_RDWR; O_CREAT; O_TRUNC ] 0o600
let r, w = pipe ()
let () = close gone

let () =
  let big = Bytes.make 200_000 'x' in
  number "write" (fun () -> write file big 0 200_000);
  number "single_write" (fun () -> single_write file big 0 200_000);
  number "lseek" (fun () -> lseek file 0 SEEK_SET);
  number "read" (fun () -> read file big 0 200_000);
  number "empty write" (fun () -> write gone big 0 0);
  number "empty single_write" (fun () -> single_write gone big 0 0);
  number "empty read" (fun () -> read gone big 0 0);
  number "range" (fun () -> write_substring file "abc" 2 2);
  number "before the start" (fun () -> lseek file (-1) SEEK_SET);
  ok "large, before the start" (fun () -> LargeFile.lseek file Int64.min_int SEEK_SET);
  ok "large, negative size" (fun () -> LargeFile.ftruncate file (Int64.add Int64.min_int 5L));
  number "size" (fun () -> (fstat file).st_size);
  set_nonblock w;
  number "short write" (fun () -> write w big 0 200_000);
  number "blocked write" (fun () -> write w big 0 1);
  let array = Bigarray.(Array1.sub (Array1.create char c_layout 100_010) 10 100_000) in
  number "read_bigarray" (fun () -> read_bigarray file array 0 100_000);
  number "write_bigarray" (fun () -> write_bigarray w array 0 1);
  number "single_write_bigarray" (fun () -> single_write_bigarray w array 0 1);
  number "bigarray range" (fun () -> write_bigarray file array 1 100_000);
  ok "dup" (fun () -> dup ~cloexec:true gone);
  ok "dup2" (fun () -> dup2 gone r);
  ok "dup2 to itself" (fun () -> dup2 gone gone);
  ok "dup2 to itself, closing" (fun () -> dup2 ~cloexec:true gone gone);
  ok "select" (fun () -> select [ gone ] [] [] 0.);
  attempt "select's order" (fun () ->
    let reading, writing, urgent = select [ r; file; r ] [ w; file ] [ r ] 0. in
    string_of_bool (reading = [ r; file; r ] && writing = [ file ] && urgent = []));
  ok "channel of a folder" (fun () -> in_channel_of_descr (openfile "." [ O_RDONLY ] 0));
  ok "channel of datagrams" (fun () -> out_channel_of_descr (fst (socketpair PF_UNIX SOCK_DGRAM 0)));
  ok "rename" (fun () -> rename "file" "a\000b");
  ok "link" (fun () -> link "a\000b" "other");
  ok "symlink" (fun () -> symlink "a\000b" "other");
  ok "link again" (fun () -> link "file" "file");
  ok "open" (fun () -> openfile "file\000" [] 0);
  ok "putenv" (fun () -> putenv "A\000" "b");
  attempt "putenv with =" (fun () -> putenv "MLC_A=B" "C"; getenv "MLC_A");
  ok "exec" (fun () -> execv "/no/such" [| "such" |]);
  ok "exec with a zero" (fun () -> execve "/no/such" [| "such" |] [| "A=\000" |]);
  ok "waitpid" (fun () -> waitpid [] (-1));
  ok "sleep" (fun () -> sleepf (-1.));
  attempt "utimes" (fun () -> utimes "file" 1.25 2.0000019; Printf.sprintf "%.9f" (stat "file").st_mtime);
  number "gmtime" (fun () -> (gmtime (-1.5)).tm_sec);
  ok "far gmtime" (fun () -> gmtime 1e17);
  ok "closedir twice" (fun () -> let folder = opendir "." in closedir folder; closedir folder);
  ok "lockf" (fun () -> lockf file F_TLOCK 10; lockf file F_TEST (-5); lockf file F_ULOCK 0);
  ok "lockf of nothing" (fun () -> lockf gone F_LOCK 0);
  ok "tcgetattr" (fun () -> tcgetattr file);
  ok "tcflush" (fun () -> tcflush file TCIFLUSH);
  ok "chroot" (fun () -> chroot "no such folder");
  unlink "file"

(* The reason for a failure survives the collections between the call and the exception. *)
let () =
  let wrong = ref 0 and kept = ref [] in
  for i = 1 to 50_000 do
    kept := Array.make 20 i :: (if i mod 10_000 = 0 then [] else !kept);
    try ignore (stat (string_of_int i)) with Unix_error (error, _, _) -> if error <> ENOENT || log 0. > 0. then incr wrong
  done;
  Printf.printf "wrong reasons: %d\n" !wrong
