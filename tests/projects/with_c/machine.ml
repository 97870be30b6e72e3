external scale : (int[@untagged]) -> (int[@untagged]) = "machine_scale_boxed" "machine_scale" [@@noalloc]
external is_arm : unit -> bool = "machine_is_arm" [@@noalloc]
