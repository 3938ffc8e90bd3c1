(if (== 1 2) 'same 'different)
