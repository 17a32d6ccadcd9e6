if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

" Braces alone decide: cindent would be misled by the optional semicolons.
setlocal autoindent smartindent cinwords=
let b:undo_indent = 'setlocal autoindent< smartindent< cinwords<'
