let origin = "own"
