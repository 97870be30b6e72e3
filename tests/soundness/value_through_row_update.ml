let set r v = { r with content = v }
type 'a box = { content : 'a }
let text : string box = set { content = 1 } "a"
