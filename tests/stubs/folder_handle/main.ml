(* A stub may make a [Unix.dir_handle]. *)
external open_folder : string -> Unix.dir_handle = "open_folder"

let () =
  let folder = Filename.temp_dir "handle" "" in
  let file = Filename.concat folder "only" in
  close_out (open_out file);
  let handle = open_folder folder in
  let rec names () = match Unix.readdir handle with name -> name :: names () | exception End_of_file -> [] in
  Gc.full_major ();
  List.iter print_endline (List.filter (fun name -> name.[0] <> '.') (names ()));
  Unix.closedir handle;
  (try Unix.rewinddir handle with Unix.Unix_error (EBADF, call, _) -> print_endline (call ^ ": closed"));
  Sys.remove file;
  Sys.rmdir folder
