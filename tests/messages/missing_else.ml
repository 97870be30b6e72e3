let positive n = if n > 0 then n
