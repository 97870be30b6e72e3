"""Writes a program of any length, in everyday style, for measuring build time."""

UNIT = """
module Part{n} = struct
  type shape = Dot | Line of int | Box of int * int | Group of shape list
  type item = {{ name : string; shape : shape; mutable hits : int; weight : float }}

  let rec area = function
    | Dot -> {a}
    | Line length -> length
    | Box (w, h) -> w * h mod {b}
    | Group parts -> List.fold_left (fun sum part -> sum + area part) 0 parts

  let rec grow depth seed =
    match (depth, seed mod 4) with
    | 0, _ | _, 0 -> if seed > {b} then Line (seed mod {a}) else Dot
    | _, 1 -> Box (seed mod {b}, depth + {a})
    | _ -> Group [ grow (depth - 1) (seed / 2); grow (depth - 1) (seed + {a}) ]

  let make seed =
    {{ name = "item" ^ string_of_int (seed mod {a}); shape = grow 3 seed; hits = 0; weight = float seed /. {b}.0 }}

  let touch table item =
    item.hits <- item.hits + 1;
    match Hashtbl.find_opt table item.name with
    | Some count -> Hashtbl.replace table item.name (count + area item.shape)
    | None -> Hashtbl.add table item.name {a}

  let heaviest items =
    let best = ref 0 in
    for i = 1 to Array.length items - 1 do
      if items.(i).weight > items.(!best).weight then best := i
    done;
    items.(!best)

  let describe item =
    if item.hits > {a} then failwith "worn out"
    else Printf.sprintf "%s/%d" item.name (area item.shape)

  let run seed =
    let items = List.map make [ seed; seed + {a}; seed * 3; seed + {b} ] in
    let table = Hashtbl.create 8 in
    List.iter (touch table) (List.filter (fun item -> area item.shape > 1) items);
    let text = try describe (heaviest (Array.of_list items)) with Failure why -> why in
    (seed + String.length text + Hashtbl.length table) mod 100_003
end

let total = Part{n}.run total
"""


def program(lines: int) -> str:
    """About this many lines, all of them reachable."""
    count = lines // UNIT.count("\n")
    units = (UNIT.format(n=n, a=2 + n % 89, b=101 + n * 7 % 997) for n in range(count))
    return "let total = Array.length Sys.argv\n" + "".join(units) + "let () = print_int total\n"


def files(count: int) -> dict[str, str]:
    """A program of so many files, each of about 100 lines and using the one before, and then its main.ml."""
    texts = {}
    for index in range(count):
        start = f"File{index - 1}.total" if index else "Array.length Sys.argv"
        units = (UNIT.format(n=n, a=2 + (index + n) % 89, b=101 + index * 7 % 997) for n in range(2))
        texts[f"file{index}.ml"] = f"let total = {start}\n" + "".join(units)
    return texts | {"main.ml": f"let () = print_int File{count - 1}.total\n"}
