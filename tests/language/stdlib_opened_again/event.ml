let count = 7
