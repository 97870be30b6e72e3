let rec flatten = function [] -> [] | x :: rest -> x :: x
