if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'while'

syntax keyword whileType int real bool
syntax keyword whileConditional if else
syntax keyword whileRepeat while
syntax keyword whileStatement assume havoc step break continue return skip
syntax keyword whileOperator div mod
syntax keyword whileBoolean true false
syntax match whileNumber /\<\d\+\%(\.\d\+\)\?\>/
syntax match whileComment +//.*+ contains=whileDirective,@Spell
syntax region whileComment start=+/\*+ end=+\*/+ contains=@Spell
syntax match whileDirective +\%(//\s*\)\@<=lariat:\s*\%(decreases\|invariant\|ignore\)\>+ contained

highlight default link whileType Type
highlight default link whileConditional Conditional
highlight default link whileRepeat Repeat
highlight default link whileStatement Statement
highlight default link whileOperator Operator
highlight default link whileBoolean Boolean
highlight default link whileNumber Number
highlight default link whileComment Comment
highlight default link whileDirective SpecialComment
