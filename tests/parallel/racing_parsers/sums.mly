%token WORD END
%start total
%type <int> total
%%
total: words END { $1 };
words: { 0 } | words WORD { $1 + Parsing.rhs_end 2 };
