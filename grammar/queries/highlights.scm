(identifier) @variable
(number) @number
(boolean) @boolean
(choice) @constant.builtin
(comment) @comment

["int" "real" "bool"] @type.builtin

["assume" "havoc" "step" (skip_statement)] @keyword
["if" "else"] @keyword.conditional
["while" (break_statement) (continue_statement)] @keyword.repeat
(return_statement) @keyword.return
["div" "mod"] @keyword.operator

[
  ":=" "=" "+=" "-=" "*=" "++" "--" "'"
  "+" "-" "/" "%"
  "<" "<=" ">" ">=" "==" "!="
  "!" "&&" "||" "==>"
] @operator
(binary_expression operator: "*" @operator)

["(" ")" "{" "}"] @punctuation.bracket
["," ";"] @punctuation.delimiter
