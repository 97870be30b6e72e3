let area radius = 3.14 *. radius *. radius *. 2
