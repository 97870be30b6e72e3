(* For each path of a .cmt or .cmti on its input, writes the length of a marshalled [reply], and then that.

   The installed source is preferred, where it is the very text that was compiled. Otherwise the typed tree is turned
   back into a parse tree. OCaml's Untypeast does most of that; what it gets wrong is put right here. *)

open Typedtree
module Build = Ast_helper

type reply = {
  file : string;
  contents : string;  (** Text, or a tree as a preprocessor writes it. Empty for a pack. *)
  command : string array;
  hiding : string list;  (** The units that hid a module of Stdlib. *)
  imports : (string * Digest.t option) list;
  has_interface : bool;
  is_outdated : bool;  (** The file that was compiled is still there, and has changed since. *)
}

let standard : Untypeast.mapper = Untypeast.default_mapper

(* Whether this is what the type checker makes of a literal format. A ppx may add conversions of its own. *)
let rec is_literal (part : expression) : bool =
  match part.exp_desc with
  | Texp_constant _ -> true
  | Texp_tuple parts -> List.for_all is_literal parts
  | Texp_construct (_, constructor, parts) -> constructor.cstr_name <> "Custom" && List.for_all is_literal parts
  | _ -> false

let is_format (constructor : Types.constructor_description) : bool =
  match Types.get_desc constructor.cstr_res with
  | Tconstr (path, _, _) -> Path.name path = "CamlinternalFormatBasics.format6"
  | _ -> false

(* The patterns of [let* a and* b and* c] are kept as [((a, b), c)]. *)
let rec operands (count : int) (whole : pattern) (later : pattern list) : pattern list =
  match whole.pat_desc with
  | Tpat_tuple [ earlier; last ] when count > 0 -> operands (count - 1) earlier (last :: later)
  | _ -> whole :: later

let effect_case (sub : Untypeast.mapper) (handler : value case) : Parsetree.case =
  let case = sub.case sub handler in
  let loc = case.pc_lhs.ppat_loc in
  let continuation =
    match handler.c_cont with
    | Some name -> Build.Pat.var ~loc { txt = Ident.name name; loc }
    | None -> Build.Pat.any ~loc ()
  in
  { case with pc_lhs = Build.Pat.effect_ ~loc case.pc_lhs continuation }

let expr (sub : Untypeast.mapper) (whole : expression) : Parsetree.expression =
  let node = Build.Exp.mk ~loc:whole.exp_loc ~attrs:whole.exp_attributes in
  let cases plain handlers = List.map (sub.case sub) plain @ List.map (effect_case sub) handlers in
  match (whole.exp_extra, whole.exp_desc) with
  | outermost :: others, _ -> (
      (* The annotation is made around a dummy, so that what it holds comes through here. *)
      let inner = sub.expr sub { whole with exp_extra = others } in
      let outer = standard.expr sub { whole with exp_extra = [ outermost ]; exp_desc = Texp_unreachable } in
      match outer.pexp_desc with
      | Pexp_constraint (_, stated) -> { outer with pexp_desc = Pexp_constraint (inner, stated) }
      | Pexp_coerce (_, source, target) -> { outer with pexp_desc = Pexp_coerce (inner, source, target) }
      | Pexp_poly (_, stated) -> { outer with pexp_desc = Pexp_poly (inner, stated) }
      | Pexp_newtype (name, _) -> { outer with pexp_desc = Pexp_newtype (name, inner) }
      | _ -> inner)
  | [], Texp_construct (_, constructor, [ _; ({ exp_desc = Texp_constant _; _ } as text) ])
    when is_format constructor && is_literal whole ->
      sub.expr sub { text with exp_loc = whole.exp_loc }
  | [], Texp_match (value, plain, handlers, _) -> node (Pexp_match (sub.expr sub value, cases plain handlers))
  | [], Texp_try (value, plain, handlers) -> node (Pexp_try (sub.expr sub value, cases plain handlers))
  | [], Texp_letop { let_; ands; body; _ } ->
      let bindings = List.map2 (sub.binding_op sub) (let_ :: ands) (operands (List.length ands) body.c_lhs []) in
      node (Pexp_letop { let_ = List.hd bindings; ands = List.tl bindings; body = sub.expr sub body.c_rhs })
  | [], _ -> standard.expr sub whole

let pat : type kind. Untypeast.mapper -> kind general_pattern -> Parsetree.pattern =
 fun sub whole ->
  match (whole.pat_extra, whole.pat_desc) with
  | (Tpat_open (_, name, _), loc, _) :: others, _ ->
      Build.Pat.open_ ~loc name (sub.pat sub { whole with pat_extra = others })
  (* Under an annotation, [(module M)] is kept as [_ as M]. *)
  | [], Tpat_alias (_, _, name, _) when Misc.Utf8_lexeme.is_capitalized name.txt ->
      Build.Pat.unpack ~loc:whole.pat_loc { name with txt = Some name.txt }
  (* The default of a class's parameter is a match on the predefined [option]. *)
  | [], Tpat_construct (({ txt = Ldot (Lident "*predef*", name); _ } as path), constructor, parts, stated) ->
      let pat_desc = Tpat_construct ({ path with txt = Lident name }, constructor, parts, stated) in
      standard.pat sub { whole with pat_desc }
  | _ -> standard.pat sub whole

(* The type checker adds a type [t#row] for each private row. *)
let written (declarations : type_declaration list) : type_declaration list =
  List.filter (fun declaration -> not (String.ends_with ~suffix:"#row" declaration.typ_name.txt)) declarations

let structure_item (sub : Untypeast.mapper) (item : structure_item) : Parsetree.structure_item =
  match item.str_desc with
  | Tstr_type (flag, all) -> standard.structure_item sub { item with str_desc = Tstr_type (flag, written all) }
  | _ -> standard.structure_item sub item

let signature_item (sub : Untypeast.mapper) (item : signature_item) : Parsetree.signature_item =
  match item.sig_desc with
  | Tsig_type (flag, all) -> standard.signature_item sub { item with sig_desc = Tsig_type (flag, written all) }
  | _ -> standard.signature_item sub item

let mapper : Untypeast.mapper = { standard with expr; pat; structure_item; signature_item }

let tree (file : string) (annotations : Cmt_format.binary_annots) : string =
  let marshalled magic items = magic ^ Marshal.to_string file [] ^ Marshal.to_string items [] in
  match annotations with
  | Implementation items -> marshalled Config.ast_impl_magic_number (Untypeast.untype_structure ~mapper items)
  | Interface items -> marshalled Config.ast_intf_magic_number (Untypeast.untype_signature ~mapper items)
  | Packed _ -> ""
  | Partial_implementation _ | Partial_interface _ -> exit 1

let installed_text (path : string) (file : string) (infos : Cmt_format.cmt_infos) : string option =
  let name = Filename.basename file in
  let name = Option.value (Filename.chop_suffix_opt ~suffix:"-gen" name) ~default:name in
  let rewriting = [ "-keywords"; "-pp"; "-ppx"; "-unsafe" ] in
  let is_rewritten = Array.exists (fun word -> List.mem word rewriting) infos.cmt_args in
  match In_channel.with_open_bin (Filename.concat (Filename.dirname path) name) In_channel.input_all with
  | text when text <> "" && infos.cmt_source_digest = Some (Digest.string text) && not is_rewritten -> Some text
  | _ | (exception Sys_error _) -> None

(* The compiler notes a unit of its search path in the first environment only if that unit hides something. *)
let rec hiding (summary : Env.summary) : string list =
  match summary with
  | Env_persistent (earlier, unit) -> Ident.name unit :: hiding earlier
  | Env_open (earlier, _) -> hiding earlier
  | _ -> []

let reply (path : string) : reply =
  let interface, infos = Cmt_format.read path in
  let infos = Option.get infos in
  let file = Option.value infos.cmt_sourcefile ~default:path in
  let original = if Filename.is_relative file then Filename.concat infos.cmt_builddir file else file in
  {
    file;
    contents = (match installed_text path file infos with Some text -> text | None -> tree file infos.cmt_annots);
    command = infos.cmt_args;
    hiding = hiding (Env.summary infos.cmt_initial_env);
    imports = infos.cmt_imports;
    has_interface = Option.is_none interface;
    is_outdated = Sys.file_exists original && infos.cmt_source_digest <> Some (Digest.file original);
  }

let rec serve () : unit =
  match In_channel.input_line stdin with
  | None -> ()
  | Some path ->
      let bytes = Marshal.to_string (reply path) [] in
      output_binary_int stdout (String.length bytes);
      print_string bytes;
      flush stdout;
      serve ()

let () = serve ()
