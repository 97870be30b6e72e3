let () = print_endline "address"
let towns = ref [ "London" ]
let show (place : Person.place) = match place with Town name -> name | Nowhere -> "nowhere"
