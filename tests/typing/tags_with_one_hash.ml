let tags = [ `azdwbie; `c7diagq ]
