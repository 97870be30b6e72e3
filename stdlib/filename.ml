let current_dir_name = "."
let parent_dir_name = ".."
let dir_sep = "/"
let null = "/dev/null"

let concat folder name =
  if folder = "" || String.ends_with ~suffix:dir_sep folder then folder ^ name else folder ^ dir_sep ^ name

let is_relative path = not (String.starts_with ~prefix:dir_sep path)
let is_implicit path = not (List.exists (fun prefix -> String.starts_with ~prefix path) [ "/"; "./"; "../" ])
let check_suffix path suffix = String.ends_with ~suffix path
let without_last count path = String.sub path 0 (String.length path - count)

let chop_suffix_opt ~suffix path =
  if check_suffix path suffix then Some (without_last (String.length suffix) path) else None

let chop_suffix path suffix =
  match chop_suffix_opt ~suffix path with Some stem -> stem | None -> invalid_arg "Filename.chop_suffix"

(* Moves [stop] back over the characters that pass. *)
let rec back_over test path stop = if stop > 0 && test path.[stop - 1] then back_over test path (stop - 1) else stop
let back_over_slashes path stop = back_over (fun char -> char = '/') path stop
let back_over_name path stop = back_over (fun char -> char <> '/') path stop

let basename path =
  match back_over_slashes path (String.length path) with
  | 0 -> if path = "" then current_dir_name else dir_sep
  | stop -> let start = back_over_name path stop in String.sub path start (stop - start)

let dirname path =
  match back_over_slashes path (back_over_name path (back_over_slashes path (String.length path))) with
  | 0 -> if is_relative path then current_dir_name else dir_sep
  | stop -> String.sub path 0 stop

let extension path =
  let dot = back_over (fun char -> char <> '.' && char <> '/') path (String.length path) - 1 in
  if dot < 0 || path.[dot] = '/' then ""
  else
    let stem_end = back_over (fun char -> char = '.') path dot in
    if stem_end = 0 || path.[stem_end - 1] = '/' then "" else String.sub path dot (String.length path - dot)

let remove_extension path = without_last (String.length (extension path)) path
let chop_extension path = if extension path = "" then invalid_arg "Filename.chop_extension" else remove_extension path
let quote text = "'" ^ String.concat "'\\''" (String.split_on_char '\'' text) ^ "'"

let quote_command program ?stdin ?stdout ?stderr arguments =
  let redirect arrow file = match file with Some path -> arrow ^ quote path | None -> "" in
  let errors = if stderr <> None && stderr = stdout then " 2>&1" else redirect " 2>" stderr in
  String.concat " " (List.map quote (program :: arguments)) ^ redirect " <" stdin ^ redirect " >" stdout ^ errors

(* Temporary files *)

external random_seed : unit -> int array = "caml_sys_random_seed"
external default_temp_dir : unit -> string = "mlc_sys_default_temp_dir"
external format_int : string -> int -> string = "caml_format_int"

module Local = CamlinternalThread.Local

let first_temp_dir = match Sys.getenv "TMPDIR" with folder -> folder | exception Not_found -> default_temp_dir ()
let chosen_temp_dir = Local.make (fun () -> first_temp_dir)
let () = Local.hand_down chosen_temp_dir (fun folder -> folder)
let get_temp_dir_name () = Local.get chosen_temp_dir
let set_temp_dir_name folder = Local.set chosen_temp_dir folder

(* [create] must fail on a name that is taken. *)
let rec with_fresh_name attempts folder prefix suffix create =
  let path = concat folder (prefix ^ format_int "%06x" ((random_seed ()).(0) land 0xFFFFFF) ^ suffix) in
  try (path, create path)
  with Sys_error _ when attempts > 0 -> with_fresh_name (attempts - 1) folder prefix suffix create

let open_temp_file ?(mode = [ Open_text ]) ?(perms = 0o600) ?(temp_dir = get_temp_dir_name ()) prefix suffix =
  with_fresh_name 20 temp_dir prefix suffix (open_out_gen (Open_wronly :: Open_creat :: Open_excl :: mode) perms)

let temp_file ?temp_dir prefix suffix =
  let path, channel = open_temp_file ?temp_dir prefix suffix in
  close_out channel;
  path

let temp_dir ?(temp_dir = get_temp_dir_name ()) ?(perms = 0o700) prefix suffix =
  fst (with_fresh_name 20 temp_dir prefix suffix (fun path -> Sys.mkdir path perms))
