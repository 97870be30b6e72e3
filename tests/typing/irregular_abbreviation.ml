type 'a t = [ `A of 'a list t ]
