let line = String.trim read_line
