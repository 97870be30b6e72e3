module M : sig type 'a t = .. end = struct type +'a t = .. end
