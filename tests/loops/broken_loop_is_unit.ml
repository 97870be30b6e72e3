let n : int = while true do break done
