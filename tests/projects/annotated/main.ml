let () = Forms.report ()
