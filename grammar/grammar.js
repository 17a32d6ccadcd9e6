// The while language. docs/language.md says what its forms mean.

const PRECEDENCE = { implies: 1, or: 2, and: 3, equality: 4, order: 5, sum: 6, product: 7, prefix: 8 };

// A symbol pasted from a paper appears in the tree as its ASCII twin.
const twin = (ascii, ...pasted) => choice(ascii, ...pasted.map((symbol) => alias(symbol, ascii)));

const commaSeparated = (rule) => seq(rule, repeat(seq(",", rule)));

const MINUS = twin("-", "−");
const BECOMES = choice(":=", "=");

module.exports = grammar({
  name: "while",

  // Besides ASCII space: no-break and zero-width spaces, and the end mark of DOS files.
  extras: ($) => [/[\s\p{Z}\u200B\uFEFF\x1A]/, $.comment],

  word: ($) => $.identifier,

  reserved: {
    global: () => [
      "assume", "bool", "break", "continue", "div", "else", "false", "havoc", "if",
      "int", "mod", "real", "return", "skip", "step", "true", "while",
    ],
  },

  supertypes: ($) => [$._statement, $._expression],

  rules: {
    source_file: ($) => repeat(choice($._statement, ";")),

    block: ($) => seq("{", repeat(choice($._statement, ";")), "}"),

    _statement: ($) =>
      choice(
        $.declaration,
        $.assignment,
        $.compound_assignment,
        $.increment,
        $.havoc_statement,
        $.assume_statement,
        $.step_statement,
        $.if_statement,
        $.while_statement,
        $.break_statement,
        $.continue_statement,
        $.return_statement,
        $.skip_statement,
      ),

    declaration: ($) => seq(field("type", choice("int", "real", "bool")), commaSeparated($.declarator)),

    declarator: ($) => seq(field("name", $.identifier), optional(seq(BECOMES, field("value", $._expression)))),

    assignment: ($) =>
      seq(commaSeparated(field("target", $.identifier)), BECOMES, commaSeparated(field("value", $._expression))),

    compound_assignment: ($) =>
      seq(
        field("target", $.identifier),
        field("operator", choice("+=", twin("-=", "−="), "*=")),
        field("value", $._expression),
      ),

    increment: ($) => seq(field("target", $.identifier), field("operator", choice("++", twin("--", "−−")))),

    havoc_statement: ($) => seq("havoc", commaSeparated(field("target", $.identifier))),

    assume_statement: ($) => seq("assume", field("condition", $._expression)),

    step_statement: ($) => seq("step", field("relation", $._expression)),

    // The clauses are siblings, so that a long chain makes a wide tree and not a deep one.
    if_statement: ($) =>
      seq(
        "if",
        field("condition", $._expression),
        field("body", $.block),
        repeat($.else_if_clause),
        optional($.else_clause),
      ),

    else_if_clause: ($) => seq("else", "if", field("condition", $._expression), field("body", $.block)),

    else_clause: ($) => seq("else", field("body", $.block)),

    while_statement: ($) => seq("while", field("condition", $._expression), field("body", $.block)),

    break_statement: () => "break",

    continue_statement: () => "continue",

    return_statement: () => "return",

    skip_statement: () => "skip",

    _expression: ($) =>
      choice(
        $.identifier,
        $.primed,
        $.number,
        $.boolean,
        $.choice,
        $.parenthesized_expression,
        $.unary_expression,
        $.binary_expression,
      ),

    primed: ($) => seq($.identifier, twin("'", "′", "’")),

    boolean: () => choice("true", "false"),

    choice: () => "*",

    parenthesized_expression: ($) => seq("(", $._expression, ")"),

    unary_expression: ($) =>
      prec(PRECEDENCE.prefix, seq(field("operator", choice(MINUS, twin("!", "¬"))), field("operand", $._expression))),

    binary_expression: ($) => {
      const infix = (operator) =>
        seq(field("left", $._expression), field("operator", operator), field("right", $._expression));
      return choice(
        prec.right(PRECEDENCE.implies, infix("==>")),
        prec.left(PRECEDENCE.or, infix(twin("||", "∨"))),
        prec.left(PRECEDENCE.and, infix(twin("&&", "∧"))),
        prec.left(PRECEDENCE.equality, infix(choice("==", twin("!=", "≠")))),
        prec.left(PRECEDENCE.order, infix(choice("<", twin("<=", "≤"), ">", twin(">=", "≥")))),
        prec.left(PRECEDENCE.sum, infix(choice("+", MINUS))),
        prec.left(PRECEDENCE.product, infix(choice("*", "/", "div", "%", "mod"))),
      );
    },

    // Narrower than Unicode's identifiers, which would read `a·b` as one name.
    identifier: () => /[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*/,

    number: () => /[0-9]+(\.[0-9]+)?|\.[0-9]+/,

    comment: () => token(choice(/\/\/[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
